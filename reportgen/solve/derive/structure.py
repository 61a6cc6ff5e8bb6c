"""Which equations give which unknowns, and in what order (Dulmage–Mendelsohn)."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from reportgen.maths.tree import Sym
from reportgen.model.problem import Problem
from reportgen.model.task import Task

A = TypeVar("A")
B = TypeVar("B")
_Unknowns = Mapping[int, Sequence[str]]  # of each equation, by its index


@dataclass(frozen=True)
class EquationBlock:
    """As many equations as unknowns, none of which can be solved before the others."""

    equations: tuple[int, ...]
    unknowns: tuple[str, ...]


@dataclass(frozen=True)
class BlockStructure:
    """The order in which a problem's equations are solved."""

    blocks: tuple[EquationBlock, ...]  # only those that are needed, in the order of solving
    matrix: tuple[
        EquationBlock, ...
    ]  # those among them, next to each other, that the user wants as one matrix
    surplus: tuple[int, ...]
    free: tuple[str, ...]  # unknowns that the equations leave open
    rests_on: Mapping[str, set[str]]  # for every unknown, the free ones that enter into it


def structures(
    task: Task, set_aside: Collection[int] = (), chosen: tuple[str, ...] | None = None
) -> Iterator[BlockStructure]:
    """The block structure, or, with too few equations, one for each likely choice of free unknowns.

    With `chosen`, there is just one, in which those unknowns stay free.
    """
    givens = {given.symbol for given in task.problem.givens}
    rows = enumerate(task.problem.equations)
    unknowns = {at: [name for name in row.symbols if name not in givens] for at, row in rows}
    blocks, surplus, rest = _order({at: found for at, found in unknowns.items() if at not in set_aside}, ())
    solved = _solved_by(blocks)
    still_open = dict.fromkeys(name for found in unknowns.values() for name in found if name not in solved)
    for free in [chosen] if chosen else _choices_of_free(task.problem, still_open, rest):
        more_blocks, more_surplus, _ = _order(rest, free)
        spare = tuple(sorted([*surplus, *more_surplus, *set_aside]))
        ordered = [*blocks, *more_blocks]
        members = tuple(block for block in ordered if set(block.equations) <= set(task.problem.hints.matrix))
        targets = _wanted(task).union(_solved_by(members), *(unknowns[at] for at in spare))
        needed, matrix = _with_matrix(_needed(ordered, unknowns, targets), members, unknowns)
        yield BlockStructure(needed, matrix, spare, free, _rests_on(free, more_blocks, unknowns))


def _choices_of_free(
    problem: Problem, still_open: Iterable[str], rest: _Unknowns
) -> Iterator[tuple[str, ...]]:
    """Sets of unknowns that, taken as known, let the rest be solved. The likeliest comes first."""
    asked = {find.symbol for find in problem.finds}
    defined = {row.left.name for row in problem.equations if isinstance(row.left, Sym)}
    rows = {name: [at for at, found in rest.items() if name in found] for name in still_open}
    # What a user forgets to give, or leaves out because it cancels, is seldom asked for or defined.
    ranked = sorted(rows, key=lambda name: (name not in asked, name not in defined, len(rows[name])))
    seen = set()
    for last in [None, *reversed(ranked)]:
        matched = _match({name: rows[name] for name in sorted(ranked, key=lambda name: name == last)})
        free = tuple(name for name in reversed(ranked) if name not in matched.values())
        if free not in seen:
            seen.add(free)
            yield free


def _wanted(task: Task) -> set[str]:
    """The symbols that are asked for, quoted or tested."""
    problem = task.problem
    tested = [row.symbols for row in problem.conditions] + [row.symbols for row in problem.cautions]
    tested += [row.symbols for row in problem.extras.crosschecks] + [
        row.symbols for row in problem.extras.sign_tables
    ]
    in_wholes = [each.results for each in problem.compounds.calculated]  # a page prints all or none
    return {find.symbol for find in problem.finds}.union(task.quoted, *tested, *in_wholes)


