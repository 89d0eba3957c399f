"""Sets up Supply Planner's own environment in .venv, and runs it there.

python run.py              opens the dashboard
python run.py solve ...    is the command line (see python run.py --help)
python run.py test ...     runs the tests; further arguments go to pytest
"""

# An older Python has to get as far as the message in main.
from __future__ import annotations

import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main(arguments: list[str]) -> NoReturn:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            f"Supply Planner needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
            "Install a newer one from python.org, and run this with it."
        )
    if arguments[:1] == ["test"]:
        set_up(["requirements.txt", "requirements-dev.txt"])
        os.chdir(ROOT)
        hand_over(["-m", "pytest", "-n", "2", "--dist", "worksteal", *arguments[1:]])
    set_up(["requirements.txt"])
    # The working directory stays the user's, for the files they name. -P keeps it out of imports.
    hand_over(["-P", "-m", "planner", *arguments])


def set_up(lists: list[str]) -> None:
    """Install these lists, unless the environment holds a copy of each as it is now."""
    if not environment_works():
        step(
            "Making an environment in .venv.",
            [sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)],
            f"Check that you may write to {ROOT}. On Debian or Ubuntu, install python3-venv.",
        )
    wanted = {name: (ROOT / name).read_bytes() for name in lists}
    copies = {name: ENVIRONMENT / f"installed-{name}" for name in lists}
    if all(copy.is_file() and copy.read_bytes() == wanted[name] for name, copy in copies.items()):
        return
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary"]
    step(
        "Installing what Supply Planner needs. The first time, this takes a few minutes.",
        [*pip, *(f"--requirement={ROOT / name}" for name in lists)],
        "Check the internet connection and the free disk space, and run this again.",
    )
    for name, copy in copies.items():
        copy.write_bytes(wanted[name])
    # This only saves the first large plan the wait, so a failure here stops nothing.
    print("Compiling the solver.", file=sys.stderr, flush=True)
    compile_solver = [str(PYTHON), "-c", "import planner.optimize.compiling as c; c.compile_now()"]
    subprocess.run(compile_solver, cwd=ROOT, capture_output=True)


def environment_works() -> bool:
    """It does not if making it was interrupted, or the Python it was made with is gone."""
    probe = f"import pip, sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    try:
        return subprocess.run([str(PYTHON), "-I", "-c", probe], capture_output=True).returncode == 0
    except OSError:
        return False


def step(doing: str, command: list[str], remedy: str) -> None:
    """All that it prints goes to standard error, so that `--json` output stays clean."""
    print(doing, file=sys.stderr, flush=True)
    if subprocess.run(command, stdout=sys.stderr).returncode:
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
