"""The example workbooks, against formulas worked out by hand."""

from math import asin, cos, exp, pi, radians, sin, sqrt, tan

import pytest

import reportgen
from tests.support.books import ROOT, values


def brake():
    beta = asin(0.25 / 0.6)
    ratio = exp(0.3 * (pi + 2 * beta))
    return 120 / 0.25 * (ratio + 1) / (ratio - 1) * cos(beta) * 0.3 / 1.2


def piston():
    omega, phi, step = 30 * pi, radians(40), 1e-4
    before, now, after = (
        0.04 * cos(angle) + sqrt(0.14**2 - (0.04 * sin(angle)) ** 2)
        for angle in (phi - step, phi, phi + step)
    )
    return {
        "v_Cx": (after - before) / (2 * step) * omega,
        "a_Cx": (after - 2 * now + before) / step**2 * omega**2,
    }


EXPECTED = [
    {"N_BD": 20, "R_Ax": 16, "R_Ay": -4},
    {"s": 5 * (0.3 * 950 * tan(radians(62)) - 75) / 800},
    {"N_AD": -15, "N_AB": 12, "N_BD": 6, "N_CD": -15, "N_BC": 12},
    {"R_Ay": 10.5, "R_By": 19.5, "M_max": 10.5**2 / 8, "x_M": 10.5 / 4},
    {"R_Cy": 5, "M_A": 12, "w_max": 16e6 * 4**3 / (48 * sqrt(5) * 210e9 * 1943e-8)},
    {"F": brake()},
    piston(),
    {"v_Sy": 0.3, "omega_3": -1.5},
    {"a_S": 2 / 3 * 9.81 * sin(radians(20)), "T_A": 4 * 9.81 * sin(radians(20))},
]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["planar.xlsx", "planar-cs.xlsx"])
def test_the_examples_solve_in_silence(name):
    problems = reportgen.solve(ROOT / "inputs" / name).problems
    assert [values(problem) for problem in problems] == [pytest.approx(each, rel=1e-6) for each in EXPECTED]
    assert not [warning for problem in problems for warning in problem.warnings]
