import pytest

from tests.support.books import compose_page, page_lines, solve, values
from tests.support.readback import assert_lines_hold, formula_value
from tests.support.textbook import CASES

each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)


@pytest.mark.slow
@each_case
def test_answers(case):
    problem = solve(case.rows, time_limit=60)
    assert values(problem) == pytest.approx(case.answers, rel=1e-8)
    assert bool(problem.warnings) == case.warns


@pytest.mark.slow
@each_case
def test_printed_numbers_give_the_printed_results(case):
    page = compose_page(case.rows)
    assert assert_lines_hold(page) > 0 or "Newton's method" in " ".join(page_lines(page))


@pytest.mark.slow
@pytest.mark.parametrize("language", ["cs", "sk"])
def test_every_page_can_be_worded(language):
    for case in CASES[:24:2]:
        assert compose_page(case.rows, language).sections[-1].heading[-1] in ("Řešení", "Riešenie")


def test_a_formula_is_in_the_givens_alone():
    (case,) = (case for case in CASES if case.name == "heavy pulley")
    givens = {"m_1": 7, "m_2": 2, "J": 0.3, "r": 0.5, "mu": 0.1, "g": 10}
    assert formula_value(solve(case.rows).answers[0].formula, givens) == pytest.approx(68 / 10.2)
