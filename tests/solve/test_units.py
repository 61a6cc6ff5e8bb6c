from math import exp, pi

import pytest

from reportgen.faults import InputError
from reportgen.maths.units.parser import parse_unit
from tests.support.books import solve, values

RPM = 2 * pi / 60


def problem(givens, finds, equations):
    """`a=2 m, b=3` for the givens, and `x kN, y` for what is asked."""
    rows = [
        "Given | " + " | ".join(text.replace("=", " ", 1).split(maxsplit=2)) for text in givens.split(",")
    ]
    rows += ["Find | " + " | | ".join(text.split(maxsplit=1)) for text in finds.split(",")]
    rows += [f"{'Equation' if '=' in text else 'Require'} | {text}" for text in equations.split(";")]
    return solve("\n".join(rows))


@pytest.mark.parametrize(
    ("text", "factor", "like"),
    [
        ("kN*m", 1e3, "J"),
        ("kNm", 1e3, "J"),
        ("Nmm", 1e-3, "J"),
        ("N/mm2", 1e6, "Pa"),
        ("m.s-2", 1, "m/s^2"),
        ("m·s⁻¹", 1, "m/s"),
        ("kJ/kg K", 1e3, "m^2/(s^2*K)"),
        ("W/mK", 1, "W/(m*K)"),
        ("J/(kg·°C)", 1, "J/(kg*K)"),
        ("ft-lbf", 0.3048 * 0.45359237 * 9.80665, "J"),
        ("ksi", 1000 * 0.45359237 * 9.80665 / 0.0254**2, "Pa"),
        ("µF", 1e-6, "F"),
        ("kΩ", 1e3, "V/A"),
        ("ot/min", RPM, "Hz"),
        ("1/min", 1 / 60, "Hz"),
        ("Pa*s", 1, "kg/(m*s)"),
        ("Pas", 1, "kg/(m*s)"),
        ("Ns", 1, "kg*m/s"),
        ("ms", 1e-3, "s"),
        ("%", 0.01, ""),
    ],
)
def test_units_as_engineers_write_them(text, factor, like):
    unit = parse_unit(text)
    assert unit.factor == pytest.approx(factor)
    assert unit.dimension == parse_unit(like).dimension


@pytest.mark.parametrize("text", ["kNn", "mpa", "ms-1", "dB", "m^99", "m//s", "(m", "2", "ton", "__class__"])
def test_a_doubtful_unit_is_refused(text):
    with pytest.raises(InputError):
        parse_unit(text)


@pytest.mark.parametrize(
    ("givens", "finds", "equations", "expected"),
    [
        ("M=50 N*m, omega=1500 rpm", "P kW", "P = M*omega", [0.05 * 1500 * RPM]),
        (
            "M=50 N*m, n=1500 rpm, d=200 mm",
            "P kW, v",
            "omega = 2*pi*n; P = M*omega; v = pi*d*n",
            [2.5 * pi, 5 * pi],
        ),
        ("n=10 rad/s", "omega", "omega = 2*pi*n", [10]),
        ("omega=3 1/s", "n rpm", "omega = 2*pi*n", [3 / RPM]),
        ("omega=3 Hz", "n rpm", "omega = 2*pi*n", [180]),
        ("omega=120 1/min, r=1 m", "v", "v = r*omega", [4 * pi]),
        ("n=120 rpm, t=3 s", "N rev, phi deg", "N = n*t; phi = 2*pi*N", [6, 2160]),
        ("N=720 deg, r=1 m", "s", "s = 2*pi*r*N", [4 * pi]),
        ("n_1=900 rpm", "n_2 rpm", "n_2 = n_1/30", [30]),
        ("f=0.2 mm/rev, n=600 rpm", "v mm/min", "v = f*n", [120]),
        ("d=1 m, n=60 rpm", "v", "C = pi*d; v = C*n", [pi]),
        ("f=50 Hz, lambda=2 m", "c", "c = f*lambda", [100]),
        ("omega=60 rpm", "T", "T = 2*pi/omega", [1]),
        ("F_2=500 N, mu=0.3, theta=270 deg", "F_1 N", "F_1 = F_2*e^(mu*theta)", [500 * exp(0.45 * pi)]),
        ("alpha=20 deg", "beta deg", "beta = 90° - alpha", [70]),
        ("rho=2 kg/m^3, R=287 J/(kg*K), T=27 °C", "p kPa", "p = rho*R*T", [0.574 * 300.15]),
        ("m=2 kg, c=4186 J/(kg*°C), ΔT=60 °C", "Q kJ", "Q = m*c*ΔT", [502.32]),
        ("T_1=20 °C, dT=18 °F", "T_2 °C", "T_2 = T_1 + dT", [30]),
        ("T_1=20 °C, T_2=212 °F", "T_m °C, dT °C", "T_m = (T_1 + T_2)/2; dT = T_2 - T_1", [60, 80]),
        ("T_1=0 °C", "T_2 °C", "T_2 = 2*T_1; T_2 > 200 °C", [273.15]),
        ("m=10 lb, a=32.174 ft/s^2", "F lb", "F = m*a", [10 * 32.174 * 0.3048 / 9.80665]),
        ("F=2 kN, A=100 mm^2", "sigma", "sigma = F/A; sigma < 60 MPa", [2e7]),
    ],
)
def test_equations_hold_between_quantities(givens, finds, equations, expected):
    found = problem(givens, finds, equations)
    assert list(values(found).values()) == pytest.approx(expected)
    assert not found.warnings


