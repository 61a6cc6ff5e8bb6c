"""A number for every symbol, so that it is known where each point lies."""

import math
import random
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.numeric import Values, breaks, value
from reportgen.describe.planar.planning import Move, Planner, left_open, needed, slopes_of
from reportgen.describe.planar.polynomial import Vector, angles_in, poly
from reportgen.describe.planar.roots import Search, newton
from reportgen.describe.planar.statements import Statement
from reportgen.describe.planar.structure import Structure
from reportgen.maths.arithmetic import real, to_si
from reportgen.maths.tree import Call, Expr, Relation, names, walk
from reportgen.maths.units.unit import PURE
from reportgen.model.problem import Problem
from reportgen.solve.analyse.readings import as_read_by, looks_like_mass, pounds_as

Spot = tuple[float, float]
_TRIALS = 60


def spot(vector: Vector, values: Values) -> Spot:
    """In metres, for a position."""
    return value(vector.x.expr, values), value(vector.y.expr, values)


@dataclass(frozen=True)
class Placement:
    """All in SI units."""

    values: Values  # for the workbook's own givens; letters and open symbols have trial values
    trial: Values  # as `values`, but with nothing in it that the mechanics has to find
    loose: tuple[str, ...]  # the symbols of the geometry that only the mechanics can find
    moves: tuple[Move, ...]  # give the other unknowns of the geometry
    ambiguous: tuple[str, ...] = ()  # those that would differ if it were put together in another way

    def completed(self, known: Values) -> dict[str, float]:
        """The known values, such as a student's givens, with all that the geometry needs beyond them."""
        values = {**self.trial, **known}
        for move in self.moves:
            if not known.keys() >= set(move.unknowns) and (root := newton(move, values)):
                values = root[0]
        return values


class Trials:
    """Plausible values for symbols that have none, by the part that they play."""

    def __init__(self, structure: Structure, problem: Problem) -> None:
        self.problem = problem
        ways = [row.direction for row in structure.rows if isinstance(row, typed.Force | typed.Load)]
        ways += [row.surface for row in structure.all(typed.Support) if row.surface]
        coordinates = [part for point in structure.points.values() for part in (point.x, point.y)]
        angles = [*angles_in(*coordinates), *(poly(way.angle) for way in ways if way.angle)]
        self.angles = {name for angle in angles for name in angle.symbols}
        self.angles.update(_inside_tangents(part.expr for part in coordinates))
        self.radii = set(names(*(wheel.radius for wheel in structure.wheels.values())))
        self.lengths = {name for part in coordinates for name in part.symbols} | self.radii
        self.lengths.update(names(*(row.length for row in structure.all(typed.Distance))))
        self.lengths -= self.angles
        rubbing = [row.friction for row in structure.rows if isinstance(row, typed.Support | typed.Slips)]
        self.frictions = set(names(*filter(None, rubbing)))
        numbers = self.givens({})
        sizes = [abs(value(part.expr, numbers)) for part in coordinates]
        sizes += [abs(numbers[name]) for name in self.lengths if name in numbers]
        self.scale = max((size for size in sizes if size > 0), default=1.0)

    def guess(self, name: str, trial: int = 0) -> float:
        generator = random.Random(f"{name} {trial}")
        if name in self.angles:
            return generator.uniform(0.45, 0.75) if trial < _TRIALS / 3 else generator.uniform(-1.5, 3.1)
        if name in self.frictions:
            return generator.uniform(0.1, 0.2)
        if name in self.radii:
            return self.scale * generator.uniform(0.1, 0.25 + trial / _TRIALS)
        spread = generator.uniform(0.4, 0.9) if trial < 4 else generator.uniform(0.15, 1 + trial / 20)
        return spread * (self.scale if name in self.lengths else 1)

    def givens(self, letters: Values) -> dict[str, float]:
        """The givens that have a value, once the letters have theirs."""
        values = dict(letters)
        waiting = [row for row in self.problem.givens if row.value]
        while ready := [row for row in waiting if row.value and values.keys() >= set(names(row.value))]:
            for row in ready:
                assert row.value
                unit, number = as_read_by(row.symbol, row.unit or PURE), value(row.value, values)
                if unit.has("lb"):
                    unit = pounds_as(unit, force=not looks_like_mass(row.symbol, unit))
                values[row.symbol] = number if row.is_defined else float(to_si(real(number), unit))
            waiting = [row for row in waiting if row not in ready]
        return values

    def values(self, symbols: Collection[str], trial: int = 0) -> dict[str, float]:
        valued = {row.symbol for row in self.problem.givens if row.value}
        guesses = {name: self.guess(name, trial) for name in symbols}
        return guesses | self.givens({name: guess for name, guess in guesses.items() if name not in valued})


def _inside_tangents(exprs: Iterator[Expr]) -> list[str]:
    return names(*(node for node in walk(*exprs) if isinstance(node, Call) and node.name in ("tan", "cot")))


def placement_of(
    structure: Structure, problem: Problem, statements: Sequence[Statement], trials: Trials
) -> Placement | None:
    """`statements` are the distances and the user's equations. None if nothing meets them."""
    symbols = [*problem.symbols(), *(name for row in structure.rows for name in row.symbols)]
    givens, asked = {row.symbol for row in problem.givens}, {row.symbol for row in problem.finds}
    shaping = trials.lengths | trials.angles
    unknowns = [name for name in dict.fromkeys(symbols) if name not in givens]
    unknowns.sort(key=lambda name: (name in shaping, name in asked, name in trials.angles))
    slopes = slopes_of(statements, trials.values(symbols), unknowns)
    free = left_open(slopes, unknowns)
    moves = needed(Planner(slopes, set(unknowns).difference(free)).moves(), shaping)
    used = shaping.union(name for move in moves for row in move.statements for name in row.symbols)
    loose = tuple(name for name in free if name in used)
    arbitrary = {*loose, *(row.symbol for row in problem.givens if row.value is None and row.symbol in used)}
    conditions = [row.relation for row in problem.requirements if used | givens >= set(row.symbols)]
    best: tuple[int, Placement] | None = None
    for trial in range(_TRIALS if arbitrary else 1):
        found = _assemblies(moves, trials.values(symbols, trial), conditions, arbitrary, trials)
        if found and all(math.isfinite(sum(spot(point, found[0]))) for point in structure.points.values()):
            flaws = _flaws(structure, found[0]) if arbitrary else 0
            if best is None or flaws < best[0]:
                ambiguous = tuple(name for name, number in found[0].items() if found[-1][name] != number)
                best = flaws, Placement(found[0], found[0], loose, tuple(moves), ambiguous)
            if not flaws:
                break
    return best[1] if best else None


def _assemblies(
    moves: Sequence[Move], start: Values, conditions: Sequence[Relation], arbitrary: set[str], trials: Trials
) -> list[dict[str, float]]:
    found = Search(conditions, trials.angles).solutions(moves, start)
    on_trials = [row for row in conditions if arbitrary.intersection(names(*row.sides))]
    return list(islice((values for values in found if not any(breaks(c, values) for c in on_trials)), 2))


def _flaws(structure: Structure, values: Values) -> int:
    """How far trial values are from what was meant: points out of their listed order, or inside a wheel."""
    spots: Mapping[str, Spot] = {name: spot(point, values) for name, point in structure.points.items()}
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
