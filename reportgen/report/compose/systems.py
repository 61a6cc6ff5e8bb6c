"""The stages that give values without a formula: a numerical root, and a matrix."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from reportgen.faults import Message, say
from reportgen.maths.boxes import Box, Fence, Grid, row
from reportgen.maths.tree import Expr, Measure, Sym, names
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.derivation import Cite, Matrix, Numeric
from reportgen.model.document import Maths, Passage
from reportgen.model.shown import unit_in
from reportgen.report.compose.iterations import iterations

if TYPE_CHECKING:
    from reportgen.report.compose.steps import Steps


class SystemSteps:
    def __init__(self, steps: "Steps") -> None:
        self.steps, self.numbers, self.writer = steps, steps.numbers, steps.writer
        self.solution = steps.solution

    def numeric(self, stage: Numeric) -> Iterator[Passage]:
        yield from map(self.steps.line, stage.lines)
        symbols = [name for name in (*stage.symbols, *stage.companions) if name not in self.solution.letters]
        key = "step.numerically" if len(stage.cites) == 1 else "step.numerically_together"
        key = "step.numerically_only" if self.solution.derivation.is_fallback else key
        message = say(key, equations=stage.cites, names=tuple(map(Sym, symbols)))
        if not (method := iterations(stage, self.numbers)):
            yield self._values(message, symbols)
            return
        lead = tuple(run for each in (message, *method) for run in (*self.writer.sentence(each), " "))
        passage = self._values(say("step.settled"), symbols)
        yield replace(passage, text=(*lead, *passage.text), lasting_text=self.writer.sentence(message, ":"))

    def _values(self, message: Message, symbols: Sequence[str], *, in_si: bool = False) -> Passage:
        chains = []
        for name in symbols:
            unit = unit_in(SI, self.solution.task, name) if in_si else self.numbers.unit_of(name)
            sides: list[Expr] = [Sym(name), *self.numbers.show_result(name, unit)]
            chains.append(self.writer.chain(sides, bold=name in self.steps.asked))
        text = self.writer.sentence(message, ":")
        self.steps.above = Cite(key := -1 - len(self.steps.result_keys))
        self.steps.result_keys |= dict.fromkeys(symbols, key)
        return Passage(text, Maths(tuple(chains)), self.writer.number(key), results=tuple(symbols))

    def _system(self, stage: Matrix, entry: Callable[[Expr], Expr]) -> Maths:
        def matrix(rows: Iterable[Iterable[Expr]]) -> Box:
            return Fence(Grid(tuple(tuple(map(self.writer.display.box, line)) for line in rows)), "[", "]")

        coefficients = matrix(map(entry, line) for line in stage.coefficients)
        unknowns = matrix([Sym(name)] for name in stage.symbols)
        constants = matrix([entry(part)] for part in stage.constants)
        return Maths(((row(coefficients, unknowns), constants),), "matrix")

    def in_matrix_form(self, stage: Matrix) -> Passage:
        text = self.writer.sentence(say("step.matrix", equations=tuple(map(Cite, stage.equations))), ":")
        maths = self._system(stage, lambda entry: entry)
        return Passage(text, maths, self.writer.number(stage.key), maths)

    def matrix(self, stage: Matrix) -> Iterator[Passage]:
        numbers, unit = self.numbers, self._common_unit(stage)

        def number(entry: Expr) -> Expr:
            shown = unit if unit and numbers.dimension_of(entry) == unit.dimension else PURE
            return Measure(numbers.amount(numbers.value(entry), shown, extra=1).text, PURE)

        yield self.in_matrix_form(stage)
        if not unit:
            yield from self.steps.conversions(
                (name, unit_in(SI, numbers.task, name)) for name in stage.inputs()
            )
        message = say("step.matrix_numbers_in", unit=unit) if unit else say("step.matrix_numbers")
        yield Passage(self.writer.sentence(message, ":"), self._system(stage, number), quotes_values=True)
        yield self._values(say("step.matrix_solve"), stage.symbols, in_si=not unit)

    def _common_unit(self, stage: Matrix) -> Unit | None:
        """With pure coefficients, the unit that all unknowns and all that goes into the constants have."""
        numbers = self.numbers
        entries = [entry for line in stage.coefficients for entry in line]
        units = [numbers.unit_of(name) for name in (*stage.symbols, *names(*stage.constants))]
        first, *others = (unit for unit in units if unit.parts) if units[0].parts else [PURE]
        is_pure = not any(numbers.unit_of(name).parts for name in names(*entries))
        is_common = all(unit.converts_like(first) for unit in (*others, *units[: len(stage.symbols)]))
        return first if is_pure and is_common and any(first.dimension) and not first.offset else None
