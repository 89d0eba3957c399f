"""One browser tab on the dashboard, driven as a planner would drive it."""

from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

SCREEN = {"width": 1366, "height": 768}
PATIENCE = 60_000
_ROW_HEIGHT = 30
_IDLE = """quiet => new Promise(resolve => {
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
    def __init__(self, context, url, downloads):
        self.page = context.new_page()
        self.page.set_default_timeout(PATIENCE)
        self.downloads = Path(downloads)
        self.hosts = set()
        self.page.on("request", lambda request: self.hosts.add(urlsplit(request.url).hostname))
        self.page.goto(url)
        self.settle()

    def settle(self, quiet=250):
        """Wait until the page has been idle for that many milliseconds."""
        self.page.evaluate(_IDLE, quiet)
        assert self.page.get_by_test_id("stException").all_inner_texts() == []

    def refresh(self):
        self.page.reload()
        self.settle()

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        self.settle()

    def button(self, name):
        return self.page.get_by_role("button", name=name).filter(visible=True).first

    def click(self, name):
        self.button(name).click()
        self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label, exact=True)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def type(self, label, text):
        box = self.page.get_by_label(label, exact=True).filter(visible=True)
        box.fill(str(text))
        box.press("Enter")
        self.settle()

    def set_limit(self, name, amount):
        self.type(f"{name}, exactly", amount)

    def slider(self, name):
        return self.page.get_by_role("slider", name=name, exact=True)

    def upload(self, *paths):
        self.page.locator("input[type=file]").set_input_files([str(path) for path in paths])
        name = Path(paths[0]).name if len(paths) == 1 else f"{len(paths)} files"
        said = self.page.locator(".sp-callout, summary").filter(has_text=name)
        expect(said.first).to_be_visible()
        self.settle()

    def open_sample(self, title):
        self.open_plans_menu()
        self.page.get_by_test_id("stPopoverBody").get_by_role("button", name=title).first.click()
        expect(self.page.get_by_test_id("stPopoverBody")).to_be_hidden()
        self.settle()

    def open_plans_menu(self):
        self.page.get_by_test_id("stSidebar").get_by_test_id("stPopoverButton").click()
        expect(self.page.get_by_label("Name of this plan")).to_be_visible()
        self.settle()

    def show_table(self, name):
        self.page.get_by_role("radio", name=name, exact=True).click()
        self.settle()

    @property
    def editor(self):
        return self.page.locator("[class*=st-key-grid_]")

    def select_cell(self, row, column, grid=None):
        """`row` counts from 0, and `column` is the start of a header."""
        grid = grid or self.editor
        grid.scroll_into_view_if_needed()
        headers = grid.locator("th")
        expect(headers.first).to_be_attached()
        place = next(
            i for i, text in enumerate(headers.all_text_contents()) if text.startswith(column)
        )
        box = grid.locator("canvas").first.bounding_box()
        self.page.mouse.click(box["x"] + 55, box["y"] + 33 + _ROW_HEIGHT * (row + 0.5))
        for _ in range(place):
            self.page.wait_for_timeout(30)
            self.page.keyboard.press("ArrowRight")
        self.page.wait_for_timeout(50)

    def start_editing(self, row, column, text):
        self.select_cell(row, column)
        self.page.keyboard.press("Enter")
        self.page.locator("#portal textarea").fill(str(text))

    def edit_cell(self, row, column, text):
        self.start_editing(row, column, text)
        self.page.keyboard.press("Enter")
        self.settle(500)

    def cells(self, grid=None):
        """The text of the rows in view, from the copy that the grid keeps for screen readers."""
        rows = (grid or self.editor).locator("tbody tr")
        expect(rows.first).to_be_attached()
        return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(c => c.textContent))")

    def table(self, place=0):
        return self.page.get_by_test_id("stDataFrame").filter(visible=True).nth(place)

    def download(self, button="Download order plan"):
        with self.page.expect_download() as started:
            self.button(button).click()
        path = self.downloads / started.value.suggested_filename
        started.value.save_as(path)
        return path

    def figure(self, label):
        tile = self.page.get_by_test_id("stMetric").filter(has_text=label)
        return tile.get_by_test_id("stMetricValue")

    def expect_figure(self, label, value):
        expect(self.figure(label)).to_have_text(value)

    def expect_text(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def expect_no_text(self, text):
        expect(self.page.get_by_text(text).filter(visible=True)).to_have_count(0)
