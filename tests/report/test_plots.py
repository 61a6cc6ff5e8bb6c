import zipfile
from math import exp, sin, sqrt

import pytest

import reportgen
from tests.support.books import compose_page, pdf_text, solve, write_book
from tests.support.drawings import overlaps

GRIP = """
Given    | f | 0.2
         | r | 300 | mm
         | b | 1 | m
         | G | 2 | kN
Find     | F | | N
Equation | F = G*r/b*exp(-f)
"""


def chart_of(rows):
    (passage,) = compose_page(rows).plots
    assert not overlaps(passage.figure.picture)
    return passage.figure.chart


def test_a_curve_is_in_the_units_of_the_rows_and_marks_the_problem():
    chart = chart_of(f"{GRIP}Plot | F | r | 100..500")
    assert (chart.xs[0], chart.xs[-1]) == (100, 500)
    assert chart.curves[0].ys == pytest.approx([2 * x * exp(-0.2) for x in chart.xs])
    assert chart.point == pytest.approx((300, 600 * exp(-0.2)))


def test_a_family_varies_the_first_given_of_its_expression():
    chart = chart_of(f"{GRIP}Plot | F/G | f | 0.1..0.6 | r/b | 0.2; 0.5")
    for curve, ratio in zip(chart.curves, (0.2, 0.5), strict=True):
        assert curve.ys == pytest.approx([ratio * exp(-x) for x in chart.xs])


def test_a_letter_can_be_plotted_against_but_has_no_point():
    chart = chart_of("Given | t\n | a | 2\nFind | s\nEquation | s = a*t^2\nPlot | s | t | 0..3")
    assert chart.curves[0].ys[-1] == pytest.approx(18)
    assert chart.point is None


def test_a_curve_stops_where_there_is_no_solution():
    chart = chart_of(
        "Given | a | 3\nFind | x\nEquation | x^2 = a - 1\nRequire | 0 <= x < 1.9\nPlot | x | a | 0..8"
    )
    assert chart.curves[0].ys == pytest.approx([sqrt(a - 1) if 1 <= a < 4.61 else None for a in chart.xs])


def test_a_numerical_root_is_followed_along_the_range():
    chart = chart_of("Given | c | 1\nFind | x\nEquation | x - sin(x) = c\nPlot | x | c | 0.5..3")
    assert [x - sin(x) for x in chart.curves[0].ys] == pytest.approx(chart.xs)


def test_a_matrix_is_solved_along_the_range():
    rows = "Given | z_s | 30\n | z_r | 70\n | n_s | 100 | rpm\nFind | n_c | | rpm\nMethod | matrix\n"
    rows += "Mesh | s | z_s | p | z_p | external | c\n | p | z_p | r | z_r | internal | c\nFixed | r\n"
    chart = chart_of(f"{rows}Plot | n_c | z_r | 50..90")
    assert chart.curves[0].ys == pytest.approx([3000 / (30 + z) for z in chart.xs])


def test_a_pole_does_not_flatten_the_chart():
    chart = chart_of("Given | a | 2\nFind | x\nEquation | x = 1/(a - 1.0001)\nPlot | x | a | 0..4")
    assert max(map(abs, chart.y_ticks)) < 50


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        ("F | F | 1..2", "C"),
        ("Q | f", "B"),
        ("F | r | 1..2 s", "D"),
        ("F | r | 2..1", "D"),
        ("F | f | | r", "F"),
        ("F + r | f", "B"),
    ],
)
def test_a_faulty_plot_row_names_its_cell(row, cell):
    assert [error.where for error in solve(f"{GRIP}Plot | {row}").errors] == [f"Sheet1!{cell}8"]


def test_every_output_has_the_plot(tmp_path):
    book = write_book(tmp_path / "book.xlsx", f"{GRIP}Plot | F | f | | r | 200; 300")
    pdf, xlsx, html = reportgen.build(book, formats=["pdf", "xlsx", "html"]).files
    assert "The dot is this problem" in pdf_text(pdf)
    assert b"/Subtype /Image" not in pdf.read_bytes().replace(b"/Subtype/", b"/Subtype /")
    assert '<figure class="wide"><img src="data:image/svg+xml' in html.read_text(encoding="utf-8")
    with zipfile.ZipFile(xlsx) as archive:
        assert archive.read("xl/charts/chart1.xml").count(b"<c:ser>") == 3
