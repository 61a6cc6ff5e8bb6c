"""What the page says."""

import re
from dataclasses import replace
from string import Formatter

import pytest

from reportgen import api
from reportgen.faults import Findings
from reportgen.maths.tree import Neg
from reportgen.model.problem import AlgebraicProblem
from reportgen.pipeline import read_workbook
from reportgen.solve.analyse.task import analyse
from reportgen.solve.evaluate.solution import Unverified, evaluate
from reportgen.wording.lookup import LANGUAGES, wording
from tests.support.books import ROOT, compose_page, page_lines, write_book

PULLEY = """
Given    | m_1 | 3 | kg
         | m_2 | 2 | kg
         | g | 9.81 | m/s^2
Find     | a | 1.96 | m/s^2
Equation | m_1*g - T = m_1*a
         | T - m_2*g = m_2*a
         | W = m_1*g
"""


def text_of_page(rows, language=None):
    return "\n".join(page_lines(compose_page(rows, language)))


def test_each_step_names_its_move_and_nothing_unneeded_is_solved():
    lines = page_lines(compose_page(PULLEY))
    steps = [line for line in lines if re.search(r"\(([3-9])\)$", line)]
    assert [line.partition(":")[0] for line in steps] == ["Add (1) and (2)", "Divide by m₁ + m₂"]
    assert steps[1].endswith("= (3 kg − 2 kg)/(3 kg + 2 kg)·9.81 m/s² = 1.962 m/s² (4)")
    assert not any("W =" in line for line in lines)


@pytest.mark.parametrize(
    ("rows", "phrases"),
    [
        (PULLEY, ["The stated answer a = 1.96 m/s² agrees"]),
        (PULLEY + "Find | T", ["Check: the two sides of ("]),
        (PULLEY.replace("1.96", "2.5"), ["a = 2.5 m/s² does not agree"]),
        ("Given | a | -3\n | b | -2\nFind | y\nEquation | y = a^2 - b*a", ["(−3)² − (−2)·(−3) = 3"]),
        ("Given | d | 10 | mm\nFind | I | | m^4\nEquation | I = pi*d^4/64", ["4.909 × 10⁻¹⁰ m⁴"]),
        (
            "Given | a | 0.3\n | b | 0.1\n | c | 0.2\nFind | R\nEquation | R = a - b - c",
            ["0.3 − 0.1 − 0.2 = 0 ("],
        ),
        (
            "Given | f | 0.3\n | theta | 270 | deg\nFind | k\nEquation | k = e^(f*theta)",
            ["270° = 4.712 rad", "0.3·4.712"],
        ),
        (
            "Given | n | 1500 | rpm\nFind | omega\nEquation | omega = 2*pi*n",
            ["1500 rpm = 25 s⁻¹", "2π·25 s⁻¹"],
        ),
        (
            "Given | T | 27 | °C\n | dT | 5 | °C\nFind | k\nEquation | k = dT/T",
            ["300.15 K (absolute)", "(a difference)"],
        ),
        ("Given | c | 1\nFind | x\nEquation | x - sin(x) = c", ["numerically", "x = 1.935"]),
        (
            "Given | a | 0.5\nFind | x | | deg\nEquation | sin(x) = a\nRequire | x < 1",
            ["150° does not satisfy x < 1"],
        ),
        ("Given | h | 5 | m\nFind | x\nEquation | E = m*h\n | E = 2*m*x", ["substitute (1) and cancel m"]),
        (
            "Given | a\n | b\nFind | x\nEquation | a*x = b - y\n | 2*y = 2*x",
            ["x = b/(a + 1)", "Check: the two sides of ("],
        ),
    ],
)
def test_the_page_says(rows, phrases):
    text = text_of_page(rows)
    assert all(phrase in text for phrase in phrases), text


@pytest.mark.parametrize(
    ("language", "move"), [("cs", "Z rovnice (1) vyjádříme"), ("sk", "Z rovnice (1) vyjadríme")]
)
def test_czech_and_slovak_pages_have_their_own_notation(language, move):
    rows = "Given | n | 240.5 | rpm\n | a | 30 | deg\nFind | n_2 | | rpm\nEquation | n_2 - 1.5*n*tan(a) = 0"
    text = text_of_page(rows, language)
    assert all(phrase in text for phrase in (move, "1,5·240,5 ot/min", "tg 30°", "208,3 ot/min"))
    assert not re.search(r"\d\.\d", text)


def test_a_line_that_does_not_hold_is_never_printed(tmp_path):
    workbook = read_workbook(write_book(tmp_path / "book.xlsx", PULLEY))
    task = analyse(workbook.problems[0].at_stage(AlgebraicProblem), Findings())
    derivation = api.started_deriver().derive(task, 60).derivation
    first, *others = derivation.stages
    line = first.lines[0]
    broken = replace(first, lines=(replace(line, sides=(line.sides[0], Neg(line.sides[1]))),))
    assert evaluate(task, derivation, workbook.settings).values
    with pytest.raises(Unverified):
        evaluate(task, replace(derivation, stages=(broken, *others)), workbook.settings)


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_all_catalogues_have_the_same_keys_and_placeholders(language):
    def placeholders(words):
        return {
            key: {part[1] for part in Formatter().parse(text)} - {None} for key, text in words.entries.items()
        }

    assert placeholders(wording(language)) == placeholders(wording("en"))


def test_every_message_that_the_code_names_exists():
    entries = wording("en").entries
    tables = "|".join({key.partition(".")[0] for key in entries})
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "reportgen").rglob("*.py"))
    named = set(
        re.findall(rf'"((?:{tables})\.(?!(?:pdf|xlsx|csv|json|png|svg|xml|html|zip)")[a-z_]+)"', source)
    )
    assert len(named) > 150
    assert {key for key in named if not any(entry.startswith(key) for entry in entries)} == set()
