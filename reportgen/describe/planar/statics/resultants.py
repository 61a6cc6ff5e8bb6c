"""Defines the forces that the problem speaks of, where the free bodies have them under other names."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.describe.kit.naming import Meaning, PositiveSense, subscripted
from reportgen.describe.kit.statements import Statement, StatementGroup
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.description.structure import point_name
from reportgen.describe.planar.geometry.sums import linear_combination
from reportgen.describe.planar.statics.actions import Action
from reportgen.describe.planar.statics.forces import AXES, OF_A_PIN, OF_A_SUPPORT, Forces, tension_name
from reportgen.faults import Message, Where, say
from reportgen.maths.algebra import add
from reportgen.maths.tree import TWO, ZERO, Expr, Pow, Sym, call

RESULTS = StatementGroup(topics.RESULTS, say("planar.results_title"))


def magnitude_of(parts: Sequence[Expr]) -> Expr:
    """The magnitude of a vector with these perpendicular components."""
    if len(parts) < 2:
        return call("abs", parts[0]) if parts else ZERO
    return call("sqrt", add(Pow(part, TWO) for part in parts))


def defined_forces(forces: Forces) -> list[Statement]:
    """Definitions of forces that the problem uses and no free body has, such as R_A from R_Ax and R_Ay."""
    naming, found = forces.naming, []
    for where, name, formula, meaning in _definitions(forces):
        if name not in naming.meanings and name not in naming.in_cells:
            naming.meanings[name] = meaning
            found.append(Statement(where, RESULTS, Sym(name), formula, meaning.text, is_law=True))
    return found


def _derived(text: Message, sense: PositiveSense | None = None) -> Meaning:
    return Meaning("derived", "N", text, sense)


def _definitions(forces: Forces) -> Iterator[tuple[Where, str, Expr, Meaning]]:
    """Each force that could be defined: its cell, its symbol, its formula and its meaning."""
    is_mentioned = forces.naming.is_mentioned
    for row in forces.structure.all(typed.Point):
        point = row.name
        if any(is_mentioned(stem, point, f"{point}x", f"{point}y") for stem in "RNT"):
            yield from ((row.where, *found) for found in _at_point(point, forces))
    for bar, name in forces.bars.items():
        if is_mentioned("N", bar.start + bar.end):
            yield bar.where, subscripted("N", bar.start + bar.end), Sym(name), forces.naming.meanings[name]
    for stretch, name in forces.tensions.items():
        rope, text = stretch.rope, say("planar.tension_of", number=stretch.number)
        if tension_name(rope, stretch.number) in forces.naming.mentioned:
            yield rope.where, tension_name(rope, stretch.number), Sym(name), _derived(text)
        if rope.name in forces.naming.mentioned:
            yield rope.where, rope.name, Sym(name), _derived(say("planar.tension"))


def _parts_at(point: str, forces: Forces) -> tuple[Mapping[str, str], list[Action]]:
    """The words for the force at a point, and its actions: a support's, a contact's, or else a pin's."""
    structure, here = forces.structure, [a for a in forces.actions if a.point == point and a.direction]
    for row in structure.rows:
        if isinstance(row, typed.Support | typed.Rolls) and row.point == point:
            member = structure.held(row) if isinstance(row, typed.Support) else structure.body_of(row.wheel)
            if not any(action.row == row and action.member == member for action in here):
                member = structure.body_of(row.on)
            same = [a for a in here if type(a.row) is type(row) and a.member == member]
            return OF_A_SUPPORT, [a for a in same if a.source == same[0].source]
    return OF_A_PIN, [a for a in here if a.kind in ("pin", "bar") and a.member == structure.host(point)]


def _at_point(point: str, forces: Forces) -> Iterator[tuple[str, Expr, Meaning]]:
    """The symbol, the formula and the meaning of the components and magnitudes of the force at a point."""
    keys, parts = _parts_at(point, forces)
    if not parts:
        return
    name = point_name(point)
    for axis, direction in AXES.items():
        formula = linear_combination(
            ((part.magnitude, part.direction.dot(direction)) for part in parts if part.direction),
            forces.geometry,
        )
        yield (
            subscripted("R", point + axis),
            formula,
            _derived(say(keys[axis], point=name), topics.ALONG_AXIS[axis]),
        )
    magnitudes = [part.magnitude for part in parts]
    are_square = (
        len(parts) == 2
        and parts[0].direction
        and parts[1].direction
        and not parts[0].direction.dot(parts[1].direction)
    )
    if len(parts) > 1 and not are_square:
        magnitudes = [Sym(subscripted("R", point + axis)) for axis in AXES]
    is_size = (
        len(magnitudes) == 1 and isinstance(magnitudes[0], Sym) and magnitudes[0].name in forces.magnitudes
    )
    yield (
        subscripted("R", point),
        magnitudes[0] if is_size else magnitude_of(magnitudes),
        _derived(say(keys["size"], point=name)),
    )
    if parts[0].kind == "normal":
        is_signed = not (isinstance(parts[0].magnitude, Sym) and parts[0].magnitude.name in forces.magnitudes)
        normal = magnitude_of([parts[0].magnitude]) if is_signed else parts[0].magnitude
        yield subscripted("N", point), normal, _derived(say("planar.normal", point=name))
        yield subscripted("T", point), ZERO, _derived(say("planar.friction", point=name))
