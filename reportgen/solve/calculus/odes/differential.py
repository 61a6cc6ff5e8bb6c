"""Solves the equations of one job: by the first method that gives a formula, and else by numbers."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count as counter

from reportgen.faults import Fault, InputError, refuse, say
from reportgen.maths.calculus import at, calls, parts_of
from reportgen.maths.function_values import value_name
from reportgen.maths.numerics.nodes import numerical_states
from reportgen.maths.tree import ZERO, Call, Expr, Sym, count, equality, replace
from reportgen.model.derivation import Cite
from reportgen.model.problem import Equation
from reportgen.model.step import Mention
from reportgen.solve.calculus.expansion import expanded
from reportgen.solve.calculus.odes.characteristic import solve_linear
from reportgen.solve.calculus.odes.constants import fit_constants, solved_together
from reportgen.solve.calculus.odes.direct import integrate_directly
from reportgen.solve.calculus.odes.equation import Differential, as_linear
from reportgen.solve.calculus.odes.separable import separate
from reportgen.solve.calculus.translation import NoFormula
from reportgen.solve.calculus.work import KnownFunction, Work
from reportgen.solve.derive.isolate import isolate
from reportgen.solve.derive.working import Working

MOST_STATES = 12
Sides = tuple[Expr, ...]
Cited = tuple[Equation, Mention]


def solved_for(work: Work, rows: Sequence[Sides], unknowns: Sequence[Call]) -> list[Expr] | None:
    """The formula of each of these function values, or None unless the equations fix it uniquely."""
    stand_ins: dict[Expr, Expr] = {node: Sym(f"#{n}") for n, node in enumerate(unknowns)}
    symbols = [Sym(f"#{n}") for n in range(len(unknowns))]
    rows = [tuple(replace(side, stand_ins) for side in sides) for sides in rows]
    if len(rows) == 1 and count(symbols[0], *rows[0]) == 1:
        left, right = rows[0]
        roots = isolate(Working(left, right, counter(), Cite(0)), symbols[0], work.tidy)
        return [roots[0].right] if len(roots) == 1 else None
    with suppress(NoFormula):
        return list(solved_together(work, rows, symbols).values())
    return None


@dataclass(frozen=True)
class _Start:
    """The values at the point where a solution starts. Those that no condition gives are unknowns."""

    point: Expr
    values: Mapping[Call, Expr]  # by the function or derivative at its variable
    used: Sequence[Cited]


class OdeSolver:
    """Solves one differential equation, or one system, with its conditions."""

    def __init__(
        self,
        work: Work,
        orders: Mapping[str, int],
        variable: Sym,
        rows: Sequence[tuple[Sides, Mention]],
        conditions: Sequence[Cited],
        usual_start: Expr,
    ) -> None:
        self.work = work
        self.orders = orders
        self.variable = variable
        self.rows = rows
        self.conditions = conditions
        self.usual_start = usual_start

    def solve(self) -> Sequence[Cited]:
        """Registers the functions. Returns the conditions that are used up."""
        if len(self.conditions) < sum(self.orders.values()):
            self.work.shortages.append(self._shortage())
        if self.work.has_families:
            self._keep_for_plots()
        if len(self.orders) == 1:
            ((function, order),), ((sides, source),) = self.orders.items(), self.rows
            equation = Differential(function, self.variable, order, sides[0], sides[1], source)
            methods: list[Callable[[Differential], Sequence[Cited]]] = [self._linear, self._separable]
            for method in methods:
                with self.work.attempt():
                    return method(equation)
        return self._numerical()

    def _keep_for_plots(self) -> None:
        """Stores the numerical solution, for families of curves that span several kinds of root."""
        work = self.work
        with work.attempt():
            with suppress(InputError):
                self._numerical()
                for name in self.orders:
                    forms = work.functions[name].forms.items()
                    work.stepped |= {at(name, order, self.variable): node for order, (node, _) in forms}
            raise NoFormula  # nothing of it goes on the page

    def _shortage(self) -> Fault:
        """The fault to report if the conditions turn out to be too few."""
        wanted = [at(name, lower, ZERO) for name, order in self.orders.items() for lower in range(order)]
        present = calls("at", *(side for row, _ in self.conditions for side in (row.left, row.right)))
        example = next((node for node in wanted if node not in present), wanted[0])
        counts = {"needed": len(wanted), "found": len(self.conditions)}
        return Fault(
            self.work.where,
            say("calculus.needs_conditions", names=tuple(self.orders), example=example, **counts),
        )

    def _linear(self, equation: Differential) -> Sequence[Cited]:
        """Solves a linear equation and fits its constants. Returns the conditions that were used."""
        linear = as_linear(self.work, equation)
        method = integrate_directly if len(linear.coefficients) == 1 else solve_linear
        constants = method(self.work, equation, linear)
        with self.work.attempt():
            fit_constants(self.work, equation.function, constants, self.conditions)
            is_idle = self.work.functions[equation.function].forms[0][0] == ZERO
            if is_idle and not all(map(self.work.known.is_determined, linear.coefficients.values())):
                raise refuse("calculus.eigenvalue", self.work.where, name=equation.function)
            return self.conditions
        self.work.shortages.append(
            Fault(self.work.where, say("calculus.open_constants", names=equation.function))
        )
        return ()

    def _separable(self, equation: Differential) -> Sequence[Cited]:
        """Solves by separating the variables. Returns the conditions that were used."""
        derivatives = (
            solved_for(self.work, [self.rows[0][0]], [equation.of_order(1)]) if equation.order == 1 else None
        )
        if not derivatives or self.work.by_numbers:
            raise NoFormula
        start = self._start()
        separate(self.work, equation, derivatives[0], start.point, start.values[equation.of_order(0)])
        return start.used

    def _start(self) -> _Start:
        """The point at which most conditions are given, with the values there."""
        states = [
            at(name, lower, self.variable) for name, order in self.orders.items() for lower in range(order)
        ]
        given: dict[Expr, dict[Call, tuple[Expr, Cited]]] = {}
        for row, source in self.conditions:
            sides = expanded(self.work, (row.left, row.right)).sides
            nodes = calls("at", *sides)
            if len(nodes) == 1 and (values := solved_for(self.work, [sides], nodes)):
                name, order, point = parts_of(nodes[0])
                if (state := at(name, order, self.variable)) in states:
                    given.setdefault(point, {}).setdefault(state, (values[0], (row, source)))
        # A solution can start on an axis, where a slope has no value, but it cannot end there.
        point = max(given, key=lambda each: (len(given[each]), each == ZERO), default=self.usual_start)
        there = given.get(point, {})
        open_values = {state: Sym(value_name(at(*parts_of(state)[:2], point))) for state in states}
        return _Start(
            point,
            open_values | {state: value for state, (value, _) in there.items()},
            [cited for _, cited in there.values()],
        )

    def _numerical(self) -> Sequence[Cited]:
        """Registers the functions as numerical solutions, and returns the conditions used."""
        work, variable = self.work, self.variable
        if sum(self.orders.values()) > MOST_STATES:
            raise refuse("calculus.too_large", work.where, limit=MOST_STATES)
        highest = [at(name, order, variable) for name, order in self.orders.items()]
        derivatives = solved_for(work, [sides for sides, _ in self.rows], highest)
        if not derivatives or not all(self.orders.values()):
            raise refuse("calculus.not_explicit", work.where, names=tuple(highest))
        start = self._start()
        symbols: dict[Expr, Expr] = {state: Sym(value_name(state)) for state in start.values}
        symbols |= {node: replace(slope, symbols) for node, slope in zip(highest, derivatives, strict=True)}
        states = {}
        for state, initial in start.values.items():
            name, order, _ = parts_of(state)
            states[Sym(value_name(state))] = initial, symbols[at(name, order + 1, variable)]
        nodes = numerical_states(variable, start.point, states, list(map(work.dimension_of, start.values)))
        if letters := [name for name in work.known.letters_in(nodes[0]) if name != variable.name]:
            raise refuse(
                "calculus.needs_numbers", work.where, letters=tuple(letters), why=work.why_no_formula
            )
        text = say(
            "calculus.numerically" if len(highest) == 1 else "calculus.system_numerically",
            sources=tuple(source for _, source in self.rows),
            start=equality(variable, start.point),
        )
        source = work.step(text, *zip(highest, derivatives, strict=True))
        for state, node in zip(start.values, nodes, strict=True):
            name, order, _ = parts_of(state)
            work.functions.setdefault(name, KnownFunction(variable, {})).forms[order] = node, source
        return start.used
