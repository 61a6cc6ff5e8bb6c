"""A fluid's properties at a state, from CoolProp, or the reason why it has none."""

import math
import re
import threading
import unicodedata
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import Any

from reportgen.faults import InputError, Message, did_you_mean, refuse, say
from reportgen.maths.fluids.coolprop import discard_state, library, state_of
from reportgen.maths.fluids.properties import PROPERTIES
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Expr, Measure, Relation, Sym, Tagged, equality
from reportgen.maths.units.parser import parse_unit
from reportgen.message_kinds import MessageKind
from reportgen.time_limit import check_time

_OTHER_NAMES = {
    "Water": "steam voda para vodnipara vodnapara",
    "Air": "vzduch",
    "Ammonia": "amoniak cpavek cpavok",
    "Nitrogen": "dusik",
    "Oxygen": "kyslik",
    "Hydrogen": "vodik",
    "Methane": "metan",
    "n-Propane": "propan",
    "CarbonDioxide": "oxiduhlicity",
}
_GRID_BITS = 21
_BELOW_TRIPLE_POINT = 0.011  # tables of water start at 0 °C
_BELOW_TRIPLE_PRESSURE = 0.999  # and so at 611.2 Pa
_DENSEST_BELOW = 300.0  # kelvins: no liquid expands on cooling above this
_LOCK = threading.Lock()  # a CoolProp state is changed in place, and the web page has several threads


def version() -> str:
    return str(library().get_global_param_string("version"))


