"""A cold `solve` of a stepped shaft as a differential equation, and of a fluid, against a plain one.

    python benchmarks/slow_starts.py [ROUNDS]

It needs a Unix for the figures of processor time.
"""

import argparse
import tempfile
from pathlib import Path

from cold_build import ratios
from side_by_side import CHECKOUT, python_in

PROBLEMS = {
    "plain": "Given|m|2|kg\nGiven|a|3|m/s^2\nFind|F||N\nEquation|F = m*a",
    "stepped shaft": """Given|F|1|kN
Given|l|1|m
Given|B_1|20|kN*m^2
Given|B_2|40|kN*m^2
Given|B_3|30|kN*m^2
Find|y_m||mm
Equation|M(x) = F*min(x; l - x)/2
Equation|B(x) = if(x < l/3; B_1; if(x < 2*l/3; B_2; B_3))
Equation|B(x)*y''(x) = M(x)
Equation|y(0) = 0
Equation|y(l) = 0
Equation|y_m = y(l/2)""",
    "fluid": "Given|p|1|MPa\nGiven|T|300|°C\nFind|h||kJ/kg\nEquation|h = enthalpy(water; p; T)",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rounds", type=int, nargs="?", default=5)
    count = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as scratch:
        books = {name: Path(scratch, f"{name}.csv") for name in PROBLEMS}
        for name, rows in PROBLEMS.items():
            books[name].write_text(f"Problem|p\n{rows}".replace("|", ","), encoding="utf-8")
        _, *rounds = [
            {name: python_in(CHECKOUT, "-m", "reportgen", "solve", book) for name, book in books.items()}
            for _ in range(count + 1)
        ]
    for name in list(PROBLEMS)[1:]:
        print(ratios(rounds, name, "plain"), "(target: at most 3)")


if __name__ == "__main__":
    main()
