"""Trains from textbooks and cars, for the tests of their schemes."""

from itertools import pairwise

from reportgen.describe.gears.mechanism import FRAME, Gear, Lock, Mechanism, Mesh
from reportgen.maths.tree import Num, Sym
from tests.support.random_trains import ROW


def described(text):
    """`2 z_2=20 3 40 in 4` is an internal mesh on carrier 4, and `out` names the outside shafts."""
    meshes, locks, coaxial, radii, speeds = [], [], [], {}, {}

    def gear(body, size):
        name, _, teeth = size.rpartition("=")
        expression = Sym(name) if name else Num(teeth)
        radii[expression] = float(teeth)
        return Gear(body, expression)

    for word, *rest in map(str.split, text.split(";")):
        if word == "out":
            speeds = {body: f"n_{body}1" if body.isdigit() else f"n_{body}" for body in rest}
        elif word in ("fixed", "lock", "coaxial"):
            (coaxial if word == "coaxial" else locks).append(Lock(ROW, *rest))
        else:
            carrier = rest[4] if len(rest) > 4 else FRAME
            meshes.append(Mesh(ROW, gear(word, rest[0]), gear(*rest[1:3]), rest[3] == "in", carrier))
    return Mechanism(meshes=tuple(meshes), locks=tuple(locks), coaxial=tuple(coaxial)), radii, speeds


def simple_set(n, sun, ring, carrier, z_sun, z_ring):
    planet = f"P{n} z_P{n}={(z_ring - z_sun) // 2}"
    return f"{sun} z_S{n}={z_sun} {planet} ex {carrier}; {planet} {ring} z_R{n}={z_ring} in {carrier}"


def compound(meshes):
    pairs = (f"{n} z_{n}'={18 + n % 5} {n + 1} z_{n + 1}={40 + n % 7} ex" for n in range(2, meshes + 2))
    return f"{'; '.join(pairs)}; out 2 {meshes + 2}"


def idlers(meshes):
    gears = [f"{n} z_{n}={20 + n % 3 * 6}" for n in range(2, meshes + 3)]
    pairs = (f"{driver} {driven} ex" for driver, driven in pairwise(gears))
    return f"{'; '.join(pairs)}; out 2 {meshes + 2}"


def sets_in_series(sets):
    rows = (simple_set(n, str(n + 1), FRAME, str(n + 2), 24, 72) for n in range(1, sets + 1))
    return f"{'; '.join(rows)}; out 2 {sets + 2}"


_NAMED = "sun z_s=30 planet z_p=20 ex arm; planet z_p=20 ring z_r=70 in arm"
_SIMPSON = f"{simple_set(1, 'S', 'R1', 'out', 33, 75)}; {simple_set(2, 'S', 'out', 'C2', 33, 75)}; out in out"
_RAVIGNEAUX = (
    "S1 z_1=26 P z_P=20 ex C; P z_P=20 Q z_Q=19 ex C; "
    "S2 z_2=34 Q z_Q=19 ex C; Q z_Q=19 R z_R=72 in C; out in R"
)
_EIGHT_SPEED = "; ".join(
    [
        simple_set(1, "S12", "R1", "C1", 48, 96),
        simple_set(2, "S12", "R2", "in", 48, 96),
        simple_set(3, "R2", "R3", "C3", 69, 111),
        simple_set(4, "R3", "C1", "out", 23, 85),
        "out in out",
    ]
)
_SHIFTS = {"A": "fixed S12", "B": "fixed R1", "C": "lock in R3", "D": "lock C3 out", "E": "lock R2 R3"}

