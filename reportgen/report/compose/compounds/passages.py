"""The lines of a solution that are worked in whole vectors or complex numbers."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from reportgen.faults import say
from reportgen.maths.boxes import Box
from reportgen.maths.printers.compound_layout import determinant
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.tree import ZERO, Call, Expr, Sym, equality, names
from reportgen.maths.units.unit import DEGREE, Unit
from reportgen.message_kinds import MessageKind
from reportgen.model.compound import Calculated, TypedEquation
from reportgen.model.derivation import Cite, Explicit, Stage, stages_for
from reportgen.model.document import Maths, Passage
from reportgen.model.step import Mention
from reportgen.report.compose.compounds.chain import APPARENT, Chain, is_plain, likes_polar
from reportgen.report.compose.compounds.values import CompoundValues
from reportgen.report.compose.equations import step_passage
from reportgen.report.compose.working.lines import WorkedLines
from reportgen.solve.components.split import Splitter
from reportgen.solve.components.written_out import BASIS_ROW


def _distinct(boxes: Sequence[Box]) -> tuple[Box, ...]:
    texts = [plain(box).replace("(", "").replace(")", "") for box in boxes]
    return tuple(box for at, box in enumerate(boxes) if texts[at] not in texts[at + 1 : at + 2])


def _entries(each: Calculated) -> list[Expr]:
    return [entry for line in each.matrix for entry in line]


class CompoundSteps:
    """Prints a vector or complex calculation in place of the stages for its components."""

    def __init__(self, steps: WorkedLines) -> None:
        self.steps, self.numbers, self.writer = steps, steps.numbers, steps.writer
        self.wholes = CompoundValues(steps.numbers)
        self.compounds = steps.problem.compounds
        self.stages = {name: stage for stage in steps.solution.derivation.stages for name in stage.symbols}
        self.source = {
            name: each for each in self.compounds.calculated for name in (*each.results, *each.helpers)
        }
        self.begun: set[str] = set()

    def _inputs(self, each: Calculated) -> list[str]:
        return self.compounds.symbols_of(names(each.formula, *_entries(each)))

    def _has_numbers(self, each: Calculated) -> bool:
        """Whether all components have values, and the solver got each from its own formula."""
        solution, equations = self.steps.solution, self.steps.problem.equations
        for name in (*each.results, *each.helpers):
            stage = self.stages.get(name)
            if not isinstance(stage, Explicit) or equations[stage.equations[0]].left != Sym(name):
                return False
        used = (*each.results, *self._inputs(each))
        return all(name in solution.values and name not in solution.letters for name in used)

    def stages_for(self, wanted: Iterable[str]) -> list[Stage]:
        """The stages for the wanted symbols and for all components of their operands, in order."""
        symbols = set(wanted)
        while True:
            stages = stages_for(self.steps.solution.derivation.stages, symbols)
            sources = [self.source[name] for stage in stages for name in stage.symbols if name in self.source]
            more = {name for each in filter(self._has_numbers, sources) for name in self._inputs(each)}
            if symbols >= more:
                return self._in_order(stages)
            symbols |= more

    def _in_order(self, stages: Sequence[Stage]) -> list[Stage]:
        """The stages sorted so that each comes after all that its line rests on."""
        ordered: dict[int, Stage] = {}
        visited: set[int] = set()

        def visit(stage: Stage) -> None:
            if id(stage) in visited or stage not in stages:
                return
            visited.add(id(stage))
            each = self.source.get(stage.symbols[0])
            needed = self._inputs(each) if each and self._has_numbers(each) else stage.inputs()
            earlier = [other for other in stages[: stages.index(stage)] if other.equations == stage.equations]
            for other in (*earlier, *(self.stages[name] for name in needed if name in self.stages)):
                visit(other)
            ordered[id(stage)] = stage

        rank = {each.symbol: at for at, each in enumerate(self.compounds.calculated, 1)}
        is_early = [s for s in stages if s.symbols[0] in self.source and self._follows_from_givens(s)]
        for stage in (*sorted(is_early, key=lambda s: rank[self.source[s.symbols[0]].symbol]), *stages):
            visit(stage)
        return list(ordered.values())

    def _follows_from_givens(self, stage: Stage) -> bool:
        each = self.source[stage.symbols[0]]
        behind = stages_for(self.steps.solution.derivation.stages, self._inputs(each))
        equations = self.steps.problem.equations
        return all(
            equations[at].within or not equations[at].shown for other in behind for at in other.equations
        )

    def passages(self, stage: Stage) -> Iterator[Passage]:
        """The passages of the calculation that this stage begins. Its results join `result_keys`."""
        each = self.source.get(stage.symbols[0])
        if not each or each.symbol in self.begun:
            return
        self.begun.add(each.symbol)
        yield from (step_passage(step, None, self.writer) for step in each.lead)
        letters = self._in_letters(each)
        if not self._has_numbers(each):
            if len(letters) > 2 or each.text.kind != MessageKind.NUMBERS_PUT_IN:
                text = (
                    say("move.from", **each.text.values)
                    if each.text.kind == MessageKind.NUMBERS_PUT_IN
                    else each.text
                )
                maths = Maths((letters,))
                yield Passage(self.writer.sentence(text, ":"), maths, in_letters=maths)
            return
        chain = Chain(
            self.wholes, each.formula, self._wanted_units(each), self.writer.display, _entries(each)
        )
        yield from self._conversions(chain)
        sides = self._named(each)
        if each.matrix:
            sides = [*letters[:2], *chain.as_determinant(each.matrix)]
        else:
            sides += chain.steps(is_brief=each.text.kind == MessageKind.UNIT_VECTOR)
        has_working = len(sides) > len(letters) == 2
        sides += self._results(each, chain)
        key = -1 - len(self.steps.result_keys)
        self.steps.result_keys |= dict.fromkeys((*each.results, *each.helpers), key)
        sentence = self.writer.sentence(each.text, ":")
        if has_working and each.is_named and (source := self._typed_as(each)):
            # The formula is not printed again, and its equation is cited for the result.
            self.writer.numbers[key], self.steps.above = self.writer.numbers[source], None
            yield Passage(sentence, Maths((_distinct([sides[0], *sides[2:]]),)), results=each.results)
            return
        self.steps.above = Cite(key)
        maths = Maths((_distinct(sides),))
        yield Passage(sentence, maths, self.writer.number(key), Maths((letters,)), each.results)

    def _wanted_units(self, each: Calculated) -> list[Unit]:
        """The units that suit the result. Empty if the calculation is to choose one."""
        name = self.wholes.leading(each.symbol)
        if self.numbers.task.quantities[name].unit:
            return self.numbers.units_for(name)
        is_power = self.wholes.unit_of(each.symbol).dimension == APPARENT.dimension
        is_moment = isinstance(each.formula, Call) and each.formula.name == "cross"
        if is_moment or (is_power and each.symbol in self.compounds.wholes):
            return []  # they are in kN·m and VA, which a system of units would call kJ and W
        return [unit for unit in self.numbers.units_for(name) if is_plain(unit)]

    def _typed_as(self, each: Calculated) -> Mention | None:
        """The typed equation that has this very formula, or None."""
        sides = {Sym(each.symbol), each.formula}
        labels = (Mention(row.label) for row in self.compounds.typed if {row.left, row.right} == sides)
        return next(
            (
                label
                for label in labels
                if each.text == say("move.numbers_cited", MessageKind.NUMBERS_PUT_IN, source=label)
            ),
            None,
        )

    def _conversions(self, chain: Chain) -> Iterator[Passage]:
        """The sentence that converts earlier results. Givens are converted in their list."""
        wholes, givens = self.wholes, {given.symbol for given in self.steps.problem.givens}
        new = tuple(
            equality(Sym(name), wholes.measure(name), wholes.measure(name, unit))
            for name, unit in chain.units.items()
            if self.numbers.show_conversions([(wholes.leading(name), unit)])
            and wholes.leading(name) not in givens
        )
        if new:
            yield self.writer.passage(say("step.convert", conversions=new), quotes_values=True)

    def _named(self, each: Calculated) -> list[Box]:
        """The sides `symbol = formula`, or only the formula if the symbol prints as that."""
        symbol, formula = (self.writer.display.box(side) for side in (Sym(each.symbol), each.formula))
        return [symbol, formula] if each.is_named else [formula]

    def _in_letters(self, each: Calculated) -> tuple[Box, ...]:
        """The line's first sides, before any numbers: the symbol, a determinant, the formula."""
        box, formula = self.writer.display.box, each.formula
        if each.matrix:
            return box(Sym(each.symbol)), determinant(map(box, line) for line in each.matrix), box(formula)
        sides = self._named(each)
        if isinstance(formula, Call) and formula.name == "cross":
            rows = [
                tuple(map(box, Splitter(self.compounds.wholes).split(f).parts)) for f in formula.arguments
            ]
            sides.append(determinant([BASIS_ROW, *rows] if len(rows[0]) == 3 else rows))
        return tuple(sides)

    def _results(self, each: Calculated, chain: Chain) -> list[Box]:
        """The line's last sides: the result, in each form and unit that the page reports."""
        numbers, name, whole = self.numbers, each.symbol, self.compounds.wholes.get(each.symbol)
        if not whole:
            numbers.settle(name, chain.unit)
            values: list[Expr] = [*numbers.show_result(name, chain.unit)]
            return list(self.writer.chain(values, bold=name in self.steps.asked))
        numbers.settle(self.wholes.leading(name), chain.unit)
        home = self.wholes.unit_of(name)
        for part in each.results:
            is_angle = whole.is_complex and part == each.results[-1]
            numbers.settle(part, DEGREE if is_angle else home)
            numbers.show_result(part, DEGREE if is_angle else chain.unit)
        polar = likes_polar(each.formula)
        first = [] if chain.unit.converts_like(home) else [self.wholes.measure(name, chain.unit, polar=polar)]
        return list(self.writer.chain([*first, *self.wholes.forms(name, polar_first=polar)]))

    def to_check(self, valued: Collection[str]) -> TypedEquation | None:
        """The equation of a solved system by which to check it, or None. `valued` are the page's results."""
        sources = (self.source[name] for name in valued if name in self.source)
        known = {*valued, *self.steps.givens, *(name for each in sources for name in each.results)}
        options = [
            each
            for each in self.compounds.typed
            if each.is_simultaneous
            and all(map(self.wholes.has_value, names(each.left, each.right)))
            and known.issuperset(self.compounds.symbols_of(names(each.left, each.right)))
        ]

        def rank(each: TypedEquation) -> tuple[bool, bool]:
            symbols = self.compounds.symbols_of(names(each.left, each.right))
            return self.steps.asked.isdisjoint(symbols), ZERO in (each.left, each.right)

        return min(options, key=rank, default=None)

    def check(self, typed: TypedEquation) -> Iterator[Passage]:
        """The passage that shows both sides of a typed equation in numbers."""
        lines = []
        wanted: list[Unit] = []
        for side in sorted(
            filter(names, (typed.left, typed.right)), key=lambda side: not isinstance(side, Sym)
        ):
            chain = Chain(self.wholes, side, wanted, self.writer.display)
            wanted = wanted or [chain.unit]
            value = self.wholes.amount(
                chain.value, wanted[0], polar=likes_polar(typed.left) or likes_polar(typed.right)
            )
            steps = [] if isinstance(side, Sym) else chain.steps()
            lines.append(_distinct([self.writer.display.box(side), *steps, self.writer.display.box(value)]))
        text = self.writer.sentence(say("answer.check_sides", equation=Mention(typed.label)), ":")
        yield Passage(text, Maths(tuple(lines), "check"), quotes_values=True)
