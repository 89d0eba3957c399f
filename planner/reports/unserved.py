"""Demand that goes unserved though it is no shortfall, or though stock is on the shelf."""

from collections.abc import Iterator, Sequence

from planner.domain import ItemPlan, LedgerRow, Plan, Problem, Ved
from planner.reports import wording
from planner.reports.notice import Notice, Severity, Topic
from planner.reports.shortages import quickest_lead_time
from planner.words import capital, counts, say, sentences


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
    as_buffer = {row.closing <= safety[row.period - 1] for row in on_shelf}
    if not item.offers:
        cause, remedy = say("it has no supplier"), say("Add one in Offers to serve more.")
    elif rows[-1].period <= quickest_lead_time(item):
        cause, remedy = (
            say("no order can arrive by then"),
            say("Only an urgent delivery can serve more."),
        )
    elif not any(
        o.largest_order_in(t)
        for o in item.offers
        for t in range(1, rows[-1].period + 1 - o.lead_time)
    ):
        cause = say("no supplier takes an order that would arrive by then")
        remedy = say("Only an urgent delivery can serve more.")
    elif plan.rationed and item.stockout_cost > item.lowest_price:
        cause, remedy = say("supplies are rationed"), say("Raise the limits to serve more.")
    else:
        cause = say("another pack would cost more than the shortage")
        if _has_limits(plan.problem, item_plan):
            cause = say("another pack would cost more than the shortage or not fit the limits")
        remedy = say("Raise its service level or its stock-out cost to serve more.")
    floors = item.service_floors
    if all(row.issued >= floors[row.period - 1] for row in rows):
        remedy = sentences(
            say(
                "Its service level of {share} allows this.",
                share=wording.percent(item.service_level),
            ),
            remedy,
        )
    if len(as_buffer) == 2:
        cause = say(
            "that is held back as safety stock and for later periods, and {cause}", cause=cause
        )
    elif True in as_buffer:
        cause = say("that is held back as safety stock, and {cause}", cause=cause)
    elif as_buffer:
        cause = say("that is held back for later periods, and {cause}", cause=cause)
    name, units = wording.item_name(item), counts.units(sum(row.short for row in rows))
    when = wording.when(plan.problem, [row.period for row in rows])
    if not on_shelf:
        what = say(
            "{name} leaves {units} of demand unserved {when}", name=name, units=units, when=when
        )
    elif len(on_shelf) == len(rows):
        what = say(
            "{name} leaves {units} of demand unserved {when}, while stock is on the shelf",
            name=name,
            units=units,
            when=when,
        )
    else:
        what = say(
            "{name} leaves {units} of demand unserved {when}, at times while stock is on the shelf",
            name=name,
            units=units,
            when=when,
        )
    return Notice(Severity.NOTE, Topic.UNSERVED, capital(what), cause, remedy, item.code)


def _has_limits(problem: Problem, item_plan: ItemPlan) -> bool:
    item = item_plan.item
    caps = (problem.budget, problem.warehouse, *(offer.capacity for offer in item.offers))
    return any(cap is not None for cap in caps) or any(
        (problem.period_budgets, problem.suppliers, item.zone, item.locks)
    )
