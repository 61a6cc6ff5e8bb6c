"""Joins the pages of a problem's parts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

from reportgen.maths.tree import Sym
from reportgen.model.document import Calculation, Item, Page, Passage
from reportgen.model.text import Rich, text_of
from reportgen.report.compose.parts.answers import joined_answers, topic
from reportgen.report.compose.parts.scope import Composed, share_names
from reportgen.report.compose.parts.statement import bare_caption, joined_statement
from reportgen.report.compose.parts.working import joined_sections
from reportgen.report.compose.writer import Writer


def joined_question(parts: Sequence[Composed], writer: Writer) -> Page:
    """The statement of all parts, for a handout. `writer` numbers the figures."""
    share_names(parts)
    return joined_statement(parts, writer)


def joined_page(parts: Sequence[Composed], writer: Writer) -> Page:
    """The worked solution of all parts."""
    page = joined_question(parts, writer)
    answers, conclusions = joined_answers(parts)
    return replace(
        page,
        finds=tuple(_finds(parts)),
        sections=joined_sections(parts, writer),
        answers=answers,
        conclusions=conclusions,
        plots=tuple(_plots(parts, writer)),
        notes=tuple(_notes(parts)),
        calculation=_calculation(parts) if parts[0].page.calculation else None,
    )


def _tags(owners: Sequence[Composed], parts: Sequence[Composed], text: Rich) -> Rich:
    """The text, after the labels of the parts that it belongs to, unless it belongs to all."""
    if len(owners) == len(parts):
        return text
    return (*(run for owner in owners[:-1] for run in (owner.tag, ", ")), *owners[-1].tagged(text))


def _finds(parts: Sequence[Composed]) -> Iterator[Item]:
    """Each thing to find once, with the labels of the parts that ask for it."""
    asking: dict[object, list[tuple[Composed, Item]]] = {}
    for part in parts:
        for item in part.page.finds:
            asking.setdefault((topic(item), text_of(item.description)), []).append((part, item))
    for found in asking.values():
        item = found[0][0].scoped(found[0][1])
        yield replace(item, description=_tags([part for part, _ in found], parts, item.description))


def _plots(parts: Sequence[Composed], writer: Writer) -> Iterator[Passage]:
    """The plots of all parts. One that comes out the same in several is drawn once."""
    drawing: dict[object, list[tuple[Composed, Passage]]] = {}
    for part in parts:
        for plot in part.page.plots:
            drawing.setdefault(plot.figure.picture if plot.figure else plot.text, []).append((part, plot))
    for found in drawing.values():
        owners, plot = [part for part, _ in found], found[0][0].scoped(found[0][1])
        if figure := plot.figure:
            caption = _tags(owners, parts, bare_caption(figure, writer))
            yield Passage(figure=writer.figure(figure.picture, caption, figure.chart))
        else:
            yield replace(plot, text=_tags(owners, parts, plot.text))


def _notes(parts: Sequence[Composed]) -> Iterator[Rich]:
    noting: dict[str, list[tuple[Composed, Rich]]] = {}
    for part in parts:
        for note in part.page.notes:
            noting.setdefault(text_of(note), []).append((part, note))
    for found in noting.values():
        yield _tags([part for part, _ in found], parts, found[0][0].scoped(found[0][1]))


def _calculation(parts: Sequence[Composed]) -> Calculation:
    """One set of formulas, in which a quantity that parts share is one cell."""
    calculations = [part.scoped(part.page.calculation) for part in parts if part.page.calculation]
    joined: dict[str, Any] = {}
    for name in (each.name for each in fields(Calculation)):
        entries = [getattr(calculation, name) for calculation in calculations]
        if isinstance(entries[0], Mapping):
            joined[name] = {}
            for key, value in (pair for entry in entries for pair in entry.items()):
                joined[name].setdefault(key, value)
        else:
            joined[name] = tuple(dict.fromkeys(row for entry in entries for row in entry))
    for part in parts:
        own = part.page.calculation.values if part.page.calculation else {}
        for symbol in (
            item.symbol for item in part.page.answers if item.symbol in own and part.inherits(item.symbol)
        ):
            on_fixed = own[symbol].kind == "fixed" or own[symbol].rests_on_fixed
            joined["values"][part.own_name(symbol)] = replace(
                own[symbol], kind="formula", formula=Sym(part.name(symbol)), rests_on_fixed=on_fixed
            )
    return Calculation(**joined)
