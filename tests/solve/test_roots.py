"""Which root is taken, when that is doubted, and what the page says of it."""

import math
import random
import re
from math import acos, asin, atan, atan2, degrees, pi, sqrt

import numpy as np
import pytest

import reportgen
from tests.support.books import compose_page, page_lines, solve, values, write_book
from tests.support.classroom import fill, issue, numbers
from tests.support.readback import assert_lines_hold

WAVE = "Given | r | 50 | mm\n| y | 25 | mm\n| n | 600 | rpm\nFind | t | | s\nEquation | y = r*sin(2*pi*n*t)\n"
FALL = (
    "Given | h | 20 | m\n| v | 5 | m/s\n| g | 9.81 | m/s^2\nFind | t | | s\n"
    "Equation | w^2 = v^2 + 2*g*h\n| w = v - g*t\n"
)
THROW = "Given | h | 15 | m\n| v | 20 | m/s\n| g | 9.81 | m/s^2\nEquation | h = v*t - g*t^2/2\n"
IMPACT = """
Given | m_1 | {} | kg\n| m_2 | {} | kg\n| u_1 | 3 | m/s\n| u_2 | {} | m/s
Find | v_2 | | m/s\n| v_1 | | m/s
Equation | m_1*u_1 + m_2*u_2 = m_1*v_1 + m_2*v_2
| m_1*u_1^2/2 + m_2*u_2^2/2 = m_1*v_1^2/2 + m_2*v_2^2/2
"""
SLOPE = "Given | x | {} | N\n| y | {} | N\nFind | theta | | deg\nEquation | {}"
ANGLE = "Given | a | {}\nFind | theta | | deg\nEquation | {}"
TRIANGLE = "Given | a | 3 | m\n| l | 5 | m\n| F | 10 | N\nFind | N | | N\nEquation | "


def after_impact(m_1, m_2, u_2):
    centre = (m_1 * 3 + m_2 * u_2) / (m_1 + m_2)
    return {"v_1": 2 * centre - 3, "v_2": 2 * centre - u_2}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (FALL, {"t": (5 + sqrt(25 + 40 * 9.81)) / 9.81}),
        (IMPACT.format(50, 25, 1.5), after_impact(50, 25, 1.5)),
        (IMPACT.format(1, 9, 0), after_impact(1, 9, 0)),
        (IMPACT.format(2, 2, 1), after_impact(2, 2, 1)),
        (IMPACT.format(2, 2, 1).replace("m_2*", "m_1*"), after_impact(2, 2, 1)),
        ("Given | a | 9 | m^2\nFind | d | | m\nEquation | a = pi*d^2/4", {"d": sqrt(36 / pi)}),
        ("Given | u | 4 | m/s\nFind | v | | m/s\nEquation | v^2 = u^2", {"v": 4}),
        (
            THROW.replace("15", "-15") + "Find | w | | m/s\nEquation | w = v - g*t",
            {"w": -sqrt(400 + 30 * 9.81)},
        ),
        (TRIANGLE + "l^2 = a^2 + h^2\n| N = -F*l/h", {"N": -12.5}),
        (TRIANGLE + "cos(alpha) = a/l\n| N = -F/sin(alpha)", {"N": -12.5}),
        (TRIANGLE + "tan(alpha) = a/l\n| N = -F/sin(alpha)", {"N": -10 * sqrt(34) / 3}),
        (TRIANGLE + "sin(alpha) = a/l\n| N = F*cos(alpha)", {"N": 8}),
        (ANGLE.format(0.3, "cos(theta) = a"), {"theta": degrees(acos(0.3))}),
        (ANGLE.format(-2, "tan(theta) = a"), {"theta": degrees(atan(-2))}),
        (ANGLE.format(0.5, "sin(theta) = a\nRequire | 800° < theta < 900°"), {"theta": 870}),
        (ANGLE.format(0.5, "sin(theta) = a\nRequire | -100° < theta < 100°"), {"theta": 30}),
        (SLOPE.format(-3, 4, "tan(theta) = y/x"), {"theta": degrees(atan2(4, -3))}),
        (SLOPE.format(-3, -4, "y = x*tan(theta)"), {"theta": 360 + degrees(atan2(-4, -3))}),
        (SLOPE.format(3, -4, "tan(theta) = y/x"), {"theta": degrees(atan2(-4, 3))}),
        (SLOPE.format(3, -4, "theta = atan(y/x)"), {"theta": degrees(atan2(-4, 3))}),
        (SLOPE.format(-3, 4, "theta = 180° + atan(y/x)"), {"theta": degrees(atan2(4, -3))}),
        (
            SLOPE.format(3, 4, "x + R*cos(theta) = 0\n| y + R*sin(theta) = 0\nFind | R"),
            {"R": 5, "theta": 180 + degrees(atan2(4, 3))},
        ),
        (WAVE + "Require | t > 2 s", {"t": 2 + 1 / 120}),
        (WAVE + "Given | v | 2 | m/s\nEquation | x = v*t\nRequire | x > 9 km", {"t": 4500 + 1 / 120}),
        (WAVE + "Require | t > 1e7 s\n| cos(2*pi*n*t) < 0", {"t": 1e7 + 5 / 120}),
        (WAVE + "Require | -5.02 s < t < -4.98 s", {"t": -5 + 1 / 120}),
    ],
)
def test_a_root_that_nobody_would_doubt_is_taken_in_silence(rows, expected):
    problem = solve(rows)
    assert values(problem) == pytest.approx(expected, rel=1e-12)
    assert not problem.warnings


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "taken", "other"),
    [
        (THROW + "Find | t | | s", (20 - sqrt(105.7)) / 9.81, (20 + sqrt(105.7)) / 9.81),
        (THROW + "Find | w | | m/s\nEquation | w = v - g*t", sqrt(105.7), -sqrt(105.7)),
        (
            THROW + "Find | s | | m\nEquation | s = v*t",
            20 * (20 - sqrt(105.7)) / 9.81,
            20 * (20 + sqrt(105.7)) / 9.81,
        ),
        ("Given | x | 30\nFind | y\nEquation | (y - x)*(y - 200) = 0", 200, 30),
        (ANGLE.format(0.5, "sin(2*theta) = a"), 15, 75),
        (ANGLE.format(-0.5, "sin(theta) = a"), 210, -30),
        (ANGLE.format(0.5, "cos(theta - 80°) = a"), 20, 140),
        (ANGLE.format(0.99, "sin(theta) = a"), degrees(asin(0.99)), 180 - degrees(asin(0.99))),
        (WAVE, 1 / 120, 5 / 120),
        (WAVE.replace("25", "-25"), 7 / 120, 11 / 120),
    ],
)
def test_each_require_that_a_warning_suggests_chooses_its_root(rows, taken, other):
    problem = solve(rows)
    (warning,) = problem.warnings
    assert problem.answers[0].value == pytest.approx(taken, rel=1e-12)
    suggested = re.findall(r"\(Require (.*?)\)(?:\.|,| or) ", warning.message)
    for condition, expected in zip(suggested, (taken, other), strict=True):
        chosen = solve(f"{rows}\nRequire | {condition}")
        assert chosen.answers[0].value == pytest.approx(expected, rel=1e-12)
        assert not chosen.warnings


