"""What can be wrong with a user's files, and where. The words are in `wording`."""

import difflib
import traceback
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from reportgen.message_kinds import MessageKind


@dataclass(frozen=True)
class Message:
    """A key of the `wording` tables, with the values for its placeholders."""

    key: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)
    kind: MessageKind | None = None  # only where the program must tell this message from others


def say(key: str, kind: MessageKind | None = None, /, **values: object) -> Message:
    """The message of this key."""
    return Message(key, values, kind)


@dataclass(frozen=True)
class Either:
    """Items to be listed with "or". A plain tuple is listed with "and"."""

    items: tuple[object, ...]


@dataclass(frozen=True, order=True)
class Where:
    """A cell, counted from 1. Without a row it stands for the whole sheet or file."""

    sheet: str
    row: int = 0
    column: int = 1

    def at(self, column: int) -> "Where":
        return Where(self.sheet, self.row, column)

    def __str__(self) -> str:
        if not self.row:
            return self.sheet
        letters, rest = "", self.column
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{self.sheet}!{letters}{self.row}"


@dataclass(frozen=True)
class Fault:
    where: Where
    message: Message

    @property
    def kind(self) -> MessageKind | None:
        """The kind of its message, also where that stands inside one that names a part."""
        inner = self.message.values.get("fault")
        return inner.kind if isinstance(inner, Message) else self.message.kind


class InputError(Exception):
    """A fault in the user's input. Code that knows no cell leaves `where` to its caller."""

    def __init__(self, message: Message, where: Where | None = None) -> None:
        super().__init__(message, where)
        self.message = message
        self.where = where

    @property
    def kind(self) -> MessageKind | None:
        return self.message.kind

    def fault(self, fallback: Where) -> Fault:
        """The error as a fault at its own cell, or else at this one."""
        return Fault(self.where or fallback, self.message)


def refuse(
    key: str, where: Where | None = None, kind: MessageKind | None = None, /, **values: object
) -> InputError:
    """The error to raise, with the message of this key."""
    return InputError(Message(key, values, kind), where)


class OutOfTime(Exception):
    """A problem has used up its time. It is no `InputError`, so that no search takes it for a failed try."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


@dataclass
class Findings:
    """Collects faults, so that the user hears of all of them at once."""

    errors: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    def error(self, where: Where, key: str, /, **values: object) -> None:
        self.errors.append(Fault(where, Message(key, values)))

    def warn(self, where: Where, key: str, kind: MessageKind | None = None, /, **values: object) -> None:
        """Records a warning, unless the same one is already there."""
        if (fault := Fault(where, Message(key, values, kind))) not in self.warnings:
            self.warnings.append(fault)

    @contextmanager
    def at(self, where: Where) -> Iterator[None]:
        """Record an `InputError` from the block against this cell, and carry on."""
        try:
            yield
        except InputError as error:
            self.errors.append(error.fault(where))


def log_fault(details: str) -> None:
    """Keep the traceback of a fault of our own. It shows only where a program has set up logging."""
    import logging

    if (logger := logging.getLogger("reportgen")).hasHandlers():
        logger.error(details)


@contextmanager
def contained(where: Where, findings: Findings) -> Iterator[None]:
    """Like `Findings.at`, but a fault of our own, too, costs one problem only, and shows no traceback."""
    try:
        with findings.at(where):
            yield
    except OutOfTime as error:
        findings.error(where, "solve.numerics_time_limit", seconds=f"{error.seconds:g}")
    except Exception as error:
        log_fault(traceback.format_exc())
        findings.error(where, "solve.internal", reason=repr(error)[:200])


def did_you_mean(typed: str, known: Iterable[str], cutoff: float = 0.7) -> Message | str:
    """A sentence that offers the nearest known word, or nothing."""
    words = list(known)
    near = [word for word in words if word.casefold() == typed.casefold()]
    near = near or difflib.get_close_matches(typed, words, n=1, cutoff=cutoff)
    return say("hint.did_you_mean", word=near[0]) if near else ""
