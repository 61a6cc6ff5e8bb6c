"""Runs Typst on a filled template. What a template prints is a Typst expression, never markup."""

import re
import tempfile
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Literal

import jinja2
import typst

from reportgen.faults import Where, refuse
from reportgen.maths.boxes import Box, BoxRow, is_infix, is_tall, width
from reportgen.maths.printers import typst_code
from reportgen.model.document import Maths
from reportgen.model.drawing import Drawing
from reportgen.model.problem import Picture
from reportgen.model.text import Quoted, Rich, printed
from reportgen.report.drawings import drawing_code
from reportgen.report.page_plan import plan_of
from reportgen.report.sizes import width_of
from reportgen.report.templating import Templates

# Typst's own fonts cover Latin, Greek, Cyrillic and the signs of mathematics.
_NEEDS_SYSTEM_FONTS = re.compile("[^\0-\u052f\u1e00-\u22ff]")

# Typst keeps what it has laid out for equal content, and content includes its place in the source. All that
# `eval` makes has one place, so a line that is the same for the next student is not laid out again.
_FILLED = "filled-template.typ"
_MAIN = f'#eval(read("{_FILLED}"), mode: "markup")'.encode("ascii")

_LONGEST_UNBROKEN = 11  # em

Kind = Literal["pdf", "svg", "png"]


class Code(str):
    """Typst code of our own making."""


def displayed(maths: Maths) -> Code:
    """Its lines as one Typst equation, aligned at the `=`."""

    def side(box: Box) -> str:
        return "" if box == BoxRow() else typst_code.maths(box, display=True)

    lines = (
        f"{side(left)} & {side(right)}" if len(maths.lines) > 1 else f"{side(left)} {side(right)}"
        for left, right in maths.lines
    )
    return Code("$ " + " \\ ".join(lines) + " $")


def _inline(maths: Maths | Box | Quoted) -> Code:
    """Typst code for mathematics within a line, unless it is tall enough to need its own."""
    if isinstance(maths, Maths):
        return (
            displayed(maths)
            if len(maths.lines) > 1 or is_tall(BoxRow(maths.lines[0]))
            else Code(f"$display({typst_code.maths(BoxRow(maths.lines[0]), display=True)})$")
        )
    return Code(f"${typst_code.maths(maths.box if isinstance(maths, Quoted) else maths)}$")


def _within_text(box: Box) -> str:
    """Typst code for a formula in running text, kept from breaking if it is short."""
    may_break = isinstance(box, BoxRow) and any(map(is_infix, box.items))
    return f"#box({_inline(box)});" if may_break and width(box) <= _LONGEST_UNBROKEN else _inline(box)


def _rich(text: Rich) -> Code:
    runs = (
        f"#{typst_code.string(run)};" if isinstance(run, str) else _within_text(run) for run in printed(text)
    )
    return Code(f"[{''.join(runs)}]")


def _expression(value: object) -> str:
    """Any value that a template prints, as Typst code. Text becomes a string."""
    if isinstance(value, jinja2.Undefined | Code):
        return str(value)
    if value is None or isinstance(value, bool | int | float):
        return str(value).lower()
    if isinstance(value, Maths):
        return displayed(value)
    return _rich(value) if isinstance(value, tuple) else typst_code.string(str(value))


def typeset(
    templates: Templates,
    name: str,
    values: Mapping[str, object],
    kind: Kind,
    ppi: float | None = None,
) -> Sequence[bytes]:
    """The PDF, or a picture of each page."""
    files: dict[Picture, str] = {}

    def art(picture: Picture | Drawing) -> Code:
        """At its natural size, which for a user's picture is one that suits a page."""
        if isinstance(picture, Drawing):
            return Code(drawing_code(picture))
        file = files.setdefault(picture, f"figure-{len(files) + 1}.{picture.format}")
        return Code(f'image("{file}", width: {picture.width:.1f}mm)')

    source = templates.fill(
        name,
        values,
        {"inline": _inline, "art": art, "code": Code, "em": width_of, "planned": plan_of},
        _expression,
    )
    contents = {file: picture.data for picture, file in files.items()}
    if len(templates.folders) > 1:
        contents = _assets(templates.folders[0], source) | contents
    try:
        return compiled(source, contents, kind, ppi, not _has_own_fonts(source, templates))
    except typst.TypstError as error:
        raise refuse("output.typst", Where(name), reason=error.message) from None


def compiled(
    source: str, files: Mapping[str, bytes], kind: Kind, ppi: float | None, system_fonts: bool
) -> Sequence[bytes]:
    """What Typst makes of the source, which can read the `files` and nothing else."""
    # The folder is all that Typst can read.
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        for file, data in {**files, _FILLED: source.encode("utf-8"), "main.typ": _MAIN}.items():
            (root / file).write_bytes(data)
        result: Any = typst.compile(
            root / "main.typ", root=root, format=kind, ppi=ppi, font_paths=_fonts(system_fonts)
        )
    return result if isinstance(result, list) else [result]


@cache
def _fonts(with_system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=with_system)


def can_print(text: str) -> bool:
    """Whether some font has each of its characters. PDF/A, unlike plain PDF, refuses a missing one."""
    if not _NEEDS_SYSTEM_FONTS.search(text):
        return True
    source = f"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#{typst_code.string(text)}"
    try:
        typst.compile(source.encode("utf-8"), font_paths=_fonts(True), pdf_standards="a-2b")
    except typst.TypstError as error:
        return "could not be displayed" not in error.message
    return True


def _has_own_fonts(source: str, templates: Templates) -> bool:
    return len(templates.folders) == 1 and not _NEEDS_SYSTEM_FONTS.search("".join(set(source)))


def _assets(folder: Path, source: str) -> dict[str, bytes]:
    """The files beside a user's template that it names, such as a logo."""
    return {
        path.name: path.read_bytes()
        for path in folder.iterdir()
        if path.is_file() and f'"{path.name}"' in source
    }
