"""Hoists as their statements describe them. Ropes hang plumb, so the wheels are placed to suit."""

from reportgen.describe.types.figures.scene import Scene
from reportgen.drawing import parts
from reportgen.drawing.canvas import BLUE, GREEN, ORANGE, PURPLE, TEAL
from reportgen.drawing.geometry import arc_points, polar
from reportgen.drawing.labels import ABOVE, BELOW, LEFT, RIGHT, Spot
from reportgen.model.drawing import BLACK, Point

ORIGIN = (0.0, 0.0)


def free_pulley(scene: Scene) -> None:
    """Draws a drum that lifts a stepped free pulley with its load."""
    large = 14.0
    small = large * scene.ratio("r_3", "R_3", 0.5, 0.35, 0.62)
    drum = large * scene.ratio("r_2", "R_3", 0.6, 0.45, 1.0)
    axis, top = (-large - drum, 25.0), (-small, -large - 5)
    parts.wheel(scene, axis, drum, colour=BLUE)
    parts.wheel(scene, ORIGIN, large, small, colour=ORANGE)
    parts.rope(scene, *arc_points(axis, drum, 120, 0), *arc_points(ORIGIN, large, 180, 360), (large, 31))
    parts.rope(scene, *arc_points(ORIGIN, small, 60, 180), top)
    scene.ground((large + 5, 31), (large - 5, 31))
    parts.load(scene, top, "4", GREEN)
    parts.pin(scene, axis)
    scene.dot(ORIGIN)
    parts.radius(scene, axis, drum, 200, "r_2")
    parts.radius(scene, ORIGIN, large, -25, "R_3", 2)
    parts.radius(scene, ORIGIN, small, 50, "r_3", 0.6)
    parts.turning(scene, axis, drum, 100, 1, scene.rates("omega_21", "alpha_21"))
    parts.turning(scene, ORIGIN, large, ABOVE, -1, scene.rates("omega_31", "alpha_31"))
    parts.motion(scene, (-small - 7.5, top[1] - 7), ABOVE, scene.rates("v_4", "a_4"), 1)
    parts.member(scene, "1", Spot((large + 5, 31.5), RIGHT))
    parts.member(scene, "2", parts.beside(axis, drum, 245), BLUE)
    parts.member(scene, "3", parts.beside(ORIGIN, large, 300), ORANGE)


def differential(scene: Scene) -> None:
    """Draws the differential hoist, whose spool rolls on a slope."""
    slope, large = 28.0, 11.5
    small = large * scene.ratio("r_4", "R_4", 0.5, 0.45, 0.75)
    spool = large * scene.ratio("R_3", "R_4", 0.9, 0.75, 0.95)
    step = spool * scene.ratio("r_3", "R_3", 0.5, 0.35, 0.65)
    free = (large + small) / 2

    def on_slope(uphill: float, height: float) -> Point:
        return polar(polar(ORIGIN, uphill, slope), large - 2 * spool + height, slope + 90)

    centre, hanging = on_slope(-30, spool), (large - free, -27.0)
    scene.ground(on_slope(-64, 0), on_slope(-19, 0))
    tall = spool + step + 2
    corners = ((-61, 0), (-49, 0), (-49, tall), (-61, tall))
    parts.body(scene, *(on_slope(*corner) for corner in corners), colour=BLUE)
    parts.wheel(scene, centre, spool, step, colour=ORANGE)
    parts.wheel(scene, ORIGIN, large, small, colour=GREEN)
    parts.wheel(scene, hanging, free, colour=PURPLE)
    parts.rope(scene, on_slope(-49, spool + step), *arc_points(centre, step, slope + 90, slope))
    parts.rope(scene, on_slope(-30, 2 * spool), on_slope(0, 2 * spool))
    parts.rope(scene, (-small, 0), *arc_points(hanging, free, 180, 360), (large, 0))
    top = (hanging[0], hanging[1] - free - 4)
    parts.rope(scene, hanging, top)
    parts.load(scene, top, "6", TEAL)
    parts.hinge(scene, hanging)
    parts.pin(scene, ORIGIN)
    scene.dot(centre)
    parts.radius(scene, centre, spool, 12, "R_3", 1.2)
    parts.radius(scene, centre, step, 205, "r_3", spool - step + 1)
    parts.radius(scene, ORIGIN, large, 20, "R_4", 1.2)
    parts.radius(scene, ORIGIN, small, 140, "r_4", large - small + 3.5)
    parts.radius(scene, hanging, free, -25, "r_5")
    parts.motion(scene, on_slope(-50, tall + 2.5), slope + 180, "v_2", -1)
    parts.turning(scene, centre, spool, slope + 112, 1, "omega_31")
    parts.turning(scene, ORIGIN, large, 75, 1, "omega_41")
    parts.turning(scene, hanging, free, 215, 1, "omega_51")
    parts.motion(scene, (top[0] + 7.5, top[1] - 7), ABOVE, "v_6", -1)
    parts.member(scene, "1", Spot(on_slope(-42, -2), slope - 90))
    parts.member(scene, "2", Spot(on_slope(-55, tall / 2)), BLUE)
    parts.member(scene, "3", parts.beside(centre, spool, slope + 30), ORANGE)
    parts.member(scene, "4", parts.beside(ORIGIN, large, 285), GREEN)
    parts.member(scene, "5", Spot((hanging[0] - 2, hanging[1] + 4)), PURPLE)


