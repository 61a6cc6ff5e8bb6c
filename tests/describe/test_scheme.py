import io
import math
import os
import random
import subprocess
import sys
from dataclasses import replace

import pytest
from PIL import Image, ImageChops

from reportgen.describe.gears.mechanism import FRAME
from reportgen.describe.gears.scheme import draw, texts
from reportgen.describe.gears.topology import topology_of
from reportgen.drawing.canvas import Canvas
from reportgen.drawing.labels import Spot, around, label_rect
from reportgen.maths.printers.layout import symbol_box
from reportgen.maths.tree import Sym
from reportgen.model.drawing import Drawing, Label
from reportgen.report.snippets import pictures_of
from reportgen.report.templating import Templates
from tests.support import scheme_reading as reading
from tests.support.books import ROOT
from tests.support.drawings import overlaps
from tests.support.known_trains import TRAINS, described, simple_set
from tests.support.random_trains import random_train

# Each of three shafts meshes with each of three others, which no plane figure can show without a crossing.
TANGLED = "; ".join(
    f"{one} z_{one}{other}=30 {other} z_{other}{one}=20 ex" for one in "abc" for other in "def"
)


@pytest.fixture(autouse=True)
def a_colour_for_each_body(monkeypatch):
    monkeypatch.setattr(texts, "COLOURS", [f"#0000{n:02x}" for n in range(1, 99)])


def scheme(text):
    mechanism, radii, speeds = described(text)
    return draw.draw_scheme(topology_of(mechanism), radii, speeds)


def check(mechanism, radii, speeds):
    """The scheme, once it has been found to show this train, and legibly."""
    topology = topology_of(mechanism)
    drawing = draw.draw_scheme(topology, radii, speeds)
    assert drawing.width <= 165.01
    assert drawing.height <= 110.01
    assert overlaps(drawing) == []
    assert reading.collisions(drawing) == []

    colours = {FRAME: "#000000"} | reading.names(drawing)
    assert set(colours) == {FRAME, *topology.bodies}
    boxes = [label.box for label in drawing.labels]
    assert all(symbol_box(speed) in boxes for speed in speeds.values())
    sizes = [size.name for size in radii if isinstance(size, Sym) and not size.name.startswith("d")]
    assert all(symbol_box(size) in boxes for size in sizes)

    points = reading.pitch_points(drawing)
    assert len(points) == len(mechanism.meshes)
    for index, mesh in enumerate(mechanism.meshes):
        (letter,) = (
            label for label in drawing.labels if label.box == symbol_box(topology.pitch_letter(index))
        )
        target = reading.pointed_at(drawing, letter)
        _, touching = min(points, key=lambda point: math.dist(point[0], target))
        assert touching == {colours[mesh.first.body], colours[mesh.second.body]}

    # A gear on a pin or on another shaft shows as two halves; all else of a body hangs together.
    # So does the bearing in an arm, which holds a planet that is itself a carrier.
    arms = {arm for planet, arm in topology.carrier_of.items() if planet in topology.carrier_of.values()}
    for body in set(topology.bodies) - set(topology.carrier_of):
        wheels = [
            m for m in mechanism.meshes if m.carrier in (FRAME, *arms) and body in (*m.bodies, m.carrier)
        ]
        parts = sorted(
            reading.loose_parts(drawing, colours[body]), key=lambda part: max(bar[5] for bar in part)
        )
        assert 1 <= len(parts) <= 1 + len(wheels)
        assert all(len(half) <= 5 for half in parts[:-1])
    return drawing


@pytest.mark.slow
@pytest.mark.parametrize("name", TRAINS)
def test_a_known_train_is_shown_whole_and_nothing_crosses(name):
    assert reading.bridges(check(*described(TRAINS[name]))) == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(40), 52, 96, 117, 522])
