"""The describer of gear trains: its keywords, how their rows are read, and their form in a fingerprint."""

import re
from collections.abc import Sequence
from typing import get_args

from reportgen.describe.describer import Contribution, Describer, Services
from reportgen.describe.gears.mechanism import (
    FRAME,
    Coaxial,
    Gear,
    Lock,
    Mesh,
    Method,
    MethodRow,
    TrainRow,
    mechanism_of,
)
from reportgen.faults import Findings, InputError, did_you_mean, refuse
from reportgen.maths.symbols import plain_spelling
from reportgen.maths.syntax.parser import parse_symbol
from reportgen.maths.tree import Num, Sym
from reportgen.model.form import Form, entry, maths, unless
from reportgen.model.problem import TypedProblem
from reportgen.read.grid import Cell, Row
from reportgen.read.keywords import Context, Keyword, folded

_BODY = re.compile(r"[^\W_]+'*")
_FRAME_WORDS = ("frame", "ram")
_IS_INTERNAL = dict.fromkeys(("external", "vnejsi", "vonkajsi", "vonkajsie"), False) | dict.fromkeys(
    ("internal", "vnitrni", "vnutorny", "vnutorne"), True
)
_METHODS: dict[str, Method] = {name: name for name in get_args(Method)}
_METHODS |= {"valeni": "rolling", "valenie": "rolling", "matice": "matrix", "matica": "matrix"}


def _body(cell: Cell) -> str:
    name = plain_spelling(cell.text())
    if not _BODY.fullmatch(name):
        raise refuse("train.body_name", cell.where, text=name)
    return FRAME if folded(name) in _FRAME_WORDS else name


def _gear(body: Cell, size: Cell) -> Gear:
    """The gear of these two cells. Its size is a plain tooth count or a symbol."""
    text = size.text()
    if text.isascii() and text.isdigit() and 0 < len(text.lstrip("0")) < 7:
        return Gear(_body(body), Num(str(int(text))))
    try:
        return Gear(_body(body), Sym(parse_symbol(text)))
    except InputError as error:
        raise error if error.where else refuse("train.size", size.where, text=text) from None


def _mesh(row: Row, _: Context) -> Mesh:
    first, second, kind = _gear(row["B"], row["C"]), _gear(row["D"], row["E"]), row["F"].text()
    if folded(kind) not in _IS_INTERNAL:
        raise refuse("train.kind", row["F"].where, hint=did_you_mean(kind, ("external", "internal")))
    carrier = FRAME if row["G"].is_empty else _body(row["G"])
    return Mesh(row["B"].where, first, second, _IS_INTERNAL[folded(kind)], carrier)


def _fixed(row: Row, _: Context) -> Lock:
    return Lock(row["B"].where, _body(row["B"]))


def _lock(row: Row, _: Context) -> Lock:
    return Lock(row["B"].where, _body(row["B"]), _body(row["C"]))


def _coaxial(row: Row, _: Context) -> Coaxial:
    return Coaxial(row["B"].where, _body(row["B"]), _body(row["C"]))


def _method(row: Row, _: Context) -> MethodRow:
    text = row["B"].text()
    if folded(text) not in _METHODS:
        raise refuse("setting.choice", name="Method", text=text, options=", ".join(get_args(Method)))
    return MethodRow(row["B"].where, _METHODS[folded(text)])


def _form(rows: Sequence[TrainRow]) -> dict[str, object]:
    """The train's rows for the fingerprint."""

    def gear(row: Gear) -> Form:
        return entry("Gear", body=row.body, size=maths(row.size))

    def mesh(row: Mesh) -> Form:
        return entry(
            "Mesh",
            first=gear(row.first),
            second=gear(row.second),
            is_internal=row.is_internal or None,
            carrier=unless(row.carrier, FRAME),
        )

    def link(row: Lock) -> Form:
        return entry("Link", first=row.first, second=unless(row.second, FRAME))

    typed = mechanism_of(rows)
    return {
        "meshes": list(map(mesh, typed.meshes)),
        "locks": list(map(link, typed.locks)),
        "coaxial": list(map(link, typed.coaxial)),
        "method": typed.method,
    }


def _contribute(
    rows: Sequence[TrainRow], problem: TypedProblem, _: Services, language: str, findings: Findings
) -> Contribution:
    from reportgen.describe.gears.expand import expand_train

    return expand_train(mechanism_of(rows), problem, language, findings)


_KEYWORDS = {
    "Mesh": Keyword("Záběr Záber Záběry Meshes", _mesh),
    "Fixed": Keyword("Pevný Pevné", _fixed, brings_symbols=False),
    "Lock": Keyword("Spojení Spojenie Spojenia", _lock, brings_symbols=False),
    "Coaxial": Keyword("Souosé Súosové", _coaxial, brings_symbols=False),
    "Method": Keyword("Metoda Metóda Metody", _method, brings_symbols=False),
}
GEARS = Describer(TrainRow, _KEYWORDS, _form, _contribute)
