"""A plan as DataFrames, under the column names that a planner reads. Periods count from 1."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import nan

import pandas as pd

from planner.domain import Calendar, Floor, ItemPlan, LedgerRow, Plan, Problem, Resource, Ved
from planner.reports import wording
from planner.reports.budgets import accounts
from planner.reports.item_notices import unit_price
from planner.reports.limit_notices import holding_by_period
from planner.reports.reasons import each_reason
from planner.reports.shortages import CAUSE_NAMES
from planner.words import phrase, say, shown

PERIOD_COLUMNS = (
    phrase("Period"),
    phrase("Arrives"),
    phrase("Expires"),
    phrase("From"),
    phrase("To"),
    phrase("Lasts through"),
)

_ITEM = {phrase("Item"): "str", phrase("Name"): "str", "VED": "str"}
_LEDGER_COLUMNS = {
    "period": phrase("Period"),
    "opening": phrase("Opening"),
    "received": phrase("Received"),
    "issued": phrase("Issued"),
    "short": phrase("Short"),
    "expired": phrase("Expired"),
    "closing": phrase("Closing"),
}
_FLOOR_NAMES = {Floor.SERVICE: phrase("Service level"), Floor.SAFETY_STOCK: phrase("Safety stock")}


def orders(plan: Plan, period: int | None = None) -> pd.DataFrame:
    """Every new or locked order line, or those placed in one period, by period and supplier."""
    rows = [
        (
            *_identity(each, line.item),
            line.supplier,
            line.period,
            line.arrives,
            line.packs,
            line.offer.pack_size,
            line.quantity,
            line.offer.price,
            line.value,
            line.offer.order_cost,
            line.locked,
        )
        for each in plan.items
        for line in (own.real for own in each.orders)
        if period in (None, line.period)
    ]
    columns = {
        **_ITEM,
        phrase("Supplier"): "str",
        **dict.fromkeys(
            [
                phrase("Period"),
                phrase("Arrives"),
                phrase("Packs"),
                phrase("Pack size"),
                phrase("Quantity"),
            ],
            "int64",
        ),
        **dict.fromkeys([phrase("Price"), phrase("Value"), phrase("Order cost")], "float64"),
        phrase("Locked"): "bool",
    }
    return _frame(rows, columns).sort_values(["Period", "Supplier"], ignore_index=True)


def explained_orders(plan: Plan, period: int | None = None) -> pd.DataFrame:
    """`orders`, with why each quantity is what it is."""
    rows = [
        (
            *(each.line.item, each.line.supplier, each.line.period),
            *(each.on_hand, each.on_order, each.use, each.safety_stock, each.lasts_through),
            str(each.sentence),
        )
        for each in each_reason(plan, period)
    ]
    keys = {"Item": "str", "Supplier": "str", "Period": "int64"}
    columns = {
        phrase("On hand"): "int64",
        phrase("On order"): "int64",
        phrase("Use a period"): "float64",
        phrase("Safety stock"): "int64",
        phrase("Lasts through"): "int64",
        phrase("Reason"): "str",
    }
    return orders(plan, period).merge(_frame(rows, keys | columns), "left", list(keys))


def order_grid(plan: Plan) -> pd.DataFrame:
    """The units of each item to order in each period."""
    rows = []
    for each in plan.items:
        codes = [member.item.code for member in each.item.members] or [each.item.code]
        units = {code: [0] * plan.problem.periods for code in codes}
        for line in (own.real for own in each.orders):
            units[line.item][line.period - 1] += line.quantity
        rows += [(*_identity(each, code), *own, sum(own)) for code, own in units.items()]
    return _frame(
        rows,
        _ITEM | dict.fromkeys([*wording.labels(plan.problem.calendar), phrase("Total")], "int64"),
    )


def by_supplier(plan: Plan, period: int | None = None) -> pd.DataFrame:
    """What is ordered from each supplier, the largest first. `Total` includes order costs."""
    lines = orders(plan, period).assign(Lines=1)
    totals = lines.groupby("Supplier", as_index=False)[["Lines", "Value", "Order cost"]].sum()
    totals["Total"] = totals["Value"] + totals["Order cost"]
    return totals.sort_values(["Total", "Supplier"], ascending=[False, True], ignore_index=True)


def supplier_grid(plan: Plan) -> pd.DataFrame:
    """The value of the goods ordered from each supplier in each period, the largest first."""
    values: dict[str, list[float]] = {}
    for line in plan.orders:
        by_period = values.setdefault(line.supplier, [0.0] * plan.problem.periods)
        by_period[line.period - 1] += line.value
    rows = [(supplier, *each, sum(each)) for supplier, each in values.items()]
    amounts = dict.fromkeys([*wording.labels(plan.problem.calendar), phrase("Total")], "float64")
    grid = _frame(rows, {phrase("Supplier"): "str"} | amounts)
    return grid.sort_values(["Total", "Supplier"], ascending=[False, True], ignore_index=True)


def stock(plan: Plan, item: str | None = None) -> pd.DataFrame:
    """The ledger of every item, or of one, period by period."""
    rows = [
        (each.item.code, each.item.name, *row, row.issued + row.short, floor)
        for each in _chosen(plan, item)
        for row, floor in zip(each.ledger, each.item.safety_floors, strict=True)
    ]
    figures = [
        *(_LEDGER_COLUMNS[field] for field in LedgerRow._fields),
        phrase("Demand"),
        phrase("Safety stock"),
    ]
    frame = _frame(
        rows, {phrase("Item"): "str", phrase("Name"): "str"} | dict.fromkeys(figures, "int64")
    )
    frame.insert(frame.columns.tolist().index("Issued"), phrase("Demand"), frame.pop("Demand"))
    return frame


def lots(plan: Plan, item: str | None = None) -> pd.DataFrame:
    """Each lot and delivery, with the units that expire and their value.

    Stock on hand has no `Arrives`. `Expires` is the last usable period, below 1 where it is past.
    """
    return _lots(_chosen(plan, item))


def expiries(plan: Plan) -> pd.DataFrame:
    """The lots and deliveries of which something expires or has expired, the earliest first."""
    frame = _lots(each for each in plan.items if any(batch.expired for batch in each.batches))
    frame = frame[frame["Expired"] > 0]
    return frame.sort_values(["Expires", "Value lost"], ascending=[True, False], ignore_index=True)


def shortfalls(plan: Plan) -> pd.DataFrame:
    """The units below a service level or a safety stock, and why; the most serious first."""
    identity = {each.item.code: _identity(each) for each in plan.items}
    rank = {item.code: list(Ved).index(item.ved) for item in plan.problem.items}
    ordered = sorted(plan.shortfalls, key=lambda s: (s.kind is not Floor.SERVICE, rank[s.item]))
    rows = [
        (
            *identity[each.item],
            each.period,
            say(_FLOOR_NAMES[each.kind]),
            each.quantity,
            say(CAUSE_NAMES[each.cause]),
        )
        for each in ordered
    ]
    columns = {
        phrase("Period"): "int64",
        phrase("Below"): "str",
        phrase("Quantity"): "int64",
        phrase("Cause"): "str",
    }
    return _frame(rows, _ITEM | columns)


def budget_by_period(plan: Plan) -> pd.DataFrame:
    """`Spend` is what counts against a budget; inventory cost does unless that is switched off.

    Delivery fees are among the order costs.
    """
    problem = plan.problem
    purchases, order_costs = [0.0] * problem.periods, list(plan.fees_by_period)
    for line in plan.orders:
        purchases[line.period - 1] += line.value
        order_costs[line.period - 1] += line.offer.order_cost
    frame = pd.DataFrame(
        {
            phrase("Period"): range(1, problem.periods + 1),
            phrase("Purchases"): purchases,
            phrase("Order costs"): order_costs,
            phrase("Inventory cost"): holding_by_period(plan),
            phrase("Spend"): plan.spend_by_period,
            phrase("Spend so far"): list(accumulate(plan.spend_by_period)),
        }
    )
    if problem.budget is not None and problem.budgeted_periods:
        is_paid = frame["Period"].isin(problem.budgeted_periods)
        so_far = frame["Spend"].where(is_paid).cumsum() + problem.budget_charged.total
        frame["Spend so far"] = so_far
        frame["Budget"] = pd.Series(float(problem.budget), frame.index).where(is_paid)
        frame[phrase("Budget left")] = frame["Budget"] - so_far
    if problem.period_budgets:
        frame = frame.join(_period_budgets(plan))
    return frame


def _period_budgets(plan: Plan) -> pd.DataFrame:
    """For each period, its period budget; of several, the one with the least left."""
    rows, budgets = [], plan.problem.period_budgets
    spend = {fund: plan.spend_from(fund) for fund in {each.fund for each in budgets}}
    for period in range(1, plan.problem.periods + 1):
        covering = [
            (each.amount, each.charged.total + sum(spend[each.fund][each.first - 1 : period]))
            for each in budgets
            if each.first <= period <= each.last
        ]
        amount, spent = min(covering, key=lambda pair: pair[0] - pair[1], default=(nan, nan))
        rows.append((amount, spent, amount - spent))
    columns = [phrase("Period budget"), phrase("Period budget spent"), phrase("Period budget left")]
    return _frame(rows, dict.fromkeys(columns, "float64"))


def spend_columns(problem: Problem) -> list[str]:
    """The columns of `budget_by_period` that add up to `Spend`."""
    return [
        phrase("Purchases"),
        phrase("Order costs"),
        *[phrase("Inventory cost")] * problem.budget_includes_holding,
    ]


def budgets(plan: Plan) -> pd.DataFrame:
    rows = [
        (shown(each.limit.name), each.amount, each.spent, each.committed, each.planned, each.left)
        for each in accounts(plan)
    ]
    names = (
        phrase("Amount"),
        phrase("Spent"),
        phrase("Committed"),
        phrase("Planned"),
        phrase("Left"),
    )
    return _frame(rows, {phrase("Budget"): "str"} | dict.fromkeys(names, "float64"))


def storage_by_period(plan: Plan) -> pd.DataFrame:
    """The volume held just after each period's deliveries, in the warehouse and in each zone."""
    problem = plan.problem
    frame = pd.DataFrame(
        {
            phrase("Period"): range(1, problem.periods + 1),
            phrase("Warehouse used"): plan.storage_by_period(),
        }
    )
    if problem.warehouse is not None:
        frame["Warehouse capacity"] = float(problem.warehouse)
    for zone in problem.zones:
        used, capacity = zone_columns(zone.name)
        frame[used] = plan.storage_by_period(zone.name)
        frame[capacity] = float(zone.capacity)
    return frame


