"""Which of several whole solutions a person would mean, and whether they could mean another.

Symbols are taken in the order of their names, so the order of the rows plays no part.
"""

import itertools
import operator
from collections.abc import Iterable, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from typing import NamedTuple

from reportgen.maths.algebra import factors, product
from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, Values, mp, real
from reportgen.maths.functions import angles_in
from reportgen.maths.tree import ONE, Call, Div, Expr, Pow, Sym, call, count, names, replace, walk
from reportgen.maths.units.unit import MASS, NUMBER, TIME
from reportgen.model.derivation import Derivation, Explicit, Numeric, Stage
from reportgen.model.problem import Equation
from reportgen.model.task import Task
from reportgen.solve.evaluate.branches import miss
from reportgen.solve.evaluate.following import Follower
from reportgen.solve.evaluate.walk import Branch


class NameLikeness(NamedTuple):
    """How like the names of a block's unknowns are to those of the givens that they equal."""

    total: float
    each: tuple[float, ...]


class Demerits(NamedTuple):
    """What speaks against a solution, the weightiest first. The first five leave no doubt."""

    misses: int  # surplus equations that it only nearly meets
    repeats: tuple[NameLikeness, ...]  # blocks in which it gives back the givens
    negative_times: int  # and masses
    negative_sizes: int  # among the helpers that have several roots
    quadrants: int
    negative_asked_sizes: int
    helper_angles: tuple[tuple[float, bool], ...]  # their distance from zero
    negative_asked: int
    negative_helpers: int
    negative_angles: int
    coincidences: int  # unknowns that share one root, though their common equation has another
    values: tuple[tuple[bool, float], ...]


DECISIVE = 5


def wrapped(angle: Real) -> Real:
    """The same direction, from -π to π."""
    turned = angle % (2 * mp.pi)
    return turned - 2 * mp.pi if turned > mp.pi + 1e-30 else turned


def is_alike(first: Real, second: Real) -> bool:
    return bool(abs(first - second) <= 1e-12 * max(abs(first), abs(second)))


def tangent_in(equation: Equation, name: str) -> tuple[Expr, Expr] | None:
    """For tan(angle) = y/x or y = x*tan(angle), with the unknown in the angle alone: the angle, and x."""
    if count(Sym(name), equation.left, equation.right) != 1:
        return None
    own, other = sorted((equation.left, equation.right), key=lambda side: name not in names(side))
    _, above, below = factors(Div(other, own))
    for factor in below:
        if isinstance(factor, Call) and factor.name == "tan" and name in names(factor):
            beside = [part for part in below if part is not factor]
            return factor.arguments[0], product(beside) if above else ONE
    return None


