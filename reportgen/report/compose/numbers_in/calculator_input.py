"""A formula with numbers in place of its symbols, and what a student keys in from that."""

from collections.abc import Callable
from dataclasses import replace

from reportgen.maths import tree
from reportgen.maths.algebra import add, factors, rational, terms
from reportgen.maths.arithmetic import from_si
from reportgen.maths.functions import INVERSE_TRIGONOMETRIC, TRIGONOMETRIC
from reportgen.maths.numbers import MAX_DIGITS, rounded
from reportgen.maths.tree import (
    Add,
    Call,
    Div,
    Expr,
    Measure,
    Mul,
    Neg,
    Num,
    Numerical,
    Pi,
    Scaled,
    Sym,
    count,
    map_children,
    names,
    walk,
)
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.systems import FEET, SI, unit_from
from reportgen.maths.units.unit import DEGREE, PURE, RADIAN, Unit
from reportgen.report.compose.numbers_in.numbers import Numbers, UnitChoice


def with_numbers(
    numbers: Numbers, formula: Expr, choice: UnitChoice, measure: Callable[[str, Unit], Measure], digits: int
) -> Expr:
    """The formula with a value for each symbol. `measure` gives a symbol's value in a unit."""
    is_angle = bool(choice.result.angle_power)
    in_degrees = choice.result.parts == DEGREE.parts
    keeps_degrees = in_degrees or choice.degrees == DEGREE
    if in_degrees:
        formula = _half_turns_in_degrees(numbers, formula, digits)

    def visit(expr: Expr, keeps_radians: bool) -> Expr:
        if isinstance(expr, Sym):
            found = measure(expr.name, choice.units[expr.name])
            return (
                Measure(found.text, PURE) if found.unit.parts == RADIAN.parts and not keeps_radians else found
            )
        if isinstance(expr, Scaled) and expr.is_number and not _is_inverse_sine(inner := expr.arguments[0]):
            if isinstance(inner, Sym):
                return Measure(measure(inner.name, expr.unit).text, PURE)
            return Measure(rounded(float(numbers.value(expr).real), min(digits, MAX_DIGITS)), PURE)
        if isinstance(expr, Numerical):
            return Measure(
                rounded(float(numbers.value(expr)), min(digits, MAX_DIGITS)), SI.unit(expr.method.dimension)
            )
        if isinstance(expr, Measure) and expr.unit == DEGREE and not keeps_degrees:
            return Measure(
                rounded(float(numbers.arithmetic.value(expr, {})), min(digits, MAX_DIGITS)), RADIAN
            )
        if isinstance(expr, Call) and expr.name in TRIGONOMETRIC:
            angle = expr.arguments[0]
            angle = _half_turns_in_degrees(numbers, angle, digits) if numbers.likes_degrees else angle
            if _is_sum_of_angles(numbers, angle):
                return replace(expr, arguments=(in_own_angles(angle),))
        in_sine = expr.name in TRIGONOMETRIC if isinstance(expr, Call) else keeps_radians
        return map_children(expr, lambda child: visit(child, in_sine))

    def in_own_angles(expr: Expr) -> Expr:
        if not isinstance(expr, Sym):
            return map_children(expr, in_own_angles)
        unit = numbers.unit_of(expr.name)
        is_free = numbers.task.quantities[expr.name].unit is None and expr.name not in numbers.typed
        return measure(
            expr.name,
            DEGREE if is_free and numbers.likes_degrees else unit if unit.has("°", "rad") else RADIAN,
        )

    return visit(formula, is_angle)


