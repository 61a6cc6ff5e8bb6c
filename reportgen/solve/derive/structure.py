"""Which equations give which unknowns, and in what order (Dulmage–Mendelsohn)."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from reportgen.maths.tree import Sym
from reportgen.model.task import Task

A = TypeVar("A")
B = TypeVar("B")


@dataclass(frozen=True)
class Block:
    """As many equations as unknowns, none of which can be solved before the others."""

    equations: tuple[int, ...]
    unknowns: tuple[str, ...]


@dataclass(frozen=True)
class Structure:
    blocks: tuple[Block, ...]  # only those that are needed, in the order of solving
    matrix: tuple[Block, ...]  # those among them, next to each other, that the user wants as one matrix
    surplus: tuple[int, ...]
    free: tuple[str, ...]  # unknowns that the equations leave open
    rests_on: Mapping[str, set[str]]  # for every unknown, the free ones that enter into it


def structures(task: Task, set_aside: Collection[int] = ()) -> Iterator[Structure]:
    """One structure, or, with too few equations, one for each likely choice of what stays open."""
    problem = task.problem
    givens = {given.symbol for given in problem.givens}
    unknowns = {
        at: [name for name in row.symbols if name not in givens] for at, row in enumerate(problem.equations)
    }
    pool = {at: found for at, found in unknowns.items() if at not in set_aside}
    blocks, surplus, rest = _order(pool, ())
    asked = [find.symbol for find in problem.finds]
    solved = {name for block in blocks for name in block.unknowns}
    still_open = [
        name
        for name in dict.fromkeys(name for found in unknowns.values() for name in found)
        if name not in solved
    ]
    defined = {row.left.name for row in problem.equations if isinstance(row.left, Sym)}
    # What a user forgets to give, or leaves out because it cancels, is seldom asked for or defined.
    still_open.sort(
        key=lambda name: (
            name not in asked,
            name not in defined,
            sum(name in found for found in rest.values()),
        )
    )
    seen = set()
    for last in [None, *reversed(still_open)]:
        wanted = [name for name in still_open if name != last] + [last] * (last is not None)
        matched = _match({name: [at for at, found in rest.items() if name in found] for name in wanted})
        free = tuple(name for name in reversed(still_open) if name not in matched.values())
        if free not in seen:
            seen.add(free)
            more_blocks, more_surplus, _ = _order(rest, free)
            spare = tuple(sorted([*surplus, *more_surplus, *set_aside]))
            targets = {*asked, *task.quoted}
            targets |= {name for condition in problem.conditions for name in condition.symbols}
            targets |= {name for caution in problem.cautions for name in caution.symbols}
            targets |= {name for at in spare for name in unknowns[at]}
            rests_on = {name: {name} for name in free}
            for block in more_blocks:
                inputs = [rests_on.get(name, set()) for at in block.equations for name in unknowns[at]]
                rests_on |= {name: set[str]().union(*inputs) for name in block.unknowns}
            ordered = [*blocks, *more_blocks]
            members = [block for block in ordered if set(block.equations) <= set(problem.matrix)]
            targets = targets.union(*(block.unknowns for block in members))
            needed = _needed(ordered, unknowns, targets)
            yield Structure(*_with_matrix(needed, members, unknowns), spare, free, rests_on)


def _order(
    pool: Mapping[int, Sequence[str]], known: Iterable[str]
) -> tuple[list[Block], list[int], dict[int, list[str]]]:
    """The blocks, the surplus equations, and the equations that have too many unknowns."""
    blocks: list[Block] = []
    surplus: list[int] = []
    rest, solved = dict(pool), set(known)
    while True:
        remaining = {at: [name for name in found if name not in solved] for at, found in rest.items()}
        surplus += [at for at, found in remaining.items() if not found]
        remaining = {at: found for at, found in remaining.items() if found}
        if not (block := _smallest_block(remaining)):
            return blocks, surplus, remaining
        blocks.append(block)
        solved.update(block.unknowns)
        rest = {at: found for at, found in remaining.items() if at not in block.equations}


def _smallest_block(pool: Mapping[int, list[str]]) -> Block | None:
    for at, found in pool.items():
        if len(found) == 1:
            return Block((at,), (found[0],))
    source = _match(dict(sorted(pool.items(), key=lambda entry: len(entry[1]))))
    blocks = []
    for start in source:
        reached = [start]
        for name in reached:
            reached += [
                other for other in (pool[source[name]] if name in source else ()) if other not in reached
            ]
        if all(name in source for name in reached):
            equations = tuple(sorted(source[name] for name in reached))
            blocks.append(
                Block(equations, tuple(dict.fromkeys(name for at in equations for name in pool[at])))
            )
    return min(blocks, key=lambda block: (len(block.equations), block.equations), default=None)


def _match(options: Mapping[A, Sequence[B]]) -> dict[B, A]:
    """A largest matching, by augmenting paths. Earlier keys are never left out for later ones."""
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
    blocks: Sequence[Block], members: Sequence[Block], unknowns: Mapping[int, Sequence[str]]
) -> tuple[tuple[Block, ...], tuple[Block, ...]]:
    """Brings the members together, unless another block must be solved between two of them."""
    inputs = {name for block in members for at in block.equations for name in unknowns[at]}
    before = [block for block in _needed(blocks, unknowns, inputs) if block not in members]
    solved = {name for block in members for name in block.unknowns}
    if len(solved) < 2 or any(
        solved.intersection(unknowns[at]) for block in before for at in block.equations
    ):
        return tuple(blocks), ()
    return (*before, *members, *(block for block in blocks if block not in (*before, *members))), tuple(
        members
    )


def _needed(
    blocks: Sequence[Block], unknowns: Mapping[int, Sequence[str]], targets: set[str]
) -> tuple[Block, ...]:
    kept: list[Block] = []
    for block in reversed(blocks):
        if targets.intersection(block.unknowns):
            kept.insert(0, block)
            targets = targets.union(*(unknowns[at] for at in block.equations))
    return tuple(kept)
