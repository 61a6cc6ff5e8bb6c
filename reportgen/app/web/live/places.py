"""Tells what a problem says from where it stands, since a row inserted above it moves all its cells."""

import hashlib
import io
import pickle
from collections.abc import Iterator
from dataclasses import dataclass, replace

from reportgen.faults import Fault, Message, Where
from reportgen.model.problem import Problem, Settings
from reportgen.model.solution import Outcome

Rows = tuple[tuple[str, int], ...]  # each with its sheet


@dataclass(frozen=True)
class Fingerprint:
    """A problem's content without its place. Equal `digest`s differ only in their `rows`."""

    digest: str
    rows: Rows


class _Pickler(pickle.Pickler):
    def __init__(self, output: io.BytesIO) -> None:
        super().__init__(output)
        self.fast = True  # so that the bytes depend on the values alone, not on which objects are shared
        self.rows: dict[tuple[str, int], int] = {}

    def persistent_id(self, item: object) -> tuple[int, int] | None:
        if not isinstance(item, Where):
            return None
        return self.rows.setdefault((item.sheet, item.row), len(self.rows)), item.column


def fingerprint(problem: Problem, settings: Settings) -> Fingerprint:
    output = io.BytesIO()
    pickler = _Pickler(output)
    pickler.dump((problem, replace(settings, title="", course="", author="", date="", paper="", seed=None)))
    return Fingerprint(hashlib.sha256(output.getvalue()).hexdigest(), tuple(pickler.rows))


def _texts_in(message: Message) -> Iterator[str]:
    for value in message.values.values():
        if isinstance(value, Message):
            yield from _texts_in(value)
        elif isinstance(value, str):
            yield value


def moved(outcome: Outcome, old: Rows, problem: Problem, new: Rows) -> Outcome | None:
    """The outcome with its faults in their new cells. None if a message has a cell in its very words."""
    if old == new:
        return outcome
    faults = (*outcome.errors, *outcome.warnings)
    texts = [text for fault in faults for text in _texts_in(fault.message)]
    if any(f"{sheet}!" in text for sheet, _ in old for text in texts):
        return None
    rows = dict(zip(old, new, strict=True))

    def move(fault: Fault) -> Fault:
        place = fault.where.sheet, fault.where.row
        return Fault(Where(*rows.get(place, place), fault.where.column), fault.message)

    errors, warnings = tuple(map(move, outcome.errors)), tuple(map(move, outcome.warnings))
    return Outcome(problem, outcome.solutions, errors, warnings)
