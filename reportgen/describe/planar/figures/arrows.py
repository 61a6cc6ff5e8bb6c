"""Arrows for forces, couples and motions, each where there is most room for it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from reportgen.describe.planar.figures.angles import Ray, mark_direction, slope_at
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.statics.actions import Action
from reportgen.drawing import parts
from reportgen.drawing.canvas import MEDIUM
from reportgen.drawing.geometry import arc_points, heading, polar
from reportgen.drawing.labels import Spot, around, label_size
from reportgen.maths.boxes import Box
from reportgen.maths.poly import angles_in
from reportgen.model.drawing import Pen, Point

_LENGTH = 10.0
Option = tuple[float, Point, float, bool]  # a handicap, the near end, the length, and whether it pushes
_SHORT_LINK = 21.0


class Bend(NamedTuple):
    """A place for a curved arrow, which spans `half` to each side of `middle`."""

    handicap: float
    radius: float
    middle: float
    half: float
    crosses: bool = False


def arrow(view: View, options: Iterable[Option], angle: float, text: Box, pen: Pen) -> Ray:
    """Draws an arrow at the least crowded option, with its label. Returns the ray from its near end."""
    width, height = label_size(text)
    room = 1 + abs(math.cos(math.radians(angle))) * width + abs(math.sin(math.radians(angle))) * height

    def paths() -> Iterator[tuple[float, list[Point], tuple[Point, float, bool]]]:
        for handicap, near, length, pushes in options:
            outward = angle + 180 * pushes
            middle = polar(near, length + room / 2 + 0.5, outward)
            across = [(middle[0] + side * width / 2, middle[1]) for side in (1, -1)]
            yield handicap, [polar(near, 1.2, outward), middle, *across], (near, length, pushes)

    near, length, pushes = view.least_crowded(paths())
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


def _round_about(radii: Sequence[float]) -> Iterator[Bend]:
    """The places for a curved arrow on any side of its centre. The earlier radii are preferred."""
    for step, radius in enumerate(radii):
        half = 75.0 if radius < 6.8 else math.degrees(5.5 / radius)
        for order, middle in enumerate((90, 45, 135, 0, 180, 315, 225, 270)):
            yield Bend(step + order / 4, radius, middle, half)


def curved_arrow(view: View, centre: Point, options: Iterable[Bend], sense: int, text: Box, pen: Pen) -> None:
    """Draws a curved arrow at the least crowded option, with its label outside the arc or past its head."""

    def spots(bend: Bend) -> list[Spot]:
        tail, head = (bend.middle + direction * sense * bend.half for direction in (-1, 1))
        directions = ((head, 90), (head, 50), (head, 130), (tail, -90))
        ends = [
            Spot(polar(centre, bend.radius, end), end + direction * sense, 0.7)
            for end, direction in directions
        ]
        outside = parts.beside(centre, bend.radius, bend.middle)
        return ends if bend.crosses else [*outside, *ends]

    def option(bend: Bend) -> tuple[float, Sequence[Point], Bend]:
        arc = arc_points(centre, bend.radius, bend.middle - bend.half, bend.middle + bend.half)
        return bend.handicap + view.label_crowding(text, spots(bend)[0]), arc, bend

    bend = view.least_crowded(map(option, options))
    tail, head = (bend.middle + direction * sense * bend.half for direction in (-1, 1))
    view.arc_arrow(centre, bend.radius, tail, head, pen, 2.6 if pen.width > 0.35 else 2.2)
    view.label(text, spots(bend), pen.colour)
    view.keep_free(text, spots(bend))


def about_point(view: View, point: str, sense: int, text: Box, pen: Pen, *, round_wheel: bool = True) -> None:
    """Draws a curved arrow about a point, outside its wheel if it has one."""
    rim = view.rim(point) if round_wheel else 0.0
    radii = [rim + more for more in (2.3, 4.6, 7.5)] if rim > 3 else [5.0, 6.5]
    curved_arrow(view, view.at(point), _round_about(radii), sense, text, pen)


def turning_arrow(view: View, points: Sequence[str], pivot: str, sense: int, text: Box) -> None:
    """Draws a link's turning: round the rim of a wheel, across a link, or round the pin of a short one."""
    centre = view.at(pivot)
    far = max(map(view.at, points), key=lambda at: math.dist(at, centre))
    length = math.dist(centre, far)
    if length <= 1.01 * view.rim(pivot) or length < 6:
        about_point(view, pivot, sense, text, MEDIUM)
        return
    radii = [max(length * share, 6) for share in (0.62, 0.75, 0.45, 0.3, 0.87)]
    options = [
        Bend(step, radius, heading(centre, far), math.degrees(5 / radius), True)
        for step, radius in enumerate(radii)
    ]
    if length < _SHORT_LINK:
        options += _round_about([7.0])
    curved_arrow(view, centre, options, sense, text, MEDIUM)


