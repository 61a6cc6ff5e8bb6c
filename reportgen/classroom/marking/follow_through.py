"""Works a problem again from a student's own answers, along the steps that the key records."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache

from reportgen.classroom.key import ProblemKey, Step
from reportgen.faults import InputError
from reportgen.maths.arithmetic import FLOAT_NOISE, Arithmetic, Values, real
from reportgen.maths.parser import parse_expression
from reportgen.maths.tree import Expr, names
from reportgen.model.derivation import Explicit, Line, Numeric, Root, Stage
from reportgen.solve.evaluate.following import FAILURES, Follower
from reportgen.solve.evaluate.walk import Branch, Candidate

Prediction = tuple[float, frozenset[str]]  # an SI value, and the student's answers that went into it


@cache
def _parsed(text: str) -> Expr:
    return parse_expression(text)


@cache
def _stage(step: Step) -> Stage | None:
    """None for a formula too long to be read back."""
    with suppress(InputError):
        if roots := tuple(Root((Line(0, (), (_parsed(text),)),)) for text in step.formulas):
            return Explicit(step.symbols, (), (), roots)
        return Numeric(step.symbols, (), (), tuple(map(_parsed, step.zeros)), ())
    return None


def _precise(values: Mapping[str, float]) -> Values:
    return {name: real(value) for name, value in values.items()}


class _Carrier(Follower):
    """Notes what each stage comes to, and then goes on with the student's answer in its place."""

    def __init__(self, key: Follower, own: Mapping[str, float]) -> None:
        super().__init__(key.stages, key.known, key.arithmetic)
        self.own = _precise(own)
        self.sources: dict[str, frozenset[str]] = {}
        self.predictions: dict[str, Prediction] = {}

    def options(self, stage: Stage, branch: Branch) -> Iterable[Candidate]:
        inputs = names(self.formula(stage)) if isinstance(stage, Explicit) else stage.inputs()
        behind = frozenset(source for name in inputs for source in self.sources.get(name, ()))
        if behind:
            found = self.solved(stage, branch.values)
            self.predictions |= {name: (float(value), behind) for name, value in found.items()}
        else:
            found = {name: self.known[name] for name in stage.symbols}
        typed = {name: self.own[name] for name in stage.symbols if name in self.own}
        self.sources |= dict.fromkeys(stage.symbols, behind) | {name: frozenset({name}) for name in typed}
        return [Candidate({**found, **typed})]


class Rework:
    """One variant of a problem, from its values in SI units."""

    def __init__(self, problem_key: ProblemKey, si: Mapping[str, float]) -> None:
        self.problem_key = problem_key
        self.true = _precise(si)
        stages = [stage for step in problem_key.steps if (stage := _stage(step))]
        self.follower = Follower(stages, self.true, Arithmetic(FLOAT_NOISE))

    def along_the_steps(self, own: Mapping[str, float]) -> dict[str, Prediction]:
        """What each symbol comes to if every earlier answer in `own` takes the place of the true one."""
        carrier = _Carrier(self.follower, own)
        carrier.rework({})
        return carrier.predictions

    def by_one_equation(self, name: str, own: Mapping[str, float]) -> Iterator[Prediction]:
        """The student need not have taken our way: any equation may lead from their answers to this one."""
        values = {**self.true, **_precise(own)}
        for text in self.problem_key.equations:
            with suppress(InputError, *FAILURES):
                symbols = names(zero := _parsed(text))
                if name in symbols and (behind := frozenset(own.keys() & symbols)):
                    yield float(self.follower.nearest_root([zero], [name], values)[name]), behind

    def with_letters(self, letters: Mapping[str, float]) -> Values:
        """Every symbol's value, for other trial values of the letters."""
        if len(self.follower.stages) < len(self.problem_key.steps):
            return {}
        return self.follower.rework(_precise(letters))
