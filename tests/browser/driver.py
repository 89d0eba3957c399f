"""One browser tab on the dashboard, driven as a planner would drive it."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import Locator, Page, Position, ViewportSize, expect
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError

SCREEN: ViewportSize = {"width": 1366, "height": 768}
PATIENCE = 120_000
_HEADER_HEIGHT, _ROW_HEIGHT = 34, 30
_IDLE = """([quiet, patience]) => new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The page is still busy.')), patience);
    let since = performance.now();
    const timer = setInterval(() => {
        const app = document.querySelector('[data-testid=stApp]');
        const busy = app?.getAttribute('data-test-script-state') !== 'notRunning'
            || !document.querySelector('h1')
            || document.querySelector('[data-testid=stSkeleton]');
        if (busy) since = performance.now();
        else if (performance.now() - since > quiet) { clearInterval(timer); resolve(); }
    }, 10);
})"""

expect.set_options(timeout=PATIENCE)


class Dashboard:
    def __init__(self, page: Page, url: str, downloads: Path) -> None:
        self.page = page
        self.page.set_default_timeout(PATIENCE)
        self.downloads = downloads
        self.hosts: set[str | None] = set()
        self.page.on("request", lambda request: self.hosts.add(urlsplit(request.url).hostname))
        self.page.goto(url)
        self.settle()

    def settle(self, quiet: int = 250) -> None:
        """Wait until the page has been idle for that many milliseconds."""
        self.page.evaluate(_IDLE, [quiet, PATIENCE])
        errors = self.page.get_by_test_id("stException").all_inner_texts()
        assert not errors, errors

    def refresh(self) -> None:
        self.page.reload()
        self.settle()

    def link_to(self, title: str) -> Locator:
        """In the bar, or in the menu that has it, which is left open."""
        links = self.page.locator("[data-testid=stTopNavLink], [data-testid=stTopNavDropdownLink]")
        link = links.filter(has=self.page.get_by_text(title, exact=True), visible=True)
        for menu in self.page.get_by_test_id("stTopNavSection").filter(visible=True).all():
            if not link.count():
                self.page.keyboard.press("Escape")
                menu.click()
                expect(self.page.get_by_test_id("stTopNavDropdownLink").first).to_be_visible()
        return link

    def go(self, title: str) -> None:
        self.link_to(title).first.click()
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)
        self.settle()

    def tab(self, name: str) -> None:
        self.page.get_by_role("tab", name=name).click()
        self.settle()

    def expand(self, label: str) -> None:
        """While it slides open, what is in it can move between a click's press and release."""
        summary = self.page.locator("summary").filter(has_text=label, visible=True)
        summary.click()
        # It has a fixed height until the slide has ended.
        expect(summary.locator("..")).to_have_attribute("open", "")
        expect(summary.locator("..")).to_have_js_property("style.height", "")
        self.settle()

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name).filter(visible=True).first

    def click(self, name: str) -> None:
        self.button(name).click()
        self.settle()

    def choose(self, label: str, option: str) -> None:
        box = self.page.get_by_role("combobox", name=label, exact=True)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def type(self, label: str, text: object) -> None:
        box = self.page.get_by_label(label, exact=True).filter(visible=True)
        box.fill(str(text))
        box.press("Enter")
        self.settle()

    def set_limit(self, name: str, amount: float) -> None:
        self.type(f"{name}, exactly", amount)

    def limit_box(self, name: str) -> Locator:
        return self.page.get_by_label(f"{name}, exactly").filter(visible=True)

    def slider(self, name: str) -> Locator:
        return self.page.get_by_role("slider", name=name)

    def upload(self, *paths: Path, answer: str | None = "Update this plan") -> None:
        """`answer` is the button to press, if the page asks where the upload should go."""
        uploader = self.page.locator("[class*=st-key-files_]").first
        key = re.findall(r"st-key-files_\d+", uploader.get_attribute("class") or "")[0]
        uploader.locator("input[type=file]").set_input_files([str(path) for path in paths])
        # An earlier upload may have had the same name. The widget is made anew for each.
        expect(self.page.locator(f".{key}")).to_have_count(0)
        said = self.page.locator(".sp-callout, summary").filter(has_text=Path(paths[0]).name)
        expect(said.first).to_be_visible()
        self.settle()
        if answer and self.button(answer).is_visible():
            self.click(answer)

    def open_sample(self, title: str) -> None:
        self.open_plans_menu()
        self.page.get_by_test_id("stPopoverBody").get_by_role("button", name=title).first.click()
        expect(self.page.get_by_test_id("stPopoverBody")).to_be_hidden()
        self.settle()

    def open_plans_menu(self) -> None:
        self.page.get_by_test_id("stSidebar").get_by_test_id("stPopoverButton").click()
        expect(self.page.get_by_label("Name of this plan")).to_be_visible()
        self.settle()

    def show_table(self, name: str) -> None:
        self.page.get_by_role("radio", name=name, exact=True).click()
        self.settle()

    @property
    def editor(self) -> Locator:
        return self.page.locator("[class*=st-key-grid_]")

    @property
    def cell_box(self) -> Locator:
        return self.page.locator("#portal textarea, #portal input")

    def select_cell(self, row: int, column: str, grid: Locator | None = None) -> None:
        """`row` counts from 0, and `column` is the start of a header that is in view."""
        grid = grid or self.editor
        headers = grid.locator("th")
        expect(headers.filter(has_text=column).first).to_be_attached()
        place = next(
            i for i, text in enumerate(headers.all_text_contents()) if text.startswith(column)
        )
        selected = grid.locator("td[aria-selected=true]")
        # The grid now and then lets a first click only take the focus.
        for _ in range(5):
            self.click_row(grid, row, 55)
            self.page.wait_for_timeout(400)
            if selected.count():
                break
        for _ in range(place):
            # The keyboard focus follows the selection late or not at all, so it is put there.
            cell = selected.get_attribute("id") or ""
            selected.press("ArrowRight")
            expect(selected).not_to_have_id(cell)
        # A key that is pressed just after the focus has moved can be lost.
        for _ in range(2):
            self.page.wait_for_timeout(250)
            selected.focus()

    def start_editing(
        self, row: int, column: str, text: object, grid: Locator | None = None
    ) -> None:
        for _ in range(3):
            self.select_cell(row, column, grid)
            self.page.keyboard.press("Enter")
            with suppress(PlaywrightTimeoutError):
                self.cell_box.wait_for(timeout=4000)
                break
        self.cell_box.fill(str(text))

    def edit_cell(self, row: int, column: str, text: object) -> None:
        self.start_editing(row, column, text)
        self.page.keyboard.press("Enter")
        expect(self.cell_box).to_have_count(0)
        self.settle(500)

    def type_down(self, figures: list[object]) -> None:
        """From the selected cell on, as fast as a practised typist, waiting for nothing."""
        self.page.keyboard.type("".join(f"{figure}\n" for figure in figures), delay=40)
        self.settle(1500)

    def remove_row(self, row: int) -> None:
        self.click_row(self.editor, row, 15)
        self.editor.get_by_role("button", name="Delete row").click()
        self.settle(500)

    def tick_row(self, row: int) -> None:
        self.click_row(self.table(), row, 15)
        self.settle()

    def cells(self, grid: Locator | None = None) -> Any:
        """The text of the rows in view, from the copy that the grid keeps for screen readers."""
        rows = (grid or self.editor).locator("tbody tr")
        expect(rows.first).to_be_attached()
        return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(c => c.textContent))")

    def table(self, place: int = 0) -> Locator:
        return self.page.get_by_test_id("stDataFrame").filter(visible=True).nth(place)

    def download(self, button: str = "Download order plan") -> Path:
        with self.page.expect_download() as started:
            self.button(button).click()
        path = self.downloads / started.value.suggested_filename
        started.value.save_as(path)
        return path

    def figure(self, label: str) -> Locator:
        tile = self.page.get_by_test_id("stMetric").filter(has_text=label)
        return tile.get_by_test_id("stMetricValue")

    def expect_figure(self, label: str, value: str) -> None:
        expect(self.figure(label)).to_have_text(value)

    def expect_text(self, text: str | re.Pattern[str]) -> None:
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def expect_no_text(self, text: str | re.Pattern[str]) -> None:
        expect(self.page.get_by_text(text).filter(visible=True)).to_have_count(0)

    def click_row(self, grid: Locator, row: int, x: int) -> None:
        position: Position = {"x": x, "y": _HEADER_HEIGHT + _ROW_HEIGHT * (row + 0.5)}
        # The grid can miss a click that comes in the same instant as the pointer.
        grid.hover(position=position)
        self.page.wait_for_timeout(150)
        grid.click(position=position, delay=30)
