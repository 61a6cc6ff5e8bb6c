"""Symbols that vary with a variable, though they were typed without it.

After `F = k*x`, the F in `integral(F; x; 0; s)` is no constant. It becomes the function F(x).
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from reportgen.faults import refuse
from reportgen.maths.calculus import at, calls, free_names, has_calculus, parts_of
from reportgen.maths.tree import Add, Call, Expr, Sym, map_children
from reportgen.model.problem import Equation, ScalarProblem
from reportgen.solve.calculus.roles import FunctionJob, FunctionPlanner, variables_of


def with_dependence_shown(problem: ScalarProblem) -> ScalarProblem:
    """The problem with each symbol that varies with a variable written as a function of it."""
    givens = {row.symbol for row in problem.givens}
    while True:
        planner = FunctionPlanner(problem, lambda expr: givens.issuperset(free_names(expr)))
        jobs = planner.jobs()
        running = {
            index: planner.variables[job.functions[0]]
            for job in jobs
            for index in job.all_rows
            if index not in job.conditions
        }
        rows = tuple(
            _with_brackets(row, running.get(at), problem) for at, row in enumerate(problem.equations)
        )
        if rows != problem.equations:
            problem = replace(problem, equations=rows)
        elif found := next(_varying(problem, running, jobs), None):
            problem = _as_function(problem, *found)
        else:
            return problem


def _with_brackets(row: Equation, running: Sym | None, problem: ScalarProblem) -> Equation:
    """The row with f(x) for a function's bare name f, wherever its variable x runs."""
    givens = {given.symbol for given in problem.givens}
    functions = {name: own for name, own in variables_of(problem).items() if name not in givens}

    def visit(expr: Expr, variable: Expr | None) -> Expr:
        match expr:
            case Sym(name) if variable and functions.get(bare := name.rstrip("'")) == variable:
                return at(bare, len(name) - len(bare), variable)
            case Call("at", (head, point)):
                return Call("at", (head, visit(point, variable)))
            case Call("diff" | "integral" as name, (body, own, *rest)):
                return Call(
                    name, (visit(visit(body, own), variable), own, *(visit(x, variable) for x in rest))
                )
        return map_children(expr, lambda child: visit(child, variable))

    return replace(row, left=visit(row.left, running), right=visit(row.right, running))


def _varying(
    problem: ScalarProblem, running: dict[int, Sym], jobs: list[FunctionJob]
) -> Iterator[tuple[int, Sym]]:
    """The index of each equation that makes a seeming constant vary, with the variable."""
    declared = {row.symbol for row in problem.declarations}
    others = {at: row for at, row in enumerate(problem.equations) if at not in running}

    def behind(expr: Expr, seen: tuple[int, ...] = ()) -> list[str]:
        """Its symbols, and those of the equations for its functions."""
        used = {parts_of(node)[0] for node in calls("at", expr)}
        found = free_names(expr)
        for job in (job for job in jobs if used.intersection(job.functions)):
            rows = [problem.equations[at] for at in job.all_rows if at not in seen]
            sides = Add(tuple(side for row in rows for side in (row.left, row.right)))
            found += [
                name for name in behind(sides, (*seen, *job.all_rows)) if Sym(name) != running[job.rows[0]]
            ]
        return found

    for index, row in enumerate(problem.equations):
        for kind, body, variable in _scopes(row, running.get(index)):
            assert isinstance(variable, Sym)
            varying = _defined_by(
                variable, {at: other for at, other in others.items() if at != index}, problem, behind
            )
            inside = behind(body) if kind == "diff" else free_names(body)
            for name in (name for name in inside if name in varying):
                if name not in free_names(body):
                    raise refuse("calculus.no_derivative", row.where, part=body, variable=variable)
                if kind != "diff" and variable.name in declared:
                    raise refuse("calculus.perhaps_varies", row.where, name=name, variable=variable)
                yield varying[name], variable
            if kind == "diff":
                _refuse_hidden_dependence(row, body, variable, problem, behind(body))


def _scopes(row: Equation, running: Sym | None) -> list[tuple[str, Expr, Expr]]:
    """Where a variable runs in the row, as (kind, body, variable): under an operator, or in all of it."""
    operators = [node for name in ("diff", "integral") for node in calls(name, row.left, row.right)]
    scopes = [(node.name, node.arguments[0], node.arguments[1]) for node in operators]
    return [*scopes, ("function", Add((row.left, row.right)), running)] if running else scopes


def _defined_by(
    variable: Sym, rows: dict[int, Equation], problem: ScalarProblem, behind: Callable[[Expr], list[str]]
) -> dict[str, int]:
    """The symbols that the rows define in terms of the variable, each with the index of its row."""
    fixed = {variable.name, *(given.symbol for given in problem.givens)}
    found: dict[str, int] = {}
    for _ in rows:
        for index, row in rows.items():
            is_new = isinstance(row.left, Sym) and row.left.name not in {*fixed, *found}
            if is_new and {variable.name, *found}.intersection(behind(row.right)):
                found[free_names(row.left)[0]] = index
    return found


def _refuse_hidden_dependence(
    row: Equation, body: Expr, variable: Sym, problem: ScalarProblem, inside: list[str]
) -> None:
    """Raises InputError if the body lacks the variable, or depends on it only implicitly."""
    defined = [given.value for given in problem.givens if given.symbol in inside and given.value]
    if variable.name not in (*inside, *free_names(*defined)):
        raise refuse("calculus.constant", row.where, part=body, variable=variable)
    fixed = {variable.name, *(given.symbol for given in problem.givens)}
    for other in problem.equations:
        if not has_calculus(other.left, other.right) and variable.name in other.symbols:
            tied = [name for name in inside if name in other.symbols and name not in fixed]
            if tied and other.left != variable:
                raise refuse(
                    "calculus.tied", row.where, name=tied[0], variable=variable, other=str(other.where)
                )


def _as_function(problem: ScalarProblem, index: int, variable: Sym) -> ScalarProblem:
    rows = list(problem.equations)
    symbol = rows[index].left
    assert isinstance(symbol, Sym)
    value = at(symbol.name, 0, variable)
    rows[index] = replace(rows[index], left=value)
    return replace(problem, equations=tuple(rows))
