"""What a train says in words: how its members move, what its symbols mean, and what the result tells."""

from collections.abc import Collection, Iterator

from reportgen.faults import Message, say
from reportgen.model.mechanism import FRAME
from reportgen.model.problem import Problem, Remark
from reportgen.notation.tree import ONE, ZERO, Div, Expr, Relation, Sym, call
from reportgen.trains.kinematics import Kinematics
from reportgen.trains.motions import RATES, RATIOS, Naming, shown
from reportgen.trains.script import Script
from reportgen.trains.topology import Topology


def _counted(key: str, bodies: Collection[str]) -> Message:
    return say(key + "_many" * (len(bodies) > 1), bodies=tuple(shown(body) for body in bodies))


def motion_sentences(topology: Topology, naming: Naming, freedom: int) -> Iterator[Message]:
    held = [body for body in topology.bodies if topology.group_of[body] == FRAME]
    turning = [body for body in topology.bodies if body not in held and body not in topology.carrier_of]
    if turning:
        is_central = topology.carrier_of and len({topology.axis_of[body] for body in turning}) == 1
        yield _counted("train.central" if is_central else "train.fixed_axis", turning)
    if held:
        yield _counted("train.held", held)
    for group in dict.fromkeys(topology.group_of.values()):
        members = [body for body in topology.bodies if topology.group_of[body] == group]
        if group != FRAME and len(members) > 1:
            yield _counted("train.locked", members)
    for planet, carrier in topology.carrier_of.items():
        names = {"planet": shown(planet), "carrier": shown(carrier)}
        if carrier in held:
            yield say("train.planet_on_held", **names)
        elif naming.is_numbered:
            parts = (naming.pair(*pair) for pair in ((planet, FRAME), (planet, carrier), (carrier, FRAME)))
            yield say("train.planet_split", split="{}\u00a0=\u00a0{}\u00a0+\u00a0{}".format(*parts), **names)
        else:
            yield say("train.planet", **names)
    yield say("train.freedom_one") if freedom == 1 else say("train.freedom", count=freedom)
    yield say("train.one_sense")


def description(name: str, topology: Topology, naming: Naming, teeth: Collection[str]) -> Message | None:
    if motion := naming.mentioned.get(name):
        is_relative = motion.kind in RATES and motion.base != FRAME
        key = f"train.of_{motion.kind}" + "_relative" * is_relative
        return say(key, body=shown(motion.body), base=shown(motion.base))
    for mesh in topology.meshes:
        for gear in (mesh.first, mesh.second):
            if gear.size == Sym(name):
                role = (
                    "ring"
                    if mesh.is_internal and gear is mesh.second
                    else "planet"
                    if gear.body in topology.carrier_of
                    else "gear"
                )
                return say(
                    f"train.{'teeth' if name in teeth else 'size'}_of_{role}",
                    body=shown(gear.body),
                )
    return None


def conclusions(problem: Problem, kinematics: Kinematics, freedom: int, script: Script) -> Iterator[Remark]:
    naming, planets = kinematics.naming, kinematics.topology.carrier_of

    def absolute(rows: Collection[str]) -> list[str]:
        found = [naming.mentioned[name] for name in rows if name in naming.mentioned]
        return [
            m.body for m in found if m.kind in RATES and m.base == FRAME and kinematics.speed(m.body) != ZERO
        ]

    asked = absolute([find.symbol for find in problem.finds])
    inputs = list(dict.fromkeys(absolute([given.symbol for given in problem.givens])))
    outputs = sorted(
        set(asked) - set(inputs),
        key=lambda body: (body not in planets, kinematics.topology.bodies.index(body)),
    )
    ratios = [
        (row.symbol, m)
        for row in reversed(problem.declarations)
        if (m := naming.mentioned.get(row.symbol)) and m.kind in RATIOS
    ]
    ratio: Expr
    if ratios:
        name, motion = ratios[0]
        source, target, ratio = (
            motion.body,
            motion.base,
            Sym(name) if motion.kind == "p" else Div(ONE, Sym(name)),
        )
    elif outputs and len(inputs) == 1 == freedom:
        source, target = inputs[0], outputs[-1]
        ratio = Div(kinematics.speed(target), kinematics.speed(source))
    else:
        for sign, key in (
            (">", "train.turns_positive"),
            ("<", "train.turns_negative"),
            ("=", "train.stands_still"),
        ):
            for body in outputs[-1:]:
                yield Remark(
                    script.prose(say(key, target=shown(body))),
                    (Relation((kinematics.speed(body), ZERO), (sign,)),),
                )
        return
    bodies = {"source": shown(source), "target": shown(target)}
    for size_sign, effect in (("<", "train.reduces"), (">", "train.speeds_up"), ("=", "train.keeps_speed")):
        for sign, sense in ((">", "train.same_sense"), ("<", "train.opposite_sense")):
            text = script.prose(say("train.conclusion", effect=say(effect), sense=say(sense, **bodies)))
            yield Remark(
                text, (Relation((call("abs", ratio), ONE), (size_sign,)), Relation((ratio, ZERO), (sign,)))
            )
    yield Remark(
        script.prose(say("train.stands_still", target=bodies["target"])), (Relation((ratio, ZERO), ("=",)),)
    )
