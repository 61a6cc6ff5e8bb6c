"""`Type`, `Mesh`, `Fixed`, `Lock`, `Coaxial`, `Method` and `Plot` rows."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import get_args

from reportgen.faults import InputError, did_you_mean, refuse
from reportgen.maths.parser import parse_expression, parse_symbol
from reportgen.maths.symbols import plain_spelling
from reportgen.maths.tree import Num, Sym
from reportgen.model.mechanism import FRAME, Gear, Link, Mechanism, Mesh, Method, Plot
from reportgen.read.grid import Cell, Row
from reportgen.read.keywords import folded
from reportgen.read.values import constant, read_options, read_value

_BODY = re.compile(r"[^\W_]+'*")
_FRAME_WORDS = ("frame", "ram")
_IS_INTERNAL = dict.fromkeys(("external", "vnejsi", "vonkajsi", "vonkajsie"), False) | dict.fromkeys(
    ("internal", "vnitrni", "vnutorny", "vnutorne"), True
)
_METHODS: dict[str, Method] = {name: name for name in get_args(Method)}
_METHODS |= {"valeni": "rolling", "valenie": "rolling", "matice": "matrix", "matica": "matrix"}


@contextmanager
def _blaming(cell: Cell) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.message, error.where or cell.where) from None


def _body(cell: Cell) -> str:
    name = plain_spelling(cell.text())
    if not _BODY.fullmatch(name):
        raise refuse("train.body_name", cell.where, text=name)
    return FRAME if folded(name) in _FRAME_WORDS else name


def _gear(body: Cell, size: Cell) -> Gear:
    text = size.text()
    if text.isascii() and text.isdigit() and 0 < len(text.lstrip("0")) < 7:
        return Gear(_body(body), Num(str(int(text))))
    try:
        return Gear(_body(body), Sym(parse_symbol(text)))
    except InputError as error:
        raise error if error.where else refuse("train.size", size.where, text=text) from None


class MechanismReader:
    def __init__(self, digits: Callable[[str], str], givens: Collection[str]) -> None:
        """`digits` settles the decimal marks in a cell's text."""
        self.digits = digits
        self.givens = givens
        self.mechanism = Mechanism()
        self.plots: list[Plot] = []

    def readers(self) -> dict[str, Callable[[Row], None]]:
        return {
            "Type": self._type,
            "Mesh": self._mesh,
            "Fixed": self._fixed,
            "Lock": self._lock,
            "Coaxial": self._coaxial,
            "Method": self._method,
            "Plot": self._plot,
        }

    def _type(self, row: Row) -> None:
        if self.mechanism.type_where:
            raise refuse("type.twice", first=str(self.mechanism.type_where))
        self.mechanism = replace(self.mechanism, type_name=row["B"].text(), type_where=row["B"].where)

    def _mesh(self, row: Row) -> None:
        first, second, kind = _gear(row["B"], row["C"]), _gear(row["D"], row["E"]), row["F"].text()
        if folded(kind) not in _IS_INTERNAL:
            hint = did_you_mean(kind, ("external", "internal"))
            raise refuse("train.kind", row["F"].where, hint=hint)
        carrier = FRAME if row["G"].is_empty else _body(row["G"])
        mesh = Mesh(row["B"].where, first, second, _IS_INTERNAL[folded(kind)], carrier)
        self.mechanism = replace(self.mechanism, meshes=(*self.mechanism.meshes, mesh))

    def _fixed(self, row: Row) -> None:
        link = Link(row["B"].where, _body(row["B"]))
        self.mechanism = replace(self.mechanism, locks=(*self.mechanism.locks, link))

    def _lock(self, row: Row) -> None:
        link = Link(row["B"].where, _body(row["B"]), _body(row["C"]))
        self.mechanism = replace(self.mechanism, locks=(*self.mechanism.locks, link))

    def _coaxial(self, row: Row) -> None:
        link = Link(row["B"].where, _body(row["B"]), _body(row["C"]))
        self.mechanism = replace(self.mechanism, coaxial=(*self.mechanism.coaxial, link))

    def _method(self, row: Row) -> None:
        text = row["B"].text()
        if folded(text) not in _METHODS:
            raise refuse("setting.choice", name="Method", text=text, options=", ".join(get_args(Method)))
        self.mechanism = replace(self.mechanism, method=_METHODS[folded(text)])

    def _plot(self, row: Row) -> None:
        quantity = parse_expression(self.digits(row["B"].typed()))
        with _blaming(row["C"]):
            plot = Plot(row["B"].where, quantity, parse_symbol(row["C"].text()))
        with _blaming(row["D"]):
            if text := self.digits(row["D"].text()):
                ends = [
                    read_value(end.strip(), (), False) for end in re.split(r"\.\.\.?|step|krok", text)[:2]
                ]
                low, high = constant(ends[0][0]), constant(ends[-1][0])
                if not low < high:
                    raise refuse("plot.span", text=text)
                plot = replace(plot, span=(low, high), span_unit=ends[-1][1] or ends[0][1])
        if row["E"].is_empty != row["F"].is_empty:
            raise refuse("plot.family", row["F" if row["F"].is_empty else "E"].where)
        if not row["E"].is_empty:
            with _blaming(row["E"]):
                family = parse_expression(self.digits(row["E"].typed()))
            with _blaming(row["F"]):
                values, unit = read_options(self.digits(row["F"].text()), (), False)
            plot = replace(plot, family=family, family_values=values, family_unit=unit)
        self.plots.append(plot)
