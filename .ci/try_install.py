"""Installs reportgen into a fresh environment, and uses it far from the checkout.

python .ci/try_install.py wheel    a wheel built from the working tree
python .ci/try_install.py git      the last commit, by its git URL
"""

import os
import re
import subprocess
import sys
import tempfile
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
USES = {
    "new book.xlsx --class": "book.xlsx",
    "new types.xlsx band-brake planetary-fixed-sun --language cs": "types.xlsx",
    "build book.xlsx": "book-solution.pdf",
    "build types.xlsx --format pdf,xlsx,html,docx": "types-solution.html",
    "variants book.xlsx -o class": "class/handout/003.pdf",
}
INSIDE = "import pathlib, reportgen; print(pathlib.Path(reportgen.__file__).with_name('py.typed'))"


def require(holds: object, fault: str) -> None:
    if not holds:
        sys.exit(fault)


def try_install(source: str, scratch: Path) -> None:
    os.environ.pop("PYTHONPATH", None)
    venv.create(scratch / "venv", with_pip=True)
    scripts = scratch / "venv" / ("Scripts" if os.name == "nt" else "bin")
    work = scratch / "work"
    work.mkdir()

    def run(program: str, *arguments: object) -> str:
        command = [scripts / program, *map(str, arguments)]
        return subprocess.run(command, cwd=work, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()

    pip = ("python", "-m", "pip", "--quiet", "--disable-pip-version-check")
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
    run(*pip, "install", next(scratch.glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}")
    marker = Path(run("python", "-c", INSIDE))
    require(marker.is_file() and marker.resolve().is_relative_to(scratch), f"not installed: {marker}")
    require(list(marker.parent.parent.glob("reportgen-*/licenses/LICENSE")), "the licence is missing")
    for command, result in USES.items():
        run("reportgen", *command.split())
        require((work / result).is_file(), f"reportgen {command} wrote no {result}")
    require("Příklad" in (work / "types-solution.html").read_text(encoding="utf-8"), "no Czech in the report")
    try_page([scripts / "reportgen", "serve", "--no-browser", "--port", "0"], work)
    print(f"{run('reportgen', '--version')} from {source}: new, build, variants and serve work")


def try_page(command: list[Path | str], work: Path) -> None:
    with subprocess.Popen(command, cwd=work, stdout=subprocess.PIPE, text=True) as server:
        try:
            (address,) = re.findall(r"http://\S+", server.stdout.readline())
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for path in ("", "static/page.js", "report.css", "types/band-brake/figure.svg"):
                with direct.open(address + path, timeout=60) as response:
                    require(response.read(), f"/{path} is empty")
        finally:
            server.terminate()


if __name__ == "__main__":
    require(sys.argv[1:] in (["wheel"], ["git"]), __doc__)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try_install(sys.argv[1], Path(folder).resolve())
