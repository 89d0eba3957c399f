"""Time the dashboard in a real browser: a slider move, an edit of one item, and a page switch.

    python -m benchmarks.dashboard [WORKBOOK ...]

The hospital case is always measured. Each time runs from the key press or click: first until
the new figures or title are on the page, then until the whole page is drawn, with the charts
and what it would take.
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.browser.driver import SCREEN, Dashboard
from tests.browser.server import Server, launch_browser

BUDGET_SHARES = (0.99, 0.97, 0.9, 0.75, 0.5, 0.25, 0.0, 1.2)
WAREHOUSE_SHARES = (0.95, 0.9, 0.8, 0.7, 0.5, 0.47, 0.25, 0.0, 1.2)
SPLIT_SHARES = (1.02, 0.9, 0.75, 0.5)
PERCENT_MOVES = (
    *[("Demand", "ArrowRight")] * 3,
    *[("Safety stock", "ArrowRight")] * 2,
    *[("Supplier capacity", "PageDown")] * 3,
)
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
            const since = () => (performance.now() - event.timeStamp) / 1000;
            let first;
            const poll = () => {
                if (text() !== before && text() !== undefined) first ??= since();
                const state = document.querySelector('[data-testid=stApp]').dataset.testScriptState;
                const waiting = document.querySelector(
                    '[class*=st-key-heading] [role=progressbar], [data-testid=stSkeleton]')
                    ?? document.querySelector('.st-key-completing');
                if (state !== 'notRunning' || waiting || !first)
                    return setTimeout(poll, 5);
                requestAnimationFrame(() => requestAnimationFrame(
                    () => resolve({first, whole: since()})));
            };
            poll();
        };
        for (const kind of ['keydown', 'click'])
            addEventListener(kind, start, {once: true, capture: true});
    });
}"""
_KEY_FIGURES = "[data-testid=stMain] [data-testid=stGrid]"
_HEADLINE = "[class*=st-key-heading] .sp-callout"


@dataclass(frozen=True)
class Timing:
    first: float
    whole: float


def timed(app: Dashboard, mark: str, act: Callable[[], object]) -> Timing:
    app.page.evaluate(_STOPWATCH, mark)
    act()
    timing = Timing(**app.page.evaluate("window.stopwatch"))
    app.settle(1000)
    return timing


def slider_moves(name: str, shares: Sequence[float], app: Dashboard) -> list[Timing]:
    """Typed into the slider's box, which is the same event with an exact amount."""
    box = app.limit_box(name)
    amount = float(box.input_value() or app.slider(name).input_value())
    times = []
    for share in shares:
        box.fill(str(round(amount * share)))
        times.append(timed(app, _KEY_FIGURES, lambda: app.page.keyboard.press("Enter")))
    app.click("Reset all sliders")
    return times


def split_moves(split: str, app: Dashboard) -> list[Timing]:
    app.choose("Split the budget", split)
    app.settle(1000)
    return slider_moves("Budget", SPLIT_SHARES, app)


def percent_moves(app: Dashboard) -> list[Timing]:
    """Each adds to those before it."""
    times = []
    for name, key in PERCENT_MOVES:
        app.slider(f"{name} (%)").focus()
        times.append(timed(app, _KEY_FIGURES, partial(app.page.keyboard.press, key)))
    app.click("Reset all sliders")
    return times


def page_switches(app: Dashboard) -> list[Timing]:
    return [timed(app, "h1", app.link_to(title).first.click) for title in PAGES]


def item_edits(app: Dashboard) -> list[Timing]:
    app.go("Data")
    times = []
    for row in range(EDITS):
        app.start_editing(row, "Inventory cost", 0.01)  # The headline then always changes.
        times.append(timed(app, _HEADLINE, lambda: app.page.keyboard.press("Enter")))
    return times


def measure(app: Dashboard, name: str) -> None:
    app.settle(1000)
    for action, run in (
        ("budget slider", partial(slider_moves, "Budget", BUDGET_SHARES)),
        ("warehouse slider", partial(slider_moves, "Warehouse", WAREHOUSE_SHARES)),
        ("percent sliders", percent_moves),
        ("budget split by quarter", partial(split_moves, "Split by quarter")),
        ("budget split by period", partial(split_moves, "Split by period")),
        ("page switch", page_switches),
        ("edit of one item", item_edits),
    ):
        times = run(app)
        first, whole = [each.first for each in times], [each.whole for each in times]
        print(f"| {name} | {action} | {summary(first)} | {summary(whole)} |", flush=True)


def summary(seconds: list[float]) -> str:
    return f"{median(seconds):.2f} ({min(seconds):.2f} to {max(seconds):.2f})"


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
        app = Dashboard(browser.new_page(viewport=SCREEN), server.url, server.folder)
        print("| Case | Action | New figures: median s (range) | Whole page |\n|---|---|---|---|")
        measure(app, "hospital")
        for workbook in workbooks:
            app.upload(workbook)
            app.go("Plan")
            measure(app, workbook.stem)


if __name__ == "__main__":
    main()
