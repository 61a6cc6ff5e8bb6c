"""Cells as people type them: each is read as it was meant, or refused with its cell and cause."""

import re
import tempfile
from math import atan, exp, pi, radians, sqrt
from pathlib import Path

import pytest

from reportgen.describe.registry import keywords
from reportgen.faults import InputError
from reportgen.maths.arithmetic import Arithmetic, real, to_si
from reportgen.maths.symbols import canonical
from reportgen.maths.units import registry
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import PURE
from reportgen.pipeline import read_workbook
from reportgen.read.cells.values import read_options, tidy_digits
from reportgen.read.keywords import SETTINGS
from reportgen.wording.lookup import wording
from tests.support.books import ROOT, write_book

PROBLEM_ROWS, keyword = keywords().problem_rows, keywords().name_of
POUND_FORCE = 0.45359237 * 9.80665


def read(rows):
    with tempfile.TemporaryDirectory() as folder:
        book = read_workbook(write_book(Path(folder) / "book.xlsx", rows))
    assert not book.errors
    (problem,) = book.problems
    return problem


def told(faults):
    return [(str(fault.where).partition("!")[2], wording("en").plain(fault.message)) for fault in faults]


def numbers(text, decimal_comma=False):
    options, unit = read_options(tidy_digits(text, decimal_comma), (), False)
    return [float(to_si(Arithmetic().value(option, {}), unit or PURE)) for option in options]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2\xa0530", [2530]),
        ("1\u202f234\u202f567,5", [1234567.5]),
        ("1'500", [1500]),
        ("1,500,000", [1.5e6]),
        ("1,500.25", [1500.25]),
        ("1.500,25", [1500.25]),
        ("1.500.000", [1.5e6]),
        ("0,000 012", [1.2e-5]),
        ("0,125", [0.125]),
        ("1234,567", [1234.567]),
        ("2.1x10^5", [2.1e5]),
        ("2,1 × 10⁵ MPa", [2.1e11]),
        ("2,1.10^5", [2.1e5]),
        ("1,2E-05", [1.2e-5]),
        ("10^5 Pa", [1e5]),
        ("10⁻³ m", [1e-3]),
        ("1 1/2", [1.5]),
        ("-1 1/2 in", [-1.5 * 0.0254]),
        ("1½", [1.5]),
        ("2¾ in", [2.75 * 0.0254]),
        ("3/4 in", [0.75 * 0.0254]),
        ("pi/6 rad", [pi / 6]),
        ("2π rad/s", [2 * pi]),
        ("√2", [sqrt(2)]),
        ("2√3 m", [2 * sqrt(3)]),
        ("30º", [pi / 6]),
        ("30˚", [pi / 6]),
        ("30⁰", [pi / 6]),
        ("30°15'", [radians(30.25)]),
        ("-30° 20′ 10″", [-radians(30 + 20 / 60 + 10 / 3600)]),
        ("20 deg C", [293.15]),
        ("20℃", [293.15]),
        ("21 1/s", [21]),
        ("120/min", [2]),
        ("273.15-20", [253.15]),
        ("90°-5°", [radians(85)]),
        ("tan⁻¹(1)", [pi / 4]),
        ("12,5%", [0.125]),
        ("0,4..0,6 step 0,1", [0.4, 0.5, 0.6]),
        ("1 000..2 000 krok 500", [1000, 1500, 2000]),
        ("1…3", [1, 2, 3]),
        ("1 to 3 mm", [0.001, 0.002, 0.003]),
        ("1..2 pounds", [0.45359237, 0.90718474]),
        ("-2..2, step 2", [-2, 0, 2]),
        ("sqrt(4); max(1; 3)", [2, 3]),
        ("1,5; 2,5", [1.5, 2.5]),
    ],
)
def test_a_value_with_one_reading(text, expected):
    assert numbers(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("1,500", [1.5]), ("1,000..1,500 step 0,250", [1, 1.25, 1.5]), ("max(1,500)", [500]), ("2*1,500", [3])],
)
def test_three_digits_after_a_comma_follow_the_language(text, expected):
    assert numbers(text, decimal_comma=True) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("1,500", "syntax.thousands"),
        ("1,500 kg", "syntax.thousands"),
        ("1,000..2,000", "syntax.thousands"),
        ("100,200,300", "value.comma_list"),
        ("20, 24, 28", "value.comma_list"),
        ("2.10^5", "syntax.dot_ten"),
        ("10-20", "value.dashed"),
        ("0,4 – 0,6 m", "value.dashed"),
        ("1-1/2 in", "value.dashed_fraction"),
        ("1/2/2026", "value.date"),
        ("2026-05-01", "value.date"),
        ("01.05.2026", "value.date"),
        ("2-Jan", "value.date"),
        ("01.V", "value.date"),
        ("1..5 step 10 %", "value.mixed_units"),
        ("1..2..3", "value.range"),
        ("1..", "value.range"),
        ("0..1 step 1e-200", "limit.range"),
        ("9^9^9", "syntax.two_readings"),
        ("9^(9^9)", "limit.exponent"),
        ("(9^99)^99", "limit.exponent"),
        ("999^999", "syntax.huge_number"),
        ("4^1/2", "syntax.two_readings"),
        ("2,1·105 MPa", "value.flat_power"),
        ("2*10-3", "value.flat_power"),
        ("50%-10%", "syntax.character"),
        ("5 ft 3 in", "unit.unreadable"),
        ("5ft3in", "unit.unreadable"),
        ("1..integer(2)", "row.integer_misplaced"),
        ("2^integer(1)", "row.integer_misplaced"),
        ("5 kn", "unit.unknown"),
        ("5 N/mmm2", "unit.unknown"),
    ],
)
def test_a_value_without_one_reading(text, key):
    with pytest.raises(InputError) as caught:
        numbers(text)
    assert caught.value.message.key == key


