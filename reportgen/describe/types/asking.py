"""How a problem uses its type: which symbols it names, and what it asks if it does not say."""

from collections.abc import Mapping
from dataclasses import replace

from reportgen.describe.types.quantities import twin
from reportgen.describe.types.stored import StoredType
from reportgen.faults import Findings, Where
from reportgen.maths.symbols import stem
from reportgen.maths.tree import names
from reportgen.maths.units.parser import parse_unit
from reportgen.model.problem import Find, Given, Problem

_RATES = ({"m/s", "rad/s", "1/s"}, {"m/s^2", "rad/s^2"})


def named_symbols(problem: Problem) -> set[str]:
    sizes = [gear.size for mesh in problem.mechanism.meshes for gear in (mesh.first, mesh.second)]
    return {*problem.symbols(), *names(*sizes)}


def swapped_sizes(stored: StoredType, problem: Problem, findings: Findings) -> dict[str, str]:
    """The type's sizes that the user gives the other way, as teeth for radii or radii for teeth."""
    named = named_symbols(problem)
    related = {name for equation in problem.equations for name in equation.symbols}

    def lead_of_twins(sizes: tuple[str, ...]) -> int:
        return sum((twin(size) in named) - (size in named) for size in sizes)

    overall = lead_of_twins(tuple(size for group in stored.size_groups for size in group))
    swapped: dict[str, str] = {}
    for group in stored.size_groups:
        is_named = any(size in named or twin(size) in named for size in group)
        if (lead_of_twins(group) if is_named else overall) > 0:
            swapped |= {size: twin(size) for size in group}
        used = [swapped.get(size, size) for size in group]
        for row in problem.declarations:
            instead = twin(row.symbol)
            if instead in used and instead not in named and row.symbol not in related:
                other = next(size for size in used if size in named)
                findings.error(
                    row.where, "catalogue.mixed_sizes", stray=row.spelling, other=other, instead=instead
                )
    return swapped


def with_usual_rows(
    problem: Problem, stored: StoredType, swapped: Mapping[str, str], where: Where
) -> Problem:
    """A problem with no givens is solved in letters, and one with no `Find` for the usual unknowns."""
    usual = [swapped.get(symbol, symbol) for symbol in stored.givens]
    if not problem.givens:
        asked = {name for find in problem.finds for name in (find.symbol, twin(find.symbol))}
        letters = tuple(Given(where, symbol, symbol, None, None) for symbol in usual if symbol not in asked)
        problem = replace(problem, givens=letters)
    if problem.finds:
        return problem
    finds = tuple(
        Find(where, symbol, symbol, parse_unit(unit) if unit else None)
        for symbol, unit in _usual_finds(problem, stored, swapped)
    )
    return replace(problem, finds=finds)


def _usual_finds(problem: Problem, stored: StoredType, swapped: Mapping[str, str]) -> list[tuple[str, str]]:
    meanings, given = stored.meanings, {row.symbol for row in problem.givens}
    known = given | {twin(name) for name in given if name in meanings and not meanings[name].is_size}
    units = {meanings[name].unit for name in given if name in meanings}
    # A train has more speeds than its type lists.
    units |= {"rad/s" for name in given if stem(name) in ("omega", "n")}

    def is_driven(symbol: str) -> bool:
        """No speed follows from sizes alone, and no acceleration from speeds."""
        return all(units & rates for rates in _RATES if meanings[symbol].unit in rates)

    found = [
        (symbol, asked.unit)
        for symbol, asked in stored.finds.items()
        if symbol not in known and is_driven(symbol) and given.issuperset(asked.needs)
    ]
    lacking = [
        (swapped.get(symbol, symbol), "" if symbol in swapped else sample.unit)
        for symbol, sample in stored.givens.items()
        if swapped.get(symbol, symbol) not in known and is_driven(symbol)
    ]
    # An answer among the givens turns the problem round: the givens that it replaces are wanted.
    is_backwards = 0 < len(lacking) <= len(known.intersection(stored.finds))
    if is_backwards:
        return lacking + found
    return found or [(symbol, asked.unit) for symbol, asked in stored.finds.items() if symbol not in known]
