from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.faults import InputError
from reportgen.maths.arithmetic import Arithmetic, real
from reportgen.maths.function_values import stored_expression
from reportgen.maths.numbers import Style, rounded
from reportgen.maths.printers.layout import Layout
from reportgen.maths.printers.linear_text import calculator, excel
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.symbols import canonical
from reportgen.maths.syntax.parser import parse_expression, parse_relation
from reportgen.maths.tree import Measure, Neg
from reportgen.maths.units.parser import parse_unit
from tests.support.readback import formula_value

POINT = {"a": 2, "b": 3, "c": 5, "r": 7}


@pytest.mark.parametrize("text", ["omega_21", "omega21", "ω21", "ω₂₁", "ω_21", "omega_{21}"])
def test_one_symbol_has_many_spellings(text):
    assert canonical(text) == "omega_21"


def test_case_and_primes_matter():
    assert len({canonical(text) for text in ("r_3", "R_3", "r_3'", "r_3′", "r'_3")}) == 3


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-a^2", -4),
        ("a**b", 8),
        ("a^-1", 0.5),
        ("r/a/c", 0.7),
        ("r/a*c", 17.5),
        ("a/b*c/r", 10 / 21),
        ("-a/b*c", -10 / 3),
        ("a - (b - c)", 4),
        ("a*-b", -6),
        ("2r", 14),
        ("2 a b", 12),
        ("(a+b)(b+c)", 40),
        ("a(b + c)", 16),
        ("r² c − a×b·c", 215),
        ("0,5*a", 1),
        ("max(1,5) + min(a; 1,5)", 6.5),
        ("2e3 + 1.5E-1", 2000.15),
        ("sin(30°) + cos^2(60 deg)", 0.75),
    ],
)
def test_calculator_syntax(text, value):
    expr = parse_expression(text)
    assert float(Arithmetic().value(expr, {name: real(n) for name, n in POINT.items()})) == pytest.approx(
        value
    )
    assert formula_value(calculator(expr), POINT) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("1/2a", "two_readings"),
        ("a/b c", "two_readings"),
        ("e^2x", "two_readings"),
        ("2^3^2", "two_readings"),
        ("log(a)", "log"),
        ("sin a", "function_brackets"),
        ("sqr(a + b)", "unknown_function"),
        ("v(t)", "unknown_function"),
        ("2 3", "missing_operator"),
        ("1,500*a", "thousands"),
        ("(a + b", "brackets"),
        ("a +", "unfinished"),
        ("1e999", "huge_number"),
        ("(" * 50 + "a" + ")" * 50, "too_deep"),
        ("-" * 500 + "a", "too_deep"),
        ("__import__('os').getpid()", "character"),
    ],
)
def test_text_without_one_reading_is_refused(text, key):
    with pytest.raises(InputError) as caught:
        parse_expression(text)
    assert caught.value.message.key == f"syntax.{key}"


@pytest.mark.slow
@settings(derandomize=True, max_examples=400, database=None, deadline=None)
@given(st.text(st.sampled_from("ab2.,;e_'²°πµ+-*/^()=< sinmaxkN")) | st.text(max_size=12))
def test_any_text_is_read_or_refused(text):
    with suppress(InputError):
        assert parse_relation(text).sides
    with suppress(InputError):
        assert parse_unit(text).factor > 0


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("z*y - (b - a)*x", "zy − (b − a)x"),
        ("a*(-b) + (-c)^2", "a(−b) + (−c)²"),
        ("2*pi*n*3", "2πn·3"),
        ("sin(beta)*c", "sin β·c"),
        ("omega_21*z_5'", "ω₂₁z₅′"),
        ("omega_5'6'", "ω_5′6′"),
    ],
)
def test_print_keeps_the_users_order_and_brackets(text, printed):
    assert plain(Layout(Style()).box(parse_expression(text))) == printed


def test_excel_gets_its_own_precedence_and_argument_order():
    cells = {"a": "B1", "b": "B2"}
    assert excel(parse_expression("-a^2"), cells) == "-(B1^2)"
    assert excel(parse_expression("atan2(a, b)"), cells) == "IF(AND(B1=0,B2=0),0,ATAN2(B2,B1))"


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (2.675, 3, "2.68"),
        (0.125, 2, "0.13"),
        (-2.5, 1, "-3"),
        (0.72, 4, "0.72"),
        (141.0138, 4, "141.0"),
        (9.99996, 4, "10.00"),
        (123456, 4, "123500"),
        (4.9087385e-10, 4, "4.909e-10"),
        (2.1e11, 4, "2.1e11"),
        (-0.0, 4, "0"),
    ],
)
def test_rounding_is_half_up_to_significant_digits(value, digits, text):
    assert rounded(value, digits) == text


def test_a_root_s_index_is_kept_apart_from_the_factor_before_it():
    assert "·" in plain(Layout(Style()).box(parse_expression("130*x^(1/4)")))
    assert "·" not in plain(Layout(Style()).box(parse_expression("130*x^2")))


def test_a_zero_that_is_put_in_has_no_sign():
    printed = [plain(Layout(Style()).box(Neg(Measure(text, parse_unit("kN"))))) for text in ("0", "0.5")]
    assert [text.startswith("−") for text in printed] == [False, True]


def test_a_function_that_only_keys_store_cannot_be_typed():
    assert stored_expression("polymax(a, 1, -4)").name == "polymax"
    with pytest.raises(InputError):
        parse_expression("polymax(a; 1; -4)")
