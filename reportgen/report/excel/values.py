"""The cells of a worksheet that hold values: inputs, live results, and the test of their validity."""

from collections.abc import Mapping, Sequence

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from reportgen.maths.algebra import is_literal
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.printers.linear_text import excel
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.tree import names
from reportgen.model.document import Calculation, Item, Value
from reportgen.model.text import Quoted, Rich, text_of
from reportgen.report.excel.formulas import LONGEST_FORMULA, Formulas, Part, TablePlace
from reportgen.report.excel.rows import AMOUNT, NUMBER, REMARK, SYMBOL, UNIT, SheetWriter

WORKINGS = 7  # the first column right of what is printed
_LONGEST_LITERAL = 250


def asked(find: Item) -> Rich:
    """The words beside a thing to find. A condition is too long for the column of symbols."""
    if not find.ruling:
        return find.description
    return (*find.description, " ", *find.maths.chains[0])


class ValueCells:
    def __init__(self, rows: SheetWriter, calculation: Calculation, words: Mapping[str, str]) -> None:
        self.rows = rows
        self.sheet = rows.sheet
        self.styles = rows.styles
        self.calculation = calculation
        self.values = calculation.values
        self.words = words
        self.places: dict[str, str] = {}  # where each symbol stands
        self.verdicts: dict[str, str] = {}  # where each yes or no stands
        self.table_places: dict[TablePlace, str] = {}
        self.parts: dict[tuple[str, ...], int] = {}  # the first row of each run of formulas that is set aside
        self.live: list[str] = []
        self.status = ""

    @property
    def formulas(self) -> Formulas:
        return Formulas(
            self.calculation, self.places, self._set_aside, self.table_places, self._set_in_a_column
        )

    def _set_aside(self, formula: str, amount: float | None) -> str:
        return self._set_in_a_column([(formula, amount)])

    def _set_in_a_column(self, parts: Sequence[Part]) -> str:
        """Write parts of long formulas, or a table's column, beside the tests. Returns the range."""
        if (key := tuple(formula for formula, _ in parts)) not in self.parts:
            self.parts[key] = 1 + sum(map(len, self.parts))
            for row, (formula, amount) in enumerate(parts, self.parts[key]):
                stored = "" if amount is None else amount
                self.sheet.write_formula(row, WORKINGS + 1, "=" + formula, self.styles("remark"), stored)
        top = self.parts[key]
        return str(xl_range(top, WORKINGS + 1, top + len(parts) - 1, WORKINGS + 1))

    def quoting(self, text: Rich) -> str | None:
        """A formula for a text that quotes values, so that it follows them."""
        parts = []
        for part in (run for typed in text for run in (isinstance(typed, Quoted) and typed.live) or [typed]):
            if isinstance(part, Quoted) and part.symbol in self.verdicts:
                parts.append(self.verdicts[part.symbol])
                continue
            if isinstance(part, Quoted) and part.symbol in self.places:
                value, cell = self.values[part.symbol], self.places[part.symbol]
                digits = (
                    10
                    if value.kind == "input" and value.formula and is_literal(value.formula)
                    else self.styles.settings.digits
                )
                parts.append(f"IF({cell}=0,0,ROUND({cell},{digits - 1}-INT(LOG10(ABS({cell})))))")
                label = plain(value.unit_label)
                words = label if label in ("", "°") else f" {label}"
            else:
                words = text_of((part,))
            chunks = (
                words[at : at + _LONGEST_LITERAL // 2] for at in range(0, len(words), _LONGEST_LITERAL // 2)
            )
            parts += ['"' + chunk.replace('"', '""') + '"' for chunk in chunks]
        formula = "=" + "&".join(parts)
        is_live = any(isinstance(part, Quoted) for part in text)
        return formula if is_live and len(formula) < LONGEST_FORMULA else None

    def add(self, name: str, description: Rich, number: str = "") -> None:
        """Plan the symbol's own row, to whose cell all formulas refer."""
        value = self.values[name]
        self.places[name] = xl_rowcol_to_cell(len(self.rows.planned), AMOUNT)
        description = description or self.mark(value)

        def write(row: int) -> None:
            self._write_labels(row, value, description, ())
            self._write_amount(row, name, value)
            self.sheet.write_string(row, NUMBER, number, self.styles("number"))

        self.rows.add(write, self.rows.height(description, self.rows.widths[REMARK]) + 1)

    def mark(self, value: Value) -> Rich:
        """A note that the value does not follow the givens, if that is so."""
        if value.kind == "fixed":
            return (self.words["from_coolprop" if value.formula and is_fluid(value.formula) else "fixed"],)
        return (self.words["on_fixed"],) if value.rests_on_fixed else ()

    def _write_labels(self, row: int, value: Value, description: Rich, styles: tuple[str, ...]) -> None:
        self.styles.write(self.sheet, row, SYMBOL, (value.symbol, " ="), "symbol", *styles)
        self.sheet.write_string(row, UNIT, plain(value.unit_label), self.styles("unit", *styles))
        self.styles.write(self.sheet, row, REMARK, description, "text", *styles)

    def write_find(self, find: Item, row: int) -> None:
        symbol = self.words["verify"] if find.ruling else self.values[find.symbol].symbol
        self.styles.write(self.sheet, row, SYMBOL, (symbol,), "symbol")
        self.styles.write(self.sheet, row, REMARK, asked(find), "text")

    def _write_amount(self, row: int, name: str, value: Value) -> None:
        """Writes the symbol's cell: an input, a fixed number or a formula."""
        stored = "" if value.amount is None else value.amount
        if value.kind == "input":
            if value.formula is None:
                self.sheet.write_blank(row, AMOUNT, None, self.styles("input"))
            elif is_literal(value.formula):
                self.sheet.write_number(row, AMOUNT, float(f"{value.amount:.15g}"), self.styles("input"))
            else:
                self.sheet.write_formula(
                    row, AMOUNT, "=" + excel(value.formula, {}), self.styles("input"), stored
                )
            return
        self.live.append(self.places[name])
        pattern = self.styles.number_format(value.amount)
        if value.kind == "fixed":
            self.sheet.write_number(row, AMOUNT, value.amount, self.styles("fixed", num_format=pattern))
            return
        if value.formula is None:
            formula = self.formulas.shown(name, self._from_matrix(name), [])
        else:
            formula = self.formulas.shown(name, self.formulas.of(value.formula), names(value.formula))
        self.sheet.write_formula(row, AMOUNT, formula, self.styles("result", num_format=pattern), stored)

    def _from_matrix(self, name: str) -> str:
        """The formula that solves A x = b for this unknown. A and b stand right of the printed area."""
        top = 1
        for system in self.calculation.systems:
            order = len(system.unknowns)
            if name in system.unknowns:
                break
            top += order + 2
        first, bottom = WORKINGS + 2, top + order - 1
        if name == system.unknowns[0]:
            self.sheet.write_string(top - 1, first, "A | b (SI)", self.styles("remark"))
            for row, line in enumerate(system.rows, top):
                for column, (entry, amount) in enumerate(line, first):
                    self.sheet.write_formula(
                        row, column, "=" + self.formulas.of(entry), self.styles("remark"), amount
                    )
        matrix, constants = (
            xl_range(top, first, bottom, first + order - 1),
            xl_range(top, first + order, bottom, first + order),
        )
        return f"INDEX(MMULT(MINVERSE({matrix}),{constants}),{system.unknowns.index(name) + 1},1)"

    def write_answer(self, answer: Item, row: int) -> None:
        """Writes an answer's row in the box, as a reference to the symbol's own cell."""
        value = self.values[answer.symbol]
        mark = self.mark(value)
        joint = "; " if answer.description and mark else ""
        self._write_labels(row, value, (*answer.description, joint, *mark), ("box",))
        self.sheet.write_blank(row, NUMBER, None, self.styles("box"))
        style = self.styles("result", "answer", "box", num_format=self.styles.number_format(value.amount))
        self.sheet.write_formula(
            row, AMOUNT, "=" + self.places[answer.symbol], style, "" if value.amount is None else value.amount
        )
        self.live.append(xl_rowcol_to_cell(row, AMOUNT))

    def write_status(self, row: int) -> None:
        """Write the cell that warns when changed givens need another root or a new solution."""
        tests = self.formulas.validity() or ["=TRUE"]
        empty = [
            self.places[name]
            for name, value in self.values.items()
            if value.kind == "input" and value.amount is None
        ]
        self.sheet.write_string(0, WORKINGS, self.words["tests"], self.styles("remark"))
        for at, test in enumerate(tests, 1):
            self.sheet.write_formula(at, WORKINGS, test, self.styles("remark"), not empty)
        good, bad, waiting = (self.words[key] for key in ("holds", "does_not_hold", "fill_letters"))
        formula = f'IF(AND({xl_range(1, WORKINGS, len(tests), WORKINGS)}),"{good}","{bad}")'
        if empty:
            formula = f'IF(COUNT({",".join(empty)})={len(empty)},{formula},"{waiting}")'
        style = self.styles("text", "box")
        self.sheet.merge_range(row, SYMBOL, row, NUMBER, "", style)
        self.sheet.write_formula(row, SYMBOL, "=" + formula, style, waiting if empty else good)
        self.status = xl_rowcol_to_cell(row, SYMBOL)
        alarm = self.styles.book.style(self.styles.look["styles"]["error"])
        self.sheet.conditional_format(
            self.status, {"type": "cell", "criteria": "==", "value": f'"{bad}"', "format": alarm}
        )
