"""Drives with fixed axes, and the rolling plank."""

import math
from dataclasses import replace

from reportgen.describe.types.figures.scene import Scene
from reportgen.drawing import parts
from reportgen.drawing.canvas import BLUE, CENTRE_LINE, GREEN, ORANGE
from reportgen.drawing.geometry import arc_points, polar
from reportgen.drawing.labels import ABOVE, BELOW, LEFT, RIGHT, Spot, around

ORIGIN = (0.0, 0.0)


def rack(scene: Scene) -> None:
    """Draws a rack and its pinion."""
    teeth, module = 20, 1.6
    size, pitch = teeth * module / 2, math.pi * module
    # Half the width of a tooth as a share of the pitch, and its height in modules, from root to tip.
    flank = ((0.29, -1.2), (0.24, 0.0), (0.11, 1.0))
    profile = [(-share, height) for share, height in flank] + list(flank[::-1])
    rim = [
        polar(ORIGIN, size + height * module, BELOW + 360 * (tooth + share) / teeth)
        for tooth in range(teeth)
        for share, height in profile
    ]
    crest = [
        ((tooth + 0.5 + share) * pitch, -size + height * module)
        for tooth in range(-6, 6)
        for share, height in ((-0.36, -1.2), (-0.12, 1.0), (0.12, 1.0), (0.36, -1.2))
    ]
    back = -size - 7.5
    parts.body(scene, *crest, (crest[-1][0], back), (crest[0][0], back), colour=ORANGE)
    parts.body(scene, *rim, colour=BLUE)
    scene.circle(ORIGIN, size, CENTRE_LINE)
    scene.line((-32, -size), (32, -size), pen=CENTRE_LINE)
    for left in (-25, 13):
        scene.ground((left, back - 0.7), (left + 12, back - 0.7))
    parts.pin(scene, ORIGIN)
    parts.radius(scene, ORIGIN, size, 40, "r_2")
    parts.point(scene, (0, -size), "A", ABOVE)
    parts.turning(scene, ORIGIN, size + module, 140, 1, scene.rates("omega_21", "alpha_21"))
    parts.motion(scene, (19, -size + 4.5), RIGHT, scene.rates("v_3", "a_3"), 1, 11)
    parts.member(scene, "2", Spot((-8, 3)), BLUE)
    parts.member(scene, "3", Spot((-10, back + 2.8)), ORANGE)
    parts.member(scene, "1", Spot((-25, back - 2.6), LEFT))


def belt(scene: Scene) -> None:
    """Draws two pulleys and their belt."""
    ratio = scene.ratio("r_2", "r_3", 0.5, 0.4, 2.5)
    driving, driven = 15 * min(ratio, 1), 15 / max(ratio, 1)
    other = (38.0, 0.0)
    lean = ABOVE + math.degrees(math.asin((driven - driving) / other[0]))
    parts.wheel(scene, ORIGIN, driving, colour=BLUE)
    parts.wheel(scene, other, driven, colour=ORANGE)
    loop = (
        *arc_points(ORIGIN, driving + 0.45, lean, 360 - lean),
        *arc_points(other, driven + 0.45, -lean, lean),
    )
    scene.polygon(*loop, pen=replace(parts.ROPE, width=0.5))
    for centre, size, number, colour, side in (
        (ORIGIN, driving, "2", BLUE, 1),
        (other, driven, "3", ORANGE, -1),
    ):
        parts.pin(scene, centre)
        parts.radius(scene, centre, size, 90 + side * 110, f"r_{number}")
        rates = scene.rates(f"omega_{number}1", f"alpha_{number}1")
        parts.turning(scene, centre, size + 0.5, 90 + side * 32, -1, rates)
        parts.member(scene, number, parts.beside(centre, size + 0.8, BELOW - side * 20), colour)
    span = polar(polar(ORIGIN, driving + 2.6, lean), 13, lean - 90)
    parts.motion(scene, span, lean - 90, "v", 1)


def winch(scene: Scene) -> None:
    """Draws a pinion, a gear with its drum, and the load."""
    gear = 18.0
    pinion = gear * scene.ratio("r_2", "r_3", 0.45, 0.33, 0.68)
    drum = gear * scene.ratio("R", "r_3", 0.6, 0.35, 0.8)
    axis = (-gear - pinion, 0.0)
    parts.wheel(scene, ORIGIN, gear, drum, colour=ORANGE)
    parts.wheel(scene, axis, pinion, colour=BLUE)
    top = (drum, -gear - 7)
    parts.rope(scene, *arc_points(ORIGIN, drum, 130, 0), top)
    parts.load(scene, top, "4", GREEN)
    for centre in (ORIGIN, axis):
        parts.pin(scene, centre)
    parts.radius(scene, axis, pinion, 205, "r_2")
    parts.radius(scene, ORIGIN, gear, 20, "r_3", 2)
    parts.radius(scene, ORIGIN, drum, 140, "R")
    parts.point(scene, (-gear, 0), "A", RIGHT, LEFT)
    parts.turning(scene, axis, pinion, 110, -1, scene.rates("N_21", "omega_21"))
    parts.turning(scene, ORIGIN, gear, 65, 1, scene.rates("N_31", "omega_31"))
    parts.motion(scene, (drum + 7.5, top[1] - 7), ABOVE, scene.rates("v_0", "a_0"), -1)
    parts.member(scene, "2", parts.beside(axis, pinion, BELOW), BLUE)
    parts.member(scene, "3", parts.beside(ORIGIN, gear, 245), ORANGE)


def plank(scene: Scene) -> None:
    """Draws a plank on a roller and on a stepped wheel that rolls on the ground."""
    large = 17.0
    small = large * scene.ratio("r_4", "R_4", 0.5, 0.38, 0.75)
    roller = large * scene.ratio("r_2", "R_4", 0.4, 0.34, 0.6)
    axis = (36.0, small - roller)
    scene.ground((-23, -large), (23, -large))
    parts.wheel(scene, ORIGIN, large, small, colour=GREEN)
    parts.wheel(scene, axis, roller, colour=BLUE)
    parts.lever(scene, (-21, small + 1.3), (46, small + 1.3), ORANGE, 2.6)
    parts.pin(scene, axis)
    parts.radius(scene, ORIGIN, large, 205, "R_4", 2)
    parts.radius(scene, ORIGIN, small, 305, "r_4", 1)
    parts.radius(scene, axis, roller, 215, "r_2")
    scene.arrow(ORIGIN, (20.5, 0))
    scene.label("v_S", around((20.5, 0), (RIGHT, BELOW)))
    parts.point(scene, ORIGIN, "S", 135, ABOVE)
    parts.turning(scene, ORIGIN, large, ABOVE, -1, "omega_41")
    parts.turning(scene, axis, roller, -50, -1, "omega_21")
    parts.motion(scene, (24, small + 5), RIGHT, "v_3", 1)
    parts.member(scene, "2", parts.beside(axis, roller, 255), BLUE)
    parts.member(scene, "3", Spot((44, small + 2.6), ABOVE), ORANGE)
    parts.member(scene, "4", parts.beside(ORIGIN, large, -38), GREEN)
    parts.member(scene, "1", Spot((23, -large - 0.5), RIGHT))
