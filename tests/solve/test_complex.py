"""Problems with complex numbers, against numpy."""

import random
from functools import reduce

import numpy as np
import pytest

from reportgen.maths.arithmetic import Arithmetic, real
from reportgen.maths.syntax.parser import parse_expression
from reportgen.maths.tree import ONE, ZERO, Sym
from reportgen.model.compound import Compound
from reportgen.solve.components import split
from reportgen.solve.components.split import Splitter
from tests.support.books import compose_page, page_lines, solve
from tests.support.compounds import MESHES, SERIES, meshes, polar, results, series, solve_and_word

RLC = "Given | R | 10 | Ω\n| L | 20 | mH\n| C | 5 | µF\n"
NODES = np.array([[3 + 1j, -1, -1j], [-1, 2 - 2j, -1], [-1j, -1, 4 + 1j]])
CHAIN = np.diag([2 + 1j] * 4) - np.eye(4, k=1) * 2j - np.eye(4, k=-1) * 2j
PROBLEMS = {
    "series": (SERIES, series(230, 30, 30, 0.2, 100, 50)),
    "meshes": (MESHES, meshes(polar(100, -20), 8 + 6j, 4 - 3j, 2 - 10j)),
    "parallel": (
        "Complex | Z\nGiven | A | 3+4j | Ω\n| B | 13<-60° | Ω\nFind | Z | | Ω\nEquation | 1/Z = 1/A + 1/B",
        {"Z": 1 / (1 / (3 + 4j) + 1 / polar(13, -60))},
    ),
    "resonance": (
        f"Complex | Z I\n{RLC}| U | 12 | V\nFind | omega | | rad/s\n| I | | A\n"
        "Equation | Z = R + jωL + 1/(jωC)\n| Im(Z) = 0\n| U = Z*I\nRequire | omega > 0",
        {"omega": 1e7**0.5, "I": 1.2},
    ),
    "parallel resonance": (
        f"Complex | Y\n{RLC}Find | omega | | rad/s\n"
        "Equation | Y = 1/(R + j*omega*L) + j*omega*C\n| arg(Y) = 0\nRequire | omega > 0",
        {"omega": (1e7 - 500**2) ** 0.5},
    ),
    "a capacitor for a current": (
        """
        Complex | Z I
        Given | U | 230 | V
        | R | 50 | Ω
        | omega | 314 | rad/s
        | I_m | 2 | A
        Find | C | | µF
        Equation | Z = R - j/(omega*C)
        | U = Z*I
        | abs(I) = I_m
        Require | C > 0
        """,
        {"C": 1e6 / 314 / (115**2 - 50**2) ** 0.5},
    ),
    "power factor": (
        """
        Complex | S S_2
        Given | U | 400 | V
        | I | 20*e^(-j*40°) | A
        | phi | 18 | deg
        | omega | 314 | rad/s
        Find | S | | kVA
        | C | | µF
        Equation | S = U*conj(I)
        | S_2 = S - j*omega*C*U^2
        | arg(S_2) = phi
        """,
        {
            "S": polar(8, 40),
            "C": 1e6 * (polar(8e3, 40).imag - polar(8e3, 40).real * np.tan(np.pi / 10)) / 314 / 400**2,
        },
    ),
    "bridge": (
        """
        Complex | Z_x
        Given | Z_1 | 200 - j400 | Ω
        | R_2 | 1 | kΩ
        | R_3 | 300 | Ω
        | omega | 1000 | rad/s
        Find | R_x | | Ω
        | L_x | | H
        Equation | Z_1*Z_x = R_2*R_3
        | Z_x = R_x + j*omega*L_x
        """,
        {"R_x": 300, "L_x": 0.6},
    ),
    "Kirchhoff's laws": (
        """
        Complex | I_1, I_2, I_3
        Given | Z_1 | 8 + j6 | Ω
        | Z_2 | 4 - 3j | Ω
        | Z_3 | -j10 | Ω
        | U | 120 | V
        Find | I_1 | | A
        | I_2 | | mA
        Equation | I_1 = I_2 + I_3
        | U = Z_1*I_1 + Z_2*I_2
        | Z_2*I_2 = Z_3*I_3
        """,
        meshes(120, 8 + 6j, 4 - 3j, -10j),
    ),
    "three nodes": (
        """
        Complex | a b c
        Find | a
        | b
        | c
        Equation | (3 + j)*a - b - j*c = 5∠30°
        | -a + (2 - j2)*b - c = 0
        | -j*a - b + (4 + 1j)*c = 2
        """,
        dict(zip("abc", np.linalg.solve(NODES, [polar(5, 30), 0, 2]), strict=True)),
    ),
    "four meshes": (
        """
        Complex | a b c d
        Given | p | 2 + j
        | q | 2j
        Find | a
        | d
        Equation | p*a - q*b = 10
        | p*b - q*(a + c) = 0
        | p*c - q*(b + d) = 0
        | p*d - q*c = 0
        """,
        dict(zip("ad", np.linalg.solve(CHAIN, [10, 0, 0, 0])[::3], strict=True)),
    ),
    "a coil from its measured current": (
        """
        Complex | U I
        Given | U | 100∠10° | V
        | I | 2∠-50° | A
        | omega | 314 | rad/s
        Find | R | | Ω
        | L | | H
        Equation | U = (R + j*omega*L)*I
        """,
        {"R": 25, "L": polar(50, 60).imag / 314},
    ),
    "a long ladder": (
        "Complex | Z\nGiven | a | 1 + 2j\nFind | Z\nEquation | Z = " + "a + 1/(" * 10 + "a" + ")" * 10,
        {"Z": reduce(lambda rest, _: 1 + 2j + 1 / rest, range(10), 1 + 2j)},
    ),
    "three phases in balance": (
        """
        Complex | I_N
        Given | A | 10∠0° | A
        | B | 10∠-120° | A
        | C | 10∠120° | A
        Find | I_N | | A
        Equation | I_N = A + B + C
        """,
        {"I_N": 0},
    ),
    "a line": (
        """
        Complex | Z_0 gamma U_1
        Given | z | 0.1 + j0.4 | Ω/km
        | y | j3e-6 | S/km
        | l | 300 | km
        | U_2 | 100 | kV
        Find | Z_0 | | Ω
        | U_1 | | kV
        Equation | Z_0 = sqrt(z/y)
        | gamma = sqrt(z*y)
        | U_1 = U_2*cosh(gamma*l)
        """,
        {"Z_0": np.sqrt((0.1 + 0.4j) / 3e-6j), "U_1": 100 * np.cosh(300 * np.sqrt((0.1 + 0.4j) * 3e-6j))},
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "expected"), PROBLEMS.values(), ids=PROBLEMS)
def test_textbook_problems(rows, expected):
    problem = solve_and_word(rows, "sk")
    assert not problem.warnings
    assert results(problem) == pytest.approx(expected)


