import os
import pickle
import random

import pytest

from reportgen.drawing.labels import overlaps
from tests.describe.planar.stiffness import BENT, ELEMENTS, STRAIGHT, internal_forces, random_beam, rows_of
from tests.describe.planar.support import expanded
from tests.support.books import solve, values

SEEDS = range(int(os.environ.get("BEAMS", len(STRAIGHT + BENT))))
UNITS = {"N": "kN", "V": "kN", "M": "kN*m", "w": "m"}
PLACES = {"l_1 + l_2/2": 3 * ELEMENTS // 2, "l_1 + l_2 + l_3": 3 * ELEMENTS}


def questions(beam):
    functions = "NVMw" if beam.is_straight else "NVM"
    rows = [f"Find | {name}({place}) | | {UNITS[name]}" for name in functions for place in PLACES]
    return [*rows, *(f"Find | {name}_max | | {UNITS[name]}" for name in functions[1:]), "Find | x_M | | m"]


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


@pytest.mark.parametrize("seed", SEEDS[1::4])
def test_no_label_of_the_diagrams_lies_on_a_line(seed, tmp_path):
    beam = random_beam(seed)
    problem, _ = expanded(tmp_path, "\n".join([*rows_of(beam), "Find | V_max"]))
    (sketch,) = (sketch for sketch in problem.sketches if sketch.is_result)
    drawing = pickle.loads(pickle.dumps(sketch)).draw({})
    assert not overlaps(drawing) and drawing.width <= 168 and drawing.height < 200
