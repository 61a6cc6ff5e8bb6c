"""One HTML file that needs nothing else. Equations are SVG, because WeasyPrint has no MathML."""

import base64
import re
from collections.abc import Callable, Mapping

from markupsafe import Markup

from reportgen.maths.boxes import Box
from reportgen.maths.printers.unicode_text import plain
from reportgen.model.document import Document, Maths
from reportgen.model.drawing import Drawing
from reportgen.model.problem import Picture
from reportgen.model.text import Rich, printed
from reportgen.report.linebreaks import break_lines
from reportgen.report.page_plan import plan_of
from reportgen.report.snippets import Snippet, pictures_of
from reportgen.report.templating import Templates

_FONT_POINTS = 11  # as in snippets.typ.j2
_MEDIA_TYPES = {"png": "image/png", "jpg": "image/jpeg", "svg": "image/svg+xml"}


def _data_url(data: bytes, kind: str) -> str:
    return f"data:{_MEDIA_TYPES[kind]};base64,{base64.b64encode(data).decode('ascii')}"


def render_html(document: Document, templates: Templates) -> bytes:
    return fill_html(templates, "solution.html.j2", {"document": break_lines(document)}).encode("utf-8")


def fill_html(templates: Templates, name: str, values: Mapping[str, object]) -> str:
    """Fill a template that may use the filters `rich`, `maths`, `url` and `planned`."""
    pictures: dict[Snippet, bytes] = {}
    wanted: list[Snippet] = []

    def svg_of(snippet: Snippet) -> bytes:
        wanted.append(snippet)
        return pictures.get(snippet, b"")

    def maths(item: Maths | Box) -> Markup:
        return _image(item, svg_of(item))

    def rich(text: Rich) -> Markup:
        html = Markup("").join(part if isinstance(part, str) else maths(part) for part in printed(text))
        # A browser would break the line between a picture and its full stop.
        return Markup(re.sub(r"\(?<img [^>]*>[.,:;?!)]+", r'<span class="whole">\g<0></span>', str(html)))

    def url(picture: Picture | Drawing) -> str:
        if isinstance(picture, Drawing):
            return _data_url(svg_of(picture), "svg")
        return _data_url(picture.data, picture.format)

    filters: dict[str, Callable[..., object]] = {"rich": rich, "maths": maths, "url": url, "planned": plan_of}
    templates.fill(name, values, filters)  # only to learn which pictures the template uses
    pictures.update(pictures_of(wanted, templates, "svg"))
    return templates.fill(name, values, filters)


def _image(maths: Maths | Box, svg: bytes) -> Markup:
    """The HTML image of typeset mathematics, with its plain text as the alternative."""
    size = re.search(rb'viewBox="0 0 ([\d.]+) ', svg)
    return Markup('<img class="{}" style="width:{:.3f}em" alt="{}" src="{}">').format(
        "display" if isinstance(maths, Maths) else "inline",
        float(size[1]) / _FONT_POINTS if size else 0,
        maths.text if isinstance(maths, Maths) else plain(maths),
        _data_url(svg, "svg"),
    )
