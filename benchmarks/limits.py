"""Files past each limit, solved under a cap on memory and time; and the cost of ten times the workbook.

The caps need Linux.
"""

import io
import json
import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

from reportgen.read import limits

MEMORY_CAP = 1 << 30
SECONDS_CAP = 20
GROWTH_TARGET = 12
SOLVABLE = "Problem,p\nGiven,a,2\nFind,x\nEquation,x = 2*a\n"
LINK = '<Relationships><Relationship Id="1" Type="/{}" Target="{}"/></Relationships>'
SOLVABLE_XML = "".join(
    f'<row r="{number}">' + "".join(f"<c><is><t>{text}</t></is></c>" for text in line.split(",")) + "</row>"
    for number, line in enumerate(SOLVABLE.splitlines(), 1)
)


def zipped(members: dict[str, Iterable[str]]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in members.items():
            with archive.open(name, "w") as member:
                for piece in pieces:
                    member.write(piece.encode())
    return data.getvalue()


def xlsx(rows: Iterable[str], after: str = "", before: str = "") -> bytes:
    sheet = (f"{before}<worksheet><sheetData>{SOLVABLE_XML}", *rows, f"</sheetData>{after}</worksheet>")
    return zipped(
        {
            "_rels/.rels": [LINK.format("officeDocument", "book.xml")],
            "_rels/book.xml.rels": [LINK.format("worksheet", "sheet.xml")],
            "book.xml": ['<workbook><sheets><sheet name="S" id="1"/></sheets></workbook>'],
            "sheet.xml": sheet,
        }
    )


def ods(rows: str) -> bytes:
    content = f'<d><body><spreadsheet><table name="S">{rows}</table></spreadsheet></body></d>'
    return zipped({"META-INF/manifest.xml": ["<m/>"], "content.xml": [content]})


def formatted_rows() -> Iterable[str]:
    for row in range(5, 1_048_577):
        yield f'<row r="{row}">' + "".join(f'<c r="{column}{row}" s="1"/>' for column in "ABCDEFG") + "</row>"


def png(side: int) -> bytes:
    from PIL import Image

    Image.new("1", (side, side)).save(data := io.BytesIO(), "PNG")
    return data.getvalue()


def doubling_svg() -> bytes:
    groups = "".join(f'<g id="g{n + 1}"><use href="#g{n}"/><use href="#g{n}"/></g>' for n in range(40))
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><g id="g0"/>{groups}</svg>'.encode()


def entities() -> str:
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return f'<!DOCTYPE worksheet [<!ENTITY e0 "ha">{levels}]>'


# Each case gives a file's content, or rows to add to a solvable CSV, perhaps with a picture.
# Beside it are words that the error must hold, or None if the problem must be solved.
CASES: dict[str, tuple[Callable[[], bytes | str | tuple[str, bytes]], str | None]] = {
    "no fault, for comparison": (lambda: "", None),
    "formats in all 1,048,576 rows": (lambda: xlsx(formatted_rows()), None),
    "a merge to the sheet's corner": (
        lambda: xlsx([], '<mergeCells><mergeCell ref="C5:XFD1048576"/></mergeCells>'),
        None,
    ),
    "file size": (lambda: b"a," * limits.FILE_BYTES, "larger than"),
    "unpacked size": (lambda: xlsx([" " * limits.MEGABYTE] * 1000), "unpacks"),
    "XML tags": (lambda: xlsx(['<a b="1" c="2"/>' * 100_000] * 30), "too much"),
    "XML tags, just within": (lambda: xlsx(['<a b="1" c="2"/>' * 100_000] * 14), None),
    "XML entities": (lambda: xlsx(["&e10;"], before=entities()), "damaged"),
    "rows": (lambda: "Note,a\n" * 2_000_000, "rows"),
    "cells": (lambda: ("a," * 1000 + "\n") * 10_000, "cells"),
    "repeated .ods cells": (
        lambda: ods(
            '<table-row number-rows-repeated="1000000">'
            '<table-cell number-columns-repeated="16000" value-type="float" value="1"/></table-row>'
        ),
        "cells",
    ),
    "problems": (lambda: SOLVABLE * 10_000, "problems"),
    "equations": (lambda: "".join(f",y_{n} = {n}*a\n" for n in range(900)), "equations"),
    "nesting": (lambda: f",y = {'(' * 900}a{')' * 900}", "nested"),
    "9^9^9": (lambda: ",y = 9^9^9", "two ways"),
    "9^(9^9)": (lambda: ",y = 9^(9^9)", "power above"),
    "9^n with n = 9^9": (lambda: "Given,n,9^9\nFind,y\nEquation,y = 9^n", "too large"),
    "range": (lambda: "Given,b,0..1e200 step 1", "values"),
    "LaTeX macros": (lambda: r"Text,$\def\a{\a\a}\a$", "LaTeX"),
    "picture, 160 megapixels": (lambda: ("Figure,figure", png(12_650)), "megapixels"),
    "picture, just within": (lambda: ("Figure,figure", png(6_300)), None),
    "SVG that doubles 40 times": (lambda: ("Figure,figure", doubling_svg()), "parts"),
    "students": (lambda: b"ID,Name\n" + b"".join(b"%d,Student\n" % n for n in range(40_000)), "students"),
}
SOLVE = ("-m", "reportgen", "solve", "--json")
ROSTER = (
    "-c",
    "import json, pathlib, sys; from reportgen import faults; from reportgen.read import roster\n"
    "from reportgen.wording.lookup import wording\n"
    "roster.read_roster(pathlib.Path(sys.argv[1]), found := faults.Findings())\n"
    "errors = [{'message': wording('en').plain(fault.message)} for fault in found.errors]\n"
    "print(json.dumps({'errors': errors, 'problems': []}))",
)


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS_CAP, SECONDS_CAP))


