"""Formulas between numbers. The expected values are keyed in as the handbook means them."""

from math import atan, degrees, pi, radians, sqrt, tan

import pytest

import reportgen
from reportgen.classroom.variants.fingerprint import fingerprint
from reportgen.pipeline import read_workbook
from tests.support.books import compose_page, page_lines, solve, values, write_book
from tests.support.classroom import fill, issue, numbers
from tests.support.spreadsheet import change_inputs, recalculate, results_of

BELT = "Given | d | 101.6 | mm\n| n | 30 | rev/s\nFind | v | | m/s\n"
BELT += "Empirical | v = pi*d*n/12 | belt speed | d in in; n in rpm; v in ft/min"
SOUND = "Given | c | 343.42 | m/s\nFind | t | | °F\nEmpirical | c = 331.3 + 0.606*t | | t in °C"
SCREW = "Given | F | 2 | kN\n| rho | 6 | deg\nFind | H | | N\nEmpirical | H = 1000*F*tan(rho + 3)"
SOLVED = [
    (BELT, 600 * pi * 0.3048 / 60),
    (SOUND, 68),
    (SCREW, 2000 * tan(radians(9))),
    ("Given | y | 0.5\nFind | a | | deg\nEmpirical | y = sin(2*a + 10)\nRequire | 0 < a < 40 deg", 10),
    ("Given | a | 30 | deg\nFind | y\nEmpirical | y = sin(a*pi/180) + sin(a) + a/60", 1.5),
    ("Given | m | 0.2\nFind | rho | | deg\nEmpirical | rho = atan(m) + 2", degrees(atan(0.2)) + 2),
    ("Given | s | 4 | %\nFind | eta | | %\nEmpirical | eta = 100 - 2*s", 92),
    (
        "Given | w | 1450 | rpm\n| M | 40 | N*m\nFind | P | | kW\nEmpirical | P = M*w/9550",
        58000 / 9550,
    ),
    ("Given | x | 25 | Hz\nFind | y\nEmpirical | y = x/100 | | x in rpm", 15),
    ("Given | dT | 18 | °F\nFind | h | | W\nEmpirical | h = 2*dT | | dT [°C]", 20),
    ("Given | b | 2 | cm\n| h | 1 | in\nFind | y\nEmpirical | y = b + h | | b, h in mm", 45.4),
    ("Given | F | 10 | lb\nFind | x | | in\nEmpirical | x = 0.2*sqrt(F)", 0.2 * sqrt(10)),
    (
        "Given | R | 124 | Ω\nFind | t | | °C\nEmpirical | R = 100 + 0.4*t - 0.001*t^2\nRequire | t < 200 °C",
        200 - sqrt(16000),
    ),
    (
        "Given | r | 2 | cm\nFind | F | | kN\nEquation | d = 2*r\n"
        "Empirical | F = 0.5*d^2 | | d in mm, F in N",
        0.8,
    ),
    (
        "Given | a | 14 | m\nFind | x | | m\nEquation | x + y = a\n"
        "Empirical | y = 0.4*x | | y in dm; x in dm",
        10,
    ),
    (
        "Given | v | 6 | m/s\nFind | k\nEmpirical | k = if(v > 1000; 2; 1) + v/6000 | | v in ft/min",
        2 + 0.06 / 0.3048,
    ),
    ("Given | d | 2.34 | cm\nFind | D | | mm\nEmpirical | D = ceil(1.2*d + 2) | | d in mm", 31),
]


@pytest.mark.parametrize(("rows", "expected"), SOLVED)
def test_each_symbol_is_its_number_in_its_unit(rows, expected):
    found = solve(rows)
    assert list(values(found).values()) == [pytest.approx(expected)]
    assert not found.warnings


