"""Periods as Excel holds them: real dates where the plan has a calendar, and else numbers."""

from datetime import date

from planner.domain import Calendar
from planner.reports.frames import period_label

DAY = "d mmm yyyy"


def period_value(calendar: Calendar, period: int) -> date | int | str:
    """A dated period is its first day."""
    if calendar.starts and 1 <= period <= len(calendar.starts):
        return calendar.starts[period - 1]
    label = period_label(calendar, period)
    return int(label) if label.isdecimal() else label


def period_format(calendar: Calendar) -> str:
    if not calendar.starts:
        return "0"
    whole_months = calendar.days_per_period >= 28 and all(day.day == 1 for day in calendar.starts)
    return "mmm yyyy" if whole_months else DAY
