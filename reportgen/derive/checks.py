"""Equations in which the answers can be checked, the most telling first."""

from collections.abc import Sequence
from itertools import count as counter

from reportgen.derive.isolate import isolate
from reportgen.derive.working import Working
from reportgen.model.derivation import Cite, Stage
from reportgen.model.task import Task
from reportgen.notation.algebra import add, flip, terms
from reportgen.notation.tree import ZERO, Neg, Relation, Sym, count, equality, size


def checks(task: Task, stages: Sequence[Stage], surplus: Sequence[int]) -> tuple[tuple[int, Relation], ...]:
    problem = task.problem
    asked = {find.symbol for find in problem.finds}
    givens = [given.symbol for given in problem.givens]
    # A line that only repeats the last result would check nothing.
    evaluated = {stage.equations[0]: Sym(stage.symbols[0]) for stage in stages if len(stage.equations) == 1}
    order = {name: at for at, stage in enumerate(stages) for name in stage.symbols}
    options = []
    for index in dict.fromkeys([*surplus, *(at for stage in stages for at in stage.equations)]):
        equation = problem.equations[index]
        left, right = equation.left, equation.right
        is_formula = evaluated.get(index) in (left, right) and count(evaluated[index], left, right) == 1
        found = [equality(left, right)]
        if ZERO in (left, right):
            parts = terms(left) + terms(right)
            found[:0] = [
                equality(
                    add(p for p in parts if not isinstance(p, Neg)),
                    add(flip(p) for p in parts if isinstance(p, Neg)),
                )
            ]
        if is_formula:
            once = [
                Sym(name)
                for name in equation.symbols
                if count(Sym(name), left, right) == 1 and Sym(name) != evaluated[index]
            ]
            once.sort(key=lambda symbol: symbol.name not in givens)
            backwards = [
                (s, root)
                for s in once[:4]
                for root in isolate(Working(left, right, counter(), Cite(index)), s, lambda e: e)[:2]
            ]
            backwards.sort(key=lambda pair: (pair[0].name not in givens, size(pair[1].right)))
            found[:0] = [equality(symbol, root.right) for symbol, root in backwards]
        answers = [name for name in equation.symbols if name in asked]
        latest = max((order.get(name, 0) for name in answers), default=0)
        first_asked = problem.finds[0].symbol in answers
        options.append(
            (
                (not answers, index not in surplus, is_formula, not first_asked, -len(answers), -latest),
                index,
                found,
            )
        )
    return tuple(
        (index, relation)
        for _, index, found in sorted(options, key=lambda option: option[0])
        for relation in found
    )
