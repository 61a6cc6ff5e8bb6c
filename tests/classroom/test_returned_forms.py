"""A right answer sheet earns full marks, however the student saved it."""

import csv
import io

import openpyxl
import pytest

from reportgen import api
from tests.support.classroom import HOIST, fill, hoist, issue, numbers
from tests.support.spreadsheet import convert

FULL_MARKS = 4


@pytest.fixture(scope="module")
def returned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    assert not issue(folder, HOIST, ["s07"], seed="Seed | fixed\nLanguage | cs\n").errors
    return fill(folder / "set/handout/s07.xlsx", folder / "filled.xlsx", hoist(**numbers(folder)["s07"]))


def points(returned, path):
    (student,) = api.mark(returned.parent / "set", path).students
    return student.points


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_saved_by_libreoffice(returned, kind):
    assert points(returned, convert(returned, kind)) == FULL_MARKS


@pytest.mark.parametrize(
    ("delimiter", "encoding", "start", "indent"),
    [
        (";", "cp1250", "", 0),
        (",", "utf-8-sig", "My homework\r\n\r\n", 0),
        ("\t", "utf-16", "", 2),
        (";", "utf-8", "sep=;\r\n", 1),
    ],
)
def test_saved_as_text(returned, tmp_path, delimiter, encoding, start, indent):
    def shown(value):
        return f" {value:.4f}\xa0".replace(".", ",") if isinstance(value, float) else value

    rows = openpyxl.load_workbook(returned).active.iter_rows(values_only=True)
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(
        [*[""] * indent, *map(shown, row)] for row in rows
    )
    (path := tmp_path / "mine.csv").write_bytes((start + text.getvalue()).encode(encoding, "replace"))
    assert points(returned, path) == FULL_MARKS
