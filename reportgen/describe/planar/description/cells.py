"""What a symbol of the user's stands for, where it fills a cell by itself."""

from collections.abc import Iterator

from reportgen.describe.kit.naming import Meaning
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Structure, point_name, wheel_name
from reportgen.faults import Message, say
from reportgen.maths.tree import Expr, Sym, names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import Unit


def meanings_of_cells(structure: Structure) -> dict[str, Meaning]:
    """The meaning of each symbol that fills a cell by itself.

    One that fills several cells keeps its unit, and has no words.
    """
    found: dict[str, Meaning] = {}
    for cell, unit, text in (each for row in structure.rows for each in _cells(row, structure)):
        if isinstance(cell, Sym):
            is_own = cell.name not in found or found[cell.name].text == text
            found[cell.name] = Meaning("load", unit, text if is_own else None)
    return found


def cell_units(structure: Structure) -> list[tuple[Expr, Unit]]:
    """Each cell that has symbols in it, with the SI unit of what belongs there."""
    cells = [(cell, unit) for row in structure.rows for cell, unit, _ in _cells(row, structure)]
    cells += [(row.stiffness, "N*m^2") for row in structure.all(typed.Beam)]
    return list(dict.fromkeys((cell, parse_unit(unit)) for cell, unit in cells if cell and names(cell)))


def _cells(row: typed.PlanarRow, structure: Structure) -> Iterator[tuple[Expr | None, str, Message | None]]:
    """The row's cells that hold quantities, each with its SI unit and its words."""
    match row:
        case typed.Point():
            yield from ((row.x, "m", None), (row.y, "m", None))
        case typed.Distance():
            yield row.length, "m", None
        case typed.Wheel():
            yield row.radius, "m", say("planar.radius", wheel=wheel_name(row.name))
        case typed.Body():
            yield row.mass, "kg", say("planar.mass", body=structure.members[row.name].title)
            yield row.inertia, "kg*m^2", say("planar.inertia", body=structure.members[row.name].title)
        case typed.Support():
            yield row.surface.angle if row.surface else None, "rad", None
            yield row.friction, "", say("planar.coefficient")
        case typed.Slips():
            yield row.friction, "", say("planar.coefficient")
        case typed.Force():
            yield row.magnitude, "N", say("planar.force_at", point=point_name(row.point))
            yield row.direction.angle, "rad", say("planar.direction_at", point=point_name(row.point))
        case typed.Couple():
            body = structure.members[structure.turned_by(row) or ""]
            yield row.magnitude, "N*m", say("planar.couple_on", body=body.title)
        case typed.Load():
            yield from (
                (row.first, "N/m", say("planar.intensity")),
                (row.last, "N/m", say("planar.intensity")),
            )
            yield row.direction.angle, "rad", None
