"""run.py, and the algebra's process, as the operating system sees them."""

import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from tests.support.books import ROOT


@pytest.fixture
def launcher(tmp_path):
    """run.py in a checkout that needs nothing installed, with a stand-in for the program."""
    root = tmp_path / "Plzeň"
    (root / "reportgen").mkdir(parents=True)
    (root / "run.py").write_bytes((ROOT / "run.py").read_bytes())
    (root / "pyproject.toml").write_text("[project]\ndependencies = []\n")
    spec = importlib.util.spec_from_file_location("launcher", root / "run.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    venv.create(module.VENV)
    module.PYTHON.with_name("pip.exe" if os.name == "nt" else "pip").touch()
    return module


def set_up(launcher, monkeypatch, status):
    with monkeypatch.context() as patch:
        patch.setattr(subprocess, "run", lambda command, **_: subprocess.CompletedProcess(command, status))
        launcher.set_up(False)


def started(launcher, program):
    (launcher.ROOT / "reportgen" / "__main__.py").write_text(program)
    return subprocess.Popen(
        [sys.executable, launcher.ROOT / "run.py"],
        cwd=launcher.ROOT.parent,
        env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )


def test_edits_take_effect_and_no_path_file_spells_the_folder(launcher, monkeypatch):
    packages = next(launcher.VENV.rglob("site-packages"))
    (packages / "_reportgen.pth").write_text(str(launcher.ROOT), encoding="utf-8")
    set_up(launcher, monkeypatch, 0)
    assert all(path.read_bytes().isascii() for path in packages.glob("*.pth"))
    for word in ("first", "edited"):
        assert started(launcher, f"print('{word}')").communicate()[0].strip() == word.encode()


@pytest.mark.skipif(os.name == "nt", reason="the test sends Ctrl+C as a signal")
def test_ctrl_c_lets_the_program_finish_quietly(launcher, monkeypatch):
    set_up(launcher, monkeypatch, 0)
    program = (
        "import signal, time\nsignal.signal(2, signal.default_int_handler)\n"
        "try:\n print(flush=True); time.sleep(20)\nexcept KeyboardInterrupt:\n time.sleep(0.6); print('tidy')"
    )
    process = started(launcher, program)
    process.stdout.readline()
    os.killpg(process.pid, signal.SIGINT)
    assert (*process.communicate(), process.returncode) == (b"tidy\n", b"", 0)


@pytest.mark.parametrize(("platform", "cause"), [("win-arm64", "Windows on ARM"), ("win-amd64", "network")])
def test_a_failed_installation_says_why(launcher, monkeypatch, platform, cause):
    monkeypatch.setattr("sysconfig.get_platform", lambda: platform)
    with pytest.raises(SystemExit, match=cause):
        set_up(launcher, monkeypatch, 1)


@pytest.mark.slow
@pytest.mark.parametrize("is_dead", [False, True])
def test_an_environment_that_has_lost_its_python_is_made_again(launcher, monkeypatch, is_dead):
    (launcher.ROOT / "pyproject.toml").write_text('[project]\ndependencies = ["pip"]\n')
    set_up(launcher, monkeypatch, 0)
    (mark := launcher.VENV / "mark").touch()
    if is_dead:
        for python in launcher.PYTHON.parent.glob("python*"):
            python.unlink()
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    printed, errors = started(launcher, "print('started')").communicate()
    assert printed.strip().endswith(b"started") and b"Traceback" not in errors
    assert mark.exists() != is_dead


def test_the_worker_does_not_wait_on_standard_input():
    program = """
import os, sys, threading
from reportgen.solve.process import worker
def listen(pipe, tasks):
    os.write(2, repr((os.read(0, 9), pipe.read())).encode())
    os._exit(0)
worker._listen = listen
worker.main()
"""
    done = subprocess.run([sys.executable, "-c", program], input=b"task", capture_output=True, cwd=ROOT)
    assert done.stderr == b"(b'', b'task')"


@pytest.mark.skipif(os.name == "nt", reason="the file is a shell script")
def test_the_file_to_double_click_starts_the_page_from_any_folder(tmp_path):
    (root := tmp_path / "Plzeň 2").mkdir()
    (root / "run.py").write_text("import sys; print(sys.argv[1:])")
    script = shutil.copy(ROOT / "start-macos.command", root)
    path = os.pathsep.join((str(Path(sys.executable).parent), os.defpath))
    done = subprocess.run([script], cwd=tmp_path, env={"PATH": path}, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "['serve']\n")
