"""Random trusses and frames against the stiffness method, and linkages against finite differences.

Each is also turned as a whole and has its rows shuffled, which must change no size.
"""

import cmath
import itertools
import math
import random

import numpy as np
import pytest

from tests.support.books import solve, values

NAMES = "ABCDEFGHJKLMN"


def metres(z):
    return f"{z.real:.12f} m | {z.imag:.12f} m"


def degrees(z):
    return f"{math.degrees(cmath.phase(z)):.12f}°"


def both_ways(seed, rows_for, expected):
    """`rows_for` takes the unit complex number to turn by."""
    generator = random.Random(seed)
    turned = rows_for(cmath.exp(1j * generator.uniform(0, math.tau)))
    generator.shuffle(turned)
    for rows in (rows_for(1), turned):
        problem = solve("\n".join(rows))
        assert values(problem) == pytest.approx(expected, rel=1e-5, abs=1e-6)
        assert not problem.warnings


def apex(generator, one, other, points):
    """A point on a grid that makes a sound triangle with two others."""
    while True:
        z = complex(generator.randint(-6, 10), generator.randint(-6, 8)) / 2
        if abs(((z - one).conjugate() * (other - one)).imag) > 0.9 and z not in points.values():
            return z


def by_stiffness(points, bars, held, loads):
    """The bars' forces and the supports' reactions. `held` has the directions that are blocked."""
    index = {name: 2 * at for at, name in enumerate(points)}

    def spread(*pairs):
        row = np.zeros(2 * len(points))
        for name, z in pairs:
            row[index[name] : index[name] + 2] += z.real, z.imag
        return row

    ways = [(points[b] - points[a]) / abs(points[b] - points[a]) for a, b in bars]
    stretch = np.array([spread((a, -way), (b, way)) for (a, b), way in zip(bars, ways, strict=True)])
    blocked = np.array([spread(pair) for pair in held])
    system = np.block([[stretch.T @ stretch, -blocked.T], [blocked, np.zeros((len(held), len(held)))]])
    solved = np.linalg.solve(system, np.concatenate([spread(*loads), np.zeros(len(held))]))
    return stretch @ solved[: 2 * len(points)], solved[2 * len(points) :]


def load_rows(loads, turn):
    return [f"Force | {abs(load):.12f} kN | {name} | {degrees(load * turn)}" for name, load in loads]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_truss(seed):
    generator = random.Random(seed)
    points, bars = {"A": 0j, "B": 3 + 0j}, [("A", "B")]
    for name in NAMES[2:6]:
        one, other = generator.sample(list(points), 2)
        points[name] = apex(generator, points[one], points[other], points)
        bars += [(one, name), (name, other)]
    surface = cmath.exp(1j * math.radians(generator.choice((0, 20, -35))))
    loads = [(name, complex(generator.randint(-9, 9), generator.randint(1, 9))) for name in "EF"]
    forces, reactions = by_stiffness(points, bars, [("A", 1), ("A", 1j), ("B", surface * 1j)], loads)
    expected = {f"N_{a}{b}": force for (a, b), force in zip(bars, forces, strict=True)}
    expected = dict(generator.sample(sorted(expected.items()), 2 if seed % 2 else len(bars)))
    expected["R_B"] = abs(reactions[2])

    def rows_for(turn):
        return [
            *(f"Find | {name} | | kN" for name in expected),
            *(f"Point | {name} | {metres(z * turn)}" for name, z in points.items()),
            *(f"Bar | {a} | {b}" for a, b in bars),
            *("Pin | A", f"Roller | B | {degrees(surface * turn)}", *load_rows(loads, turn)),
        ]

    both_ways(seed, rows_for, expected)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_frame(seed):
    """Two three-hinged arches, one standing on the other. To the stiffness method each body is a triangle."""
    generator = random.Random(seed)
    points, bodies, loads = {"A": 0j, "B": complex(4, generator.randint(0, 1)), "C": 7 - 1j}, [], []
    for feet, (hinge, *corners) in (("AB", "DEF"), ((generator.choice("DEF"), "C"), "GHJ")):
        points[hinge] = apex(generator, *(points[foot] for foot in feet), points)
        for foot, corner in zip(feet, corners, strict=True):
            points[corner] = apex(generator, points[foot], points[hinge], points)
            bodies.append((foot, corner, hinge))
            loads.append((corner, complex(generator.randint(-9, 9), generator.randint(1, 9))))
    bars = [pair for body in bodies for pair in itertools.combinations(body, 2)]
    _, reactions = by_stiffness(points, bars, [(name, way) for name in "ABC" for way in (1, 1j)], loads)
    expected = {f"R_{name}": math.hypot(*reactions[2 * at : 2 * at + 2]) for at, name in enumerate("ABC")}

    def rows_for(turn):
        return [
            *(f"Find | {name} | | kN" for name in expected),
            *(f"Point | {name} | {metres(z * turn)}" for name, z in points.items()),
            *(f"Body | {at} | {' '.join(body)}" for at, body in enumerate(bodies, 2)),
            *(*(f"Pin | {name}" for name in "ABC"), *load_rows(loads, turn)),
        ]

    both_ways(seed, rows_for, expected)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_linkage(seed):
    """A four-bar whose coupler drives a collar on a swinging arm. The crank's couple follows from energy."""
    generator = random.Random(seed)
    crank, coupler, rocker = generator.uniform(0.8, 1.2), generator.uniform(3, 4), generator.uniform(2.5, 3)
    d, o, share = 3.5 + 0.4j, complex(generator.uniform(0, 3), -4), complex(0.5, generator.uniform(0.2, 0.5))
    start, omega, alpha = generator.uniform(0, math.tau), generator.randint(2, 5), generator.randint(-9, 9)
    mass, inertia = generator.randint(2, 6), generator.randint(1, 4)

    def place(t):
        b = cmath.rect(crank, start + omega * t + alpha * t * t / 2)
        corner = math.acos((coupler**2 + abs(d - b) ** 2 - rocker**2) / (2 * coupler * abs(d - b)))
        c = b + cmath.rect(coupler, cmath.phase(d - b) + corner)
        return {"A": 0j, "B": b, "C": c, "D": d, "E": b + share * (c - b), "O": o}

    def rates(quantity, h=1e-4):
        before, now, after = (quantity(place(t)) for t in (-h, 0, h))
        return (after - before) / (2 * h), (after - 2 * now + before) / h**2

    def turning(one, other):
        return rates(lambda p: cmath.phase((p[other] - p[one]) / (place(0)[other] - place(0)[one])))

    (v, a), (omega_3, alpha_3) = rates(lambda p: p["E"]), turning("B", "C")
    power = mass * (v.conjugate() * a).real + inertia * omega_3 * alpha_3
    expected = {"a_E": abs(a), "alpha_3": alpha_3, "omega_4": turning("D", "C")[0], "K": power / omega}
    expected |= {"alpha_5": turning("O", "E")[1], "a_Es": rates(lambda p: abs(p["E"] - o))[1]}

    def rows_for(turn):
        return [
            *(f"Given | omega_2 | {omega} | rad/s", f"Given | alpha_2 | {alpha} | rad/s^2"),
            *(f"Find | {name}" for name in expected),
            *(f"Point | {name} | {metres(z * turn)}" for name, z in place(0).items()),
            *("Body | 2 | A B", f"Body | 3 | B C E | {mass} kg | {inertia} kg*m^2 | E", "Body | 4 | D C"),
            *("Body | 5 | O E", "Roller | E | O E | | 5", "Pin | A", "Pin | D", "Pin | O", "Couple | K | 2"),
        ]

    both_ways(seed, rows_for, expected)
