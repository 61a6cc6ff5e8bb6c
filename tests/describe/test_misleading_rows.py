"""A slip is named as what it is, and a helper that has no value does not cost the answers."""

import pytest

import reportgen
from tests.support.books import write_book

SUN = "Given | n_2 | 100 | rpm\nFind | n_5 | | rpm\n"
LETTERS = SUN + "Given | z_2\n| z_3\n| z_4\nMesh | 2 | z_2 | 3 | z_3 | external | 5\n"
COUNTS = SUN + "Mesh | 2 | 20 | 3 | 30 | external | 5\n"
DRIVEN = "Given | n_1 | 100 | rpm\nFind | n_4 | | rpm\n"
BRAKE = "Type | band-brake\nGiven | r_1 | 0.2 | m\n| r_2 | 0.5 | m\n| b | 1 | m\n| c | 0.8 | m\n| l | 2 | m\n"
SLING = "Type | sling-hoist\nGiven | d | 0.6 | m\n| r_2 | 0.3 | m\n| R_2 | 30 | cm\n"
LENS = "Given | k | 0 | 1/m\n| d | 2 | m\nFind | y\nEquation | x = 1/k\n"

REFUSED = {
    "mu": (BRAKE + "| mu | 0.2\n| G | 200 | N\nFind | F | | N", ["given mu", "for f"]),
    "ring": (COUNTS + "Mesh | 4 | 80 | 3 | 30 | internal | 5\nFixed | 4", ["second gear is the ring"]),
    "letters": (LETTERS + "Mesh | 4 | z_4 | 3 | z_3 | internal | 5\nFixed | 4", ["second gear is the ring"]),
    "pair": (DRIVEN + "Mesh | 1 | 20 | 4 | 40 | external", ["n_1", "1 is always the frame"]),
    "sun": (
        DRIVEN + "Mesh | 1 | 20 | 2 | 30 | external | 4\n| 2 | 30 | 3 | 80 | internal | 4\nFixed | 3",
        ["1 is always the frame"],
    ),
    "ratio": ("Mesh | 1 | 20 | 2 | 40 | external\nFind | i_12", ["i_12", "1 is always the frame"]),
    "asked": (SLING + "| omega_21 | 2 | rad/s\nFind | x | | m", ["Finding x", "zero"]),
    "usual": (SLING + "| omega_21 | 2 | rad/s", ["Finding x", "only for omega_31 and v_T3"]),
    "endless": (LENS + "Equation | y = x/d", ["zero"]),
    "required": (LENS + "Equation | y = d/x\nRequire | x > 0", ["zero"]),
}
# Each with its answers, and whether a helper is eliminated.
SOLVED = {
    "planetary": (COUNTS + "Mesh | 3 | 30 | 1 | 80 | internal | 5", [100 * 20 / (20 + 80)], False),
    "sling": (SLING + "| omega_21 | 2 | rad/s\nFind | v_T3 | | m/s\n| omega_31 | | rad/s", [0.6, 0], True),
    "reciprocal": (LENS + "Equation | y = 1 + d^2/x^2", [1], True),
    "share": (LENS + "Equation | y = 3*x/(x + d)", [3], True),
    "chain": (LENS + "Equation | u = x + d\nEquation | y = 5 - k*u", [4], True),
    "couple": (
        "Given | F | 0 | N\n| M | 3 | N*m\n| l | 2 | m\nFind | M_A | | N*m\n"
        "Equation | M = F*h\nEquation | M_A = F*(h + l)",
        [3],
        True,
    ),
    "finite": (LENS.replace("| 0 |", "| 1 |") + "Equation | y = 3*x/(x + d)", [1], False),
}


@pytest.fixture(scope="module")
def problems(tmp_path_factory):
    rows = "\n".join(f"Problem | {name}\n{case[0]}" for name, case in (REFUSED | SOLVED).items())
    book = write_book(tmp_path_factory.mktemp("slips") / "b.xlsx", rows)
    return {problem.id: problem for problem in reportgen.solve(book, time_limit=120).problems}


@pytest.mark.slow
@pytest.mark.parametrize("name", REFUSED)
def test_the_error_names_the_slip(problems, name):
    (error,) = problems[name].errors
    assert all(words in error.message for words in REFUSED[name][1]), error.message


@pytest.mark.parametrize("name", SOLVED)
def test_answers_that_exist_are_given(problems, name):
    _, answers, is_eliminated = SOLVED[name]
    assert not problems[name].errors
    assert [answer.value for answer in problems[name].answers] == pytest.approx(answers)
    assert any("eliminated" in warning.message for warning in problems[name].warnings) == is_eliminated
    assert is_eliminated or not problems[name].warnings


def test_a_class_can_have_a_helper_without_a_value(tmp_path):
    rows = LENS.replace("| 2 |", "| 2..9 step 1 |") + "Equation | y = x*k*d/c"
    result = reportgen.check(write_book(tmp_path / "b.xlsx", "Given | c | 2 | m\n" + rows))
    (answer,) = result.problems[0].answers
    assert (answer.lowest, answer.highest) == (1, 4.5)