def test_the_page_divides_in_polar_form_and_gives_both():
    lines = page_lines(compose_page(SERIES))
    assert any("I = U/Z = (230∠30° V)/(43.14∠45.94° Ω) = 5.331∠−15.94° A" in line for line in lines)
    assert "I = (5.126 − j 1.464) A = 5.331∠−15.94° A" in lines
    assert not any("ᵣₑ" in line for line in lines)


def test_a_magnitude_without_a_unit_does_not_take_that_of_its_angle():
    lines = page_lines(compose_page("Complex | y\nGiven | a | 2∠90°\nFind | y\nEquation | y = a^2"))
    assert lines[0] == "a = 2∠90° = j 2"


def test_a_magnitude_is_plotted_and_verified():
    rows = f"{SERIES}Plot | abs(I) | f | 10..90\nVerify | abs(U/Z) < 5 A"
    assert [verdict.holds for verdict in solve(rows).verdicts] == [False]
    chart = compose_page(rows).plots[0].figure.chart
    assert chart.curves[0].ys == pytest.approx([abs(series(230, 30, 30, 0.2, 100, f)["I"]) for f in chart.xs])


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ("Given | Z | 3 + 4j\nFind | y\nEquation | y = Z", "C2", "Add a row with Complex"),
        ("Given | a | 3\nFind | y\nEquation | y = abs(a + j*a)", "B3", "add a Complex row"),
        ("Given | a | 3\nFind | y\nEquation | y = conj(a)", "B4", "Add a row with Complex"),
        (
            "Complex | Z\nGiven | Z | 3 + 4j\nFind | y\nEquation | y = 2*Z",
            "B5",
            "Complex row does not name it",
        ),
        ("Complex | Z\nGiven | j | 3\nFind | Z\nEquation | Z = j", "B3", "imaginary unit"),
        ("Complex | Z\nGiven | Z | 3∠30\nFind | y\nEquation | y = abs(Z)", "C3", "has no unit"),
        ("Complex | Z\nGiven | Z | 3 + 4j\nFind | y\nEquation | y = max(Z; 1)", "B5", "Z is complex"),
        ("Complex | Z\nFind | Z\nEquation | Z = 2j\nRequire | Z > 0", "B5", "Z is complex"),
        (
            "Complex | Z\nGiven | L | 1 | H\n| R | 1 | Ω\nFind | Z\nEquation | Z = R + j*L",
            "B6",
            "j*L is in H",
        ),
        (
            "Complex | a b\nGiven | p | j\nFind | a\nEquation | a + p*b = 1\n| p*a - b = 2",
            "B5",
            "determinant",
        ),
        ("Complex | Z\nFind | x\nEquation | Z = 1 + j*x\n| arg(Z) = 135°", "B5", "only the opposite"),
    ],
)
def test_faults_are_told_at_their_cell(rows, cell, words):
    error = solve(rows).errors[0]
    assert (error.where, words in error.message) == (f"Sheet1!{cell}", True), error.message


