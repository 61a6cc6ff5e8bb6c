"""Hashes of what the user typed, by which a class set notices that its workbook was edited.

Issued keys hold these hashes, so the form that is hashed is spelled out here, and owes nothing to the
names in the code. Never change a word of it. Something new goes in under a new word, and is left out
where a workbook does not use it. Each describer gives the form of its own rows.

Version 1 hashes the whole picture as we encode it, which a new Pillow may change. Version 2 hashes the
user's file, with its crop, flip and turn on the sheet.
"""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import replace
from typing import assert_never

from reportgen.describe.registry import form_parts
from reportgen.maths import boxes
from reportgen.maths.units.unit import Unit
from reportgen.model.form import Form, entry, maths, unless
from reportgen.model.options import Options, Range
from reportgen.model.plot import Plot
from reportgen.model.problem import (
    Equation,
    Figure,
    Find,
    Given,
    Paragraph,
    Picture,
    Settings,
    Tolerance,
    TypedProblem,
)
from reportgen.model.table import DataTable
from reportgen.model.text import Prose, ValueOf

VERSION = 2


def fingerprint(typed: TypedProblem | Settings, version: int = VERSION) -> str:
    """A hash of what was typed, without its place on the sheet and without the seed."""
    form = _problem(typed, version) if isinstance(typed, TypedProblem) else _settings(typed, version)
    digest = hashlib.sha256(json.dumps(form).encode("ascii")).hexdigest()[:16]
    return digest if version == 1 else f"{version}:{digest}"


def is_unchanged(typed: TypedProblem | Settings, stored: str) -> bool:
    """Whether a key of any version was made from this."""
    return any(stored == fingerprint(typed, version) for version in range(VERSION, 0, -1))


def handout_fingerprint(typed: TypedProblem) -> str:
    """A hash of what a handout shows besides the givens' values: its texts, figures and tables."""
    return fingerprint(_as_handed_out(typed))


def _as_handed_out(typed: TypedProblem) -> TypedProblem:
    """The problem without its working, its values and its rules of marking."""
    return replace(
        typed,
        givens=tuple(replace(row, value=None, options=()) for row in typed.givens),
        finds=tuple(
            replace(row, own_answer=None, own_unit=None, points=1, tolerance=None) for row in typed.finds
        ),
        conditions=tuple(replace(row, points=1) for row in typed.claims),
        equations=(),
        headings=(),
        notes=(),
        plots=(),
        complex=(),
        parts=tuple(map(_as_handed_out, typed.parts)),
    )


def _settings(typed: Settings, version: int) -> Form:
    """The settings' form. Version 1 did not read the due date and the instructions."""
    is_read = version > 1  # before, these rows passed for titles above the table
    return entry(
        "Settings",
        title=typed.title or None,
        course=typed.course or None,
        author=typed.author or None,
        date=typed.date or None,
        language=unless(typed.language, "en"),
        digits=unless(typed.digits, 4),
        paper=unless(typed.paper, "A4"),
        tolerance=_tolerance(typed.tolerance),
        due=(typed.due or None) if is_read else None,
        instructions=(typed.instructions or None) if is_read else None,
    )


def _problem(typed: TypedProblem, version: int) -> Form:
    """The form of all that was typed for the problem."""
    return entry(
        "Problem",
        id=typed.id,
        title=_prose(typed.title),
        statement=_paragraphs(typed.statement),
        figures=[_figure(row, version) for row in typed.figures],
        givens=list(map(_given, typed.givens)),
        finds=list(map(_find, typed.finds)),
        headings=[
            entry("Heading", before=row.before, title=_prose(row.title), explanation=_prose(row.explanation))
            for row in typed.headings
        ],
        equations=list(map(_equation, typed.equations)),
        conditions=[entry("Condition", relation=maths(row.relation)) for row in typed.requirements],
        claims=[
            entry("Claim", spelling=row.spelling, text=_prose(row.text), points=unless(row.points, 1))
            for row in typed.claims
        ],
        notes=_paragraphs(typed.notes),
        mechanism=entry("Mechanism", **form_parts(typed)),
        plots=list(map(_plot, typed.plots)),
        tables=list(map(_table, typed.tables)),
        complex=[list(row.symbols) for row in typed.complex],
        part=typed.part and entry("Part", label=typed.part.label, question=_prose(typed.part.question)),
        parts=[_problem(part, version) for part in typed.parts],
    )


