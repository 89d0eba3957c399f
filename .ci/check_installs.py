"""Installs Supply Planner from a wheel and from git, and uses each as a newcomer would.

Each goes into a clean environment and runs from another folder. The wheel gets the oldest
libraries that requirements.txt allows, and the git install (of the last commit) the newest.
"""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
HOSPITAL_COST = 26_463_352
SECONDS_TO_START = 120


def main() -> None:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # This builds the wheel from the source archive, which leaves out what git ignores.
        run([sys.executable, "-m", "build", "--outdir", folder / "dist", ROOT], folder)
        (wheel,) = (folder / "dist").glob("*.whl")
        oldest = folder / "oldest.txt"
        oldest.write_text((ROOT / "requirements.txt").read_text().replace(">=", "=="))
        check_install(folder / "wheel", [wheel, "--constraint", oldest])
        check_install(folder / "git", [f"git+{ROOT.as_uri()}"])


def check_install(folder: Path, source: list[str | Path]) -> None:
    folder.mkdir()
    programs = folder / "environment" / "bin"
    run([sys.executable, "-m", "venv", programs.parent], folder)
    run([programs / "pip", "install", "--no-compile", *source], folder)
    (record,) = programs.parent.glob("lib/*/site-packages/supply_planner-*/RECORD")
    installed = [line.split(",")[0] for line in record.read_text().splitlines()]
    ours = ("planner/", "supply_planner-", "../../../bin/supply-planner")
    strays = [name for name in installed if not name.startswith(ours)]
    assert not strays, f"Installed outside the package: {strays}"

    samples = record.parents[1] / "planner" / "_dashboard" / "sample_data"
    command = programs / "supply-planner"
    plan = json.loads(
        run([command, "solve", samples / "hospital", "--json", "-o", "a.xlsx"], folder)
    )
    assert round(plan["total_cost"]) == HOSPITAL_COST, plan["total_cost"]
    for source_of_tables in ("a.xlsx", samples / "district_store"):
        run([command, "check", source_of_tables], folder)
    run([command, "send", "a.xlsx", "-o", "sent.xlsx", "--pdf", "orders"], folder)
    assert next((folder / "orders").glob("*.pdf")).read_bytes().startswith(b"%PDF")
    run([command, "next", "sent.xlsx", "-o", "next.xlsx"], folder)
    moved = json.loads(run([command, "solve", "next.xlsx", "--json"], folder))
    assert moved["budgets"][0]["spent"] > 0, moved["budgets"]
    for language, verdict in (("es", "Se puede hacer un plan"), ("fr", "Un plan peut être fait")):
        assert verdict in run([command, "check", "a.xlsx", "--language", language], folder)
    with dashboard(command, folder) as address, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(address)
        cost = page.get_by_text(f"{HOSPITAL_COST:,}").first
        expect(cost).to_be_visible(timeout=1000 * SECONDS_TO_START)
    print(f"The {folder.name} install plans the hospital case, moves it on, and shows it.")


@contextmanager
def dashboard(command: Path, folder: Path) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    options = [f"--port={port}", "--no-browser"]
    own_data = os.environ | {"SUPPLY_PLANNER_DATA": str(folder / "data")}
    with subprocess.Popen([str(command), *options], cwd=folder, env=own_data) as server:
        try:
            deadline = time.monotonic() + SECONDS_TO_START
            while not listening(port):
                assert server.poll() is None, "The dashboard ended."
                assert time.monotonic() < deadline, "The dashboard did not start."
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def run(command: list[str | Path], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


if __name__ == "__main__":
    main()
