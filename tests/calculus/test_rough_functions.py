"""Random piecewise and peaked integrands and forcings, against their closed forms.

ROUGH sets the number of seeds.
"""

import math
import os
import random
from itertools import pairwise

import pytest

from reportgen.maths.arithmetic import Arithmetic, OutOfRange
from reportgen.maths.calculus import INFINITY
from reportgen.maths.numerics.nodes import numerical_integral, numerical_states
from reportgen.maths.syntax.parser import parse_expression
from reportgen.maths.tree import ZERO, Neg, Sym
from reportgen.maths.units.unit import NUMBER
from tests.support.books import solve, values

SEEDS = range(int(os.environ.get("ROUGH", 240)))


def short(number):
    return float(f"{number:.6g}")


def erf_between(low, high):
    return (math.erf(high) - math.erf(low)) / 2


def random_shape(generator, end, kind):
    """A function of x on (0, end), as it is typed, and its area there."""
    c, w = short(end * generator.uniform(0.05, 0.9)), short(end * 10 ** generator.uniform(-6, -1.5))
    period = short(end / generator.uniform(1.5, 60))
    whole, rest = divmod(end, period)
    z, a, b = f"((x - {c})/{w})", -c / w, (end - c) / w
    duty = short(10 ** generator.uniform(-3, -0.3))
    shapes = [
        (f"exp(-{z}^2)", w * math.sqrt(math.pi) * erf_between(a, b)),
        (
            f"{z}^2*exp(-{z}^2)",
            w
            * (
                math.sqrt(math.pi) / 2 * erf_between(a, b) + (a * math.exp(-a * a) - b * math.exp(-b * b)) / 2
            ),
        ),
        (f"1/(1 + {z}^2)", w * (math.atan(b) - math.atan(a))),
        (f"1 - tanh({z})^2", w * (math.tanh(b) - math.tanh(a))),
        (f"exp(-abs({z}))", w * (2 - math.exp(a) - math.exp(-b))),
        (f"if(abs(x - {c}) < {w}; 1; 0)", 2 * w),
        (f"if({c} < x < {c} + {w}; 1; 0)", w),
        (f"if((x - {c})^2 <= {w}^2; 1; 0)", 2 * w),
        (f"max(0; 1 - abs({z}))", w),
        (f"max(0; 1 - {z}^2)", 4 * w / 3),
        (f"if(x < {c}; 0; exp(-{z}))", w * (1 - math.exp(-b))),
        (f"x/{period} - floor(x/{period})", whole * period / 2 + rest**2 / (2 * period)),
        (f"ceil(x/{period})", period * whole * (whole + 1) / 2 + (whole + 1) * rest),
        (f"if(mod(x; {period}) < {duty}*{period}; 1; 0)", whole * duty * period + min(rest, duty * period)),
        (f"abs(sin(pi*x/{period}))", period / math.pi * (2 * whole + 1 - math.cos(math.pi * rest / period))),
    ]
    return shapes[kind % len(shapes)]


def integral(body, low, high):
    ends = {"inf": INFINITY, "-inf": Neg(INFINITY)}
    limits = [ends.get(str(end)) or parse_expression(str(end)) for end in (low, high)]
    return float(Arithmetic().value(numerical_integral(parse_expression(body), Sym("x"), limits), {}))


@pytest.mark.slow
def test_random_sums_of_rough_integrands():
    for seed in SEEDS:
        generator = random.Random(seed)
        end = short(10 ** generator.uniform(-4, 5))
        shapes = [random_shape(generator, end, seed + 7 * at) for at in range(1 + seed % 3)]
        # Each gets a like share of the area, so that none can be missed unnoticed.
        weights = [short(generator.uniform(1, 2) / area) for _, area in shapes]
        body = " + ".join(f"{weight}*({text})" for weight, (text, _) in zip(weights, shapes, strict=True))
        expected = sum(weight * area for weight, (_, area) in zip(weights, shapes, strict=True))
        assert integral(body, 0, end) == pytest.approx(expected, rel=1e-6), (body, end)


@pytest.mark.slow
def test_random_peaks_between_infinite_limits():
    for seed in SEEDS[::4]:
        generator = random.Random(seed)
        c = short(10 ** generator.uniform(-6, 6))
        w = short(c * 10 ** generator.uniform(-5, -1))
        low = generator.choice((0, -math.inf))
        body, expected = [
            (f"x*exp(-((x - {c})/{w})^2)", c * w * math.sqrt(math.pi)),
            (f"1/({w}^2 + (x - {c})^2)", (math.pi / 2 - math.atan((low - c) / w)) / w),
            (f"exp(-(x^2 - 2*{c}*x + {c}^2)/({c}/300)^2)", c / 300 * math.sqrt(math.pi)),
        ][seed % 3]
        assert integral(body, low, math.inf) == pytest.approx(expected, rel=1e-7), (body, low)


