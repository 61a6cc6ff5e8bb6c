"""A describer may define a function, which the user's own rows then use."""

import pytest

from reportgen.describe import registry as table
from reportgen.describe.describer import Contribution, Describer
from reportgen.maths.syntax.parser import parse_relation
from reportgen.model.problem import DescriptionRow, Equation
from reportgen.read.keywords import Keyword
from tests.support.books import solve, values


class Load(DescriptionRow):
    pass


def bending_moment(rows, problem, services, language, findings):
    sides = parse_relation("M(x) = if(x < a; F*(a - x); 0)", {"M"}).sides
    return Contribution([Equation(rows[0].where, *sides)])


LOADS = Describer(
    Load,
    {"Tipload": Keyword("", lambda row, _: Load(row["B"].where), functions=("M",))},
    lambda rows: {"loads": len(rows)},
    bending_moment,
)


def test_its_function_is_no_product(monkeypatch):
    monkeypatch.setattr(table, "DESCRIBERS", (*table.DESCRIBERS, LOADS))
    rows = """
    Tipload | F
    Given | F | 3 | kN
    | a | 2 | m
    Find | M_A | | kN*m
    | M(a/4) | | kN*m
    Equation | M_A = M(0)
    """
    assert values(solve(rows)) == pytest.approx({"M_A": 6, "M(a/4)": 4.5})
