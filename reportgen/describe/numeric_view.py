"""The numbers of a problem, for a describer that must look at values to choose its equations.

The solver's own passes make the view, so a value may come from a table, an `Empirical` row, a vector, an
integral or a pound. They run on a copy of the user's rows, and again later on the whole problem.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.faults import Fault, Findings, InputError, refuse
from reportgen.maths.calculus import calls, has_calculus, parts_of
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.numerics.floats import Values, value
from reportgen.maths.tree import Expr, Measure, Relation, Sym, names, walk
from reportgen.maths.units.unit import Unit
from reportgen.model.compound import NOT_A_NUMBER, Compound
from reportgen.model.problem import (
    AlgebraicProblem,
    AnyProblem,
    DescribedProblem,
    DescriptionRow,
    Equation,
    Given,
    ScalarProblem,
)
from reportgen.model.rewriting import with_replaced
from reportgen.solve.analyse.constructs.measures import unit_as_read_for
from reportgen.solve.analyse.rows import with_eulers_number
from reportgen.solve.analyse.task import with_quantities
from reportgen.solve.evaluate.givens import values_of_givens, with_defined_givens
from reportgen.solve.scalars import in_scalars

CalculusStage = Callable[[ScalarProblem, Findings], AlgebraicProblem]
_SCANNED_DECADES, _STEPS_PER_DECADE = 12, 16  # of the search for a value at which an equation is defined


@dataclass(frozen=True)
class DescriptionContext:
    """What a description tells about the user's own rows."""

    cell_units: Sequence[tuple[Expr, Unit]] = ()  # such as M*g in newtons, which settles a mass in lb
    replacements: Mapping[Expr, Expr] = field(default_factory=dict)  # such as a symbol for M(l/2)
    functions: Collection[str] = ()  # those that the describer is yet to define, such as M of M(x)


@dataclass(frozen=True)
class NumericView:
    """The user's rows in plain algebra and SI units.

    `floats.value_and_gradient` can evaluate each of them.
    """

    givens: tuple[Given, ...]  # with their units settled
    equations: tuple[Equation, ...]
    requirements: tuple[Relation, ...]
    unvalued: tuple[Equation, ...]  # as typed: these have no value until the describer has written its own
    cause: Fault | None = None  # what stopped a pass, if that is why some are unvalued
    compounds: Mapping[str, Compound] = field(default_factory=dict)  # the vectors and complex numbers
    functions: Collection[str] = ()  # the user's own, unless the name is a plain symbol too

    @cached_property
    def _numbers(self) -> dict[str, float]:
        values, letters = values_of_givens(self.givens)
        return {name: float(number) for name, number in values.items() if name not in letters}

    def given_values(self, letters: Values) -> dict[str, float]:
        """The values of the letters, and of all givens that have a value once the letters have theirs."""
        return with_defined_givens(self.givens, {**letters, **self._numbers}, value)

    def symbols(self) -> list[str]:
        """All symbols of its givens and equations."""
        of_equations = (name for row in self.equations for name in row.symbols)
        return list(dict.fromkeys([*(row.symbol for row in self.givens), *of_equations]))

    def determined(self) -> set[str]:
        """The givens, and the symbols that the user's own equations give from them, one after another."""
        known = {row.symbol for row in self.givens}
        for _ in self.equations:
            known.update(*(row.symbols for row in self.equations if len(set(row.symbols) - known) == 1))
        return known

    def starting_values(self, guesses: Values) -> dict[str, float]:
        """Better guesses for symbols whose first one lies outside the range of a table, a fluid or a root.

        `guesses` has a value for every symbol. Nothing comes back if each equation has a value there.
        """
        values, found = dict(guesses), dict[str, float]()
        if all(_is_defined(row, values) for row in self.equations):
            return found
        fixed = {row.symbol for row in self.givens if row.value}
        for _ in self.equations:
            for row in self.equations:
                known = fixed | found.keys()
                better = _explicit_value(row, values, known) or _value_in_domain(row, values, known)
                found |= better
                values |= better
        return found

    def require_numbers(self, row: DescriptionRow) -> None:
        """Refuses the row if one of its cells names a vector, a complex number or a function."""
        for name in row.symbols:
            if compound := self.compounds.get(name):
                kind = "complex" if compound.is_complex else "vector"
                raise refuse(NOT_A_NUMBER[kind], row.where, part=Sym(name))
            if name in self.functions:
                raise refuse("describe.function_in_cell", row.where, name=name)

    def unvalued_error(self, symbol: str) -> InputError | None:
        """The error for a describer that needs this symbol's value, if an unvalued equation has it."""
        row = next((row for row in self.unvalued if symbol in row.symbols), None)
        if row and self.cause:
            return InputError(self.cause.message, self.cause.where)
        return refuse("describe.unvalued", row.where, name=symbol) if row else None


ViewMaker = Callable[[DescriptionContext], NumericView]


