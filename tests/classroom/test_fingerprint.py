"""An edit to any cell changes a problem's fingerprint, and moving its rows does not."""

import shutil

import openpyxl
import pytest

from reportgen.classroom.variants.fingerprint import fingerprint
from reportgen.pipeline import read_workbook
from tests.support.books import ROOT

RELEASED = ROOT / "tests/released/format-1"


@pytest.fixture
def book(tmp_path):
    shutil.copy(RELEASED / "block.svg", tmp_path)
    return shutil.copy(RELEASED / "class.xlsx", tmp_path / "class.xlsx")


def fingerprints(path):
    workbook = read_workbook(path)
    return [fingerprint(typed) for typed in (workbook.settings, *workbook.problems)]


@pytest.mark.slow
def test_every_cell_that_is_read_counts(book):
    before = fingerprints(book)
    rows = list(openpyxl.load_workbook(book)["Sheet1"].iter_rows(min_col=2))
    unnoticed = []
    for cell in (cell for row in rows for cell in row if cell.value is not None):
        edited = openpyxl.load_workbook(RELEASED / "class.xlsx")
        edited["Sheet1"][cell.coordinate] = "7" if cell.value != "external" else "internal"
        edited.save(book)
        if fingerprints(book) == before:
            unnoticed.append(cell.value)
    assert unnoticed == ["pinned"]  # the key holds the seed itself


def test_another_picture_counts(book):
    before = fingerprints(book)
    picture = book.with_name("block.svg")
    picture.write_bytes(picture.read_bytes().replace(b"black", b"red"))
    assert fingerprints(book)[-1] != before[-1]


def test_spacing_and_places_do_not_count(book):
    before = fingerprints(book)
    edited = openpyxl.load_workbook(book)
    sheet = edited["Sheet1"]
    sheet.title = "Renamed"
    (equation,) = (cell for cell in sheet["B"] if cell.value == "-v^2 + 2*a*l = 0")
    equation.value = "-v²+2·a·l=0"
    sheet.insert_rows(equation.row, 3)
    edited.save(book)
    assert fingerprints(book) == before
