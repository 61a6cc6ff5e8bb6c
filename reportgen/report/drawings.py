"""A `Drawing` as Typst code."""

from functools import lru_cache

from reportgen.maths.boxes import Box, Glyphs, Styled
from reportgen.maths.printers import typst_code
from reportgen.model.drawing import Circle, Drawing, Label, Path, Pen, Point

_DASHES = {
    "solid": "none",
    "dashed": "(1.6mm, 1mm)",
    "dotted": "(0.3mm, 0.8mm)",
    "centre": "(3mm, 0.7mm, 0.4mm, 0.7mm)",
}


def _colour(colour: str | None) -> str:
    return f"rgb({typst_code.string(colour)})" if colour else "none"


def _stroke(pen: Pen | None) -> str:
    if pen is None:
        return "none"
    line = f"thickness: {pen.width:g}mm, dash: {_DASHES[pen.dash]}"
    return f'(paint: {_colour(pen.colour)}, {line}, join: "round")'


def _lettering(box: Box) -> str:
    match box:
        case Styled("bold", Glyphs("text", text)) if not text.isascii():
            # The bold alphabet of mathematics has no accented letters.
            return f"strong({typst_code.string(text)})"
    return f"${typst_code.maths(box)}$"


@lru_cache(maxsize=64)
def drawing_code(drawing: Drawing) -> str:
    def at(point: Point, offset: float = 0) -> tuple[str, str]:
        return f"{point[0] - offset:.2f}mm", f"{drawing.height - point[1] - offset:.2f}mm"

    def part(item: Path | Circle | Label) -> str:
        if isinstance(item, Label):
            x, y = at(item.centre, 50)
            maths = f"text(size: {item.points:g}pt, fill: {_colour(item.colour)}, {_lettering(item.box)})"
            return (
                f"place(dx: {x}, dy: {y}, box(width: 100mm, height: 100mm, align(center + horizon, {maths})))"
            )
        paint = f"fill: {_colour(item.fill)}, stroke: {_stroke(item.pen)}"
        if isinstance(item, Circle):
            x, y = at(item.centre, item.radius)
            return f"place(dx: {x}, dy: {y}, circle(radius: {item.radius:.2f}mm, {paint}))"
        steps = [f"curve.{'line' if n else 'move'}(({', '.join(at(p))}))" for n, p in enumerate(item.points)]
        closing = ', curve.close(mode: "straight")' if item.closed else ""
        return f"place(curve({paint}, {', '.join(steps)}{closing}))"

    parts = "\n".join([*map(part, drawing.shapes), *map(part, drawing.labels)])
    size = f"width: {drawing.width:.2f}mm, height: {drawing.height:.2f}mm"
    return f"box({size}, {{\nset align(top + left)\n{parts}\n}})"
