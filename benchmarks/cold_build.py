"""A cold `build` of the band brake, against merely importing what any such program needs."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BOOK = Path(__file__).parent.parent / "inputs" / "band-brake.xlsx"
FLOOR = "import sympy, openpyxl, typst, pint; pint.UnitRegistry()"
ROUNDS = 9
TARGET = 2.0


def seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        commands = {
            "imports": ("-c", FLOOR),
            "build": ("-m", "reportgen", "build", str(BOOK), "-o", folder),
            "--help": ("-m", "reportgen", "--help"),
        }
        # The commands take turns, so that a busy moment slows them alike. The first round fills the caches.
        rounds = [{name: seconds(*command) for name, command in commands.items()} for _ in range(ROUNDS + 1)][
            1:
        ]
    for name in commands:
        ratio = statistics.median(times[name] / times["imports"] for times in rounds)
        print(f"{name:8} {statistics.median(times[name] for times in rounds):5.2f} s  {ratio:4.2f} x imports")
    print(f"target for build: at most {TARGET:g} x")


if __name__ == "__main__":
    main()
