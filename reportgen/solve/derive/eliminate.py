"""Solves a block of equations as by hand: combine two, or solve one for an unknown and substitute."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from reportgen.faults import say
from reportgen.maths import tree
from reportgen.maths.algebra import degree_in, put_in, subtract
from reportgen.maths.tree import Call, Expr, Pow, Sym, children, count, names, size, walk
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import Cite, Explicit, Line, Numeric, Stage
from reportgen.model.task import Task
from reportgen.solve.derive.combine import CitedEquation, added, divided, in_one_line, squared_and_added
from reportgen.solve.derive.gather import collect, solve
from reportgen.solve.derive.isolate import is_arithmetic, isolate, undo_arithmetic
from reportgen.solve.derive.matrix import Dependent, as_matrix
from reportgen.solve.derive.polynomial import as_polynomial
from reportgen.solve.derive.structure import EquationBlock
from reportgen.solve.derive.tidy import Tidier
from reportgen.solve.derive.working import Working, as_stage

_OPENINGS = 5  # first moves to try before a block is left to numbers
_LONGEST_LINE = 48  # in symbols; past it, a linear block reads better as a matrix
_LONGEST_FORMULA = 22  # past it, so does a block that is solved by formulas
_LONGEST_NUMERIC_LINE = 26
_LONGEST_IN_THE_HEAD = 10  # a substitution that needs no line before it is rearranged


class _TooLong(Exception):
    """Elimination gives lines so long that a matrix reads better."""

    pass


@dataclass(frozen=True)
class _Row:
    """A typed equation with the substitutions that are still to be written down."""

    index: int
    left: Expr
    right: Expr
    cites: tuple[Cite, ...] = ()

    @property
    def zero(self) -> Expr:
        return subtract(self.left, self.right)


@dataclass(frozen=True)
class _Pivot:
    """An unknown that was solved for, to be substituted into the other equations."""

    name: str
    kernel: Expr  # the unknown, or the only form in which it occurs, such as v^2
    value: Expr
    cite: Cite
    is_safe: bool  # nothing was divided by an unknown
    rearranged: int | None  # its equation, unless something was substituted into that first


class Eliminator:
    """Solves one block of equations by combination or substitution."""

    def __init__(self, task: Task, block: EquationBlock, keys: Iterator[int], tidy: Tidier) -> None:
        self.block = block
        self.keys = keys
        self.tidy = tidy
        self.probe = tidy.probe
        self.asked = [find.symbol for find in task.problem.finds]
        equations = task.problem.equations
        self.rows = [_Row(at, equations[at].left, equations[at].right) for at in block.equations]
        self.may_give_up = False

    def stages(self) -> list[Stage]:
        """The stages that give the block's unknowns: formulas if possible, else a matrix or a search."""
        zeros = [row.zero for row in self.rows]
        matrix = as_matrix(self.block, zeros, next(self.keys), self.tidy) if len(zeros) > 1 else None
        self.may_give_up = (
            bool(matrix) and len(zeros) > 2 and not self.probe.letters.intersection(names(*zeros))
        )
        if len(zeros) == 2 and (combined := self._combined(is_linear=bool(matrix))):
            return combined
        attempts = []
        for opening in range(_OPENINGS if len(zeros) > 1 else 1):
            try:
                stages = self._attempt(opening)
            except _TooLong:
                assert matrix
                return [matrix]
            if stages and isinstance(first := stages[0], Explicit):
                is_long = self.may_give_up and size(*first.expressions()) > _LONGEST_FORMULA
                return [replace(first, matrix=matrix), *stages[1:]] if is_long else stages
            attempts += [stages] if stages else []
        cites = tuple(map(Cite, self.block.equations))
        whole = Numeric(self.block.unknowns, self.block.equations, (), tuple(zeros), cites)
        # Tearing down to one unknown makes the search exhaustive, so it is worth some ugliness.
        return min(attempts, key=lambda found: len(found[0].symbols), default=[whole])

    def _combined(self, *, is_linear: bool) -> list[Stage] | None:
        """The stages of two equations whose sum, difference or quotient has one unknown, or None."""
        unknowns = self.block.unknowns
        typed = [CitedEquation(Cite(row.index), row.left, row.right) for row in self.rows]
        if any(Sym(name) in (row.left, row.right) for name in unknowns for row in self.rows):
            return None  # that one asks to be substituted
        sums = {name: added(typed[0], typed[1], name, self.keys, self.tidy) for name in unknowns}
        if is_linear and all(sums.values()):
            both = [self._from_combined(sums[name], self._other(name)) for name in reversed(unknowns)]
            return list(filter(None, both)) if all(both) else None
        # Unless it is linear, the same unknown goes as in substitution, so that the roots are the same.
        pivots = self._pivots(self.rows, unknowns) if not is_linear or any(sums.values()) else ()
        if not (found := next((each for each in pivots if not is_linear or sums[each[1].name]), None)):
            return None
        row, pivot, written = found
        top, bottom = typed[::-1] if row is self.rows[0] else typed
        work = sums[pivot.name] or divided(top, bottom, pivot.name, unknowns, self.keys, self.tidy)
        if not (first := self._from_combined(work, self._other(pivot.name))):
            return None
        back = Working(pivot.kernel, pivot.value, self.keys, None if written else pivot.cite, written)
        shortcut = squared_and_added(typed[0], typed[1], pivot.name, unknowns, next(self.keys))
        return [first, replace(self._back_substitution(pivot, back), shortcut=shortcut)]

    def _other(self, name: str) -> str:
        return next(each for each in self.block.unknowns if each != name)

    def _from_combined(self, work: Working | None, name: str) -> Explicit | None:
        if not work or not self.probe.varies(work.zero, name):
            return None
        roots = [in_one_line(root, Sym(name)) for root in solve(work, Sym(name), self.tidy)]
        return as_stage(name, self.block.equations, roots) if roots else None

    def _back_substitution(self, pivot: _Pivot, work: Working) -> Explicit:
        """The stage that gives an eliminated unknown, once the others are known."""
        roots = isolate(work, Sym(pivot.name), self.tidy)
        return replace(as_stage(pivot.name, self.block.equations, roots), rearranged=pivot.rearranged)

    def _attempt(self, opening: int) -> list[Stage] | None:
        """The stages of one elimination, which starts with the pivot of rank `opening`; or None."""
        rows, unknowns = list(self.rows), list(self.block.unknowns)
        lines: tuple[Line, ...] = ()
        pivots: list[_Pivot] = []
        while True:
            for row in rows:
                if not any(self.probe.varies(row.zero, name) for name in unknowns):
                    repeats = self.probe.vanishes(row.zero)
                    if repeats or all(pivot.is_safe for pivot in pivots):
                        raise Dependent(row.index, repeats=repeats, alone=len(self.rows) == 1)
                    return None
            skip = 0 if pivots else opening
            found = next(islice(self._pivots(rows, unknowns), skip, None), None) if len(rows) > 1 else None
            if not found:
                if skip:
                    return None
                break
            row, pivot, written = found
            lines += written
            pivots.append(pivot)
            unknowns.remove(pivot.name)
            rows = [_substituted(other, pivot) for other in rows if other is not row]
        stages = [self._final_stage(rows, unknowns, lines)]
        for pivot in reversed(pivots):
            stages.append(
                self._back_substitution(pivot, Working(pivot.kernel, pivot.value, self.keys, pivot.cite))
            )
        return stages

    def _begin(self, row: _Row) -> Working:
        """The start of a working: the row with its pending substitutions written down."""
        if not row.cites:
            return Working(row.left, row.right, self.keys, Cite(row.index))
        if self.may_give_up and size(row.left, row.right) > _LONGEST_LINE:
            raise _TooLong
        move = say("move.substitute", MessageKind.SUBSTITUTION, these=row.cites, into=Cite(row.index))
        return Working(row.left, row.right, self.keys).then(move, row.left, row.right)

    def _final_stage(self, rows: Sequence[_Row], unknowns: Sequence[str], lines: tuple[Line, ...]) -> Stage:
        """The stage that solves what is left after elimination, by algebra or by a search."""
        if len(rows) == 1 and (roots := solve(self._begin(rows[0]), Sym(unknowns[0]), self.tidy)):
            stage = as_stage(unknowns[0], self.block.equations, roots)
            return replace(stage, lines=lines + stage.lines)
        zeros = tuple(row.zero for row in rows)
        if len(rows) == 1 and len(lines) <= 2 and size(*zeros) <= _LONGEST_NUMERIC_LINE:
            lines += (written := self._begin(rows[0]).lines)
            cite = Cite(written[-1].key if written else rows[0].index)
            return Numeric(tuple(unknowns), self.block.equations, lines, zeros, (cite,))
        # Long algebra that ends in a search all the same would teach nothing.
        companions = tuple(name for name in self.block.unknowns if name not in unknowns)
        cites = tuple(map(Cite, self.block.equations))
        remaining = tuple(Cite(row.index) for row in rows)
        return Numeric(tuple(unknowns), self.block.equations, (), zeros, cites, companions, remaining)

    def _pivots(
        self, rows: Sequence[_Row], unknowns: Sequence[str]
    ) -> Iterator[tuple[_Row, _Pivot, tuple[Line, ...]]]:
        """Each unknown that can be solved for, the best first, with its row and the lines that do it."""
        options = []
        for row in rows:
            present = [name for name in names(row.zero) if name in unknowns]
            for name in present:
                for kernel in dict.fromkeys((Sym(name), *_sole_form(name, rows, unknowns))):
                    if (risk := _risk_of_pivot(row, kernel, name, unknowns)) is not None:
                        elsewhere = sum(count(kernel, other.zero) for other in rows if other is not row)
                        is_solved = kernel in (row.left, row.right) and count(kernel, row.zero) == 1
                        growth = size(row.zero) * (1 + elsewhere)
                        rank = (risk, not is_solved, len(present), name in self.asked, growth)
                        options.append((rank, row, name, kernel))
        for (risk, *_), row, name, kernel in sorted(options, key=lambda option: option[0]):
            if self.probe.varies(row.zero, name) and (work := self._solved_for(row, kernel, risk)):
                cite = Cite(work.lines[-1].key if work.lines else row.index)
                yield (
                    row,
                    _Pivot(name, kernel, work.right, cite, risk == 0, None if row.cites else row.index),
                    work.lines,
                )

    def _solved_for(self, row: _Row, kernel: Expr, risk: int) -> Working | None:
        """The row solved for the kernel, or None if that has no single solution."""
        work = self._begin(row)
        if count(kernel, row.left, row.right) > 1:
            polynomial = as_polynomial(work.zero, kernel, self.tidy)
            if not polynomial or polynomial.degree > 1:
                return None
            work = collect(work, polynomial, self.tidy)
        if risk < 3:
            return _with_substitution_joined(undo_arithmetic(work, kernel, self.tidy), kernel)
        roots = isolate(work, kernel, self.tidy)
        return roots[0] if len(roots) == 1 else None


