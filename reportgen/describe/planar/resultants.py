"""Defines the forces that the problem speaks of, where the free bodies have them under other names."""

from collections.abc import Iterator, Sequence

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.actions import Action
from reportgen.describe.planar.forces import AGAINST, AXES, Forces, tension_name
from reportgen.describe.planar.naming import Meaning, spelled
from reportgen.describe.planar.statements import Section, Statement
from reportgen.describe.planar.structure import shown
from reportgen.describe.planar.sums import written
from reportgen.faults import Message, Where, say
from reportgen.maths.algebra import add
from reportgen.maths.tree import TWO, ZERO, Expr, Pow, Sym, call

RESULTS = Section("results", say("planar.results_title"))


def size_of(parts: Sequence[Expr]) -> Expr:
    """Of a vector with these perpendicular components."""
    if len(parts) < 2:
        return call("abs", parts[0]) if parts else ZERO
    return call("sqrt", add(Pow(part, TWO) for part in parts))


def defined_forces(forces: Forces) -> list[Statement]:
    naming, found = forces.naming, []
    for where, name, formula, meaning in _definitions(forces):
        if name not in naming.meanings and name not in naming.own:
            naming.meanings[name] = meaning
            found.append(Statement(where, RESULTS, Sym(name), formula, meaning.text, is_law=True))
    return found


def _derived(text: Message, if_negative: str = "") -> Meaning:
    return Meaning("derived", "N", text, if_negative)


def _definitions(forces: Forces) -> Iterator[tuple[Where, str, Expr, Meaning]]:
    is_mentioned = forces.naming.is_mentioned
    for row in forces.structure.all(typed.Point):
        point = row.name
        if any(is_mentioned(stem, point, f"{point}x", f"{point}y") for stem in "RNT"):
            yield from ((row.where, *found) for found in _at_point(point, forces))
    for bar, name in forces.bars.items():
        if is_mentioned("N", bar.start + bar.end):
            yield bar.where, spelled("N", bar.start + bar.end), Sym(name), forces.naming.meanings[name]
    for stretch, name in forces.tensions.items():
        rope, text = stretch.rope, say("planar.tension_of", number=stretch.number)
        if tension_name(rope, stretch.number) in forces.naming.mentioned:
            yield rope.where, tension_name(rope, stretch.number), Sym(name), _derived(text)
        if rope.name in forces.naming.mentioned:
            yield rope.where, rope.name, Sym(name), _derived(say("planar.tension"))


def _parts_at(point: str, forces: Forces) -> tuple[str, list[Action]]:
    """Those of the support or the contact. Without one, those of the pin on the first body."""
    structure, here = forces.structure, [a for a in forces.actions if a.point == point and a.way]
    for row in structure.rows:
        if isinstance(row, typed.Support | typed.Rolls) and row.point == point:
            member = structure.held(row) if isinstance(row, typed.Support) else structure.body_of(row.wheel)
            if not any(action.row == row and action.member == member for action in here):
                member = structure.body_of(row.on)
            same = [a for a in here if type(a.row) is type(row) and a.member == member]
            return "support", [a for a in same if a.source == same[0].source]
    return "pin", [a for a in here if a.kind in ("pin", "bar") and a.member == structure.host(point)]


def _at_point(point: str, forces: Forces) -> Iterator[tuple[str, Expr, Meaning]]:
    key, parts = _parts_at(point, forces)
    if not parts:
        return
    name = shown(point)
    for axis, way in AXES.items():
        formula = written(((part.size, part.way.dot(way)) for part in parts if part.way), forces.geometry)
        yield (
            spelled("R", point + axis),
            formula,
            _derived(say(f"planar.{key}_{axis}", point=name), AGAINST[axis]),
        )
    sizes = [part.size for part in parts]
    are_square = len(parts) == 2 and parts[0].way and parts[1].way and not parts[0].way.dot(parts[1].way)
    if len(parts) > 1 and not are_square:
        sizes = [Sym(spelled("R", point + axis)) for axis in AXES]
    is_size = len(sizes) == 1 and isinstance(sizes[0], Sym) and sizes[0].name in forces.sizes
    yield (
        spelled("R", point),
        sizes[0] if is_size else size_of(sizes),
        _derived(say(f"planar.{key}_size", point=name)),
    )
    if parts[0].kind == "normal":
        is_signed = not (isinstance(parts[0].size, Sym) and parts[0].size.name in forces.sizes)
        normal = size_of([parts[0].size]) if is_signed else parts[0].size
        yield spelled("N", point), normal, _derived(say("planar.normal", point=name))
        yield spelled("T", point), ZERO, _derived(say("planar.friction", point=name))