def test_wrong_components_are_never_printed(monkeypatch):
    monkeypatch.setattr(split, "divided", lambda top, bottom: top)
    rows = "Complex | y\nGiven | a | 1 + j\n| b | 2 - j\nFind | y\nEquation | y = a/b"
    assert solve(rows).errors


def random_formula(generator, values, depth):
    if not depth:
        name = generator.choice(list(values))
        return name, values[name]
    (left, a), (right, b) = (random_formula(generator, values, generator.randrange(depth)) for _ in "ab")
    return generator.choice(
        [
            (f"({left} + {right})", a + b),
            (f"({left} - 2*{right})", a - 2 * b),
            (f"({left}*{right})", a * b),
            (f"({left}/{right})", a / b),
            (f"conj({left})", np.conj(a)),
            (f"abs({left}*{right})", abs(a * b)),
            (f"(({left})^-2)", a**-2.0),
            (f"((p*{left})^1.5)", (values["p"] * a) ** 1.5),
            (f"sqrt(3*j + q*{left})", np.sqrt(3j + values["q"] * a)),
            (f"exp({left}/9)", np.exp(a / 9)),
            (f"tanh({left}/9)", np.tanh(a / 9)),
            (f"ln(3*j + q*{left})", np.log(3j + values["q"] * a)),
        ]
    )


def test_random_formulas_split_into_their_parts(monkeypatch):
    monkeypatch.setattr(split, "LONGEST", 10**6)
    generator = random.Random(11)
    wholes = {name: Compound(True, (Sym(f"{name}_re"), Sym(f"{name}_im"))) for name in "pq"}
    splitter = Splitter(wholes | {"j": Compound(True, (ZERO, ONE))})
    for _ in range(150):
        p, q = (complex(generator.uniform(-2, 2), generator.uniform(-2, 2)) for _ in "pq")
        text, expected = random_formula(generator, {"p": p, "q": q, "j": 1j, "x": 0.7}, 3)
        numbers = {"p_re": p.real, "p_im": p.imag, "q_re": q.real, "q_im": q.imag, "x": 0.7}
        values = {name: real(number) for name, number in numbers.items()}
        parts = splitter.split(parse_expression(text)).pair
        assert complex(*(Arithmetic().value(part, values) for part in parts)) == pytest.approx(expected), text
