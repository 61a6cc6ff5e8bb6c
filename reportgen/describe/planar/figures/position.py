"""The angles and lengths that the page names for itself, on the bare mechanism."""

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures import angles, bodies
from reportgen.describe.planar.figures.fitting import Size, fitted
from reportgen.describe.planar.figures.subject import Subject
from reportgen.describe.planar.figures.whole import used_points
from reportgen.describe.planar.geometry import Named
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.numeric import Values
from reportgen.drawing import parts
from reportgen.drawing.canvas import MEDIUM
from reportgen.drawing.labels import along
from reportgen.maths.printers.layout import symbol_box
from reportgen.model.drawing import Drawing

_SIZE = Size(usual=(66, 48), largest=(90, 62))


def named_lines(subject: Subject) -> list[Named]:
    """A free body shows the direction of a force, but not the triangles that close a mechanism."""
    found = [
        n for n in subject.geometry.named if n.symbol in subject.written and n.kind not in ("lean", "wrap")
    ]
    is_linkage = (
        subject.study.velocities or subject.study.accelerations or subject.structure.all(typed.Distance)
    )
    return found if is_linkage else []


def draw_position(subject: Subject, known: Values) -> Drawing:
    """Links are mere lines here, so that the angles between them have room."""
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
