"""The unknowns that only a check needs. They are worked out under the answers, if that is soon done."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from reportgen.faults import say
from reportgen.maths.calculus import has_numerical
from reportgen.maths.constructs import needs_own_step
from reportgen.maths.tree import Expr, Sym, names
from reportgen.model.derivation import Cite
from reportgen.model.document import Passage
from reportgen.report.compose.steps import Steps

_MOST_LINES = 2


@dataclass(frozen=True)
class Spare:
    name: str
    formula: Expr
    equations: tuple[int, ...]  # that give it


def spare_unknowns(steps: Steps, symbols: Iterable[str]) -> list[Spare] | None:
    """Those that the symbols still lack, each after what it rests on. None if that is too much work."""
    known = steps.givens | steps.route.valued
    found: dict[str, Spare] = {}

    def reach(name: str) -> bool:
        if name in known or name in found:
            return True
        spare = _spare(steps, name)
        if spare is None or not all(map(reach, names(spare.formula))):
            return False
        found[name] = spare
        return len(found) <= _MOST_LINES

    return list(found.values()) if all(map(reach, symbols)) else None


def _spare(steps: Steps, name: str) -> Spare | None:
    """If one plain formula gives it."""
    choice = steps.route.choices.get(name)
    if not choice or not choice.root or choice.others or name in steps.solution.reduced:
        return None
    formula = choice.root.formula
    if (
        needs_own_step(formula)
        or has_numerical(formula)
        or steps.solution.letters.intersection(names(formula))
    ):
        return None
    return Spare(name, formula, tuple(steps.route.stage_of[name].equations))


def spare_passages(steps: Steps, spares: Iterable[Spare]) -> Iterator[Passage]:
    writer = steps.writer
    for at, spare in enumerate(spares):
        chain, used = steps.worked(spare.name, (Sym(spare.name), spare.formula), spare.formula)
        yield from steps.conversions(used)
        keys = [steps.result_keys[spare.name]] if spare.name in steps.result_keys else spare.equations
        message = say("spare.next" if at else "spare.first", source=tuple(map(Cite, keys)))
        yield Passage(writer.sentence(message, ":"), writer.maths(chain, role="check"), quotes_values=True)
