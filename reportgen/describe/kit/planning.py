"""Picks statements in a person's order: one unknown at a time where that can be done."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from reportgen.describe.kit.statements import Statement, StatementGroup
from reportgen.maths.numerics.elimination import RowSpace
from reportgen.maths.numerics.floats import Gradient, Values, value_and_gradient
from reportgen.solve.derive.structure import smallest_block


@dataclass(frozen=True)
class PlanStep:
    """As many statements as unknowns, which are solved together."""

    statements: tuple[Statement, ...]
    unknowns: tuple[str, ...]


def gradients_of(
    statements: Iterable[Statement], values: Values, unknowns: Collection[str]
) -> dict[Statement, Gradient]:
    """The gradient of each statement's residual by the unknowns."""
    return {row: value_and_gradient(row.residual, values, unknowns)[1] for row in statements}


def free_unknowns(gradients: Mapping[Statement, Gradient], unknowns: Sequence[str]) -> list[str]:
    """The unknowns that must be taken as known so that the others follow: the latest that will do."""
    columns: dict[str, dict[int, float]] = {name: {} for name in unknowns}
    for at, row in enumerate(gradients.values()):
        for name, slope in row.items():
            columns[name][at] = slope
    span: RowSpace[int, float] = RowSpace()
    return [name for name in unknowns if not span.add(columns[name])]


def needed(steps: Sequence[PlanStep], wanted: Iterable[str]) -> list[PlanStep]:
    """The steps that the wanted symbols rest on."""
    targets, kept = set(wanted), []
    for step in reversed(steps):
        if targets.intersection(step.unknowns):
            kept.append(step)
            targets.update(name for row in step.statements for name in row.symbols)
    return kept[::-1]


def cost(rows: Collection[Statement]) -> int:
    """The work of writing these statements: one for each, and one more for each figure."""
    return len(rows) + len({row.section for row in rows if row.section.topic.has_figures})


class Planner:
    """Orders statements into steps. By habit it stays with a section for as long as that yields something.

    With `shortest`, it takes for each unknown the route that rests on the fewest other statements.
    """

    def __init__(
        self, gradients: Mapping[Statement, Gradient], unknowns: Collection[str], *, shortest: bool = False
    ) -> None:
        self.gradients = gradients
        self.shortest = shortest
        self.unknowns_left = {row: [name for name in row.symbols if name in unknowns] for row in gradients}
        self.position = {row: at for at, row in enumerate(gradients)}
        self.visited: list[StatementGroup] = []
        self.rests_on: dict[str, frozenset[Statement]] = {}

    def steps(self) -> list[PlanStep]:
        """The steps that give as many unknowns as can be found, in their order."""
        found = []
        while step := self._single() or self._pair() or self._block():
            found.append(step)
            behind = self._with_prerequisites(*step.statements)
            self.rests_on |= dict.fromkeys(step.unknowns, behind)
            self.visited += [row.section for row in step.statements if not row.is_law]
            rest = {
                row: [n for n in names if n not in step.unknowns] for row, names in self.unknowns_left.items()
            }
            self.unknowns_left = {row: names for row, names in rest.items() if names}
        return found

    def _with_prerequisites(self, *rows: Statement) -> frozenset[Statement]:
        """These statements, and all that were used to find their symbols."""
        return frozenset(rows).union(*(self.rests_on.get(name, ()) for row in rows for name in row.symbols))

    def _rank(self, *rows: Statement) -> tuple[float, ...]:
        """Sort key for solving these statements next: the lower, the more natural."""
        sections = {row.section for row in rows if not row.is_law}
        return (
            max((section.topic.urgency for section in sections), default=0),
            cost(self._with_prerequisites(*rows)) if self.shortest else 0,
            len(sections),
            not sections <= set(self.visited[-1:]),
            len(sections.difference(self.visited)),
            sum(row.effort for row in rows),
            sum(self.position[row] for row in rows),
        )

    def _best(self, options: Iterable[tuple[Statement, ...]], works: Callable[..., bool]) -> PlanStep | None:
        """The best ranked of the options for which `works` is true, as a step."""
        for rows in sorted(options, key=lambda rows: self._rank(*rows)):
            if works(*rows):
                return PlanStep(rows, tuple(self.unknowns_left[rows[0]]))
        return None

    def _row(self, row: Statement) -> Gradient:
        """The statement's gradient by its remaining unknowns."""
        return {name: self.gradients[row].get(name, 0.0) for name in self.unknowns_left[row]}

    def _independent(self, *rows: Statement) -> bool:
        """Whether the statements are linearly independent in the remaining unknowns."""
        span: RowSpace[str, float] = RowSpace()
        return all(span.add(self._row(row)) for row in rows)

    def _single(self) -> PlanStep | None:
        """The best step with one statement, if there is one.

        A pair goes first if it is the more urgent, or lets the work on a free body go on.
        """
        single = self._best(
            ((row,) for row, names in self.unknowns_left.items() if len(names) == 1), self._independent
        )
        if single and (pair := self._pair()):
            mine, theirs = self._rank(*single.statements), self._rank(*pair.statements)
            return pair if theirs[:2] < mine[:2] else single
        return single

    def _pair(self) -> PlanStep | None:
        """The best step of two statements with the same two unknowns, if there is one."""
        alike: dict[frozenset[str], list[Statement]] = {}
        for row, names in self.unknowns_left.items():
            if len(names) == 2:
                alike.setdefault(frozenset(names), []).append(row)
        return self._best(
            (pair for rows in alike.values() for pair in combinations(rows, 2)), self._independent
        )

    def _block(self) -> PlanStep | None:
        """The smallest set that can be solved together, among the sparsest independent statements."""
        span: RowSpace[str, float] = RowSpace()
        ranked = sorted(
            self.unknowns_left,
            key=lambda row: (
                self._rank(row)[0],
                len(self.unknowns_left[row]),
                row.effort,
                self.position[row],
            ),
        )
        rows = [row for row in ranked if span.add(self._row(row))]
        block = smallest_block({at: self.unknowns_left[row] for at, row in enumerate(rows)})
        if block is None:
            return None
        return PlanStep(
            tuple(sorted((rows[at] for at in block.equations), key=self.position.__getitem__)), block.unknowns
        )
