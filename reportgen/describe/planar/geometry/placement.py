"""A number for every symbol, so that it is known where each point lies."""

import math
import random
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from reportgen.describe.kit.planning import Planner, PlanStep, free_unknowns, gradients_of, needed
from reportgen.describe.kit.roots import RootSearch, newton
from reportgen.describe.kit.statements import Statement
from reportgen.describe.numeric_view import NumericView
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Structure
from reportgen.describe.planar.geometry.vector import Vector
from reportgen.maths.numerics.floats import Values, value, violates
from reportgen.maths.poly import Poly, angles_in, poly
from reportgen.maths.tree import Call, Expr, Relation, names, walk
from reportgen.model.problem import Problem

Components = tuple[float, float]
_TRIALS = 60


def components_of(vector: Vector, values: Values) -> Components:
    """The vector's components as numbers: in metres, for a position."""
    return value(vector.x.expr, values), value(vector.y.expr, values)


@dataclass(frozen=True)
class Placement:
    """Where everything lies, as the values of the symbols in SI units."""

    values: Values  # for the workbook's own givens; letters and open symbols have trial values
    trial: Values  # as `values`, but with nothing in it that the mechanics has to find
    loose: tuple[str, ...]  # the symbols of the geometry that only the mechanics can find
    steps: tuple[PlanStep, ...]  # give the other unknowns of the geometry
    ambiguous: tuple[str, ...] = ()  # those that would differ if it were put together in another way

    def completed(self, known: Values) -> dict[str, float]:
        """The known values, such as a student's givens, with all that the geometry needs beyond them."""
        values = {**self.trial, **known}
        for step in self.steps:
            if not known.keys() >= set(step.unknowns) and (root := newton(step, values)):
                values = root[0]
        return values


class Trials:
    """Plausible values for symbols that have none, by the part that they play in the structure."""

    def __init__(self, structure: Structure, view: NumericView) -> None:
        self.view = view
        coordinates = [part for point in structure.points.values() for part in (point.x, point.y)]
        self.angles = _angle_symbols(structure, coordinates)
        self.radii = set(names(*(wheel.radius for wheel in structure.wheels.values())))
        self.lengths = {name for part in coordinates for name in part.symbols} | self.radii
        self.lengths.update(names(*(row.length for row in structure.all(typed.Distance))))
        self.lengths -= self.angles
        with_friction: list[typed.Support | typed.Slips] = [
            *structure.all(typed.Support),
            *structure.all(typed.Slips),
        ]
        self.frictions = set(names(*(row.friction for row in with_friction if row.friction)))
        self.scale = _largest_length(coordinates, self.lengths, view.given_values({}))
        self._starts: dict[str, float] = {}
        self._starts = view.starting_values(self.values(view.symbols()))

    def guess(self, name: str, trial: int = 0) -> float:
        """A value for the symbol. Later trials range wider."""
        if name in self._starts:
            return self._starts[name]
        generator = random.Random(f"{name} {trial}")
        if name in self.angles:
            return generator.uniform(0.45, 0.75) if trial < _TRIALS / 3 else generator.uniform(-1.5, 3.1)
        if name in self.frictions:
            return generator.uniform(0.1, 0.2)
        if name in self.radii:
            return self.scale * generator.uniform(0.1, 0.25 + trial / _TRIALS)
        load = generator.uniform(0.4, 0.9) if trial < 4 else generator.uniform(0.15, 1 + trial / 20)
        return load * (self.scale if name in self.lengths else 1)

    def values(self, symbols: Collection[str], trial: int = 0) -> dict[str, float]:
        """The givens' values, and a guess for each of the symbols that has none."""
        valued = {row.symbol for row in self.view.givens if row.value}
        guesses = {name: self.guess(name, trial) for name in symbols}
        return guesses | self.view.given_values(
            {name: guesses[name] for name in guesses if name not in valued}
        )


def _angle_symbols(structure: Structure, coordinates: Sequence[Poly]) -> set[str]:
    """The symbols in the typed directions, and in the sines, cosines and tangents of the coordinates."""
    bearings = [row.direction for row in structure.rows if isinstance(row, typed.Force | typed.Load)]
    bearings += [row.surface for row in structure.all(typed.Support) if row.surface]
    angles = [*angles_in(*coordinates), *(poly(bearing.angle) for bearing in bearings if bearing.angle)]
    found = {name for angle in angles for name in angle.symbols}
    return found.union(_inside_tangents(part.expr for part in coordinates))


