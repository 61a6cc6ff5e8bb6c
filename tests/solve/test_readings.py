"""Each doubt names both results, and typing what it says gives that result in silence."""

import re
from math import exp, log, pi, radians, sin, tan

import pytest

import reportgen
from reportgen.app.cli.class_terminal import print_issued
from tests.support.books import compose_page, solve, values, write_book
from tests.support.classroom import fill, issue, numbers

ENTRY = re.compile(r"[“„](.+?)[”“] (?:in|do) ([A-Z])(\d+)")


def rows_of(givens, finds, equations):
    """`a=2 m, b=3` for the givens, `x kN, y` for what is asked, and equations parted by `;`."""
    rows = [["Problem", "p"]]
    rows += [["Given", *text.replace("=", " ", 1).split(maxsplit=2)] for text in givens.split(",")]
    rows += [["Find", name, "", *unit] for name, *unit in (t.split(maxsplit=1) for t in finds.split(","))]
    rows += [["Equation" if "=" in text else "Require", text.strip()] for text in equations.split(";")]
    return [row + [""] * (4 - len(row)) for row in rows]


def text_of(rows):
    return "\n".join(" | ".join(row) for row in rows)


def typed_in(rows, sentence):
    changed = [list(row) for row in rows]
    entries = ENTRY.findall(sentence)
    assert entries, sentence
    for text, column, row in entries:
        changed[int(row) - 1]["ABCD".index(column)] = text
    return changed


