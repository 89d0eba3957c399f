"""Excel's own charts of spend and storage, drawn from the table that they stand below."""

from collections.abc import Sequence

from xlsxwriter.chart import Chart

from planner.domain import Calendar
from planner.reports.charts import style
from planner.reports.excel.page import Page
from planner.reports.excel.periods import period_format

_SIZE, _HEIGHT_IN_ROWS = {"width": 718, "height": 321}, 18


class LimitCharts:
    """For a page with a header in row 1, these `columns`, and the period first."""

    def __init__(self, page: Page, columns: Sequence[str], calendar: Calendar) -> None:
        self._page, self._columns, self._calendar = page, list(columns), calendar
        self._count = 0
        page.sheet.hide_gridlines(1)  # in print only

    def add(self, title: str, bars: Sequence[str], limit: str, line: str = "") -> None:
        """Stacked bars, a line, and the limit, which is left out if there is no such column."""
        workbook = self._page.workbook
        chart = workbook.add_chart({"type": "column", "subtype": "stacked"})
        for name, colour in zip(bars, style.SPEND, strict=False):
            self._plot(chart, name, fill={"color": colour}, gap=60)
        if limit in self._columns:
            lines = workbook.add_chart({"type": "line"})
            for name, colour, dash in ((line, style.GREY, "solid"), (limit, style.RED, "dash")):
                if name:
                    self._plot(lines, name, line={"width": 2, "color": colour, "dash_type": dash})
            chart.combine(lines)
        self._dress(chart, title)
        self._page.sheet.insert_chart(self._page.rows + 1 + self._count * _HEIGHT_IN_ROWS, 0, chart)
        self._count += 1

    def _plot(self, chart: Chart, name: str, **look: object) -> None:
        sheet, column, last = self._page.sheet.name, self._columns.index(name), self._page.rows - 1
        cells = {
            "name": [sheet, 0, column],
            "categories": [sheet, 1, 0, last, 0],
            "values": [sheet, 1, column, last, column],
        }
        chart.add_series(cells | look)

    def _dress(self, chart: Chart, title: str) -> None:
        # XlsxWriter would take "Zone A!B1" for a reference. A space of no width keeps it text.
        chart.set_title({"name": title.replace("!", "!\u200b")})
        chart.set_x_axis({"num_format": period_format(self._calendar), "text_axis": True})
        faint = {"visible": True, "line": {"color": "#DDDDDD"}}
        chart.set_y_axis({"num_format": "#,##0", "min": 0, "major_gridlines": faint})
        chart.set_legend({"position": "bottom"})
        chart.set_size(_SIZE)