def zone_columns(zone: str) -> tuple[str, str]:
    return say("Zone {zone} used", zone=zone), say("Zone {zone} capacity", zone=zone)


def limits(plan: Plan, resource: Resource | None = None) -> pd.DataFrame:
    """Each budget, and each store in its fullest period; or only those of one resource."""
    uses = [use for use in plan.limit_use if use.limit.resource is Resource.BUDGET]
    stores = [use for use in plan.limit_use if use.limit.resource is Resource.STORAGE]
    for zone in dict.fromkeys(use.limit.zone for use in stores):
        uses.append(max((use for use in stores if use.limit.zone == zone), key=lambda u: u.used))
    rows = [
        (
            shown(use.limit.name),
            use.limit.first_period,
            use.limit.last_period,
            use.limit.allowed,
            use.used,
            use.limit.allowed - use.used,
        )
        for use in uses
        if resource in (None, use.limit.resource)
    ]
    amounts = dict.fromkeys([phrase("Allowed"), phrase("Used"), phrase("Left")], "float64")
    return _frame(
        rows, {phrase("Limit"): "str", phrase("From"): "int64", phrase("To"): "int64"} | amounts
    )


def labelled(frame: pd.DataFrame, problem: Problem) -> pd.DataFrame:
    """For display: the calendar's labels in place of period numbers."""

    def labels(periods: "pd.Series[int]") -> "pd.Series[str]":
        known = {
            each: period_label(problem.run_calendar, each) for each in periods.dropna().unique()
        }
        return periods.map(known).astype("str").fillna("")

    return frame.assign(**{name: labels(frame[name]) for name in PERIOD_COLUMNS if name in frame})


