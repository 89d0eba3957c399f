"""A large district's dashboard, on Linux: `python -m benchmarks.sites_page 200`."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect, sync_playwright

from tests.browser import driver
from tests.browser.server import Server, launch_browser

driver.PATIENCE = 300_000


def measure(app: driver.Dashboard, files: list[Path], server: Path) -> None:
    def worked() -> float:
        fields = (server / "stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def timed(name: str, action: Callable[[], object]) -> None:
        start, before = time.perf_counter(), worked()
        action()
        print(
            f"| {name} | {time.perf_counter() - start:.1f} | {worked() - before:.1f} |", flush=True
        )

    print("| Action | Seconds | The server's CPU seconds |\n|---|--:|--:|")
    app.go("Data")
    timed("Upload and plan", lambda: app.upload(*files, answer="Start a new plan"))
    timed("Open Sites", lambda: app.go("Sites"))
    timed("Show months of stock", lambda: app.tab("Months of stock"))
    timed("Find an item in it", lambda: app.type("Find an item", "I04"))
    timed("Back to the transfers", lambda: app.tab("Transfers"))
    timed("Choose a giving site", lambda: app.choose("From site", "S0007"))
    timed("Its pick list", lambda: app.download("Pick list"))
    timed("Tick a transfer", lambda: app.tick_row(0))
    timed("Strike it out", lambda: app.click("Strike out ticked"))
    timed("Open Plan", lambda: app.go("Plan"))
    timed("Open Order book", lambda: app.go("Order book"))
    timed("Open Next month", lambda: app.go("Next month"))


def main() -> None:
    with TemporaryDirectory() as temporary, sync_playwright() as playwright:
        folder = Path(temporary)
        (inputs := folder / "inputs").mkdir()
        command = ["-m", "benchmarks.sites_speed", sys.argv[1], "--write", str(inputs)]
        subprocess.run([sys.executable, *command], check=True, stdout=subprocess.DEVNULL)
        browser = launch_browser(playwright)
        assert browser, "Install Chrome, Edge or Chromium."
        with Server(folder) as server:
            page = browser.new_page(viewport=driver.SCREEN)
            app = driver.Dashboard(page, server.url, folder)
            expect.set_options(timeout=driver.PATIENCE)
            measure(app, sorted(inputs.iterdir()), process := Path(f"/proc/{server.process.pid}"))
            status = (process / "status").read_text().splitlines()
            print(next(line for line in status if "VmHWM" in line))
        browser.close()


if __name__ == "__main__":
    main()
