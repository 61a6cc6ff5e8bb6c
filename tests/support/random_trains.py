"""Seeded random spur trains with one degree of freedom, and with tooth counts that fit at one module."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count

from reportgen.describe.gears.mechanism import FRAME, Gear, Lock, Mechanism, Mesh
from reportgen.faults import Where
from reportgen.maths.tree import Sym

ROW = Where("Train", 1)


@dataclass(frozen=True)
class RandomTrain:
    mechanism: Mechanism
    teeth: dict  # by the name of each size
    planets: dict  # each with its carrier
    input: str
    output: str  # turns when the input does

    @property
    def radii(self):
        return {Sym(name): float(teeth) for name, teeth in self.teeth.items()}

    @property
    def speeds(self):
        return {body: f"n_{body}" for body in (self.input, self.output)}


def random_train(seed, stages=None, most_sets=3):
    """Stages in series: fixed-axis ones, and gearboxes of up to `most_sets` coupled planetary sets."""
    rng = random.Random(seed)
    stages = stages or rng.choice([1, 1, 2, 2, 3])
    while True:
        builder = _Builder(rng)
        shaft = first = builder.body()
        for _ in range(stages):
            if rng.random() < 0.5:
                shaft = builder.gearbox(shaft, rng.randint(1, max(1, most_sets + 1 - stages)))
            else:
                shaft = rng.choice([builder.pair, builder.idlers, builder.internal, builder.reverted])(shaft)
        mechanism = Mechanism(
            meshes=tuple(builder.meshes), locks=tuple(builder.locks), coaxial=tuple(builder.coaxial)
        )
        train = RandomTrain(mechanism, builder.teeth, builder.planets, first, shaft)
        if first != shaft and _runs(train):
            return train


class _Builder:
    def __init__(self, rng):
        self.rng = rng
        self.names = count(2)
        self.meshes, self.locks, self.coaxial = [], [], []
        self.teeth, self.planets = {}, {}

    def body(self):
        return str(next(self.names))

    def gear(self, body, teeth=None):
        name = f"z_{len(self.teeth) + 1}"
        self.teeth[name] = teeth or self.rng.randint(15, 60)
        return Gear(body, Sym(name))

    def z(self, gear):
        return self.teeth[gear.size.name]

    def mesh(self, first, second, is_internal=False, carrier=FRAME):
        if not is_internal and self.rng.random() < 0.25:
            first, second = second, first
        self.meshes.append(Mesh(Where("Train", len(self.meshes) + 1), first, second, is_internal, carrier))

    def pair(self, shaft):
        return self.idlers(shaft, 0)

    def idlers(self, shaft, number=None):
        gear = self.gear(shaft)
        for _ in range(1 + (self.rng.randint(1, 2) if number is None else number)):
            driver, gear = gear, self.gear(self.body())
            self.mesh(driver, gear)
        return gear.body

    def internal(self, shaft):
        driven = self.body()
        inner, outer = self.rng.sample([shaft, driven], 2)
        pinion = self.gear(inner)
        self.mesh(pinion, self.gear(outer, self.z(pinion) + self.rng.randint(12, 70)), True)
        return driven

    def reverted(self, shaft):
        counter, driven = self.body(), self.body()
        first, second = self.gear(shaft), self.gear(counter)
        apart = self.z(first) + self.z(second)
        third = self.gear(counter, self.rng.randint(14, apart - 14))
        self.mesh(first, second)
        self.mesh(third, self.gear(driven, apart - self.z(third)))
        self.coaxial.append(Lock(ROW, shaft, driven))
        return driven

    def planetary(self):
        """One set with two degrees of freedom. Returns its central bodies."""
        kind = self.rng.choice(["simple"] * 4 + ["stepped", "two suns", "double", "two rings", "Ravigneaux"])
        carrier = self.body()
        central = [carrier]

        def planet():
            body = self.body()
            self.planets[body] = carrier
            return self.gear(body, self.rng.randint(14, 30))

        def sun(mate, teeth=None):
            central.append(self.body())
            gear = self.gear(central[-1], teeth or self.rng.randint(24, 50))
            self.mesh(gear, mate, False, carrier)
            return self.z(gear) + self.z(mate)

        def ring(mate, pin):
            central.append(self.body())
            self.mesh(mate, self.gear(central[-1], pin + self.z(mate)), True, carrier)

        first = planet()
        pin = sun(first)
        if kind in ("simple", "two rings", "Ravigneaux"):
            ring(first, pin)
        if kind in ("stepped", "two rings", "two suns"):
            step = self.gear(first.body, self.rng.choice([z for z in range(12, 25) if z != self.z(first)]))
            sun(step, pin - self.z(step)) if kind == "two suns" else ring(step, pin)
        if kind == "double":
            second = planet()
            self.mesh(first, second, False, carrier)
            ring(second, pin + self.z(first) + self.z(second) - self.rng.randint(0, 8))
        if kind == "Ravigneaux":
            short = planet()
            sun(short, pin - self.z(first) - self.rng.randint(4, 9))
            self.mesh(short, first, False, carrier)
        return central

    def gearbox(self, shaft, number):
        sets = [self.planetary() for _ in range(number)]
        bodies = [body for central in sets for body in central]
        entry, output = self.rng.sample(bodies, 2)
        names = {entry: shaft}
        free = [body for body in bodies if body not in (entry, output)]
        self.rng.shuffle(free)
        for body in free[: 2 * number - 1]:
            own = next(central for central in sets if body in central)
            others = [other for other in bodies if other not in own]
            how = self.rng.random() if others else self.rng.uniform(0.6, 1)
            if how < 0.45:
                old, new = names.get(body, body), self.rng.choice(others)
                new = names.get(new, new)
                if old not in (shaft, output) and all(names.get(b, b) != new for b in own) and new != FRAME:
                    names |= {b: new for b in bodies if names.get(b, b) == old}
            elif how < 0.65:
                self.locks.append(Lock(ROW, body, self.rng.choice([b for b in bodies if b != body])))
            elif how < 0.85 or body == own[0] or body in names.values():
                self.locks.append(Lock(ROW, body))
            else:
                names[body] = FRAME
        self.rename(names)
        return output

    def rename(self, names):
        def new(body):
            return names.get(body, body)

        self.meshes = [
            replace(
                mesh,
                first=replace(mesh.first, body=new(mesh.first.body)),
                second=replace(mesh.second, body=new(mesh.second.body)),
                carrier=new(mesh.carrier),
            )
            for mesh in self.meshes
        ]
        self.locks = [Lock(ROW, new(lock.first), new(lock.second)) for lock in self.locks]
        self.planets = {planet: new(carrier) for planet, carrier in self.planets.items()}


def _runs(train):
    """Whether the input alone settles every speed, with no row to spare, and the output turns."""
    meshes, locks = train.mechanism.meshes, train.mechanism.locks
    trios = [(mesh.first.body, mesh.second.body, mesh.carrier) for mesh in meshes]
    bodies = sorted({body for trio in trios for body in trio} - {FRAME})
    if any(len(set(trio)) < 3 for trio in trios) or len(bodies) != len(meshes) + len(locks) + 1:
        return False
    terms = [[(lock.first, 1), (lock.second, -1)] for lock in locks]
    for mesh, (one, other, carrier) in zip(meshes, trios, strict=True):
        first = train.teeth[mesh.first.size.name]
        second = train.teeth[mesh.second.size.name] * (-1 if mesh.is_internal else 1)
        terms.append([(one, first), (other, second), (carrier, -first - second)])
    terms.append([(train.input, 1), ("given", 1)])
    rows = [[Fraction(sum(k for b, k in row if b == body)) for body in [*bodies, "given"]] for row in terms]
    for n in range(len(bodies)):
        pivot = next((row for row in rows[n:] if row[n]), None)
        if pivot is None:
            return False
        rows.remove(pivot)
        rows = [[a - row[n] / pivot[n] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows.insert(n, pivot)
    return rows[bodies.index(train.output)][-1] != 0
