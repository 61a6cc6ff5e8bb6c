"""`RowSpace` against numpy, on random matrices."""

from fractions import Fraction

import numpy as np
import pytest

from reportgen.maths.numerics.elimination import RowSpace


def deficient_matrices(seed, count):
    """Sparse integer matrices, many of whose rows depend on the others."""
    generator = np.random.default_rng(seed)
    for _ in range(count):
        rows, inner, columns = generator.integers(1, 8, 3)
        left, right = generator.integers(-3, 4, (rows, inner)), generator.integers(-3, 4, (inner, columns))
        yield generator, left @ (right * (generator.random(right.shape) < 0.6))


def independent_rows(matrix):
    ranks = [0, *(np.linalg.matrix_rank(matrix[: count + 1]) for count in range(len(matrix)))]
    return list(np.diff(ranks) == 1)


def test_fractions_tell_which_rows_are_independent():
    for _, matrix in deficient_matrices(1, 300):
        space = RowSpace()
        added = [space.add({at: Fraction(int(entry), 7) for at, entry in enumerate(row)}) for row in matrix]
        assert added == independent_rows(matrix), matrix


def test_the_rank_in_floats_does_not_depend_on_the_units_of_rows_and_columns():
    for generator, matrix in deficient_matrices(2, 300):
        rows, columns = (10 ** generator.uniform(-6, 6, size) for size in matrix.shape)
        space = RowSpace()
        added = [space.add(dict(enumerate(row.tolist()))) for row in matrix * np.outer(rows, columns)]
        assert added == independent_rows(matrix), matrix


def test_the_solution_is_that_of_the_linear_system():
    generator = np.random.default_rng(3)
    for size in generator.integers(1, 8, 200):
        matrix, loads = generator.normal(size=(size, size)), generator.normal(size=(size, 2))
        space = RowSpace(right_sides=("first", "second"))
        for row, (first, second) in zip(matrix, loads, strict=True):
            assert space.add({**dict(enumerate(row.tolist())), "first": -first, "second": -second})
        for column, name in enumerate(space.right_sides):
            expected = dict(enumerate(np.linalg.solve(matrix, loads[:, column])))
            assert space.solution(name) == pytest.approx(expected, rel=1e-7)


def test_a_contradiction_is_left_in_the_right_side():
    space = RowSpace(right_sides=("load",))
    assert space.add({"x": 1.0, "y": 2.0, "load": 3.0})
    assert not space.add({"x": 2.0, "y": 4.0, "load": 7.0})
    assert space.reduced({"x": 2.0, "y": 4.0, "load": 7.0}) == {"load": 1.0}
    assert space.reduced({"x": 2.0, "y": 4.0, "load": 6.0}) == {}