def run(*arguments: str | Path, capped: bool = True) -> tuple[str, float, float]:
    """What it prints, its CPU seconds with those of its workers, and the peak megabytes of any of them."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves address space
    with subprocess.Popen(
        [sys.executable, *arguments],
        stdout=subprocess.PIPE,
        env=environment,
        preexec_fn=cap if capped else None,
    ) as process:
        assert process.stdout
        output = process.stdout.read().decode()
        usage = os.wait4(process.pid, 0)[2]
    return output, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def write_cases(folder: Path) -> None:
    for number, (make, _) in enumerate(CASES.values()):
        (case := folder / str(number)).mkdir()
        content = make()
        if isinstance(content, tuple):
            content, picture = content
            (case / "figure").write_bytes(picture)
        (case / "book.csv").write_bytes(
            content if isinstance(content, bytes) else (SOLVABLE + content).encode()
        )


def try_limits(folder: Path) -> bool:
    # In a process of its own: a child's peak memory starts from that of its parent.
    subprocess.run([sys.executable, __file__, folder], check=True)
    all_held, first = True, None
    for number, (name, (_, words)) in enumerate(CASES.items()):
        command = ROSTER if name == "students" else SOLVE
        output, seconds, megabytes = run(*command, folder / str(number) / "book.csv")
        result = json.loads(output or '{"errors": [{"message": "stopped by the cap"}], "problems": []}')
        errors = [error["message"] for part in (result, *result["problems"]) for error in part["errors"]]
        held = any(words in error for error in errors) if words else not errors
        all_held, first = all_held and held, first or seconds
        outcome = ("refused" if words else "solved") if held else f"FAILED {errors[:1]}"
        print(f"{name:32}{seconds:5.1f} s {seconds / first:5.1f} x {megabytes:5.0f} MB  {outcome}")
    return all_held


def problems(count: int) -> str:
    """No two have the same equations, so that nothing derived for one serves another."""
    return "".join(
        f"Problem,p{n}\nText,Masses of {{m_1}} and {{m_2}} hang from a pulley. Find $a$.\n"
        "Given,m_1,3,kg\n,m_2,2,kg\n,g,9.81,m/s^2\nFind,a,,m/s^2\n,T,,N\n"
        f"Equation,m_1*g - T = m_1*a\n,{n + 2}*T - m_2*g = m_2*a\n"
        for n in range(count)
    )


def try_growth(folder: Path) -> bool:
    seconds = {}
    for count in (1, 10, 100):
        (book := folder / f"{count}.csv").write_text(problems(count), encoding="utf-8")
        runs = [run("-m", "reportgen", "build", book, "-o", folder, capped=False) for _ in range(3)]
        assert (folder / f"{count}-solution.pdf").exists()
        seconds[count] = min(cpu for _, cpu, _ in runs)
        print(f"build, {count:3} problems {seconds[count]:6.1f} s {max(peak for *_, peak in runs):5.0f} MB")
    net = (seconds[100] - seconds[1]) / 99 / ((seconds[10] - seconds[1]) / 9)
    print(
        f"100 problems cost {seconds[100] / seconds[10]:.1f} x 10 problems (target: at most {GROWTH_TARGET})"
    )
    print(f"start-up aside, each of 100 costs {net:.2f} x each of 10")
    return seconds[100] / seconds[10] <= GROWTH_TARGET


def main() -> None:
    if sys.argv[1:]:
        write_cases(Path(sys.argv[1]))
        return
    with tempfile.TemporaryDirectory() as folder:
        results = try_limits(Path(folder)), try_growth(Path(folder))
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
