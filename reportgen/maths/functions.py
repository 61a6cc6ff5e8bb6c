"""The functions that a user may type. All that is known of one stands in its entry in `TABLE`."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from functools import partial, reduce
from typing import Any, Literal, Protocol

import mpmath

from reportgen.faults import Message, say
from reportgen.maths.algebra import divide, power
from reportgen.maths.boxes import Box, Fence, Glyphs, Radical, Script
from reportgen.maths.constructs.cases import JOINTS, cases_of
from reportgen.maths.constructs.columns import EXCEL_INTERP, EXCEL_LOOKUP
from reportgen.maths.constructs.rounding import ROUNDINGS, Rounding
from reportgen.maths.fluids.properties import PROPERTIES
from reportgen.maths.numerics.polynomial_extremes import polymax, polymax_for_excel
from reportgen.maths.tree import ONE, TWO, Call, Div, Expr, Measure, Mul, Neg, Num, Pow, call, walk
from reportgen.maths.units.unit import Dimension, Unit

Real = Any  # an mpmath number, which has no type stubs
mp = mpmath.MPContext()
mp.dps = 60
_LARGEST_EXPONENT = 1e5


class DimensionCheck(Protocol):
    """What a dimension rule may ask for. Each gives the dimension that it has found."""

    def form(self, expr: Expr) -> object: ...
    def equate(self, *exprs: Expr) -> object: ...
    def pure(self, *exprs: Expr) -> object: ...


@dataclass(frozen=True)
class Inverse:
    """How f(x) = y is solved for x."""

    value: Callable[[Expr], Expr]  # of y
    move: Message | None = None  # the step's words, if it has its own
    leaves: str | None = None  # the value is not yet x, but this function of x
    both_signs: bool = False
    cancels: bool = False  # f(value(y)) is always y, and is shortened to it
    # The angles within one turn: the sign of the value in each, and the multiple of π that is added.
    turns: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True)
class Function:
    """All that is known of one function. By default it takes one pure number, and has mpmath's name."""

    name: str
    inverse: Inverse | None = None
    _: KW_ONLY
    spellings: tuple[str, ...] = ()  # besides the name, in small letters
    reserved: bool = True  # no symbol may have its name; False for a new one, since old workbooks may use it
    arity: tuple[int, float] = (1, 1)  # the fewest arguments, and the most
    precise: Callable[..., Real] | None = None  # of the relative noise, and the arguments
    array: Callable[..., Any] | None = None  # of numpy, which is slow to import, and the arguments
    excel: str | Callable[..., str] | None = None  # with {0}, {1}… for the arguments, or made from them
    # Of a DimensionCheck, and the arguments.
    dimension: Callable[..., Any] = lambda check, *xs: check.pure(*xs)
    # `sin x`, `max(x, y)`, a power of e, or a box drawn round the argument.
    layout: Literal["bare", "bracketed", "exponential"] | Callable[[Box], Box] = "bare"
    label: Box | None = None  # printed in place of the name
    takes_angle: bool = False
    gives_angle: bool = False
    piecewise: bool = False  # it may be flat in an argument that matters elsewhere
    is_compound: bool = False  # of vectors or complex numbers, which the solver gets in components
    is_notation: bool = False  # its arguments' values do not give its own
    is_typed: bool = True  # false if only a stage writes it

    def value(self, arguments: Sequence[Real], noise: float) -> Real:
        """The value in mpmath numbers. May raise ZeroDivisionError or OverflowError."""
        return self.precise(noise, *arguments) if self.precise else getattr(mp, self.name)(*arguments)

    def on_arrays(self) -> Callable[..., Any]:
        import numpy as np

        return partial(self.array, np) if self.array else getattr(np, self.name)

    def for_excel(self, arguments: Sequence[str]) -> str:
        if callable(self.excel):
            return self.excel(*arguments)
        return self.excel.format(*arguments) if self.excel else f"{self.name.upper()}({','.join(arguments)})"


def _sin(noise: float, x: Real) -> Real:
    return mp.zero if abs(y := mp.sin(x)) <= noise * abs(x) else y


def _cos(noise: float, x: Real) -> Real:
    return mp.zero if abs(y := mp.cos(x)) <= noise * abs(x) else y


def _exact_at_one(function: Callable[[Real], Real]) -> Callable[[float, Real], Real]:
    """The function with an argument within noise of ±1 taken as exactly that."""
    return lambda noise, x: function(mp.sign(x) if abs(abs(x) - 1) <= noise else x)


def _growing(function: Callable[[Real], Real], noise: float, x: Real) -> Real:
    if abs(x) > _LARGEST_EXPONENT:
        raise OverflowError
    return function(x)


def _exp(noise: float, x: Real) -> Real:
    return mp.zero if abs(x) > _LARGEST_EXPONENT and mp.re(x) < 0 else _growing(mp.exp, noise, x)


def _alike(check: DimensionCheck, *arguments: Expr) -> object:
    return check.equate(*arguments)


def _ratio(check: DimensionCheck, *arguments: Expr) -> object:
    check.equate(*arguments)
    return check.form(ONE)


