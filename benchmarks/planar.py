"""Cold builds of a four-bar with accelerations and of growing trusses, against the band brake's."""

import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import openpyxl

BAND_BRAKE = Path(__file__).parent.parent / "inputs" / "band-brake.xlsx"
ROUNDS = 5
TARGET = 2.0  # for the four-bar, and for 21 bars
FOUR_BAR = """
Given | a | 40 | mm
Given | b | 120 | mm
Given | c | 80 | mm
Given | d | 100 | mm
Given | theta | 40 | deg
Given | omega_2 | 25 | rad/s
Given | alpha_2 | 15 | rad/s^2
Find | omega_3
Find | omega_4
Find | alpha_3
Find | alpha_4
Point | A | 0 | 0
Point | B | a*cos(theta) | a*sin(theta)
Point | C | x_C | y_C
Point | D | d | 0
Distance | B | C | b
Distance | D | C | c
Require | y_C > 0
Body | 2 | A B
Body | 3 | B C
Body | 4 | D C
Pin | A
Pin | D
"""


def warren_truss(bars: int) -> str:
    """Joints alternate between the chords. Every bar's force is asked for."""
    joints = [f"J{at}" for at in range((bars + 3) // 2)]
    pairs = [*pairwise(joints), *zip(joints, joints[2:], strict=False)]
    rows = ["Given | P | 10 | kN", "Given | a | 2 | m", "Given | h | 3 | m"]
    rows += [f"Find | N_{one}{other} | | kN" for one, other in pairs]
    rows += [f"Point | {name} | {at}*a | {'h' if at % 2 else 0}" for at, name in enumerate(joints)]
    rows += [f"Bar | {one} | {other}" for one, other in pairs]
    rows += [f"Force | P | {name} | down" for name in joints[2:-1:2]]
    return "\n".join([*rows, f"Pin | {joints[0]}", f"Roller | {joints[-1]}"])


def book(path: Path, rows: str) -> Path:
    workbook = openpyxl.Workbook()
    for line in ("Problem | 1", *rows.strip().splitlines()):
        workbook.worksheets[0].append([cell.strip() or None for cell in line.split("|")])
    workbook.save(path)
    return path


def seconds(path: Path, folder: str) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "reportgen", "build", str(path), "-o", folder]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def main(rounds: int) -> None:
    texts = {"four-bar": FOUR_BAR} | {f"{bars} bars": warren_truss(bars) for bars in (21, 51, 101)}
    with tempfile.TemporaryDirectory() as folder:
        books = {"band brake": BAND_BRAKE}
        books |= {name: book(Path(folder) / f"{name}.xlsx", rows) for name, rows in texts.items()}
        seconds(BAND_BRAKE, folder)  # fills the caches
        # The builds take turns, so that a busy moment slows them alike.
        times = [{name: seconds(path, folder) for name, path in books.items()} for _ in range(rounds)]
    for name in books:
        ratio = statistics.median(taken[name] / taken["band brake"] for taken in times)
        print(
            f"{name:10} {statistics.median(taken[name] for taken in times):6.2f} s  {ratio:4.2f} x band brake"
        )
    print(f"target for the four-bar and for 21 bars: at most {TARGET:g} x")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else ROUNDS)