@pytest.mark.parametrize(
    ("body", "low", "high", "expected"),
    [
        ("1/sqrt(1 - x^2)", -1, 1, math.pi),
        ("(1 - x)^(-0.9)", 0, 1, 10),
        ("ln(x)", 0, 1, -1),
        ("1/sqrt(abs(x - 0.3))", 0, 1, 2 * (0.3**0.5 + 0.7**0.5)),
        ("x^(-1.1)", 1, math.inf, 10),
        ("x^50*exp(-x)", 0, math.inf, math.factorial(50)),
        ("x^3/(exp(x) - 1)", 0, math.inf, math.pi**4 / 15),
        ("exp(-x)*floor(x)", 0, math.inf, 1 / (math.e - 1)),
        ("exp(-x/100)*sin(x)", 0, math.inf, 1 / (1 + 1e-4)),
        (
            "(4*x*(1 - x))^1000",
            0,
            1,
            math.exp(1000 * math.log(4) + 2 * math.lgamma(1001) - math.lgamma(2002)),
        ),
        ("1/((1 - x^2)^2 + (0.0002*x)^2)", 0, math.inf, math.pi / 0.0004),
        ("exp(-(ln(x) - 5)^2/0.0001)/x", 0, math.inf, math.sqrt(math.pi * 0.0001)),
        ("if(sin(x) > 0.999999; 1; 0)", 0, "20*pi", 20 * math.acos(0.999999)),
        ("round(x)", 2.4, -0.2, -(1 * 1 + 2 * 0.9)),
    ],
)
def test_singular_endless_and_resonant_integrands(body, low, high, expected):
    assert integral(body, low, high) == pytest.approx(expected, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "low", "high"),
    [
        ("1/x", 0, 1),
        ("1/(x - 0.3)", 0, 1),
        ("1/(x - 0.3)^2", 0, 1),
        ("tan(x)", 0, 2),
        ("1/x", 1, math.inf),
        ("exp(x)", 0, math.inf),
        ("sin(x)", 0, math.inf),
        ("sqrt(1 - x)", 0, 2),
        ("sqrt(1 - x)", 0, math.inf),
    ],
)
def test_an_integral_with_no_value_gets_none(body, low, high):
    with pytest.raises(OutOfRange):
        integral(body, low, high)


def test_rules_that_disagree_are_told_of():
    (error,) = solve(
        "Given | n | 100000.5\nFind | S\nEquation | S = integral(x^0.1*(x - floor(x))^2; x; 0; n)"
    ).errors
    assert "Two numerical rules give different values" in error.message


def state_at(point, *slopes):
    """The first state of a system that starts from rest. Its states are u and v."""
    states = {Sym(name): (ZERO, parse_expression(slope)) for name, slope in zip("uv", slopes, strict=False)}
    node = numerical_states(Sym("x"), ZERO, states, [NUMBER] * len(slopes))[0]
    return float(Arithmetic().value(node, {"x": point}))


@pytest.mark.slow
def test_random_rough_forcings_add_up_to_their_areas():
    for seed in SEEDS[::4]:
        generator = random.Random(seed)
        end = short(10 ** generator.uniform(-4, 4))
        forcing, area = random_shape(generator, end, seed)
        assert state_at(end, forcing) == pytest.approx(area, rel=1e-6), (forcing, end)


@pytest.mark.slow
def test_random_pulses_on_a_lag_and_on_an_oscillator():
    for seed in SEEDS[::8]:
        generator = random.Random(seed)
        end = short(10 ** generator.uniform(-3, 3))
        c, w = short(end * generator.uniform(0.1, 0.7)), short(end * 10 ** generator.uniform(-5, -1.5))
        k = short(generator.uniform(1, 8) / end)
        bell, box = f"exp(-((x - {c})/{w})^2)", f"if({c} <= x < {c} + {w}; 1; 0)"
        lag = w * math.sqrt(math.pi) * math.exp(k * (c - end) + (k * w) ** 2 / 4)
        assert state_at(end, f"{bell} - {k}*u") == pytest.approx(
            lag * erf_between(-c / w, math.inf), rel=1e-5
        )
        swing = (math.cos(k * (end - c - w)) - math.cos(k * (end - c))) / k**2
        assert state_at(end, "v", f"{box} - {k}^2*u") == pytest.approx(swing, abs=1e-6 * w / k)
        ramp = (end - c) / k**2 - math.sin(k * (end - c)) / k**3
        assert state_at(end, "v", f"max(0; x - {c}) - {k}^2*u") == pytest.approx(ramp, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS[:15])
def test_a_rough_integrand_in_a_workbook(seed):
    body, area = random_shape(random.Random(seed), 7.5, seed)
    problem = solve(f"Given | L | 7.5\nFind | S\nEquation | S = integral({body}; x; 0; L)")
    assert (values(problem)["S"], problem.warnings) == (pytest.approx(area, rel=1e-6), ())


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_a_random_table_with_spikes_is_integrated_and_drives_an_equation(seed):
    generator = random.Random(seed)
    times = [0.0]
    for _ in range(20):
        times.append(round(times[-1] + generator.choice((0.01, 0.5, 300)), 2))
    rows = [(time, generator.choice((0, 0, generator.randint(1, 999)))) for time in times]
    area = sum((t_2 - t_1) * (f_1 + f_2) / 2 for (t_1, f_1), (t_2, f_2) in pairwise(rows))
    table = "Table | t_i | F_i\n| s | N\n" + "\n".join(f"| {time} | {force}" for time, force in rows)
    problem = solve(
        f"""{table}
        Given | T | {times[-1]} | s
        | m | 2 | kg
        Find | J | | N*s
        | v_T | | m/s
        Equation | J = integral(interp(t; t_i; F_i); t; 0; T)
        | m*v'(t) = interp(t; t_i; F_i)
        | v(0) = 0
        | v_T = v(T)"""
    )
    assert values(problem) == pytest.approx({"J": area, "v_T": area / 2}, rel=1e-7)
