"""Trees to sympy and back, with sympy knowing the elementary functions. `derive.bridge` hides them."""

import sys
import traceback
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import count as counter
from types import FrameType
from typing import Any

import sympy

from reportgen.maths.algebra import decimal, divide, factors, number, power, product
from reportgen.maths.calculus import at, parts_of
from reportgen.maths.numerics.nodes import partial_derivative
from reportgen.maths.tree import (
    ONE,
    PI,
    Add,
    Call,
    Div,
    Expr,
    Mul,
    Neg,
    Num,
    Numerical,
    Pi,
    Pow,
    Sym,
    call,
    names,
    walk,
)
from reportgen.solve.derive.bridge import Sympy
from reportgen.solve.derive.tidy import Tidier

_SAME_NAME = "sin cos tan cot sec csc asin acos atan atan2 sinh cosh tanh coth asinh acosh atanh exp"
_FUNCTIONS = {name: getattr(sympy, name) for name in _SAME_NAME.split()} | {"ln": sympy.log}
_NAMES = {function: name for name, function in _FUNCTIONS.items()} | {sympy.Abs: "abs"}
_REWRITTEN: dict[str, Callable[[Sympy], Sympy]] = {
    "sqrt": sympy.sqrt,
    "log10": lambda x: sympy.log(x) / sympy.log(10),
    "acot": lambda x: sympy.pi / 2 - sympy.atan(x),
}
_MOST_CALLS = 500_000  # a second or two
_SERIAL = counter()


class NoFormula(Exception):
    """This method gives no formula that can be printed and trusted."""


class TooMuchEffort(NoFormula):
    """The search for a formula was stopped."""


class _Spent(BaseException):
    """sympy catches ordinary exceptions."""


def forget_earlier_work() -> None:
    """Clears sympy's cache and seeds it, so that its effort does not depend on earlier problems."""
    sympy.core.cache.clear_cache()
    sympy.core.random.seed(0)


@contextmanager
def limited_effort() -> Iterator[None]:
    """Raises NoFormula if sympy fails in the block, or makes too many calls.

    Calls are counted, imports apart, because unlike seconds they are the same on a slow machine.
    """
    calls = imports = 0

    def watch(frame: FrameType, event: str, argument: object) -> Any:
        nonlocal calls, imports
        if frame.f_code.co_name == "_find_and_load":
            imports += {"call": 1, "return": -1}.get(event, 0)
            return watch
        if not imports:
            calls += 1
        if calls > _MOST_CALLS:
            raise _Spent
        return None

    before = sys.gettrace()
    sys.settrace(watch)
    try:
        yield
    except _Spent as error:
        raise TooMuchEffort from error
    except Exception as error:
        # sympy has many ways to say that it cannot. An error in our own code must not pass for one.
        if _was_raised_by_reportgen(error):
            raise
        raise NoFormula from error
    finally:
        sys.settrace(before)


def _was_raised_by_reportgen(error: Exception) -> bool:
    *_, (frame, _line) = traceback.walk_tb(error.__traceback__)
    return str(frame.f_globals.get("__name__")).startswith("reportgen.")


