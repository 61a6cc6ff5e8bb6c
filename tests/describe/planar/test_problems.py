"""Textbook problems, and the catalogue's own, from their descriptions."""

import tomllib

import pytest

from tests.describe.planar.support import PROBLEMS, rows_of
from tests.support.books import ROOT, solve, values

CATALOGUE = ROOT / "reportgen" / "describe" / "types" / "catalogue"


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
def test_textbook_problem(name):
    problem = solve(rows_of(name))
    assert values(problem) == pytest.approx(PROBLEMS[name]["answers"], rel=1e-6, abs=1e-9)
    assert not problem.warnings


FREE_PULLEY = """
Given | r_2 | 0.15 | m
      | r_3 | 0.12 | m
      | R_3 | 0.25 | m
      | omega_2 | 8 | rad/s
      | alpha_2 | 2 | rad/s^2
Find  | v_Ly | | m/s
      | a_Ly | | m/s^2
Point | S | 0 | 0
      | F | -R_3 | 1 m
      | O | R_3 - r_2 | 1 m
      | L | r_3 | -1 m
Wheel | 2 | O | r_2
      | rim | S | R_3 | 3
      | hub | S | r_3 | 3
Body  | 4 | L
Pin   | O
Rope  | T | F | rim ccw | 2 ccw
      | U | hub cw | L
"""
SLING = """
Given | d | 0.6 | m
      | r_2 | 0.3 | m
      | R_2 | 0.5 | m
      | omega_2 | 2 | rad/s
Find  | v_Ty | | m/s
      | omega_3 | | rad/s
Point | T | 0 | 0
      | A | -d/2 | 1 m
      | B | d/2 | 2 m
      | O | 3 m | 2 m
Wheel | 3 | T | d/2
      | small | O | r_2 | 2
      | large | O | R_2 | 2
Pin   | O
Rope  | S | small cw | A | 3 ccw | B | large ccw
"""
DIFFERENTIAL = """
Given | r_3 | 0.15 | m
      | R_3 | 0.3 | m
      | r_4 | 0.16 | m
      | R_4 | 2*r_4 | m
      | r_5 | 1.5*r_4 | m
      | beta | 30 | deg
      | l | 1 | m
      | v_Ks | -1.8 | m/s
Find  | v_Ly | | m/s
Point | P | 0 | 0
      | S | -R_3*sin(beta) | R_3*cos(beta)
      | K | -l*cos(beta) - r_3*sin(beta) | -l*sin(beta) + r_3*cos(beta) | S
      | O | l*cos(beta) - (R_3 + R_4)*sin(beta) | l*sin(beta) + (R_3 + R_4)*cos(beta) | S
      | L | (r_4 - R_4)/2 | -3 m | O
Body  | 2 | K
Wheel | rim | S | R_3 | 3
      | hub | S | r_3 | 3
      | large | O | R_4 | 4
      | small | O | r_4 | 4
      | 5 | L | r_5
Roller | K | beta
Rolls | rim | frame | P
Pin   | O
Rope  | T | K | hub cw
      | U | rim cw | large ccw
      | V | small cw | 5 cw | large cw
"""
# The type, its description, and for each answer the type's symbol and the sign between their conventions.
TWINS = {
    "band-brake": (
        rows_of("band-brake"),
        {"F": "F", "S_1": "S_1", "S_2": "S_2", "R_Mx": "R_x", "R_My": "R_y", "R_Nx": "S_x", "R_Ny": "S_y"},
    ),
    "rolling-plank": (
        rows_of("plank-on-a-rolling-wheel"),
        {"omega_4": "-omega_41", "v_Gx": "v_3", "omega_2": "-omega_21"},
    ),
    "two-drum-hoist": (rows_of("two-drum-hoist"), {"v_Sy": "v_5", "omega_4": "-omega_41"}),
    "free-pulley-hoist": (FREE_PULLEY, {"v_Ly": "v_4", "a_Ly": "a_4"}),
    "sling-hoist": (SLING, {"v_Ty": "v_T3", "omega_3": "omega_31"}),
    "differential-hoist": (DIFFERENTIAL, {"v_Ly": "v_6"}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TWINS)
def test_a_description_agrees_with_its_catalogue_type(name):
    rows, symbols = TWINS[name]
    givens = tomllib.loads((CATALOGUE / f"{name}.toml").read_text(encoding="utf-8"))["given"]
    typed = [f"Given | {symbol} | {value} | {unit}" for symbol, (value, unit, *_) in givens.items()]
    stored = values(solve("\n".join([f"Type | {name}", *typed])))
    expected = {
        mine: -stored[theirs[1:]] if theirs.startswith("-") else stored[theirs]
        for mine, theirs in symbols.items()
    }
    problem = solve(rows)
    assert values(problem) == pytest.approx(expected)
    assert not problem.warnings
