"""`Verify` rows on the page: the question, both sides with their numbers, and yes or no."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from reportgen.faults import say
from reportgen.maths.arithmetic import Undefined, from_si
from reportgen.maths.boxes import Box, Glyphs, Space, row
from reportgen.maths.conditions import Comparison, holds
from reportgen.maths.numbers import MAX_DIGITS
from reportgen.maths.printers.layout import relation_sign
from reportgen.maths.tree import Call, Expr, Measure, Relation, Sym, names
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.document import Item, Maths, Page, Passage, Ruling, Value
from reportgen.model.problem import AlgebraicProblem, Verification
from reportgen.model.text import Quoted, Rich
from reportgen.report.compose.constructs.cases import common_unit
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.substitution import value_of
from reportgen.report.compose.writer import Writer
from reportgen.solve.verifying import decided, verdict_name


def question_items(problem: AlgebraicProblem, writer: Writer) -> tuple[Item, ...]:
    """An item for each `Verify` row, with nothing that gives its answer away."""
    return tuple(
        Item(
            verdict_name(at),
            Maths(((_in_letters(each, writer),),)),
            _as_question(each, writer) or (writer.words["verify.yes_or_no"],),
            ruling=Ruling(each.relations),
        )
        for at, each in enumerate(problem.verifications)
    )


def _in_letters(verification: Verification, writer: Writer) -> Box:
    return _all_of([writer.inline.box(relation) for relation in verification.relations])


def _all_of(boxes: Sequence[Box]) -> Box:
    joint = row(Space(0.5), Glyphs("operator", "∧"), Space(0.5))
    return row(boxes[0], *(part for box in boxes[1:] for part in (joint, box)))


def _as_question(verification: Verification, writer: Writer) -> Rich:
    """The row's claim with a question mark, so that it does not read like a fact."""
    text = writer.prose(verification.claim)
    if text and isinstance(last := text[-1], str):
        return (*text[:-1], last.rstrip(".:!? ") + "?")
    return (*text, "?") if text else ()


def with_verifications(page: Page, numbers: Numbers, writer: Writer) -> Page:
    """The page with each test added to the solution, and each verdict to the answers."""
    for at, verification in enumerate(numbers.task.problem.verifications):
        test = _Test(verdict_name(at), verification, numbers, writer)
        *earlier, working = page.sections
        calculation = page.calculation
        page = replace(
            page,
            sections=(*earlier, replace(working, passages=(*working.passages, *test.passages()))),
            answers=(*page.answers, test.answer()),
            calculation=calculation and replace(calculation, values={**calculation.values, **test.values}),
        )
    return page


