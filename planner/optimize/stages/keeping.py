"""An earlier plan under a changed problem, so that orders do not change for nothing."""

from dataclasses import replace

from planner.domain import (
    Floor,
    Item,
    ItemPlan,
    Plan,
    Problem,
    Ved,
    audit,
    planned_part,
    replay,
    whole_run,
)
from planner.optimize.stages.maximum import with_lifted


def under_more_locks(previous: Plan, problem: Problem) -> Plan | None:
    """The same plan, where all that is new is locks that it keeps already. It needs no search."""
    earlier, problem = previous.whole_run or previous, _lifted_as_in(previous.problem, problem)
    run = whole_run(problem)
    if earlier.cut_short or not _only_adds_locks(earlier.problem, run):
        return None
    kept = _still_valid(earlier, run)
    return kept and planned_part(problem, replace(kept, bound=earlier.bound))


def unless_beaten(previous: Plan, found: Plan) -> Plan:
    """The previous orders, where those found fall short in the same way and save nothing."""
    whole = found.whole_run or found
    kept = _still_valid(previous.whole_run or previous, whole.problem)
    if kept is None or set(kept.shortfalls) != set(whole.shortfalls):
        return found
    if whole.total_cost < kept.total_cost - 0.005:
        return found
    bound = None if whole.bound is None else min(whole.bound, kept.total_cost)
    return planned_part(found.problem, replace(whole, items=kept.items, bound=bound))


def unless_vital_loses(previous: Plan, found: Plan) -> Plan:
    """The previous plan, if it is valid for the new limits and leaves fewer Vital units short.

    Rationing counts shortfall ÷ floor, so more money can buy one antivenom in place of many swabs.
    """
    if not found.rationed or _vital_units_short(found) <= _vital_units_short(previous):
        return found
    problem = replace(found.problem, items=previous.problem.items)
    kept = _still_valid(previous.whole_run or previous, whole_run(problem))
    return found if kept is None else planned_part(problem, replace(kept, needed=found.needed))


def _vital_units_short(plan: Plan) -> int:
    vital = {item.code for item in plan.problem.items if item.ved is Ved.VITAL}
    return sum(s.quantity for s in plan.shortfalls if s.item in vital and s.kind is Floor.SERVICE)


def _lifted_as_in(earlier: Problem, problem: Problem) -> Problem:
    """A plan's own problem records the maximum stocks that had to give way."""
    lifted = {item.code for item in earlier.items if item.maximum and item.maximum.lifted}
    return with_lifted(problem, lifted)


def _still_valid(previous: Plan, problem: Problem) -> Plan | None:
    """The same orders and issues as a plan for this problem, if they pass its audit."""
    if previous.problem.calendar != problem.calendar:
        return None
    earlier = {each.item.code: each for each in previous.items}
    items = []
    for item in problem.items:
        if item.code not in earlier or (carried := _carried(earlier[item.code], item)) is None:
            return None
        items.append(carried)
    plan = Plan(problem, tuple(items), previous.shortfalls, rationed=previous.rationed)
    return None if audit(plan) else plan


def _only_adds_locks(before: Problem, after: Problem) -> bool:
    """Then no plan is possible that was not before, and a bound from before still holds."""
    if replace(before, items=(), warnings=()) != replace(after, items=(), warnings=()):
        return False
    return len(before.items) == len(after.items) and all(
        old == new or (replace(old, locks=new.locks) == new and set(old.locks) <= set(new.locks))
        for old, new in zip(before.items, after.items, strict=True)
    )


def _carried(plan: ItemPlan, item: Item) -> ItemPlan | None:
    if plan.item == item:
        return plan
    if any(line.offer not in item.offers for line in plan.orders):
        return None
    locked = {(lock.source, lock.period) for lock in item.locks}
    lines = [
        replace(line, locked=(line.offer.source, line.period) in locked) for line in plan.orders
    ]
    return replay(item, lines, [row.issued for row in plan.ledger])
