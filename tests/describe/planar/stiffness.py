"""Random beams, their rows, and their internal forces by the stiffness method. All in kN and m."""

import cmath
import math
import random
from dataclasses import dataclass, field

import numpy as np

STIFFNESS, AXIAL, ELEMENTS = 2000.0, 50_000.0, 40
NAMES = "ABCDEFGH"
HELD = {"Roller": (1,), "Pin": (0, 1), "Clamp": (0, 1, 2)}
STRAIGHT = [
    ({0: "Pin", -1: "Roller"}, None),
    ({1: "Roller", -2: "Pin"}, None),
    ({-1: "Clamp"}, None),
    ({0: "Clamp", -2: "Roller"}, None),
    ({0: "Clamp", -1: "Roller"}, 2),
    ({0: "Pin", 2: "Roller", -1: "Roller"}, None),
    ({0: "Clamp", -1: "Clamp"}, None),
    ({0: "Pin", 1: "Roller", -1: "Pin"}, 2),
]
BENT = [({0: "Clamp"}, None), ({0: "Pin", -1: "Pin"}, 2), ({0: "Pin", -1: "Roller"}, None)]


@dataclass
class RandomBeam:
    lengths: list
    headings: list  # in degrees
    supports: dict
    hinge: int | None
    forces: list = field(default_factory=list)  # point, size, degrees
    couples: list = field(default_factory=list)  # point, size
    brackets: list = field(default_factory=list)  # point, length square to the beam, size, degrees
    loads: list = field(default_factory=list)  # from, to, first, last, degrees

    @property
    def is_straight(self):
        return not any(self.headings)


def random_beam(seed):
    generator, layouts = random.Random(seed), STRAIGHT + BENT
    supports, hinge = layouts[seed % len(layouts)]
    is_bent = seed % len(layouts) >= len(STRAIGHT)
    headings = [90, generator.choice((0, 20)), 0, generator.choice((0, -60))] if is_bent else [0] * 4
    lengths = [generator.randint(8, 30) / 10 for _ in headings]
    beam = RandomBeam(lengths, headings, {at % 5: kind for at, kind in supports.items()}, hinge)

    def size():
        return generator.randint(10, 90) / 10

    for point in generator.sample(range(5), 2):
        beam.forces.append((point, size(), generator.choice((-90, -90, 90, -60, -135))))
    for point in generator.sample([at for at in range(5) if at != hinge], generator.randint(0, 1)):
        beam.couples.append((point, size() * generator.choice((1, -1))))
    for _ in range(generator.randint(1, 2)):
        start = generator.randrange(4)
        end = start + 1 if is_bent else generator.randint(start + 1, 4)
        first = size()
        ends = generator.choice(
            [(first, first), (first, first), (0, first), (first, size()), (first, -size())]
        )
        way = generator.choice([(start, end), (end, start)])
        beam.loads.append((*way, *ends, generator.choice((-90, -90, -70))))
    inside = generator.choice([at for at in (1, 2, 3) if at != hinge])
    if not is_bent and generator.random() < 0.5:
        beam.brackets.append((inside, generator.choice((0.3, -0.5)), size(), generator.choice((0, 180, -30))))
    elif inside not in dict(beam.couples):
        beam.couples.append((inside, size() * generator.choice((1, -1))))
    return beam


def rows_of(beam, turn=0):
    """`turn` turns the whole by so many degrees."""
    rows = [f"Given | l_{at} | {length} | m" for at, length in enumerate(beam.lengths, 1)]
    rows += [f"Given | EI | {STIFFNESS} | kN*m^2", "Point | A | 0 | 0"]
    for at, heading in enumerate(beam.headings, 1):
        x, y = (f"l_{at}*{name}({heading + turn}°)" for name in ("cos", "sin"))
        rows.append(f"Point | {NAMES[at]} | {x} | {y} | {NAMES[at - 1]}")
    bodies = [NAMES[:5]] if beam.hinge is None else [NAMES[: beam.hinge + 1], NAMES[beam.hinge : 5]]
    for point, length, size, angle in beam.brackets:
        x, y = (f"e*{name}({turn + 90 * math.copysign(1, length):g}°)" for name in ("cos", "sin"))
        rows += [f"Given | e | {abs(length)} | m", f"Point | P | {x} | {y} | {NAMES[point]}"]
        rows += [f"Given | G | {size} | kN", f"Force | G | P | {angle + turn}°"]
        bodies = [points + "P" * (NAMES[point] in points) for points in bodies]
    rows += [f"Body | {at} | {' '.join(points)}" for at, points in enumerate(bodies, 1)]
    rows.append(f"Beam | {' '.join(NAMES[:5])} | EI")
    for at, kind in beam.supports.items():
        rows.append(f"{kind} | {NAMES[at]}" + f" | {turn}°" * (kind == "Roller"))
    for at, (point, size, angle) in enumerate(beam.forces, 1):
        rows += [f"Given | F_{at} | {size} | kN", f"Force | F_{at} | {NAMES[point]} | {angle + turn}°"]
    for at, (point, size) in enumerate(beam.couples, 1):
        rows += [f"Given | K_{at} | {size} | kN*m", f"Couple | K_{at} | {NAMES[point]}"]
    for at, (start, end, first, last, angle) in enumerate(beam.loads, 1):
        names = {size: f"{letter}_{at}" for size, letter in ((last, "p"), (first, "q")) if size}
        rows += [f"Given | {name} | {size} | kN/m" for size, name in names.items()]
        ends = f"{NAMES[start]} | {NAMES[end]}"
        rows.append(f"Load | {names.get(first, 0)} | {ends} | {names.get(last, 0)} | {angle + turn}°")
    return rows


