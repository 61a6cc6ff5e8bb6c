"""The working stays in the units that the trade uses."""

import pytest

from tests.support.books import compose_page, page_lines
from tests.support.readback import assert_lines_hold


def givens(text):
    """`a 1 m; b 2` as rows."""
    return "\n".join("Given | " + " | ".join(entry.split()) for entry in text.split(";"))


def problem(given, find, *equations):
    symbol, _, unit = find.partition(" ")
    return "\n".join([givens(given), f"Find | {symbol} | | {unit}", *(f"Equation | {e}" for e in equations)])


# The rows, what the page must show, and what it must not.
PAGES = {
    "torque from power": (
        problem("P 6 kW; omega 120 rad/s; r 0.25 m", "F N", "P = X*omega", "X = F*r"),
        ["50 N·m"],
        ["kW·s", " J"],
    ),
    "energy from power": (
        problem("P 6 kW; t 20 s; h 3 m", "F kN", "X = P*t", "X = F*h"),
        ["120 kJ"],
        ["kW·s"],
    ),
    "energy over hours": (
        problem("P 2 kW; t 3 h; c 0.25 €/kWh", "C €", "E = P*t", "C = c*E"),
        ["6 kWh"],
        ["kJ"],
    ),
    "torsional stiffness": (
        problem(
            "G 80 GPa; I_p 60 cm^4; l 0.6 m; J 2 kg*m^2", "omega rad/s", "S = G*I_p/l", "omega = sqrt(S/J)"
        ),
        ["000 N·m/rad"],
        ["000 J"],
    ),
    "stiffness from a moment": (problem("M 40 N*m; phi 0.5 rad", "S", "M = S*phi"), ["80 N·m/rad"], [" J"]),
    "work of a moment": (problem("M 40 N*m; phi 0.5 rad", "X", "X = M*phi"), ["20 J"], []),
    "kinetic energy": (problem("m 4 kg; v 3 m/s", "X", "X = m*v^2/2"), ["18 J"], ["N·m"]),
    "norm of a moment": (
        "Given | r | [0, 3, 4] | m\nGiven | F | [10, 0, 0] | N\nFind | R\nEquation | R = norm(cross(r, F))",
        ["50 N·m"],
        [" J"],
    ),
    "specific work": (
        problem("c_p 1.005 kJ/(kg*K); dT 200 K; P 30 kW", "mdot kg/h", "w = c_p*dT", "P = mdot*w"),
        ["201 kJ/kg", "kg/s"],
        ["m²/s²", " W"],
    ),
    "square of a speed": (
        problem("a 2 m/s^2; s 9 m", "v m/s", "D = 2*a*s", "v = sqrt(D)"),
        ["36 m²/s²"],
        ["J/kg"],
    ),
    "enthalpy in US units": (
        problem("c_p 0.24 Btu/(lbm*°F); dT 100 °F; mdot 2 lbm/s", "P hp", "x = c_p*dT", "P = mdot*x"),
        ["24 Btu/lbm"],
        ["ft²/s²", "slug"],
    ),
    "enthalpy beside a speed": (
        problem("h_1 1400 Btu/lbm; v 900 ft/s; h_0 100 Btu/lbm", "k", "h_2 + v^2/2 = h_1", "k = h_2/h_0"),
        ["1384 Btu/lbm"],
        ["ft²/s²"],
    ),
    "mass flow": (
        problem("F 12 kN; v 400 m/s; t 10 s", "m kg", "F = q*v", "m = q*t"),
        ["30 kg/s"],
        ["t/s", "kN·s"],
    ),
    "stress": (
        problem("F 50 kN; A 400 mm^2; R_e 250 MPa", "k", "sigma = F/A", "k = R_e/sigma"),
        ["125 MPa"],
        ["kN/mm²"],
    ),
    "metres beside millimetres": (
        problem("M 200 N*m; L 1.2 m; G 80 GPa; J 75000 mm^4", "phi rad", "phi = M*L/(G*J)"),
        ["0.04 rad"],
        ["N·m·1.2 m)/(80 GPa"],
    ),
    "angular frequency": (
        problem("f 10 kHz; L 2 mH", "X Ω", "omega = 2*pi*f", "X = omega*L"),
        ["830 rad/s"],
        ["62.83 kHz"],
    ),
    "inches stay inches": (
        problem("w 120 lbf/ft; L 4 ft; a 2 ft; k 50 lbf/in", "x in", "x = w*L^2/(k*a)"),
        ["19.2 in"],
        ["600 lbf/ft"],
    ),
    "a mass in inches": (
        problem("W 193 lbf; g 386 in/s^2; k 50 lbf/in; v 20 in/s", "x in", "m = W/g", "x = v*sqrt(m/k)"),
        ["2 in"],
        ["ft", "slug"],
    ),
    "degrees": (
        problem("r 450 mm; a 900 mm", "theta deg", "gamma = asin(r/a)", "theta = 180° + 2*gamma"),
        ["180° + 2·30° = 240°"],
        ["rad"],
    ),
    "half a turn typed as pi": (
        problem("beta 30 deg; F 10 N", "X N", "alpha = pi - beta", "X = F*sin(alpha)"),
        ["180° − 30° = 150°"],
        ["rad"],
    ),
    "radians where the formula needs them": (
        problem("beta 30 deg; f 0.2; F 10 N", "S N", "alpha = pi + 2*beta", "S = F*exp(f*alpha)"),
        ["180° + 2·30° = 240° = 4.189 rad"],
        ["0.5236"],
    ),
    "radians stay radians": (
        problem("beta 0.5 rad; k 0.5", "theta rad", "gamma = asin(k)", "theta = beta + gamma"),
        ["1.024 rad"],
        ["°"],
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "shown", "absent"), PAGES.values(), ids=PAGES)
def test_units_of_the_working(rows, shown, absent):
    page = compose_page(rows)
    text = " ".join(page_lines(page)).replace("\u202f", " ").replace("\xa0", " ")
    assert [part for part in shown if part not in text] == [], text
    assert [part for part in absent if part in text] == [], text
    if "cross" not in rows:
        assert assert_lines_hold(page) > 0
