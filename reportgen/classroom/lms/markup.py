"""Pages as the HTML that an LMS takes: mathematics in LaTeX, and pictures as files beside it."""

import hashlib
import re
from collections.abc import Callable, Mapping, Sequence

from markupsafe import Markup, escape

from reportgen.maths.boxes import Box, BoxRow
from reportgen.maths.printers.latex_code import latex
from reportgen.model.document import Illustration, Maths
from reportgen.model.drawing import Drawing
from reportgen.model.problem import Picture
from reportgen.model.text import Rich, printed, text_of
from reportgen.report.snippets import pictures_of
from reportgen.report.templating import Templates

_PPI = 150
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """The text with a space for each character that XML forbids."""
    return _NOT_IN_XML.sub(" ", text)


def text_html(text: str) -> Markup:
    """The text as HTML in which no cloze field of Moodle or delimiter of MathJax can start."""
    html = str(escape(re.sub(r"\\|\$(?=\$)", "\\g<0>\u2060", clean(text))))
    return Markup(html.replace("{", "&#123;").replace("@", "&#64;"))


def _formula(code: str, opening: str, closing: str) -> Markup:
    # Moodle's MathJax filter escapes all tags from a { to the next }, and a printed brace may have no pair.
    html = str(escape(clean(code))).replace(r"\{", r"\&#123;")
    return Markup(opening + html.replace(":", "&#58;").replace("@", "&#64;") + closing)


def maths_html(item: Maths | Box, number: str = "", display: bool = False) -> Markup:
    """The mathematics as LaTeX between MathJax's delimiters."""
    if not isinstance(item, Maths):
        code = latex(item)
    elif len(item.lines) == 1:
        code = latex(BoxRow(item.lines[0]), display=display)
    else:
        lines = (f"{latex(left, display=True)}&{latex(right, display=True)}" for left, right in item.lines)
        code = r"\begin{aligned}" + r"\\ {}".join(lines) + r"\end{aligned}"
    return _formula(
        f"{code}\\qquad {number}" if number else code, *((r"\[", r"\]") if display else (r"\(", r"\)"))
    )


def _rich(text: Rich) -> Markup:
    return Markup("").join(
        text_html(part) if isinstance(part, str) else maths_html(part) for part in printed(text)
    )


class MarkupWriter:
    def __init__(self, templates: Templates, picture_folder: str) -> None:
        self.templates = templates
        self.picture_folder = picture_folder
        self.names: dict[Picture | Drawing, str] = {}
        self.files: dict[str, bytes] = {}

    def prepare(self, figures: Sequence[Illustration]) -> None:
        """Make the figures' files in one run of Typst, before `html` names them."""
        new = [figure.picture for figure in figures if figure.picture not in self.names]
        for picture, data in pictures_of(new, self.templates, "png", _PPI).items():
            assert isinstance(picture, Picture | Drawing)
            self.names[picture] = f"figure-{hashlib.sha256(data).hexdigest()[:16]}.png"
            self.files[self.names[picture]] = data

    def html(self, template: str, values: Mapping[str, object]) -> tuple[str, list[str]]:
        """The HTML, and the names of the files that it shows."""
        used: dict[str, None] = {}

        def url(picture: Picture | Drawing) -> str:
            used[self.names[picture]] = None
            return f"{self.picture_folder}/{self.names[picture]}"

        filters: dict[str, Callable[..., object]] = {
            "rich": _rich,
            "maths": maths_html,
            "text": text_html,
            "plain": lambda text: text_html(text_of(text)),
            "url": url,
        }
        return self.templates.fill(template, values, filters), list(used)
