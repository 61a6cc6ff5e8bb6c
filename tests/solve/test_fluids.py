"""The values for water are check values of IAPWS-IF97, which CoolProp's IAPWS-95 meets to about 0.01 %."""

import json
import subprocess
import sys

import pytest

from tests.support.books import ROOT, compose_page, page_lines, solve, values, write_book
from tests.support.classroom import messages

STATE = "Given | p | 3 | MPa\n| T | 500 | K\n"


def test_properties_in_either_order_and_by_any_name():
    problem = solve(
        STATE
        + """Find | h | | kJ/kg
        | s | | kJ/(kg*K)
        | u | | kJ/kg
        | v | | m^3/kg
        | p_s | | MPa
        | T_s | | K
        | T_2 | | K
        Equation | h = enthalpy(water; p; T)
        | s = entropy(Steam, T, p)
        | u = energy("H2O"; T = T; p = p)
        | v = 1/density(voda; p; h)
        | p_s = pressure(water; T; 1)
        | T_s = temperature(water; 1 MPa; 0)
        | T_2 = temperature(water; p; u)
        """
    )
    expected = {"h": 975.542, "s": 2.580419, "u": 971.935, "v": 0.00120242, "p_s": 2.638898, "T_s": 453.0356}
    assert values(problem) == pytest.approx(expected | {"T_2": 500}, rel=3e-4)
    assert not problem.warnings


def test_a_state_is_found_backwards_by_a_property_or_by_a_search():
    by_property = "Given | p | 3 | MPa\n| h | 975.542 | kJ/kg\nFind | T\nEquation | h = enthalpy(water; p; T)"
    assert values(solve(by_property))["T"] == pytest.approx(500, rel=1e-4)
    assert "numerically" not in " ".join(page_lines(compose_page(by_property)))
    by_search = "Given | T | 700 | K\n| s | 5.175403 | kJ/(kg*K)\nFind | p | | MPa"
    assert values(solve(by_search + "\nEquation | s = entropy(water; p; T)"))["p"] == pytest.approx(
        30, rel=3e-4
    )


def test_air_is_nearly_an_ideal_gas():
    text = "Given | T | 20 | °C\nFind | rho | | kg/m^3\nEquation | rho = density(air; 1 bar; T)"
    assert values(solve(text))["rho"] == pytest.approx(1e5 / (287.05 * 293.15), rel=1e-3)


def test_a_property_may_stand_in_an_integral():
    text = (
        STATE
        + "| T_1 | 300 | K\nFind | q | | kJ/kg\nEquation | q = integral(specheat(water; p; t); t; T_1; T)"
    )
    assert values(solve(text, time_limit=60))["q"] == pytest.approx(975.542 - 115.331, rel=3e-4)


def test_the_page_names_the_source_and_the_state():
    text = " ".join(page_lines(compose_page(STATE + "Find | h\nEquation | h = enthalpy(water; p; T)")))
    assert "from CoolProp" in text
    assert "which is liquid: h = h(water, p = 3 MPa, T = 500 K) = 975." in text


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("enthalpy(watr; p; T)", "Did you mean water?"),
        ("enthalpy(water; p)", "two values of its state"),
        ("enthalpy(water; p; 2*p)", "of the same kind"),
        ("enthalpy(water; p; 3 m)", "fixes no state"),
        ("enthalpy(water; p; 350)", "between 0 and 1"),
        ("enthalpy(water; p; -20 °C)", "outside the range of water"),
        ("enthalpy(water; p; 5000 K)", "outside the range of water"),
        ("enthalpy(water; 10*p; 0.5)", "critical point"),
        ("enthalpy(water; pressure(water; T; 0); T)", "boils"),
        ("quality(water; p; T)", "but liquid"),
        ("viscosity(water; p; 0.5)", "mixture"),
        ("density(water; T; 2000 kJ/kg)", "Use the pressure"),
    ],
)
def test_faults(call, words):
    found = messages(solve(f"{STATE}Find | y\nEquation | y = {call}").errors)
    assert found.startswith("Sheet1!B5")
    assert words in found


@pytest.mark.slow
def test_coolprop_is_not_imported_for_a_problem_without_fluids(tmp_path):
    book = write_book(
        tmp_path / "book.xlsx", "Given | a | 1.5\nFind | y\nEquation | y = if(a > 1; ceil(a); 0)"
    )
    script = "import reportgen, sys; print(reportgen.solve(sys.argv[1]).ok, 'CoolProp' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", script, book], cwd=ROOT, capture_output=True, check=True)
    assert done.stdout.split() == [b"True", b"False"]


