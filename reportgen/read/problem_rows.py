"""The rows of one problem."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from reportgen.faults import Findings, InputError, refuse
from reportgen.model.problem import Condition, Equation, Figure, Find, Given, Heading, Paragraph, Problem
from reportgen.model.text import Prose
from reportgen.notation.parser import parse_relation, parse_symbol
from reportgen.notation.symbols import canonical
from reportgen.notation.tree import Expr, Measure, Neg, Num, names
from reportgen.notation.unit import DEGREE, Unit
from reportgen.read.grid import Cell, Row, Sheet
from reportgen.read.mechanism_rows import MechanismReader
from reportgen.read.pictures import picture_from_bytes, picture_from_file
from reportgen.read.prose import read_prose
from reportgen.read.values import (
    constant,
    read_condition,
    read_options,
    read_tolerance,
    read_value,
    refuse_integer,
    tidy_digits,
)
from reportgen.units.parser import parse_unit

T = TypeVar("T")

_PICTURE_REACH = 2  # rows between a Figure row and the top edge of its picture


class ProblemReader:
    """Reads each cell on its own, so that one fault hides no other."""

    def __init__(self, sheet: Sheet, folder: Path, decimal_comma: bool, findings: Findings) -> None:
        self.sheet = sheet
        self.folder = folder
        self.decimal_comma = decimal_comma
        self.findings = findings
        self.statement: list[Paragraph] = []
        self.figures: list[Figure] = []
        self.givens: list[Given] = []
        self.finds: list[Find] = []
        self.headings: list[Heading] = []
        self.equations: list[Equation] = []
        self.conditions: list[Condition] = []
        self.notes: list[Paragraph] = []
        self.given_names: set[str] = set()

    def read(self, head: Row, default_id: str, rows: Sequence[tuple[str, Row]]) -> Problem:
        for name, row in rows:
            with suppress(InputError):
                if name == "Given":
                    self.given_names.add(canonical(row["B"].text()) or "")
        mechanism = MechanismReader(self.digits, self.given_names)
        readers = {
            "Text": lambda row: self.statement.append(Paragraph(row["B"].where, self.prose(row["B"]))),
            "Note": lambda row: self.notes.append(Paragraph(row["B"].where, self.prose(row["B"]))),
            "Figure": self.figure,
            "Given": self.given,
            "Find": self.find,
            "Step": self.step,
            "Equation": self.equation,
            "Require": self.condition,
            **mechanism.readers(),
        }
        # Conditions come last: whether `2 m` has a unit depends on all the symbols.
        for name, row in sorted(rows, key=lambda entry: entry[0] == "Require"):
            with self.findings.at(row["B"].where):
                if name == "Figure" or any(column > 1 for column in row.cells):
                    readers[name](row)
        identifier, title = self.optional(head["B"], str) or default_id, self.prose(head["C"])
        return Problem(
            head.where,
            identifier,
            title,
            tuple(self.statement),
            tuple(self.figures),
            tuple(self.givens),
            tuple(self.finds),
            tuple(self.headings),
            tuple(self.equations),
            tuple(self.conditions),
            tuple(self.notes),
            mechanism=mechanism.mechanism,
            plots=tuple(mechanism.plots),
            errors=tuple(sorted(self.findings.errors, key=lambda fault: fault.where)),
            warnings=tuple(self.findings.warnings),
        )

    def optional(self, cell: Cell, read: Callable[[str], T]) -> T | None:
        with self.findings.at(cell.where):
            return read(cell.text()) if cell.text() else None
        return None

    def prose(self, cell: Cell) -> Prose:
        return self.optional(cell, read_prose) or ()

    def digits(self, text: str) -> str:
        return tidy_digits(text, self.decimal_comma)

    def value(self, cell: Cell, unit: Unit | None) -> tuple[Expr | None, Unit | None]:
        found = self.optional(cell, lambda text: read_value(self.digits(text), self.given_names, bool(unit)))
        value, own_unit = found or (None, None)
        if value is not None:
            refuse_integer(value)
        match value:
            case Measure(text, _):
                return Num(text), DEGREE
            case Neg(Measure(text, _)):
                return Neg(Num(text)), DEGREE
        return value, own_unit

    def symbol(self, row: Row) -> tuple[str, str]:
        spelling = row["B"].text()
        if not spelling:
            raise refuse("row.no_symbol")
        return parse_symbol(spelling), spelling

    def given(self, row: Row) -> None:
        unit, description = self.optional(row["D"], parse_unit), self.prose(row["E"])
        value, own_unit = self.value(row["C"], unit)
        if own_unit and unit and own_unit.parts != unit.parts:
            raise refuse("value.two_units", row["C"].where, first=own_unit.text, second=unit.text)
        options = read_options(self.digits(row["C"].text()), self.given_names, bool(unit))[0] if value else ()
        self.givens.append(
            Given(
                row["B"].where,
                *self.symbol(row),
                value,
                unit or own_unit,
                description,
                options if len(options) > 1 else (),
            )
        )

    def find(self, row: Row) -> None:
        unit, description = self.optional(row["D"], parse_unit), self.prose(row["E"])
        own_answer, own_unit = None, None
        typed = row["C"].content
        if typed != "?":
            with suppress(InputError):
                if isinstance(typed, str) and not unit and canonical(typed) not in self.given_names:
                    unit = parse_unit(typed) if typed != "1" else None
            if not unit or unit.text != typed:
                own_answer, own_unit = self.value(row["C"], unit)
        if strangers := [
            name for name in (names(own_answer) if own_answer else []) if name not in self.given_names
        ]:
            raise refuse("value.own_answer", row["C"].where, name=strangers[0])
        points = self.optional(row["F"], lambda text: constant(read_value(self.digits(text), (), False)[0]))
        tolerance = self.optional(row["G"], lambda text: read_tolerance(self.digits(text)))
        symbol, spelling = self.symbol(row)
        self.finds.append(
            Find(
                row["B"].where,
                symbol,
                spelling,
                unit or own_unit,
                description,
                own_answer,
                own_unit,
                1 if points is None else points,
                tolerance,
            )
        )

    def step(self, row: Row) -> None:
        self.headings.append(
            Heading(row["B"].where, len(self.equations), self.prose(row["B"]), self.prose(row["C"]))
        )

    def equation(self, row: Row) -> None:
        statement, text = self.prose(row["C"]), row["B"].typed()
        relation = parse_relation(self.digits(text))
        if set(relation.signs) != {"="}:
            raise refuse("row.not_an_equation", text=text)
        refuse_integer(*relation.sides)
        for left, right in zip(relation.sides, relation.sides[1:], strict=False):
            self.equations.append(Equation(row["B"].where, left, right, statement))
            statement = ()

    def condition(self, row: Row) -> None:
        symbols = self.given_names | {name for equation in self.equations for name in equation.symbols}
        self.conditions.append(
            Condition(row["B"].where, read_condition(self.digits(row["B"].typed()), symbols))
        )

    def figure(self, row: Row) -> None:
        caption, name = self.prose(row["C"]), row["B"].text()
        if name.startswith("#"):  # how a picture placed in a cell is stored
            raise refuse("figure.in_cell")
        picture = picture_from_file(self.folder, name) if name else picture_from_bytes(self.pasted(row))
        self.figures.append(Figure(row["B"].where, picture, caption))

    def pasted(self, row: Row) -> bytes:
        here = row.where.row
        for top in sorted(self.sheet.pictures, key=lambda top: (abs(top - here), top < here)):
            if abs(top - here) <= _PICTURE_REACH and self.sheet.pictures[top]:
                return self.sheet.pictures[top].pop(0)
        raise refuse("figure.not_pasted")
