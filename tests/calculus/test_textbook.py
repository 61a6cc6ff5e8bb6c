"""Problems as their authors would type them. The expected values are closed forms worked by hand."""

from math import asinh, cos, cosh, erf, exp, log, pi, radians, sin, sqrt, tanh

import pytest
from scipy import special

from tests.support.books import Case, compose_page, page_lines, solve, values

SPRING = """
Given | m | 2 | kg
| c | {c} | N*s/m
| k | 200 | N/m
| x_0 | 50 | mm
| t_1 | 0.5 | s
Find | x_1 | | mm
Equation | m*x''(t) + c*x'(t) + k*x(t) = 0
| x(0) = x_0
| x'(0) = 0
| x_1 = x(t_1)
"""
PENDULUM = """
Given | g | 9.81 | m/s^2
| phi_0 | 80 | deg
Equation | l*phi''(t) + g*sin(phi(t)) = 0
| phi(0) = phi_0
| phi'(0) = 0
"""
TANK = """
Given | A | 0.8 | m^2
| a | 5 | cm^2
| h_0 | 2 | m
| g | 9.81 | m/s^2
Equation | A*h'(t) = -a*sqrt(2*g*h(t))
| h(0) = h_0
"""
COIL = """
Given | U | 12 | V
| R | 6 | ohm
| L | 120 | mH
Equation | L*i'(t) + R*i(t) = U
| i(0) = 0
"""
BEAM = """
Given | F | 10 | kN
| a | 1 | m
| L | 4 | m
| E | 210 | GPa
| I | 800 | cm^4
Equation | M(x) = if(x < a; F*(L - a)/L*x; F*a/L*(L - x))
| E*I*w''(x) = -M(x)
| w(0) = 0
| w(L) = 0
"""
STIFFNESS = 210e9 * 800e-8
QUARTER_PERIOD = special.ellipk(sin(radians(40)) ** 2) / sqrt(9.81)


def spring(c, t=0.5, m=2, k=200):
    """In millimetres, for any damping."""
    decay, gap = c / (2 * m), (c / (2 * m)) ** 2 - k / m
    if not gap:
        return 50 * (1 + decay * t) * exp(-decay * t)
    rate = sqrt(abs(gap))
    even, odd = (
        (cos(rate * t), sin(rate * t)) if gap < 0 else (cosh(rate * t), tanh(rate * t) * cosh(rate * t))
    )
    return 50 * exp(-decay * t) * (even + decay / rate * odd)