class _Test:
    def __init__(self, name: str, verification: Verification, numbers: Numbers, writer: Writer) -> None:
        self.name, self.verification, self.numbers, self.writer = name, verification, numbers, writer
        self.holds = decided(verification, numbers.solution)
        self.values: dict[str, Value] = {}  # of the sides that are more than a symbol
        self.working: list[tuple[Box, ...]] = []
        self.live: list[str | Box | Quoted] = []
        relations = () if self.holds is None else verification.relations
        self.comparisons = [self._compared(relation) for relation in relations]

    def passages(self) -> Iterator[Passage]:
        """The passages that test a `Verify` row with numbers, and give the outcome."""
        writer, conditions = self.writer, self.verification.relations
        if self.holds is None:
            yield writer.passage(say("verify.cannot", conditions=conditions))
            return
        test = writer.sentence(say("verify.test", conditions=conditions), ":")
        outcome = writer.sentence(
            say("verify.met" if self.holds else "verify.not_met", conditions=conditions), ":"
        )
        comparison = Maths(((_all_of(self.comparisons),),))
        if not self.working:
            results = tuple(self.values)  # a spreadsheet has cells for these, and its own verdict
            yield Passage(outcome, comparison, results=results, quotes_values=not results, lasting_text=test)
            return
        yield Passage(test, Maths((self.working[0],)), results=tuple(self.values))
        yield from (Passage(maths=Maths((line,)), quotes_values=True) for line in self.working[1:])
        yield Passage(outcome, comparison, quotes_values=True)

    def answer(self) -> Item:
        """The verdict as an item among the answers."""
        writer, condition = self.writer, _in_letters(self.verification, self.writer)
        claim = _as_question(self.verification, writer)
        question = claim or writer.say(say("verify.whether", condition=self.verification.relations))
        stated = (*claim, " ", condition) if claim else (condition,)
        return Item(
            self.name,
            Maths(((_all_of(self.comparisons or [condition]),),), "described_answer"),
            (*question, " ", *writer.sentence(writer.words.verdict(self.holds))),
            ruling=Ruling(self.verification.relations, self.holds, stated, tuple(self.live)),
        )

    def _compared(self, relation: Relation) -> Box:
        """The relation's sides with their values, and between them the signs that are true."""
        first, layout = relation.sides[0], self.writer.display
        if isinstance(first, Call) and first.name == "integer":
            side = self._side(first.arguments[0], PURE, 2)
            is_whole = holds(relation, self.numbers.solution.values, self.numbers.arithmetic)
            return row(side, relation_sign("∈" if is_whole else "∉"), Glyphs("text", "ℤ"))
        unit = common_unit(relation.sides, self.numbers)
        signs = [
            self._sign(*pair, sign)
            for pair, sign in zip(pairwise(relation.sides), relation.signs, strict=True)
        ]
        extra = self._digits_to_tell_apart(relation.sides, unit)
        boxes = [
            self._side(side, unit, extra) if names(side) else layout.box(side) for side in relation.sides
        ]
        later = (
            row(Space(0.3), relation_sign(s), Space(0.3), b) for s, b in zip(signs, boxes[1:], strict=True)
        )
        return row(boxes[0], *later)

    def _is_true(self, left: Expr, sign: str, right: Expr) -> bool:
        return bool(
            holds(Comparison(left, sign, right), self.numbers.solution.values, self.numbers.arithmetic)
        )

    def _sign(self, left: Expr, right: Expr, typed: str) -> str:
        return next(sign for sign in (typed, "<", ">", "=") if self._is_true(left, sign, right))

    def _digits_to_tell_apart(self, sides: Sequence[Expr], unit: Unit) -> int:
        """The extra digits needed so that the page never says 40.00 > 40."""
        numbers = self.numbers
        unequal = [pair for pair in pairwise(sides) if not self._is_true(pair[0], "=", pair[1])]
        for extra in range(MAX_DIGITS - numbers.digits):
            shown = [
                {numbers.amount(numbers.value(s).real, unit, extra).text for s in two} for two in unequal
            ]
            if all(len(set(map(float, texts))) == 2 for texts in shown):
                return extra
        return 0

    def _side(self, side: Expr, unit: Unit, extra: int) -> Box:
        """The box of one side of the condition, with its value in this unit."""
        numbers, layout = self.numbers, self.writer.display
        if isinstance(side, Sym):
            name, own = side.name, numbers.unit_of(side.name)
            units = [unit] if own.converts_like(unit) else [own, unit]
            amounts = [numbers.measure(name, each, extra) for each in units]
        else:
            name, amounts = f"{self.name}.{len(self.values)}", [self._worked(side, unit, extra)]
            amount = from_si(numbers.value(side).real, unit)
            self.values[name] = Value(
                "formula", self.writer.inline.box(side), unit, layout.unit(unit), amount, side
            )
        self.live += ["; ", self.writer.inline.box(side), " = ", Quoted(name, layout.box(amounts[0]))]
        return layout.box(Relation((side, *amounts), ("=",) * len(amounts)))

    def _worked(self, side: Expr, unit: Unit, extra: int) -> Measure:
        """The side's value. The line that puts its numbers in is added to `working`."""
        value = self.numbers.value(side).real
        result = self.numbers.amount(value, unit, extra)
        try:
            found = value_of(self.numbers, side, unit)
        except Undefined:
            return result
        if found.is_faithful:
            first = [] if found.unit.converts_like(unit) else [self.numbers.amount(value, found.unit, extra)]
            self.working.append(self.writer.chain([side, found.numbers, *first, result]))
        return result
