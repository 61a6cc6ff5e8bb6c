"""The verdict on each answer of one problem."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from reportgen.classroom.key import Question
from reportgen.classroom.marking.answers.responses import Response
from reportgen.classroom.marking.credit.follow_through import Rework
from reportgen.classroom.marking.credit.likely_causes import slip_in
from reportgen.classroom.marking.credit.routes import Routes
from reportgen.classroom.marking.credit.tolerance import is_within
from reportgen.faults import InputError, Message, say
from reportgen.maths import tree
from reportgen.maths.arithmetic import FLOAT_NOISE, Arithmetic, Undefined
from reportgen.maths.tree import Expr, Sym, names

Status = Literal["right", "follows", "wrong", "blank", "review"]
_SPREADS = (1, *[1.02] * 3, *[4] * 12, *[30] * 12, *[1000] * 6)  # the factor by which a letter may differ


@dataclass(frozen=True)
class Mark:
    question: Question
    response: Response
    expected: float | None
    status: Status
    note: Message | None = None

    @property
    def points(self) -> float:
        return self.question.points if self.status in ("right", "follows") else 0


def score(rework: Rework, responses: Sequence[Response]) -> tuple[Mark, ...]:
    """A mark for each answer. A wrong one that follows from an earlier mistake gets its points."""
    asked = zip(
        rework.problem_key.questions_of(rework.variant), responses, rework.variant.answers, strict=True
    )
    marks = {
        question.name: _on_its_own(question, response, answer.value, rework)
        for question, response, answer in asked
    }
    # A zero or a blank is no working, so nothing follows from it, and it follows from nothing.
    own = {
        name: mark.response.value * mark.question.scale + mark.question.offset
        for name, mark in marks.items()
        if mark.response.value
    }
    wrong = [marks[name].question for name in own if marks[name].status == "wrong"]
    for name, sources in Routes(rework, own, wrong).following().items() if len(wrong) > 1 else ():
        symbols = tuple(question.label for question in wrong if question.name in sources)
        marks[name] = replace(marks[name], status="follows", note=say("mark.follows_from", names=symbols))
    for name, mark in marks.items():
        if mark.response.verdict is not None and mark.status == "wrong":
            marks[name] = _followed_verdict(mark, marks, rework, own)
    return tuple(marks.values())


def _followed_verdict(mark: Mark, marks: Mapping[str, Mark], rework: Rework, own: dict[str, float]) -> Mark:
    """The mark of a wrong yes or no, credited if it follows from the student's own answers."""
    wrong = {name: value for name, value in own.items() if marks[name].status != "right"}
    for carried in (wrong, own):
        holds, sources = rework.verdict(mark.question.conditions, carried)
        if sources and holds == mark.response.verdict:
            labels = tuple(other.question.label for name, other in marks.items() if name in sources)
            return replace(mark, status="follows", note=say("verify.follows_from", names=labels))
    return mark


def _on_its_own(question: Question, response: Response, expected: float | None, rework: Rework) -> Mark:
    """The mark of one answer, before any credit for following through."""
    mark = Mark(question, response, expected, "review" if response.doubt else "blank")
    if response.verdict is not None:
        return replace(mark, status="right" if response.verdict == bool(expected) else "wrong")
    if response.formula:
        return _formula(mark, rework)
    if response.value is None or expected is None:
        return mark
    if is_within(response.value, expected, question):
        return replace(mark, status="right")
    return replace(mark, status="wrong", note=slip_in(response.value, response.precision, expected, question))


def _formula(mark: Mark, rework: Rework) -> Mark:
    """The mark of a formula: right if it gives the answer at many values, and else for review."""
    formula, problem = mark.response.formula, rework.problem_key
    assert formula
    in_key: dict[Expr, Expr] = {
        Sym(name): Sym(rework.name_of(mark.question.part, name)) for name in names(formula)
    }
    formula = tree.replace(formula, in_key)
    unknowns = {name for step in problem.steps[problem.definitions :] for name in step.symbols}
    agreements = (
        _agreements(formula, mark.question.name, rework) if unknowns.isdisjoint(names(formula)) else iter(())
    )
    if next(agreements, False) and next(agreements, False) and all(agreements):
        return replace(mark, status="right")
    return replace(mark, status="review", response=replace(mark.response, doubt=say("review.formula")))


def _agreements(formula: Expr, name: str, rework: Rework) -> Iterator[bool]:
    """Whether the formula gives the answer, for each of many trial values of the letters.

    They lie far apart too, so that the letters come in every order, and b is not max(a, b).
    """
    chance = random.Random(0)
    for spread in _SPREADS:
        letters = {n: rework.si[n] * spread ** (2 * chance.random() - 1) for n in rework.problem_key.letters}
        try:
            values = rework.with_letters(letters)
            if not values.keys() >= {name, *names(formula)}:
                continue  # these letters give no solution, or the formula has a symbol of the student's own
            theirs, ours = Arithmetic(FLOAT_NOISE).value(formula, values), values[name]
        except (Undefined, InputError):
            continue
        yield abs(theirs - ours) <= 1e-6 * abs(ours)
