"""An export that fails ends in one plain message, and leaves the earlier file whole."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from planner.cli import output_file
from planner.cli.console import UsageError
from planner.samples import HOSPITAL

ROOT = Path(__file__).parents[2]
SOLVE = ["solve", str(HOSPITAL.path), "-o", "plan.xlsx"]
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
CTRL_C_AT_A_CELL = """
import itertools, signal
from planner.tables.memory_workbook import RowSheet
signal.signal(signal.SIGINT, signal.default_int_handler)
cells, write_cell = itertools.count(), RowSheet._content
def interrupted(*arguments):
    if next(cells) == 200:
        {}
    write_cell(*arguments)
RowSheet._content = interrupted
"""


def export(folder, arguments, trouble):
    """Runs the command in a process of its own, since Python may complain as that ends."""
    (folder / "plan.xlsx").write_bytes(b"last month")
    program = f"{trouble}\nimport runpy; runpy.run_module('planner', run_name='__main__')"
    done = subprocess.run(
        [sys.executable, "-B", "-c", program, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {
        "plan.xlsx": b"last month"
    }
    assert "Traceback" not in done.stderr, done.stderr
    return done.returncode, done.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    "interruption",
    [
        "signal.raise_signal(signal.SIGINT)",
        # This catches everything, and raises a TypeError.
        "from openpyxl.descriptors.base import _convert; "
        "_convert(type('', (), {'__init__': lambda *_: signal.raise_signal(signal.SIGINT)}), 1)",
    ],
    ids=["plain", "hidden by the library"],
)
def test_ctrl_c_in_the_middle_of_a_sheet(tmp_path, interruption):
    assert export(tmp_path, SOLVE, CTRL_C_AT_A_CELL.format(interruption)) == (130, "Stopped.")


def test_a_disk_that_says_late_that_it_is_full(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.EDQUOT, "Disk quota exceeded")

    plan = tmp_path / "plan.xlsx"
    plan.write_bytes(b"last month")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(UsageError, match="no room on the disk"):
        output_file.write(plan, b"this month")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"last month"]


def test_an_unwritable_folder_is_found_without_tempfile(tmp_path, monkeypatch):
    """On Windows, tempfile takes a refusal to mean that the name is in use, and tries on."""

    def refuse(path, *_):
        assert Path(path).name.startswith(".supply-planner-")
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as patch:
        patch.setattr(os, "open", refuse)
        with pytest.raises(UsageError, match="cannot be written: Access is denied"):
            output_file.check_writable(tmp_path / "plan.xlsx")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no limit on a file's size to set.")
@pytest.mark.parametrize("arguments", [SOLVE, ["template", "plan.xlsx", "--force"]])
def test_a_full_disk(tmp_path, arguments):
    status, message = export(tmp_path, arguments, FULL_DISK)
    assert status == 2
    assert message.startswith("Error: There is no room on the disk for plan.xlsx")
