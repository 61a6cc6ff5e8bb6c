"""The figures are read back as a student reads them: labels, arrows and distances on the page."""

import cmath
import itertools
import math
import pickle
import random

import pytest

from reportgen.drawing import geometry
from reportgen.drawing.labels import label_rect
from reportgen.maths.printers.layout import symbol_box
from reportgen.maths.printers.unicode_text import plain
from reportgen.model.drawing import Circle, Path
from reportgen.model.problem import AlgebraicProblem
from reportgen.model.text import text_of
from reportgen.solve.analyse.task import analyse
from reportgen.solve.evaluate.givens import given_values
from tests.describe.planar.support import PROBLEMS, expanded, rows_of
from tests.describe.planar.test_random import NAMES, apex, degrees, load_rows, metres
from tests.support.books import compose_page
from tests.support.drawings import overlaps


def figures(tmp_path, rows, **changed):
    """Each figure with its caption, drawn from the givens alone. The statement's is the first."""
    problem, findings = expanded(tmp_path, rows)
    assert not findings.errors
    values, letters = given_values(analyse(problem.at_stage(AlgebraicProblem), findings))
    known = {name: float(value) for name, value in values.items() if name not in letters} | changed
    return [(text_of(sketch.caption), sketch.draw(known)) for sketch in problem.extras.sketches]


def statement(tmp_path, rows, **changed):
    return figures(tmp_path, rows, **changed)[0][1]


def captioned(found, start):
    return [drawing for caption, drawing in found if caption.startswith(start)]


def texts(drawing):
    return [plain(label.box) for label in drawing.labels]


def spelt(*symbols):
    return {plain(symbol_box(name)) for name in symbols}


def nearest(drawing, text, places):
    """Of the places, the one that the only label with this text stands at."""
    (label,) = [label for label in drawing.labels if plain(label.box) == text]
    left, bottom, right, top = label_rect(label)
    return min(
        places,
        key=lambda z: math.hypot(
            max(left - z.real, 0, z.real - right), max(bottom - z.imag, 0, z.imag - top)
        ),
    )


def point(drawing, name):
    dots = [
        complex(*s.centre) for s in drawing.shapes if isinstance(s, Circle) and s.radius in (0.4, 0.5, 0.8)
    ]
    return nearest(drawing, name, dots)


def arrow(drawing, symbol):
    """From tail to tip, of the coloured arrow that has this label at one of its ends."""
    ends = {}
    for shaft, head in itertools.pairwise(drawing.shapes):
        if isinstance(shaft, Path) and isinstance(head, Path) and head.pen is None and head.fill != "#000000":
            tail, tip = complex(*shaft.points[0]), complex(*head.points[0])
            ends |= {tail + 0.05 * (tip - tail): tip - tail, tip - 0.05 * (tip - tail): tip - tail}
    return ends[nearest(drawing, plain(symbol_box(symbol)), ends)]


def way(z):
    return pytest.approx(z / abs(z), abs=1e-6)


def assert_clean(found):
    for _, drawing in found:
        assert not overlaps(drawing)
        assert drawing.width <= 170 and drawing.height <= 135


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
def test_no_label_lies_on_anything(tmp_path, name):
    assert_clean(figures(tmp_path, rows_of(name)))


def test_the_check_of_labels_sees_a_placer_that_ignores_lines(tmp_path, monkeypatch):
    monkeypatch.setattr(geometry, "_segment_meets", lambda *_: False)
    found = figures(tmp_path, rows_of("band-brake"))
    assert any(overlaps(drawing) for _, drawing in found)


def loads(generator, names):
    return load_rows(
        [(name, complex(generator.randint(-9, 9), generator.randint(1, 9))) for name in names], 1
    )


def random_truss(generator):
    points, bars = {"A": 0j, "B": 3 + 0j}, [("A", "B")]
    for name in NAMES[2 : generator.randint(4, 9)]:
        one, other = generator.sample(list(points), 2)
        points[name] = apex(generator, points[one], points[other], points)
        bars += [(one, name), (name, other)]
    rows = [row for a, b in bars for row in (f"Bar | {a} | {b}", f"Find | N_{a}{b}")]
    return points, [
        *rows,
        "Pin | A",
        f"Roller | B | {generator.choice((0, 20, -35))}°",
        *loads(generator, "CD"),
    ]


