"""The value of a vector or a complex number, in the forms in which a page prints it."""

from collections.abc import Collection
from dataclasses import replace

from reportgen.maths.arithmetic import mp
from reportgen.maths.boxes import Box, Fence
from reportgen.maths.boxes import row as side_by_side
from reportgen.maths.compound_arithmetic import Value, is_vector
from reportgen.maths.syntax.parser import parse_symbol
from reportgen.maths.tree import Expr, Measure, Neg, Sym, call, names
from reportgen.maths.units.unit import DEGREE, Unit
from reportgen.model.document import Maths, Role
from reportgen.model.problem import Find, Given
from reportgen.model.text import Quoted, Rich, ValueOf
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.writer import Writer
from reportgen.solve.evaluate.wholes import whole_arithmetic


def _rectangular(real: Measure, imaginary: Measure) -> Expr:
    if not float(imaginary.text):
        return real
    if float(real.text):
        return call("complex", real, imaginary)
    magnitude = call("complex", replace(real, text="0"), replace(imaginary, text=imaginary.text.lstrip("-")))
    return Neg(magnitude) if imaginary.text.startswith("-") else magnitude


class CompoundValues:
    """Gives the values of a solution's vectors and complex numbers as a page prints them."""

    def __init__(self, numbers: Numbers) -> None:
        self.numbers = numbers
        self.solution = solution = numbers.solution
        self.compounds = solution.task.problem.compounds
        self.wholes = self.compounds.wholes
        self.arithmetic = whole_arithmetic(self.compounds, solution.values, solution.noise)

    def has_value(self, name: str) -> bool:
        known = self.solution.values.keys() - self.solution.letters
        return known.issuperset(self.compounds.symbols_of([name]))

    def leading(self, name: str) -> str:
        """The component whose unit and dimension are those of the vector or complex number."""
        symbols = self.compounds.symbols_of([name])
        if name in self.wholes and self.wholes[name].is_polar:
            return symbols[0]
        return next((each for each in symbols if self.numbers.task.quantities[each].unit), symbols[0])

    def unit_of(self, name: str) -> Unit:
        return self.numbers.unit_of(self.leading(name))

    def amount(self, value: Value, unit: Unit, extra: int = 0, *, polar: bool = False) -> Expr:
        """An SI value in the unit, rounded."""
        numbers = self.numbers
        if is_vector(value):
            return call("vector", *(numbers.amount(part, unit, extra) for part in value))
        if polar and value.imag:
            return call(
                "polar", numbers.amount(abs(value), unit, extra), numbers.amount(mp.arg(value), DEGREE, extra)
            )
        return _rectangular(numbers.amount(value.real, unit, extra), numbers.amount(value.imag, unit, extra))

    def measure(self, name: str, unit: Unit | None = None, extra: int = 0, *, polar: bool = False) -> Expr:
        """A symbol's value. In the form in which it was typed, a given keeps its digits."""
        unit, whole = unit or self.unit_of(name), self.wholes.get(name)
        if not whole:
            return self.numbers.measure(name, unit, extra)
        value = self.arithmetic.values[name]
        if whole.is_polar and polar:
            magnitude, angle = whole.symbols
            return call(
                "polar",
                self.numbers.measure(magnitude, unit, extra),
                self.numbers.measure(angle, extra=extra),
            )
        if whole.is_polar or (whole.is_complex and polar and value.imag):
            return self.amount(value, unit, extra, polar=polar)
        parts = [self.numbers.measure(part, unit, extra) for part in whole.symbols]
        return _rectangular(*parts) if whole.is_complex else call("vector", *parts)

    def forms(self, name: str, unit: Unit | None = None, *, polar_first: bool = False) -> list[Expr]:
        """The symbol's value: in both polar and rectangular form if it is complex."""
        found = [self.measure(name, unit, polar=polar) for polar in (polar_first, not polar_first)]
        return list(dict.fromkeys(found))

    def quotes(self, known: Collection[str], writer: Writer) -> dict[str, Quoted]:
        """The wholes that the problem's text quotes, as far as their components are `known`."""
        texts = self.numbers.task.problem.passages() if self.wholes else []
        quoted = {run.symbol for text in texts for run in text.text if isinstance(run, ValueOf)}
        return {
            name: self._quoted(name, writer)
            for name, whole in self.wholes.items()
            if name in quoted and whole.symbols and all(part in known for part in whole.symbols)
        }

    def _quoted(self, name: str, writer: Writer) -> Quoted:
        whole = self.wholes[name]
        first, *rest = (Quoted(part, writer.inline.box(self.numbers.measure(part))) for part in whole.symbols)
        live: Rich = ("(", first, *(run for part in rest for run in ("; ", part)), ")")
        if whole.is_complex:
            live = (first, " ∠ ", *rest) if whole.is_polar else (first, " + j(", *rest, ")")
        return Quoted(name, writer.inline.box(self.measure(name, polar=whole.is_polar)), live)

    def given(self, given: Given, writer: Writer, *, both_forms: bool) -> Maths | None:
        """The vector or complex number that this given is a component of, for the list of givens."""
        rows = [row for row in self.numbers.task.problem.givens if row.where == given.where]
        name = self.compounds.whole_of(given.symbol, [row.symbol for row in rows])
        if name is None:
            return None
        whole, layout = self.wholes[name], writer.inline
        sides: list[Expr] = [Sym(name)]
        values = [row.value for row in rows if row.value]
        typed: list[Box] = []
        if whole.typed and any(row.is_defined for row in rows):
            sides.append(whole.typed)
        elif whole.typed:
            box = layout.box(whole.typed)
            typed = [side_by_side(Fence(box), layout.after_number(given.unit)) if given.unit else box]
        elif values and names(*values):
            function = "polar" if whole.is_polar else "complex" if whole.is_complex else "vector"
            listed = (row.value if row.is_defined else self.numbers.measure(row.symbol) for row in rows)
            sides.append(call(function, *filter(None, listed)))
        if self.has_value(name):
            sides += self.forms(name, polar_first=whole.is_polar)[: 2 if both_forms else 1]
            sides += [
                self.measure(name, unit, polar=whole.is_polar)
                for unit in self.numbers.shown(self.leading(name))
            ]
        symbol, *rest = map(layout.box, dict.fromkeys(sides))
        return Maths(((symbol, *typed, *rest),), "given")

    def answer(self, find: Find, writer: Writer, role: Role) -> Maths:
        """The answer for the vector or complex number of which this `Find` is a component."""
        name = parse_symbol(find.whole)
        whole, solution = self.wholes[name], self.solution
        if self.has_value(name):
            return Maths((tuple(map(writer.inline.box, [Sym(name), *self.forms(name)])),), role)
        parts = [
            solution.closed.get(part) or solution.reduced.get(part) or Sym(part)
            if part in solution.letters
            else self.numbers.measure(part)
            for part in whole.symbols
        ]
        formula = call("complex" if whole.is_complex else "vector", *parts)
        return writer.maths([Sym(name), formula], role=role)
