"""The band brake, whole and as free bodies. The wheel is at the origin."""

import math
from dataclasses import replace

from reportgen.describe.types.figures.scene import Scene
from reportgen.drawing import parts
from reportgen.drawing.canvas import BLUE, CENTRE_LINE, GREEN, ORANGE, THIN
from reportgen.drawing.geometry import arc_points, polar
from reportgen.drawing.labels import ABOVE, BELOW, RIGHT, Spot, around
from reportgen.model.drawing import WHITE, Pen

ORIGIN = (0.0, 0.0)
_BAND = replace(parts.ROPE, width=0.65)
_LEVER = 60.0


def _proportions(scene: Scene, wheel: float) -> tuple[float, float, float, float]:
    """The shaft's radius, b, c, and β in degrees."""
    sine = scene.ratio("r_2", "b", 0.5, 0.38, 0.56)
    shaft, arm = (
        wheel * scene.ratio("r_1", "r_2", 0.4, 0.38, 0.5),
        _LEVER * scene.ratio("c", "l", 0.4, 0.3, 0.65),
    )
    return shaft, wheel / sine, arm, math.degrees(math.asin(sine))


def whole(scene: Scene) -> None:
    """Draws the band brake as it is set."""
    wheel = 15.5
    shaft, drop, arm, beta = _proportions(scene, wheel)
    joint, pivot, end = (0.0, -drop), (-arm, -drop), (_LEVER - arm, -drop)
    parts.wheel(scene, ORIGIN, wheel - 0.5, shaft, colour=BLUE)
    parts.lever(scene, pivot, end, ORANGE)
    scene.polygon(joint, *arc_points(ORIGIN, wheel, -beta, 180 + beta), pen=_BAND)
    top = (shaft, -drop - 4)
    scene.line((shaft, -wheel - 0.5), top, pen=Pen(WHITE, 1.5))  # the rope passes in front of band and lever
    parts.rope(scene, *arc_points(ORIGIN, shaft, 120, 0), top)
    parts.load(scene, top, "G", GREEN, 7, 6)
    scene.dimension(pivot, (-arm, 0), "b", 6)
    scene.line((-arm, 0), ORIGIN, pen=THIN)
    scene.dimension(pivot, joint, None, -13)
    scene.label("c", Spot((-arm / 2, -drop - 13), ABOVE, 0.6))
    scene.dimension(pivot, end, None, -18.5)
    scene.label("l", Spot((_LEVER / 2 - arm, -drop - 18.5), ABOVE, 0.6))
    parts.pin(scene, ORIGIN)
    parts.pin(scene, pivot, height=4)
    parts.hinge(scene, joint)
    parts.force(scene, (end[0], end[1] + 14), (end[0], end[1] + 1.3), "F", pushes=True)
    parts.radius(scene, ORIGIN, wheel - 0.5, 10, "r_2", 2.5)
    parts.radius(scene, ORIGIN, shaft, 42, "r_1", 1)
    scene.label("M", [Spot((-0.6, 0), 108, 0.6), Spot((-1.5, 0), ABOVE, 6.2)])
    scene.label("N", Spot((-arm, -drop + 1.1), ABOVE))
    scene.label("A", Spot((-2.8, -drop - 1.1), BELOW))
    scene.label("f", parts.beside(ORIGIN, wheel + 0.4, 140))
    scene.arc_arrow(ORIGIN, wheel + 2.8, 105, 60)


def free_bodies(scene: Scene) -> None:
    """Draws the band brake's free-body diagrams."""
    wheel = 19.0
    shaft, drop, arm, beta = _proportions(scene, wheel)
    joint = (0.0, -drop)
    parts.wheel(scene, ORIGIN, wheel - 0.5, shaft, colour=BLUE)
    scene.arc(ORIGIN, wheel, -beta, 180 + beta, _BAND)
    scene.line(ORIGIN, joint, pen=CENTRE_LINE)
    for angle, pull, name in ((180 + beta, BELOW + beta, "S_1"), (-beta, BELOW - beta, "S_2")):
        tangent = polar(ORIGIN, wheel, angle)
        scene.line(ORIGIN, polar(ORIGIN, wheel + 4.5, angle), pen=THIN)
        scene.line(tangent, joint, pen=parts.CONSTRUCTION)
        parts.force(scene, tangent, polar(tangent, 14, pull), name, side=-1 if name == "S_1" else 1)
    parts.angle_mark(scene, ORIGIN, wheel + 3.2, -beta, 180 + beta, "alpha")
    parts.angle_mark(scene, joint, min(9, drop - wheel - 1), ABOVE, ABOVE + beta, "beta")
    parts.force(scene, ORIGIN, (13, 0), "R_x", side=1)
    parts.force(scene, ORIGIN, (0, 13), "R_y", side=-1)
    parts.force(scene, (shaft, 0), (shaft, -13), "G", side=-1)
    parts.radius(scene, ORIGIN, shaft, 135, "r_1", 0.8)
    scene.label("r_2", Spot(polar(ORIGIN, (wheel + shaft) / 2, 180 + beta), 90 + beta, 0.6))
    parts.hinge(scene, ORIGIN)
    scene.label("M", around(ORIGIN, (45, 235), 1))
    parts.point(scene, joint, "A", RIGHT)

    level, left = -14.0, 52.0
    pivot, joint, end = (left, level), (left + arm, level), (left + _LEVER, level)
    scene.dimension(pivot, joint, "c", -6)
    scene.dimension(pivot, end, "l", -12)
    parts.lever(scene, pivot, end, ORANGE)
    scene.line(joint, (joint[0], level + 19), pen=CENTRE_LINE)
    parts.force(scene, joint, polar(joint, 19, ABOVE + beta), "S_1")
    parts.force(scene, joint, polar(joint, 19, ABOVE - beta), "S_2")
    parts.angle_mark(scene, joint, 11, ABOVE, ABOVE + beta, "beta")
    parts.angle_mark(scene, joint, 11, ABOVE - beta, ABOVE, "beta")
    parts.force(scene, (left - 14, level), (left - 0.8, level), "S_x", pushes=True)
    parts.force(scene, pivot, (left, level + 13), "S_y")
    parts.force(scene, (end[0], level + 14), (end[0], level + 1.3), "F", pushes=True)
    for at in (pivot, joint):
        parts.hinge(scene, at)
    scene.label("N", Spot((left - 1.5, level - 1.1), 225, 0.5))
    scene.label("A", Spot((joint[0] + 2.6, level - 1.1), BELOW))

    corner = (36.0, 12.0)
    for angle, name in ((RIGHT, "x"), (ABOVE, "y")):
        scene.arrow(corner, polar(corner, 9, angle), THIN, 2)
        scene.label(name, Spot(polar(corner, 9, angle), angle))
