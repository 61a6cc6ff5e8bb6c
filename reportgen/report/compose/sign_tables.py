"""A describer's table of values with the meaning of their signs, such as the bars of a truss."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.maths.arithmetic import from_si
from reportgen.maths.tree import Sym
from reportgen.model.document import Passage, Table, TableCell
from reportgen.model.extras import SignTable
from reportgen.model.solution import Solution
from reportgen.report.compose.tables import table_passage
from reportgen.report.compose.working.steps import Steps


def tabled_symbols(solution: Solution) -> list[str]:
    """The symbols that get a row in a table of signs, and so must be worked out."""
    return [
        name for table in solution.task.problem.extras.sign_tables for name in _with_values(table, solution)
    ]


def _with_values(table: SignTable, solution: Solution) -> list[str]:
    return [name for name in table.symbols if name in solution.values and name not in solution.letters]


def sign_tables(steps: Steps) -> Iterator[Passage]:
    """The tables of values with their signs' meanings, in the unit of the first answer in each."""
    numbers, writer = steps.numbers, steps.writer
    for table in steps.problem.extras.sign_tables:
        if not (symbols := _with_values(table, steps.solution)):
            continue
        unit = numbers.unit_of(min(symbols, key=lambda name: name not in steps.asked))
        rows = []
        for label, name in (row for row in table.rows if row[1] in symbols):
            amount = from_si(steps.solution.values[name], unit)
            shown = writer.inline.number(numbers.measure(name, unit).text)
            negative, zero, positive = table.words
            word = positive if amount > 0 else negative if amount < 0 else zero
            value = TableCell((shown,), amount, Sym(name), unit)
            rows.append((TableCell(writer.prose(label)), value, TableCell(writer.prose(word))))
        first, second, third = map(writer.prose, table.header)
        header = TableCell(first), TableCell((*second, " [", writer.inline.unit(unit), "]")), TableCell(third)
        yield replace(table_passage(Table(header, tuple(rows))), quotes_values=True)
