import os
import pickle
import random

import pytest

from tests.describe.planar.stiffness import BENT, ELEMENTS, STRAIGHT, internal_forces, random_beam, rows_of
from tests.describe.planar.support import expanded
from tests.support.books import solve, values
from tests.support.drawings import overlaps

SEEDS = range(int(os.environ.get("BEAMS", 2 * len(STRAIGHT + BENT))))
UNITS = {"N": "kN", "V": "kN", "M": "kN*m", "w": "m"}
PLACES = {"l_1 + l_2/2": 3 * ELEMENTS // 2, "l_1 + l_2 + l_3": 3 * ELEMENTS}


def questions(beam):
    functions = "NVMw" if beam.is_straight else "NVM"
    rows = [f"Find | {name}({place}) | | {UNITS[name]}" for name in functions for place in PLACES]
    return [*rows, *(f"Find | {name}_max | | {UNITS[name]}" for name in functions[1:]), "Find | x_M | | m"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_beam_agrees_with_the_stiffness_method_also_turned_and_shuffled(seed):
    beam, turn = random_beam(seed), (0, 125, -90)[seed % 3]
    rows, expected = rows_of(beam, turn), internal_forces(beam)
    if turn:
        random.Random(seed).shuffle(rows)
    problem = solve("\n".join([*rows, *questions(beam)]), time_limit=60)
    answers = iter(values(problem).values())
    functions = "NVMw" if beam.is_straight else "NVM"
    for name in functions:
        slack = 1e-5 * abs(expected[name]).max() + 1e-7
        for element in PLACES.values():
            assert next(answers) == pytest.approx(expected[name][element, 0], abs=slack), name
    for name in functions[1:]:
        assert next(answers) == pytest.approx(abs(expected[name]).max(), rel=1e-3), name
    distances = abs(expected["x"] - next(answers))
    near = abs(expected["M"][distances <= distances.min() + 1e-9])
    assert near.max() == pytest.approx(abs(expected["M"]).max(), rel=1e-3)
    assert not problem.warnings


@pytest.mark.parametrize("seed", SEEDS[1:11:4])
def test_no_label_of_the_diagrams_lies_on_a_line(seed, tmp_path):
    beam = random_beam(seed)
    problem, _ = expanded(tmp_path, "\n".join([*rows_of(beam), "Find | V_max"]))
    (sketch,) = (sketch for sketch in problem.extras.sketches if sketch.is_result)
    drawing = pickle.loads(pickle.dumps(sketch)).draw({})
    assert not overlaps(drawing) and drawing.width <= 168 and drawing.height < 200


ELASTIC = """
Given | EI | 8400 | kN*m^2\n| l | 4 | m\n| a | 1 | m
Point | A | 0 | 0\n| C | a | 0\n| B | l | 0
Body | beam | A C B\nBeam | A C B | EI
"""


def test_a_couple_bends_a_cantilever_only_up_to_its_station():
    rows = "Given | K | 12 | kN*m\nClamp | A\nCouple | K | C\nFind | w_C | | m\n| w_B | | m"
    slope = 12 * 1 / 8400
    assert values(solve(ELASTIC + rows)) == pytest.approx({"w_C": slope / 2, "w_B": slope / 2 + slope * 3})


def test_two_pins_share_an_axial_force_by_the_lever_rule():
    rows = "Given | F | 8 | kN\nPin | A\nPin | B\nForce | F | C | right\nFind | R_Ax | | kN\n| R_Bx | | kN"
    assert values(solve(ELASTIC + rows)) == pytest.approx({"R_Ax": -6, "R_Bx": -2})


def test_an_unloaded_overhang_has_no_say_in_the_largest_moment():
    problem = solve(
        ELASTIC + "Given | F | 8 | kN\nClamp | A\nForce | F | C | -60°\nFind | M_max | | kN*m\n| V_max"
    )
    assert values(problem) == pytest.approx({"M_max": 4 * 3**0.5, "V_max": 4000 * 3**0.5})
    assert not problem.warnings
