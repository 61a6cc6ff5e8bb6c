"""Gaussian elimination on sparse rows, for ranks and linear solutions in any kind of number."""

from collections.abc import Collection, Hashable, Mapping
from fractions import Fraction
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Entry = TypeVar("Entry", float, Fraction)
_FLOAT_NOISE = 1e-8


class RowSpace(Generic[Key, Entry]):
    """The span of the rows added so far. A row maps the keys of its columns to their entries.

    What cancels is judged entry by entry, so the units of the columns do not matter.
    """

    def __init__(self, right_sides: Collection[Key] = (), noise: float = _FLOAT_NOISE) -> None:
        """The columns of the `right_sides` are carried along, and are never pivots.

        An entry that cancels to `noise` times its former magnitude counts as 0, unless it is a fraction.
        """
        self.noise = noise
        self.right_sides = right_sides
        self.rows: dict[Key, dict[Key, Entry]] = {}  # by their pivots, whose entry of 1 is left out

    def reduced(self, row: Mapping[Key, Entry]) -> dict[Key, Entry]:
        """What is left of the row once all pivots are eliminated from it. Empty if it is in the span."""
        rest = {key: entry for key, entry in row.items() if entry}
        for pivot, known in self.rows.items():
            if factor := rest.pop(pivot, None):
                for key, entry in known.items():
                    rest[key] = self._difference(rest.get(key, 0 * entry), factor * entry)
        return {key: entry for key, entry in rest.items() if entry}

    def add(self, row: Mapping[Key, Entry]) -> bool:
        """Adds the row, and returns whether it was independent of the earlier ones."""
        rest = self.reduced(row)
        if not (options := [key for key in rest if key not in self.right_sides]):
            return False
        pivot = max(options, key=lambda key: abs(rest[key]))
        self.rows[pivot] = {key: entry / rest[pivot] for key, entry in rest.items() if key != pivot}
        return True

    def solution(self, right_side: Key) -> dict[Key, float]:
        """The pivots' values that make each row sum to zero, with 1 for this right side and 0 for others."""
        found = {right_side: 1.0}
        for pivot, row in reversed(self.rows.items()):
            found[pivot] = -sum(entry * found.get(key, 0.0) for key, entry in row.items())
        del found[right_side]
        return found

    def _difference(self, first: Entry, second: Entry) -> Entry:
        result = first - second
        is_noise = not isinstance(result, Fraction) and abs(result) <= self.noise * abs(first)
        return 0 * result if is_noise else result