def sling(scene: Scene) -> None:
    """Draws a stepped drum whose two ropes carry a cylinder in a sling."""
    large, guide = 14.0, 3.0
    small = large * scene.ratio("r_2", "R_2", 0.6, 0.35, 0.75)
    size = large * scene.ratio("d", "R_2", 1.25, 1.2, 1.5) / 2
    slow = large + 13
    centre = (slow + size, -17.0)
    near, far = (slow - guide, small - guide), (slow + 2 * size - guide, large - guide)
    parts.wheel(scene, ORIGIN, large, small, colour=BLUE)
    parts.wheel(scene, centre, size, colour=ORANGE)
    for roller in (near, far):
        parts.wheel(scene, roller, guide, colour=BLACK)
        parts.pin(scene, roller, 225, guide + 1.5)
    loop = (
        *arc_points(near, guide, 90, 0),
        *arc_points(centre, size, 180, 360),
        *arc_points(far, guide, 0, 90),
    )
    parts.rope(scene, (0, small), *loop, (0, large))
    parts.pin(scene, ORIGIN)
    parts.radius(scene, ORIGIN, large, 205, "R_2", 2)
    parts.radius(scene, ORIGIN, small, -20, "r_2", 0.5)
    scene.dimension((slow, centre[1]), (slow + 2 * size, centre[1]), "d", -size - 3.5)
    scene.arrow(centre, (centre[0], centre[1] + size + 5))
    scene.label("v_T3", Spot((centre[0], centre[1] + size + 5), ABOVE))
    parts.point(scene, centre, "T_3", BELOW)
    parts.turning(scene, ORIGIN, large, 130, 1, "omega_21")
    parts.turning(scene, (centre[0] + 2, centre[1]), size, RIGHT, 1, "omega_31")
    parts.member(scene, "2", parts.beside(ORIGIN, large, BELOW), BLUE)
    parts.member(scene, "3", Spot((slow, centre[1] + 3), LEFT), ORANGE)


def two_drums(scene: Scene) -> None:
    """Draws a pulley that hangs from two drums."""
    size, top = 12.0, (0.0, -17.0)
    parts.wheel(scene, ORIGIN, size, colour=GREEN)
    for way, number, colour in ((-1, "2", BLUE), (1, "3", ORANGE)):
        drum = size * scene.ratio(f"r_{number}", "r_4", 0.75 - way * 0.1, 0.5, 1.1)
        axis = (way * (size + drum), 25.0)
        parts.wheel(scene, axis, drum, colour=colour)
        parts.rope(scene, *arc_points(axis, drum, 90 - way * 30, 90 + way * 90), (way * size, 0))
        parts.pin(scene, axis)
        parts.radius(scene, axis, drum, 90 + way * 45, f"r_{number}")
        parts.turning(scene, axis, drum, 90 - way * 15, -way, f"omega_{number}1")
        parts.member(scene, number, parts.beside(axis, drum, BELOW + way * 30), colour)
    parts.rope(scene, *arc_points(ORIGIN, size, 180, 360))
    parts.rope(scene, ORIGIN, top)
    parts.load(scene, top, "5", PURPLE)
    parts.hinge(scene, ORIGIN)
    parts.radius(scene, ORIGIN, size, 35, "r_4")
    parts.turning(scene, ORIGIN, size, ABOVE, -1, "omega_41")
    parts.motion(scene, (7.5, top[1] - 7), ABOVE, "v_5", -1)
    parts.member(scene, "4", parts.beside(ORIGIN, size, 215), GREEN)
