"""Equations in which the answers can be checked, the most telling first."""

from collections.abc import Iterator, Sequence
from itertools import count as counter

from reportgen.maths.algebra import add, flip, terms
from reportgen.maths.calculus import has_numerical
from reportgen.maths.tree import ZERO, Neg, Relation, Sym, count, equality, size
from reportgen.model.derivation import Check, Cite, Explicit, Stage
from reportgen.model.problem import Equation
from reportgen.model.task import Task
from reportgen.solve.derive.isolate import isolate
from reportgen.solve.derive.working import Working


def checks(task: Task, stages: Sequence[Stage], surplus: Sequence[int]) -> tuple[Check, ...]:
    """Each equation that was used or left over, in each form in which it can test the answers."""
    problem = task.problem
    asked = {find.symbol for find in problem.finds}
    order = {name: at for at, stage in enumerate(stages) for name in stage.symbols}
    evaluated = dict(filter(None, map(_evaluated_as_typed, stages)))
    options = []
    for index in dict.fromkeys([*surplus, *(at for stage in stages for at in stage.equations)]):
        if (equation := problem.equations[index]).within:
            continue
        if has_numerical(equation.left, equation.right):
            continue  # nobody could follow it with a calculator
        forms = list(
            _backwards(task, equation, evaluated[index]) if index in evaluated else _two_sided(equation)
        )
        answers = [name for name in equation.symbols if name in asked]
        rank = (
            not answers,
            index not in surplus,
            index in evaluated,
            all(find.symbol not in answers for find in problem.finds[:1]),
            -len(answers),
            -max((order[name] for name in answers if name in order), default=0),
            -size(equation.left, equation.right),
        )
        options.append((rank, index, forms))
    return tuple(
        Check(index, form, index in evaluated)
        for _, index, forms in sorted(options, key=lambda o: o[0])
        for form in forms
    )


def _evaluated_as_typed(stage: Stage) -> tuple[int, Sym] | None:
    """The equation, if the stage only puts numbers into it. Doing that again would check nothing."""
    if isinstance(stage, Explicit) and (line := stage.roots[0].lines[-1]).is_restated and line.source:
        return line.source[0].key, Sym(stage.symbols[0])
    return None


def _two_sided(equation: Equation) -> Iterator[Relation]:
    """Two equal numbers convince more than a rounded zero."""
    if ZERO in (equation.left, equation.right):
        parts = terms(equation.left) + terms(equation.right)
        positive = [part for part in parts if not isinstance(part, Neg)]
        yield equality(add(positive), add(flip(part) for part in parts if part not in positive))
    yield equality(equation.left, equation.right)


def _backwards(task: Task, equation: Equation, result: Sym) -> Iterator[Relation]:
    """The formula solved for one of its inputs, a given if possible."""
    givens = {given.symbol for given in task.problem.givens}
    left, right = equation.left, equation.right
    inputs = [s for s in map(Sym, equation.symbols) if s != result and count(s, left, right) == 1]
    found = [
        ((symbol.name not in givens, len(root.lines), size(root.right)), equality(symbol, root.right))
        for symbol in inputs[:6]
        for root in isolate(Working(left, right, counter(), Cite(0)), symbol, lambda expr: expr)[:2]
    ]
    yield from (relation for _, relation in sorted(found, key=lambda option: option[0]))
    if not equation.shown:  # a formula that a stage has derived would only be repeated
        yield equality(left, right)
