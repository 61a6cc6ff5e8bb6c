"""Gives each construct its step, once, as soon as its arguments have values."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths.constructs.cases import (
    Case,
    case_taken,
    cases_of,
    decided,
    is_choice,
    is_condition,
    premises,
)
from reportgen.maths.constructs.columns import READINGS, columns_in, is_column
from reportgen.maths.constructs.evaluation import is_construct
from reportgen.maths.constructs.rounding import is_rounding
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.tree import Call, Expr, children, count, names
from reportgen.model.assuming import problem_assuming
from reportgen.model.derivation import Assumption, Cite, Line, Stage
from reportgen.model.document import Passage
from reportgen.model.step import Mention
from reportgen.report.compose.constructs.cases import tested
from reportgen.report.compose.constructs.explanation import Explanation
from reportgen.report.compose.constructs.fluids import FluidSteps
from reportgen.report.compose.constructs.rounding import explain_rounding, to_a_step
from reportgen.report.compose.constructs.tables import TableSteps
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.stand_ins import cell_read, with_stand_ins
from reportgen.report.compose.writer import Writer


class ConstructSteps:
    """Prints the steps of cases, roundings, tables and fluids.

    `found` are the unknowns that the page has worked out so far. Its owner keeps adding to it.
    """

    def __init__(self, numbers: Numbers, writer: Writer, found: Collection[str]) -> None:
        self.numbers = numbers
        self.writer = writer
        self.found = found
        self.solution = numbers.solution
        self.typed = self.solution.task.problem
        self.problem = problem_assuming(self.typed, self.solution.derivation.assumed)
        self.tables = TableSteps(numbers, writer)
        self.fluids = FluidSteps(numbers, writer)
        self.done: set[Expr] = set()
        self.to_assume = list(self.solution.derivation.assumed)
        self.to_confirm: list[Expr] = []

    @property
    def tested_symbols(self) -> list[str]:
        return names(*(premise for each in self.solution.derivation.assumed for premise in each.premises))

    def is_known(self, *exprs: Expr) -> bool:
        known = {*(given.symbol for given in self.typed.givens), *self.found} - self.solution.letters
        return known.issuperset(names(*exprs))

    def assumptions(self, stage: Stage) -> Iterator[Passage]:
        """The stage's equations in the case at hand. From here on, each is cited in this form."""
        for index in stage.equations:
            if due := [each for each in self.to_assume if each.equation == index]:
                self.to_assume = [each for each in self.to_assume if each.equation != index]
                yield from self._assumed(index, due)

    def _assumed(self, index: int, due: Sequence[Assumption]) -> Iterator[Passage]:
        """The passages that write an equation out for the case that is assumed or known."""
        writer, row = self.writer, self.problem.equations[index]
        conditions = tuple(dict.fromkeys(premise for each in due for premise in each.premises))
        key = "cases.assume" if conditions else "table.write_out"
        if conditions and self.is_known(*conditions):
            key = "cases.becomes"
            yield from self.passages(*conditions)
            text = writer.sentence(say("cases.test", equation=Cite(index)), ":")
            yield Passage(text, tested(conditions, self.numbers, writer), quotes_values=True)
        else:
            self.to_confirm += conditions
        text = writer.sentence(say(key, equation=Cite(index), conditions=conditions), ":")
        writer.numbers[Mention(f"#typed {index}")] = writer.numbers.pop(index)
        maths = writer.maths((row.left, row.right))
        yield Passage(text, maths, writer.number(index), maths)

    def confirmation(self) -> Iterator[Passage]:
        """The passages that confirm the assumed cases, once their symbols have values."""
        if not self.to_confirm or not self.is_known(*self.to_confirm):
            return
        conditions, self.to_confirm = self.to_confirm, []
        yield from self.passages(*conditions)
        text = self.writer.sentence(say("cases.confirm", conditions=tuple(conditions)), ":")
        yield Passage(text, tested(conditions, self.numbers, self.writer), quotes_values=True)
        for message in self.solution.refuted if not self.to_assume and len(self.solution.refuted) < 3 else ():
            yield self.writer.passage(message, quotes_values=True)

    def of_equations(self, indices: Sequence[int]) -> Iterator[Passage]:
        rows = [self.problem.equations[index] for index in indices]
        return self.passages(*(side for row in rows for side in (row.left, row.right)))

    def of_the_rest(self) -> Iterator[Passage]:
        """The steps of the constructs that stand only in surplus equations and `Verify` rows."""
        yield from self.of_equations(self.solution.derivation.surplus)
        relations = (relation for row in self.typed.verifications for relation in row.relations)
        yield from self.passages(*(side for relation in relations for side in relation.sides))

    def choices(self) -> Iterator[Passage]:
        if chosen := tuple(self.tables.chosen):
            yield self.writer.passage(say("table.chosen", rows=chosen), quotes_values=True)

    def _taken(self, choice: Call) -> Case | None:
        if not self.is_known(*(case.condition for case in cases_of(choice) if case.condition)):
            return None
        return case_taken(choice, self.solution.values, self.numbers.arithmetic)

    def take(self, choice: Call) -> Case:
        """The case that applies, for a caller that says why in its own words."""
        self.done.add(choice)
        return case_taken(choice, self.solution.values, self.numbers.arithmetic)

    def in_its_case(self, line: Line) -> Line:
        if not self.numbers.has_constructs:
            return line
        return replace(line, sides=tuple(map(self._decided, line.sides)))

    def _decided(self, expr: Expr) -> Expr:
        return decided(expr, lambda choice: None if columns_in(choice) else self._taken(choice))

    def tests(self, *exprs: Expr) -> Iterator[Passage]:
        """The passages that show which case applies, for each choice in the expressions."""
        return self._passages([node for node in self._pending(*exprs) if is_choice(node)])

    def passages(self, *exprs: Expr) -> Iterator[Passage]:
        """The steps of all constructs in the expressions whose arguments are known."""
        return self._passages(self._pending(*exprs))

    def _pending(self, *exprs: Expr) -> list[Call]:
        """The constructs that can have their step now, each after those that it rests on."""
        found: list[Call] = []
        for expr in exprs if self.numbers.has_constructs else ():
            is_own = isinstance(expr, Call) and not is_condition(expr) and not columns_in(expr)
            if isinstance(expr, Call) and is_own and is_choice(expr):
                if case := self._taken(expr):
                    found += [*self._pending(*premises(expr, case)), expr, *self._pending(case.value)]
                continue
            found += [] if is_column(expr) else self._pending(*children(expr))
            if isinstance(expr, Call) and is_own and (is_rounding(expr) or is_construct(expr)):
                found += [expr] if self.is_known(expr) else []
        return [node for node in dict.fromkeys(found) if node not in self.done]

    def _passages(self, nodes: Sequence[Call]) -> Iterator[Passage]:
        """A step for each of the constructs that has none yet."""
        for node in nodes:
            if node in self.done:
                continue
            if is_choice(node):
                yield from self._test(node)
                continue
            explanation = self._explained(node, nodes)
            yield from explanation.lead
            if node.name != "sum" or explanation.working:
                yield self._line(node, explanation)

    def _test(self, choice: Call) -> Iterator[Passage]:
        """The passages that test an `if`'s conditions, and say which case applies."""
        case = self._taken(choice)
        assert case
        conditions = premises(choice, case)
        yield from self.passages(*conditions)
        self.done.add(choice)
        rows = (each for each in enumerate(self.problem.equations) if each[0] in self.writer.numbers)
        homes = [Cite(index) for index, row in rows if count(choice, row.left, row.right)]
        message = say(
            "cases.applies_in" if homes else "cases.applies", equation=tuple(homes), conditions=conditions
        )
        maths = tested(conditions, self.numbers, self.writer)
        yield Passage(self.writer.sentence(message, ":"), maths, quotes_values=True)

    def _explained(self, node: Call, beside: Sequence[Call] = ()) -> Explanation:
        """The step of one construct. A sum shares its table with the sums `beside` it."""
        is_tabled = node in self.tables.summed
        self.done.add(node)
        if is_fluid(node):
            return self.fluids.property(node)
        if node.name in READINGS:
            return self.tables.reading(node)
        if node.name != "sum":
            return explain_rounding(node, self.numbers)
        together = [
            other
            for other in beside
            if other.name == "sum"
            and self.tables.table_of(other) == self.tables.table_of(node)
            and self._pending(other) == [other]
        ]
        lead = () if is_tabled else (self.tables.working_columns([node, *together]),)
        return replace(self.tables.total(node), lead=lead)

    def _line(self, node: Call, explanation: Explanation) -> Passage:
        (name,) = names(with_stand_ins(self.numbers, node))
        chain = (node, *explanation.working, self.numbers.measure(name))
        text = self.writer.sentence(explanation.move, ":")
        return Passage(text, self.writer.maths(chain), quotes_values=True)

    def as_result_line(self, name: str, formula: Expr) -> Explanation | None:
        """The step of a formula that is a single construct, to serve as its result's line; or None."""
        stepped = to_a_step(formula)
        node, pending = stepped[0] if stepped else formula, self._pending(formula)
        if not pending or pending[-1] != node:
            return None
        inner = tuple(self._passages(pending[:-1]))
        explanation = explain_rounding(formula, self.numbers) if stepped else self._explained(pending[-1])
        self.done.add(node)
        self.numbers.settle(name, explanation.unit)
        self.numbers.favour(explanation.unit)
        if cell := cell_read(self.numbers, node):
            self.numbers.keep_digits(name, cell.text, cell.unit)
        return replace(explanation, lead=(*inner, *explanation.lead))
