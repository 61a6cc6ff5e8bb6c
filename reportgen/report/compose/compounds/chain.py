"""Puts numbers into a formula of vectors or complex numbers, and works it to its value in a few steps."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from reportgen.maths.arithmetic import Real, mp, real
from reportgen.maths.boxes import Box, BoxRow, Fence, row
from reportgen.maths.compound_arithmetic import CompoundArithmetic, Value, is_vector, length
from reportgen.maths.functions import TABLE, has_compounds
from reportgen.maths.numbers import MAX_DIGITS, last_place
from reportgen.maths.printers.compound_layout import determinant
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import (
    ONE,
    TWO,
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Measure,
    Mul,
    Neg,
    Pow,
    Sym,
    call,
    map_children,
    names,
    walk,
)
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import DEGREE, ENERGY, NUMBER, PURE, Unit
from reportgen.model.compound import J
from reportgen.model.shown import unit_in
from reportgen.report.compose.compounds.values import CompoundValues
from reportgen.report.compose.numbers_in.unit_products import clashes, multiplied_out
from reportgen.solve.components.formulas import cross_of
from reportgen.solve.components.written_out import BASIS_ROW

APPARENT = parse_unit("VA")  # the unit of a complex power
_READ_OFF = ("real", "imag", "abs", "arg")  # from the two forms of a number that the page has given
_ALL = 99  # as a depth: numbers go in for the symbols, and nothing is worked out


def is_plain(unit: Unit) -> bool:
    """Whether the unit has at most two factors: Ω² reads better than what SI makes of it."""
    return len(unit.parts) <= 2


def likes_polar(expr: Expr, otherwise: bool = False) -> bool:
    """Whether its operands are best in polar form: one multiplies in that, and adds in the other."""
    match expr:
        case Mul() | Div() | Pow() | Call("arg" | "sqrt" | "polar" | "exp"):
            return True
        case Neg(operand) | Call("conj", (operand,)):
            return likes_polar(operand, otherwise)
        case Add() | Call():
            return False
    return otherwise


class Chain:
    """The steps in numbers of one vector or complex formula.

    The units are such that the bare numbers give the result, and the digits are enough for that.
    """

    def __init__(
        self,
        wholes: CompoundValues,
        formula: Expr,
        wanted: Sequence[Unit],
        layout: Layout,
        also: Sequence[Expr] = (),
    ) -> None:
        """The expressions in `also` will have numbers put in too."""
        self.wholes, self.numbers, self.formula, self.layout = wholes, wholes.numbers, formula, layout
        self.value = wholes.arithmetic.value(formula)
        self.symbols = [name for name in names(formula, *also) if wholes.compounds.symbols_of([name])]
        for units in self._unit_choices():
            self.units = units
            if found := self._unit(formula, wanted):
                break
        self.unit = found or self._candidates(formula)[-1]
        self.extra = next(filter(self._is_enough, range(MAX_DIGITS - self.numbers.digits)), 0)

    def _is_angle(self, name: str) -> bool:
        quantity = self.numbers.task.quantities[self.wholes.leading(name)]
        return quantity.is_angular and quantity.dimension == NUMBER

    def _unit_choices(self) -> Iterator[dict[str, Unit]]:
        """The units to try for the symbols: their own, and then those of each system."""
        own = {name: self.wholes.unit_of(name) for name in self.symbols}
        yield own
        for system in self.numbers.systems:
            units = {
                name: own[name]
                if self._is_angle(name)
                else unit_in(system, self.numbers.task, self.wholes.leading(name))
                for name in own
            }
            if self.numbers.printable([*units.values()]) == [*units.values()]:
                yield units

    def _skeleton(self, expr: Expr) -> Expr:
        """A real expression with the same unit as this one."""
        match expr:
            case Sym(name):
                return Sym(self.wholes.leading(name)) if name in self.symbols else ONE
            case Call("dot" | "cross", both):
                return Mul(tuple(map(self._skeleton, both)))
            case Call("unit" | "arg"):
                return ONE
            case Call(name, arguments) if TABLE[name].is_compound:
                return self._skeleton(next((part for part in arguments if part != ZERO), ZERO))
        return map_children(expr, self._skeleton)

    def _candidates(self, expr: Expr) -> list[Unit]:
        """The units in which the expression's value could be shown, the best first."""
        skeleton, numbers = self._skeleton(expr), self.numbers
        units = {self.wholes.leading(name): unit for name, unit in self.units.items()}
        dimension = numbers.dimension_of(skeleton)
        if dimension == NUMBER:
            return [PURE]
        alike = [unit for unit in (*units.values(), *numbers.typed_units) if unit.dimension == dimension]
        is_moment = self._is_moment(expr, skeleton)
        by_system = [
            system.unit(dimension, kind="moment" if is_moment else None) for system in numbers.systems
        ]
        if is_moment and dimension == ENERGY:
            alike = [unit for unit in alike if len(unit.parts) > 1]
        plain = [unit for unit in numbers.printable(by_system) if is_plain(unit)]
        if dimension == APPARENT.dimension and isinstance(self.wholes.arithmetic.value(expr), mp.mpc):
            return [*(unit for unit in alike if not unit.has("W", "kW", "var", "kvar")), APPARENT]
        has_name = any(len(unit.parts) == 1 and unit.parts[0][1] == 1 for unit in by_system[:1])
        products = (
            [] if has_name and not is_moment else multiplied_out(skeleton, units.__getitem__, dimension)
        )
        return [*alike, *plain, *(unit for unit in products if not clashes([unit])), *by_system]

    def _is_moment(self, expr: Expr, skeleton: Expr) -> bool:
        has_cross_product = any(isinstance(node, Call) and node.name == "cross" for node in walk(expr))
        quantities = self.numbers.task.quantities
        return has_cross_product or any(quantities[name].kind == "moment" for name in names(skeleton))

    def _unit(self, expr: Expr, wanted: Sequence[Unit] = ()) -> Unit | None:
        """The unit in which the expression's bare numbers give its value, or None."""
        if isinstance(expr, Call) and expr.name == "arg":
            return wanted[0] if wanted else DEGREE
        true, bare = dict(self.wholes.arithmetic.values), dict(self.wholes.arithmetic.values)
        for at, (name, unit) in enumerate(self.units.items()):
            true[name] = _nudged(true[name], at)
            bare[name] = true[name] if self._is_angle(name) else true[name] / real(unit.factor)
        with suppress(ArithmeticError):
            in_si, keyed = (CompoundArithmetic(values, 0).value(expr) for values in (true, bare))
            for unit in (*wanted, *self._candidates(expr)):
                if not unit.offset and length(keyed * real(unit.factor) - in_si) <= 1e-9 * length(in_si):
                    return unit
        return None

    def _is_enough(self, extra: int) -> bool:
        """Whether so many extra digits give the printed result. It leaves `extra` set to them."""
        self.extra, digits = extra, self.numbers.digits
        parts = list(self.value) if is_vector(self.value) else [self.value.real, self.value.imag]
        scale = real(self.unit.factor)
        allowed = last_place(float(max(map(abs, parts)) / scale), digits) * scale
        allowed = allowed or 10.0**-digits * self.wholes.arithmetic.magnitude(self.formula)
        keyed = CompoundArithmetic(self.wholes.arithmetic.values, 0)
        try:
            filled = [self._filled(self.formula, depth) for depth in (_ALL, 1)]
            return all(length(keyed.value(each) - self.value) <= allowed for each in filled)
        except ArithmeticError:
            return False

    def _filled(self, expr: Expr, depth: int, polar: bool = False) -> Expr:
        """The expression with values for its symbols, and for all that is `depth` operations down."""
        if isinstance(expr, Sym):
            if expr.name not in self.symbols:
                whole = self.wholes.wholes[expr.name]
                return expr if whole.is_complex else call("vector", *whole.parts)
            return self.wholes.measure(expr.name, self.units[expr.name], self.extra, polar=polar)
        is_sign = isinstance(expr, Neg)
        is_typed_number = not names(expr) and not has_compounds(expr)
        if depth <= 0 and not is_sign and not is_typed_number and (unit := self._unit(expr)):
            return self.wholes.amount(self.wholes.arithmetic.value(expr), unit, self.extra, polar=polar)
        inner = polar if is_sign or getattr(expr, "name", "") == "conj" else likes_polar(expr)
        return map_children(expr, lambda child: self._filled(child, depth if is_sign else depth - 1, inner))

    def steps(self, *, is_brief: bool = False) -> list[Box]:
        """The sides from the formula in numbers to the last one before the value."""
        formula, box = self.formula, self.layout.box
        if isinstance(formula, Call) and is_vector(self.wholes.arithmetic.value(formula.arguments[0])):
            return self._of_vectors(formula)
        depths = [1] if is_brief else [_ALL, 2, 1] if self._is_nested(formula, 2) else [_ALL, 1]
        if not self._has_whole(formula) or getattr(formula, "name", "") == "vector":
            depths = [_ALL]
        elif (
            isinstance(formula, Call) and formula.name in _READ_OFF and isinstance(formula.arguments[0], Sym)
        ):
            return []
        lines = [self._filled(formula, depth) for depth in depths]
        if is_vector(self.value):  # a column would be set too small above a bar
            lines = [
                Mul((Div(ONE, line.bottom), line.top)) if isinstance(line, Div) else line for line in lines
            ]
        return list(map(box, lines))

    def _has_whole(self, expr: Expr) -> bool:
        return any(name in self.wholes.wholes for name in names(expr))

    def _is_nested(self, expr: Expr, depth: int) -> bool:
        """Whether, that far down, complex numbers are still to be added or multiplied."""
        if depth and expr.children:
            below = depth if isinstance(expr, Neg) else depth - 1
            return any(self._is_nested(child, below) for child in expr.children)
        return self._has_whole(expr) and (
            isinstance(expr, Add)
            or sum(name in self.wholes.wholes and name != J.name for name in names(expr)) > 1
        )

    def as_determinant(self, matrix: Sequence[Sequence[Expr]]) -> list[Box]:
        """The sides that show the determinant with its numbers, and then multiplied out."""

        def entry(expr: Expr) -> Box:
            unit = self._unit(expr) if isinstance(expr, Neg) and names(expr) else None
            value = unit and self.wholes.amount(self.wholes.arithmetic.value(expr), unit, self.extra)
            return self.layout.box(value or self._filled(expr, 0))

        grid = determinant(map(entry, line) for line in matrix)
        return [
            grid,
            *([self.layout.box(self._filled(self.formula, 1))] if isinstance(self.formula, Add) else []),
        ]

    def _of_vectors(self, formula: Call) -> list[Box]:
        """The steps of a product or a norm of vectors, in bare numbers with the unit after them."""
        box, unit = self.layout.box, self.layout.after_number(self.unit)
        operands = [self._filled(operand, 0) for operand in formula.arguments]
        is_simple = all(isinstance(operand, Sym) for operand in formula.arguments)
        is_simple &= all(
            self.unit.has(label) for each in self.units.values() if not each.is_si for label, _ in each.parts
        )
        steps = [] if is_simple else [box(self._filled(formula, _ALL))]
        rows = list(map(_bare_column, operands))
        if not all(rows):
            return [box(self._filled(formula, _ALL))]
        if formula.name == "cross":
            parts = cross_of(rows, multiply=lambda a, b: Mul((a, b)))
            lines = [tuple(map(box, line)) for line in rows]
            grid = determinant([BASIS_ROW, *lines] if len(parts) > 1 else lines)
            spread = box(call("vector", *parts)) if len(parts) > 1 else _before(unit, box(parts[0]))
            return [*steps, row(grid, unit), row(spread, unit)]
        if formula.name == "dot":
            return [*steps, row(_before(unit, box(Add(tuple(map(Mul, zip(*rows, strict=True)))))), unit)]
        return [*steps, row(box(call("sqrt", Add(tuple(Pow(part, TWO) for part in rows[0])))), unit)]


def _bare_column(vector: Expr) -> list[Expr]:
    """The vector's numbers without their unit. Empty unless it is a column of values."""
    parts = vector.arguments if isinstance(vector, Call) and vector.name == "vector" else ()
    numbers: list[Expr] = [Measure(part.text, PURE) for part in parts if isinstance(part, Measure)]
    return numbers if len(numbers) == len(parts) else []


def _before(unit: Box, total: Box) -> Box:
    return total if unit == BoxRow() else Fence(total)


def _nudged(value: Value, at: int) -> Value:
    """The vector or number, changed a little in every component, so that none is 0 by chance."""

    def shift(place: int) -> Real:
        return (length(value) or 1) * mp.sqrt(2 + 3 * at + place * place * (at + 1)) / 1000

    if is_vector(value):
        return mp.matrix([part + shift(place) for place, part in enumerate(value)])
    return value + (mp.mpc(shift(0), shift(1)) if isinstance(value, mp.mpc) else shift(0))
