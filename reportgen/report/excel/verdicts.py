"""A `Verify` row's yes or no, as a live cell."""

from functools import partial

from xlsxwriter.utility import xl_rowcol_to_cell

from reportgen.maths.conditions import clauses
from reportgen.maths.tree import names
from reportgen.model.document import Item, Ruling
from reportgen.model.text import Rich, text_of
from reportgen.report.excel.rows import AMOUNT, NUMBER, REMARK, SYMBOL, UNIT
from reportgen.report.excel.values import ValueCells


def add_verdict(answer: Item, ruling: Ruling, cells: ValueCells) -> None:
    rows = cells.rows
    cells.verdicts[answer.symbol] = xl_rowcol_to_cell(len(rows.planned), AMOUNT)
    rows.add(partial(_write, ruling, cells), rows.height(_text(ruling), rows.widths[REMARK]) + 2, True)


def stored_word(ruling: Ruling, cells: ValueCells) -> str:
    return cells.words["undecided" if ruling.holds is None else "yes" if ruling.holds else "no"]


def _text(ruling: Ruling) -> Rich:
    return (*ruling.claim, *ruling.sides)


def _write(ruling: Ruling, cells: ValueCells, row: int) -> None:
    """Writes a verdict's row in the box of answers."""
    sheet, styles = cells.sheet, cells.styles
    for column in (SYMBOL, UNIT, NUMBER):
        sheet.write_blank(row, column, None, styles("box"))
    style = styles("result", "answer", "box")
    sheet.write_formula(row, AMOUNT, _formula(ruling, cells), style, stored_word(ruling, cells))
    if formula := cells.quoting(_text(ruling)):
        sheet.write_formula(row, REMARK, formula, styles("text", "box"), text_of(_text(ruling)))
    else:
        styles.write(sheet, row, REMARK, _text(ruling), "text", "box")


def _formula(ruling: Ruling, cells: ValueCells) -> str:
    """The formula that gives the word for yes, no or undecided from the sheet's values."""
    yes, no, undecided = (f'"{cells.words[word]}"' for word in ("yes", "no", "undecided"))
    symbols = names(*(side for relation in ruling.relations for side in relation.sides))
    if not cells.places.keys() >= set(symbols):
        return f"={undecided}"
    tests = [cells.formulas.test(clause) for relation in ruling.relations for clause in clauses(relation)]
    formula = f"IF(AND({','.join(tests)}),{yes},{no})"
    if empty := [cells.places[name] for name in symbols if cells.values[name].amount is None]:
        formula = f"IF(COUNT({','.join(empty)})={len(empty)},{formula},{undecided})"
    return f"=IFERROR({formula},{undecided})"
