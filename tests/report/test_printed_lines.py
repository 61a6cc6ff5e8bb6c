"""Long lines are read back as they are printed, and the reading fails when a printer is broken."""

from dataclasses import replace

import pytest

from reportgen.classroom.lms import markup
from reportgen.maths.boxes import BoxRow, Glyphs, Stack
from reportgen.maths.printers import latex_code, layout, typst_code
from reportgen.report import linebreaks
from tests.support.books import compose_page
from tests.support.caches import forget
from tests.support.readback import all_maths, assert_breaking_keeps_the_value, assert_lines_hold

GIVENS = """
Given | a | 1.2345 | m
      | b | 2.3456 | m
      | c | -0.4567 | m
      | t | 25 | deg
Find  | y
"""
LONG = "a*b + b*c*sin(t) + 3*a*c + a^2*cos(t) + 5*b^2 + 7*c^2 + 2*a*b*tan(t)"
OTHER = "a*c + 4*b*c*cos(t) + 9*a*b + b^2*sin(t) + 6*a^2 + 8*c^2 + 3*a*c*tan(t)"
# Each formula, and a mark that only the opening of it leaves on the page.
OPENED = {
    "numerator": (f"({LONG})/(a - c)", "·["),
    "fraction": (f"({LONG})/({OTHER})", "] / ["),
    "root": (f"sqrt({LONG})", "]^(1/2)"),
    "power": (f"({LONG})^2", ")²"),
    "bracket": (f"c*({LONG})", "·("),
    "modulus": (f"abs({LONG})", "|"),
    "function": (f"a*ln(({LONG})/a^2)", "·["),
}


def page_of(formula, language=None):
    return compose_page(f"{GIVENS}Equation | y = {formula}", language)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "cs"])
@pytest.mark.parametrize("kind", OPENED)
def test_an_opened_line_still_gives_its_result(kind, language):
    formula, mark = OPENED[kind]
    page = page_of(formula, language)
    step = next(passage.maths for passage in page.sections[-1].passages if passage.results)
    assert assert_breaking_keeps_the_value(step) > 0
    assert mark in step.text
    assert assert_lines_hold(page) > 0


def test_breaking_leaves_the_chains_for_a_writer_that_breaks_lines_itself():
    found = all_maths(page_of(OPENED["fraction"][0]))
    long = max(found, key=lambda maths: len(maths.lines))
    assert len(long.chains) == 1 < len(long.lines)
    assert "[" in long.text
    assert "[" not in replace(long, lines=()).text


def seven_for_one(monkeypatch):
    monkeypatch.setattr(linebreaks, "_ONE", Glyphs("number", "7"))


def no_brackets(monkeypatch):
    monkeypatch.setattr(layout, "Fence", lambda body, *signs: body)


def no_minus(monkeypatch):
    monkeypatch.setattr(layout, "MINUS", BoxRow())


def upside_down(printer):
    return lambda box, **options: printer(
        Stack(box.bottom, box.top) if isinstance(box, Stack) else box, **options
    )


def typst_upside_down(monkeypatch):
    monkeypatch.setattr(typst_code, "_code", upside_down(typst_code._code))


def latex_upside_down(monkeypatch):
    broken = upside_down(latex_code.latex)
    monkeypatch.setattr(latex_code, "latex", broken)
    monkeypatch.setattr(markup, "latex", broken)


@pytest.mark.parametrize(
    ("damage", "formula", "complaint"),
    [
        (seven_for_one, OPENED["numerator"][0], "breaking has changed"),
        (no_brackets, "a*(a + b)", "the numbers do not give"),
        (no_minus, "a + c", "the numbers do not give"),
        (typst_upside_down, "a/b", "Typst is not told"),
        (latex_upside_down, "a/b", "LaTeX is not told"),
    ],
)
def test_reading_back_fails_when_a_printer_is_broken(request, monkeypatch, damage, formula, complaint):
    assert assert_lines_hold(page_of(formula)) > 0
    damage(monkeypatch)
    forget()
    request.addfinalizer(forget)
    page = page_of(formula)
    with pytest.raises(AssertionError, match=complaint):
        assert_lines_hold(page)
