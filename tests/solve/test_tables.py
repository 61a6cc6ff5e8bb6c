import math

import pytest

from reportgen.model.text import text_of
from tests.support.books import compose_page, page_lines, solve, values
from tests.support.classroom import messages

STEAM = """
Table | T_t | h_t
| °F | Btu/lbm
| 500 | 1269.0
| 600 | 1322.3
| 700 | 1374.1
Equation | h = interp(T; T_t; h_t)
"""
PLAIN = "Table | X | Y\n| - | -\n| 1 | 10\n| 2 | 30\n| 4 | 20"
TEE = """
Table | b | h | y
| mm | mm | mm
| t | 100 | 50
| 100 | 20 | 110
Equation | y_C = sum(b*h*y)/sum(b*h)
| I = sum(b*h^3/12 + b*h*(y - y_C)^2)
"""
BEAMS = """
Given | W_min | {} | mm^3
Find | I | | cm^4
Table | Section | W_t | I_t
| | cm^3 | cm^4
| IPE 200 | 194 | 1943
| IPE 160 | 109 | 869
| IPE 180 | 146 | 1317
Equation | I = lookup(W_min; W_t; I_t)
"""


def tables_of(page):
    passages = [*page.tables, *(passage for section in page.sections for passage in section.passages)]
    return [[[text_of(cell.text) for cell in line] for line in p.table.lines] for p in passages if p.table]


def test_interpolation_works_both_ways_and_shows_its_two_rows():
    assert values(solve("Given | T | 343.33333333333 | °C\nFind | h | | Btu/lbm" + STEAM))["h"] == (
        pytest.approx((1322.3 + 1374.1) / 2)
    )
    backwards = "Given | h | 1354.38 | Btu/lbm\nFind | T | | °F" + STEAM
    assert values(solve(backwards))["T"] == pytest.approx(600 + 100 * 32.08 / 51.8)
    whole, excerpt = tables_of(compose_page(backwards))
    assert (len(whole), excerpt[1:]) == (4, [["600", "1322.3"], ["700", "1374.1"]])


def test_the_last_row_is_inside_the_table_in_any_unit():
    assert values(solve("Given | T | 1159.67 | °R\nFind | h | | Btu/lbm" + STEAM))["h"] == pytest.approx(
        1374.1
    )


def test_a_column_that_turns_back_has_two_roots():
    text = f"Given | y | 25\nFind | x\n{PLAIN}\nEquation | y = interp(x; X; Y)"
    first = solve(text)
    assert values(first)["x"] == pytest.approx(1.75)
    assert "x = 3" in messages(first.warnings)
    assert values(solve(text + "\nRequire | x > 2"))["x"] == pytest.approx(3)


def test_a_search_finds_its_root_in_a_narrow_table():
    text = "Given | c | 9 | K\nFind | T | | K\nTable | T_t | k\n| K | -\n| 1000 | 100\n| 1010 | 120"
    assert values(solve(text + "\nEquation | T = c*interp(T; T_t; k)"))["T"] == pytest.approx(17100 / 17)


@pytest.mark.parametrize(("needed", "name", "found"), [(146000, "IPE 180", 1317), (146001, "IPE 200", 1943)])
def test_lookup_takes_the_next_row_up_and_names_it(needed, name, found):
    assert values(solve(BEAMS.format(needed)))["I"] == pytest.approx(found)
    assert f"Chosen from the table: {name}." in page_lines(compose_page(BEAMS.format(needed)))


def test_a_column_may_be_worked_out_from_others():
    text = "Given | A | 80 | mm^2\nFind | d | | mm\nTable | D\n| mm\n| 8\n| 10\n| 1.2 cm"
    assert values(solve(text + "\nEquation | d = lookup(A; pi*D^2/4; D)"))["d"] == pytest.approx(12)


def test_a_sum_shows_its_working_columns_and_totals():
    text = "Given | t | 20 | mm\nFind | y_C | | mm\n| I | | mm^4" + TEE
    assert values(solve(text)) == pytest.approx({"y_C": 80, "I": 16e6 / 3})
    _, centroid, second_moment = tables_of(compose_page(text))
    assert centroid[0][-2:] == ["bhy [mm³]", "bh [mm²]"]
    assert [cell.replace("\u202f", "") for cell in centroid[-1][-2:]] == ["320000", "4000"]
    assert second_moment[-1][-1] == "3.6 × 10⁶"


