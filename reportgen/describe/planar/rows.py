"""The describer of planar mechanics: its keywords, how they are read, and their form in a fingerprint."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import assert_never

from reportgen.describe.describer import Contribution, Describer
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.mechanism import FRAME, Bearing, PlanarRow, Sense, Stop
from reportgen.faults import Findings, InputError, refuse
from reportgen.maths.algebra import is_literal, rational
from reportgen.maths.parser import parse_expression, parse_symbol
from reportgen.maths.symbols import plain_spelling
from reportgen.maths.tree import ZERO, Expr, Measure, Mul, Neg, Num, Sym, names, replace
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import Unit
from reportgen.model.form import Form, entry, maths
from reportgen.model.problem import Problem
from reportgen.read.formulas import as_typed
from reportgen.read.grid import Cell, Row, blaming
from reportgen.read.keywords import Context, Keyword, folded
from reportgen.read.values import read_value

_NAME = re.compile(r"[^\W_]{1,24}'{0,3}")
_AMOUNT_AND_WORD = re.compile(r"(?<![\w.^])(\d+(?:\.\d+)?) ?([^\W\d_]+)(?![\w'(])")
_FRAME_WORDS = ("frame", "ground", "ram")
_WAYS = {
    word: degrees
    for degrees, words in {
        "0": "right doprava vpravo →",
        "90": "up nahoru vzhuru nahor hore ↑",
        "180": "left doleva dolava vlevo vlavo ←",
        "270": "down dolu nadol dole ↓",
    }.items()
    for word in words.split()
}
_SENSES: dict[str, Sense] = {
    **dict.fromkeys(("ccw", "anticlockwise", "counterclockwise", "proti", "↺"), 1),
    **dict.fromkeys(("cw", "clockwise", "po", "↻"), -1),
}


def _as_name(text: str) -> str:
    """`O_2` and `O2` are one name, since it goes into subscripts."""
    return plain_spelling(text).replace("_", "")


def _name(cell: Cell, text: str | None = None) -> str:
    text = cell.text() if text is None else text
    if not _NAME.fullmatch(_as_name(text)):
        raise refuse("planar.name" if text else "planar.no_name", cell.where, text=text)
    return _as_name(text)


def _names(cell: Cell) -> tuple[str, ...]:
    return tuple(_name(cell, word) for word in re.findall(r"[^\s,;]+", cell.text()) or [""])


def _optional_name(cell: Cell) -> str | None:
    return None if cell.is_empty else _name(cell)


def _body(cell: Cell, default: str | None = None) -> str:
    name = default if cell.is_empty and default else _name(cell)
    return FRAME if folded(name) in _FRAME_WORDS else name


def _text(cell: Cell, context: Context) -> str:
    """Excel takes `-r` for a formula, and cannot work it out."""
    is_mistaken = cell.formula and (cell.content is None or cell.is_error or cell.formula[1:2] in "+-")
    return context.digits(as_typed(cell, context.givens) if is_mistaken else cell.text())


def _size(cell: Cell, context: Context, usual: str) -> Expr:
    """An expression, or a number with a unit like the `usual` one. So `2 m` is a length, or twice a mass."""
    with blaming(cell):
        if not (text := _text(cell, context)):
            raise refuse("planar.no_size", example=f"2 {usual}".strip())
        amount, unit = None, None
        with suppress(InputError):
            amount, unit = read_value(text, (), False)
        if amount and unit and _fits(unit, usual):
            return _measure(amount, unit)
        is_measure = amount and unit and not set(re.findall(r"[^\W\d]\w*", text)) <= set(context.givens)
        if is_measure and unit and (len(unit.text) > 1 or unit.text == "°"):
            raise refuse("planar.wrong_unit", text=text, unit=usual or "1")
        expr = _with_lengths(text) if usual == "m" else parse_expression(text)
        if usual and rational(expr):
            raise refuse("planar.needs_unit", text=text, unit=usual)
        return ZERO if rational(expr) == 0 else expr


def _with_lengths(text: str) -> Expr:
    """`a + 0.5 m` and `2 m*cos(alpha)` have a length in them, and no symbol m."""
    lengths: dict[Expr, Expr] = {}

    def stand_in(match: re.Match[str]) -> str:
        with suppress(InputError):
            if _fits(unit := parse_unit(match[2]), "m"):
                name = f"length_{len(text)}_{len(lengths)}"
                lengths[Sym(name)] = Measure(match[1], unit)
                return f" {name} "
        return match[0]

    shorter = _AMOUNT_AND_WORD.sub(stand_in, text)
    with suppress(InputError):
        return replace(parse_expression(shorter), lengths)
    return parse_expression(text)  # its fault then quotes what was typed


def _fits(unit: Unit, usual: str) -> bool:
    if usual == "°":
        return unit.angle_power == 1 and not any(unit.dimension)
    return unit.dimension == parse_unit(usual).dimension


def _measure(amount: Expr, unit: Unit) -> Expr:
    size = amount.operand if isinstance(amount, Neg) else amount
    if not is_literal(amount) or not isinstance(size, Num):
        return Mul((amount, Measure("1", unit)))
    measure = Measure(size.text, unit)
    return ZERO if not size.value else measure if size is amount else Neg(measure)


def _force(cell: Cell, context: Context, usual: str) -> Expr:
    """Where a force belongs, a pound is one."""
    text = (
        re.sub(r"(?<![A-Za-z_])lbs?(?![A-Za-z_])", "lbf", cell.content)
        if isinstance(cell.content, str)
        else ""
    )
    return _size(Cell(cell.where, text) if text and not cell.formula else cell, context, usual)


def _optional_size(cell: Cell, context: Context, usual: str) -> Expr | None:
    return None if cell.is_empty else _size(cell, context, usual)


def _bearing(cell: Cell, context: Context, default: str = "") -> Bearing:
    with blaming(cell):
        text = _text(cell, context) if not cell.is_empty else default
    if not text:
        raise refuse("planar.no_direction", cell.where)
    if degrees := _WAYS.get(folded(text)):
        return Bearing(Measure(degrees, parse_unit("°")))
    words = tuple(
        map(_as_name, re.findall(r"[^\s,;]+", cell.content if isinstance(cell.content, str) else ""))
    )
    if len(words) != 2 or not all(map(_NAME.fullmatch, words)):
        return Bearing(_size(cell, context, "°"))
    with suppress(InputError):
        if len(names(angle := _size(cell, context, "°"))) < 2:
            return Bearing(angle, words)
    return Bearing(None, words)


def _sense(cell: Cell, text: str) -> Sense:
    if folded(text) not in _SENSES:
        raise refuse("planar.sense", cell.where)
    return _SENSES[folded(text)]


def _symbol(cell: Cell) -> str:
    with blaming(cell):
        if cell.is_empty:
            raise refuse("planar.no_tension")
        return parse_symbol(cell.text())


def _stop(cell: Cell) -> Stop:
    name, _, sense = " ".join(cell.text().split()).partition(" ")
    return Stop(_name(cell, name), _sense(cell, sense) if sense else None)


def _point(row: Row, context: Context) -> PlanarRow:
    name, x, y = _name(row["B"]), _size(row["C"], context, "m"), _size(row["D"], context, "m")
    return typed.Point(row["B"].where, name, x, y, _optional_name(row["E"]))


def _distance(row: Row, context: Context) -> PlanarRow:
    return typed.Distance(row["B"].where, _name(row["B"]), _name(row["C"]), _size(row["D"], context, "m"))


def _body_row(row: Row, context: Context) -> PlanarRow:
    name, points = _body(row["B"]), () if row["C"].is_empty else _names(row["C"])
    mass, inertia = _optional_size(row["D"], context, "kg"), _optional_size(row["E"], context, "kg*m^2")
    return typed.Body(row["B"].where, name, points, mass, inertia, _optional_name(row["F"]))


def _wheel(row: Row, context: Context) -> PlanarRow:
    name, centre = _name(row["B"]), _name(row["C"])
    return typed.Wheel(row["B"].where, name, centre, _size(row["D"], context, "m"), _body(row["E"], name))


def _bar(row: Row, _: Context) -> PlanarRow:
    if row["C"].is_empty and len(ends := _names(row["B"])) == 2:
        return typed.Bar(row["B"].where, *ends)
    return typed.Bar(row["B"].where, _name(row["B"]), _name(row["C"]))


def _fixed_support(holds_rotation: bool, row: Row, _: Context) -> PlanarRow:
    return typed.Support(row["B"].where, _name(row["B"]), holds_rotation)


def _sliding_support(holds_rotation: bool, row: Row, context: Context) -> PlanarRow:
    point, surface = _name(row["B"]), _bearing(row["C"], context, "right")
    friction = _optional_size(row["D"], context, "")
    on = _body(row["E"], FRAME)
    return typed.Support(
        row["B"].where, point, holds_rotation, surface, None if friction == ZERO else friction, on
    )


def _rolls(row: Row, _: Context) -> PlanarRow:
    return typed.Rolls(row["B"].where, _name(row["B"]), _body(row["C"], FRAME), _name(row["D"]))


def _rope(row: Row, _: Context) -> PlanarRow:
    name, cells = _symbol(row["B"]), [cell for column, cell in sorted(row.cells.items()) if column > 2]
    stops = tuple(_stop(cell) for cell in cells if not cell.is_empty and not cell.text().startswith("#"))
    if len(stops) < 2:
        raise refuse("planar.short_rope", row["D"].where)
    return typed.Rope(row["B"].where, name, stops)


def _slips(row: Row, context: Context) -> PlanarRow:
    rope, wheel, friction = _symbol(row["B"]), _name(row["C"]), _size(row["D"], context, "")
    sense = 1 if friction == ZERO and row["E"].is_empty else _sense(row["E"], row["E"].text())
    return typed.Slips(row["B"].where, rope, wheel, friction, sense)


def _force_row(row: Row, context: Context) -> PlanarRow:
    size, point = _force(row["B"], context, "N"), _name(row["C"])
    return typed.Force(row["B"].where, size, point, _bearing(row["D"], context), _optional_name(row["E"]))


def _couple(row: Row, context: Context) -> PlanarRow:
    size, on = _force(row["B"], context, "N*m"), _name(row["C"])
    return typed.Couple(row["B"].where, size, on, _sense(row["D"], row["D"].text() or "ccw"))


def _load(row: Row, context: Context) -> PlanarRow:
    first, start, end = _force(row["B"], context, "N/m"), _name(row["C"]), _name(row["D"])
    last = first if row["E"].is_empty else _force(row["E"], context, "N/m")
    return typed.Load(row["B"].where, first, start, end, last, _bearing(row["F"], context, "down"))


def _beam(row: Row, context: Context) -> PlanarRow:
    return typed.Beam(row["B"].where, _names(row["B"]), _optional_size(row["C"], context, "N*m^2"))


_Typed = (
    typed.Point | typed.Distance | typed.Body | typed.Wheel | typed.Bar | typed.Support | typed.Rolls
) | (typed.Rope | typed.Slips | typed.Force | typed.Couple | typed.Load | typed.Beam)


def _cells(row: _Typed) -> tuple[str, list[object]]:
    """The word for the row, and its cells. Issued keys hold these, so neither may change."""

    def way(bearing: Bearing | None) -> Form | None:
        return [maths(bearing.angle), *bearing.points] if bearing else None

    match row:
        case typed.Point():
            return "Point", [row.name, maths(row.x), maths(row.y), row.origin]
        case typed.Distance():
            return "Distance", [row.start, row.end, maths(row.length)]
        case typed.Body():
            return "Body", [row.name, list(row.points), maths(row.mass), maths(row.inertia), row.centre]
        case typed.Wheel():
            return "Wheel", [row.name, row.centre, maths(row.radius), row.body]
        case typed.Bar():
            return "Bar", [row.start, row.end]
        case typed.Support():
            return "Support", [row.point, row.holds_rotation, way(row.surface), maths(row.friction), row.on]
        case typed.Rolls():
            return "Rolls", [row.wheel, row.on, row.point]
        case typed.Rope():
            return "Rope", [row.name, *([stop.name, stop.sense] for stop in row.stops)]
        case typed.Slips():
            return "Slips", [row.rope, row.wheel, maths(row.friction), row.sense]
        case typed.Force():
            return "Force", [maths(row.size), row.point, way(row.direction), row.body]
        case typed.Couple():
            return "Couple", [maths(row.size), row.on, row.sense]
        case typed.Load():
            return "Load", [maths(row.first), row.start, row.end, maths(row.last), way(row.direction)]
        case typed.Beam():
            return "Beam", [list(row.points), maths(row.stiffness)]
    assert_never(row)


def _form(rows: Sequence[PlanarRow]) -> dict[str, object]:
    found = [_cells(row) for row in rows if isinstance(row, _Typed)]
    return {"planar": [entry(word, cells=cells) for word, cells in found]}


def _contribute(
    rows: Sequence[PlanarRow], problem: Problem, language: str, findings: Findings
) -> Contribution:
    from reportgen.describe.planar.expand import expand

    return expand(rows, problem, language, findings)


_KEYWORDS = {
    "Point": Keyword("Bod", _point),
    "Distance": Keyword("Vzdálenost Vzdialenosť Vzdálenosti Vzdialenosti", _distance),
    "Body": Keyword("Těleso Tělesa Telesá Bodies", _body_row),
    "Wheel": Keyword("Kolo Koleso Kola Kolesá Kladka Kladky", _wheel),
    "Bar": Keyword("Prut Prút Pruty", _bar),
    "Pin": Keyword("Kloub Kĺb Klouby Kĺby Čep Čap", partial(_fixed_support, False)),
    "Clamp": Keyword("Vetknutí Votknutie", partial(_fixed_support, True)),
    "Roller": Keyword("Podpora Podpera Podpory Podpery", partial(_sliding_support, False)),
    "Guide": Keyword("Vedení Vedenie", partial(_sliding_support, True)),
    "Rolls": Keyword("Valení Valenie", _rolls),
    "Rope": Keyword("Lano Lana Řemen Remeň", _rope),
    "Slips": Keyword("Prokluz Preklz", _slips),
    "Force": Keyword("Síla Síly", _force_row),
    "Couple": Keyword("Moment Momenty Dvojice Dvojica", _couple),
    "Load": Keyword("Zatížení Zaťaženie", _load),
    "Beam": Keyword("Nosník Nosníky", _beam, functions=("N", "V", "M", "w")),
}
PLANAR = Describer(PlanarRow, _KEYWORDS, _form, _contribute)
