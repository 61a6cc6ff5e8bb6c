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
    steps: dict[str, float] = {}
    external = [way for index, pair in pairs.items() if index not in internal for way in (pair, pair[::-1])]
    for _ in pairs:
        for near, far in external:
            if far.is_planet:
                via = steps.get(near.axis, math.inf) + 1 if near.is_planet else 0
                steps[far.axis] = min(steps.get(far.axis, math.inf), via)
    return steps


def with_stars(topology: Topology, radii: Mapping[Expr, float]) -> tuple[Topology, dict[str, str]]:
    """Each idler between a gear and a ring on one axis, with that axis.

    The rows need not say that the two share an axis, if their sizes do.
    """
    stars: dict[str, str] = {}
    carriers = {FRAME, *(mesh.carrier for mesh in topology.meshes)}
    for inner in (mesh for mesh in topology.meshes if mesh.is_internal and mesh.carrier == FRAME):
        idler, ring, axis_of = inner.first, inner.second, topology.axis_of
        own = [mesh for mesh in topology.meshes if idler.body in (mesh.first.body, mesh.second.body)]
        mates = [gear for mesh in own for gear in (mesh.first, mesh.second) if gear.body != idler.body]
        suns = [
            mesh.first if mesh.second == idler else mesh.second
            for mesh in own
            if not mesh.is_internal and idler in (mesh.first, mesh.second)
        ]
        is_alone = list(axis_of.values()).count(axis_of[idler.body]) == 1
        if not suns or not is_alone or idler.body in carriers or topology.group_of[idler.body] == FRAME:
            continue
        axes = {axis_of[ring.body], axis_of[suns[0].body]}
        fits = math.isclose(radii[ring.size], radii[suns[0].size] + 2 * radii[idler.size], rel_tol=0.03)
        meshing = any({axis_of[m.first.body], axis_of[m.second.body]} == axes for m in topology.meshes)
        if (
            all(mesh.carrier == FRAME for mesh in own)
            and all(axis_of[gear.body] in axes and gear.body not in stars for gear in mates)
            and (len(axes) == 1 or (fits and not meshing))
        ):
            merged = {body: min(axes) if axis in axes else axis for body, axis in axis_of.items()}
            topology = replace(topology, axis_of=merged)
            stars[idler.body] = ring.body
    return topology, {idler: topology.axis_of[ring] for idler, ring in stars.items()}
