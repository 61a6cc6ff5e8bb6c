"""Joins items into groups, pair by pair."""

from collections.abc import Iterable


def classes(items: Iterable[str], pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Each item with the first item that the pairs join it to."""
    first = {item: item for item in items}
    order = list(first)
    for one, other in pairs:
        kept, dropped = sorted((first[one], first[other]), key=order.index)
        first = {item: kept if name == dropped else name for item, name in first.items()}
    return first
