"""Building a problem with each construct, against one of plain algebra, in one warm process."""

import statistics
import tempfile
import time
from pathlib import Path

import reportgen
from reportgen.read.limits import TABLE_ROWS

ROUNDS = 5
PIPE = """Given,dp,40,kPa
,L,12,m
,d,25,mm
,rho,860,kg/m^3
,nu,12,mm^2/s
Find,v,,m/s
Equation,Re = v*d/nu
,dp = f*L/d*rho*v^2/2
"""
TABLE = "Given,a,50.5\nFind,y\nTable,X,Y\n,-,-\n" + "".join(f",{x},{x * x + 9}\n" for x in range(TABLE_ROWS))
STEAM = "Given,p,3,MPa\n,T,600,K\n,s,7,kJ/(kg*K)\nFind,y\n"
VECTORS = "Given,r,(1; 2; 3),m\n,F,(4; -5; 6),N\nFind,y\n"
PHASORS = "Complex,y w\nGiven,U,230<30°,V\n,A,3+4j,Ω\n,B,5-2j,Ω\nFind,y\n"
KINDS = {
    "plain algebra": PIPE + ",f = 64/Re",
    "a verdict": PIPE + ",f = 64/Re\nVerify,Re < 2300",
    "three parts": PIPE + ",f = 64/Re\nPart,a\nPart,b\nGiven,d,20,mm\nPart,c\nGiven,L,20,m",
    "an assumed case": PIPE + ",f = if(Re < 2300; 64/Re; 0.316/Re^0.25)",
    "rounding": "Given,a,7.3,mm\nFind,y\nEquation,y = ceil(a; 0.5 mm)",
    "interp, longest table": TABLE + "Equation,y = interp(a; X; Y)",
    "search, longest table": TABLE + "Equation,a*y = interp(y; X; Y)\nRequire,y > 1",
    "sum, longest table": TABLE + "Equation,y = sum(a*X*Y)/sum(Y)",
    "a fluid's property": STEAM + "Equation,y = enthalpy(water; p; T)",
    "search in a fluid": STEAM + "Equation,s = entropy(water; p = y; T)",
    "a cross product": VECTORS + "Equation,y = cross(r; F)",
    "a vector backwards": VECTORS + "Equation,cross(r; y) = cross(r; F)\n,dot(r; y) = 0",
    "a complex quotient": PHASORS + "Equation,U = y*A*B/(A + B)",
    "two meshes": PHASORS + "Equation,U = A*y + B*(y - w)\n,0 = A*w + B*(w - y)",
}


def seconds(folder: Path, rows: str) -> float:
    book = folder / "book.csv"
    book.write_text(f"sep=,\nProblem,p\n{rows}\n", encoding="utf-8")
    start = time.perf_counter()
    result = reportgen.build(book)
    assert result.ok, result
    return time.perf_counter() - start


def main(rounds: int = ROUNDS) -> None:
    with tempfile.TemporaryDirectory() as name:
        first, *later = [
            {kind: seconds(Path(name), rows) for kind, rows in KINDS.items()} for _ in range(rounds + 1)
        ]
    print(f"{'':24}{'first':>9}{'later':>9}  (the first pays for imports, and fills the caches)")
    for kind in KINDS:
        ratio = statistics.median(times[kind] / times["plain algebra"] for times in later)
        usual = statistics.median(times[kind] for times in later)
        print(f"{kind:24}{first[kind]:7.2f} s{usual:7.2f} s  {ratio:4.1f} x plain algebra")


if __name__ == "__main__":
    main()
