"""The table that remembers one plan: to keep its lines, and to say what has moved since."""

from collections.abc import Iterable

from planner.domain import OrderLine, Plan
from planner.tables import Tables
from planner.tables.schema import EARLIER_QUANTITY, EXPECTED_USE, LAST_PLAN
from planner.tables.tables import Content
from planner.tables.text import Cell

Records = list[dict[str, Cell]]


def after_sending(tables: Tables, plan: Plan, sent: Iterable[OrderLine]) -> Tables:
    """What last period's plan had stays beside the lines to keep."""
    gone = set(sent)
    records = {
        (row["Item"], row["Supplier"], row["Period"]): row | {"Quantity": None}
        for row in tables.contents[LAST_PLAN].records()
        if row[EARLIER_QUANTITY] is not None or row[EXPECTED_USE] is not None
    }
    for line in (plan.whole_run or plan).orders:
        if line not in gone:
            key = (line.item, line.supplier, float(line.period))
            records[key] = records.get(key, {}) | _record(line, 0)
    return tables.with_content(Content.of_records(LAST_PLAN, list(records.values())))


def after_moving(tables: Tables, plan: Plan, periods: int) -> Tables:
    later = (line for line in (plan.whole_run or plan).orders if line.period > periods)
    records = [_record(line, periods) | {EARLIER_QUANTITY: float(line.quantity)} for line in later]
    records += [
        {"Item": item.code, "Period": 0.0, EXPECTED_USE: float(expected[periods - 1])}
        for item in plan.problem.items
        if not item.members and (expected := item.expected_demand or item.demand)
    ]
    return tables.with_content(Content.of_records(LAST_PLAN, records))


def _record(line: OrderLine, shift: int) -> dict[str, Cell]:
    return {
        "Item": line.item,
        "Supplier": line.supplier,
        "Period": float(line.period - shift),
        "Quantity": float(line.quantity),
    }
