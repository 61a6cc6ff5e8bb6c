"""Equations and figures as pictures, for the outputs that cannot typeset. One run of Typst makes them all."""

from collections.abc import Iterable
from typing import Literal

from reportgen.maths.boxes import Box
from reportgen.model.document import Maths
from reportgen.model.drawing import Drawing
from reportgen.model.problem import Picture
from reportgen.report.templating import Templates
from reportgen.report.typesetting import typeset

Snippet = Maths | Box | Picture | Drawing
_KINDS: dict[type, str] = {Maths: "display", Picture: "figure", Drawing: "figure"}


def pictures_of(
    snippets: Iterable[Snippet], templates: Templates, kind: Literal["svg", "png"], ppi: float | None = None
) -> dict[Snippet, bytes]:
    distinct = list(dict.fromkeys(snippets))
    if not distinct:
        return {}
    listed = [(_KINDS.get(type(item), "inline"), item) for item in distinct]
    pages = typeset(templates, "snippets.typ.j2", {"snippets": listed}, kind, ppi)
    return dict(zip(distinct, pages, strict=True))