@pytest.mark.slow
def test_a_far_window_is_found_from_a_condition_that_is_no_plain_bound():
    assert values(solve(WAVE + "Require | abs(n*t - 700) < 3")) == pytest.approx({"t": 69.7 + 1 / 120})


def test_in_letters_the_suggestion_is_the_formula():
    rows = "Given | a\n| b\nFind | x\nEquation | (x - 2*a)*(x - 3*b) = 0"
    (warning,) = solve(rows).warnings
    for formula in ("2*a", "3*b"):
        assert f"Require x = {formula}" in warning.message
        chosen = solve(f"{rows}\nRequire | x = {formula}")
        assert (chosen.answers[0].formula, chosen.warnings) == (formula, ())


def test_a_typed_arctangent_that_points_backwards_is_doubted():
    (warning,) = solve(SLOPE.format(-3, 4, "theta = atan(y/x)")).warnings
    assert "type atan2(y, x)" in warning.message


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (WAVE + "Require | t > 2 s", ["40π", "smallest positive root that meets the conditions"]),
        (WAVE + "Require | -5.02 s < t < -4.98 s", ["− 100π"]),
        (FALL, ["negative square root", "would make t negative"]),
        (IMPACT.format(50, 25, 1.5), ["only repeats what is given"]),
        (SLOPE.format(-3, 4, "tan(theta) = y/x"), ["wrong quadrant"]),
    ],
)
def test_the_page_gives_the_true_reason(rows, said):
    page = compose_page(rows)
    text = " ".join(page_lines(page))
    assert all(words in text for words in said), text
    assert ("smallest" in text) == any("smallest" in words for words in said)
    assert_lines_hold(page)


SHAPES = {
    "A*sin(w*t + p)": lambda x, t: np.sin(x),
    "A*cos(w*t + p)": lambda x, t: np.cos(x),
    "A*sin(w*t + p)^2": lambda x, t: np.sin(x) ** 2,
    "A*(sin(w*t + p) + cos(w*t + p)/2)": lambda x, t: np.sin(x) + np.cos(x) / 2,
    "A*(sin(w*t + p) + sin(3*w*t + 3*p)/2)": lambda x, t: np.sin(x) + np.sin(3 * x) / 2,
    "A*exp(-t/T)*cos(w*t + p)": lambda x, t: np.exp(-t / 900) * np.cos(x),
}