def random_frame(generator):
    points = {"A": 0j, "B": complex(4, generator.randint(0, 2))}
    for name, ends in (("C", "AB"), ("D", "AC"), ("E", "BC")):
        points[name] = apex(generator, *(points[end] for end in ends), points)
    rows = ["Body | 2 | A D C", "Body | 3 | B E C", "Pin | A", "Pin | B", "Load | 2 kN/m | D | C"]
    return points, [*rows, "Couple | 3 kN*m | E", "Find | R_A", "Find | R_C", *loads(generator, "DE")]


def random_beam(generator):
    points = dict(zip(NAMES, (x / 4 + 0j for x in sorted(generator.sample(range(40), 6))), strict=False))
    pin, roller, loaded, turned = generator.sample(list(points), 4)
    first, last = sorted(generator.sample(list(points), 2))
    rows = [f"Body | beam | {' '.join(points)}", f"Pin | {pin}", f"Roller | {roller}", f"Find | R_{pin}"]
    rows += [
        f"Load | 1 kN/m | {first} | {last} | 4 kN/m",
        "Load | 2 kN/m | A | F",
        f"Couple | 5 kN*m | {turned}",
    ]
    return points, [*rows, *loads(generator, [loaded, roller])]


def random_linkage(generator):
    points = {
        "A": 0j,
        "D": 4 + 0j,
        "B": cmath.rect(generator.uniform(0.8, 1.5), generator.uniform(0, math.tau)),
    }
    points["C"] = apex(generator, points["B"], points["D"], points)
    points["E"] = apex(generator, points["B"], points["C"], points)
    points["F"] = points["E"] + cmath.rect(3, generator.uniform(-0.9, 0.9))
    rows = ["Body | 2 | A B", "Body | 3 | B C E", "Body | 4 | D C", "Bar | E | F", "Pin | A", "Pin | D"]
    rows += ["Given | omega_2 | 3 | rad/s", "Given | alpha_2 | -2 | rad/s^2", "Find | a_F", "Find | omega_4"]
    return points, [*rows, f"Roller | F | {degrees(cmath.rect(1, generator.uniform(-0.4, 0.4)))}"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("make", [random_truss, random_frame, random_beam, random_linkage])
def test_random_structures_are_legible_and_in_proportion(tmp_path, make, seed):
    points, rows = make(random.Random(seed))
    found = figures(tmp_path, "\n".join([*rows, *(f"Point | {n} | {metres(z)}" for n, z in points.items())]))
    assert len(found) > 1
    assert_clean(found)
    drawing = found[0][1]
    assert set(points) <= set(texts(drawing))
    marks = [complex(*s.centre) for s in drawing.shapes if isinstance(s, Circle) and s.radius < 0.85]
    first, last = (pick(points.values(), key=lambda z: (z.real, z.imag)) for pick in (min, max))
    assert any(
        all(
            any(
                abs(one + (z - first) * (other - one).real / (last - first).real - mark) < 1e-6
                for mark in marks
            )
            for z in points.values()
        )
        for one, other in itertools.permutations(set(marks), 2)
        if other.real - one.real > 15
    )


def test_the_band_brake_has_its_data_and_two_free_bodies(tmp_path):
    found = figures(tmp_path, rows_of("band-brake"))
    drum, lever = captioned(found, "Free-body")
    assert spelt("r_1", "r_2", "b", "c", "l", "f", "F", "G", "x", "y") <= set(texts(found[0][1]))
    assert not spelt("R_Mx", "R_Ny", "alpha", "beta") & set(texts(found[0][1]))
    assert spelt("R_Mx", "R_My", "G", "alpha", "beta", "r_1", "r_2") <= set(texts(drum))
    for tension, angle in (("S_1", 120), ("S_2", 60)):  # sin(beta) = r_2/b = 1/2
        pull = cmath.rect(1, math.radians(angle))
        assert (way(arrow(lever, tension)), way(arrow(drum, tension))) == (pull, -pull)


def test_a_pin_acts_in_opposite_ways_on_its_two_bodies(tmp_path):
    found = captioned(figures(tmp_path, rows_of("frame-with-a-pulley")), "Free-body")
    one, other = (drawing for drawing in found if spelt("R_Cx") <= set(texts(drawing)))
    for name in ("R_Cx", "R_Cy"):
        assert way(arrow(one, name)) == -arrow(other, name) / abs(arrow(other, name))


def test_the_figure_follows_a_variant(tmp_path):
    for theta in (40, 70):
        drawing = statement(tmp_path, rows_of("ladder-least-friction"), theta=math.radians(theta), s=1.0)
        a, b, d = (point(drawing, name) for name in "ABD")
        assert (way(b - a), abs(d - a) / abs(b - a)) == (
            cmath.rect(1, math.radians(theta)),
            pytest.approx(1 / 4),
        )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("where-to-put-the-support", "R_Ay | 3", "R_Ay | 1"),
        ("angle-at-which-a-ladder-slips", "f | 0.3", "f | 0.5"),
    ],
)
def test_an_unknown_shape_is_drawn_the_same_whatever_it_comes_to(name, old, new):
    one, other = (compose_page(rows).figures[0] for rows in (rows_of(name), rows_of(name, old, new)))
    assert one.picture == other.picture
    assert "not to scale" in text_of(one.caption)


