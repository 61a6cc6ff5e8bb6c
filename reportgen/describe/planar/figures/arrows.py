"""Arrows for forces, couples, distributed loads and motions, each where there is most room for it."""

import math
from collections.abc import Iterable, Iterator, Sequence

from reportgen.describe.planar.actions import Action
from reportgen.describe.planar.figures import outlines
from reportgen.describe.planar.figures.angles import Ray, mark_direction, slope_at
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.loads import Spread
from reportgen.describe.planar.polynomial import angles_in
from reportgen.drawing import parts, signs
from reportgen.drawing.canvas import MEDIUM, RED
from reportgen.drawing.geometry import arc_points, between, heading, polar
from reportgen.drawing.labels import Spot, along, around, label_size
from reportgen.maths.boxes import Box
from reportgen.maths.tree import ZERO
from reportgen.model.drawing import Pen, Point

_LENGTH = 10.0
_HIGHEST_LOAD = 7.0
_REPLACED = Pen("#707070", 0.15, "dashed")
Option = tuple[float, Point, float, bool]  # a handicap, the near end, the length, and whether it pushes


def arrow(view: View, options: Iterable[Option], angle: float, text: Box, pen: Pen) -> Ray:
    """The freest of the options, with its label past the far end. Returns the line from its near end."""
    width, height = label_size(text)
    room = 1 + abs(math.cos(math.radians(angle))) * width + abs(math.sin(math.radians(angle))) * height

    def paths() -> Iterator[tuple[float, list[Point], tuple[Point, float, bool]]]:
        for handicap, near, length, pushes in options:
            outward = angle + 180 * pushes
            middle = polar(near, length + room / 2 + 0.5, outward)
            across = [(middle[0] + side * width / 2, middle[1]) for side in (1, -1)]
            yield handicap, [polar(near, 1.2, outward), middle, *across], (near, length, pushes)

    near, length, pushes = view.freest(paths())
    outward = angle + 180 * pushes
    far = polar(near, length, outward)
    view.arrow(*((far, near) if pushes else (near, far)), pen, 2.8 if pen.width > 0.35 else 2.3)
    beside = [
        Spot(polar(far, -back, outward), outward + side, 0.9) for back in (1.5, 4) for side in (90, -90)
    ]
    view.label(
        text,
        [
            Spot(far, outward, 0.6),
            Spot(far, outward + 40, 0.5),
            Spot(far, outward - 40, 0.5),
            *beside,
            *around(far, (outward,)),
        ],
        pen.colour,
    )
    view.room.reserve([polar(far, 1.5, outward), polar(far, room, outward)], 2)
    return near, outward, length


def curved_arrow(
    view: View,
    centre: Point,
    radii: Sequence[float],
    sense: int,
    text: Box,
    pen: Pen,
    middles: Sequence[float] = (),
) -> None:
    """About the centre. The earlier radii and middles are preferred."""
    width = label_size(text)[0]
    options = []
    for step, radius in enumerate(radii):
        half = 80.0 if radius < 7 and not middles else math.degrees(5.5 / radius)
        for order, middle in enumerate(middles or (90, 45, 135, 0, 180, 315, 225, 270)):
            arc = arc_points(centre, radius, middle - half, middle + half)
            label = [polar(centre, radius + 1.5, middle), polar(centre, radius + 2 + width / 2, middle)]
            cost = step + order / 4 + 2 * view.room.crowding(label) * (not middles)
            options.append((cost, arc, (radius, middle, half)))
    radius, middle, half = view.freest(options)
    ends = middle - sense * half, middle + sense * half
    view.arc_arrow(centre, radius, *ends, pen, 2.6 if pen.width > 0.35 else 2.2)
    tips = [
        Spot(polar(centre, radius, end), end + side, 0.6)
        for end, side in zip(ends[::-1], (90 * sense, -90 * sense), strict=True)
    ]
    outside = parts.beside(centre, radius, middle)
    view.label(text, [*tips, *outside] if middles else [*outside, *tips], pen.colour)
    view.room.reserve([polar(centre, radius + 2.5, ends[1] if middles else middle)], 4)


