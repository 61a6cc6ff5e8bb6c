"""Warnings for a solution that its equations barely fix: on a flat stretch, or at a fluid's special state."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from reportgen.faults import Findings
from reportgen.maths.arithmetic import Arithmetic, Undefined
from reportgen.maths.conditions import holds
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.functions import PIECEWISE
from reportgen.maths.tree import Call, Expr, Measure, Neg, Num, Sym, Tagged, names, walk
from reportgen.model.derivation import Explicit
from reportgen.model.problem import Equation
from reportgen.model.shown import statement_of_value
from reportgen.model.solution import Solution

_NUDGE = 1e-4
_COARSEST_KELVINS = 0.5  # a temperature such as 100 °C is taken to be rounded to a whole degree


def warn_if_indefinite(solution: Solution, digits: int, findings: Findings) -> None:
    """Warns of a flat stretch, of a state on the saturation line, and of a second temperature."""
    problem = solution.task.problem
    for stage in solution.derivation.stages:
        if len(stage.equations) == len(stage.symbols) == 1 and stage.symbols[0] not in solution.letters:
            row, name = problem.equations[stage.equations[0]], stage.symbols[0]
            if _is_on_a_plateau(row, name, solution):
                value = statement_of_value(solution.task, name, solution.values[name], digits)
                findings.warn(row.where, "root.plateau", name=name, value=value)
    for row in problem.equations:
        for node in _states_in(row, solution):
            _warn_of_saturation(row, node, solution, findings)
            _warn_of_second_temperature(row, node, solution, findings)


def _is_on_a_plateau(row: Equation, name: str, solution: Solution) -> bool:
    """Whether the equation, and each condition on the unknown, also hold just beside its value."""
    pieces = [node for node in walk(row.left, row.right) if isinstance(node, Call) and node.name in PIECEWISE]
    has_values = solution.values.keys() >= set(row.symbols)
    if not has_values or name not in names(*(node for node in pieces if not is_fluid(node))):
        return False
    values, arithmetic = solution.values, Arithmetic(solution.noise)
    testable = (each for each in solution.task.problem.conditions if values.keys() >= set(each.symbols))
    bounds = [each.relation for each in testable if name in each.symbols]
    for direction in (-1, 1):
        beside = {**values, name: values[name] + direction * _NUDGE * (abs(values[name]) or 1)}
        with suppress(Undefined):
            is_flat = not arithmetic.difference(row.left, row.right, beside)
            if is_flat and all(holds(bound, beside, arithmetic) for bound in bounds):
                return True
    return False


def _states_in(row: Equation, solution: Solution) -> Iterator[Tagged]:
    """The look-ups in it whose arguments have values, unless its author has confirmed the row."""
    for node in dict.fromkeys(walk(row.left, row.right)) if not row.is_as_typed else ():
        if is_fluid(node) and solution.values.keys() - solution.letters >= set(names(node)):
            yield node


def _state(node: Tagged, solution: Solution) -> dict[str, tuple[Expr, float]]:
    """Each argument, with its value, by the property that it gives."""
    with suppress(Undefined):
        values = [float(Arithmetic().value(argument, solution.values)) for argument in node.arguments]
        return dict(zip(node.tags[1:], zip(node.arguments, values, strict=True), strict=True))
    return {}  # it stands in a case that does not apply


def _warn_of_saturation(row: Equation, node: Tagged, solution: Solution, findings: Findings) -> None:
    """Warns if the fluid boils at this pressure and temperature, to the digits that were typed."""
    from reportgen.maths.fluids.states import boiling_point, phase, stated

    state = _state(node, solution)
    if state.keys() != {"pressure", "temperature"} or not (
        rounding := _rounding(state["temperature"][0], solution)
    ):
        return
    pressure, temperature = state["pressure"][1], state["temperature"][1]
    boiling = boiling_point(node.tags[0], pressure)
    if boiling is not None and abs(temperature - boiling) <= min(rounding, _COARSEST_KELVINS):
        findings.warn(
            row.where,
            "fluid.nearly_saturated",
            state=(stated("pressure", pressure), stated("temperature", temperature)),
            boiling=stated("temperature", boiling),
            phase=phase(node, *(value for _, value in state.values())),
            cell=str(row.where.at(4)).rpartition("!")[2],
        )


def _rounding(argument: Expr, solution: Solution) -> float:
    """Half of the last digit that was typed for it, in SI units. It is 0 for a value that was computed."""
    given = next((row for row in solution.task.problem.givens if Sym(row.symbol) == argument), None)
    typed, unit = (given.value, given.unit) if given else (argument, getattr(argument, "unit", None))
    typed = typed.operand if isinstance(typed, Neg) else typed
    if not isinstance(typed, Num | Measure) or not unit:
        return 0
    return 0.5 * 10.0 ** min(0, int(Decimal(typed.text).normalize().as_tuple().exponent)) * unit.factor


def _warn_of_second_temperature(row: Equation, node: Tagged, solution: Solution, findings: Findings) -> None:
    """Warns if another temperature gives the same density.

    Water is densest at 4 °C, so a pressure and a density near that have two temperatures.
    """
    from reportgen.maths.fluids.states import other_temperature, state_property, stated

    state = _state(node, solution)
    if "pressure" not in state:
        return
    by_density = not state.keys().isdisjoint(("density", "volume"))
    sought = (
        state["temperature"][0] if "temperature" in state and node.name in ("density", "volume") else None
    )
    stages = [
        stage
        for stage in solution.derivation.stages
        if solution.task.problem.equations[stage.equations[0]] == row
    ]
    is_sought = sought and any(
        isinstance(stage, Explicit) and stage.symbols[0] in names(sought) for stage in stages
    )
    is_chosen = any(set(each.symbols) & set(row.symbols) for each in solution.task.problem.conditions)
    if (by_density or is_sought) and not is_chosen:
        taken = state_property("temperature", node, *(value for _, value in state.values()))
        if taken is not None and (other := other_temperature(node.tags[0], state["pressure"][1], taken)):
            words = {"taken": stated("temperature", taken), "other": stated("temperature", other)}
            findings.warn(row.where, "fluid.two_temperatures", **words)
