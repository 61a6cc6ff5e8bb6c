"""The numerical search and the choice among roots, on random equations whose roots were planted."""

import math
import random

import pytest

from reportgen.maths.arithmetic import real
from reportgen.maths.syntax.parser import parse_expression
from reportgen.solve.evaluate.search.smooth import find_roots
from tests.support.books import solve, values


def roots_of(texts, unknowns, **givens):
    zeros = [parse_expression(text) for text in texts]
    known = {name: real(number) for name, number in givens.items()}
    return sorted(
        tuple(map(float, root)) for root in find_roots(zeros, unknowns, known, [1.0] * len(unknowns))
    )


def anywhere(generator):
    return generator.choice((-1, 1)) * 10 ** generator.uniform(-9, 9)


def test_all_planted_roots_are_found_at_any_magnitude_and_no_pole_is():
    generator = random.Random(1)
    for _ in range(40):
        a, b, c, pole = (anywhere(generator) for _ in range(4))
        found = roots_of(["(x - a)*(x - b)*(x - c)/(x - p)"], ["x"], a=a, b=b, c=c, p=pole)
        assert [x for (x,) in found] == pytest.approx(sorted((a, b, c)), rel=1e-12, abs=0)


def test_a_double_root_is_found_and_a_near_miss_is_not():
    generator = random.Random(2)
    for _ in range(15):
        a = anywhere(generator)
        assert roots_of(["(x/a - 1)^2*(2 + tanh(x))"], ["x"], a=a) == [pytest.approx((a,), rel=1e-9, abs=0)]
        assert roots_of(["(x/a - 1)^2 + 0.000000001"], ["x"], a=a) == []


def test_a_root_beside_the_edge_of_the_domain_is_found():
    generator = random.Random(3)
    for _ in range(15):
        edge, gap = 10 ** generator.uniform(-3, 3), 10 ** generator.uniform(-9, -1)
        found = roots_of(["ln(x/a - 1) - b"], ["x"], a=edge, b=math.log(gap))
        assert found == [pytest.approx((edge * (1 + gap),), rel=1e-13, abs=0)]


def test_the_planted_root_of_a_system_is_found():
    generator = random.Random(4)
    for _ in range(3):
        x, y = (10 ** generator.uniform(-2, 2) for _ in range(2))
        found = roots_of(
            ["x^1.5*y - a", "x^0.3 + y^0.7/x - b"], ["x", "y"], a=x**1.5 * y, b=x**0.3 + y**0.7 / x
        )
        assert pytest.approx((x, y), rel=1e-9, abs=0) in found


def shuffled(generator, *groups):
    return "\n".join(row for rows in groups for row in generator.sample(rows, len(rows)))


def test_the_time_of_a_throw_is_the_first_positive_one_and_only_a_second_is_doubted():
    generator = random.Random(5)
    for _ in range(12):
        first, second = generator.choice((-1, 1)) * generator.randint(1, 9), generator.randint(10, 30)
        # With g = 10 m/s², the height h is passed at just these two times.
        givens = [f"Given | v_0 | {5 * (first + second)} | m/s", f"Given | h | {5 * first * second} | m"]
        equations = ["Equation | h = v_0*t - g*t^2/2", "Equation | v = v_0 - g*t"]
        finds = ["Find | t | | s", "Find | v | | m/s"]
        problem = solve(shuffled(generator, [*givens, "Given | g | 10 | m/s^2"], finds, equations))
        time = first if first > 0 else second
        assert values(problem) == pytest.approx({"t": time, "v": 5 * (first + second) - 10 * time})
        assert bool(problem.warnings) == (first > 0)


def test_an_elastic_impact_never_leaves_the_speeds_as_they_were():
    generator = random.Random(6)
    for _ in range(8):
        m_1, m_2 = generator.sample(range(1, 20), 2)
        v_2, v_1 = sorted(generator.sample(range(-9, 20), 2))
        givens = [f"Given | m_1 | {m_1} | kg", f"Given | m_2 | {m_2} | kg"]
        givens += [f"Given | v_1 | {v_1} | m/s", f"Given | v_2 | {v_2} | m/s"]
        equations = [
            "Equation | m_1*v_1 + m_2*v_2 = m_1*u_1 + m_2*u_2",
            "Equation | m_1*v_1^2 + m_2*v_2^2 = m_1*u_1^2 + m_2*u_2^2",
        ]
        problem = solve(shuffled(generator, givens, ["Find | u_1 | | m/s", "Find | u_2 | | m/s"], equations))
        centre = (m_1 * v_1 + m_2 * v_2) / (m_1 + m_2)
        assert values(problem) == pytest.approx({"u_1": 2 * centre - v_1, "u_2": 2 * centre - v_2})


def test_an_angle_from_a_tangent_lies_in_the_quadrant_of_its_legs():
    generator = random.Random(7)
    for _ in range(12):
        x, y = (generator.choice((-1, 1)) * generator.randint(1, 50) for _ in range(2))
        rows = f"Given | x | {x} | m\nGiven | y | {y} | m\nFind | phi | | deg\nEquation | tan(phi) = y/x"
        angle = math.radians(values(solve(rows))["phi"])
        assert (math.cos(angle), math.sin(angle)) == pytest.approx(
            (x / math.hypot(x, y), y / math.hypot(x, y))
        )
