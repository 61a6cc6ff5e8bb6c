"""Gear trains by description. The expected values are Willis' formula worked by hand."""

from math import pi

import pytest

import reportgen
from tests.support.books import ROOT, compose_page, page_lines, solve, values
from tests.support.readback import assert_lines_hold, formula_value

METHODS = ["rolling", "willis", "matrix"]
SET = "Mesh | sun | z_s | planet | z_p | external | arm\n | planet | z_p | ring | z_r | internal | arm\n"
SIZES = "Given | z_s | 30\n | z_r | 70\n"
DRIVEN = f"{SIZES} | n_sun | 1000 | rpm\n"
FIXED_SUN = """
Given | z_1 | 28
      | z_2 | 72
      | n_21 | 240 | rpm
Find  | p_24
      | n_41 | | rpm
      | n_34 | | rpm
Mesh  | 3 | z_3 | 2 | z_2 | internal | 4
      | 1 | z_1 | 3 | z_3 | external | 4
"""


def meshes(text):
    return "".join(f"Mesh | {' | '.join(mesh.split())}\n" for mesh in text.split(";"))


TRAINS = {
    "idler": (
        "Given | n_a | 900 | rpm\nFind | n_c | | rpm\n | i_ac\n"
        + meshes("a 20 b 35 external; b 35 c 60 external"),
        {"n_c": 300, "i_ac": 3},
    ),
    "two inputs": (
        f"{DRIVEN} | n_ring | -200 | rpm\nFind | n_arm | | rpm\n | n_planet_arm | | rpm\n"
        f" | n_sun_ring | | rpm\n{SET}",
        {"n_arm": 160, "n_planet_arm": -1260, "n_sun_ring": 1200},
    ),
    "locked up": (
        f"{DRIVEN}Find | n_arm | | rpm\n | n_planet | | rpm\n{SET}Lock | sun | ring",
        {"n_arm": 1000, "n_planet": 1000},
    ),
    "torques": (
        f"{DRIVEN} | M_sun | 60 | N*m\nFind | M_arm\n | M_ring\n | n_ring\n{SET}Fixed | ring",
        {"M_arm": -200, "M_ring": 140, "n_ring": 0},
    ),
    "torques on fixed axes": (
        "Given | r_2 | 20 | mm\n | r_3 | 50 | mm\n | M_2 | 10 | N*m\nFind | M_3\n | M_frame\n"
        + meshes("2 r_2 3 r_3 external"),
        {"M_3": 25, "M_frame": -35},
    ),
    "double planet": (
        "Given | n_s | 900 | rpm\nFind | n_c | | rpm\nFixed | r\n"
        + meshes("s 30 p 15 external c; p 15 q 18 external c; q 18 r 90 internal c"),
        {"n_c": -450},
    ),
    "two rings": (
        "Given | n_s | 3000 | rpm\nFind | n_out | | rpm\n"
        + meshes("s 18 p 27 external c; p 27 frame 72 internal c; p 24 out 69 internal c"),
        {"n_out": 600 * (1 - 72 * 24 / (27 * 69))},
    ),
    "rpm in, rad/s out": (
        f"{DRIVEN}Find | omega_arm\n | omega_arm_1\n{SET}Fixed | ring",
        {"omega_arm": 10 * pi, "omega_arm_1": 10 * pi},
    ),
    "acceleration and angle": (
        f"{DRIVEN} | alpha_sun | 5 | rad/s^2\n | phi_arm | 90 | deg\n"
        f"Find | alpha_arm\n | phi_sun | | deg\n{SET}Fixed | ring",
        {"alpha_arm": 1.5, "phi_sun": 300},
    ),
    "a ratio needs no speed": (f"{SIZES}Find | p_sun_arm\n{SET}Fixed | ring", {"p_sun_arm": 0.3}),
    "held by a speed of zero": (f"{SIZES} | n_ring | 0 | rpm\nFind | p_sun_arm\n{SET}", {"p_sun_arm": 0.3}),
    "teeth from a ratio": (
        f"Given | z_s | 30\n | i_sun_arm | 4\nFind | z_r\n | z_p\n{SET}Fixed | ring",
        {"z_r": 90, "z_p": 30},
    ),
    "reverted": (
        "Given | z_2 | 30\n | z_3' | 25\n | z_4 | 75\nFind | p_24\n | z_3\nCoaxial | 2 | 4\n"
        + meshes("2 z_2 3 z_3 external; 3 z_3' 4 z_4 external"),
        {"p_24": 1 / 7, "z_3": 70},
    ),
    "with the user's own equations": (
        f"{SIZES} | v | 3 | m/s\n | R | 0.5 | m\n"
        f"Find | omega_sun\n{SET}Fixed | ring\nEquation | v = R*omega_arm",
        {"omega_sun": 20},
    ),
    "a planet that carries a planet": (
        "Given | n_c | 100 | rpm\n | n_s | 100 | rpm\nFind | n_p | | rpm\n | n_q | | rpm\n"
        + meshes("frame 30 p 20 external c; s 10 q 40 external p"),
        {"n_p": 250, "n_q": 250 + 150 / 4},
    ),
    # Seen from p, which turns at 250 rpm, the arm turns at -150 rpm and q at +150·10/40.
    "a planet's planet rolls on a gear of the arm": (
        "Given | n_c | 100 | rpm\nFind | n_q | | rpm\n"
        + meshes("frame 30 p 20 external c; c 10 q 40 external p"),
        {"n_q": 250 + 150 / 4},
    ),
    "a gear on a locked shaft": (
        "Given | n_in | 600 | rpm\nFind | n_b | | rpm\nLock | in | a\n" + meshes("a 30 b 60 internal"),
        {"n_b": 300},
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", TRAINS)
def test_every_method_gives_the_answers_and_a_page(name, method):
    rows, expected = TRAINS[name]
    rows = f"{rows.strip()}\nMethod | {method}"
    problem = solve(rows)
    assert values(problem) == pytest.approx(expected)
    assert not problem.warnings
    assert_lines_hold(compose_page(rows, ("en", "cs", "sk")[METHODS.index(method)]))


@pytest.mark.parametrize("method", METHODS)
def test_formulas_are_in_the_givens_alone(method):
    formula = solve(f"{FIXED_SUN}Method | {method}").answers[2].formula
    assert formula_value(formula, {"z_1": 3, "z_2": 5, "n_21": 16}) == pytest.approx(2 * 3 * 5)
    letters = solve(f"Given | z_s\n | z_r\n | n_sun\nFind | n_arm\n{SET}Fixed | ring\nMethod | {method}")
    assert formula_value(letters.answers[0].formula, {"z_s": 1, "z_r": 4, "n_sun": 10}) == pytest.approx(2)
    counts = solve(f"{TRAINS['idler'][0]}Method | {method}")
    assert formula_value(counts.answers[0].formula, {"n_a": 9}) == pytest.approx(3)


@pytest.mark.parametrize(
    ("rows", "phrases"),
    [
        (
            FIXED_SUN,
            [
                "31 = 34 + 41",
                "one degree of freedom",
                "v_A21 = v_A34 + v_A41",
                "n₂₁z₂ = n₃₄z₃ + n₄₁z₂",
                "z₂ = z₁ + 2z₃",
            ],
        ),
        (FIXED_SUN, ["reduces speed, and member 4 turns in the same sense as member 2"]),
        (f"{FIXED_SUN}Method | willis", ["Stop the carrier 4", "(−1)", "n₂₄ = n₂₁ − n₄₁"]),
        (
            f"{DRIVEN}Find | n_arm\n{SET}Fixed | ring\nMethod | matrix",
            ["3 in all, against 2", "Held still", "matrix form"],
        ),
        (
            f"Given | z_s\n | z_r\nFind | p_sun_arm\n{SET}Fixed | ring\nMethod | matrix",
            ["matrix form", "reduces speed"],
        ),
        (f"{SIZES}Find | p_ring_sun\n{SET}Fixed | arm", ["increases speed", "opposite sense"]),
        (TRAINS["reverted"][0], ["all the gears have one module"]),
        (TRAINS["two inputs"][0], ["2 degrees of freedom", "arm turns in the positive sense"]),
    ],
)
def test_the_page_says(rows, phrases):
    text = "\n".join(page_lines(compose_page(rows)))
    assert all(phrase in text for phrase in phrases), text


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ("Given | z_s | 30\n | z_p | 23\n | z_r | 78\n", "profile shift"),
        ("Given | z_s | 30\n | z_r | 71\n", "whole number"),
    ],
)
def test_sizes_that_do_not_quite_fit_get_a_warning(sizes, words):
    problem = solve(f"{sizes}Find | p_sun_arm\n{SET}Fixed | ring")
    assert problem.answers[0].value == pytest.approx(30 / (30 + int(sizes[-3:])))
    (warning,) = problem.warnings
    assert words in warning.message


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (f"{DRIVEN}Find | n_arm\n{SET}", ["2 degrees of freedom", "n_ring", "Fixed"]),
        (f"{SIZES}Find | n_arm\n{SET}Fixed | ring", ["Nothing drives", "n_sun"]),
        (f"{SIZES}Find | p_sun_arm\n{SET}", ["degrees of freedom", "ring"]),
        (f"{DRIVEN}Find | n_planet\n{SET}Fixed | ring\nFixed | arm", ["jammed"]),
        (f"{DRIVEN}Find | n_arm\n{SET}Fixed | sun", ["jammed", "n_sun"]),
        ("Find | p_ab\n" + meshes("a 20 b 20 external; b 20 c 20 external; c 20 a 20 external"), ["loop"]),
        (f"{DRIVEN} | n_arm | 500 | rpm\nFind | n_planet\n{SET}Fixed | ring", ["cannot move as given"]),
        (f"{SIZES}Find | i_sun_ring\n{SET}Fixed | ring", ["zero"]),
        ("Given | n_a | 100 | rpm\nFind | n_b\n" + meshes("a 60 b 20 internal"), ["ring", "larger"]),
        (f"Given | z_s | 70\n | z_r | 30\nFind | p_sun_arm\n{SET}Fixed | ring", ["z_p", "negative"]),
        (
            "Given | z_a | 20\n | p_ab | 0.5\nFind | z_b\n" + meshes("a z_a b z_b external"),
            ["reverses the sense"],
        ),
        ("Find | p_ab\n" + meshes("a 20 a 30 external"), ["itself"]),
        ("Find | n_a\n" + meshes("a 20 frame 30 external"), ["carrier"]),
        ("Find | p_ab\nLock | a | b\n" + meshes("a 20 b 30 external"), ["one axis"]),
        (f"{DRIVEN}Find | n_arm\n{SET}Fixed | rnig", ["ring?"]),
        (f"{DRIVEN} | M_sun | 5 | N*m\nFind | M_ring\n{SET}Fixed | ring", ["torque of the output"]),
        (f"{SIZES} | n_sun | 1000\nFind | n_arm\n{SET}Fixed | ring", ["needs a unit", "rpm"]),
        ("Find | p_ab\n" + meshes("a 20 b 30 outer"), ["external or internal"]),
        ("Find | p_ab\n" + meshes("a 20.5 b 30 external"), ["whole number"]),
    ],
)
def test_a_fault_is_told_in_the_mechanisms_own_terms(rows, words):
    (error,) = solve(rows).errors
    assert all(word in error.message for word in words), error.message


@pytest.mark.slow
def test_the_eight_speed_gearbox():
    """Each set is worked in turn by hand, with k = ring/sun."""
    k1, k2, k3, k4 = 2, 2, 111 / 69, 85 / 23
    second_ring = (1 + k2) / k2
    wanted = {
        "1st gear": 1 + k4,
        "2nd gear": (1 + k4) / second_ring,
        "6th gear": 1,
        "7th gear": (1 + k3) / (second_ring + k3),
        "8th gear": 1 / second_ring,
        "reverse": (1 + k3 - k3 * (1 + k4)) / second_ring,
        "3rd gear": (1 + k4) / (1 + k4 / (1 + k1)),
    }
    result = reportgen.solve(ROOT / "inputs" / "gearbox.xlsx", time_limit=60)
    assert result.ok
    assert not any(problem.warnings for problem in result.problems)
    found = {answer.part: answer.value for answer in result.problems[0].answers if answer.symbol == "i_59"}
    assert {name: found[name] for name in wanted} == pytest.approx(wanted)
