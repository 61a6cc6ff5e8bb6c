"""The describer of planar mechanics: its keywords, how they are read, and their form in a fingerprint."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import assert_never

from reportgen.describe.describer import Contribution, Describer, Services
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.mechanism import (
    FRAME,
    Bearing,
    PlanarRow,
    Sense,
    Stop,
    with_frame_named,
)
from reportgen.faults import Findings, InputError, refuse
from reportgen.maths.algebra import is_literal, rational
from reportgen.maths.calculus import has_calculus
from reportgen.maths.constructs.evaluation import is_looked_up
from reportgen.maths.functions import has_compounds
from reportgen.maths.symbols import plain_spelling
from reportgen.maths.syntax.parser import parse_expression, parse_symbol
from reportgen.maths.tree import ZERO, Call, Expr, Measure, Mul, Neg, Num, Sym, names, replace, walk
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import Unit
from reportgen.model.form import Form, entry, maths
from reportgen.model.problem import TypedProblem
from reportgen.read.cells.formulas import as_typed
from reportgen.read.cells.values import read_value
from reportgen.read.grid import Cell, Row, blaming
from reportgen.read.keywords import Context, Keyword, folded

_NAME = re.compile(r"[^\W_]{1,24}'{0,3}")
_AMOUNT_AND_WORD = re.compile(r"(?<![\w.^])(\d+(?:\.\d+)?) ?([^\W\d_]+)(?![\w'(])")
_FRAME_WORDS = ("frame", "ground")
_DIRECTIONS = {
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
    """The name without underscores.

    `O_2` and `O2` are one name, since it goes into subscripts.
    """
    return plain_spelling(text).replace("_", "")


def _name(cell: Cell, text: str | None = None) -> str:
    """The name in the cell, or in this `text` of it. Raises if it is none."""
    text = cell.text() if text is None else text
    if not _NAME.fullmatch(_as_name(text)):
        raise refuse("planar.name" if text else "planar.no_name", cell.where, text=text)
    return _as_name(text)


def _names(cell: Cell) -> tuple[str, ...]:
    """The names that the cell lists."""
    return tuple(_name(cell, word) for word in re.findall(r"[^\s,;]+", cell.text()) or [""])


def _optional_name(cell: Cell) -> str | None:
    return None if cell.is_empty else _name(cell)


def _body(cell: Cell, default: str | None = None) -> str:
    """The body's name in the cell, or `FRAME`."""
    name = default if cell.is_empty and default else _name(cell)
    return FRAME if folded(name) in _FRAME_WORDS else name


def _text(cell: Cell, context: Context) -> str:
    """The cell's text as it was typed, also where Excel took `-r` for a formula."""
    is_mistaken = cell.formula and (cell.content is None or cell.is_error or cell.formula[1:2] in "+-")
    return context.digits(as_typed(cell, context.givens) if is_mistaken else cell.text())


def _quantity(cell: Cell, context: Context, usual: str) -> Expr:
    """The cell as an expression, or as a number with a unit like the `usual` one.

    So `2 m` is a length where one belongs, and elsewhere twice a mass.
    """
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
        if rich := next(filter(_needs_an_equation, walk(expr)), None):
            raise refuse("planar.cell_too_rich", part=rich)
        if usual and rational(expr):
            raise refuse("planar.needs_unit", text=text, unit=usual)
        return ZERO if rational(expr) == 0 else expr


def _needs_an_equation(node: Expr) -> bool:
    """Whether it is a table, a fluid, a vector or calculus, which only the user's own rows can hold."""
    return isinstance(node, Call) and (is_looked_up(node) or has_calculus(node) or has_compounds(node))


def _with_lengths(text: str) -> Expr:
    """The expression, in which `0.5 m` is a length and no multiple of a symbol m."""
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
    """Whether the unit has the dimension of the usual one."""
    if usual == "°":
        return unit.angle_power == 1 and not any(unit.dimension)
    return unit.dimension == parse_unit(usual).dimension


def _measure(amount: Expr, unit: Unit) -> Expr:
    """The amount with its unit, as a tree."""
    size = amount.operand if isinstance(amount, Neg) else amount
    if not is_literal(amount) or not isinstance(size, Num):
        return Mul((amount, Measure("1", unit)))
    measure = Measure(size.text, unit)
    return ZERO if not size.value else measure if size is amount else Neg(measure)


def _force(cell: Cell, context: Context, usual: str) -> Expr:
    """The cell as a force, a couple or a load per length. A pound in it is a force."""
    text = (
        re.sub(r"(?<![A-Za-z_])lbs?(?![A-Za-z_])", "lbf", cell.content)
        if isinstance(cell.content, str)
        else ""
    )
    return _quantity(Cell(cell.where, text) if text and not cell.formula else cell, context, usual)


def _optional_quantity(cell: Cell, context: Context, usual: str) -> Expr | None:
    return None if cell.is_empty else _quantity(cell, context, usual)


