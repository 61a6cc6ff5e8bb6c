"""A fluid's state that is fixed by an energy per mass, which may be an enthalpy or an internal energy."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths import tree
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.tree import Expr, Sym, Tagged, names, walk
from reportgen.maths.units.unit import SPECIFIC_ENERGY
from reportgen.model.problem import TypedProblem
from reportgen.model.solution import Solution
from reportgen.solve.readings.doubt import Doubt, Formula, entry, open_formulas


def doubts_of_states(problem: TypedProblem, solution: Solution) -> Iterator[Doubt]:
    """Doubts of a state that is read as an enthalpy, but follows from an internal energy."""
    quantities = solution.task.quantities
    per_mass = {name for name, each in quantities.items() if each.dimension == SPECIFIC_ENERGY}
    for formula in open_formulas(problem) if per_mass else ():
        for node in filter(is_fluid, walk(*formula.sides)):
            for at, argument in enumerate(node.arguments):
                symbols = per_mass.intersection(names(argument))
                is_named = node.tags[1 + at] or any(suggests(name, Likely.ENTHALPY) for name in symbols)
                if symbols and not is_named and _follows_from_energy(symbols, per_mass, problem):
                    yield _as_energy(problem, formula, node, at)


def _follows_from_energy(symbols: set[str], per_mass: set[str], problem: TypedProblem) -> bool:
    """Whether the equations tie them to an internal energy, and to no enthalpy."""
    reached = set(symbols)
    look_ups: set[str] = set()
    for _ in problem.equations:
        for row in problem.equations:
            own, nodes = _outside_states(row.left, row.right)
            if reached & own:
                reached |= own & per_mass
                look_ups |= {node.name for node in nodes}
    if "enthalpy" in look_ups or any(suggests(name, Likely.ENTHALPY) for name in reached):
        return False
    return "energy" in look_ups or any(
        suggests(name, Likely.INTERNAL_ENERGY, Likely.INTERNAL_ENERGY_OR_OTHER) for name in reached
    )


def _outside_states(*sides: Expr) -> tuple[set[str], list[Tagged]]:
    """The symbols that are no arguments of a look-up, and the look-ups."""
    nodes = list(filter(is_fluid, walk(*sides)))
    blanks: dict[Expr, Expr] = dict.fromkeys(nodes, Sym(""))
    return set(names(*(tree.replace(side, blanks) for side in sides))) - {""}, nodes


def _as_energy(problem: TypedProblem, formula: Formula, node: Tagged, position: int) -> Doubt:
    """The doubt that this argument of the look-up is an internal energy."""
    argument = node.arguments[position]
    tags = tuple("energy" if at == 1 + position else tag for at, tag in enumerate(node.tags))
    sides = (tree.replace(side, {node: replace(node, tags=tags)}) for side in formula.sides)
    change, keep = (
        (
            say(
                "entry.in_place_of",
                entry=entry(f"{letter} = {calculator(argument, typed=True)}", formula.where),
                old=argument,
            ),
        )
        for letter in "uh"
    )
    doubt = formula.rewritten(problem, say("doubt.internal_energy", name=argument), sides)
    return replace(doubt, change=change, keep=keep)
