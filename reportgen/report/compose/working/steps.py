"""The solution section: each derived line under the sentence that names its move."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths import tree
from reportgen.maths.algebra import is_literal
from reportgen.maths.calculus import has_numerical
from reportgen.maths.constructs.cases import cases_of, is_choice
from reportgen.maths.constructs.evaluation import needs_own_step
from reportgen.maths.numbers import rounded
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.tree import (
    Call,
    Expr,
    Measure,
    Neg,
    Numerical,
    Sym,
    count,
    names,
    size,
)
from reportgen.maths.units.unit import NUMBER, PURE, Unit
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import Cite, Line, Matrix, Numeric, Stage, stages_for
from reportgen.model.document import Maths, Passage
from reportgen.model.text import Rich
from reportgen.report.compose.compounds.passages import CompoundSteps
from reportgen.report.compose.constructs.working import ConstructSteps
from reportgen.report.compose.equations import step_passage
from reportgen.report.compose.numbers_in.known_parts import with_known_values
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.substitution import gives, result_of, value_of
from reportgen.report.compose.requirements import Requirements
from reportgen.report.compose.working.last_lines import LastLines
from reportgen.report.compose.working.lines import WorkedLines
from reportgen.report.compose.working.other_roots import remarks_on_roots
from reportgen.report.compose.working.quadratics import in_coefficients
from reportgen.report.compose.working.route import Route
from reportgen.report.compose.working.systems import SystemSteps
from reportgen.report.compose.writer import Writer

_WORTH_CARRYING = 12  # a longer expression gets its value at once, not inside the next line's function


class Steps(WorkedLines):
    """Makes the passages of a solution, stage by stage."""

    def __init__(self, numbers: Numbers, writer: Writer, also_wanted: Iterable[str] = ()) -> None:
        """Plans the work for the answers, for what the text quotes, and for what is `also_wanted`."""
        super().__init__(numbers, writer)
        self.constructs = ConstructSteps(numbers, writer, self.result_keys)
        self.whole_steps = CompoundSteps(self) if self.problem.compounds.calculated else None
        self.systems = SystemSteps(self)
        self.requirements = Requirements(numbers)
        wanted = [*(find.symbol for find in self.problem.finds), *self.solution.task.quoted]
        wanted += [*self.constructs.tested_symbols, *also_wanted]
        fixed = None
        if self.whole_steps:
            fixed = self.whole_steps.stages_for(wanted)
        elif numbers.has_constructs:  # a case is assumed, and confirmed, in the order of solving
            fixed = stages_for(self.solution.derivation.stages, wanted)
        self.route = Route(self.solution, wanted, fixed)
        self.last_lines = LastLines(self.route, self.result_keys)
        # Otherwise other parts, or the step that assumes a case, cite its equations as they stand.
        self.stands_alone = not self.problem.part and not self.solution.derivation.assumed

    def in_place(self, passages: Iterable[Passage]) -> Iterator[Passage]:
        """The passages of the typed equations, with numbers in each formula that can take them there."""
        stages = {
            self.writer.numbers[source.key]: stage
            for stage in (self.route.stages if self.stands_alone else ())
            if (source := self._printed_formula(stage))
            and source.key in self.writer.numbers
            and self.problem.equations[source.key].units is None
            and not needs_own_step(*stage.expressions())
        }
        for passage in passages:
            stage = stages.get(passage.number)
            is_plain = passage.maths is not None and [len(chain) for chain in passage.maths.chains] == [2]
            if not stage or not is_plain or not self.givens.union(self.result_keys) >= set(stage.inputs()):
                yield passage
                continue
            name, (line,) = stage.symbols[0], self.route.lines(stage)
            self._cite_source(name, line)
            sides = (*line.sides, self.route.general[name]) if name in self.route.general else line.sides
            chain, used = self.worked(name, sides, sides[-1])
            yield from self.conversions(used)
            maths = Maths((self.writer.chain(chain, bold=name in self.asked),))
            in_letters = self.writer.maths(sides) if name in self.route.general else passage.in_letters
            yield replace(passage, maths=maths, in_letters=in_letters, results=(name,))

    def _printed_formula(self, stage: Stage) -> Cite | None:
        """The line that has the stage's formula, if numbers are all that is left to put into it."""
        name, source = stage.symbols[0], self.route.restated(stage)
        if not source or name in self.solution.letters or name in self.solution.reduced:
            return None
        formula = self.route.lines(stage)[-1].sides[-1]
        if has_numerical(formula) or any(map(is_choice, tree.walk(formula))):
            return None
        if source.key < len(self.problem.equations):
            row = self.problem.equations[source.key]
            is_shown = (
                not row.shown or row.units is not None or any(formula in chain for chain in row.shown.chains)
            )
            return source if is_shown and not row.within else None
        return source

    def _cite_source(self, name: str, line: Line) -> None:
        """Cites the line's equation for the result, since the line would only repeat it."""
        self.result_keys[name] = line.key
        self.writer.numbers[line.key] = self.writer.numbers[line.source[0].key]

    def passages(self) -> Iterator[Passage]:
        """All the passages of the solution section."""
        derivation, wholes = self.solution.derivation, self.whole_steps
        found = set(self.result_keys)
        for stage in self.route.stages:
            yield from self._requirements(found)
            found.update(self.route.valued.intersection(stage.symbols))
            yield from wholes.passages(stage) if wholes else ()
            if stage.symbols[0] in self.result_keys:
                continue
            choice = self.route.choices[stage.symbols[0]]
            yield from self.constructs.assumptions(stage)
            if in_words := self._in_words(stage):
                yield from in_words
                continue
            yield from () if choice.root else self.constructs.of_equations(stage.equations)
            for matrix in derivation.shown:
                if matrix.key not in self.writer.numbers and stage.equations[0] in matrix.equations:
                    yield self.systems.in_matrix_form(matrix)
                    yield self.writer.passage(say("step.matrix_eliminate"))
            if choice.root:
                yield from self._explicit(stage)
            elif isinstance(stage, Numeric):
                yield from self.systems.numeric(stage)
            elif isinstance(stage, Matrix):
                yield from self.systems.matrix(stage)
            for remark in remarks_on_roots(stage, choice, self.numbers):
                yield self.writer.passage(remark, quotes_values=True)
            yield from () if choice.root else self.constructs.of_equations(stage.equations)
            yield from self.constructs.confirmation()
        yield from self._requirements(found | self.route.valued)
        yield from self.constructs.of_the_rest()
        yield from self._surplus()

    def _in_words(self, stage: Stage) -> list[Passage]:
        """The result of a formula that its step does not show, if the step has words for it."""
        name, source = stage.symbols[0], self.route.restated(stage)
        if not source or source.key >= len(self.problem.equations) or name in self.solution.reduced:
            return []
        row = self.constructs.problem.equations[source.key]
        is_due = name in self.route.valued and row == self.problem.equations[source.key]
        if not row.shown or not row.shown.outcomes or not is_due or not self.constructs.is_known(row.right):
            return []
        outcome, lead = row.shown.outcomes[0], list[Passage]()
        if isinstance(row.right, Call) and is_choice(row.right):
            case = self.constructs.take(row.right)
            outcome = row.shown.outcomes[cases_of(row.right).index(case)]
            chain, used = self.worked(name, (row.left, case.value), case.value)
            lead = list(self.conversions(used))
        else:
            chain = [row.left, *self.numbers.show_result(name, self.numbers.unit_of(name))]
        line = replace(self.route.lines(stage)[-1], moves=(outcome,), source=())
        self.result_keys[name] = line.key
        general = step_passage(row.shown, None, self.writer)
        passage = replace(
            self.line(line, chain, name),
            text=self.writer.sentence(outcome, ":"),
            lasting_text=general.text,
            in_letters=general.in_letters,
        )
        return [*lead, passage]

    def _requirements(self, found: set[str]) -> Iterator[Passage]:
        return (self.writer.passage(each, quotes_values=True) for each in self.requirements.due(found))

    def _surplus(self) -> Iterator[Passage]:
        """The sentences that say how well the equations that were not needed hold."""
        residuals = self.solution.residuals
        if exact := tuple(Cite(index) for index, share in residuals.items() if not share):
            key = "step.surplus_many" if len(exact) > 1 else "step.surplus"
            yield self.writer.passage(say(key, equation=exact))
        for index, share in residuals.items():
            if share:
                percent = Measure(rounded(100 * share, 2), PURE)
                message = say("step.surplus_nearly", equation=Cite(index), percent=percent)
                yield self.writer.passage(message, quotes_values=True)

    def _explicit(self, stage: Stage) -> Iterator[Passage]:
        """The passages of a stage that has a formula, in the manner that suits its result."""
        name, lines = stage.symbols[0], self.route.lines(stage)
        if name not in self.route.valued:
            self._cite_source(name, lines[-1])
        elif name not in self.route.general and self._printed_formula(stage):
            yield from self._only_numbers(name, lines[-1])
        elif name not in self.solution.reduced and (
            quadratic := in_coefficients(lines, self.numbers, self.writer)
        ):
            yield from map(self.line, quadratic.before)
            yield from self.conversions(quadratic.used)
            yield quadratic.coefficients
            self.route.general.pop(name, None)
            yield from self._derived(name, quadratic.after)
        else:
            yield from self._derived(name, lines)

    def _only_numbers(self, name: str, line: Line) -> Iterator[Passage]:
        """The passages that put numbers into a printed formula, without printing it again."""
        self._cite_source(name, line)
        formula = line.sides[-1]
        if is_literal(formula) and name not in self.asked:
            return
        lasting: Rich = ()
        if construct := self.constructs.as_result_line(name, formula):
            yield from construct.lead
            chain = [line.sides[0], *construct.working, *self.numbers.show_result(name, construct.unit)]
            move = say("move.cited", source=line.source, move=construct.move)
            if construct.lasting:
                lasting = self.writer.sentence(
                    say("move.cited", source=line.source, move=construct.lasting), ":"
                )
        else:
            yield from self.constructs.passages(formula)
            chain, used = self.worked(name, line.sides[:1], formula)
            yield from self.conversions(used)
            takes_numbers = names(formula) or needs_own_step(formula)
            move = (
                say("move.numbers_cited", MessageKind.NUMBERS_PUT_IN, source=line.source)
                if takes_numbers
                else say("move.from", source=line.source)
            )
        maths = Maths((self.writer.chain(chain, bold=name in self.asked),))
        self.above = None
        yield Passage(self.writer.sentence(move, ":"), maths, results=(name,), lasting_text=lasting)

    def _derived(self, name: str, lines: Sequence[Line]) -> Iterator[Passage]:
        """The passages of a stage's lines, down to its result."""
        yield from self.constructs.tests(*(side for line in lines for side in line.sides))
        if name not in self.solution.reduced:
            self.all_cases |= {line.key: line for line in lines if needs_own_step(*line.sides)}
            lines = list(map(self.constructs.in_its_case, lines))
        *working, last = lines
        self.result_keys[name] = last.key
        formula = self.route.general.get(name) or self.solution.reduced.get(name, last.sides[-1])
        carried = (
            working.pop() if working and self._is_worth_carrying(working[-1].sides[-1], formula) else None
        )
        yield from map(self.line, working)
        if carried:
            passages, formula = self._evaluated_early(name, carried, formula)
            yield from passages
        if formula == last.sides[-1] and (construct := self.constructs.as_result_line(name, formula)):
            yield from construct.lead
            moves = (construct.move,) if last.is_restated else (*last.moves, construct.move)
            chain = [*last.sides, *construct.working, *self.numbers.show_result(name, construct.unit)]
            lasting = self.writer.sentence(construct.lasting, ":") if construct.lasting else ()
            yield replace(self.line(replace(last, moves=moves), chain, name), lasting_text=lasting)
            return
        yield from self.constructs.passages(formula)
        if name not in self.solution.letters:
            yield from self._with_numbers(name, self.last_lines.worded(name, last), formula)
        elif last.is_restated and last.source and formula == last.sides[-1]:
            yield from self._only_known_values(name, last)
        else:
            yield self._in_letters(name, self.last_lines.worded(name, last))

    def _evaluated_early(self, name: str, line: Line, formula: Expr) -> tuple[list[Passage], Expr]:
        """The passages of a line with a long pure number, and the formula with that number put in.

        If the rounded number would not give the result, the line stays in letters and the formula as it is.
        """
        part = line.sides[-1]
        found = value_of(self.numbers, part)
        value = self.numbers.amount(self.numbers.value(part), PURE)
        shorter = tree.replace(formula, {part: value})
        if not found.is_faithful or not gives(self.numbers, shorter, name):
            return [self.line(line)], formula
        return [*self.conversions(found.used), self.line(line, [*line.sides, found.numbers, value])], shorter

    def _only_known_values(self, name: str, line: Line) -> Iterator[Passage]:
        """The passage that puts the known givens into an answer in letters that is printed already."""
        self._cite_source(name, line)
        if name in self.asked and (known := with_known_values(line.sides[-1], self.numbers)):
            text = self.writer.sentence(say("move.values_cited", source=line.source), ":")
            yield Passage(text, self.writer.maths((Sym(name), known)), quotes_values=True)

    def _in_letters(self, name: str, line: Line) -> Passage:
        """The last line for a result in letters, with the known values put in if it is asked for."""
        known = with_known_values(line.sides[-1], self.numbers) if name in self.asked else None
        if not known:
            return self.line(line, result=name)
        moves = (
            *line.moves,
            *([say("move.simplify")] if line.is_simplified else []),
            say("move.put_in_values"),
        )
        return self.line(replace(line, moves=moves, is_simplified=False), (*line.sides, known), name)

    def _is_worth_carrying(self, part: Expr, formula: Expr) -> bool:
        """Whether a long pure number in the formula should get its value on its own line."""
        is_long_part = size(part) > _WORTH_CARRYING and count(part, formula) > 0 and part != formula
        is_long_part = is_long_part and not needs_own_step(part)
        has_letters = self.solution.letters.intersection(names(formula))
        return is_long_part and not has_letters and self.numbers.dimension_of(part) == NUMBER

    def _with_numbers(self, name: str, line: Line, formula: Expr) -> Iterator[Passage]:
        chain, used = self.worked(name, line.sides, formula)
        yield from self.conversions(used)
        yield self.line(line, chain, name)

    def worked(
        self, name: str, sides: Sequence[Expr], formula: Expr
    ) -> tuple[list[Expr], Sequence[tuple[str, Unit]]]:
        """The chain `sides = numbers = result`, and the units in which the values went in."""
        found = result_of(self.numbers, name, formula)
        is_zero = (
            isinstance(formula, Neg) and isinstance(formula.operand, Sym) and not self.solution.values[name]
        )
        chain = list(sides[:1] if is_literal(formula) else sides)
        if (
            found.is_faithful
            and not is_zero
            and not is_literal(formula)
            and not isinstance(formula, Numerical)
        ):
            chain.append(found.numbers)
        chain += self.numbers.show_result(name, found.unit)
        # A formula with its numbers put in can only print like the result if it is one number.
        texts = [
            side
            if side is found.numbers and len(tree.leaves(side)) > 1
            else plain(self.writer.display.box(side))
            for side in chain
        ]
        distinct = [side for at, side in enumerate(chain) if texts[at] not in texts[at + 1 : at + 2]]
        return distinct, found.used