WET = "Given | T | 0 | °C\n| x | 0.3\nFind | h | | kJ/kg\nEquation | h = enthalpy(R410A; T; x)"


def test_a_wet_blend_is_found_from_its_temperature():
    """Tables of R410A have 200 and 421.4 kJ/kg for the liquid and the vapour at 0 °C."""
    assert values(solve(WET))["h"] == pytest.approx(200 + 0.3 * 221.4, rel=1e-3)


def test_a_failed_look_up_does_not_spoil_the_next():
    forwards = STATE + "Find | h | | kJ/kg\nEquation | h = enthalpy(water; p; T)"
    assert solve(
        "Given | p | 3 | MPa\n| h | 1e6 | kJ/kg\nFind | T\nEquation | T = temperature(water; p; h)"
    ).errors
    assert values(solve(forwards))["h"] == pytest.approx(975.542, rel=3e-4)


@pytest.mark.slow
def test_the_command_prints_only_its_answers_and_is_right_beside_the_critical_point(tmp_path):
    """The command loads CoolProp in part. The values are IAPWS-95's own check values at 625 K and 647 K."""
    rows = """
    Find | rho_1 | | kg/m^3\n| p | | MPa\n| T | | K
    Equation | rho_1 = density(water; 625 K; 1)
    | p = pressure(water; 647 K; 358 kg/m^3)
    | T = temperature(water; 1686.26976 kJ/kg; 3.80194683 kJ/(kg*K))
    """
    command = [sys.executable, "-m", "reportgen", "solve", write_book(tmp_path / "b.xlsx", rows), "--json"]
    done = subprocess.run(command, capture_output=True, cwd=ROOT)
    assert done.stderr == b""
    answers = [answer["value"] for answer in json.loads(done.stdout)["problems"][0]["answers"]]
    assert answers == pytest.approx([118.290280, 22.0384756, 625], rel=1e-6)


@pytest.mark.parametrize(("quality", "h", "bar"), [(0, 604.66, 4), (0, 191.81, 0.1)])
def test_a_saturation_state_is_sought_above_the_triple_point(quality, h, bar):
    problem = solve(
        f"Given | h | {h} | kJ/kg\nFind | p | | bar\nEquation | h = enthalpy(water; p; {quality})"
    )
    assert values(problem)["p"] == pytest.approx(bar, rel=1e-3) and not problem.warnings


@pytest.mark.parametrize(
    ("fluid", "pressure", "celsius", "warns"),
    [
        ("water", "1 | atm", 100, True),
        ("water", "10 | bar", 179.9, True),
        ("water", "1 | atm", 95, False),
        ("water", "10 | bar", 185, False),
        ("water", "250 | bar", 374, False),
    ],
)
def test_a_state_on_the_saturation_line_does_not_pick_a_phase_in_silence(fluid, pressure, celsius, warns):
    givens = f"Given | p | {pressure}\n| T | {celsius} | °C\n"
    problem = solve(givens + f"Find | rho | | kg/m^3\nEquation | rho = density({fluid}; p; T)")
    assert ("satura" in messages([*problem.warnings, *problem.errors])) == warns


@pytest.mark.parametrize(("density", "warns"), [(999.92, True), (998.2, False)])
def test_a_second_temperature_of_the_same_density_is_named(density, warns):
    """Water is densest at 4 °C."""
    givens = f"Given | p | 1 | atm\n| rho | {density} | kg/m^3\n"
    problem = solve(givens + "Find | T | | °C\nEquation | rho = density(water; p; T)")
    assert bool(problem.warnings) == warns and not problem.errors


@pytest.mark.parametrize(("function", "warns"), [("energy", True), ("enthalpy", False)])
def test_an_internal_energy_is_not_taken_for_an_enthalpy_in_silence(function, warns):
    rows = f"Find | T_2 | | K\nEquation | e_2 = {function}(water; p; T)\n| T_2 = temperature(water; p; e_2)"
    problem = solve(STATE + rows)
    is_right = values(problem)["T_2"] == pytest.approx(500, rel=1e-6)
    assert bool(problem.warnings) == (not is_right) and (warns or is_right)