def test_a_length_that_is_asked_cannot_be_measured(tmp_path):
    rows = rows_of("crank-torque") + "Find | x_C"
    for asked, is_true in ((rows_of("crank-torque"), True), (rows, False)):
        (caption, drawing), *_ = figures(tmp_path, asked)
        a, b, c = (point(drawing, name) for name in "ABC")
        x_c = 60 * math.cos(math.radians(40)) + math.sqrt(200**2 - (60 * math.sin(math.radians(40))) ** 2)
        assert math.isclose(abs(c - a) / abs(b - a), x_c / 60, rel_tol=0.03) == is_true
        assert ("not to scale" not in caption) == is_true


def test_letters_keep_their_order_and_are_dimensioned(tmp_path):
    rows = "Given | F\n| a\n| l\nFind | R_Ay\nPoint | A | 0 | 0\n| C | a | 0\n| B | l | 0\n"
    drawing = statement(tmp_path, rows + "Body | beam | A C B\nPin | A\nRoller | B\nForce | F | C | down")
    assert point(drawing, "A").real < point(drawing, "C").real < point(drawing, "B").real
    assert {"a", "l", "F"} <= set(texts(drawing))


def test_velocities_are_square_to_the_rays_from_the_instant_centre(tmp_path):
    (drawing,) = captioned(figures(tmp_path, rows_of("sliding-ladder")), "Velocities")
    a, b = point(drawing, "A"), point(drawing, "B")
    pole = point(drawing, next(text for text in texts(drawing) if text.startswith("P")))
    assert pole == pytest.approx(complex(a.real, b.imag))
    assert way(arrow(drawing, "v_A")) == 1
    assert arrow(drawing, "v_B") / arrow(drawing, "v_A") == pytest.approx((b - pole) / (a - pole))


def test_an_acceleration_that_nothing_decides_has_no_arrow(tmp_path):
    rows = "Given | F | 20 | N\nFind | a_Sx\nPoint | P | 0 | 0\n| S | 0 | 2 m\n| E | 7 m | 2 m\n"
    rows += "Wheel | 2 | S | 2 m\nRolls | 2 | frame | P\n"
    rows += "Body | 2 | S | 5 kg | 1 kg*m^2\n| hand | E\nRope | Z | S | E\nForce | F | E | right"
    (drawing,) = captioned(figures(tmp_path, rows), "Accelerations")
    assert spelt("a_S", "a_E") & set(texts(drawing)) == spelt("a_S")


def test_the_equations_stand_beside_their_free_bodies():
    runs = [run for section in compose_page(rows_of("band-brake")).sections for run in section.runs]
    assert [len(run.passages) for run in runs if run.figure] == [4, 3]


def test_sketches_travel_to_other_processes(tmp_path):
    sketches = expanded(tmp_path, rows_of("slider-crank"))[0].extras.sketches
    assert [sketch.draw({}) for sketch in pickle.loads(pickle.dumps(sketches))] == [
        s.draw({}) for s in sketches
    ]


def test_a_coordinate_with_an_angle_is_written_out_only_if_no_marked_angle_gives_it(tmp_path):
    assert any("cos" in text for text in texts(statement(tmp_path, rows_of("crane-about-to-tip"))))
    assert not any("cos" in text for text in texts(statement(tmp_path, rows_of("ladder-least-friction"))))
