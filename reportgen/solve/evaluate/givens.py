"""The values of the givens, in SI units."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from reportgen.faults import InputError, Where, refuse
from reportgen.maths.arithmetic import (
    EXACT_NOISE,
    FLOAT_NOISE,
    Arithmetic,
    OutOfRange,
    Real,
    Undefined,
    real,
    to_si,
)
from reportgen.maths.numerics.trial_values import trial_value
from reportgen.maths.tree import Div, Expr, Num, names, walk
from reportgen.maths.units.unit import PURE
from reportgen.message_kinds import MessageKind
from reportgen.model.problem import Given
from reportgen.model.task import Task
from reportgen.solve.analyse.rows import in_order_of_definition

Number = TypeVar("Number")
_TYPED_DIGITS = 13


def noise_of(task: Task) -> float:
    """The share of its terms below which a sum of this task's values counts as 0."""
    return _noise_of_givens(task.problem.givens)


def _noise_of_givens(givens: Sequence[Given]) -> float:
    """Larger if a given has all of a float's digits: it was computed, and carries that float's rounding."""
    values = [given.value for given in givens if given.value]
    digits = [
        len(node.text.partition("e")[0].replace(".", "").strip("0"))
        for node in walk(*values)
        if isinstance(node, Num)
    ]
    return FLOAT_NOISE if max(digits, default=0) > _TYPED_DIGITS else EXACT_NOISE


def given_values(
    task: Task, free: Iterable[str] = (), trial: int = 0, *, short: bool = False
) -> tuple[dict[str, Real], set[str]]:
    """`values_of_givens` for the givens of a task."""
    return values_of_givens(task.problem.givens, free, trial, short=short)


def values_of_givens(
    givens: Sequence[Given], free: Iterable[str] = (), trial: int = 0, *, short: bool = False
) -> tuple[dict[str, Real], set[str]]:
    """The values in SI units, and the names of those that are only trial values.

    Givens without a value and the `free` symbols get trial values, of two digits if they are to be `short`.
    """
    arithmetic = Arithmetic(_noise_of_givens(givens))
    letters = {*free, *(given.symbol for given in givens if given.value is None)}
    typical = {given.symbol: given.typical for given in givens if given.typical}
    values: dict[str, Real] = {}
    for name in sorted(letters):
        values[name] = trial_value(name, trial) * typical.get(name, 1)
        if short:
            values[name] = real(f"{float(values[name]):.2g}")
            while list(values.values()).count(values[name]) > 1:
                values[name] = real(f"{float(values[name]) * 1.3:.2g}")
    for given in in_order_of_definition(givens):
        if given.value is None:
            continue
        try:
            value = arithmetic.value(given.value, values)
        except Undefined as error:
            raise undefined(error, given.where.at(3), given.spelling) from None
        unit = given.unit or PURE
        values[given.symbol] = value if given.is_defined else to_si(value, unit)
        if letters.intersection(names(given.value)):
            letters.add(given.symbol)
        elif unit.offset and values[given.symbol] < 0:
            raise refuse("heat.below_zero", given.where.at(3), name=given.spelling)
    return values, letters


def with_defined_givens(
    givens: Sequence[Given],
    values: Mapping[str, Number],
    evaluate: Callable[[Expr, Mapping[str, Number]], Number],
) -> dict[str, Number]:
    """The values, with each given that is made of others worked out in this arithmetic, unless it has one."""
    found = dict(values)
    for given in in_order_of_definition(givens):
        if (
            given.value
            and given.is_defined
            and given.symbol not in found
            and found.keys() >= set(names(given.value))
        ):
            found[given.symbol] = evaluate(given.value, found)
    return found


def undefined(error: Undefined, where: Where, name: str) -> InputError:
    """The input error that says why the symbol has no value."""
    if isinstance(error, OutOfRange) and error.message:
        return InputError(error.message, where)

    if error.reason == "zero" and isinstance(error.part, Div):
        return refuse("solve.zero", where, MessageKind.DIVISION_BY_ZERO, name=name, part=error.part.bottom)
    if error.reason == "zero":
        return refuse("solve.pole", where, MessageKind.DIVISION_BY_ZERO, name=name, part=error.part)
    if error.reason == "real":
        return refuse("solve.unreal", where, MessageKind.NO_REAL_VALUE, name=name, part=error.part)
    return refuse("solve.overflow", where, name=name, part=error.part)
