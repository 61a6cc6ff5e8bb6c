"""The state that all steps of one worked solution share, and the printing of a numbered line."""

from collections.abc import Iterable, Iterator, Sequence

from reportgen.maths.tree import Expr
from reportgen.maths.units.unit import Unit
from reportgen.model.derivation import Cite, Line
from reportgen.model.document import Maths, Passage
from reportgen.report.compose.numbers_in.conversions import Conversions
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.working.moves import worded
from reportgen.report.compose.writer import Writer


class WorkedLines:
    """Remembers which line gave each result, and which line stands just above the next."""

    def __init__(self, numbers: Numbers, writer: Writer) -> None:
        self.solution = numbers.solution
        self.numbers = numbers
        self.writer = writer
        self.problem = self.solution.task.problem
        self.asked = {find.symbol for find in self.problem.finds}
        self.givens = {given.symbol for given in self.problem.givens}
        self.result_keys: dict[str, int] = {}  # the key of the line that gave each symbol
        self.above: Cite | None = None  # the last numbered line
        self.all_cases: dict[int, Line] = {}  # lines as they hold whatever the givens, by their keys
        self.converted = Conversions(numbers, writer)

    def line(self, line: Line, chain: Sequence[Expr] = (), result: str | None = None) -> Passage:
        """A derived line under its sentence, with the next number. `chain` is the line with its numbers."""
        text = self.writer.sentence(worded(line, self.above), ":")
        self.above = Cite(line.key)
        maths = Maths((self.writer.chain(chain or line.sides, bold=result in self.asked),))
        results = (result,) if result else ()
        in_letters = self.writer.maths(self.all_cases.get(line.key, line).sides)
        return Passage(text, maths, self.writer.number(line.key), in_letters, results)

    def conversions(self, used: Iterable[tuple[str, Unit]]) -> Iterator[Passage]:
        """The sentence, if one is needed, that converts values to the units in which a formula uses them."""
        return self.converted.passages(used)
