"""Periods and dates as the tables hold them."""

from datetime import date

from planner.tables.text import Cell
from planner.tables.timeline import Timeline


def period_cell(timeline: Timeline, period: int) -> Cell:
    return timeline.header(period) if timeline.start else float(period)


def first_day_cell(timeline: Timeline, period: int) -> Cell:
    return timeline.first_day(period).isoformat() if timeline.start else float(period)


def last_day_cell(timeline: Timeline, period: int) -> Cell:
    return timeline.last_day(period).isoformat() if timeline.start else float(period)


def when_cell(when: date | int) -> Cell:
    return float(when) if isinstance(when, int) else when.isoformat()