def _equation(row: Equation) -> Form:
    """The form of an `Equation` or `Empirical` row."""
    return entry(
        "Equation" if row.units is None else "Empirical",
        left=maths(row.left),
        right=maths(row.right),
        statement=_prose(row.statement),
        units=[[name, _unit(unit)] for name, unit in row.units or ()],
    )


def _paragraphs(rows: Iterable[Paragraph]) -> Form:
    return [entry("Paragraph", text=_prose(row.text)) for row in rows]


def _figure(row: Figure, version: int) -> Form:
    """The form of a `Figure` row, with a hash of its picture."""
    picture = row.picture
    assert isinstance(picture, Picture)  # nobody types a drawing
    if version == 1:
        data, aspect = picture.unedited or (hashlib.sha256(picture.data).hexdigest(), picture.aspect)
        form = entry("Picture", data=data, format=picture.format, aspect=aspect)
    else:
        form = entry("Picture", source=picture.source_hash)
    return entry("Figure", picture=form, caption=_prose(row.caption))


def _given(row: Given) -> Form:
    """The form of a `Given` row."""
    return entry(
        "Given",
        symbol=row.symbol,
        spelling=row.spelling,
        value=maths(row.value),
        unit=_unit(row.unit),
        description=_prose(row.description),
        options=_options(row.options),
        component_of=[row.whole.symbol, row.whole.form] if row.whole else None,
        part=row.part or None,
    )


def _find(row: Find) -> Form:
    """The form of a `Find` row."""
    return entry(
        "Find",
        symbol=row.symbol,
        spelling=row.spelling,
        unit=_unit(row.unit),
        description=_prose(row.description),
        own_answer=maths(row.own_answer),
        own_unit=_unit(row.own_unit),
        points=unless(row.points, 1),
        tolerance=_tolerance(row.tolerance) if row.tolerance else None,
    )


def _plot(row: Plot) -> Form:
    """The form of a `Plot` row."""
    return entry(
        "Plot",
        quantity=maths(row.quantity),
        against=row.against,
        span=row.span,
        span_unit=_unit(row.span_unit),
        family=maths(row.family),
        family_values=_options(row.family_values),
        family_unit=_unit(row.family_unit),
    )


def _table(table: DataTable) -> Form:
    """The form of each of a table's columns."""
    return [
        entry(
            "Column",
            heading=column.heading,
            unit=_unit(column.unit),
            cells=[[cell.text, maths(cell.value)] for cell in column.entries],
        )
        for column in table.columns
    ]


def _tolerance(tolerance: Tolerance) -> Form:
    return entry("Tolerance", amount=unless(tolerance.amount, 0.01), unit=_unit(tolerance.unit))


def _unit(unit: Unit | None) -> str | None:
    return " | ".join(filter(None, (unit.text, unit.reading))) if unit else None


def _options(options: Options) -> Form:
    if isinstance(options, Range):
        return [str(options.start.normalize()), str(options.step.normalize()), options.length]
    return list(map(maths, options))


def _prose(text: Prose) -> Form:
    def form(part: str | boxes.Box | ValueOf) -> object:
        if isinstance(part, ValueOf):
            return entry("ValueOf", symbol=part.symbol)
        return part if isinstance(part, str) else _box(part)

    return list(map(form, text))


def _box(box: boxes.Box | None) -> Form | None:
    """The form of a piece of mathematics in a text."""
    match box:
        case None:
            return None
        case boxes.Glyphs(role, text):
            return entry("Glyphs", role=role, text=text)
        case boxes.BoxRow(items):
            return entry("Row", items=list(map(_box, items)))
        case boxes.Stack(top, bottom):
            return entry("Stack", top=_box(top), bottom=_box(bottom))
        case boxes.Script(base, below, above):
            return entry("Script", base=_box(base), below=_box(below), above=_box(above))
        case boxes.Radical(body, index):
            return entry("Radical", body=_box(body), index=_box(index))
        case boxes.Fence(body, opening, closing):
            return entry("Fence", body=_box(body), opening=unless(opening, "("), closing=unless(closing, ")"))
        case boxes.Styled(style, body):
            return entry("Styled", style=style, body=_box(body))
        case boxes.Space(em):
            return entry("Space", em=em)
        case boxes.Grid(rows):
            return entry("Grid", rows=[list(map(_box, line)) for line in rows])
    assert_never(box)
