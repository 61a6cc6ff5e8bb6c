"""One problem, however its file was saved and its sheet laid out."""

import csv
import datetime
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from PIL import Image

from reportgen.faults import Findings, InputError
from reportgen.maths.printers.linear_text import calculator
from reportgen.pipeline import read_workbook
from reportgen.read.files import read_bytes
from reportgen.read.roster import read_roster
from reportgen.report.saving import save
from reportgen.wording.lookup import wording
from tests.support.books import cells, write_book
from tests.support.spreadsheet import convert

ROWS = """Language | cs
Problem | p | Hřídel, část 1; "převod"
Given | F | 2,5 | kN
 | r | 40 | mm
Find | M | | Nm
Equation | M = F*r"""
EXPECTED = ["F = 2.5 kN", "r = 40 mm", "M in Nm", "M = F*r"]


def summary(path):
    book = read_workbook(path)
    (problem,) = book.problems
    assert (book.errors, problem.errors) == ((), ())
    return [
        *(
            f"{g.symbol} = {calculator(g.value)} {g.unit.text if g.unit else ''}".strip()
            for g in problem.givens
        ),
        *(f"{find.symbol} in {find.unit.text}" for find in problem.finds),
        *(f"{calculator(row.left)} = {calculator(row.right)}" for row in problem.equations),
    ]


def faults(path):
    book = read_workbook(path)
    found = [*book.errors, *(fault for problem in book.problems for fault in problem.errors)]
    return [f"{fault.where} {wording('en').plain(fault.message)}" for fault in found]


def as_csv(delimiter, line_end):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=line_end).writerows(
        map(str.strip, line.split("|")) for line in ROWS.splitlines()
    )
    return text.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250"])
@pytest.mark.parametrize(
    "text", [as_csv(",", "\n"), as_csv(";", "\r\n"), as_csv("\t", "\r"), "sep=|\r\n" + as_csv("|", "\r\n")]
)
def test_csv(tmp_path, text, encoding):
    (path := tmp_path / "book.csv").write_bytes(text.encode(encoding))
    assert summary(path) == EXPECTED
    assert read_workbook(path).problems[0].title == ('Hřídel, část 1; "převod"',)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("N/mm², 20 °C, très", "cp1252"),
        ("kg/m³", "cp1252"),
        ("Größe", "cp1252"),
        ("añadir", "cp1252"),
        ("veľkosť", "cp1250"),
        ("tření", "cp1250"),
    ],
)
def test_the_words_tell_the_code_page(text, encoding):
    (sheet,) = read_bytes("a.csv", f"Text;{text}".encode(encoding))
    assert sheet.rows[0]["B"].text() == text


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: change(name, archive.read(name)) for name in archive.namelist()}
    path.write_bytes(zipped(members))
    return path


