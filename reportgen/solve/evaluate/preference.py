"""Which of several whole solutions a person would mean, and whether they could mean another.

Symbols are taken in the order of their names, so the order of the rows plays no part.
"""

import itertools
import operator
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from typing import NamedTuple

from reportgen.maths.algebra import factors, product
from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, Values, mp
from reportgen.maths.functions import angles_in
from reportgen.maths.numerics.trial_values import nudged
from reportgen.maths.tree import ONE, Call, Div, Expr, Pow, Sym, call, count, names, replace, walk
from reportgen.maths.units.unit import MASS, NUMBER, TIME
from reportgen.model.derivation import Derivation, Explicit, Numeric, Stage
from reportgen.model.problem import Equation
from reportgen.model.task import Task
from reportgen.solve.evaluate.branches import relative_residual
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


DECISIVE = 5  # the number of demerits that leave no doubt
_SAME_VALUE = 1e-12  # the relative gap below which two values are one, and the gap in radians for two angles
_ZERO = 1e-40  # what is left of a zero in 60 digits
_NUDGE = 1e-6  # the share by which the givens are changed, to see whether a root follows them


def wrapped_angle(angle: Real) -> Real:
    """The same direction, from -π to π."""
    turned = angle % (2 * mp.pi)
    return turned - 2 * mp.pi if turned > mp.pi + 1e-30 else turned


