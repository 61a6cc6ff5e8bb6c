"""Seeded formulas against numerical differentiation, quadrature, a stepping solver and LibreOffice."""

import math
import random

import mpmath
import pytest
from scipy.integrate import solve_ivp

import reportgen
from tests.calculus.test_textbook import COIL, PENDULUM, SPRING, TANK, spring
from tests.support.books import solve, values, write_book
from tests.support.spreadsheet import change_inputs, recalculate, results_of

# Each as it is typed, and as a function of x, a and b.
PARTS = {
    "x": lambda x, a, b: x,
    "a*x^2": lambda x, a, b: a * x**2,
    "(x - a)^3": lambda x, a, b: (x - a) ** 3,
    "sin(b*x)": lambda x, a, b: mpmath.sin(b * x),
    "cos(x + a)": lambda x, a, b: mpmath.cos(x + a),
    "exp(-x/a)": lambda x, a, b: mpmath.exp(-x / a),
    "sqrt(x + b)": lambda x, a, b: mpmath.sqrt(x + b),
    "ln(a*x)": lambda x, a, b: mpmath.log(a * x),
    "1/(x + a)": lambda x, a, b: 1 / (x + a),
    "1/(x^2 + b^2)": lambda x, a, b: 1 / (x**2 + b**2),
    "x^1.4": lambda x, a, b: x**1.4,
    "abs(x - b)": lambda x, a, b: abs(x - b),
    "if(x < a; b; x^2)": lambda x, a, b: b if x < a else x**2,
    "max(x; b)": lambda x, a, b: max(x, b),
}


def drawn(generator, **ranges):
    numbers = {name: round(generator.uniform(*ends), 3) for name, ends in ranges.items()}
    return numbers, "Given" + "".join(f"| {name} | {value}\n" for name, value in numbers.items())


def function(generator, a, b):
    first, second = generator.sample(sorted(PARTS), 2)
    if generator.random() < 0.4:
        return f"({first})*({second})", lambda x: PARTS[first](x, a, b) * PARTS[second](x, a, b)
    return f"{first} - 2*({second})", lambda x: PARTS[first](x, a, b) - 2 * PARTS[second](x, a, b)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_derivatives_and_integrals(seed):
    generator = random.Random(seed)
    v, givens = drawn(generator, a=(0.6, 1.9), b=(0.6, 1.9), p=(0.1, 0.5), q=(2, 3))
    text, f = function(generator, v["a"], v["b"])
    rows = f"{givens}Find | f'(p)\n| f''(q)\n| I\nEquation | f(x) = {text}\n| I = integral(f(x); x; p; q)"
    expected = {
        "f'(p)": mpmath.diff(f, v["p"]),
        "f''(q)": mpmath.diff(f, v["q"], 2),
        "I": mpmath.quad(f, sorted(v.values())),
    }
    assert values(solve(rows, time_limit=60)) == pytest.approx(expected, rel=1e-7, abs=1e-10), text


FORCINGS = {
    "0": lambda t: 0,
    "3": lambda t: 3,
    "2*t + 1": lambda t: 2 * t + 1,
    "sin(2*t)": lambda t: math.sin(2 * t),
    "t*exp(-t)": lambda t: t * math.exp(-t),
}
SLOPES = {
    "-a*y(t)^2": lambda t, y, a, b: -a * y**2,
    "a*y(t)*(1 - y(t)/b)": lambda t, y, a, b: a * y * (1 - y / b),
    "b - a*y(t)^2": lambda t, y, a, b: b - a * y**2,
    "a*t/y(t)": lambda t, y, a, b: a * t / y,
    "-a*t*y(t)": lambda t, y, a, b: -a * t * y,
    "a*exp(-y(t))": lambda t, y, a, b: a * math.exp(-y),
    "-a*y(t)^3": lambda t, y, a, b: -a * y**3,
    "b*t - a*t*y(t)^2 + 1": lambda t, y, a, b: b * t - a * t * y**2 + 1,
}


def stepped(slopes, initial, end):
    return solve_ivp(slopes, (0, end), initial, method="LSODA", rtol=1e-11, atol=1e-13).y[0, -1]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_linear_equations(seed):
    generator = random.Random(seed)
    v, givens = drawn(generator, a=(-1, 4), b=(-1, 4), y_0=(-2, 2), v_0=(-2, 2))
    text = sorted(FORCINGS)[seed % len(FORCINGS)]
    rows = f"{givens}Find | y(2)\nEquation | y''(t) + a*y'(t) + b*y(t) = {text}\n| y(0) = y_0\n| y'(0) = v_0"

    def slopes(t, y):
        return y[1], FORCINGS[text](t) - v["a"] * y[1] - v["b"] * y[0]

    assert values(solve(rows, time_limit=60))["y(2)"] == pytest.approx(
        stepped(slopes, [v["y_0"], v["v_0"]], 2)
    )


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "text"), list(enumerate(SLOPES)))
def test_equations_of_the_first_order(seed, text):
    v, givens = drawn(
        random.Random(seed), a=(0.5, 2), b=(0.5, 2), y_0=(-0.2 if seed == 3 else 0.2, -2 if seed == 3 else 2)
    )
    found = values(solve(f"{givens}Find | y(2)\nEquation | y'(t) = {text}\n| y(0) = y_0", time_limit=60))
    expected = stepped(lambda t, y: [SLOPES[text](t, y[0], v["a"], v["b"])], [v["y_0"]], 2)
    assert found["y(2)"] == pytest.approx(expected)


@pytest.mark.slow
def test_excel_follows_the_givens_or_says_that_it_cannot(tmp_path):
    power = "Given | a | 1\n| b | 2\nFind | I\nEquation | I = integral(1/x^2; x; a; b)"
    pendulum = PENDULUM + "Given | l | 1 | m\nFind | phi(0.4 s) | | deg"
    tank = TANK + "Given | t_1 | 5 | min\nFind | h(t_1) | | m"
    problems = {
        "spring": (SPRING.format(c=4), [1, 3, 1, 1, 1.5]),
        "overdamped": (SPRING.format(c=4), [1, 20, 1, 1, 1]),
        "coil": (COIL + "Find | i(t) | | A", [2, 1, 1, 0.03]),
        "tank": (tank, [1, 1, 2, 1, 1]),
        "empty": (tank, [1, 1, 1, 1, 5]),
        "power": (power, [0.5, 2]),
        "pole": (power, [-1, 1]),
        "same": (pendulum, [1, 1, 1]),
        "longer": (pendulum, [1, 1, 2]),
    }
    text = "\n".join(f"Problem | {name}\n{rows.strip()}" for name, (rows, _) in problems.items())
    built = reportgen.build(
        write_book(tmp_path / "book.xlsx", text), tmp_path, formats=["xlsx"], time_limit=60
    )
    changed = change_inputs(built.files[0], {name: factors for name, (_, factors) in problems.items()})
    results = results_of(recalculate(changed))
    assert {name for name, result in results.items() if not result.is_valid} == {
        "overdamped",
        "empty",
        "pole",
        "longer",
    }
    expected = {
        "spring": spring(12, 0.75),
        "coil": 4 * (1 - math.exp(-1.5)),
        "tank": (2 - 300 * math.sqrt(19.62) / 3200) ** 2,
        "power": 1.75,
        "same": 37.5266777,
    }
    assert {name: results[name].answers[0] for name in expected} == pytest.approx(expected)