def _squeezed(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", name.lower()))


@cache
def _fluids() -> dict[str, str]:
    """CoolProp's name of each fluid, by every spelling that a user may type."""
    own = library().get_global_param_string("fluids_list").split(",")
    # Commas also stand within chemical names, so a piece without a letter is no name.
    aliases = {
        _squeezed(alias): name
        for name in own
        for alias in library().get_fluid_param_string(name, "aliases").split(",")
        if alias[:1].isalpha()
    }
    others = {word: name for name, words in _OTHER_NAMES.items() for word in words.split()}
    return aliases | others | {_squeezed(name): name for name in own}


def fluid_named(typed: str) -> str:
    """CoolProp's name for the fluid. No other text may reach CoolProp, which reads instructions."""
    if not (name := _fluids().get(_squeezed(typed))):
        raise refuse("fluid.unknown", name=typed, hint=did_you_mean(_squeezed(typed), _fluids()))
    return name


# For each reason why a state has no value, the key and the kind of its message.
_FAULTS = {
    "range": ("fluid.range", MessageKind.BEYOND_FLUID),
    "critical": ("fluid.critical", MessageKind.BEYOND_FLUID),
    "wet": ("fluid.wet", MessageKind.BEYOND_FLUID),
    "not_wet": ("fluid.not_wet", MessageKind.BEYOND_FLUID),
    "quality": ("fluid.quality", None),
    "saturated": ("fluid.saturated", None),
    "pair": ("fluid.pair", None),
    "no_model": ("fluid.no_model", None),
}


class _NoState(Exception):
    """Its argument is the key of the reason."""


def _settle(fluid: str, given: Mapping[str, float]) -> Any:
    """The fluid's state, for two of CoolProp's properties."""
    state = state_of(fluid)
    lowest, highest = state.Tmin() - _BELOW_TRIPLE_POINT, state.Tmax()
    if not 0 <= given.get("Q", 0) <= 1:
        raise _NoState("quality")
    if not lowest <= given.get("T", highest) <= highest or not 0 < given.get("P", 1) <= state.pmax():
        raise _NoState("range")
    if "Q" in given and (given.get("T", 0) > state.T_critical() or given.get("P", 0) > state.p_critical()):
        raise _NoState("critical")
    # Below the triple point CoolProp extrapolates the line of saturation, where there is no liquid.
    if "Q" in given and given.get("P", math.inf) < _BELOW_TRIPLE_PRESSURE * state.keyed_output(
        library().iP_triple
    ):
        raise _NoState("range")
    if given.keys() == {"T", "P"} and given["T"] < state.Tmin():
        given = {**given, "T": state.Tmin()}
    try:
        if given.keys() == {"T", "Q"} and 0 < given["Q"] < 1 and _is_blend(fluid):
            given = {"P": _pressure_of_wet_blend(state, given["T"], given["Q"]), "Q": given["Q"]}
        _update(state, given)
    except (ValueError, RuntimeError) as error:
        discard_state(fluid)
        if "Saturation pressure" in str(error):
            raise _NoState("saturated") from None
        is_unknown_pair = "not yet supported" in str(error) or "input pair" in str(error).lower()
        raise _NoState("pair" if is_unknown_pair else "range") from None
    if not lowest <= state.T() <= highest:
        raise _NoState("range")
    return state


def _update(state: Any, given: Mapping[str, float]) -> None:
    pairs = (part for name, value in given.items() for part in (library().get_parameter_index(name), value))
    state.update(*library().generate_update_pair(*pairs))


@cache
def _is_blend(fluid: str) -> bool:
    """Whether CoolProp only treats it as a pure fluid, as it does R410A and air."""
    return bool(library().get_fluid_param_string(fluid, "pure") == "false")


def _pressure_of_wet_blend(state: Any, temperature: float, quality: float) -> float:
    """The pressure of a wet blend at this temperature, by bisection between dew and bubble point."""
    ends = []
    for end in (1, 0):
        _update(state, {"T": temperature, "Q": end})
        ends.append(state.p())
    low, high = ends
    for _ in range(50):
        _update(state, {"P": (middle := (low + high) / 2), "Q": quality})
        low, high = (middle, high) if state.T() < temperature else (low, middle)
    return float(low)


@lru_cache(maxsize=1 << 16)
def _property(wanted: str, tags: tuple[str, ...], first: float, second: float) -> float | str:
    """The property in SI units, or else the key in `_FAULTS` of the reason why there is none."""
    check_time()
    given = {}
    for kind, value in zip(tags[1:], (first, second), strict=True):
        if not math.isfinite(value) or (PROPERTIES[kind].coolprop == "Dmass" and value <= 0):
            return "range"
        given[PROPERTIES[kind].coolprop] = 1 / value if kind == "volume" else value
    if abs(given.get("Q", 0.5) - 0.5) < 0.5 + 1e-9 and "Q" in given:
        given["Q"] = min(max(given["Q"], 0.0), 1.0)
    with _LOCK:
        try:
            state = _settle(fluid_named(tags[0]), given)
        except _NoState as reason:
            return str(reason)
        quality = state.Q()
        if wanted == "quality":
            return min(max(quality, 0.0), 1.0) if -1e-9 <= quality <= 1 + 1e-9 else "not_wet"
        if not PROPERTIES[wanted].fixes_state and 0 < quality < 1:
            return "wet"
        try:
            found = float(state.keyed_output(library().get_parameter_index(PROPERTIES[wanted].coolprop)))
        except (ValueError, RuntimeError):
            return "no_model"
    return 1 / found if wanted == "volume" else found


def property_value(node: Tagged, first: Any, second: Any) -> Any:
    """The property at a state that is given in mpmath numbers, smooth beyond a float's digits.

    A search refines its root far beyond a float's digits, where CoolProp's value would stand still.
    So the value is interpolated on a grid that is too fine to change any digit that is ever printed.
    """
    found = _property(node.name, node.tags, float(first), float(second))
    if isinstance(found, str):
        raise _fault(found, node, (float(first), float(second)))
    total = first * 0
    for x, x_share in _neighbours(first):
        for y, y_share in _neighbours(second):
            corner = _property(node.name, node.tags, x, y)
            if isinstance(corner, str):
                return first * 0 + found
            total += corner * x_share * y_share
    # Across the line of saturation there is nothing to interpolate.
    return total if abs(total - found) <= 1e-7 * abs(found) else first * 0 + found


def _neighbours(value: Any) -> list[tuple[float, Any]]:
    """The points of the grid on either side, each with its weight."""
    step = math.ldexp(1, math.frexp(float(value))[1] - _GRID_BITS)
    low = math.floor(float(value) / step) * step
    if value < low:
        low -= step
    share = (value - low) / step
    return [(low, 1 - share), (low + step, share)] if share else [(low, 1)]


def property_on_arrays(node: Tagged) -> Callable[[Any, Any], Any]:
    """A function that gives the property for arrays of states, and NaN where there is none."""
    import numpy as np

    def one(first: float, second: float) -> float:
        found = _property(node.name, node.tags, float(first), float(second))
        return math.nan if isinstance(found, str) else found

    return np.vectorize(one, otypes=[float])


def state_property(wanted: str, node: Tagged, first: float, second: float) -> float | None:
    """Another property at the state that the node's two arguments give, if it has one."""
    found = _property(wanted, node.tags, first, second)
    return None if isinstance(found, str) else found


def boiling_point(fluid: str, pressure: float) -> float | None:
    """The saturation temperature at this pressure, or None where the fluid does not boil."""
    found = _property("temperature", (fluid, "pressure", "quality"), pressure, 0)
    return None if isinstance(found, str) else found


def other_temperature(fluid: str, pressure: float, temperature: float) -> float | None:
    """Another temperature with the same density at this pressure, across the density's maximum."""

    def density(kelvins: float) -> float:
        found = _property("density", (fluid, "pressure", "temperature"), pressure, kelvins)
        return math.nan if isinstance(found, str) else found

    coldest = state_of(fluid).Tmin()
    if temperature > _DENSEST_BELOW or not density(coldest + 0.5) > density(coldest):
        return None
    wanted = density(temperature)
    is_past_the_maximum = density(temperature + 0.01) < wanted
    near, far = (temperature - 0.01, coldest) if is_past_the_maximum else (temperature + 0.01, _DENSEST_BELOW)
    if not density(far) <= wanted < density(near):
        return None
    for _ in range(30):
        middle = (near + far) / 2
        near, far = (middle, far) if density(middle) > wanted else (near, middle)
    return float(near)


def phase(node: Tagged, first: float, second: float) -> Message:
    """The words for the phase at this state, such as wet steam or a saturated liquid."""

    def at_state(name: str) -> float | str:
        return _property(name, node.tags, first, second)

    if not isinstance(quality := at_state("quality"), str):
        if quality < 1e-9:
            return say("phase.saturated_liquid")
        return say("phase.saturated_vapour" if quality > 1 - 1e-9 else "phase.wet")
    state = state_of(fluid_named(node.tags[0]))
    is_hot = float(at_state("temperature")) > state.T_critical()
    if float(at_state("pressure")) > state.p_critical() and is_hot:
        return say("phase.supercritical")
    if float(at_state("density")) > state.rhomass_critical():
        return say("phase.liquid")
    return say("phase.gas" if is_hot and node.tags[0] != "Water" else "phase.vapour")


def stated(kind: str, value: float) -> Relation:
    entry = PROPERTIES[kind]
    unit = parse_unit(entry.metric)
    amount = round(value - float(unit.offset), 12) / unit.factor
    return equality(Sym(entry.symbol), Measure(rounded(amount, 5), unit))


def fluid_in_words(fluid: str) -> Message | str:
    """How a sentence names the fluid: by a word of its language, or else as CoolProp does."""
    return {"Water": say("fluid.water"), "Air": say("fluid.air")}.get(fluid, fluid)


def _fault(reason: str, node: Tagged, values: tuple[float, float]) -> InputError:
    """The error for a state that CoolProp refuses, with the fluid's limits."""
    fluid, *kinds = node.tags
    state = state_of(fluid_named(fluid))

    def limit(kind: str, value: float) -> Expr:
        return stated(kind, value).sides[1]

    words: dict[str, Message | Expr] = {
        "low": limit("temperature", state.Tmin()),
        "high": limit("temperature", state.Tmax()),
        "most": limit("pressure", state.pmax()),
        "critical_temperature": limit("temperature", state.T_critical()),
        "critical_pressure": limit("pressure", state.p_critical()),
    }
    if reason == "not_wet":
        words["phase"] = phase(node, *values)
    name = fluid_in_words(fluid)
    given = tuple(stated(kind, value) for kind, value in zip(kinds, values, strict=True))
    key, kind = _FAULTS[reason]
    return refuse(key, None, kind, call=node, fluid=name, state=given, **words)
