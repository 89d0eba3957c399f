"""The planning periods, and dates and lengths of time counted in them."""

from dataclasses import dataclass
from datetime import date
from math import floor, isclose

from planner import words
from planner.domain import Calendar
from planner.tables import limits
from planner.tables.building.rows import Row, Rows
from planner.tables.building.series import Series, series_of
from planner.tables.building.settings import Settings
from planner.tables.dates import Span
from planner.tables.faults import quoted, some_of
from planner.tables.numbers import significant
from planner.tables.schema import DEMAND
from planner.tables.timeline import (
    DAYS_A_YEAR,
    DEFAULT_DAYS,
    Timeline,
    days_named,
    same_length,
)
from planner.tables.units import RATES, Unit
from planner.tables.values import Measure
from planner.words import counts, phrase, say

PERIODS_FROM_HISTORY = 12
LONGEST_LOOK_AHEAD = 12
_FAR_OFF = limits.PERIODS + LONGEST_LOOK_AHEAD + 1
_ROUNDING_SLACK = 1e-9


_TO_THE_NEAREST = (
    phrase(
        "{column} in {unit} is counted in periods of {days} days and rounded to the nearest "
        "period, for {items}."
    ),
    phrase("{column} is rounded to the nearest period, for {items}."),
)
_DOWN = (
    phrase(
        "{column} in {unit} is counted in periods of {days} days and rounded down, to 1 period at "
        "least, for {items}."
    ),
    phrase("{column} is rounded down, to 1 period at least, for {items}."),
)


