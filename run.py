"""Runs reportgen or its tests from a checkout, after setting up `.venv` if need be.

python run.py build inputs/band-brake.xlsx
python run.py test
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up(extras: str) -> None:
    stamp = VENV / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Installing into .venv; this takes a minute or two.", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True)
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"]
    if subprocess.run([*install, f"{ROOT}{extras}"], stdout=sys.stderr).returncode:
        sys.exit("The installation failed. Check the network connection, and try again.")
    stamp.write_text(wanted, encoding="ascii")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("reportgen needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        set_up("[dev]")
        return subprocess.run([PYTHON, "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT).returncode
    set_up("")
    return subprocess.run([PYTHON, "-m", "reportgen", *arguments]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
