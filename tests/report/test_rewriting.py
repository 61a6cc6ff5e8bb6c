"""Equations that a stage rewrites before the algebra."""

from dataclasses import replace

from reportgen import api, pipeline
from reportgen.faults import say
from reportgen.maths.syntax.parser import parse_relation
from reportgen.model.problem import DescribedProblem, Equation, TypedProblem
from reportgen.model.rewriting import as_typed, rewritten
from reportgen.model.step import Mention, Step
from reportgen.report.compose.document import compose
from tests.support.books import compose_page, page_lines, write_book

ROWS = """
Given    | a | 3
Find     | z
Step     | First
Equation | u = w | both at once
Step     | Second
Equation | z = x*y
"""


def test_steps_and_equations_are_numbered_in_one_run(tmp_path):
    workbook = pipeline.read_workbook(write_book(tmp_path / "book.xlsx", ROWS))
    (problem,) = workbook.problems
    typed = problem.equations[0]
    first, second = (Equation(typed.where, *parse_relation(text).sides) for text in ("x = a", "y = 2*a"))
    shown = Step(say("move.from", source=Mention("pair")), (parse_relation("y = a + a = 2*a").sides,))
    rows = {0: [as_typed(typed, "pair"), first, replace(second, shown=shown)]}
    problem = rewritten(problem.at_stage(DescribedProblem), rows).at_stage(TypedProblem)
    assert [row.before for row in problem.headings if row.title] == [0, 2]

    outcome = pipeline.solve_problem(problem, workbook.settings, api.started_deriver(), 60)
    assert outcome.solutions[0].values["z"] == 18
    (page,) = compose(workbook, [outcome])[0].pages
    assert page_lines(page)[1:5] == [
        "Both at once: u = w (1)",
        "x = a = 3 (2)",
        "From (1): y = a + a = 2a (3)",
        "z = xy (4)",
    ]


def test_a_step_does_not_print_one_side_twice():
    rows = "Given | b\n| A\nFind | c\nEquation | c = integral(x^3; x; 0; b)/A"
    (line,) = [line for line in page_lines(compose_page(rows)) if line.startswith("Substitute")]
    assert line.count("=") == 1, line