def is_same_value(first: Real, second: Real) -> bool:
    """Whether two values differ by no more than rounding."""
    return bool(abs(first - second) <= _SAME_VALUE * max(abs(first), abs(second)))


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
    """Ranks the branches that solve a problem, by their `Demerits`."""

    def __init__(self, task: Task, derivation: Derivation, arithmetic: Arithmetic) -> None:
        self.task = task
        self.derivation = derivation
        self.arithmetic = arithmetic
        problem, stages = task.problem, derivation.stages
        self.unknowns = sorted(name for stage in stages for name in stage.symbols)
        self.asked = sorted({find.symbol for find in problem.finds}.intersection(self.unknowns))
        # The equations that are solved together and have several roots, with their unknowns.
        self.blocks = _blocks_with_several_roots(stages)
        self.forked = sorted(name for block in self.blocks.values() for name in block)
        self.angles = _angles_among(self.unknowns, task)
        before_any_fork = itertools.takewhile(lambda stage: not _has_several_roots(stage), stages)
        self.knowns = [given.symbol for given in problem.givens]
        self.knowns += [name for stage in before_any_fork for name in stage.symbols]
        # Two equal angles are as often a symmetry.
        self.root_pairs = [pair for pair in _renamed_pairs(self.blocks, task) if pair[0] not in self.angles]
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
        """Whether two branches differ only by whole turns of their angles."""
        is_copy = all(
            a.family == b.family and (a.family is not None or a.root == b.root)
            for a, b in zip(one.picks, other.picks, strict=True)
        )
        others = [name for name in self.unknowns if name not in self.angles]
        return is_copy and all(is_same_value(one.values[name], other.values[name]) for name in others)

    def _principals(self, branch: Branch) -> int:
        """How many of the branch's angles are negative principal values, as a calculator gives them."""
        return sum(
            pick.is_principal and pick.family is not None and -mp.pi / 2 <= value < 0
            for pick in branch.picks
            for value in pick.values.values()
        )

    def demerits(self, branch: Branch) -> Demerits:
        """What speaks against the branch. The lowest is taken."""
        values, equations = branch.values, self.task.problem.equations
        helpers = [name for name in self.forked if name not in self.asked]
        lone = [wrapped_angle(values[name]) for name, _ in self.lone_angles if name not in self.asked]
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
            sum(
                relative_residual(equations[at], values, self.arithmetic) > 0
                for at in self.derivation.surplus
            ),
            self._trivial_blocks(branch),
            sum(values[name] < 0 for name in self.unknowns if self._dimension(name) in (TIME, MASS)),
            sum(values[name] < 0 for name in helpers if self.is_usually_positive(name)),
            len(self.wrong_quadrants(branch)),
            sum(values[name] <= 0 for name in self.asked if self.is_usually_positive(name)),
            tuple((round(float(abs(angle)), 12), bool(angle < 0)) for angle in lone),
            len(self.negatives(values, self.asked)),
            len(self.negatives(values, helpers)),
            sum(not self.is_positive(name, branch) for name in self.asked if name in self.angles),
            sum(is_same_value(values[first], values[second]) for first, second in self.root_pairs),
            tuple(
                (not self.is_positive(name, branch), float(f"{float(abs(values[name])):.12g}"))
                for name in in_turn
            ),
        )

    def is_positive(self, name: str, branch: Branch) -> bool:
        """Whether the unknown counts as positive.

        An angle of zero counts, or 360° would be taken for it. The λ of sin λ = 0 is meant to be π.
        """
        if branch.values[name] or name not in self.angles:
            return bool(branch.values[name] > 0)
        formula = next(pick.formula for pick in branch.picks if name in pick.values)
        return self.task.quantities[name].is_angular or bool(formula and names(formula))

    def _dimension(self, name: str) -> tuple[object, ...]:
        return self.task.quantities[name].dimension or NUMBER

    def is_usually_positive(self, name: str) -> bool:
        """Whether the symbol's dimension is that of a length, a mass, a time or the like.

        A speed, a force or a current may have either sign, but a length or a time seldom does.
        """
        dimension = self._dimension(name)
        return dimension == TIME or (name not in self.angles and not dimension[2] and not dimension[3])

    def negatives(self, values: Values, among: Iterable[str]) -> set[str]:
        """Those of the symbols that are negative or zero.

        An angle is not, since it is positive a turn later.
        """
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

    def _trivial_blocks(self, branch: Branch) -> tuple[NameLikeness, ...]:
        """One entry for each block that only gives back the known values, or zero, whatever those are."""
        givens = self.knowns
        likeness = []
        moved: Values | None = None
        for block in self.blocks.values():
            if not all(self._equal_knowns(name, givens, branch.values) for name in block):
                continue
            moved = moved or self._nudged(branch)
            twins = [self._equal_knowns(name, givens, moved) for name in block]
            if all(twins):
                # Equal masses swap their speeds, which is no repeat of v_1 = u_1 and v_2 = u_2.
                each = tuple(
                    max(SequenceMatcher(None, name, twin).ratio() for twin in found)
                    for name, found in zip(block, twins, strict=True)
                    if len(block) > 1
                )
                likeness.append(NameLikeness(sum(each), each))
        return tuple(likeness)

    def _equal_knowns(self, name: str, givens: Sequence[str], values: Values) -> list[str]:
        """The known symbols whose magnitude the unknown equals. An empty name stands for zero."""
        if name not in values:
            return []
        alike = [given for given in givens if self._dimension(given) == self._dimension(name)]
        found = [given for given in alike if is_same_value(abs(values[given]), abs(values[name]))]
        # Half a turn on, an angle is as trivial a root as zero is.
        size = mp.sin(values[name]) if name in self.angles else values[name]
        return found or ([""] if abs(size) < _ZERO else [])

    def _nudged(self, branch: Branch) -> Values:
        """The branch's values for slightly different givens."""
        stages = [
            Explicit(stage.symbols, stage.equations, (), (pick.root,)) if pick.root else stage
            for stage, pick in zip(self.derivation.stages, branch.picks, strict=True)
        ]
        sides = [side for row in self.task.problem.equations for side in (row.left, row.right)]
        exponents = names(*(node.exponent for node in walk(*sides) if isinstance(node, Pow)))  # stay whole
        free = (given.symbol for given in self.task.problem.givens if given.symbol not in exponents)
        changed = nudged({name: branch.values[name] for name in free}, _NUDGE)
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
            if not self._is_symmetric_in_before_and_after(chosen, rival, stage):
                theirs = theirs._replace(repeats=mine.repeats)
        if mine[:DECISIVE] != theirs[:DECISIVE]:
            return False
        return self._is_as_plausible(chosen, rival, block)

    def _is_as_plausible(self, chosen: Branch, rival: Branch, block: Sequence[str]) -> bool:
        """Whether the rival's signs are no worse, and it is more than a mirror image of the chosen angles."""
        changed = [name for name in block if not is_same_value(chosen.values[name], rival.values[name])]
        angles = [name for name in changed if name in self.angles]
        ours, its = (self.negatives(branch.values, [*self.asked, *block]) for branch in (chosen, rival))
        if ours <= its and any(name in block or self.is_usually_positive(name) for name in its - ours):
            return False
        if ours < its and changed == angles and not set(changed) & set(self.asked):
            return False  # an obtuse helper angle that only makes an answer negative
        if not angles or (changed != angles and not ours <= its):
            return True
        return not all(
            self._is_mirror_angle(name, chosen.values[name], rival.values[name]) for name in angles
        )

    def _is_symmetric_in_before_and_after(self, chosen: Branch, repeat: Branch, stage: Stage) -> bool:
        """Whether swapping the knowns and the unknowns still satisfies the equations, as in an impact.

        Only then does the trivial root surely mean that nothing has happened.
        """
        twins = {
            name: self._equal_knowns(name, self.knowns, repeat.values)
            for name in self.blocks[stage.equations]
        }
        if not all(any(found) for found in twins.values()):
            return True  # a zero, or a repeat in another block
        rows = [self.task.problem.equations[at] for at in stage.equations]
        for partners in itertools.product(*twins.values()):
            swapped = dict(chosen.values)
            for name, twin in zip(twins, partners, strict=True):
                swapped[name], swapped[twin] = chosen.values[twin], chosen.values[name]
            with suppress(Undefined):
                if not any(relative_residual(row, swapped, self.arithmetic) for row in rows):
                    return True
        return False

    def _is_mirror_angle(self, name: str, mine: Real, theirs: Real) -> bool:
        """Whether the other angle mirrors or opposes ours, and no condition lets it in."""
        if any(name in row.symbols for row in self.task.problem.conditions) and theirs > 0:
            return False
        gaps = (wrapped_angle(mine + theirs), wrapped_angle(mine - theirs + mp.pi))
        return bool(wrapped_angle(mine) >= 0 and min(map(abs, gaps)) < _SAME_VALUE)


