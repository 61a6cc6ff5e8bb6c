"""The solution section: each derived line under the sentence that names its move."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from reportgen.compose.linebreaks import broken
from reportgen.compose.substitution import Numbers, Substitution
from reportgen.compose.voice import Voice
from reportgen.faults import Either, Message, say
from reportgen.model.derivation import Cite, Explicit, Line, Matrix, Numeric, Stage, stages_for
from reportgen.model.document import Maths, Passage
from reportgen.model.shown import unit_in
from reportgen.model.solution import Choice, OtherRoot, Solution
from reportgen.notation.arithmetic import Real
from reportgen.notation.boxes import Box, Fence, Grid, row
from reportgen.notation.numbers import rounded
from reportgen.notation.tree import ZERO, Expr, Measure, Sym, equality, names, size
from reportgen.notation.unit import DEGREE, NUMBER, PURE, RADIAN, Unit
from reportgen.units.systems import SI

_LONGEST_IN_A_SENTENCE = 9
_MOST_LISTED = 3
_WORDS_FOR_LONG = {
    "move.divide": "move.divide_long",
    "move.multiply": "move.multiply_long",
    "move.factor_is_zero": "move.factor_long",
}


def printed_stages(solution: Solution) -> list[Stage]:
    task = solution.task
    return stages_for(
        solution.derivation.stages, [*(find.symbol for find in task.problem.finds), *task.quoted]
    )


def _brief(move: Message) -> Message:
    """A long expression is on the page already, and need not be spelled out in the sentence."""
    if move.key == "move.cited" and isinstance(inner := move.values["move"], Message):
        return replace(move, values={**move.values, "move": _brief(inner)})
    is_long = any(
        isinstance(value, Expr) and size(value) > _LONGEST_IN_A_SENTENCE for value in move.values.values()
    )
    return say(_WORDS_FOR_LONG[move.key]) if is_long and move.key in _WORDS_FOR_LONG else move


class Steps:
    def __init__(self, solution: Solution, numbers: Numbers, voice: Voice) -> None:
        self.solution = solution
        self.numbers = numbers
        self.voice = voice
        self.problem = solution.task.problem
        self.asked = {find.symbol for find in self.problem.finds}
        self.shown: dict[str, list[Unit]] = {
            given.symbol: [] for given in self.problem.givens
        }  # units seen so far
        self.result_keys: dict[str, int] = {}

    def passages(self) -> Iterator[Passage]:
        printed = printed_stages(self.solution)
        for stage, choice in zip(self.solution.derivation.stages, self.solution.choices, strict=True):
            if stage not in printed:
                continue
            yield from map(self._line, stage.lines)
            if isinstance(stage, Explicit):
                *lines, last = stage.roots[choice.root].lines
                yield from map(self._line, lines)
                yield from self._result(stage.symbols[0], last)
            elif isinstance(stage, Numeric):
                key = "step.numerically" if len(stage.cites) == 1 else "step.numerically_together"
                unknowns = tuple(map(Sym, stage.symbols))
                key = "step.numerically_only" if self.solution.derivation.is_fallback else key
                yield self._values(say(key, equations=stage.cites, names=unknowns), stage.symbols)
            elif isinstance(stage, Matrix):
                yield from self._matrix(stage)
            yield from self._other_roots(stage, choice)
        for index, share in self.solution.misses.items():
            percent = Measure(rounded(100 * share, 2), PURE)
            message = say(
                "step.surplus_nearly" if share else "step.surplus", equation=Cite(index), percent=percent
            )
            yield Passage(self.voice.sentence(message), quotes_values=bool(share))

    def _line(self, line: Line) -> Passage:
        text = self.voice.sentence(tuple(map(_brief, line.moves)), ":")
        maths = self.voice.maths(line.sides)
        return Passage(text, maths, self.voice.number(line.key), maths, line.sides)

    def _result(self, name: str, line: Line) -> Iterator[Passage]:
        solution = self.solution
        is_restated = line.moves[0].key == "move.numbers_cited"
        source = line.moves[0].values.get("source")
        reduced = solution.reduced.get(name, line.sides[-1])
        self.result_keys[name] = line.key
        if reduced != line.sides[-1]:
            line = self._with_letters_put_in(line, reduced)
        elif name in solution.letters and is_restated and isinstance(source, Cite):
            if name not in self.asked:  # it would only repeat the equation
                self.voice.numbers[line.key] = self.voice.numbers[source.key]
                return
            line = replace(line, moves=(say("move.from", source=source),))
        elif is_restated and (earlier := self._cites(line.sides[-1])):
            line = replace(line, moves=(say("move.substitute", these=earlier, into=source),))
        elif is_restated and not names(line.sides[-1]):
            line = replace(line, moves=(say("move.from", source=source),))
        if name in solution.letters:
            yield replace(self._line(line), results=(name,))
            return
        formula = line.sides[-1]
        found = self.numbers.result_of(name, formula)
        yield from self.conversions(found)
        chain = [*line.sides]
        if names(formula) and not isinstance(formula, Sym):
            chain.append(found.numbers)
        chain += self._amounts(name, found.unit)
        passage = self._line(line)
        if self.voice.display.box(chain[-1]) == self.voice.display.box(chain[-2]):
            del chain[-2]
        yield replace(
            passage,
            maths=self.voice.maths(chain, bold=name in self.asked),
            chain=tuple(chain),
            results=(name,),
        )

    def _cites(self, formula: Expr) -> tuple[Cite, ...]:
        keys = [self.result_keys[name] for name in names(formula) if name in self.result_keys]
        return tuple(map(Cite, sorted(set(keys), key=lambda key: int(self.voice.numbers[key][1:-1]))))

    def _with_letters_put_in(self, line: Line, reduced: Expr) -> Line:
        earlier = self._cites(line.sides[-1])
        moves = list(line.moves)
        if moves[0].key == "move.numbers_cited":
            source = moves[0].values["source"]
            moves = [
                say("move.substitute", these=earlier, into=source)
                if earlier
                else say("move.from", source=source)
            ]
        elif earlier:
            moves.append(say("move.put_in", these=earlier))
        moves = [move for move in moves if move.key != "move.simplify"]
        gone = tuple(
            Sym(name)
            for name in self.solution.derivation.free
            if name not in names(reduced) and self._rests_on(line, name)
        )
        moves.append(say("move.cancel", names=gone) if gone else say("move.simplify"))
        return replace(line, moves=tuple(moves), sides=(*line.sides, reduced))

    def _rests_on(self, line: Line, free: str) -> bool:
        inputs = [name for name in names(line.sides[-1]) if name in self.solution.letters]
        return free in inputs or any(
            free in stage.inputs() for stage in stages_for(self.solution.derivation.stages, inputs)
        )

    def _amounts(self, name: str, first: Unit) -> list[Measure]:
        """The value in the unit that the calculation gave, and then in the one that it is reported in."""
        home = self.numbers.unit_of(name)
        units = [home] if first.converts_like(home) else [first, home]
        quantity = self.solution.task.quantities[name]
        is_open_angle = quantity.is_angular and quantity.dimension == NUMBER and not quantity.unit
        if (
            is_open_angle
            and self.numbers.likes_degrees
            and home.parts == RADIAN.parts
            and self.solution.values[name]
        ):
            units = [DEGREE, home] if name in self.asked and first.has("°") else [*units, DEGREE]
        self.shown[name] = units
        return [self.numbers.measure(name, unit) for unit in units]

    def conversions(self, found: Substitution) -> Iterator[Passage]:
        """A given's conversion is left for the list of givens. Any other gets a sentence."""
        new = []
        givens = {given.symbol for given in self.problem.givens}
        for name, unit in found.used:
            seen = self.shown.setdefault(name, [])
            if not any(unit.converts_like(other) for other in (*seen, self.numbers.unit_of(name))):
                seen.append(unit)
                if name not in givens:
                    new.append(
                        equality(Sym(name), self.numbers.measure(name), self.numbers.measure(name, unit))
                    )
        if new:
            yield Passage(
                self.voice.sentence(say("step.convert", conversions=tuple(new))), quotes_values=True
            )

    def _values(self, message: Message, symbols: Sequence[str]) -> Passage:
        lines: list[tuple[Box, Box]] = []
        for name in symbols:
            unit = self.numbers.home.setdefault(name, self.numbers.unit_of(name))
            lines += self.voice.maths([Sym(name), *self._amounts(name, unit)], bold=name in self.asked).lines
        text = self.voice.sentence(message, ":")
        key = -1 - len(self.result_keys)
        self.result_keys |= dict.fromkeys(symbols, key)
        return Passage(text, Maths(tuple(lines)), self.voice.number(key), results=tuple(symbols))

    def _matrix(self, stage: Matrix) -> Iterator[Passage]:
        box = self.voice.display.box

        def system(entry: Callable[[Expr], Expr]) -> Maths:
            matrix = Grid(tuple(tuple(box(entry(part)) for part in line) for line in stage.coefficients))
            unknowns = Grid(tuple((box(Sym(name)),) for name in stage.symbols))
            constants = Grid(tuple((box(entry(part)),) for part in stage.constants))
            return broken(
                [row(Fence(matrix, "[", "]"), Fence(unknowns, "[", "]")), Fence(constants, "[", "]")]
            )

        def number(entry: Expr) -> Expr:
            return self.numbers.amount(
                self.numbers.arithmetic.value(entry, self.solution.values), PURE, extra=1
            )

        text = self.voice.sentence(say("step.matrix", equations=tuple(map(Cite, stage.equations))), ":")
        yield Passage(
            text, system(lambda entry: entry), self.voice.number(stage.key), system(lambda entry: entry)
        )
        in_si = {name: unit_in(SI, self.solution.task, name) for name in stage.inputs()}
        yield from self.conversions(Substitution(ZERO, PURE, tuple(in_si.items())))
        yield Passage(
            self.voice.sentence(say("step.matrix_numbers"), ":"), system(number), quotes_values=True
        )
        yield self._values(say("step.matrix_solve"), stage.symbols)

    def _other_roots(self, stage: Stage, choice: Choice) -> Iterator[Passage]:
        def described(other: OtherRoot) -> object:
            if other.formula and self.solution.letters.intersection(other.values):
                return equality(Sym(stage.symbols[0]), other.formula)
            return tuple(
                equality(Sym(name), self._other_value(name, value)) for name, value in other.values.items()
            )

        for reason, index in dict.fromkeys((other.reason, other.index) for other in choice.others):
            others = [other for other in choice.others if (other.reason, other.index) == (reason, index)]
            is_mirror = len(others) == 1 and all(
                value == -self.solution.values[name] for name, value in others[0].values.items()
            )
            if is_mirror and reason == "not_smallest":
                continue  # "take the positive root" has said it
            about = (
                self.problem.conditions[index].relation
                if reason == "condition"
                else Cite(index)
                if reason == "equation"
                else ""
            )
            key = f"root.{reason}" + "_many" * (len(others) > 1)
            message = say(key, roots=Either(tuple(map(described, others[:_MOST_LISTED]))), about=about)
            yield Passage(self.voice.sentence(message), quotes_values=True)

    def _other_value(self, name: str, value: Real) -> Measure:
        return self.numbers.amount(value, (self.shown.get(name) or [self.numbers.unit_of(name)])[-1])
