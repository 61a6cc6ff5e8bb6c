"""The rows of one problem."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TypeVar

from reportgen.faults import Findings, InputError, did_you_mean, refuse
from reportgen.maths.symbols import canonical
from reportgen.maths.syntax.parser import MAX_LENGTH, parse_relation, parse_symbol
from reportgen.maths.syntax.typography import normalise
from reportgen.maths.tree import Relation, names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.registry import COMMON
from reportgen.maths.units.unit import Unit
from reportgen.model.compound import ComplexRow, J
from reportgen.model.options import Options, Range
from reportgen.model.plot import Plot
from reportgen.model.problem import (
    Claim,
    Condition,
    DescriptionRow,
    Equation,
    Figure,
    Find,
    Given,
    Heading,
    Paragraph,
    Picture,
    TypedProblem,
)
from reportgen.model.text import Prose
from reportgen.read import limits
from reportgen.read.cells.compounds import read_complex_row, read_components, refuse_listed, respelled
from reportgen.read.cells.empirical_units import read_units
from reportgen.read.cells.formulas import as_typed, symbols_in, value_text
from reportgen.read.cells.likely_mistakes import (
    check_angle,
    refuse_bare_degree,
    refuse_unit_as_description,
    warn_of_point,
    warn_of_run_together,
)
from reportgen.read.cells.measures import with_measures, without_measures
from reportgen.read.cells.money import formatted_price, names_money
from reportgen.read.cells.prose import read_prose
from reportgen.read.cells.values import (
    constant,
    read_condition,
    read_options,
    read_tolerance,
    read_value,
    split_outside_brackets,
    tidy_digits,
)
from reportgen.read.functions import applies_any, asked_name, functions_in, refuse_given_as_function
from reportgen.read.grid import Cell, Row, Sheet
from reportgen.read.images.pictures import picture_from_bytes, picture_from_file
from reportgen.read.keywords import Context, Keywords, says_as_typed
from reportgen.read.plot_rows import read_plot
from reportgen.read.tables import TableReader

T = TypeVar("T")

_AFTER_SYMBOL = "=: \xa0"
_AND = re.compile(r" (?:and|AND|&&?) ")
_WITH_FORMULAS = ("Given", "Find", "Equation", "Empirical", "Require", "Verify", "Plot")  # in column B
_PICTURE_REACH = 2  # rows between a Figure row and the top edge of its picture


class ProblemReader:
    """Reads each cell on its own, so that one fault hides no other."""

    def __init__(
        self, sheet: Sheet, keywords: Keywords, folder: Path, decimal_comma: bool, findings: Findings
    ) -> None:
        self.sheet = sheet
        self.described = keywords.described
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
        self.plots: list[Plot] = []
        self.descriptions: list[DescriptionRow] = []
        self.complex: list[ComplexRow] = []
        self.is_complex = False
        self.declared_names: set[str] = set()
        self.has_money = False
        self.functions: set[str] = set()
        self.given_names: set[str] = set()
        self.typed_names: set[str] = set()  # in the cells whose case no spreadsheet has changed

    def read(self, head: Row, default_id: str, rows: Sequence[tuple[str, Row]]) -> TypedProblem:
        """The problem of these rows, with the faults of all of them."""
        if len(rows) > limits.PROBLEM_ROWS:
            self.findings.error(head.where, "limit.problem_rows", limit=limits.PROBLEM_ROWS)
            rows = ()
        self._note_declared_names(rows)
        brought = {f for name, _ in rows if name in self.described for f in self.described[name].functions}
        self._note_functions_and_symbols(rows, brought)
        self.has_money = names_money(row for name, row in rows if name in ("Given", "Find"))
        knows_all_symbols = self._read_rows(rows, brought)
        problem = self._problem(head, default_id, [row for name, row in rows if name == "Table"])
        if knows_all_symbols and not problem.errors:
            warn_of_run_together(problem, self.findings)
        return replace(problem, warnings=tuple(self.findings.warnings))

    def _note_declared_names(self, rows: Sequence[tuple[str, Row]]) -> None:
        """Notes the symbols of the `Given` and `Find` rows, on which the reading of other cells depends."""
        for name, row in rows:
            if not isinstance(text := row["B"].content, str):
                continue
            if name == "Find" and not row["B"].formula:
                self.typed_names.update(filter(None, [canonical(text)]))
            if name in ("Given", "Find"):
                self.declared_names.add(canonical(text.rstrip(_AFTER_SYMBOL)) or "")
            if name == "Given":
                self.given_names.add(canonical(text.rstrip(_AFTER_SYMBOL)) or "")
        if any(name == "Complex" for name, _ in rows):
            self.is_complex = True
            self.given_names.add(J.name)

    def _note_functions_and_symbols(self, rows: Sequence[tuple[str, Row]], brought: set[str]) -> None:
        """Notes the problem's functions, with those `brought` by describers, and its equations' symbols."""
        texts = [row["B"].content for name, row in rows if name in ("Equation", "Empirical")]
        self.functions = functions_in((text for text in texts if isinstance(text, str)), self.given_names)
        self.functions |= brought - self.given_names
        for name, row in rows:
            is_typed = name in ("Given", "Find", "Equation", "Empirical") and not row["B"].formula
            if is_typed and isinstance(text := row["B"].content, str):
                self.typed_names |= symbols_in(without_measures(text[:MAX_LENGTH], self.functions))

    def _read_rows(self, rows: Sequence[tuple[str, Row]], brought: set[str]) -> bool:
        """Reads all rows but tables. Returns False if a describer may bring symbols that no row names."""
        context = Context(self.digits, self.given_names, self.descriptions)
        readers: dict[str, Callable[[Row], None]] = {
            "Text": lambda row: self.statement.append(self.paragraph(row)),
            "Note": lambda row: self.notes.append(self.paragraph(row)),
            "Figure": self.figure,
            "Given": self.given,
            "Find": self.find,
            "Complex": lambda row: self.complex.append(read_complex_row(row)),
            "Step": self.step,
            "Equation": self.equation,
            "Empirical": self.empirical,
            "Require": self.condition,
            "Verify": self.verification,
            "Plot": lambda row: self.plots.append(read_plot(row, self.digits, self.functions)),
        }
        knows_all_symbols = True
        # Conditions come last: whether `2 m` has a unit depends on all the symbols.
        for name, row in sorted(rows, key=lambda entry: entry[0] in ("Require", "Verify")):
            if name == "Table" or (name not in ("Figure", "Complex") and max(row.cells, default=0) < 2):
                continue
            with self.findings.at(row["B"].where):
                if name in _WITH_FORMULAS and isinstance(text := row["B"].content, str):
                    refuse_given_as_function(text[:MAX_LENGTH], brought & self.given_names)
                if name in readers:
                    readers[name](row)
                else:
                    self.descriptions.append(self.described[name].read(row, context))
                    knows_all_symbols &= not self.described[name].brings_symbols
        return knows_all_symbols

    def _problem(self, head: Row, default_id: str, table_rows: list[Row]) -> TypedProblem:
        """The problem of the rows that were read, with its tables and its errors."""
        symbols = self.given_names | self.typed_names
        table_reader = TableReader(self.sheet, self.digits, self.given_names, symbols, self.findings)
        tables = table_reader.read(table_rows)
        if len(self.equations) > limits.EQUATIONS:
            self.findings.error(
                self.equations[limits.EQUATIONS].where, "limit.equations", limit=limits.EQUATIONS
            )
        identifier, title = default_id, self.prose(head["C"])
        with self.findings.at(head["B"].where):
            identifier = " ".join(head["B"].label().split()) or default_id
        return TypedProblem(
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
            descriptions=tuple(self.descriptions),
            plots=tuple(self.plots),
            tables=tables,
            complex=tuple(self.complex),
            errors=tuple(sorted(self.findings.errors, key=lambda fault: fault.where)),
        )

    def optional(self, cell: Cell, read: Callable[[str], T]) -> T | None:
        with self.findings.at(cell.where):
            return read(cell.text()) if cell.text() else None
        return None

    def prose(self, cell: Cell) -> Prose:
        with self.findings.at(cell.where):
            return read_prose(cell.words(), self.given_names | self.typed_names)
        return ()

    def paragraph(self, row: Row) -> Paragraph:
        self.warn_of_unread(row["C"])
        return Paragraph(row["B"].where, self.prose(row["B"]))

    def warn_of_unread(self, cell: Cell) -> None:
        if isinstance(cell.content, str) and not cell.content.startswith("#"):
            self.findings.warn(cell.where, "row.unread")

    def digits(self, text: str) -> str:
        text = tidy_digits(text, self.decimal_comma)
        if self.is_complex:
            return respelled(text, self.given_names | self.typed_names, self.declared_names)
        return text

    def values(self, cell: Cell, unit: Unit | None) -> tuple[Options, Unit | None]:
        """What a value cell holds, and the unit that was typed in it."""
        with self.findings.at(cell.where):
            if not (text := value_text(cell, self.given_names, self.sheet)):
                return (), None
            options, own_unit = read_options(self.digits(text), self.given_names, bool(unit))
            refuse_listed(options, self.is_complex)
            if self.has_money:
                own_unit = own_unit or formatted_price(cell, unit)
            if self.decimal_comma and isinstance(cell.content, str):
                warn_of_point(text, cell.where, self.findings)
            for value in () if isinstance(options, Range) else options:
                check_angle(value, own_unit or unit, cell.where, self.findings)
            return options, own_unit
        return (), None

    def symbol(self, row: Row) -> tuple[str, str]:
        spelling = row["B"].text().rstrip(_AFTER_SYMBOL)
        if not spelling:
            raise refuse("row.no_symbol")
        return parse_symbol(spelling), spelling

    def asked(self, row: Row) -> tuple[str, str]:
        """A symbol, or a function's value such as `i(t)`."""
        spelling = row["B"].text().rstrip(_AFTER_SYMBOL)
        if not applies_any(spelling, self.functions):
            if match := re.fullmatch(r"([^\W\d_]\w*)'*\(.+\)", spelling):
                raise refuse("calculus.not_a_function", name=match[1])
            return self.symbol(row)
        parse = partial(parse_relation, functions=self.functions)
        relation = with_measures(
            self.digits(spelling), self.given_names | self.typed_names, self.functions, parse
        )
        return asked_name(relation, spelling), spelling

    def unit_and_description(self, row: Row) -> tuple[Unit | None, Prose]:
        return self.optional(row["D"], parse_unit), self.prose(row["E"])

    def check_unit(self, row: Row, symbol: str, unit: Unit | None) -> None:
        refuse_bare_degree(symbol, unit, row["C" if row["D"].is_empty else "D"].where)
        if unit is None and row["D"].is_empty:
            refuse_unit_as_description(row["E"])

    def given(self, row: Row) -> None:
        """Reads a `Given` row."""
        unit, description = self.unit_and_description(row)
        if self.in_components(row, unit, description):
            return
        options, own_unit = self.values(row["C"], unit)
        symbol, spelling = self.symbol(row)
        if own_unit and unit and own_unit.parts != unit.parts:
            raise refuse("value.two_units", row["C"].where, first=own_unit.text, second=unit.text)
        self.check_unit(row, symbol, unit or own_unit)
        self.givens.append(
            Given(
                row["B"].where,
                symbol,
                spelling,
                options[0] if options else None,
                unit or own_unit,
                description,
                options if len(options) > 1 else (),
            )
        )

    def in_components(self, row: Row, unit: Unit | None, description: Prose) -> bool:
        """Reads a given that lists the components of a vector or a complex number, if it is one."""
        if not isinstance(row["C"].content, str) or row["C"].is_error:
            return False
        with self.findings.at(row["C"].where):
            text = tidy_digits(value_text(row["C"], self.given_names, self.sheet), self.decimal_comma)
            if not (found := read_components(text, self.given_names, self.is_complex)):
                return False
            with self.findings.at(row["B"].where):
                whole = Given(row["B"].where, *self.symbol(row), None, unit, description)
                self.check_unit(row, whole.symbol, unit or found.unit)
                self.givens += found.givens(whole)
        return True

    def find(self, row: Row) -> None:
        """Reads a `Find` row, in which the unit may stand in place of the user's own answer."""
        unit, description = self.unit_and_description(row)
        own_answer, own_unit = None, None
        typed = row["C"].content
        if typed not in ("?", "-", "–", "—"):
            with suppress(InputError):
                if isinstance(typed, str) and not unit and canonical(typed) not in self.given_names:
                    unit = parse_unit(typed) if typed != "1" else None
            if not unit or (unit.text != typed and not (unit.reading and row["D"].is_empty)):
                options, own_unit = self.values(row["C"], unit)
                own_answer = options[0] if options else None
        if strangers := [
            name for name in (names(own_answer) if own_answer else []) if name not in self.given_names
        ]:
            hint = did_you_mean(strangers[0], (*self.given_names, *COMMON))
            raise refuse("value.own_answer", row["C"].where, name=strangers[0], hint=hint)
        points = self.points(row)
        tolerance = self.optional(row["G"], lambda text: read_tolerance(self.digits(text)))
        symbol, spelling = self.asked(row)
        self.check_unit(row, symbol, unit or own_unit)
        self.finds.append(
            Find(
                row["B"].where,
                symbol,
                spelling,
                unit or own_unit,
                description,
                own_answer,
                own_unit,
                points,
                tolerance,
            )
        )

    def points(self, row: Row) -> float:
        points = self.optional(row["F"], lambda text: constant(read_value(self.digits(text), (), False)[0]))
        if points is not None and points < 0:
            self.findings.error(row["F"].where, "value.points")
        return 1 if points is None else points

    def step(self, row: Row) -> None:
        self.headings.append(
            Heading(row["B"].where, len(self.equations), self.prose(row["B"]), self.prose(row["C"]))
        )

    def lines(self, cell: Cell) -> list[str]:
        """The cell's equations: one for each line if each is one, and else the whole text."""
        text = as_typed(cell, self.typed_names)
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        is_several = all(re.search(r"[^=<>≤≥≠][=<>≤≥≠]+[^=<>≤≥≠]|integer", line) for line in lines)
        if len(lines) > 1 and not is_several:
            for before, after in pairwise(map(normalise, lines)):
                if before[-1:] not in "+-*/^=<>(" and after[:1] not in "+-*/^=<>)":
                    raise refuse("row.broken_line")
        return lines if lines and is_several else [text]

    def equation(self, row: Row) -> None:
        """Reads an `Equation` row, which may have several lines, or a chain of equals signs."""
        statement = self.prose(row["C"])
        is_as_typed = says_as_typed(str(row["D"].content))
        parse = partial(parse_relation, functions=self.functions)
        for text in self.lines(row["B"]):
            relation = with_measures(
                self.digits(text), self.given_names | self.typed_names, self.functions, parse
            )
            if set(relation.signs) != {"="}:
                raise refuse("row.not_an_equation", text=text)
            for left, right in pairwise(relation.sides):
                self.equations.append(
                    Equation(row["B"].where, left, right, statement, is_as_typed=is_as_typed)
                )
                statement = ()

    def empirical(self, row: Row) -> None:
        """Reads an `Empirical` row: equations, with the units that their numbers are in."""
        first = len(self.equations)
        self.equation(row)
        formulas = self.equations[first:]
        symbols = [name for formula in formulas for name in formula.symbols]
        symbols += [bare for name in symbols if (bare := name.rstrip("'")) in self.functions]
        units = self.optional(row["D"], lambda text: read_units(text, symbols)) or ()
        self.equations[first:] = [replace(formula, units=units, is_as_typed=True) for formula in formulas]

    def relations(self, cell: Cell) -> list[Relation]:
        texts = [text for line in self.lines(cell) for text in split_outside_brackets(_AND, line)[::2]]
        symbols = self.given_names | self.typed_names
        read = partial(read_condition, symbols=symbols, functions=self.functions)
        return [with_measures(self.digits(text), symbols, self.functions, read) for text in texts]

    def condition(self, row: Row) -> None:
        if isinstance(row["C"].content, str) and re.search("[<>≤≥≠]", row["C"].content):
            self.warn_of_unread(row["C"])
        self.conditions += [Condition(row["B"].where, relation) for relation in self.relations(row["B"])]

    def verification(self, row: Row) -> None:
        cell, text, points = row["B"], self.prose(row["C"]), self.points(row)
        spelling = " & ".join(self.lines(cell))
        self.conditions += [
            Claim(cell.where, relation, None, spelling, text, points) for relation in self.relations(cell)
        ]

    def figure(self, row: Row) -> None:
        """Reads a `Figure` row, with its picture from a file or from the sheet."""
        if row["B"].is_error:  # how a picture placed in a cell is stored
            raise refuse("figure.in_cell")
        if len(self.figures) >= limits.FIGURES:
            raise refuse("limit.figures", limit=limits.FIGURES)
        caption, name = self.prose(row["C"]), row["B"].text()
        picture = picture_from_file(self.folder, name) if name else self.pasted(row)
        self.figures.append(Figure(row["B"].where, picture, caption))

    def pasted(self, row: Row) -> Picture:
        """The nearest picture that is pasted at the row and not yet used."""
        here = row.where.row
        near = range(here - _PICTURE_REACH, here + _PICTURE_REACH + 1)
        for top in sorted(near, key=lambda top: (abs(top - here), top < here)):
            if self.sheet.pictures.get(top):
                pasted = self.sheet.pictures[top].pop(0)
                if pasted.is_covered:
                    self.findings.warn(row["B"].where, "figure.covered")
                return picture_from_bytes(pasted.data, pasted.edits)
        raise refuse("figure.not_pasted")
