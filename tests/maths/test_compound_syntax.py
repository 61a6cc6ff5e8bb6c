"""How vectors and complex numbers are typed and printed."""

import pytest

from reportgen.faults import InputError
from reportgen.maths.numbers import Style
from reportgen.maths.printers.layout import Layout
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.syntax.parser import parse_expression


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("(1; -2; 3)", "(1; -2; 3)"),
        ("[1,5; 2]", "(1.5; 2)"),
        ("(1, -2, 3)", "(1; -2; 3)"),
        ("dot(a,b)", "dot(a, b)"),
        ("norm((3; 4))^2", "norm((3; 4))^2"),
        ("230∠-30°/Z", "polar(230, -(30 deg))/Z"),
        ("10∠0°/5∠30°", "polar(10, 0 deg)/polar(5, 30 deg)"),
        ("U∠(pi/6)", "polar(U, pi/6)"),
        # These are products, as they have always been.
        ("(1,5)", "1.5"),
        ("dot (1,5)", "dot*1.5"),
        ("unit^2(a + b)", "unit^2*(a + b)"),
        ("re(a + b)", "re*(a + b)"),
    ],
)
def test_reading(typed, read):
    assert calculator(parse_expression(typed), typed=True) == read


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ("(1; 2; 3; 4)", "vector.too_long"),
        ("(3,-4,5)", "syntax.comma"),
        ("230∠30", "complex.bare_angle"),
        ("U∠pi/6", "syntax.two_readings"),
        ("U/sqrt(2)∠30°", "syntax.two_readings"),
        ("U^2∠30°", "syntax.two_readings"),
    ],
)
def test_what_has_two_readings_is_refused(typed, key):
    with pytest.raises(InputError) as caught:
        parse_expression(typed)
    assert caught.value.message.key == key


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("cross(a; cross(b; c + d))", "a × (b × (c + d))"),
        ("m*dot(a; b)", "m(a·b)"),
        ("unit(a - b)", "(a − b)/|a − b|"),
        ("a - complex(3; -4)", "a − (3 − j 4)"),
    ],
)
def test_brackets_keep_the_meaning(typed, printed):
    assert plain(Layout(Style(), inline=True).box(parse_expression(typed))) == printed
