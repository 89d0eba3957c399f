"""Demand that goes unserved though it is no shortfall, or though stock is on the shelf."""

from collections.abc import Iterator, Sequence

from planner.domain import ItemPlan, LedgerRow, Plan, Problem, Ved
from planner.reports import wording
from planner.reports.notice import Notice, Severity, Topic
from planner.reports.shortages import quickest_lead_time


def unserved_notices(plan: Plan) -> Iterator[Notice]:
    """The higher class comes first, and then the larger share of demand."""
    found = []
    for each in plan.items:
        if any(row.short for row in each.ledger):
            pairs = zip(each.ledger, each.item.service_floors, strict=True)
            rows = [
                row for row, floor in pairs if row.short and (row.closing or row.issued >= floor)
            ]
            if rows:
                share = sum(row.short for row in rows) / sum(each.item.demand)
                found.append((list(Ved).index(each.item.ved), -share, _notice(plan, each, rows)))
    for *_, notice in sorted(found, key=lambda entry: entry[:2]):
        yield notice


def _notice(plan: Plan, item_plan: ItemPlan, rows: Sequence[LedgerRow]) -> Notice:
    item, safety = item_plan.item, item_plan.item.safety_floors
    on_shelf = [row for row in rows if row.closing]
    purposes = {
        "as safety stock" if row.closing <= safety[row.period - 1] else "for later periods"
        for row in on_shelf
    }
    causes = [f"that is held back {wording.listing(sorted(purposes))}"] if purposes else []
    if not item.offers:
        cause, remedy = "it has no supplier", "Add one in Offers to serve more."
    elif rows[-1].period <= quickest_lead_time(item):
        cause, remedy = "no order can arrive by then", "Only an urgent delivery can serve more."
    elif plan.rationed and item.stockout_cost > item.lowest_price:
        cause, remedy = "supplies are rationed", "Raise the limits to serve more."
    else:
        cause = "another pack would cost more than the shortage"
        cause += " or not fit the limits" if _has_limits(plan.problem, item_plan) else ""
        remedy = "Raise its service level or its stock-out cost to serve more."
    floors = item.service_floors
    if all(row.issued >= floors[row.period - 1] for row in rows):
        remedy = f"Its service level of {wording.percent(item.service_level)} allows this. {remedy}"
    shelf = ""
    if on_shelf:
        shelf = f", {'' if len(on_shelf) == len(rows) else 'at times '}while stock is on the shelf"
    return Notice(
        Severity.NOTE,
        Topic.UNSERVED,
        f"{wording.capital(wording.item_name(item))} leaves "
        f"{wording.count(sum(row.short for row in rows), 'unit')} of demand unserved "
        f"{wording.when(plan.problem, [row.period for row in rows])}{shelf}",
        ", and ".join([*causes, cause]),
        remedy,
        item.code,
    )


def _has_limits(problem: Problem, item_plan: ItemPlan) -> bool:
    item = item_plan.item
    caps = (problem.budget, problem.warehouse, *(offer.capacity for offer in item.offers))
    return any(cap is not None for cap in caps) or any(
        (problem.period_budgets, item.zone, item.locks)
    )
