"""A type as its file holds it. Mathematics is still text here. docs/catalogue.md describes the files."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from reportgen.describe.kit.groups import equivalence_classes
from reportgen.describe.types.quantities import TypeQuantity, Words, named_meaning, with_twins
from reportgen.faults import did_you_mean, refuse
from reportgen.wording.lookup import LANGUAGES

_FOLDER = files("reportgen.describe.types").joinpath("catalogue")


@dataclass(frozen=True)
class Sample:
    """The cells of a usual `Given` row."""

    value: str
    unit: str
    range: str = ""


@dataclass(frozen=True)
class Asked:
    unit: str
    needs: tuple[str, ...] = ()  # it is asked for by default only where all of these are given


@dataclass(frozen=True)
class StoredFigure:
    draw: str
    caption: Words


@dataclass(frozen=True)
class StoredEquation:
    text: str
    statement: Words
    only_for: tuple[str, ...]  # if any, it is left out of a problem that names none of them
    unless: tuple[str, ...]  # it is left out of a problem that names any of these
    true_sizes: bool  # more than a ratio of sizes matters, so teeth cannot stand for radii


@dataclass(frozen=True)
class TypeStep:
    title: Words
    text: Words
    lines: tuple[str, ...]
    figure: StoredFigure | None
    equations: tuple[StoredEquation, ...]


@dataclass(frozen=True)
class StoredPlot:
    of: str
    against: str
    span: tuple[float, float]
    family: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class StoredType:
    name: str
    title: Words
    statement: Words
    symbols: Mapping[str, TypeQuantity]
    givens: Mapping[str, Sample]
    finds: Mapping[str, Asked]
    rows: tuple[tuple[str, ...], ...]  # for other describers: a keyword, and the cells from B on
    size_groups: tuple[tuple[str, ...], ...]  # within each, only the ratios matter
    figure: StoredFigure | None
    steps: tuple[TypeStep, ...]
    conditions: tuple[str, ...]
    limits: tuple[str, ...]  # conditions that go without saying
    cautions: tuple[str, ...]
    remarks: tuple[tuple[tuple[str, ...], Words], ...]
    notes: tuple[Words, ...]
    spelled_out: tuple[str, ...]
    plot: StoredPlot | None
    signs: Mapping[str, Sequence[str]]  # by a sign convention's wording key, its answers; [] is all

    @property
    def is_train(self) -> bool:
        return bool(_meshing_sizes(self.rows))

    @property
    def meanings(self) -> dict[str, TypeQuantity]:
        """The meaning of each of its symbols, and of those that may stand for them."""
        return with_twins(self.symbols, {size for group in self.size_groups for size in group})


@cache
def type_names() -> tuple[str, ...]:
    found = (file.name for file in _FOLDER.iterdir())
    return tuple(sorted(name.removesuffix(".toml") for name in found if name.endswith(".toml")))


def stored_type(typed: str) -> StoredType:
    """The type of this name, in any case and with spaces for hyphens. Raises InputError if none."""
    name = _hyphenated(typed)
    if name in type_names():
        return _load(name)
    titled = {_hyphenated(title): other for other in type_names() for title in _load(other).title.values()}
    holding = [other for other in type_names() if name and name in other]
    guess = titled.get(name) or (holding[0] if len(holding) == 1 else name)
    raise refuse("catalogue.unknown", name=typed, hint=did_you_mean(guess, type_names(), cutoff=0.55))


def _hyphenated(text: str) -> str:
    return re.sub(r"[\s_‐‑–—-]+", "-", text.strip().casefold())


def _words(table: Mapping[str, Any]) -> Words:
    """The table's text by language: in every language, or empty in all."""
    is_worded = any(language in table for language in LANGUAGES)
    return {language: table[language] if is_worded else "" for language in LANGUAGES}


def _figure(table: Mapping[str, Any]) -> StoredFigure | None:
    return StoredFigure(table["figure"]["draw"], _words(table["figure"])) if "figure" in table else None


def _step(table: Mapping[str, Any]) -> TypeStep:
    """The record of one `[[step]]` table of a type's file."""
    equations = tuple(
        StoredEquation(
            row["is"],
            _words(row),
            tuple(row.get("for", ())),
            tuple(row.get("unless", ())),
            row.get("true_sizes", False),
        )
        for row in table["equation"]
    )
    title, text = _words(table.get("title", {})), _words(table.get("text", {}))
    return TypeStep(title, text, tuple(table.get("lines", ())), _figure(table), equations)


def _meshing_sizes(rows: tuple[tuple[str, ...], ...]) -> list[tuple[str, str]]:
    return [(row[2], row[4]) for row in rows if row[0] == "Mesh"]


def _size_groups(pairs: list[tuple[str, str]]) -> tuple[tuple[str, ...], ...]:
    first = equivalence_classes((size for pair in pairs for size in pair), pairs)
    return tuple(
        tuple(size for size in first if first[size] == name) for name in dict.fromkeys(first.values())
    )


@cache
def _load(name: str) -> StoredType:
    """The record of the type's TOML file."""
    data = tomllib.loads(_FOLDER.joinpath(f"{name}.toml").read_text(encoding="utf-8"))

    def rows(key: str) -> tuple[tuple[str, ...], ...]:
        return tuple(map(tuple, data.get(key, ())))

    plot = data.get("plot")
    return StoredType(
        name=name,
        title=_words(data["title"]),
        statement=_words(data["statement"]),
        symbols={
            symbol: named_meaning(*entry)
            if isinstance(entry, list)
            else TypeQuantity(entry["unit"], _words(entry))
            for symbol, entry in data["symbols"].items()
        },
        givens={symbol: Sample(*cells) for symbol, cells in data["given"].items()},
        finds={
            symbol: Asked(entry) if isinstance(entry, str) else Asked(entry["unit"], tuple(entry["needs"]))
            for symbol, entry in data["find"].items()
        },
        rows=rows("rows"),
        size_groups=rows("sizes") + _size_groups(_meshing_sizes(rows("rows"))),
        figure=_figure(data),
        steps=tuple(map(_step, data.get("step", ()))),
        conditions=tuple(data.get("require", ())),
        limits=tuple(data.get("limits", ())),
        cautions=tuple(data.get("cautions", ())),
        remarks=tuple((tuple(row["when"]), _words(row)) for row in data.get("remark", ())),
        notes=tuple(map(_words, data.get("note", ()))),
        spelled_out=tuple(data.get("spelled_out", ())),
        signs=data.get("signs", {}),
        plot=plot
        and StoredPlot(
            plot["of"], plot["against"], tuple(plot["span"]), plot["family"], tuple(plot["values"])
        ),
    )
