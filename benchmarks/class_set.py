"""A class set of five catalogue problems, against two runs of pdflatex and against bare Typst.

    python benchmarks/class_set.py [STUDENTS ...] [--types TYPE ...]

It needs pdflatex, and a Unix for the figures of processor time and memory.
"""

import argparse
import csv
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from unittest.mock import patch

from reportgen import api
from reportgen.describe.types.lookup import describe
from reportgen.report import typesetting

TYPES = ("band-brake", "planetary-fixed-sun", "countershaft", "differential-hoist", "geared-winch")
TARGET = 1 / 3
ROUNDS = 10
TYPST_SAMPLE = 20
SHEET = "\n".join(
    [
        r"\documentclass{article}\usepackage{amsmath}\usepackage{graphicx}\begin{document}\section*{Problem}",
        *[r"Divide by the factor: \begin{equation} S = \frac{G r_1}{r_2 (e^{f\alpha} - 1)} \end{equation}"]
        * 8,
        r"\end{document}",
    ]
)


def write_book(path: Path, types: Sequence[str] = TYPES) -> Path:
    rows = [["Seed", "benchmark"]]
    for name in types:
        rows += [["Problem", name], ["Type", name]]
        rows += [["Given", s.symbol, s.range or s.value, s.unit] for s in describe(name, "en").givens]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds on the clock, and of the processors, child processes included."""

    def used() -> float:
        usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return sum(usage.ru_utime + usage.ru_stime for usage in usages)

    clock, processor = time.perf_counter(), used()
    work()
    return time.perf_counter() - clock, used() - processor


def two_pdflatex_runs(folder: Path) -> list[tuple[float, float]]:
    (folder / "sheet.tex").write_text(SHEET, encoding="ascii")
    command = ["pdflatex", "-interaction=batchmode", "sheet.tex"]
    return [
        timed(
            lambda: [subprocess.run(command, cwd=folder, check=True, capture_output=True) for _ in range(2)]
        )
        for _ in range(ROUNDS)
    ]


def bare_typst(book: Path, folder: Path) -> float:
    """Processor seconds for each student: the sources are recorded, and then only compiled."""
    with patch.object(typesetting, "compiled", wraps=typesetting.compiled) as recorder:
        assert api.variants(book, folder / "sample", count=TYPST_SAMPLE, jobs=1).ok
    return (
        timed(lambda: [typesetting.compiled(*call.args) for call in recorder.call_args_list])[1]
        / TYPST_SAMPLE
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("students", type=int, nargs="*", default=[300])
    parser.add_argument("--types", nargs="+", default=TYPES)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        book = write_book(folder / "book.csv", arguments.types)
        runs = {}
        latex = two_pdflatex_runs(folder)
        for students in sorted(arguments.students):
            command = [
                "-m",
                "reportgen",
                "variants",
                book,
                "-o",
                folder / str(students),
                "--count",
                str(students),
            ]
            clock, processor = timed(
                lambda command=command: subprocess.run(
                    [sys.executable, *command], check=True, capture_output=True
                )
            )
            peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
            runs[students] = (
                clock / students,
                processor / students,
                peak / (1e6 if sys.platform == "darwin" else 1e3),
            )
            latex += two_pdflatex_runs(folder)
        floor = bare_typst(book, folder)
    latex_clock, latex_processor = map(statistics.median, zip(*latex, strict=True))
    print(f"cores: {os.cpu_count()}; load: {os.getloadavg()[1]:.1f}")
    print(f"two pdflatex runs: {latex_clock:.3f} s on the clock, {latex_processor:.3f} s of processor")
    print(f"bare Typst:        {floor:.3f} s of processor for each student")
    for students, (clock, processor, peak) in runs.items():
        print(
            f"{students} students, each: {clock:.3f} s on the clock = {clock / latex_clock:.2f} x pdflatex; "
            f"{processor:.3f} s of processor = {processor / latex_processor:.2f} x pdflatex "
            f"= {processor / floor:.2f} x bare Typst; largest process {peak:.0f} MB"
        )
    print(f"target on the clock: at most {TARGET:.2f} x pdflatex")


if __name__ == "__main__":
    main()
