"""A linear block as A x = b."""

from collections.abc import Sequence

import sympy

from reportgen.maths.algebra import degree_in
from reportgen.maths.arithmetic import Real, Undefined
from reportgen.maths.numerics.elimination import RowSpace
from reportgen.maths.tree import Add, Expr, Sym, names
from reportgen.model.derivation import Matrix
from reportgen.solve.derive.structure import EquationBlock
from reportgen.solve.derive.tidy import Tidier


class Dependent(Exception):
    """An equation says nothing about its unknowns that the others of its block do not."""

    def __init__(self, index: int, *, repeats: bool, alone: bool = False) -> None:
        super().__init__(index)
        self.index = index
        self.repeats = repeats  # rather than contradicts them
        self.alone = alone


def as_matrix(block: EquationBlock, zeros: Sequence[Expr], key: int, tidy: Tidier) -> Matrix | None:
    """The block as A x = b, or None if it is not linear. Raises `Dependent` if A is singular."""
    unknowns = [Sym(name) for name in block.unknowns]
    if any(degree_in(zero, unknowns) != 1 for zero in zeros):
        return None
    rows = []
    for zero in zeros:
        bridge = tidy.bridge(
            zero, hold=lambda part: isinstance(part, Add) and not set(names(part)) & set(block.unknowns)
        )
        expr = sympy.expand(bridge.to_sympy(zero))
        variables = [bridge.to_sympy(unknown) for unknown in unknowns]
        entries = [*map(expr.coeff, variables), -expr.xreplace(dict.fromkeys(variables, sympy.S.Zero))]
        if all(entry == 0 or entry.could_extract_minus_sign() for entry in entries[:-1]):
            entries = [-entry for entry in entries]
        rows.append([bridge.to_tree(entry) for entry in entries])
    try:
        values = [[tidy.probe.complex.value(entry, tidy.probe.point(entry)) for entry in row] for row in rows]
    except Undefined:
        return None
    _refuse_dependent(block, values, tidy)
    coefficients, constants = tuple(tuple(row[:-1]) for row in rows), tuple(row[-1] for row in rows)
    return Matrix(block.unknowns, block.equations, (), key, coefficients, constants)


def _refuse_dependent(block: EquationBlock, rows: list[list[Real]], tidy: Tidier) -> None:
    """Raises `Dependent` for the first row that adds no rank. The last entry of a row is its right side."""
    span: RowSpace[int, Real] = RowSpace([len(block.unknowns)], noise=100 * tidy.probe.arithmetic.noise)
    for index, row in zip(block.equations, rows, strict=True):
        if not span.add(entries := dict(enumerate(row))):
            raise Dependent(index, repeats=not span.reduced(entries))
