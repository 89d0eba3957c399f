"""From files or tables to a problem, with forecasts for the items that have only history."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from os import PathLike
from typing import TYPE_CHECKING

from planner.domain import Calendar, Collapse, Problem
from planner.domain.split import range_ends
from planner.domain.today import today as the_date
from planner.samples import Sample
from planner.tables import (
    Adjustments,
    History,
    Tables,
    adjust,
    build_problem,
    read,
    set_demand,
    set_setting,
    sources_at,
)
from planner.tables.building.problem import build
from planner.tables.redating import redated
from planner.tables.schema import SITE

if TYPE_CHECKING:
    from planner.uncertainty.forecast import Forecasts

_AS_GIVEN = Adjustments()


def load(
    *paths: str | PathLike[str],
    answers: Mapping[str, str] | None = None,
    today: date | None = None,
    site: str | None = None,
) -> Problem:
    """Read workbooks, CSV files or folders of them. Raises InputError with all their faults."""
    return replace(problem_of(load_tables(*paths, answers=answers, site=site)), today=today)


def load_tables(
    *paths: str | PathLike[str], answers: Mapping[str, str] | None = None, site: str | None = None
) -> Tables:
    """The tables may have faults. Raises InputError only where a file cannot be read."""
    return for_site(read(sources_at(paths), answers=answers).tables, site)


def for_site(tables: Tables, site: str | None) -> Tables:
    """With None, the setting Site stays as it is."""
    return tables if site is None else set_setting(tables, SITE, site)


def sample_tables(sample: Sample) -> Tables:
    """One with dates starts in the present month."""
    tables = load_tables(sample.path)
    return redated(tables, sample.first_month, the_date()) if sample.first_month else tables


def problem_of(tables: Tables, adjustments: Adjustments = _AS_GIVEN) -> Problem:
    return knowing_split(build_problem(planned_tables(tables, adjustments)), adjustments)


def knowing_split(problem: Problem, adjustments: Adjustments) -> Problem:
    """The tables hold a split budget's amounts, but not that they follow the budget."""
    last = problem.periods - problem.unbudgeted_periods
    return replace(problem, budget_split=range_ends(last, adjustments.budget_every))


def planned_tables(tables: Tables, adjustments: Adjustments = _AS_GIVEN) -> Tables:
    """The tables that give the same plan with no slider. What is forecast stays blank in them."""
    return adjust(tables, adjustments)


def forecasts_of(history: History, periods: int) -> "tuple[Forecasts, list[Collapse | None]]":
    """From the history as corrected for stock-outs, with each item's collapse in use, if any."""
    from planner.uncertainty.forecast import forecast_history
    from planner.uncertainty.stock_outs import demand_of

    past = demand_of(history.known, Calendar.numbered(0, history.days_per_period), history.corrects)
    forecasts = forecast_history(past.demand, periods, history.season, tempered=history.corrects)
    return forecasts, past.collapses


def with_forecasts(tables: Tables) -> Tables:
    """Type the forecasts into Demand, where more history no longer changes them."""
    built = build(tables)
    if built.problem is None or any(fault.is_error for fault in built.faults):
        return tables
    items = [item for item in built.sound_problem().items if item.is_forecast]
    figures = {item.code: item.expected_demand or item.demand for item in items}
    return set_demand(tables, figures) if figures else tables