def _element(length):
    matrix = np.zeros((6, 6))
    matrix[np.ix_((0, 3), (0, 3))] = AXIAL / length * np.array([[1, -1], [-1, 1]])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    scale = np.array([1, length, 1, length])
    matrix[np.ix_((1, 2, 4, 5), (1, 2, 4, 5))] = STIFFNESS / length**3 * bending * np.outer(scale, scale)
    return matrix


def _at_nodes(first, last, length):
    """What a load that rises evenly comes to at an element's ends. Its real part is along the element."""
    (a, p), (b, q) = (first.real, first.imag), (last.real, last.imag)
    start = [(2 * a + b) / 6, (7 * p + 3 * q) / 20, (3 * p + 2 * q) * length / 60]
    end = [(a + 2 * b) / 6, (3 * p + 7 * q) / 20, -(2 * p + 3 * q) * length / 60]
    return length * np.array(start + end)


def _intensity(beam, field_, x):
    places, total = np.cumsum([0, *beam.lengths]), 0j
    for start, end, first, last, angle in beam.loads:
        if min(start, end) <= field_ < max(start, end):
            size = first + (last - first) * (x - places[start]) / (places[end] - places[start])
            total += cmath.rect(size, math.radians(angle - beam.headings[field_]))
    return total


def internal_forces(beam):
    """x, N, V, M and w, each as an array with a row for each element and a column for each of its ends."""
    count = 3 * (4 * ELEMENTS + 1) + 1  # the last is the rotation behind a hinge
    matrix, loads, elements = np.zeros((count, count)), np.zeros(count), []
    for at in range(4 * ELEMENTS):
        field_, step = divmod(at, ELEMENTS)
        length, angle = beam.lengths[field_] / ELEMENTS, math.radians(beam.headings[field_])
        xs = [sum(beam.lengths[:field_]) + (step + end) * length for end in (0, 1)]
        cos, sin = math.cos(angle), math.sin(angle)
        turned = np.kron(np.eye(2), [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        places = list(range(3 * at, 3 * at + 6))
        if (field_, step) == (beam.hinge, 0):
            places[2] = count - 1
        own = _at_nodes(*(_intensity(beam, field_, x) for x in xs), length)
        matrix[np.ix_(places, places)] += turned.T @ _element(length) @ turned
        loads[places] += turned.T @ own
        elements.append((xs, places, turned, length, own))
    for point, size, angle in beam.forces:
        force, place = cmath.rect(size, math.radians(angle)), 3 * point * ELEMENTS
        loads[place : place + 2] += force.real, force.imag
    for point, size in beam.couples:
        loads[3 * point * ELEMENTS + 2] += size
    for point, length, size, angle in beam.brackets:
        force, place = cmath.rect(size, math.radians(angle)), 3 * point * ELEMENTS
        loads[place : place + 3] += force.real, force.imag, -length * force.real
    held = {3 * point * ELEMENTS + axis for point, kind in beam.supports.items() for axis in HELD[kind]}
    free = [at for at in range(count - (beam.hinge is None)) if at not in held]
    moved = np.zeros(count)
    moved[free] = np.linalg.solve(matrix[np.ix_(free, free)], loads[free])
    found = []
    for xs, places, turned, length, own in elements:
        local = turned @ moved[places]
        ends = _element(length) @ local - own
        found.append([xs, (-ends[0], ends[3]), (ends[1], -ends[4]), (-ends[2], ends[5]), local[[1, 4]]])
    return dict(zip("xNVMw", np.array(found).transpose(1, 0, 2), strict=True))
