"""Days out of stock and closing stock, set beside the periods of History."""

from planner.domain import StockRecord
from planner.domain.advice import NO_RECORD
from planner.tables.building.codes import one_row_each
from planner.tables.building.rows import Row, Rows
from planner.tables.building.series import Series, series_of
from planner.tables.schema import HISTORY
from planner.tables.timeline import Timeline, header_period
from planner.words import say


class Records:
    def __init__(
        self, days_out: Rows, closing: Rows, past: Timeline, periods: range, days_per_period: float
    ) -> None:
        self._periods = periods
        self._days_out, self._closing = one_row_each(days_out), one_row_each(closing)
        self._days_series, self._closing_series = beside(past, days_out), beside(past, closing)
        self._lengths = [past.length(p) if past.start else days_per_period for p in periods]

    def of(self, code: str) -> StockRecord:
        out, left = self._days_out.get(code), self._closing.get(code)
        if not out and not left:
            return NO_RECORD
        return StockRecord(
            in_stock=self._shares_in_stock(out) if out else (),
            closing=self._closing_series.figures(left, self._periods) if left else (),
        )

    def _shares_in_stock(self, row: Row) -> tuple[float | None, ...]:
        shares = []
        figures = self._days_series.figures(row, self._periods)
        for period, days, length in zip(self._periods, figures, self._lengths, strict=True):
            if days is not None and days > length:
                row.warn(
                    self._days_series.columns[period],
                    say(
                        "There are more days out of stock than the period has for {items}, so the "
                        "use in that period is taken as unknown."
                    ),
                    say("Correct the days, if you know them."),
                )
            shares.append(None if days is None else max(0.0, 1 - days / length))
        return tuple(shares)


def beside(past: Timeline, rows: Rows) -> Series:
    """The table's columns by their number on History's timeline."""
    own = series_of(rows)
    if own.columns and bool(own.timeline.start) != bool(past.start):
        what = say(
            "{content} is not used, since its periods are not headed as in {history}.",
            content=say(rows.content.name),
            history=say(HISTORY),
        )
        rows.findings.warn(
            lambda: rows.header(""), what, say("Head both with dates, or with numbers.")
        )
        return Series(past, {})
    whens = {header: header_period(header) for header in own.columns.values()}
    return Series(past, {past.period_of(w): name for name, w in whens.items() if w is not None})
