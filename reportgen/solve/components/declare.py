"""Finds a problem's vectors and complex numbers, and puts components in place of its givens and finds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from reportgen.faults import Findings, refuse
from reportgen.maths.tree import ONE, ZERO, Call, Expr, Mul, Sym, call, names, walk
from reportgen.model.compound import NOT_A_NUMBER, Compound, CompoundValue, Form, J, component_names
from reportgen.model.problem import Find, Given, ScalarProblem
from reportgen.solve.components.formulas import Split
from reportgen.solve.components.shapes import NUMBER, ShapeInference
from reportgen.solve.components.split import Splitter

BASIS = ("i", "j", "k")


def expressions(problem: ScalarProblem) -> list[tuple[Expr, ...]]:
    """All the problem's mathematics, in groups whose members are of one kind."""
    return [
        *((Sym(row.symbol), row.value) for row in problem.givens if row.value),
        *((row.left, row.right) for row in problem.equations),
        *((side,) for row in problem.conditions for side in row.relation.sides),
        *((plot.quantity,) for plot in problem.plots),
    ]


def basis_vectors(problem: ScalarProblem) -> list[str]:
    """Those of i, j and k that look like unit vectors. One alone is more likely a forgotten given."""
    taken = {row.symbol for row in problem.declarations}
    taken.update(row.left.name for row in problem.equations if isinstance(row.left, Sym))
    found = [name for name in BASIS if name in problem.symbols() and name not in taken]
    is_habit = len(found) > 1 or any(row.whole and row.whole.form == "basis" for row in problem.givens)
    return found if is_habit and not problem.complex else []


def declared(
    problem: ScalarProblem, basis: list[str], findings: Findings
) -> tuple[ScalarProblem, dict[str, Compound]]:
    """The problem with real givens and finds, and the components of each symbol that is not real."""
    groups = expressions(problem)
    lengths = _typed_lengths(problem, groups)
    is_spatial = 3 in lengths or "k" in basis
    if is_spatial:
        problem = replace(problem, givens=tuple(_in_space(problem)))
    wholes = _declared_compounds(problem, basis, 3 if is_spatial else 2, findings)
    known = {name: NUMBER if whole.is_complex else len(whole.parts) for name, whole in wholes.items()}
    symbols = problem.symbols()
    is_flat = not is_spatial and (bool(lengths) or _has_plane_components(problem))
    letters = [row.symbol for row in problem.givens if row.value is None]
    for name, length in ShapeInference(known, groups).lengths(symbols, letters, 2 if is_flat else 3).items():
        wholes.setdefault(name, _of_symbols(name, "vector", length))
    givens = _Givens(problem, wholes, findings).split()
    finds = []
    for find in problem.finds:
        with findings.at(find.where.at(3)):
            finds += _split_find(find, wholes, givens)
    for name, whole in wholes.items():
        for clash in wholes.keys() & whole.symbols:
            findings.error(problem.where, "vector.clash", part=clash, name=name)
    return replace(problem, givens=tuple(givens), finds=tuple(finds)), wholes


def _typed_lengths(problem: ScalarProblem, groups: Sequence[tuple[Expr, ...]]) -> set[int]:
    """The numbers of components of the vectors that were typed out."""
    nodes = walk(*(expr for group in groups for expr in group))
    lengths = {len(node.arguments) for node in nodes if isinstance(node, Call) and node.name == "vector"}
    return lengths | {
        len(rows) for whole, rows in _typed_wholes(problem) if whole.form in ("vector", "basis")
    }


def _declared_compounds(
    problem: ScalarProblem, basis: list[str], axes: int, findings: Findings
) -> dict[str, Compound]:
    """The components of the symbols whose own rows make them vectors or complex, and of i, j and k."""
    wholes = {whole.symbol: _listed(whole, rows) for whole, rows in _typed_wholes(problem)}
    for name in basis:
        wholes[name] = Compound(False, tuple(ONE if name == axis else ZERO for axis in BASIS[:axes]))
    if problem.complex:
        return _complex_symbols(problem, findings) | wholes | {J.name: Compound(True, (ZERO, ONE))}
    return wholes


def _has_plane_components(problem: ScalarProblem) -> bool:
    given = {row.symbol for row in problem.givens}
    return any(given.issuperset(component_names(name, "vector", 2)) for name in problem.symbols())


def _typed_wholes(problem: ScalarProblem) -> Iterator[tuple[CompoundValue, list[Given]]]:
    for _, group in groupby(problem.givens, key=lambda row: row.where):
        rows = list(group)
        if whole := rows[0].whole:
            yield whole, rows


