"""A described problem gives the same answers when one of its givens comes from another feature.

Each feature is tried on one given of each problem. With EVERY_GIVEN=1, it is tried on all of them.
"""

import os
import random

import pytest

from tests.describe.planar.support import PROBLEMS
from tests.support.books import cells, solve, values
from tests.support.classroom import messages

IN_POUNDS = {"kg": 1 / 0.45359237, "N": 1 / 4.4482216152605, "kN": 1000 / 4.4482216152605}


def empirical(name, size, unit):
    return f"Given | hh | 200 | mm\nEmpirical | {name} = {size / 200!r}*hh | | {name} in {unit}; hh in mm"


def interp(name, size, unit):
    table = f"Table | XX | YY\n| mm | {unit}\n| 300 | {0.5 * size}\n| 400 | {1.5 * size}"
    return f"Given | hh | 350 | mm\n{table}\nEquation | {name} = interp(hh; XX; YY)"


def total(name, size, unit):
    return f"Table | YY\n| {unit}\n| {0.25 * size}\n| {0.75 * size}\nEquation | {name} = sum(YY)"


def integral(name, size, unit):
    return f"Given | kk | {size} | {unit}\nEquation | {name} = integral(2*kk*ss; ss; 0; 1)"


def norm(name, size, unit):
    return f"Given | VV | ({0.6 * size:.12g}; {0.8 * size:.12g}) | {unit}\nEquation | {name} = norm(VV)"


def pounds(name, size, unit):
    return f"Given | {name} | {size * IN_POUNDS[unit]!r} | lb"


def with_keywords(rows):
    """Each row as its cells, with the keyword that it takes over from the row above."""
    keyword = None
    for line, row in zip(rows.strip("\n").splitlines(), cells(rows), strict=True):
        keyword = row[0] or keyword
        yield [keyword, *row[1:], None, None], f"{keyword} |{line.partition('|')[2]}"


def cases():
    for name, problem in PROBLEMS.items():
        rows = list(with_keywords(problem["rows"]))
        plain = [
            (at, *row[1:4])
            for at, (row, _) in enumerate(rows)
            if row[0] == "Given" and isinstance(row[2], float) and row[2] > 0 and row[3] not in (None, "rpm")
        ]
        # A plot can only vary a given, so that one must stay.
        plotted = {line.split("|")[2].strip() for _, line in rows if line.startswith("Plot")}
        plain = [given for given in plain if given[1] not in plotted]
        for feature in (empirical, interp, total, integral, norm, pounds):
            fitting = [given for given in plain if feature is not pounds or given[3] in IN_POUNDS]
            if fitting and not os.environ.get("EVERY_GIVEN"):
                fitting = [random.Random(name + feature.__name__).choice(fitting)]
            for at, *given in fitting:
                lines = [feature(*given) if index == at else line for index, (_, line) in enumerate(rows)]
                yield pytest.param(name, "\n".join(lines), id=f"{name}-{given[0]}-{feature.__name__}")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "rows"), list(cases()))
def test_a_given_from_another_feature(name, rows):
    problem = solve(rows)
    assert values(problem) == pytest.approx(PROBLEMS[name]["answers"], rel=1e-6, abs=1e-9)
    assert not problem.warnings


BEAM = """
Given | l | 4 | m
Find | M_max | | kN*m
Point | A | 0 | 0\n| C | a | 0\n| B | l | 0
Body | beam | A C B\nBeam | A B\nPin | A\nRoller | B\nForce | F | C | down
"""
TABLE = "Table | X | Y\n| mm | m\n| 300 | 0.9\n| 400 | 1.1\n"


@pytest.mark.parametrize(
    "rows",
    [
        TABLE + "Given | d | 175 | mm\nEquation | h = 2*d\n| a = interp(h; X; Y)",
        TABLE + "Given | h | 350 | mm\nEquation | h = interp(a; Y; X)",
        "Given | d | 930 | mm\nEquation | a = ceil(d; 100 mm)",
        "Given | k | 1 | 1/m\nEquation | y(s) = k*s^2/4\n| a = y(l/2)",
        "Given | k | 1 | 1/m\nEquation | y'(s) = k*s/2\n| y(0) = 0\n| a = y(l/2)",
        "Complex | Z\nGiven | Z | 0.6 + 0.8j | m\nEquation | a = abs(Z)",
    ],
)
def test_a_place_that_takes_several_steps(rows):
    problem = solve(f"Given | F | 10 | kN\n{rows}{BEAM}")
    assert values(problem) == pytest.approx({"M_max": 7.5}) and not problem.warnings


@pytest.mark.slow
def test_a_load_from_a_fluid():
    """A cubic metre of water at 20 °C has 998.2 kg."""
    rows = "Given | a | 1 | m\n| V_0 | 1 | m^3\n| g | 10 | m/s^2\n"
    rows += "Equation | F = density(water; 1 bar; 20 °C)*V_0*g"
    assert values(solve(rows + BEAM)) == pytest.approx({"M_max": 0.75 * 9.982}, rel=1e-4)


