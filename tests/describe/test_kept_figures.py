"""A type's figure is drawn once for each set of proportions."""

from reportgen.describe.types.figures.scene import Drawings, Scene


def brake(drawings, **changed):
    values = {"r_1": 0.2, "r_2": 0.5, "b": 1.0, "c": 0.8, "l": 2.0} | changed
    return drawings.drawn("brake.whole", Scene(values, {}, ()))


def test_like_proportions_share_a_drawing_and_others_get_their_own():
    drawings = Drawings()
    first = brake(drawings)
    assert brake(drawings, c=1.6, l=4.0) is first
    other = brake(drawings, c=1.2)
    assert other != first and other == brake(Drawings(), c=1.2)


def test_a_figure_that_reads_values_is_drawn_afresh():
    def hoist(drawings, omega):
        return drawings.drawn("poles.two_drums", Scene({"r_4": 0.25, "v_5": 1.3, "omega_41": omega}, {}, ()))

    drawings = Drawings()
    assert hoist(drawings, 2.8) != hoist(drawings, -2.8)
