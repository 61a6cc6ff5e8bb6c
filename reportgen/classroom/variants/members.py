"""The parts of a problem as a class set has them. The key holds them all in one set of formulas."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from reportgen.model.derivation import Derivation, Explicit, turns_of
from reportgen.model.problem import AlgebraicProblem, Find, Given, Verification
from reportgen.model.solution import Solution
from reportgen.model.task import Task
from reportgen.solve.sharing import common_givens, first_holders

Solved = tuple[Solution, ...]  # a problem: one solution for each part, or else just one


@dataclass(frozen=True)
class FamilyPart:
    """One part, or a whole problem that has none."""

    task: Task
    derivation: Derivation
    names: Mapping[str, str] = field(default_factory=dict)  # in the key, where that is not the symbol itself
    inherited: frozenset[str] = frozenset()  # quantities that an earlier part has too
    repeated: Mapping[str, str] = field(default_factory=dict)  # answers asked again, with their earlier names
    listed: tuple[Given, ...] = ()  # the givens that no earlier part has

    def name(self, symbol: str) -> str:
        return self.names.get(symbol, symbol)


def asked_in(problem: AlgebraicProblem) -> tuple[Find | Verification, ...]:
    """The problem's questions, in the order of the answer sheet."""
    return (*problem.finds, *problem.verifications)


def members_of(solved: Solved) -> tuple[FamilyPart, ...]:
    """The parts with their names in the key, which they share where they share the quantity."""
    members: list[FamilyPart] = []
    taken: set[str] = set()
    asked: set[str] = set()
    for position, (solution, holders) in enumerate(zip(solved, first_holders(solved), strict=True)):
        problem = solution.task.problem
        earlier = _earlier_names(solution, holders, members)
        repeated = {
            row.symbol: earlier[row.symbol] for row in problem.finds if earlier.get(row.symbol) in asked
        }
        shared = {symbol: name for symbol, name in earlier.items() if symbol not in repeated}
        names = shared | {
            symbol: _fresh(symbol, position, {*taken, *solution.values})
            for symbol in solution.values
            if symbol in taken and symbol not in shared
        }
        names |= {
            turns_of(symbol).name: turns_of(names[symbol]).name for symbol in _periodic(solution, names)
        }
        listed = tuple(row for row in problem.listed_givens if holders[row.symbol] == position)
        member = FamilyPart(solution.task, solution.derivation, names, frozenset(shared), repeated, listed)
        members.append(replace(member, names={old: new for old, new in names.items() if old != new}))
        taken.update(solution.values)
        asked.update(member.name(row.symbol) for row in problem.finds)
    return tuple(members)


def _earlier_names(
    solution: Solution, holders: Mapping[str, int], before: Sequence[FamilyPart]
) -> dict[str, str]:
    """The key's name for each quantity of this part that one of the parts `before` it has too."""
    # A letter holds a trial value, which is each part's own.
    earlier = {
        symbol: before[holder].name(symbol)
        for symbol, holder in holders.items()
        if holder < len(before) and symbol not in solution.letters
    }
    by_label, part = {member.task.problem.label: member for member in before}, solution.task.problem.part
    for symbol, label in part.borrowed if part else ():
        if symbol in solution.values.keys() - solution.letters:  # also where its givens were renamed
            earlier.setdefault(symbol, by_label[label].name(symbol))
    return earlier


def _fresh(symbol: str, position: int, taken: Collection[str]) -> str:
    """A new name that starts like the symbol, since its letter may tell how a unit is read."""
    bare = symbol.partition("(")[0].rstrip("'")
    name = f"{bare}_part{position + 1}" + symbol[len(bare) :]
    while name in taken:
        name += "'"
    return name


def _periodic(solution: Solution, among: Mapping[str, str]) -> list[str]:
    stages = (stage for stage in solution.derivation.stages if isinstance(stage, Explicit) and stage.families)
    return [stage.symbols[0] for stage in stages if stage.symbols[0] in among]


def listed_givens(members: Sequence[FamilyPart]) -> list[tuple[int, Given, str]]:
    """Each given once, with its member's position and its part's label. The common ones come first."""
    found = []
    for position, member in enumerate(members):
        problem = member.task.problem
        common = common_givens(problem) if problem.part else {}
        own = [row for row in member.listed if not row.renames]
        found += [(position, row, "" if row.symbol in common else problem.label) for row in own]
    return sorted(found, key=lambda entry: bool(entry[2]))


def keeps_shared(members: Sequence[FamilyPart], solved: Solved) -> bool:
    """Whether what the parts shared where they were derived is still the same in them at this draw."""
    known: dict[str, object] = {}
    for member, solution in zip(members, solved, strict=True):
        for symbol, value in solution.values.items():
            first = known.setdefault(member.name(symbol), value)
            if symbol in member.inherited and abs(value - first) > 1e-9 * abs(value):
                return False
    return True
