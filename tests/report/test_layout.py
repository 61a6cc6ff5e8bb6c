"""What shares a line, and where the pages break."""

import re
import subprocess
from dataclasses import replace
from functools import cache

import pytest

from reportgen.model.document import Document, Passage
from reportgen.model.problem import Settings
from reportgen.report.arranging import listing_of, rows_of
from reportgen.report.page_plan import plan_of
from reportgen.report.pdf import render_pdf
from reportgen.report.templating import Templates
from reportgen.wording.lookup import wording
from tests.support.books import compose_page, need

TRAIN = """
Type  | planetary-fixed-sun
Given | z_1 | 28
      | z_2 | 72
      | n_21 | 240 | rpm
Find  | p_24
      | n_41 | | rpm
      | n_34 | | rpm
"""
ROLLER = """
Given    | v_A | 2 | m/s
         | v_B | 0.6 | m/s
         | r | 0.25 | m
Find     | v | | m/s
         | omega | | rad/s
Equation | v_A = v + r*omega
         | v_B = v - r*omega
"""
page_of = cache(compose_page)


def document_of(*pages):
    return Document(Settings(), wording("en").table("label"), pages)


def sheets_of(*pages):
    """For each page of the PDF, its words, and how far down the last of them stands, as a share."""
    need("pdftotext")
    pdf = render_pdf(document_of(*pages), Templates())
    text = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    sheets = []
    for sheet in text.decode("utf-8").split("<page ")[1:]:
        words = [
            (float(y), word) for y, word in re.findall(r'yMax="([\d.]+)">([^<]*)', sheet) if float(y) < 795
        ]
        sheets.append((" ".join(word for _, word in words), max(words)[0] / 842))
    return sheets


def lengthened(page, lines):
    return replace(page, statement=(("Filler.",),) * lines)


def test_bare_equations_stand_in_pairs_only_where_both_fit():
    passages = page_of(ROLLER).sections[0].passages
    assert [row.form for row in rows_of(passages, 44)] == ["pair"]
    assert [row.form for row in rows_of(passages, 16)] == ["stacked", "stacked"]


def test_only_a_short_sentence_that_leads_into_its_equation_stands_beside_it():
    bare = page_of(ROLLER).sections[0].passages[0]
    texts = ["At A:", "The plank does not slip.", "A sentence that goes on for long, " * 3 + "leads here:"]
    rows = rows_of([replace(bare, text=(text,), is_label=False) for text in texts], 44)
    assert [row.form for row in rows] == ["beside", "stacked", "stacked"]
    assert 2 * rows[0].after + rows[0].width == pytest.approx(44, abs=0.2)


def test_short_remarks_share_a_line():
    remarks = [Passage(("The condition is met.",)), Passage(("So is the other.",))]
    assert [len(rows_of(remarks, room)) for room in (44, 12)] == [1, 2]


def test_described_items_take_as_many_columns_as_fit():
    givens = page_of(TRAIN).givens
    assert [listing_of(givens, room, 4).columns for room in (20, 36, 60)] == [1, 2, 3]


def test_an_answer_keeps_a_description_that_find_does_not_give():
    page = page_of(TRAIN)
    assert not any(item.description for item in plan_of(page, document_of(page)).answers.items)
    page = replace(page, finds=())
    assert all(item.description for item in plan_of(page, document_of(page)).answers.items)


def test_a_planetary_train_fits_on_one_page():
    assert len(sheets_of(page_of(TRAIN))) == 1


def test_the_answers_never_stand_alone():
    lasts = [sheets_of(lengthened(page_of(ROLLER), lines))[1:] for lines in range(20, 38, 2)]
    assert any(lasts) and not all(lasts)
    for ((text, _),) in filter(None, lasts):
        assert re.search(r"\(\d+\).*Answers", text), text


def test_a_figure_stays_with_its_statement_and_no_page_is_half_empty():
    starts = set()
    for lines in range(4, 32, 4):
        sheets = sheets_of(lengthened(page_of(ROLLER), lines), page_of(TRAIN))
        (start,) = (at for at, (text, _) in enumerate(sheets) if "Planetary" in text)
        assert "Fig." in sheets[start][0] and "drives" in sheets[start][0]
        assert all(depth > 0.6 for _, depth in sheets[:-1])
        starts.add(start)
    assert starts == {0, 1}


def test_a_list_that_would_run_on_below_the_figure_takes_the_whole_width():
    brake, train = page_of("Type | band-brake"), page_of(TRAIN)
    assert plan_of(brake, document_of(brake)).lists_beside == 1
    assert plan_of(train, document_of(train)).lists_beside == 2
    words = " ".join(sheet for sheet, _ in sheets_of(brake))
    assert words.count("Given") == words.count("Find") == 1


@pytest.mark.slow
def test_the_answers_stay_with_the_diagrams_above_them():
    beam = page_of("Type | cantilever")
    for lines in range(1, 42, 4):
        words, _ = sheets_of(lengthened(beam, lines))[-1]
        assert "Answers" in words and "diagrams" in words