def _bearing(cell: Cell, context: Context, default: str = "") -> Bearing:
    """The direction in the cell: a word, an angle, or two points."""
    with blaming(cell):
        text = _text(cell, context) if not cell.is_empty else default
    if not text:
        raise refuse("planar.no_direction", cell.where)
    if degrees := _DIRECTIONS.get(folded(text)):
        return Bearing(Measure(degrees, parse_unit("°")))
    words = tuple(
        map(_as_name, re.findall(r"[^\s,;]+", cell.content if isinstance(cell.content, str) else ""))
    )
    if len(words) != 2 or not all(map(_NAME.fullmatch, words)):
        return Bearing(_quantity(cell, context, "°"))
    with suppress(InputError):
        if len(names(angle := _quantity(cell, context, "°"))) < 2:
            return Bearing(angle, words)
    return Bearing(None, words)


def _sense(cell: Cell, text: str) -> Sense:
    """1 for a word that means anticlockwise, and −1 for clockwise."""
    if folded(text) not in _SENSES:
        raise refuse("planar.sense", cell.where)
    return _SENSES[folded(text)]


def _symbol(cell: Cell) -> str:
    with blaming(cell):
        if cell.is_empty:
            raise refuse("planar.no_tension")
        return parse_symbol(cell.text())


def _stop(cell: Cell) -> Stop:
    """A point of a rope's path, or a wheel with its sense."""
    name, _, sense = " ".join(cell.text().split()).partition(" ")
    return Stop(_name(cell, name), _sense(cell, sense) if sense else None)


def _point(row: Row, context: Context) -> PlanarRow:
    name, x, y = _name(row["B"]), _quantity(row["C"], context, "m"), _quantity(row["D"], context, "m")
    return typed.Point(row["B"].where, name, x, y, _optional_name(row["E"]))


def _distance(row: Row, context: Context) -> PlanarRow:
    return typed.Distance(row["B"].where, _name(row["B"]), _name(row["C"]), _quantity(row["D"], context, "m"))


def _body_row(row: Row, context: Context) -> PlanarRow:
    name, points = _body(row["B"]), () if row["C"].is_empty else _names(row["C"])
    mass, inertia = (
        _optional_quantity(row["D"], context, "kg"),
        _optional_quantity(row["E"], context, "kg*m^2"),
    )
    return typed.Body(row["B"].where, name, points, mass, inertia, _optional_name(row["F"]))


def _wheel(row: Row, context: Context) -> PlanarRow:
    name, centre = _name(row["B"]), _name(row["C"])
    return typed.Wheel(row["B"].where, name, centre, _quantity(row["D"], context, "m"), _body(row["E"], name))


def _bar(row: Row, _: Context) -> PlanarRow:
    if row["C"].is_empty and len(ends := _names(row["B"])) == 2:
        return typed.Bar(row["B"].where, *ends)
    return typed.Bar(row["B"].where, _name(row["B"]), _name(row["C"]))


def _fixed_support(holds_rotation: bool, row: Row, _: Context) -> PlanarRow:
    return typed.Support(row["B"].where, _name(row["B"]), holds_rotation)


def _sliding_support(holds_rotation: bool, row: Row, context: Context) -> PlanarRow:
    point, surface = _name(row["B"]), _bearing(row["C"], context, "right")
    friction = _optional_quantity(row["D"], context, "")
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
    rope, wheel, friction = _symbol(row["B"]), _name(row["C"]), _quantity(row["D"], context, "")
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
    return typed.Beam(row["B"].where, _names(row["B"]), _optional_quantity(row["C"], context, "N*m^2"))


_Typed = (
    typed.Point | typed.Distance | typed.Body | typed.Wheel | typed.Bar | typed.Support | typed.Rolls
) | (typed.Rope | typed.Slips | typed.Force | typed.Couple | typed.Load | typed.Beam)


def _cells(row: _Typed) -> tuple[str, list[object]]:
    """The word for the row and its cells, for the fingerprint.

    Issued keys hold these, so neither may change.
    """

    def direction(bearing: Bearing | None) -> Form | None:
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
            return "Support", [
                row.point,
                row.holds_rotation,
                direction(row.surface),
                maths(row.friction),
                row.on,
            ]
        case typed.Rolls():
            return "Rolls", [row.wheel, row.on, row.point]
        case typed.Rope():
            return "Rope", [row.name, *([stop.name, stop.sense] for stop in row.stops)]
        case typed.Slips():
            return "Slips", [row.rope, row.wheel, maths(row.friction), row.sense]
        case typed.Force():
            return "Force", [maths(row.magnitude), row.point, direction(row.direction), row.body]
        case typed.Couple():
            return "Couple", [maths(row.magnitude), row.on, row.sense]
        case typed.Load():
            return "Load", [maths(row.first), row.start, row.end, maths(row.last), direction(row.direction)]
        case typed.Beam():
            return "Beam", [list(row.points), maths(row.stiffness)]
    assert_never(row)


def _form(rows: Sequence[PlanarRow]) -> dict[str, object]:
    found = [_cells(row) for row in with_frame_named(rows) if isinstance(row, _Typed)]
    return {"planar": [entry(word, cells=cells) for word, cells in found]}


def _contribute(
    rows: Sequence[PlanarRow], problem: TypedProblem, services: Services, language: str, findings: Findings
) -> Contribution:
    from reportgen.describe.planar.expand import expand

    return expand(rows, problem, services.numeric_view, language, findings)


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
