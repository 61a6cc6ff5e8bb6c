"""The page gives the general formula, takes the short way, and prints nothing idle."""

import math
import re

import pytest

from tests.support.books import compose_page, page_lines, solve, values
from tests.support.readback import assert_lines_hold

SUM = """
Given    | v_A | 2 | m/s
         | v_B | 0.6 | m/s
         | r | 0.25 | m
Find     | omega | | rad/s
         | v | | m/s
Equation | v_A = v + r*omega
         | v_B = v - r*omega
"""
COMPONENTS = """
Given    | H | 120 | N
         | V | 50 | N
Find     | T | | N
         | theta | | deg
Equation | T*sin(theta) = V
         | T*cos(theta) = H
"""
THROW = """
Given    | v_0 | 30 | m/s
         | theta | 40 | deg
         | y | 10 | m
         | g | 9.81 | m/s^2
Find     | t | | s
Equation | y = v_0*sin(theta)*t - g*t^2/2
Require  | g*t > v_0*sin(theta)
"""
CUBIC = "Given | k | 5\nFind | x\nEquation | x^3 + x = k"
PARTLY_IN_LETTERS = """
Given    | m
         | g | 9.81 | m/s^2
         | theta | 30 | deg
Find     | F
Equation | F = m*g*sin(theta)
"""
DISC = """
Given    | d | 2 | m
         | h | 3 | m
Find     | V
Step     | Rim
Equation | u = pi*d
Step     | Volume
Equation | A = pi*d^2/4
         | V = A*h
"""


def text_of_page(rows, language=None):
    page = compose_page(rows, language)
    assert_lines_hold(page)
    return "\n".join(page_lines(page))


def numbered(text):
    return len(re.findall(r"\(\d+\)$", text, re.MULTILINE))


def test_a_planetary_train_shows_its_ratio_in_the_teeth():
    text = text_of_page("Type | planetary-fixed-sun\nGiven | z_1 | 28\n | z_2 | 72\n | n_21 | 240 | rpm")
    assert "Add (1) and (2)" in text
    assert "p₂₄ = n₄₁/n₂₁ = z₂/(z₁ + z₂) = 72/(28 + 72) = 0.72" in text
    assert "= ((2z₁z₂)/(z₂² − z₁²))n₂₁" in text
    assert "Check: the two sides of (1) agree" in text
    assert numbered(text) <= 9


def test_a_brake_is_a_product_of_ratios_with_its_angles_as_letters():
    lengths = "r_1 | 0.2 | m\n | r_2 | 0.5 | m\n | b | 1 | m\n | c | 0.8 | m\n | l | 2 | m"
    text = text_of_page(f"Type | band-brake\nGiven | {lengths}\n | f | 0.2\n | G | 200 | N")
    assert "c/l·r₁/r₂·((e^(fα) + 1)/(e^(fα) − 1))G cos β" in text
    assert "Check: the two sides of (5)" in text


def test_a_sum_and_a_difference_take_a_line_each_in_the_order_asked():
    text = text_of_page(SUM)
    assert text.index("Subtract (2) from (1) and solve for ω") < text.index("Add (1) and (2) and solve for v")
    assert numbered(text) == 4
    assert values(solve(SUM)) == pytest.approx({"v": 1.3, "omega": 2.8})


def test_terms_that_are_equal_only_in_value_do_not_cancel():
    rows = "Given | a | 2\n | b | 2\nFind | x\nEquation | a*y + 2*x = 7\n | b*y + 3*x = 9"
    assert "Subtract" not in text_of_page(rows)
    assert "Subtract" in text_of_page(rows.replace("b*y", "a*y").replace(" | b | 2\n", ""))


def test_components_are_divided_and_squared_and_added():
    text = text_of_page(COMPONENTS)
    assert "Divide (1) by (2): tan θ = V/H" in text
    assert text.index("T = √(V² + H²)") < text.index("tan θ")


