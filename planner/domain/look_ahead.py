"""The look-ahead: a plan is made for a longer run, and its planned periods are reported."""

from dataclasses import replace

from planner.domain.charges import less_charges, with_charges
from planner.domain.item import Item
from planner.domain.ledger import ItemPlan, Source
from planner.domain.plan import Plan
from planner.domain.problem import Problem


def whole_run(problem: Problem) -> Problem:
    """With only what is left of each budget, and the look-ahead as periods that none covers."""
    problem = less_charges(problem)
    later = problem.look_ahead
    if later is None:
        return problem
    return replace(
        problem,
        items=tuple(map(_running_on, problem.items)),
        calendar=problem.run_calendar,
        look_ahead=None,
        unbudgeted_periods=problem.unbudgeted_periods + len(later.labels),
    )


def is_whole_run(problem: Problem) -> bool:
    return problem.look_ahead is None and less_charges(problem) is problem


def planned_part(problem: Problem, whole: Plan) -> Plan:
    """The plan of `problem`, from one of its `whole_run`."""
    if is_whole_run(problem):
        return whole
    plan = replace(
        whole,
        problem=problem,
        items=tuple(map(_cut, whole.items, problem.items)),
        shortfalls=tuple(each for each in whole.shortfalls if each.period <= problem.periods),
        needed=with_charges(whole.needed, problem),
        whole_run=whole,
    )
    if whole.bound is None:
        return plan
    return replace(plan, bound=plan.total_cost - (whole.total_cost - whole.bound))


def _running_on(item: Item) -> Item:
    expected = (item.expected_demand or item.demand) + (item.expected_later or item.look_ahead)
    return replace(
        item,
        demand=item.demand + item.look_ahead,
        expected_demand=expected if item.expected_demand or item.expected_later else (),
        look_ahead=(),
        expected_later=(),
    )


def _cut(plan: ItemPlan, item: Item) -> ItemPlan:
    periods = len(item.demand)
    orders = tuple(line for line in plan.orders if line.period <= periods)
    # The orders are in the order of their periods, and their batches come last.
    known = sum(batch.source is not Source.NEW_ORDER for batch in plan.batches)
    batches = tuple(
        batch._replace(expired=0) if batch.expired and (batch.expires or 0) > periods else batch
        for batch in plan.batches[: known + len(orders)]
    )
    return ItemPlan(item, orders, plan.ledger[:periods], batches)
