"""Chooses one whole solution among the branches, and says why each other root was not taken."""

from collections.abc import Iterator, Sequence

from reportgen.faults import InputError
from reportgen.maths.arithmetic import Values
from reportgen.maths.calculus import has_numerical
from reportgen.maths.tree import Expr, Relation, Sym, names
from reportgen.model.derivation import Cite, Derivation, Numeric
from reportgen.model.solution import Choice, Demerit, OtherRoot
from reportgen.model.task import Task
from reportgen.solve.evaluate.branches import Explorer
from reportgen.solve.evaluate.cached import CachedArithmetic
from reportgen.solve.evaluate.givens import given_values, noise_of
from reportgen.solve.evaluate.preference import Preference, is_same_value
from reportgen.solve.evaluate.search.families import RootFamily
from reportgen.solve.evaluate.walk import Branch, Candidate, DeadEnd

_TRIALS = 80


class RootSelection:
    """The chosen branch, its rivals, and the branches that failed."""

    def __init__(self, task: Task, derivation: Derivation) -> None:
        self.task = task
        self.derivation = derivation
        self.arithmetic = CachedArithmetic(noise_of(task))
        self.preference = Preference(task, derivation, self.arithmetic)
        failure: InputError | None = None
        # Trial values for letters may happen to have no real solution, so others are tried.
        for trial in range(_TRIALS):
            values, self.letters = given_values(task, derivation.free, trial, short=True)
            explorer = Explorer(task, derivation, self.arithmetic)
            branches = explorer.explore(Branch(values))
            self.dead_ends = explorer.dead_ends
            if branches:
                self.chosen, *self.rivals = self.preference.best(branches)
                return
            failure = failure or max(self.dead_ends, key=self._progress).error
            if not self.letters or any(isinstance(stage, Numeric) for stage in derivation.stages):
                break
        assert failure
        raise failure

    @staticmethod
    def _progress(dead_end: DeadEnd) -> tuple[int, bool]:
        """Sort key for failed branches: the one that got furthest tells best what is wrong."""
        return len(dead_end.branch.picks), dead_end.reason != "equation"

    def choices(self) -> tuple[Choice, ...]:
        """For each stage, the root that was taken and the others."""
        return tuple(self._choice(depth, pick) for depth, pick in enumerate(self.chosen.picks))

    def _choice(self, depth: int, pick: Candidate) -> Choice:
        """The record of the root that was picked at this stage, with those that were not."""
        others = (*self._rivals(depth), *self._failures(depth))
        family = pick.family
        if not isinstance(family, RootFamily) or not family.general:
            return Choice(pick.root, others)
        earlier = tuple(
            member.formula
            for member in self.neighbours(depth)
            if member.formula and 0 < member.values[family.name] < pick.values[family.name]
        )
        return Choice(pick.root, others, (family.general.half_turns or 0) + 2 * pick.turns, earlier)

    def branches_off_at(self, depth: int, branch: Branch) -> bool:
        """Whether this is the first stage at which the branch takes another root than the chosen one."""
        mine = self.chosen.picks
        return (
            len(branch.picks) > depth
            and branch.picks[:depth] == mine[:depth]
            and branch.picks[depth].values != mine[depth].values
        )

    def neighbours(self, depth: int) -> Iterator[Candidate]:
        """The roots of a stage that get through, and the members of their families on either side."""
        for branch in (self.chosen, *(rival for rival in self.rivals if self.branches_off_at(depth, rival))):
            yield (pick := branch.picks[depth])
            if isinstance(pick.family, RootFamily):
                yield from filter(None, (pick.family.member(pick.turns + step) for step in (-1, 1)))

    def rivals_at(self, depth: int) -> list[Branch]:
        """The best branch for each other root that changes an answer. A turn later is no other root."""
        found: list[Branch] = []
        rivals = [rival for rival in self.rivals if self.branches_off_at(depth, rival)]
        while rivals:
            rival = self.preference.best(rivals)[0] if rivals[0].picks[depth].family else rivals[0]
            rivals = [other for other in rivals if not _is_copy(other.picks[depth], rival.picks[depth])]
            if self.changed_answers(rival.values) and not _is_copy(
                rival.picks[depth], self.chosen.picks[depth]
            ):
                found.append(rival)
        return found

    def _rivals(self, depth: int) -> Iterator[OtherRoot]:
        """The stage's other roots that also solve the problem, each with the reason for not taking it."""
        stage, rivals = self.derivation.stages[depth], self.rivals_at(depth)
        for rival in rivals:
            pick = rival.picks[depth]
            is_doubtful = not _is_in_later_period(pick) and self.preference.is_doubtful(
                self.chosen, rival, stage
            )
            yield OtherRoot(pick.values, *self._demerit(depth, rival, rivals), pick.formula, is_doubtful)

    def _demerit(self, depth: int, rival: Branch, rivals: Sequence[Branch]) -> tuple[Demerit, Expr | None]:
        """The reason to print for not taking the rival, with what it is about. It must be true of the two."""
        preference, mine, theirs = self.preference, self.chosen.values, rival.values
        name, *more = self.derivation.stages[depth].symbols
        if len(preference.demerits(rival).repeats) > len(preference.demerits(self.chosen).repeats):
            return "repeats", None
        beside = preference.wrong_quadrants(rival).get(name)
        if beside and names(beside) and name not in preference.wrong_quadrants(self.chosen):
            return "quadrant", beside
        is_first = mine[name] > 0 and not any(0 < other.values[name] < mine[name] for other in rivals)
        if is_first and not more and not (name in preference.angles and theirs[name] > 0):
            return "not_smallest", None
        turned = [s for s in (*preference.asked, *preference.unknowns) if theirs[s] < 0 < mine[s]]
        if turned := [symbol for symbol in turned if symbol not in preference.angles]:
            return "negative", Sym(turned[0])
        if self.chosen.picks[depth].is_principal and not rival.picks[depth].is_principal:
            return "not_principal", None
        return "not_smallest" if is_first and not more else "also", None

    def _failures(self, depth: int) -> Iterator[OtherRoot]:
        """The stage's other roots that fail a later test."""
        listed = [rival.picks[depth] for rival in self.rivals if self.branches_off_at(depth, rival)]
        for end in self.dead_ends:
            if not self.branches_off_at(depth, end.branch) or end.reason == "impossible":
                continue
            if (pick := end.branch.picks[depth]) not in listed and not pick.turns:
                listed.append(pick)
                conditions = self.task.problem.conditions
                about = conditions[end.index].relation if end.reason == "condition" else Cite(end.index)
                if not (isinstance(about, Relation) and has_numerical(*about.sides)):  # it has no integral
                    yield OtherRoot(pick.values, end.reason, about, pick.formula, leads_to=end.branch.values)

    def changed_answers(self, values: Values) -> Sequence[str]:
        """The answers for which these values differ from the chosen ones."""
        asked = [find.symbol for find in self.task.problem.finds if find.symbol in values]
        return [name for name in asked if not is_same_value(values[name], self.chosen.values[name])]


def _is_copy(one: Candidate, other: Candidate) -> bool:
    """Whether two roots are the same, or whole turns apart."""
    return one.values == other.values or (one.family is not None and one.family == other.family)


def _is_in_later_period(pick: Candidate) -> bool:
    """Whether an earlier member of the root's family is positive too.

    Whoever shuts out the first period by a bound asks for the first root after that bound.
    """
    family = pick.family
    if not isinstance(family, RootFamily):
        return False
    around = (family.value(pick.turns + step) for step in (-1, 1))
    return any(value is not None and -1e-40 <= value < pick.values[family.name] for value in around)
