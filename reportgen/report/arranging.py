"""Decides what shares a line on the page, from estimates of sizes. Measuring would cost Typst a third more.

In: a page whose lines are broken. Out: its lists and passages in rows, for a template to print.
All lengths are in em of the text.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from reportgen.maths.boxes import is_tall
from reportgen.model.document import Item, Passage
from reportgen.report.sizes import (
    LINE,
    SPACING,
    figure_height,
    is_high,
    maths_height,
    table_height,
    text_height,
    width_of,
)

_GAP = 1.2  # between a sentence and its equation, and between an item and its description
_NUMBER = 2.6  # for an equation's number
_APART = 2.2  # between two items
_SLACK = 1.05  # an equation may be this much wider than its estimate
_LONGEST_ASIDE = 24  # a longer sentence stands above its equation
_SMALL_SHIFT = 4  # an equation rather moves this far off the centre than has its sentence broken
_MOST_COLUMNS = 3
_NUMERATOR = 0.7


@dataclass(frozen=True)
class PassageRow:
    """One passage, or two bare equations side by side."""

    form: Literal["stacked", "beside", "pair"]
    passages: tuple[Passage, ...]
    width: float = 0.0  # of its equation
    after: float = 0.0  # beside a sentence, the room to the right of the equation
    gap: float = 0.0  # and to its left, where the sentence may not run, so that two lines come out even
    keeps_with_next: bool = False

    @property
    def is_flat(self) -> bool:
        """Whether its mathematics is no higher than a line of text."""
        return not any(passage.maths and is_high(passage.maths) for passage in self.passages)

    @property
    def is_labelled_at_top(self) -> bool:
        """Whether its sentence stands at the first of several lines, not in their middle."""
        maths = self.passages[0].maths
        return self.form == "beside" and maths is not None and len(maths.lines) > 1

    @property
    def drop(self) -> float:
        """How far the first line of its mathematics rises above a line of text."""
        maths = self.passages[0].maths
        return (
            _NUMERATOR if maths and any(is_tall(side) for line in maths.lines[:1] for side in line) else 0.0
        )

    def height(self, room: float) -> float:
        """An estimate of the row's height at this width, in millimetres."""
        first = self.passages[0]
        if first.figure:
            return figure_height(first.figure, room)
        if first.table:
            return text_height(first.text, room) + table_height(first.table)
        maths = max(maths_height(passage.maths) for passage in self.passages)
        return maths + (text_height(first.text, room) if self.form == "stacked" else 0.0)


@dataclass(frozen=True)
class Listing:
    """Givens, finds or answers, in so many `columns`. With none they run on like words."""

    items: tuple[Item, ...]
    columns: int
    indent: float  # for its title, left of the first line; with none, the title stands above
    height: float
    wrapped: float = 0.0  # the further lines that its descriptions run to


def rows_of(passages: Sequence[Passage], room: float, *, kept: int = 0) -> tuple[PassageRow, ...]:
    """The passages arranged in rows. The last `kept` equations stay on one page with what follows."""
    rows = _joined(_rows(passages, room), room)
    equations = [at for at, row in enumerate(rows) if row.passages[0].maths]
    first_kept = max(min(equations[-kept:], default=0), len(rows) - 2 * kept) if kept else len(rows)
    if kept and rows and rows[-1].passages[0].figure:  # it is company enough
        first_kept = len(rows) - 1
    for at, row in enumerate(rows):
        first, following = row.passages[0], rows[at + 1 : at + 2]
        leads = not (first.maths or first.figure or first.quotes_values) and any(
            not other.passages[0].figure for other in following
        )
        if leads or at >= first_kept:
            rows[at] = replace(row, keeps_with_next=True)
    return tuple(rows)


def _rows(passages: Sequence[Passage], room: float) -> Iterator[PassageRow]:
    """A row for each passage, but one for two short equations that fit side by side."""
    waiting = [(passage, 0.0 if passage.table else width_of(passage.maths)) for passage in reversed(passages)]

    def is_half(passage: Passage, width: float) -> bool:
        return bool(passage.number) and not passage.text and 0 < width * _SLACK < room / 2 - _NUMBER - _APART

    while waiting:
        passage, width = waiting.pop()
        if waiting and is_half(passage, width) and is_half(*waiting[-1]):
            yield PassageRow("pair", (passage, waiting.pop()[0]))
        else:
            yield _beside(passage, width, room) or PassageRow("stacked", (passage,), width)


