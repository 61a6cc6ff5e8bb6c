"""How a problem uses its type: which symbols it names, and what it asks if it does not say."""

from collections.abc import Mapping

from reportgen.describe.types.quantities import twin
from reportgen.describe.types.stored import StoredType
from reportgen.faults import Findings, Where
from reportgen.maths.symbols import stem
from reportgen.maths.units.parser import parse_unit
from reportgen.model.problem import Find, Given, TypedProblem

_RATES = ({"m/s", "rad/s", "1/s"}, {"m/s^2", "rad/s^2"})


def named_symbols(problem: TypedProblem) -> set[str]:
    """All that the user's rows name, descriptions included."""
    return set(problem.symbols()).union(*(row.symbols for row in problem.descriptions))


def swapped_sizes(stored: StoredType, problem: TypedProblem, findings: Findings) -> dict[str, str]:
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


def usual_rows(
    problem: TypedProblem, stored: StoredType, swapped: Mapping[str, str], where: Where
) -> tuple[list[Given], list[Find]]:
    """The rows to add: a problem with no givens is solved in letters, and one with no `Find` as usual."""
    givens, finds = [], []
    if not problem.givens:
        asked = {name for find in problem.finds for name in (find.symbol, twin(find.symbol))}
        usual = [swapped.get(symbol, symbol) for symbol in stored.givens]
        givens = [Given(where, symbol, symbol, None, None) for symbol in usual if symbol not in asked]
    if not problem.finds:
        given = {row.symbol for row in (*problem.givens, *givens)}
        for symbol, unit in _usual_finds(given, stored, swapped):
            finds.append(Find(where, symbol, symbol, parse_unit(unit) if unit else None))
    return givens, finds


def _usual_finds(given: set[str], stored: StoredType, swapped: Mapping[str, str]) -> list[tuple[str, str]]:
    """The symbols, with their units, that the type asks for when these are given."""
    meanings = stored.meanings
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
