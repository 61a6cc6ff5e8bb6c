"""Decides whether a draw is fit to be issued, and solves it if so."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from reportgen.classroom.variants.members import FamilyPart, Solved, keeps_shared
from reportgen.classroom.variants.screen import FIT, UNREAL, UNSURE, Screen
from reportgen.classroom.variants.space import DrawSpace, Picks, in_blocks
from reportgen.faults import InputError, Message, Where, say
from reportgen.maths.arithmetic import Arithmetic, Undefined, mp
from reportgen.maths.conditions import holds
from reportgen.maths.printers.linear_text import calculator
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import Numeric
from reportgen.model.problem import AlgebraicProblem, Caution, Condition, Problem, Settings, TypedProblem
from reportgen.model.solution import OtherRoot, Solution
from reportgen.solve.evaluate.solution import Unverified, evaluate
from reportgen.solve.solver import in_own_terms
from reportgen.solve.verifying import decided, without_value

# The faults of a draw that leaves what a table, a fluid or an `if` covers, with the kind of their rejection.
_BEYOND = {
    MessageKind.BEYOND_TABLE: "table",
    MessageKind.BEYOND_FLUID: "fluid",
    MessageKind.NO_CASE_HOLDS: "case",
}


_REASONS = {  # the wording key for each kind of rejection
    "condition": "rejected.condition",
    "unreal": "rejected.unreal",
    "contradiction": "rejected.contradiction",
    "ambiguous": "rejected.ambiguous",
    "special": "rejected.special",
    "table": "rejected.table",
    "fluid": "rejected.fluid",
    "case": "rejected.case",
}


@dataclass(frozen=True)
class Family:
    """A problem with all its variants."""

    typed: TypedProblem
    members: tuple[FamilyPart, ...]
    space: DrawSpace
    settings: Settings
    # Draws with one solution come first. Only where there is none does a choice that leaves no doubt suffice.
    allows_choice: bool = False

    @property
    def id(self) -> str:
        return self.typed.id

    @property
    def example(self) -> Solved:
        """The variant at which it was derived."""
        return tuple(evaluate(member.task, member.derivation, self.settings) for member in self.members)

    @property
    def most_solved(self) -> int:
        """How many draws one search may solve exactly. A numerical root takes many times longer."""
        options = (each for m in self.members for each in m.derivation.alternatives or (m.derivation,))
        return 60 if any(isinstance(stage, Numeric) for each in options for stage in each.stages) else 400


@dataclass(frozen=True)
class Rejection:
    """Why a draw is not fit to be issued. Draws that fail in the same way have equal rejections."""

    where: Where
    kind: str
    subject: str = ""
    detail: Message | str = field(default="", compare=False)  # for one such draw

    @property
    def message(self) -> Message:
        return say(_REASONS[self.kind], subject=self.subject)


class Judge:
    def __init__(self, family: Family) -> None:
        self.family = family
        self.screens = [Screen(member.task, member.derivation, family.space) for member in family.members]
        self.known: dict[Picks, Rejection | None] = {}

    def solve(self, picks: Picks) -> Solved | Rejection:
        """The solution of all parts at this draw, or why it is rejected."""
        result = self._solved(picks)
        self.known[picks] = result if isinstance(result, Rejection) else None
        return result

    def _solved(self, picks: Picks) -> Solved | Rejection:
        """The solutions of all parts for this draw, or why it cannot be issued."""
        members, solutions = self.family.members, []
        for member in members:
            found = self._part(member, picks)
            if isinstance(found, Rejection):
                return found
            solutions.append(found)
        solved = tuple(solutions)
        return solved if keeps_shared(members, solved) else Rejection(self.family.typed.where, "special")

    def _part(self, member: FamilyPart, picks: Picks) -> Solution | Rejection:
        """The solution of one part for this draw, or why it cannot be issued."""
        task = replace(member.task, problem=self.family.space.put(member.task.problem, picks))
        try:
            solution = evaluate(task, member.derivation, self.family.settings)
        except InputError as error:
            return self._rejection(error, task.problem)
        except Unverified:
            return Rejection(_place(task.problem), "special")
        return self._broken_caution(solution) or self._ambiguity(solution) or _undecided(solution) or solution

    def _rejection(self, error: InputError, problem: AlgebraicProblem) -> Rejection:
        """The solver's error as a reason to reject the draw."""
        message = error.message
        for condition in problem.conditions:
            if message.values.get("condition") == condition.relation:
                return replace(_broken(condition), detail=condition.message or message)
        if message.kind == MessageKind.CONTRADICTION:
            detail = in_own_terms(error, problem).message
            return Rejection(error.where or problem.where, "contradiction", detail=detail)
        if message.kind in _BEYOND:
            return Rejection(error.where or _place(problem), _BEYOND[message.kind], detail=message)
        return Rejection(_place(problem), "unreal", detail=message)

    def _broken_caution(self, solution: Solution) -> Rejection | None:
        """The rejection for the first caution that the solution breaks, if any."""
        arithmetic = Arithmetic(solution.noise)
        for caution in (row for row in solution.task.problem.cautions if row.rejects):
            if all(name in solution.values and name not in solution.letters for name in caution.symbols):
                try:
                    if not holds(caution.relation, solution.values, arithmetic):
                        return _broken(caution)
                except Undefined:
                    return _broken(caution)
        return None

    def _ambiguity(self, solution: Solution) -> Rejection | None:
        """The rejection for a second case or root that a student could as well take, if any."""
        for warning in (each for each in solution.warnings if each.message.kind == MessageKind.SEVERAL_CASES):
            return Rejection(
                warning.where, "ambiguous", solution.task.problem.finds[0].symbol, warning.message
            )
        for stage, choice in zip(solution.derivation.stages, solution.choices, strict=True):
            if any(self._is_rival(other, solution) for other in choice.others if other.is_solution):
                where = solution.task.problem.equations[stage.equations[0]].where
                warnings = [
                    w.message for w in solution.warnings if w.message.kind == MessageKind.SEVERAL_ROOTS
                ]
                return Rejection(where, "ambiguous", stage.symbols[0], warnings[0] if warnings else "")
        return None

    def _is_rival(self, other: OtherRoot, solution: Solution) -> bool:
        """Whether a student could well take this other root. One of the opposite sign is no rival."""
        if self.family.allows_choice:
            return other.is_doubtful
        pairs = [(value, solution.values[name]) for name, value in other.values.items()]
        if all(solution.task.quantities[name].is_angular for name in other.values):
            is_opposite = all(abs(mp.cos(theirs - ours) + 1) < 1e-20 for theirs, ours in pairs)
            if is_opposite or any(theirs < 0 for theirs, _ in pairs):
                return other.is_doubtful
        return all((theirs > 0) == (ours > 0) for theirs, ours in pairs)

    def screened_out(self, verdicts: Sequence[int]) -> Rejection | None:
        """The rejection for the verdicts of each part's screen on one draw, or None."""
        return next(filter(None, map(_screened_out, self.screens, verdicts)), None)

    def prescreen(self, draws: Iterable[Picks]) -> None:
        """Learn in bulk which of the draws are not worth solving."""
        new = [picks for picks in draws if picks not in self.known]
        verdicts = [screen.run(new).verdicts.tolist() for screen in self.screens]
        for picks, *own in zip(new, *verdicts, strict=True):
            if rejection := self.screened_out(own):
                self.known[picks] = rejection

    def not_rejected(self, draws: Iterator[Picks], prescreened: Sequence[Picks] = ()) -> Iterator[Picks]:
        """The draws, in order, without those that are known to be unfit."""
        yield from (picks for picks in prescreened if not self.known.get(picks))
        for block in in_blocks(draws, 32):
            self.prescreen(block)
            yield from (picks for picks in block if not self.known.get(picks))


def _place(problem: Problem) -> Where:
    return problem.part.where if problem.part else problem.where


def _undecided(solution: Solution) -> Rejection | None:
    for row in solution.task.problem.verifications:
        if not without_value(row, solution) and decided(row, solution) is None:
            return Rejection(row.where, "unreal", detail=say("verify.unreal"))
    return None


def _screened_out(screen: Screen, verdict: int) -> Rejection | None:
    if verdict in (FIT, UNSURE):
        return None
    if verdict == UNREAL:
        return Rejection(_place(screen.problem), "unreal")
    return _broken(screen.conditions[verdict])


def _broken(condition: Condition | Caution) -> Rejection:
    detail = condition.message or ""
    return Rejection(condition.where, "condition", calculator(condition.relation, typed=True), detail)
