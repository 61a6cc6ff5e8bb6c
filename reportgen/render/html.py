"""One HTML file that needs nothing else. Equations are SVG, because WeasyPrint has no MathML."""

import base64
import re
from collections.abc import Callable

from markupsafe import Markup

from reportgen.model.document import Document, Maths
from reportgen.model.problem import Picture
from reportgen.model.text import Quoted, Rich
from reportgen.notation.boxes import Box, Row
from reportgen.notation.unicode_text import plain
from reportgen.render.snippets import Snippet, pictures_of
from reportgen.render.templating import Templates

_FONT_POINTS = 11  # as in snippets.typ.j2
_MEDIA_TYPES = {"png": "image/png", "jpg": "image/jpeg", "svg": "image/svg+xml"}


def _data_url(data: bytes, kind: str) -> str:
    return f"data:{_MEDIA_TYPES[kind]};base64,{base64.b64encode(data).decode('ascii')}"


def render_html(document: Document, templates: Templates) -> bytes:
    def fill(image: Callable[[Maths | Box], str]) -> str:
        def rich(text: Rich) -> Markup:
            return Markup("").join(
                part if isinstance(part, str) else image(part.box if isinstance(part, Quoted) else part)
                for part in text
            )

        def url(picture: Picture) -> str:
            return _data_url(picture.data, picture.format)

        return templates.fill(
            "solution.html.j2", {"document": document}, {"rich": rich, "maths": image, "url": url}
        )

    # The first filling only learns which equations the template uses.
    wanted: list[Snippet] = []

    def note(maths: Maths | Box) -> str:
        wanted.append(maths)
        return ""

    fill(note)
    pictures = pictures_of(wanted, templates, "svg")
    return fill(lambda maths: _image(maths, pictures[maths])).encode("utf-8")


def _image(maths: Maths | Box, svg: bytes) -> Markup:
    size = re.search(rb'viewBox="0 0 ([\d.]+) ', svg)
    assert size
    text = " ".join(plain(Row(line)) for line in maths.lines) if isinstance(maths, Maths) else plain(maths)
    return Markup('<img class="{}" style="width:{:.3f}em" alt="{}" src="{}">').format(
        "display" if isinstance(maths, Maths) else "inline",
        float(size[1]) / _FONT_POINTS,
        text,
        _data_url(svg, "svg"),
    )
