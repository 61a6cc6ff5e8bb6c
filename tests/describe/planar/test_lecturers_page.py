"""What a lecturer says, checks and leaves out on the page of a structure."""

import re
import unicodedata

import pytest

import reportgen
from reportgen.maths.function_values import stored_expression
from reportgen.maths.printers.layout import Layout
from reportgen.maths.printers.unicode_text import plain
from reportgen.model.text import text_of
from reportgen.wording.lookup import wording
from tests.describe.planar.support import expanded, rows_of
from tests.describe.planar.test_beams import OVERHANG, SPAN, changed, deepest
from tests.support.books import compose_page, page_lines, pdf_text, solve, values, write_book

LADDER = """
Point | A | 0 | 0
Point | B | l*cos(theta) | l*sin(theta)
Point | D | s*cos(theta) | s*sin(theta)
Body | ladder | A B D
Roller | A | left | f
Roller | B | up
Force | G | D | down
Given | l | 5 | m
Given | theta | 45 | deg
Given | f | 0.3
Given | G | 800 | N
Find | s | | m
"""


def test_a_reaction_that_is_zero_drops_out_of_the_check():
    lines = page_lines(
        compose_page("""
    Given | G | 600 | N
    Given | r | 0.2 | m
    Find | R_Ay | | N
    Point | A | 0 | 0
    Point | B | 2*r | -1 m
    Point | D | 3*r | 0
    Point | E | -r | -2 m
    Wheel | upper | A | r
    Wheel | lower | B | r
    Body | hand | E
    Pin | A
    Rope | S | E | upper cw | lower ccw | D
    Force | G | B | down
    Force | F | E | down
    """)
    )
    assert "R_Ay = 600 N" in lines  # two falls of G/2 hang from the upper wheel
    assert not any(" 0·" in line for line in lines)


@pytest.mark.parametrize(
    ("language", "words"), [("en", ", with R_Bx"), ("cs", ", kde R_Bx"), ("sk", ", kde R_Bx")]
)
def test_a_force_that_only_the_check_has_gets_no_step_but_goes_in_as_its_formula(language, words):
    page = compose_page(LADDER, language)
    lines = page_lines(page)
    assert any("T_A + R_Bx = 0" in line for line in lines)
    assert not any("R_Bx" in passage.results for section in page.sections for passage in section.passages)
    assert len(page.conclusions) == 1 and words in lines[-1].replace("T_A and ", "").replace("T_A a ", "")
    assert lines[-1].replace(",", ".").count("= 848.5 N·m") == 2  # 0.3 × 800 N × 5 m × sin 45°


def test_a_slider_crank_is_checked_by_the_other_component():
    assert page_lines(compose_page(rows_of("slider-crank")))[-1].startswith("Check, by a condition")


@pytest.mark.parametrize(("force", "name", "place"), [(6, "M₁", "2.2 m"), (18, "M_B", "5 m")])
def test_the_place_of_the_largest_moment_takes_one_line(force, name, place):
    rows = changed(OVERHANG, "F | 6 |", f"F | {force} |") + "Find | M_max | | kN*m\nFind | x_M | | m"
    lines = page_lines(compose_page(rows))
    (line,) = (line for line in lines if line.startswith("The largest of these"))
    assert f"is {name}, so" in line and f"= {place}" in line
    assert not any("otherwise" in line or "applies" in line for line in lines)


def test_a_comparison_lines_up_with_its_working():
    page = compose_page("Given | a | -3\nGiven | b | 2\nFind | y\nEquation | y = if(abs(a) > b; a; b)")
    (test,) = (p for section in page.sections for p in section.passages if "applies" in text_of(p.text))
    assert [plain(left) for left, _ in test.maths.lines] == ["|a|", "|a|"]


def test_a_deflection_that_moves_between_fields_is_found_in_words():
    rows = changed(SPAN, "a | 2 |", "a | 2..4 step 0.5 |") + "Find | w_max | | mm"
    lines = page_lines(compose_page(rows))
    (line,) = (line for line in lines if "numerically" in line)
    assert f"= {1000 * deepest(6, 2, 5, 3000):.4g} mm" in line
    assert not any("polymax" in line or "ξ" in line for line in lines)


def test_the_largest_size_of_a_polynomial_is_printed_as_mathematics():
    text = plain(Layout(wording("en").style).box(stored_expression("polymax(a; 0; -b)")))
    assert text.startswith("max") and text.endswith("|a − bξ²|")


@pytest.mark.parametrize(
    ("changes", "count", "words"),
    [
        (("Pin", "Clamp"), "3·1 − 4 = −1", "nothing can move, and the structure is statically indeterminate"),
        (("Pin | A", "Roller | A\nRoller | B"), "3·1 − 2 = 1", "only repeat others"),  # it can still slide
    ],
)
def test_all_constraints_are_counted_unless_that_would_hide_a_motion(tmp_path, changes, count, words):
    rows = changed(SPAN, *changes) + "Find | R_Ay"
    text = text_of(expanded(tmp_path, rows)[0].headings[0].explanation)
    assert count in text and words in text


@pytest.mark.parametrize(
    "row", ["Find | M(x)", "Find | y\nEquation | y = M(a)", "Find | R_Ay\nPlot | M(x) | x | 0..5 m"]
)
def test_a_given_that_is_named_like_a_function_of_the_beam_is_never_a_silent_product(row):
    (error,) = solve(f"{SPAN}Couple | M | B\nGiven | M | 2 | kN*m\n{row}").errors
    assert "Rename the given" in error.message


def test_such_a_given_may_be_multiplied():
    rows = f"{SPAN}Couple | M | B\nGiven | M | 2 | kN*m\nFind | y | | kN*m^2\nEquation | y = M*(l - a)"
    assert values(solve(rows)) == pytest.approx({"y": 6})


@pytest.mark.parametrize(("name", "words"), [("2", "Wheel 2 rolls"), ("roller", "Wheel “roller” rolls")])
def test_only_a_wheel_that_is_named_by_a_word_is_quoted(tmp_path, name, words):
    rows = f"""
    Point | A | 0 | 0
    Point | S | 0 | r
    Wheel | {name} | S | r
    Rolls | {name} | frame | A
    Given | r | 1 | m
    Given | v_Sx | 1 | m/s
    Find | omega_{name}
    """
    assert any(words in text_of(row.explanation) for row in expanded(tmp_path, rows)[0].headings)


def test_a_fields_label_stands_at_or_above_its_first_line(tmp_path):
    book = write_book(tmp_path / "book.xlsx", SPAN + "Find | M_max")
    (path,) = reportgen.build(book, tmp_path, formats=["pdf"]).files
    text = unicodedata.normalize("NFKC", pdf_text(path, "-layout"))
    order = re.findall(r"Field I+|[VM] ?I+ ?\(x\)", text)
    assert [re.sub(r"\W|x", "", each) for each in order] == ["FieldI", "VI", "MI", "FieldII", "VII", "MII"]