@dataclass(frozen=True, slots=True)
class Horizon:
    """`columns` has Demand's column name for each planning period, and `later` for those after."""

    timeline: Timeline
    columns: tuple[str, ...]
    days_per_period: float
    later: tuple[str | None, ...] = ()

    @property
    def periods(self) -> int:
        return len(self.columns)

    def calendar(self) -> Calendar:
        return self.timeline.calendar(self.periods, self.days_per_period)

    def look_ahead(self, periods: int) -> Calendar | None:
        whole = self.timeline.calendar(self.periods + periods, self.days_per_period)
        later = slice(self.periods, None)
        calendar = Calendar(whole.labels[later], whole.starts[later], self.days_per_period)
        return calendar if periods else None

    def period(self, row: Row, column: str, *, at_end: bool = False) -> int | None:
        """The period that a cell names or falls in. `at_end` takes a month's last day."""
        when = self._when(row, column)
        if isinstance(when, Span):
            return self.timeline.containing(when.last if at_end else when.first)
        return when

    def day(self, row: Row, column: str) -> date | None:
        """The cell's date, or the first day of the period that it names."""
        when = row.value(column)
        if isinstance(when, int) and self.timeline.start:
            return self.timeline.first_day(when)
        return when.first if isinstance(when, Span) else None

    def last_usable(self, row: Row) -> int | None:
        when = self._when(row, "Expires")
        return self.timeline.last_through(when.last) if isinstance(when, Span) else when

    def expiry(self, row: Row, by_day: bool) -> tuple[int | None, float]:
        """The last period in which it can be used, and the share of that period."""
        last, when = self.last_usable(row), row.value("Expires")
        if last is None or not by_day or not isinstance(when, Span) or not 0 <= last < _FAR_OFF:
            return last, 1.0
        days = (when.last - self.timeline.first_day(last + 1)).days + 1
        return (last + 1, days / self.timeline.length(last + 1)) if days > 0 else (last, 1.0)

    def arrival(self, row: Row, column: str, by_day: bool) -> tuple[int | None, date | None]:
        """The first period that an open order serves, and its date where that is a day."""
        period, when = self.period(row, column), row.value(column)
        if period is None or not isinstance(when, Span) or when.months or not by_day:
            return period, None
        if 1 <= period < _FAR_OFF:
            days_in = (when.first - self.timeline.first_day(period)).days
            period += 2 * days_in > self.timeline.length(period)
        return period, when.first

    def days_late(self, row: Row, column: str) -> float:
        """How long before the plan's first day an open order was due."""
        when = row.value(column)
        if isinstance(when, Span) and self.timeline.start:
            return (self.timeline.start - when.last).days
        return -when * self.days_per_period if isinstance(when, int) else 0

    def lead_days(self, row: Row) -> float | None:
        """None for a whole number of periods."""
        value = row.value("Lead time")
        if isinstance(value, Measure):
            return value.amount * self._days_in(value.unit)
        is_fraction = isinstance(value, float) and not value.is_integer()
        return (row.number("Lead time") or 0.0) * self.days_per_period if is_fraction else None

    def lead_time(self, row: Row) -> int:
        periods = self._in_periods(row, "Lead time", _TO_THE_NEAREST)
        return 0 if periods is None else floor(periods + 0.5 + _ROUNDING_SLACK)

    def useful_life(self, row: Row, column: str = "Useful life") -> int | None:
        periods = self._in_periods(row, column, _DOWN)
        if periods == 0:
            remedy = say("Enter 1 or more, or leave it blank if the item never expires.")
            row.error(column, say("{column} is 0.", column=say(column)), remedy)
        return max(1, floor(periods + _ROUNDING_SLACK)) if periods else None

    def interval(self, row: Row, column: str) -> int:
        """To the nearest period, and 1 at least."""
        value, periods = row.value(column), row.number(column)
        if isinstance(value, Measure):
            periods = value.amount * self._days_in(value.unit) / self.days_per_period
        if periods == 0:
            row.error(column, say("{column} is 0.", column=say(column)), say("Enter 1 or more."))
        whole = max(1, floor((periods or 1) + 0.5))
        if periods and periods > 1 and not isclose(periods, whole, rel_tol=0.1):
            what = say(
                "{column} is taken as {periods}.", column=say(column), periods=counts.periods(whole)
            )
            row.warn(column, what, "")
        return whole

    def within_reach(self, period: int) -> int:
        """One that is far off is as good as any other, and may have no date."""
        return max(-_FAR_OFF, min(period, _FAR_OFF))

    def per_period(self, row: Row, column: str) -> float | None:
        """A rate such as "12 a year" for one period; None for any other cell."""
        value = row.value(column)
        lengths = {rate: length for length, rate in RATES.items()}
        if not isinstance(value, Measure) or value.unit not in lengths:
            return None
        periods = self._days_in(lengths[value.unit]) / self.days_per_period
        if not isclose(periods, 1):
            what = say(
                "{column} {unit} is converted to periods of {days_per_period} days, for {items}.",
                column=say(column),
                unit=say(value.unit),
                days_per_period=words.number(self.days_per_period, 1, trim=True),
            )
            row.warn(column, what, "")
        return significant(value.amount / periods)

    def _in_periods(self, row: Row, column: str, rounded: tuple[str, str]) -> float | None:
        value = row.value(column)
        if isinstance(value, Measure):
            what = say(
                rounded[0],
                column=say(column),
                unit=say(value.unit),
                days=words.number(self.days_per_period, 1, trim=True),
            )
            row.warn(column, what, "")
            return value.amount * self._days_in(value.unit) / self.days_per_period
        number = row.number(column)
        if number is not None and not number.is_integer():
            row.warn(column, say(rounded[1], column=say(column)), "")
        return number

    def _days_in(self, unit: Unit) -> float:
        # Where a period is a 30-day month, 24 months are 24 periods.
        year = 12 * DEFAULT_DAYS if self.days_per_period % DEFAULT_DAYS == 0 else DAYS_A_YEAR
        days = {Unit.DAYS: 1, Unit.WEEKS: 7, Unit.MONTHS: year / 12, Unit.QUARTERS: year / 4}
        return days.get(unit, year)

    def _when(self, row: Row, column: str) -> int | Span | None:
        value = row.value(column)
        if isinstance(value, Span) and self.timeline.start is None:
            row.error(
                column,
                say(
                    "{column} is the date {value}, but the periods of Demand are numbers, not "
                    "dates.",
                    column=say(column),
                    value=str(value),
                ),
                say(
                    "Head Demand's columns with dates, give a Start date in Settings, or enter a "
                    "period's number here."
                ),
            )
            return None
        text = row.rows.content.columns[column][row.index]
        if not isinstance(text, str):
            return value if isinstance(value, int | Span) else None
        days = days_named(text) if isinstance(value, int) else None
        if days and not same_length(days, self.days_per_period):
            what = say(
                "{column} is {text}, but a period is {days_per_period} days.",
                column=say(column),
                text=quoted(text),
                days_per_period=words.number(self.days_per_period, 1, trim=True),
            )
            row.error(column, what, say("Enter a period's number, or a date."))
            return None
        return value if isinstance(value, int | Span) else None


