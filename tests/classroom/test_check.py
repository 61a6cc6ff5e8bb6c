import math
from itertools import product

import pytest

from reportgen import api
from reportgen.classroom.variants.family import families_of
from reportgen.classroom.variants.judge import Judge, Rejection
from reportgen.classroom.variants.screen import FIT, UNSURE
from reportgen.classroom.variants.space import DrawSpace
from reportgen.faults import Findings
from reportgen.pipeline import read_workbook
from tests.support.books import ROOT, write_book
from tests.support.classroom import HOIST, hoist, messages, roster


def check(tmp_path, text, **sheets):
    return api.check(write_book(tmp_path / "book.xlsx", text, **sheets))


def test_counts_and_spreads_agree_with_plain_enumeration(tmp_path):
    draws = list(product([3 + n / 2 for n in range(13)], [1 + n / 4 for n in range(17)], [0.8, 1.2, 1.5]))
    fit = [hoist(*draw, 9.81) for draw in draws if draw[0] > draw[1]]
    (problem,) = check(tmp_path, HOIST).problems
    assert (problem.combinations, problem.tried, problem.variants) == (len(draws), len(draws), len(fit))
    assert [(r.where, r.reason, r.draws) for r in problem.rejected] == [
        ("Sheet1!B13", "m_1 > m_2 does not hold", len(draws) - len(fit))
    ]
    for spread in problem.answers:
        values = [answers[spread.symbol] for answers in fit]
        assert (spread.lowest, spread.highest) == pytest.approx((min(values), max(values)))


@pytest.mark.slow
def test_a_huge_range_is_sampled_fairly(tmp_path):
    text = "Given | x | 1..10000\n| y | 1..10000\nFind | z\nEquation | z = x + y\nRequire | x^2 + y^2 < 1e8"
    (problem,) = check(tmp_path, text).problems
    assert problem.tried < problem.combinations
    assert problem.variants == pytest.approx(math.pi / 4 * 1e8, rel=0.02)


@pytest.mark.parametrize("lengths", [(), (2,), (3, 5), (7, 2, 9)])
def test_a_sample_has_every_combination_once(lengths):
    space = DrawSpace(("x",) * len(lengths), tuple(range(length) for length in lengths), 4)
    assert sorted(space.sample()) == list(product(*map(range, lengths)))


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        (
            "Equation | y = 2*x\nRequire | y > 1000",
            "Sheet1!B5: The ranges of problem p give no usable variant",
        ),
        ("Equation | y = 2*x\nRequire | y > 1000", "in 90, y > 1000 does not hold"),
        ("Equation | y = sqrt(-x)", "no real"),
        ("Equation | (y - x)*(y - 200) = 0", "y has more than one solution"),
    ],
)
def test_impossible_ranges_name_the_cause(tmp_path, rows, complaint):
    assert complaint in messages(check(tmp_path, f"Given | x | 1..90\nFind | y\n{rows}").errors)


def test_weak_ranges_are_pointed_out(tmp_path):
    text = """
    Given | x | 1..99
    Find | flat
    | small
    | good
    Equation | flat = 1000 + x/100
    | small = x - 94.01
    | good = exp(x)
    Require | x > 91
    """
    result = check(tmp_path, text, Students=roster(*(f"s{n}" for n in range(9))))
    assert result.ok
    said = messages(result.warnings)
    for complaint in (
        "flat hardly varies",
        "small comes near zero",
        "8 variants for 9 students",
        "Only 8.1 %",
    ):
        assert complaint in said
    assert "good" not in said


def test_all_faults_come_at_once(tmp_path):
    text = (
        "Problem | a\nGiven | x | 1 | furlonk\nFind | y\nEquation | y = (x\nProblem | b\nFind | q\n" + HOIST
    )
    result = check(tmp_path, text, Students="ID | Name\ns1 | A\ns1 | B")
    assert {error.where for error in result.errors} == {"Sheet1!D2", "Sheet1!B4", "Sheet1!B6", "Students!A3"}
    assert [problem.id for problem in result.problems] == ["hoist"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "rows",
    [
        "Equation | y = sqrt(a + b - 0.3)",
        "Equation | y = 1/(a + b - 0.7)",
        "Equation | y = acos(3*a/b)\nRequire | a + b <= 0.9",
        "Equation | sin(y) = a/b\nRequire | 0 < y < pi/2",
        "Equation | y^2 + a*y + b/9 = 0\nRequire | y < -0.2",
        "Equation | y = b/a\nRequire | integer(y)\n| y != 2",
        "Equation | y + z = a\n| a*y - b*z = 1\nRequire | z < -1.5",
    ],
)
def test_the_screen_never_contradicts_exact_arithmetic(tmp_path, rows):
    text = f"Given | a | 0.1..0.9 step 0.1\n| b | 0.1..0.9 step 0.1\nFind | y\n{rows}"
    workbook = read_workbook(write_book(tmp_path / "book.xlsx", text))
    (family,) = families_of(workbook, api.started_deriver(), 60, Findings())
    judge, draws = Judge(family), list(family.space.sample())
    screened = judge.screens[0].run(draws)
    assert (screened.verdicts != UNSURE).mean() > 0.5
    for picks, verdict, value in zip(draws, screened.verdicts, screened.answers["y"], strict=True):
        exact = judge.solve(picks)
        if verdict == FIT:
            assert value == pytest.approx(float(exact[0].values["y"]))
        elif verdict != UNSURE:
            assert isinstance(exact, Rejection)


@pytest.mark.slow
def test_the_example_is_sound():
    result = api.check(ROOT / "inputs" / "class.xlsx")
    assert (result.errors, result.warnings, len(result.problems)) == ((), (), 3)
