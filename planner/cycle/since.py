"""What has moved since the plan of the period before."""

from collections import Counter
from dataclasses import dataclass

from planner.cycle.past import last_use
from planner.domain import Plan
from planner.tables import Tables
from planner.tables.building.case import Case
from planner.tables.schema import EARLIER_QUANTITY, EXPECTED_USE, LAST_PLAN


@dataclass(frozen=True, slots=True)
class Use:
    """`value` is the difference at the item's lowest price."""

    item: str
    expected: float
    used: float
    value: float


@dataclass(frozen=True, slots=True)
class OrderChange:
    item: str
    supplier: str
    period: int
    before: int
    now: int
    value: float


@dataclass(frozen=True, slots=True)
class Since:
    """Each has the largest value first."""

    uses: list[Use]
    orders: list[OrderChange]


def has_moved_on(tables: Tables) -> bool:
    return any(cell is not None for cell in tables.contents[LAST_PLAN].columns[EXPECTED_USE])


def since_last_plan(tables: Tables, plan: Plan) -> Since:
    """An order that has been sent counts as ordered. The period that is new is no change."""
    case = Case(tables)
    prices = {item.code: item.lowest_price for item in plan.problem.real_items.values()}
    used, uses = last_use(case), []
    before: Counter[tuple[str, str, int]] = Counter()
    for row in (row for row in case.rows[LAST_PLAN] if row.item in prices):
        if (expected := row.number(EXPECTED_USE)) is not None and row.item in used:
            value = (used[row.item] - expected) * prices[row.item]
            uses.append(Use(row.item, expected, used[row.item], value))
        if units := row.number(EARLIER_QUANTITY):
            before[row.item, row.text("Supplier"), case.horizon.period(row, "Period") or 0] += int(
                units
            )
    now = Counter({(line.item, line.supplier, line.period): line.quantity for line in plan.orders})
    for line in (line for line in case.book.lines if line.item in prices and line.period >= 1):
        now[line.item, line.supplier, line.period] += line.received + line.outstanding
    orders = [
        OrderChange(*key, before[key], now[key], (now[key] - before[key]) * prices[key[0]])
        for key in sorted({*before, *now})
        if before[key] != now[key] and 1 <= key[2] < plan.problem.periods
    ]
    return Since(
        sorted(uses, key=lambda each: -abs(each.value)),
        sorted(orders, key=lambda each: -abs(each.value)),
    )
