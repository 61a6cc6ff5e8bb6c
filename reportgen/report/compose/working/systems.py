"""The stages that give values without a formula: a numerical root, and a matrix."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reportgen.faults import Message, say
from reportgen.maths import tree
from reportgen.maths.algebra import terms
from reportgen.maths.boxes import Box, Fence, Grid, row
from reportgen.maths.functions import angles_in
from reportgen.maths.tree import ZERO, Expr, Measure, Sym, names
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.derivation import Cite, Matrix, Numeric
from reportgen.model.document import Maths, Passage
from reportgen.model.shown import unit_in
from reportgen.report.compose.working.iterations import iterations
from reportgen.report.compose.working.lines import WorkedLines


class SystemSteps:
    def __init__(self, steps: WorkedLines) -> None:
        self.steps, self.numbers, self.writer = steps, steps.numbers, steps.writer
        self.solution = steps.solution

    def numeric(self, stage: Numeric) -> Iterator[Passage]:
        """The passages of a stage that is solved numerically."""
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
        """The passage that lists the values of a system's unknowns under this sentence."""
        chains = []
        for name in symbols:
            unit = unit_in(SI, self.solution.task, name) if in_si else self.numbers.unit_of(name)
            sides: list[Expr] = [Sym(name), *self.numbers.show_result(name, unit)]
            chains.append(self.writer.chain(sides, bold=name in self.steps.asked))
        text = self.writer.sentence(message, ":")
        self.steps.above = Cite(key := -1 - len(self.steps.result_keys))
        self.steps.result_keys |= dict.fromkeys(symbols, key)
        return Passage(text, Maths(tuple(chains)), self.writer.number(key), results=tuple(symbols))

    def _system(self, stage: Matrix) -> Maths:
        def matrix(rows: Iterable[Iterable[Expr]]) -> Box:
            return Fence(Grid(tuple(tuple(map(self.writer.display.box, line)) for line in rows)), "[", "]")

        unknowns = matrix([Sym(name)] for name in stage.symbols)
        constants = matrix([part] for part in stage.constants)
        return Maths(((row(matrix(stage.coefficients), unknowns), constants),), "matrix")

    def in_matrix_form(self, stage: Matrix) -> Passage:
        text = self.writer.sentence(say("step.matrix", equations=tuple(map(Cite, stage.equations))), ":")
        maths = self._system(stage)
        return Passage(text, maths, self.writer.number(stage.key), maths)

    def matrix(self, stage: Matrix) -> Iterator[Passage]:
        """The passages of a linear system: its matrix in letters and in numbers, and the solution."""
        numbers, unit = self.numbers, self._common_unit(stage)

        def number(entry: Expr, divisor: Unit = PURE) -> Expr:
            return Measure(numbers.amount(numbers.value(entry), divisor, extra=1).text, PURE)

        yield self.in_matrix_form(stage)
        if not unit:
            inputs = _outside_sines(*stage.expressions())
            yield from self.steps.conversions((name, unit_in(SI, numbers.task, name)) for name in inputs)
        message = say("step.matrix_numbers_in", unit=unit) if unit else say("step.matrix_numbers")
        in_numbers = replace(
            stage,
            coefficients=tuple(tuple(map(number, line)) for line in stage.coefficients),
            constants=tuple(number(entry, unit or PURE) for entry in stage.constants),
        )
        yield Passage(self.writer.sentence(message, ":"), self._system(in_numbers), quotes_values=True)
        yield self._values(say("step.matrix_solve"), stage.symbols, in_si=not unit)

    def _common_unit(self, stage: Matrix) -> Unit | None:
        """The one unit of all the unknowns, if the givens yield it without conversion; else None."""
        unit_of = self.numbers.unit_of
        unit = unit_of(stage.symbols[0])
        entries = [entry for line in stage.coefficients for entry in line]
        if unit.is_si or unit.offset or not all(unit_of(name).is_si for name in _outside_sines(*entries)):
            return None

        def is_in_it(term: Expr) -> bool:
            scaled = [unit_of(name) for name in _outside_sines(term) if not unit_of(name).is_si]
            return term == ZERO or (bool(scaled) and all(map(unit.converts_like, scaled)))

        is_common = all(unit_of(name).parts == unit.parts for name in stage.symbols)
        return (
            unit if is_common and all(is_in_it(t) for each in stage.constants for t in terms(each)) else None
        )


def _outside_sines(*exprs: Expr) -> list[str]:
    """The symbols outside all sines and cosines, whose units therefore matter."""
    return names(*(tree.replace(expr, dict.fromkeys(angles_in(expr), ZERO)) for expr in exprs))
