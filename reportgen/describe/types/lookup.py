"""The catalogue in plain words and cell texts, for the command line, starter workbooks and the web page."""

from dataclasses import dataclass

from reportgen.describe.types.stored import StoredType, stored_type, type_names

__all__ = ["SymbolInfo", "TypeInfo", "describe", "type_names"]


@dataclass(frozen=True)
class SymbolInfo:
    """The texts are as they would be typed into a row. Only a usual given has a `value` and a `range`."""

    symbol: str
    description: str
    unit: str  # of the sample value or the usual answer, else SI
    value: str = ""  # a number, or an expression of other givens
    range: str = ""  # empty where the value is made of other givens


@dataclass(frozen=True)
class TypeInfo:
    name: str
    title: str
    statement: str  # may hold `$…$`, like a `Text` row
    is_train: bool
    givens: tuple[SymbolInfo, ...]
    finds: tuple[SymbolInfo, ...]
    others: tuple[SymbolInfo, ...]
    rows: tuple[tuple[str, ...], ...]  # the `Mesh`, `Equation` and like rows that the type stands for
    sizes: tuple[str, ...]  # those for which tooth counts and radii are interchangeable

    @property
    def symbols(self) -> tuple[SymbolInfo, ...]:
        return (*self.givens, *self.finds, *self.others)


def describe(name: str, language: str = "en") -> TypeInfo:
    """The type in plain words. An unknown name raises an `InputError` that offers the nearest."""
    stored = stored_type(name)
    meanings = stored.meanings

    def info(symbol: str, unit: str, value: str = "", span: str = "") -> SymbolInfo:
        return SymbolInfo(symbol, meanings[symbol].description(language), unit, value, span)

    return TypeInfo(
        name=stored.name,
        title=stored.title[language],
        statement=stored.statement[language],
        is_train=stored.is_train,
        givens=tuple(info(symbol, row.unit, row.value, row.range) for symbol, row in stored.givens.items()),
        finds=tuple(info(symbol, row.unit) for symbol, row in stored.finds.items()),
        others=tuple(
            info(symbol, meaning.unit)
            for symbol, meaning in stored.symbols.items()
            if symbol not in stored.givens and symbol not in stored.finds
        ),
        rows=_rows(stored, language),
        sizes=tuple(size for group in stored.size_groups for size in group),
    )


def _rows(stored: StoredType, language: str) -> tuple[tuple[str, ...], ...]:
    equations = [equation for step in stored.steps for equation in step.equations]
    return (
        *stored.rows,
        *(("Equation", equation.text, equation.statement[language]) for equation in equations),
        *(("Require", condition) for condition in stored.conditions),
    )