def numeric_view(
    problem: DescribedProblem, language: str, calculus: CalculusStage | None, context: DescriptionContext
) -> NumericView:
    """The view of the problem's own rows.

    Raises the first fault in its tables, `Empirical` rows or vectors.
    """
    problem = with_replaced(problem, context.replacements)
    waiting = _rows_with_functions(problem.equations, context.functions)
    scalar = in_scalars(_own_rows(problem, waiting, context), language, findings := Findings())
    if findings.errors:
        raise InputError(findings.errors[0].message, findings.errors[0].where)
    algebraic = calculus(scalar, findings) if calculus else scalar.at_stage(AlgebraicProblem)
    waiting += [row for row in algebraic.equations if has_calculus(row.left, row.right)]
    settled = _with_units_settled(_own_rows(algebraic, waiting, context), context, findings)
    waiting += [row for row in settled.equations if _has_unsettled_fluid(row.left, row.right)]
    return NumericView(
        settled.listed_givens,
        tuple(row for row in settled.equations if row not in waiting),
        tuple(row.relation for row in settled.requirements if not _has_unsettled_fluid(*row.relation.sides)),
        tuple(waiting),
        next(iter(findings.errors), None),
        scalar.compounds.wholes,
        _only_functions(problem) - set(context.functions),
    )


def _only_functions(problem: DescribedProblem) -> set[str]:
    """The names that the equations use as functions, and that no row uses as a plain symbol."""
    sides = [side for row in problem.equations for side in (row.left, row.right)]
    plain = {row.symbol for row in problem.declarations}
    plain |= {side.name for side in sides if isinstance(side, Sym)}
    return _functions_in(*sides) - plain


def _rows_with_functions(equations: Sequence[Equation], functions: Collection[str]) -> list[Equation]:
    """The equations that use these functions, directly or through a function that is made of them."""
    rows = [row for row in equations if not _functions_in(row.left, row.right).isdisjoint(functions)]
    further = _functions_in(*(row.left for row in rows)).union(functions)
    return _rows_with_functions(equations, further) if len(further) > len(functions) else rows


def _functions_in(*exprs: Expr) -> set[str]:
    return {parts_of(node)[0] for node in calls("at", *exprs)}


def _own_rows(problem: AnyProblem, left_out: Sequence[Equation], context: DescriptionContext) -> AnyProblem:
    """The problem without these equations, and without whatever else only the description can serve."""
    equations = tuple(row for row in problem.equations if row not in left_out)
    symbols = {name for row in equations for name in row.symbols}
    present = symbols.union(names(*(cell for cell, _ in context.cell_units)))
    return replace(
        problem,
        equations=equations,
        headings=(),
        plots=(),
        finds=tuple(row for row in problem.finds if row.symbol in present),
        conditions=tuple(row for row in problem.requirements if not has_calculus(*row.relation.sides)),
    )


def _with_units_settled(
    problem: AlgebraicProblem, context: DescriptionContext, findings: Findings
) -> AlgebraicProblem:
    """The problem as the analysis leaves it, with the cells' units to help.

    Without the description's equations that may fail, and each unit is then read by its symbol alone.
    """
    cells = [Equation(problem.where, cell, Measure("1", unit)) for cell, unit in context.cell_units]
    present = {row.symbol for row in problem.givens}.union(
        *(row.symbols for row in (*problem.equations, *cells))
    )
    on_others = tuple(row for row in problem.conditions if not present.issuperset(row.symbols))
    with_cells = replace(
        problem,
        equations=(*problem.equations, *cells),
        conditions=tuple(row for row in problem.conditions if row not in on_others),
    )
    own = Findings()
    if task := with_quantities(with_eulers_number(with_cells), own):
        equations = task.problem.equations[: len(problem.equations)]
        return replace(task.problem, equations=equations, conditions=(*task.problem.conditions, *on_others))
    findings.errors += own.errors
    givens = (
        replace(row, unit=row.unit and unit_as_read_for(row.symbol, row.unit)) for row in problem.givens
    )
    return replace(problem, givens=tuple(givens))


def _has_unsettled_fluid(*exprs: Expr) -> bool:
    """Whether a fluid in them does not yet know which properties its arguments are."""
    return any(is_fluid(node) and not all(node.tags) for node in walk(*exprs))


def _is_defined(row: Equation, values: Values) -> bool:
    return math.isfinite(value(row.left, values) - value(row.right, values))


def _explicit_value(row: Equation, values: Values, known: set[str]) -> dict[str, float]:
    """The value of a symbol that stands alone on one side, if the other side is known."""
    for own, other in ((row.left, row.right), (row.right, row.left)):
        is_explicit = isinstance(own, Sym) and own.name not in known and known.issuperset(names(other))
        if is_explicit and math.isfinite(number := value(other, values)):
            return {names(own)[0]: number}
    return {}


def _value_in_domain(row: Equation, values: Values, known: set[str]) -> dict[str, float]:
    """A value for one of its unknowns at which the equation is defined, if it is not so already."""
    unknowns = [] if _is_defined(row, values) else [name for name in row.symbols if name not in known]
    trials = ({name: number} for number in _magnitudes() for name in unknowns)
    return next((trial for trial in trials if _is_defined(row, {**values, **trial})), {})


def _magnitudes() -> Iterator[float]:
    """Numbers of both signs, from those near 1 outwards."""
    for step in range(_SCANNED_DECADES * _STEPS_PER_DECADE):
        size = 10 ** (step / _STEPS_PER_DECADE)
        yield from (size, 1 / size, -size, -1 / size)