def turning_arrow(
    view: View, points: Sequence[str], pivot: str, sense: int, text: Box, pen: Pen = MEDIUM
) -> None:
    """Round the rim of a wheel, or across a link."""
    centre = view.at(pivot)
    far = max(map(view.at, points), key=lambda at: math.dist(at, centre))
    length, rim = math.dist(centre, far), view.rim(pivot)
    if length <= 1.01 * rim or length < 6:
        curved_arrow(view, centre, [max(rim, 5) + more for more in (2.2, 4.5, 8)], sense, text, pen)
    else:
        radii = [max(length * share, 5) for share in (0.55, 0.7, 0.4, 0.85, 0.28)]
        curved_arrow(view, centre, radii, sense, text, pen, [heading(centre, far)])


def motion_arrow(view: View, point: str, angle: float, text: Box, pen: Pen = MEDIUM) -> None:
    """From the point, or beside what is drawn there."""
    at, is_block = view.at(point), point in view.blocks
    options: list[Option] = [(3.0 * is_block, polar(at, view.reach(point, angle), angle), _LENGTH, False)]
    if rim := view.rim(point):
        options.append((0.0, polar(at, view.reach(point, angle), angle), rim + 5, False))
    for side in (angle + 90, angle - 90):
        for more in (2.0, 4.5, 7.5):
            start = polar(polar(at, view.depth(point, side) + more, side), -4, angle)
            options.append((more / 2 + 2 * (not is_block), start, 9.0, False))
    arrow(view, options, angle, text, pen)


def draw_actions(view: View, actions: Iterable[Action]) -> None:
    """Those that have only one place come first. The angles are marked when all arrows are there."""
    order = {"rope": 0, "bar": 0, "resultant": 1, "normal": 2, "weight": 3, "friction": 4}
    ranked = sorted(actions, key=lambda action: order.get(action.kind, 5) if action.way else 6)
    rays = []
    for action in ranked:
        if action.way:
            rays.append((action, action.way, _force(view, action, view.heading(action.way), ranked)))
        else:
            _couple(view, action)
    for action, way, (near, outward, length) in rays:
        is_known = not view.marked.isdisjoint(angles_in(way.x))
        if action.kind != "friction" and not (is_known and action.kind in ("normal", "resultant")):
            at = view.place(view.structure.points[action.point] + action.shift)
            corner = at if abs((heading(at, near) - outward + 180) % 360 - 180) < 1 else near
            slope = slope_at(view, action.point) if action.kind != "normal" else None
            mark_direction(view, way, [(corner, outward, length + math.dist(corner, near))], slope)


def _force(view: View, action: Action, angle: float, others: Sequence[Action]) -> Ray:
    assert action.way
    at = view.place(view.structure.points[action.point] + action.shift)
    length = _LENGTH + 4 * bool(angles_in(action.way.x) and action.kind != "friction")
    text, rim = view.box(action.size), 0.0 if action.shift else view.rim(action.point)
    if action.kind == "friction" and action.point in view.blocks:
        normal = next(other.way for other in others if other.kind == "normal" and other.row == action.row)
        face = view.heading(normal) + 180 if normal else angle + 90
        start = polar(at, view.depth(action.point, face) + 0.6, face)
        return arrow(view, [(0, polar(start, 1.5, angle), length, False)], angle, text, parts.FORCE)

    def near(pushes: bool) -> Point:
        outward = angle + 180 * pushes
        is_inner = action.kind == "weight" or (action.kind == "rope" and action.shift)
        return at if is_inner and not pushes else polar(at, view.reach(action.point, outward), outward)

    if action.kind == "weight" and action.point in view.blocks:
        length += view.reach(action.point, angle)
    pulls = action.kind in ("rope", "bar", "weight") or bool(rim)
    pulls = pulls or (
        action.kind == "load" and action.member not in view.segments and action.point in view.blocks
    )
    handicaps = {False: 0.0, True: 1.0} if pulls else {True: 0.0, False: 1.0}
    if action.kind in ("rope", "bar"):
        handicaps = {False: 0.0}
    elif action.kind in ("resultant", "weight") or (action.kind == "normal" and action.point in view.blocks):
        handicaps[pulls] = 9.0
    options: list[Option] = []
    for pushes, handicap in handicaps.items():
        options += [(handicap + more / 3, near(pushes), length + more, pushes) for more in (0, 3.5, 7)]
        options += [
            (handicap + 7, polar(near(pushes), 2.6, angle + side), length, pushes) for side in (90, -90)
        ]
    return arrow(view, options, angle, text, parts.FORCE)