def test_a_negative_force_is_not_given_as_a_positive_root():
    rows = COMPONENTS + "Require | T < 0"
    assert values(solve(rows))["T"] == pytest.approx(-130)
    assert "Square and add" not in text_of_page(rows)


def test_a_typed_formula_takes_its_numbers_where_it_stands():
    page = compose_page(DISC)
    text = "\n".join(page_lines(page))
    assert text.count("A = ") == text.count("V = Ah") == 1
    assert numbered(text) == 2
    assert [section.heading[-1] for section in page.sections] == ["Volume"]
    assert not page.conclusions


def test_a_formula_whose_numbers_come_later_is_cited():
    text = text_of_page("Given | k | 5\nFind | y\nEquation | y = x^2 + k\n | x^3 + x = k")
    assert text.count("x² + k") == 1
    assert "Put the numbers into (1): y = " in text


def test_an_unused_equation_stays_where_the_text_cites_by_number():
    assert "u = πd" not in text_of_page(DISC)
    assert "u = πd" in text_of_page(DISC + "Note | The volume follows from (3).")


@pytest.mark.parametrize(
    ("rows", "is_checked"),
    [
        ("Given | a | 2\n | b | 7\nFind | x\nEquation | a*x + 1 = b", False),
        ("Given | a | 2\n | b | 7\nFind | x\nEquation | a*x + 1 = b\n | x*b = 10*a + 1", True),
        (SUM, True),
        (CUBIC, True),
        ("Given | a | 2\nFind | x\nEquation | 3*y = a*x\n | x + 2*y = 7", False),  # y would be for it alone
    ],
)
def test_only_a_check_that_can_fail_is_printed(rows, is_checked):
    assert ("Check" in text_of_page(rows)) == is_checked


def test_a_quadratic_has_its_coefficients_first_and_its_condition_tested():
    text, up = text_of_page(THROW), 30 * math.sin(math.radians(40))
    early, late = ((up + sign * math.sqrt(up**2 - 2 * 9.81 * 10)) / 9.81 for sign in (-1, 1))
    assert text.index(f"= −{2 * up:.2f} m/s") < text.index("t = (−b + √(b² − 4ac))/(2a)")
    assert f"it gives gt = {9.81 * early:.3f} m/s" in text
    assert re.search(rf"holds, since gt = .* = {9.81 * late:.2f} m/s and .* = {up:.2f} m/s", text)


def test_coefficients_avoid_the_letters_of_the_problem():
    text = text_of_page("Given | a | 3\n | B | 7\nFind | x\nEquation | x^2 + a*x = B\nRequire | x > 0")
    assert "k₀ = −B = −7" in text


def test_the_iterates_are_those_of_newtons_method():
    start, listed = re.search(r"from x = ([\d.]+), gives (.*)\. The", text_of_page(CUBIC)).groups()
    x, iterates = float(start), re.findall(r"[\d.]+", listed)
    assert len(iterates) >= 2
    for printed in iterates:
        x -= (x**3 + x - 5) / (3 * x**2 + 1)
        assert float(printed) == pytest.approx(x, abs=6e-5)


def test_an_answer_in_letters_takes_the_values_that_are_known():
    assert "Put the known values into (1): F = 4.905 m/s²·m" in text_of_page(PARTLY_IN_LETTERS)
    solved_for = PARTLY_IN_LETTERS.replace("F = m*g*sin(theta)", "F*sin(theta) = m*g")
    assert "F = (mg)/(sin θ) = 19.62 m/s²·m" in text_of_page(solved_for)


@pytest.mark.parametrize("language", ["cs", "sk"])
def test_the_moves_are_worded_in_each_language(language):
    for rows in (SUM, COMPONENTS, THROW, CUBIC, PARTLY_IN_LETTERS):
        assert not re.search(r"\b(and|the|from)\b", text_of_page(rows, language))
