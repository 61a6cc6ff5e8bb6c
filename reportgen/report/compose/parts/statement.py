"""What is set, for all parts together: the common text, figures and givens once, and then each question."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.faults import say
from reportgen.model.document import Illustration, Item, Page, Passage
from reportgen.model.text import Prose, Quoted, Rich, ValueOf
from reportgen.report.compose.parts.scope import Composed
from reportgen.report.compose.writer import Writer
from reportgen.solve.sharing import common_givens


def joined_statement(parts: Sequence[Composed], writer: Writer) -> Page:
    """The statement of all parts. Its `pieces` hold the same by part. `writer` numbers the figures."""
    first = parts[0]
    figures = list(_figures(parts, writer))
    everywhere = tuple(text for text in _additions(first) if all(text in _additions(part) for part in parts))
    common = _common_piece(parts, tuple(figure for owner, figure in figures if owner is None), everywhere)
    own = [
        _piece(part, tuple(figure for owner, figure in figures if owner is part), everywhere)
        for part in parts
    ]
    pairs = list(zip(parts, own, strict=True))
    return replace(
        first.scoped(replace(first.page, sections=(), calculation=None)),
        heading=_common_heading(parts),
        statement=(
            *common.statement,
            *(text for piece in own for text in piece.statement if text != piece.heading),
        ),
        figures=tuple(figure for _, figure in figures),
        givens=(*common.givens, *(tagged(item, part) for part, piece in pairs for item in piece.givens)),
        finds=tuple(tagged(item, part) for part, piece in pairs for item in piece.finds),
        tables=(*common.tables, *(table for piece in own for table in piece.tables)),
        pieces=(common, *own),
    )


def tagged(item: Item, part: Composed) -> Item:
    return replace(item, description=part.tagged(item.description))


def renumbered(figure: Illustration, writer: Writer) -> Illustration:
    """The figure with the next number of the whole page."""
    return writer.figure(figure.picture, bare_caption(figure, writer), figure.chart)


def bare_caption(figure: Illustration, writer: Writer) -> Rich:
    """The figure's caption without its number."""
    return figure.caption[len(writer.say(say("page.figure", number=1))) :]


def _common_heading(parts: Sequence[Composed]) -> Rich:
    """The page's heading, without the title if the parts have different ones."""
    heading, title = parts[0].page.heading, parts[0].problem.title
    if title and any(part.problem.title != title for part in parts):
        return heading[: -len(title) - 1]
    return parts[0].scoped(heading)


def _paragraphs(part: Composed, *, is_common: bool) -> list[Prose]:
    return [row.text for row in part.problem.statement if part.part.is_common(row.where) == is_common]


def _additions(part: Composed) -> Sequence[Rich]:
    """What its page states beyond the typed text, such as the positive senses."""
    return part.page.statement[len(part.problem.statement) :]


def _common_prose(text: Prose, parts: Sequence[Composed]) -> Rich:
    """The common text, with the values that all parts agree on. Other symbols stay letters."""

    def quoted(piece: ValueOf) -> Rich:
        holders = [part for part in parts if piece.symbol in common_givens(part.problem)]
        readings = [part.scoped(part.writer.prose((piece,))) for part in holders[:1] or parts]
        boxes = {shown.box if isinstance(shown, Quoted) else shown for (shown,) in readings}
        return readings[0] if len(boxes) == 1 else Writer(parts[0].writer.words).prose((piece,))

    return tuple(run for piece in text for run in (quoted(piece) if isinstance(piece, ValueOf) else (piece,)))


def _givens(part: Composed, *, is_common: bool) -> Iterator[Item]:
    """The part's common givens, or its own. Those taken over from an earlier part are left out."""
    common = common_givens(part.problem)
    for item in part.page.givens:
        if (item.symbol in common) == is_common and (is_common or not part.inherits(item.symbol)):
            yield part.scoped(item)


def _tables(parts: Sequence[Composed], *, is_common: bool) -> tuple[Passage, ...]:
    """Each table once, as shown by the part that uses most of its columns."""
    found = [
        (table, part.scoped(passage))
        for part in parts
        for table, passage in zip(part.problem.tables, part.page.tables, strict=True)
        if part.part.is_common(table.where) == is_common
    ]
    found.sort(key=lambda pair: (pair[0].where, sum(column.is_used for column in pair[0].columns)))
    return tuple({table.where: passage for table, passage in found}.values())


def _distinct(items: Sequence[Item]) -> tuple[Item, ...]:
    """Each common given once, in all the units that any part converts it to."""
    found: dict[str, Item] = {}
    for item in items:
        known = found.setdefault(item.symbol, item)
        if len(known.maths.chains) == 1:
            sides = tuple(dict.fromkeys((*known.maths.chains[0], *item.maths.chains[0])))
            found[item.symbol] = replace(known, maths=replace(known.maths, chains=(sides,)))
    return tuple(found.values())


def _figures(parts: Sequence[Composed], writer: Writer) -> Iterator[tuple[Composed | None, Illustration]]:
    """Each picture once, with the part that alone has it. Those that several have come first."""
    owners: dict[object, list[tuple[Composed, Illustration]]] = {}
    for part in parts:
        for figure in part.page.figures:
            owners.setdefault(figure.picture, []).append((part, figure))
    for (part, figure), *others in sorted(owners.values(), key=lambda found: len(found) < len(parts)):
        if len(others) + 1 >= len(parts):
            typed = [row.caption for row in part.problem.figures if row.picture == figure.picture]
            caption = _common_prose(typed[0], parts) if typed else part.scoped(bare_caption(figure, writer))
            yield None, writer.figure(figure.picture, caption)
        else:
            tags = ", ".join(owner.tag for owner in (part, *(other for other, _ in others)))
            yield part, writer.figure(figure.picture, (tags, " ", *part.scoped(bare_caption(figure, writer))))


def _common_piece(
    parts: Sequence[Composed], figures: tuple[Illustration, ...], everywhere: tuple[Rich, ...]
) -> Page:
    """What is set for all parts: the text above the first, and the common givens and tables."""
    first = parts[0]
    with_text = next((part for part in parts if _paragraphs(part, is_common=True)), first)
    text = [_common_prose(paragraph, parts) for paragraph in _paragraphs(with_text, is_common=True)]
    return Page(
        first.problem.id,
        heading=(),
        statement=(*text, *first.scoped(everywhere)),
        figures=figures,
        givens=_distinct([item for part in parts for item in _givens(part, is_common=True)]),
        tables=_tables(parts, is_common=True),
    )


def _piece(part: Composed, figures: tuple[Illustration, ...], everywhere: Sequence[Rich]) -> Page:
    """A part's own share of the statement, as a page: its question, figures, givens and finds."""
    texts = [text for text in (part.part.question, *_paragraphs(part, is_common=False)) if text]
    paragraphs = [part.scoped(part.writer.prose(text)) for text in texts]
    if particulars := part.part.particulars:
        sentence = part.writer.prose(particulars.sentence)
        paragraphs[:1] = [(*paragraphs[0], " ", *sentence) if paragraphs else sentence]
    first, *rest = paragraphs or [()]
    return Page(
        part.part.label,
        heading=(part.tag,),
        statement=(
            part.tagged(first),
            *rest,
            *(part.scoped(text) for text in _additions(part) if text not in everywhere),
        ),
        figures=figures,
        givens=tuple(_givens(part, is_common=False)),
        finds=part.scoped(part.page.finds),
        tables=_tables([part], is_common=False),
    )
