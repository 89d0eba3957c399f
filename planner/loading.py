"""From files or tables to a problem, with forecasts for the items that have only history."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike

from planner.domain import Problem
from planner.domain.split import range_ends
from planner.tables import Adjustments, Tables, adjust, build_problem, read, set_demand, sources_at
from planner.tables.building.history import forecast_task
from planner.tables.faults import Fault, items_named
from planner.tables.schema import DEMAND, HISTORY

_AS_GIVEN = Adjustments()


def load(*paths: str | PathLike[str], answers: Mapping[str, str] | None = None) -> Problem:
    """Read workbooks, CSV files or folders of them. Raises InputError with all their faults."""
    return problem_of(load_tables(*paths, answers=answers))


def load_tables(*paths: str | PathLike[str], answers: Mapping[str, str] | None = None) -> Tables:
    """The tables may have faults. Raises InputError only where a file cannot be read."""
    return read(sources_at(paths), answers=answers).tables


def problem_of(tables: Tables, adjustments: Adjustments = _AS_GIVEN) -> Problem:
    return knowing_split(build_problem(planned_tables(tables, adjustments)), adjustments)


def knowing_split(problem: Problem, adjustments: Adjustments) -> Problem:
    """The tables hold a split budget's amounts, but not that they follow the budget."""
    return replace(problem, budget_split=range_ends(problem.periods, adjustments.budget_every))


def planned_tables(tables: Tables, adjustments: Adjustments = _AS_GIVEN) -> Tables:
    """The tables that give the same plan with no forecast or slider."""
    return adjust(with_forecasts(tables), adjustments)


def with_forecasts(tables: Tables) -> Tables:
    """Fill in Demand for the items that have only History, unless those tables have errors."""
    task = forecast_task(tables)
    if task is None:
        return tables
    from planner.uncertainty.forecast import forecast_history, season_length

    rows = [[float("nan") if past is None else past for past in row] for row in task.rows.values()]
    means = forecast_history(rows, task.periods, season_length(task.days_per_period)).mean
    tables = set_demand(tables, dict(zip(task.rows, means.round(2).tolist(), strict=True)))
    what = f"Demand is forecast from {HISTORY} for {items_named(list(task.rows))}."
    demand = tables.contents[DEMAND]
    remarks = (*demand.remarks, Fault.warning(HISTORY, "", what, ""))
    return tables.with_content(replace(demand, remarks=remarks))
