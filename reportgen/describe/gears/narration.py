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

# Wording keys: for a motion by its kind, and for a gear's size by its role.
_MOTIONS = {
    "omega": "train.of_omega",
    "n": "train.of_n",
    "alpha": "train.of_alpha",
    "phi": "train.of_phi",
    "p": "train.of_p",
    "i": "train.of_i",
    "M": "train.of_M",
}
_RELATIVE_MOTIONS = {
    "omega": "train.of_omega_relative",
    "n": "train.of_n_relative",
    "alpha": "train.of_alpha_relative",
    "phi": "train.of_phi_relative",
}
_TEETH = {"gear": "train.teeth_of_gear", "planet": "train.teeth_of_planet", "ring": "train.teeth_of_ring"}
_SIZES = {"gear": "train.size_of_gear", "planet": "train.size_of_planet", "ring": "train.size_of_ring"}
_SENSES = {">": "train.turns_positive", "<": "train.turns_negative", "=": "train.stands_still"}


def _counted(for_one: str, for_several: str, bodies: Collection[str]) -> Message:
    return say(for_several if len(bodies) > 1 else for_one, bodies=tuple(shown(body) for body in bodies))


def motion_sentences(topology: Topology, naming: TrainNaming, freedom: int) -> Iterator[Message]:
    """The sentences on which members turn, are held or locked, and on the degrees of freedom."""
    held = [body for body in topology.bodies if topology.group_of[body] == FRAME]
    turning = [body for body in topology.bodies if body not in held and body not in topology.carrier_of]
    if topology.carrier_of and len({topology.axis_of[body] for body in turning}) == 1:
        yield _counted("train.central", "train.central_many", turning)
    elif turning:
        yield _counted("train.fixed_axis", "train.fixed_axis_many", turning)
    if held:
        yield _counted("train.held", "train.held_many", held)
    for group in dict.fromkeys(topology.group_of.values()):
        members = [body for body in topology.bodies if topology.group_of[body] == group]
        if group != FRAME and len(members) > 1:
            yield _counted("train.locked", "train.locked_many", members)
    yield from _planet_sentences(topology, naming, held)
    yield say("train.freedom_one") if freedom == 1 else say("train.freedom", count=freedom)
    yield say("train.one_sense")


def _planet_sentences(topology: Topology, naming: TrainNaming, held: Collection[str]) -> Iterator[Message]:
    """The sentences that say on which carrier each planet rides."""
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


def description(name: str, topology: Topology, naming: TrainNaming, teeth: Collection[str]) -> Message | None:
    """What a symbol means, if it is a motion or a size of the train."""
    if motion := naming.mentioned.get(name):
        is_relative = motion.kind in RATES and motion.base != FRAME
        key = (_RELATIVE_MOTIONS if is_relative else _MOTIONS)[motion.kind]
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
    """What each symbol of a radius or a tooth count means."""
    meanings: dict[str, Message] = {}
    for mesh in topology.meshes:
        for gear in (mesh.first, mesh.second):
            if isinstance(gear.size, Sym):
                role = "planet" if gear.body in topology.carrier_of else "gear"
                if mesh.is_internal and gear is mesh.second:
                    role = "ring"
                key = (_TEETH if gear.size.name in teeth else _SIZES)[role]
                meanings.setdefault(gear.size.name, say(key, body=shown(gear.body)))
    return meanings


def _partners(size: str, topology: Topology) -> list[Gear]:
    pairs = (
        pair for mesh in topology.meshes for pair in ((mesh.first, mesh.second), (mesh.second, mesh.first))
    )
    return [other for own, other in pairs if own.size == Sym(size)]


def conventions(problem: Problem, naming: TrainNaming) -> Iterator[Message]:
    """The sign conventions of those kinds of answer that are asked for."""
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
        for sign, key in _SENSES.items():
            text = sections.prose(say(key, target=shown(body)))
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
    """A closing remark for each size and sign that the ratio may turn out to have."""
    bodies = {"source": shown(source), "target": shown(target)}
    for size_sign, effect in (("<", "train.reduces"), (">", "train.speeds_up"), ("=", "train.keeps_speed")):
        for sign, sense in ((">", "train.same_sense"), ("<", "train.opposite_sense")):
            text = sections.prose(say("train.conclusion", effect=say(effect), sense=say(sense, **bodies)))
            yield Remark(
                text, (Relation((call("abs", ratio), ONE), (size_sign,)), Relation((ratio, ZERO), (sign,)))
            )
    yield Remark(sections.prose(say("train.stands_still", **bodies)), (Relation((ratio, ZERO), ("=",)),))
