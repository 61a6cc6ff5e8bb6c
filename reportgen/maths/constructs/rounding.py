"""Rounding to a step, alike in mpmath, numpy and Excel.

The number of steps is first rounded to nine decimals: in floats 2.1/0.7 is a hair above 3.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reportgen.maths.tree import Call, Div, Expr, Mul, Num, call

_DECIMALS = 9


@dataclass(frozen=True)
class Rounding:
    whole: Callable[[Any, Any], Any]  # of the library, mpmath or numpy, and the number of steps
    excel: str  # of the number of steps
    counts_digits: bool = False  # its second argument is a number of decimals, as in Excel

    def value(self, library: Any, x: Any, precision: Any = None) -> Any:
        step = 1 if precision is None else 10**-precision if self.counts_digits else precision
        steps = library.floor((x / step).real * 10**_DECIMALS + 0.5) / 10**_DECIMALS
        return self.whole(library, steps) * step

    @property
    def template(self) -> str:
        return self.excel.format(f"ROUND({{0}},{_DECIMALS})")


# CEILING and FLOOR treat negative numbers differently from one spreadsheet to the next.
ROUNDINGS = {
    "ceil": Rounding(lambda lib, x: lib.ceil(x), "(-INT(-{}))"),
    "floor": Rounding(lambda lib, x: lib.floor(x), "INT({})"),
    "round": Rounding(lambda lib, x: lib.sign(x) * lib.floor(abs(x) + 0.5), "ROUND({},0)"),
    "roundup": Rounding(lambda lib, x: lib.sign(x) * lib.ceil(abs(x)), "ROUNDUP({},0)", True),
    "rounddown": Rounding(lambda lib, x: lib.sign(x) * lib.floor(abs(x)), "ROUNDDOWN({},0)", True),
}


def step_of_digits(digits: int) -> Num:
    return Num(str(10**-digits) if digits <= 0 else f"0.{'0' * (digits - 1)}1")


def in_steps(name: str, x: Expr, step: Expr) -> Expr:
    """The rounding as a page shows it: a whole number of steps, times the step."""
    return call(name, x) if step == Num("1") else Mul((call(name, Div(x, step)), step))


def is_rounding(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.name in ROUNDINGS