@pytest.mark.parametrize(
    ("text", "factor", "like"),
    [
        ("ot./min", pi / 30, "Hz"),
        ("r/min", pi / 30, "Hz"),
        ("rps", 2 * pi, "Hz"),
        ("min⁻¹", 1 / 60, "Hz"),
        ("kgf", 9.80665, "N"),
        ("lbm", 0.45359237, "kg"),
        ("in.", 0.0254, "m"),
        ("lbf/sq ft", POUND_FORCE / 0.3048**2, "Pa"),
        ("metres per second", 1, "m/s"),
        ("Newtons", 1, "N"),
        ("kilograms", 1, "kg"),
        ("inches", 0.0254, "m"),
        ("feet", 0.3048, "m"),
        ("hours", 3600, "s"),
        ("litres", 0.001, "m^3"),
        ("kJ/(kg deg C)", 1000, "J/(kg*K)"),
        ("Wm-2K-1", 1, "W/(m^2*K)"),
        ("Jkg-1K-1", 1, "J/(kg*K)"),
        ("kgm2", 1, "kg*m^2"),
        ("Nms/rad", 1, "N*m*s"),
        ("\u2126mm²/m", 1e-6, "V*m/A"),
        ("\u03bcm", 1e-6, "m"),
        ("\xb5m", 1e-6, "m"),
        ("mPa·s", 1e-3, "Pa*s"),
        ("mm Hg", 133.322387, "Pa"),
        ("cfm", 0.3048**3 / 60, "m^3/s"),
        ("ksf", 1000 * POUND_FORCE / 0.3048**2, "Pa"),
        ("amps", 1, "A"),
        ("bbl", 42 * 231 * 0.0254**3, "m^3"),
        ("[kN]", 1000, "N"),
    ],
)
def test_a_unit(text, factor, like):
    unit = parse_unit(text)
    assert (unit.factor, unit.dimension) == (pytest.approx(factor), parse_unit(like).dimension)


@pytest.mark.parametrize("text", ["kn", "ks", "Mm", "mPa", "gr", "M", "G", "pc", "am", "Kg", "grad", "u"])
def test_a_slip_is_not_taken_for_a_rare_unit(text):
    with pytest.raises(InputError):
        parse_unit(text)


def test_a_prefix_is_never_part_of_another_name():
    decades = dict(
        zip(
            ["p", "n", "μ", "m", "c", "d", "da", "h", "k", "M", "G", "T"],
            [-12, -9, -6, -3, -2, -1, 1, 2, 3, 6, 9, 12],
            strict=True,
        )
    )
    for name, prefixes in registry._PREFIXES.items():
        for prefix in prefixes.split():
            unit, base = registry.look_up(prefix + name), registry.look_up(name)
            assert (unit.dimension, unit.factor / base.factor / 10.0 ** decades[prefix]) == (
                base.dimension,
                pytest.approx(1),
            )


def test_every_listed_unit_is_one_of_pints_with_a_dimension():
    without = {name for name in registry._KNOWN if not any(parse_unit(f"{name}*s/s").dimension)}
    assert without == {"rad", "mrad", "μrad", "sr", "ppm", "arcmin", "arcsec"}


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("\u039c_1", "M_1"),
        ("\u0441", "c"),
        ("ß", "beta"),
        ("ϕ", "phi"),
        ("\xb5", "mu"),
        ("z_5´", "z_5'"),
        ("r²", None),
    ],
)
def test_letters_that_look_alike_are_one_symbol(typed, name):
    assert canonical(typed) == name


