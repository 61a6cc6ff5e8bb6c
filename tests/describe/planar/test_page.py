"""The page has the equations that a person writes, and variants and curves follow from them."""

import math

import numpy as np
import pytest

import reportgen
from reportgen import api, pipeline
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.tree import Sym
from reportgen.model.text import text_of
from reportgen.solve.evaluate.curves import curve
from tests.describe.planar.support import expanded, rows_of
from tests.support.books import compose_page, page_lines, write_book
from tests.support.classroom import issue, numbers
from tests.support.spreadsheet import change_inputs, recalculate, results_of


def equations(tmp_path, rows):
    problem, findings = expanded(tmp_path, rows)
    assert not findings.errors
    return [f"{calculator(row.left)} = {calculator(row.right)}" for row in problem.equations]


def test_the_band_brake_has_the_textbooks_equations(tmp_path):
    assert equations(tmp_path, rows_of("band-brake")) == [
        "beta = asin(r_2/b)",
        "alpha = pi + 2*beta",
        "(S_1 - S_2)*r_2 - G*r_1 = 0",
        "S_1 = S_2*exp(f*alpha)",
        "R_Mx + (S_1 - S_2)*sin(beta) = 0",
        "R_My - (S_1 + S_2)*cos(beta) - G = 0",
        "R_Nx + (S_2 - S_1)*sin(beta) = 0",
        "(S_1 + S_2)*c*cos(beta) - F*l = 0",
        "R_Ny + (S_1 + S_2)*cos(beta) - F = 0",
    ]


def test_on_a_slope_the_axes_follow_the_slope(tmp_path):
    assert equations(tmp_path, rows_of("crate-up-a-ramp")) == [
        "N_A + P*sin(gamma) - m*g*cos(beta) = 0",
        "P*cos(gamma) - T_A - m*g*sin(beta) = 0",
        "T_A = f*N_A",
    ]


@pytest.mark.parametrize(
    ("name", "bodies"),
    [
        ("three-hinged-frame", ["Equilibrium of the whole structure", "Equilibrium of body 2"]),
        ("wall-bracket", ["Joint C"]),
        ("truss-by-a-section", ["Equilibrium of the whole structure", "Section through CD, HI and HD"]),
    ],
)
def test_only_the_free_bodies_that_are_needed(tmp_path, name, bodies):
    titles = [text_of(row.title) for row in expanded(tmp_path, rows_of(name))[0].headings]
    assert [title for title in titles if title.startswith(("Equilibrium", "Joint", "Section"))] == bodies


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("three-hinged-frame", "3·2 − 6 = 0"),
        ("truss", "2·5 − 10 = 0"),
        ("four-bar", "3·3 − 8 = 1"),
        ("two-drum-hoist", "3·3 − 7 = 2"),
        ("movable-pulley", "3·3 + 2·1 − 10 = 1"),
        ("block-and-tackle", "3·2 + 2·1 − 7 = 1"),
        ("plank-on-a-rolling-wheel", "3·2 + 2·1 − 7 = 1"),
    ],
)
def test_degrees_of_freedom(tmp_path, name, count):
    assert count in text_of(expanded(tmp_path, rows_of(name))[0].headings[0].explanation)


def test_a_truss_ends_with_its_table_and_a_check_that_was_not_used():
    page = compose_page(rows_of("truss"))
    (table,) = (passage.table for passage in page.conclusions if passage.table)
    rows = {text_of(bar.text): (force.amount, text_of(state.text)) for bar, force, state in table.rows}
    assert rows["AB"] == (pytest.approx(6), "tension")
    assert rows["DE"] == (pytest.approx(-4), "compression")
    assert page_lines(page)[-1].startswith("Check, by an equation of the joint")


def test_terms_are_named_and_signs_explained():
    text = " ".join(page_lines(compose_page(rows_of("collar-on-a-rod"))))
    assert "Coriolis term 2ω₃v_Cs" in text
    assert "normal term ω₃²b points from C to D" in text
    assert "ω₃ is negative, so it is clockwise" in text


def over_a_turn(tmp_path, rows, name):
    book = write_book(tmp_path / "book.xlsx", f"{rows}\nPlot | {name} | theta | 0..360")
    (outcome,) = pipeline.solve_workbook(book, None, api.started_deriver(), 60)[1]
    angles = np.radians(np.arange(5, 360, 10))
    return angles, curve(outcome.solutions[0], Sym(name), "theta", angles, {})


def test_a_curve_follows_the_whole_turn_of_the_crank(tmp_path):
    angles, found = over_a_turn(tmp_path, rows_of("slider-crank"), "v_Cx")
    r, rod, omega = 0.05, 0.2, 40 * math.pi
    root = np.sqrt(rod**2 - (r * np.sin(angles)) ** 2)
    assert found == pytest.approx(-omega * r * np.sin(angles) * (1 + r * np.cos(angles) / root))


def test_a_size_stays_positive_over_a_turn(tmp_path):
    angles, found = over_a_turn(tmp_path, rows_of("crank-torque"), "N_C")
    assert found == pytest.approx(abs(5000 * np.tan(np.arcsin(0.3 * np.sin(angles)))))


def test_a_curve_ends_where_friction_would_reverse(tmp_path):
    rows = rows_of("crank-torque", "Roller   | C", "Roller | C | left | 0.1\nGiven | omega_crank | 5 | rad/s")
    angles, found = over_a_turn(tmp_path, rows, "K")
    assert list(np.isfinite(found)) == list(angles < math.pi)


@pytest.mark.slow
def test_variants_are_issued_only_where_the_block_slides_as_described(tmp_path):
    rows = rows_of("block-and-hanging-mass", "m_2 | 6", "m_2 | 1..4 step 0.5")
    assert not issue(tmp_path, f"Problem | 1\n{rows}", ids="abc").errors
    masses = {student: given["m_2"] for student, given in numbers(tmp_path).items()}
    resisting = 4 * (0.5 + 0.2 * math.cos(math.pi / 6))
    assert sorted(masses.values()) == [3, 3.5, 4]
    for student, answers in numbers(tmp_path, "answers").items():
        assert answers["a_As"] == pytest.approx(9.81 * (masses[student] - resisting) / (4 + masses[student]))


@pytest.mark.slow
def test_the_spreadsheet_follows_its_inputs(tmp_path):
    rows = f"Problem | truss\n{rows_of('truss')}\nProblem | beam\n{rows_of('two-pins')}"
    (path,) = reportgen.build(write_book(tmp_path / "book.xlsx", rows), tmp_path, formats=["xlsx"]).files
    results = results_of(recalculate(change_inputs(path, {"truss": [2, 1, 2], "beam": [3]})))
    diagonal = math.hypot(2, 6) / 6
    assert results["truss"].answers[:3] == pytest.approx([6, -18 * diagonal, -6 * diagonal])
    assert results["beam"].answers == pytest.approx([18])
