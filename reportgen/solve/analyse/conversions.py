"""Numbers in an equation that do by hand what the typed units do already, such as 2000 in `2000*M/d`.

Whoever keys in the bare numbers of the typed units needs one certain factor between two terms.
A number is taken for a conversion if it is that factor, or that factor times a small, plain rest.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, product

from reportgen.maths.algebra import divide
from reportgen.maths.tree import ONE, PI, TWO, Expr, Mul, Num
from reportgen.maths.units.registry import look_up
from reportgen.maths.units.unit import NUMBER, RATE, Dimension, Unit
from reportgen.model.task import Quantity
from reportgen.solve.analyse.products import Product, Sum, with_nodes_replaced

_ROUNDING = 1e-3  # 9550 stands for 9549.3
_KILO = 1000
_MOST_NUMBERS, _MOST_GUESSES = 4, 256
_TURN = Mul((TWO, PI))
_PARTS_OF_A_TURN: dict[float, Expr] = {2: TWO, math.pi: PI, math.tau: _TURN}
_PARTS_OF_A_TURN |= {1 / size: divide(ONE, part) for size, part in _PARTS_OF_A_TURN.items()}


@dataclass(frozen=True)
class Conversion:
    """A unit conversion that was typed into an equation.

    To remove it, the first of the `numbers` is replaced by `rest`, and the others by 1.
    """

    numbers: tuple[Expr, ...]
    rest: Expr
    is_whole: bool  # it converts between just the units that were typed
    # The speed per minute or the angle in degrees that it converts. No other meaning is plausible then.
    turning: str | None


@dataclass(frozen=True)
class _Guess:
    """The units that the author may have had in mind, and the factor that these need."""

    factor: float
    is_whole: bool
    turning: str | None


def conversions_in(sums: Sequence[Sum], quantities: Mapping[str, Quantity]) -> list[Conversion]:
    """The unit conversions that the terms of these sums seem to hold."""
    found: list[Conversion] = []
    for first, second in (pair for terms in sums for pair in terms.pairs()):
        ratio = first.times(second, -1)
        # No unit is a small whole multiple of another, and nearly all formulas have only such numbers.
        if all(size < 10 and size.is_integer() for _, size, _ in ratio.numbers):
            continue
        if not ratio.powers.keys() <= quantities.keys() or not (conversion := _conversion(ratio, quantities)):
            continue
        if not any(new is old for new in conversion.numbers for known in found for old in known.numbers):
            found.append(conversion)
    return found


def without_conversions(expr: Expr, conversions: Sequence[Conversion]) -> Expr:
    """The expression with the conversion factors removed."""
    changes = [(node, ONE if at else c.rest) for c in conversions for at, node in enumerate(c.numbers)]
    return with_nodes_replaced(expr, changes)


def _conversion(ratio: Product, quantities: Mapping[str, Quantity]) -> Conversion | None:
    """The likeliest conversion among the numbers in the ratio of two terms, or None."""
    guesses = list(islice(_guesses(ratio, quantities), _MOST_GUESSES))
    # In n_2 = n_1/30 the units may well cancel, so the number must be the very factor.
    may_cancel = any(guess.is_whole and _is_near(guess.factor, 1) for guess in guesses)
    numbers = sorted(ratio.numbers, key=lambda number: -abs(math.log(number[1])))[:_MOST_NUMBERS]
    groups = [group for size in range(len(numbers)) for group in combinations(numbers, size + 1)]
    options = []
    for guess, group in product(guesses, groups):
        power = group[0][2]
        if _is_near(guess.factor, 1):
            continue
        factor = guess.factor ** (1 / power)
        typed = math.prod(size ** (own / power) for _, size, own in group)
        if rest := _rest(typed, factor, guess, may_cancel):
            is_turn = rest == ONE or rest in _PARTS_OF_A_TURN.values()
            nodes = tuple(node for node, _, _ in group)
            found = Conversion(nodes, rest, guess.is_whole, guess.turning if is_turn else None)
            options.append(((not guess.is_whole, -round(abs(math.log(guess.factor)), 3), len(group)), found))
    return min(options, key=lambda option: option[0])[1] if options else None


def _rest(typed: float, factor: float, guess: _Guess, may_cancel: bool) -> Expr | None:
    """The typed number divided by the factor, if that is too simple to be chance; else None."""
    rest, size = typed / factor, max(factor, 1 / factor)
    if _is_near(rest, 1):
        return ONE if guess.is_whole or size > 50 else None
    if may_cancel and size < _KILO - 1:
        return None
    if guess.turning and (part := next((p for s, p in _PARTS_OF_A_TURN.items() if _is_near(rest, s)), None)):
        return part
    if not guess.is_whole:
        return None
    # The number holds the factor, and is mostly that: 2000 holds 1000, but 250 does not, nor 384 hold 12.
    extra = rest if factor > 1 else 1 / rest
    short = float(f"{extra:.3g}") if size > _KILO - 1 else round(extra)
    if 1 < short <= math.sqrt(size) + 0.5 and math.isclose(extra, short):
        return Num(f"{short:g}") if factor > 1 else divide(ONE, Num(f"{short:g}"))
    return None


def _guesses(ratio: Product, quantities: Mapping[str, Quantity]) -> Iterator[_Guess]:
    """The units that the author may have had in mind, the typed ones first.

    Later guesses keep only some of them, as if the others had been converted before.
    """
    kinds: dict[Dimension | None, list[str]] = {}
    open_names = []
    for name in ratio.powers:
        if (unit := quantities[name].unit) is None:
            open_names.append(name)
        elif not _is_near(unit.factor, 1):
            kinds.setdefault(unit.dimension, []).append(name)
    choices = [_units_like(quantities[name], quantities) for name in open_names]
    has_open_unit = any(quantities[name].dimension not in (NUMBER, None) for name in open_names)
    for kept in product((True, False), repeat=len(kinds)):
        typed = [name for names, keep in zip(kinds.values(), kept, strict=True) if keep for name in names]
        for chosen in product(*choices):
            pairs = [
                *((name, quantities[name].unit) for name in typed),
                *zip(open_names, chosen, strict=True),
            ]
            units = {name: unit for name, unit in pairs if unit}
            logarithm = sum(ratio.powers[name] * math.log(unit.factor) for name, unit in units.items())
            if abs(logarithm) > 100:
                continue
            factor, turning = math.exp(logarithm), _converted_speed_or_angle(ratio, units)
            yield _Guess(factor, all(kept), turning)
            if has_open_unit or turning:  # the result may be meant in kW, or in mm
                yield from (_Guess(factor * _KILO**power, False, turning) for power in (1, -1, 2, -2))
    yield from _guesses_in_part(ratio, quantities)


def _guesses_in_part(ratio: Product, quantities: Mapping[str, Quantity]) -> Iterator[_Guess]:
    """Guesses that convert only one part of a compound unit, such as the minutes of L/min."""
    units = {name: unit for name in ratio.powers if (unit := quantities[name].unit)}
    for label in dict.fromkeys(
        label for unit in units.values() if len(unit.parts) > 1 for label, _ in unit.parts
    ):
        power = ratio.net({name: float(unit.power_of(label)) for name, unit in units.items()})
        if power and (part := look_up(label)) and not part.angle_power:
            yield _Guess(part.factor**power, False, None)


def _units_like(mine: Quantity, quantities: Mapping[str, Quantity]) -> list[Unit | None]:
    """The units that a symbol without one may be meant in: SI, or that of another of its kind."""
    alike = {
        other.unit.factor: other.unit
        for other in quantities.values()
        if other.unit
        and (other.dimension, other.is_angular, other.is_count)
        == (mine.dimension, mine.is_angular, mine.is_count)
        and (mine.dimension != NUMBER or mine.is_angular)
    }
    return [None, *alike.values()]


def _converted_speed_or_angle(ratio: Product, units: Mapping[str, Unit]) -> str | None:
    """The speed per minute or the angle in degrees whose unit does not cancel, or None."""
    minutes = {name: float(unit.power_of("min") - unit.power_of("rpm")) for name, unit in units.items()}
    degrees = {name: float(unit.power_of("°")) for name, unit in units.items()}
    speeds = [name for name, power in minutes.items() if power and units[name].dimension == RATE]
    if speeds and ratio.net(minutes):
        return speeds[0]
    return next(name for name, power in degrees.items() if power) if ratio.net(degrees) else None


def _is_near(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_ROUNDING)
