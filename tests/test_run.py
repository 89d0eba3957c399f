"""run.py, in a project whose libraries lie in a folder, so that nothing is downloaded."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from uv import find_uv_bin

MAIN = """
import pathlib, sys, library
print(pathlib.Path(sys.prefix).name, pathlib.Path.cwd().name, sys.argv[1:], library.VERSION)
sys.exit(2)
"""
REAL_UV = f"import subprocess, sys; sys.exit(subprocess.call([{find_uv_bin()!r}, *sys.argv[1:]]))"


def write_wheel(folder, name, version, source):
    with ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        about = f"{name}-{version}.dist-info"
        wheel.writestr(f"{name}.py", source)
        facts = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        wheel.writestr(f"{about}/METADATA", facts)
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{about}/RECORD", f"{name}.py,,\n{about}/METADATA,,\n{about}/WHEEL,,\n")


@pytest.fixture
def project(tmp_path):
    project = tmp_path / "Supply Planner"
    (project / "planner").mkdir(parents=True)
    shutil.copy(Path(__file__).parents[1] / "run.py", project)
    (project / "planner" / "__init__.py").touch()
    (project / "planner" / "__main__.py").write_text(MAIN)
    (project / "requirements.txt").write_text("library\n")
    return project


@pytest.fixture
def run(project, tmp_path):
    wheels = tmp_path / "elsewhere"
    wheels.mkdir()
    write_wheel(wheels, "uv", 1, REAL_UV)
    for version in (1, 2):
        write_wheel(wheels, "library", version, f"VERSION = {version}")
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": wheels.as_uri(), "UV_OFFLINE": "1"}
    offline |= {"UV_PYTHON_DOWNLOADS": "never", "UV_CACHE_DIR": str(tmp_path / "cache")}

    def run(locked, *, uv_finds_them=True):
        (project / "requirements-lock.txt").write_text(f"library=={locked}\n")
        for_uv = {"UV_FIND_LINKS": wheels.as_uri()} if uv_finds_them else {}
        return subprocess.run(
            [sys.executable, project / "run.py", "solve", "my store.xlsx"],
            cwd=wheels,
            env=os.environ | offline | for_uv,
            capture_output=True,
            text=True,
        )

    return run


def test_it_sets_up_once_and_again_in_place_when_the_lock_changes(project, run):
    (project / ".venv").mkdir()  # as an interrupted first run leaves it
    first, second = run(1), run(1)
    for done in (first, second):
        assert done.stdout == ".venv elsewhere ['solve', 'my store.xlsx'] 1\n", done.stderr
        assert done.returncode == 2
    assert "Installing" in first.stderr
    assert "with pip" not in first.stderr
    assert second.stderr == ""

    (kept := project / ".venv" / "kept").touch()
    failed = run(3)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert run(1).stderr == ""
    assert run(2, uv_finds_them=False).stdout.endswith(" 2\n")
    assert kept.exists()


def test_a_failed_first_install_leaves_nothing_behind(project, run):
    done = run(3)
    assert done.returncode == 1
    assert "no version for this computer" in done.stderr
    assert not list(project.glob(".venv*"))


def test_on_an_unsupported_python_it_names_one_to_install(project, run):
    script = project / "run.py"
    script.write_text(script.read_text().replace("\nROOT =", '\nPYTHONS = ("3.1", "3.2")\nROOT ='))
    done = run(1)
    assert done.returncode == 1
    assert done.stderr.endswith("Install Python 3.2 from python.org, and run this with it.\n")
    assert not list(project.glob(".venv*"))
