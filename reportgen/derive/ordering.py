"""The order in which the user writes terms and factors, so that sympy's results can follow it."""

from collections.abc import Sequence
from itertools import combinations

from reportgen.notation.algebra import factors, terms
from reportgen.notation.tree import Add, Div, Expr, Mul, Num, Pow, Sym, children, walk


def _leaves(expr: Expr) -> frozenset[Expr]:
    leaves = [node for node in walk(expr) if not children(node)]
    return frozenset([leaf for leaf in leaves if not isinstance(leaf, Num)] or leaves)


def _base(factor: Expr) -> Expr:
    return factor.base if isinstance(factor, Pow) else factor


class Order:
    def __init__(self, sources: Sequence[Expr]) -> None:
        """Earlier sources count for more."""
        self.rank: dict[Expr, int] = {}
        self.before: set[tuple[Expr, Expr]] = set()
        self.terms = [_leaves(term) for source in sources for term in self._terms(source)]
        for node in walk(*sources):
            self.rank.setdefault(node, len(self.rank))
            for side in factors(node)[1:] if isinstance(node, Mul | Div) else ():
                pairs = combinations(map(_base, side), 2)
                self.before.update(pair for pair in pairs if pair[::-1] not in self.before)

    @staticmethod
    def _terms(source: Expr) -> list[Expr]:
        inner = [
            term
            for node in walk(source)
            if isinstance(node, Add) and node is not source
            for term in node.terms
        ]
        return terms(source) + inner

    def _ranks(self, expr: Expr) -> list[int]:
        return sorted(self.rank.get(leaf, len(self.rank)) for leaf in _leaves(expr))

    def of_terms(self, parts: Sequence[Expr]) -> list[Expr]:
        """Each term goes where the typed term that is most like it stood."""

        def place(term: Expr) -> tuple[int, list[int]]:
            leaves = _leaves(term)
            likeness = [len(leaves & typed) / len(leaves | typed) for typed in self.terms]
            return likeness.index(max(likeness)) if any(likeness) else len(likeness), self._ranks(term)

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
