"""Turns a `Message` into a sentence: with typeset mathematics for a page, or as plain text."""

import datetime
import tomllib
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from importlib.resources import files
from string import Formatter
from typing import Any, TypeVar

from reportgen.faults import Either, Message
from reportgen.maths.numbers import Style
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.tree import Expr, Measure, Relation

LANGUAGES = ("en", "cs", "sk")
Shown = TypeVar("Shown")


@cache
def _fields(text: str) -> tuple[tuple[str, str | None], ...]:
    """Each run of words, with the name in braces that follows it."""
    return tuple((literal, name) for literal, name, _, _ in Formatter().parse(text))


class Wording:
    """The messages of one language, by keys such as `page.date`, and its way of writing numbers."""

    def __init__(self, language: str, tables: Mapping[str, Any]) -> None:
        self.language = language
        notation = tables["notation"]
        self.style = Style(notation["decimal_mark"], notation["functions"], notation["units"])
        self._tables = tables
        self.months: list[str] = notation["months"]
        self.entries: dict[str, str] = {
            f"{table}.{key}": text
            for table, entries in tables.items()
            if table != "notation"
            for key, text in entries.items()
        }

    def __getitem__(self, key: str) -> str:
        return self.entries[key]

    def table(self, name: str) -> dict[str, str]:
        return dict(self._tables.get(name, {}))

    def date(self, day: datetime.date) -> str:
        return self["page.date"].format(day=day.day, month=self.months[day.month - 1], year=day.year)

    def verdict(self, holds: bool | None) -> str:
        return self["label.undecided" if holds is None else "label.yes" if holds else "label.no"]

    def expand(self, value: object, show: Callable[[object], Shown]) -> Iterator[str | Shown]:
        """The pieces of a message. `show` writes whatever is neither a word nor a list."""
        if isinstance(value, str):
            yield value
        elif isinstance(value, Message):
            for literal, name in _fields(self[value.key]):
                yield literal
                if name:
                    yield from self.expand(value.values[name], show)
        elif isinstance(value, tuple | Either):
            items = value.items if isinstance(value, Either) else value
            last_joint = self["word.or" if isinstance(value, Either) else "word.and"]
            for position, item in enumerate(items):
                if position:
                    yield f" {last_joint} " if position == len(items) - 1 else ", "
                yield from self.expand(item, show)
        else:
            yield show(value)

    def plain(self, message: Message) -> str:
        """Mathematics is written as it would be typed, so that it can be copied into a cell."""
        return "".join(map(str, self.expand(message, self._typed))).strip()

    def _typed(self, value: object) -> str:
        if isinstance(value, Measure):
            return f"{value.text.replace('.', self.style.decimal_mark)} {value.unit.text}".strip()
        if isinstance(value, Relation) and isinstance(value.sides[-1], Measure) and value.signs == ("=",):
            return " = ".join(map(self._typed, value.sides))
        return calculator(value, typed=True) if isinstance(value, Expr | Relation) else str(value)


@cache
def wording(language: str) -> Wording:
    """All the files in the language's folder, each of which covers one topic."""
    tables: dict[str, dict[str, Any]] = {}
    for file in sorted(files("reportgen.wording").joinpath(language).iterdir(), key=lambda file: file.name):
        for name, entries in tomllib.loads(file.read_text(encoding="utf-8")).items():
            tables.setdefault(name, {}).update(entries)
    return Wording(language, tables)
