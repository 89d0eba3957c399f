"""run.py, in a project that needs no library, so that nothing is downloaded."""

import shutil
import subprocess
import sys
from pathlib import Path


def test_it_sets_up_once_and_again_when_the_requirements_change(tmp_path):
    project, elsewhere = tmp_path / "Supply Planner", tmp_path / "elsewhere"
    (project / "planner").mkdir(parents=True)
    elsewhere.mkdir()
    shutil.copy(Path(__file__).parents[1] / "run.py", project)
    (project / "planner" / "__init__.py").touch()
    (project / "planner" / "__main__.py").write_text(
        "import pathlib, sys\n"
        "print(pathlib.Path(sys.prefix).name, pathlib.Path.cwd().name, sys.argv[1:])\n"
        "sys.exit(2)\n"
    )
    (project / ".venv").mkdir()  # as an interrupted first run leaves it

    def run(requirements):
        (project / "requirements.txt").write_text(f"--no-index\n{requirements}\n")
        command = [sys.executable, project / "run.py", "solve", "my store.xlsx"]
        return subprocess.run(command, cwd=elsewhere, capture_output=True, text=True)

    first, second, changed = run("pip"), run("pip"), run("pip<1")
    for done in (first, second):
        assert (done.returncode, done.stdout) == (2, ".venv elsewhere ['solve', 'my store.xlsx']\n")
    assert "Installing" in first.stderr
    assert second.stderr == ""
    assert (changed.returncode, changed.stdout) == (1, "")
    assert "Check the internet connection" in changed.stderr
    assert (project / ".venv" / "installed-requirements.txt").read_text() == "--no-index\npip\n"