def test_an_empty_unit_is_a_fitting_si_unit():
    equations = "M = F*r; W = F*r; p = F/r^2; omega = 2*pi*n; f = n; tan(theta) = 1"
    found = problem("F=2 kN, r=5 cm, n=60 rpm", "M, W, p, omega, f, theta", equations)
    assert [answer.unit for answer in found.answers] == ["N*m", "J", "Pa", "rad/s", "Hz", "rad"]


@pytest.mark.parametrize(
    ("givens", "finds", "equations", "words"),
    [
        ("F=20 kg, r=250 mm", "M N*m", "M = F*r", ["kgf", "kg*m^2/s^2", "kg*m."]),
        ("a=1 m, t=2 s", "x", "x = a + t", ["a is in m", "t is in s"]),
        ("t=2 s", "x", "x = exp(t)", ["pure number"]),
        ("v=2 m/s, t=1 s", "h", "h = v*t - 4.9*t^2", ["Given with its unit"]),
        ("F=2 N, A=1 m^2", "p", "p = F/A; p < 60", ["60 MPa"]),
        ("n=1500 rpm", "omega rad/s", "omega = 2*pi*n/60", ["60", "omega = 2*pi*n"]),
        ("n=1500 1/min", "omega", "omega = pi*n/30", ["30"]),
        ("n=1500 rpm, M=5 N*m", "P kW", "P = M*n/9550", ["9550"]),
        ("n=1500 rpm, T=5 lbf*ft", "P hp", "P = T*n/5252", ["5252"]),
        ("n=1500 rpm, d=20 mm", "v", "v = pi*d*n/60000", ["60000"]),
        ("n_1=1500 rpm, i=2", "omega", "n_2 = n_1/i; omega = 2*pi*n_2/60", ["60"]),
        ("f=50 Hz, p=2", "n rpm", "n = 60*f/p", ["60"]),
        ("omega=100 rpm, M=5 N*m", "P", "P = 2*pi*omega*M", ["twice"]),
        ("speed=100 rpm, d=1 m", "v", "v = pi*d*speed", ["twice"]),
        ("n=100 rpm", "omega rad/s", "omega = n", ["2*pi*n"]),
        ("n=100 rpm, M=5 N*m", "P kW", "P = M*n", ["2*pi*n"]),
        ("n=100 rpm, P=5 kW", "M N*m", "M = P/n", ["2*pi*n"]),
        ("n=100 rpm, M=5 N*m, i=2", "P", "w = n/i; P = M*w", ["2π"]),
        ("n=100 rpm, t=5 s", "phi rad", "phi = n*t", ["2*pi*n"]),
        ("f=10 Hz, t=5 s", "y", "y = sin(f*t)", ["2*pi*f"]),
        ("alpha=20 deg", "beta deg", "beta = 90 - alpha", ["90°"]),
        ("alpha=20 deg", "y", "y = sin(alpha*pi/180)", ["180"]),
        ("T_1=20 °C, T_2=50 °C", "rise °C", "rise = T_2 - T_1", ["rise", "dT"]),
        ("T_1=20 °C, x=50 °C", "T_2 °C", "T_2 = T_1 + x", ["x in", "dT"]),
        ("m=2 kg, c=4186 J/(kg*°C), t=60 °C", "Q", "Q = m*c*t", ["dT"]),
        ("T=-300 °C", "x", "x = 2*T", ["absolute zero"]),
    ],
)
def test_a_likely_wrong_number_is_refused_with_what_to_type(givens, finds, equations, words):
    (error,) = problem(givens, finds, equations).errors
    assert all(word in error.message for word in words), error.message


@pytest.mark.parametrize(
    ("givens", "finds", "equations", "words"),
    [
        ("n=60 rpm, r=1 m", "v", "v = r*n", "lead screw"),
        ("n=100 rpm", "omega", "omega = n", "2*pi*n"),
        ("omega=10 rad/s, t=5 s", "N", "N = omega*t", "2*pi*N"),
        ("alpha=30", "y", "y = sin(alpha)", "30 radians"),
        ("a=2", "y", "y = a*cos(45)", "45 radians"),
        ("m=2 kg, c=4186 J/(kg*K), t=60 °C", "Q", "Q = m*c*t", "difference"),
        ("d=20 mm, n=60 rpm", "v", "v = pi*d*n/1000", "1000"),
    ],
)
def test_a_doubtful_number_gets_a_warning(givens, finds, equations, words):
    (warning,) = problem(givens, finds, equations).warnings
    assert words in warning.message
