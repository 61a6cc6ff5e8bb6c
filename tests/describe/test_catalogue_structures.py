"""The types that are stored as planar descriptions."""

import random

import pytest

import reportgen
from reportgen.describe.types.lookup import describe
from reportgen.read.cells.values import constant, read_options
from tests.support.books import solve, values
from tests.support.structures import FORMULAS

BACKWARDS = {
    "simple-beam": ("F_1", "M_max"),
    "cantilever": ("I", "w_max"),
    "overhanging-beam": ("c", "R_By"),
    "ladder": ("s", "f"),
    "shoe-brake": ("M", "F"),
    "heavy-pulley": ("I", "a_By"),
}


def rows(info, givens, *finds):
    units = {row.symbol: row.unit for row in info.symbols}
    lines = [f"Given | {symbol} | {value!r} | {units[symbol]}" for symbol, value in givens.items()]
    return "\n".join([f"Type | {info.name}", *lines, *(f"Find | {name} | | {units[name]}" for name in finds)])


@pytest.mark.slow
@pytest.mark.parametrize("name", FORMULAS)
def test_a_draw_from_the_ranges_gives_the_answers_of_the_closed_form(name):
    info, generator, givens = describe(name), random.Random(name), {}
    for row in info.givens:
        options = list(map(constant, read_options(row.range, (), False)[0])) if row.range else []
        assert not options or float(row.value) in options
        givens[row.symbol] = float(generator.choice(options or [row.value]))
    problem = solve(rows(info, givens), time_limit=60)
    assert values(problem) == pytest.approx(FORMULAS[name](**givens))
    assert not problem.warnings


@pytest.mark.parametrize("name", BACKWARDS)
def test_a_given_is_found_from_an_answer(name):
    info, (wanted, answer) = describe(name), BACKWARDS[name]
    givens = {row.symbol: float(row.value) for row in info.givens}
    known = {answer: FORMULAS[name](**givens)[answer]} | givens
    del known[wanted]
    assert values(solve(rows(info, known, wanted))) == pytest.approx({wanted: givens[wanted]})


@pytest.mark.slow
def test_check_finds_the_ranges_of_a_beam_and_a_linkage_sound(tmp_path):
    (book,) = reportgen.new(tmp_path / "class.xlsx", ["overhanging-beam", "four-bar"], for_class=True).files
    result = reportgen.check(book, time_limit=60)
    assert result.ok and not result.warnings
