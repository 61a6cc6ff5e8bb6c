"""Goes through the equations in their order, and works each out as soon as all that it needs is there."""

from dataclasses import replace

from reportgen.faults import Fault, Findings, refuse, say
from reportgen.maths.calculus import INFINITY, at, calls, free_names, has_calculus, parts_of
from reportgen.maths.function_values import value_name
from reportgen.maths.tree import Expr, Sym
from reportgen.model.problem import AlgebraicProblem, Equation, ScalarProblem
from reportgen.model.rewriting import Piece, rewritten
from reportgen.model.step import Mention, Step
from reportgen.solve.analyse.rows import check_definitions, with_eulers_number
from reportgen.solve.analyse.unit_readings import as_read_by
from reportgen.solve.calculus.coefficients import with_coefficients_named
from reportgen.solve.calculus.corners import warn_of_jumps
from reportgen.solve.calculus.dependence import with_dependence_shown
from reportgen.solve.calculus.expansion import expanded
from reportgen.solve.calculus.odes.differential import OdeSolver, solved_for
from reportgen.solve.calculus.questions import (
    open_variables,
    variable_row,
    with_values_named,
    worked_plot,
)
from reportgen.solve.calculus.roles import (
    FunctionJob,
    FunctionPlanner,
    first_point,
    functions_in,
    variables_of,
)
from reportgen.solve.calculus.rows import ShownRows
from reportgen.solve.calculus.translation import forget_earlier_work
from reportgen.solve.calculus.units import checked_units
from reportgen.solve.calculus.work import KnownFunction, Work


def in_plain_algebra(scalar: ScalarProblem, by_numbers: bool) -> tuple[AlgebraicProblem, tuple[Fault, ...]]:
    """The problem with its calculus worked out, or else as it came, with the errors that prevent that."""
    forget_earlier_work()
    problem = with_eulers_number(scalar)
    typed_functions = variables_of(problem)
    problem = with_values_named(with_coefficients_named(with_dependence_shown(problem)), typed_functions)
    check_definitions(problem, findings := Findings())
    units, dimensions, faults = checked_units(problem)
    if errors := findings.errors or faults:
        return scalar.at_stage(AlgebraicProblem), tuple(errors)
    settled = tuple(
        replace(row, unit=row.unit and as_read_by(row.symbol, units[row.symbol])) for row in problem.givens
    )
    return _Rewriter(problem, Work(replace(problem, givens=settled), dimensions, by_numbers)).rewritten(), ()


