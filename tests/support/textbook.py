"""Textbook problems. Each expected value is a formula worked by hand, or comes from plain iteration."""

from math import (
    acos,
    asin,
    atan,
    cos,
    cosh,
    degrees,
    exp,
    hypot,
    log,
    log10,
    pi,
    radians,
    sin,
    sinh,
    sqrt,
    tan,
)

import numpy as np

from tests.support.books import Case

G = 9.81


def bisect(function, low, high):
    for _ in range(200):
        middle = (low + high) / 2
        low, high = (middle, high) if function(low) * function(middle) > 0 else (low, middle)
    return low


def colebrook(reynolds, roughness):
    f = 0.02
    for _ in range(100):
        f = (-2 * log10(roughness / 3.7 + 2.51 / (reynolds * sqrt(f)))) ** -2
    return f


def head_loss(flow, diameter, length):
    speed = 4 * flow / (pi * diameter**2)
    return colebrook(speed * diameter / 1e-6, 1.5e-4 / diameter) * length / diameter * speed**2 / (2 * G)


def four_bar():
    """The coupler's and the rocker's angles, from two triangles."""
    x, y = 0.5 - 0.2 * cos(radians(60)), -0.2 * sin(radians(60))
    diagonal = hypot(x, y)
    coupler = atan(y / x) + acos((0.45**2 + diagonal**2 - 0.35**2) / (2 * 0.45 * diagonal))
    return {"theta_3": degrees(coupler), "theta_4": degrees(acos((0.45 * cos(coupler) - x) / 0.35))}


def bridge():
    g1, g2, g3, g4, g5 = (1 / r for r in (100, 220, 330, 470, 50))
    left, right = np.linalg.solve([[g1 + g3 + g5, -g5], [-g5, g2 + g4 + g5]], [12 * g1, 12 * g2])
    return {"I_5": 1000 * (left - right) * g5, "I": 1000 * (left * g3 + right * g4)}


def parallel_pipes():
    first = bisect(lambda q: head_loss(q, 0.1, 200) - head_loss(0.05 - q, 0.15, 350), 1e-3, 0.049)
    return {"Q_1": 1000 * first, "Q_2": 50 - 1000 * first}


CATENARY = bisect(lambda a: a * (cosh(60 / a) - 1) - 9, 10, 1000)
DIODE = bisect(lambda u: 1e-14 * (exp(u / 0.02585) - 1) - (5 - u) / 1000, 0, 1)
PIPE = """
         | epsilon | 0.15 | mm
         | nu | 1e-6 | m^2/s
         | g | 9.81 | m/s^2
"""

