"""Each weight of the choice of units, with a line that it decides."""

import pytest

from reportgen.report.compose.numbers_in import unit_choice
from tests.support.books import compose_page, page_lines

RADIUS_AND_SPEED = "Given | r | 200 | mm\n| omega | 5 | rad/s\nFind | v | | m/s\nEquation | v = omega*r"
LOAD = "Given | q | 3 | kN/m\n| a | 400 | mm\n| b | 600 | mm\nFind | R | | N\nEquation | R = q*(a + b)"


@pytest.mark.parametrize(
    ("weight", "wrong", "rows", "numbers"),
    [
        (
            "_NEW_CONVERSION",
            0,
            "Given | v | 72 | km/h\n| t | 2 | h\nFind | s | | m\nEquation | s = v*t",
            "72 km/h·2 h = 144 km",
        ),
        (
            "_REPEATED_CONVERSION",
            1,
            f"{RADIUS_AND_SPEED}\nGiven | l | 300 | mm\nFind | u | | m/s\nEquation | u = omega*(r + l)",
            "5 rad/s·(0.2 m + 0.3 m) = 2.5 m/s",
        ),
        ("_LATER_SYSTEM", 0, LOAD, "3000 N/m·(0.4 m + 0.6 m) = 3000 N"),
        ("_TWO_UNITS_OF_A_KIND", 0, LOAD, "(0.4 m + 0.6 m)"),
        (
            "_MIXED_PREFIXES",
            0,
            "Given | a | 300 | mm\n| b | 2 | m\n| c | 40 | cm\nFind | V | | l\nEquation | V = a*b*c",
            "0.3 m·2 m·0.4 m = 0.24 m³",
        ),
        (
            "_RESULT_IN_SYSTEM_UNIT",
            0,
            "Given | p | 2 | bar\n| A | 30 | cm^2\nFind | F | | kN\nEquation | F = p*A",
            "200 kPa·0.003 m² = 0.6 kN",
        ),
        ("_RESULT_IN_PRODUCT_UNIT", 0, RADIUS_AND_SPEED, "5 rad/s·0.2 m = 1 m/s"),
        (
            "_DETOUR",
            0,
            "Given | a | 30 | mm\n| F | 3 | kN\n| k | 20 | kN/m\nFind | x | | mm\nEquation | x = a + F/k",
            "30 mm + (3000 N)/(20 kN/m) = 180 mm",
        ),
    ],
    ids=lambda value: value if str(value).startswith("_") else "",
)
def test_a_weight_decides_its_line(monkeypatch, weight, wrong, rows, numbers):
    assert any(numbers in line for line in page_lines(compose_page(rows)))
    monkeypatch.setattr(unit_choice, weight, wrong)
    assert not any(numbers in line for line in page_lines(compose_page(rows)))