def test_a_random_train_is_shown_whole_whatever_its_sizes(seed):
    train = random_train(seed)
    assert reading.bridges(check(train.mechanism, train.radii, train.speeds)) == []
    rng = random.Random(seed)
    for spread in (1.2, 30):
        radii = {size: teeth * spread ** rng.uniform(-1, 1) / 1000 for size, teeth in train.radii.items()}
        check(train.mechanism, radii, train.speeds)


NESTED = {
    "on a fixed sun": "1 z_1=30 p z_p=20 ex c; s z_s=14 q z_q=20 ex p; out c",
    "round a gear of the arm": "1 z_1=30 p z_p=20 ex c; c z_c=16 q z_q=16 ex p; out c",
    "between a sun and a ring": "s z_s=30 p z_p=25 ex c; p z_p=25 r z_r=80 in c; c z_c=14 q z_q=14 ex p; "
    "fixed r; out s c",
    "inside a ring of the arm": "1 z_1=40 p z_p=30 ex c; q z_q=14 c z_c=44 in p; "
    "t z_t=16 q z_q=14 ex p; out c",
}


@pytest.mark.parametrize("name", NESTED)
def test_a_planet_that_carries_planets_is_drawn_once(name):
    mechanism, radii, speeds = described(NESTED[name])
    assert topology_of(mechanism).carrier_of == {"p": "c", "q": "p"}
    drawing = check(mechanism, radii, speeds)
    assert reading.bridges(drawing) == []
    assert [label.box for label in drawing.labels].count(texts.Styled("bold", texts.Glyphs("text", "p"))) == 1


def test_no_central_gear_of_a_random_train_is_taken_for_a_planet():
    for seed in (*range(60), 521, 522):
        train = random_train(seed)
        assert topology_of(train.mechanism).carrier_of == train.planets, seed


def test_the_middle_one_of_three_planets_is_central_only_if_a_row_says_so():
    rows = "s 30 a 15 ex c; a 15 b 16 ex c; b 16 d 17 ex c; d 17 r 120 in c"
    assert set(topology_of(described(rows)[0]).carrier_of) == {"a", "b", "d"}
    assert set(topology_of(described(f"{rows}; coaxial b c")[0]).carrier_of) == {"a", "d"}


def test_no_pitch_point_is_named_like_a_member():
    mechanism, radii, speeds = described("A z_1=30 B z_2=20 ex D; B z_2=20 R z_3=70 in D; fixed R; out A D")
    labels = [label.box for label in check(mechanism, radii, speeds).labels]
    assert [letter for letter in "ABCDE" if symbol_box(letter) in labels] == ["C", "E"]


@pytest.mark.slow
def test_a_crossing_that_cannot_be_avoided_is_a_bridge():
    assert reading.bridges(check(*described(TANGLED)))


def test_a_member_goes_round_a_set_rather_than_cross_another():
    rows = [simple_set(1, "a", "b", "c", 30, 70), simple_set(2, "b", "a", "c", 30, 70), "out a c"]
    assert reading.bridges(check(*described("; ".join(rows)))) == []


@pytest.mark.parametrize(
    "name", ["gear-pair", "countershaft", "reverted", "fixed-ring", "fixed-sun", "wilson"]
)
def test_a_small_train_fits_beside_the_statement_in_full_size_type(name):
    drawing = scheme(TRAINS[name])
    assert drawing.width <= 80
    assert reading.shrinkage(drawing) == 1


@pytest.mark.parametrize(("sun", "ring"), [(28, 72), (20, 80), (50, 80)])
def test_a_planetary_set_is_in_proportion(sun, ring):
    drawing = scheme(simple_set(1, "2", "3", "4", sun, ring))
    (axis,) = (s.points[0][1] for s in drawing.shapes if s.pen and s.pen.dash == "centre")
    inner, outer = sorted(y - axis for (_, y), _ in reading.pitch_points(drawing))
    assert inner / outer == pytest.approx(sun / ring)


