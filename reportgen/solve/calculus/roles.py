"""Which equation gives which function, in what order, and which equations are its conditions."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.faults import did_you_mean, refuse
from reportgen.maths.calculus import at, calls, free_names, parts_of
from reportgen.maths.functions import TABLE
from reportgen.maths.tree import ZERO, Call, Expr, Sym, children, walk
from reportgen.model.problem import Equation, ScalarProblem

Orders = dict[str, int]  # the highest derivative of each function


@dataclass(frozen=True)
class FunctionJob:
    """Equations, by their indices, that give some functions. One of order 0 is a definition."""

    orders: Mapping[str, int]
    rows: tuple[int, ...]
    through: tuple[tuple[str, int], ...] = ()  # functions that are defined by these, each with its row
    conditions: tuple[int, ...] = ()

    @property
    def functions(self) -> list[str]:
        return [*self.orders, *(name for name, _ in self.through)]

    @property
    def all_rows(self) -> list[int]:
        return [*self.rows, *(row for _, row in self.through), *self.conditions]


def functions_in(row: Equation) -> set[str]:
    return {parts_of(node)[0] for node in calls("at", row.left, row.right)}


def _free_applications(
    expr: Expr, bound: tuple[Expr, ...] = (), more: int = 0
) -> Iterator[tuple[str, int, Expr]]:
    """Each (function, order, point) that is not at a variable of integration."""
    match expr:
        case Call("at", (_, point)):
            function, order, _ = parts_of(expr)
            if point not in bound:
                yield function, order + more, point
        case Call("integral", (_, variable, *_)):
            bound = (*bound, variable)
        case Call("diff", (_, _, *times)):
            more += int(getattr(times[0], "text", 1)) if times else 1
    for child in children(expr):
        yield from _free_applications(child, bound, more)


def _applications(row: Equation) -> list[tuple[str, int, Expr]]:
    return [*_free_applications(row.left), *_free_applications(row.right)]


def variables_of(problem: ScalarProblem) -> dict[str, Sym]:
    """The variable of each function.

    `y(x)` and `y(x_1)` look alike, so it is the symbol with the most signs of being one.
    """
    declared = {row.symbol for row in problem.declarations}
    found: dict[str, list[tuple[int, Sym, bool]]] = defaultdict(list)
    for row in problem.equations:
        for function, order, point in _applications(row):
            if isinstance(point, Sym):
                defines = row.left == at(function, 0, point) and point.name in free_names(row.right)
                found[function].append((order, point, defines))

    def likeliest(options: list[tuple[int, Sym, bool]]) -> Sym:
        highest = max(order for order, _, _ in options)
        signs = [
            (point.name not in declared) + ("_" not in point.name) + defines + (order == highest)
            for order, point, defines in options
        ]
        return options[signs.index(max(signs))][1]

    return {function: likeliest(options) for function, options in found.items()}


class FunctionPlanner:
    """Finds the order in which the equations give the functions."""

    def __init__(self, problem: ScalarProblem, is_determined: Callable[[Expr], bool]) -> None:
        self.rows = problem.equations
        self.declared = {row.symbol for row in problem.declarations}
        self.is_determined = is_determined
        self.variables = variables_of(problem)
        self.unused = [index for index, row in enumerate(self.rows) if functions_in(row)]
        self.solved: set[str] = set()
        self.through: dict[str, tuple[int, Orders]] = {}  # defined by functions that are not solved yet

    def jobs(self) -> list[FunctionJob]:
        """The rows that define each function or system of functions, in the order of solving."""
        found: list[FunctionJob] = []
        while self._open_rows():
            job = self._single(sure=True) or self._coupled() or self._single(sure=False)
            if not job:
                raise self._too_few()
            job = self._with_conditions(self._with_definitions(job))
            self.solved.update(job.functions)
            found.append(job)
        return found

    def _open_rows(self) -> list[int]:
        return [index for index in self.unused if functions_in(self.rows[index]) - self.solved]

    def _orders(self, index: int) -> Orders:
        """The order of each unsolved function in the row. Empty unless each stands at its variable."""
        row, orders = self.rows[index], Orders()
        for function, order, point in _applications(row):
            if function in self.solved:
                continue
            if point != self.variables.get(function):
                return {}
            for name, inner in self._resting_on(function).items():
                orders[name] = max(orders.get(name, 0), order + inner)
        inside = (node.arguments[0] for node in calls("integral", row.left, row.right))
        integrated = {parts_of(node)[0] for node in calls("at", *inside)}
        return {} if integrated - self.solved else orders

    def _resting_on(self, function: str) -> Orders:
        """The unsolved functions that this one is made of, each with its highest derivative."""
        if function not in self.through:
            return {} if function in self.solved else {function: 0}
        found: Orders = {}
        for other, order in self.through[function][1].items():
            for name, inner in self._resting_on(other).items():
                found[name] = max(found.get(name, 0), order + inner)
        return found

    def _single(self, *, sure: bool) -> FunctionJob | None:
        """The job of the likeliest row that has one unsolved function, or None."""
        options = []
        for index in self._open_rows():
            if len(orders := self._orders(index)) == 1 and not (sure and self._may_be_a_value(index, orders)):
                ((function, order),) = orders.items()
                row, variable = self.rows[index], self.variables[function]
                is_explicit = row.left == at(function, 0, variable)
                defines = is_explicit and not order and variable.name in free_names(row.right)
                options.append(((not defines, -order, not is_explicit, index), FunctionJob(orders, (index,))))
        return min(options, key=lambda option: option[0])[1] if options else None

    def _may_be_a_value(self, index: int, orders: Orders) -> bool:
        """Whether the row may hold at one point only, as `s(t) = h` and `s_1 = s(t)` may."""
        row, ((function, order),) = self.rows[index], orders.items()
        variable = self.variables[function]
        is_alone = sum(node == variable for node in walk(row.left, row.right)) == 1
        rivals = [other for other in self._open_rows() if other != index and function in self._orders(other)]
        is_constant = row.left == at(function, 0, variable) and variable.name not in self.declared
        has_higher = any(
            self._orders(other)[function] > order and not self._gives_a_symbol(other) for other in rivals
        )
        return self._gives_a_symbol(index) or (is_alone and has_higher and not is_constant)

    def _gives_a_symbol(self, index: int) -> bool:
        left = self.rows[index].left
        return isinstance(left, Sym) and not self.is_determined(left)

    def _coupled(self) -> FunctionJob | None:
        """The next job once defined functions are substituted: one equation, or a system."""
        rows = {index: orders for index in self._open_rows() if len(orders := self._orders(index)) > 1}
        for index, orders in rows.items():
            if function := self._defined_in(self.rows[index], orders):
                self.through[function] = index, {n: k for n, k in orders.items() if n != function}
                self.unused.remove(index)
                return self._single(sure=True) or self._coupled()
        system = {index: orders for index, orders in rows.items() if any(orders.values())}
        functions = dict.fromkeys(name for orders in system.values() for name in orders)
        if not system or len(system) < len(functions):
            return None
        chosen = sorted(sorted(system, key=lambda index: -max(system[index].values()))[: len(functions)])
        return FunctionJob(
            {name: max(system[at].get(name, 0) for at in chosen) for name in functions}, tuple(chosen)
        )

    def _defined_in(self, row: Equation, orders: Orders) -> str | None:
        """The function that the row gives in terms of the other functions, if there is one."""
        for function in (name for name, order in orders.items() if not order):
            own = at(function, 0, self.variables[function])
            is_explicit = own in (row.left, row.right) or not any(orders.values())
            if is_explicit and sum(node == own for node in walk(row.left, row.right)) == 1:
                return function
        return None

    def _with_definitions(self, job: FunctionJob) -> FunctionJob:
        ready = [name for name in self.through if self._resting_on(name).keys() <= job.orders.keys()]
        self.unused = [index for index in self.unused if index not in job.rows]
        return replace(job, through=tuple((name, self.through.pop(name)[0]) for name in ready))

    def _with_conditions(self, job: FunctionJob) -> FunctionJob:
        """The job with as many conditions as its order: first the fully known, then those at 0."""
        ranked = []
        for index in self.unused:
            row = self.rows[index]
            own = [entry for entry in _applications(row) if entry[0] in job.functions]
            is_ready = functions_in(row) <= self.solved.union(job.functions)
            is_plain = not calls("integral", row.left, row.right) and not calls("diff", row.left, row.right)
            if not own or not is_ready or not is_plain or any(p == self.variables[f] for f, _, p in own):
                continue
            is_at_zero = all(point == ZERO for _, _, point in own)
            is_known = self.is_determined(row.left) and self.is_determined(row.right)
            if is_known or (is_at_zero and all(order < job.orders.get(f, 1) for f, order, _ in own)):
                ranked.append((not is_known, not is_at_zero, index))
        chosen = sorted(index for *_, index in sorted(ranked)[: sum(job.orders.values())])
        return replace(job, conditions=tuple(chosen))

    def _too_few(self) -> Exception:
        """The error for functions that no equation gives."""
        rows = [self.rows[index] for index in self._open_rows()]
        for row in rows:
            inside = calls("at", *(node.arguments[0] for node in calls("integral", row.left, row.right)))
            running = {name for name, _, point in _applications(row) if point == self.variables.get(name)}
            if both := sorted(running.intersection(parts_of(node)[0] for node in inside) - self.solved):
                return refuse("calculus.integral_equation", row.where, name=both[0])
        rows += [self.rows[index] for index, _ in self.through.values()]
        defined = {
            name
            for name, (index, _) in self.through.items()
            if self.rows[index].left == at(name, 0, self.variables[name])
        }
        lacking = sorted({name for row in rows for name in functions_in(row)} - self.solved - defined)
        typed = [name for name, function in TABLE.items() if function.is_typed]
        hints = (did_you_mean(name, [*self.solved, *typed]) for name in lacking if len(name) > 2)
        key = "calculus.undefined" if len(lacking) == 1 else "calculus.too_few_equations"
        first = min(rows, key=lambda row: (-len(functions_in(row) - self.solved), row.where))
        return refuse(key, first.where, names=tuple(lacking), hint=next(filter(None, hints), ""))


def first_point(rows: Sequence[Equation], functions: Sequence[str], variable: Sym) -> Expr:
    """Where a solution starts if no condition says so."""
    points = (p for row in rows for name, _, p in _applications(row) if name in functions and p != variable)
    return next(points, ZERO)
