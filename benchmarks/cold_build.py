"""A cold `build` of the band brake, against the release's and against importing what any such program needs.

    python benchmarks/cold_build.py [ROUNDS]

It needs git, and a Unix for the figures of processor time.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from side_by_side import CHECKOUT, Times, python_in, release_in

FLOOR = "import sympy, openpyxl, typst, pint; pint.UnitRegistry()"


def ratios(rounds: list[dict[str, Times]], name: str, yardstick: str) -> str:
    clock, processor = (
        statistics.median(times[name][kind] / times[yardstick][kind] for times in rounds) for kind in (0, 1)
    )
    return f"{name} / {yardstick}: {clock:.2f} on the clock, {processor:.2f} in processor time"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rounds", type=int, nargs="?", default=9)
    count = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        release = release_in(folder)
        build = ("-m", "reportgen", "build", release / "inputs" / "band-brake.xlsx", "-o")
        commands = {
            "imports": (CHECKOUT, "-c", FLOOR),
            "release": (release, *build, folder / "then"),
            "build": (CHECKOUT, *build, folder / "now"),
            "--help": (CHECKOUT, "-m", "reportgen", "--help"),
        }
        # The commands take turns, so that a busy moment slows them alike. The first round fills the caches.
        _, *rounds = [{name: python_in(*run) for name, run in commands.items()} for _ in range(count + 1)]
    for name in commands:
        print(f"{name:8} {statistics.median(times[name].clock for times in rounds):5.2f} s on the clock")
    print(ratios(rounds, "build", "release"), "(target: at most 1)")
    print(ratios(rounds, "build", "imports"), "(target: at most 2)")
    print(ratios(rounds, "--help", "imports"))


if __name__ == "__main__":
    main()
