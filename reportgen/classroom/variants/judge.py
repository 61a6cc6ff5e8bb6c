"""Decides whether a draw is fit to be issued, and solves it if so."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from reportgen.classroom.variants.screen import FIT, UNREAL, UNSURE, Screen
from reportgen.classroom.variants.space import Picks, Space, in_blocks
from reportgen.faults import InputError, Message, Where, say
from reportgen.maths.arithmetic import Arithmetic, Undefined, mp
from reportgen.maths.conditions import holds
from reportgen.maths.printers.linear_text import calculator
from reportgen.model.derivation import Derivation, Numeric
from reportgen.model.problem import Caution, Condition, Problem, Settings
from reportgen.model.solution import OtherRoot, Solution
from reportgen.model.task import Task
from reportgen.solve.evaluate.solution import Unverified, evaluate
from reportgen.solve.solver import in_own_terms


@dataclass(frozen=True)
class Family:
    """A problem with all its variants."""

    typed: Problem
    task: Task
    derivation: Derivation
    space: Space
    settings: Settings
    # Draws with one solution come first. Only where there is none does a choice that leaves no doubt suffice.
    allows_choice: bool = False

    @property
    def id(self) -> str:
        return self.typed.id

    @property
    def example(self) -> Solution:
        """The variant at which it was derived."""
        return evaluate(self.task, self.derivation, self.settings)

    @property
    def most_solved(self) -> int:
        """How many draws one search may solve exactly. A numerical root takes many times longer."""
        return 60 if any(isinstance(stage, Numeric) for stage in self.derivation.stages) else 400


@dataclass(frozen=True)
class Rejection:
    """Draws that fail in the same way have equal rejections."""

    where: Where
    kind: str
    subject: str = ""
    detail: Message | str = field(default="", compare=False)  # for one such draw

    @property
    def message(self) -> Message:
        return say(f"rejected.{self.kind}", subject=self.subject)


class Judge:
    def __init__(self, family: Family) -> None:
        self.family = family
        self.screen = Screen(family.task, family.derivation, family.space)
        self.known: dict[Picks, Rejection | None] = {}

    def solve(self, picks: Picks) -> Solution | Rejection:
        family = self.family
        task = replace(family.task, problem=family.space.put(family.task.problem, picks))
        try:
            solution = evaluate(task, family.derivation, family.settings)
            result = self._broken_caution(solution) or self._ambiguity(solution) or solution
        except InputError as error:
            result = self._rejection(error)
        except Unverified:
            result = Rejection(task.problem.where, "special")
        self.known[picks] = result if isinstance(result, Rejection) else None
        return result

    def _rejection(self, error: InputError) -> Rejection:
        problem, message = self.family.task.problem, error.message
        for condition in problem.conditions:
            if message.values.get("condition") == condition.relation:
                return replace(_broken(condition), detail=condition.message or message)
        if message.key == "solve.contradiction":
            detail = in_own_terms(error, problem).message
            return Rejection(error.where or problem.where, "contradiction", detail=detail)
        return Rejection(problem.where, "unreal", detail=message)

    def _broken_caution(self, solution: Solution) -> Rejection | None:
        arithmetic = Arithmetic(solution.noise)
        for caution in self.screen.cautions:
            if all(name in solution.values and name not in solution.letters for name in caution.symbols):
                try:
                    if not holds(caution.relation, solution.values, arithmetic):
                        return _broken(caution)
                except Undefined:
                    return _broken(caution)
        return None

    def _ambiguity(self, solution: Solution) -> Rejection | None:
        for stage, choice in zip(solution.derivation.stages, solution.choices, strict=True):
            if any(self._is_rival(other, solution) for other in choice.others if other.is_solution):
                where = solution.task.problem.equations[stage.equations[0]].where
                warnings = [w.message for w in solution.warnings if w.message.key == "solve.other_roots"]
                return Rejection(where, "ambiguous", stage.symbols[0], warnings[0] if warnings else "")
        return None

    def _is_rival(self, other: OtherRoot, solution: Solution) -> bool:
        """Of two roots of opposite signs, everyone takes the same one."""
        if self.family.allows_choice:
            return other.is_doubtful
        pairs = [(value, solution.values[name]) for name, value in other.values.items()]
        if all(solution.task.quantities[name].is_angular for name in other.values):
            is_opposite = all(abs(mp.cos(theirs - ours) + 1) < 1e-20 for theirs, ours in pairs)
            if is_opposite or any(theirs < 0 for theirs, _ in pairs):
                return other.is_doubtful
        return all((theirs > 0) == (ours > 0) for theirs, ours in pairs)

    def screened_out(self, verdict: int) -> Rejection | None:
        if verdict in (FIT, UNSURE):
            return None
        if verdict == UNREAL:
            return Rejection(self.family.task.problem.where, "unreal")
        return _broken(self.screen.conditions[verdict])

    def prescreen(self, draws: Iterable[Picks]) -> None:
        """Learn in bulk which of the draws are not worth solving."""
        new = [picks for picks in draws if picks not in self.known]
        for picks, verdict in zip(new, self.screen.run(new).verdicts.tolist(), strict=True):
            if rejection := self.screened_out(verdict):
                self.known[picks] = rejection

    def hopeful(self, draws: Iterator[Picks], prescreened: Sequence[Picks] = ()) -> Iterator[Picks]:
        """The draws, in order, without those that are known to be unfit."""
        yield from (picks for picks in prescreened if not self.known.get(picks))
        for block in in_blocks(draws, 32):
            self.prescreen(block)
            yield from (picks for picks in block if not self.known.get(picks))


def _broken(condition: Condition | Caution) -> Rejection:
    detail = condition.message or ""
    return Rejection(condition.where, "condition", calculator(condition.relation, typed=True), detail)
