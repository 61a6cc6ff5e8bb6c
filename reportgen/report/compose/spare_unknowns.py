"""The unknowns that only a check has. They get no steps: their formulas go into the check itself."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from reportgen.maths.algebra import put_in
from reportgen.maths.substitution import cleaned
from reportgen.maths.tree import ZERO, Expr, Relation, Sym, names, size, walk
from reportgen.model.derivation import Cite
from reportgen.report.compose.numbers_in.printable import takes_plain_numbers
from reportgen.report.compose.working.steps import Steps

_MOST_SPARES = 2
_LONGEST_SIDE = 18  # in symbols, with the formulas put in


@dataclass(frozen=True)
class Spares:
    """Unknowns that get no line of their own, with the formulas that go into the check."""

    formulas: dict[Expr, Expr]  # in what has a value on the page
    equations: tuple[int, ...]  # that give them
    lines: tuple[Cite | None, ...]  # for each, the line that has its formula, if there is one

    def put_into(self, side: Expr) -> Expr:
        return _with_formulas(side, self.formulas)

    def sources(self, printed: Collection[object]) -> tuple[Cite, ...]:
        """The lines to cite for the formulas. `printed` are the keys of the lines on the page."""
        lines = tuple(line for line in self.lines if line and line.key in printed)
        return lines if len(lines) == len(self.lines) else tuple(map(Cite, self.equations))


def spare_unknowns(steps: Steps, relation: Relation, known: Collection[str]) -> Spares | None:
    """The check's unknowns that have no value yet, or None if their formulas are too long for it."""
    formulas: dict[Expr, Expr] = {}
    equations: list[int] = []
    lines: list[Cite | None] = []

    def reach(name: str) -> bool:
        if name in known or Sym(name) in formulas:
            return True
        formula = _formula(steps, name)
        if formula is None or not all(map(reach, names(formula))):
            return False
        formulas[Sym(name)] = _with_formulas(formula, formulas)
        stage = steps.route.stage_of[name]
        equations.extend(stage.equations if stage.rearranged is None else [stage.rearranged])
        lines.append(steps.route.restated(stage))
        return len(formulas) <= _MOST_SPARES

    if not all(map(reach, names(*relation.sides))):
        return None
    spares = Spares(formulas, tuple(equations), tuple(lines))
    changed = [new for side in relation.sides if (new := spares.put_into(side)) != side]
    return spares if all(names(side) and size(side) <= _LONGEST_SIDE for side in changed) else None


def _with_formulas(expr: Expr, formulas: Mapping[Expr, Expr]) -> Expr:
    """The expression with the formulas put in, in their brackets, so that the reader can find them again.

    A reaction may be plain 0, which has no unit, and takes its terms with it.
    """
    filled = put_in(expr, formulas)
    return cleaned(filled) if formulas and ZERO in walk(filled) else filled


def _formula(steps: Steps, name: str) -> Expr | None:
    """The one plain formula that gives the unknown, or None."""
    choice, solution = steps.route.choices.get(name), steps.solution
    if not choice or not choice.root or choice.others or name in solution.reduced:
        return None
    formula = choice.root.formula
    return formula if takes_plain_numbers(formula) and solution.letters.isdisjoint(names(formula)) else None