def _couple(view: View, action: Action) -> None:
    rim = view.rim(action.point) if view.subject.wheels_of(action.member) else 0.0
    radii = [rim + 2.4, rim + 5] if rim else [5.0, 6.5]
    curved_arrow(view, view.at(action.point), radii, action.sense, view.box(action.size), parts.FORCE)


def draw_spreads(view: View, spreads: Sequence[Spread], *, are_replaced: bool = False) -> None:
    """Loads on one stretch stand on each other. Of those that resultants replace, only the outline shows."""
    sizes = [abs(view.number(part)) for spread in spreads for part in (spread.first, spread.last)]
    drawn: list[tuple[signs.Segment, Spread, float]] = []
    for spread in spreads:
        line, angle = (view.at(spread.start), view.at(spread.end)), view.heading(spread.way)
        ends = [view.number(part) for part in (spread.first, spread.last)]
        largest = max(ends, key=abs)
        height = _HIGHEST_LOAD * max(abs(largest) / (max(sizes) or 1), 0.5)
        across = math.sin(math.radians(angle - heading(*line)))
        under = [top for other, load, top in drawn if load.way == spread.way and _overlap(line, other)]
        lift = max(under, default=(signs.HALF_WIDTH + 0.25) / max(abs(across), 0.3))
        if abs(across) < 0.15:
            _axial(view, spread, line, angle, are_replaced)
            continue
        if len({row.row for row in spreads}) == 1:
            largest, height = math.copysign(max(sizes), largest), _HIGHEST_LOAD
        feet = (polar(line[0], -lift, angle), polar(line[1], -lift, angle))
        first, last = (
            polar(foot, -height * end / (largest or 1), angle) for foot, end in zip(feet, ends, strict=True)
        )
        drawn.append((line, spread, lift + height + 0.6))
        if are_replaced:
            view.line(feet[0], first, last, feet[1], pen=_REPLACED)
        else:
            signs.spread(view, feet, (first, last))
            _letter(view, spread, (first, last), angle + 180)
            if spread.start == spread.row.start:
                mark_direction(view, spread.way, [(foot, angle + 180, height) for foot in feet])


def _overlap(one: signs.Segment, other: signs.Segment) -> bool:
    inner = [(between(*a, share), b) for a, b in ((one, other), (other, one)) for share in (0.03, 0.5, 0.97)]
    return any(outlines.lies_on(point, [segment]) for point, segment in inner)


def _axial(view: View, spread: Spread, line: signs.Segment, angle: float, is_replaced: bool) -> None:
    if not is_replaced:
        start, end = sorted(
            (polar(at, 2.6, angle + 90) for at in line),
            key=lambda at: math.dist(at, polar(line[0], -1e4, angle)),
        )
        signs.axial_spread(view, start, end)
        _letter(view, spread, (polar(line[0], 3, angle + 90), polar(line[1], 3, angle + 90)), angle + 90)


def _letter(view: View, spread: Spread, tops: signs.Segment, outward: float) -> None:
    row = spread.row
    if row.first == row.last:
        if spread.start == row.start:
            spots = [spot._replace(angle=outward) for spot in along(*tops, 0.7, (1,))]
            view.label(view.box(row.first), spots, RED)
            view.room.reserve([polar(between(*tops), 2, outward)], 3)
        return
    for size, top, is_end in (
        (row.first, tops[0], spread.start == row.start),
        (row.last, tops[1], spread.end == row.end),
    ):
        if is_end and size != ZERO:
            view.label(
                view.box(size),
                around(top, (outward, outward + 45, outward - 45, outward + 90, outward - 90)),
                RED,
            )
