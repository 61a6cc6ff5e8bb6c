"""The values that one stage can give to its unknowns."""

import math
import statistics
from collections.abc import Iterator, Sequence
from itertools import product

from reportgen.faults import InputError, refuse
from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, Values, mp
from reportgen.maths.constructs.columns import READINGS
from reportgen.maths.fluids.properties import has_fluid
from reportgen.maths.functions import TRIGONOMETRIC
from reportgen.maths.numerics import newton
from reportgen.maths.numerics.newton import SingularMatrix
from reportgen.maths.tree import Call, Expr, Measure, Sym, count, walk
from reportgen.maths.units.unit import NUMBER, Dimension
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import Explicit, Matrix, Numeric, Stage
from reportgen.model.task import Task
from reportgen.solve.evaluate.givens import undefined
from reportgen.solve.evaluate.search.families import family_of_angle
from reportgen.solve.evaluate.search.refining import NotIsolated
from reportgen.solve.evaluate.walk import Candidate
from reportgen.time_limit import uncounted


def candidates(
    stage: Stage, task: Task, values: Values, arithmetic: Arithmetic, limits: Sequence[Expr] = ()
) -> list[Candidate]:
    """The stage's roots: at least one, and of a periodic family only the nearest. Raises if there is none.

    A search looks closely where one of the `limits` changes its sign.
    """
    where = task.problem.equations[stage.equations[0]].where
    if isinstance(stage, Numeric):
        return _numeric(stage, task, values, limits)
    found: list[Candidate] = []
    failure: InputError | None = None
    try:
        if isinstance(stage, Matrix):
            return [linear_candidate(stage, values, arithmetic)]
    except Undefined as error:
        raise undefined(error, where, stage.symbols[0]) from None
    except SingularMatrix:
        raise refuse("solve.not_isolated", where, names=stage.symbols) from None
    assert isinstance(stage, Explicit)
    (name,) = stage.symbols
    for root in stage.roots:
        try:
            value = arithmetic.value(root.formula, values)
        except Undefined as error:
            failure = failure or undefined(error, where, name)
            continue
        if not any(is_same_root(value, other.values[name]) for other in found):
            found.append(Candidate({name: value}, root))
    if failure and not found:
        raise failure
    return found


def is_same_root(value: Real, other: Real) -> bool:
    """Whether two precise values are the same root."""
    return bool(abs(value - other) <= 1e-18 * abs(value))


def linear_candidate(stage: Matrix, values: Values, arithmetic: Arithmetic) -> Candidate:
    """The solution of a linear stage, with 0 for what is only noise."""
    matrix = mp.matrix([[arithmetic.value(entry, values) for entry in row] for row in stage.coefficients])
    constants = [arithmetic.value(entry, values) for entry in stage.constants]
    inverse = newton.inverse(matrix)
    solution = {}
    for row, name in enumerate(stage.symbols):
        parts = [inverse[row, column] * constant for column, constant in enumerate(constants)]
        total = mp.fsum(parts)
        scale = max(abs(entry) for entry in inverse[row, :]) * max(map(abs, constants))
        is_noise = abs(total) <= max(arithmetic.noise * max(map(abs, parts)), 1e-50 * scale)
        solution[name] = mp.zero if is_noise else total
    return Candidate(solution)


