"""The order in which the user writes terms and factors, so that sympy's results can follow it."""

from collections.abc import Sequence
from itertools import combinations

from reportgen.notation.algebra import factors
from reportgen.notation.tree import Add, Div, Expr, Mul, Num, Pow, Sym, children, names, walk


def _leaves(expr: Expr) -> frozenset[Expr]:
    leaves = [node for node in walk(expr) if not children(node)]
    return frozenset([leaf for leaf in leaves if not isinstance(leaf, Num)] or leaves)


def _base(factor: Expr) -> Expr:
    return factor.base if isinstance(factor, Pow) else factor


class Order:
    def __init__(self, current: Expr, typed: Sequence[Expr]) -> None:
        """`current` is what is being worked on, and counts for more than the typed equations."""
        sources = [current, *typed]
        self.rank = {node: at for at, node in enumerate(dict.fromkeys(walk(*typed, current)))}
        self.before: set[tuple[Expr, Expr]] = set()
        self.sums = [
            [_leaves(term) for term in node.terms] for node in walk(*sources) if isinstance(node, Add)
        ]
        for node in walk(*sources):
            for side in factors(node)[1:] if isinstance(node, Mul | Div) else ():
                pairs = combinations(map(_base, side), 2)
                self.before.update(pair for pair in pairs if pair[::-1] not in self.before)

    def _ranks(self, expr: Expr) -> list[int]:
        return sorted(self.rank.get(leaf, len(self.rank)) for leaf in _leaves(expr))

    def of_terms(self, parts: Sequence[Expr]) -> list[Expr]:
        """As in a sum that had these very terms, or else as their symbols first appear."""
        for known in self.sums:
            if all(_leaves(part) in known for part in parts):
                return sorted(parts, key=lambda part: known.index(_leaves(part)))
        common = set.intersection(*(set(self._ranks(part)) for part in parts))

        def place(part: Expr) -> tuple[bool, list[int]]:
            return not names(part), [rank for rank in self._ranks(part) if rank not in common]

        return sorted(parts, key=place)

    def of_factors(self, parts: Sequence[Expr]) -> list[Expr]:
        """Single symbols before brackets, unless the user has them the other way round."""
        waiting = sorted(parts, key=lambda part: (not isinstance(_base(part), Sym), self._ranks(part)))
        placed = []
        while waiting:
            ready = (
                p
                for p in waiting
                if not any((_base(other), _base(p)) in self.before for other in waiting if other != p)
            )
            placed.append(next(ready, waiting[0]))
            waiting.remove(placed[-1])
        return placed
