import io
import re
from xml.etree import ElementTree

import pytest
from latex2mathml.converter import convert
from PIL import Image

from reportgen import api
from reportgen.maths.boxes import Glyphs
from reportgen.maths.numbers import Style
from reportgen.maths.printers.latex_code import latex
from reportgen.maths.printers.layout import Layout
from reportgen.maths.syntax.parser import parse_expression
from tests.support.books import write_book
from tests.support.classroom import HOIST, hoist, messages
from tests.support.importers import read_canvas, read_moodle, shown

AWKWARD = r"Type {1:NM:=3} or {#1} <b>]]> \(x\) & more."
READERS = {"moodle": (read_moodle, "bank.xml"), "qti": (read_canvas, "bank.zip")}


def export(folder, text, to, count=3):
    read, name = READERS[to]
    result = api.export(write_book(folder / "book.xlsx", text), folder / name, to=to, count=count)
    assert result.ok, result.errors
    return read(folder / name), result


def restated(question):
    """The givens, as a student reads them in the list."""
    pairs = re.findall(r"<li>\\\(\{?(\w)\}?(?:_\{\\mathrm\{(\d)\}\})?=([\d.]+)", question.text)
    return {f"{letter}_{index}" if index else letter: float(value) for letter, index, value in pairs}


@pytest.mark.parametrize("to", READERS)
def test_each_band_fits_the_givens_in_its_own_text(tmp_path, to):
    Image.new("RGB", (60, 40), "red").save(tmp_path / "f.png")
    questions, _ = export(tmp_path, f"Title | HW 1/2\n{HOIST}Figure | f.png\nText | {AWKWARD}", to)
    assert len(questions) == (3 if to == "moodle" else 9)
    assert len({tuple(restated(question).values()) for question in questions}) == 3
    for question in questions:
        answers = hoist(**restated(question))
        asked = list(answers) if to == "moodle" else [question.group.removeprefix("hoist: ")]
        for name, band in zip(asked, question.bands, strict=True):
            assert band == pytest.approx((1 + (name == "a"), 0.99 * answers[name], 1.01 * answers[name]))
        assert f"{answers['T']:#.4g}"[:4] in question.feedback
        assert AWKWARD in shown(question.text)
        (picture,) = (Image.open(io.BytesIO(data)).convert("RGB") for data in question.pictures)
        assert picture.getpixel((picture.width // 2, picture.height // 2)) == (255, 0, 0)
    assert to == "qti" or questions[0].group == ("HW 1/2", "hoist")


EXTREMES = """
Language | cs
Problem | p
Given | k | 2
Find | tiny | | | | 0.5
| huge
| zero
Equation | tiny = -k*1e-7
| huge = k*1e22
| zero = k - 2
"""


def test_moodle_gets_whole_weights_and_plain_numbers(tmp_path):
    ((question,), _) = export(tmp_path, EXTREMES, "moodle")
    expected = [(1, -2.02e-7, -1.98e-7), (2, 1.98e22, 2.02e22), (2, -0.01, 0.01)]
    assert question.bands == [pytest.approx(band) for band in expected]


def test_canvas_is_asked_for_small_numbers_in_a_scaled_unit(tmp_path):
    (tiny, _, zero), _ = export(tmp_path, EXTREMES, "qti")
    assert r"{10}^{-6}" in tiny.text
    assert tiny.bands + zero.bands == [pytest.approx((0.5, -0.202, -0.198)), pytest.approx((1, -0.01, 0.01))]


def test_a_formula_is_left_out_and_small_ranges_are_not_repeated(tmp_path):
    text = "Given | b\n| c | 1; 2\nFind | y\n| z\nEquation | y = b*c\n| z = 2*c"
    questions, result = export(tmp_path, text, "moodle", count=5)
    assert sorted(round(question.bands[0][1] / 0.99) for question in questions) == [2, 4]
    assert "y is a formula" in messages(result.warnings)
    assert "only 2 variants" in messages(result.warnings)


def test_every_formula_of_the_band_brake_is_sound_latex(tmp_path):
    givens = (
        "r_1 | 0.2 | m\n| r_2 | 0.5 | m\n| b | 1 | m\n| c | 0.8 | m\n| l | 2 | m\n| f | 0.2\n| G | 200 | N"
    )
    ((question,), _) = export(tmp_path, f"Type | band-brake\nGiven | {givens}", "moodle")
    formulas = re.findall(r"\\[(\[](.*?)\\[)\]]", shown(question.text + question.feedback))
    assert len(formulas) > 40
    for formula in formulas:
        assert formula.count("{") == formula.count("}")
        assert formula.count(r"\left") == formula.count(r"\right")
        leaves = ElementTree.fromstring(convert(formula.replace("aligned", "matrix"))).itertext()
        assert not any(text.startswith("\\") for text in leaves), "an unknown command stays as it is"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("-a/(b + 1.5)", r"{-}\frac{a}{b+1{,}5}"),
        ("sqrt(x)*(y - 1)^2", r"\sqrt{x}\hspace{0.17em}{\left(y-1\right)}^{2}"),
        ("12345.6", r"12\,345{,}6"),
        ("sin(alpha)^2", r"\operatorname{sin}^{2}\alpha "),
        ("omega_21'", r"{\omega }_{\mathrm{21}}^{\prime }"),
    ],
)
def test_latex(typed, expected):
    assert latex(Layout(Style(",")).box(parse_expression(typed))) == expected


def test_typed_text_is_no_latex_command():
    assert latex(Glyphs("text", r"\href{x}ž%")) == r"\mathrm{\backslash href\{x\}\text{ž}\%}"
