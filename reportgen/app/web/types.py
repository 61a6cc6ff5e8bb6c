"""Routes for the catalogue and for starter workbooks."""

from typing import Any

from flask import Blueprint, Response, abort, request

from reportgen.api.starter.book import starter_book
from reportgen.api.starter.choices import units_like
from reportgen.api.starter.figures import figure_of
from reportgen.api.starter.problems import sample, settings_sheet, type_sheet
from reportgen.api.starter.writer import workbook_bytes
from reportgen.app.web.replies import MEDIA_TYPES, download, stop, words
from reportgen.app.web.solutions import shown
from reportgen.app.web.state import state
from reportgen.describe.types.lookup import SymbolInfo, TypeInfo, describe, type_names
from reportgen.maths.printers.layout import symbol_box
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.syntax.parser import parse_symbol

routes = Blueprint("types", __name__)

_LONGEST_FIELD = 500


def _type_named(name: str) -> TypeInfo:
    return describe(name, words().language) if name in type_names() else abort(404)


@routes.get("/types/<name>/figure.svg")
def figure(name: str) -> Response:
    with state().turn:
        return Response(figure_of(_type_named(name).name, "svg") or abort(404), mimetype=MEDIA_TYPES[".svg"])


@routes.get("/types/<name>")
def form(name: str) -> dict[str, Any]:
    """The form for a type: each symbol with its role, its sample value and the units on offer."""

    def fields(row: SymbolInfo, role: str) -> dict[str, Any]:
        letter, _, index = row.symbol.replace("'", "").partition("_")
        return {
            "symbol": row.symbol,
            "letter": plain(symbol_box(parse_symbol(letter))) + "′" * row.symbol.count("'"),
            "index": index,
            "description": row.description,
            "role": role,
            "value": sample(row, words()),
            "unit": row.unit,
            "units": units_like(row.unit),
        }

    info = _type_named(name)
    roles = {"given": info.givens, "find": info.finds, "unused": info.others}
    with state().turn:
        return {"title": info.title, "symbols": [fields(row, role) for role in roles for row in roles[role]]}


@routes.post("/types/<name>")
def solve(name: str) -> dict[str, Any]:
    """Solve the form of a type, by way of the same workbook that the user can download."""
    info = _type_named(name)

    def rows(role: str) -> list[SymbolInfo]:
        return [
            SymbolInfo(row.symbol, row.description, typed("unit", row), typed("value", row))
            for row in info.symbols
            if typed("role", row) == role
        ]

    def typed(field: str, row: SymbolInfo) -> str:
        text = request.form.get(f"{field}:{row.symbol}", "").strip()
        return text if len(text) <= _LONGEST_FIELD else stop("web.too_long", limit=_LONGEST_FIELD)

    givens, finds = rows("given"), rows("find")
    if not finds:
        stop("web.nothing_to_find")
    path = state().new_folder() / f"{name}.xlsx"
    with state().turn:
        draft = type_sheet(name, info, givens, finds, words())
        path.write_bytes(workbook_bytes([draft, settings_sheet(words(), False)], words()))
    cells = {
        f"{name}!{letter}{number}": {"symbol": line.cells[0], "field": field}
        for number, line in enumerate(draft.lines, 1)
        if line.keyword in ("Given", "Find") and line.cells
        for letter, field in zip("BCD", ("role", "value", "unit"), strict=True)
    }
    return shown(state().add_book(path)) | {"cells": cells}


@routes.get("/starter/<any(example, class):kind>")
def starter(kind: str) -> Response:
    with state().turn:
        return download(starter_book((), words(), kind == "class"), f"{words()['web.starter_name']}.xlsx")