def _numeric(stage: Numeric, task: Task, values: Values, limits: Sequence[Expr]) -> list[Candidate]:
    """The roots of a stage that has no formula, by a numerical search."""
    with uncounted():  # scipy is slow to import
        from reportgen.solve.evaluate.search.smooth import find_roots

    where = task.problem.equations[stage.equations[0]].where
    try:
        sizes = [_likely_magnitude(name, task, values) for name in stage.symbols]
        roots = find_roots(stage.zeros, stage.symbols, values, sizes, limits)
    except NotIsolated:
        raise refuse("solve.not_isolated", where, names=stage.symbols) from None
    if not roots:
        has_table = any(isinstance(node, Call) and node.name in READINGS for node in walk(*stage.zeros))
        if has_table:
            raise refuse("table.no_root", where, MessageKind.BEYOND_TABLE, names=stage.symbols)
        if has_fluid(*stage.zeros):
            raise refuse("fluid.no_root", where, MessageKind.BEYOND_FLUID, names=stage.symbols)
        raise refuse("solve.no_root", where, MessageKind.NO_ROOT, names=stage.symbols)
    found = [Candidate(dict(zip(stage.symbols, root, strict=True))) for root in roots]
    periodic = [name for name in stage.symbols if _is_periodic(stage, name, {**values, **found[0].values})]
    return list(_within_turns(found, periodic)) if periodic else found


def _is_periodic(stage: Numeric, name: str, values: Values) -> bool:
    """Whether the stage's equations stay the same when this unknown grows by a full turn."""
    sines = [node for node in walk(*stage.zeros) if isinstance(node, Call) and node.name in TRIGONOMETRIC]
    if count(Sym(name), *sines) < count(Sym(name), *stage.zeros):
        return False
    turned = {**values, name: values[name] + 2 * mp.pi}
    try:
        return all(
            abs(Arithmetic().value(sine, values) - Arithmetic().value(sine, turned)) < 1e-20 for sine in sines
        )
    except Undefined:
        return False


def _within_turns(found: list[Candidate], angles: list[str]) -> Iterator[Candidate]:
    """Each distinct root once, with its angles in the first turn. Several unknowns get a turn either way."""
    seen: list[dict[str, Real]] = []
    for candidate in found:
        root = {
            name: value % (2 * mp.pi) if name in angles else value for name, value in candidate.values.items()
        }
        root |= {name: mp.zero for name in angles if min(root[name], 2 * mp.pi - root[name]) < 1e-20}
        if any(
            all(abs(root[name] - other[name]) <= 1e-12 * abs(root[name]) for name in root) for other in seen
        ):
            continue
        seen.append(root)
        if len(root) == 1:
            yield Candidate(root, family=family_of_angle(angles[0], root[angles[0]]))
            continue
        for turns in product((0, -1, 1), repeat=min(len(angles), 3)):
            shifted = {name: root[name] + 2 * mp.pi * turn for name, turn in zip(angles, turns, strict=False)}
            yield Candidate(root | shifted, family=len(seen), turns=max(map(abs, turns)))


def _likely_magnitude(name: str, task: Task, values: Values) -> float:
    """Where to start a search: at the known values of its dimension, or at their best product."""
    import numpy as np

    dimension = task.quantities[name].dimension
    known = [
        (task.quantities[other].dimension, math.log(abs(float(value))))
        for other, value in values.items()
        if float(value)
    ]
    if largest := _largest_in_tables(task, dimension):
        return largest / 20  # a table may cover a narrow range, which the search must not step over
    if not dimension or not known or (dimension == NUMBER and task.quantities[name].is_angular):
        return 1.0
    if alike := [size for kind, size in known if kind == dimension]:
        return math.exp(statistics.median(alike))
    powers = np.array([[float(power) for power in kind or NUMBER] for kind, _ in known])
    base_sizes = np.linalg.lstsq(powers, np.array([size for _, size in known]), rcond=None)[0]
    return math.exp(max(-200.0, min(200.0, float(base_sizes @ [float(power) for power in dimension]))))


def _largest_in_tables(task: Task, dimension: Dimension | None) -> float:
    """The largest magnitude of this dimension in the problem's tables, or 0."""
    cells = (cell.value for table in task.problem.tables for each in table.columns for cell in each.entries)
    alike = (cell for cell in cells if isinstance(cell, Measure) and cell.unit.dimension == dimension)
    return max((abs(float(Arithmetic().value(cell, {}))) for cell in alike), default=0.0)
