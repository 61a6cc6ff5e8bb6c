"""The answers of all parts. Those that several parts ask for go into one table."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from reportgen.maths.boxes import Glyphs
from reportgen.maths.tree import Sym
from reportgen.model.document import Item, Passage, Table, TableCell, Value
from reportgen.model.text import Quoted
from reportgen.report.compose.parts.scope import Composed
from reportgen.report.compose.parts.statement import tagged
from reportgen.report.compose.tables import table_passage

_MOST_COLUMNS = 6  # a wider table is turned, if that makes it narrower
_NOTHING = TableCell(("–",))

Column = list[TableCell]  # its header first


def topic(item: Item) -> object:
    """What the item asks, in a form that is the same in every part."""
    return item.ruling.relations if item.ruling else item.symbol


def joined_answers(parts: Sequence[Composed]) -> tuple[tuple[Item, ...], tuple[Passage, ...]]:
    """Every answer as an item, and the table, if there is one."""
    counts = Counter(topic(item) for part in parts for item in part.page.answers)
    shared = [asked for asked, number in counts.items() if number > 1]
    items = tuple(
        replace(_answer(item, part), is_tabled=topic(item) in shared)
        for part in parts
        for item in part.page.answers
    )
    rows = [part for part in parts if any(topic(item) in shared for item in part.page.answers)]
    if not rows:
        return items, ()
    columns = [
        [TableCell(), *(TableCell((part.tag,)) for part in rows)],
        *_particulars(rows),
        *_varied_givens(rows, shared),
        *(_column(rows, asked) for asked in shared),
    ]
    is_turned = len(columns) > max(_MOST_COLUMNS, len(rows) + 1)
    header, *lines = map(tuple, columns if is_turned else zip(*columns, strict=True))
    return items, (table_passage(Table(header, tuple(lines))),)


def _answer(item: Item, part: Composed) -> Item:
    """The answer with its part's label, and with a spreadsheet cell of its own."""
    answer = replace(tagged(part.scoped(item), part), symbol=part.own_name(item.symbol))
    if ruling := answer.ruling:
        return replace(answer, ruling=replace(ruling, claim=part.tagged(ruling.claim)))
    return replace(answer, maths=replace(answer.maths, role="described_answer"))


def _particulars(rows: Sequence[Composed]) -> list[Column]:
    found = [part.part.particulars for part in rows]
    if not (first := next(filter(None, found), None)):
        return []
    prose = rows[0].writer.prose
    return [[TableCell(prose(first.heading)), *(TableCell(prose(e.text)) if e else _NOTHING for e in found)]]


def _varied_givens(rows: Sequence[Composed], shared: Sequence[object]) -> list[Column]:
    """A column for each given that all these parts have, but not all from the same row."""
    givens = [{item.symbol for item in part.page.givens} for part in rows]
    return [
        _column(rows, item.symbol)
        for item in rows[0].page.givens
        if item.symbol not in shared
        and all(item.symbol in own for own in givens)
        and len({part.name(item.symbol) for part in rows}) > 1
    ]


def _column(rows: Sequence[Composed], asked: object) -> Column:
    """One column of the table of answers: what each part gives for this quantity."""
    found = [
        next((item for item in (*part.page.answers, *part.page.givens) if topic(item) == asked), None)
        for part in rows
    ]
    pairs = [(part, item) for part, item in zip(rows, found, strict=True) if item]
    part, item = pairs[0]
    if item.ruling:
        question = next(find for find in part.page.finds if find.symbol == item.symbol)
        header = TableCell(question.maths.chains[0])
        cells = {each.part.label: _verdict(each, answer) for each, answer in pairs}
    else:
        common = _in_one_unit([_value(each, answer) for each, answer in pairs])
        symbol = item.maths.chains[0][0]
        header = TableCell(
            (symbol, " [", common.unit_label, "]") if common and common.unit.parts else (symbol,)
        )
        cells = {each.part.label: _amount(each, answer, is_bare=bool(common)) for each, answer in pairs}
    return [header, *(cells.get(part.part.label, _NOTHING) for part in rows)]


def _in_one_unit(values: Sequence[Value | None]) -> Value | None:
    """The first of the values, if all are numbers in one unit."""
    units = {value.unit if value and value.amount is not None else None for value in values}
    return values[0] if len(units) == 1 and None not in units else None


def _value(part: Composed, item: Item) -> Value | None:
    return part.page.calculation.values.get(item.symbol) if part.page.calculation else None


def _verdict(part: Composed, item: Item) -> TableCell:
    assert item.ruling
    word = part.writer.words.verdict(item.ruling.holds)
    return TableCell((Quoted(part.own_name(item.symbol), Glyphs("text", word)),))


def _amount(part: Composed, item: Item, *, is_bare: bool) -> TableCell:
    """The cell for one value. It `is_bare` of its unit if the header has that."""
    value, measure = _value(part, item), part.writer.value_of(item.symbol)
    if not value or not measure:
        return TableCell((item.maths.chains[0][-1],))
    if is_bare:
        number = part.writer.inline.number(measure.text)
        return TableCell((number,), value.amount, Sym(part.name(item.symbol)), value.unit)
    return TableCell((Quoted(part.name(item.symbol), part.writer.inline.box(measure)),))
