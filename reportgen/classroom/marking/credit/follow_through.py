"""Works a problem again from a student's own answers, along the steps that the key records."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, cached_property

from reportgen.classroom.key import KeyStep, ProblemKey, Variant
from reportgen.faults import InputError
from reportgen.maths.arithmetic import FLOAT_NOISE, Arithmetic, Undefined, Values, mp, real
from reportgen.maths.conditions import holds
from reportgen.maths.function_values import stored_expression, stored_relation
from reportgen.maths.symbols import canonical
from reportgen.maths.tree import Add, Call, Expr, Neg, names
from reportgen.model.derivation import Explicit, Line, Numeric, Root, Stage
from reportgen.solve.evaluate.following import Follower
from reportgen.solve.evaluate.walk import Branch, Candidate

Prediction = tuple[float, frozenset[str]]  # an SI value, and the student's answers that went into it
_DIRECTIONS = ("atan2", "atan", "arg", "angle")


@cache
def _parsed(text: str) -> Expr:
    return stored_expression(text)


@cache
def _stage(step: KeyStep) -> Stage | None:
    """The key's step as a stage, or None for a formula too long to be read back."""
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
        """The stage's values from the student's own earlier answers, noted as predictions."""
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
    """Works one variant again with other values. Nothing is prepared before it is needed."""

    def __init__(self, problem_key: ProblemKey, variant: Variant) -> None:
        self.problem_key = problem_key
        self.variant = variant
        self.si = variant.si

    @cached_property
    def true(self) -> Values:
        return _precise(self.si)

    @cached_property
    def follower(self) -> Follower:
        stages = [stage for step in self.problem_key.steps if (stage := _stage(step))]
        stages = [stage for stage in stages if self.si.keys() >= set(stage.symbols)]  # of this case
        return Follower(stages, self.true, Arithmetic(FLOAT_NOISE))

    @cached_property
    def ancestors(self) -> dict[str, set[str]]:
        """For each unknown, all the symbols that the derivation makes it from."""
        found: dict[str, set[str]] = {}
        for stage in self.follower.stages:
            inputs = set(stage.inputs())
            found |= dict.fromkeys(stage.symbols, inputs.union(*(found.get(name, ()) for name in inputs)))
        return found

    @property
    def given_units(self) -> dict[str, str]:
        units = {
            self.name_of(given.part, canonical(given.symbol) or ""): given.unit
            for given in self.variant.given
        }
        return {name: unit for name, unit in units.items() if name in self.si}

    def name_of(self, part: str, symbol: str) -> str:
        """What the key's formulas call a part's symbol."""
        names = next((each.names for each in self.problem_key.parts if each.label == part), {})
        return names.get(symbol, symbol)

    def along_the_steps(self, own: Mapping[str, float]) -> dict[str, Prediction]:
        """What each symbol comes to if every earlier answer in `own` takes the place of the true one."""
        carrier = _Carrier(self.follower, own)
        carrier.rework({})
        return carrier.predictions

    def verdict(
        self, conditions: Iterable[str], own: Mapping[str, float]
    ) -> tuple[bool | None, frozenset[str]]:
        """Whether the conditions hold with the student's answers, and which of those it rests on."""
        carrier = _Carrier(self.follower, own)
        values = carrier.rework({})
        with suppress(InputError, Undefined):
            relations = [stored_relation(text) for text in conditions]
            symbols = names(*(side for relation in relations for side in relation.sides))
            behind = frozenset(source for name in symbols for source in carrier.sources.get(name, ()))
            if values.keys() >= set(symbols):
                return all(holds(relation, values, carrier.arithmetic) for relation in relations), behind
        return None, frozenset()

    def by_one_equation(
        self, name: str, own: Mapping[str, float], wrong: Collection[str]
    ) -> Iterator[Prediction]:
        """The values that single equations give the symbol from the student's `wrong` answers."""
        values = {**self.true, **_precise(own)}
        for text in self.problem_key.equations:
            with suppress(InputError, Undefined):
                symbols = names(zero := _parsed(text))
                leads_here = name in symbols and not set(wrong).isdisjoint(symbols)
                if leads_here and self.true.keys() >= set(symbols):
                    root = self.follower.nearest_root([zero], [name], values)
                    yield from ((float(value), frozenset(own.keys() & symbols)) for value in root.values())

    def is_changed_by(self, name: str, shifts: Mapping[str, float]) -> bool:
        """Whether adding these to some givens changes the symbol."""
        values = self.with_letters({given: self.si[given] + shift for given, shift in shifts.items()})
        return name not in values or not math.isclose(values[name], self.si[name], rel_tol=1e-9, abs_tol=1e-9)

    def is_direction(self, name: str) -> bool:
        """Whether the angle is defined as a direction, or a full turn more would do as well."""

        def allows_a_turn(zero: Expr) -> bool:
            sides = (
                [t.operand if isinstance(t, Neg) else t for t in zero.terms] if isinstance(zero, Add) else []
            )
            if len(sides) == 2 and any(isinstance(side, Call) and side.name in _DIRECTIONS for side in sides):
                return True
            if not self.true.keys() >= set(names(zero)):
                return False
            residual = Arithmetic(0).value(zero, {**self.true, name: self.true[name] + 2 * mp.pi})
            return bool(abs(residual) <= 1e-9 * Arithmetic().magnitude(zero, self.true))

        with suppress(InputError, Undefined):
            zeros = [zero for zero in map(_parsed, self.problem_key.equations) if name in names(zero)]
            return bool(zeros) and all(map(allows_a_turn, zeros))
        return False

    def with_letters(self, letters: Mapping[str, float]) -> Values:
        """Every symbol's value, for other trial values of the letters."""
        if len(self.follower.stages) < len(self.problem_key.steps):
            return {}
        return self.follower.rework(_precise(letters))
