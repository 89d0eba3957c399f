"""A maximum stock gives way to a floor, such as one that only an earlier budget can pay for."""

from collections import Counter
from dataclasses import replace

from planner.domain import DEFAULT_RATIONING_ORDER, Plan, Priority, Problem


def with_maximums_lifted(plan: Plan) -> Problem | None:
    """For the items that miss a floor which an order could reach. None if there are none."""
    last_missed = {each.item: each.period for each in (plan.whole_run or plan).shortfalls}
    items = tuple(
        replace(item, maximum=replace(item.maximum, lifted=True))
        if item.maximum
        and any(offer.lead_time < last_missed.get(item.code, 0) for offer in item.offers)
        else item
        for item in plan.problem.items
    )
    return None if items == plan.problem.items else replace(plan.problem, items=items)


def is_better_supplied(plan: Plan, other: Plan) -> bool:
    return _missed_by_priority(plan) < _missed_by_priority(other)


def _missed_by_priority(plan: Plan) -> list[int]:
    classes = {item.code: item.ved for item in plan.problem.items}
    missed: Counter[Priority] = Counter()
    for each in (plan.whole_run or plan).shortfalls:
        missed[Priority(classes[each.item], each.kind)] += each.quantity
    return [missed[each] for each in (*plan.problem.rationing_order, *DEFAULT_RATIONING_ORDER)]
