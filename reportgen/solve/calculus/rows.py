"""One typed equation on the page: as it was typed, and with its calculus worked out."""

import dataclasses
from collections.abc import Sequence

from reportgen.faults import say
from reportgen.maths.calculus import parts_of
from reportgen.maths.function_values import value_name
from reportgen.maths.substitution import substituted
from reportgen.maths.tree import Add, Call, Expr, Mul, Neg, Numerical, Sym, children, count, replace, size
from reportgen.model.problem import Equation
from reportgen.model.rewriting import as_typed
from reportgen.model.step import Mention, Step
from reportgen.solve.calculus.derivatives import simplified
from reportgen.solve.calculus.expansion import expanded, outermost, worked
from reportgen.solve.calculus.integrals import WorkedStep
from reportgen.solve.calculus.work import Work

Sides = tuple[Expr, ...]


def _is_level(node: Expr, sides: Sides) -> bool:
    """Whether the node is outside all fractions and roots, where its steps can be read."""
    return node in sides or any(
        _is_level(node, children(side)) for side in sides if isinstance(side, Add | Mul | Neg)
    )


class ShownRows:
    def __init__(self, work: Work, equations: Sequence[Equation]) -> None:
        self.work = work
        self.equations = equations
        self.shown: set[int] = set()

    def show(self, index: int) -> Mention:
        """The citation of the row as typed, which is printed the first time."""
        row, mention = self.equations[index], Mention(f"calculus row {index}")
        if index in self.shown:
            return mention
        self.shown.add(index)
        if row.shown and row.shown.units and row.units is None:
            between_quantities = Step(
                say("calculus.between_quantities"), ((row.left, row.right),), mention.label
            )
            self.work.pieces += [as_typed(row, ""), between_quantities]
        else:
            self.work.pieces.append(as_typed(row, mention.label))
        return mention

    def worked_out(self, index: int) -> tuple[Sides, Mention | None]:
        """The row's sides in plain algebra, and the line that shows them, if anything was done."""
        work, row = self.work, self.equations[index]
        work.where, typed = row.where, (row.left, row.right)
        nodes = [
            node for node in outermost(*typed) if node.name != "at" or parts_of(node)[0] in work.functions
        ]
        if not nodes:
            return typed, None
        if len(nodes) == 1 and (nodes[0] in typed or (nodes[0].name != "at" and _is_level(nodes[0], typed))):
            return self._in_one_line(index, nodes[0])
        source, since = self.show(index), len(work.pieces)
        found = expanded(work, typed)
        if list(map(value_name, found.sides)) == list(map(value_name, typed)):  # all its parts are numerical
            del work.pieces[since:]
            return found.sides, work.step(say("calculus.parts_by_numbers", source=source), found.sides)
        left, right = (self._neat(new, old) for new, old in zip(found.sides, typed, strict=True))
        chain = [left, replace(row.right, found.values), right] if left == row.left else [left, right]
        return (left, right), work.step(say("calculus.put_into", sources=found.sources, into=source), chain)

    def _in_one_line(self, index: int, node: Call) -> tuple[Sides, Mention]:
        """Works the node out within the row's own line. Returns the new sides, and that line."""
        row = self.equations[index]
        if row.statement or row.shown:
            self.show(index)
        pieces = self.work.pieces
        since, found = len(pieces), worked(self.work, node)
        is_on_the_right = bool(count(node, row.right))
        own, other = (row.right, row.left) if is_on_the_right else (row.left, row.right)
        chain = self._chain(own, node, found)
        result = chain[-1]
        if other == Sym(value_name(own)):  # as for `Find x(t_1)`
            chain = chain[1:]
        elif index in self.shown and is_on_the_right and node.name != "at":
            chain = [side for side in chain if side != own] or chain
        last = pieces[-1] if pieces[since:] else None
        if is_on_the_right and isinstance(last, Step) and last.label and last.chains == ((own, result),):
            # As for v(t) = s'(t): the derivative has just had its line, which only gains a name.
            if other != Sym(value_name(own)):
                pieces[-1] = dataclasses.replace(last, chains=((other, own, result),))
            return (other, result), Mention(last.label)
        if is_on_the_right:
            return (other, result), self.work.step(found.text, [other, *chain])
        return (result, other), self.work.step(found.text, [*chain, other])

    def _chain(self, side: Expr, node: Call, found: WorkedStep) -> list[Expr]:
        """The forms that a side goes through as the one node in it is worked out."""
        filled = substituted(side, {node: found.value})
        result = filled if side == node else self._neat(filled, side)
        if isinstance(found.value, Numerical):  # it is written just like what it stands for
            return [result] if value_name(result) == value_name(side) else [side, result]
        return [side, *(replace(side, {node: step}) for step in found.steps), filled, result]

    def _neat(self, side: Expr, typed: Expr) -> Expr:
        return side if side == typed else min(side, simplified(self.work, side), key=size)
