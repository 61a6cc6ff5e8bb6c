"""The three ways of writing a train's equations: rolling, Willis and matrix."""

from collections.abc import Collection, Iterable
from fractions import Fraction

from reportgen.describe.gears.kinematics import TrainKinematics, ratio_ends
from reportgen.describe.gears.mechanism import FRAME, Gear, Mesh
from reportgen.describe.gears.motions import shown
from reportgen.describe.kit.sections import Sections
from reportgen.faults import Message, say
from reportgen.maths.algebra import power, product, subtract
from reportgen.maths.boxes import Box, Glyphs, Script, Space, Styled, row
from reportgen.maths.printers.layout import symbol_box
from reportgen.maths.tree import ONE, ZERO, Div, Expr, Mul, Neg, Sym, names


def _at(kinematics: TrainKinematics, index: int) -> Message:
    return say("train.at", point=Sym(kinematics.topology.pitch_letter(index)))


def scalar_equations(kinematics: TrainKinematics, sections: Sections) -> None:
    for index, mesh in enumerate(kinematics.topology.meshes):
        sections.equation(mesh.where, *kinematics.rolling(mesh), _at(kinematics, index))


def rolling(kinematics: TrainKinematics, sections: Sections, remarks: list[Message]) -> None:
    """Writes equal velocities at each pitch point, as vectors and then as scalars."""
    vectors = [_vectors(kinematics, index, mesh) for index, mesh in enumerate(kinematics.topology.meshes)]
    sections.section("train.rolling_title", say("train.rolling_vectors"), lines=vectors)
    sections.section(None, say("train.rolling_scalars"), *remarks)
    scalar_equations(kinematics, sections)


def _vectors(kinematics: TrainKinematics, index: int, mesh: Mesh) -> tuple[Box, ...]:
    """The sides of the vector equation for the two gears' velocities at the pitch point."""
    letter = kinematics.topology.pitch_letter(index)

    def velocity(gear: Gear) -> Box:
        parts = (
            [(gear.body, mesh.carrier), (mesh.carrier, FRAME)]
            if kinematics.rides(gear, mesh)
            else [(gear.body, FRAME)]
        )
        boxes: list[Box] = []
        for body, base in parts:
            if kinematics.speed(body, base) != ZERO:
                pair = kinematics.naming.pair(body, base)
                below = row(
                    symbol_box(letter), Glyphs("text", pair if kinematics.naming.is_numbered else f",{pair}")
                )
                boxes += [Glyphs("operator", "+"), Script(Styled("arrow", Glyphs("variable", "v")), below)]
        return row(*boxes[1:]) if boxes else Styled("arrow", Glyphs("number", "0"))

    first, second = sorted((mesh.first, mesh.second), key=lambda gear: kinematics.rides(gear, mesh))
    return row(symbol_box(letter), Glyphs("text", ":"), Space(1), velocity(first)), velocity(second)


def matrix(
    kinematics: TrainKinematics,
    sections: Sections,
    remarks: list[Message],
    givens: Collection[str],
    inputs: int,
) -> range:
    """Writes the equations as a matrix, and returns their indices. `inputs` more speeds are known."""
    topology, start = kinematics.topology, len(sections.equations)
    sections.section("train.rolling_title", say("train.matrix_meshes"), *remarks)
    scalar_equations(kinematics, sections)
    meshes = len(sections.equations) - start
    couplings = [
        (link.where, kinematics.speed(link.first), kinematics.speed(link.second))
        for link in topology.mechanism.locks
    ]
    couplings = [coupling for coupling in couplings if coupling[1] != coupling[2]]
    symbols = [name for equation in sections.equations[start:] for name in equation.symbols]
    symbols += [side.name for _, *sides in couplings for side in sides if isinstance(side, Sym)]
    speeds = [name for name in dict.fromkeys(symbols) if kinematics.naming.read(name)]
    unknowns = tuple(Sym(name) for name in speeds if name not in givens)
    sentences = (
        [say("train.matrix_count", unknowns=unknowns, count=len(unknowns), equations=meshes)]
        if unknowns
        else []
    )
    if couplings or kinematics.shifts:
        sentences.append(say("train.matrix_couplings"))
    if inputs:
        sentences.append(say("train.matrix_inputs"))
    sections.section("train.matrix_title", *sentences)
    for where, first, second in couplings:
        sections.equation(where, first, second, say("train.is_held" if second == ZERO else "train.as_one"))
    return range(start, len(sections.equations))


def willis(
    kinematics: TrainKinematics, sections: Sections, remarks: list[Message], *, explain: bool = True
) -> None:
    """Writes the ratios with each carrier stopped, and then the absolute speeds."""
    meshes = kinematics.topology.meshes
    carriers = [carrier for carrier in dict.fromkeys(mesh.carrier for mesh in meshes) if carrier != FRAME]
    if explain:
        sections.section(
            "train.willis_title", say("train.willis" if carriers else "train.willis_plain"), *remarks
        )
    for carrier in carriers:
        own = [mesh for mesh in meshes if mesh.carrier == carrier]
        if kinematics.shifts:
            _write_ratios_with_carrier_held(
                kinematics, sections, own, say("shift.willis_stop", carrier=shown(carrier))
            )
        else:
            _willis_of_carrier(kinematics, sections, own, explain)
    plain = [(index, mesh) for index, mesh in enumerate(meshes) if mesh.carrier == FRAME]
    if explain and carriers and plain:
        sections.section(None, say("train.willis_fixed_axes"))
    for index, mesh in plain:
        _ratio(kinematics, sections, [(mesh, mesh.first, mesh.second)], _at(kinematics, index))


