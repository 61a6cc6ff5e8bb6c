"""Names a part's symbols for the whole page: two parts share a name only where they share the quantity."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, TypeVar, cast

from reportgen.faults import say
from reportgen.maths.boxes import Box
from reportgen.maths.tree import Sym
from reportgen.maths.units.unit import Unit
from reportgen.model.document import Calculation, Illustration, Item, LinearSystem, Maths, Page, Passage
from reportgen.model.problem import Part, Problem
from reportgen.model.solution import Solution
from reportgen.model.text import Quoted, Rich, bare_label
from reportgen.report.compose.writer import Writer
from reportgen.solve.sharing import first_holders

T = TypeVar("T")


@dataclass(frozen=True)
class Composed:
    """A part, composed as if it stood alone."""

    solution: Solution
    page: Page
    writer: Writer
    scope: dict[str, str] = field(default_factory=dict)  # each symbol's name on the whole page

    @property
    def problem(self) -> Problem:
        return self.solution.task.problem

    @property
    def part(self) -> Part:
        assert self.problem.part
        return self.problem.part

    @property
    def tag(self) -> str:
        """The label as it stands before a question: (a), Part 2, or Low gear."""
        label = bare_label(self.part.label)
        if re.fullmatch(r"[^\W\d_]|[ivx]+", label):
            return f"({label})"
        if label.isdigit():
            return self.writer.words.plain(say("part.numbered", label=label))
        return label[:1].upper() + label[1:]

    def tagged(self, text: Rich) -> Rich:
        joint = " " if self.tag.endswith(")") else ": "
        return (self.tag, joint, *text) if text else (self.tag,)

    def name(self, symbol: str) -> str:
        return self.scope.get(symbol) or self.own_name(symbol)

    def own_name(self, symbol: str) -> str:
        return f"{symbol}@{self.part.label}"

    def inherits(self, symbol: str) -> bool:
        """Whether an earlier part has this very quantity."""
        return self.name(symbol) != self.own_name(symbol)

    def scoped(self, item: T) -> T:
        """The item with the whole page's names for the symbols, wherever they stand in it."""
        return cast(T, _renamed(item, self.name))


def share_names(parts: Sequence[Composed]) -> None:
    """Fills in each part's `scope`."""
    for part, holders in zip(parts, first_holders([part.solution for part in parts]), strict=True):
        part.scope.update({symbol: parts[holder].own_name(symbol) for symbol, holder in holders.items()})


def _renamed(item: Any, name: Callable[[str], str]) -> Any:
    """A copy of any piece of a page, with each symbol renamed by `name`."""
    match item:
        case Sym(symbol):
            return Sym(name(symbol))
        case Quoted(symbol, box, live):
            return Quoted(name(symbol), box, _renamed(live, name))
        case Illustration():
            return replace(item, caption=_renamed(item.caption, name))
        case tuple():
            return tuple(_renamed(entry, name) for entry in item)
        case Mapping():
            return {name(symbol): _renamed(entry, name) for symbol, entry in item.items()}
    if isinstance(item, Box | Maths | Unit) or not is_dataclass(item) or isinstance(item, type):
        return item
    record = replace(item, **{each.name: _renamed(getattr(item, each.name), name) for each in fields(item)})
    match record:
        case Item():
            return replace(record, symbol=name(record.symbol))
        case Passage():
            return replace(record, results=tuple(map(name, record.results)))
        case LinearSystem():
            return replace(record, unknowns=tuple(map(name, record.unknowns)))
        case Calculation():
            return replace(record, rivals=tuple((name(symbol), rival) for symbol, rival in record.rivals))
    return record
