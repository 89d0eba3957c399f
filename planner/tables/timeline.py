"""Evenly spaced periods, and the period in which a date falls."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from math import gcd, isclose

from dateutil.relativedelta import relativedelta

from planner import words
from planner.domain import Calendar
from planner.tables.dates import Span, When, parse_moment
from planner.tables.text import name_key
from planner.words import english, phrase

DAYS_A_YEAR = 365
DEFAULT_DAYS = 30.0
_DAYS_BY_WORD = {
    **dict.fromkeys(("w", "wk", "week", "semana", "semaine"), 7.0),
    **dict.fromkeys(("q", "quarter", "trimestre"), DAYS_A_YEAR / 4),
}


@dataclass(frozen=True, slots=True)
class Timeline:
    """Periods of so many months or days from `start`; with no start, they are only numbered.

    It runs on in both directions, so that period 0 is the one before the first.
    """

    start: date | None = None
    months: int = 0
    days: int = 0

    @classmethod
    def through(cls, spans: Sequence[Span]) -> "Timeline":
        """The longest even step that puts each of these dates in a period of its own."""
        days = sorted({span.first for span in spans})
        gaps = [(after - before).days for before, after in pairwise(days)]
        months = [12 * day.year + day.month for day in days]
        same_day = len({day.day for day in days}) == 1
        month_ends = all(day == Span(day.replace(day=1), 1).last for day in days)
        four_weekly = set(gaps) == {28} and not same_day and not month_ends
        if len(set(months)) < len(days) or four_weekly or min(gaps, default=28) < 26:
            return cls(days[0], days=gcd(*gaps))
        step = gcd(*(after - before for before, after in pairwise(months)))
        step = 3 if spans[0].months == 3 or step == 3 else 1
        first = days[0].replace(day=1)
        if step == 3 and not spans[0].months and first.month % 3 == 0 and days[0].day >= 30:
            first -= relativedelta(months=2)
        return cls(first, months=step)

    @classmethod
    def of_headers(cls, headers: Sequence[str]) -> "Timeline":
        spans = [when for when in map(header_period, headers) if isinstance(when, Span)]
        return cls.through(spans) if spans else cls()

    @classmethod
    def starting(cls, start: date, days_per_period: float) -> "Timeline":
        for months in (1, 3):
            if 30 * months <= days_per_period <= 31 * months:
                return cls(start, months=months)
        return cls(start, days=max(1, round(days_per_period)))

    @property
    def days_per_period(self) -> float:
        return self.months * DAYS_A_YEAR / 12 or float(self.days) or DEFAULT_DAYS

    def first_day(self, period: int) -> date:
        assert self.start is not None
        if self.months:
            return _months_after(self.start, self.months * (period - 1))
        return self.start + timedelta(days=self.days * (period - 1))

    def last_day(self, period: int) -> date:
        return self.first_day(period + 1) - timedelta(days=1)

    def length(self, period: int) -> int:
        return (self.first_day(period + 1) - self.first_day(period)).days

    def containing(self, day: date) -> int:
        assert self.start is not None
        if not self.months:
            return (day - self.start).days // self.days + 1
        months = 12 * (day.year - self.start.year) + day.month - self.start.month
        if day.day < self.start.day and day < self.start + relativedelta(months=months):
            months -= 1
        return months // self.months + 1

    def last_through(self, day: date) -> int:
        """The last period that is over by the end of this day."""
        return self.containing(min(day, date.max - timedelta(days=1)) + timedelta(days=1)) - 1

    def period_of(self, when: When) -> int:
        return when if isinstance(when, int) else self.containing(when.first)

    def after(self, periods: int) -> "Timeline":
        return replace(self, start=self.first_day(periods + 1)) if self.start else self

    def header(self, period: int) -> str:
        """The period's column name in a table."""
        return str(self._span(period)) if self.start else str(period)

    def label(self, period: int) -> str:
        """The period's name in a plan. It is English, and `shown` translates it."""
        if self.start is None:
            return str(period)
        span = self._span(period)
        day = span.first
        if span.months == 3:
            return phrase("Q{quarter} {year}", quarter=day.month // 3 + 1, year=str(day.year))
        return english(words.month(day) if span.months else words.day(day))

    def calendar(self, periods: int, days_per_period: float) -> Calendar:
        numbers = range(1, periods + 1)
        starts = tuple(map(self.first_day, numbers)) if self.start else ()
        return Calendar(tuple(map(self.label, numbers)), starts, days_per_period)

    def _span(self, period: int) -> Span:
        day = self.first_day(period)
        if not self.months or day.day != 1:
            return Span(day)
        return Span(day, 3 if self.months == 3 and day.month % 3 == 1 else 1)


@lru_cache(maxsize=1024)
def _months_after(start: date, months: int) -> date:
    return start + relativedelta(months=months)


def header_period(header: str) -> When | None:
    """The period that a column name stands for, if that is beyond doubt."""
    moment = parse_moment(header)
    if moment is None or moment.ambiguous:
        return None
    when = moment.value(None)
    return None if isinstance(when, Span) and when.first.year > 2200 else when


def days_named(text: str) -> float | None:
    """The length of a period that is numbered as "Week 3" or "Q1"."""
    return _DAYS_BY_WORD.get(name_key(text).rstrip("0123456789"))


def same_length(days: float, other: float) -> bool:
    """Months are 28 to 31 days."""
    return isclose(days, other, rel_tol=0.1)
