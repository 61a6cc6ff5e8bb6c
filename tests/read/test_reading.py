import datetime
import io

import openpyxl
import pytest
from openpyxl.drawing.image import Image as PastedImage
from PIL import Image

import reportgen
from reportgen.pipeline import read_workbook
from tests.support.books import solve, values, write_book

DOUBLE = "Find | x\nEquation | x = 2*a"


def edited(tmp_path, text, change):
    path = write_book(tmp_path / "book.xlsx", text)
    book = openpyxl.load_workbook(path)
    change(book.active)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("cells", "si"),
    [
        ("0,25", 0.25),
        ("0,2m", 0.2),
        ("1.5 kN", 1500),
        ("2 530 | mm", 2.53),
        ("2,1·10^5 | MPa", 2.1e11),
        ("−4 | mm", -0.004),
        ("95 %", 0.95),
        ("1/60", 1 / 60),
        ("180°", 3.141592653589793),
        ("0.4..0.6 step 0.05 | m", 0.4),
        ("20; 24; 28", 20),
    ],
)
def test_a_value_as_people_type_it(cells, si):
    assert values(solve(f"Given | a | {cells}\n{DOUBLE}"))["x"] == pytest.approx(2 * si)


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ("Given | a | 5 | kNn", "D2", "kN?"),
        ("Given | a | 2 g\n | g | 9.81", "C2", "2*g"),
        ("Given | a | 1,500", "C2", "1.500 or 1500"),
        ("Given | a | 2 m | mm", "C2", "only one unit"),
        ("Given | a | five", "C2", "five"),
        ("Given | a | 1\nGivn | b | 2", "A3", "Given?"),
        ("Given | a | 1\nDigits | 3", "A3", "above"),
        ("Given | a | 1\n | 2b | 1", "B3", "not a symbol"),
        ("Given | a | 1\nEquation | a + 1", "B3", "left = right"),
        ("Given | a | 1\nRequire | a", "B3", "comparison"),
        ("Given | a | 1\nText | It is {b}.", "B3", "b is not a symbol"),
        ("Given | a | 1\nText | $\\fraq{1}{2}$", "B3", "\\fraq"),
        ("Given | a | 1\nFigure | none.png", "B3", "none.png"),
        ("Given | a | 1\nFigure | ../up.png", "B3", "outside"),
        ("Given | a | 1\nFigure | | caption", "B3", "pasted"),
    ],
)
def test_a_faulty_cell_is_named(rows, cell, words):
    (error,) = solve(f"{rows}\n{DOUBLE}").errors
    assert error.where == f"Sheet1!{cell}"
    assert words in error.message


def test_all_faulty_cells_are_reported_together():
    errors = solve("Given | a | 1..2 3x | mmm\nFind | x | | kNn\nEquation | x = (a").errors
    assert {error.where[-2:] for error in errors} == {"C2", "D2", "D3", "B4"}


def test_sheets_comments_and_keywords_in_any_language(tmp_path):
    czech = "Jazyk | cs\nPŘÍKLAD | 1\n# poznámka\nDáno: | a | 1,500\nurcete | x\nRovnice | x = 2*a"
    slovak = "Príklad | 2\nDané | a | 4\nHľadané | x\nRovnica | x = 2*a"
    book = write_book(
        tmp_path / "book.xlsx",
        "Problem | 0\nFind | y",
        C=czech,
        S=slovak,
        Other="to do | milk",
        Students="ID | Name",
    )
    result = reportgen.solve(book)
    assert not result.errors
    assert [values(problem) for problem in result.problems[1:]] == [{"x": 3}, {"x": 8}]
    assert "není v žádné rovnici" in result.problems[0].errors[0].message


@pytest.mark.parametrize(("mark", "encoding"), [(",", "utf-8"), (";", "utf-8-sig"), ("\t", "utf-16")])
def test_a_csv_file_is_a_workbook_of_one_sheet(tmp_path, mark, encoding):
    lines = ["Problem|p", "Given|ω|3|rad/s", "Find|x", "Equation|x = 2*omega"]
    (path := tmp_path / "book.csv").write_text("\n".join(lines).replace("|", mark), encoding=encoding)
    assert values(reportgen.solve(path).problems[0]) == {"x": 6}


def test_settings(tmp_path):
    def change(sheet):
        sheet["B1"] = datetime.datetime(2026, 3, 9)
        sheet["B2"].number_format = "0%"

    text = "Date |\nTolerance | 0.02\nDigits | 3\nPaper | letter\nLanguage | sk\nSeed | 7\nProblem | p"
    found = read_workbook(edited(tmp_path, text, change)).settings
    assert (found.date, found.digits, found.paper, found.seed) == ("9. marca 2026", 3, "Letter", "7")
    assert found.tolerance.amount == pytest.approx(0.02)


@pytest.mark.parametrize("row", ["Digits | 0", "Language | de", "Tolerance | 2", "Given | a | 1"])
def test_a_fault_outside_any_problem_belongs_to_the_workbook(tmp_path, row):
    result = reportgen.solve(
        write_book(tmp_path / "book.xlsx", f"{row}\nProblem | p\nGiven | a | 1\n{DOUBLE}")
    )
    assert [error.where[:-2] for error in result.errors] == ["Sheet1!"]
    assert values(result.problems[0]) == {"x": 2}


def test_an_equation_that_excel_took_for_a_formula_is_read_by_its_text():
    assert values(solve("Given | R_3 | 6\nFind | x\nEquation | =-R_3*x=12")) == {"x": -2}


@pytest.mark.parametrize(
    ("content", "words"), [("=1+1", "no stored value"), (datetime.datetime(2026, 5, 1), "date")]
)
def test_a_cell_that_excel_changed_is_not_guessed_at(tmp_path, content, words):
    path = edited(tmp_path, f"Given | a | 1\n{DOUBLE}", lambda sheet: sheet.cell(2, 3, content))
    assert words in reportgen.solve(path).problems[0].errors[0].message


def test_a_figure_is_a_file_or_a_pasted_picture(tmp_path):
    Image.new("RGB", (300, 100)).save(tmp_path / "wide.jpg")
    Image.new("RGB", (50, 100)).save(tmp_path / "tall.png")
    text = f"Figure | wide.jpg\nFigure\nGiven | a | 1\n{DOUBLE}"
    path = edited(
        tmp_path,
        text,
        lambda sheet: sheet.add_image(PastedImage(io.BytesIO((tmp_path / "tall.png").read_bytes())), "F3"),
    )
    assert [figure.picture.aspect for figure in read_workbook(path).problems[0].figures] == [3, 0.5]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("book.xlsx", b"PK", "damaged"),
        ("book.docx", b"", "Save As"),
        ("book.csv", b"a,b", "no problem"),
        ("no.xlsx", None, "no file"),
    ],
)
def test_a_file_that_is_no_workbook(tmp_path, name, content, words):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    (error,) = reportgen.solve(tmp_path / name).errors
    assert words in error.message
