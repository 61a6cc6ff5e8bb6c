"""Which of a student's wrong answers are mistakes, and which follow rightly from those."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.classroom.key import Question
from reportgen.classroom.marking.credit.equation_system import EquationSystem, Hypothesis
from reportgen.classroom.marking.credit.follow_through import Prediction, Rework
from reportgen.classroom.marking.credit.tolerance import is_within


class Routes:
    """Finds the wrong answers that follow rightly from earlier wrong ones.

    `own` has the student's answers in SI units, and `wrong` the questions of those that are wrong.
    """

    def __init__(self, rework: Rework, own: Mapping[str, float], wrong: Sequence[Question]) -> None:
        self.rework = rework
        self.own = own
        self.wrong = {question.name: question for question in wrong}
        self.system = EquationSystem.of(rework.problem_key, rework.si)
        self.guesses: list[Hypothesis] = []
        # A right answer may have been carried on as it was typed, or with all its digits.
        carried = [{name: own[name] for name in self.wrong}, *([own] if len(own) > len(wrong) else [])]
        self.along_steps = list(map(rework.along_the_steps, carried))

    def following(self) -> dict[str, frozenset[str]]:
        """Each answer that follows, with the wrong ones that it follows from."""
        found: dict[str, frozenset[str]] = {}
        order = self._in_order()
        for at, name in enumerate(order):
            if sources := next(self._sources(name, order[:at]), None):
                found[name] = sources
                self.guesses.sort(key=lambda guess: not self._fits(name, guess.values.get(name, 0)))
            elif self.system and at < len(order) - 1:
                self.guesses += self.system.explaining(
                    name, self.own[name], [self.system.truth, *self.guesses]
                )
        return found

    def _in_order(self) -> list[str]:
        """The wrong answers in the likely order of working: down the sheet, each after its inputs."""
        waiting, order = list(self.wrong), []
        while waiting:
            ready = (name for name in waiting if not any(self._precedes(other, name) for other in waiting))
            order.append(next(ready, waiting[0]))
            waiting.remove(order[-1])
        return order

    def _precedes(self, first: str, second: str) -> bool:
        """Whether the `first` answer is a likelier place of the mistake than the `second`."""
        is_derived = first in self.rework.ancestors.get(second, ())
        if not self.system:
            return is_derived
        # We may find a ratio from the speeds, but it needs fewer givens, and a student starts with it.
        fewer, more = map(self.system.givens_behind, (first, second))
        ratio, other = self.wrong[first], self.wrong[second]
        is_cheaper_ratio = ratio.dimension == "1" and not ratio.is_angular and ratio.points < other.points
        return (is_derived and fewer <= more) or (is_cheaper_ratio and fewer < more)

    def _fits(self, name: str, predicted: float) -> bool:
        question = self.wrong[name]
        target, typed = ((si - question.offset) / question.scale for si in (predicted, self.own[name]))
        return abs(target) > 1e-9 * abs(typed) and is_within(typed, target, question)

    def _sources(self, name: str, earlier: Sequence[str]) -> Iterator[frozenset[str]]:
        """Each set of `earlier` wrong answers from which this one follows rightly."""
        if not earlier:
            return
        for value, behind in self._predictions(name, earlier):
            faulty = behind.intersection(self.wrong)
            if faulty and faulty.issubset(earlier) and self._fits(name, value):
                yield faulty
        fitting = [guess for guess in self.guesses if self._fits(name, guess.values.get(name, 0))]
        for answers in sorted(dict.fromkeys(frozenset(guess.answers) for guess in fitting), key=len):
            # Another value for one given would excuse any two answers that are wrong alike. If several
            # givens lead to the same, they act only through the earlier answer, as teeth do through a ratio.
            if not frozenset.intersection(*(g.givens for g in fitting if frozenset(g.answers) == answers)):
                yield answers

    def _predictions(self, name: str, earlier: Sequence[str]) -> Iterator[Prediction]:
        yield from (predictions[name] for predictions in self.along_steps if name in predictions)
        known = {
            other: value for other, value in self.own.items() if other in earlier or other not in self.wrong
        }
        yield from self.rework.by_one_equation(name, known, earlier)
