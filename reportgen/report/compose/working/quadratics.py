"""A quadratic in numbers: its three coefficients first, and then the usual formula."""

from collections.abc import Mapping, Sequence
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
    """The lines of a quadratic, rewritten in a, b and c. None if those have no printable values."""
    at = next((at for at, line in enumerate(lines) if line.coefficients), None)
    if at is None:
        return None
    both, taken, *later = lines[at:]
    in_use = {name.partition("(")[0] for name in numbers.task.quantities}  # a(t) has the letter a
    letters = next((each for each in _LETTERS if in_use.isdisjoint(each)), None)
    carries_on = all(count(taken.sides[-1], line.sides[-1]) for line in later)
    if not letters or not carries_on or not _have_printable_values(both.coefficients, numbers):
        return None
    for name, expr in zip(letters, both.coefficients, strict=True):
        numbers.define(
            name, expr, value_of(numbers, expr).unit if names(expr) else SI.unit(numbers.dimension_of(expr))
        )
    forms = _root(*map(Sym, letters), is_plus=taken.moves[0].kind == MessageKind.PLUS_SIGN)[
        : len(taken.sides) - 1
    ]
    units = dict(value_of(numbers, forms[-1]).used)  # so that none has to be converted again
    chains, used = _coefficient_lines(dict(zip(letters, both.coefficients, strict=True)), units, numbers)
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
    return InCoefficients(lines[:at], passage, used, after)


def _have_printable_values(coefficients: Sequence[Expr], numbers: Numbers) -> bool:
    return (
        numbers.solution.letters.isdisjoint(names(*coefficients))
        and all(has_printable_unit(numbers, each) for each in coefficients)
        and all(value_of(numbers, each).is_faithful for each in coefficients if names(each))
    )


def _coefficient_lines(
    coefficients: Mapping[str, Expr], units: Mapping[str, Unit], numbers: Numbers
) -> tuple[list[list[Expr]], list[tuple[str, Unit]]]:
    """The line `a = formula = numbers = value` of each coefficient, and the units in which values went in."""
    worked = {
        name: value_of(numbers, expr, units[name], insist=True)
        for name, expr in coefficients.items()
        if names(expr)
    }
    chains = []
    for name, expr in coefficients.items():
        found = worked.get(name)
        numbers.define(name, expr, found.unit if found else units[name])
        is_bare = isinstance(expr.operand if isinstance(expr, Neg) else expr, Sym)
        working = [found.numbers] if found and not is_bare else []
        chains.append([Sym(name), expr, *([] if is_literal(expr) else [*working, numbers.measure(name)])])
    return chains, [pair for found in worked.values() for pair in found.used]


def _root(a: Expr, b: Expr, c: Expr, *, is_plus: bool) -> tuple[Expr, Expr]:
    """One root in the usual form, and in the form with a rational numerator."""
    root = call("sqrt", Add((Pow(b, TWO), Neg(Mul((Num("4"), a, c))))))
    own, other = (root, Neg(root)) if is_plus else (Neg(root), root)
    return Div(Add((Neg(b), own)), Mul((TWO, a))), Div(Mul((TWO, c)), Add((Neg(b), other)))
