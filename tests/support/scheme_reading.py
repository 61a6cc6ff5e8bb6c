"""A scheme read back from its lines alone, with nothing of the code that laid it out."""

import math
from itertools import combinations, pairwise

from reportgen.maths.boxes import Styled
from reportgen.model.drawing import Path


def shrinkage(drawing):
    return drawing.labels[0].points / 9.5


def member_paths(drawing):
    thick = 0.4 * shrinkage(drawing)
    return [s for s in drawing.shapes if isinstance(s, Path) and s.pen and s.pen.width > thick]


def is_straight(start, end):
    return math.isclose(start[0], end[0], abs_tol=1e-6) or math.isclose(start[1], end[1], abs_tol=1e-6)


def bars(drawing):
    """Each level or upright line of a member: its colour, its path's number, and left, bottom, right, top."""
    return [
        (path.pen.colour, n, min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1]))
        for n, path in enumerate(member_paths(drawing))
        for a, b in pairwise(path.points)
        if is_straight(a, b) and math.dist(a, b) > 0.45 * shrinkage(drawing)
    ]


def apart(one, other):
    *_, left, bottom, right, top = one
    *_, x0, y0, x1, y1 = other
    return math.hypot(max(left - x1, x0 - right, 0), max(bottom - y1, y0 - top, 0))


def collisions(drawing):
    """Lines of different members whose ink touches."""
    half = 0.225 * shrinkage(drawing)
    inked = [
        (colour, x0 - half, y0, x1 + half, y1)
        if y1 - y0 > x1 - x0
        else (colour, x0, y0 - half, x1, y1 + half)
        for colour, _, x0, y0, x1, y1 in bars(drawing)
    ]
    return [(a, b) for a, b in combinations(inked, 2) if a[0] != b[0] and apart(a, b) < half / 2]


def bridges(drawing):
    return [path for path in member_paths(drawing) if not all(is_straight(*s) for s in pairwise(path.points))]


def loose_parts(drawing, colour):
    """The connected parts that are drawn in this colour."""
    parts = []
    for bar in (bar for bar in bars(drawing) if bar[0] == colour):
        joined = [p for p in parts if any(bar[1] == other[1] or apart(bar, other) < 0.01 for other in p)]
        parts = [p for p in parts if p not in joined] + [[bar, *(other for p in joined for other in p)]]
    return parts


def names(drawing):
    """The colour of each body, by the name that is written in it."""
    found = {}
    for label in drawing.labels:
        if isinstance(label.box, Styled):
            box = label.box.body
            text = box.text if hasattr(box, "text") else box.base.text + "'" * len(box.above.text)
            found[text] = label.colour
    return found


def pitch_points(drawing):
    """Each pair of short level marks close above one another, as its middle and its two colours."""
    scale = shrinkage(drawing)
    marks = [bar for bar in bars(drawing) if bar[5] - bar[3] < 1e-6 and bar[4] - bar[2] < 3.7 * scale]
    return [
        (((a[2] + a[4]) / 2, (a[3] + b[3]) / 2), {a[0], b[0]})
        for a, b in combinations(marks, 2)
        if abs(a[2] - b[2]) < 1e-3 and abs(abs(a[3] - b[3]) - 0.76 * scale) < 0.01
    ]


def pointed_at(drawing, label):
    """The label's centre, or the far end of a slanted thin line that starts beside it."""
    for shape in drawing.shapes:
        if (
            isinstance(shape, Path)
            and shape.pen
            and len(shape.points) == 2
            and not is_straight(*shape.points)
        ):
            target, end = shape.points
            scale = shrinkage(drawing)
            if math.dist(target, end) > 2.5 * scale and math.dist(end, label.centre) < 2.6 * scale:
                return target
    return label.centre
