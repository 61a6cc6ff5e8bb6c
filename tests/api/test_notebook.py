import base64
import dataclasses
import re
from xml.etree import ElementTree

import pytest

import reportgen
from tests.support.books import write_book

BOOK = """
Problem | speed
Given | s | 100 | m
| t | 8 | s
Find | v | | m/s
Equation | s = v*t
Problem | bad
Given | d | 1 | <b>yard
"""


def pages(html):
    return [ElementTree.fromstring(base64.b64decode(data)) for data in re.findall(r'base64,([^"]+)', html)]


@pytest.mark.slow
def test_a_result_shows_its_pages_and_its_faults(tmp_path):
    book = write_book(tmp_path / "book.xlsx", BOOK)
    results = reportgen.solve(book), reportgen.build(book, formats="html")
    book.unlink()  # what is shown is what was solved
    for result in results:
        html = result._repr_html_()
        assert [page.tag for page in pages(html)] == ["{http://www.w3.org/2000/svg}svg"]
        assert re.search(r'alt="v\s*=\s*12.5', html)
        assert "Sheet1!D7" in html
        assert "<b>" not in html


def test_one_problem_shows_itself_alone(tmp_path):
    good, bad = reportgen.solve(write_book(tmp_path / "book.xlsx", BOOK)).problems
    assert (len(pages(good._repr_html_())), "Sheet1!D7" in good._repr_html_()) == (1, False)
    assert (len(pages(bad._repr_html_())), "Sheet1!D7" in bad._repr_html_()) == (0, True)
    assert list(dataclasses.asdict(good)) == ["id", "answers", "warnings", "errors", "verdicts"]


def test_a_missing_file_is_shown_too(tmp_path):
    assert "There is no file" in reportgen.solve(tmp_path / "none.xlsx")._repr_html_()