def test_a_pair_is_in_proportion():
    drawing = scheme("2 r_2=40 3 r_3=100 ex")
    colours = reading.names(drawing)
    small, large = (
        max(bar[5] - bar[3] for bar in reading.bars(drawing) if bar[0] == colours[b]) for b in "23"
    )
    assert small / large == pytest.approx(0.4, abs=0.01)


def test_the_input_is_on_the_left():
    for order in (("2", "4"), ("4", "2")):
        drawing = scheme(f"{simple_set(1, '2', FRAME, '4', 30, 70)}; out {' '.join(order)}")
        x = {label.box: label.centre[0] for label in drawing.labels}
        first, second = (x[symbol_box(f"n_{body}1")] for body in order)
        assert first < second


def test_other_sizes_need_no_new_search(monkeypatch):
    mechanism, radii, speeds = described(TRAINS["wilson"])
    first = draw.draw_scheme(topology_of(mechanism), radii, speeds)
    monkeypatch.delattr(draw, "arrange")
    assert draw.draw_scheme(topology_of(mechanism), radii | {Sym("z_2"): 31.0}, speeds) != first
    assert draw.draw_scheme(topology_of(mechanism), radii, speeds) == first


@pytest.mark.slow
def test_the_scheme_is_the_same_in_every_run():
    code = (
        "from tests.support.known_trains import *;"
        "from reportgen.describe.gears.scheme.draw import draw_scheme;"
        "from reportgen.describe.gears.topology import topology_of\n"
        "for name in ('twin', 'branches', 'star', 'manual-gearbox', 'ravigneaux-1'):\n"
        "  m, r, s = described(TRAINS[name]); print(ascii(draw_scheme(topology_of(m), r, s)))"
    )
    path = str(ROOT)
    one, other = (
        subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": path}
        )
        for seed in "12"
    )
    assert one == other


def inks(drawings):
    pictures = pictures_of(drawings, Templates(), "png", 254)
    alphas = (Image.open(io.BytesIO(pictures[drawing])).getchannel("A") for drawing in drawings)
    return [alpha.point(lambda value: 255 * (value > 40)) for alpha in alphas]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["twin", "two-inputs", "double-planet", "eight-speed-ACD"])
def test_in_print_no_label_touches_a_line_or_another_label(name):
    drawing = scheme(TRAINS[name])
    layers = [replace(drawing, shapes=(), labels=(label,)) for label in drawing.labels]
    so_far, *labels = inks([replace(drawing, labels=()), *layers])
    for label in labels:
        assert label.getbbox()
        assert ImageChops.darker(so_far, label).getbbox() is None
        so_far = ImageChops.lighter(so_far, label)


def test_the_room_kept_for_a_label_holds_its_print():
    labels = [
        Label((20, 10), symbol_box(name)) for name in ("A", "W", "f", "z_3'", "omega_41", "n_ring", "phi_dot")
    ]
    for label, ink in zip(labels, inks([Drawing(40, 20, (), (label,)) for label in labels]), strict=True):
        left, top, right, bottom = (pixels / 10 for pixels in ink.getbbox())
        margin = (ink.width / 10 - 40) / 2
        kept = label_rect(label)
        printed = (left - margin, 20 - bottom, right - margin, 20 - top)
        spare = [way * (real - edge) for way, real, edge in zip((1, 1, -1, -1), printed, kept, strict=True)]
        assert all(-0.25 < room < 1 for room in spare), label


def test_a_label_gives_way_to_a_later_line_and_an_overlap_is_reported():
    canvas = Canvas()
    canvas.label("A", around((0, 0)))
    canvas.label("B", Spot((5, 0)))
    canvas.line((0, 0), (10, 0))
    drawing = canvas.finish()
    (line,), (first, second) = drawing.shapes, drawing.labels
    assert first.centre[0] < line.points[0][0]
    assert overlaps(drawing) == []
    on_the_line = replace(second, centre=(line.points[0][0] + 5, line.points[0][1]))
    assert len(overlaps(replace(drawing, labels=(first, on_the_line)))) == 1
    assert len(overlaps(replace(drawing, labels=(first, first)))) == 1