def horizon_of(demand: Rows, history: Series, settings: Settings) -> Horizon:
    series = series_of(demand)
    timeline, available = series.timeline, series.last
    has_figures = any(map(demand.has, series.columns.values()))
    if not series.columns or (history.timeline.start and not timeline.start and not has_figures):
        series, available = Series(timeline, {}), available or PERIODS_FROM_HISTORY
        timeline = history.timeline.after(history.last)
        if timeline.start and (start := settings.day("Start date")):
            timeline = timeline.after(timeline.containing(start) - 1)
    periods = int(settings.number_or("Periods", available))
    if periods > limits.PERIODS:
        what = say(
            "There are {periods} planning periods, and the limit is {most}.",
            periods=periods,
            most=limits.PERIODS,
        )
        remedy = say(
            "Set Periods in Settings to {periods} or fewer, or use longer periods.",
            periods=limits.PERIODS,
        )
        if settings.number("Periods"):
            settings.error("Periods", what, remedy)
        else:
            demand.findings.error(demand.header(series.columns[available]), what, remedy)
        periods = min(available, limits.PERIODS)
    elif has_figures:
        _report_gaps(demand, series, periods, settings)
    columns = tuple(series.columns.get(n) or timeline.header(n) for n in range(1, periods + 1))
    days = settings.number_or("Days per period", timeline.days_per_period)
    if (
        timeline.start
        and len(series.columns) > 1
        and not same_length(days, timeline.days_per_period)
    ):
        what = say(
            "Days per period is {days}, but the dates of {demand} are {days_per_period} days "
            "apart.",
            days=words.number(days, 1, trim=True),
            demand=say(DEMAND),
            days_per_period=words.number(timeline.days_per_period, 1, trim=True),
        )
        settings.warn("Days per period", what, say("Clear it, unless that is meant."))
    if has_figures and timeline.start and (start := settings.day("Start date")):
        _report_other_start(timeline, start, settings)
    if timeline.start is None and (start := settings.day("Start date")):
        timeline = Timeline.starting(start, days)
        days = settings.number_or("Days per period", timeline.days_per_period)
    later = tuple(map(series.columns.get, range(periods + 1, min(series.last, _FAR_OFF + 3) + 1)))
    return Horizon(timeline, columns, days, later)


def _report_other_start(timeline: Timeline, start: date, settings: Settings) -> None:
    if timeline.containing(start) != 1:
        what = say(
            "The Start date is not used, since the dates of Demand begin with {period}.",
            period=timeline.label(1),
        )
        remedy = say("To move the plan on, start the next period: on the Next month page.")
        settings.warn("Start date", what, remedy)


def _report_gaps(demand: Rows, series: Series, periods: int, settings: Settings) -> None:
    if periods > series.last:
        what = say(
            "Periods is {periods}, but Demand ends with period {last}.",
            periods=periods,
            last=series.last,
        )
        settings.error("Periods", what, say("Add the missing periods to Demand, or lower Periods."))
    for period, header in series.columns.items():
        if period < 1 and any(demand.values[header]):
            what = say(
                "Demand has figures for period {period}, but periods count from 1.", period=period
            )
            demand.findings.error(
                demand.header(header), what, say("Renumber or remove the column.")
            )
    for period in range(1, min(periods, series.last) + 1):
        header = series.columns.get(period, "")
        if not header or not demand.has(header):
            places = (demand.header(name) for n, name in series.columns.items() if n >= period)
            demand.findings.error(
                next((place for place in places if place.cell), demand.header(header)),
                say(
                    "Period {label} is missing from {demand}.",
                    label=series.timeline.label(period),
                    demand=say(DEMAND),
                ),
                say("Fill in its column, with 0 where nothing is needed."),
            )
    unused = [name for name in demand.content.periods if name not in series.columns.values()]
    if unused and not settings.number("Periods") and not any(map(demand.has, unused)):
        what = say(
            "Demand is empty for {unused}, so the plan ends before that.", unused=some_of(unused)
        )
        remedy = say("Enter 0 to plan a period in which nothing is needed.")
        demand.findings.warn(lambda: demand.header(unused[0]), what, remedy)
