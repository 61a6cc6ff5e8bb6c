"""Another reading of what was typed, as the cell entries that would state it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from reportgen.faults import Message, Where, say
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.tree import Expr, Relation, Sym, equality
from reportgen.maths.units.unit import Reading, Unit
from reportgen.model.problem import Equation, Find, Given, TypedProblem
from reportgen.model.task import Task

Declared = TypeVar("Declared", Given, Find)
_ENTRIES: dict[Reading, str] = {
    "value": "entry.value",
    "absolute": "entry.absolute",
    "difference": "entry.difference",
    "count": "entry.count",
    "angle": "entry.angle",
}


@dataclass(frozen=True)
class Doubt:
    """Another plausible reading of what was typed.

    `problem` is the typed one after the cell entries of `change`. Those of `keep` confirm it as it is.
    """

    where: Where
    question: Message
    problem: TypedProblem
    change: tuple[Message, ...]
    keep: tuple[Message, ...]
    formula: Equation | None = None  # if it may be a handbook's, between numbers


@dataclass(frozen=True)
class Formula:
    """An equation, or a given that is made of others."""

    row: Equation | Given
    sides: tuple[Expr, Expr]

    @property
    def where(self) -> Where:
        return cell_of(self.row, "C") if isinstance(self.row, Given) else self.row.where

    @property
    def confirmation(self) -> tuple[Message, ...]:
        """The cell entries that would say that the formula is meant as typed."""
        if isinstance(self.row, Given):
            return (say("entry.own_row"),)
        return (entry(say("entry.as_typed"), cell_of(self.row, "D")),)

    def rewritten(self, problem: TypedProblem, question: Message, sides: Iterable[Expr]) -> Doubt:
        """The doubt that it was meant with these sides."""
        left, right = sides
        if isinstance(self.row, Given):
            givens = tuple(replace(row, value=right) if row is self.row else row for row in problem.givens)
            changed, change = (
                replace(problem, givens=givens),
                entry(_typed(right), self.where),
            )
        else:
            rows = (
                replace(row, left=left, right=right) if row is self.row else row for row in problem.equations
            )
            changed = replace(problem, equations=tuple(rows))
            change = entry(_typed(equality(left, right)), self.where)
            if sum(row.where == self.where for row in problem.equations) > 1:
                change = say("entry.in_place_of", entry=change, old=equality(*self.sides))
        return Doubt(self.where, question, changed, (change,), self.confirmation)


def _typed(maths: Expr | Relation) -> str:
    """The mathematics as a user would type it, with 5° for the printer's (5 deg)."""
    text = re.sub(r"(?<=\d) deg\b", "°", calculator(maths, typed=True))
    return re.sub(r"(?<!\w)\(([\d.]+°)\)", r"\1", text)


def open_formulas(problem: TypedProblem) -> list[Formula]:
    """The equations and defined givens that are not marked "as typed"."""
    defined = [
        Formula(row, (Sym(row.symbol), row.value)) for row in problem.givens if row.value and row.is_defined
    ]
    return defined + [Formula(row, (row.left, row.right)) for row in problem.equations if not row.is_as_typed]


def with_wholes(task: Task) -> Task:
    """The task with a quantity for each vector and complex symbol too: that of its first component."""
    parts = {name: whole.symbols[0] for name, whole in task.problem.compounds.wholes.items() if whole.symbols}
    wholes = {name: task.quantities[part] for name, part in parts.items() if part in task.quantities}
    return replace(task, quantities={**wholes, **task.quantities}) if wholes else task


def cell_of(row: Equation | Given | Find, letter: str) -> Where:
    return row.where.at(ord(letter) - ord("A") + 1)


def entry(text: Message | str, cell: Where) -> Message:
    """The message that tells the user to type this text into this cell."""
    return say("entry.cell", text=text, cell=str(cell).rpartition("!")[2])


def unit_entries(problem: TypedProblem, units: Mapping[str, Unit]) -> tuple[Message, ...]:
    """The cell entries that would give the symbols these units."""

    def spelled(unit: Unit) -> Message | str:
        return say(_ENTRIES[unit.reading], unit=unit.text) if unit.reading else unit.text

    rows = [row for row in problem.declarations if row.symbol in units]
    return tuple(entry(spelled(units[row.symbol]), cell_of(row, "D")) for row in rows)


def stating(problem: TypedProblem, names: Iterable[str], reading: Reading) -> dict[str, Unit]:
    """The typed units of these symbols, each with the word for the reading."""
    wanted = set(names)
    rows = [row for row in problem.declarations if row.symbol in wanted]
    return {row.symbol: replace(row.unit, reading=reading) for row in rows if row.unit}


def with_units(
    problem: TypedProblem,
    where: Where,
    question: Message,
    units: Mapping[str, Unit],
    keep: tuple[Message, ...],
) -> Doubt:
    """The doubt that these units were meant."""

    def changed(rows: Iterable[Declared]) -> tuple[Declared, ...]:
        return tuple(replace(row, unit=units.get(row.symbol, row.unit)) for row in rows)

    other = replace(problem, givens=changed(problem.givens), finds=changed(problem.finds))
    return Doubt(where, question, other, unit_entries(problem, units), keep)
