"""A `Drawing` as Typst code: its shapes as one SVG picture, and over it the labels, in the page's fonts.

Typst reads a path in SVG many times faster than it evaluates and lays out a shape of its own.
"""

from functools import lru_cache
from html import escape

from reportgen.maths.boxes import Box, Glyphs, Styled
from reportgen.maths.printers import typst_code
from reportgen.model.drawing import Circle, Drawing, Label, Path, Pen

_DASHES = {"dashed": "1.6 1", "dotted": "0.3 0.8", "centre": "3 0.7 0.4 0.7"}  # mm
_BLEED = 2  # mm; a picture is clipped at its edge, and a stroke on the drawing's edge reaches over it


@lru_cache(maxsize=256)
def drawing_code(drawing: Drawing) -> str:
    picture = f'image(bytes("{_svg(drawing)}"), format: "svg", {_size(drawing, _BLEED)})'
    parts = [f"place(dx: -{_BLEED}mm, dy: -{_BLEED}mm, {picture})"]
    parts += (_label(label, drawing) for label in drawing.labels)
    return "\n".join([f"box({_size(drawing)}, {{", "set align(top + left)", *parts, "})"])


def _size(drawing: Drawing, margin: float = 0) -> str:
    return f"width: {drawing.width + 2 * margin:.2f}mm, height: {drawing.height + 2 * margin:.2f}mm"


def _svg(drawing: Drawing) -> str:
    view = f"-{_BLEED} -{_BLEED} {drawing.width + 2 * _BLEED:.2f} {drawing.height + 2 * _BLEED:.2f}"
    shapes = "".join(_shape(shape, drawing.height) for shape in drawing.shapes)
    return f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='{view}' stroke-linejoin='round'>{shapes}</svg>"


def _shape(shape: Path | Circle, height: float) -> str:
    paint = _paint(shape.pen, shape.fill)
    if isinstance(shape, Circle):
        x, y = shape.centre
        return f"<circle cx='{x:.2f}' cy='{height - y:.2f}' r='{shape.radius:.2f}' {paint}/>"
    points = " ".join([f"{x:.2f} {height - y:.2f}" for x, y in shape.points])
    return f"<path d='M{points}{'Z' if shape.closed else ''}' {paint}/>"


@lru_cache(maxsize=256)
def _paint(pen: Pen | None, fill: str | None) -> str:
    attributes = {"fill": fill or "none"}
    if pen:
        attributes |= {"stroke": pen.colour, "stroke-width": f"{pen.width:g}"}
        if pen.dash != "solid":
            attributes["stroke-dasharray"] = _DASHES[pen.dash]
    return " ".join(f"{name}='{escape(value)}'" for name, value in attributes.items())


def _label(label: Label, drawing: Drawing) -> str:
    x, y = label.centre
    colour = f"rgb({typst_code.string(label.colour)})"
    text = f"text(size: {label.points:g}pt, fill: {colour}, {_lettering(label.box)})"
    shift = f"dx: {x - drawing.width / 2:.2f}mm, dy: {drawing.height / 2 - y:.2f}mm"
    return f"place(center + horizon, {shift}, {text})"


def _lettering(box: Box) -> str:
    match box:
        case Styled("bold", Glyphs("text", text)) if not text.isascii():
            # The bold alphabet of mathematics has no accented letters.
            return f"strong({typst_code.string(text)})"
    return f"${typst_code.maths(box)}$"
