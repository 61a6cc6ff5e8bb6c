"""The order in which the user writes terms and factors, so that sympy's results can follow it."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

from reportgen.maths.algebra import factors
from reportgen.maths.tree import Add, Div, Expr, Mul, Num, Pow, Sym, leaves, names, walk


@lru_cache(maxsize=4096)
def _leaves(expr: Expr) -> frozenset[Expr]:
    found = leaves(expr)
    return frozenset([leaf for leaf in found if not isinstance(leaf, Num)] or found)


def _base(factor: Expr) -> Expr:
    return factor.base if isinstance(factor, Pow) else factor


@lru_cache(maxsize=256)
def _typed_order(source: Expr) -> tuple[list[list[frozenset[Expr]]], list[tuple[Expr, Expr]]]:
    """The terms of each sum in the expression, and each pair of factors in its typed order."""
    nodes = list(walk(source))
    sides = [side for node in nodes if isinstance(node, Mul | Div) for side in factors(node)[1:]]
    sums = [[_leaves(term) for term in node.terms] for node in nodes if isinstance(node, Add)]
    return sums, [pair for side in sides for pair in combinations(map(_base, side), 2)]


class Order:
    """Sorts terms and factors as the user wrote them."""

    def __init__(self, current: Expr, typed: Sequence[Expr]) -> None:
        """`current` is what is being worked on, and counts for more than the typed equations."""
        self.rank = {node: at for at, node in enumerate(dict.fromkeys(leaves(*typed, current)))}
        self.before: set[tuple[Expr, Expr]] = set()
        self.sums: list[list[frozenset[Expr]]] = []
        for sums, pairs in map(_typed_order, (current, *typed)):
            self.sums += sums
            self.before.update(pair for pair in pairs if pair[::-1] not in self.before)
        # A plain m_2 - m_1 that we made ourselves says nothing about how to write m_1 + m_2.
        own = len(_typed_order(current)[0])
        self.sums[:own] = [known for known in self.sums[:own] if max(map(len, known)) > 1]

    def _ranks(self, expr: Expr) -> list[int]:
        return sorted(self.rank.get(leaf, len(self.rank)) for leaf in _leaves(expr))

    def of_terms(self, parts: Sequence[Expr]) -> list[Expr]:
        """The terms sorted as in a typed sum that had them, or else as their symbols first appear."""
        if len(parts) < 2:
            return list(parts)
        for known in self.sums:
            if all(_leaves(part) in known for part in parts):
                return sorted(parts, key=lambda part: known.index(_leaves(part)))
        common = set.intersection(*(set(self._ranks(part)) for part in parts))

        def place(part: Expr) -> tuple[bool, list[int]]:
            return not names(part), [rank for rank in self._ranks(part) if rank not in common]

        return sorted(parts, key=place)

    def of_factors(self, parts: Sequence[Expr]) -> list[Expr]:
        """The factors sorted as typed, or else with single symbols before brackets."""
        if len(parts) < 2:
            return list(parts)
        waiting = sorted(parts, key=lambda part: (not isinstance(_base(part), Sym), self._ranks(part)))
        placed = []

        def is_ready(part: Expr) -> bool:
            return not any((_base(other), _base(part)) in self.before for other in waiting if other != part)

        while waiting:
            placed.append(next(filter(is_ready, waiting), waiting[0]))
            waiting.remove(placed[-1])
        return placed
