"""Makes requirements-lock.txt again: `python .ci/lock.py`. Further arguments go to uv.

A locked version stays for as long as the requirements allow it, unless `--upgrade` is given.
"""

import runpy
import subprocess
import sys
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LOCK = "requirements-lock.txt"
PYTHONS = runpy.run_path(str(ROOT / "run.py"))["PYTHONS"]
COMPUTERS = (
    "x86_64-pc-windows-msvc",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-manylinux_2_28",
)


def main() -> None:
    everywhere = ["--universal", f"--python-version={PYTHONS[0]}", "--fork-strategy=fewest"]
    form = ["--annotation-style=line", "--custom-compile-command=python .ci/lock.py"]
    if not resolves("requirements-dev.txt", *everywhere, *form, "-o", LOCK, *sys.argv[1:]):
        sys.exit("The lock is unchanged; the reason is above.")
    for python, computer in product((PYTHONS[0], PYTHONS[-1]), COMPUTERS):
        target = [f"--python-version={python}", f"--python-platform={computer}"]
        if not resolves("-c", LOCK, "--only-binary=:all:", *target):
            sys.exit(f"The lock is made, but does not install with Python {python} on {computer}.")


def resolves(*options: str) -> bool:
    command = [sys.executable, "-m", "uv", "pip", "compile", "-q", "requirements.txt", *options]
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL).returncode == 0


if __name__ == "__main__":
    main()