def test_a_pound_is_a_mass_where_the_cell_multiplies_it_by_g():
    rows = "Given | a | 1 | m\n| M_0 | 1000 | lb\n| g | 10 | m/s^2" + BEAM.replace("| F | C", "| M_0*g | C")
    assert values(solve(rows)) == pytest.approx({"M_max": 0.75 * 4.5359237})


@pytest.mark.parametrize(
    ("rows", "cell", "said"),
    [
        ("Given | k | 1 | 1/(kN*m)\nEquation | a = k*integral(M(s); s; 0; l)", "B4", "needs the value of a"),
        ("Equation | a = sum(2*l)", "B3", "column"),
        ("Equation | a = integral(y(s); s; 0; l)", "B3", ""),
    ],
)
def test_a_place_that_cannot_be_valued_has_its_own_error(rows, cell, said):
    errors = solve(f"Given | F | 10 | kN\n{rows}{BEAM}").errors
    assert f"{cell}: " in messages(errors) and said in messages(errors)


def test_a_table_in_a_cell_asks_for_an_equation():
    rows = TABLE + "Given | F | 10 | kN\n| h | 350 | mm" + BEAM.replace("C | a |", "C | interp(h; X; Y) |")
    assert "Equation row" in messages(solve(rows).errors)


def test_a_rope_whose_tension_is_worked_out_is_a_load_and_no_support():
    rows = """
    Given | l | 2 | m\n| EI | 100 | kN*m^2\n| G | 1.5 | kN
    Find | w_B | | m
    Point | A | 0 | 0\n| B | l | 0\n| D | l | l
    Body | beam | A B\nBeam | A B | EI\nClamp | A\nRope | S | B | D
    Equation | S = 2*G
    """
    assert values(solve(rows)) == pytest.approx({"w_B": 3 * 2**3 / (3 * 100)})


PRESS = """
Given | r | 100 | mm\n| omega_crank | 10 | rad/s
Find | v_Cx | | m/s
Point | A | 0 | 0\n| B | 0 | r\n| C | 3*r | 0
Body | crank | A B\n| rod | B C
Pin | A
"""


@pytest.mark.parametrize("rows", ["Body | ram | C\nRoller | C | right", "Roller | C | right | | rám"])
def test_a_ram_is_a_body_if_it_is_declared_and_else_the_frame(rows):
    """With the crank upright, the rod does not turn, and its end moves as the crank's pin does."""
    assert values(solve(PRESS + rows)) == pytest.approx({"v_Cx": -1})


CANTILEVER = """
Given | l | 4 | m
Find  | M_A | | kN*m
Point | A | 0 | 0
      | B | {x} | 0
Body  | beam | A B
Clamp | A
"""


@pytest.mark.parametrize(
    ("x", "rows", "keyword", "said"),
    [
        ("l", "Given | P | (3; -4) | kN\nForce | P | B | down", "Force", "norm(P)"),
        ("r", "Given | r | (3; 4) | m\nForce | 2 kN | B | down", "| B", "norm(r)"),
        (
            "l",
            "Given | P | (3; -4) | kN\nEquation | F = 2*P\nBeam | A B\nForce | F | B | down",
            "Force",
            "norm(F)",
        ),
        ("l", "Complex | P\nGiven | P | 3 + 4j | kN\nForce | P | B | down", "Force", "P is complex"),
        (
            "l",
            "Given | q_0 | 2 | kN/m\nEquation | q(x) = q_0*(x/l)^2\nLoad | q | A | B",
            "Load",
            "q is a function",
        ),
    ],
)
def test_a_cell_that_names_no_single_number_is_refused_at_its_row(x, rows, keyword, said):
    text = CANTILEVER.format(x=x).strip() + "\n" + rows
    row = next(at for at, line in enumerate(text.splitlines(), 2) if line.strip().startswith(keyword))
    (error,) = solve(text).errors
    assert said in error.message and error.where.endswith(str(row))


@pytest.mark.parametrize(
    ("rows", "moment"),
    [
        ("Given | P | (3; -4) | kN\nEquation | F = norm(P)\nForce | F | B | down", 20),
        ("Given | P | (3; -4) | kN\nForce | P_y | B | up", 16),
        ("Given | q_0 | 2 | kN/m\nEquation | q(x) = q_0*x/l\n| q_B = q(l)\nLoad | 0 | A | B | q_B", 32 / 3),
    ],
)
def test_a_single_number_of_a_vector_or_a_function_is_taken(rows, moment):
    assert values(solve(CANTILEVER.format(x="l") + rows)) == pytest.approx({"M_A": moment})
