"""Vectors, complex numbers and money, from the ranges to the marks."""

import numpy as np
import pytest

from reportgen import api, pipeline
from reportgen.classroom.variants.fingerprint import fingerprint
from tests.support.books import write_book
from tests.support.classroom import fill, issue, numbers, table
from tests.support.compounds import BOOM, COST, SERIES, boom, flat, polar, series
from tests.support.importers import read_moodle

RANGED_BOOM = BOOM.replace("(2; 0; 3)", "(2..4; (0; 1); 3)")
RANGED_SERIES = SERIES.replace("230∠30°", "(220..240 step 10)∠-(10..40 step 5)°")
BOOK = f"Problem | s\n{RANGED_SERIES}\nProblem | b\n{RANGED_BOOM}\nProblem | c\n{COST.replace('6.5', '5..7')}"
STUDENTS = [f"s{number}" for number in range(5)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("class")
    result = issue(made, BOOK, STUDENTS)
    assert not result.errors, result.errors
    return made


@pytest.mark.slow
def test_each_component_is_drawn_and_each_answer_is_right(folder):
    for student in STUDENTS:
        circuit, cables, cost = (numbers(folder, problem=at)[student] for at in range(3))
        assert -40 <= circuit["U_arg"] <= -10
        expected = [
            flat(series(*circuit.values())),
            flat(boom([cables[f"C_{axis}"] for axis in "xyz"], 4, 900)),
            [3 * cost["c"], 3 * cost["c"] / 25],
        ]
        for at, answers in enumerate(expected):
            assert list(numbers(folder, "answers", at)[student].values()) == pytest.approx(answers, abs=1e-9)
    assert {givens["C_y"] for givens in numbers(folder, problem=1).values()} == {0, 1}


def marks(folder, tmp_path, cells):
    api.mark(folder / "set", fill(folder / "set/handout/s0.xlsx", tmp_path / "r.xlsx", cells), fresh=True)
    rows = table(folder / "set/private/marks.xlsx", "Answers")
    return {row["Symbol"]: row["Points"] for row in rows if row["Symbol"] in cells and row["ID"] == "s0"}


def test_components_share_the_points_and_mistakes_are_followed(folder, tmp_path):
    given = numbers(folder)["s0"]
    wrong = np.conj(series(*given.values())["I"])
    power = (polar(given["U_abs"], given["U_arg"]) * np.conj(wrong)).real
    price = 3 * numbers(folder, problem=2)["s0"]["c"]
    cells = {
        "I_re": wrong.real,
        "I_im": wrong.imag,
        "P": power,
        "K": f"{2 * price} Kč",
        "E": f"€{2 * price / 25}",
    }
    cells = {name: typed if isinstance(typed, str) else float(typed) for name, typed in cells.items()}
    assert marks(folder, tmp_path, cells) == {"I_re": 0.5, "I_im": 0, "P": 1, "K": 0, "E": 1}


def test_a_small_component_is_judged_by_the_size_of_the_whole(folder, tmp_path):
    thrust = numbers(folder, "answers", 1)["s0"]["A_y"]
    found = marks(folder, tmp_path, {"A_x": 0.0009 * thrust, "A_y": 1.011 * thrust, "A_z": 0.0011 * thrust})
    assert found == pytest.approx({"A_x": 1 / 3, "A_y": 0, "A_z": 0}, abs=0.005)


def test_a_question_bank_has_a_field_for_each_component(tmp_path):
    book = write_book(tmp_path / "b.xlsx", BOOM)
    assert api.export(book, tmp_path / "bank.xml", to="moodle", count=1).ok
    (question,) = read_moodle(tmp_path / "bank.xml")
    expected = flat(boom([2, 0, 3], 4, 900))
    assert [(low + high) / 2 for _, low, high in question.bands] == pytest.approx(expected, abs=1e-6)
    assert question.bands[2][2] == pytest.approx(0.001 * expected[3])


def test_the_fingerprint_follows_the_components_and_the_complex_row(tmp_path):
    edits = [SERIES, SERIES.replace("30°", "31°"), SERIES.replace("U Z I", "U Z I S")]
    problems = (pipeline.read_workbook(write_book(tmp_path / "b.xlsx", text)).problems[0] for text in edits)
    assert len(set(map(fingerprint, problems))) == 3
