import json
import os
import re
import runpy
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from planner import optimize
from planner.cli import console
from planner.cli.main import main
from planner.domain import AuditError
from planner.loading import load
from planner.samples import HOSPITAL

ROOT = Path(__file__).parents[2]


@pytest.fixture
def textbook(tmp_path, monkeypatch):
    """One item whose optimum is 1,380, in the folder `store` of the working directory."""
    monkeypatch.chdir(tmp_path)
    folder = Path("store")
    folder.mkdir()
    (folder / "input_data.csv").write_text(
        "Item,Name,VED,Supplier,Price,Order cost,Inventory cost\nA1,胰岛素,Vital,Acme,0,500,2\n",
        encoding="utf-8",
    )
    (folder / "demand.csv").write_text("Item,1,2,3,4\nA1,90,120,80,70\n")
    return folder


@pytest.fixture
def run(capsys):
    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as end:
            status = end.code
        return subprocess.CompletedProcess(arguments, status, *capsys.readouterr())

    return run


def process(*arguments, **environment):
    return subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": str(ROOT)} | environment,
    )


def test_solve_prints_only_json_and_writes_the_workbook(run, textbook):
    done = run("solve", *textbook.iterdir(), "--json", "--gap", "0", "-o", "plan.xlsx")
    plan = json.loads(done.stdout)
    assert (done.returncode, plan["status"], plan["bound"]) == (0, "met", 1380)
    assert plan["costs"] == {"purchase": 0, "ordering": 1000, "holding": 380, "stockout": 0}
    assert [(line["period"], line["quantity"]) for line in plan["orders"]] == [(1, 210), (3, 150)]
    assert run("solve", "plan.xlsx", "--json").stdout == done.stdout
    assert sorted(path.name for path in Path().iterdir()) == ["plan.xlsx", "store"]


@pytest.mark.parametrize(
    ("option", "cost"),
    [
        (["--budget", "26200000"], 26_662_918),
        (["--warehouse", "4495000"], 26_470_906),
        (["--budget", "none", "--gap", "0%"], 26_463_352),
    ],
)
def test_limits_on_the_command_line(run, option, cost):
    assert json.loads(run("solve", HOSPITAL.path, "--json", *option).stdout)["total_cost"] == cost


def test_a_rationed_plan_is_done_and_says_what_it_would_take(run):
    done = run("solve", HOSPITAL.path, "--budget", "25000000")
    assert done.returncode == 0
    assert done.stdout.startswith(
        "The budget is 1,003,621 too small. Vital and Essential items are supplied throughout; "
    )
    assert "Raise the budget to 26,003,621." in done.stdout


def test_verbose_tells_what_the_search_did_and_leaves_the_json_alone(run):
    done = run("solve", HOSPITAL.path, "--json", "-v")
    assert done.stdout == run("solve", HOSPITAL.path, "--json").stdout
    assert re.search(r"^programme +\d+ +\d+ +\d+\.\d\d$", done.stderr, re.MULTILINE)


def test_no_time_at_all_still_gives_a_plan(run):
    plan = json.loads(run("solve", HOSPITAL.path, "--json", "--time-limit", "0").stdout)
    assert len(plan["stock"]) == 21 * 8


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve store --budget -5", "0 or more"),
        ("solve store --budget nan", "0 or more"),
        ("solve store --budget 1,200", "no thousands separators"),
        ("solve store --warehouse 1e999", "at most"),
        ("solve store --gap 5", "0.1%"),
        ("solve store --gap nan", "0.1%"),
        ("solve store --time-limit -1", "seconds"),
        ("solve store --budgett 5", "--budgett"),
        ("solve store -o plan.csv", "ends in .xlsx"),
        ("solve store -o nowhere/plan.xlsx", "no folder nowhere"),
        ("solve store -o store/demand.csv/plan.xlsx", "no folder"),
        (f"solve store -o {'x' * 300}.xlsx", "cannot be written"),
        ("solve missing.xlsx --json", "missing.xlsx"),
        ("solve", "INPUT"),
        ("check missing", "missing"),
        ("template nowhere/new.xlsx", "no folder nowhere"),
        ("plan store", "invalid choice"),
        ("--port 70000", "from 1 to 65535"),
        ("dashboard store", "unrecognized"),
        ("dashboard --host 0.0.0.0", "add --name"),
    ],
)
def test_bad_usage_is_explained(run, textbook, served, arguments, message):
    done = run(*arguments.split())
    assert (done.returncode, done.stdout, served) == (2, "", [])
    assert message in done.stderr


@pytest.mark.parametrize("command", ["check", "solve"])
def test_all_faults_are_reported_with_their_cells(run, textbook, command):
    (textbook / "demand.csv").write_text("Item,1,2,3,4\nA1,90,-1,lots,70\n")
    done = run(command, textbook)
    assert (done.returncode, done.stdout) == (2, "")
    assert all(text in done.stderr for text in ("C2", "D2", "2 errors"))


def test_warnings_do_not_fail_a_check(run, textbook):
    (textbook / "input_data.csv").write_text("Item,Price\nA1,3\n")
    done = run("check", textbook)
    assert done.returncode == 0
    assert "Warning: " in done.stdout
    assert "No errors" in done.stdout