def _with_substitution_joined(work: Working, kernel: Expr) -> Working:
    """The working with a short substitution and the one move after it in one line."""
    if len(work.lines) != 2:
        return work
    first, last = work.lines
    if first.moves[0].kind != MessageKind.SUBSTITUTION or size(*first.sides) > _LONGEST_IN_THE_HEAD:
        return work
    if last.sides[0] != kernel or last.is_simplified:
        return work
    return replace(work, lines=(replace(last, moves=(*first.moves, say("move.solve", name=kernel))),))


def _substituted(row: _Row, pivot: _Pivot) -> _Row:
    if not count(pivot.kernel, row.left, row.right):
        return row
    left, right = (put_in(side, {pivot.kernel: pivot.value}) for side in (row.left, row.right))
    return _Row(row.index, left, right, (*row.cites, pivot.cite))


def _sole_form(name: str, rows: Sequence[_Row], unknowns: Collection[str]) -> list[Expr]:
    """The one power or function in which the unknown always stands, as a list of one or none."""
    zeros, unknown = [row.zero for row in rows], Sym(name)
    for node in walk(*zeros):
        is_simple = isinstance(node, Pow) or (isinstance(node, Call) and len(node.arguments) == 1)
        is_its_own = (
            is_simple and count(unknown, node) == 1 and set(names(node)).intersection(unknowns) == {name}
        )
        if is_its_own and count(node, *zeros) == count(unknown, *zeros):
            return [node]
    return []


