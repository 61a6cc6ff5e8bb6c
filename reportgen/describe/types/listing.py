"""The catalogue as the terminal shows it. Symbols are spelled as they would be typed."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from reportgen.describe.types.lookup import TypeInfo, describe, type_names
from reportgen.describe.types.quantities import twin
from reportgen.wording.lookup import Wording, wording


def print_types(language: str) -> None:
    """Prints the names and titles of all types, the gear trains first."""
    words, console = wording(language), Console(markup=False, highlight=False)
    types = [describe(name, language) for name in type_names()]
    width = max(len(info.name) for info in types)
    for key, is_train in (("listing.trains", True), ("listing.others", False)):
        console.print(words[key], style="bold")
        console.print(
            _table((info.name.ljust(width), info.title) for info in types if info.is_train == is_train)
        )
        console.print()
    console.print(words["listing.more"])


def print_type(name: str, language: str) -> None:
    """Prints one type's statement, symbols and rows."""
    words, console = wording(language), Console(markup=False, highlight=False)
    info = describe(name, language)
    console.print(f"{info.name}: {info.title}", style="bold")
    console.print(_plain(info.statement))
    console.print(_symbols(info, words))
    console.print(words["listing.rows"])
    console.print(
        _table((keyword, " | ".join(map(_plain, filter(None, cells)))) for keyword, *cells in info.rows)
    )
    console.print()
    console.print(words["listing.any_way"])
    if info.sizes:
        sizes, others = ", ".join(info.sizes), ", ".join(map(twin, info.sizes))
        console.print(words["listing.other_sizes"].format(sizes=sizes, others=others))
    console.print(words["listing.start"].format(name=info.name), soft_wrap=True)


def _symbols(info: TypeInfo, words: Wording) -> Table:
    """The table of a type's symbols, with their meanings, units and usual values."""

    def local(numbers: str) -> str:
        return "..".join(end.replace(".", words.style.decimal_mark) for end in numbers.split(".."))

    rows = [
        (
            row.symbol,
            row.description,
            row.unit,
            words["listing.asked"] if row in info.finds else local(row.value),
            local(row.range),
        )
        for row in info.symbols
    ]
    keys = ("terminal.symbol", "listing.meaning", "terminal.unit", "listing.usually", "listing.range")
    return _table(rows, [words[key] for key in keys])


def _table(rows: Iterable[Sequence[str]], headers: Sequence[str] = ()) -> Table:
    """A table for the terminal, whose long cells wrap."""
    table = Table(*headers, box=box.SIMPLE_HEAD if headers else None, show_header=bool(headers))
    for row in rows:
        table.add_row(*map(Text, row))
    for column in table.columns:
        column.overflow = "fold"
    table.columns[0].no_wrap = True
    return table


def _plain(text: str) -> str:
    return text.replace("$", "")
