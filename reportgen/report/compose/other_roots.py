"""What the page says about the roots that were not taken."""

from collections.abc import Iterator

from reportgen.faults import Either, Message, say
from reportgen.maths.tree import Sym, equality, size
from reportgen.model.derivation import Cite, Stage
from reportgen.model.solution import Choice, OtherRoot
from reportgen.report.compose.numbers import Numbers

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

    for reason, index in dict.fromkeys((other.reason, other.index) for other in choice.others):
        others = [other for other in choice.others if (other.reason, other.index) == (reason, index)]
        is_mirror = all(value == -solution.values[n] for other in others for n, value in other.values.items())
        if is_mirror and reason == "not_smallest" and others[0].formula:
            continue  # "take the positive root" has said it
        if in_letters and size(*(other.formula for other in others if other.formula)) > _LONGEST_FORMULA:
            continue  # the line with ± shows it
        about = solution.task.problem.conditions[index].relation if reason == "condition" else Cite(index)
        is_positive = solution.values[stage.symbols[0]] > 0 and not in_letters
        key = "root.also" if reason == "not_smallest" and not is_positive else f"root.{reason}"
        roots = Either(tuple(map(described, others[:_MOST_LISTED])))
        yield say(f"{key}_many" if len(others) > 1 else key, roots=roots, about=about)
