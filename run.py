"""Runs reportgen or its tests from a checkout, after setting up `.venv` if need be.

python run.py build inputs/band-brake.xlsx
python run.py test
"""

import hashlib
import os
import signal
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = PYTHON.with_name("pip.exe" if os.name == "nt" else "pip")


def requirements(for_tests: bool) -> list[str]:
    import tomllib  # an older Python lacks it, and must get as far as being told so

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["dependencies"] + (project["optional-dependencies"]["dev"] if for_tests else [])


def link_checkout() -> None:
    """By a relative path. An editable install would spell the folder out, and Python before 3.12.4 reads
    a .pth file in the Windows code page, so it would fail in a folder such as Plzeň."""
    for packages in (*VENV.glob("Lib/site-packages"), *VENV.glob("lib/*/site-packages")):
        for earlier in packages.glob("*reportgen.pth"):
            earlier.unlink()
        (packages / "reportgen.pth").write_text(os.path.relpath(ROOT, packages), encoding="ascii")


def is_alive() -> bool:
    """Whether the environment's Python starts, and is the one that its packages were installed for."""
    test = "import os, site, sys; sys.exit(not any(map(os.path.isdir, site.getsitepackages())))"
    try:
        return subprocess.call([PYTHON, "-I", "-c", test], stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def set_up(for_tests: bool) -> None:
    """Installs only the dependencies: reportgen itself runs from the checkout."""
    stamp = VENV / ("dependencies-dev" if for_tests else "dependencies")
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if VENV.exists() and not is_alive():
        # Its Python was removed or replaced, or the folder has come from another computer.
        print("The Python of .venv is gone, so .venv is made again.", file=sys.stderr)
        try:
            venv.create(VENV, clear=True, with_pip=True)
        except (OSError, subprocess.CalledProcessError):
            sys.exit(f"That failed. Delete the folder {VENV}, and try again.")
    if stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Installing into .venv; this takes a minute or two.", file=sys.stderr)
    if not PIP.exists():  # it comes last, so an interrupted set-up lacks it
        venv.create(VENV, with_pip=True)
    link_checkout()
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.run([*install, *requirements(for_tests)], stdout=sys.stderr).returncode:
        if sysconfig.get_platform() == "win-arm64":
            sys.exit(
                "The installation failed. Typst has no package for Windows on ARM. Install the x64 version "
                "of Python, which Windows 11 runs too, delete .venv, and try again with that Python."
            )
        sys.exit("The installation failed. Check the network connection, and try again.")
    stamp.write_text(wanted, encoding="ascii")


def run(arguments: list[str], folder: "Path | None" = None) -> int:
    # Ctrl+C reaches the program too, which ends in its own way. Unlike SIG_IGN, a handler is not inherited.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.run([PYTHON, *arguments], cwd=folder).returncode


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("reportgen needs Python 3.11 or newer.")
    for_tests = arguments[:1] == ["test"]
    try:
        set_up(for_tests)
    except KeyboardInterrupt:
        sys.exit("The installation was stopped. Run the command again to finish it.")
    if for_tests:
        return run(["-m", "pytest", "-n", "auto", *arguments[1:]], ROOT)
    return run(["-P", "-m", "reportgen", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
