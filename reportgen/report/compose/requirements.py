"""`Require` rows, tested with their numbers."""

from collections.abc import Collection, Iterator

from reportgen.faults import Message, say
from reportgen.maths.arithmetic import Undefined
from reportgen.maths.constructs.cases import is_condition
from reportgen.maths.tree import Call, Relation, Sym, equality, names, walk
from reportgen.model.solution import OtherRoot
from reportgen.report.compose.constructs.cases import common_unit
from reportgen.report.compose.constructs.explanation import amount_of, fewest_digits, stated
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.printable import has_printable_unit, takes_plain_numbers


def _can_be_worked(relation: Relation, numbers: Numbers) -> bool:
    """Whether the page can show the condition with numbers."""
    sides = relation.sides
    if any(
        is_condition(node) or (isinstance(node, Call) and node.name == "integer") for node in walk(*sides)
    ):
        return False
    has_values = numbers.solution.values.keys() - numbers.solution.letters >= set(names(*sides))
    is_plain = has_values and takes_plain_numbers(*sides)
    return is_plain and all(has_printable_unit(numbers, side) for side in sides if names(side))


class Requirements:
    """Tests each `Require` row once, as soon as its unknowns have values. Plain bounds are skipped."""

    def __init__(self, numbers: Numbers) -> None:
        self.numbers = numbers
        problem = numbers.task.problem
        self.givens = {given.symbol for given in problem.givens}
        self.waiting = [
            row.relation
            for row in problem.requirements
            if not row.message and not self.givens.issuperset(row.symbols) and not _is_bound(row.relation)
        ]

    def due(self, found: Collection[str]) -> Iterator[Message]:
        for relation in list(self.waiting):
            if self.givens.union(found).issuperset(names(*relation.sides)):
                self.waiting.remove(relation)
                if _can_be_worked(relation, self.numbers):
                    yield say("step.requirement", condition=relation, sides=self._sides(relation))

    def _sides(self, relation: Relation) -> tuple[Relation, ...]:
        """The condition's sides with their values in one unit, in enough digits to differ."""
        numbers, unit = self.numbers, common_unit(relation.sides, self.numbers)
        different = len({f"{float(numbers.value(side).real):.12g}" for side in relation.sides})

        def tells_apart(extra: int) -> bool:
            return len({float(amount_of(numbers, s, unit, extra).text) for s in relation.sides}) >= different

        extra = fewest_digits(numbers, tells_apart)
        return tuple(stated(numbers, side, unit, extra) for side in relation.sides if names(side))


def _is_bound(relation: Relation) -> bool:
    first, *more = (side for side in relation.sides if names(side))
    return isinstance(first, Sym) and not more


def sides_at(other: OtherRoot, numbers: Numbers) -> tuple[Relation, ...]:
    """The values that a rejected root gives to the sides of the condition that it fails."""
    relation = other.about
    if not isinstance(relation, Relation) or not _can_be_worked(relation, numbers):
        return ()
    givens = {given.symbol for given in numbers.task.problem.givens}
    own = set(map(Sym, other.values))
    sides = [side for side in relation.sides if side not in own and not givens.issuperset(names(side))]
    if not other.leads_to.keys() >= set(names(*sides)):
        return ()
    try:
        values = [numbers.arithmetic.value(side, other.leads_to).real for side in sides]
    except Undefined:
        return ()
    return tuple(
        equality(side, numbers.amount(value, common_unit(relation.sides, numbers)))
        for side, value in zip(sides, values, strict=True)
    )
