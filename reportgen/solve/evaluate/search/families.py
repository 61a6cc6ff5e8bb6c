"""The roots of a periodic equation, as families whose members are whole turns apart."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache

from reportgen.maths.algebra import add, degree_in, flip, negate, number, product, subtract
from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, Values, mp, real
from reportgen.maths.conditions import Clause, Comparison
from reportgen.maths.constructs.evaluation import is_construct
from reportgen.maths.tree import ZERO, Add, Expr, Mul, Neg, Sym, children, count, map_children, names
from reportgen.model.derivation import Root, turns_of
from reportgen.solve.evaluate.walk import Candidate

# Steps by which a search leaps ahead: closely at first, and then as far as a float can count.
_LEAPS: tuple[int, ...] = (1, 2, 4, 8, 16, 64, *(16**power for power in range(2, 13)))
_DISTANT = 16**2  # from here on, a look at the last member spares the leaps between


@dataclass(frozen=True)
class RootFamily:
    """Roots that are whole turns apart. `value` gives the unknown so many turns on, or None."""

    name: str
    value: Callable[[int], Real | None] = field(compare=False)
    general: Root | None = None
    angle: Real | None = None  # of a family that was found numerically

    def member(self, turns: int) -> Candidate | None:
        """The root so many turns on, if there is one."""
        if (value := self.value(turns)) is None:
            return None
        root = self.general and member_of(self.general, self.name, turns)
        return Candidate({self.name: value}, root, self, turns)

    def outwards(self) -> list[tuple[int, int]]:
        """The two ways out from where the unknown turns positive: a member, and a step. Positive first."""

        def is_positive(turns: int) -> bool:
            return (self.value(turns) or 0) > 0

        here = is_positive(0)
        for step in sorted((-1, 1), key=lambda step: is_positive(step) == here):
            if (edge := first_change(is_positive, 0, step)) is not None:
                beyond, before = (edge, step), (edge - step, -step)
                return [before, beyond] if here else [beyond, before]
        return [(0, 1), (-1, -1)]


def family_of_formula(general: Root, name: str, values: Values, arithmetic: Arithmetic) -> RootFamily:
    """The family whose members the general formula gives."""
    formula, parts = _apart_from_turns(general.formula, turns_of(name))

    @cache
    def known() -> Values:
        return {**values, **{part.name: arithmetic.value(expr, values) for part, expr in parts}}

    @cache
    def value(turns: int) -> Real | None:
        try:
            at = {**known(), turns_of(name).name: real((general.half_turns or 0) + 2 * turns)}
            return arithmetic.value(formula, at)
        except Undefined:
            return None

    return RootFamily(name, value, general)


@lru_cache(maxsize=256)
def _apart_from_turns(formula: Expr, turns: Sym) -> tuple[Expr, tuple[tuple[Sym, Expr], ...]]:
    """The formula with a symbol for each part that all members share, and those parts. An arcsine is slow."""
    parts: list[tuple[Sym, Expr]] = []

    def visit(expr: Expr) -> Expr:
        # An exponent such as 1/3 must stay a fraction, and a case must not be worked out before its turn.
        if not names(expr) or is_construct(expr):
            return expr
        if count(turns, expr):
            return map_children(expr, visit)
        parts.append((Sym(f"#{len(parts)}"), expr))
        return parts[-1][0]

    return visit(formula), tuple(parts)


def family_of_angle(name: str, angle: Real) -> RootFamily:
    """The family of an angle that was found numerically."""
    return RootFamily(name, lambda turns: angle + 2 * mp.pi * turns, angle=angle)


@lru_cache(maxsize=1024)
def member_of(general: Root, name: str, turns: int) -> Root:
    """The family's root so many turns on, with the multiple of π as a number in its lines."""
    pis = (general.half_turns or 0) + 2 * turns
    lines = tuple(
        replace(line, sides=tuple(_counted(side, turns_of(name), pis) for side in line.sides))
        for line in general.lines
    )
    return Root(lines, is_principal=False)


def _counted(expr: Expr, placeholder: Sym, pis: int) -> Expr:
    """The expression with a number for the placeholder, tidied: a − 2π, and no term for 0·π."""
    if expr == placeholder:
        return number(pis)
    if not count(placeholder, expr):
        return expr
    result = map_children(expr, lambda child: _counted(child, placeholder, pis))
    if isinstance(result, Add):
        return add(result.terms)
    if isinstance(result, Neg):
        return flip(result.operand) if isinstance(result.operand, Add) else negate(result.operand)
    if isinstance(result, Mul) and (placeholder in children(expr) or ZERO in result.factors):
        return product([result])
    return result


def first_change(outcome: Callable[[int], object], start: int, step: int) -> int | None:
    """The first index from `start` at which `outcome` changes, by galloping search.

    It must not change back.
    """
    first, near = outcome(start), 0
    for far in _LEAPS:
        if far == _DISTANT and outcome(start + step * _LEAPS[-1]) == first:
            return None
        if outcome(start + step * far) != first:
            while far - near > 1:
                middle = (near + far) // 2
                near, far = (middle, far) if outcome(start + step * middle) == first else (near, middle)
            return start + step * far
        near = far
    return None


@lru_cache(maxsize=256)
def is_bound_on(name: str, clause: Clause | None) -> bool:
    """Whether the clause is an inequality that is linear in the unknown.

    An inequality that is linear in the unknown cannot hold between two members that both break it.
    """
    if not isinstance(clause, Comparison) or clause.sign in ("=", "!="):
        return False
    return degree_in(subtract(clause.left, clause.right), [Sym(name)]) == 1
