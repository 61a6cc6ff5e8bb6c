"""Nothing stands on the page twice, or for no reader's sake."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

from reportgen import api, pipeline
from reportgen.report.compose.document import compose
from reportgen.report.linebreaks import break_page
from tests.support.books import compose_page, page_lines
from tests.support.readback import assert_lines_hold


def text_of_page(rows, *, read_back=True):
    page = compose_page(rows)
    if read_back:
        assert_lines_hold(page)
    return "\n".join(page_lines(page))


TWIST = """
Given    | d | 30 | mm
         | M | 200 | N*m
         | G | 80 | GPa
         | L | 1.2 | m
Find     | J | | mm^4
         | phi | | deg
Equation | J = pi*d^4/32
         | phi = M*L/(G*J)
"""


def test_a_result_is_converted_at_the_end_of_its_own_line():
    text = text_of_page(TWIST)
    assert "= 79 520 mm⁴ = 7.952 × 10⁻⁸ m⁴" in text  # π·30⁴/32
    assert "Convert" not in text


def test_a_later_part_converts_in_a_sentence():
    rows = TWIST.replace("Find     | J | | mm^4\n         | phi | | deg\n", "")
    text = text_of_page(rows + "Part | a\nFind | J | | mm^4\nPart | b\nFind | phi | | deg")
    assert "Convert J = 79 520 mm⁴ = 7.952 × 10⁻⁸ m⁴" in text


@pytest.mark.parametrize(("asked", "is_printed"), [("y", False), ("z", True)])
def test_an_equation_stays_only_if_some_part_uses_it(asked, is_printed):
    rows = "Given | a | 2\nEquation | x = 3*a\n | y = 5*a\n | z = 7*a\n"
    rows += f"Part | a\nFind | x\nPart | b\nFind | {asked}"
    assert ("z = 7a" in text_of_page(rows)) == is_printed


def test_a_formula_with_rounding_is_cited_and_an_unused_one_left_out():
    text = text_of_page(
        "Given | F | 10\n | f | 3\nFind | z\nEquation | z = ceil(F/f)\n | y = 2*F", read_back=False
    )
    assert text.count("⌈F/f⌉") == 1 and "⌈10/3⌉ = ⌈3.333⌉ = 4" in text
    assert "y =" not in text and "(2)" not in text


@pytest.mark.parametrize(("limit", "words"), [(3, "is met: k = 4 ≥ 3"), (5, "is not met: k = 4 < 5")])
def test_a_verdict_takes_one_line(limit, words):
    text = text_of_page(
        f"Given | a | 2\nFind | k\nEquation | k = 2*a\nVerify | k >= {limit}", read_back=False
    )
    assert f"The condition k ≥ {limit} {words}" in text and "Test whether" not in text


@pytest.mark.parametrize(("start", "is_written"), [(0, False), (2, True)])
def test_a_term_with_a_given_zero_takes_no_numbers(start, is_written):
    rows = f"Given | v | {start} | m/s\n | a | 3 | m/s^2\n | t | 4 | s\n"
    text = text_of_page(rows + "Find | s | | m\nEquation | s = v*t + a*t^2/2")
    assert (f"{start} m/s·4 s" in text) == is_written
    assert f"= {start * 4 + 24} m" in text


def test_a_sum_of_long_results_is_not_spelled_out_again():
    text = text_of_page("""
    Given | a | 80\n | b | 20\n | t | 40
    Find | s
    Equation | C = (a + b)/2\n | R = sqrt(((a - b)/2)^2 + t^2)\n | s = C + R
    """)
    assert "s = C + R = 50 + 50 = 100" in text


def test_no_iterate_is_listed_twice():
    text = text_of_page("Given | k | 10.01\nFind | x\nEquation | x^3 + x = k")
    iterates = re.findall(r"[\d.]+", re.search(r", gives (.*)\. The", text)[1])
    assert len(set(iterates)) == len(iterates) >= 2


def test_a_coefficient_is_worked_in_the_unit_of_the_formula():
    text = text_of_page("""
    Given | h | 45 | m\n | v | 72 | km/h\n | g | 9.81 | m/s^2
    Find | t | | s
    Equation | h + v*t - g*t^2/2 = 0
    Require | t > 0
    """)
    assert "b = −2v = −2·20 m/s = −40 m/s" in text and text.count("km/h") == 1


def test_coefficients_keep_their_units_where_those_agree():
    text = text_of_page("""
    Given | F | 4 | kN\n | M | 3 | kN*m\n | l | 2 | m
    Find | x | | m
    Equation | F*x^2 + M*x = F*l^2
    Require | x > 0
    """)
    assert "b = M = 3 kN·m" in text and not re.search(r"\d (k?J|N)\b", text)


def test_a_power_stays_in_watts_beside_millimetres():
    text = text_of_page("""
    Given | P | 30 | kW\n | n | 1450 | rpm\n | tau | 40 | MPa
    Find | d | | mm
    Equation | tau = 8*P/(pi^2*n*d^3)
    """)
    assert "N·mm/s" not in text and "30 000 W" in text


def test_an_enthalpy_keeps_its_unit_beside_a_speed():
    text = text_of_page("Given | h | 90 | Btu/lbm\nFind | v | | ft/s\nEquation | v = sqrt(2*h)")
    factor = 1055.056 / 0.45359237 / 0.3048**2
    assert f"90 Btu/lbm·{factor:,.0f}".replace(",", " ") in text and "slug" not in text
    assert f"{math.sqrt(180 * factor):.0f} ft/s" in text


@pytest.mark.slow
@pytest.mark.parametrize(("formula", "is_said"), [("T_2/T_1", True), ("(T_2 - T_1)/(T_3 - T_1)", False)])
def test_only_a_temperature_that_goes_on_to_kelvins_is_called_absolute(formula, is_said):
    rows = "Given | T_1 | 20 | °C\n | T_2 | 50 | °C\n" + (" | T_3 | 80 | °C\n" if "T_3" in formula else "")
    assert ("(absolute)" in text_of_page(f"{rows}Find | k\nEquation | k = {formula}")) == is_said


BARS = """
Given    | a | 2 | m
         | b | 3 | m
         | c | {c}
         | F | 10 | kN
         | alpha | 40 | deg
         | beta | 25 | deg
