"""Signs: the convention that the handout states, and directions that a student gives in words."""

import openpyxl
import pytest

from reportgen import api
from tests.support.books import pdf_text
from tests.support.classroom import fill, issue

# The tie BD rises 3 m over 4 m and carries all of the 6 kN: 10 kN of tension, and 8 kN of compression in AB.
TRUSS = """
Problem | truss
Given | F | 6 | kN
Find | R_Dy | | kN\n| R_Dx | | kN\n| N_BD | | kN\n| N_AB | | kN
Point | A | 0 | 0\n| B | 4 m | 0\n| D | 0 | 3 m
Bar | A | B\n| B | D
Pin | A\n| D
Force | F | B | down
Problem | leftwards
Given | F | 3 | kN\n| l | 2 | m\n| EI | 2000 | kN*m^2
Find | M_A | | kN*m\n| w_B | | mm
Point | A | 0 | 0\n| B | -l | 0
Body | 2 | A B\nBeam | A B | EI\nClamp | A\nForce | F | B | down
Problem | own
Given | T | 0.02 | s\n| x | 3 | m
Find | f_n | | Hz\n| nu | | Hz\n| y | | m\n| s | | m
Equation | f_n = 1/T\n| nu = 2/T\n| y = -x\n| s = 2*x
"""


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    """Marks one answer, and returns its points and whether it is listed for review."""
    folder = tmp_path_factory.mktemp("directions")
    assert issue(folder, TRUSS, ["s1"]).ok

    def mark(symbol, typed):
        sheet = fill(folder / "set/handout/s1.xlsx", folder / "back.xlsx", {symbol: typed})
        result = api.mark(folder / "set", sheet, fresh=True)
        (answer,) = (answer for answer in result.answers if answer.symbol == symbol)
        return answer.points, any(item.symbol == symbol for item in result.items)

    return mark


@pytest.mark.slow
@pytest.mark.parametrize(
    ("symbol", "typed"),
    [
        ("R_Dy", "6 kN up"),
        ("R_Dy", "6 kN nahoru"),
        ("R_Dx", "8 kN doleva"),
        ("R_Dx", "8 ←"),
        ("R_Dx", "8 kN směrem doleva"),
        ("N_AB", "8 kN (C)"),
        ("M_A", "6 kNm ↻"),
        ("M_A", "6 po směru hodinových ručiček"),
        ("M_A", "6 kNm v smere hod. ručičiek"),
        ("w_B", "4 mm down"),
        ("R_Dx", "-8 kN (left)"),
        ("N_BD", "10 kN (ťah)"),
        ("N_AB", "8 kN in compression"),
        ("N_AB", "-8 kN (tlak)"),
        ("f_n", "314.2 rad/s"),
        ("nu", "100 1/s"),
        ("y", "y = -3"),
        ("y", "y [m] = -3"),
    ],
)
def test_a_right_answer_earns_its_point(marked, symbol, typed):
    assert marked(symbol, typed) == (1, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("symbol", "typed"),
    [
        ("R_Dy", "6 kN dolů"),
        ("R_Dy", "6 kN downwards"),
        ("R_Dy", "6 kN nadol"),
        ("R_Dy", "6 kN (⬇)"),
        ("N_BD", "10 (C)"),
        ("N_BD", "10 kN compr."),
        ("M_A", "6 kNm ↺"),
        ("w_B", "4 mm up"),
        ("R_Dx", "8 kN to the right"),
        ("N_BD", "10 kN (tlak)"),
        ("N_AB", "8 kN tension"),
        ("f_n", "50 rad/s"),
        ("nu", "100 rad/s"),
        ("y", "-y = -3"),
        ("y", "2*y = -3"),
    ],
)
def test_the_right_number_with_another_meaning_earns_nothing(marked, symbol, typed):
    assert marked(symbol, typed)[0] == 0


@pytest.mark.parametrize(
    ("symbol", "typed"),
    [("R_Dx", "-8 kN right"), ("R_Dy", "6 kN (-)"), ("R_Dy", "6 kN ↘"), ("s", "6 m down"), ("s", "6 m up")],
)
def test_words_that_may_contradict_the_sign_go_to_the_lecturer(marked, symbol, typed):
    assert marked(symbol, typed)[1]


CANTILEVER = """
Problem | p
Given | F | 3 | kN\n| l | 2 | m\n| EI | 800 | kN*m^2
Point | A | 0 | 0\n| C | l | 0
Body | 2 | A C\nBeam | A C | EI\nClamp | A\nForce | F | C | down
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("asked", "is_stated"), [("w_C | | mm", True), ("w(l/2) | | mm", True), ("M_max | | kN*m", False)]
)
def test_the_sign_of_a_deflection_is_stated_where_one_is_asked_for(tmp_path, asked, is_stated):
    assert issue(tmp_path, CANTILEVER + f"Find | {asked}", ["s1"]).ok
    sheet = openpyxl.load_workbook(tmp_path / "set/handout/s1.xlsx").active
    for text in (pdf_text(tmp_path / "set/handout/s1.pdf"), " ".join(str(row) for row in sheet.values)):
        assert ("positive upwards" in " ".join(text.split())) == is_stated
