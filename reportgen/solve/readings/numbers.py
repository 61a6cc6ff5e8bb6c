"""Numbers that may mean something else: a conversion, degrees, per cent, or a product such as 2E2."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Call, Div, Expr, Measure, Mul, Num, Pi, Sym, names, walk
from reportgen.maths.units.unit import DEGREE, NUMBER, PURE, RADIAN
from reportgen.model.problem import Equation, TypedProblem
from reportgen.model.solution import Solution
from reportgen.model.task import Task
from reportgen.solve.analyse.conversions import conversions_in, without_conversions
from reportgen.solve.analyse.products import Product, Sum, sums_in, with_nodes_replaced
from reportgen.solve.readings.doubt import (
    Doubt,
    Formula,
    cell_of,
    open_formulas,
    unit_entries,
    with_units,
    with_wholes,
)

_LEAST_IN_DEGREES = 15  # outside a sine: a rope is seldom wound by more than two turns, which is 12.6 radians
_LARGEST_IN_RADIANS = 3.2  # for a bare number that is a whole angle by itself; 3.14 is in radians


def doubts_of_numbers(problem: TypedProblem, solution: Solution) -> Iterator[Doubt]:
    """The doubts about bare numbers that may be conversions, degrees or per cent."""
    task = with_wholes(solution.task)
    for formula in open_formulas(problem):
        if not task.quantities.keys() >= set(names(*formula.sides)):
            continue
        sums = sums_in(*formula.sides)
        yield from _conversions(problem, formula, sums, task)
        for key, changes in (
            ("doubt.degrees", [change for terms in sums for change in _degrees(terms, task)]),
            ("doubt.per_cent", [change for terms in sums for change in _per_cent(terms, task)]),
            ("doubt.product", list(_run_together(formula, task))),
        ):
            if changes:
                numbers = tuple(dict.fromkeys(old for old, _ in changes))
                sides = (with_nodes_replaced(side, changes) for side in formula.sides)
                yield _of_handbook(formula.rewritten(problem, say(key, number=numbers), sides), formula)
        yield from _bare_angles(problem, sums, solution, task)


def _of_handbook(doubt: Doubt, formula: Formula) -> Doubt:
    """The doubt, marked so that it may advise an `Empirical` row."""
    return replace(doubt, formula=formula.row) if isinstance(formula.row, Equation) else doubt


def _conversions(problem: TypedProblem, formula: Formula, sums: Sequence[Sum], task: Task) -> Iterator[Doubt]:
    if conversions := conversions_in(sums, task.quantities):
        numbers = tuple(dict.fromkeys(number for found in conversions for number in found.numbers))
        sides = (without_conversions(side, conversions) for side in formula.sides)
        yield _of_handbook(
            formula.rewritten(problem, say("doubt.conversion", number=numbers), sides), formula
        )


def _typed_in(label: str, term: Product, task: Task) -> float:
    """The net power, in the term, of the symbols that were typed in just this unit."""
    units = {name: task.quantities[name].unit or PURE for name in term.powers}
    return term.net({name: 1 for name, unit in units.items() if len(unit.parts) == unit.power_of(label) == 1})


def _angle_power(term: Product, task: Task) -> float:
    return term.angles + term.net({name: task.quantities[name].is_angular for name in term.powers})


def _bare(terms: Sum) -> list[tuple[Expr, float]]:
    """The terms that are just a number, each with its value."""
    alone = [term.factors[0][0] for term in terms.terms if len(term.factors) == 1 and not term.pis]
    return [(node, float(node.text)) for node in alone if isinstance(node, Num)]


def _degrees(terms: Sum, task: Task) -> Iterator[tuple[Expr, Expr]]:
    """Each number that seems to be an angle in degrees, with that angle to replace it."""
    others = [term for term in terms.terms if not term.is_constant]
    is_angle = terms.is_angle or (bool(others) and all(_angle_power(term, task) == 1 for term in others))
    among_degrees = any(_typed_in("°", term, task) == 1 for term in others)
    for node, value in _bare(terms) if is_angle else ():
        if value > (math.tau if others else _LARGEST_IN_RADIANS) or (
            among_degrees and (value != 1 or terms.is_angle)
        ):
            yield node, _in_degrees(node)
    yield from _divisors_of_degrees(terms, task)


def _divisors_of_degrees(terms: Sum, task: Task) -> Iterator[tuple[Expr, Expr]]:
    """Each number that scales an angle typed in degrees to a pure number, with the number in degrees."""
    for first, second in terms.pairs():
        ratio = first.times(second, -1)
        is_pure = all(task.quantities[name].dimension == NUMBER for name in ratio.powers)
        power = _angle_power(ratio, task)
        if not is_pure or ratio.pis or not power or power != _typed_in("°", ratio, task) + ratio.angles:
            continue
        for node, value, own in ratio.numbers:
            # It divides the angle, as 120 does in beta/120, and 0.008 in 0.008*beta.
            if isinstance(node, Num) and abs(own) == abs(power) and value ** (-own / power) > math.tau:
                yield node, _in_degrees(node) if value > 1 else Div(node, Measure("1", DEGREE))


def _in_degrees(number: Expr) -> Measure:
    assert isinstance(number, Num)
    return Measure(number.text, DEGREE)


def _per_cent(terms: Sum, task: Task) -> Iterator[tuple[Expr, Expr]]:
    """Each number of 5 or more that is added to percentages, with its hundredth to replace it."""
    others = [term for term in terms.terms if not term.is_constant]
    if others and all(_typed_in("%", term, task) == 1 and len(term.factors) == 1 for term in others):
        yield from ((node, Num(rounded(value / 100, 12))) for node, value in _bare(terms) if value >= 5)


def _run_together(formula: Formula, task: Task) -> Iterator[tuple[Expr, Expr]]:
    """Each number such as 2E2 that may mean 2*E_2, with that product to replace it."""
    for node in walk(*formula.sides):
        if isinstance(node, Num) and "e" in node.text:
            factor, _, subscript = node.text.partition("e")
            if known := [name for name in (f"E_{subscript}", f"e_{subscript}") if name in task.quantities]:
                yield node, Mul((Num(factor), Sym(known[0])))


def _bare_angles(
    problem: TypedProblem, sums: Sequence[Sum], solution: Solution, task: Task
) -> Iterator[Doubt]:
    """Doubts of givens without a unit that pass a full turn, or are a round number of degrees."""
    pure = {
        row.symbol: row
        for row in problem.givens
        if row.value
        and row.symbol in solution.values
        and not row.unit
        and not any(isinstance(node, Sym | Pi | Call | Measure) for node in walk(row.value))
    }
    values = {name: float(solution.values[name]) for name in pure}
    doubted = [
        name
        for terms in sums
        for term in terms.terms
        if not term.pis and not term.angles
        for name in (
            _large_in_a_sine(term, values) if terms.is_angle else _large_beside(term, terms, values, task)
        )
    ]
    for name in dict.fromkeys(doubted):
        question = say("doubt.bare_angle", name=name, size=Measure(rounded(values[name], 4), PURE))
        keep = unit_entries(problem, {name: RADIAN})
        yield with_units(problem, cell_of(pure[name], "D"), question, {name: DEGREE}, keep)


def _large_in_a_sine(term: Product, values: Mapping[str, float]) -> list[str]:
    """The symbol that makes this term of an angle look like degrees, if there is one."""
    if not term.powers or not term.powers.keys() <= values.keys():
        return []
    name = max(term.powers, key=lambda name: (term.powers[name] == 1, abs(values[name])))
    value = values[name]
    whole = math.prod(number**power for _, number, power in term.numbers) * value
    is_round = suggests(name, Likely.ANGLE) and abs(value) >= 2 and (2 * value).is_integer()
    return [name] if term.powers[name] == 1 and (is_round or max(abs(value), abs(whole)) > math.tau) else []


def _large_beside(term: Product, terms: Sum, values: Mapping[str, float], task: Task) -> list[str]:
    """The symbols that look like degrees in an arc r·φ, a belt's exp(f·α), or beside a unit per radian."""
    factors = {name: task.quantities[name] for name, power in term.powers.items() if power > 0}
    takes_an_angle = terms.function == "exp" or any(
        suggests(name, Likely.RADIUS, measured=quantity.dimension) or (quantity.unit or PURE).angle_power < 0
        for name, quantity in factors.items()
        if quantity.dimension
    )
    return [
        name
        for name in factors
        if takes_an_angle and suggests(name, Likely.ANGLE) and abs(values.get(name, 0)) >= _LEAST_IN_DEGREES
    ]