Find     | S_1 | | kN
         | S_2 | | kN
         | S_3 | | kN
Equation | S_1*cos(alpha) - S_2*cos(beta) + S_3*sin(beta) = 0
         | S_1*sin(alpha) + S_2*sin(beta) + S_3*cos(beta) = F
         | S_1*a - S_2*c + S_3*b = F*c
"""


@pytest.mark.parametrize(
    ("c", "words", "scale"), [("1.5 | m", "unknowns in kN", 1), ("1500 | mm", "SI units", 1000)]
)
def test_the_printed_matrix_gives_the_forces_in_the_unit_that_it_names(c, words, scale):
    lines = page_lines(compose_page(BARS.format(c=c)))
    (line,) = (line for line in lines if words in line)
    matrix, _, constants = re.findall(r"\[(.*?)\]", re.sub(r"(?<=\d) (?=\d)", "", line).replace("−", "-"))
    rows = [[float(entry) for entry in row.split(",")] for row in matrix.split(";")]
    forces = np.linalg.solve(rows, [float(entry) for entry in constants.split(";")]) / scale
    alpha, beta = np.radians([40, 25])
    assert forces @ [np.sin(alpha), np.sin(beta), np.cos(beta)] == pytest.approx(10, rel=1e-4)
    assert forces @ [2, -1.5, 3] == pytest.approx(15, rel=1e-4)
    assert not any("rad" in line for line in lines)


def test_answers_with_a_sine_are_checked_in_letters():
    text = "\n".join(
        page_lines(
            compose_page("""
            Given | m\n | r\n | alpha\n | g
            Find | a\n | F
            Equation | m*g*sin(alpha) - F = m*a\n | F*r = J*epsilon\n | a = epsilon*r\n | J = m*r^2/2
            """)
        )
    )
    assert "Check: the two sides" in text and "arbitrary" not in text


@pytest.mark.slow
def test_a_gearbox_needs_no_planets_sizes_and_no_long_lists_of_citations(gearbox_lines):
    text = "\n".join(gearbox_lines)
    assert "Equal centre distances" not in text and "the earlier results" in text
    assert max(len(re.findall(r"\(\d+\)", line)) for line in gearbox_lines if "ubstitute" in line) <= 7
    assert "with the unknowns in rpm" in text  # the fifth gear, whose formula is too long to read


@pytest.fixture
def gearbox_lines():
    book = Path(__file__).parents[2] / "inputs" / "gearbox.xlsx"
    (page,) = compose(*pipeline.solve_workbook(book, None, api.started_deriver(), 120))[0].pages
    return page_lines(break_page(page))