CASES = [
    Case(
        "curvature",
        """
        Given | c | 60 | m
        | x_1 | 15 | m
        Find | rho | | m
        Equation | rho = (1 + y'(x_1)^2)^(3/2)/y''(x_1)
        | y(x) = x^2/c
        """,
        {"rho": 30 * 1.25**1.5},
    ),
    Case(
        "highest point",
        """
        Given | v_0 | 15 | m/s
        | g | 9.81 | m/s^2
        Find | t | | s
        | y(t) | | m
        Equation | y(t) = v_0*t - g*t^2/2
        | y'(t) = 0
        Require | y''(t) < 0
        """,
        {"t": 15 / 9.81, "y(t)": 225 / 19.62},
    ),
    Case(
        "unknown limit",
        """
        Given | k | 200 | N/m
        | c | 5000 | N/m^3
        | W | 6 | J
        Find | s | | m
        Equation | F = k*x + c*x^3
        | W = integral(F; x; 0; s)
        Require | s > 0
        """,
        {"s": 0.2},
    ),
    Case(
        "time is given",
        """
        Given | a_0 | 0.4 | m/s^2
        | t | 5 | s
        Find | s_1 | | m
        Equation | s_1 = s(t)
        | v(t) = s'(t)
        | v'(t) = a_0
        | s(0) = 0
        | v(0) = 0
        """,
        {"s_1": 5},
    ),
    Case(
        "between numbers",
        """
        Find | t_1 | | s
        | s(t_1) | | m
        | v(2 s) | | km/h
        Empirical | s(t) = t^3 - 6*t^2 - 15*t + 40 | | s in m; t in s
        Equation | v(t) = s'(t)
        | v(t_1) = 0
        Require | t_1 > 0
        """,
        {"t_1": 5, "s(t_1)": -60, "v(2 s)": -27 * 3.6},
    ),
    Case(
        "centroid of a half disc",
        """
        Given | R | 50 | mm
        Find | y_c | | mm
        Equation | b(y) = 2*sqrt(R^2 - y^2)
        | y_c = integral(y*b(y); y; 0; R)/integral(b(y); y; 0; R)
        """,
        {"y_c": 200 / (3 * pi)},
    ),
    Case(
        "polytropic work, where n = 1 has no power law",
        """
        Given | p_1 | 100 | kPa
        | V_1 | 0.4 | m^3
        | V_2 | 0.1 | m^3
        | n | 1.3
        | k | 1
        Find | W | | kJ
        | W_T | | kJ
        Equation | W = integral(p_1*(V_1/V)^n; V; V_1; V_2)
        | W_T = integral(p_1*(V_1/V)^k; V; V_1; V_2)
        """,
        {"W": 40 * (4**0.3 - 1) / -0.3, "W_T": 40 * log(0.25)},
    ),
    Case(
        "improper, periodic and non-elementary integrals",
        """
        Given | I_m | 5 | A
        | T | 20 | ms
        | tau | 3 | ms
        Find | I | | A
        | Q | | mC
        | X
        Equation | I = sqrt(1/T*integral((I_m*sin(2*pi*t/T))^2; t; 0; T))
        | Q = integral(I_m*t/tau*e^(-t/tau); t; 0; ∞)
        | X = 2*integral(exp(-tau^2); tau; 0; 1)
        """,
        {"I": 5 / sqrt(2), "Q": 15, "X": sqrt(pi) * erf(1)},
    ),
    Case(
        "an antiderivative that jumps, and limits that run backwards over a case",
        """
        Find | I
        | J
        Equation | I = integral(1/(2 + cos(x)); x; 0; 2*pi)
        | J = integral(if(x < 1; 2; 3); x; 3; 0)
        """,
        {"I": 2 * pi / sqrt(3), "J": -8},
    ),
    Case(
        "length of a cable",
        """
        Given | L | 100 | m
        | f | 10 | m
        Find | s | | m
        Equation | y(x) = 4*f*x^2/L^2
        | s = 2*integral(sqrt(1 + y'(x)^2); x; 0; L/2)
        """,
        {"s": 50 * sqrt(1.16) + 125 * asinh(0.4)},
    ),
    Case(
        "a derivative by a parameter, through an integral and a function",
        """
        Given | F | 2 | kN
        | L | 3 | m
        | EI | 900 | kN*m^2
        Find | delta | | mm
        Equation | M = F*x
        | U = integral(M^2/(2*EI); x; 0; L)
        | delta = diff(U; F)
        """,
        {"delta": 20},
    ),
    Case(
        "a derivative through a given that is made of its variable",
        "Given | r | 2 | m\n| A | pi*r^2\nFind | S | | m^2\nEquation | S = diff(4*A*r/3; r)",
        {"S": 16 * pi},
    ),
    *(Case(f"spring with c = {c}", SPRING.format(c=c), {"x_1": spring(c)}) for c in (0, 4, 40, 100)),
    Case(
        "damping from a displacement",
        SPRING.replace("| c | {c} | N*s/m", f"| x_1 | {spring(4)} | mm").replace(
            "Find | x_1 | | mm", "Find | c | | N*s/m"
        )
        + "Require | c > 0",
        {"c": 4},
    ),
    Case(
        "resonance",
        """
        Given | omega | 3 | rad/s
        | f | 2 | m/s^2
        Find | x(4 s) | | m
        Equation | x''(t) + omega^2*x(t) = f*cos(omega*t)
        | x(0) = 0
        | x'(0) = 0
        """,
        {"x(4 s)": 4 * sin(12) / 3},
    ),
    Case(
        "cooling, asked backwards",
        """
        Given | T_a | 20 | °C
        | T_0 | 90 | °C
        | T_1 | 60 | °C
        | t_1 | 10 | min
        | T_2 | 30 | °C
        Find | t_2 | | min
        Equation | T'(t) = -k*(T - T_a)
        | T(0) = T_0
        | T(t_1) = T_1
        | T(t_2) = T_2
        """,
        {"t_2": 10 * log(7) / log(7 / 4)},
    ),
    Case("tank", TANK + "| h(t_e) = 0\nFind | t_e | | s", {"t_e": 1600 * sqrt(4 / 9.81)}),
    Case(
        "fall with drag",
        """
        Given | m | 80 | kg
        | c | 0.25 | kg/m
        | g | 9.81 | m/s^2
        Find | v(10 s) | | m/s
        Equation | m*v'(t) = m*g - c*v(t)^2
        | v(0) = 0
        """,
        {"v(10 s)": sqrt(3139.2) * tanh(98.1 / sqrt(3139.2))},
    ),
    Case(
        "beam under a point load",
        BEAM + "| U = integral(M(x)^2/(2*E*I); x; 0; L)\nFind | w(a) | | m\n| w(3*a) | | m\n| U | | J",
        {"w(a)": 7500 / STIFFNESS, "w(3*a)": 14e4 / 24 / STIFFNESS, "U": 3.75e7 / STIFFNESS},
    ),
    Case(
        "a pulse, by numbers",
        """
        Given | tau | 1 | ms
        | U | 5 | V
        | T | 0.3 | ms
        Find | u(2*T) | | V
        Equation | tau*u'(t) + u(t) = if(t < T; U; 0)
        | u(0) = 0
        """,
        {"u(2*T)": 5 * (1 - exp(-0.3)) * exp(-0.3)},
    ),
    Case(
        "two tanks that exchange",
        """
        Given | a | 0.1 | 1/s
        Find | y(5 s)
        Equation | x'(t) = a*(y(t) - x(t))
        | y'(t) = a*(x(t) - y(t))
        | x(0) = 100
        | y(0) = 0
        """,
        {"y(5 s)": 50 * (1 - exp(-1))},
    ),
    Case(
        "conduction through a pipe, with a condition at each end",
        """
        Given | r_1 | 5 | cm
        | r_2 | 8 | cm
        | dT_1 | 100 | K
        Find | T(6 cm) | | K
        Equation | diff(r*T'(r); r) = 0
        | T(r_1) = dT_1
        | T(r_2) = 0
        """,
        {"T(6 cm)": 100 * log(8 / 6) / log(8 / 5)},
    ),
    Case(
        "period of a wide pendulum",
        PENDULUM + "| phi(T/4) = 0\nGiven | l | 1 | m\nFind | T | | s\nRequire | 0 < T < 3 s",
        {"T": 4 * QUARTER_PERIOD},
    ),
    Case(
        "length of a wide pendulum",
        PENDULUM + f"| phi(t_1) = 0\nGiven | t_1 | {QUARTER_PERIOD} | s\nFind | l | | m\nRequire | l > 0.5 m",
        {"l": 1},
    ),
    Case(
        "a name before a bracket is still a factor",
        "Given | m | 2\n| a | 3\n| diff | 5\nFind | y\nEquation | y = m(a + 1) + m(2) + diff (a - 1)",
        {"y": 22},
    ),
]


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_the_answers(case):
    problem = solve(case.rows, time_limit=60)
    assert values(problem) == pytest.approx(case.answers, rel=1e-6)
    assert not problem.warnings