class _Rewriter:
    def __init__(self, problem: ScalarProblem, work: Work) -> None:
        self.problem = problem
        self.work = work
        self.rows = problem.equations
        planner = FunctionPlanner(problem, work.known.is_determined)
        self.variables = planner.variables
        self.jobs = planner.jobs()
        self.letters = open_variables(problem)
        self.pieces: dict[int, list[Piece]] = {}
        self.page = ShownRows(work, problem.equations)

    def rewritten(self) -> AlgebraicProblem:
        """The problem in plain algebra, with each row's calculus worked out once its inputs are."""
        work, pieces = self.work, self.pieces
        in_jobs = {index for job in self.jobs for index in job.all_rows}
        waiting: list[int] = []
        for index, row in enumerate(self.rows):
            work.pieces = pieces[index] = []
            if not has_calculus(row.left, row.right):
                work.pieces.append(row)
                continue
            waiting += [] if index in in_jobs else [index]
            while job := next((job for job in self.jobs if self._is_ready(job, index)), None):
                self.jobs.remove(job)
                waiting += self._run(job, index)
            for ready in sorted(n for n in waiting if functions_in(self.rows[n]) <= self._solved()):
                waiting.remove(ready)
                self._use(ready)
            if index in waiting or any(index in job.all_rows for job in self.jobs):
                self.page.show(index)
        return self._finished(pieces)

    def _solved(self) -> set[str]:
        return self.work.functions.keys() - {name for job in self.jobs for name in job.functions}

    def _is_ready(self, job: FunctionJob, reached: int) -> bool:
        """Whether the job's rows have all been reached, and the other functions in them are solved."""
        needed = {name for index in job.all_rows for name in functions_in(self.rows[index])}
        return max(job.all_rows) <= reached and needed <= self._solved().union(job.functions)

    def _finished(self, pieces: dict[int, list[Piece]]) -> AlgebraicProblem:
        """The problem from the rewritten rows, with its plots and its asked function values."""
        work, problem = self.work, self.problem
        work.pieces = pieces[len(self.rows)] = []
        for plot in problem.plots:
            if lacking := {parts_of(node)[0] for node in calls("at", plot.quantity)} - work.functions.keys():
                raise refuse("calculus.undefined", plot.where, names=tuple(sorted(lacking)), hint="")
        plots = tuple(worked_plot(work, problem, plot) for plot in problem.plots)
        letters = [variable_row(work, problem, name, row) for name, row in self.letters.items()]
        problem = rewritten(replace(problem, plots=plots, givens=(*problem.givens, *letters)), pieces)
        present = {row.symbol for row in self.problem.givens}.union(
            *(row.symbols for row in problem.equations)
        )
        guards = {
            row.relation: row for row in work.guards if present - self.letters.keys() >= set(row.symbols)
        }
        return problem.at_stage(
            AlgebraicProblem,
            conditions=(*problem.conditions, *guards.values()),
            cautions=(
                *problem.cautions,
                *(row for row in dict.fromkeys(work.cautions) if present >= set(row.symbols)),
            ),
            shortages=tuple(work.shortages),
        )

    def _run(self, job: FunctionJob, current: int) -> list[int]:
        """Solves the job's functions. Returns the conditions that are left for the solver."""
        work, variable = self.work, self.variables[job.functions[0]]
        is_definition = not any(job.orders.values()) and len(job.rows) == 1
        if current in job.all_rows and (job.through or not is_definition):
            self.page.show(current)
        for name, index in reversed(job.through):
            self._define(name, index)
        if is_definition:
            self._define(job.functions[0], job.rows[0])
            left_over = []
        else:
            since, earlier_jumps = len(work.guards), len(work.jumps)
            rows = [self._with_functions_put_in(index) for index in job.rows]
            inherited = work.guards_on(variable, since)
            conditions = {index: (self.rows[index], self.page.show(index)) for index in job.conditions}
            start = first_point(self.rows, job.functions, variable)
            warn_of_jumps(work, variable, earlier_jumps, (start, INFINITY))
            used = OdeSolver(work, job.orders, variable, rows, list(conditions.values()), start).solve()
            for name in job.orders:
                work.functions[name].guards = [*work.functions[name].guards, *inherited]
            left_over = [index for index, cited in conditions.items() if cited not in used]
        return left_over

    def _with_functions_put_in(self, index: int) -> tuple[tuple[Expr, ...], Mention]:
        """The row's sides with known functions written out, and the line that shows them."""
        row = self.rows[index]
        self.work.where = row.where
        found = expanded(self.work, (row.left, row.right))
        if not found.sources:
            return found.sides, self.page.show(index)
        text = say("calculus.put_into", sources=found.sources, into=self.page.show(index))
        return found.sides, self.work.step(text, found.sides)

    def _define(self, name: str, index: int) -> None:
        """Registers the function that this row defines."""
        work, variable, since = self.work, self.variables[name], len(self.work.guards)
        own, earlier_jumps = at(name, 0, variable), len(work.jumps)
        sides, source = self.page.worked_out(index)
        source = source or self.page.show(index)
        if not (found := solved_for(work, [sides], [own])):
            raise refuse("calculus.not_explicit", work.where, names=(own,))
        if own not in sides:
            source = work.step(say("calculus.solve_for", source=source, name=own), (own, found[0]))
        guards, jumps = work.guards_on(variable, since), work.jumps[earlier_jumps:]
        work.functions[name] = KnownFunction(variable, {0: (found[0], source)}, guards, jumps)

    def _use(self, index: int) -> None:
        """Works out the row's calculus, and hands the resulting equation to the solver."""
        work, row = self.work, self.rows[index]
        (left, right), source = self.page.worked_out(index)
        if not source or left == right:
            return
        step = work.pieces.pop()
        assert isinstance(step, Step)
        self._place(equation := replace(row, left=left, right=right, shown=step), row.right)
        work.known.learn(equation)
        for node in calls("numerical", left, right):
            if self.letters.keys() & free_names(node):
                raise refuse("calculus.no_formula", row.where, name=node, why=work.why_no_formula)
            if letters := work.known.letters_in(node):
                raise refuse(
                    "calculus.needs_numbers", row.where, letters=tuple(letters), why=work.why_no_formula
                )

    def _place(self, equation: Equation, typed: Expr) -> None:
        """Adds the equation to the page. For `Find i(t)`, it replaces the line that showed i(t)."""
        for pieces in self.pieces.values() if equation.left == Sym(value_name(typed)) else ():
            for position, piece in enumerate(pieces):
                if not isinstance(piece, Step) or not piece.label:
                    continue
                if any((chain[0], chain[-1]) == (typed, equation.right) for chain in piece.chains):
                    pieces[position] = replace(equation, shown=piece)
                    return
        self.work.pieces.append(equation)