def without_zero_terms(numbers: Numbers, formula: Expr) -> Expr:
    """The formula without the products of which one factor is given as 0."""
    zeros = [
        Sym(name) for name in names(formula) if name in numbers.typed and not numbers.solution.values[name]
    ]

    def vanishes(term: Expr) -> bool:
        above = factors(term)[1]
        return len(names(term)) > 1 and any(zero in above for zero in zeros)

    def visit(expr: Expr) -> Expr:
        kept = [term for term in expr.terms if not vanishes(term)] if isinstance(expr, Add) else []
        if isinstance(expr, Add) and 0 < len(kept) < len(expr.terms):
            return add(map(visit, kept))
        if not isinstance(expr, Mul):
            return map_children(expr, visit)
        parts: list[Expr] = []
        for old in expr.factors:  # a sum that is down to one product needs no brackets
            new = visit(old)
            parts += new.factors if isinstance(old, Add) and isinstance(new, Mul) else [new]
        return Mul(tuple(parts))

    return visit(formula) if zeros else formula


def with_heat_factors(numbers: Numbers, formula: Expr, choice: UnitChoice, extra: int) -> Expr:
    """The formula with each enthalpy in Btu/lbm times its factor to ft²/s², as textbooks have it."""
    factored: dict[Expr, Expr] = {}
    for name, unit in choice.units.items():
        if unit.text == FEET.specific_energy and (own := numbers.unit_of(name)).has("Btu"):
            factor = rounded(own.factor / unit.factor, min(numbers.digits + extra + 1, MAX_DIGITS))
            per_own = unit_from([*parse_unit("ft^2/s^2").parts, *((label, -n) for label, n in own.parts)])
            factored[Sym(name)] = Mul((numbers.measure(name, own, extra), Measure(factor, per_own)))
    return tree.replace(formula, factored) if factored else formula


def _half_turns_in_degrees(numbers: Numbers, expr: Expr, digits: int) -> Expr:
    """The expression with each term that is a multiple of π, as in π − α, in degrees."""

    def term(part: Expr) -> Expr:
        if isinstance(part, Neg):
            return Neg(term(part.operand))
        if count(Pi(), part) and all(isinstance(node, Pi | Num | Mul | Div) for node in walk(part)):
            return Measure(rounded(from_si(numbers.value(part), DEGREE), min(digits + 3, MAX_DIGITS)), DEGREE)
        return visit(part)

    def visit(part: Expr) -> Expr:
        return (
            part if isinstance(part, Call) else map_children(part, term if isinstance(part, Add) else visit)
        )

    return visit(expr)


def _is_inverse_sine(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.name in INVERSE_TRIGONOMETRIC


def _is_sum_of_angles(numbers: Numbers, expr: Expr) -> bool:
    """Whether the argument can stay in degrees, as in sin(30° + 2·10°)."""
    for term in terms(expr):
        _, above, below = factors(term)
        angles = [part for part in above if rational(part) is None]
        if len(angles) != 1 or any(rational(part) is None for part in below):
            return False
        angle = angles[0]
        if isinstance(angle, Sym):
            if not numbers.task.quantities[angle.name].is_angular:
                return False
        elif not (isinstance(angle, Measure) and angle.unit == DEGREE) and (
            angle == term or not _is_sum_of_angles(numbers, angle)
        ):
            return False
    return True


def keyed_in(expr: Expr, result: Unit) -> Expr:
    """The numbers as a student keys them in, with the calculator in degrees if the result is."""

    def in_degrees(part: Expr) -> Expr:
        if _is_inverse_sine(part):
            return Div(part, Measure("1", DEGREE))
        return (
            part if isinstance(part, Call) and part.name in TRIGONOMETRIC else map_children(part, in_degrees)
        )

    return in_degrees(without_units(expr)) if result.parts == DEGREE.parts else without_units(expr)


def without_units(expr: Expr, in_sine: bool = False) -> Expr:
    """What a student keys in: the numbers without their units, but degrees in a sine as degrees."""
    if isinstance(expr, Measure):
        return expr if in_sine and expr.unit.parts == DEGREE.parts else Measure(expr.text, PURE)
    if isinstance(expr, Scaled) and not expr.is_number and not in_sine:
        return without_units(expr.arguments[0])
    inner = expr.name in TRIGONOMETRIC if isinstance(expr, Call) else in_sine
    return map_children(expr, lambda child: without_units(child, inner))