def _is_guessed_from_names(chosen: Sequence[NameLikeness], rival: Sequence[NameLikeness]) -> bool:
    """Whether both give back the givens, and the names do not pair each unknown with one of them."""
    return len(chosen) == len(rival) and any(
        mine != theirs and not all(map(operator.lt, mine.each, theirs.each))
        for mine, theirs in zip(chosen, rival, strict=True)
    )


def _blocks_with_several_roots(stages: Sequence[Stage]) -> dict[tuple[int, ...], list[str]]:
    """The indices of equations that are solved together and have several roots, with their unknowns."""
    forks = dict.fromkeys(stage.equations for stage in stages if _has_several_roots(stage))
    return {
        rows: sorted(name for stage in stages if stage.equations == rows for name in stage.symbols)
        for rows in forks
    }


def _angles_among(unknowns: Iterable[str], task: Task) -> set[str]:
    """The pure numbers that are angles by their unit, or by standing in a sine."""
    in_sines = names(*angles_in(*(side for row in task.problem.equations for side in (row.left, row.right))))
    pure = (name for name in unknowns if task.quantities[name].dimension == NUMBER)
    return {name for name in pure if task.quantities[name].is_angular or name in in_sines}


def _renamed_pairs(blocks: Mapping[tuple[int, ...], Sequence[str]], task: Task) -> list[tuple[str, str]]:
    """The pairs of unknowns whose equations differ only in the unknown's name."""
    single = [(task.problem.equations[rows[0]], block[0]) for rows, block in blocks.items() if len(rows) == 1]
    return [
        (first, second)
        for (row, first), (other, second) in itertools.combinations(single, 2)
        if _is_renamed(row, other, first, second)
    ]


def _is_renamed(row: Equation, other: Equation, name: str, other_name: str) -> bool:
    """Whether the rows are one equation, with another name for its unknown."""
    renamed = [replace(side, {Sym(name): Sym(other_name)}) for side in (row.left, row.right)]
    return renamed == [other.left, other.right]


def _has_several_roots(stage: Stage) -> bool:
    return isinstance(stage, Numeric) or (isinstance(stage, Explicit) and len(stage.roots) > 1)
