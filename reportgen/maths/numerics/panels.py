"""Adaptive Gauss–Legendre quadrature of many stretches at once.

Each panel is also probed ever closer to its ends, where a peak or a decay may lie before the first node.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from reportgen.time_limit import check_time

_ORDER = 20
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
_TO_COEFFICIENTS = np.linalg.inv(legendre.legvander(_NODES, _ORDER - 1)).T
_GAPS = 8.0 ** -np.arange(3, 18)  # between each probe and the panel's end, in half-widths
_TO_PROBES = legendre.legvander(np.concatenate([_GAPS - 1, 1 - _GAPS]), _ORDER - 1).T
_MOST_PANELS = 100_000
_NARROWEST = 1e-8  # of the distance from zero: floats cannot resolve less
_MOST_HALVINGS = 150

# Of the points, with a row for each panel, and of a column with the middle of each panel's stretch.
Integrand = Callable[[Any, Any], Any]


class Panels(NamedTuple):
    """Each field has an entry for every panel."""

    stretch: Any  # its index
    left: Any
    right: Any
    area: Any
    absolute_area: Any
    is_resolved: Any  # false beside a singularity, and where the integrand has no value


def resolved(integrand: Integrand, edges: Any, tolerance: float) -> Panels:
    """Panels that cover the stretches between the edges, each within this share of the whole ∫|f|."""
    middles = (edges[:-1] + edges[1:]) / 2
    stretch, left, right = np.arange(len(middles)), edges[:-1], edges[1:]
    done: list[Panels] = []
    settled_area, count = 0.0, 0
    for halvings in range(_MOST_HALVINGS + 1):
        check_time()
        area, absolute_area, error = gauss(integrand, left, right, middles[stretch])
        is_resolved = error <= tolerance * (settled_area + absolute_area[np.isfinite(absolute_area)].sum())
        count += len(left)
        is_hopeless = np.isnan(area) | (right - left < _NARROWEST * abs(left))
        is_done = is_resolved | is_hopeless | (count > _MOST_PANELS or halvings == _MOST_HALVINGS)
        done.append(
            Panels(*(each[is_done] for each in (stretch, left, right, area, absolute_area, is_resolved)))
        )
        settled_area += absolute_area[is_resolved].sum()
        if is_done.all():
            break
        stretch, left, right = stretch[~is_done], left[~is_done], right[~is_done]
        centre = (left + right) / 2
        stretch, left, right = np.tile(stretch, 2), np.append(left, centre), np.append(centre, right)
    return Panels(*map(np.concatenate, zip(*done, strict=True)))


def gauss(integrand: Integrand, left: Any, right: Any, middles: Any) -> tuple[Any, Any, Any]:
    """∫f, ∫|f| and an estimate of the error, for each panel."""
    half = (right - left)[:, None] / 2
    probes = np.hstack([left[:, None] + half * _GAPS, right[:, None] - half * _GAPS])
    heights = integrand(np.hstack([left[:, None] + half * (1 + _NODES), probes]), middles[:, None])
    at_nodes, at_probes = heights[:, :_ORDER], heights[:, _ORDER:]
    coefficients = at_nodes @ _TO_COEFFICIENTS
    # A probe may fall on the end itself, where the integrand need not have a value.
    misses = np.nan_to_num(abs(at_probes - coefficients @ _TO_PROBES), posinf=0) * np.tile(_GAPS, 2)
    error = abs(coefficients[:, -3:]).max(axis=1) + misses.max(axis=1)
    area, absolute_area = (values @ _WEIGHTS * half[:, 0] for values in (at_nodes, abs(at_nodes)))
    return area, absolute_area, np.where(np.isfinite(error), error * half[:, 0], np.nan)