def _risk_of_pivot(row: _Row, kernel: Expr, name: str, unknowns: Collection[str]) -> int | None:
    """How risky solving for the kernel is, from 0 to 3. None if it cannot be solved for.

    0 means that its coefficient is known, and 3 that a function must be inverted.
    """
    zero = row.zero
    if degree_in(zero, [kernel]) == 1:
        others = [Sym(other) for other in unknowns if other != name]
        risk = 1 if _is_multiplied(zero, kernel, others) else 0
        return risk if kernel == Sym(name) else risk + 1
    if count(kernel, zero) != 1:
        return None
    while zero != kernel and is_arithmetic(zero):
        (zero,) = (child for child in children(zero) if count(kernel, child))
    return 2 if zero == kernel else 3 if kernel == Sym(name) else None


def _is_multiplied(expr: Expr, kernel: Expr, others: Sequence[Expr]) -> bool:
    """Whether the kernel is multiplied or divided by any of the `others`."""
    holders = [child for child in children(expr) if count(kernel, child)] if expr != kernel else []
    beside = [child for child in children(expr) if child not in holders]
    if isinstance(expr, tree.Mul | tree.Div) and holders and any(count(other, *beside) for other in others):
        return True
    return any(_is_multiplied(child, kernel, others) for child in holders)
