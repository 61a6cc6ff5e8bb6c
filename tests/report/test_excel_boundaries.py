"""The Excel report takes the page's side of a boundary, and shows no number for an integral that has none."""

import openpyxl
import pytest

import reportgen
from tests.support.books import write_book
from tests.support.spreadsheet import change_inputs, recalculate, results_of

FIT = (
    "Given | D | 40.025 | mm\n| d | 40 | mm\nEquation | c = D - d\n"  # in doubles, c is a hair below 0.025 mm
)
DECAY = "Given | k | 2 | 1/s\nFind | J | | s\nEquation | J = integral(exp(-k*t); t; 0; inf)"
SECANT = "Given | b | 45 | deg\nFind | J\nEquation | J = integral(1/cos(x)^2; x; 0; b)"
POLYNOMIAL = "Given | x | 0\nTable | n | c\n| - | -\n| 0 | 2\n| 1 | 3\nFind | y\nEquation | y = sum(c*x^n)"
# The rows, the factors for the yellow cells, and the answers. None stands for results that are not valid.
PROBLEMS = {
    "on": (FIT + "| k = if(c >= 0.025 mm; 1; 2)\nFind | k", [1, 1], [1]),
    "strict": (FIT + "| k = if(c < 0.025 mm; 1; 2)\nFind | k", [1, 1], [2]),
    "below": (FIT + "| k = if(c >= 0.025 mm; 1; 2)\nFind | k", [1 - 1e-7, 1], [2]),
    "met": (FIT + "Require | c >= 0.025 mm\nFind | c | | mm", [1, 1], [0.025]),
    "missed": (FIT + "Require | c >= 0.025 mm\nFind | c | | mm", [1 - 1e-7, 1], None),
    "decays": (DECAY, [2], [0.25]),
    "grows": (DECAY, [-1], None),
    "before": (SECANT, [4 / 3], [3**0.5]),
    "at": (SECANT, [2], None),
    "across": (SECANT, [200 / 45], None),
    "power": (POLYNOMIAL, None, [2]),
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("boundaries")
    rows = "\n".join(f"Problem | {name}\n{text}" for name, (text, _, _) in PROBLEMS.items())
    return reportgen.build(write_book(folder / "b.xlsx", rows), folder, formats=["xlsx"]).files[0]


@pytest.mark.slow
def test_recalculated_answers(report):
    factors = {name: numbers for name, (_, numbers, _) in PROBLEMS.items() if numbers}
    results = results_of(recalculate(change_inputs(report, factors)))
    for name, (_, _, wanted) in PROBLEMS.items():
        assert results[name].is_valid == (wanted is not None), name
        if wanted:
            assert results[name].answers == pytest.approx(wanted), name


def test_no_formula_raises_zero_to_the_zero(report):
    """LibreOffice gives 1 for it too, so only the formula's text shows what Excel would refuse."""
    cells = [str(cell) for row in openpyxl.load_workbook(report)["power"].values for cell in row]
    powers = [text for text in cells if text.startswith("=") and "^" in text]
    assert any("=0,1," in text for text in powers)
