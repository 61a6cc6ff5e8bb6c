import os
import re
import sys
from math import exp, pi

import openpyxl
import pytest

import reportgen
from tests.support.books import ROOT, pdf_text, write_book
from tests.support.spreadsheet import change_inputs, convert, input_cells, recalculate, results_of

BRAKE = ROOT / "inputs" / "band-brake.xlsx"
SIMPLE = "Given | a | 2 | m\nFind | x | | mm\nEquation | x = 3*a"
HOSTILE = '#panic("x") ] \\ */ <script>alert(1)</script> &amp; {{ 7*7 }} @preview "quoted"'


@pytest.fixture(scope="module")
def brake(tmp_path_factory):
    result = reportgen.build(BRAKE, tmp_path_factory.mktemp("out"), formats=["pdf", "xlsx", "html"])
    assert result.ok
    return dict(zip(("pdf", "xlsx", "html"), result.files, strict=True))


def build(tmp_path, text, **options):
    return reportgen.build(write_book(tmp_path / "book.xlsx", text), **options)


def test_the_pdf_has_searchable_equations_a_header_and_page_numbers(brake):
    pages = pdf_text(brake["pdf"], "-layout").split("\f")[:-1]
    assert re.search(r"𝐹 = 69\.98 ?N", pages[-1])
    for number, page in enumerate(pages, 1):
        assert "Homework 1" in page
        assert f"{number}/{len(pages)}" in page.replace(" ", "")


def test_the_html_file_needs_nothing_else(brake):
    html = brake["html"].read_text(encoding="utf-8")
    assert 'alt="F = 69.98 N"' in html
    assert {link[:5] for link in re.findall(r'(?:src|href)="([^"]*)', html)} == {"data:"}
    assert "url(" not in html


@pytest.mark.slow
def test_weasyprint_makes_the_pdf_from_the_html(tmp_path):
    result = reportgen.build(BRAKE, tmp_path, formats=["pdf"], engine="weasyprint")
    if result.errors and "Pango" in result.errors[0].message and not os.environ.get("CI"):
        pytest.skip("Pango is not installed")
    (path,) = result.files
    text = pdf_text(path)
    assert "Equilibrium of the lever" in text
    assert "1/" in text.replace(" ", "")
    assert text.count("Homework 1") == text.count("\f")


def test_without_pango_the_default_engine_is_offered(tmp_path, monkeypatch):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango')", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    result = build(tmp_path, SIMPLE, engine="weasyprint")
    assert all(word in result.errors[0].message for word in ("Pango", "Typst"))
    assert [path.suffix for path in result.files] == [".xlsx"]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_long_lines_are_broken_inside_the_margins(tmp_path, paper):
    givens = "\n".join(f"Given | z_{i} | {1000.25 + i} | mm" for i in range(40))
    total, ratios = (
        " + ".join(f"z_{i}" for i in range(40)),
        "*".join(f"(z_{i}/z_{i + 1})" for i in range(0, 40, 2)),
    )
    equations = f"Equation | a = {total}\n | b = {ratios}\n | c = sqrt({total})/({total})^(1/2)"
    text = f"Paper | {paper}\nProblem | p\n{givens}\nFind | a\n | b\n | c\n{equations}"
    (path,) = build(tmp_path, text, formats=["pdf"]).files
    boxes = pdf_text(path, "-bbox")
    width = float(re.search(r'<page width="([\d.]+)', boxes)[1])
    assert width == pytest.approx({"A4": 595.3, "Letter": 612}[paper], abs=0.1)
    words = re.findall(r'xMin="([\d.]+)" yMin="([\d.]+)" xMax="([\d.]+)" yMax="([\d.]+)">([^<]*)', boxes)
    assert min(float(word[0]) for word in words) > 55
    assert max(float(word[2]) for word in words) < width - 52
    heights = [
        float(word[3]) - float(word[1]) for word in words if word[4].startswith("10") and "." in word[4]
    ]
    assert min(heights) > 0.85 * max(heights)  # broken, not shrunk


def test_user_text_stays_text(tmp_path):
    text = f"Title | {HOSTILE}\nProblem | a/b:c | {HOSTILE}\nText | {HOSTILE} $\\text{{#panic()}}$\n{SIMPLE}"
    book = openpyxl.load_workbook(path := write_book(tmp_path / "book.xlsx", text))
    book.active["E4"] = "=1+1"
    book.active["E4"].data_type = "s"
    book.save(path)
    pdf, xlsx, html = reportgen.build(path, formats=["pdf", "xlsx", "html"]).files
    assert " ".join(pdf_text(pdf).split()).count('#panic("x") ] \\ */ <script>') == 3
    assert "<script>" not in html.read_text(encoding="utf-8")
    (cell,) = (c for row in openpyxl.load_workbook(xlsx)["a_b_c"] for c in row if c.value == "=1+1")
    assert cell.data_type == "s"


def test_a_faulty_problem_does_not_stop_the_others(tmp_path):
    result = build(
        tmp_path, f"Problem | bad\nFind | y\nProblem | good\n{SIMPLE}", formats=["pdf", "xlsx", "html"]
    )
    assert not result.ok
    assert all(phrase in pdf_text(result.files[0]) for phrase in ("Sheet1!B2", "6000"))


