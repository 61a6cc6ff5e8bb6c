"""The methods of `Numerical` nodes: integrals and differential equations that have no closed form.

Each is closed: all that it takes from outside comes in as an argument, so the algebra may move and
substitute such a node like any other function. scipy is imported only when one is evaluated.
"""

import importlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from reportgen.maths import tree
from reportgen.maths.calculus import INFINITY, at
from reportgen.maths.numerics.definitions import IntegralDefinition, OdeSystem, StateOfSystem
from reportgen.maths.tree import ZERO, Add, Call, Div, Expr, Neg, Num, Numerical, Sym, call, names
from reportgen.maths.units.unit import NUMBER, Dimension
from reportgen.time_limit import uncounted


@cache
def _load_scipy() -> None:
    with uncounted():
        importlib.import_module("scipy.integrate")


def _bound(inner: Iterable[str], arguments: Iterable[Expr]) -> dict[Expr, Expr]:
    """Maps the inner names to the arguments."""
    return dict(zip(map(Sym, inner), arguments, strict=True))


def _unused(name: str, arguments: Sequence[Expr]) -> Sym:
    """A name for an inner variable that no argument has."""
    return _unused(f"{name}'", arguments) if name in names(*arguments) else Sym(name)


@dataclass(frozen=True)
class Integral(IntegralDefinition):
    """A definite integral that is found by quadrature.

    Its arguments are the two limits, with 0 for an infinite one, and then the parameters.
    """

    dimension: Dimension = NUMBER

    def body_at(self, point: Expr, arguments: Sequence[Expr]) -> Expr:
        """The integrand at a point, with the parameters' arguments put in."""
        return tree.replace(self.body, _bound((self.variable, *self.parameters), (point, *arguments[2:])))

    def written(self, arguments: Sequence[Expr]) -> Expr:
        """The node as a page prints it."""
        variable = _unused(self.variable, arguments[2:])
        limits = [
            {0: limit, 1: INFINITY, -1: Neg(INFINITY)}[sign]
            for limit, sign in zip(arguments, self.infinite, strict=False)
        ]
        return call("integral", self.body_at(variable, arguments), variable, *limits)

    def stored(self, arguments: Sequence[Expr]) -> Expr:
        """The node as `key.json` stores it."""
        return self.written(arguments)

    def values(self, *arguments: Any) -> Any:
        return self.areas(arguments)[0]

    def areas(self, arguments: Sequence[Any]) -> tuple[Any, Any]:
        """∫f and ∫|f|."""
        _load_scipy()
        from reportgen.maths.numerics.quadrature import integrals

        return integrals(self, arguments)

    def fault(self, *arguments: float) -> str:
        """The key of the message for why it has no value."""
        from reportgen.maths.numerics.quadrature import area_of

        is_unconfirmed = area_of(self, *arguments).failure == "unconfirmed"
        return "calculus.integral_unconfirmed" if is_unconfirmed else "calculus.diverges"


@dataclass(frozen=True)
class IntegralResidual:
    """By what share of ∫|f| a formula misses an integral. The formula is the first argument."""

    integral: Integral
    dimension: Dimension = NUMBER

    def written(self, arguments: Sequence[Expr]) -> Expr:
        integral = self.integral.written(arguments[1:])
        return call("abs", Div(Add((arguments[0], Neg(integral))), integral))

    def stored(self, arguments: Sequence[Expr]) -> Expr:
        return self.written(arguments)

    def values(self, *arguments: Any) -> Any:
        import numpy as np

        value, size = self.integral.areas(arguments[1:])
        with np.errstate(all="ignore"):
            return np.where(size == 0, 0.0, abs(arguments[0] - value) / size)

    def fault(self, *arguments: float) -> str:
        return self.integral.fault(*arguments[1:])