def _largest_length(coordinates: Sequence[Poly], lengths: Collection[str], givens: Values) -> float:
    """The structure's size, as far as the givens tell it, and else 1 m."""
    sizes = [abs(value(part.expr, givens)) for part in coordinates if givens.keys() >= set(part.symbols)]
    sizes += [abs(givens[name]) for name in lengths if name in givens]
    return max((size for size in sizes if size > 0), default=1.0)


def _inside_tangents(exprs: Iterator[Expr]) -> list[str]:
    """The symbols in the arguments of tangents and cotangents."""
    return names(*(node for node in walk(*exprs) if isinstance(node, Call) and node.name in ("tan", "cot")))


def placement_of(
    structure: Structure, problem: Problem, statements: Sequence[Statement], trials: Trials
) -> Placement | None:
    """The position that meets the statements, which are the distances and the user's equations, or None."""
    in_cells = (name for row in structure.rows for name in row.symbols)
    symbols = list(dict.fromkeys([*problem.symbols(), *in_cells, *trials.view.symbols()]))
    asked = {row.symbol for row in problem.finds}
    steps, loose, used = _plan(statements, symbols, asked, trials)
    givens = {row.symbol: row.value for row in trials.view.givens}
    arbitrary = {*loose, *(name for name in used if name in givens and givens[name] is None)}
    conditions = [row for row in trials.view.requirements if used.union(givens).issuperset(names(*row.sides))]
    best: tuple[int, Placement] | None = None
    for trial in range(_TRIALS if arbitrary else 1):
        found = _assemblies(steps, trials.values(symbols, trial), conditions, arbitrary, trials)
        if found and _has_all_points(structure, found[0]):
            flaws = _flaws(structure, found[0]) if arbitrary else 0
            if best is None or flaws < best[0]:
                best = (
                    flaws,
                    Placement(found[0], found[0], loose, tuple(steps), _differing(found[0], found[-1])),
                )
            if not flaws:
                break
    return best[1] if best else None


def _plan(
    statements: Sequence[Statement], symbols: Sequence[str], asked: Collection[str], trials: Trials
) -> tuple[list[PlanStep], tuple[str, ...], set[str]]:
    """The moves that give the lengths and angles, the symbols that they leave free, and all that they use."""
    shaping, givens = trials.lengths | trials.angles, {row.symbol for row in trials.view.givens}
    unknowns = [name for name in symbols if name not in givens]
    unknowns.sort(key=lambda name: (name in shaping, name in asked, name in trials.angles))
    gradients = gradients_of(statements, trials.values(symbols), unknowns)
    free = free_unknowns(gradients, unknowns)
    steps = needed(Planner(gradients, set(unknowns).difference(free)).steps(), shaping)
    used = shaping.union(name for step in steps for row in step.statements for name in row.symbols)
    return steps, tuple(name for name in free if name in used), used


def _has_all_points(structure: Structure, values: Values) -> bool:
    """Whether every coordinate has a real value."""
    return all(math.isfinite(sum(components_of(point, values))) for point in structure.points.values())


def _assemblies(
    steps: Sequence[PlanStep],
    start: Values,
    conditions: Sequence[Relation],
    arbitrary: set[str],
    trials: Trials,
) -> list[dict[str, float]]:
    """Up to two solutions of the steps that meet the conditions."""
    found = RootSearch(conditions, trials.angles).solutions(steps, start)
    on_trials = [row for row in conditions if arbitrary.intersection(names(*row.sides))]
    return list(islice((values for values in found if not any(violates(c, values) for c in on_trials)), 2))


def _flaws(structure: Structure, values: Values) -> int:
    """How many things look wrong for these trial values: points out of order, or inside a wheel."""
    spots: Mapping[str, Components] = {
        name: components_of(point, values) for name, point in structure.points.items()
    }
    count = 0
    for row in structure.rows:
        if isinstance(row, typed.Body | typed.Beam):
            steps = [complex(*spots[b]) - complex(*spots[a]) for a, b in pairwise(row.points)]
            turns = [after * before.conjugate() for before, after in pairwise(steps)]
            count += sum(turn.real < 0 and abs(turn.imag) < 1e-9 * abs(turn) for turn in turns)
            count += sum(abs(step) < 0.12 * max(map(abs, steps)) for step in steps)
        elif isinstance(row, typed.Rope):
            for ends in pairwise(row.stops):
                radii = [value(structure.wheels[stop.name].radius, values) for stop in ends if stop.sense]
                count += math.dist(*(spots[structure.centre_of(stop)] for stop in ends)) < 1.2 * sum(radii)
    return count


def _differing(one: Mapping[str, float], other: Mapping[str, float]) -> tuple[str, ...]:
    """The symbols that have different values in two assemblies."""
    return tuple(name for name, number in one.items() if other[name] != number)
