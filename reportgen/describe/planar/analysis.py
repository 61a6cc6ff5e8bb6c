"""All that could be written about a structure in one position, and its solution in floats."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

from reportgen.describe.kit.naming import Naming
from reportgen.describe.kit.planning import Planner, PlanStep, free_unknowns, gradients_of
from reportgen.describe.kit.roots import RootSearch
from reportgen.describe.kit.statements import TYPED, Statement
from reportgen.describe.numeric_view import DescriptionContext, ViewMaker
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.beams.assembly import Beams, beams_of
from reportgen.describe.planar.beams.questions import BeamQuestion, questions_in, symbols_for
from reportgen.describe.planar.description.cells import cell_units
from reportgen.describe.planar.description.structure import Structure
from reportgen.describe.planar.geometry.closure import by_triangles, distances
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.geometry.placement import Placement, Trials, placement_of
from reportgen.describe.planar.kinematics.chains import Kinematics
from reportgen.describe.planar.kinematics.motions import (
    ACCELERATIONS,
    VELOCITIES,
    MotionSymbols,
    is_spoken_of,
)
from reportgen.describe.planar.statics.balance import Balances
from reportgen.describe.planar.statics.forces import Forces
from reportgen.describe.planar.statics.freedom import Freedom, freedom_of
from reportgen.describe.planar.statics.resultants import defined_forces
from reportgen.faults import refuse
from reportgen.maths.numerics.floats import Values
from reportgen.maths.tree import Expr
from reportgen.model.problem import Condition, Problem
from reportgen.model.rewriting import with_replaced

_MOST_TRIES = 64  # of the senses of the contact forces
# When equations are too few, the unknowns of the highest rank stay free: first those that a user forgets
# to give, or leaves out because they cancel.
_RANKS_BY_KIND = {"geometry": 0, "load": 0, "derived": 0, "reaction": 1}
_RANK_OF_A_MOTION, _RANK_OF_AN_ANSWER, _RANK_OF_THE_USERS_HELPER = 2, 3, 4


@dataclass(frozen=True)
class Analysis:
    """Every equation that could be written for the structure, an order to solve them in, and the values."""

    problem: Problem  # as typed, with a symbol for each value of a beam's function
    trials: Trials  # it has the numeric view of the problem
    forces: Forces  # it has the structure, the geometry and the naming
    velocities: Kinematics | None
    accelerations: Kinematics | None
    freedom: Freedom
    beams: Beams
    statements: tuple[Statement, ...]  # the user's own among them
    unknowns: tuple[str, ...]
    free_unknowns: tuple[str, ...]  # the unknowns that the statements do not fix; they have trial values
    plan: tuple[PlanStep, ...]  # give the others, from the basic statements
    values: Values  # of all symbols
    is_solved: bool  # if not, the values are only trial values

    @property
    def geometry(self) -> Geometry:
        return self.forces.geometry

    @property
    def has_numbers(self) -> bool:
        """Whether the values are the real ones, with no trial value among them."""
        return self.is_solved and not self.free_unknowns and all(row.value for row in self.problem.givens)

    @property
    def sliding_speeds(self) -> dict[typed.Support, Expr]:
        """The speed of sliding wherever there is friction. From rest, the acceleration stands in for it."""
        motion = self.velocities or self.accelerations
        return {row: rate for row, rate in motion.sliding.items() if row.friction} if motion else {}

    @property
    def basic(self) -> list[Statement]:
        """The statements that are independent of each other and together say all."""
        return [row for row in self.statements if row.role == "basic"]

    def resting_on(self, symbols: Collection[str]) -> set[str]:
        """The symbols, and all unknowns that are worked out from them."""
        found = set(symbols)
        for step in self.plan:
            if any(found.intersection(row.symbols) for row in step.statements):
                found.update(step.unknowns)
        return found


def analysis_of(structure: Structure, problem: Problem, view_of: ViewMaker) -> Analysis:
    """The analysis of the structure in the position that the givens put it in.

    Which way a contact presses, and where an unknown length puts a point, shows only in the solution. So the
    equations are written for a guess, and again if that was wrong.
    """
    questions = questions_in(problem, structure)
    replacements = symbols_for(questions)
    functions = {question.function for question in questions if not question.is_placed}
    view = view_of(DescriptionContext(cell_units(structure), replacements, functions))
    for row in structure.all(typed.PlanarRow):
        view.require_numbers(row)
    problem = with_replaced(problem, replacements)
    trials = Trials(structure, view)
    own = [Statement(row.where, TYPED, row.left, row.right, is_law=True) for row in view.equations]
    setting = _Setting(structure, problem, [*distances(structure), *own], trials, questions)
    placement = placement_of(structure, problem, setting.closing_statements, trials)
    if placement is None:
        rows: list[typed.PlanarRow | Condition] = [
            *structure.all(typed.Distance),
            *problem.requirements,
            *structure.all(typed.Point),
        ]
        raise refuse("planar.no_assembly", rows[0].where)
    analysis = setting.with_true_senses(placement)
    if placement.loose and analysis.is_solved:
        found = {name: analysis.values[name] for name in placement.values}
        again = setting.with_true_senses(replace(placement, values=found))
        analysis = again if again.is_solved else analysis
    for name in analysis.resting_on(analysis.free_unknowns).intersection(placement.loose):
        if error := view.unvalued_error(name):
            raise error
    return analysis


@dataclass(frozen=True)
class _Setting:
    """What stays the same while the position and the senses of the contact forces are tried."""

    structure: Structure
    problem: Problem
    closing_statements: Sequence[Statement]  # the distances, and the user's own equations
    trials: Trials
    questions: Sequence[BeamQuestion]

    def with_true_senses(self, placement: Placement) -> Analysis:
        """The analysis with each contact force drawn the way it acts, or else that of the first guess."""
        first = analysis = self._analysed(placement, frozenset())
        with_friction = [
            name
            for name, row in first.forces.magnitudes.items()
            if isinstance(row, typed.Support) and row.friction
        ]
        counts = range(len(with_friction) + 1)
        subsets = (frozenset(some) for count in counts for some in combinations(with_friction, count))
        spare, tried = islice(subsets, _MOST_TRIES), {frozenset[str]()}
        while True:
            negative = {name for name in analysis.forces.magnitudes if analysis.values[name] < 0}
            negative -= analysis.forces.naming.prescribed | analysis.forces.one_sided
            if analysis.is_solved and not negative:
                return analysis
            flipped = frozenset(analysis.forces.flipped) ^ negative
            if flipped in tried or len(tried) > _MOST_TRIES:
                if (other := next((some for some in spare if some not in tried), None)) is None:
                    return first
                flipped = other
            tried.add(flipped)
            analysis = self._analysed(placement, flipped)

    def _analysed(self, placement: Placement, flipped: Collection[str]) -> Analysis:
        """The analysis for one position, with the `flipped` contact forces against their first guess."""
        problem, trials = self.problem, self.trials
        naming = Naming((name for row in self.structure.rows for name in row.symbols), problem, trials.view)
        geometry = Geometry(self.structure, problem, trials.view, placement, naming)
        is_moving, is_accelerating = (
            is_spoken_of(order, self.structure, naming) for order in (VELOCITIES, ACCELERATIONS)
        )
        closing_statements = by_triangles(self.closing_statements, geometry)
        forces = Forces(geometry, is_accelerating, flipped)
        velocities = Kinematics(forces, MotionSymbols(VELOCITIES, geometry)) if is_moving else None
        accelerations = (
            Kinematics(forces, MotionSymbols(ACCELERATIONS, geometry), velocities)
            if is_accelerating
            else None
        )
        balances = Balances(forces, accelerations.inertia() if accelerations else None)
        of_members = list(balances.of_members())
        values = {**trials.values(naming.meanings), **geometry.values}
        freedom = freedom_of(forces, [row for row in of_members if row.role == "basic"], values)
        defined = defined_forces(forces)
        beams = beams_of(forces, problem, trials, self.questions, has_inertia=is_accelerating)
        mechanics = [
            *(row for motion in (velocities, accelerations) if motion for row in motion.statements),
            *forces.statements,
            *balances.of_whole(is_rigid=not freedom.left),
            *of_members,
            *balances.of_cuts(),
            *defined,
            *beams.equations.statements,
        ]
        # The geometry has named further angles and lengths while the mechanics was written.
        statements = (*geometry.statements, *closing_statements, *mechanics)
        solution = self._solved(statements, geometry, values)
        return Analysis(
            problem, trials, forces, velocities, accelerations, freedom, beams, statements, *solution
        )

    def _solved(
        self, statements: Sequence[Statement], geometry: Geometry, values: Values
    ) -> tuple[tuple[str, ...], tuple[str, ...], tuple[PlanStep, ...], Values, bool]:
        """The last five fields of `Analysis`: unknowns, free unknowns, moves, values, and success."""
        naming, asked = geometry.naming, {row.symbol for row in self.problem.finds}
        symbols = dict.fromkeys(name for row in statements for name in row.symbols)
        symbols |= dict.fromkeys(name for row in self.trials.view.unvalued for name in row.symbols)
        symbols |= dict.fromkeys(name for name in naming.meanings if name in asked)
        values = {**self.trials.values(symbols), **values, **geometry.values}
        unknowns = [name for name in symbols if name not in naming.givens]
        unknowns.sort(key=lambda name: _free_variable_priority(name, naming, asked))
        basic = [row for row in statements if row.role == "basic"]
        gradients = gradients_of(basic, values, set(unknowns))
        # An equation that is not defined at the trial values has no gradient, so its unknown stays free.
        free = free_unknowns(gradients, unknowns)
        steps = Planner(gradients, set(unknowns).difference(free)).steps()
        placed = _placed_symbols(geometry)
        remaining = [step for step in steps if not placed.issuperset(step.unknowns)]
        solution = next(self._root_search(geometry).solutions(remaining, values), None)
        return tuple(unknowns), tuple(free), tuple(steps), solution or values, solution is not None

    def _root_search(self, geometry: Geometry) -> RootSearch:
        ranges = [relation for relation in geometry.assumptions if len(relation.signs) > 1]
        angles = self.trials.angles | {named.symbol for named in geometry.named if named.kind != "length"}
        return RootSearch([*self.trials.view.requirements, *ranges], angles, geometry.naming.meanings)


def _placed_symbols(geometry: Geometry) -> set[str]:
    """The unknowns whose values the placement has already settled."""
    if geometry.placement.loose:
        return set()
    solved = {name for step in geometry.placement.steps for name in step.unknowns}
    return solved | {named.symbol for named in geometry.named}


def _free_variable_priority(name: str, naming: Naming, asked: Collection[str]) -> tuple[int, bool]:
    """Sort key: the later an unknown comes, the sooner it stays free when there are too few equations."""
    meaning = naming.meanings.get(name)
    if meaning is None:
        return (_RANK_OF_AN_ANSWER if name in asked else _RANK_OF_THE_USERS_HELPER), False
    is_turning = meaning.unit.startswith("rad") and name not in asked
    return _RANKS_BY_KIND.get(meaning.kind, _RANK_OF_A_MOTION), is_turning
