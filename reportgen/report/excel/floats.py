"""Where a float's last digit would carry an argument out of its function's domain, and show #NUM!."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress

from reportgen.maths.arithmetic import FLOAT_NOISE, Arithmetic, Undefined, Values, real, to_si
from reportgen.maths.constructs.evaluation import needs_own_step
from reportgen.maths.tree import ONE, Call, Expr, Num, Pow, Sym, children, names, replace, walk
from reportgen.model.document import Value

_KEPT_DECIMALS = 13  # of a number near 1
_NUDGE = 1e-9
_ARITHMETIC = Arithmetic(FLOAT_NOISE)


def si_values(values: Mapping[str, Value]) -> Values:
    return {
        name: to_si(real(value.amount), value.unit)
        for name, value in values.items()
        if value.amount is not None
    }


def amount_of(expr: Expr, values: Values) -> float | None:
    with suppress(Undefined):
        if values.keys() >= set(names(expr)):
            return float(_ARITHMETIC.value(expr, values))
    return None


def at_an_edge(expr: Expr, values: Values) -> Iterator[tuple[Expr, int]]:
    """The arguments in it that lie on the edge of a domain, each with the decimals that it can trust."""
    for node in walk(expr):
        if not isinstance(node, Call | Pow) or isinstance(argument := children(node)[0], Num):
            continue
        if needs_own_step(node):
            continue  # cases and rounding settle their own edges
        # Every domain ends at 0 or at ±1.
        amount = amount_of(argument, values)
        if amount is None or (amount and abs(abs(amount) - 1) > FLOAT_NOISE):
            continue
        size = 1 if amount else _uncancelled_size(argument, values)
        probe = replace(node, {argument: Sym("")})
        nearby = ({**values, "": real(amount) + side * _NUDGE} for side in (-1, 1))
        if size and any(amount_of(probe, point) is None for point in nearby):
            yield argument, _KEPT_DECIMALS - math.ceil(math.log10(size))


def _uncancelled_size(zero: Expr, values: Values) -> float:
    """Of the terms that cancel in it. A function that vanishes, as the cosine of 90° does, counts as 1."""
    calls: list[Expr] = [node for node in walk(zero) if isinstance(node, Call)]
    vanishing = {node: ONE for node in calls if amount_of(node, values) == 0}
    with suppress(Undefined):
        return float(_ARITHMETIC.magnitude(replace(zero, vanishing), values))
    return 0