def _rests_on(
    free: Iterable[str], blocks: Iterable[EquationBlock], unknowns: _Unknowns
) -> dict[str, set[str]]:
    """For each unknown of the blocks, the free unknowns that enter into it."""
    rests_on = {name: {name} for name in free}
    for block in blocks:
        roots = {root for name in _used_by([block], unknowns) for root in rests_on.get(name, ())}
        rests_on |= dict.fromkeys(block.unknowns, roots)
    return rests_on


def _solved_by(blocks: Iterable[EquationBlock]) -> set[str]:
    return {name for block in blocks for name in block.unknowns}


def _used_by(blocks: Iterable[EquationBlock], unknowns: _Unknowns) -> set[str]:
    return {name for block in blocks for at in block.equations for name in unknowns[at]}


def _order(
    pool: _Unknowns, known: Iterable[str]
) -> tuple[list[EquationBlock], list[int], dict[int, list[str]]]:
    """The blocks, the surplus equations, and the equations that have too many unknowns."""
    blocks: list[EquationBlock] = []
    surplus: list[int] = []
    rest, solved = dict(pool), set(known)
    while True:
        remaining = {at: [name for name in found if name not in solved] for at, found in rest.items()}
        surplus += [at for at, found in remaining.items() if not found]
        remaining = {at: found for at, found in remaining.items() if found}
        if not (block := smallest_block(remaining)):
            return blocks, surplus, remaining
        blocks.append(block)
        solved.update(block.unknowns)
        rest = {at: found for at, found in remaining.items() if at not in block.equations}


def smallest_block(pool: Mapping[int, list[str]]) -> EquationBlock | None:
    """The fewest equations that can be solved by themselves. `pool` holds the unknowns of each."""
    for at, found in pool.items():
        if len(found) == 1:
            return EquationBlock((at,), (found[0],))
    source = _match(dict(sorted(pool.items(), key=lambda entry: len(entry[1]))))
    blocks = []
    for start in source:
        reached = [start]
        for name in reached:
            if name not in source:
                break
            reached += [other for other in pool[source[name]] if other not in reached]
        else:
            equations = tuple(sorted(source[name] for name in reached))
            unknowns = dict.fromkeys(name for at in equations for name in pool[at])
            blocks.append(EquationBlock(equations, tuple(unknowns)))
    return min(blocks, key=lambda block: (len(block.equations), block.equations), default=None)


def _match(options: Mapping[A, Sequence[B]]) -> dict[B, A]:
    """A maximum matching, by augmenting paths. Earlier keys are never left out for later ones."""
    owner: dict[B, A] = {}

    def place(key: A, tried: set[B]) -> bool:
        for option in options[key]:
            if option not in tried:
                tried.add(option)
                if option not in owner or place(owner[option], tried):
                    owner[option] = key
                    return True
        return False

    for key in options:
        place(key, set())
    return owner


def _with_matrix(
    blocks: tuple[EquationBlock, ...], members: tuple[EquationBlock, ...], unknowns: _Unknowns
) -> tuple[tuple[EquationBlock, ...], tuple[EquationBlock, ...]]:
    """The blocks reordered so that the `members` are adjacent, and the members.

    If another block must be solved between two of them, the blocks come back as they are, with no members.
    """
    before = [
        block for block in _needed(blocks, unknowns, _used_by(members, unknowns)) if block not in members
    ]
    solved = _solved_by(members)
    if len(solved) < 2 or solved & _used_by(before, unknowns):
        return blocks, ()
    after = [block for block in blocks if block not in (*before, *members)]
    return (*before, *members, *after), members


def _needed(
    blocks: Sequence[EquationBlock], unknowns: _Unknowns, targets: set[str]
) -> tuple[EquationBlock, ...]:
    """The blocks on which the targets depend."""
    kept: list[EquationBlock] = []
    for block in reversed(blocks):
        if targets.intersection(block.unknowns):
            kept.insert(0, block)
            targets = targets | _used_by([block], unknowns)
    return tuple(kept)