def old_office_file(stream, next_short_sector=-2):
    """A compound file with one short stream."""

    def numbers(*values):
        return b"".join(value.to_bytes(4, "little", signed=True) for value in values)

    def entry(name, kind, child, start, size):
        text = name.encode("utf-16-le") + b"\0\0"
        head = text.ljust(64, b"\0") + bytes([len(text), 0, kind, 1]) + numbers(-1, -1, child)
        return head.ljust(116, b"\0") + numbers(start, size, 0)

    header = bytes.fromhex("d0cf11e0a1b11ae1" + "00" * 16 + "3e000300feff09000600" + "00" * 10)
    sectors = [
        header + numbers(1, 1, 0, 4096, 2, 1, -2, 0, 0),
        numbers(-3, -2, -2, -2),
        (entry("Root Entry", 5, 1, 3, 64) + entry(stream, 2, -1, 0, 64)).ljust(512, b"\0"),
        numbers(next_short_sector),
        bytes(512),
    ]
    return b"".join(sector.ljust(512, b"\xff") for sector in sectors)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.xlsx", old_office_file("EncryptedPackage"), "password"),
        (
            "a.ods",
            zipped({"content.xml": "?", "META-INF/manifest.xml": "<m><encryption-data/></m>"}),
            "password",
        ),
        ("a.xls", old_office_file("WordDocument"), "Save As"),
        ("a.xls", old_office_file("Workbook", next_short_sector=0), "damaged"),
        ("a.xlsx", zipped({"xl/workbook.xml": "x" * 99})[:60], "cut short"),
        ("a.xlsx", zipped({"word/document.xml": ""}), "Word"),
        ("a.xlsx", b"%PDF-1.7", "PDF"),
        ("a.xls", b"<html><table>", "HTML"),
        ("a.xlsx", b"Problem,p", ".csv"),
        ("a.xlsx", b"", "empty"),
        ("~$a.xlsx", b"\x05user", "marker"),
        ("a.csv", b'Problem,p\nText,"A beam\nGiven,a,1\n', "a!B2 A quotation mark"),
        ("a.csv", b'Problem,p\nText,"A beam\nGiven,a,1\nNote,2" long\n', "a!B2 A quotation mark"),
        ("a.csv", "Problem,p\nText,Une pièce".encode("cp1252"), "line 2 may read “pičce” or “pièce”"),
        ("a.csv", "Problem,낍덞쇈 넓눼".encode("cp949"), "encoding"),
        ("a.csv", "Problem,Редуктор".encode("cp1251"), "encoding"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_explained(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    (fault,) = faults(tmp_path / name)
    assert words in fault


@pytest.mark.parametrize("name", ["book.xlsm", "book.xls", "book.csv", "BOOK.XLSX", "book"])
def test_a_workbook_is_known_by_its_content(tmp_path, name):
    assert summary(write_book(tmp_path / "a.xlsx", ROWS).rename(tmp_path / name)) == EXPECTED


def test_strict_xml_and_cells_without_addresses(tmp_path):
    def change(_, content):
        content = content.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/sml"
        )
        return re.sub(rb'<row r="\d+"|(<c) r="A\d+"', lambda match: match[1] or b"<row", content)

    assert summary(rewritten(write_book(tmp_path / "a.xlsx", ROWS), change)) == EXPECTED


@pytest.mark.slow
def test_formats_down_to_the_last_row_and_a_merge_as_large(tmp_path):
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(7, 1_048_577))
    tail = b'</sheetData><mergeCells><mergeCell ref="C9:XFD1048576"/></mergeCells>'
    path = rewritten(
        write_book(tmp_path / "a.xlsx", ROWS), lambda _, xml: xml.replace(b"</sheetData>", rows + tail)
    )
    assert summary(path) == EXPECTED


@pytest.mark.parametrize(
    "rows",
    [
        f"Homework 3 | Autumn\nProblems\n\n{ROWS}",
        f"Keyword | Symbol | Value | Unit\n{ROWS}",
        ROWS.replace("Given | F", "Given | Symbol | Value | Unit | Description\n\n | F"),
        ROWS.replace("Given", " | Značka | Hodnota | Jednotka\n\xa0GIVENS :\u200b").replace(
            "Equation", "rovnica"
        ),
        ROWS.replace("Problem | p |", "Problem 3: |"),
        "Homework 3\n" + "\n".join(f" | | {line}" for line in ROWS.splitlines()),
        "\n".join(f"{number} | {line}" for number, line in enumerate(ROWS.splitlines())),
    ],
)
def test_layout(tmp_path, rows):
    assert summary(write_book(tmp_path / "a.xlsx", rows, Help="Given | a symbol\nFind | another")) == EXPECTED


def test_a_fault_in_a_shifted_table_names_the_true_cell(tmp_path):
    rows = " | Langauge | cs\n | Problem | p\n | Given | a | 1 | kNn\nFind | x\n | Problem | p"
    found = faults(write_book(tmp_path / "a.xlsx", rows))
    assert [fault.split()[0][-2:] for fault in found] == ["B1", "E3", "A4", "C5"]
    assert "Language?" in found[0]