CASES = [
    Case(
        "two cables, in pounds",
        """
Given    | W | 450 | lb
         | alpha | 30 | deg
         | beta | 50 | deg
Find     | T_1 | | lb
         | T_2 | | kN
Equation | T_2*cos(beta) - T_1*cos(alpha) = 0
         | T_1*sin(alpha) + T_2*sin(beta) - W = 0
""",
        {
            "T_1": 450 * cos(radians(50)) / sin(radians(80)),
            "T_2": 450 * cos(radians(30)) / sin(radians(80)) * 0.45359237 * 9.80665 / 1000,
        },
    ),
    Case(
        "truss joint by joint",
        """
Given    | P | 20 | kN
         | H | 6 | kN
         | a | 3 | m
         | h | 4 | m
Find     | F_AC | | kN
         | F_BC | | kN
         | F_AB | | kN
         | A_y | | kN
Equation | tan(theta) = h/a
         | A_x + H = 0
         | A_y + B_y - P = 0
         | B_y*2*a - P*a - H*h = 0
         | A_y + F_AC*sin(theta) = 0
         | A_x + F_AB + F_AC*cos(theta) = 0
         | B_y + F_BC*sin(theta) = 0
         | -F_AB - F_BC*cos(theta) = 0
         | H - F_AC*cos(theta) + F_BC*cos(theta) = 0
         | -P - F_AC*sin(theta) - F_BC*sin(theta) = 0
Require  | 0 < theta < 90°
""",
        {"F_AC": -7.5, "F_BC": -17.5, "F_AB": 10.5, "A_y": 6},
    ),
    Case(
        "ladder: weight and length cancel",
        """
Given    | mu | 0.4
Find     | theta | | deg
Equation | N_w - F = 0
         | N - W = 0
         | F = mu*N
         | N_w*L*sin(theta) - W*L/2*cos(theta) = 0
""",
        {"theta": degrees(atan(1 / 0.8))},
    ),
    Case(
        "size and direction of a force",
        """
Given    | F_x | -30 | N
         | F_y | 40 | N
Find     | F | | N
         | theta | | deg
Equation | F*cos(theta) = F_x
         | F*sin(theta) = F_y
Require  | F > 0
""",
        {"F": 50, "theta": 180 - degrees(atan(4 / 3))},
    ),
    Case(
        "angle of a pull",
        """
Given    | P | 250 | N
         | W | 500 | N
         | mu | 0.5
Find     | theta | | deg
Equation | P*cos(theta) = mu*N
         | N + P*sin(theta) = W
Require  | theta > 10 deg
""",
        {"theta": degrees(2 * atan(0.5))},
    ),
    Case(
        "angle to hit a target",
        """
Given    | v | 30 | m/s
         | x | 50 | m
         | y | 10 | m
         | g | 9.81 | m/s^2
Find     | theta | | deg
Equation | x = v*cos(theta)*t
         | y = v*sin(theta)*t - g*t^2/2
Require  | t > 0
""",
        {"theta": degrees(atan((900 - sqrt(900**2 - G * (G * 2500 + 20 * 900))) / (G * 50)))},
        warns=True,
    ),
    Case(
        "elastic collision",
        """
Given    | m_1 | 2 | kg
         | m_2 | 3 | kg
         | u_1 | 5 | m/s
         | u_2 | -1 | m/s
Find     | v_1 | | m/s
         | v_2 | | m/s
Equation | m_1*u_1 + m_2*u_2 = m_1*v_1 + m_2*v_2
         | m_1*u_1^2/2 + m_2*u_2^2/2 = m_1*v_1^2/2 + m_2*v_2^2/2
Require  | v_2 > v_1
""",
        {"v_1": (-5 - 6) / 5, "v_2": (-1 + 20) / 5},
    ),
    Case(
        "rolling cylinder: mass and radius cancel",
        """
Given    | h | 2 | m
         | g | 9.81 | m/s^2
Find     | v | | m/s
Equation | m*g*h = 0.5*m*v^2 + 0.5*J*omega^2
         | J = 0.5*m*r^2
         | v = r*omega
Require  | v > 0
""",
        {"v": sqrt(4 * G * 2 / 3)},
    ),
    Case(
        "heavy pulley",
        """
Given    | m_1 | 5 | kg
         | m_2 | 3 | kg
         | J | 0.08 | kg*m^2
         | r | 200 | mm
         | mu | 0.2
         | g | 9.81 | m/s^2
Find     | a | | m/s^2
         | T_1 | | N
         | alpha
Equation | m_1*g - T_1 = m_1*a
         | T_2 - mu*m_2*g = m_2*a
         | (T_1 - T_2)*r = J*alpha
         | a = r*alpha
""",
        {"a": 4.4 * G / 10, "T_1": 5 * G * 0.56, "alpha": 4.4 * G / 2},
    ),
    Case(
        "four-bar linkage",
        """
Given    | a | 200 | mm
         | b | 450 | mm
         | c | 350 | mm
         | d | 500 | mm
         | theta_2 | 60 | deg
Find     | theta_3 | | deg
         | theta_4 | | deg
Equation | a*cos(theta_2) + b*cos(theta_3) = d + c*cos(theta_4)
         | a*sin(theta_2) + b*sin(theta_3) = c*sin(theta_4)
Require  | 0 < theta_4 < pi
""",
        four_bar(),
    ),
    Case(
        "time of an oscillation",
        """
Given    | A | 50 | mm
         | x | 20 | mm
         | f | 4 | Hz
Find     | t | | ms
Equation | x = A*sin(2*pi*f*t)
""",
        {"t": 1000 * asin(0.4) / (8 * pi)},
        warns=True,
    ),
    Case(
        "car in US units",
        """
Given    | W | 3200 | lb
         | v | 60 | mph
         | s | 150 | ft
         | g | 32.2 | ft/s^2
Find     | F | | lb
         | m | | slug
Equation | W = m*g
         | F*s = m*v^2/2
""",
        {"m": 3200 / 32.2, "F": 3200 / 32.2 * 88**2 / 300},
    ),
    Case(
        "relativity at a car's speed",
        """
Given    | m | 1000 | kg
         | v | 30 | m/s
         | c | 299792458 | m/s
Find     | E_k | | kJ
Equation | E_k = m*c^2*(1/sqrt(1 - v^2/c^2) - 1)
""",
        {"E_k": 450},
    ),
    Case(
        "hanging cable",
        """
Given    | L | 120 | m
         | h | 9 | m
Find     | s | | m
Equation | h = a*(cosh(L/(2*a)) - 1)
         | s = 2*a*sinh(L/(2*a))
""",
        {"s": 2 * CATENARY * sinh(60 / CATENARY)},
    ),
    Case(
        "hollow shaft",
        """
Given    | P | 50 | hp
         | n | 1750 | rpm
         | tau | 8 | ksi
         | k | 0.6
Find     | D | | in
Equation | P = 2*pi*n*T
         | tau = T*D/(2*J)
         | J = pi*(D^4 - d^4)/32
         | d = k*D
""",
        {"D": (16 * (50 * 6600 / (2 * pi * 1750 / 60)) / (pi * 8000 * (1 - 0.6**4))) ** (1 / 3)},
    ),
    Case(
        "bar between walls, heated",
        """
Given    | E_1 | 200 | GPa
         | E_2 | 70 | GPa
         | A_1 | 400 | mm^2
         | A_2 | 900 | mm^2
         | L_1 | 300 | mm
         | L_2 | 500 | mm
         | alpha_1 | 12e-6 | 1/K
         | alpha_2 | 23e-6 | 1/°C
         | dT | 40 | °C
Find     | F | | kN
         | sigma_1 | | MPa
Equation | delta_1 = alpha_1*dT*L_1 - F*L_1/(E_1*A_1)
         | delta_2 = alpha_2*dT*L_2 - F*L_2/(E_2*A_2)
         | delta_1 + delta_2 = 0
         | sigma_1 = F/A_1
""",
        {"F": 0.604 / (300 / 80000 + 500 / 63000), "sigma_1": 0.604 / (300 / 80000 + 500 / 63000) / 0.4},
    ),
    Case(
        "principal stresses",
        """
Given    | sigma_x | 80 | MPa
         | sigma_y | -40 | MPa
         | tau | 25 | MPa
Find     | sigma_1 | | MPa
         | theta | | deg
Equation | (sigma_x - sigma_1)*(sigma_y - sigma_1) - tau^2 = 0
         | tan(2*theta) = 2*tau/(sigma_x - sigma_y)
Require  | sigma_1 > sigma_x
""",
        {"sigma_1": 85, "theta": degrees(atan(50 / 120)) / 2},
    ),
    Case(
        "secant formula",
        """
Given    | sigma | 250 | MPa
         | A | 2000 | mm^2
         | k | 0.6
         | lambda | 80
         | E | 200 | GPa
Find     | P | | kN
Equation | sigma = P/A*(1 + k/cos(lambda/2*sqrt(P/(E*A))))
""",
        {"P": bisect(lambda p: p / 2 * (1 + 0.6 / cos(40 * sqrt(p / 4e5))) - 250, 1, 500)},
        warns=True,
    ),
    Case(
        "mixing water",
        """
Given    | m_1 | 2 | kg
         | m_2 | 500 | g
         | c_1 | 4.18 | kJ/(kg*K)
         | c_2 | 450 | J/(kg*K)
         | T_1 | 20 | °C
         | T_2 | 392 | °F
Find     | T | | °C
Equation | m_1*c_1*(T - T_1) = m_2*c_2*(T_2 - T)
""",
        {"T": (8360 * 20 + 225 * 200) / 8585},
    ),
    Case(
        "isentropic compression, backwards",
        """
Given    | T_1 | 70 | °F
         | T_2 | 400 | °F
         | p_1 | 14.7 | psi
         | k | 1.4
         | c_p | 0.24 | Btu/(lb*°F)
         | m | 3 | lb
Find     | p_2 | | psi
         | W | | Btu
Equation | T_2/T_1 = (p_2/p_1)^((k - 1)/k)
         | W = m*c_p*(T_2 - T_1)
""",
        {"p_2": 14.7 * (859.67 / 529.67) ** 3.5, "W": 3 * 0.24 * 330},
    ),
    Case(
        "wall with radiation",
        """
Given    | T_i | 400 | °C
         | T_o | 20 | °C
         | k | 1.2 | W/(m*K)
         | L | 15 | cm
         | h | 20 | W/(m^2*K)
         | sigma | 5.67e-8 | W/(m^2*K^4)
Find     | T_s | | °C
Equation | k*(T_i - T_s)/L = h*(T_s - T_o) + 0.8*sigma*(T_s^4 - T_o^4)
""",
        {
            "T_s": bisect(
                lambda t: 8 * (400 - t) - 20 * (t - 20) - 4.536e-8 * ((t + 273.15) ** 4 - 293.15**4), 20, 400
            )
        },
    ),
    Case(
        "van der Waals gas",
        """
Given    | p | 5 | MPa
         | T | 350 | K
         | R | 8.314 | J/(mol*K)
         | a | 0.364 | Pa*m^6/mol^2
         | b | 4.27e-5 | m^3/mol
Find     | v | | L/mol
Equation | (p + a/v^2)*(v - b) = R*T
""",
        {"v": 1000 * bisect(lambda v: (5e6 + 0.364 / v**2) * (v - 4.27e-5) - 8.314 * 350, 1e-4, 1e-2)},
    ),
    Case(
        "heat exchanger",
        """
Given    | T_h1 | 150 | °C
         | T_c1 | 20 | °C
         | C_h | 2 | kW/K
         | C_c | 4 | kW/K
         | UA | 3 | kW/K
Find     | Q | | kW
         | T_h2 | | °C
Equation | Q = C_h*(T_h1 - T_h2)
         | Q = C_c*(T_c2 - T_c1)
         | dT_1 = T_h1 - T_c2
         | dT_2 = T_h2 - T_c1
         | Q = UA*(dT_1 - dT_2)/ln(dT_1/dT_2)
""",
        {"Q": 260 * (effect := (1 - exp(-0.75)) / (1 - 0.5 * exp(-0.75))), "T_h2": 150 - 130 * effect},
    ),
    Case(
        "venturi",
        """
Given    | D_1 | 100 | mm
         | D_2 | 50 | mm
         | dp | 20 | kPa
         | rho | 998 | kg/m^3
Find     | Q | | L/s
Equation | A_1 = pi*D_1^2/4
         | A_2 = pi*D_2^2/4
         | Q = A_1*v_1
         | Q = A_2*v_2
         | dp + rho*v_1^2/2 = rho*v_2^2/2
Require  | Q > 0
""",
        {"Q": 1000 * pi * 0.05**2 / 4 * sqrt(40000 / (998 * 15 / 16))},
    ),
    Case(
        "diameter of a pipe",
        f"""
Given    | Q | 30 | L/s
         | L | 250 | m
         | h | 8 | m{PIPE}Find | D | | mm
Equation | h = f*L/D*v^2/(2*g)
         | Re = v*D/nu
         | 1/sqrt(f) = -2*log10(epsilon/(3.7*D) + 2.51/(Re*sqrt(f)))
         | Q = v*pi*D^2/4
""",
        {"D": 1000 * bisect(lambda d: head_loss(0.03, d, 250) - 8, 0.02, 1)},
    ),
    Case(
        "parallel pipes",
        f"""
Given    | Q | 50 | L/s
         | L_1 | 200 | m
         | L_2 | 350 | m
         | D_1 | 100 | mm
         | D_2 | 150 | mm{PIPE}Find | Q_1 | | L/s
         | Q_2 | | L/s
Equation | Q = Q_1 + Q_2
         | Q_1 = v_1*pi*D_1^2/4
         | Q_2 = v_2*pi*D_2^2/4
         | Re_1 = v_1*D_1/nu
         | Re_2 = v_2*D_2/nu
         | h = f_1*L_1/D_1*v_1^2/(2*g)
         | h = f_2*L_2/D_2*v_2^2/(2*g)
         | 1/sqrt(f_1) = -2*log10(epsilon/(3.7*D_1) + 2.51/(Re_1*sqrt(f_1)))
         | 1/sqrt(f_2) = -2*log10(epsilon/(3.7*D_2) + 2.51/(Re_2*sqrt(f_2)))
Require  | v_1 > 0
         | v_2 > 0
""",
        parallel_pipes(),
    ),
    Case(
        "depth of a channel",
        """
Given    | Q | 12 | m^3/s
         | b | 4 | m
         | S | 0.001
         | n | 0.015 | s/m^(1/3)
Find     | y | | m
Equation | Q = A*R^(2/3)*sqrt(S)/n
         | A = b*y
         | R = A/(b + 2*y)
Require  | y > 0
""",
        {"y": bisect(lambda y: 4 * y * (4 * y / (4 + 2 * y)) ** (2 / 3) * sqrt(0.001) / 0.015 - 12, 0.1, 10)},
    ),
    Case(
        "unbalanced bridge",
        """
Given    | U | 12 | V
         | R_1 | 100 | ohm
         | R_2 | 220 | ohm
         | R_3 | 330 | ohm
         | R_4 | 470 | ohm
         | R_5 | 50 | ohm
Find     | I_5 | | mA
         | I | | mA
Equation | I = I_1 + I_2
         | I_1 = I_3 + I_5
         | I_2 + I_5 = I_4
         | U = R_1*I_1 + R_3*I_3
         | R_1*I_1 + R_5*I_5 - R_2*I_2 = 0
         | R_3*I_3 - R_4*I_4 - R_5*I_5 = 0
""",
        bridge(),
    ),
    Case(
        "parallel resistor",
        """
Given    | R | 1.2 | kΩ
         | R_1 | 4700 | Ω
Find     | R_2 | | kΩ
Equation | 1/R = 1/R_1 + 1/R_2
""",
        {"R_2": 1.2 * 4.7 / 3.5},
    ),
    Case(
        "diode",
        """
Given    | U | 5 | V
         | R | 1 | kΩ
         | I_s | 1e-14 | A
         | U_T | 25.85 | mV
Find     | I | | mA
         | U_d | | V
Equation | I = I_s*(exp(U_d/U_T) - 1)
         | U = R*I + U_d
""",
        {"I": 5 - DIODE, "U_d": DIODE},
    ),
    Case(
        "resonance",
        """
Given    | L | 2.5 | mH
         | f | 455 | kHz
Find     | C | | pF
Equation | omega = 2*pi*f
         | omega*L = 1/(omega*C)
""",
        {"C": 1e12 / ((2 * pi * 455e3) ** 2 * 2.5e-3)},
    ),
    Case(
        "weak acid: a root that cancellation would lose",
        """
Given    | K | 1e12
         | c | 0.001
Find     | x
Equation | K = x^2/(c - x)
Require  | x > 0
""",
        {"x": 0.001},
    ),
    Case(
        "depth of a well",
        """
Given    | t | 3 | s
         | c | 340 | m/s
         | g | 9.81 | m/s^2
Find     | h | | m
Equation | t = sqrt(2*h/g) + h/c
""",
        {"h": bisect(lambda h: sqrt(2 * h / G) + h / 340 - 3, 1, 100)},
    ),
    Case(
        "rocket",
        """
Given    | dv | 3 | km/s
         | u | 2500 | m/s
         | m_e | 800 | kg
Find     | m_f | | t
Equation | dv = u*ln((m_e + m_f)/m_e)
""",
        {"m_f": 0.8 * (exp(1.2) - 1)},
    ),
    Case(
        "two decays meet",
        """
Given    | A | 100
         | B | 40
         | a | 0.3 | 1/h
         | b | 0.1 | 1/h
Find     | t | | min
Equation | A*exp(-a*t) = B*exp(-b*t)
""",
        {"t": 60 * log(2.5) / 0.2},
    ),
    Case(
        "bead on a hoop",
        """
Given    | r | 0.5 | m
         | n | 60 | rpm
         | g | 9.81 | m/s^2
Find     | theta | | deg
Equation | m*g*sin(theta) = m*(2*pi*n)^2*r*sin(theta)*cos(theta)
Require  | 0 < theta < pi/2
""",
        {"theta": degrees(acos(G / (2 * pi * pi)))},
    ),
    Case(
        "banked road",
        """
Given    | v | 90 | km/h
         | r | 200 | m
         | mu | 0.1
         | g | 9.81 | m/s^2
Find     | theta | | deg
Equation | N*sin(theta) + mu*N*cos(theta) = m*v^2/r
         | N*cos(theta) - mu*N*sin(theta) = m*g
Require  | 0 < theta < pi/2
""",
        {"theta": degrees(atan(625 / (200 * G)) - atan(0.1))},
    ),
    Case(
        "two circles",
        """
Given    | a | 5 | m
         | b | 4 | m
         | d | 6 | m
Find     | x | | m
         | y | | m
Equation | x^2 + y^2 = a^2
         | (x - d)^2 + y^2 = b^2
Require  | y > 0
""",
        {"x": 3.75, "y": sqrt(25 - 3.75**2)},
    ),
    Case(
        "pendulum with a mass that cancels in a search",
        """
Given    | k | 0.5
         | g | 9.81 | m/s^2
Find     | phi
Equation | F = m*g*sin(phi)
         | F = k*m*g*phi
Require  | phi > 0
""",
        {"phi": bisect(lambda x: sin(x) - x / 2, 1, 3)},
    ),
    Case(
        "involute",
        """
Given    | y | 0.014904
Find     | alpha | | deg
Equation | tan(alpha) - alpha = y
Require  | 0 < alpha < 90°
""",
        {"alpha": degrees(bisect(lambda x: tan(x) - x - 0.014904, 0.1, 1))},
    ),
]