def test_an_answer_in_letters():
    rows = "Given | b\n| h\nFind | I_x\nEquation | I_x = integral(y^2*b*(1 - y/h); y; 0; h)"
    assert solve(rows).answers[0].formula == "b*h^3/12"


def test_the_steps_of_a_damped_vibration():
    lines = "\n".join(page_lines(compose_page(SPRING.format(c=4))))
    steps = ["mλ² + cλ + k = 0", "Since c² < 4mk", "δ = c/(2m)", "C₁ cos(ω_dt)", "C₁ = x₀", "C₂ = (x₀δ)/ω_d"]
    places = [lines.index(step) for step in steps]
    assert places == sorted(places)


def test_the_antiderivative_stands_between_its_limits():
    rows = "Given | k | 200 | N/m\n| s | 0.1 | m\nFind | W\nEquation | W = integral(k*x; x; 0; s)"
    assert any("[(kx²)/2]₀^(s) = (ks²)/2" in line for line in page_lines(compose_page(rows)))


@pytest.mark.parametrize(
    ("language", "words"), [("en", "integrated numerically"), ("cs", "numericky"), ("sk", "Rungeho")]
)
def test_the_page_owns_up_to_a_numerical_solution(language, words):
    page = compose_page(PENDULUM + "Given | l | 1 | m\nFind | phi(0.4 s) | | deg", language)
    assert words in " ".join(page_lines(page))