def period_label(calendar: Calendar, period: int) -> str:
    if period < 1:
        return say("Before the plan")
    if period > len(calendar.labels):
        return say("After the plan")
    return shown(calendar.label(period))


def with_classes_translated(frame: pd.DataFrame) -> pd.DataFrame:
    """For display. In the frames themselves, a class is English as the headers are."""
    if "VED" not in frame:
        return frame
    return frame.assign(VED=frame["VED"].replace({ved.value: say(ved) for ved in Ved}))


def _lots(item_plans: Iterable[ItemPlan]) -> pd.DataFrame:
    rows = []
    for each in item_plans:
        # The ledger lists an item's own lots first, in their order.
        dates = dict(enumerate(lot.expiry_date for lot in each.item.lots))
        rows += [
            (
                *_identity(each),
                say(batch.source),
                batch.name,
                batch.quantity,
                batch.arrives or None,
                batch.expires,
                dates.get(index),
                batch.expired,
                batch.expired * unit_price(each, batch),
            )
            for index, batch in enumerate(each.batches)
        ]
    columns = {
        phrase("Source"): "str",
        phrase("Lot or supplier"): "str",
        phrase("Quantity"): "int64",
        phrase("Arrives"): "Int64",
        phrase("Expires"): "Int64",
        phrase("Expiry date"): "object",
        phrase("Expired"): "int64",
        phrase("Value lost"): "float64",
    }
    return _frame(rows, _ITEM | columns)


def _chosen(plan: Plan, item: str | None) -> list[ItemPlan]:
    chosen = [each for each in plan.items if item in (None, each.item.code)]
    if item is not None and not chosen:
        raise KeyError(f"The plan has no item {item!r}. Item codes are text.")
    return chosen


def _identity(item_plan: ItemPlan, member: str = "") -> tuple[str, str, str]:
    item = item_plan.item.member(member).item
    return item.code, item.name, item_plan.item.ved.value


def _frame(rows: Sequence[tuple[object, ...]], columns: dict[str, str]) -> pd.DataFrame:
    """The types are stated, so that a frame with no rows has them too."""
    return pd.DataFrame(rows, columns=list(columns)).astype(columns)