class Translator:
    """Converts to sympy and back, for one operation.

    A bracket without the `variables` stays whole, and `sign` tells sympy of signs.
    """

    def __init__(
        self,
        tidy: Tidier,
        source: Expr,
        variables: Collection[Sym] = (),
        sign: Callable[[Expr], int | None] = lambda expr: None,
    ) -> None:
        self.bridge = tidy.bridge(source)
        self.variables = {variable.name for variable in variables}
        self.sign = sign
        self.likes_decimals = any(isinstance(n, Num) and n.value.denominator > 1 for n in walk(source))
        self.atoms: dict[Expr, Sympy] = {}
        self.classes: dict[Call, Sympy] = {}
        self.trees: dict[Sympy, Expr] = {}

    def to_sympy(self, expr: Expr) -> Sympy:
        """The tree as a sympy expression. A part that does not vary may become one symbol."""
        varies = not self.variables or not self.variables.isdisjoint(names(expr))
        match expr:
            case Num():
                return sympy.Rational(expr.value.numerator, expr.value.denominator)
            case Pi():
                return sympy.pi
            case Neg(operand):
                return -self.to_sympy(operand)
            case Add(parts) if varies or not names(expr):
                return sympy.Add(*map(self.to_sympy, parts))
            case Mul(parts):
                return sympy.Mul(*map(self.to_sympy, parts))
            case Div(top, bottom):
                return self.to_sympy(top) / self.to_sympy(bottom)
            case Pow(base, exponent):
                return self.to_sympy(base) ** self.to_sympy(exponent)
            case Call(name, arguments) if function := _FUNCTIONS.get(name) or _REWRITTEN.get(name):
                return function(*map(self.to_sympy, arguments))
            case Call() if varies and self.variables:
                return self._opaque(expr)
        return self._atom(expr)

    def _atom(self, expr: Expr) -> Sympy:
        if expr not in self.atoms:
            facts = {1: {"positive": True}, -1: {"negative": True}}.get(self.sign(expr) or 0, {"real": True})
            self.atoms[expr] = sympy.Symbol(f"x{len(self.atoms):03}", **facts)
            self.trees[self.atoms[expr]] = expr
        return self.atoms[expr]

    def _opaque(self, node: Call) -> Sympy:
        """A function of which sympy is told only its derivatives."""
        kept = 1 if node.name == "at" else 0
        head = replace(node, arguments=node.arguments[:kept])
        if head not in self.classes:

            def fdiff(applied: Sympy, position: int = 1) -> Sympy:
                tree = self.to_tree(applied)
                assert isinstance(tree, Call)
                return self.to_sympy(_partial(tree, position - 1))

            members: dict[str, Any] = {"fdiff": fdiff, "is_real": True}
            self.classes[head] = type(f"f{next(_SERIAL):09}", (sympy.Function,), members)
            self.trees[self.classes[head]] = head
        return self.classes[head](*map(self.to_sympy, node.arguments[kept:]))

    def to_tree(self, expr: Sympy) -> Expr:
        """The sympy expression as a tree."""
        if expr.is_Symbol and expr in self.trees:
            return self.trees[expr]
        if expr.is_Rational:
            return self._number(Fraction(expr.p, expr.q))
        if expr in (sympy.pi, sympy.E):
            return PI if expr == sympy.pi else call("exp", ONE)
        if expr.is_Add:
            return self.bridge.sum_of(map(self.to_tree, expr.args))
        if expr.is_Mul or expr.is_Pow:
            return self._product(sympy.Mul.make_args(expr))
        if expr.func in _NAMES:
            return Call(_NAMES[expr.func], tuple(map(self.to_tree, expr.args)))
        if isinstance(head := self.trees.get(expr.func), Call):
            return replace(head, arguments=(*head.arguments, *map(self.to_tree, expr.args)))
        raise NoFormula

    def _product(self, parts: Collection[Sympy]) -> Expr:
        """The tree of a product of sympy's powers, as one fraction with its roots joined."""
        above: list[Expr] = []
        below: list[Expr] = []
        radicands_above: list[Expr] = []
        radicands_below: list[Expr] = []
        unsure = [
            part for part in parts if part.is_Pow and part.exp == sympy.S.Half and not part.base.is_positive
        ]
        for part in parts:
            base, exponent = part.args if part.is_Pow else (part, sympy.S.One)
            is_below = exponent.could_extract_minus_sign() and not exponent.is_Add
            magnitude = -exponent if is_below else exponent
            # sympy splits √(2g/k) into several roots, and a person would not.
            if magnitude == sympy.S.Half and (base.is_positive or unsure == [part]):
                (radicands_below if is_below else radicands_above).append(self.to_tree(base))
            else:
                (below if is_below else above).append(self._power(self.to_tree(base), magnitude))
        if radicands_above:
            above.append(call("sqrt", self._ordered(radicands_above, radicands_below)))
        elif radicands_below:
            below.append(call("sqrt", self._ordered(radicands_below, [])))
        return self._ordered(above, below)

    def _ordered(self, above: list[Expr], below: list[Expr]) -> Expr:
        sign, above, below = factors(Div(Mul(tuple(above)), Mul(tuple(below))))
        order = self.bridge.order
        above = sorted(order.of_factors(above), key=lambda part: not self.variables.isdisjoint(names(part)))
        return product(above, order.of_factors(below), sign=sign)

    def _power(self, base: Expr, exponent: Sympy) -> Expr:
        if exponent.is_Rational and exponent.q < 5:
            return power(base, Fraction(exponent.p, exponent.q))
        return Pow(base, self.to_tree(exponent))

    def _number(self, value: Fraction) -> Expr:
        """The number as a decimal if the user typed decimals: half of 0.35 is 0.175, not 7/40."""
        return decimal(value) if self.likes_decimals else number(value)


def _partial(node: Call, position: int) -> Expr:
    """The derivative of a function that sympy does not know, by one argument."""
    if node.name == "at":
        function, order, point = parts_of(node)
        return at(function, order + 1, point)
    if node.name == "abs":
        return divide(node.arguments[0], node)
    if isinstance(node, Numerical) and (found := partial_derivative(node, position)):
        return found
    raise NoFormula(node)
