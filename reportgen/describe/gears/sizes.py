"""The gears' sizes: what coaxiality implies, what makes a mesh impossible, and radii for the drawing."""

import statistics
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from reportgen.describe.gears.mechanism import Gear, Mechanism, Mesh
from reportgen.describe.gears.motions import TrainNaming
from reportgen.describe.gears.topology import Topology
from reportgen.describe.kit.groups import equivalence_classes
from reportgen.describe.kit.sections import Sections
from reportgen.faults import Where, say
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.tree import TWO, ZERO, Add, Expr, Mul, Neg, Num, Relation, Sym, call, equality, names
from reportgen.maths.units.unit import NUMBER
from reportgen.model.problem import Caution, Condition, Given, Problem


def with_named_counts(mechanism: Mechanism, naming: TrainNaming) -> tuple[Mechanism, list[Given]]:
    """The mechanism with a symbol for each plain tooth count, and the givens for those symbols."""
    givens: dict[Gear, Given] = {}

    def named(gear: Gear, where: Where) -> Gear:
        if not isinstance(gear.size, Num):
            return gear
        if gear not in givens:
            name = naming.fresh(f"z_{gear.body}").name
            givens[gear] = Given(where, name, name, gear.size, None, is_implied=True)
        return replace(gear, size=Sym(givens[gear].symbol))

    meshes = [
        replace(m, first=named(m.first, m.where), second=named(m.second, m.where)) for m in mechanism.meshes
    ]
    return replace(mechanism, meshes=tuple(meshes)), list(givens.values())


def size_names(topology: Topology) -> list[str]:
    return names(*(gear.size for mesh in topology.meshes for gear in (mesh.first, mesh.second)))


def tooth_counts(problem: Problem, topology: Topology) -> set[str]:
    """The sizes that are counts and not lengths. Gears that mesh are measured alike."""
    sizes = size_names(topology)
    alike = equivalence_classes(
        sizes, ((names(mesh.first.size)[0], names(mesh.second.size)[0]) for mesh in topology.meshes)
    )
    lengths = {row.symbol for row in problem.declarations if row.unit and row.unit.dimension != NUMBER}
    lengths |= {name for name in sizes if suggests(name, Likely.RADIUS, Likely.DIAMETER)}
    return {
        name for name in sizes if alike[name] not in {alike[other] for other in lengths if other in alike}
    }


def _distance(mesh: Mesh) -> Expr:
    first, second = mesh.first.size, mesh.second.size
    return Add((second, Neg(first)) if mesh.is_internal else (first, second))


def _spans(topology: Topology) -> Iterator[list[Mesh]]:
    """The groups of meshes that join the same two axes."""
    spans: dict[frozenset[str], list[Mesh]] = {}
    for mesh in topology.meshes:
        spans.setdefault(
            frozenset(topology.axis(gear, mesh) for gear in (mesh.first, mesh.second)), []
        ).append(mesh)
    return (meshes for meshes in spans.values() if len(meshes) > 1)


def _same_distance(one: Mesh, other: Mesh) -> tuple[Expr, Expr, bool]:
    """The sides of the equation of equal centre distances, and whether the meshes share a plane."""
    outer, inner = sorted((one, other), key=lambda mesh: not mesh.is_internal)
    sizes = [inner.first.size, inner.second.size]
    if outer.is_internal and not inner.is_internal and outer.first.size in sizes:
        sizes.remove(outer.first.size)
        return outer.second.size, Add((sizes[0], Mul((TWO, outer.first.size)))), True
    return _distance(one), _distance(other), False


@dataclass
class GearGeometry:
    conditions: list[Condition] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)