RHO = 1e5 / 287
# The rows, the first answer as it is read, and that under the other reading.
DOUBTFUL = [
    ("M=100 N*m, d=80 mm", "F N", "F = 2000*M/d", 2.5e6, 2500),
    ("M=2 kN*m, W=20000 mm^3", "s MPa", "s = M*10^6/W", 1e8, 100),
    ("T=2 N*m, d=10 mm", "tau MPa", "tau = 16000*T/(pi*d^3)", 32000 / pi, 32 / pi),
    ("n=1800 rpm, D=4 in", "v ft/min", "v = pi*D*n/12", 50 * pi, 600 * pi),
    ("a=1500 rpm, b=1440 rpm", "s %", "s = (a - b)/a*100", 400, 4),
    ("s=4 %", "eta %", "eta = 100 - s", 9996, 96),
    ("u=72 km/h, t=2 s", "x m", "x = u/3.6*t", 40 / 3.6, 40),
    ("a=200 mm, b=300 mm, F=10 N", "M N*m", "M = F*(a/1000 + b/1000)", 0.005, 5),
    ("F=500 N, v=4 m/s", "P", "P = F*v/1000", 2, 2000),
    ("R=2 kΩ, C=1 mF, t=2000 ms", "y", "y = exp(-t/(1000*R*C))", exp(-0.001), exp(-1)),
    ("beta=20 deg, eps=0.8", "Y", "Y = 1 - eps*beta/120", 1 - 0.8 * radians(20) / 120, 1 - 16 / 120),
    ("beta=20 deg", "Y", "Y = 1 - 0.008*beta", 1 - 0.008 * radians(20), 0.84),
    ("F=100 N, rho=6 deg", "H N", "H = F*tan(rho + 3)", 100 * tan(radians(6) + 3), 100 * tan(radians(9))),
    ("p=10 mm, z=30", "d mm", "d = p/sin(180/z)", 10 / sin(6), 10 / sin(pi / 30)),
    ("alpha=30", "y", "y = sin(alpha)", sin(30), 0.5),
    ("E1=200 GPa, E2=70 GPa", "E GPa", "E = E1*(1 + 2E2/(3E1))", 4600 / 3, 740 / 3),
    ("G=80 GPa, d=3 mm, D=24 mm, Na=10 turns", "k N/mm", "k = G*d^4/(8*D^3*Na)", 5.859375 / 2 / pi, 5.859375),
    ("Nm=1500 rpm, V=20 cm^3", "Q L/min", "Q = V*Nm", 60 * pi, 30),
    ("Nm=1500 rpm, V=20 cm^3, M=4 N*m", "Q L/min, P", "Q = V*Nm; P = M*Nm", 60 * pi, 30),
    ("omega=1500 rpm, z=20", "GMF Hz", "GMF = z*omega", 1000 * pi, 500),
    ("v=20 m/s, d=0.6 m", "omega rpm", "omega = v/(pi*d)", 1000 / pi**2, 2000 / pi),
    ("k=800 N/m, m=2 kg", "n_cr rpm", "n_cr = sqrt(k/m)", 1200, 600 / pi),
    ("omega=1200 rpm", "T s", "T = 1/omega", 1 / (40 * pi), 0.05),
    ("L=1 mH, C=1 nF", "f kHz", "f = 1/sqrt(L*C)", 1000, 500 / pi),
    ("f=50 Hz, L=2 H", "X Ω", "X = f*L", 100, 200 * pi),
    ("n=1440 rpm, M=20 N*m, J=0.5 kg*m^2", "t s", "M*t = J*n", 0.6, 1.2 * pi),
    ("n=60 rpm, r=2 m, m=3 kg", "F N", "F = m*r*n^2", 6, 24 * pi**2),
    ("a=331.3 m/s, b=0.6 m/(s*K), t=20 °C", "c m/s", "c = a + b*t", 331.3 + 0.6 * 293.15, 343.3),
    ("R=100 Ω, alpha=0.004 1/K, T=50 °C", "X Ω", "X = R*(1 + alpha*T)", 100 + 0.4 * 323.15, 120),
    (
        "m=2 kg, M=0.5 kg, c=4000 J/(kg*K), t_1=80 °C, l=320 kJ/kg",
        "t °C",
        "m*c*(t_1 - t) = M*l + M*c*t",
        48 - 0.2 * 273.15,
        48,
    ),
    (
        "t=20 °C, T_0=273.15 K, p=100 kPa, R=287 J/(kg*K)",
        "rho",
        "p = rho*R*(t + T_0)",
        RHO / 566.3,
        RHO / 293.15,
    ),
    ("t=20 °C, T_0=273 K", "T K", "T = t + T_0", 566.15, 293),
    (
        "dt_1=80 °C, dt_2=20 °C, k=1 W/K",
        "Q W",
        "Q = k*(dt_1 - dt_2)/ln(dt_1/dt_2)",
        60 / log(353.15 / 293.15),
        60 / log(4),
    ),
    (
        "T_1=90 °C, T_2=20 °C, a=1 m, b=3 m",
        "T_drop °C",
        "T_drop = (T_1 - T_2)*a/(a + b)",
        17.5 - 273.15,
        17.5,
    ),
    ("P=10 W, R=3 K/W", "rise °C", "rise = P*R", 30 - 273.15, 30),
    ("p_1=1 bar(g), p_2=7 barg, V_1=8 L", "V_2 L", "p_1*V_1 = p_2*V_2", 8 / 7, 8 * 2.01325 / 8.01325),
    ("M=10 lb, v=10 m/s", "E", "E = M*v^2/2", 500 * 0.45359237 * 9.80665, 500 * 0.45359237),
]


def promised(sentence):
    return float(re.search(r"= (-?\d+(?:\.\d+)?(?:e-?\d+)?)", sentence)[1])


@pytest.mark.slow
@pytest.mark.parametrize(("givens", "finds", "equations", "as_read", "other"), DOUBTFUL)
def test_a_doubt_gives_both_results_and_the_entries_that_settle_it(givens, finds, equations, as_read, other):
    rows = rows_of(givens, finds, equations)
    first = solve(text_of(rows))
    assert first.answers[0].value == pytest.approx(as_read)
    (warning,) = first.warnings
    now, change, keep = re.split(r"As it is read now|For the other reading|If it is right", warning.message)[
        1:
    ]
    assert [promised(now), promised(change)] == pytest.approx([as_read, other], rel=1e-3)
    keep, *handbook = keep.split("If the formula comes from a handbook")
    for sentence, expected in ((change, other), (keep, as_read), *((advice, other) for advice in handbook)):
        settled = solve(text_of(typed_in(rows, sentence)))
        assert not settled.errors and not settled.warnings
        assert settled.answers[0].value == pytest.approx(expected)


