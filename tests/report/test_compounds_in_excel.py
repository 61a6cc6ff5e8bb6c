"""The live formulas of vectors, complex numbers and money, as LibreOffice computes them."""

import random

import numpy as np
import openpyxl
import pytest

import reportgen
from tests.support.books import write_book
from tests.support.compounds import BOOM, COST, MESHES, MOMENT, SERIES, boom, flat, meshes, polar, series
from tests.support.spreadsheet import change_inputs, input_cells, recalculate, results_of


def moment(*n):
    found = np.cross(n[3:6], n[:3])
    return {"M": found, "M_b": found @ n[6:] / np.linalg.norm(n[6:])}


KINDS = {
    "moment": (MOMENT.replace("(0; 0.2; 0)", "(1; 2; 3)"), [-600, 200, -300, 1, 2, 3, 0.4, 0.2, 0], moment),
    "boom": (BOOM, [2, 0, 3, 0, 4, 0, 900, -3, 0, 2], lambda *n: boom(n[:3], n[4], n[6], n[7:])),
    "series": (SERIES, [230, 30, 30, 0.2, 100, 50], series),
    "meshes": (
        MESHES,
        [100, -20, 8, 6, 4, -3, 2, -10],
        lambda *n: meshes(polar(*n[:2]), *(complex(*n[at : at + 2]) for at in (2, 4, 6))),
    ),
    "cost": (COST, [2, 90, 6.5, 25], lambda p, t, c, k: {"K": p * t * c / 60, "E": p * t * c / 60 / k}),
}
BALANCED = "Complex | I\nGiven | A | 3∠0°\n| B | 3∠180°\nFind | I\nEquation | I = A + B"


@pytest.mark.slow
def test_changed_givens_give_what_numpy_gives(tmp_path):
    generator = random.Random(7)
    copies = {f"{kind}{copy}": KINDS[kind] for kind in KINDS for copy in range(2)}
    sheets = {name: rows for name, (rows, _, _) in copies.items()} | {"moved": BOOM, "balanced": BALANCED}
    text = "\n".join(f"Problem | {name}\n{rows.strip()}" for name, rows in sheets.items())
    (report,) = reportgen.build(write_book(tmp_path / "b.xlsx", text), tmp_path, formats=["xlsx"]).files
    factors = {name: [generator.uniform(0.5, 2) for _ in typed] for name, (_, typed, _) in copies.items()}
    changed = change_inputs(report, factors)
    book = openpyxl.load_workbook(changed)
    input_cells(book["moved"])[3].value = 1  # B_x, which the equations left out as zero
    book.save(changed)

    found = results_of(recalculate(changed))
    for name, (_, typed, answers) in copies.items():
        expected = flat(answers(*np.multiply(typed, factors[name])))
        assert (found[name].answers, found[name].is_valid) == (pytest.approx(expected, abs=1e-8), True), name
    assert not found["moved"].is_valid
    assert (found["balanced"].answers, found["balanced"].is_valid) == ([0, 0], True)
