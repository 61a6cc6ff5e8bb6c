"""What a train says in words: how its members move, what its symbols mean, and what the result tells."""

from collections.abc import Collection, Iterable, Iterator

from reportgen.describe.gears.kinematics import TrainKinematics
from reportgen.describe.gears.mechanism import FRAME, Gear
from reportgen.describe.gears.motions import RATES, RATIOS, TrainNaming, shown
from reportgen.describe.gears.topology import Topology
from reportgen.describe.kit.sections import Sections
from reportgen.faults import Message, say
from reportgen.maths.tree import ONE, ZERO, Div, Expr, Relation, Sym, call
from reportgen.model.extras import Remark
from reportgen.model.problem import Find, Given, Problem


def _counted(key: str, bodies: Collection[str]) -> Message:
    return say(f"{key}_many" if len(bodies) > 1 else key, bodies=tuple(shown(body) for body in bodies))


def motion_sentences(topology: Topology, naming: TrainNaming, freedom: int) -> Iterator[Message]:
    """Which members turn, are held, are locked or ride, and the degrees of freedom."""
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
    riding = []
    for planet, carrier in topology.carrier_of.items():
        names = {"planet": shown(planet), "carrier": shown(carrier)}
        if carrier in held:
            yield say("train.planet_on_held", **names)
        elif naming.is_numbered:
            parts = (naming.pair(*pair) for pair in ((planet, FRAME), (planet, carrier), (carrier, FRAME)))
            yield say("train.planet_split", split="{}\u00a0=\u00a0{}\u00a0+\u00a0{}".format(*parts), **names)
        else:
            riding.append(names)
    if len(riding) == 1:
        yield say("train.planet", **riding[0])
    elif riding:
        yield say("train.planets", pairs=tuple(say("train.on", **names) for names in riding))
    yield say("train.freedom_one") if freedom == 1 else say("train.freedom", count=freedom)
    yield say("train.one_sense")


def description(name: str, topology: Topology, naming: TrainNaming, teeth: Collection[str]) -> Message | None:
    """What a symbol means, if it is a motion or a size of the train."""
    if motion := naming.mentioned.get(name):
        is_relative = motion.kind in RATES and motion.base != FRAME
        key = f"train.of_{motion.kind}_relative" if is_relative else f"train.of_{motion.kind}"
        return say(key, body=shown(motion.body), base=shown(motion.base))
    meanings = _sizes(topology, teeth)
    if name not in meanings:
        return None
    if list(meanings.values()).count(meanings[name]) == 1:
        return meanings[name]
    # A body with two gears: each is told by what it meshes with.
    partners = {size: _partners(size, topology) for size in meanings if meanings[size] == meanings[name]}
    bodies = {size: tuple(dict.fromkeys(gear.body for gear in gears)) for size, gears in partners.items()}
    if list(bodies.values()).count(bodies[name]) == 1:
        return say("train.in_mesh", size=meanings[name], others=tuple(map(shown, bodies[name])))
    return say("train.in_mesh", size=meanings[name], others=tuple(gear.size for gear in partners[name]))


def _sizes(topology: Topology, teeth: Collection[str]) -> dict[str, Message]:
    meanings: dict[str, Message] = {}
    for mesh in topology.meshes:
        for gear in (mesh.first, mesh.second):
            if isinstance(gear.size, Sym):
                role = "planet" if gear.body in topology.carrier_of else "gear"
                if mesh.is_internal and gear is mesh.second:
                    role = "ring"
                measure = "teeth" if gear.size.name in teeth else "size"
                meanings.setdefault(gear.size.name, say(f"train.{measure}_of_{role}", body=shown(gear.body)))
    return meanings


def _partners(size: str, topology: Topology) -> list[Gear]:
    pairs = (
        pair for mesh in topology.meshes for pair in ((mesh.first, mesh.second), (mesh.second, mesh.first))
    )
    return [other for own, other in pairs if own.size == Sym(size)]


def conventions(problem: Problem, naming: TrainNaming) -> Iterator[Message]:
    """The signs of those kinds of answer that are asked for."""
    asked = {naming.mentioned[find.symbol].kind for find in problem.finds if find.symbol in naming.mentioned}
    for kinds, key in ((RATES, "sign.rotations"), (RATIOS, "sign.ratios"), (("M",), "sign.torques")):
        if asked.intersection(kinds):
            yield say(key)


def conclusions(
    problem: Problem, kinematics: TrainKinematics, freedom: int, sections: Sections
) -> Iterator[Remark]:
    """Sentences on the sense and the ratio of the output, each with the condition on which it is true."""
    naming = kinematics.naming

    def turning(rows: Iterable[Given | Find]) -> list[str]:
        found = [naming.mentioned[row.symbol] for row in rows if row.symbol in naming.mentioned]
        bodies = [motion.body for motion in found if motion.kind in RATES and motion.base == FRAME]
        return [body for body in dict.fromkeys(bodies) if kinematics.speed(body) != ZERO]

    inputs = turning(problem.givens)
    outputs = _outputs(kinematics, [body for body in turning(problem.finds) if body not in inputs])
    ratios = [(name, motion) for name, motion in naming.mentioned.items() if motion.kind in RATIOS]
    if ratios:
        name, motion = ratios[-1]
        ratio = Sym(name) if motion.kind == "p" else Div(ONE, Sym(name))
        yield from _about_ratio(ratio, motion.body, motion.base, sections)
        return
    for body in outputs:
        speed = kinematics.speed(body)
        if len(inputs) == 1 == freedom:
            yield from _about_ratio(Div(speed, kinematics.speed(inputs[0])), inputs[0], body, sections)
            continue
        for sign, key in ((">", "turns_positive"), ("<", "turns_negative"), ("=", "stands_still")):
            text = sections.prose(say(f"train.{key}", target=shown(body)))
            yield Remark(text, (Relation((speed, ZERO), (sign,)),))


def _outputs(kinematics: TrainKinematics, asked: list[str]) -> list[str]:
    """Those of the asked bodies that pass their motion on to the fewest meshes."""
    topology = kinematics.topology
    group = topology.group_of
    gears = [group[body] for mesh in topology.meshes for body in mesh.bodies]
    gears += {group[mesh.carrier] for mesh in topology.meshes}
    ends = {body: (body in topology.carrier_of, gears.count(group[body])) for body in asked}
    return [body for body in asked if ends[body] == min(ends.values())][:3]


def _about_ratio(ratio: Expr, source: str, target: str, sections: Sections) -> Iterator[Remark]:
    bodies = {"source": shown(source), "target": shown(target)}
    for size_sign, effect in (("<", "train.reduces"), (">", "train.speeds_up"), ("=", "train.keeps_speed")):
        for sign, sense in ((">", "train.same_sense"), ("<", "train.opposite_sense")):
            text = sections.prose(say("train.conclusion", effect=say(effect), sense=say(sense, **bodies)))
            yield Remark(
                text, (Relation((call("abs", ratio), ONE), (size_sign,)), Relation((ratio, ZERO), (sign,)))
            )
    yield Remark(sections.prose(say("train.stands_still", **bodies)), (Relation((ratio, ZERO), ("=",)),))
