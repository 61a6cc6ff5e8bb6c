"""All that could be written about a structure in one position, and its solution in floats."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.balance import Balances
from reportgen.describe.planar.beams.analysis import Beams, beams_of
from reportgen.describe.planar.beams.questions import Question, questions_in, symbols_for
from reportgen.describe.planar.closure import by_triangles, distances
from reportgen.describe.planar.forces import Forces
from reportgen.describe.planar.freedom import Freedom, freedom_of
from reportgen.describe.planar.geometry import Geometry
from reportgen.describe.planar.kinematics import Kinematics
from reportgen.describe.planar.motions import Rates, is_spoken_of
from reportgen.describe.planar.naming import Naming
from reportgen.describe.planar.numeric import Values, value
from reportgen.describe.planar.placement import Placement, Trials, placement_of
from reportgen.describe.planar.planning import Move, Planner, left_open, slopes_of
from reportgen.describe.planar.resultants import defined_forces
from reportgen.describe.planar.roots import Search
from reportgen.describe.planar.statements import TYPED, Statement
from reportgen.describe.planar.structure import Structure
from reportgen.faults import refuse
from reportgen.maths.tree import Expr
from reportgen.model.problem import Condition, Problem
from reportgen.model.rewriting import with_replaced

_MOST_TRIES = 64


@dataclass(frozen=True)
class Study:
    problem: Problem
    forces: Forces  # it has the structure, the geometry and the naming
    velocities: Kinematics | None
    accelerations: Kinematics | None
    freedom: Freedom
    beams: Beams
    statements: tuple[Statement, ...]  # the user's own among them
    unknowns: tuple[str, ...]
    open: tuple[str, ...]  # the unknowns that the statements do not fix; they have trial values
    moves: tuple[Move, ...]  # give the others, from the basic statements
    values: Values  # of all symbols
    is_solved: bool  # if not, the values are only trial values

    @property
    def geometry(self) -> Geometry:
        return self.forces.geometry

    @property
    def has_numbers(self) -> bool:
        """Whether the values are the real ones."""
        return self.is_solved and not self.open and all(row.value for row in self.problem.givens)

    @property
    def rubbing(self) -> dict[typed.Support, Expr]:
        """The speed of sliding wherever there is friction. From rest, the acceleration stands in for it."""
        motion = self.velocities or self.accelerations
        return {row: rate for row, rate in motion.sliding.items() if row.friction} if motion else {}

    @property
    def basic(self) -> list[Statement]:
        return [row for row in self.statements if row.role == "basic"]

    def resting_on(self, symbols: Collection[str]) -> set[str]:
        """The symbols, and all unknowns that are worked out from them."""
        found = set(symbols)
        for move in self.moves:
            if any(found.intersection(row.symbols) for row in move.statements):
                found.update(move.unknowns)
        return found


def study_of(structure: Structure, problem: Problem) -> Study:
    """Which way a contact presses, and where an unknown length puts a point, shows only in the solution.

    So it is written for a guess, and again if that was wrong.
    """
    questions = questions_in(problem, structure)
    problem = with_replaced(problem, symbols_for(questions))
    trials = Trials(structure, problem)
    own = [Statement(row.where, TYPED, row.left, row.right, is_law=True) for row in problem.equations]
    fixed = [*distances(structure), *own]
    placement = placement_of(structure, problem, fixed, trials)
    if placement is None:
        rows: list[typed.PlanarRow | Condition] = [
            *structure.all(typed.Distance),
            *problem.requirements,
            *structure.all(typed.Point),
        ]
        raise refuse("planar.no_assembly", rows[0].where)
    study = _oriented(structure, problem, placement, fixed, trials, questions)
    if placement.loose and study.is_solved:
        found = {name: study.values[name] for name in placement.values}
        again = _oriented(structure, problem, replace(placement, values=found), fixed, trials, questions)
        return again if again.is_solved else study
    return study


def _oriented(
    structure: Structure,
    problem: Problem,
    placement: Placement,
    fixed: Sequence[Statement],
    trials: Trials,
    questions: Sequence[Question],
) -> Study:
    first = study = _written(structure, problem, placement, fixed, trials, questions, frozenset())
    rubbing = [
        name for name, row in first.forces.sizes.items() if isinstance(row, typed.Support) and row.friction
    ]
    subsets = (frozenset(some) for count in range(len(rubbing) + 1) for some in combinations(rubbing, count))
    spare, tried = islice(subsets, _MOST_TRIES), {frozenset[str]()}
    while True:
        wrong = {name for name in study.forces.sizes if study.values[name] < 0}
        wrong -= study.forces.naming.givens | study.forces.one_sided
        if study.is_solved and not wrong:
            return study
        flipped = frozenset(study.forces.flipped) ^ wrong
        if flipped in tried or len(tried) > _MOST_TRIES:
            if (other := next((some for some in spare if some not in tried), None)) is None:
                return first
            flipped = other
        tried.add(flipped)
        study = _written(structure, problem, placement, fixed, trials, questions, flipped)


def _written(
    structure: Structure,
    problem: Problem,
    placement: Placement,
    fixed: Sequence[Statement],
    trials: Trials,
    questions: Sequence[Question],
    flipped: Collection[str],
) -> Study:
    naming = Naming(structure, problem)
    geometry = Geometry(structure, problem, placement, naming)
    is_moving, is_accelerating = (
        is_spoken_of(order, structure, naming) for order in ("velocity", "acceleration")
    )
    fixed = by_triangles(fixed, geometry)
    forces = Forces(geometry, is_accelerating, flipped)
    velocities = Kinematics(forces, Rates("velocity", geometry)) if is_moving else None
    accelerations = (
        Kinematics(forces, Rates("acceleration", geometry), velocities) if is_accelerating else None
    )
    balances = Balances(forces, accelerations.inertia() if accelerations else None)
    of_members = list(balances.of_members())
    values = {**trials.values(naming.meanings), **geometry.values}
    freedom = freedom_of(forces, [row for row in of_members if row.role == "basic"], values)
    defined = defined_forces(forces)
    beams = beams_of(forces, problem, trials, questions, has_inertia=is_accelerating)
    statements = [
        *(row for motion in (velocities, accelerations) if motion for row in motion.statements),
        *forces.statements,
        *balances.of_whole(is_rigid=not freedom.left),
        *of_members,
        *balances.of_cuts(),
        *defined,
        *beams.book.statements,
    ]
    statements = [*geometry.statements, *fixed, *statements]
    asked = {row.symbol for row in problem.finds}
    symbols = dict.fromkeys(name for row in statements for name in row.symbols)
    symbols |= dict.fromkeys(name for name in naming.meanings if name in asked)
    values = {**trials.values(symbols), **values, **geometry.values}
    unknowns = [name for name in symbols if name not in naming.givens]
    unknowns.sort(key=lambda name: _readiness(name, naming, asked))
    basic = [
        row
        for row in statements
        if row.role == "basic" and value(row.zero, values) == value(row.zero, values)
    ]
    slopes = slopes_of(basic, values, set(unknowns))
    free = left_open(slopes, unknowns)
    moves = Planner(slopes, set(unknowns).difference(free)).moves()
    placed = {name for move in placement.moves for name in move.unknowns}
    settled = set() if placement.loose else placed | {named.symbol for named in geometry.named}
    search = Search(
        [
            *(row.relation for row in problem.requirements),
            *(c for c in geometry.assumptions if len(c.signs) > 1),
        ],
        trials.angles | {named.symbol for named in geometry.named if named.kind != "length"},
        naming.meanings,
    )
    solution = next(
        search.solutions([move for move in moves if not settled >= set(move.unknowns)], values), None
    )
    return Study(
        problem,
        forces,
        velocities,
        accelerations,
        freedom,
        beams,
        tuple(statements),
        tuple(unknowns),
        tuple(free),
        tuple(moves),
        solution or values,
        solution is not None,
    )


def _readiness(name: str, naming: Naming, asked: Collection[str]) -> tuple[int, bool]:
    """The higher, the sooner it is left open: what a user forgets, or leaves out because it cancels."""
    meaning = naming.meanings.get(name)
    if meaning is None:
        return (3 if name in asked else 4), False
    ranks = {"geometry": 0, "load": 0, "derived": 0, "reaction": 1}
    return ranks.get(meaning.kind, 2), meaning.unit.startswith("rad") and name not in asked
