"""Polynomials on the range from 0 to 1. Their coefficients are listed from the lowest power up."""

from collections.abc import Sequence
from functools import reduce
from math import isfinite
from typing import Any

_NEGLIGIBLE, _MARGIN = 1e-13, 1e-6
_STEPS = 4000  # of the spreadsheet's search, which then has six digits


def value_of(coefficients: Sequence[Any], x: Any) -> Any:
    return reduce(lambda total, coefficient: total * x + coefficient, reversed(coefficients), 0)


def turning_points(coefficients: Sequence[float]) -> list[float]:
    """Where the slope is 0, clear of both ends."""
    slopes = [power * coefficient for power, coefficient in enumerate(coefficients)][1:]
    if not all(map(isfinite, slopes)):
        return []
    while slopes and abs(slopes[-1]) <= _NEGLIGIBLE * max(map(abs, slopes)):
        slopes.pop()
    if len(slopes) < 2:
        return []
    from numpy.polynomial.polynomial import polyroots

    roots = [complex(root) for root in polyroots(slopes)]
    return sorted(root.real for root in roots if not root.imag and _MARGIN < root.real < 1 - _MARGIN)


def polymax(*coefficients: Any) -> Any:
    """The largest size. An error in the place of an extreme hardly changes its value, so floats find that."""
    places = [0, 1, *turning_points([float(coefficient.real) for coefficient in coefficients])]
    return max(abs(value_of(coefficients, x)) for x in places)


def polymax_for_excel(*coefficients: str) -> str:
    """The Excel formula for the polynomial's largest absolute value from 0 to 1, by sampling."""
    share = f"(ROW($ZZ$1:$ZZ${_STEPS + 1})-1)/{_STEPS}"
    nested = reduce(lambda inner, coefficient: f"({coefficient})+{share}*({inner})", reversed(coefficients))
    return f"SUMPRODUCT(MAX(ABS({nested})))"