TRAINS = {
    "gear-pair": "2 r_2=40 3 r_3=100 ex; out 2 3",
    "countershaft": "2 r_2=20 3 R_3=50 ex; 3 r_3=18 4 r_4=45 ex; out 2 4",
    "reverted": "2 r_2=20 3 R_3=50 ex; 3 r_3=25 4 r_4=45 ex; coaxial 2 4; out 2 4",
    "fixed-ring": "2 r_2=30 3 r_3=20 ex 4; 3 r_3=20 1 r_1=70 in 4; out 2 4",
    "fixed-sun": "3 z_3=22 2 z_2=72 in 4; 1 z_1=28 3 z_3=22 ex 4; out 2 4",
    "stepped-planet": "1 z_1=30 3 z_3=24 ex 2; 3 z_3'=16 4 z_4=70 in 2; out 2 4",
    "output-pair": "2 z_2=20 3 z_3=30 ex 4; 3 z_3'=18 1 z_1=68 in 4; 4 z_4'=25 5 z_5=40 ex; out 2 5",
    "wilson": "2 z_2=23 3 z_3=22 ex 4; 3 z_3=22 5 z_5=67 in 4; 5 z_5'=30 6 z_6=20 ex 7; "
    "6 z_6=20 4 z_4=70 in 7; fixed 7; out 2 4",
    "twin": "2 R_2=20 3 R_3=40 ex; 4 R_4=25 5 R_5=15 ex 6; 5 R_5=15 1 R_1=55 in 6; "
    "4' R_4'=20 5' R_5'=20 ex 6'; "
    "5' R_5'=20 1 R_1'=60 in 6'; lock 3 4; lock 3 4'; out 2 6 6'",
    "idler": "a 20 b 35 ex; b 35 c 60 ex; out a c",
    "two-inputs": f"{_NAMED}; out sun ring arm",
    "locked-up": f"{_NAMED}; lock sun ring; out sun arm",
    "braked-ring": f"{_NAMED}; fixed ring; out sun arm",
    "no-shafts": f"{_NAMED}; fixed sun",
    "double-planet": "s 30 p 15 ex c; p 15 q 18 ex c; q 18 r 90 in c; fixed r; out s c",
    "two-rings": "s 18 p 27 ex c; p 27 1 72 in c; p 24 out 69 in c; out s out",
    "internal-pair": "2 z_2=20 3 z_3=64 in; out 2 3",
    "close-internal-pair": "2 d_2=50 3 d_3=60 in; out 2 3",
    "star": "2 z_2=24 3 z_3=18 ex; 3 z_3=18 4 z_4=60 in; out 2 4",
    "reverted-internal": "2 z_2=20 3 z_3=25 ex; 3 z_3'=18 4 z_4=63 in; coaxial 2 4; out 2 4",
    "two-suns": "1 z_1=101 3 z_3=100 ex 2; 3 z_3'=99 4 z_4=100 ex 2; out 2 4",
    "rings-only": "3 z_3=40 1 z_1=48 in 2; 3 z_3'=34 4 z_4=42 in 2; out 2 4",
    "spur-differential": "2 z_2=30 3 z_3=15 ex 6; 3 z_3=15 4 z_4=15 ex 6; 4 z_4=15 5 z_5=30 ex 6; out 6 2 5",
    "closed-differential": "2 z_2=24 3 z_3=18 ex 4; 3 z_3=18 5 z_5=60 in 4; 2 z_2'=20 6 z_6=50 ex; "
    "6 z_6'=25 5 z_5'=45 ex; out 2 4",
    "sun-and-planet": "2 z_2=30 3 z_3=30 ex 4; fixed 3; out 4 2",
    "ring-as-planet": "1 z_1=30 3 z_3=50 in 2; 3 z_3'=20 4 z_4=40 in 2; out 2 4",
    "branches": "2 z_2=20 3 z_3=40 ex; 2 z_2=20 4 z_4=30 ex; 2 z_2=20 5 z_5=50 ex; out 2 3 4 5",
    "clock": "2 z_2=8 3 z_3=200 ex; 3 z_3'=6 4 z_4=120 ex; out 2 4",
    "manual-gearbox": "2 z_2=17 3 z_3=29 ex; 3 z_3'=15 4 z_4=31 ex; 3 z_3''=22 5 z_5=24 ex; coaxial 2 6; "
    "coaxial 5 6; lock 4 6; out 2 6",
    "simpson-1": f"{_SIMPSON}; lock in R1; fixed C2",
    "simpson-2": f"{_SIMPSON}; lock in R1; fixed S",
    "simpson-3": f"{_SIMPSON}; lock in R1; lock in S",
    "simpson-reverse": f"{_SIMPSON}; lock in S; fixed C2",
    "ravigneaux-1": f"{_RAVIGNEAUX}; lock in S1; fixed C",
    "ravigneaux-2": f"{_RAVIGNEAUX}; lock in S1; fixed S2",
    "ravigneaux-4": f"{_RAVIGNEAUX}; lock in C; fixed S2",
    **{
        f"eight-speed-{engaged}": "; ".join([_EIGHT_SPEED, *map(_SHIFTS.get, engaged)])
        for engaged in ("ABC", "ABE", "BCE", "BDE", "BCD", "CDE", "ACD", "ADE", "ABD")
    },
    "compound-8": compound(8),
    "compound-20": compound(20),
    "idlers-20": idlers(20),
    "sets-10": sets_in_series(10),
}
