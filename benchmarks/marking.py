"""Marking a large class: how the time grows, the memory, and one late sheet on top.

    python benchmarks/marking.py [SHEETS ...]

Each run is the command in a process of its own. It needs a Unix for the figures of processor time and memory.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from class_set import write_book

from reportgen import api
from reportgen.classroom.answer_sheet import MarkedCell, answer_sheet
from reportgen.classroom.key import Issue, Key, key_bytes, key_path
from reportgen.classroom.variants.class_set import ClassSet

WRONG = 0.2  # of the answers
MOST_MEGABYTES, MOST_GROWTH, LATE_SHARE = 1000, 1.25, 0.1


class Cost(NamedTuple):
    clock: float
    processor: float
    megabytes: float


def dealt_key(folder: Path, students: int) -> Key:
    """Marking needs no handouts, so none are typeset."""
    keys = []
    with patch.object(ClassSet, "_write", lambda self, key, *rest: keys.append(key)):
        assert api.variants(write_book(folder / "book.csv"), folder / "dealt", count=students).ok
    return keys[0]


def filled(key: Key, issue: Issue, chance: random.Random) -> bytes:
    """Answers as text, to four digits, as they come back."""

    def cell(value: float) -> MarkedCell:
        factor = chance.choice((-1, 1000, chance.uniform(1.1, 2))) if chance.random() < WRONG else 1
        return MarkedCell(f"{value * factor:.4g}", "blank", 0, "")

    return answer_sheet(key, issue, issue, [[cell(a.value) for a in v.answers] for v in issue.problems])


def marking(folder: Path, returned: Path) -> Cost:
    start = time.perf_counter()
    command = [sys.executable, "-m", "reportgen", "mark", folder, returned]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    assert status == 0
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)


def week(key: Key, sheets: list[bytes], folder: Path) -> tuple[Cost, Cost]:
    """The last of the sheets is late."""
    key_path(folder).parent.mkdir(parents=True)
    key_path(folder).write_bytes(key_bytes(replace(key, students=key.students[: len(sheets)])))
    with zipfile.ZipFile(folder / "returns.zip", "w") as archive:
        for number, content in enumerate(sheets[:-1], 1):
            archive.writestr(f"Student {number}_{number}_assignsubmission_file/answers.xlsx", content)
    (folder / "late.xlsx").write_bytes(sheets[-1])
    costs = marking(folder, folder / "returns.zip"), marking(folder, folder / "late.xlsx")
    assert all(student.points is not None for student in api.marks(folder).students)
    shutil.rmtree(folder)
    return costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sheets", type=int, nargs="*", default=[750, 1500, 3000])
    sizes = sorted(parser.parse_args().sheets)
    with tempfile.TemporaryDirectory() as scratch:
        folder, chance = Path(scratch), random.Random(0)
        key = dealt_key(folder, sizes[-1] + 1)
        sheets = [filled(key, issue, chance) for issue in key.students]
        runs = {size: week(key, sheets[: size + 1], folder / str(size)) for size in sizes}
    print(
        f"cores: {os.cpu_count()}; load: {os.getloadavg()[1]:.1f}; answers on a sheet: {len(key.questions)}"
    )
    for size, (whole, late) in runs.items():
        print(
            f"{size} sheets: {whole.clock:.1f} s on the clock, {whole.processor:.1f} s of processor "
            f"= {1000 * whole.processor / size:.1f} ms each; one late sheet: {late.clock:.1f} s "
            f"= {late.clock / whole.clock:.3f} of that on the clock, {late.processor / whole.processor:.3f} "
            f"of processor; at most {max(whole.megabytes, late.megabytes):.0f} MB"
        )
    first, last = (runs[size][0].processor / size for size in (sizes[0], sizes[-1]))
    print(f"processor time for each sheet, largest class over smallest: {last / first:.2f}")
    print(f"targets at 3000: that at most {MOST_GROWTH}, {MOST_MEGABYTES} MB, a late sheet {LATE_SHARE}")


if __name__ == "__main__":
    main()