def test_an_unknown_may_stand_in_a_cell():
    text = "Given | y_C | 70 | mm\nFind | t | | mm" + TEE
    assert values(solve(text))["t"] == pytest.approx(40)
    assert "numerically" not in " ".join(page_lines(compose_page(text)))


def test_a_cell_may_be_arithmetic():
    text = "Find | x_C | | mm\nTable | A | x\n| mm^2 | mm\n| 6000 | 50\n| -pi*20^2 | 30"
    hole = 400 * math.pi
    found = values(solve(text + "\nEquation | x_C = sum(A*x)/sum(A)"))
    assert found["x_C"] == pytest.approx((300000 - 30 * hole) / (6000 - hole), rel=1e-12)


def test_a_sum_of_letters_gives_a_formula():
    text = "Given | a\nFind | y_C\nTable | A | y\n| mm^2 | mm\n| 2*a^2 | a/2\n| a^2 | 3*a"
    (answer,) = solve(text + "\nEquation | y_C = sum(A*y)/sum(A)").answers
    assert answer.formula == "4*a/3"


def test_two_tables_and_a_keyword_in_every_row():
    rows = ["X | Y", "- | -", "1 | 10", "2 | 30", "U | V", "- | -", "10 | 1", "30 | 2"]
    table = "\n".join(f"Table | {row}" for row in rows)
    text = f"Given | x | 1.25\nFind | y\n{table}\nEquation | y = interp(interp(x; X; Y); U; V)"
    assert values(solve(text))["y"] == pytest.approx(1.25)


@pytest.mark.parametrize(
    ("table", "formula", "words"),
    [
        (PLAIN, "interp(x + 3; X; Y)", "B9: x + 3 = 4.5 lies outside the table"),
        (PLAIN, "lookup(x + 3; X; Y)", "B9: No row of the table is large enough"),
        (PLAIN, "interp(10*x; Y; X)", "C8: The table is not sorted by Y"),
        (PLAIN, "x*X", "whole column"),
        (PLAIN, "interp(x; X; Z)", "needs a column"),
        (PLAIN, "interp(x; X)", "as in interp("),
        (PLAIN + "\n| 5", "interp(x; X; Y)", "C9: The table has no value of Y"),
        (PLAIN + "\n| 5 | n/a", "interp(x; X; Y)", "C9: “n/a” is no value"),
        (PLAIN + "\n| 5 | 3 kg", "interp(x; X; Y)", "C9: 3 kg is in kg"),
        (PLAIN + "\n| 5 | 3..4", "interp(x; X; Y)", "C9: A cell of a table holds one value"),
        (PLAIN + "\n| 5 | 3 | 4", "interp(x; X; Y)", "D9: This cell of the table"),
        (PLAIN + "\nTable | U\n| -\n| 1", "sum(X*U)", "different tables"),
        ("Table | X | Y\n| 1 | 10\n| 2 | 30", "interp(x; X; Y)", "C5: The second row"),
        ("Table | x | Y\n| - | -\n| 1 | 10\n| 2 | 30", "interp(x; x; Y)", "B4: x names a column"),
        ("Table | X | Y\n| - | -\n| 1 | 10", "interp(x; X; Y)", "at least two rows"),
        ("Table | X\n| -" + "\n| 1" * 201, "sum(X)", "at most 200 rows"),
    ],
)
def test_faults(table, formula, words):
    assert words in messages(solve(f"Given | x | 1.5\nFind | y\n{table}\nEquation | y = {formula}").errors)


def test_a_column_of_speeds_is_read_like_its_symbol_and_guarded_in_a_formula():
    text = "Given | t | 1.5 | s\nFind | omega | | rad/s\nTable | t_t | n\n| s | rpm\n| 1 | 100\n| 2 | 200"
    assert values(solve(text + "\nEquation | omega = interp(t; t_t; n)"))["omega"] == pytest.approx(
        5 * math.pi
    )
    assert "2π is missing" in messages(solve(text + "\nEquation | omega = 3*interp(t; t_t; n)").errors)
    right = solve(text + "\nEquation | omega = 2*pi*interp(t; t_t; n)")
    assert (values(right)["omega"], right.warnings) == (pytest.approx(5 * math.pi), ())
