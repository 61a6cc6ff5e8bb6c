"""Bevel gears, seen from the side. Near sides of two meshing gears both move away from their pitch point."""

from reportgen.describe.types.figures.scene import Scene
from reportgen.drawing import parts
from reportgen.drawing.canvas import BLUE, CENTRE_LINE, GREEN, ORANGE, PURPLE, TEAL, THIN
from reportgen.drawing.labels import ABOVE, BELOW, LEFT, RIGHT, Spot, around
from reportgen.model.drawing import WHITE

APEX = (0.0, 0.0)


def pair(scene: Scene) -> None:
    """Draws two bevel gears on axes at a right angle."""
    ratio = scene.ratio("z_2", "z_3", 0.5, 0.4, 2.0)
    first, second = 21 * min(ratio, 1), 21 / max(ratio, 1)
    scene.line((-second, 0), (5, 0), pen=CENTRE_LINE)
    scene.line((0, -first), (0, 5), pen=CENTRE_LINE)
    for corner in ((-second, first), (-second, -first), (second, -first)):
        scene.line(APEX, corner, pen=parts.CONSTRUCTION)
    parts.cone(scene, APEX, LEFT, second, first, BLUE, 0.36)
    parts.cone(scene, APEX, BELOW, first, second, ORANGE, 0.36)
    scene.line((-second, 0), (-second - 25, 0), pen=parts.outline(BLUE))
    scene.line((0, -first), (0, -first - 25), pen=parts.outline(ORANGE))
    parts.bearing(scene, (-second - 13, 0), RIGHT)
    parts.bearing(scene, (0, -first - 13), ABOVE)
    parts.spin(scene, (-second - 21, 0), ABOVE, scene.rates("omega_21", "alpha_21"), BELOW)
    parts.spin(scene, (0, -first - 20), RIGHT, scene.rates("omega_31", "alpha_31"), RIGHT)
    scene.dimension((-second, 0), (-second, first), "z_2", 4)
    scene.dimension((0, -first), (second, -first), "z_3", -4)
    parts.point(scene, APEX, "V", 45)
    parts.point(scene, (-second, -first), "A", 225)
    parts.member(scene, "2", around((-0.82 * second, 0.82 * first), (45,)), BLUE)
    parts.member(scene, "3", around((0.82 * second, -0.82 * first), (45,)), ORANGE)


def differential(scene: Scene) -> None:
    """Draws a bevel differential, with its crown wheel and pinion."""
    side, crown, wide, high = 11.0, 29.0, 17.0, 20.0
    planet = side * scene.ratio("z_4", "z_5", 0.65, 0.55, 0.8)
    pinion = crown * scene.ratio("z_2", "z_3", 0.27, 0.24, 0.36)
    face = 0.24
    shaft = -wide + (1 - face) * pinion  # the crown wheel's face is the left wall of the cage
    cage = parts.outline(ORANGE)
    for up in (1, -1):
        back = shaft - pinion
        corners = ((back, 1.3), (back, crown), (-wide, (1 - face) * crown), (-wide, 1.3))
        parts.body(scene, *((x, up * y) for x, y in corners), colour=ORANGE)
        scene.line((-wide, up * high), (wide, up * high), (wide, up * 1.3), (wide + 2, up * 1.3), pen=cage)
        scene.line((0, up * high), (0, up * side), pen=cage)
        parts.cone(scene, APEX, up * ABOVE, side, planet, GREEN, 0.38)
        scene.rectangle((-0.8, up * 0.62 * side), (0.8, up * side), THIN, WHITE)
        scene.line((0, up * side), (0, up * (0.62 * side - 1.2)), pen=cage)
    for way, number, colour, end in ((-1, "5", PURPLE, 35.0), (1, "6", TEAL, 35.0)):
        parts.cone(scene, APEX, 90 - way * 90, planet, side, colour, 0.38)
        scene.line((way * planet, 0), (way * end, 0), pen=parts.outline(colour))
        scene.rectangle((way * end, -12), (way * (end + 3.5), 12), parts.outline(colour), parts.tint(colour))
        parts.bearing(scene, (way * 23.5, 0), RIGHT)
        parts.spin(scene, (way * 30, 0), BELOW, f"omega_{number}1", ABOVE)
        parts.member(scene, number, Spot((way * (planet + 0.5), -5.5), 90 - way * 90), colour)
        scene.label("z_5", Spot((way * (planet + 0.5), 4), 90 - way * 90))
    parts.cone(scene, (shaft, 0), ABOVE, crown, pinion, BLUE, face)
    scene.line((shaft, crown), (shaft, crown + 13), pen=parts.outline(BLUE))
    parts.bearing(scene, (shaft, crown + 4), ABOVE)
    parts.spin(scene, (shaft, crown + 10.5), RIGHT, "omega_21", RIGHT)
    parts.spin(scene, (0, side + 5.5), RIGHT, "omega_43", RIGHT)
    parts.motion(scene, (shaft - pinion - 2.5, -14), BELOW, "omega_31", -1)
    parts.point(scene, (shaft - pinion, crown), "A", 135)
    parts.point(scene, (-planet, side), "B", LEFT)
    parts.point(scene, (planet, side), "C", RIGHT)
    parts.member(scene, "2", Spot((shaft, crown * (1 - face / 2))), BLUE)
    parts.member(scene, "3", Spot((wide - 3, -high), BELOW), ORANGE)
    parts.member(scene, "4", Spot((-3.5, -side), BELOW), GREEN)
    scene.label("z_2", Spot((shaft + pinion, crown - 3.5), RIGHT))
    scene.label("z_3", Spot((shaft - pinion, crown - 7), LEFT))
    scene.label("z_4", Spot((4, -side), BELOW))
