"""Instant centres and triangles of velocities. Members keep the colours that they have in the statement."""

from reportgen.describe.types.figures.scene import Scene
from reportgen.drawing import parts
from reportgen.drawing.canvas import BLUE, GREEN, ORANGE, PURPLE
from reportgen.drawing.labels import ABOVE, BELOW, LEFT, RIGHT
from reportgen.model.drawing import Point

ORIGIN = (0.0, 0.0)


def _chain(scene: Scene, start: Point, offset: float, *links: tuple[Point, str]) -> None:
    """Dimensions end to end."""
    for end, name in links:
        scene.dimension(start, end, name, offset)
        start = end


def free_pulley(scene: Scene) -> None:
    """Draws the velocities across the free pulley, from its instant centre."""
    large, fastest = 17.0, 25.0
    small = large * scene.ratio("r_3", "R_3", 0.5, 0.35, 0.62)
    pole, rim, step = (large, 0.0), (-large, 0.0), (-small, 0.0)
    parts.wheel(scene, ORIGIN, large, small, colour=ORANGE)
    parts.rope(scene, pole, (large, 21))
    scene.ground((large + 4, 21), (large - 4, 21))
    lift = fastest * (large + small) / (2 * large)
    parts.velocities(scene, ABOVE, (pole, 0, None), (step, lift, "v_4"), (rim, fastest, "v_A"))
    _chain(scene, step, -large - 3, (ORIGIN, "r_3"), (pole, "R_3"))
    scene.dot(ORIGIN)
    parts.instant_centre(scene, pole, "P", RIGHT)
    parts.point(scene, rim, "A", LEFT)
    parts.point(scene, step, "B", 225, 135)
    parts.turning(scene, ORIGIN, large, 215, -1, "omega_31")


def differential_hoist(scene: Scene) -> None:
    """Draws the velocities across the rolling spool, from its instant centre."""
    large, fastest = 15.0, 28.0
    small = large * scene.ratio("r_3", "R_3", 0.5, 0.35, 0.58)
    pole, step, top = (0.0, -large), (0.0, small), (0.0, large)
    scene.ground((-22, -large), (15, -large))
    parts.wheel(scene, ORIGIN, large, small, colour=ORANGE)
    pull = fastest * (large + small) / (2 * large)
    parts.velocities(scene, LEFT, (pole, 0, None), (step, pull, "v_2"), (top, fastest, "v_B"))
    _chain(scene, pole, -large - 4, (ORIGIN, "R_3"), (step, "r_3"))
    scene.dot(ORIGIN)
    parts.instant_centre(scene, pole, "P_3", BELOW)
    parts.point(scene, step, "A", 50, ABOVE)
    parts.point(scene, top, "B", ABOVE)
    parts.turning(scene, ORIGIN, large, 57, 1, "omega_31")

    centre, size, rise = (62.0, 0.0), 16.0, 20.0
    share = scene.ratio("r_4", "R_4", 0.5, 0.3, 0.55)
    left, right = (centre[0] - size, 0.0), (centre[0] + size, 0.0)
    pole = (centre[0] - size * (1 - share) / (1 + share), 0.0)
    parts.wheel(scene, centre, size, colour=PURPLE)
    lift = rise * (1 - share) / 2
    parts.velocities(scene, ABOVE, (left, -share * rise, "v_D"), (centre, lift, "v_6"), (right, rise, "v_C"))
    _chain(scene, pole, -size - 3, (centre, "x_5"), (right, "r_5"))
    scene.dot(centre)
    parts.instant_centre(scene, pole, "P_5", 125)
    parts.point(scene, right, "C", RIGHT)
    parts.point(scene, left, "D", LEFT)
    parts.turning(scene, centre, size, 125, 1, "omega_51")


