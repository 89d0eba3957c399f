"""Sets up Supply Planner's own environment in .venv, and runs it there.

python run.py              opens the dashboard
python run.py solve ...    is the command line (see python run.py --help)
python run.py test ...     runs the tests; further arguments go to pytest
"""

# This file has to run on an older Python, for which uv then finds a newer one.
from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

# Every locked library has a build for these. .ci/lock.py checks the first and the last.
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
ROOT = Path(__file__).resolve().parent
LOCK = "requirements-lock.txt"
ENVIRONMENT = ROOT / ".venv"
INSTALLER = ROOT / ".venv-installer"  # pip and uv, only while setting up
_PYTHON_WITHIN = "Scripts/python.exe" if os.name == "nt" else "bin/python"
PYTHON = ENVIRONMENT / _PYTHON_WITHIN
PIP = (INSTALLER / _PYTHON_WITHIN, "-I", "-m", "pip", "--disable-pip-version-check")
UV = (INSTALLER / _PYTHON_WITHIN, "-I", "-m", "uv")
_INSTALL_PYTHON = f"Install Python {PYTHONS[-1]} from python.org, and run this with it."


def main(arguments: list[str]) -> NoReturn:
    if arguments[:1] == ["test"]:
        set_up(["requirements.txt", "requirements-dev.txt"])
        os.chdir(ROOT)
        hand_over(["-m", "pytest", "-n", "2", "--dist", "worksteal", *arguments[1:]])
    set_up(["requirements.txt"])
    # The working directory stays the user's, for the files they name. -P keeps it out of imports.
    hand_over(["-P", "-m", "planner", *arguments])


def set_up(lists: list[str]) -> None:
    """Install these lists, unless the environment holds a copy of each, and of the lock."""
    wanted = {
        ENVIRONMENT / f"installed-{name}": (ROOT / name).read_bytes() + (ROOT / LOCK).read_bytes()
        for name in lists
    }
    # One that has worked is updated in place, and kept if that fails. Any other is made anew.
    usable = any(copy.is_file() for copy in wanted) and is_supported(PYTHON)
    if usable and all(copy.is_file() and copy.read_bytes() == wanted[copy] for copy in wanted):
        return
    tell("Installing what Supply Planner needs. The first time, this can take a few minutes.")
    try:
        fetch_uv()
        if not usable:
            make_environment()
        install(lists)
        for copy, content in wanted.items():
            copy.write_bytes(content)
        usable = True
    finally:
        shutil.rmtree(INSTALLER, ignore_errors=True)
        if not usable:
            shutil.rmtree(ENVIRONMENT, ignore_errors=True)
    # This only saves the first large plan the wait, so a failure here stops nothing.
    tell("Preparing the solver.")
    compile_solver = [str(PYTHON), "-c", "import planner.optimize as o; o.compile_now()"]
    subprocess.run(compile_solver, cwd=ROOT, capture_output=True)


def is_supported(python: str | Path) -> bool:
    """It is not if it is too old or too new, or if the Python that it was made from is gone."""
    probe = f"import sys; sys.exit('%d.%d' % sys.version_info[:2] not in {PYTHONS})"
    try:
        return subprocess.run([python, "-I", "-c", probe], capture_output=True).returncode == 0
    except OSError:
        return False


def fetch_uv() -> None:
    if not succeeds(sys.executable, "-m", "venv", "--clear", INSTALLER):
        fail(f"Check that you may write to {ROOT}. On Debian or Ubuntu, install python3-venv.")
    if not succeeds(*PIP, "install", "--quiet", "--only-binary=:all:", "-c", LOCK, "uv"):
        if not is_supported(sys.executable):
            fail(_INSTALL_PYTHON)
        fail("Check the internet connection and the free disk space, and run this again.")


def make_environment() -> None:
    python, oldest, newest = sys.executable, PYTHONS[0], PYTHONS[-1]
    if not is_supported(python):
        tell(
            f"Supply Planner's libraries need Python {oldest} to {newest}, and this is "
            f"{sys.version.split()[0]}. Looking for one of those, or else downloading one."
        )
        python = f">={oldest},<={newest}.99"
    shutil.rmtree(ENVIRONMENT, ignore_errors=True)
    if not succeeds(*UV, "venv", "--quiet", "--no-project", "--python", python, ENVIRONMENT):
        fail(_INSTALL_PYTHON)


def install(lists: list[str]) -> None:
    # Building a library from its source would need compilers, and fail only after minutes.
    what = ["--only-binary=:all:", "-c", LOCK, *(f"--requirement={name}" for name in lists)]
    if succeeds(*UV, "pip", "install", "--python", PYTHON, "--compile-bytecode", *what):
        return
    tell("Trying again with pip, which may be set up for this network's mirror or certificates.")
    if not succeeds(*PIP, "--python", PYTHON, "install", *what):
        fail(
            "If a library has no version for this computer, install the 64-bit Python "
            f"{PYTHONS[-1]} from python.org (on Windows, the one for Intel and AMD), and run this "
            "with it. Otherwise check the free disk space and the connection, and run this again."
        )


def succeeds(*command: str | Path) -> bool:
    """All that it prints goes to standard error, so that `--json` output stays clean."""
    return subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode == 0


def tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def fail(remedy: str) -> NoReturn:
    sys.exit(f"That did not work; the reason is above. {remedy}")


def hand_over(arguments: list[str]) -> NoReturn:
    command = [str(PYTHON), *arguments]
    paths = filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])
    os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Ctrl-C reaches both, and is the child's to answer.
    child = subprocess.Popen(command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(child.wait())


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("Stopped. Run this again to finish setting up.")
