"""Fills in what a problem leaves to be worked out: forecasts, the look-ahead and safety stocks."""

from dataclasses import replace
from math import floor
from statistics import fmean

from planner.domain import Item, Outlook, Problem, whole_demand
from planner.uncertainty.buffers import COMING_PERIODS, buffer_of, coming_demand, covered_periods

_LAST_PERIODS = 3


def advise(problem: Problem) -> Problem:
    """It starts from what the planner stated, so it can be run again on its own result."""
    ahead = len(problem.look_ahead.labels) if problem.look_ahead else 0
    periods = problem.periods + ahead + COMING_PERIODS
    outlooks: dict[str, Outlook] = {}
    if past := [item for item in problem.items if item.has_history]:
        # NumPy alone would take longer to load than a small plan with no history.
        from planner.uncertainty.outlooks import outlooks_of

        covers = [covered_periods(item) for item in past]
        found = outlooks_of(past, covers, periods, problem.calendar, problem.advice)
        outlooks = {item.code: outlook for item, outlook in zip(past, found, strict=True)}
    items = (_advised(item, outlooks.get(item.code), problem, periods) for item in problem.items)
    return replace(problem, items=tuple(items))


def _advised(item: Item, outlook: Outlook | None, problem: Problem, periods: int) -> Item:
    planned, run = problem.periods, periods - COMING_PERIODS
    item = replace(item, outlook=outlook)
    expected = _expected_demand(item, problem, periods)
    whole = whole_demand(expected[:run])
    maximum = item.maximum
    if maximum:
        months = maximum.months * problem.calendar.periods_per_month
        most = (floor(round(months * units, 6)) for units in coming_demand(expected))
        maximum = replace(maximum, units=tuple(most))
    is_whole = tuple(expected[:run]) == whole
    return replace(
        item,
        demand=whole[:planned],
        expected_demand=() if is_whole else tuple(expected[:planned]),
        look_ahead=whole[planned:],
        expected_later=() if is_whole else tuple(expected[planned:run]),
        buffer=buffer_of(item, expected, problem),
        maximum=maximum,
    )


def _expected_demand(item: Item, problem: Problem, periods: int) -> list[float]:
    """After the plan: as stated, else the forecast, else as a year before, else as of late."""
    scale, planned = problem.advice.forecast_scale, problem.periods
    forecast = [round(units * scale, 2) for units in item.outlook.forecast] if item.outlook else []
    if part := item.part_given:
        given = [*part.demand, *[fmean(part.demand[-_LAST_PERIODS:])] * periods]
        others = (round(units * part.forecast_share, 2) for units in forecast or [0.0] * periods)
        return [units + own for units, own in zip(others, given, strict=False)]
    if item.is_forecast:
        return forecast or [0.0] * periods
    expected = list(item.expected_demand or item.demand)
    if not any(expected[-_LAST_PERIODS:]):
        # The planner has run the item down, which its history cannot know.
        forecast = []
    year, of_late = problem.calendar.periods_a_year, fmean(expected[-_LAST_PERIODS:])
    for t in range(planned, periods):
        later = item.later_demand[t - planned : t - planned + 1]
        if later and later[0] is not None:
            expected.append(later[0])
            of_late = fmean(expected[-_LAST_PERIODS:])
        elif forecast:
            expected.append(forecast[t])
        else:
            expected.append(expected[t - year] if t >= year else of_late)
    return expected
