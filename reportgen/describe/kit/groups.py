"""Joins items into groups, pair by pair."""

from collections.abc import Iterable


def equivalence_classes(items: Iterable[str], pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Maps each item to the first item of the group that the pairs join it to."""
    first = {item: item for item in items}
    order = list(first)
    for one, other in pairs:
        kept, dropped = sorted((first[one], first[other]), key=order.index)
        first = {item: kept if name == dropped else name for item, name in first.items()}
    return first
