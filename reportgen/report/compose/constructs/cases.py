"""The conditions of a case, tested with numbers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from reportgen.maths.arithmetic import Undefined
from reportgen.maths.boxes import Box, Glyphs, Space, row
from reportgen.maths.conditions import Comparison, holds
from reportgen.maths.constructs.cases import relations_in
from reportgen.maths.printers.layout import relation_sign
from reportgen.maths.tree import Call, Expr, Measure, Num, Relation, Sym, names
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.document import Maths
from reportgen.report.compose.constructs.explanation import amount_of, fewest_digits, stated
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.substitution import value_of
from reportgen.report.compose.writer import Writer

_GAP = Space(0.3)


def tested(premises: Sequence[Expr], numbers: Numbers, writer: Writer) -> Maths:
    """A line in numbers for each comparison, with the signs that are true."""
    lines: list[tuple[Box, ...]] = []
    for relation in (relation for premise in premises for relation in relations_in(premise)):
        with suppress(Undefined):  # an earlier comparison may have made this one needless
            lines += _lines(relation, numbers, writer)
    return Maths(tuple(dict.fromkeys(lines)))


def _lines(relation: Relation, numbers: Numbers, writer: Writer) -> Iterator[tuple[Box, ...]]:
    """The lines that test the condition with numbers."""
    layout, values, sides = writer.display, numbers.solution.values, relation.sides
    if isinstance(first := sides[0], Call) and first.name == "integer":
        sign = "∈" if holds(relation, values, numbers.arithmetic) else "∉"
        yield (
            row(
                layout.box(stated(numbers, first.arguments[0], PURE, 2)),
                relation_sign(sign),
                Glyphs("text", "ℤ"),
            ),
        )
        return

    def is_true(left: Expr, sign: str, right: Expr) -> bool:
        return bool(holds(Comparison(left, sign, right), values, numbers.arithmetic))

    def tells_apart(extra: int) -> bool:
        pairs = (pair for pair in pairwise(sides) if not is_true(pair[0], "=", pair[1]))
        return all(
            len({float(amount_of(numbers, side, unit, extra).text) for side in two}) > 1 for two in pairs
        )

    unit = common_unit(sides, numbers)
    extra, chains = fewest_digits(numbers, tells_apart), []
    for side in sides:
        chain = stated(numbers, side, unit, extra)
        if len(chain.sides) > 2 and not isinstance(side, Sym):
            yield writer.chain(chain.sides)
            chain = Relation((side, chain.sides[-1]), ("=",))
        chains.append(writer.chain(chain.sides))
    line = list(chains[0])  # parted at each `=`, so that it lines up with the working above it
    for (left, right), typed, (first_box, *more) in zip(
        pairwise(sides), relation.signs, chains[1:], strict=True
    ):
        sign = next(sign for sign in (typed, "<", ">", "=") if is_true(left, sign, right))
        line[-1:] = [row(line[-1], _GAP, relation_sign(sign), _GAP, first_box), *more]
    yield tuple(line)


def common_unit(sides: Sequence[Expr], numbers: Numbers) -> Unit:
    """The unit in which to show all sides of a comparison."""
    if any(isinstance(side, Num) and side.value for side in sides):
        return PURE
    units = [side.unit for side in sides if isinstance(side, Measure)]
    units += [numbers.unit_of(side.name) for side in sides if isinstance(side, Sym)]
    return units[0] if units else value_of(numbers, max(sides, key=lambda side: len(names(side)))).unit
