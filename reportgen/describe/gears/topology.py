"""Which bodies of a train are planets, which share an axis, and which turn as one."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, islice
from string import ascii_uppercase

from reportgen.describe.gears.mechanism import FRAME, Gear, Mechanism, Mesh
from reportgen.describe.kit.groups import equivalence_classes


@dataclass(frozen=True)
class Topology:
    mechanism: Mechanism
    bodies: tuple[str, ...]  # in order of appearance, without the frame
    carrier_of: Mapping[str, str]  # for each planet
    axis_of: Mapping[str, str]  # named after the first body on that axis; a planet's axis moves
    group_of: Mapping[str, str]  # locked bodies are named after their first, or after the frame if fixed

    @property
    def meshes(self) -> tuple[Mesh, ...]:
        return self.mechanism.meshes

    def axis(self, gear: Gear, mesh: Mesh) -> str:
        """A gear of the frame, or of the carrier's own carrier, sits on the axis of the mesh's carrier."""
        holds_carrier = gear.body in (FRAME, self.carrier_of.get(mesh.carrier))
        return self.axis_of[mesh.carrier if holds_carrier else gear.body]

    def pitch_letter(self, mesh_index: int) -> str:
        """The name of a mesh's pitch point: A to Z, then A_1, but none that a body has."""
        taken = {body.rstrip("'").replace("_", "") for body in self.bodies}
        names = (letter + (f"_{turn}" if turn else "") for turn in count() for letter in ascii_uppercase)
        return next(islice((name for name in names if name.replace("_", "") not in taken), mesh_index, None))


def topology_of(mechanism: Mechanism) -> Topology:
    """Works out what the rows leave unsaid: the planets, the axes and the rigid groups."""
    links = [link.bodies for link in (*mechanism.locks, *mechanism.coaxial)]
    meshed = [(*mesh.bodies, mesh.carrier) for mesh in mechanism.meshes]
    everything = _distinct([(FRAME,), *meshed, *links])
    carrier_of = _planets(mechanism)
    axis_of = equivalence_classes(everything, _on_one_axis(mechanism, carrier_of))
    group_of = equivalence_classes(everything, (link.bodies for link in mechanism.locks))
    return Topology(mechanism, tuple(everything[1:]), carrier_of, axis_of, group_of)


def _distinct(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(body for group in groups for body in group))


def _on_one_axis(mechanism: Mechanism, carrier_of: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Linked bodies, unless just one is a planet; and a carrier with each of its central gears."""
    for link in (*mechanism.locks, *mechanism.coaxial):
        if FRAME not in link.bodies and (link.first in carrier_of) == (link.second in carrier_of):
            yield link.bodies
    for mesh in mechanism.meshes:
        for body in mesh.bodies:
            is_carried = carrier_of.get(body) == mesh.carrier or carrier_of.get(mesh.carrier) == body
            if FRAME not in (mesh.carrier, body) and not is_carried:
                yield mesh.carrier, body


def _planets(mechanism: Mechanism) -> dict[str, str]:
    """The rows do not say which gear of a mesh rides on the carrier, but two central gears cannot mesh."""
    found: dict[str, str] = {}
    for carrier in dict.fromkeys(mesh.carrier for mesh in mechanism.meshes if mesh.carrier != FRAME):
        own = [mesh for mesh in mechanism.meshes if mesh.carrier == carrier]
        bodies = _distinct(mesh.bodies for mesh in own)
        central: set[str] = set()
        for sign in _signs_of_central(mechanism, own, bodies):
            for body in bodies:
                if body in sign and central.isdisjoint(_partners(body, own)):
                    central.add(body)
        found |= {body: carrier for body in bodies if body not in central and body != FRAME}
    return found


def _partners(body: str, meshes: Iterable[Mesh]) -> list[str]:
    """The other body of each mesh that this one is in."""
    return [other for mesh in meshes if body in mesh.bodies for other in mesh.bodies if other != body]


def _signs_of_central(mechanism: Mechanism, own: list[Mesh], bodies: list[str]) -> list[set[str]]:
    """The bodies of one carrier's meshes that look central, from the surest sign to the weakest."""
    carrier = own[0].carrier
    stated = {body for link in mechanism.coaxial if carrier in link.bodies for body in link.bodies}
    rings = {mesh.second.body for mesh in own if mesh.is_internal}
    inner_locks = [link.bodies for link in mechanism.locks if set(link.bodies) <= set(bodies)]
    locked_outwards = {
        body for link in mechanism.locks if link.bodies not in inner_locks for body in link.bodies
    }
    sure = [{FRAME}, stated, _used_elsewhere(mechanism, own), rings, locked_outwards]
    return [*sure, *_weak_signs(own, bodies, equivalence_classes(bodies, inner_locks))]


def _used_elsewhere(mechanism: Mechanism, own: list[Mesh]) -> set[str]:
    """The bodies that are in other meshes than one carrier's `own`, or are carriers themselves."""
    in_other_meshes = {body for mesh in mechanism.meshes if mesh not in own for body in mesh.bodies}
    # A gear that runs between a ring and another gear is a planet, even if it carries planets of its own.
    outside = {gear for mesh in own if not mesh.is_internal for gear in (mesh.first, mesh.second)}
    between = {mesh.first.body for mesh in own if mesh.is_internal and mesh.first in outside}
    return in_other_meshes | ({mesh.carrier for mesh in mechanism.meshes} - between)


def _weak_signs(own: list[Mesh], bodies: list[str], group_of: Mapping[str, str]) -> list[set[str]]:
    """The bodies that look central by their place in one carrier's meshes, the better signs first."""
    gears = Counter(group_of[body] for mesh in own for body in mesh.bodies)
    alone_in_group = {body for body in bodies if gears[group_of[body]] == 1}
    in_one_mesh = {body for body in bodies if sum(body in mesh.bodies for mesh in own) == 1}
    in_rings = {mesh.first.body for mesh in own if mesh.is_internal}
    amid_planets = {body for body in bodies if sum(other in in_rings for other in _partners(body, own)) > 1}
    # Among planets alone, a planet is an idler with one gear. With two, a body is the sun of two sets.
    sizes = Counter(gear.body for gear in {gear for mesh in own for gear in (mesh.first, mesh.second)})
    stepped = {body for body in bodies if sizes[body] > 1}
    return [alone_in_group, in_one_mesh, amid_planets, stepped]
