"""A describer is added by one line of the table, and every stage then knows its rows."""

import subprocess
import sys
from dataclasses import dataclass

import pytest

import reportgen
from reportgen.classroom.variants.fingerprint import fingerprint
from reportgen.describe import registry as table
from reportgen.describe.describer import Contribution, Describer
from reportgen.describe.merge import described
from reportgen.describe.types import stored
from reportgen.faults import Findings
from reportgen.maths.syntax.parser import parse_relation, parse_symbol
from reportgen.model.problem import DescriptionRow, Equation, Heading
from reportgen.pipeline import read_workbook
from reportgen.read.keywords import Keyword, folded
from tests.support.books import pdf_text, solve, values, write_book

ROWS = """
Spring | k_1
Pružina | k_2
Given | k_1 | 300 | N/m
Given | k_2 | 200 | N/m
Given | F | 50 | N
Step | The stretch
Equation | F = k*x
Find | x | | m
"""
TYPE = """
title.en = "Two springs"
statement.en = "Two springs carry one load."
rows = [["Spring", "k_1"], ["Spring", "k_2"]]
symbols.k = { unit = "N/m", en = "stiffness" }
given = {}
find.k = "N/m"
"""


@dataclass(frozen=True)
class Spring(DescriptionRow):
    stiffness: str


def side_by_side(rows, problem, services, language, findings):
    left, right = parse_relation("k = " + " + ".join(row.stiffness for row in rows)).sides
    where = rows[0].where
    return Contribution([Equation(where, left, right)], [Heading(where, 0, ("Springs side by side",), ())])


SPRINGS = Describer(
    Spring,
    {"Spring": Keyword("Pružina", lambda row, _: Spring(row["B"].where, parse_symbol(row["B"].text())))},
    lambda rows: {"springs": [row.stiffness for row in rows]},
    side_by_side,
)


@pytest.fixture
def springs(monkeypatch):
    monkeypatch.setattr(table, "DESCRIBERS", (*table.DESCRIBERS, SPRINGS))


def problem_of(tmp_path, text):
    (problem,) = read_workbook(write_book(tmp_path / "book.xlsx", text)).problems
    return problem


def test_its_keyword_is_unknown_without_it(tmp_path):
    assert {fault.message.key for fault in problem_of(tmp_path, ROWS).errors} == {"row.keyword"}


def test_its_rows_are_solved_and_printed(springs, tmp_path):
    assert values(solve(ROWS)) == pytest.approx({"x": 50 / (300 + 200)})
    result = reportgen.build(write_book(tmp_path / "book.xlsx", ROWS), tmp_path, formats=["pdf"])
    assert "Springs side by side" in pdf_text(result.files[0])


def test_the_users_heading_stays_with_its_equation(springs, tmp_path):
    problem = described(problem_of(tmp_path, ROWS), "en", Findings())
    assert [(row.title, row.before) for row in problem.headings] == [
        (("Springs side by side",), 0),
        (("The stretch",), 1),
    ]


def test_its_rows_are_fingerprinted(springs, tmp_path):
    texts = ROWS, ROWS.replace("Pružina", "Spring"), ROWS.replace("Pružina | k_2", "Pružina | k_1")
    first, respelled, edited = (fingerprint(problem_of(tmp_path, text)) for text in texts)
    assert first == respelled != edited


def test_it_changes_no_other_fingerprint(request, tmp_path):
    before = fingerprint(problem_of(tmp_path, "Type | belt-drive"))
    request.getfixturevalue("springs")
    assert fingerprint(problem_of(tmp_path, "Type | belt-drive")) == before


def test_a_type_can_be_stored_as_its_rows(springs, tmp_path, monkeypatch):
    (tmp_path / "two-springs.toml").write_text(TYPE, "utf-8")
    monkeypatch.setattr(stored, "_FOLDER", tmp_path)
    monkeypatch.setattr(stored, "LANGUAGES", ("en",))
    monkeypatch.setattr(stored, "type_names", lambda: ("two-springs",))
    text = "Type | two-springs\nGiven | k_1 | 300 | N/m\nGiven | k_2 | 200 | N/m"
    assert values(solve(text)) == pytest.approx({"k": 500})


def test_no_spelling_is_taken_twice():
    keywords = table.keywords()
    for describer in table.DESCRIBERS:
        for name, kind in describer.keywords.items():
            assert keywords.described[name] is kind
    for name, others in keywords.problem_rows.items():
        assert {keywords.name_of(folded(word), in_problem=True) for word in (name, *others.split())} == {name}


@pytest.mark.slow
def test_typed_equations_load_no_more_of_a_describer_than_its_rows(tmp_path):
    book = write_book(tmp_path / "book.xlsx", "Given | a | 2\nEquation | x = a\nFind | x")
    code = "import sys, reportgen; assert reportgen.solve(sys.argv[1]).ok; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code, book], capture_output=True, text=True, check=True)
    loaded = [name.split(".") for name in run.stdout.split() if name.startswith("reportgen.describe.")]
    assert {parts[3] for parts in loaded if len(parts) > 3} == {"rows", "mechanism"}
