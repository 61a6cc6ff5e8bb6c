"""A workbook from someone else: it stays within the limits, its text stays text, and it reaches nothing."""

import html
import io
import random
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import reportgen
from reportgen.faults import Findings, InputError
from reportgen.maths.syntax.parser import parse_relation, parse_symbol
from reportgen.maths.units.parser import parse_unit
from reportgen.read import limits
from reportgen.read.cells.prose import read_prose
from reportgen.read.cells.values import read_condition, read_options, read_tolerance, tidy_digits
from reportgen.read.files import read_bytes
from reportgen.read.images.pictures import picture_from_bytes, picture_from_file
from reportgen.read.roster import read_roster
from reportgen.wording.lookup import wording
from tests.read.test_files import EXPECTED, ROWS, faults, rewritten, summary, zipped
from tests.support.books import pdf_text, write_book

PIECES = [
    *"0123456789 .,;+-*/^()=<'_{}$\\%°πµΩ²⁻¹₁½√·−…exg٣ⁿ⁰",
    "step",
    "..",
    "max(",
    "kN",
    "10^",
    "000",
    "\\frac",
]
PARSERS = [
    parse_relation,
    parse_symbol,
    parse_unit,
    read_prose,
    lambda text: read_prose(f"${text}$"),
    lambda text: read_options(tidy_digits(text, decimal_comma=False), ("g",), False)[0][0],
    lambda text: read_tolerance(tidy_digits(text, decimal_comma=True)),
    lambda text: read_condition(tidy_digits(text, decimal_comma=True), ("x",)),
]


def read_or_explain(text):
    for parse in PARSERS:
        try:
            assert parse(text) is not None
        except InputError as error:
            assert wording("en").plain(error.message)


@pytest.mark.slow
@settings(derandomize=True, max_examples=400, database=None, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_value_or_our_own_error(text):
    read_or_explain(text)


@pytest.mark.slow
@pytest.mark.parametrize(
    "piece", ["1", "1,", "1 ", "a^", "a^(", "-", "$ =", "{", "a_{", "½", "²", "1..", "\\sqrt"]
)
@pytest.mark.parametrize("length", [1990, 32_000])
def test_so_does_long_text(piece, length):
    read_or_explain(piece * (length // len(piece)))


@settings(derandomize=True, max_examples=200, database=None, deadline=None)
@given(
    st.integers(0, 10**12),
    st.integers(1, 99),
    st.sampled_from([" ,", "\xa0,", " .", ",.", ".,", "'."]),
    st.booleans(),
)
def test_a_number_survives_any_grouping(whole, hundredths, marks, decimal_comma):
    text = f"{whole:_}".replace("_", marks[0]) + f"{marks[1]}{hundredths:02}"
    ((number,), _) = read_options(tidy_digits(text, decimal_comma), (), False)
    assert number.value * 100 == 100 * whole + hundredths


def test_a_damaged_file_gives_sheets_or_our_own_error(tmp_path):
    generator, outcomes = random.Random(5), set()
    with zipfile.ZipFile(write_book(tmp_path / "a.xlsx", ROWS)) as archive:
        members = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}
    for _ in range(200):
        name = generator.choice(sorted(members))
        at = generator.randrange(len(members[name]))
        try:
            outcomes.add(
                len(
                    read_bytes(
                        "a.xlsx", zipped(members | {name: members[name][:at] + members[name][at + 1 :]})
                    )
                )
            )
        except InputError as error:
            outcomes.add(error.message.key)
    assert {1, "file.damaged"} <= outcomes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Note,a\n" * limits.ROWS, "50000 filled rows"),
        ("".join(f"Problem,{n}\n" for n in range(limits.PROBLEMS)), "200 problems"),
        ("Note,a\n" * (limits.PROBLEM_ROWS + 1), "1000 rows"),
        ("Equation,x = 1\n" * (limits.EQUATIONS + 1), "200 equations"),
        ("Text," + "a" * (limits.PARAGRAPH + 1), "10000 characters"),
        (("#" + "a" * 100_000 + "\n") * 51, "5000000 characters"),
        ("Given,a,0..1000000", "1000000 values"),
        ("Equation,y = x^1001", "power above 1000"),
        ("Text,$\\def\\a{\\a\\a}\\a$", "\\def"),
    ],
    ids=lambda text: text[:20],
)
def test_just_past_a_limit(tmp_path, rows, words):
    (path := tmp_path / "a.csv").write_text(f"Problem,p\n{rows}", encoding="utf-8")
    (fault,) = faults(path)
    assert words in fault


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("FILE_BYTES", "larger"),
        ("UNPACKED_BYTES", "unpacks"),
        ("XML_BYTES", "too much"),
        ("XML_TAGS", "too much"),
        ("ZIP_MEMBERS", "too much"),
    ],
)
def test_the_size_of_a_file(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 5)
    (fault,) = faults(write_book(tmp_path / "a.xlsx", ROWS))
    assert words in fault


def test_too_many_students(tmp_path):
    lines = "".join(f"{number},Student\n" for number in range(limits.STUDENTS + 1))
    (path := tmp_path / "a.csv").write_text(f"ID,Name\n{lines}", encoding="utf-8")
    assert read_roster(path, findings := Findings()) == ()
    assert [fault.message.key for fault in findings.errors] == ["roster.too_many"]


