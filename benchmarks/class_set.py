"""A class set of five catalogue problems, against the release and against bare Typst.

    python benchmarks/class_set.py [STUDENTS ...] [--rounds N] [--jobs N] [--types TYPE ...]

It needs git, and a Unix for the figures of processor time and memory. With pdflatex, it times that too.
"""

import argparse
import csv
import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from unittest.mock import patch

from side_by_side import CHECKOUT, Times, python_in, release_in, timed

from reportgen import api
from reportgen.describe.types.lookup import describe
from reportgen.gc_settings import collect_rarely
from reportgen.report import typesetting

TYPES = ("band-brake", "planetary-fixed-sun", "countershaft", "differential-hoist", "geared-winch")
TARGET = 1.7
LATEX_ROUNDS = 10
TYPST_SAMPLE = 300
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


def medians(runs: Sequence[Times]) -> Times:
    return Times(*map(statistics.median, zip(*runs, strict=True)))


def two_pdflatex_runs(folder: Path) -> Times:
    (folder / "sheet.tex").write_text(SHEET, encoding="ascii")
    command = ["pdflatex", "-interaction=batchmode", "sheet.tex"]

    def twice() -> None:
        for _ in range(2):
            subprocess.run(command, cwd=folder, check=True, capture_output=True)

    return medians([timed(twice) for _ in range(LATEX_ROUNDS)])


def bare_typst(book: Path, folder: Path, students: int) -> tuple[float, float]:
    """Processor seconds for each student in one process that has started: inside Typst, and in all.

    Compiling a source again would hit Typst's caches.
    """
    seconds, compiled = [], typesetting.compiled

    def timed_compiling(*arguments: Any) -> Sequence[bytes]:
        start = time.process_time()
        pages = compiled(*arguments)
        seconds.append(time.process_time() - start)
        return pages

    collect_rarely()  # as the command does
    with patch.object(typesetting, "compiled", timed_compiling):
        start = time.process_time()
        assert api.variants(book, folder / "sample", count=students, jobs=1).ok
    return sum(seconds) / students, (time.process_time() - start) / students


def class_set(tree: Path, book: Path, students: int, jobs: int | None) -> tuple[Times, object]:
    """The whole command's times for each student, and what the students drew."""
    options = ("--count", students, *(("--jobs", jobs) if jobs else ()))
    with tempfile.TemporaryDirectory() as output:
        times = python_in(tree, "-m", "reportgen", "variants", book, "-o", output, *options)
        key = json.loads((Path(output) / "private" / "key.json").read_bytes())
    drawn = [[variant["drawn"] for variant in issue["problems"]] for issue in key["students"]]
    return Times(times.clock / students, times.processor / students), drawn


def side_by_side(release: Path, book: Path, students: int, rounds: int, jobs: int | None) -> list[Times]:
    """Of the release and of this checkout. They take turns, so that a busy moment slows them alike."""
    runs = [class_set(tree, book, students, jobs) for _ in range(rounds) for tree in (release, CHECKOUT)]
    assert all(drawn == runs[0][1] for _, drawn in runs), "the work is not the same"
    return [medians([times for times, _ in runs[first::2]]) for first in (0, 1)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("students", type=int, nargs="*", default=[300])
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--types", nargs="+", default=TYPES)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        book, release = write_book(folder / "book.csv", arguments.types), release_in(folder)
        for tree in (release, CHECKOUT):
            python_in(tree, "-m", "compileall", "-q", "reportgen")
        runs = {
            students: side_by_side(release, book, students, arguments.rounds, arguments.jobs)
            for students in arguments.students
        }
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (
            1e6 if sys.platform == "darwin" else 1e3
        )
        floor, alone = bare_typst(book, folder, min(TYPST_SAMPLE, *arguments.students))
        latex = two_pdflatex_runs(folder) if shutil.which("pdflatex") else None
    print(f"cores: {os.cpu_count()}; load: {os.getloadavg()[1]:.1f}; largest process: {peak:.0f} MB")
    print(f"bare Typst: {floor:.3f} s of processor for each student")
    print(f"in that one process, everything: {alone:.3f} s = {alone / floor:.2f} x bare Typst")
    for students, (then, now) in runs.items():
        print(f"{students} students, each (target: {TARGET} times as fast)")
        for kind, old, new in zip(Times._fields, then, now, strict=True):
            print(f"  {kind:9} release {old:.3f} s, now {new:.3f} s: {old / new:.2f} times as fast")
        print(f"  processor time = {now.processor / floor:.2f} x bare Typst")
        if latex:
            print(f"  time on the clock = {now.clock / latex.clock:.2f} x two runs of pdflatex")


if __name__ == "__main__":
    main()
