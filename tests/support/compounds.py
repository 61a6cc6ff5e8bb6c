"""Problems with vectors, complex numbers and money, each with its answers by numpy."""

import tempfile
from pathlib import Path

import numpy as np

from reportgen import api, pipeline
from reportgen.api.summary import summarise
from reportgen.report.compose.document import compose
from tests.support.books import write_book

MOMENT = """
Given | F | (-600; 200; -300) | N
| r | (0; 0.2; 0) | m
| b | (0.4; 0.2; 0) | m
Find | M | | N*m
| M_b | | N*m
Equation | M = cross(r; F)
| M_b = dot(M; unit(b))
"""
BOOM = """
Given | C | (2; 0; 3) | m
| B | (0; 4; 0) | m
| W | 900 | N
| D | (-3; 0; 2) | m
Find | T_C | | N
| T_D | | N
| A | | N
Equation | S = T_C*unit(C - B) + T_D*unit(D - B)
| cross(B; S + (0; 0; -W)) = 0
| A + S + (0; 0; -W) = 0
"""
SERIES = """
Complex | U Z I
Given | U | 230∠30° | V
| R | 30 | Ω
| L | 0.2 | H
| C | 100 | µF
| f | 50 | Hz
Find | I | | A
| phi | | deg
| P | | W
Equation | omega = 2*pi*f
| Z = R + j*omega*L + 1/(j*omega*C)
| U = Z*I
| phi = arg(Z)
| P = re(U*conj(I))
"""
MESHES = """
Complex | I_1 I_2
Given | U | 100∠-20° V
| Z_1 | 8+j6 | Ω
| Z_2 | 4 - 3j Ω
| Z_3 | 2 - j10 | Ω
Find | I_1 | | A
| I_2 | | mA
Equation | Z_1*I_1 + Z_3*(I_1 - I_2) = U
| Z_2*I_2 + Z_3*(I_2 - I_1) = 0
"""
COST = """
Given | P | 2 | kW
| t | 90 | min
| c | 6.5 | Kč/kWh
| k | 25 | Kč/€
Find | K | | Kč
| E | | €
Equation | K = c*P*t
| K = k*E
"""


def polar(size, degrees):
    return size * np.exp(1j * np.radians(degrees))


def boom(anchor, length, weight, other=(-3, 0, 2)):
    """The boom carries a force along itself, so three forces meet at its tip."""
    tip = np.array([0, length, 0])
    cables = [(end - tip) / np.linalg.norm(end - tip) for end in (anchor, other)]
    first, second, thrust = np.linalg.solve(np.column_stack([*cables, [0, 1, 0]]), [0, 0, weight])
    return {"T_C": first, "T_D": second, "A": [0, thrust, 0]}


def series(size, angle, resistance, inductance, microfarads, frequency):
    omega = 2 * np.pi * frequency
    impedance = resistance + 1j * (omega * inductance - 1e6 / (omega * microfarads))
    current = polar(size, angle) / impedance
    return {"I": current, "phi": np.angle(impedance, deg=True), "P": abs(current) ** 2 * resistance}


def meshes(voltage, first, second, shared):
    current = voltage / (first + second * shared / (second + shared))
    return {"I_1": current, "I_2": 1000 * current * shared / (second + shared)}


def solve_and_word(text, language):
    """A page that cannot be composed is among the result's errors."""
    with tempfile.TemporaryDirectory() as folder:
        path = write_book(Path(folder) / "book.xlsx", text)
        workbook, outcomes = pipeline.solve_workbook(path, language, api.started_deriver(), 60)
    return summarise(workbook, compose(workbook, outcomes)[1]).problems[0]


def results(problem):
    assert not problem.errors, problem.errors
    return {
        each.symbol: complex(*each.components) if each.is_complex else each.components or each.value
        for each in problem.answers
    }


def flat(answers):
    """The real numbers, in the order of the cells."""
    parts = ([v.real, v.imag] if np.iscomplexobj(v) else np.ravel(v) for v in answers.values())
    return [float(number) for part in parts for number in part]
