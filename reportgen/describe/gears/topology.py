"""Which bodies of a train are planets, which share an axis, and which turn as one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from string import ascii_uppercase

from reportgen.model.mechanism import FRAME, Gear, Mechanism, Mesh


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
        """A gear of the frame sits on the axis of the carrier that its planets ride on."""
        return self.axis_of[mesh.carrier if gear.body == FRAME else gear.body]


def pitch_letter(mesh_index: int) -> str:
    turns, at = divmod(mesh_index, len(ascii_uppercase))
    return ascii_uppercase[at] + (f"_{turns}" if turns else "")


def classes(items: Iterable[str], pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Each item with the first item that the pairs join it to."""
    first = {item: item for item in items}
    order = list(first)
    for one, other in pairs:
        kept, dropped = sorted((first[one], first[other]), key=order.index)
        first = {item: kept if name == dropped else name for item, name in first.items()}
    return first


def topology_of(mechanism: Mechanism) -> Topology:
    links = [(link.first, link.second) for link in (*mechanism.locks, *mechanism.coaxial)]
    named = [body for mesh in mechanism.meshes for body in (mesh.first.body, mesh.second.body, mesh.carrier)]
    everything = list(dict.fromkeys([FRAME, *named, *(body for pair in links for body in pair)]))
    group_of = classes(everything, ((link.first, link.second) for link in mechanism.locks))
    carrier_of = _planets(mechanism)
    shared = [
        pair for pair in links if FRAME not in pair and (pair[0] in carrier_of) == (pair[1] in carrier_of)
    ]
    shared += [
        (mesh.carrier, gear.body)
        for mesh in mechanism.meshes
        for gear in (mesh.first, mesh.second)
        if FRAME not in (mesh.carrier, gear.body) and carrier_of.get(gear.body) != mesh.carrier
    ]
    return Topology(mechanism, tuple(everything[1:]), carrier_of, classes(everything, shared), group_of)


def _planets(mechanism: Mechanism) -> dict[str, str]:
    """The rows do not say which gear of a mesh rides on the carrier, but two central gears cannot mesh."""
    found: dict[str, str] = {}
    for carrier in dict.fromkeys(mesh.carrier for mesh in mechanism.meshes if mesh.carrier != FRAME):
        own = [mesh for mesh in mechanism.meshes if mesh.carrier == carrier]
        pairs = [(mesh.first.body, mesh.second.body) for mesh in own]
        bodies = list(dict.fromkeys(body for pair in pairs for body in pair))
        elsewhere = {
            g.body for mesh in mechanism.meshes if mesh not in own for g in (mesh.first, mesh.second)
        }
        elsewhere |= {mesh.carrier for mesh in mechanism.meshes}
        locked = [(link.first, link.second) for link in mechanism.locks]
        outward = {a for pair in locked for a, b in (pair, pair[::-1]) if b not in bodies}
        rings = {mesh.second.body for mesh in own if mesh.is_internal}
        in_rings = {mesh.first.body for mesh in own if mesh.is_internal}
        whole = classes(bodies, (pair for pair in locked if set(pair) <= set(bodies)))
        meshings = {body: sum(whole[b] == whole[body] for pair in pairs for b in pair) for body in bodies}
        # From the surest sign of a central gear to the weakest.
        signs = [
            {FRAME},
            elsewhere,
            rings,
            outward,
            {body for body in bodies if meshings[body] == 1},
            {body for body in bodies if sum(body in pair for pair in pairs) == 1},
            {
                body
                for body in bodies
                if sum(body in pair and bool(in_rings & set(pair) - {body}) for pair in pairs) > 1
            },
        ]
        central: set[str] = set()
        for body in (body for sign in signs for body in bodies if body in sign):
            if not any(body in pair and central.intersection(pair) - {body} for pair in pairs):
                central.add(body)
        found |= {body: carrier for body in bodies if body not in central and body != FRAME}
    return found
