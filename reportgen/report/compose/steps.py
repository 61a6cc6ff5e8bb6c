"""The solution section: each derived line under the sentence that names its move."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from reportgen.faults import Message, say
from reportgen.maths import tree
from reportgen.maths.algebra import is_literal
from reportgen.maths.boxes import Box, Fence, Grid, row
from reportgen.maths.calculus import has_numerical
from reportgen.maths.constructs import needs_own_step
from reportgen.maths.numbers import rounded
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.tree import Expr, Measure, Neg, Numerical, Sym, count, equality, names, size
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import NUMBER, PURE, Unit
from reportgen.model.derivation import Cite, Line, Matrix, Numeric, stages_for
from reportgen.model.document import Maths, Passage
from reportgen.model.shown import unit_in
from reportgen.report.compose.compounds.passages import WholeSteps
from reportgen.report.compose.constructs.working import ConstructSteps
from reportgen.report.compose.moves import worded
from reportgen.report.compose.numbers import Numbers
from reportgen.report.compose.other_roots import remarks_on_roots
from reportgen.report.compose.substitution import gives, result_of, value_of
from reportgen.report.compose.writer import Writer

_WORTH_CARRYING = 12  # a longer expression gets its value at once, not inside the next line's function


class Steps:
    def __init__(self, numbers: Numbers, writer: Writer) -> None:
        self.solution = numbers.solution
        self.numbers = numbers
        self.writer = writer
        self.problem = self.solution.task.problem
        self.asked = {find.symbol for find in self.problem.finds}
        self.result_keys: dict[str, int] = {}
        self.above: Cite | None = None  # the last numbered line
        self.constructs = ConstructSteps(numbers, writer, self.result_keys)
        self.all_cases: dict[int, Line] = {}  # lines as they hold whatever the givens, by their keys
        self.whole_steps = WholeSteps(self) if self.problem.compounds.calculated else None

    def passages(self, also_wanted: Iterable[str] = ()) -> Iterator[Passage]:
        """The work for the answers, and for what the text quotes or the check needs."""
        derivation = self.solution.derivation
        wanted = [*self.asked, *self.solution.task.quoted, *self.constructs.tested_symbols, *also_wanted]
        wholes = self.whole_steps
        for stage in wholes.stages_for(wanted) if wholes else stages_for(derivation.stages, wanted):
            yield from wholes.passages(stage) if wholes else ()
            if stage.symbols[0] in self.result_keys:
                continue
            choice = self.solution.choices[derivation.stages.index(stage)]
            yield from self.constructs.assumptions(stage)
            yield from () if choice.root else self.constructs.of_equations(stage.equations)
            for matrix in derivation.shown:
                if matrix.key not in self.writer.numbers and stage.equations[0] in matrix.equations:
                    yield self._in_matrix_form(matrix)
                    yield self.writer.passage(say("step.matrix_eliminate"))
            if choice.root:
                yield from self._explicit(stage.symbols[0], stage.lines + choice.root.lines)
            elif isinstance(stage, Numeric):
                yield from self._numeric(stage)
            elif isinstance(stage, Matrix):
                yield from self._matrix(stage)
            for remark in remarks_on_roots(stage, choice, self.numbers):
                yield self.writer.passage(remark, quotes_values=True)
            yield from () if choice.root else self.constructs.of_equations(stage.equations)
            yield from self.constructs.confirmation()
        yield from self.constructs.of_the_rest()
        yield from self._surplus()

    def _surplus(self) -> Iterator[Passage]:
        misses = self.solution.misses
        if exact := tuple(Cite(index) for index, share in misses.items() if not share):
            key = "step.surplus_many" if len(exact) > 1 else "step.surplus"
            yield self.writer.passage(say(key, equation=exact))
        for index, share in misses.items():
            if share:
                percent = Measure(rounded(100 * share, 2), PURE)
                message = say("step.surplus_nearly", equation=Cite(index), percent=percent)
                yield self.writer.passage(message, quotes_values=True)

    def _line(self, line: Line, chain: Sequence[Expr] = (), result: str | None = None) -> Passage:
        """`chain` is the line with its numbers."""
        text = self.writer.sentence(worded(line, self.above), ":")
        self.above = Cite(line.key)
        maths = Maths((self.writer.chain(chain or line.sides, bold=result in self.asked),))
        results = (result,) if result else ()
        in_letters = self.writer.maths(self.all_cases.get(line.key, line).sides)
        return Passage(text, maths, self.writer.number(line.key), in_letters, results)

    def _explicit(self, name: str, lines: Sequence[Line]) -> Iterator[Passage]:
        yield from self.constructs.tests(*(side for line in lines for side in line.sides))
        if name not in self.solution.reduced:
            self.all_cases |= {line.key: line for line in lines if needs_own_step(*line.sides)}
            lines = list(map(self.constructs.in_its_case, lines))
        *working, last = lines
        self.result_keys[name] = last.key
        formula = self.solution.reduced.get(name, last.sides[-1])
        carried = (
            working.pop() if working and self._is_worth_carrying(working[-1].sides[-1], formula) else None
        )
        yield from map(self._line, working)
        if carried:
            part = carried.sides[-1]
            found = value_of(self.numbers, part)
            value = self.numbers.amount(self.numbers.value(part), PURE)
            shorter = tree.replace(formula, {part: value})
            if found.is_faithful and gives(self.numbers, shorter, name):
                yield from self.conversions(found.used)
                formula = shorter
            yield self._line(carried, [*carried.sides, found.numbers, value] if formula is shorter else ())
        if formula == last.sides[-1] and (whole := self.constructs.as_a_whole(name, formula)):
            yield from whole.lead
            moves = (whole.move,) if last.is_restated else (*last.moves, whole.move)
            chain = [*last.sides, *whole.working, *self.numbers.show_result(name, whole.unit)]
            lasting = self.writer.sentence(whole.lasting, ":") if whole.lasting else ()
            yield replace(self._line(replace(last, moves=moves), chain, name), lasting_text=lasting)
            return
        yield from self.constructs.passages(formula)
        if name not in self.solution.letters:
            yield from self._with_numbers(name, self._as_result(name, last), formula)
        elif (
            last.is_restated
            and last.source
            and formula == last.sides[-1]
            and (name not in self.asked or "(" in name)
        ):
            # It would only repeat its equation, which is cited in its place.
            self.writer.numbers[last.key] = self.writer.numbers[last.source[0].key]
        else:
            yield self._line(self._as_result(name, last), result=name)

    def _is_worth_carrying(self, part: Expr, formula: Expr) -> bool:
        is_long_part = size(part) > _WORTH_CARRYING and count(part, formula) > 0 and part != formula
        is_long_part = is_long_part and not needs_own_step(part)
        has_letters = self.solution.letters.intersection(names(formula))
        return is_long_part and not has_letters and self.numbers.dimension_of(part) == NUMBER

    def _as_result(self, name: str, line: Line) -> Line:
        """The last line, worded for what goes into it."""
        formula, in_letters = line.sides[-1], name in self.solution.letters
        if has_numerical(formula) and line.is_restated and line.source:
            return replace(line, moves=(say("calculus.evaluate", source=line.source),), source=())
        reduced = self.solution.reduced.get(name, formula)
        if reduced != formula:
            return self._reduced(line, reduced, in_letters)
        earlier = () if in_letters else self._cites(names(formula))
        takes_numbers = bool(names(formula)) and not in_letters
        if line.is_restated and line.source and (earlier or not takes_numbers):
            return _from_source(line, earlier)
        return line

    def _reduced(self, line: Line, reduced: Expr, in_letters: bool) -> Line:
        """The line goes on to `reduced`: results in letters are put in, and what has no value cancels."""
        solution, used, left = self.solution, names(line.sides[-1]), names(reduced)
        behind = stages_for(solution.derivation.stages, used)
        replaced = [name for stage in behind for name in stage.symbols if name not in left]
        earlier = self._cites(name for name in replaced if in_letters or name in solution.letters)
        inputs = {*used, *(name for stage in behind for name in stage.inputs())}
        gone = tuple(Sym(name) for name in solution.derivation.free if name in inputs and name not in left)
        if line.is_restated and line.source:
            line = _from_source(line, earlier)
        elif earlier:
            line = replace(line, moves=(*line.moves, say("move.put_in", these=earlier)))
        moves = (*line.moves, say("move.cancel", names=gone)) if gone else line.moves
        return replace(line, moves=moves, sides=(*line.sides[:2], reduced), is_simplified=not gone)

    def _cites(self, symbols: Iterable[str]) -> tuple[Cite, ...]:
        return tuple(Cite(self.result_keys[name]) for name in symbols if name in self.result_keys)

    def _with_numbers(self, name: str, line: Line, formula: Expr) -> Iterator[Passage]:
        found = result_of(self.numbers, name, formula)
        yield from self.conversions(found.used)
        is_zero = (
            isinstance(formula, Neg) and isinstance(formula.operand, Sym) and not self.solution.values[name]
        )
        chain = [line.sides[0]] if is_literal(formula) else list(line.sides)
        if (
            found.is_faithful
            and not is_zero
            and not is_literal(formula)
            and not isinstance(formula, Numerical)
        ):
            chain.append(found.numbers)
        chain += self.numbers.show_result(name, found.unit)
        texts = [plain(self.writer.display.box(side)) for side in chain]
        distinct = [side for at, side in enumerate(chain) if texts[at] not in texts[at + 1 : at + 2]]
        yield self._line(line, distinct, name)

    def conversions(self, used: Iterable[tuple[str, Unit]]) -> Iterator[Passage]:
        """A given's conversion is left for the list of givens. Any other gets a sentence."""
        givens = {given.symbol for given in self.problem.givens}
        new = [
            equality(*self._named(name), self.numbers.measure(name), self.numbers.measure(name, unit))
            for name, unit in self.numbers.show_conversions(used)
            if name not in givens
        ]
        if new:
            yield self.writer.passage(say("step.convert", conversions=tuple(new)), quotes_values=True)

    def _named(self, name: str) -> list[Expr]:
        """A stand-in has no name that could be printed."""
        return [] if name in self.numbers.stands_for else [Sym(name)]

    def _numeric(self, stage: Numeric) -> Iterator[Passage]:
        yield from map(self._line, stage.lines)
        symbols = [name for name in (*stage.symbols, *stage.companions) if name not in self.solution.letters]
        key = "step.numerically" if len(stage.cites) == 1 else "step.numerically_together"
        key = "step.numerically_only" if self.solution.derivation.is_fallback else key
        yield self._values(say(key, equations=stage.cites, names=tuple(map(Sym, symbols))), symbols)

    def _values(self, message: Message, symbols: Sequence[str], *, in_si: bool = False) -> Passage:
        chains = []
        for name in symbols:
            unit = unit_in(SI, self.solution.task, name) if in_si else self.numbers.unit_of(name)
            sides: list[Expr] = [Sym(name), *self.numbers.show_result(name, unit)]
            chains.append(self.writer.chain(sides, bold=name in self.asked))
        text = self.writer.sentence(message, ":")
        self.above = Cite(key := -1 - len(self.result_keys))
        self.result_keys |= dict.fromkeys(symbols, key)
        return Passage(text, Maths(tuple(chains)), self.writer.number(key), results=tuple(symbols))

    def _system(self, stage: Matrix, entry: Callable[[Expr], Expr]) -> Maths:
        def matrix(rows: Iterable[Iterable[Expr]]) -> Box:
            return Fence(Grid(tuple(tuple(map(self.writer.display.box, line)) for line in rows)), "[", "]")

        coefficients = matrix(map(entry, line) for line in stage.coefficients)
        unknowns = matrix([Sym(name)] for name in stage.symbols)
        constants = matrix([entry(part)] for part in stage.constants)
        return Maths(((row(coefficients, unknowns), constants),), "matrix")

    def _in_matrix_form(self, stage: Matrix) -> Passage:
        text = self.writer.sentence(say("step.matrix", equations=tuple(map(Cite, stage.equations))), ":")
        maths = self._system(stage, lambda entry: entry)
        return Passage(text, maths, self.writer.number(stage.key), maths)

    def _matrix(self, stage: Matrix) -> Iterator[Passage]:
        def number(entry: Expr) -> Expr:
            return self.numbers.amount(self.numbers.value(entry), PURE, extra=1)

        yield self._in_matrix_form(stage)
        yield from self.conversions((name, unit_in(SI, self.solution.task, name)) for name in stage.inputs())
        text = self.writer.sentence(say("step.matrix_numbers"), ":")
        yield Passage(text, self._system(stage, number), quotes_values=True)
        yield self._values(say("step.matrix_solve"), stage.symbols, in_si=True)


def _from_source(line: Line, earlier: tuple[Cite, ...]) -> Line:
    """A restated line that takes in earlier results, or no numbers at all."""
    move = (
        say("move.substitute", these=earlier, into=line.source)
        if earlier
        else say("move.from", source=line.source)
    )
    return replace(line, moves=(move,), source=())