class Preference:
    def __init__(self, task: Task, derivation: Derivation, arithmetic: Arithmetic) -> None:
        self.task = task
        self.derivation = derivation
        self.arithmetic = arithmetic
        problem, stages = task.problem, derivation.stages
        self.unknowns = sorted(name for stage in stages for name in stage.symbols)
        self.asked = sorted({find.symbol for find in problem.finds}.intersection(self.unknowns))
        # The equations that are solved together and have several roots, with their unknowns.
        forks = dict.fromkeys(stage.equations for stage in stages if _has_several_roots(stage))
        self.blocks = {
            rows: sorted(name for stage in stages if stage.equations == rows for name in stage.symbols)
            for rows in forks
        }
        self.forked = sorted(name for block in self.blocks.values() for name in block)
        in_sines = names(*angles_in(*(side for row in problem.equations for side in (row.left, row.right))))
        self.angles = {
            name
            for name in self.unknowns
            if task.quantities[name].dimension == NUMBER
            and (task.quantities[name].is_angular or name in in_sines)
        }
        before_any_fork = itertools.takewhile(lambda stage: not _has_several_roots(stage), stages)
        self.knowns = [given.symbol for given in problem.givens]
        self.knowns += [name for stage in before_any_fork for name in stage.symbols]
        self.root_pairs = [
            (first, second)
            for (own, (first, *_)), (other, (second, *_)) in itertools.combinations(self.blocks.items(), 2)
            if len(own) == len(other) == 1
            and first not in self.angles  # two equal angles are as often a symmetry
            and _is_renamed(problem.equations[own[0]], problem.equations[other[0]], first, second)
        ]
        self.lone_angles = sorted(
            (block[0], rows[0])
            for rows, block in self.blocks.items()
            if len(rows) == 1 and block[0] in self.angles
        )

    def best(self, branches: Sequence[Branch]) -> list[Branch]:
        """The branches, the likeliest first."""
        if len(branches) == 1:
            return list(branches)
        ranked = sorted(branches, key=self.demerits)
        # -30° is the direction of 330°, and is what a calculator gives.
        first = max((b for b in ranked if self._is_same_but_for_turns(b, ranked[0])), key=self._principals)
        return [first, *(branch for branch in ranked if branch is not first)]

    def _is_same_but_for_turns(self, one: Branch, other: Branch) -> bool:
        is_copy = all(
            a.family == b.family and (a.family is not None or a.root == b.root)
            for a, b in zip(one.picks, other.picks, strict=True)
        )
        others = [name for name in self.unknowns if name not in self.angles]
        return is_copy and all(is_alike(one.values[name], other.values[name]) for name in others)

    def _principals(self, branch: Branch) -> int:
        return sum(
            pick.is_principal and pick.family is not None and -mp.pi / 2 <= value < 0
            for pick in branch.picks
            for value in pick.values.values()
        )

    def demerits(self, branch: Branch) -> Demerits:
        values, equations = branch.values, self.task.problem.equations
        helpers = [name for name in self.forked if name not in self.asked]
        lone = [wrapped(values[name]) for name, _ in self.lone_angles if name not in self.asked]
        in_turn = sorted(
            {*self.asked, *self.forked},
            key=lambda name: (
                name not in self.forked,
                name not in self.angles and self._dimension(name) != TIME,
                name not in self.asked,
                name,
            ),
        )
        return Demerits(
            sum(miss(equations[at], values, self.arithmetic) > 0 for at in self.derivation.surplus),
            self._repeats(branch),
            sum(values[name] < 0 for name in self.unknowns if self._dimension(name) in (TIME, MASS)),
            sum(values[name] < 0 for name in helpers if self.is_size(name)),
            len(self.wrong_quadrants(branch)),
            sum(values[name] <= 0 for name in self.asked if self.is_size(name)),
            tuple((round(float(abs(angle)), 12), bool(angle < 0)) for angle in lone),
            len(self.negatives(values, self.asked)),
            len(self.negatives(values, helpers)),
            sum(not self.is_positive(name, branch) for name in self.asked if name in self.angles),
            sum(is_alike(values[first], values[second]) for first, second in self.root_pairs),
            tuple(
                (not self.is_positive(name, branch), float(f"{float(abs(values[name])):.12g}"))
                for name in in_turn
            ),
        )

    def is_positive(self, name: str, branch: Branch) -> bool:
        """An angle of zero counts, or 360° would be taken for it. The λ of sin λ = 0 is meant to be π."""
        if branch.values[name] or name not in self.angles:
            return bool(branch.values[name] > 0)
        formula = next(pick.formula for pick in branch.picks if name in pick.values)
        return self.task.quantities[name].is_angular or bool(formula and names(formula))

    def _dimension(self, name: str) -> tuple[object, ...]:
        return self.task.quantities[name].dimension or NUMBER

    def is_size(self, name: str) -> bool:
        """A speed, a force or a current may have either sign, but a length or a time seldom does."""
        dimension = self._dimension(name)
        return dimension == TIME or (name not in self.angles and not dimension[2] and not dimension[3])

    def negatives(self, values: Values, among: Iterable[str]) -> set[str]:
        """Zero counts too. An angle does not, since it has a positive value a turn later."""
        return {name for name in among if name not in self.angles and values[name] <= 0}

    def wrong_quadrants(self, branch: Branch) -> dict[str, Expr]:
        """The angles from a tangent that point the opposite way, each with what gives its cosine's sign."""
        found = {}
        for name, index in self.lone_angles:
            if tangent := tangent_in(self.task.problem.equations[index], name):
                angle, beside = tangent
                with suppress(Undefined):
                    if not names(beside):  # no signs are known, so the calculator's value stands
                        is_wrong = not next(p for p in branch.picks if name in p.values).is_principal
                    else:
                        is_wrong = (
                            self.arithmetic.value(product([call("cos", angle), beside]), branch.values) < 0
                        )
                    if is_wrong:
                        found[name] = beside
        return found

    def _repeats(self, branch: Branch) -> tuple[NameLikeness, ...]:
        """A block repeats the givens if it gives them, or zero, whatever their values are."""
        givens = self.knowns
        likeness = []
        nudged: Values | None = None
        for block in self.blocks.values():
            if not all(self._twins(name, givens, branch.values) for name in block):
                continue
            nudged = nudged or self._nudged(branch)
            twins = [self._twins(name, givens, nudged) for name in block]
            if all(twins):
                # Equal masses swap their speeds, which is no repeat of v_1 = u_1 and v_2 = u_2.
                each = tuple(
                    max(SequenceMatcher(None, name, twin).ratio() for twin in found)
                    for name, found in zip(block, twins, strict=True)
                    if len(block) > 1
                )
                likeness.append(NameLikeness(sum(each), each))
        return tuple(likeness)

    def _twins(self, name: str, givens: Sequence[str], values: Values) -> list[str]:
        if name not in values:
            return []
        alike = [given for given in givens if self._dimension(given) == self._dimension(name)]
        found = [given for given in alike if is_alike(abs(values[given]), abs(values[name]))]
        # Half a turn on, an angle is as trivial a root as zero is.
        size = mp.sin(values[name]) if name in self.angles else values[name]
        return found or ([""] if abs(size) < 1e-40 else [])

    def _nudged(self, branch: Branch) -> Values:
        stages = [
            Explicit(stage.symbols, stage.equations, (), (pick.root,)) if pick.root else stage
            for stage, pick in zip(self.derivation.stages, branch.picks, strict=True)
        ]
        sides = [side for row in self.task.problem.equations for side in (row.left, row.right)]
        exponents = names(*(node.exponent for node in walk(*sides) if isinstance(node, Pow)))  # stay whole
        changed = {
            given.symbol: branch.values[given.symbol] * (1 + mp.sqrt(real(at + 2)) / 10**6)
            for at, given in enumerate(self.task.problem.givens)
            if given.symbol not in exponents
        }
        return Follower(stages, branch.values, Arithmetic(self.arithmetic.noise)).rework(changed)

    def is_doubtful(self, chosen: Branch, rival: Branch, stage: Stage) -> bool:
        """Whether a reasonable person could mean the rival, which takes another root at this stage."""
        mine, theirs = self.demerits(chosen), self.demerits(rival)
        block = self.blocks[stage.equations]
        if _is_guessed_from_names(mine.repeats, theirs.repeats):
            return True
        if mine.repeats != theirs.repeats:
            if not any(chosen.values[name] > 0 for name in block):
                return True
            if not self._can_be_reversed(chosen, rival, stage):
                theirs = theirs._replace(repeats=mine.repeats)
        if mine[:DECISIVE] != theirs[:DECISIVE]:
            return False
        changed = [name for name in block if not is_alike(chosen.values[name], rival.values[name])]
        angles = [name for name in changed if name in self.angles]
        ours, its = (self.negatives(branch.values, [*self.asked, *block]) for branch in (chosen, rival))
        if ours <= its and any(name in block or self.is_size(name) for name in its - ours):
            return False
        if ours < its and changed == angles and not set(changed) & set(self.asked):
            return False  # an obtuse helper angle that only makes an answer negative
        if not angles or (changed != angles and not ours <= its):
            return True
        return not all(self._is_twin(name, chosen.values[name], rival.values[name]) for name in angles)

    def _can_be_reversed(self, chosen: Branch, repeat: Branch, stage: Stage) -> bool:
        """A law of before and after holds backwards too. Only then is a repeat surely "nothing happened"."""
        twins = {name: self._twins(name, self.knowns, repeat.values) for name in self.blocks[stage.equations]}
        if not all(any(found) for found in twins.values()):
            return True  # a zero, or a repeat in another block
        rows = [self.task.problem.equations[at] for at in stage.equations]
        for partners in itertools.product(*twins.values()):
            swapped = dict(chosen.values)
            for name, twin in zip(twins, partners, strict=True):
                swapped[name], swapped[twin] = chosen.values[twin], chosen.values[name]
            with suppress(Undefined):
                if not any(miss(row, swapped, self.arithmetic) for row in rows):
                    return True
        return False

    def _is_twin(self, name: str, mine: Real, theirs: Real) -> bool:
        """The mirror image or the opposite of a positive angle, unless a condition lets it in on purpose."""
        if any(name in row.symbols for row in self.task.problem.conditions) and theirs > 0:
            return False
        gaps = (wrapped(mine + theirs), wrapped(mine - theirs + mp.pi))
        return bool(wrapped(mine) >= 0 and min(map(abs, gaps)) < 1e-12)


def _is_guessed_from_names(chosen: Sequence[NameLikeness], rival: Sequence[NameLikeness]) -> bool:
    """Whether both give back the givens, and the names do not pair each unknown with one of them."""
    return len(chosen) == len(rival) and any(
        mine != theirs and not all(map(operator.lt, mine.each, theirs.each))
        for mine, theirs in zip(chosen, rival, strict=True)
    )


def _is_renamed(row: Equation, other: Equation, name: str, other_name: str) -> bool:
    """Whether the rows are one equation, with another name for its unknown."""
    renamed = [replace(side, {Sym(name): Sym(other_name)}) for side in (row.left, row.right)]
    return renamed == [other.left, other.right]


def _has_several_roots(stage: Stage) -> bool:
    return isinstance(stage, Numeric) or (isinstance(stage, Explicit) and len(stage.roots) > 1)
