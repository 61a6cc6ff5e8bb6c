import openpyxl
import pytest

import reportgen
from reportgen.api.starter.choices import UNITS, units_like
from reportgen.describe.registry import keywords
from reportgen.describe.types.lookup import describe, type_names
from reportgen.faults import Findings
from reportgen.maths.units.parser import parse_unit
from reportgen.model.problem import Settings
from reportgen.pipeline import read_workbook
from reportgen.read.roster import read_roster
from reportgen.wording.lookup import LANGUAGES, wording
from tests.support.books import pdf_text


def answers(result):
    assert result.ok, result
    assert not any(problem.warnings for problem in result.problems)
    return {answer.symbol: answer.value for problem in result.problems for answer in problem.answers}


def row_of(sheet, symbol):
    return next(row for row in sheet.iter_rows() if row[1].value == symbol)


def offered(cell):
    (rule,) = (rule for rule in cell.parent.data_validations.dataValidation if cell.coordinate in rule.sqref)
    assert not rule.showErrorMessage
    if rule.formula1.startswith("'#lists'!"):
        return [
            entry.value
            for (entry,) in cell.parent.parent["#lists"][rule.formula1.partition("!")[2].replace("$", "")]
        ]
    return rule.formula1.strip('"').split(",")


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_examples_build_as_they_are(tmp_path, language):
    (book,) = reportgen.new(tmp_path / "book.xlsx", language=language).files
    result = reportgen.build(book, formats="pdf")
    ratio = 1 + (24 + 2 * 30) / 24
    expected = {"a": 9.81 / 5, "T": 2 * 9.81 * 6 / 5, "i_24": ratio, "n_4": 1400 / ratio}
    assert answers(result) == pytest.approx(expected)
    assert read_workbook(book).settings == Settings(language=language)  # no hint is taken for a value
    title = {"en": "Two masses", "cs": "Příklad 1. Dvě závaží", "sk": "Dve závažia"}[language]
    assert title in pdf_text(result.files[0])


@pytest.mark.slow
def test_every_type_has_a_sheet_with_its_figure_and_solves(tmp_path):
    (book,) = reportgen.new(tmp_path / "all.xlsx", type_names()).files
    sheets = openpyxl.load_workbook(book)
    for name in type_names():
        assert len(sheets[name]._images) == 1, name
        assert all(row_of(sheets[name], row.symbol)[4].value for row in describe(name).symbols)
    result = reportgen.solve(book, time_limit=60)
    assert answers(result)
    assert [problem.id for problem in result.problems] == list(type_names())


@pytest.mark.slow
def test_a_class_workbook_has_the_same_ranges_in_every_language_and_a_roster(tmp_path):
    ranges = []
    for language in LANGUAGES:
        (book,) = reportgen.new(tmp_path / language, type_names(), for_class=True, language=language).files
        workbook, findings = read_workbook(book), Findings()
        assert not workbook.errors
        for problem in workbook.problems:
            assert not problem.errors
            assert any(given.options for given in problem.givens)
        ranges.append([(g.value, g.options) for problem in workbook.problems for g in problem.givens])
        assert [student.id for student in read_roster(book, findings)] == ["001", "002", "003"]
        assert not findings.errors
    assert ranges[0] == ranges[1] == ranges[2]


def test_cells_are_marked_are_text_and_have_lists(tmp_path):
    sheet = openpyxl.load_workbook(reportgen.new(tmp_path / "book.xlsx").files[0])["pulley"]
    name, symbol, value, unit, *_ = row_of(sheet, "m_1")
    equation = row_of(sheet, "m_1*g - T = m_1*a")[1]
    assert value.fill.fgColor.rgb == equation.fill.fgColor.rgb != symbol.fill.fgColor.rgb
    assert {value.number_format, equation.number_format, sheet.column_dimensions["B"].number_format} == {"@"}
    assert {"Given", "Equation", "Mesh"} < set(offered(name))
    assert offered(unit) == ["g", "kg", "t", "lbm"]
    assert {"mm", "kW", "Pa"} <= set(offered(sheet["D60"]))


def test_a_spare_symbol_needs_only_its_keyword_and_the_help_may_be_renamed(tmp_path):
    (book,) = reportgen.new(tmp_path / "book.xlsx", ["planetary-fixed-ring"] * 2).files
    sheets = openpyxl.load_workbook(book)
    row_of(sheets["planetary-fixed-ring-2"], "r_3")[0].value = "Find"
    sheets["Help"].title = "Notes"
    sheets.save(book)
    assert answers(reportgen.solve(book))["r_3"] == pytest.approx((0.090 - 0.030) / 2)


def test_all_that_the_lists_offer_can_be_read():
    keyword = keywords().name_of
    assert all(map(parse_unit, UNITS))
    assert "J" not in units_like("N*m")
    assert units_like("") == ()
    for language in LANGUAGES:
        for name, spelling in wording(language).table("keyword").items():
            assert keyword(spelling, in_problem=True) == name.capitalize()


@pytest.mark.parametrize(
    ("name", "types", "complaint"),
    [
        ("mine.xlsx", [], "already exists"),
        ("mine", [], "already exists"),
        ("other.csv", [], "ends in .xlsx"),
        ("other.xlsx", ["band-break"], "band-brake"),
        ("mine.xlsx/other.xlsx", [], "cannot be written"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, name, types, complaint):
    (tmp_path / "mine.xlsx").write_bytes(b"my work")
    (error,) = reportgen.new(tmp_path / name, types).errors
    assert complaint in error.message
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"my work"]
