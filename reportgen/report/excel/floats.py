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


def arguments_on_domain_edge(expr: Expr, values: Values) -> Iterator[tuple[Expr, int]]:
    """The arguments that lie on the edge of a domain, each with its reliable decimals."""
    for node in walk(expr):
        if not isinstance(node, Call | Pow) or isinstance(argument := children(node)[0], Num):
            continue
        if needs_own_step(node):
            continue  # cases and rounding settle their own edges
        # Every domain ends at 0 or at ±1.
        amount = amount_of(argument, values)
        if amount is None or (amount and abs(abs(amount) - 1) > FLOAT_NOISE):
            continue
        size = 1 if amount else _magnitude_of_terms(argument, values)
        probe = replace(node, {argument: Sym("")})
        nearby = ({**values, "": real(amount) + side * _NUDGE} for side in (-1, 1))
        if size and any(amount_of(probe, point) is None for point in nearby):
            yield argument, _KEPT_DECIMALS - math.ceil(math.log10(size))


def _magnitude_of_terms(zero: Expr, values: Values) -> float:
    """The magnitude of the terms that cancel to this zero. That of cos 90° and the like is 1."""
    calls: list[Expr] = [node for node in walk(zero) if isinstance(node, Call)]
    vanishing = {node: ONE for node in calls if amount_of(node, values) == 0}
    with suppress(Undefined):
        return float(_ARITHMETIC.magnitude(replace(zero, vanishing), values))
    return 0