def geometry(
    problem: Problem, topology: Topology, teeth: Collection[str], sections: Sections
) -> GearGeometry:
    """Writes the equations for the sizes that are not given. Those that are given are only checked."""
    found = GearGeometry()
    known = {given.symbol for given in problem.givens}
    varied = {given.symbol for given in problem.givens if given.options}
    relations = []
    for meshes in _spans(topology):
        first, *others = sorted(meshes, key=lambda mesh: len(set(names(_distance(mesh))) - known))
        relations += [(other.where, *_same_distance(first, other)) for other in others]
    used = []
    while relations:
        relation = min(relations, key=lambda entry: len(set(names(entry[1], entry[2])) - known))
        relations.remove(relation)
        where, left, right, _ = relation
        if unknown := set(names(left, right)) - known:
            used.append(relation)
            known |= unknown if len(unknown) == 1 else set()
        elif left != right:
            message = say("train.not_coaxial", equation=equality(left, right))
            found.cautions.append(
                Caution(where, equality(left, right), message, bool(varied & set(names(left, right))))
            )
    if used:
        sentences = []
        if any(not is_one_plane and names(left)[0] in teeth for _, left, _, is_one_plane in used):
            sentences.append(say("train.one_module"))
        sections.section("train.coaxial_title", *sentences)
    for where, left, right, _ in used:
        sections.equation(where, left, right, say("train.coaxial"), complaint="train.sizes_contradict")
    _limits(problem, topology, teeth, known, found)
    return found


def _limits(
    problem: Problem, topology: Topology, teeth: Collection[str], known: set[str], found: GearGeometry
) -> None:
    """Adds the conditions that the sizes must meet, such as a ring larger than its planet."""
    places = {row.symbol: row.where for row in problem.declarations}
    known = known | set(places)
    has_letters = any(given.value is None for given in problem.givens if given.symbol in size_names(topology))
    # Trial values for letters would only stumble over these.
    checkable = {given.symbol for given in problem.givens if given.value} if has_letters else known
    for mesh in topology.meshes:
        first, second = names(mesh.first.size)[0], names(mesh.second.size)[0]
        if mesh.is_internal and {first, second} <= checkable:
            message = say("train.ring_too_small", ring=second, gear=first)
            found.conditions.append(
                Condition(mesh.where, Relation((mesh.second.size, mesh.first.size), (">",)), message)
            )
        for name in (first, second):
            places.setdefault(name, mesh.where)
    for name in size_names(topology):
        if name in checkable:
            positive = Relation((Sym(name), ZERO), (">",))
            found.conditions.insert(
                0, Condition(places[name], positive, say("train.size_not_positive", name=name))
            )
        if name in teeth:
            whole = Relation((call("integer", Sym(name)),), ())
            found.cautions.append(Caution(places[name], whole, say("train.fractional", name=name)))


def radii_for_drawing(
    topology: Topology, teeth: Collection[str], values: Mapping[str, float]
) -> dict[Expr, float]:
    """The radius of each gear: in true proportion if it has a value, and else a plausible one."""

    def plausible(gear: Gear, central: float) -> float:
        return 20 if gear.body in topology.carrier_of else central

    radii: dict[Expr, float] = {}
    for is_count in (True, False):
        known = {
            name: values[name]
            for name in size_names(topology)
            if (name in teeth) == is_count and values.get(name, 0) > 0
        }
        radii |= {Sym(name): 30 * value / statistics.median(known.values()) for name, value in known.items()}
    for mesh in topology.meshes:
        ring = radii.get(mesh.second.size) if mesh.is_internal else None
        radii.setdefault(mesh.first.size, ring / 3.5 if ring else plausible(mesh.first, 24))
        if not mesh.is_internal:
            radii.setdefault(mesh.second.size, plausible(mesh.second, 36))
    for mesh in topology.meshes:
        if mesh.is_internal and mesh.second.size not in radii:
            partners = [
                other for span in _spans(topology) if mesh in span for other in span if not other.is_internal
            ]
            own = radii[mesh.first.size]
            radii[mesh.second.size] = own + (
                radii[partners[0].first.size] + radii[partners[0].second.size] if partners else 3.2 * own
            )
    return radii
