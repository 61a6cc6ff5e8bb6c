"""Meshes strung into planes: columns of gears in which each touches only the one above and the one below.

A gear with more meshes than that is a wide one, and shows in several planes.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from reportgen.describe.gears.mechanism import FRAME, Gear
from reportgen.describe.gears.topology import Topology
from reportgen.maths.tree import Expr


class Placed(NamedTuple):
    gear: Gear
    axis: str
    is_planet: bool = False


class Plane(NamedTuple):
    gears: tuple[Placed, ...]  # from the bottom up
    meshes: tuple[int, ...]
    is_cup: bool = False  # a gear, and then the ring round it, which is not on the central axis


Pairs = dict[int, tuple[Placed, Placed]]  # the two gears of each mesh, by its index


def fixed_axis_planes(pairs: Pairs, internal: Collection[int], longest: int) -> list[Plane]:
    """The meshes on fixed axes, joined into planes where they share a gear."""
    planes = [Plane(pair, (index,), True) for index, pair in pairs.items() if index in internal]
    loose = {index: pair for index, pair in pairs.items() if index not in internal}
    while loose:
        index = next(iter(loose))
        plane = Plane(loose.pop(index), (index,))
        for _ in range(2):
            plane = _extended(plane, loose, longest, either_way=True)
            plane = Plane(plane.gears[::-1], plane.meshes[::-1])
        planes.append(plane)
    return planes


def planet_planes(pairs: Pairs, internal: Collection[int], longest: int) -> list[Plane]:
    """The planes of one carrier, each from its sun outwards."""
    cups = {index for index, (_, ring) in pairs.items() if index in internal and ring.is_planet}
    steps = _steps_from_a_sun(pairs, internal)
    in_a_ring = {pairs[index][0].axis for index in pairs if index in internal}

    def height(placed: Placed, index: int) -> tuple[int, bool, float, str]:
        if not placed.is_planet:
            return (2 if index in internal else 0), False, 0, ""
        return 1, placed.axis in in_a_ring, steps.get(placed.axis, math.inf), placed.axis

    loose: Pairs = {}
    for index, (one, other) in pairs.items():
        if index not in cups:
            loose[index] = (one, other) if height(one, index) < height(other, index) else (other, one)
    planes = [Plane(pairs[index], (index,), True) for index in sorted(cups)]
    while loose:
        # The sun that is nearest to a ring shares its plane.
        index = min(loose, key=lambda i: (height(loose[i][0], i), loose[i][1].axis not in in_a_ring))
        planes.append(_extended(Plane(loose.pop(index), (index,)), loose, min(longest, 4), either_way=False))
    return planes


def _extended(plane: Plane, loose: Pairs, longest: int, either_way: bool) -> Plane:
    """The plane with the meshes that continue it upwards, which are taken out of `loose`."""
    top = plane.gears[-1]
    if len(plane.meshes) < longest and (either_way or top.is_planet):
        for index, pair in loose.items():
            for near, far in (pair, pair[::-1]) if either_way else (pair,):
                if near == top and not (either_way and any(far.axis == g.axis for g in plane.gears)):
                    del loose[index]
                    longer = Plane((*plane.gears, far), (*plane.meshes, index))
                    return _extended(longer, loose, longest, either_way)
    return plane


def _steps_from_a_sun(pairs: Pairs, internal: Collection[int]) -> dict[str, float]:
    """For each planet's axis, how many other planets lie between it and a sun."""
    steps: dict[str, float] = {}
    external = [way for index, pair in pairs.items() if index not in internal for way in (pair, pair[::-1])]
    for _ in pairs:
        for near, far in external:
            if far.is_planet:
                via = steps.get(near.axis, math.inf) + 1 if near.is_planet else 0
                steps[far.axis] = min(steps.get(far.axis, math.inf), via)
    return steps


def with_stars(topology: Topology, radii: Mapping[Expr, float]) -> tuple[Topology, dict[str, str]]:
    """The topology with the axes joined that an idler makes coaxial, and each such idler's axis.

    The rows need not say that the two share an axis, if their sizes do.
    """
    stars: dict[str, str] = {}
    for inner in (mesh for mesh in topology.meshes if mesh.is_internal and mesh.carrier == FRAME):
        idler, ring = inner.first, inner.second
        sun = _sun_of_idler(idler, topology)
        if sun and _can_share_an_axis(sun, idler, ring, topology, radii, stars):
            axes = {topology.axis_of[ring.body], topology.axis_of[sun.body]}
            merged = {body: min(axes) if axis in axes else axis for body, axis in topology.axis_of.items()}
            topology = replace(topology, axis_of=merged)
            stars[idler.body] = ring.body
    return topology, {idler: topology.axis_of[ring] for idler, ring in stars.items()}


def _sun_of_idler(idler: Gear, topology: Topology) -> Gear | None:
    """The first gear that it meshes with externally, if it turns alone on a fixed axis; else None."""
    own = [mesh for mesh in topology.meshes if idler.body in mesh.bodies]
    carriers = {FRAME, *(mesh.carrier for mesh in topology.meshes)}
    is_alone = list(topology.axis_of.values()).count(topology.axis_of[idler.body]) == 1
    is_free = idler.body not in carriers and topology.group_of[idler.body] != FRAME
    if not is_alone or not is_free or any(mesh.carrier != FRAME for mesh in own):
        return None
    external = (mesh for mesh in own if not mesh.is_internal and idler in (mesh.first, mesh.second))
    return next((mesh.first if mesh.second == idler else mesh.second for mesh in external), None)


def _can_share_an_axis(
    sun: Gear,
    idler: Gear,
    ring: Gear,
    topology: Topology,
    radii: Mapping[Expr, float],
    stars: Collection[str],
) -> bool:
    """Whether the sun and the ring are coaxial, or their sizes say so, and the idler meshes nowhere else."""
    axis_of = topology.axis_of
    axes = {axis_of[ring.body], axis_of[sun.body]}
    mates = {body for mesh in topology.meshes if idler.body in mesh.bodies for body in mesh.bodies} - {
        idler.body
    }
    if any(axis_of[body] not in axes or body in stars for body in mates):
        return False
    fits = math.isclose(radii[ring.size], radii[sun.size] + 2 * radii[idler.size], rel_tol=0.03)
    meshing = any({axis_of[body] for body in mesh.bodies} == axes for mesh in topology.meshes)
    return len(axes) == 1 or (fits and not meshing)
