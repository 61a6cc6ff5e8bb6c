"""Problems with vectors, against numpy."""

import numpy as np
import pytest
from numpy.linalg import norm

from tests.support.books import compose_page, page_lines, solve
from tests.support.compounds import BOOM, MOMENT, boom, results, solve_and_word


def unit(*parts):
    return np.array(parts) / norm(parts)


SPIN, ARM = np.array([0, 0, 2 * np.pi]), np.array([0.3, 0.4, 0])
PROBLEMS = {
    "moment about an axis": (MOMENT, {"M": [-60, 0, 120], "M_b": np.dot([-60, 0, 120], unit(2, 1, 0))}),
    "boom": (BOOM, boom([2, 0, 3], 4, 900)),
    "angle": (
        """
        Given | a | 3i - 2j + 6k | m
        | b | (2, 1, -2) m
        Find | theta | | deg
        Equation | cos(theta) = dot(a; b)/(norm(a)*norm(b))
        """,
        {"theta": np.degrees(np.arccos(-8 / 21))},
    ),
    "relative velocity": (
        """
        Given | v_A | {-60i} km/h
        | v_B | 45 | km/h
        Find | v_BA | | km/h
        | v | | m/s
        Equation | v_B*(cos(30°); sin(30°)) = v_A + v_BA
        | v = abs(v_BA)
        """,
        {"v_BA": [60 + 22.5 * 3**0.5, 22.5], "v": norm([60 + 22.5 * 3**0.5, 22.5]) / 3.6},
    ),
    "in a plane": (
        "Given | r | (200; 150) | mm\n| F | (3; -4) | kN\nFind | M | | N*m\nEquation | M = cross(r; F)",
        {"M": -1250},
    ),
    "tripod": (
        """
        Given | A | (0; 0; 4) | m
        | B | (3; 1; 0) | m
        | C | (-2; 2; 0) | m
        | D | (-1; -3; 0) | m
        | F | (100; 200; 900) | N
        Find | F_B | | N
        | F_C | | N
        | F_D | | N
        Equation | F_B*unit(B - A) + F_C*unit(C - A) + F_D*unit(D - A) + F = 0
        """,
        dict(
            zip(
                ("F_B", "F_C", "F_D"),
                np.linalg.solve(np.c_[unit(3, 1, -4), unit(-2, 2, -4), unit(-1, -3, -4)], [-100, -200, -900]),
                strict=True,
            )
        ),
    ),
    "acceleration of a turning point": (
        """
        Given | omega | (0; 0; 60) | rpm
        | alpha | (0; 0; 2) | rad/s^2
        | r | 0.3i + 0.4j | m
        Find | a | | m/s^2
        Equation | a = cross(alpha; r) + cross(omega; cross(omega; r))
        """,
        {"a": np.cross([0, 0, 2], ARM) + np.cross(SPIN, np.cross(SPIN, ARM))},
    ),
    "link with i, j and k": (
        """
        Given | v_A | 2 | m/s
        | r | 0.2i - 0.15j | m
        Find | omega | | rad/s
        | v_B | | m/s
        Equation | v_B*i = -v_A*j + cross(omega*k; r)
        """,
        {"omega": 10, "v_B": 1.5},
    ),
    "a component asked backwards": (
        """
        Given | F_x | 30 | N
        | F_y | 40 | N
        | R | 130 | N
        Find | F_z | | N
        Equation | norm(F) = R
        Require | F_z < 0 N
        """,
        {"F_z": -120},
    ),
    "givens made of givens": (
        """
        Given | A | (1; 2; 0) | m
        | B | (4000; 6000; 0) | mm
        | r | B - A
        | T | 50 | N
        Find | F | | N
        Equation | F = T*unit(r)
        """,
        {"F": [30, 40, 0]},
    ),
    "a mass that cancels": (
        """
        Given | g | (0; -9.81) | m/s^2
        | w | (2; 0) | m/s^2
        Find | a | | m/s^2
        Equation | F = m*g + m*w
        | m*a = F
        """,
        {"a": [2, -9.81]},
    ),
    "a case": (
        "Given | F | (3; 4) | N\n| m | 4 | N\nFind | G | | N\n"
        "Equation | G = if(norm(F) > m; m; norm(F))*unit(F)",
        {"G": [2.4, 3.2]},
    ),
    "under an integral": (
        "Given | q | (1; 2)\n| d | (3; 4)\nFind | W\nEquation | W = integral(dot(q; unit(d))*x; x; 0; 2)",
        {"W": 4.4},
    ),
    "a later part uses a vector": (
        """
        Given | r | (1; 2; 0) | m
        Part | a
        Given | F | (0; 0; 5) | N
        Find | M | | N*m
        Equation | M = cross(r; F)
        Part | b
        Find | m | | N*m
        Equation | m = norm(M)
        """,
        {"M": [10, -5, 0], "m": 125**0.5},
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "expected"), PROBLEMS.values(), ids=PROBLEMS)
def test_textbook_problems(rows, expected):
    problem = solve_and_word(rows, "cs")
    assert not problem.warnings
    assert results(problem) == {name: pytest.approx(value) for name, value in expected.items()}