def test_an_entity_is_never_expanded(tmp_path):
    def change(_, xml):
        return xml.replace(b"<worksheet", b'<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet')

    assert "damaged" in faults(rewritten(write_book(tmp_path / "a.xlsx", ROWS), change))[0]


def test_the_names_in_a_zip_never_reach_the_disk(tmp_path):
    (folder := tmp_path / "in").mkdir()
    with zipfile.ZipFile(path := write_book(folder / "a.xlsx", ROWS), "a") as archive:
        archive.writestr("../escaped.txt", "x")
    assert summary(path) == EXPECTED
    assert set(tmp_path.rglob("*")) == {folder, path}


def key_of(read, *arguments):
    with pytest.raises(InputError) as caught:
        read(*arguments)
    return caught.value.message.key


def test_a_figure_stays_in_the_workbooks_folder(tmp_path):
    Image.new("RGB", (2, 2)).save(secret := tmp_path / "secret.png")
    (folder := tmp_path / "in").mkdir()
    names = [str(secret), "../secret.png", "..\\secret.png", secret.as_uri()]
    with suppress(OSError):  # Windows lets few users make links
        (folder / "link.png").symlink_to(secret)
        names.append("link.png")
    assert {key_of(picture_from_file, folder, name) for name in names} == {"figure.outside"}
    assert key_of(picture_from_file, folder, ".") == "figure.missing"


def svg(body, before=""):
    return f'{before}<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1">{body}</svg>'.encode()


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (svg('<image href="../secret.png"/>'), "figure.linked"),
        (svg('<image href="#secret.png"/>'), "figure.linked"),
        (svg('<image href="data:image/svg+xml;base64,AAAA"/>'), "figure.linked"),
        (svg('<rect fill="url(other.svg#a)"/>'), "figure.linked"),
        (svg("<style>@import 'other.css';</style>"), "figure.linked"),
        (svg("&a;", '<!DOCTYPE svg [<!ENTITY a SYSTEM "secret.txt">]>'), "figure.unreadable"),
        (svg("&b;", '<!DOCTYPE svg [<!ENTITY a "a"><!ENTITY b "&a;&a;">]>'), "figure.unreadable"),
        (svg('<g id="a"><use href="#a"/></g>'), "limit.drawing"),
        (svg("<g>" * 2000 + "</g>" * 2000), "limit.drawing"),
    ],
    ids=lambda value: str(value)[-50:],
)
def test_a_drawing_stands_alone(data, key):
    assert key_of(picture_from_bytes, data) == key


def test_a_drawing_loses_its_scripts():
    picture = picture_from_bytes(
        svg('<script>run()</script><a href="run"><rect onclick="run()" fill="url(#p)"/></a>')
    )
    assert (b"run" in picture.data, b"url(#p)" in picture.data, picture.aspect) == (False, True, 2)


def test_a_huge_picture_is_refused_and_a_photo_is_stood_upright():
    Image.new("1", (7000, 7000)).save(huge := io.BytesIO(), "PNG")
    assert key_of(picture_from_bytes, huge.getvalue()) == "limit.picture"
    (turned := Image.Exif())[0x0112] = 6
    Image.new("RGB", (40, 20)).save(photo := io.BytesIO(), "JPEG", exif=turned)
    assert picture_from_bytes(photo.getvalue()).aspect == 0.5


@pytest.mark.parametrize("command", ["\\input{secret.txt}", "\\includegraphics{secret.png}", "\\write18{x}"])
def test_latex_reads_no_file(command):
    assert key_of(read_prose, f"${command}$") == "text.latex_command"


def test_text_stays_text_in_every_output(tmp_path):
    code = '=1+1 #read("secret.txt") <script>x</script> ]]> */ @a "'
    (tmp_path / "secret.txt").write_text("TOPSECRET", encoding="utf-8")
    cell = '"' + code.replace('"', '""') + '"'
    rows = "Title,~\nCourse,~\nAuthor,~\nProblem,~,~\nText,~\nGiven,a,1,,~\n"
    rows += "Find,x,,,~\nStep,~,~\nEquation,x = a,~\nNote,~"
    maths = '\nText,"$\\text{#read(""secret.txt"") <script>}$"'
    (book := tmp_path / "book.csv").write_text(rows.replace("~", cell) + maths, encoding="utf-8")
    result = reportgen.build(book, tmp_path, formats=("pdf", "xlsx", "html"))
    assert not result.errors and not result.problems[0].errors
    page = (tmp_path / "book-solution.html").read_text(encoding="utf-8")
    assert "<script>" not in page and code in html.unescape(page)
    printed = pdf_text(tmp_path / "book-solution.pdf")
    assert "TOPSECRET" not in printed and printed.count("#read(") >= 11
    sheets = openpyxl.load_workbook(tmp_path / "book-solution.xlsx")
    kinds = {
        c.data_type for sheet in sheets for row in sheet.iter_rows() for c in row if code in str(c.value)
    }
    assert kinds == {"s"}