@pytest.mark.parametrize(
    ("row", "where", "words"),
    [
        ("y = 2*d | | d in kg", "D5", "d cannot be in kg"),
        ("y = 2*d | | D in mm", "D5", "Did you mean d?"),
        ("y = 2*d | | d in mm; d in m", "D5", "twice"),
        ("y = 2*d | | metric", "D5", "d in mm; n in rpm"),
        ("y = 2*d | | d in mmm", "D5", "mmm"),
        ("y = 2*r\nEquation | r = d/2", "D5", "as in r in m"),
        ("y = d*sin(180/z)", "B5", "type 180°"),
    ],
)
def test_a_fault_is_named_at_its_cell(row, where, words):
    (error,) = solve(f"Given | d | 4 | mm\n| z | 20\nFind | y\nEmpirical | {row}").errors
    assert error.where == f"Sheet1!{where}" and words in error.message


def test_the_page_names_the_units_and_keys_in_bare_numbers():
    page = "\n".join(page_lines(compose_page(BELT)))
    assert "Belt speed (an empirical formula, with v in ft/min, d in in and n in rpm):" in page
    assert "d = 101.6 mm = 4 in" in page and "π·4·1800" in page and "1885 ft/min = 9.576 m/s" in page


def test_a_doubt_offers_the_row_that_keeps_the_handbooks_form():
    rows = "Given | d | 4 | in\n| n | 1800 | rpm\nFind | v | | ft/min\n{} | v = pi*d*n/12\n{} | w = 2*v"
    (warning,) = solve(rows.format("Equation", "")).warnings
    assert "v = 1885 ft/min" in warning.message
    assert warning.message.endswith("“Empirical” in A5 and “Equation” in A6 instead.")
    settled = solve(rows.format("Empirical", "Equation"))
    assert values(settled) == {"v": pytest.approx(600 * pi)} and not settled.warnings


@pytest.mark.slow
def test_excel_follows_changed_inputs(tmp_path):
    rows = [
        f"Problem | {name}\n{rows}" for name, rows in (("belt", BELT), ("sound", SOUND), ("screw", SCREW))
    ]
    report = tmp_path / "book-solution.xlsx"
    assert reportgen.build(write_book(tmp_path / "book.xlsx", "\n".join(rows)), tmp_path).ok
    factors = {"belt": [2, 0.25], "sound": [1.1], "screw": [3, 2]}
    results = list(results_of(recalculate(change_inputs(report, factors))).values())
    expected = [300 * pi * 0.3048 / 60, (343.42 * 1.1 - 331.3) / 0.606 * 1.8 + 32, 6000 * tan(radians(15))]
    assert [result.answers[-1] for result in results] == pytest.approx(expected)
    assert all(result.is_valid for result in results)


def test_the_fingerprint_sees_the_keyword_and_the_units(tmp_path):
    versions = [SOUND, SOUND.replace("in °C", "in K"), SOUND.replace("Empirical", "Equation")]
    books = [write_book(tmp_path / f"{at}.xlsx", rows) for at, rows in enumerate(versions)]
    assert len({fingerprint(read_workbook(book).problems[0]) for book in books}) == 3


def test_a_class_gets_variants_follow_through_marks_and_a_bank(tmp_path):
    rows = "Problem | p\nGiven | t | 10..30 | °C\nFind | c | | km/h\n| L | | mm\n"
    rows += "Empirical | c = 331.3 + 0.606*t | | c in m/s\n| L = 2*c + t | | c in m/s"
    assert issue(tmp_path, rows, ids=["a"]).ok
    t = numbers(tmp_path)["a"]["t"]
    speed = 331.3 + 0.606 * t
    assert numbers(tmp_path, "answers")["a"] == pytest.approx({"c": 3.6 * speed, "L": 2 * speed + t})
    (sheet,) = (tmp_path / "set/handout").glob("*.xlsx")
    returned = fill(sheet, tmp_path / "in/a.xlsx", {"c": 3.6 * 400, "L": 800 + t})
    assert reportgen.mark(tmp_path / "set", returned).students[0].points == 1
    assert reportgen.export(tmp_path / "book.xlsx", tmp_path / "bank.xml", to="moodle", count=2).ok