def _notation(name: str, **details: Any) -> Function:
    return Function(name, reserved=False, is_notation=True, layout="bracketed", **details)


def _of_product(check: DimensionCheck, *arguments: Expr) -> object:
    return check.form(Mul(arguments))


def _of_polar(check: DimensionCheck, magnitude: Expr, angle: Expr) -> object:
    check.pure(angle)
    return check.form(magnitude)


def _compound(name: str, dimension: Callable[..., object] = _alike, **details: Any) -> Function:
    return _notation(name, is_compound=True, dimension=dimension, **details)


def _construct(name: str, dimension: Callable[..., object], **details: Any) -> Function:
    """The entry of a function that `construct_syntax` reads, and `constructs` evaluates."""
    return _notation(name, is_typed=False, piecewise=True, dimension=dimension, **details)


def _of_choice(check: DimensionCheck, *arguments: Expr) -> object:
    cases = cases_of(Call("if", arguments))
    check.pure(*(case.condition for case in cases if case.condition))
    return check.equate(*(case.value for case in cases))


def _of_reading(check: DimensionCheck, x: Expr, keys: Expr, values: Expr) -> object:
    check.equate(x, keys)
    return check.form(values)


def _of_property(dimension: Dimension, check: DimensionCheck, *state: Expr) -> object:
    for value in state:
        check.form(value)
    return check.form(Measure("1", Unit(dimension=dimension)))


def _of_rounding(check: DimensionCheck, x: Expr, step: Expr = ONE) -> object:
    """The dimension of a rounding. A step that lacks its unit is refused later."""
    return check.form(x) if isinstance(step, Num | Neg) else check.equate(x, step)


def _rounding(name: str, rounding: Rounding) -> Function:
    """The table's entry for one way of rounding."""
    return Function(
        name,
        reserved=False,
        is_typed=False,
        piecewise=True,
        layout="bracketed",
        precise=lambda _, *xs: rounding.value(mp, *xs),
        array=rounding.value,
        excel=rounding.template,
        dimension=_of_rounding,
    )


def _by(name: str, move: Message | None = None, **details: Any) -> Inverse:
    return Inverse(partial(call, name), move, **details)


def _reciprocal(name: str, of: str, **details: Any) -> Function:
    # Excel has these only since 2013, and LibreOffice stores them under other names.
    inverse = Inverse(partial(divide, ONE), say("move.reciprocal"), leaves=of)
    excel = f"(1/{of.upper()}({{0}}))"
    return Function(name, inverse, array=lambda np, x: 1 / getattr(np, of)(x), excel=excel, **details)


_SINE_TURNS, _COSINE_TURNS, _TANGENT_TURNS = ((1, 0), (-1, 1)), ((1, 0), (-1, 2)), ((1, 0), (1, 1))
_LOG_10 = Script(Glyphs("function", "log"), Glyphs("number", "10"))

