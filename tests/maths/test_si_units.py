"""The plain SI units are known without pint, and must be what pint would have made of them."""

import subprocess
import sys

from reportgen.maths.units import registry


def test_each_is_as_pint_has_it():
    assert {"mm", "kg", "μs", "kN", "MPa", "kW", "min"} <= registry._PLAIN.keys()
    for name, unit in registry._PLAIN.items():
        assert unit == registry._from_pint(name), name


def test_they_leave_pint_unloaded():
    script = (
        "import sys; from reportgen.maths.units.parser import parse_unit;"
        "parse_unit('kN*mm/s^2'); print('pint' in sys.modules);"
        "parse_unit('psi'); print('pint' in sys.modules)"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert printed.stdout.split() == ["False", "True"]
