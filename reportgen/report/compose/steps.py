"""The solution section: each derived line under the sentence that names its move."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from reportgen.faults import Message, say
from reportgen.maths import tree
from reportgen.maths.algebra import is_literal
from reportgen.maths.boxes import Box, Fence, Grid, row
from reportgen.maths.numbers import rounded
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.tree import Expr, Measure, Neg, Sym, count, equality, names, size
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import DEGREE, NUMBER, PURE, RADIAN, Unit
from reportgen.model.derivation import Cite, Explicit, Line, Matrix, Numeric, stages_for
from reportgen.model.document import Maths, Passage
from reportgen.model.shown import unit_in
from reportgen.report.compose.linebreaks import broken
from reportgen.report.compose.other_roots import remarks_on_roots
from reportgen.report.compose.substitution import Numbers
from reportgen.report.compose.writer import Writer

_LONGEST_IN_A_SENTENCE = 9
_WORTH_CARRYING = 12  # a longer expression gets its value at once, not inside the next line's function
_WORDS_FOR_LONG = {
    "move.divide": "move.divide_long",
    "move.solve": "move.rearrange",
    "move.solve_cited": "move.rearrange_cited",
    "move.multiply": "move.multiply_long",
    "move.factor_is_zero": "move.factor_long",
}


class Steps:
    def __init__(self, numbers: Numbers, writer: Writer) -> None:
        self.solution = numbers.solution
        self.numbers = numbers
        self.writer = writer
        self.problem = self.solution.task.problem
        self.asked = {find.symbol for find in self.problem.finds}
        self.result_keys: dict[str, int] = {}
        self.last_key: int | None = None

    def passages(self, also_wanted: Iterable[str] = ()) -> Iterator[Passage]:
        """The work for the answers, and for what the text quotes or the check needs."""
        derivation = self.solution.derivation
        printed = stages_for(derivation.stages, [*self.asked, *self.solution.task.quoted, *also_wanted])
        for stage, choice in zip(derivation.stages, self.solution.choices, strict=True):
            if stage not in printed or stage.symbols[0] in self.result_keys:
                continue
            for matrix in derivation.shown:
                if matrix.key not in self.writer.numbers and stage.equations[0] in matrix.equations:
                    yield self._in_matrix_form(matrix)
                    yield Passage(self.writer.sentence(say("step.matrix_eliminate")))
            if isinstance(stage, Explicit):
                yield from self._explicit(stage.symbols[0], stage.lines + stage.roots[choice.root].lines)
            elif isinstance(stage, Numeric):
                yield from self._numeric(stage)
            elif isinstance(stage, Matrix):
                yield from self._matrix(stage)
            for remark in remarks_on_roots(stage, choice, self.numbers):
                yield Passage(self.writer.sentence(remark), quotes_values=True)
        yield from self._surplus()

    def _surplus(self) -> Iterator[Passage]:
        misses = self.solution.misses
        if exact := tuple(Cite(index) for index, share in misses.items() if not share):
            yield Passage(
                self.writer.sentence(say("step.surplus" + "_many" * (len(exact) > 1), equation=exact))
            )
        for index, share in misses.items():
            if share:
                percent = Measure(rounded(100 * share, 2), PURE)
                message = say("step.surplus_nearly", equation=Cite(index), percent=percent)
                yield Passage(self.writer.sentence(message), quotes_values=True)

    def _line(self, line: Line, chain: Sequence[Expr] = (), result: str | None = None) -> Passage:
        """`chain` is the line with its numbers."""
        text = self.writer.sentence(tuple(self._brief(move, line) for move in line.moves), ":")
        self.last_key = line.key
        chain = tuple(chain or line.sides)
        maths = self.writer.maths(chain, bold=result in self.asked)
        results = (result,) if result else ()
        return Passage(
            text, maths, self.writer.number(line.key), self.writer.maths(line.sides), chain, results
        )

    def _brief(self, move: Message, line: Line) -> Message:
        """What stands on the page just above need not be spelled out in the sentence."""
        if move.key == "move.cited" and isinstance(inner := move.values["move"], Message):
            inner = self._brief(inner, line)
            is_above = self.last_key is not None and move.values["source"] in (
                Cite(self.last_key),
                (Cite(self.last_key),),
            )
            return inner if is_above else replace(move, values={**move.values, "move": inner})
        lengths = [size(value) for value in move.values.values() if isinstance(value, Expr)]
        if max(lengths, default=0) <= _LONGEST_IN_A_SENTENCE or move.key not in _WORDS_FOR_LONG:
            return move
        if move.key == "move.divide" and isinstance(line.sides[0], Sym):
            return say("move.solve", name=line.sides[0])
        return say(_WORDS_FOR_LONG[move.key], **move.values)

    def _explicit(self, name: str, lines: Sequence[Line]) -> Iterator[Passage]:
        *working, last = lines
        self.result_keys[name] = last.key
        formula = self.solution.reduced.get(name, last.sides[-1])
        carried = (
            working.pop() if working and self._is_worth_carrying(working[-1].sides[-1], formula) else None
        )
        yield from map(self._line, working)
        if carried:
            part = carried.sides[-1]
            found = self.numbers.value_of(part)
            value = self.numbers.amount(self.numbers.arithmetic.value(part, self.solution.values), PURE)
            shorter = tree.replace(formula, {part: value})
            if found.is_faithful and self.numbers.gives(shorter, name):
                yield from self.conversions(found.used)
                formula = shorter
            yield self._line(carried, [*carried.sides, found.numbers, value] if formula is shorter else ())
        if line := self._as_result(name, last):
            if name in self.solution.letters:
                yield self._line(line, result=name)
            else:
                yield from self._with_numbers(name, line, formula)

    def _is_worth_carrying(self, part: Expr, formula: Expr) -> bool:
        if size(part) <= _WORTH_CARRYING or not count(part, formula) or part == formula:
            return False
        return (
            not self.solution.letters.intersection(names(formula))
            and self.numbers.dimension_of(part) == NUMBER
        )

    def _as_result(self, name: str, line: Line) -> Line | None:
        """The last line, worded for what goes into it. None if it would only repeat an equation."""
        formula = line.sides[-1]
        reduced = self.solution.reduced.get(name, formula)
        source = line.moves[0].values["source"] if line.moves[0].key == "move.numbers_cited" else None
        moves = [move for move in line.moves if move.key != "move.simplify" or reduced == formula]
        earlier = self._cites(names(formula))
        if reduced != formula:
            behind = stages_for(self.solution.derivation.stages, names(formula))
            in_letters = [symbol for stage in behind for symbol in stage.symbols]
            earlier = self._cites(
                s
                for s in in_letters
                if s not in names(reduced) and (s in self.solution.letters or name in self.solution.letters)
            )
            inputs = {*names(formula), *(symbol for stage in behind for symbol in stage.inputs())}
            gone = tuple(
                Sym(free) for free in self.solution.derivation.free if free in inputs - set(names(reduced))
            )
            moves += [say("move.put_in", these=earlier)] * bool(earlier and not source)
            moves.append(say("move.cancel", names=gone) if gone else say("move.simplify"))
            line = replace(line, sides=(*line.sides[:2], reduced))
        elif name in self.solution.letters and isinstance(source, Cite) and name not in self.asked:
            self.writer.numbers[line.key] = self.writer.numbers[source.key]
            return None
        elif name in self.solution.letters:
            earlier = ()
        if source and earlier:
            moves[0] = say("move.substitute", these=earlier, into=source)
        elif source and (name in self.solution.letters or reduced != formula or not names(formula)):
            moves[0] = say("move.from", source=source)
        return replace(line, moves=tuple(moves))

    def _cites(self, symbols: Iterable[str]) -> tuple[Cite, ...]:
        return tuple(Cite(self.result_keys[name]) for name in symbols if name in self.result_keys)

    def _with_numbers(self, name: str, line: Line, formula: Expr) -> Iterator[Passage]:
        found = self.numbers.result_of(name, formula)
        yield from self.conversions(found.used)
        is_zero = (
            isinstance(formula, Neg) and isinstance(formula.operand, Sym) and not self.solution.values[name]
        )
        chain = [
            *line.sides,
            *[found.numbers] * (found.is_faithful and not is_zero),
            *self._amounts(name, found.unit),
        ]
        if is_literal(formula):
            chain = [line.sides[0], *self._amounts(name, found.unit)]
        texts = [plain(self.writer.display.box(side)) for side in chain]
        distinct = [side for at, side in enumerate(chain) if texts[at] not in texts[at + 1 : at + 2]]
        yield self._line(line, distinct, name)

    def _amounts(self, name: str, first: Unit) -> list[Measure]:
        """The value in the unit that the calculation gave, and then in the one that it is reported in."""
        home = self.numbers.unit_of(name)
        units = [home] if first.converts_like(home) else [first, home]
        quantity = self.solution.task.quantities[name]
        is_open_angle = quantity.is_angular and not quantity.unit and home.parts == RADIAN.parts
        if is_open_angle and self.numbers.likes_degrees and self.solution.values[name] and not first.has("°"):
            units.append(DEGREE)
        self.numbers.shown[name] = units
        return [self.numbers.measure(name, unit) for unit in units]

    def conversions(self, used: Iterable[tuple[str, Unit]]) -> Iterator[Passage]:
        """A given's conversion is left for the list of givens. Any other gets a sentence."""
        new = []
        givens = {given.symbol for given in self.problem.givens}
        for name, unit in used:
            if self.numbers.is_new(name, unit):
                self.numbers.shown[name].append(unit)
                if name not in givens:
                    new.append(
                        equality(Sym(name), self.numbers.measure(name), self.numbers.measure(name, unit))
                    )
        if new:
            yield Passage(
                self.writer.sentence(say("step.convert", conversions=tuple(new))), quotes_values=True
            )

    def _numeric(self, stage: Numeric) -> Iterator[Passage]:
        yield from map(self._line, stage.lines)
        symbols = [name for name in (*stage.symbols, *stage.companions) if name not in self.solution.letters]
        key = "step.numerically" if len(stage.cites) == 1 else "step.numerically_together"
        key = "step.numerically_only" if self.solution.derivation.is_fallback else key
        yield self._values(say(key, equations=stage.cites, names=tuple(map(Sym, symbols))), symbols)

    def _values(self, message: Message, symbols: Sequence[str], *, in_si: bool = False) -> Passage:
        lines: list[tuple[Box, Box]] = []
        for name in symbols:
            home = self.numbers.home.setdefault(name, self.numbers.unit_of(name))
            unit = unit_in(SI, self.solution.task, name) if in_si else home
            lines += self.writer.maths([Sym(name), *self._amounts(name, unit)], bold=name in self.asked).lines
        text = self.writer.sentence(message, ":")
        self.last_key = -1 - len(self.result_keys)
        self.result_keys |= dict.fromkeys(symbols, self.last_key)
        return Passage(text, Maths(tuple(lines)), self.writer.number(self.last_key), results=tuple(symbols))

    def _system(self, stage: Matrix, entry: Callable[[Expr], Expr]) -> Maths:
        def matrix(rows: Iterable[Iterable[Expr]]) -> Box:
            return Fence(Grid(tuple(tuple(map(self.writer.display.box, line)) for line in rows)), "[", "]")

        coefficients = matrix(map(entry, line) for line in stage.coefficients)
        unknowns = matrix([Sym(name)] for name in stage.symbols)
        return broken(
            [row(coefficients, unknowns), matrix([entry(part)] for part in stage.constants)], limit=60
        )

    def _in_matrix_form(self, stage: Matrix) -> Passage:
        text = self.writer.sentence(say("step.matrix", equations=tuple(map(Cite, stage.equations))), ":")
        maths = self._system(stage, lambda entry: entry)
        return Passage(text, maths, self.writer.number(stage.key), maths)

    def _matrix(self, stage: Matrix) -> Iterator[Passage]:
        def number(entry: Expr) -> Expr:
            return self.numbers.amount(
                self.numbers.arithmetic.value(entry, self.solution.values), PURE, extra=1
            )

        yield self._in_matrix_form(stage)
        yield from self.conversions((name, unit_in(SI, self.solution.task, name)) for name in stage.inputs())
        text = self.writer.sentence(say("step.matrix_numbers"), ":")
        yield Passage(text, self._system(stage, number), quotes_values=True)
        yield self._values(say("step.matrix_solve"), stage.symbols, in_si=True)
