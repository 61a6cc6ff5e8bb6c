"""Records what is calculated with vectors and complex numbers, and the real equations behind it."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

from reportgen.faults import Message, say
from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, to_si
from reportgen.maths.boxes import Box, Fence, Script, Styled, row
from reportgen.maths.functions import TABLE
from reportgen.maths.numbers import Style
from reportgen.maths.printers.compound_layout import IMAGINARY_UNIT, needs_brackets
from reportgen.maths.printers.layout import Layout, symbol_box
from reportgen.maths.tree import (
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Neg,
    Relation,
    Sym,
    call,
    map_children,
    names,
    walk,
)
from reportgen.maths.units.unit import PURE
from reportgen.message_kinds import MessageKind
from reportgen.model.compound import Calculated, Compound, J, component_names
from reportgen.model.problem import Condition, Equation, ScalarProblem
from reportgen.model.step import Step
from reportgen.solve.components.formulas import Split
from reportgen.solve.components.rows import CompoundEquation
from reportgen.solve.components.split import Splitter, in_outline, is_long

_NAMED = ("dot", "cross", "norm", "unit", "abs", "arg", "real", "imag")


def marked(box: Box, is_complex: bool) -> Box:
    """The symbol's box with an arrow over its letter, or a line under it if it is complex."""
    *before, last = row(box).items
    base = last.base if isinstance(last, Script) else last
    letter = Styled("underline" if is_complex else "arrow", base)
    return row(*before, Script(letter, last.below, last.above) if isinstance(last, Script) else letter)


def has_constructs(*exprs: Expr) -> bool:
    """Whether they hold cases, tables or calculus, whose steps the page shows for real equations only."""
    functions = (TABLE[node.name] for node in walk(*exprs) if isinstance(node, Call))
    return any(function.is_notation and not function.is_compound for function in functions)


_WORK_OF_COMPLEX = {
    "abs": "complex.work_abs",
    "arg": "complex.work_arg",
    "real": "complex.work_real",
    "imag": "complex.work_imag",
}