def motion_arrow(view: View, point: str, angle: float, text: Box, pen: Pen = MEDIUM) -> None:
    """Draws a motion from the point, or beside what is drawn there, but not beyond the ground."""
    at, is_block, rim = view.at(point), point in view.blocks, view.rim(point)
    near = polar(at, view.reach(point, angle), angle)
    options: list[Option] = [
        (3.0 * is_block, near, length, False) for length in ((9.0, rim + 5) if rim else (_LENGTH,))
    ]
    for side in (angle + 90, angle - 90):
        depth = view.depth(point, side) if is_block else 1.3
        for more, ahead in product((2.0, 4.5), (-4.0, 1.0)):
            between_them = view.room.crowding([polar(at, depth + 1.2, side), polar(at, depth + more, side)])
            start = polar(polar(at, depth + more, side), ahead, angle)
            options.append(
                (more / 2 + 3 * between_them + 2 * (not is_block) + 4 * bool(rim), start, 9.0, False)
            )
    arrow(view, options, angle, text, pen)


def draw_actions(view: View, actions: Iterable[Action]) -> None:
    """Draws the forces and couples, those with only one place first, and then marks their angles."""
    order = {"rope": 0, "bar": 0, "resultant": 1, "weight": 2, "normal": 3, "friction": 4}
    ranked = sorted(actions, key=lambda action: order.get(action.kind, 5) if action.direction else 6)
    rays = []
    for action in ranked:
        if action.direction:
            rays.append(
                (action, action.direction, _force(view, action, view.heading(action.direction), ranked))
            )
        else:
            _couple(view, action)
    for action, direction, (near, outward, length) in rays:
        is_known = not view.marked.isdisjoint(angles_in(direction.x))
        if action.kind != "friction" and not (is_known and action.kind in ("normal", "resultant")):
            at = view.place(view.structure.points[action.point] + action.shift)
            corner = at if abs((heading(at, near) - outward + 180) % 360 - 180) < 1 else near
            slope = slope_at(view, action.point) if action.kind != "normal" else None
            mark_direction(view, direction, [(corner, outward, length + math.dist(corner, near))], slope)


def _force(view: View, action: Action, angle: float, others: Sequence[Action]) -> Ray:
    """Draws a force as pushing or pulling, whichever is usual and has room. Returns its ray."""
    assert action.direction
    text = view.box(action.magnitude)
    length = _LENGTH + 4 * bool(angles_in(action.direction.x) and action.kind != "friction")
    if action.kind in ("friction", "normal") and action.point in view.blocks:
        return arrow(view, _on_face(view, action, angle, length, others), angle, text, parts.FORCE)
    at = view.place(view.structure.points[action.point] + action.shift)
    rim = 0.0 if action.shift else view.rim(action.point)
    if action.kind == "weight" and action.point in view.blocks:
        length += view.reach(action.point, angle)
    lengths = [rim - 4.5, rim + 3, rim + 6] if 10 < rim < 15 else [length + more for more in (0, 3.5, 7)]
    options: list[Option] = []
    for pushes, handicap in _handicaps(view, action, bool(rim)).items():
        outward = angle + 180 * pushes
        is_inner = not pushes and (action.kind == "weight" or bool(action.shift))
        near = at if is_inner else polar(at, view.reach(action.point, outward), outward)
        options += [(handicap + step * 1.2, near, each, pushes) for step, each in enumerate(lengths)]
        options += [(handicap + 8, polar(near, 2.6, angle + side), length, pushes) for side in (90, -90)]
    return arrow(view, options, angle, text, parts.FORCE)


def _handicaps(view: View, action: Action, is_on_axle: bool) -> dict[bool, float]:
    """The penalty for drawing the force as pushing (True) and as pulling (False)."""
    if action.kind in ("rope", "bar"):
        return {False: 0.0}
    if action.kind == "weight":
        return {False: 0.0, True: 9.0}
    if action.kind in ("resultant", "normal") and not is_on_axle:
        return {True: 0.0, False: 7.0}
    has_bar = any(
        other.point == action.point and other.kind == "bar" for other in view.subject.forces.actions
    )
    pulls = (
        is_on_axle
        or (action.point in view.blocks and not has_bar)
        or not (action.member in view.segments or has_bar)
    )
    return (
        {False: 0.0, True: 1.0}
        if (pulls and action.kind != "support") or is_on_axle
        else {True: 0.0, False: 1.0}
    )


def _on_face(
    view: View, action: Action, angle: float, length: float, others: Sequence[Action]
) -> list[Option]:
    """The options for a normal force, which presses on a block's face, or for friction along that face."""
    at = view.at(action.point)
    normal = next(other.direction for other in others if other.kind == "normal" and other.row == action.row)
    face = view.heading(normal) + 180 if normal else angle + 90
    middle = polar(at, view.depth(action.point, face) + 0.4, face)
    if action.kind == "friction":
        half = view.depth(action.point, angle)
        return [
            (0.0, polar(middle, half - 1.5, angle), length, False),
            (1.0, polar(middle, 1.5 - half, angle), length, True),
        ]
    shifts = ((0.0, 0.0), (0.5, 2.8), (0.5, -2.8))
    return [(cost, polar(middle, shift, face + 90), length, True) for cost, shift in shifts]


def _couple(view: View, action: Action) -> None:
    is_wheel = bool(view.subject.wheels_of(action.member))
    about_point(
        view, action.point, action.sense, view.box(action.magnitude), parts.FORCE, round_wheel=is_wheel
    )
