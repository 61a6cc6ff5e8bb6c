"""A pass over a composed document, for a writer whose format does not break equations itself.

A long equation is broken at `=` first, then at the outermost `+`, `−` or `·`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.maths.boxes import Box, BoxRow, Fence, Glyphs, Radical, Script, Space, Stack, row, width
from reportgen.maths.printers.layout import DOT, relation_sign
from reportgen.model.document import Document, Item, Maths, Page, Passage, Role

# In em. A step has the text's width, less room for the equation's number. A matrix is shrunk to fit.
_ROOM: dict[Role, float] = {
    "step": 40,
    "matrix": 60,
    "check": 39,
    "given": 22,
    "answer": 38,
    "described_answer": 28,
}
_SQUEEZE = 1.08  # a fraction reads better a little shrunk than taken apart
_INDENT = Space(1.6)
_EQUALS = relation_sign("=")
_ONE = Glyphs("number", "1")


@dataclass(frozen=True)
class _Piece:
    box: Box
    cost: float | None = None  # of breaking before it; None where that is not allowed


def break_lines(document: Document, *, as_wholes: bool = True) -> Document:
    """The document with the `lines` of all its mathematics filled in.

    `as_wholes` lists a vector or a complex number as one item. A spreadsheet needs its components.
    """
    return replace(document, pages=tuple(break_page(page, as_wholes=as_wholes) for page in document.pages))


def break_page(page: Page, *, as_wholes: bool = True) -> Page:
    """As `break_lines`, for one page."""

    def items(entries: Sequence[Item]) -> tuple[Item, ...]:
        listed = _as_wholes(entries) if as_wholes else entries
        return tuple(replace(item, maths=_broken(item.maths)) for item in listed)

    def passage(entry: Passage) -> Passage:
        if not entry.maths and not entry.in_letters:
            return entry
        maths = entry.maths and _broken(entry.maths)
        in_letters = (
            maths if entry.in_letters is entry.maths else entry.in_letters and _broken(entry.in_letters)
        )
        return replace(entry, maths=maths, in_letters=in_letters)

    def passages(entries: Sequence[Passage]) -> tuple[Passage, ...]:
        return tuple(map(passage, entries))

    return replace(
        page,
        givens=items(page.givens),
        finds=items(page.finds),
        sections=tuple(replace(section, passages=passages(section.passages)) for section in page.sections),
        answers=items(page.answers),
        conclusions=passages(page.conclusions),
        plots=passages(page.plots),
        pieces=tuple(map(break_page, page.pieces)),
    )


def _as_wholes(items: Sequence[Item]) -> Iterator[Item]:
    """The items, with one for all the components of a vector or a complex number."""
    for before, item in zip((None, *items), items, strict=False):
        if not item.whole:
            yield item
        elif not before or (before.whole, before.description) != (item.whole, item.description):
            yield replace(item, maths=item.whole)


def _broken(maths: Maths) -> Maths:
    return Maths(maths.chains, maths.role, lines_within(maths, _ROOM[maths.role]))


def lines_within(maths: Maths, room: float) -> tuple[tuple[Box, Box], ...]:
    """The mathematics broken into lines of at most `room` em."""
    chains = [_lines(sides, room) for sides in maths.chains]
    if chains[1:] and any(lines[0][0] == BoxRow() for lines in chains):
        # A chain that starts right of the `=` column would read as a part of its neighbour.
        chains = [_flush_left(_lines(sides, room - width(_INDENT))) for sides in maths.chains]
    return tuple(line for lines in chains for line in lines)


def _flush_left(lines: Sequence[tuple[Box, Box]]) -> list[tuple[Box, Box]]:
    return [(BoxRow(), row(_INDENT if at else left, right)) for at, (left, right) in enumerate(lines)]


def _lines(sides: Sequence[Box], limit: float) -> list[tuple[Box, Box]]:
    """A chain of equal sides as lines within the limit, each split where it is aligned."""
    first, *rest = sides
    if sum(map(width, sides)) + width(_EQUALS) * len(rest) <= limit:
        return [(first, row(*(box for side in rest for box in (_EQUALS, side))))]
    hangs = bool(rest) and width(first) < limit / 3
    room = limit - width(first) if hangs else limit
    lines: list[Box] = [] if hangs else _wrapped(first, room)
    was_wrapped = len(lines) > 1
    for side in rest:
        part = row(_EQUALS, side)
        if lines and width(lines[-1]) + width(part) <= room and (not was_wrapped or width(part) < room / 3):
            lines[-1] = row(lines[-1], part)
        else:
            wrapped = _wrapped(part, room)
            lines += wrapped
            was_wrapped = len(wrapped) > 1
    return [(first if hangs and not at else BoxRow(), line) for at, line in enumerate(lines)]


def _wrapped(box: Box, room: float) -> list[Box]:
    """The box as lines that fit the room, broken at the cheapest places."""
    pieces = list(_pieces(box, _SQUEEZE * (room - width(_INDENT)), 0))
    lines: list[Box] = []
    while True:
        used = width(_INDENT) if lines else 0.0
        options: list[tuple[float, int]] = []
        for at, piece in enumerate(pieces):
            if piece.cost is not None and at > 1 and (used <= room or not options):
                options.append((piece.cost + 5 * abs(1 - used / room), at))
            used += width(piece.box)
        cut = min(options)[1] if used > room and options else len(pieces)
        lines.append(row(_INDENT if lines else BoxRow(), *(piece.box for piece in pieces[:cut])))
        pieces = pieces[cut:]
        if not pieces:
            return lines
        if not (isinstance(head := pieces[0].box, Glyphs) and head.role == "operator"):
            pieces.insert(0, _Piece(DOT))


def _pieces(box: Box, room: float, depth: int) -> Iterator[_Piece]:
    """The box as a run of pieces. What is too wide for a line is opened up."""
    items = box.items if isinstance(box, BoxRow) else (box,)
    for before, item in zip((None, *items), items, strict=False):
        if isinstance(item, Glyphs) and item.role == "operator":
            yield _Piece(item, depth + (3 if item == DOT else 0))
            continue
        is_factor = isinstance(before, Fence | Stack | Script | Radical) and isinstance(
            item, Fence | Stack | Radical
        )
        first, *rest = _opened(item, room, depth) if width(item) > room else [_Piece(item)]
        yield _Piece(first.box, depth + 3.3 if is_factor and not _is_function(before) else None)
        yield from rest


def _is_function(box: Box | None) -> bool:
    return isinstance(box, Script) and isinstance(box.base, Glyphs) and box.base.role == "function"


def _opened(box: Box, room: float, depth: int) -> list[_Piece]:
    """The pieces of a box that is too wide, such as a fraction rewritten with brackets."""

    def bracketed(body: Box, opening: str = "[", closing: str = "]") -> list[_Piece]:
        return [
            _Piece(Glyphs("text", opening)),
            *_pieces(body, room - 1, depth + 1),
            _Piece(Glyphs("text", closing)),
        ]

    match box:
        case BoxRow():
            return list(_pieces(box, room, depth))
        case Fence(body, opening, closing):
            return bracketed(body, opening, closing)
        case Stack(top, bottom) if width(bottom) <= room:
            return [_Piece(Stack(_ONE, bottom)), _Piece(DOT, depth + 1), *bracketed(top)]
        case Stack(top, bottom):
            return [*bracketed(top), _Piece(Glyphs("operator", "/"), depth - 0.5), *bracketed(bottom)]
        case Radical(body, index):
            *pieces, last = bracketed(body)
            return [
                *pieces,
                _Piece(Script(last.box, above=row(Glyphs("text", "1/"), index or Glyphs("number", "2")))),
            ]
        case Script(Fence() as base, below, above):
            *pieces, last = _opened(base, room, depth)
            return [*pieces, _Piece(Script(last.box, below, above))]
    return [_Piece(box)]
