"""Deriving a gear train in letters, from 2 to 20 meshes, against importing sympy."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from sympy.core.cache import clear_cache

from reportgen.faults import Findings
from reportgen.pipeline import prepare, read_workbook
from reportgen.solve.derive.plan import derive
from reportgen.solve.process.deriver import Deriver

ROUNDS = 5
IMPORT = "import time; start = time.perf_counter(); import sympy; print(time.perf_counter() - start)"


def compound(meshes: int) -> list[str]:
    rows = [f"Mesh,s{at},z_{at}a,s{at + 1},z_{at}b,external" for at in range(meshes)]
    rows += [f"Given,z_{at}{end}" for at in range(meshes) for end in "ab"]
    return [*rows, "Given,n_s0", f"Find,n_s{meshes}"]


def planetary(meshes: int) -> list[str]:
    """Each carrier drives the next sun, and the rings are fixed."""
    rows = []
    for at in range(meshes // 2):
        rows += [
            f"Mesh,s{at},z_s{at},p{at},z_p{at},external,s{at + 1}",
            f"Mesh,p{at},z_p{at},frame,z_r{at},internal,s{at + 1}",
            f"Given,z_s{at}",
            f"Given,z_r{at}",
        ]
    return [*rows, "Given,n_s0", f"Find,n_s{meshes // 2}"]


def gearbox(meshes: int) -> list[str]:
    """Four coupled sets, in a gear in which power flows through all of them."""
    sets = [("a", "b", "c"), ("a", "in", "d"), ("d", "out", "e"), ("e", "out", "b")]
    rows = []
    for at, (sun, carrier, ring) in enumerate(sets):
        rows += [
            f"Mesh,{sun},z_s{at},p{at},z_p{at},external,{carrier}",
            f"Mesh,p{at},z_p{at},{ring},z_r{at},internal,{carrier}",
            f"Given,z_s{at}",
            f"Given,z_r{at}",
        ]
    return [*rows, "Fixed,c", "Lock,in,e", "Given,n_in", "Find,n_out"]


def derive_seconds(rows: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "train.csv").write_text("\n".join(["Problem,train", *rows]), encoding="utf-8")
        (problem,) = read_workbook(path).problems
    clear_cache()
    start = time.perf_counter()
    task = prepare(problem, "en", findings := Findings(), Deriver(), 60)
    assert task, findings.errors
    *_, derivation = derive(task)
    assert derivation.closed
    return time.perf_counter() - start


def import_seconds() -> float:
    return float(subprocess.run([sys.executable, "-c", IMPORT], check=True, capture_output=True).stdout)


def main() -> None:
    derive_seconds(compound(2))  # loads the units and the catalogues
    print("meshes  kind       time over that of importing sympy (target at 8 meshes: 1)")
    for kind, sizes in (
        (compound, (2, 4, 8, 12, 16, 20)),
        (planetary, (2, 4, 8, 12, 16, 20)),
        (gearbox, (8,)),
    ):
        for meshes in sizes:
            ratio = statistics.median(derive_seconds(kind(meshes)) / import_seconds() for _ in range(ROUNDS))
            print(f"{meshes:6}  {kind.__name__:10} {ratio:5.2f}", flush=True)


if __name__ == "__main__":
    main()
