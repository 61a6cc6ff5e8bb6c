"""Rows that name what does not exist, or that cannot belong together."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Structure
from reportgen.describe.planar.mechanism import FRAME, Bearing, PlanarRow
from reportgen.faults import Findings, Where, did_you_mean

_UNKNOWN = {
    "point": "planar.unknown_point",
    "wheel": "planar.unknown_wheel",
    "rope": "planar.unknown_rope",
    "body": "planar.unknown_body",
    "body or point": "planar.unknown_body",
}


def points_named(row: PlanarRow) -> Iterator[tuple[int, str]]:
    """The points that the row refers to, each with its column."""
    cells: dict[int, Sequence[str | None]] = {}

    def ends(direction: Bearing | None) -> Sequence[str]:
        return direction.points if direction and direction.angle is None else ()

    match row:
        case typed.Point():
            cells = {5: [row.origin]}
        case typed.Distance() | typed.Bar():
            cells = {2: [row.start], 3: [row.end]}
        case typed.Body():
            cells = {3: row.points, 6: [row.centre]}
        case typed.Wheel():
            cells = {3: [row.centre]}
        case typed.Support():
            cells = {2: [row.point], 3: ends(row.surface)}
        case typed.Rolls():
            cells = {4: [row.point]}
        case typed.Rope():
            cells = {column: [stop.name] for column, stop in enumerate(row.stops, 3) if not stop.sense}
        case typed.Force():
            cells = {3: [row.point], 4: ends(row.direction)}
        case typed.Load():
            cells = {3: [row.start], 4: [row.end], 6: ends(row.direction)}
        case typed.Beam():
            cells = {2: row.points}
    yield from ((column, name) for column, found in cells.items() for name in found if name)


def check_names(rows: Sequence[PlanarRow], findings: Findings) -> None:
    """Reports each name that no row introduces, or that two rows do."""
    points = {row.name: row for row in rows if isinstance(row, typed.Point)}
    wheels = {row.name: row for row in rows if isinstance(row, typed.Wheel)}
    known = _known_names(rows, points, wheels)
    for row in rows:
        for column, name, kind in (*((*pair, "point") for pair in points_named(row)), *_parts_named(row)):
            if kind == "point" and isinstance(row, typed.Rope) and name in wheels and name not in points:
                findings.error(row.where.at(column), "planar.stop_needs_sense", name=name)
            elif name not in known[kind]:
                hint = did_you_mean(name, sorted(known[kind]))
                findings.error(row.where.at(column), _UNKNOWN[kind], name=name, hint=hint)
        if isinstance(row, typed.Body):
            _check_body(row, wheels.values(), findings)
    _check_repeats(rows, findings)
    if not findings.errors:
        _check_origins(points, findings)


def _known_names(
    rows: Sequence[PlanarRow], points: Collection[str], wheels: Mapping[str, typed.Wheel]
) -> dict[str, Collection[str]]:
    """The names that a cell may hold, for each kind of `_UNKNOWN`."""
    bodies = {FRAME, *(row.name for row in rows if isinstance(row, typed.Body)), *wheels}
    bodies.update(wheel.body for wheel in wheels.values())
    ropes = [row.name for row in rows if isinstance(row, typed.Rope)]
    return {
        "point": points,
        "wheel": wheels,
        "rope": ropes,
        "body": bodies,
        "body or point": {*bodies, *points},
    }


def _parts_named(row: PlanarRow) -> list[tuple[int, str, str]]:
    """The bodies, wheels and ropes that the row refers to, each with its column and its kind."""
    match row:
        case typed.Support():
            return [(5, row.on, "body")]
        case typed.Rolls():
            return [(2, row.wheel, "wheel"), (3, row.on, "body")]
        case typed.Rope():
            return [(column, stop.name, "wheel") for column, stop in enumerate(row.stops, 3) if stop.sense]
        case typed.Slips():
            return [(2, row.rope, "rope"), (3, row.wheel, "wheel")]
        case typed.Force() if row.body:
            return [(5, row.body, "body")]
        case typed.Couple():
            return [(3, row.on, "body or point")]
    return []


def _check_body(row: typed.Body, wheels: Iterable[typed.Wheel], findings: Findings) -> None:
    if row.name == FRAME:
        findings.error(row.where, "planar.frame_as_body")
    elif not row.points and all(wheel.body != row.name for wheel in wheels):
        findings.error(row.where.at(3), "planar.no_points", name=row.name)


def _check_repeats(rows: Sequence[PlanarRow], findings: Findings) -> None:
    """Reports a name that two rows introduce, and a point that two supports hold."""
    first: dict[tuple[object, ...], Where] = {}
    for row in rows:
        if isinstance(row, typed.Point | typed.Body | typed.Wheel | typed.Rope):
            key, name = "planar.named_twice", row.name
        elif isinstance(row, typed.Bar):
            key, name = "planar.named_twice", "–".join(sorted((row.start, row.end)))
        elif isinstance(row, typed.Slips):
            key, name = "planar.named_twice", f"{row.rope}, {row.wheel}"
        elif isinstance(row, typed.Support) and not row.surface:
            key, name = "planar.held_twice", row.point
        else:
            continue
        if (type(row), name) in first:
            findings.error(row.where, key, name=name, first=str(first[type(row), name]))
        first.setdefault((type(row), name), row.where)


def _check_origins(points: dict[str, typed.Point], findings: Findings) -> None:
    """Reports a point that is measured from itself, directly or through others."""
    for point in points.values():
        passed, name = set(), point.origin
        while name and name not in passed:
            passed.add(name)
            name = points[name].origin
        if point.name in passed:
            findings.error(point.where.at(5), "planar.circular", name=point.name)
            return


def check_joints(structure: Structure, findings: Findings) -> None:
    """Reports each support or load that has nothing to act on, and warns of each unused point."""
    if not structure.members:
        findings.error(structure.rows[0].where, "planar.no_body")
        return
    for row in structure.rows:
        match row:
            case typed.Support() if not structure.owners[row.point] and not _is_on_frame(
                structure, row.point
            ):
                findings.error(row.where, "planar.no_owner", name=row.point)
            case typed.Support(holds_rotation=True, surface=None) if (
                _kind_of_held_member(structure, row) != "rigid"
            ):
                findings.error(row.where, "planar.clamp_on_point", name=row.point)
            case typed.Force(body=None) if not structure.owners[row.point] and not _acts_at_rolling_contact(
                structure, row
            ):
                findings.error(row.where.at(3), "planar.no_owner", name=row.point)
            case typed.Force(body=str(body)) if not _body_has_point(
                structure, structure.body_of(body), row.point
            ):
                findings.error(row.where.at(5), "planar.not_on_body", name=row.point, body=body)
            case typed.Couple() if not structure.turned_by(row):
                findings.error(row.where.at(3), "planar.couple_on_point", name=row.on)
            case typed.Rolls() if structure.body_of(row.wheel) == structure.body_of(row.on):
                findings.error(row.where.at(3), "planar.rolls_on_itself", name=row.wheel)
            case typed.Slips() if not _passes(structure, row):
                findings.error(row.where.at(3), "planar.not_passed", rope=row.rope, wheel=row.wheel)
    used = {name for row in structure.rows for _, name in points_named(row)}
    for point in structure.all(typed.Point):
        if point.name not in used:
            findings.warn(point.where, "planar.unused_point", name=point.name)


def _is_on_frame(structure: Structure, point: str) -> bool:
    """Whether the point is the centre of a fixed drum, or a peg that a body slides over."""
    is_peg = any(row.point == point and row.on != FRAME for row in structure.all(typed.Support))
    return is_peg or any(wheel.centre == point for wheel in structure.wheels.values())


def _kind_of_held_member(structure: Structure, support: typed.Support) -> str:
    member = structure.members.get(structure.held(support))
    return member.kind if member else "rigid"


def _acts_at_rolling_contact(structure: Structure, force: typed.Force) -> bool:
    return any(row.point == force.point for row in structure.all(typed.Rolls))


def _body_has_point(structure: Structure, body: str, point: str) -> bool:
    return body in structure.members and point in structure.members[body].points


def _passes(structure: Structure, slips: typed.Slips) -> bool:
    """Whether the rope goes round the wheel that it is said to slip on."""
    (rope,) = (row for row in structure.all(typed.Rope) if row.name == slips.rope)
    on_the_way = rope.stops[1:] if rope.is_belt else rope.stops[1:-1]
    return any(stop.sense and stop.name == slips.wheel for stop in on_the_way)
