"""The sliders, applied to the tables so that an exported plan holds what was planned."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, floor, inf

from planner.domain.split import range_ends, shares_of
from planner.tables.building.case import Case
from planner.tables.building.settings import conventions_of
from planner.tables.edits import set_setting
from planner.tables.faults import CellError
from planner.tables.numbers import significant
from planner.tables.schema import BUDGET, BUDGETS, DEMAND, INPUT, OFFERS, SCHEMA, WAREHOUSE
from planner.tables.tables import Tables
from planner.tables.text import Cell
from planner.tables.values import Measure, Value, parse_column


@dataclass(frozen=True, slots=True)
class Adjustments:
    """A budget or warehouse of None stays as in the tables, and `math.inf` is no limit.

    `budget_every` shares the budget evenly among ranges of that many periods.
    """

    budget: float | None = None
    warehouse: float | None = None
    capacity_percent: float = 100
    demand_percent: float = 100
    safety_stock_percent: float = 100
    budget_every: int | None = None


def adjust(tables: Tables, adjustments: Adjustments) -> Tables:
    for name, limit in ((BUDGET, adjustments.budget), (WAREHOUSE, adjustments.warehouse)):
        if limit is not None:
            tables = set_setting(tables, name, None if limit == inf else limit)
    for name in (INPUT, OFFERS):
        tables = _scaled(tables, name, "Supplier capacity", adjustments.capacity_percent, floor)
    tables = _scaled(tables, INPUT, "Safety stock", adjustments.safety_stock_percent, ceil)
    for column in (*tables.contents[DEMAND].periods, "Standard deviation"):
        tables = _scaled(tables, DEMAND, column, adjustments.demand_percent, float)
    return _split_budget(tables, adjustments.budget_every) if adjustments.budget_every else tables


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
    shares = shares_of(case.settings.number(BUDGET), range_ends(case.horizon.periods, every))
    if not shares:
        return tables
    ranges: list[dict[str, Cell]] = [
        {"From": float(each.first), "To": float(each.last), "Amount": each.amount}
        for each in shares
    ]
    return tables.with_content(tables.contents[BUDGETS].appending(ranges))
