"""Excel's own charts of spend and storage, drawn from the table that they stand below."""

from collections.abc import Sequence

from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.title import title_maker
from openpyxl.drawing.line import LineProperties

from planner.domain import Calendar
from planner.reports.charts import style
from planner.reports.excel.page import Page
from planner.reports.excel.periods import period_format

_WIDTH_CM, _HEIGHT_CM, _HEIGHT_IN_ROWS = 19, 8.5, 18
_POINT = 12_700


class LimitCharts:
    """For a page with a header in row 1, these `columns`, and the period first."""

    def __init__(self, page: Page, columns: Sequence[str], calendar: Calendar) -> None:
        self._page, self._columns, self._calendar = page, list(columns), calendar
        self._count = 0
        page.sheet.print_options.gridLines = False

    def add(self, title: str, bars: Sequence[str], limit: str, line: str = "") -> None:
        """Stacked bars, a line, and the limit, which is left out if there is no such column."""
        chart = BarChart(grouping="stacked", overlap=100, gapWidth=60)
        for name, colour in zip(bars, style.SPEND, strict=False):
            self._plot(chart, name, GraphicalProperties(solidFill=colour[1:]))
        if limit in self._columns:
            lines = LineChart()
            for name, colour, dash in ((line, style.GREY, "solid"), (limit, style.RED, "dash")):
                if name:
                    stroke = LineProperties(w=2 * _POINT, solidFill=colour[1:], prstDash=dash)  # type: ignore[arg-type]
                    self._plot(lines, name, GraphicalProperties(ln=stroke))
            chart += lines
        self._dress(chart, title)
        self._page.sheet.add_chart(chart, f"A{self._page.rows + 2 + self._count * _HEIGHT_IN_ROWS}")
        self._count += 1

    def _plot(self, chart: BarChart | LineChart, name: str, look: GraphicalProperties) -> None:
        sheet, column, last = self._page.sheet, self._columns.index(name) + 1, self._page.rows
        chart.add_data(Reference(sheet, column, 1, column, last), titles_from_data=True)
        chart.set_categories(Reference(sheet, 1, 2, 1, last))
        chart.series[-1].graphicalProperties = look
        chart.series[-1].smooth = False

    def _dress(self, chart: BarChart, title: str) -> None:
        heading = title_maker(title)
        # Unless told otherwise, Excel lays the title over the plot and hides both axes.
        heading.overlay = False
        chart.title = heading
        chart.x_axis.delete = chart.y_axis.delete = False
        chart.x_axis.number_format = period_format(self._calendar)
        chart.y_axis.number_format = "#,##0"
        chart.y_axis.scaling.min = 0
        faint = GraphicalProperties(ln=LineProperties(solidFill="DDDDDD"))
        chart.y_axis.majorGridlines = ChartLines(faint)
        chart.legend.position = "b"
        chart.roundedCorners = False
        chart.width, chart.height = _WIDTH_CM, _HEIGHT_CM
