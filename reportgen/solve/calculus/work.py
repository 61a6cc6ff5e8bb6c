"""The state that all steps of calculus share: the page so far, the guards, the functions and free names."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from reportgen.faults import Fault, Message, Where, say
from reportgen.maths.calculus import free_names
from reportgen.maths.symbols import stem
from reportgen.maths.tree import Expr, Relation, Sym, names
from reportgen.maths.units.unit import NUMBER, Dimension
from reportgen.message_kinds import MessageKind
from reportgen.model.problem import Caution, Condition, Equation, ScalarProblem
from reportgen.model.rewriting import Piece
from reportgen.model.step import Mention, Step
from reportgen.solve.analyse.dimensions import Dimensions, Mismatch
from reportgen.solve.calculus.sample_points import KnownValues
from reportgen.solve.calculus.translation import NoFormula, TooMuchEffort, Translator
from reportgen.solve.derive.tidy import Tidier

RELATION_OF_SIGN = {-1: "<", 0: "=", 1: ">"}  # of a and b, by the sign of a - b


class Jump(NamedTuple):
    """A place where a function jumps, so that this `derivative` of it lacks an impulse."""

    derivative: Expr
    variable: Sym
    place: Expr


@dataclass
class KnownFunction:
    """A function that is known, with those of its derivatives that the page has shown."""

    variable: Sym
    forms: dict[int, tuple[Expr, Mention]]  # by order
    guards: Sequence[Condition] = field(default_factory=list)  # on its variable
    jumps: Sequence[Jump] = ()  # of the functions whose derivatives define it


class Work:
    def __init__(self, problem: ScalarProblem, dimensions: Dimensions, by_numbers: bool) -> None:
        """With `by_numbers`, nothing is tried that may take long."""
        self.dimensions = dimensions
        self.by_numbers = by_numbers
        self.known = KnownValues(problem, dimensions)
        sides = [side for row in problem.equations for side in (row.left, row.right)]
        self.tidy = Tidier([*(Sym(row.symbol) for row in problem.givens), *sides], self.known.probe)
        self.where: Where = problem.where  # of the row in hand
        self.pieces: list[Piece] = []
        self.guards: list[Condition] = []
        self.has_families = any(plot.family for plot in problem.plots)
        self.stepped: dict[Expr, Expr] = {}  # for those: functions by numbers, which hold for every kind
        self.shortages: list[Fault] = []
        self.why_no_formula: Message | str = say("calculus.no_time_left") if by_numbers else ""
        self.cautions: list[Caution] = []
        self.jumps: list[Jump] = []  # of the functions that were differentiated in the row in hand
        self.functions: dict[str, KnownFunction] = {}
        self.taken = {name.rstrip("'") for name in problem.symbols()}
        self.typed = frozenset(self.taken)
        self._labels = count()

    def step(self, text: Message, *chains: Sequence[Expr]) -> Mention:
        """Adds a numbered line to the page, and returns its citation."""
        step = Step(text, tuple(map(_distinct, chains)), f"calculus {next(self._labels)}")
        self.pieces.append(step)
        return Mention(step.label)

    def remark(self, text: Message, *chains: Sequence[Expr]) -> None:
        """Adds a line without a number to the page."""
        self.pieces.append(Step(text, tuple(map(_distinct, chains))))

    def define(self, symbol: Sym, formula: Expr, text: Message) -> None:
        """Adds a new symbol with its equation, for the page and for the solver."""
        self.pieces.append(Equation(self.where, symbol, formula, shown=Step(text, ((symbol, formula),))))
        self.known.formulas[symbol.name] = formula
        self.has_dimension(symbol, formula, keep=True)

    def guard(self, left: Expr, sign: str, right: Expr, message: Message) -> None:
        """Adds a hidden condition, with the message for values that break it."""
        self.guards.append(Condition(self.where, Relation((left, right), (sign,)), message))

    def keep(self, left: Expr, sign: str, right: Expr) -> None:
        """Adds the guard that a relation by which a formula was chosen still holds."""
        if names(left, right) and left != right:
            self.guard(
                left,
                sign,
                right,
                say("calculus.other_case", MessageKind.OTHER_CASE, test=Relation((left, right), (sign,))),
            )

    def guards_on(self, variable: Sym, since: int) -> list[Condition]:
        """Removes and returns the guards on the variable, among those added after the first `since`."""
        found = [row for row in self.guards[since:] if variable.name in row.symbols]
        self.guards[since:] = [row for row in self.guards[since:] if row not in found]
        return found

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Suppresses NoFormula in the block, and then undoes all that the block added."""
        pieces, guards, taken = len(self.pieces), len(self.guards), set(self.taken)
        formulas, waiting = dict(self.known.formulas), list(self.known.waiting)
        functions = {name: replace(each, forms=dict(each.forms)) for name, each in self.functions.items()}
        forms = self.dimensions.forms.copy()
        try:
            yield
        except NoFormula as error:
            if isinstance(error, TooMuchEffort):
                self.why_no_formula = say("calculus.too_much_effort")
            del self.pieces[pieces:], self.guards[guards:]
            self.taken, self.functions, self.dimensions.forms = taken, functions, forms
            self.known.formulas, self.known.waiting = formulas, waiting

    def fresh(self, *wishes: str) -> Sym:
        """The first of these names that is free, or else the first with a number."""
        numbered = (f"{wishes[0]}_{n}" for n in count(1))
        name = next((name for name in wishes if name not in self.taken), None)
        name = name or next(name for name in numbered if name not in self.taken)
        self.taken.add(name)
        return Sym(name)

    def numbered(self, *letters: str) -> Sym:
        """C_1, C_2 and so on, with a letter that the problem does not use, if there is one."""
        letter = next((letter for letter in letters if letter not in map(stem, self.typed)), letters[0])
        return self.fresh(next(name for n in count(1) if (name := f"{letter}_{n}") not in self.taken))

    def translator(self, source: Expr, *variables: Sym, signed: bool = False) -> Translator:
        """A converter to sympy. With `signed`, it assumes the present signs, and + for the unknown."""

        def sign(expr: Expr) -> int | None:
            if expr in variables or (isinstance(expr, Sym) and not self.known.is_exact(expr)):
                return 1
            return self.known.sign(expr) if free_names(expr) == names(expr) else None

        return (
            Translator(self.tidy, source, variables, sign)
            if signed
            else Translator(self.tidy, source, variables)
        )

    def has_dimension(self, expr: Expr, like: Expr, *, keep: bool = False) -> bool:
        """Whether the two have one dimension. sympy's results can hold the logarithm of a length."""
        dimensions = self.dimensions if keep else self._scratch()
        try:
            dimensions.equate(like, expr)
        except Mismatch:
            return False
        return True

    def dimension_of(self, expr: Expr) -> Dimension:
        try:
            return self._scratch().equate(expr).known
        except Mismatch:  # inside an integral, whose variable has the name of another symbol
            return NUMBER

    def _scratch(self) -> Dimensions:
        scratch = copy(self.dimensions)
        scratch.forms = scratch.forms.copy()
        return scratch


def _distinct(chain: Sequence[Expr]) -> tuple[Expr, ...]:
    """The chain without any side that repeats an earlier one."""
    return tuple(dict.fromkeys(chain))
