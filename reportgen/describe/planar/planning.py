"""Picks statements in a person's order: one unknown at a time where that can be done."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from reportgen.describe.planar.numeric import Slopes, Span, Values, sloped
from reportgen.describe.planar.statements import Section, Statement
from reportgen.solve.derive.structure import smallest_block

_URGENCY = {"typed": 0, "geometry": 0, "loads": 0, "results": 0, "velocity": 1, "acceleration": 2}
_LEAST_URGENT = 3


@dataclass(frozen=True)
class Move:
    """As many statements as unknowns, which they give together."""

    statements: tuple[Statement, ...]
    unknowns: tuple[str, ...]


def slopes_of(
    statements: Iterable[Statement], values: Values, unknowns: Collection[str]
) -> dict[Statement, Slopes]:
    return {row: sloped(row.zero, values, unknowns)[1] for row in statements}


def left_open(slopes: Mapping[Statement, Slopes], unknowns: Sequence[str]) -> list[str]:
    """The unknowns to be taken as known so that the others follow. They are the latest that will do."""
    columns: dict[str, dict[int, float]] = {name: {} for name in unknowns}
    for at, row in enumerate(slopes.values()):
        for name, slope in row.items():
            columns[name][at] = slope
    span: Span[int] = Span()
    return [name for name in unknowns if not span.add(columns[name])]


def needed(moves: Sequence[Move], wanted: Iterable[str]) -> list[Move]:
    """The moves that the wanted symbols rest on."""
    targets, kept = set(wanted), []
    for move in reversed(moves):
        if targets.intersection(move.unknowns):
            kept.append(move)
            targets.update(name for row in move.statements for name in row.symbols)
    return kept[::-1]


def cost(rows: Collection[Statement]) -> int:
    """Each free body is a figure more."""
    return len(rows) + len({row.section for row in rows if row.section.topic == "forces"})


class Planner:
    """By habit it stays with a free body for as long as that yields something.

    With `shortest`, it takes for each unknown the way that rests on the fewest other statements.
    """

    def __init__(
        self, slopes: Mapping[Statement, Slopes], unknowns: Collection[str], *, shortest: bool = False
    ) -> None:
        self.slopes = slopes
        self.shortest = shortest
        self.open = {row: [name for name in row.symbols if name in unknowns] for row in slopes}
        self.position = {row: at for at, row in enumerate(slopes)}
        self.visited: list[Section] = []
        self.rests_on: dict[str, frozenset[Statement]] = {}

    def moves(self) -> list[Move]:
        found = []
        while move := self._single() or self._pair() or self._block():
            found.append(move)
            behind = self._behind(*move.statements)
            self.rests_on |= dict.fromkeys(move.unknowns, behind)
            self.visited += [row.section for row in move.statements if not row.is_law]
            rest = {row: [n for n in names if n not in move.unknowns] for row, names in self.open.items()}
            self.open = {row: names for row, names in rest.items() if names}
        return found

    def _behind(self, *rows: Statement) -> frozenset[Statement]:
        return frozenset(rows).union(*(self.rests_on.get(name, ()) for row in rows for name in row.symbols))

    def _rank(self, *rows: Statement) -> tuple[float, ...]:
        sections = {row.section for row in rows if not row.is_law}
        return (
            max(_URGENCY.get(section.topic, _LEAST_URGENT) for section in sections) if sections else 0,
            cost(self._behind(*rows)) if self.shortest else 0,
            len(sections),
            not sections <= set(self.visited[-1:]),
            len(sections.difference(self.visited)),
            sum(row.effort for row in rows),
            sum(self.position[row] for row in rows),
        )

    def _best(self, options: Iterable[tuple[Statement, ...]], works: Callable[..., bool]) -> Move | None:
        for rows in sorted(options, key=lambda rows: self._rank(*rows)):
            if works(*rows):
                return Move(rows, tuple(self.open[rows[0]]))
        return None

    def _row(self, row: Statement) -> Slopes:
        return {name: self.slopes[row].get(name, 0.0) for name in self.open[row]}

    def _independent(self, *rows: Statement) -> bool:
        span: Span[str] = Span()
        return all(span.add(self._row(row)) for row in rows)

    def _single(self) -> Move | None:
        """A pair goes first if it is the more urgent, or lets the work on a free body go on."""
        single = self._best(
            ((row,) for row, names in self.open.items() if len(names) == 1), self._independent
        )
        if single and (pair := self._pair()):
            mine, theirs = self._rank(*single.statements), self._rank(*pair.statements)
            return pair if theirs[:2] < mine[:2] else single
        return single

    def _pair(self) -> Move | None:
        alike: dict[frozenset[str], list[Statement]] = {}
        for row, names in self.open.items():
            if len(names) == 2:
                alike.setdefault(frozenset(names), []).append(row)
        return self._best(
            (pair for rows in alike.values() for pair in combinations(rows, 2)), self._independent
        )

    def _block(self) -> Move | None:
        """The fewest that can be solved together, out of an independent set of the sparsest."""
        span: Span[str] = Span()
        ranked = sorted(
            self.open,
            key=lambda row: (self._rank(row)[0], len(self.open[row]), row.effort, self.position[row]),
        )
        rows = [row for row in ranked if span.add(self._row(row))]
        block = smallest_block({at: self.open[row] for at, row in enumerate(rows)})
        if block is None:
            return None
        return Move(
            tuple(sorted((rows[at] for at in block.equations), key=self.position.__getitem__)), block.unknowns
        )
