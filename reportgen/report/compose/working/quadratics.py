"""A quadratic in numbers: its three coefficients first, and then the usual formula."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.faults import say
from reportgen.maths import tree
from reportgen.maths.algebra import is_literal
from reportgen.maths.tree import TWO, Add, Div, Expr, Mul, Neg, Num, Pow, Sym, call, count, names
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import Unit
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import Line
from reportgen.model.document import Maths, Passage
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.printable import has_printable_unit
from reportgen.report.compose.numbers_in.substitution import value_of
from reportgen.report.compose.writer import Writer

_LETTERS = (("a", "b", "c"), ("A", "B", "C"), *((f"{x}_2", f"{x}_1", f"{x}_0") for x in "kcq"))


@dataclass(frozen=True)
class InCoefficients:
    before: Sequence[Line]  # down to the standard form
    coefficients: Passage
    used: Sequence[tuple[str, Unit]]
    after: Sequence[Line]


def in_coefficients(lines: Sequence[Line], numbers: Numbers, writer: Writer) -> InCoefficients | None:
    """None if there is no quadratic formula, or its coefficients have no values that could be printed."""
    at = next((at for at, line in enumerate(lines) if line.coefficients), None)
    if at is None:
        return None
    both, taken, *later = lines[at:]
    in_use = {name.partition("(")[0] for name in numbers.task.quantities}  # a(t) has the letter a
    letters = next((each for each in _LETTERS if in_use.isdisjoint(each)), None)
    has_values = numbers.solution.letters.isdisjoint(names(*both.coefficients))
    if not letters or not has_values or not all(count(taken.sides[-1], line.sides[-1]) for line in later):
        return None
    if not all(has_printable_unit(numbers, each) for each in both.coefficients):
        return None
    if not all(value_of(numbers, each).is_faithful for each in both.coefficients if names(each)):
        return None
    for name, expr in zip(letters, both.coefficients, strict=True):
        numbers.define(
            name, expr, value_of(numbers, expr).unit if names(expr) else SI.unit(numbers.dimension_of(expr))
        )
    forms = _root(*map(Sym, letters), is_plus=taken.moves[0].kind == MessageKind.PLUS_SIGN)[
        : len(taken.sides) - 1
    ]
    units = dict(value_of(numbers, forms[-1]).used)  # so that none has to be converted again
    worked = [
        value_of(numbers, expr, units[name], insist=True) if names(expr) else None
        for name, expr in zip(letters, both.coefficients, strict=True)
    ]
    chains = []
    for name, expr, found in zip(letters, both.coefficients, worked, strict=True):
        numbers.define(name, expr, found.unit if found else units[name])
        is_bare = isinstance(expr.operand if isinstance(expr, Neg) else expr, Sym)
        working = [found.numbers] if found and not is_bare else []
        chains.append([Sym(name), expr, *([] if is_literal(expr) else [*working, numbers.measure(name)])])
    shorter = {taken.sides[-1]: forms[-1]}
    after = [
        Line(taken.key, (*both.moves, *taken.moves), (taken.sides[0], *forms)),
        *(replace(line, sides=tuple(tree.replace(side, shorter) for side in line.sides)) for line in later),
    ]
    message = say("step.coefficients_of", source=both.source) if both.source else say("step.coefficients")
    passage = Passage(
        writer.sentence(message, ":"),
        Maths(tuple(map(writer.chain, chains))),
        in_letters=writer.maths(*(chain[:2] for chain in chains)),
    )
    return InCoefficients(
        lines[:at], passage, [pair for found in worked if found for pair in found.used], after
    )


def _root(a: Expr, b: Expr, c: Expr, *, is_plus: bool) -> tuple[Expr, Expr]:
    """The usual form, and the one with a rational numerator."""
    root = call("sqrt", Add((Pow(b, TWO), Neg(Mul((Num("4"), a, c))))))
    own, other = (root, Neg(root)) if is_plus else (Neg(root), root)
    return Div(Add((Neg(b), own)), Mul((TWO, a))), Div(Mul((TWO, c)), Add((Neg(b), other)))
