"""How near an answer must be."""

from reportgen.classroom.key import Question


def is_within(value: float, target: float, question: Question) -> bool:
    return abs(value - target) <= allowance(target, question) * (1 + 1e-9) + 1e-12 * abs(target)


def allowance(target: float, question: Question) -> float:
    """The tolerance in the answer's unit. A relative one is taken of 1 where the target is 0."""
    return question.tolerance * (abs(target) or 1) if question.is_relative else question.tolerance
