"""The period columns of Demand or History, put on a timeline."""

from dataclasses import dataclass

from planner.tables.building.rows import Row, Rows
from planner.tables.dates import Span, parse_moment
from planner.tables.faults import CellError, quoted
from planner.tables.timeline import Timeline, header_period
from planner.words import say, sentences


@dataclass(frozen=True, slots=True)
class Series:
    """The period columns of Demand or History, by their number on its timeline."""

    timeline: Timeline
    columns: dict[int, str]

    @property
    def last(self) -> int:
        return max(self.columns, default=0)

    @property
    def periods(self) -> range:
        return range(min(self.columns, default=1), self.last + 1)

    def figures(self, row: Row, periods: range) -> tuple[float | None, ...]:
        return tuple(row.number(name) if name else None for name in map(self.columns.get, periods))


def series_of(rows: Rows) -> Series:
    headers = rows.content.periods
    timeline = Timeline.of_headers(headers)
    columns: dict[int, str] = {}
    for header in headers:
        when = header_period(header)
        if when is None or isinstance(when, int) == bool(timeline.start):
            if rows.has(header):
                rows.findings.error(rows.header(header), *_not_a_period(header))
        elif columns.setdefault(timeline.period_of(when), header) != header:
            what = say("Period {header} is repeated.", header=header)
            rows.findings.error(rows.header(header), what, say("Keep one column for it."))
    filled = [period for period, header in columns.items() if rows.has(header)]
    last = max(filled or columns, default=0)
    return Series(timeline, {key: columns[key] for key in sorted(columns) if key <= last})


def in_step_with(series: Series, plan: Timeline) -> Series:
    """A lone column that is headed by a day is as long as the plan's periods."""
    when = header_period(*series.columns.values()) if len(series.columns) == 1 else None
    if not plan.days or not isinstance(when, Span) or when.months:
        return series
    return Series(Timeline(when.first, days=plan.days), {1: str(*series.columns.values())})


def _not_a_period(header: str) -> tuple[str, str]:
    try:
        if moment := parse_moment(header):
            moment.value(None)
    except CellError as error:
        return error.about(say("The period {header}", header=quoted(header))), sentences(
            error.remedy, say("Then load it again.")
        )
    remedy = say("Give the periods as 1, 2, 3, or all as dates such as 2027-01, each once.")
    return say("{header} is not a period like the others.", header=quoted(header)), remedy