def sling(scene: Scene) -> None:
    """Draws the velocities across the slung cylinder, from its instant centre."""
    size, fastest = 12.0, 24.0
    share = scene.ratio("r_2", "R_2", 0.6, 0.3, 0.78)
    slow, fast, pole = (-size, 0.0), (size, 0.0), (-size - 2 * size * share / (1 - share), 0.0)
    parts.wheel(scene, ORIGIN, size, colour=ORANGE)
    lift = fastest * (1 + share) / 2
    arrows = (slow, share * fastest, "v_A"), (ORIGIN, lift, "v_T3"), (fast, fastest, "v_B")
    parts.velocities(scene, ABOVE, (pole, 0, None), *arrows)
    _chain(scene, pole, -size - 3, (slow, "x"), (fast, "d"))
    parts.instant_centre(scene, pole, "P", LEFT)
    parts.point(scene, slow, "A", 225)
    parts.point(scene, fast, "B", 315)
    parts.point(scene, ORIGIN, "T_3", BELOW)
    parts.turning(scene, (size - 4, 0), 10, 30, 1, "omega_31")


def two_drums(scene: Scene) -> None:
    """Either rope may be the faster, or run backwards, so this one follows the values wherever it can."""
    size, values = 14.0, scene.values
    lift, swing = 0.7, 0.3
    if {"v_5", "r_4", "omega_41"} <= values.keys() and (values["v_5"] or values["omega_41"]):
        lift, swing = values["v_5"], values["r_4"] * values["omega_41"]
    scale = 24 / (abs(lift) + abs(swing))
    left, right = (-size, 0.0), (size, 0.0)
    arrows: list[tuple[Point, float, str | None]] = [
        (left, scale * (lift + swing), "v_A"),
        (ORIGIN, scale * lift, "v_5"),
        (right, scale * (lift - swing), "v_B"),
    ]
    pole = (size * lift / swing, 0.0) if abs(lift) < 7 * abs(swing) else None
    parts.wheel(scene, ORIGIN, size, colour=GREEN)
    parts.velocities(
        scene, ABOVE, *sorted([*arrows, *([(pole, 0.0, None)] if pole else [])], key=lambda a: a[0])
    )
    _chain(scene, left, -size - 3 if lift >= 0 else size + 3, (ORIGIN, "r_4"), (right, "r_4"))
    scene.dot(ORIGIN)
    parts.point(scene, left, "A", LEFT, 225, 135)
    parts.point(scene, right, "B", RIGHT, 315, 45)
    if pole:
        parts.instant_centre(scene, pole, "P", BELOW, ABOVE)


def plank(scene: Scene) -> None:
    """Draws the velocities across the rolling wheel and the roller."""
    large, fastest = 17.0, 27.0
    small = large * scene.ratio("r_4", "R_4", 0.5, 0.38, 0.75)
    roller = large * scene.ratio("r_2", "R_4", 0.4, 0.34, 0.6)
    pole, step = (0.0, -large), (0.0, small)
    axis, contact = (56.0, small - roller), (56.0, small)
    scene.ground((-15, -large), (22, -large))
    parts.wheel(scene, ORIGIN, large, small, colour=GREEN)
    parts.wheel(scene, axis, roller, colour=BLUE)
    centre_speed = fastest * large / (large + small)
    parts.velocities(scene, RIGHT, (pole, 0, None), (ORIGIN, centre_speed, "v_S"), (step, fastest, "v_3"))
    parts.velocities(scene, RIGHT, (axis, 0, None), (contact, fastest, "v_3"))
    parts.pin(scene, axis)
    _chain(scene, pole, large + 4, (ORIGIN, "R_4"), (step, "r_4"))
    scene.dimension(axis, contact, "r_2", roller + 3)
    parts.instant_centre(scene, pole, "P", BELOW)
    parts.point(scene, ORIGIN, "S", 225, 315)
    parts.point(scene, step, "A", ABOVE, 315)
    parts.point(scene, contact, "B", ABOVE)
    parts.turning(scene, ORIGIN, large, 58, -1, "omega_41")
    parts.turning(scene, axis, roller, -55, -1, "omega_21")
