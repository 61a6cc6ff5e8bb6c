"""A table passage reaches every format, also through templates that know no tables."""

import io
from dataclasses import replace

import openpyxl
import pytest

from reportgen import api, pipeline
from reportgen.classroom.lms.markup import MarkupWriter
from reportgen.maths.printers.layout import symbol_box
from reportgen.maths.syntax.parser import parse_relation
from reportgen.model.document import Section, Table, TableCell
from reportgen.report.compose.document import compose
from reportgen.report.compose.tables import table_passage
from reportgen.report.formats import writer_of
from reportgen.report.linebreaks import break_page
from reportgen.report.templating import Templates
from tests.support.books import ROOT, pdf_text, write_book

RELEASED = ROOT / "tests/released/format-1/templates"


def line(*texts):
    return tuple(TableCell((text,)) for text in texts)


@pytest.fixture(scope="module")
def document(tmp_path_factory):
    book = write_book(tmp_path_factory.mktemp("t") / "b.xlsx", "Given | a | 2\nFind | b\nEquation | b = 3*a")
    document, _ = compose(*pipeline.solve_workbook(book, None, api.started_deriver(), 60))
    live = TableCell(("14",), 14, parse_relation("x = 7*a").sides[1])
    table = Table(
        line("Bar", symbol_box("N"), "c", "d", "State"),
        ((*line("<b>#AB"), live, *line("1", "2", "tension")),),
        line("Total", "14", "", "", ""),
    )
    section = Section(("Bars",), (table_passage(table, ("The bars:",)),))
    return replace(document, pages=(replace(document.pages[0], sections=(section,)),))


@pytest.mark.parametrize("folder", [None, RELEASED])
def test_the_pdf_has_every_cell(document, folder, tmp_path):
    (tmp_path / "a.pdf").write_bytes(writer_of("pdf", "typst")(document, Templates(folder)))
    text = pdf_text(tmp_path / "a.pdf")
    assert all(word in text for word in ("The bars:", "State", "<b>#AB", "tension", "Total"))


def test_html_and_an_lms_get_a_real_table(document):
    page = writer_of("html", "typst")(document, Templates()).decode()
    values = {"page": break_page(document.pages[0]), "words": document.words}
    feedback, _ = MarkupWriter(Templates(), "").html("feedback.html.j2", values)
    for html in (page, feedback):
        assert ">&lt;b&gt;#AB</td>" in html
        assert ">State</th>" in html


def test_excel_folds_a_wide_table_and_keeps_its_formulas_live(document):
    sheet = openpyxl.load_workbook(io.BytesIO(writer_of("xlsx", "typst")(document, Templates())))["p"]
    given = next(row[1].coordinate for row in sheet.iter_rows() if row[1].value == 2)
    first, second = (row for row in sheet.iter_rows(values_only=True) if row[0] == "<b>#AB")
    assert first[1] == f"=7*{given}"
    assert second[1] == "tension"
