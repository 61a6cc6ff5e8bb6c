"""The verdict on each answer of one problem."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from reportgen.classroom.key import ProblemKey, Question, Variant
from reportgen.classroom.marking.follow_through import Prediction, Rework
from reportgen.classroom.marking.responses import Response, is_within
from reportgen.classroom.marking.slips import slip_in
from reportgen.faults import InputError, Message, say
from reportgen.maths.arithmetic import FLOAT_NOISE, Arithmetic, Undefined
from reportgen.maths.tree import names

Status = Literal["right", "follows", "wrong", "blank", "review"]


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


def score(problem_key: ProblemKey, variant: Variant, responses: Sequence[Response]) -> tuple[Mark, ...]:
    """A wrong answer that follows from the student's own earlier mistake gets its points."""
    rework = Rework(problem_key, variant.si)
    marks = {
        question.name: _on_its_own(question, response, answer.value, rework)
        for question, response, answer in zip(problem_key.questions, responses, variant.answers, strict=True)
    }
    # A zero or a blank is no working, so nothing follows from it, and it follows from nothing.
    own = {
        name: mark.response.value * mark.question.scale + mark.question.offset
        for name, mark in marks.items()
        if mark.response.value
    }
    wrong = {name: value for name, value in own.items() if marks[name].status == "wrong"}
    rests_on: dict[str, frozenset[str]] = {}
    for name, (value, sources) in _predictions(rework, own, wrong) if len(wrong) > 1 else ():
        question, faulty = marks[name].question, sources & wrong.keys()
        behind = frozenset(faulty).union(*(rests_on.get(source, ()) for source in faulty))
        target, typed = (value - question.offset) / question.scale, marks[name].response.value
        # Of two answers that only agree with each other, one is the mistake.
        if name in rests_on or not faulty or name in behind or not target or not typed:
            continue
        if is_within(typed, target, question):
            rests_on = {n: old | behind if name in old else old for n, old in rests_on.items()}
            rests_on[name] = behind
            symbols = tuple(mark.question.symbol for other, mark in marks.items() if other in faulty)
            marks[name] = replace(marks[name], status="follows", note=say("mark.follows_from", names=symbols))
    return tuple(marks.values())


def _predictions(
    rework: Rework, own: dict[str, float], wrong: dict[str, float]
) -> Iterator[tuple[str, Prediction]]:
    """A right answer may have been carried on as it was typed, or with all its digits."""
    for carried in (wrong, own):
        yield from ((n, found) for n, found in rework.along_the_steps(carried).items() if n in wrong)
    order = list(own)
    for name in wrong:
        earlier = {other: own[other] for other in order[: order.index(name)]}
        yield from ((name, found) for found in rework.by_one_equation(name, earlier))


def _on_its_own(question: Question, response: Response, expected: float | None, rework: Rework) -> Mark:
    mark = Mark(question, response, expected, "review" if response.doubt else "blank")
    if response.formula:
        return _formula(mark, rework)
    if response.value is None or expected is None:
        return mark
    if is_within(response.value, expected, question):
        return replace(mark, status="right")
    return replace(mark, status="wrong", note=slip_in(response.value, expected, question))


def _formula(mark: Mark, rework: Rework) -> Mark:
    """A formula is right if it gives the answer at several values of the letters. Else a person decides."""
    formula, problem = mark.response.formula, rework.problem_key
    assert formula
    unknowns = {name for step in problem.steps[problem.definitions :] for name in step.symbols}
    agreements = []
    for trial in range(4) if unknowns.isdisjoint(names(formula)) else ():
        shifted = {
            n: float(rework.true[n]) * (1 + trial * math.sin(at * at + 1) / 50)
            for at, n in enumerate(problem.letters)
        }
        try:
            values = rework.with_letters(shifted)
            theirs, ours = Arithmetic(FLOAT_NOISE).value(formula, values), values[mark.question.name]
        except (Undefined, InputError, KeyError, ValueError, ZeroDivisionError):
            continue
        agreements.append(abs(theirs - ours) <= 1e-6 * abs(ours))
    if len(agreements) > 1 and all(agreements):
        return replace(mark, status="right")
    return replace(mark, status="review", response=replace(mark.response, doubt=say("review.formula")))