def test_neither_a_filled_in_template_nor_an_input_is_overwritten(run, textbook):
    assert run("template", "mine.xlsx").returncode == 0
    assert len(load("mine.xlsx").items) == 1
    Path("mine.xlsx").write_bytes(b"a day's work")
    assert run("template", "mine.xlsx").returncode == 2
    assert "would be lost" in run("solve", "mine.xlsx", "-o", "store/../mine.xlsx").stderr
    assert Path("mine.xlsx").read_bytes() == b"a day's work"
    assert run("template", "mine.xlsx", "--force").returncode == 0
    assert run("check", "mine.xlsx").returncode == 0


def test_a_failed_write_leaves_the_earlier_plan(run, textbook, monkeypatch):
    def in_use(*_):
        raise PermissionError(13, "Permission denied")

    Path("plan.xlsx").write_bytes(b"last month")
    monkeypatch.setattr(Path, "replace", in_use)
    done = run("solve", textbook, "-o", "plan.xlsx")
    assert done.returncode == 2
    assert "Close it if it is open in Excel" in done.stderr
    assert Path("plan.xlsx").read_bytes() == b"last month"
    assert sorted(path.name for path in Path().iterdir()) == ["plan.xlsx", "store"]


def test_a_plan_that_fails_the_audit_is_withheld(run, textbook, monkeypatch):
    def unsound(*_, **__):
        raise AuditError("packs: 7 is not whole packs of 10")

    monkeypatch.setattr(optimize, "solve", unsound)
    done = run("solve", textbook, "--json", "-o", "plan.xlsx")
    assert (done.returncode, done.stdout, Path("plan.xlsx").exists()) == (1, "", False)
    assert "withheld" in done.stderr


def test_progress_is_shown_and_ctrl_c_gives_the_best_plan_so_far(run, textbook, monkeypatch):
    solve, tell = optimize.solve, console.tell

    def endless(problem, *, progress, cancel, **options):
        progress(optimize.Progress("Searching", 1.0, 1500.0, 0.08))
        assert cancel.wait(30)
        return solve(problem, cancel=cancel, **options)

    def press_ctrl_c_on_progress(text):
        tell(text)
        if "Searching" in text:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(optimize, "solve", endless)
    monkeypatch.setattr(console, "tell", press_ctrl_c_on_progress)
    handler = signal.getsignal(signal.SIGINT)  # A background job starts with Ctrl-C ignored.
    done = run("solve", textbook, "--json")
    assert done.returncode == 0
    assert "Searching, best cost 1,500, within 8%" in done.stderr
    assert len(json.loads(done.stdout)["stock"]) == 4
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_windows_code_page_cannot_break_the_output(textbook):
    child = process("-m", "planner", "solve", textbook, PYTHONIOENCODING="cp1252")
    output, _ = child.communicate()
    assert child.returncode == 0
    assert rb"A1 \u80f0" in output


def test_it_runs_with_no_console_at_all(textbook, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["solve", str(textbook), "-o", "plan.xlsx"]) == 0
    assert main(["solve", "missing.xlsx"]) == 2


def test_a_closed_pipe_ends_quietly_with_the_workbook_written(textbook):
    with process("-m", "planner", "solve", textbook, "--json", "-o", "plan.xlsx") as child:
        child.stdout.close()
        assert b"Error" not in child.stderr.read()
    assert child.returncode == 141
    assert len(load("plan.xlsx").items) == 1


def test_the_hospital_is_planned_without_the_slow_libraries():
    child = process("-X", "importtime", "-m", "planner", "solve", HOSPITAL.path, "--json")
    output, imports = child.communicate()
    assert json.loads(output)["total_cost"] == 26_463_352
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in imports.decode().splitlines()}
    assert "planner" in loaded
    assert not loaded & {"pandas", "scipy", "plotly", "openpyxl", "statsmodels", "streamlit"}


@pytest.fixture
def served(monkeypatch):
    """The arguments that Streamlit would be started with."""
    started = []
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(runpy, "run_module", lambda *_, **__: started.extend(sys.argv))
    return started


def test_no_command_opens_the_dashboard_with_its_own_settings(run, served):
    assert run().returncode == 0
    assert served == ["streamlit", "run", str(ROOT / "app.py")]


def test_dashboard_options(run, served):
    run("--port", "8600", "--no-browser", "--server.baseUrlPath", "plans")
    assert served[3:] == [
        "--server.port=8600",
        "--server.headless=true",
        "--server.baseUrlPath",
        "plans",
    ]


def test_a_shared_dashboard_answers_only_to_its_names(run, served):
    run("dashboard", "--host", "0.0.0.0", "--name", "pharmacy.test")
    assert served[3:5] == ["--server.address=0.0.0.0", "--browser.serverAddress=pharmacy.test"]
    allowed = {option.removeprefix("--server.allowedHosts=") for option in served[5:]}
    assert allowed == {"pharmacy.test", "localhost", "127.0.0.1", "::1"}