@pytest.fixture(scope="module")
def formatted(tmp_path_factory):
    """A workbook whose meaning is in its formats, as `.xlsx`, and as LibreOffice saves it in each kind."""
    path = tmp_path_factory.mktemp("formatted") / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        low, high, greek = (
            book.add_format(look)
            for look in ({"font_script": 2}, {"font_script": 1}, {"font_name": "Symbol"})
        )
        sheet = book.add_worksheet("Shaft")
        rows = "Problem | p\nGiven | | 3 | kg\n | | 5\n | | 7\n | eta\n | alpha\n | a | 1\n | b | 2\n | c\n"
        rows += "Find | y | | m\nEquation"
        for number, row in enumerate(cells(rows)):
            sheet.write_row(number, 0, row)
        sheet.write_rich_string("B2", "m", low, "1")
        sheet.write_rich_string("B3", "A", low, "max")
        sheet.write_rich_string("D3", "mm", high, "2")
        sheet.write("B4", "d", greek)
        sheet.write_rich_string("D4", greek, "m", "m")
        sheet.write("C5", 0.95, book.add_format({"num_format": "0%"}))
        sheet.write("C6", 30, book.add_format({"num_format": '0"°"'}))
        sheet.merge_range("D7:D8", "mm")
        sheet.write_formula("C9", "=C7+C8", None, 3)
        sheet.write_rich_string("B11", "y = m", low, "1", "a", high, "2")
        roster = book.add_worksheet("Students")
        roster.write_row("B2", ["ID", "Name"])
        roster.write("B3", 731, book.add_format({"num_format": "00000"}))
        roster.write("C3", "Student 1")
    others = {kind: convert(path, kind) for kind in ("xlsx", "ods", "xls")}
    return {"original": path, **others}


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["original", "xlsx", "ods", "xls"])
def test_formats_that_carry_meaning(formatted, kind):
    assert summary(formatted[kind]) == [
        *("m_1 = 3 kg", "A_max = 5 mm²", "delta = 7 μm", "eta = 95 %", "alpha = 30 °"),
        *("a = 1 mm", "b = 2 mm", "c = 3", "y in m", "y = m_1*a^2"),
    ]
    assert [student.id for student in read_roster(formatted[kind], Findings())] == ["00731"]


def with_formulas(path, rows, **formulas):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(cells(f"Problem | p\n{rows}")):
            sheet.write_row(number, 0, row)
        for address, (formula, stored) in formulas.items():
            sheet.write_formula(address, formula, None, stored)
        sheet.write_formula("Z1", "=1", None, 1)
    return path


def test_what_excel_made_a_formula_is_read_as_it_was_typed(tmp_path):
    path = with_formulas(
        tmp_path / "a.xlsx",
        "Given | r2 | 4\n | g | 9\n | a\n | b\n | c\nFind | x | | m\nEquation\nText\nEquation",
        C4=("=-R2", 0),
        C5=("=-2*g", "#NAME?"),
        C6=("=2*C2", 8),
        B8=("=-R2*x=MAX(g,1)", "#NAME?"),
        B10=('="y = "&C2', "y = 4"),
        B9=("=- the mass", "#NAME?"),
    )
    assert summary(path)[2:] == ["a = -r_2", "b = -2*g", "c = 8", "x in m", "-r_2*x = max(g, 1)", "y = 4"]
    assert read_workbook(path).problems[0].statement[0].text == ("- the mass",)


def test_a_formula_that_cannot_be_undone_is_explained(tmp_path):
    path = with_formulas(
        tmp_path / "a.xlsx",
        "Given | r3 | 4\n | R3 | 9\n | c2\n | d\nEquation",
        C4=("=1/0", "#DIV/0!"),
        C5=("=-C2", -4),
        B6=("=-R3*x=R3", "#NAME?"),
    )
    first, second, third = faults(path)
    assert "C4 The formula in this cell gives #DIV/0!" in first
    assert "C5 In this formula, C2 could be a cell or a given" in second
    assert "does not tell R_3 from r_3" in third


def test_a_placeholder_is_no_stored_value(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["Problem", "p"])
        sheet.write_row("A2", ["Given", "a", "=1+1"])
    assert "no stored value" in faults(path)[0]


@pytest.mark.slow
def test_libreoffice_keeps_formulas_dates_and_pictures_in_ods(tmp_path):
    book = openpyxl.load_workbook(
        write_book(
            tmp_path / "a.xlsx", "Problem | p\nGiven | R_3 | 6\n | a\n | b\nEquation | =-R_3*x=12\nFigure"
        )
    )
    book.active["C3"], book.active["C4"] = datetime.date(2026, 5, 1), "=1/0"
    Image.new("RGB", (60, 20)).save(tmp_path / "wide.png")
    book.active.add_image(
        openpyxl.drawing.image.Image(io.BytesIO((tmp_path / "wide.png").read_bytes())), "D6"
    )
    book.save(tmp_path / "a.xlsx")
    (problem,) = read_workbook(convert(tmp_path / "a.xlsx", "ods")).problems
    assert [fault.message.key for fault in problem.errors] == ["cell.date", "cell.excel_error"]
    assert (calculator(problem.equations[0].left), problem.figures[0].picture.aspect) == ("-R_3*x", 3)


def test_an_output_that_is_open_in_excel(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "in use by another process")

    (path := tmp_path / "a-solution.xlsx").write_bytes(b"mine")
    monkeypatch.setattr(Path, "rename", locked)
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError) as caught:
        save(path, b"new")
    assert "open in Excel" in wording("en").plain(caught.value.message)
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [(path.name, b"mine")]