def _willis_of_carrier(
    kinematics: TrainKinematics, sections: Sections, meshes: list[Mesh], explain: bool
) -> None:
    """Writes the ratios of one carrier's meshes with the carrier stopped, and then the absolute speeds."""
    carrier = meshes[0].carrier
    is_held = kinematics.speed(carrier) == ZERO
    if explain:
        sections.section(
            None, say("train.willis_held" if is_held else "train.willis_stop", carrier=shown(carrier))
        )
    centrals = _write_ratios_with_carrier_held(kinematics, sections, meshes)
    if is_held:
        return
    if explain:
        sections.section(None, say("train.willis_return"))
    for body in centrals:
        is_locked = kinematics.speed(body, carrier) == ZERO
        absolute = ZERO if is_locked else subtract(kinematics.speed(body), kinematics.speed(carrier))
        sections.equation(sections.where, kinematics.seen_from(carrier, body), absolute)


def _used_outside(kinematics: TrainKinematics, meshes: list[Mesh]) -> set[str]:
    """The bodies whose speeds are asked for, or are needed by anything but these meshes."""
    topology = kinematics.topology
    groups: list[Iterable[str]] = [ratio_ends(kinematics.naming), *kinematics.wanted()]
    groups += [link.bodies for link in (*topology.mechanism.locks, *kinematics.shifts)]
    groups += [mesh.bodies for mesh in topology.meshes if mesh not in meshes]
    return {mesh.carrier for mesh in topology.meshes}.union(*groups)


Hop = tuple[Mesh, Gear, Gear]  # a mesh, from the one gear to the other


def _hops(meshes: list[Mesh]) -> list[Hop]:
    return [hop for m in meshes for hop in ((m, m.first, m.second), (m, m.second, m.first))]


def _write_ratios_with_carrier_held(
    kinematics: TrainKinematics, sections: Sections, meshes: list[Mesh], label: Message | None = None
) -> list[str]:
    """Writes the ratios from the first central gear, also round loops. Returns the central bodies."""
    leader = kinematics.leader
    gears = [(mesh, gear) for mesh in meshes for gear in (mesh.first, mesh.second)]
    centrals = list(dict.fromkeys(gear.body for mesh, gear in gears if not kinematics.rides(gear, mesh)))
    needed = _used_outside(kinematics, meshes).union(centrals)
    waiting = list(meshes)
    paths: dict[str, list[Hop]] = {}
    # Starting from a gear that turns gives the ratios their usual form.
    starts = sorted(centrals, key=lambda body: leader[body] == FRAME) + [gear.body for _, gear in gears]
    while waiting:
        hops = _hops(waiting)
        hop = next((hop for hop in hops if hop[1].body in paths), None)
        if hop is None:
            paths[next(body for body in starts if any(body == hop[1].body for hop in hops))] = []
            continue
        mesh, source, target = hop
        waiting.remove(mesh)
        path = [*paths[source.body], hop]
        if target.body in paths and paths[target.body] and target.body not in needed:
            _ratio(kinematics, sections, paths[target.body], label)  # a second way there closes a loop
        if target.body in needed or target.body in paths:
            _ratio(kinematics, sections, path, label)
        paths.setdefault(target.body, path)
    return centrals


def _basic_ratio(ratio: Expr, mesh: Mesh, kinematics: TrainKinematics, sections: Sections) -> Expr:
    """A symbol for a stopped set's ratio, which then serves all the gears of a gearbox."""
    short = product([ratio])  # a planet that only passes the motion on drops out
    short = short if len(names(short)) < len(names(ratio)) else ratio
    if known := next((row.left for row in sections.equations if row.right == short), None):
        return known
    symbol = kinematics.naming.fresh(f"u_{mesh.carrier}")
    label = say("shift.basic_ratio", carrier=shown(mesh.carrier))
    sections.equation(mesh.where, symbol, short, label, by_way_of=None if short == ratio else ratio)
    return symbol


def _ratio(
    kinematics: TrainKinematics, sections: Sections, path: list[Hop], label: Message | None = None
) -> None:
    """Writes the ratio along a path of meshes on one carrier, as a product of sizes with its sign."""
    carrier = path[0][0].carrier
    reversals = sum(not mesh.is_internal for mesh, _, _ in path)
    factors = [power(Neg(ONE), Fraction(reversals))] if reversals else []
    factors += [Div(source.size, target.size) for _, source, target in path]
    if kinematics.shifts and carrier != FRAME:
        factors = [
            _basic_ratio(
                Mul(tuple(factors)) if factors[1:] else factors[0], path[-1][0], kinematics, sections
            )
        ]
    start = kinematics.seen_from(carrier, path[0][1].body)
    right = ZERO if start == ZERO else Mul((*factors, start))
    sections.equation(path[-1][0].where, kinematics.seen_from(carrier, path[-1][2].body), right, label)