# fmt: off
TABLE = {function.name: function for function in (
    Function("sin", _by("asin", say("move.arcsin"), cancels=True, turns=_SINE_TURNS),
             takes_angle=True, precise=_sin),
    Function("cos", _by("acos", say("move.arccos"), cancels=True, turns=_COSINE_TURNS),
             takes_angle=True, precise=_cos),
    Function("tan", _by("atan", say("move.arctan"), cancels=True, turns=_TANGENT_TURNS), spellings=("tg",),
             takes_angle=True, precise=lambda noise, x: _sin(noise, x) / _cos(noise, x)),
    _reciprocal("cot", "tan", spellings=("cotg",),
                takes_angle=True, precise=lambda noise, x: _cos(noise, x) / _sin(noise, x)),
    _reciprocal("sec", "cos", takes_angle=True, precise=lambda noise, x: 1 / _cos(noise, x)),
    _reciprocal("csc", "sin", takes_angle=True, precise=lambda noise, x: 1 / _sin(noise, x)),

    Function("asin", _by("sin"), spellings=("arcsin",), gives_angle=True, precise=_exact_at_one(mp.asin)),
    Function("acos", _by("cos"), spellings=("arccos",), gives_angle=True, precise=_exact_at_one(mp.acos)),
    Function("atan", _by("tan"), spellings=("arctan", "arctg"), gives_angle=True),
    Function("acot", _by("cot"), spellings=("arccot", "arccotg"), gives_angle=True,
             precise=lambda _, x: mp.pi / 2 - mp.atan(x), array=lambda np, x: np.pi / 2 - np.arctan(x),
             excel="(PI()/2-ATAN({0}))"),
    Function("atan2", arity=(2, 2), gives_angle=True, dimension=_ratio,
             precise=lambda _, y, x: mp.atan2(mp.re(y), mp.re(x)),
             excel="IF(AND({0}=0,{1}=0),0,ATAN2({1},{0}))"),  # Excel gives a zero phasor no angle

    Function("sinh", _by("asinh", cancels=True), precise=partial(_growing, mp.sinh)),
    Function("cosh", _by("acosh", both_signs=True), precise=partial(_growing, mp.cosh)),
    Function("tanh", _by("atanh", cancels=True), spellings=("tgh",)),
    _reciprocal("coth", "tanh"),
    Function("asinh", _by("sinh"), spellings=("arsinh", "arcsinh")),
    Function("acosh", _by("cosh"), spellings=("arcosh", "arccosh"), precise=_exact_at_one(mp.acosh)),
    Function("atanh", _by("tanh"), spellings=("artanh", "arctanh")),

    Function("sqrt", Inverse(lambda y: power(y, Fraction(2)), say("move.square")),
             dimension=lambda check, x: check.form(Pow(x, Div(ONE, TWO))), layout=Radical),
    Function("exp", _by("ln", say("move.logarithm"), cancels=True), precise=_exp, layout="exponential"),
    Function("ln", _by("exp", say("move.exponential"), cancels=True),
             precise=_exact_at_one(mp.ln), array=lambda np, x: np.log(x)),
    Function("log10", Inverse(partial(Pow, Num("10")), say("move.antilogarithm")),
             precise=_exact_at_one(mp.log10), label=_LOG_10),

    Function("abs", Inverse(lambda y: y, both_signs=True), piecewise=True, dimension=_alike,
             precise=lambda _, x: abs(x), layout=lambda body: Fence(body, "|", "|")),
    Function("min", arity=(2, math.inf), piecewise=True, dimension=_alike, layout="bracketed",
             precise=lambda _, *xs: min(xs, key=mp.re), array=lambda np, *xs: reduce(np.minimum, xs)),
    Function("max", arity=(2, math.inf), piecewise=True, dimension=_alike, layout="bracketed",
             precise=lambda _, *xs: max(xs, key=mp.re), array=lambda np, *xs: reduce(np.maximum, xs)),
    Function("polymax", reserved=False, is_typed=False, arity=(2, 6), piecewise=True,
             dimension=_alike, layout="bracketed",
             precise=lambda _, *xs: polymax(*xs), excel=polymax_for_excel,
             array=lambda np, *xs: np.vectorize(polymax, otypes=[float])(*xs)),
    Function("macaulay", reserved=False, is_notation=True, is_typed=False,
             layout=lambda body: Fence(body, "⟨", "⟩")),

    _compound("vector", arity=(2, 3)),
    _compound("dot", _of_product, arity=(2, 2)),
    _compound("cross", _of_product, arity=(2, 2)),
    _compound("norm"),
    _compound("unit", _ratio),
    _compound("complex", arity=(2, 2)),
    _compound("polar", _of_polar, arity=(2, 2)),
    # `re(a + b)` has always been a product, so the reader respells `re` and `im` in a complex problem.
    _compound("real", spellings=("imreal",)),
    _compound("imag", spellings=("imaginary",)),
    _compound("arg", _ratio, spellings=("imargument",)),
    _compound("conj", spellings=("imconjugate",)),

    *(_rounding(name, rounding) for name, rounding in ROUNDINGS.items()),
    _construct("if", _of_choice),
    _construct("compare", _ratio),
    *(_construct(name, lambda check, *conditions: check.pure(*conditions)) for name in JOINTS),
    _construct("interp", _of_reading, excel=EXCEL_INTERP),
    _construct("lookup", _of_reading, excel=EXCEL_LOOKUP),
    *(_construct(name, _alike) for name in ("sum", "column")),
    *(_construct(name, partial(_of_property, entry.dimension)) for name, entry in PROPERTIES.items()),
    # Whether these convert depends on the units of the problem, so the analysis removes them.
    *(_construct(name, _alike) for name in ("radians", "degrees")),

    # It stands only as a whole condition. Its value is the distance from the nearest whole number.
    Function("integer", reserved=False, layout="bracketed", excel="ABS({0}-ROUND({0},0))",
             precise=lambda _, x: abs(x - mp.nint(x)), array=lambda np, x: np.abs(x - np.rint(x))),

    _notation("diff", spellings=("derivace", "derivácia"), arity=(2, 3)),
    _notation("integral", spellings=("integrál",), arity=(4, 4)),
    *(_notation(name, is_typed=False) for name in ("number_in", "with_unit")),
    *(_notation(name, is_typed=False) for name in ("at", "between", "differential", "numerical")),
)}
# fmt: on

FUNCTIONS = frozenset(name for name, function in TABLE.items() if function.reserved)
TRIGONOMETRIC = frozenset(name for name, function in TABLE.items() if function.takes_angle)
INVERSE_TRIGONOMETRIC = frozenset(name for name, function in TABLE.items() if function.gives_angle)
PIECEWISE = frozenset(name for name, function in TABLE.items() if function.piecewise)


def angles_in(*exprs: Expr) -> list[Expr]:
    """The arguments of their sines, cosines and the like."""
    return [
        node.arguments[0] for node in walk(*exprs) if isinstance(node, Call) and node.name in TRIGONOMETRIC
    ]


def has_compounds(*exprs: Expr) -> bool:
    """Whether they hold a vector, a complex number, or a function of one."""
    return any(isinstance(node, Call) and TABLE[node.name].is_compound for node in walk(*exprs))