def test_a_vector_has_components_and_no_value():
    moment, projection = solve(MOMENT).answers
    assert (moment.symbol, moment.value, moment.unit, moment.is_complex) == ("M", None, "N*m", False)
    assert projection.components is None


def test_an_answer_in_letters():
    (answer,) = solve("Given | a | | m\n| F | | N\nFind | M\nEquation | M = cross((a; 0; 0); F)").answers
    assert (answer.components, answer.formula) == (None, "(0; -a*F_z; a*F_y)")


def test_the_page_works_a_known_product_whole():
    lines = page_lines(compose_page(MOMENT))
    assert lines[0] == "F = (−600, 200, −300) N"
    (cross,) = (line for line in lines if "|i, j, k; 0, 0.2, 0; −600, 200, −300|" in line)
    assert "0.2·(−300) − 0·200" in cross
    assert any("√(0.4² + 0.2² + 0²) m = 0.4472 m" in line for line in lines)
    assert "M = (−60, 0, 120) N·m" in lines


def test_the_page_writes_an_open_equation_in_components():
    lines = "\n".join(page_lines(compose_page(BOOM)))
    assert "The x components of (1): Sₓ = T_C" in lines
    assert "|i, j, k; 0, B_y, 0;" in lines


GIVENS = "Given | a | (1; 2; 3) | m\n| p | (1; 2) | m\n| F | (0; 0; 2) | N\n| s | 2 | m\nFind | y\n"


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("Equation | y = a + p", "B7", "a has 3 components, but p has 2"),
        ("Equation | y = a - s", "B7", "The vector a and the number s"),
        ("Equation | y = a × F", "B7", "dot(a; F) or cross(a; F)"),
        ("Equation | y = s/a", "B7", "divided by the vector a"),
        ("Equation | y = a^2", "B7", "norm(a)"),
        ("Equation | y = sin(a)", "B7", "a is a vector, but a number is needed"),
        ("Equation | y = cross(s; a)", "B7", "needs a vector, but s is a number"),
        ("Equation | s = y*norm(a)*unit(a)", "B7", "so they cannot be equal"),
        ("Equation | y = a + F", "B7", "F is in N"),
        ("Equation | y = unit(a - a)", "B7", "zero vector"),
        ("Equation | y = s\nRequire | a > 0", "B8", "norm(a)"),
        ("Equation | y = s*a\nPlot | y | s", "B8", "y is a vector"),
        ("Equation | y = s\nGiven | b | (1; 2); (3; 4)", "C8", "cannot be listed"),
        ("Equation | y = s\nGiven | b | (1; 2; 3; 4)", "C8", "more than three"),
        ("Equation | y = s\nGiven | b | (1; 2) m | N", "C8", "m"),
        ("Equation | r(t) = (t; t^2)\n| y = s", "B7", "one function for each component"),
        ("Equation | a = " + "cross(a; " * 12 + "y" + ")" * 12, "B7", "Give its inner parts names"),
        ("Equation | y = s\nFind | a", "B8", "a is"),
        ("Equation | y = s\nGiven | a_x | 4", "B8", "a_x is already given"),
    ],
)
def test_faults_are_told_at_their_cell(row, cell, words):
    error = solve(GIVENS + row).errors[0]
    assert (error.where, words in error.message) == (f"Sheet1!{cell}", True), error.message


def test_a_moment_on_the_way_is_no_energy():
    rows = (
        "Given | r | (2; 1; 0) | m\n| F | (0; 0; 3) | kN\nFind | M | | kN*m\nEquation | M + cross(r; F) = 0"
    )
    assert "kJ" not in "".join(page_lines(compose_page(rows)))


def test_a_forgotten_k_is_no_unit_vector():
    (error,) = solve("Given | x | (1; 2; 3)\nFind | F\nEquation | F = k*norm(x)").errors
    assert "Too few givens" in error.message


def test_a_given_named_j1_is_no_imaginary_number():
    assert results(solve("Given | j1 | 4\n| a | 2+j1\nFind | y\nEquation | y = a")) == {"y": 6}


def test_what_was_a_product_still_is():
    rows = "Given | unit | 2\n| re | 3\n| j | 4\nFind | y\nEquation | y = unit (j + 1) + re(j - 1)"
    assert results(solve(rows)) == {"y": 19}