class ComponentLedger:
    def __init__(self, problem: ScalarProblem, wholes: Mapping[str, Compound], style: Style) -> None:
        self.wholes = dict(wholes)
        self.known = {row.symbol for row in problem.givens}
        self.taken = {
            *problem.symbols(),
            *wholes,
            *(name for whole in wholes.values() for name in whole.symbols),
        }
        self.faces: dict[str, Box] = {
            name: marked(symbol_box(name), whole.is_complex) for name, whole in wholes.items()
        }
        if problem.complex:
            self.faces[J.name] = IMAGINARY_UNIT
        self.layout = Layout(style, inline=True)
        self.layout.faces = self.faces
        self.calculated: list[Calculated] = []
        self.equations: list[Equation] = []
        self.conditions: list[Condition] = []
        self.helpers: dict[Expr, Sym] = {}
        self.constants: dict[str, Real] = {}  # components that are the same in every variant and plot
        self.zeros: set[str] = set()
        self.left_out: dict[str, None] = {}
        self.where, self.label = problem.where, ""  # of the typed equation that is being worked on
        self._note_givens(problem)

    def _note_givens(self, problem: ScalarProblem) -> None:
        """Notes the components that are the same in every variant, so that zeros can drop out."""
        varied = {name for plot in problem.plots for name in (plot.against, *names(plot.family or ZERO))}
        rows = [
            row for row in problem.givens if row.whole and row.whole.is_fixed and row.symbol not in varied
        ]
        for given in sorted(rows, key=lambda row: row.is_defined):
            if given.value:
                self._note(given.symbol, given.value)
            if given.symbol in self.constants and not given.is_defined:
                self.constants[given.symbol] = to_si(self.constants[given.symbol], given.unit or PURE)
        for name, whole in self.wholes.items():
            for symbol, function in zip(
                whole.symbols if whole.is_polar else (), ("abs", "arg"), strict=False
            ):
                self.faces[symbol] = self.layout.box(call(function, Sym(name)))

    def _note(self, name: str, formula: Expr) -> None:
        """Remembers whether the component is a constant, and whether it is zero."""
        if self.constants.keys() >= set(names(formula)):
            with suppress(Undefined):
                self.constants[name] = Arithmetic().value(formula, self.constants)
        is_zero = Splitter({}, self._is_zero).split(formula).parts == (ZERO,)
        if is_zero or self.constants.get(name) == 0:
            self.zeros.add(name)

    def _is_zero(self, part: Expr) -> bool:
        return isinstance(part, Sym) and part.name in self.zeros

    def without_zeros(self) -> Splitter:
        """A splitter that drops the components known to be zero, for equations yet to be solved."""

        def is_zero(part: Expr) -> bool:
            if found := self._is_zero(part):
                self.left_out.update(dict.fromkeys(names(part)))
            return found

        return Splitter(self.wholes, is_zero)

    def turn_to(self, each: CompoundEquation) -> None:
        """Makes this the typed equation to which new rows are attributed."""
        self.where, self.label = each.equation.where, each.label

    def symbols_of(self, name: str) -> list[str]:
        return self.wholes[name].symbols if name in self.wholes else [name]

    def unknowns(self, *exprs: Expr) -> list[str]:
        return [name for name in names(*exprs) if not self.known.issuperset(self.symbols_of(name))]

    def kind(self, expr: Expr) -> str:
        return in_outline(self.wholes).split(expr).kind

    def with_helpers(self, expr: Expr, *, is_open: bool = False) -> Expr:
        """The expression with a symbol for each vector operation that can be calculated now.

        An equation that `is_open` keeps its cross products, and gets symbols for long complex numbers.
        """
        if not expr.children:
            return expr
        stays = is_open and isinstance(expr, Call) and expr.name == "cross"
        if stays or not self.is_ready(expr):
            expr = map_children(expr, lambda child: self.with_helpers(child, is_open=is_open))
            is_known = not self.unknowns(expr) and not has_constructs(expr)
            needs_name = (
                is_open
                and is_known
                and self.kind(expr) == "complex"
                and is_long(Splitter(self.wholes).split(expr))
            )
            return self.helper(expr, say("complex.value_of")) if needs_name else expr
        assert isinstance(expr, Call)
        if (
            isinstance(plain := in_outline(self.wholes).split(expr).parts[0], Sym)
            and self.kind(expr) == "real"
        ):
            return plain
        if expr.name == "unit":
            return self._unit_vector(expr)
        if self.kind(expr.arguments[0]) == "complex":
            return self.helper(expr, say(_WORK_OF_COMPLEX[expr.name]))
        name = "norm" if expr.name == "abs" else expr.name
        return self.helper(
            Call(name, expr.arguments), say("vector.work_dot" if name == "dot" else "vector.work_norm")
        )

    def is_operation(self, expr: Expr) -> bool:
        """Whether it is a product of vectors, a magnitude or the like, which gets a line of its own."""
        return isinstance(expr, Call) and expr.name in _NAMED and self.kind(expr.arguments[0]) != "real"

    def is_ready(self, expr: Expr) -> bool:
        """Whether it is a vector operation whose operands are all known."""
        return self.is_operation(expr) and not self.unknowns(expr) and not has_constructs(expr)

    def fresh(self, *wishes: str) -> str:
        """Reserves and returns the first of these names that is free, with its components."""
        numbered = (f"{wishes[-1]}_{number}" for number in count(2))
        for name in (wish for group in (wishes, numbered) for wish in group):
            family = {name, *component_names(name, "vector"), *component_names(name, "complex")}
            if self.taken.isdisjoint(family):
                self.taken |= family
                return name
        raise AssertionError

    def new_symbol(self, name: str, like: Split, face: Box) -> Sym:
        self.faces[name] = face
        if like.kind != "real":
            parts = component_names(name, "complex" if like.kind == "complex" else "vector", len(like.parts))
            self.wholes[name] = Compound(like.kind == "complex", tuple(map(Sym, parts)))
        return Sym(name)

    def standing_for(self, expr: Expr, found: Split) -> Sym:
        """A symbol that prints as the expression."""
        stem = expr.name if isinstance(expr, Call) else "value"
        inside = "_".join(name.replace("'", "") for name in names(expr))[:30].rstrip("_.")
        box = self.layout.box(expr)
        face = Fence(box) if needs_brackets(expr) or not isinstance(expr, Call) else box
        symbol = self.new_symbol(self.fresh(f"{stem}_{inside or 1}"), found, face)
        for at, part in enumerate(self.symbols_of(symbol.name) if found.kind != "real" else ()):
            if found.kind == "complex":
                self.faces[part] = self.layout.box(call(("real", "imag")[at], expr))
            else:
                self.faces[part] = Script(face, below=symbol_box("xyz"[at]))
        return symbol

    def helper(self, expr: Expr, text: Message) -> Sym:
        """The symbol for the expression, which is calculated in a step the first time."""
        if expr not in self.helpers:
            self.helpers[expr] = self.standing_for(expr, in_outline(self.wholes).split(expr))
            self.define(self.helpers[expr].name, expr, text)
            self.calculated[-1] = replace(self.calculated[-1], is_named=False)
        return self.helpers[expr]

    def _unit_vector(self, expr: Call) -> Sym:
        """The symbol for this unit vector, which gets a step of its own on first use."""
        if expr not in self.helpers:
            (vector,) = expr.arguments
            subscript = _direction(vector)
            name = self.fresh(f"e_{subscript}", f"u_{subscript}")
            face = marked(symbol_box(name), is_complex=False)
            self.helpers[expr] = self.new_symbol(name, in_outline(self.wholes).split(vector), face)
            self.define(name, expr, say("vector.work_unit", MessageKind.UNIT_VECTOR, vector=vector))
        return self.helpers[expr]

    def define(
        self,
        name: str,
        formula: Expr,
        text: Message,
        lead: Iterable[Step] = (),
        matrix: Sequence[Sequence[Expr]] = (),
    ) -> None:
        """Records the calculation of a symbol from a formula in known symbols."""
        formula = self._in_steps(formula)
        hidden: list[str] = []

        def shorten(expr: Expr, found: Split) -> Split:
            if not is_long(found):
                return found
            parts = self.symbols_of(self.standing_for(expr, found).name)
            hidden.extend(parts)
            self._equate(parts, found.parts)
            return Split(found.kind, tuple(map(Sym, parts)))

        results = self.symbols_of(name)
        self._equate(results, Splitter(self.wholes, shorten=shorten).sides(Sym(name), formula)[1].parts)
        if name in self.wholes and self.wholes[name].is_complex:
            results += self._polar_form(Sym(name))
        rows = tuple(map(tuple, matrix))
        self.calculated.append(
            Calculated(name, formula, text, tuple(results), tuple(hidden), lead=tuple(lead), matrix=rows)
        )

    def _in_steps(self, formula: Expr) -> Expr:
        """The formula with symbols for its inner operations, so that a line holds only one."""
        if not isinstance(formula, Call) or not self.is_operation(formula):
            return self.with_helpers(formula)
        if formula.name != "unit":
            return map_children(formula, self.with_helpers)
        (vector,) = formula.arguments
        self.require_nonzero(vector, say("vector.no_direction", part=vector))
        return Div(self.with_helpers(vector), self.with_helpers(call("norm", vector)))

    def value_of(self, expr: Expr) -> Expr:
        """A symbol for a known complex expression, or the expression itself if it is simple."""
        has_parts = isinstance(expr, Sym) and not (
            expr.name in self.wholes and self.wholes[expr.name].is_polar
        )
        is_simple = has_parts or self.kind(expr) != "complex" or has_constructs(expr)
        return expr if is_simple else self.helper(expr, say("complex.value_of"))

    def require_nonzero(self, expr: Expr, complaint: Message) -> None:
        length = self.with_helpers(call("abs" if self.kind(expr) == "complex" else "norm", expr))
        self.conditions.append(Condition(self.where, Relation((length, ZERO), ("!=",)), complaint))

    def _polar_form(self, symbol: Sym) -> list[str]:
        """Defines symbols for the complex number's magnitude and angle, and returns their names."""
        found = []
        for expr in (call("abs", symbol), call("arg", symbol)):
            formula = Splitter(self.wholes).split(expr)
            self.helpers[expr] = self.standing_for(expr, formula)
            found.append(self.helpers[expr].name)
            self._equate(found[-1:], formula.parts)
        return found

    def _equate(self, symbols: Sequence[str], parts: Sequence[Expr]) -> None:
        for name, part in zip(symbols, parts, strict=True):
            self.equations.append(Equation(self.where, Sym(name), part, within=self.label))
            self.known.add(name)
            self._note(name, part)


def _direction(vector: Expr) -> str:
    """The subscript of a unit vector: AB for r_AB, and for B - A."""
    match vector:
        case Sym(name) if name.startswith("r_"):
            return name[2:].replace("'", "")
        case Sym(name):
            return name.replace("_", "").replace("'", "").replace(".", "")
        case Add((Sym() as end, Neg(Sym() as start))):
            return _direction(start) + _direction(end)
    return "1"
