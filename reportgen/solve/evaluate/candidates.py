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
from reportgen.maths.tree import Call, Expr, Measure, Sym, count, walk
from reportgen.maths.units.unit import NUMBER
from reportgen.model.derivation import Explicit, Matrix, Numeric, Stage
from reportgen.model.task import Task
from reportgen.solve.evaluate.givens import undefined
from reportgen.solve.evaluate.search.families import of_angle
from reportgen.solve.evaluate.walk import Candidate
from reportgen.time_limit import uncounted


def candidates(
    stage: Stage, task: Task, values: Values, arithmetic: Arithmetic, limits: Sequence[Expr] = ()
) -> list[Candidate]:
    """At least one, or an error that says why there is none. Of a family, only its nearest root.

    A search looks closely where one of the `limits` changes its sign.
    """
    where = task.problem.equations[stage.equations[0]].where
    if isinstance(stage, Numeric):
        return _numeric(stage, task, values, limits)
    found: list[Candidate] = []
    failure: InputError | None = None
    try:
        if isinstance(stage, Matrix):
            return [linear(stage, values, arithmetic)]
    except Undefined as error:
        raise undefined(error, where, stage.symbols[0]) from None
    except (ZeroDivisionError, TypeError):  # how mpmath reports a singular matrix
        raise refuse("solve.not_isolated", where, names=stage.symbols) from None
    assert isinstance(stage, Explicit)
    (name,) = stage.symbols
    for root in stage.roots:
        try:
            value = arithmetic.value(root.formula, values)
        except Undefined as error:
            failure = failure or undefined(error, where, name)
            continue
        if not any(is_same(value, other.values[name]) for other in found):
            found.append(Candidate({name: value}, root))
    if failure and not found:
        raise failure
    return found


def is_same(value: Real, other: Real) -> bool:
    return bool(abs(value - other) <= 1e-18 * abs(value))


def linear(stage: Matrix, values: Values, arithmetic: Arithmetic) -> Candidate:
    matrix = mp.matrix([[arithmetic.value(entry, values) for entry in row] for row in stage.coefficients])
    constants = [arithmetic.value(entry, values) for entry in stage.constants]
    inverse = matrix**-1
    solution = {}
    for row, name in enumerate(stage.symbols):
        parts = [inverse[row, column] * constant for column, constant in enumerate(constants)]
        total = mp.fsum(parts)
        scale = max(abs(entry) for entry in inverse[row, :]) * max(map(abs, constants))
        is_noise = abs(total) <= max(arithmetic.noise * max(map(abs, parts)), 1e-50 * scale)
        solution[name] = mp.zero if is_noise else total
    return Candidate(solution)


def _numeric(stage: Numeric, task: Task, values: Values, limits: Sequence[Expr]) -> list[Candidate]:
    with uncounted():  # scipy is slow to import
        from reportgen.solve.evaluate.search.smooth import NotIsolated, find_roots

    where = task.problem.equations[stage.equations[0]].where
    try:
        sizes = [_likely_size(name, task, values) for name in stage.symbols]
        roots = find_roots(stage.zeros, stage.symbols, values, sizes, limits)
    except NotIsolated:
        raise refuse("solve.not_isolated", where, names=stage.symbols) from None
    if not roots:
        has_table = any(isinstance(node, Call) and node.name in READINGS for node in walk(*stage.zeros))
        kind = "table" if has_table else "fluid" if has_fluid(*stage.zeros) else "solve"
        raise refuse(f"{kind}.no_root", where, names=stage.symbols)
    found = [Candidate(dict(zip(stage.symbols, root, strict=True))) for root in roots]
    periodic = [name for name in stage.symbols if _is_periodic(stage, name, {**values, **found[0].values})]
    return list(_within_turns(found, periodic)) if periodic else found


def _is_periodic(stage: Numeric, name: str, values: Values) -> bool:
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
            yield Candidate(root, family=of_angle(angles[0], root[angles[0]]))
            continue
        for turns in product((0, -1, 1), repeat=min(len(angles), 3)):
            shifted = {name: root[name] + 2 * mp.pi * turn for name, turn in zip(angles, turns, strict=False)}
            yield Candidate(root | shifted, family=len(seen), turns=max(map(abs, turns)))


def _likely_size(name: str, task: Task, values: Values) -> float:
    """The size of the known values of its dimension, or else of their best product."""
    import numpy as np

    dimension = task.quantities[name].dimension
    known = [
        (task.quantities[other].dimension, math.log(abs(float(value))))
        for other, value in values.items()
        if float(value)
    ]
    # A table may cover a narrow range, which the search must not step over.
    cells = (cell.value for table in task.problem.tables for each in table.columns for cell in each.entries)
    tabled = [
        abs(float(Arithmetic().value(c, {})))
        for c in cells
        if isinstance(c, Measure) and c.unit.dimension == dimension
    ]
    if any(tabled):
        return max(tabled) / 20
    if not dimension or not known or (dimension == NUMBER and task.quantities[name].is_angular):
        return 1.0
    if alike := [size for kind, size in known if kind == dimension]:
        return math.exp(statistics.median(alike))
    powers = np.array([[float(power) for power in kind or NUMBER] for kind, _ in known])
    base_sizes = np.linalg.lstsq(powers, np.array([size for _, size in known]), rcond=None)[0]
    return math.exp(max(-200.0, min(200.0, float(base_sizes @ [float(power) for power in dimension]))))