def _in_space(problem: ScalarProblem) -> Iterator[Given]:
    """The givens, with a zero k component added to each vector such as 3i + 4j."""
    ends = {
        rows[-1].symbol: whole
        for whole, rows in _typed_wholes(problem)
        if whole.form == "basis" and len(rows) == 2
    }
    for row in problem.givens:
        yield row
        if whole := ends.get(row.symbol):
            name = component_names(whole.symbol, "vector")[2]
            yield replace(
                row, symbol=name, spelling=name, value=ZERO, options=(), whole=replace(whole, is_fixed=True)
            )


def _listed(whole: CompoundValue, rows: list[Given]) -> Compound:
    """The vector or complex number whose components, or magnitude and angle, are these givens."""
    parts = tuple(Sym(row.symbol) for row in rows)
    if whole.form != "polar":
        return Compound(whole.form == "complex", parts)
    magnitude, angle = parts
    return Compound(
        True, (Mul((magnitude, call("cos", angle))), Mul((magnitude, call("sin", angle)))), is_polar=True
    )


def _of_symbols(name: str, form: Form, length: int = 2) -> Compound:
    return Compound(form == "complex", tuple(map(Sym, component_names(name, form, length))))


def _complex_symbols(problem: ScalarProblem, findings: Findings) -> dict[str, Compound]:
    """The components of the symbols in `Complex` rows, except givens, whose value says it."""
    for row in problem.declarations:
        if row.symbol == J.name:
            findings.error(row.where, "complex.j_taken")
    valued = {row.symbol for row in problem.givens if row.value}
    listed = [name for row in problem.complex for name in row.symbols if name in problem.symbols()]
    return {name: _of_symbols(name, "complex") for name in listed if name not in valued}


class _Givens:
    """Splits each given after those that it is made of."""

    def __init__(self, problem: ScalarProblem, wholes: dict[str, Compound], findings: Findings) -> None:
        self.rows = problem.givens
        self.wholes = wholes
        self.findings = findings
        self.found: dict[int, list[Given]] = {}

    def split(self) -> list[Given]:
        return [new for at in range(len(self.rows)) for new in self._of(at)]

    def _of(self, at: int) -> list[Given]:
        """The real givens that stand for the row at this index, once those it uses are done."""
        if at not in self.found:
            row, self.found[at] = self.rows[at], []
            for other, earlier in enumerate(self.rows):
                if row.value and earlier.symbol in names(row.value):
                    self._of(other)
            with self.findings.at(row.where.at(3)):
                self.found[at] = self._components(row)
        return self.found[at]

    def _components(self, row: Given) -> list[Given]:
        """The row as a real given for each component of its value."""
        whole = self.wholes.get(row.symbol)
        if row.value is None:
            return [replace(row, symbol=name, spelling=name) for name in whole.symbols] if whole else [row]
        found = Splitter(self.wholes).split(row.value)
        if found.kind == "real":
            self.wholes.pop(row.symbol, None)
            return [replace(row, value=found.parts[0])]
        if row.whole:
            raise refuse(NOT_A_NUMBER[found.kind], part=row.value)
        whole = _of_symbols(row.symbol, "complex" if found.kind == "complex" else "vector", len(found.parts))
        is_listed = isinstance(row.value, Call) and row.value.name == "vector"
        self.wholes[row.symbol] = whole if is_listed else replace(whole, typed=row.value)
        part_of = CompoundValue(row.symbol, "complex" if whole.is_complex else "vector", is_fixed=True)
        return [
            replace(row, symbol=name, spelling=name, value=part, whole=part_of)
            for name, part in zip(whole.symbols, found.parts, strict=True)
        ]


def _split_find(find: Find, wholes: Mapping[str, Compound], givens: list[Given]) -> list[Find]:
    """A `Find` row for each component that is not given. They share the row's points."""
    whole, splitter = wholes.get(find.symbol), Splitter(wholes)
    if not whole:
        return [replace(find, own_answer=find.own_answer and splitter.real(find.own_answer))]
    given = {row.symbol: row for row in givens}
    if given.keys() >= set(whole.symbols):
        first = str(given[whole.symbols[0]].where)
        raise refuse("symbol.given_and_asked", find.where, name=find.spelling, first=first)
    own: Split | None = splitter.sides(Sym(find.symbol), find.own_answer)[1] if find.own_answer else None
    asked = [(at, name) for at, name in enumerate(whole.symbols) if name not in given]
    return [
        replace(
            find,
            symbol=name,
            spelling=name,
            own_answer=own.parts[at] if own else None,
            points=find.points / len(asked),
            whole=find.spelling if len(asked) == len(whole.symbols) else "",
        )
        for at, name in asked
    ]
