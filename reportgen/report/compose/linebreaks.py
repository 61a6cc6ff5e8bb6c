"""Breaks a long equation inside the margins: at `=` first, then at the outermost `+`, `−` or `·`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.maths.boxes import Box, Fence, Glyphs, Radical, Row, Script, Space, Stack, row, width
from reportgen.maths.printers.layout import DOT, relation_sign
from reportgen.model.document import Maths

LINE_WIDTH = 40.0  # em: the text's width, less room for the equation's number
_SQUEEZE = 1.08  # a fraction reads better a little shrunk than taken apart
_INDENT = Space(1.6)
_EQUALS = relation_sign("=")


@dataclass(frozen=True)
class _Piece:
    box: Box
    cost: float | None = None  # of breaking before it; None where that is not allowed


def broken(sides: Sequence[Box], limit: float = LINE_WIDTH) -> Maths:
    """`sides[0] = sides[1] = …`"""
    first, *rest = sides
    if sum(map(width, sides)) + width(_EQUALS) * len(rest) <= limit:
        return Maths(((first, row(*(box for side in rest for box in (_EQUALS, side)))),))
    hangs = bool(rest) and width(first) < limit / 3
    room = limit - width(first) * hangs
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
    return Maths(tuple((first if hangs and not at else Row(), line) for at, line in enumerate(lines)))


def _wrapped(box: Box, room: float) -> list[Box]:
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
        lines.append(row(*[_INDENT] * bool(lines), *(piece.box for piece in pieces[:cut])))
        pieces = pieces[cut:]
        if not pieces:
            return lines
        if not (isinstance(head := pieces[0].box, Glyphs) and head.role == "operator"):
            pieces.insert(0, _Piece(DOT))


def _pieces(box: Box, room: float, depth: int) -> Iterator[_Piece]:
    """The box as a run of pieces. What is too wide for a line is opened up."""
    items = box.items if isinstance(box, Row) else (box,)
    for before, item in zip((None, *items), items, strict=False):
        if isinstance(item, Glyphs) and item.role == "operator":
            yield _Piece(item, depth + (1.2 if item == DOT else 0))
            continue
        is_factor = isinstance(before, Fence | Stack | Script | Radical) and isinstance(
            item, Fence | Stack | Radical
        )
        first, *rest = _opened(item, room, depth) if width(item) > room else [_Piece(item)]
        yield _Piece(first.box, depth + 1.5 if is_factor and not _is_function(before) else None)
        yield from rest


def _is_function(box: Box | None) -> bool:
    return isinstance(box, Script) and isinstance(box.base, Glyphs) and box.base.role == "function"


def _opened(box: Box, room: float, depth: int) -> list[_Piece]:
    def bracketed(body: Box, opening: str = "[", closing: str = "]") -> list[_Piece]:
        return [
            _Piece(Glyphs("text", opening)),
            *_pieces(body, room - 1, depth + 1),
            _Piece(Glyphs("text", closing)),
        ]

    match box:
        case Row():
            return list(_pieces(box, room, depth))
        case Fence(body, opening, closing):
            return bracketed(body, opening, closing)
        case Stack(top, bottom) if width(bottom) <= room:
            return [_Piece(Stack(Glyphs("number", "1"), bottom)), _Piece(DOT, depth + 1), *bracketed(top)]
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
