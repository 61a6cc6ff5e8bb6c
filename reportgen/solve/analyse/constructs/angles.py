"""Excel's RADIANS and DEGREES. An angle with a unit is converted anyway, so they act only on bare numbers."""

from collections.abc import Collection, Sequence

from reportgen.maths.algebra import terms
from reportgen.maths.constructs.cases import cases_of
from reportgen.maths.constructs.rounding import ROUNDINGS
from reportgen.maths.functions import INVERSE_TRIGONOMETRIC
from reportgen.maths.tree import PI, Add, Call, Div, Expr, Measure, Mul, Neg, Num, Sym, map_children
from reportgen.maths.units.unit import DEGREE
from reportgen.model.problem import Problem

_HALF_TURN = Num("180")


def converts_angles(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.name in ("radians", "degrees")


def is_angle(expr: Expr, angles: Collection[str]) -> bool:
    """Whether its value is in radians, as those of the symbols in `angles` are."""
    match expr:
        case Sym(name):
            return name in angles
        case Measure(_, unit):
            return bool(unit.angle_power)
        case Div(top, bottom):
            return is_angle(top, angles) and not is_angle(bottom, angles)
        case Call("if"):
            return any(is_angle(case.value, angles) for case in cases_of(expr))
        case Call("interp" | "lookup", (*_, values)):
            return is_angle(values, angles)
        case Add(parts) | Mul(parts) | Call("abs" | "min" | "max" | "sum" | "column", parts):
            return any(is_angle(part, angles) for part in parts)
        case Call(name, (first, *_)):
            is_kept = name in ROUNDINGS and is_angle(first, angles)
            return is_kept or name == "radians" or name in INVERSE_TRIGONOMETRIC
        case Neg(operand):
            return is_angle(operand, angles)
    return False


class Angles:
    """Knows which symbols are angles, and rewrites RADIANS and DEGREES accordingly."""

    def __init__(self, problem: Problem) -> None:
        units = {column.name: column.unit for table in problem.tables for column in table.columns}
        units |= {row.symbol: row.unit for row in problem.declarations if row.unit}
        self.angles = {name for name, unit in units.items() if unit.angle_power}
        settled = {*units, *(given.symbol for given in problem.givens if not given.is_defined)}
        sums = [terms(row.left) + terms(row.right) for row in problem.equations]
        sums += [[Sym(row.symbol), row.value] for row in problem.givens if row.value and row.is_defined]
        # A symbol with no unit is an angle if it is added to one, or equals one.
        for _ in sums:
            for parts in sums:
                self.angles |= self._symbols_beside_an_angle(parts) - settled

    def _symbols_beside_an_angle(self, parts: Sequence[Expr]) -> set[str]:
        """The terms that are a bare symbol, if any of the terms is an angle."""
        if not any(is_angle(part, self.angles) for part in parts):
            return set()
        unsigned = (part.operand if isinstance(part, Neg) else part for part in parts)
        return {part.name for part in unsigned if isinstance(part, Sym)}

    def converted(self, sides: tuple[Expr, ...]) -> tuple[Expr, ...]:
        """The sides of a row without calls of RADIANS and DEGREES."""
        wants_angle = any(is_angle(side, self.angles) for side in sides)
        return tuple(self._converted(side, wants_angle) for side in sides)

    def _converted(self, expr: Expr, wants_angle: bool) -> Expr:
        """The expression with each `radians` and `degrees` written out, or dropped if it is idle."""
        match expr:
            case Call("radians", (Num(text),)):
                return Measure(text, DEGREE)
            case Call("radians", (Call("degrees", (inner,)),)):
                return self._converted(inner, wants_angle=True)
            case Call("radians", (inner,)):
                has_unit = is_angle(inner, self.angles)
                inner = self._converted(inner, has_unit)
                return inner if has_unit else Div(Mul((PI, inner)), _HALF_TURN)
            case Call("degrees", (inner,)):
                inner = self._converted(inner, wants_angle=True)
                return inner if wants_angle else Mul((Div(_HALF_TURN, PI), inner))
            case Call(name, (Call("degrees", (inner,)), *rest)) if name in ROUNDINGS and wants_angle:
                return self._in_whole_degrees(name, inner, rest)
        return map_children(expr, lambda child: self._converted(child, wants_angle))

    def _in_whole_degrees(self, name: str, angle: Expr, rest: list[Expr]) -> Expr:
        """ROUND(DEGREES(x); 1) as an angle again, whose number of degrees is rounded."""
        degree = Measure("1", DEGREE)
        return Mul((Call(name, (Div(self._converted(angle, wants_angle=True), degree), *rest)), degree))