def test_own_templates_replace_the_built_in_ones(tmp_path):
    (folder := tmp_path / "mine").mkdir()
    (folder / "solution.typ.j2").write_text("Mine: #{{ document.pages[0].id }}", encoding="utf-8")
    assert pdf_text(build(tmp_path, SIMPLE, templates=folder).files[0]).strip() == "Mine: p"
    (folder / "solution.typ.j2").write_text("\n{{ document.nothing }}", encoding="utf-8")
    (error,) = build(tmp_path, SIMPLE, templates=folder).errors
    assert error.where == "solution.typ.j2:2"


def test_only_untouched_reports_are_replaced(tmp_path):
    formats = ["pdf", "xlsx", "html"]
    build(tmp_path, SIMPLE, formats=formats)
    result = build(tmp_path, SIMPLE, formats=formats)
    assert not result.warnings
    pdf, xlsx, html = result.files
    pdf.write_bytes(pdf.read_bytes() + b"an annotation")
    html.write_bytes(html.read_bytes().replace(b"Given", b"Known"))
    openpyxl.load_workbook(xlsx).save(xlsx)
    mine = {path.read_bytes() for path in result.files}
    assert len(build(tmp_path, SIMPLE, formats=formats).warnings) == 3
    assert {path.read_bytes() for path in tmp_path.glob("*(kept 1)*")} == mine


@pytest.mark.slow
def test_the_excel_report_is_live_and_has_its_values_stored(brake):
    formulas = openpyxl.load_workbook(brake["xlsx"])
    assert formulas.sheetnames == ["Summary", "band-brake"]
    assert [cell.value for cell in input_cells(formulas["band-brake"])] == [0.2, 0.5, 1, 0.8, 2, 0.2, 200]
    assert results_of(brake["xlsx"])["band-brake"].answers[0] == pytest.approx(69.984387)
    changed = recalculate(change_inputs(brake["xlsx"], {"band-brake": [1, 1, 1, 1, 1, 1.5, 2]}))
    grip = exp(0.3 * 4 * pi / 3)
    force = 160 * (grip + 1) / (grip - 1) * 0.4 * 3**0.5 / 2
    assert results_of(changed)["band-brake"].answers[0] == pytest.approx(force)
    book = openpyxl.load_workbook(changed, data_only=True)
    assert force == pytest.approx(next(cell.value for cell in book["Summary"]["B"] if cell.value))
    assert "A load of 400 N hangs" in book["band-brake"]["A2"].value


@pytest.mark.slow
def test_the_excel_report_prints_one_page_wide(brake):
    pages = pdf_text(convert(brake["xlsx"], "pdf")).split("\f")[:-1]
    assert len(pages) <= 5
    assert all("Worked solution" in page for page in pages)


@pytest.mark.slow
def test_the_excel_report_says_when_it_is_no_longer_the_solution(tmp_path):
    text = """
Problem | search\nGiven | c | 1\nFind | x\n | y\nEquation | x - sin(x) = c\n | y = 2*x
Problem | limit\nGiven | a | 1\nFind | x\nEquation | x = 2*a\nRequire | x < 3
Problem | roots\nGiven | a | 3\nFind | x\nEquation | (x - a)^2 = 4
Problem | letters\nGiven | a\n | b | -3\nFind | x\nEquation | x = -b^2 + a
Problem | heat\nGiven | T | 20 | °C\nFind | T_2 | | °F\nEquation | T_2 = T
Problem | zero\nGiven | a | 0.3\n | b | 90 | deg\nFind | x\nEquation | x = a*cos(b)
Problem | matrix\nGiven | n_s | 100 | rpm\nFind | n_c | | rpm\nFixed | r\nMethod | matrix
Mesh | s | 30 | p | 20 | external | c\n | p | 20 | r | 70 | internal | c
"""
    (report,) = build(tmp_path, text, formats=["xlsx"]).files
    marks = [cell.value for cell in openpyxl.load_workbook(report)["search"]["D"] if cell.value]
    assert marks[0].startswith("fixed")
    assert marks[1] == "rests on a fixed value"
    factors = {"search": [2], "limit": [2], "roots": [0.5], "letters": [4, 1], "heat": [5], "zero": [2, 1]}
    results = results_of(recalculate(change_inputs(report, factors | {"matrix": [2, 2, 1, 1]})))
    assert results["matrix"].answers == [pytest.approx(200 * 60 / 130)]
    assert [name for name, found in results.items() if not found.is_valid] == ["search", "limit", "roots"]
    assert [results[name].answers for name in ("letters", "heat", "zero")] == [
        [-5],
        [pytest.approx(212)],
        [0],
    ]


@pytest.mark.slow
def test_the_example_workbooks_build_without_a_warning(tmp_path):
    for book in ("band-brake.xlsx", "textbook.xlsx", "parts.xlsx"):
        result = reportgen.build(ROOT / "inputs" / book, tmp_path, time_limit=60)
        assert result.ok
        assert not any(problem.warnings for problem in result.problems)