def _joined(rows: Iterable[PassageRow], room: float) -> list[PassageRow]:
    """The rows, with each short sentence on the line of the next, unless that is beside an equation."""
    joined: list[PassageRow] = []
    for row in rows:
        before, passage = joined[-1].passages[0] if joined else Passage(), row.passages[0]
        is_remark = before.text and not (before.maths or before.figure or _is_lead_in(before))
        if is_remark and row.form == "stacked" and passage.text and not passage.table:
            text = (*before.text, " ", *passage.text)
            if width_of(text) < room:
                joined[-1] = replace(row, passages=(replace(passage, text=text),))
                continue
        joined.append(row)
    return joined


def _is_lead_in(passage: Passage) -> bool:
    last = passage.text[-1]
    return passage.is_label or (isinstance(last, str) and last.endswith(":"))


def after_heading(row: PassageRow, heading: float, room: float) -> PassageRow | None:
    """The row, if it can share the line of a heading of this width."""
    passage, *others = row.passages
    is_simple = not others and not passage.table and (row.form == "beside" or not passage.text)
    return _beside(passage, row.width, room, heading) if is_simple and row.width else None


def _beside(passage: Passage, width: float, room: float, heading: float = 0.0) -> PassageRow | None:
    """The row with the sentence beside its equation, centred if it can be. None if they do not fit."""
    if not (heading or (width and passage.text and _is_lead_in(passage))):
        return None
    length, centred = heading + width_of(passage.text), (room - width) / 2
    spare = room - width * _SLACK - (_NUMBER + 0.5 if passage.number else 0.0)
    # Beside a fraction there is room for two lines of text.
    may_break = not heading and passage.maths and is_high(passage.maths)
    needs = [length + 0.5, *([0.58 * length + 1.5] if may_break else [])]
    fitting = [need for need in needs if need <= _LONGEST_ASIDE + heading / 2 and need + _GAP <= spare]
    if not fitting:
        return None
    need = next((need for need in fitting if need + _GAP <= centred + _SMALL_SHIFT), fitting[-1])
    after = min(centred, room - width * (1 + _SLACK) / 2 - need - _GAP)
    gap = _GAP if need == needs[0] else room - width - after - need
    return PassageRow("beside", (passage,), width, round(after, 1), round(gap, 1))


def listing_of(items: Sequence[Item], room: float, title: float) -> Listing:
    """The items arranged in columns. `title` is the width of the title, where that runs in."""
    if not items:
        return Listing((), 0, 0.0, 0.0)
    widths = [width_of(item.maths) for item in items]
    high = max(maths_height(item.maths) for item in items) - SPACING + 0.62
    if not any(item.description or len(item.maths.lines) > 1 for item in items):
        is_run_in = max(widths) * _SLACK <= room - title
        lines = 1 + sum(width + _APART for width in widths) // (room - title + _APART)
        return Listing(tuple(items), 0, title * is_run_in, (lines + (not is_run_in)) * high + SPACING)
    texts = [width_of(item.description) for item in items]

    def fits(columns: int, space: float) -> bool:
        each = (max(widths[at::columns]) + _GAP + max(texts[at::columns]) for at in range(columns))
        return sum(each) * _SLACK + _APART * (columns - 1) <= space

    def lines_in(columns: int) -> int:
        return -(-len(items) // columns)

    options = [(n, True) for n in range(1, min(len(items), _MOST_COLUMNS) + 1) if fits(n, room - title)]
    options += [(n, False) for n in range(1, min(len(items), _MOST_COLUMNS) + 1) if n == 1 or fits(n, room)]
    columns, is_run_in = min(options, key=lambda option: lines_in(option[0]) + 1.5 * (not option[1]))
    wrapped = sum(text // max(room - max(widths) - _GAP, 5.0) for text in texts)
    return Listing(
        tuple(items),
        columns,
        title * is_run_in,
        lines_in(columns) * high + (wrapped + 1.5 - is_run_in) * LINE,
        wrapped,
    )