@pytest.mark.parametrize("language", ["cs", "sk"])
@pytest.mark.parametrize("case", [DOUBTFUL[at] for at in (0, 17, 27, 33)])
def test_the_entries_work_in_each_language(case, language):
    rows = rows_of(*case[:3])
    (warning,) = solve(text_of(rows), language=language).warnings
    change, keep, *_ = re.split(r"Je-li to správně|Ak je to správne|z příručky|z príručky", warning.message)
    for sentence, expected in ((change, case[4]), (keep, case[3])):
        settled = solve(text_of(typed_in(rows, sentence)))
        assert not settled.warnings
        assert settled.answers[0].value == pytest.approx(expected)


ORDINARY = [
    ("T_1=20 °C, p_1=1 bar, p_2=8 bar, k=1.4", "T_2 °C", "T_2/T_1 = (p_2/p_1)^((k - 1)/k)"),
    ("T_1=20 °C, r=8, k=1.4, c_p=1005 J/(kg*K)", "w kJ/kg", "w = c_p*T_1*(r^((k - 1)/k) - 1)"),
    ("T_1=20 °C, T_3=900 °C, r=8, c=1 kJ/(kg*K)", "q, T_2 °C", "T_2 = T_1*r^0.286; q = c*(T_3 - T_2)"),
    ("Th=500 °C, Tc=30 °C", "eta %", "eta = 1 - Tc/Th"),
    ("T_H=30 °C, T_L=-10 °C", "COP", "COP = T_L/(T_H - T_L)"),
    ("t_1=20 °C, p_1=2 bar, p_2=3 bar", "t_2 °C", "t_2 = t_1*p_2/p_1"),
    ("t=20 °C, r=287 J/(kg*K), V=2 m^3, p=1 bar", "m kg", "p*V = m*r*t"),
    ("T=20 °C, k=1.38e-23 J/K, p=1 bar", "n", "p = n*k*T"),
    ("T=15 °C, k=1.4, R=287 J/(kg*K)", "a m/s", "a = sqrt(k*R*T)"),
    ("T_1=20 °C, T_2=90 °C, m=1 kg, c=4 kJ/(kg*K)", "S, Q", "S = m*c*ln(T_2/T_1); Q = m*c*(T_2 - T_1)"),
    ("T=100 °C, Q=50 kJ", "dS J/K", "dS = Q/T"),
    ("T_0=25 °C, s_1=1 kJ/(kg*K), s_2=2 kJ/(kg*K)", "x", "x = T_0*(s_2 - s_1)"),
    (
        "T_s=200 °C, T_a=20 °C, h=9 W/(m^2*K), C=5e-8 W/(m^2*K^4)",
        "q",
        "q = h*(T_s - T_a) + C*(T_s^4 - T_a^4)",
    ),
    ("T_i=20 °C, T_o=-5 °C, R_1=1 K/W, R_2=2 K/W", "Q", "Q = (T_i - T_w)/R_1; Q = (T_w - T_o)/R_2"),
    ("T_1=300 K, Q=5 kJ, C=1 kJ/K", "T_2 °C", "T_2 = T_1 + Q/C"),
    ("T_0=90 °C, T_a=20 °C, t=60 s, tau=2 min", "T °C", "T = T_a + (T_0 - T_a)*exp(-t/tau)"),
    ("T_1=90 °C, T_2=60 °C, T_3=20 °C, k=5 W/K", "Q", "a = T_1 - T_3; b = T_2 - T_3; Q = k*(a - b)/ln(a/b)"),
    ("hot=90 °C, cold=60 °C, k=5 W/K", "Q", "Q = k*(hot - cold)"),
    ("t_1=90 °C, t_2=60 °C, c=1 kJ/(kg*K)", "q", "h_1 = c*t_1; h_2 = c*t_2; q = h_1 - h_2"),
    ("T_f=40 °C", "beta", "beta = 1/T_f"),
    ("T=5500 °C, b=0.0029 m*K", "lambda nm", "lambda*T = b"),
    ("p=6 bar(g), d=50 mm", "F kN", "F = p*pi*d^2/4"),
    ("p=6 barg, p_0=1 bar, T=20 °C, R=287 J/(kg*K)", "rho", "p + p_0 = rho*R*T"),
    ("L=6 m, F=5 kN, E=210 GPa, I=800 cm^4", "w mm, a mm", "w = F*L^3/(48*E*I); a = L/250"),
    ("L=6000 mm", "a, b mm", "a = L/500; b = L/1000"),
    ("L=12 ft, F=5 kip, E=29000 ksi, I=80 in^4", "w in, M kip*ft", "w = F*L^3/(48*E*I); M = F*L/12"),
    ("b=20 mm, h=4 cm", "I cm^4", "I = b*h^3/12"),
    ("T=200 N*m, L=1 m, G=80 GPa, d=30 mm", "phi deg", "phi = 32*T*L/(pi*G*d^4)"),
    ("M=2 N*m, D=20 mm, n=5, E=200 GPa, d=2 mm", "phi deg", "phi = 64*M*D*n/(E*d^4)"),
    ("alpha=20 deg", "x, y", "x = tan(alpha) - alpha + 0.01; y = 1 + alpha^2/16"),
    ("C=30 kN, P=3000 N, n=900 rpm", "L_h h", "L_h = 10^6/n*(C/P)^3"),
    ("n_1=900 rpm", "n_2, n_3 rpm, t s", "n_2 = n_1/30; n_3 = n_1/60; t = 50/n_1"),
    ("omega_1=900 rpm", "omega_2 rad/s", "omega_2 = omega_1/15"),
    ("n=300 rpm, p=5 mm, s=80 mm, V=20 cm^3", "v, c, Q", "v = p*n; c = 2*s*n; Q = V*n"),
    ("n=3000 rpm, p=9 bar, L=80 mm, A=50 cm^2", "P kW", "P = p*L*A*n/2"),
    ("n=120 rpm, rho=1000 kg/m^3, D=0.5 m, mu=1 Pa*s", "Re, P", "Re = rho*n*D^2/mu; P = 5*rho*n^3*D^5"),
    ("speed=900 rpm, r=0.3 m, M=5 N*m, m=2 kg", "v, P, F", "v = r*speed; P = M*speed; F = m*r*speed^2"),
    ("wraps=2.5 turns, mu=0.2, F=10 N", "S N", "S = F*exp(mu*wraps)"),
    ("omega=900 rpm, mu=0.1 Pa*s, R=20 mm, L=40 mm, h=0.1 mm", "M", "M = 2*pi*mu*R^3*L*omega/h"),
    ("omega=900 rpm, alpha=5 rad/s^2", "theta rev, t", "omega^2 = 2*alpha*theta; t = omega/alpha"),
    ("k=800 N/m, m=2 kg", "f Hz, T, n rpm", "f = sqrt(k/m)/(2*pi); T = 1/f; n = 0.159*sqrt(k/m)"),
    ("K=0.5, rho=1.2 kg/m^3, n=3000 rpm, D=0.3 m", "F", "F = K*rho*n^2*D^4"),
    ("F=80 N, mu=2 g/m, L=0.6 m", "f Hz", "f = sqrt(F/mu)/(2*L)"),
    ("v=10 m/s, d=20 mm, St=0.2", "f Hz, l", "f = St*v/d; l = v/f"),
    ("f=50 Hz, L=0.2 H, C=100 µF, I=1 A", "X Ω, U V", "X = 2*pi*f*L - 1/(2*pi*f*C); U = I/(f*C)"),
    ("f=100 kHz, L=1 mH, U=12 V, D=40 %", "I mA", "I = U*D*(1 - D)/(f*L)"),
    ("U=10 V, f=50 Hz, t=2 ms, phi=30 deg", "u V", "u = U*sin(2*pi*f*t + phi - pi/2)"),
    ("N_1=200 turns, N_2=50 turns, U_1=230 V", "U_2 V", "U_2/U_1 = N_2/N_1"),
    ("F=10 lb, r=2 ft, m=3 lb, v=2 ft/s", "M, E", "M = F*r; E = m*v^2/2"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("givens", "finds", "equations"), ORDINARY)
def test_an_ordinary_problem_raises_no_alarm(givens, finds, equations):
    found = solve(text_of(rows_of(givens, finds, equations)))
    assert not found.errors and not found.warnings


def test_what_is_set_equal_to_a_count_is_one():
    found = solve(text_of(rows_of("L=9e8 rev, n=1500 rpm", "L_h h", "L_h = L/n")))
    assert values(found) == {"L_h": pytest.approx(10_000)}
    assert not found.warnings


def test_a_reading_that_a_condition_rules_out_is_not_offered():
    assert not solve(text_of(rows_of("M=100 N*m, d=80 mm", "F N", "F = 2000*M/d; F > 1 MN"))).warnings


def test_a_stated_reading_holds_for_bounds_and_shows_on_the_page():
    text = text_of(rows_of("P=10 W, R=3 K/W", "x Δ°C", "x = P*R; x > 50 °F"))
    assert [(answer.value, answer.unit) for answer in solve(text).answers] == [(pytest.approx(30), "°C")]
    assert compose_page(text).finds[0].description[-1] == " (a difference)"


def test_a_word_that_does_not_suit_its_unit_is_refused():
    (error,) = solve(text_of(rows_of("a=2 mm count", "b", "b = a"))).errors
    assert error.where == "Sheet1!D2" and "does not go with mm" in error.message


def test_variants_and_export_end_with_the_doubts(tmp_path, capsys):
    rows = "Given | M | 100..104 | N*m\n| d | 80 | mm\nFind | F | | N\nEquation | F = 2000*M/d\nNote | a | b"
    book = write_book(tmp_path / "book.xlsx", rows)
    for result in (
        reportgen.export(book, tmp_path / "bank.xml", to="moodle", count=2),
        reportgen.variants(book, tmp_path / "set", count=1),
    ):
        assert result.ok and result.warnings[-1:] == result.doubts and len(result.warnings) > 1
        print_issued(result)
        heading, doubt = capsys.readouterr().err.splitlines()[-2:]
        assert heading.startswith("Before you hand this out") and "“F = 2*M/d” in B5" in doubt


def test_a_student_may_answer_a_stated_count_in_another_unit(tmp_path):
    rows = "Problem | p\nGiven | Q | 30..40 | L/min\n| V | 20 | cm^3\n"
    rows += "Find | Nm | | rpm count\nEquation | Q = V*Nm"
    assert issue(tmp_path, rows, ids=["a"]).ok
    (sheet,) = (tmp_path / "set/handout").glob("*.xlsx")
    answer = (numbers(tmp_path)["a"]["Q"] * 50 / 60, "rev/s")
    assert (
        reportgen.mark(tmp_path / "set", fill(sheet, tmp_path / "in/a.xlsx", {"Nm": answer}))
        .students[0]
        .points
        == 1
    )


def test_entries_name_their_cells_wherever_the_table_starts():
    rows = ["Problem | p", "Given | M | 1 | N*m", "| d | 80 | mm", "Find | F | N", "Equation | F = 2000*M/d"]
    (warning,) = solve("\n".join(f"| | {row}" for row in rows)).warnings
    assert [column + row for _, column, row in ENTRY.findall(warning.message)] == ["D5", "F5", "C5"]


def test_a_stated_unit_may_stand_in_the_answers_column():
    rows = "Given | P | 10 | W\n| R | 3 | K/W\nFind | x | °C difference\nEquation | x = P*R"
    assert values(solve(rows)) == {"x": pytest.approx(30)}