@pytest.mark.slow
def test_the_root_is_the_first_that_fits_whatever_the_order_of_the_rows(tmp_path):
    rng, sheets, expected = random.Random(10), {}, []
    for number, (text, shape) in enumerate([*SHAPES.items()] * 3):
        w, p, y = (
            round(rng.uniform(0.5, 300), 2),
            round(rng.uniform(-9, 9), 2),
            round(rng.uniform(0.1, 0.7), 2),
        )
        start = rng.choice([0, round(rng.uniform(0, 3), 2), round(rng.uniform(20, 200), 1)])
        ts = start + np.linspace(1e-9, 2 * math.tau / w, 400_001)
        gaps = shape(w * ts + p, ts) - y
        expected.append((ts[np.flatnonzero(gaps[:-1] * gaps[1:] <= 0)[0]], 2 * (ts[1] - ts[0])))
        rows = [
            f"Given | {row}"
            for row in ("A | 1 | m", f"w | {w} | rad/s", f"p | {p} | rad", f"y | {y} | m", "T | 900 | s")
        ]
        rows += ["Given | v | 2 | m/s", "Find | t | | s", "Find | x | | m", f"Equation | y = {text}"]
        rows += [
            "Equation | x = v*t",
            rng.choice([f"Require | t > {start} s", f"Require | x > {2 * start} m"]),
        ]
        for order in "ab":
            rng.shuffle(rows)
            sheets[f"{order}{number}"] = "\n".join([f"Problem | {order}{number}", *rows])
    first = sheets.pop("a0")
    result = reportgen.solve(write_book(tmp_path / "book.xlsx", first, **sheets))
    for at, problem in enumerate(result.problems):
        root, step = expected[at // 2]
        assert values(problem)["t"] == pytest.approx(root, abs=step, rel=0), problem.id


@pytest.mark.parametrize(
    "rows",
    [
        IMPACT.format(50, 25, 1.5),
        FALL,
        "Given | a | 21\n| b | 10\nFind | y\n| x\nEquation | x*y = a\n| x + y = b",
        "Given | a | 25\n| b | 1\nFind | y\n| x\nEquation | x^2 + y^2 = a\n| x + y = b",
        SLOPE.format(3, 4, "x + R*cos(theta) = 0\n| y + R*sin(theta) = 0\nFind | R"),
    ],
)
def test_the_order_of_the_rows_does_not_choose_among_whole_solutions(rows):
    keyword, lines = "", []
    for line in rows.strip().splitlines():
        keyword = line.partition("|")[0].strip() or keyword
        lines.append(f"{keyword} |{line.partition('|')[2]}")
    assert values(solve("\n".join(reversed(lines)))) == pytest.approx(values(solve(rows)), rel=1e-12)


@pytest.mark.slow
def test_a_class_set_takes_the_same_far_root_and_follows_it_through(tmp_path):
    rows = (
        WAVE.replace("25", "10..40") + "Find | s | | m\nGiven | v | 2 | m/s\nEquation | s = v*(t - 2/n/0.1)\n"
    )
    text = f"Problem | p\n{rows}Require | 2 sec < t < 2.025 sec"
    assert issue(tmp_path, text, ["a", "b"]).ok
    assert reportgen.check(tmp_path / "book.xlsx").problems[0].variants == 31
    for student, given in numbers(tmp_path).items():
        assert numbers(tmp_path, "answers")[student]["t"] == pytest.approx(
            2 + asin(given["y"] / 50) / 20 / pi
        )
    sheet = fill(tmp_path / "set/handout/a.xlsx", tmp_path / "a.xlsx", {"t": 2.5, "s": 1})
    assert reportgen.mark(tmp_path / "set", sheet).students[0].points == 1


@pytest.mark.parametrize(
    ("rows", "answer"),
    [
        (FALL.replace("20", "10..30"), lambda h, v, g: (v + sqrt(v * v + 2 * g * h)) / g),
        (ANGLE.format("0.1..0.9", "cos(theta) = a"), lambda a: degrees(acos(a))),
    ],
)
def test_a_class_set_needs_no_require_where_there_is_no_doubt(tmp_path, rows, answer):
    assert issue(tmp_path, f"Problem | p\n{rows}", ["a"]).ok
    (found,) = numbers(tmp_path, "answers")["a"].values()
    assert found == pytest.approx(answer(**numbers(tmp_path)["a"]))
