"""Derivatives of a function that has a jump or a kink.

Such a function is differentiated stretch by stretch. That has no value at the corner itself, and an
integral of it misses the jump. Both get a warning, which is tested at the solution.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from reportgen.faults import refuse, say
from reportgen.maths.calculus import INFINITY, calls, switches
from reportgen.maths.function_values import value_name
from reportgen.maths.substitution import cleaned
from reportgen.maths.tree import (
    ONE,
    ZERO,
    Add,
    Expr,
    Mul,
    Neg,
    Relation,
    Sym,
    children,
    count,
    equality,
    replace,
)
from reportgen.model.problem import Caution
from reportgen.solve.calculus.derivatives import derivative
from reportgen.solve.calculus.stretches import breaks_of, formula_between
from reportgen.solve.calculus.translation import NoFormula
from reportgen.solve.calculus.work import Jump, Work

_ENDLESS: dict[Expr, Expr] = {INFINITY: ONE, Neg(INFINITY): Neg(ONE)}


@dataclass(frozen=True)
class _Corner:
    place: Expr
    order: int  # of the lowest derivative that jumps there: 0 for a jump, and 1 for a kink


def note_corners(work: Work, typed: Expr, formula: Expr, variable: Sym, order: int, point: Expr) -> None:
    """Adds a caution for each jump or kink that this derivative of the formula may meet at the point."""
    since = len(work.guards)
    try:
        corners = list(_corners(work, formula, variable, order))
    except NoFormula:  # where it changes its formula cannot be written down
        for pair in (pair for pair in switches(formula) if count(variable, *pair)):
            _warn_at(work, typed, equality(*pair), {variable: point})
        return
    finally:
        del work.guards[since:]  # a warning must not narrow the values for which the formulas hold
    if calls("at", formula) and any(corner.order < order for corner in corners):
        # The unknown function makes up for the jump, as a strain does at a step of a bar.
        raise refuse(
            "calculus.jump_in_derivative", work.where, part=typed, body=children(typed)[0], x=variable
        )
    for corner in corners:
        _warn_at(work, typed, equality(variable, corner.place), {variable: point})
        if corner.order < order and isinstance(point, Sym):
            work.jumps.append(Jump(typed, point, corner.place))


def _warn_at(work: Work, typed: Expr, place: Relation, point: Mapping[Expr, Expr]) -> None:
    is_beside = Relation(tuple(replace(side, point) for side in place.sides), ("!=",))
    message = say("calculus.at_a_corner", name=typed, place=place)
    work.cautions.append(Caution(work.where, is_beside, message, rejects=False))


def _corners(work: Work, formula: Expr, variable: Sym, order: int) -> Iterator[_Corner]:
    """The places where the formula, or a derivative up to this order, jumps."""
    breaks = breaks_of(work, formula, variable)
    ends: list[Expr | None] = [None, *breaks, None]
    for before, place, after in zip(ends, breaks, ends[2:], strict=False):
        sides = [
            formula_between(work, formula, variable, *pair) for pair in ((before, place), (place, after))
        ]
        for lower in range(order + 1):
            left, right = (replace(_with_functions_as_symbols(side), {variable: place}) for side in sides)
            points = list(islice(work.known.points(left, right), 8))
            if not work.known.is_identity(left, right, points):
                yield _Corner(place, lower)
                break
            sides = [derivative(work, side, variable) for side in sides] if lower < order else sides


def _with_functions_as_symbols(formula: Expr) -> Expr:
    """The formula with a symbol for each value of a function that is not known yet."""
    return replace(formula, {node: Sym(value_name(node)) for node in calls("at", formula)})


def warn_of_jumps(work: Work, variable: Sym, since: int, limits: Sequence[Expr]) -> None:
    """Adds a caution for each jump, noted `since`, that an integral between the limits would miss."""
    jumps = [jump for jump in work.jumps[since:] if jump.variable == variable]
    work.jumps[since:] = [jump for jump in work.jumps[since:] if jump not in jumps]
    for jump in jumps:
        # The place is outside if both limits lie on one side of it. Only the sign of an infinite one counts.
        gaps = [_ENDLESS.get(limit) or Add((limit, Neg(jump.place))) for limit in limits]
        is_outside = Relation((Mul(tuple(gaps)), ZERO), (">=",))
        message = say("calculus.across_a_jump", name=jump.derivative, place=equality(variable, jump.place))
        work.cautions.append(Caution(work.where, is_outside, message, rejects=False))


def off_its_kinks(work: Work, formula: Expr, variable: Sym, point: Expr) -> Expr:
    """The formula to evaluate at the point.

    If an |x| in it has its kink there, where x/|x| has no value, it is the branch just after the point.
    """
    inner = [
        replace(node.arguments[0], {variable: point})
        for node in calls("abs", formula)
        if count(variable, node)
    ]
    if point != variable and any(work.known.sign(part) == 0 for part in inner):
        with suppress(NoFormula):
            for part in (
                part for part in inner if work.known.sign(part) == 0 and cleaned(work.tidy(part)) != ZERO
            ):
                work.keep(part, "=", ZERO)
            later = (place for place in breaks_of(work, formula, variable) if _is_after(work, place, point))
            return formula_between(work, formula, variable, point, next(later, None))
    return formula


def _is_after(work: Work, place: Expr, point: Expr) -> bool:
    return work.known.sign(Add((place, Neg(point)))) == 1
