"""The answers of each catalogue type as closed forms, worked out apart from the stored rows.

Each function takes the usual givens in their sample units; a prime is written `p`.
"""

from math import asin, exp, pi, sqrt


def gear_pair(r_2, r_3, omega_21, alpha_21):
    return {"p_23": -r_2 / r_3, "omega_31": -omega_21 * r_2 / r_3, "alpha_31": -alpha_21 * r_2 / r_3}


def countershaft(r_2, R_3, r_3, r_4, omega_21):
    ratio = r_2 * r_3 / (R_3 * r_4)
    return {"omega_31": -omega_21 * r_2 / R_3, "omega_41": omega_21 * ratio, "p_24": ratio}


def planetary_fixed_ring(r_1, r_2, omega_21):
    # The planet turns about its point of contact with the ring, a diameter from the sun.
    ratio = r_2 / (r_1 + r_2)
    return {"p_24": ratio, "omega_41": omega_21 * ratio, "omega_31": -omega_21 * r_2 / (r_1 - r_2)}


def planetary_fixed_sun(z_1, z_2, n_21):
    ratio = z_2 / (z_1 + z_2)
    return {"p_24": ratio, "n_41": n_21 * ratio, "n_34": 2 * z_1 * z_2 * n_21 / (z_2**2 - z_1**2)}


def planetary_stepped_planet(z_1, z_3, z_3p, z_4, omega_21):
    ratio = 1 + z_1 * z_3p / (z_3 * z_4)
    return {"omega_41": omega_21 * ratio, "p_24": ratio}


def planetary_with_output_pair(z_1, z_2, z_3, z_3p, z_4p, z_5, omega_21):
    carrier = omega_21 / (1 + z_1 * z_3 / (z_2 * z_3p))
    return {"omega_51": -carrier * z_4p / z_5, "omega_34": -carrier * z_1 / z_3p}


def wilson_first_gear(z_2, z_4, z_5, z_5p, n_21):
    ratio = z_2 * z_5p / (z_4 * z_5 + z_5p * (z_2 + z_5))
    return {"n_41": n_21 * ratio, "p_24": ratio}


def twin_planetary(R_2, R_3, R_4, R_5, R_4p, R_5p, omega_21):
    sun = -omega_21 * R_2 / R_3
    carrier = sun * R_4 / (2 * (R_4 + R_5))
    return {
        "omega_41": sun,
        "omega_56": -sun * R_4 / (2 * R_5) - carrier,
        "omega_61": carrier,
        "omega_6'1": sun * R_4p / (2 * (R_4p + R_5p)),
    }


def rack_and_pinion(r_2, omega_21, alpha_21):
    return {"v_3": omega_21 * r_2 / 1000, "a_3": alpha_21 * r_2 / 1000}


def belt_drive(r_2, r_3, n_21):
    n_31 = n_21 * r_2 / r_3
    return {"p_23": r_2 / r_3, "omega_31": pi * n_31 / 30, "n_31": n_31, "v": pi * r_2 * n_21 / 30_000}


def bevel_pair(z_2, z_3, omega_21, alpha_21):
    return {"p_23": z_2 / z_3, "omega_31": omega_21 * z_2 / z_3, "alpha_31": alpha_21 * z_2 / z_3}


def differential(z_2, z_3, z_4, z_5, k, omega_21):
    inner = 2 * z_2 / (z_3 * (1 + k))
    return {
        "p_25": k * inner,
        "p_26": inner,
        "omega_51": k * inner * omega_21,
        "omega_61": inner * omega_21,
        "omega_43": (k - 1) * inner * omega_21 * z_5 / (2 * z_4),
    }


def geared_winch(a_0, v_0, t, R, r_2, r_3):
    v = v_0 + a_0 * t
    turns = (v_0 + v) / 2 * t / (2 * pi * R / 100)
    return {"v": v, "N_31": turns, "N_21": turns * r_3 / r_2}


def free_pulley_hoist(r_2, r_3, R_3, omega_21, alpha_21):
    arm = r_2 * (1 + r_3 / R_3) / 2
    return {"v_4": omega_21 * arm, "a_4": alpha_21 * arm}


def differential_hoist(r_3, R_3, r_4, R_4, r_5, v_2):
    return {"v_6": v_2 * R_3 / (R_3 + r_3) * (1 - r_4 / R_4), "x_5": r_5 * (R_4 - r_4) / (R_4 + r_4)}


def sling_hoist(d, r_2, R_2, omega_21):
    slow, fast = omega_21 * r_2, omega_21 * R_2
    return {"x": d * slow / (fast - slow), "omega_31": (fast - slow) / d, "v_T3": (slow + fast) / 2}


def two_drum_hoist(r_2, r_3, r_4, omega_21, omega_31):
    left, right = r_2 * omega_21, r_3 * omega_31
    return {"v_5": (left + right) / 2, "omega_41": (left - right) / (2 * r_4)}


def rolling_plank(r_2, r_4, R_4, v_S):
    plank = v_S * (1 + r_4 / R_4)
    return {"omega_41": v_S / R_4, "v_3": plank, "omega_21": plank / r_2}


def band_brake(r_1, r_2, b, c, l, f, G):  # noqa: E741
    gain = exp(f * (pi + 2 * asin(r_2 / b)))
    slack = G * r_1 / r_2 / (gain - 1)
    lift, sideways = slack * (gain + 1) * sqrt(b**2 - r_2**2) / b, G * r_1 / b
    return {
        "F": lift * c / l,
        "S_1": slack * gain,
        "S_2": slack,
        "R_x": -sideways,
        "R_y": G + lift,
        "S_x": sideways,
        "S_y": lift * (c / l - 1),
    }


def answers(name, givens):
    return globals()[name.replace("-", "_")](**{s.replace("'", "p"): value for s, value in givens.items()})
