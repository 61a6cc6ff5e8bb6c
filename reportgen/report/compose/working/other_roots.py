"""What the page says about the roots that were not taken."""

from collections.abc import Iterator, Sequence

from reportgen.faults import Either, Message, say
from reportgen.maths.tree import Sym, equality, size
from reportgen.model.derivation import Stage
from reportgen.model.solution import Choice, OtherRoot, Solution
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.requirements import sides_at

_MOST_LISTED = 3
_LONGEST_FORMULA = 24
_SENTENCES = {  # by the reason: for one root, and for several
    "condition": ("root.condition", "root.condition_many"),
    "equation": ("root.equation", "root.equation_many"),
    "unreal": ("root.unreal", "root.unreal_many"),
    "repeats": ("root.repeats", "root.repeats_many"),
    "negative": ("root.negative", "root.negative_many"),
    "quadrant": ("root.quadrant", "root.quadrant_many"),
    "not_principal": ("root.not_principal", "root.not_principal_many"),
    "not_smallest": ("root.not_smallest", "root.not_smallest_many"),
    "also": ("root.also", "root.also_many"),
}


def remarks_on_roots(stage: Stage, choice: Choice, numbers: Numbers) -> Iterator[Message]:
    """A sentence for each group of the stage's roots that were rejected for one reason."""
    solution = numbers.solution
    in_letters = bool(solution.letters.intersection(stage.symbols))

    def described(other: OtherRoot) -> object:
        if other.formula and in_letters:
            return equality(Sym(stage.symbols[0]), other.formula)
        return tuple(
            equality(Sym(name), numbers.amount(value, (numbers.shown(name) or [numbers.unit_of(name)])[-1]))
            for name, value in other.values.items()
        )

    for reason, about in dict.fromkeys((other.reason, other.about) for other in choice.others):
        others = [other for other in choice.others if (other.reason, other.about) == (reason, about)]
        if _goes_without_saying(others, choice, solution, in_letters):
            continue
        roots = Either(tuple(map(described, others[:_MOST_LISTED])))
        if reason == "condition" and len(others) == 1 and (sides := sides_at(others[0], numbers)):
            yield say("root.condition_giving", roots=roots, about=about, sides=sides)
        else:
            for_one, for_several = _sentences(others[0], Sym(stage.symbols[0]), solution, in_letters)
            yield say(for_several if len(others) > 1 else for_one, roots=roots, about=about)


def _goes_without_saying(
    others: Sequence[OtherRoot], choice: Choice, solution: Solution, in_letters: bool
) -> bool:
    """Whether these roots, which were rejected for one reason, need no sentence."""
    reason = others[0].reason
    is_mirror = all(
        value == -solution.values[name] for other in others for name, value in other.values.items()
    )
    if is_mirror and reason == "not_smallest" and others[0].formula:
        return True  # "take the positive root" has said it
    if in_letters and size(*(other.formula for other in others if other.formula)) > _LONGEST_FORMULA:
        return True  # the line with ± shows it
    is_principal = choice.root is not None and choice.root.is_principal
    is_other_angle = reason in ("quadrant", "not_principal")
    return is_other_angle and is_principal and not any(other.is_doubtful for other in others)


def _sentences(other: OtherRoot, unknown: Sym, solution: Solution, in_letters: bool) -> tuple[str, str]:
    """The wording keys that say why one such root, or several, were not taken."""
    if other.reason == "not_smallest" and in_letters:
        return _SENTENCES["also"]
    if other.reason == "not_smallest" and solution.task.problem.conditions:
        return "root.first_that_fits", "root.first_that_fits_many"
    if other.reason == "negative" and other.about == unknown:
        return "root.is_negative", "root.is_negative_many"
    return _SENTENCES[other.reason]