@pytest.mark.parametrize(
    ("cell", "sides"),
    [
        ("y = aˣ", [8]),
        ("y = a^{x+1}", [16]),
        ("y = ½a x²", [9]),
        ("y = a_{1}x", [15]),
        ("y = √a*x", [3 * sqrt(2)]),
        ("y = exp(a) +\n atan(x)", [exp(2) + atan(3)]),
        ("y = a\nz = x", [2, 3]),
    ],
)
def test_an_equation(tmp_path, cell, sides):
    (path := tmp_path / "book.csv").write_text(f'Problem,p\nEquation,"{cell}"', encoding="utf-8")
    (problem,) = read_workbook(path).problems
    point = {"a": real(2), "x": real(3), "a_1": real(5)}
    assert [float(Arithmetic().value(row.right, point)) for row in problem.equations] == pytest.approx(sides)


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ("Given | T_1 | 20 | C", "D2", "°C"),
        ("Find | dT | | F", "D2", "°F"),
        ("Given | a | 30 | | deg", "E2", "column D"),
        ("Given | a | atan(3/4) | deg", "C2", "angle already"),
        ("Given | a | 90° - 30° | deg", "C2", "angle already"),
        ("Given | a | 1\nRequire | 20 < a < 40 deg", "B3", "each bound"),
        ("Text | A beam.\n | Given | a | 1", "B3", "starts at Sheet1!A3"),
        ("Given | a | 1\n | #NAME?", "B3", "#NAME?"),
        ("Equation | A = b x h", "B2", "two ways"),
        ("Equation | F = m*a   (2)", "B2", "two ways"),
        ("Find | x | kNn", "C2", "kN?"),
        ("Find | x | | | | -1", "F2", "negative"),
        ("Given | a | 1\nrovnce: | a = 1", "A3", "Rovnice?"),
    ],
)
def test_a_likely_slip_is_refused(rows, cell, words):
    ((where, message),) = told(read(rows).errors)
    assert where == cell
    assert words in message


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ("Given | m | 1\n | g | 2\nEquation | F - mg = 0", "B4", "m*g"),
        ("Given | m_1 | 1\n | g | 2\nEquation | F = m₁g", "B4", "m_1*g"),
        ("Given | omega | 1\n | t | 2\nEquation | x = sin(ωt)", "B4", "omega*t"),
        ("Given | alpha | 1\nEquation | x = 2 sinα", "B3", "sin(α)"),
        ("Given | a | pi/6 | deg", "C2", "rad"),
        ("Language | cs\nProblem | p\nGiven | n | 1.450 ot/min", "C3", "1450 for thousands"),
        ("Text | A beam | which is long.", "C2", "not read"),
        ("Given | a | 1\nRequire | a > 0 | a < 5", "C3", "not read"),
    ],
)
def test_a_possible_slip_gets_a_warning(rows, cell, words):
    problem = read(rows)
    ((where, message),) = told(problem.warnings)
    assert (where, problem.errors) == (cell, ())
    assert words in message


def test_what_only_resembles_a_slip_is_left_in_peace():
    problem = read(
        "Given | R | 2\n | e | 3\n | step | 4 | mm\n | N | 5 | | turns\n | Q | 2 | C\n"
        " | b = | atan(1)*180/pi | deg\n"
        "Find | f\nEquation | Re = R*e\n | f = 64/Re\n | R*e = R_e\nRequire | 0 < step < 5 mm and f > 0"
    )
    assert (problem.errors, problem.warnings, len(problem.conditions)) == ((), (), 2)


def test_the_manuals_keywords_and_units_are_read():
    def table(heading, page="workbook.md"):
        manual = (ROOT / "docs" / page).read_text(encoding="utf-8")
        lines = manual.partition(heading)[2].partition("\n\n")[0].splitlines()[2:]
        assert lines
        return [
            re.findall(r"[^\s`,]+", " ".join(re.findall("`[^`]+`", "|".join(line.split("|")[:4]))))
            for line in lines
        ]

    rows = table("| Slovak | Columns from B on |") + table("| Slovak | Column B |")
    rows += table("| Slovak | Columns from B on |", "planar.md")
    assert [{keyword(word, in_problem=True) for word in row} for row in rows] == [{row[0]} for row in rows]
    assert {row[0] for row in rows} == set(PROBLEM_ROWS | SETTINGS)
    assert all(parse_unit(unit).parts for row in table("| Kind | Units |") for unit in row)
