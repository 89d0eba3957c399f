"""A maximum stock gives way to a floor, such as one that only an earlier budget can pay for."""

from collections import Counter
from collections.abc import Container
from dataclasses import replace

import numpy as np

from planner.domain import DEFAULT_RATIONING_ORDER, Item, Plan, Priority, Problem
from planner.optimize.model.params import Run
from planner.optimize.pricing.cache import SolveCache
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.unavoidable import Alone, solve_items_alone


def each_item_alone(
    problem: Problem, cache: SolveCache, run: Run
) -> tuple[Problem, Decomposition, Alone]:
    """Without the maximums that cost an item a floor even with money and space unlimited.

    They do not depend on the limits, so what it would take is asked of the same items as the plan.
    """
    with run.clock.setting_up():
        parts = Decomposition.of(problem, cache, run)
    alone, whole = solve_items_alone(parts), parts.instance.problem
    instance, allowances = parts.instance, alone.required.allowances
    missed = parts.pool.figures[alone.choice, :2] < instance.floors
    missed &= np.logical_or.accumulate(instance.can_arrive, axis=1)[:, None]
    held = missed.any(axis=(1, 2)) & np.isfinite(instance.arrays.most_stored).any(axis=1)
    if not held.any():
        return problem, parts, alone
    items = tuple(_lifted(whole.items[at]) for at in np.flatnonzero(held))
    free = solve_items_alone(Decomposition.of(Problem(items, whole.calendar), run=run))
    pairs = zip(items, free.required.allowances.tolist(), allowances[held].tolist(), strict=True)
    if codes := {item.code for item, without, under in pairs if without < under}:
        problem = with_lifted(problem, codes)
        parts = Decomposition.of(problem, cache, run)
        alone = solve_items_alone(parts)
    return problem, parts, alone


def with_maximums_lifted(plan: Plan) -> Problem | None:
    """For the items of a rationed plan that miss a floor which an order could reach, if any."""
    last_missed = {each.item: each.period for each in (plan.whole_run or plan).shortfalls}
    codes = {
        item.code
        for item in plan.problem.items
        if any(offer.lead_time < last_missed.get(item.code, 0) for offer in item.offers)
    }
    lifted = with_lifted(plan.problem, codes)
    return lifted if plan.rationed and lifted.items != plan.problem.items else None


def with_lifted(problem: Problem, codes: Container[str]) -> Problem:
    items = (_lifted(item) if item.code in codes else item for item in problem.items)
    return replace(problem, items=tuple(items))


def better_supplied(plan: Plan, lifted: Plan) -> Plan:
    """What it would take is that of `plan`, since a solve with those limits keeps its maximums."""
    if _missed_by_priority(lifted) >= _missed_by_priority(plan):
        return plan
    if not lifted.rationed:
        return lifted
    whole = lifted.whole_run and replace(lifted.whole_run, needed=(plan.whole_run or plan).needed)
    return replace(lifted, needed=plan.needed, whole_run=whole)


def _lifted(item: Item) -> Item:
    return replace(item, maximum=replace(item.maximum, lifted=True)) if item.maximum else item


def _missed_by_priority(plan: Plan) -> list[int]:
    classes = {item.code: item.ved for item in plan.problem.items}
    missed: Counter[Priority] = Counter()
    for each in (plan.whole_run or plan).shortfalls:
        missed[Priority(classes[each.item], each.kind)] += each.quantity
    return [missed[each] for each in (*plan.problem.rationing_order, *DEFAULT_RATIONING_ORDER)]
