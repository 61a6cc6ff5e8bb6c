"""The time to solve each problem of inputs/calculus.xlsx, as a multiple of that for the band brake.

The processes are warm: each problem is solved once before it is timed.
"""

import time
from pathlib import Path

from reportgen import api, pipeline
from reportgen.model.problem import Problem, Settings

INPUTS = Path(__file__).parent.parent / "inputs"


def seconds(problem: Problem, settings: Settings) -> float:
    pipeline.solve_problem(problem, settings, api.started_deriver(), 60)
    start = time.perf_counter()
    outcome = pipeline.solve_problem(problem, settings, api.started_deriver(), 60)
    assert not outcome.errors, outcome.errors
    return time.perf_counter() - start


def main() -> None:
    brake, calculus = (pipeline.read_workbook(INPUTS / name) for name in ("band-brake.xlsx", "calculus.xlsx"))
    yardstick = seconds(brake.problems[0], brake.settings)
    print(f"{'band-brake':12} {yardstick:.2f} s")
    for problem in calculus.problems:
        print(f"{problem.id:12} {seconds(problem, calculus.settings) / yardstick:.1f} ×")


if __name__ == "__main__":
    main()
