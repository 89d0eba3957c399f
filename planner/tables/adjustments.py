"""The sliders, applied to the tables so that an exported plan holds what was planned."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, floor, inf

from planner.domain import Ved
from planner.domain.booked import charged_by
from planner.domain.split import range_ends, shares_of
from planner.tables.building.advice import has_automatic_safety_stock
from planner.tables.building.case import Case
from planner.tables.building.settings import conventions_of, limit_of
from planner.tables.edits import set_setting
from planner.tables.faults import CellError
from planner.tables.numbers import significant
from planner.tables.schema import (
    BUDGET,
    BUDGETS,
    BUFFER_SCALE,
    DEMAND,
    FORECAST_SCALE,
    HISTORY,
    INPUT,
    MONTHLY_USE,
    OFFERS,
    SAFETY_MONTHS,
    SCHEMA,
    TARGETS,
    WAREHOUSE,
    WHERE_BLANK,
)
from planner.tables.tables import Tables
from planner.tables.text import Cell
from planner.tables.values import Measure, Value, parse_column


@dataclass(frozen=True, slots=True)
class Adjustments:
    """A budget or warehouse of None stays as in the tables, and `math.inf` is no limit.

    `budget_every` shares the budget evenly among ranges of that many periods. `vital_target` is the
    chance of running out, in percent, that automatic safety stock allows Vital items.
    """

    budget: float | None = None
    warehouse: float | None = None
    capacity_percent: float = 100
    demand_percent: float = 100
    safety_stock_percent: float = 100
    budget_every: int | None = None
    vital_target: float | None = None


def adjust(tables: Tables, adjustments: Adjustments) -> Tables:
    for name, limit in ((BUDGET, adjustments.budget), (WAREHOUSE, adjustments.warehouse)):
        if limit is not None:
            tables = set_setting(tables, name, None if limit == inf else limit)
    for name in (INPUT, OFFERS):
        tables = _scaled(tables, name, "Supplier capacity", adjustments.capacity_percent, floor)
    tables = _scaled(tables, INPUT, "Safety stock", adjustments.safety_stock_percent, ceil)
    for column in (*tables.contents[DEMAND].periods, "Standard deviation"):
        tables = _scaled(tables, DEMAND, column, adjustments.demand_percent, float)
    tables = _scaled(tables, INPUT, MONTHLY_USE, adjustments.demand_percent, float)
    if tables.row_count(HISTORY):
        tables = _scaled_setting(tables, FORECAST_SCALE, adjustments.demand_percent)
    if adjustments.safety_stock_percent != 100 and _has_worked_out_buffers(tables):
        tables = _scaled_setting(tables, BUFFER_SCALE, adjustments.safety_stock_percent)
    if adjustments.vital_target is not None:
        tables = set_setting(tables, TARGETS[Ved.VITAL], adjustments.vital_target)
    return _split_budget(tables, adjustments.budget_every) if adjustments.budget_every else tables


def _has_worked_out_buffers(tables: Tables) -> bool:
    in_months = any(tables.contents[INPUT].columns[SAFETY_MONTHS]) or limit_of(tables, WHERE_BLANK)
    return bool(in_months) or has_automatic_safety_stock(tables)


def _scaled_setting(tables: Tables, name: str, percent: float) -> Tables:
    stated = limit_of(tables, name)
    if percent == 100 or (stated is None and tables.setting(name) is not None):
        return tables
    return set_setting(
        tables, name, significant(percent * (1.0 if stated is None else stated / 100))
    )


def _scaled(
    tables: Tables, name: str, column: str, percent: float, rounding: Callable[[float], float]
) -> Tables:
    if percent == 100:
        return tables

    def scaled(cell: Cell, value: Value | CellError) -> Cell:
        if isinstance(value, Measure):
            return str(Measure(round(value.amount * percent / 100, 6), value.unit))
        if isinstance(value, float):
            return significant(float(rounding(round(value * percent / 100, 9))))
        return cell

    content = tables.contents[name]
    cells = content.columns[column]
    values = parse_column(cells, SCHEMA[name].column(column), conventions_of(tables))
    return tables.with_content(content.with_columns({column: list(map(scaled, cells, values))}))


def _split_budget(tables: Tables, every: int) -> Tables:
    case = Case(tables)
    budget, overall = case.settings.number(BUDGET), case.overall
    left = None if budget is None else overall.charged.left_of(budget)
    shares = shares_of(left, range_ends(min(overall.last, case.horizon.periods), every))
    if not shares:
        return tables
    ranges: list[dict[str, Cell]] = []
    for each in shares:
        # A share is of what is left, so the orders that its range has paid for come on top.
        booked = charged_by(case.book.lines, each.first, each.last, 0.0).total
        amount = round(each.amount + booked, 2)
        ranges.append({"From": float(each.first), "To": float(each.last), "Amount": amount})
    return tables.with_content(tables.contents[BUDGETS].appending(ranges))
