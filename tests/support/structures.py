"""The usual answers of the catalogue's structures and linkages, in closed form and in their own units."""

# ruff: noqa: E741

from cmath import phase, rect
from math import acos, cos, hypot, radians, sin, sqrt, tan


def simple_beam(F_1, F_2, a, b, l):
    right = (F_1 * a + F_2 * b) / l
    left = F_1 + F_2 - right
    return {"R_Ay": left, "R_Dy": right, "M_max": max(left * a, right * (l - b))}


def cantilever(q, F, l, E, I):
    tip = (F * l**3 / 3 + q * l**4 / 8) * 1e3 / (E * 1e9 * I * 1e-8)
    return {"R_Ay": F + q * l, "M_A": F * l + q * l**2 / 2, "w_max": tip * 1e3}


def overhanging_beam(q, F, l, c):
    left = q * l / 2 - F * c / l
    return {"R_Ay": left, "R_By": q * l + F - left, "M_max": max(left**2 / (2 * q), F * c)}


def three_hinged_frame(q, F, l, h):
    thrust, tilt = q * l**2 / (8 * h), F * h / l
    return {
        "R_Ax": thrust - F / 2,
        "R_Ay": q * l / 2 - tilt,
        "R_Ex": -thrust - F / 2,
        "R_Ey": q * l / 2 + tilt,
        "M_max": (thrust + F / 2) * h,
    }


def truss(F_1, F_2, a, h):
    right = F_1 / 2 + F_2 * h / (4 * a)
    left, slant = F_1 - right, hypot(a, h) / h
    chords = {"N_AB": F_2 + left * a / h, "N_BC": right * a / h, "N_DE": -2 * right * a / h}
    return chords | {
        "N_AD": -left * slant,
        "N_BD": left * slant,
        "N_BE": right * slant,
        "N_CE": -right * slant,
    }


def ladder(G, F, l, s, alpha):
    wall = (G / 2 + F * s / l) / tan(radians(alpha))
    return {"N_A": G + F, "N_B": wall, "f": wall / (G + F)}


def block_on_a_slope(m, g, alpha, beta, f):
    alpha, beta = radians(alpha), radians(beta)
    pull = m * g * (sin(alpha) + f * cos(alpha)) / (cos(beta) + f * sin(beta))
    return {"F": pull, "N_A": m * g * cos(alpha) - pull * sin(beta)}


def shoe_brake(M, r, a, e, l, f):
    return {"N_B": M / (f * r), "F": M * (a + f * e) / (f * r * l)}


def slider_crank(r, l, phi, omega_2, alpha_2):
    r, l, phi = r / 1e3, l / 1e3, radians(phi)
    reach = sqrt(l**2 - (r * sin(phi)) ** 2)
    first = -r * sin(phi) - r**2 * sin(2 * phi) / (2 * reach)
    second = -r * cos(phi) - r**2 * cos(2 * phi) / reach - r**4 * sin(2 * phi) ** 2 / (4 * reach**3)
    return {
        "v_Cx": first * omega_2,
        "omega_3": -r * cos(phi) * omega_2 / reach,
        "a_Cx": second * omega_2**2 + first * alpha_2,
    }


def four_bar(a, b, c, d, phi, omega_2):
    phi = radians(phi)
    diagonal = d - rect(a, phi)
    coupler = phase(diagonal) + acos((b**2 + abs(diagonal) ** 2 - c**2) / (2 * b * abs(diagonal)))
    rocker = phase(rect(b, coupler) - diagonal)
    return {
        "omega_3": a * omega_2 * sin(rocker - phi) / (b * sin(coupler - rocker)),
        "omega_4": a * omega_2 * sin(phi - coupler) / (c * sin(rocker - coupler)),
    }


def quick_return(r, h, phi, omega_2, alpha_2):
    r, h, phi = r / 1e3, h / 1e3, radians(phi)
    square = r**2 + h**2 + 2 * r * h * sin(phi)
    ratio = r * (r + h * sin(phi)) / square
    return {
        "omega_3": ratio * omega_2,
        "v_Bs": r * h * cos(phi) * omega_2 / sqrt(square),
        "alpha_3": r * h * cos(phi) * (h**2 - r**2) * omega_2**2 / square**2 + ratio * alpha_2,
    }


def heavy_pulley(m_1, m_2, I, r, g):
    rising = (m_1 - m_2) * g / (m_1 + m_2 + I / r**2)
    return {"a_By": rising, "S_1": m_1 * (g - rising), "S_2": m_2 * (g + rising)}


FORMULAS = {
    formula.__name__.replace("_", "-"): formula
    for formula in (
        *(simple_beam, cantilever, overhanging_beam, three_hinged_frame, truss, ladder),
        *(block_on_a_slope, shoe_brake, slider_crank, four_bar, quick_return, heavy_pulley),
    )
}
