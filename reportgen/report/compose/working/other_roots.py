"""What the page says about the roots that were not taken."""

from collections.abc import Iterator

from reportgen.faults import Either, Message, say
from reportgen.maths.tree import Sym, equality, size
from reportgen.model.derivation import Stage
from reportgen.model.solution import Choice, OtherRoot
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.requirements import sides_at

_MOST_LISTED = 3
_LONGEST_FORMULA = 24


def remarks_on_roots(stage: Stage, choice: Choice, numbers: Numbers) -> Iterator[Message]:
    solution = numbers.solution
    in_letters = bool(solution.letters.intersection(stage.symbols))

    def described(other: OtherRoot) -> object:
        if other.formula and in_letters:
            return equality(Sym(stage.symbols[0]), other.formula)
        return tuple(
            equality(Sym(name), numbers.amount(value, (numbers.shown(name) or [numbers.unit_of(name)])[-1]))
            for name, value in other.values.items()
        )

    name = stage.symbols[0]
    for reason, about in dict.fromkeys((other.reason, other.about) for other in choice.others):
        others = [other for other in choice.others if (other.reason, other.about) == (reason, about)]
        is_mirror = all(value == -solution.values[n] for other in others for n, value in other.values.items())
        if is_mirror and reason == "not_smallest" and others[0].formula:
            continue  # "take the positive root" has said it
        if in_letters and size(*(other.formula for other in others if other.formula)) > _LONGEST_FORMULA:
            continue  # the line with ± shows it
        is_principal = choice.root is not None and choice.root.is_principal
        if (
            reason in ("quadrant", "not_principal")
            and is_principal
            and not any(o.is_doubtful for o in others)
        ):
            continue  # nobody would look for it
        key = f"root.{reason}"
        if reason == "not_smallest" and in_letters:
            key = "root.also"
        elif reason == "not_smallest" and solution.task.problem.conditions:
            key = "root.first_that_fits"
        elif reason == "negative" and about == Sym(name):
            key = "root.is_negative"
        roots = Either(tuple(map(described, others[:_MOST_LISTED])))
        if reason == "condition" and len(others) == 1 and (sides := sides_at(others[0], numbers)):
            yield say("root.condition_giving", roots=roots, about=about, sides=sides)
            continue
        yield say(f"{key}_many" if len(others) > 1 else key, roots=roots, about=about)
