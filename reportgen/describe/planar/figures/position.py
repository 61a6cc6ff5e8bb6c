"""The angles and lengths that the page names for itself, on the bare mechanism."""

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures import angles, bodies
from reportgen.describe.planar.figures.fitting import Size, fitted
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.figures.whole import used_points
from reportgen.describe.planar.geometry.lines import Named
from reportgen.describe.planar.mechanism import FRAME
from reportgen.drawing import parts
from reportgen.drawing.canvas import MEDIUM
from reportgen.drawing.labels import along
from reportgen.maths.numerics.floats import Values
from reportgen.maths.printers.layout import symbol_box
from reportgen.model.drawing import Drawing

_SIZE = Size(usual=(66, 48), largest=(90, 62))


def named_lines(subject: FigureSubject) -> list[Named]:
    """The named angles and lengths that need a figure of their own, which only a linkage gets."""
    found = [
        n for n in subject.geometry.named if n.symbol in subject.written and n.kind not in ("lean", "wrap")
    ]
    is_linkage = (
        subject.analysis.velocities or subject.analysis.accelerations or subject.structure.all(typed.Distance)
    )
    return found if is_linkage else []


def draw_position(subject: FigureSubject, known: Values) -> Drawing:
    """The figure of the named angles and lengths. Links are mere lines, so that the angles have room."""
    structure, points = subject.structure, used_points(subject)
    named = named_lines(subject)
    points = list(dict.fromkeys([*points, *(end for line in named for end in (line.start, line.end))]))
    everything = [*structure.members, FRAME]
    view = fitted(subject, subject.geometry.completed(known), points, everything, _SIZE)
    links = {frozenset(line) for line in angles.lines_of(view, everything)}
    for start, end in angles.lines_of(view, everything):
        view.line(view.at(start), view.at(end), pen=MEDIUM)
    for wheel in structure.wheels.values():
        view.circle(view.at(wheel.centre), view.radius(wheel), MEDIUM)
    for start, end in dict.fromkeys((line.start, line.end) for line in named):
        if {start, end} not in links:
            view.line(view.at(start), view.at(end), pen=parts.CONSTRUCTION)
    bodies.draw_points(view, points)
    angles.mark_named(view, points)
    angles.mark_lines(view, angles.lines_of(view, everything))
    view.name_points(points)
    lengths = [(row.start, row.end, view.box(row.length)) for row in structure.all(typed.Distance)]
    lengths += [(line.start, line.end, symbol_box(line.symbol)) for line in named if line.kind == "length"]
    for start, end, text in lengths:
        view.label(text, along(view.at(start), view.at(end), 0.7))
    return view.finish()