def test_a_function_is_answered_with_numbers_and_plotted():
    page = compose_page(COIL + "Find | i(t) | | mA\nPlot | i(t) | t | 0..100 ms")
    assert page.answers[0].maths.text.endswith("(2000 − 2000e^(−0.05t)) mA")
    assert [item.symbol for item in page.givens] == ["U", "R", "L"]
    chart = page.plots[0].figure.chart
    assert chart.curves[0].ys == pytest.approx([2000 * (1 - exp(-t / 20)) for t in chart.xs])


def test_a_family_of_curves_shows_every_kind_of_damping():
    page = compose_page(SPRING.format(c=4) + "Plot | x(t) | t | 0..1 s | c | 4; 40; 100")
    chart = page.plots[0].figure.chart
    for c, curve in zip((4, 40, 100), chart.curves, strict=True):
        assert curve.ys == pytest.approx([spring(c, t) for t in chart.xs], abs=1e-6)


def test_a_plot_ends_where_the_tank_is_empty():
    chart = compose_page(TANK + "Find | h(1 min) | | m\nPlot | h(t) | t | 0..30 min").plots[0].figure.chart
    drawn = [t for t, h in zip(chart.xs, chart.curves[0].ys, strict=True) if h is not None]
    assert max(drawn) == pytest.approx(1600 * sqrt(4 / 9.81) / 60, rel=0.01)


FAULTS = [
    ("Find | P\nEquation | w''(x) + P*w(x) = 0\n| w(0) = 0\n| w(1) = 0", "B3", "as in buckling"),
    ("Find | x(t)\nEquation | x'' + x = 0", "B2", "has the function x with its variable"),
    (
        SPRING.format(c=4).replace("| x'(0) = 0\n", ""),
        "B8",
        "it needs 2 and has 1. Add an Equation row such as x'(0)",
    ),
    (
        PENDULUM.replace("| phi'(0) = 0\n", "") + "Given | l | 1 | m\nFind | phi(1 s)",
        "B4",
        "it needs 2 and has 1",
    ),
    ("Given | a | 1 | m\nFind | I\nEquation | I = integral(1/x^2; x; -a; a)", "B4", "diverges"),
    ("Find | I\nEquation | I = integral(1/x; x; 1; inf)", "B3", "diverges"),
    ("Find | I\nEquation | a + b = 3\n| a - b = -1\n| I = integral(1/(x - a)^2; x; 0; b)", "B5", "diverges"),
    ("Find | I\nEquation | I = integral(x^2; x)", "B3", "both limits"),
    ("Given | I | integral(x; x; 0; 1)\nFind | J\nEquation | J = I", "C2", "Move it to an Equation row"),
    (TANK + "Find | h(1 h) | | m", "B6", "ends before the point"),
    ("Find | y(2)\nEquation | y'(t) = 1 + y(t)^2\n| y(0) = 0", "B3", "ends before the point"),
    ("Find | y(2)\nEquation | y'(t) = t + y(t)^2\n| y(0) = 1", "B2", "does not reach y(2)"),
    ("Find | y(t)\nEquation | y'(t) = sin(t*y(t))\n| y(0) = 1", "B2", "has no formula"),
    (PENDULUM + "Given | l\nFind | phi(1 s)", "B4", "needs a value for l"),
    ("Find | s(1)\nEquation | s(t) = t + f(t)", "B3", "No equation gives the function f."),
    (COIL + "Find | i(2) | | A", "B7", "as in i(2 s)"),
    (COIL.replace("L*i'(t)", "i'(t)") + "Find | i(2 s) | | A", "B", "units do not agree"),
    ("Given | x | 2\n| y | 3\nFind | k\nEquation | k = diff(y; x)", "B5", "does not depend on x"),
    ("Given | x | 2\nFind | k\nEquation | x^2 + y^2 = 9\n| k = diff(x*y; x)", "B5", "ties y to x"),
    ("Given | x | 2\nFind | W\nEquation | k = 8/x\n| W = integral(k*x; x; 0; x)", "B5", "If k varies"),
    ("Find | i(1)\nEquation | i(t) + integral(i(u); u; 0; t) = 1", "B3", "under an integral"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "cell", "words"), FAULTS, ids=[fault[2] for fault in FAULTS])
def test_a_fault_is_named_at_its_cell(rows, cell, words):
    (error,) = solve(rows, time_limit=60).errors
    assert words in error.message
    assert error.where.startswith(f"Sheet1!{cell}")
