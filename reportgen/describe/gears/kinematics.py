"""A train's speeds as symbols, and the equations that merely tie one symbol to another."""

from collections.abc import Collection, Iterator

from reportgen.describe.gears.mechanism import FRAME, Gear, Lock, Mesh
from reportgen.describe.gears.motions import RATIOS, SPEEDS, Motion, TrainNaming, shown
from reportgen.describe.gears.topology import Topology
from reportgen.describe.kit.groups import equivalence_classes
from reportgen.describe.kit.sections import Sections
from reportgen.faults import Where, say
from reportgen.maths.algebra import add, flip, subtract
from reportgen.maths.tree import PI, TWO, ZERO, Add, Div, Expr, Mul, Sym, names


class TrainKinematics:
    """The symbols for one kind of motion of a train.

    Locked bodies share a symbol and held ones have none, except for the links that are kept `apart`.
    """

    def __init__(
        self,
        topology: Topology,
        naming: TrainNaming,
        kind: str,
        givens: Collection[str],
        apart: Collection[Lock] = (),
        shifts: Collection[Lock] = (),
    ) -> None:
        self.shifts = shifts  # a gearbox's brakes and clutches, which the topology leaves out
        self.topology = topology
        self.naming = naming
        self.kind = kind
        mentions = sorted(naming.mentioned.items(), key=lambda entry: entry[0] not in givens)
        preferred = [
            FRAME,
            *(motion.body for _, motion in mentions if motion.base == FRAME),
            *topology.bodies,
        ]
        links = (link.bodies for link in topology.mechanism.locks if link not in apart)
        group = equivalence_classes((FRAME, *topology.bodies), links)
        self.leader = {
            body: next(other for other in preferred if group[other] == group[body])
            for body in (FRAME, *topology.bodies)
        }

    def speed(self, body: str, base: str = FRAME) -> Expr:
        body, base = self.leader[body], self.leader[base]
        return ZERO if body == base else self.naming.symbol(Motion(self.kind, body, base))

    def seen_from(self, carrier: str, body: str) -> Expr:
        """The body's speed relative to the carrier, as Willis' method writes it."""
        if self.leader[carrier] == FRAME or body in self.topology.carrier_of:
            return self.speed(body, carrier)
        if self.shifts:  # each of its parts would have to work those symbols out anew
            return subtract(self.speed(body), self.speed(carrier))
        return self.naming.symbol(Motion(self.kind, body, carrier))

    def rides(self, gear: Gear, mesh: Mesh) -> bool:
        return self.topology.carrier_of.get(gear.body) == mesh.carrier

    def rolling(self, mesh: Mesh) -> tuple[Expr, Expr]:
        """The two gears' velocities at the pitch point. Two planets share their carrier's part."""
        first, second = sorted((mesh.first, mesh.second), key=lambda gear: self.rides(gear, mesh))

        def velocity(body: str, base: str, size: Expr, is_reversed: bool = False) -> Expr:
            if (speed := self.speed(body, base)) == ZERO:
                return ZERO
            return flip(Mul((speed, size))) if is_reversed else Mul((speed, size))

        own = velocity(second.body, mesh.carrier, second.size, not mesh.is_internal)
        if self.rides(first, mesh):
            return velocity(first.body, mesh.carrier, first.size), own
        parts = tuple(part for part in (own, velocity(mesh.carrier, FRAME, first.size)) if part != ZERO)
        return velocity(first.body, FRAME, first.size), Add(parts) if len(parts) > 1 else add(parts)

    def wanted(self) -> Iterator[tuple[str, str]]:
        """The motions that the user's symbols need, as pairs of bodies."""
        for motion in self.naming.mentioned.values():
            if motion.kind == self.kind or {motion.kind, self.kind} <= set(SPEEDS):
                yield motion.body, motion.base

    def define_remaining(self, sections: Sections, start: int, extra: Collection[str] = ()) -> None:
        """Define each wanted motion that the equations from `start` on do not hold yet."""
        where, planets = sections.where, self.topology.carrier_of
        in_use = {name for row in sections.equations[start:] for name in row.symbols}
        pending = [*self.wanted(), *((body, FRAME) for body in extra)]
        # A planet that carries planets of its own is used by its absolute speed too.
        pending += [(body, FRAME) for body in planets if set(names(self.speed(body))) & in_use]
        done = set()
        for body, base in pending:
            own = self.naming.symbol(Motion(self.kind, body, base))
            carrier = planets.get(body)
            if (body, base) in done:
                continue
            done.add((body, base))
            if base != FRAME and own.name in in_use:
                continue
            if own != self.speed(body, base):
                label = say("train.is_held" if self.speed(body, base) == ZERO else "train.as_one")
                sections.equation(where, own, self.speed(body, base), label)
                if self.speed(body, base) != ZERO:
                    pending.append((self.leader[body], self.leader[base]))
            elif base == FRAME and carrier and self.leader[carrier] != FRAME:
                parts = add([self.speed(body, carrier), self.speed(carrier)])
                sections.equation(where, own, parts, say("train.planet_absolute", body=shown(body)))
                if carrier in planets:
                    pending.append((carrier, FRAME))
            elif base != FRAME:
                sections.equation(
                    where,
                    own,
                    subtract(self.speed(body), self.speed(base)),
                    say("train.relative", body=shown(body), base=shown(base)),
                )
                pending += [(end, FRAME) for end in (self.leader[body], self.leader[base]) if end in planets]


def ratio_ends(naming: TrainNaming) -> list[str]:
    """The bodies between which the problem names a ratio."""
    return [
        body
        for motion in naming.mentioned.values()
        if motion.kind in RATIOS
        for body in (motion.body, motion.base)
    ]


def define_others(kinematics: TrainKinematics, sections: Sections, where: Where) -> None:
    """Writes the ratios, the speeds of the other kind, and second names such as omega_2."""
    naming = kinematics.naming
    for name, motion in naming.mentioned.items():
        symbol = Sym(name)
        if (first := naming.symbol(motion)) != symbol:
            sections.equation(where, symbol, first, say("train.same_symbol"))
        elif motion.kind in RATIOS:
            speeds = kinematics.speed(motion.body), kinematics.speed(motion.base)
            bottom, top = speeds if motion.kind == "p" else speeds[::-1]
            label = say("train.ratio_p" if motion.kind == "p" else "train.ratio_i")
            sections.equation(where, symbol, Div(top, bottom), label)
        elif motion.kind != kinematics.kind and {motion.kind, kinematics.kind} <= set(SPEEDS):
            omega, n = (naming.symbol(Motion(kind, motion.body, motion.base)) for kind in SPEEDS)
            sections.equation(where, omega, Mul((TWO, PI, n)), say("train.two_pi"))