@dataclass(frozen=True)
class OdeState(StateOfSystem):
    """One state of a system. Its arguments: the point, the start, the initial values, the parameters."""

    dimensions: tuple[Dimension, ...]  # of all the states

    @property
    def dimension(self) -> Dimension:
        return self.dimensions[self.index]

    def written(self, arguments: Sequence[Expr]) -> Expr:
        return at(self.system.states[self.index].partition("(")[0], 0, arguments[0])

    def stored(self, arguments: Sequence[Expr]) -> Expr:
        """`numerical(index; point; start; variable; …)`, then each state's name, initial value and slope."""
        system, count = self.system, len(self.system.states)
        variable, *states = (_unused(f"u_{n}", arguments) for n in range(count + 1))
        inner = (system.variable, *system.states, *system.parameters)
        renamed = _bound(inner, (variable, *states, *arguments[2 + count :]))
        slopes = [tree.replace(slope, renamed) for slope in system.slopes]
        trios = zip(states, arguments[2:], slopes, strict=False)
        return call(
            "numerical", Num(str(self.index)), *arguments[:2], variable, *(x for trio in trios for x in trio)
        )

    def values(self, *arguments: Any) -> Any:
        _load_scipy()
        from reportgen.maths.numerics.trajectories import state_values

        return state_values(self.system, self.index, arguments)

    def fault(self, *arguments: float) -> str:
        from reportgen.maths.numerics.trajectories import failure_of

        is_unconfirmed = failure_of(self.system, self.index, *arguments) == "unconfirmed"
        return "calculus.state_unconfirmed" if is_unconfirmed else "calculus.no_state"


def numerical_integral(
    body: Expr, variable: Sym, limits: Sequence[Expr], dimension: Dimension = NUMBER
) -> Numerical:
    """The node for ∫ body between the limits."""
    parameters = tuple(name for name in names(body) if name != variable.name)
    signs: dict[Expr, int] = {INFINITY: 1, Neg(INFINITY): -1}
    low, high = (signs.get(limit, 0) for limit in limits)
    finite = [ZERO if limit in signs else limit for limit in limits]
    method = Integral(body, variable.name, parameters, (low, high), dimension)
    return Numerical("numerical", (*finite, *map(Sym, parameters)), method)


def integral_residual(formula: Expr, integral: Numerical) -> Numerical:
    """The node for the share of ∫|f| by which the formula misses the integral."""
    assert isinstance(integral.method, Integral)
    return Numerical("numerical", (formula, *integral.arguments), IntegralResidual(integral.method))


def numerical_states(
    variable: Sym, start: Expr, states: Mapping[Sym, tuple[Expr, Expr]], dimensions: Sequence[Dimension]
) -> list[Numerical]:
    """The node of each state at the variable. `states` holds each one's initial value and slope."""
    initial, slopes = zip(*states.values(), strict=True)
    parameters = tuple(name for name in names(*slopes) if Sym(name) not in (variable, *states))
    system = OdeSystem(variable.name, tuple(state.name for state in states), slopes, parameters)
    arguments = (variable, start, *initial, *map(Sym, parameters))
    return [
        Numerical("numerical", arguments, OdeState(system, at, tuple(dimensions)))
        for at in range(len(states))
    ]


def at_its_start(node: Numerical) -> Expr | None:
    """The node's value if it has not left its starting point, and else None."""
    if node.arguments[0] != node.arguments[1]:
        return None
    if isinstance(node.method, OdeState):
        return node.arguments[2 + node.method.index]
    return ZERO if isinstance(node.method, Integral) and not any(node.method.infinite) else None


def partial_derivative(node: Numerical, position: int) -> Expr | None:
    """The derivative by an integral's limit, or by a state's point. None for any other argument."""
    method, arguments = node.method, node.arguments
    if isinstance(method, Integral) and position < 2:
        body = method.body_at(arguments[position], arguments)
        return body if position else Neg(body)
    if isinstance(method, OdeState) and not position:
        system = method.system
        states = [replace(node, method=replace(method, index=at)) for at in range(len(system.states))]
        outer = (arguments[0], *states, *arguments[2 + len(states) :])
        inner = (system.variable, *system.states, *system.parameters)
        return tree.replace(system.slopes[method.index], _bound(inner, outer))
    return None


def restored(expr: Expr) -> Expr:
    """The expression with its numerical nodes again, from what their `stored` wrote."""
    match expr := tree.map_children(expr, restored):
        case Call("integral", (body, Sym() as variable, *limits)):
            return numerical_integral(body, variable, limits)
        case Call("numerical", (Num(index), point, start, Sym() as variable, *rest)):
            trios = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
            states = {Sym(names(name)[0]): (initial, slope) for name, initial, slope in trios}
            node = numerical_states(variable, start, states, [NUMBER] * len(states))[int(index)]
            return replace(node, arguments=(point, *node.arguments[1:]))
    return expr
