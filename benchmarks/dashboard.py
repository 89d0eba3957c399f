"""Time the dashboard in a real browser: a slider move, an edit of one item, and a page switch.

    python benchmarks/dashboard.py [WORKBOOK ...]

The hospital case is always measured. Each time runs from the key press or click until the
server has sent the whole page and the browser has drawn it.
"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.browser.driver import SCREEN, Dashboard
from tests.browser.server import Server, launch_browser

BUDGET_SHARES = (0.99, 0.97, 0.9, 0.75, 0.5, 0.25, 0.0, 1.2)
PAGES = ("Stock", "Orders", "What if", "Data", "Plan")
EDITS = 5

# Starts at the next key press or click. It ends two frames after the script has stopped with
# `mark` showing new text and no progress bar or placeholder left.
_STOPWATCH = """mark => {
    const text = () => document.querySelector(mark)?.textContent;
    const before = text();
    window.stopwatch = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error('The page did not change.')), 120000);
        const start = event => {
            const poll = () => {
                const state = document.querySelector('[data-testid=stApp]').dataset.testScriptState;
                const waiting = document.querySelector(
                    '.st-key-heading [role=progressbar], [data-testid=stSkeleton]');
                if (state !== 'notRunning' || waiting || text() === before)
                    return setTimeout(poll, 5);
                requestAnimationFrame(() => requestAnimationFrame(
                    () => resolve((performance.now() - event.timeStamp) / 1000)));
            };
            poll();
        };
        for (const kind of ['keydown', 'click'])
            addEventListener(kind, start, {once: true, capture: true});
    });
}"""
_KEY_FIGURES = "[data-testid=stMain] [data-testid=stGrid]"
_HEADLINE = ".st-key-heading .sp-callout"


def timed(app: Dashboard, mark: str, act: Callable[[], object]) -> float:
    app.page.evaluate(_STOPWATCH, mark)
    act()
    seconds = float(app.page.evaluate("window.stopwatch"))
    app.settle(1000)
    return seconds


def slider_moves(app: Dashboard) -> list[float]:
    """Typed into the slider's box, which is the same event with an exact amount."""
    box = app.limit_box("Budget")
    budget = float(box.input_value() or app.slider("Budget").input_value())
    times = []
    for share in BUDGET_SHARES:
        box.fill(str(round(budget * share)))
        times.append(timed(app, _KEY_FIGURES, lambda: app.page.keyboard.press("Enter")))
    app.click("Reset all sliders")
    return times


def page_switches(app: Dashboard) -> list[float]:
    links = app.page.get_by_test_id("stTopNavLink")
    return [
        timed(app, "h1", links.filter(has_text=title, visible=True).first.click) for title in PAGES
    ]


def item_edits(app: Dashboard) -> list[float]:
    app.go("Data")
    app.show_table("Input data")
    times = []
    for row in range(EDITS):
        app.start_editing(row, "Safety stock", 1)
        times.append(timed(app, _HEADLINE, lambda: app.page.keyboard.press("Enter")))
    return times


def measure(app: Dashboard, name: str) -> None:
    app.settle(1000)
    for action, run in (
        ("slider move", slider_moves),
        ("page switch", page_switches),
        ("edit of one item", item_edits),
    ):
        times = run(app)
        each = " ".join(f"{seconds:.2f}" for seconds in times)
        print(
            f"| {name} | {action} | {median(times):.2f} | {max(times):.2f} | {each} |", flush=True
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbooks", nargs="*", type=Path)
    workbooks = parser.parse_args().workbooks
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        browser = launch_browser(playwright)
        if browser is None:
            sys.exit("This benchmark needs Chrome, Edge or Chromium.")
        app = Dashboard(browser.new_context(viewport=SCREEN), server.url, server.folder)
        print("| Case | Action | Median (s) | Slowest (s) | Each (s) |\n|---|---|---|---|---|")
        measure(app, "hospital")
        for workbook in workbooks:
            app.upload(workbook)
            app.go("Plan")
            measure(app, workbook.stem)


if __name__ == "__main__":
    main()
