from itertools import count

import numpy as np
import pytest

from reportgen.faults import InputError
from reportgen.maths.arithmetic import Arithmetic, mp, real, vectorised
from reportgen.maths.functions import TABLE, Function, Inverse
from reportgen.maths.numbers import Style
from reportgen.maths.printers.layout import Layout
from reportgen.maths.printers.linear_text import calculator, excel
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.syntax import parser
from reportgen.maths.tree import ONE, Add, Sym, call
from reportgen.maths.units.unit import LENGTH, NUMBER
from reportgen.model.derivation import turns_of
from reportgen.solve.analyse.dimensions import Dimensions, Mismatch
from reportgen.solve.derive.isolate import isolate
from reportgen.solve.derive.working import Working

X, Y = Sym("x"), Sym("y")
POINTS = (-2.3, -0.6, 0.35, 0.8, 1.7)


def roots(expr, y):
    found = isolate(Working(expr, Y, count()), X, lambda part: part)
    return [
        complex(Arithmetic(allow_complex=True).value(root.right, {"y": y, turns_of("x").name: real(pis)}))
        for root in found
        for pis in [
            (root.half_turns or 0) + step for step in ((0,) if root.half_turns is None else (-2, 0, 2))
        ]
    ]


def real_values(expr):
    """Each point, with the precise value there, or None where that is not real."""
    for x in POINTS:
        value = Arithmetic(allow_complex=True).value(expr, {"x": real(x), "y": real(0.5)})
        yield x, None if mp.im(value) else value


@pytest.mark.parametrize("name", [name for name, function in TABLE.items() if not function.is_notation])
def test_numpy_agrees_with_mpmath(name):
    expr = call(name, *(X, Y)[: TABLE[name].arity[0]])
    expected = [np.nan if value is None else float(value) for _, value in real_values(expr)]
    with np.errstate(invalid="ignore"):
        found = vectorised(expr)({"x": np.array(POINTS), "y": 0.5})
    assert np.isfinite(expected).any()
    assert list(found) == pytest.approx(expected, rel=1e-12, nan_ok=True)


@pytest.mark.parametrize("name", [name for name, function in TABLE.items() if function.inverse])
def test_the_inverse_finds_the_argument_and_no_false_root(name):
    expr = call(name, X)
    pairs = [(x, y) for x, y in real_values(expr) if y is not None]
    assert pairs
    for x, y in pairs:
        found = roots(expr, y)
        assert pytest.approx(x) in found
        for root in found:
            assert float(Arithmetic().value(expr, {"x": real(root.real)})) == pytest.approx(float(y))


def test_no_two_functions_share_a_spelling():
    spellings = [text for function in TABLE.values() for text in (function.name, *function.spellings)]
    assert len(set(spellings)) == len(spellings)


@pytest.fixture
def add_function(monkeypatch):
    def forget_grammar():
        parser._spellings.cache_clear()
        parser._parser.cache_clear()

    forget_grammar()
    yield lambda function: monkeypatch.setitem(TABLE, function.name, function)
    forget_grammar()


def test_one_entry_adds_a_function(add_function):
    inverse = Inverse(lambda y: call("ln", Add((y, ONE))))
    add_function(Function("expm1", inverse, spellings=("growth",), reserved=False, excel="(EXP({0})-1)"))
    expr = parser.parse_expression("GROWTH(x)")
    assert expr == call("expm1", X)
    assert Arithmetic().value(expr, {"x": mp.ln(3)}) == pytest.approx(2)
    assert list(vectorised(expr)({"x": np.log([3, 5])})) == pytest.approx([2, 4])
    assert Dimensions({"x": NUMBER}, {}).form(expr).known == NUMBER
    with pytest.raises(Mismatch):
        Dimensions({"x": LENGTH}, {}).form(expr)
    assert roots(expr, real(2)) == pytest.approx([np.log(3)])
    assert plain(Layout(Style()).box(expr)) == "expm1 x"
    assert calculator(expr) == "expm1(x)"
    assert excel(expr, {"x": "B1"}) == "(EXP(B1)-1)"
    assert parser.parse_expression("growth") == Sym("growth")


def test_one_entry_adds_a_function_of_two_quantities(add_function):
    add_function(Function("hypot", arity=(2, 2), dimension=lambda check, *sides: check.equate(*sides)))
    assert Arithmetic().value(parser.parse_expression("hypot(3,4)"), {}) == 5
    with pytest.raises(InputError):
        parser.parse_expression("hypot(x)")
    dimensions = Dimensions({"x": LENGTH}, {})
    dimensions.equate(Sym("z"), parser.parse_expression("hypot(x; y)"))
    assert dimensions.of("y") == dimensions.of("z") == LENGTH
