"""What a planner should know about the budgets and the stores."""

from collections.abc import Iterator, Sequence
from math import fsum

from planner.domain import Cause, ItemPlan, Limit, LimitUse, Plan, Problem, Resource, committed_plan
from planner.domain.limits import OVERALL_BUDGET, storage_by_period
from planner.reports import wording
from planner.reports.needs import limit_name, too_small, what_it_would_take
from planner.reports.notice import Notice, Severity, Topic

_NEARLY_SPENT = 0.9


def rationing_statement(plan: Plan) -> str:
    causes = {shortfall.cause for shortfall in plan.shortfalls}
    scarce = {Cause.BUDGET: "money", Cause.STORAGE: "space"}
    lacking = [word for cause, word in scarce.items() if cause in causes]
    unmeasured = f"There is not enough {wording.listing(lacking or ['money or space'])}."
    if plan.cut_short:
        unmeasured = "The search was stopped before it found a way to fit everything in."
    return too_small(plan.problem, plan.needed) or unmeasured


def overrun_statement(problem: Problem, use: LimitUse) -> str:
    """A clause with a capital and no full stop."""
    limit = use.limit
    name = wording.capital(limit_name(limit))
    excess = wording.at_least(use.used - limit.allowed, limit.resource, problem)
    if limit.resource is Resource.BUDGET:
        return f"{name} is overspent by {excess}"
    up_to = "" if limit.first_period == limit.last_period else "up to "
    return f"{name} is overfull by {up_to}{excess} {wording.when(problem, _periods(limit))}"


def limit_notices(plan: Plan) -> Iterator[Notice]:
    if plan.rationed:
        yield _rationing(plan)
    if not plan.overruns:
        return
    committed = [committed_plan(item) for item in plan.problem.items]
    for use in plan.overruns:
        is_budget = use.limit.resource is Resource.BUDGET
        yield _overspent(plan, use) if is_budget else _overfull(plan, use, committed)


def inventory_cost_notices(plan: Plan) -> Iterator[Notice]:
    """Where the cost of holding stock, more than buying it, is what uses up a budget."""
    if not plan.problem.budget_includes_holding:
        return
    # An item's own cause hides the budget where both apply.
    short_of_money = plan.needed.budget is not None or any(
        each.cause is Cause.BUDGET for each in plan.shortfalls
    )
    if not short_of_money and not plan.overruns:
        return
    holding = holding_by_period(plan)
    for use in plan.limit_use:
        limit = use.limit
        if limit.resource is not Resource.BUDGET or not (use.exceeded or short_of_money):
            continue
        cost = fsum(holding[limit.first_period - 1 : limit.last_period])
        lacking = _lacking(plan, use)
        tight = lacking > 0 or use.used >= _NEARLY_SPENT * limit.allowed
        main_part = cost > limit.allowed or 2 * cost >= max(limit.allowed, use.used)
        if cost > 0 and tight and (main_part or cost >= lacking > 0):
            yield Notice(
                Severity.WARNING,
                Topic.LIMITS,
                f"Inventory cost uses up {limit_name(limit)}",
                f"holding stock is charged {wording.money(cost, plan.problem)} "
                f"against its {wording.money(limit.allowed, plan.problem)}",
                'If the budget is for purchases only, set "Budget includes holding" to no '
                "in Settings.",
            )


def holding_by_period(plan: Plan) -> list[float]:
    return [
        fsum(each.item.holding_cost * each.ledger[index].closing for each in plan.items)
        for index in range(plan.problem.periods)
    ]


def _lacking(plan: Plan, use: LimitUse) -> float:
    """How much more this budget would have to be."""
    wanted = [use.used] + [each.used for each in plan.needed.obstacles if each.limit == use.limit]
    if use.limit.name == OVERALL_BUDGET and plan.needed.budget is not None:
        wanted.append(plan.needed.budget)
    return max(wanted) - use.limit.allowed


def _rationing(plan: Plan) -> Notice:
    remedy = what_it_would_take(plan.problem, plan.needed)
    if not remedy and plan.cut_short:
        remedy = "The search ended before it found how much would be enough."
    first = [str(priority) for priority in plan.problem.rationing_order[:2]]
    return Notice(
        Severity.CRITICAL,
        Topic.LIMITS,
        rationing_statement(plan).removesuffix("."),
        f"supplies are rationed, protecting {', then '.join(first)} first",
        remedy,
    )


def _overspent(plan: Plan, use: LimitUse) -> Notice:
    problem, periods = plan.problem, _periods(use.limit)
    locked = any(line.locked and line.period in periods for line in plan.orders)
    held = problem.budget_includes_holding and any(
        each.item.holding_cost * each.ledger[p - 1].closing for each in plan.items for p in periods
    )
    parts = ["locked orders"] * locked + ["holding the stock on hand or on order"] * held
    enough = wording.at_least(use.used, Resource.BUDGET, problem)
    return Notice(
        Severity.SERIOUS,
        Topic.LIMITS,
        overrun_statement(problem, use),
        f"the cost of {' and of '.join(parts)} alone is more than its "
        f"{wording.money(use.limit.allowed, problem)}",
        f"The plan adds nothing to that. Raise it to at least {enough}"
        + (", or remove locks." if locked else "."),
    )


def _overfull(plan: Plan, use: LimitUse, committed: Sequence[ItemPlan]) -> Notice:
    problem, limit = plan.problem, use.limit
    fixed = storage_by_period(problem, committed, limit.zone)
    planned = plan.storage_by_period(limit.zone)
    added = any(planned[p - 1] > fixed[p - 1] + limit.tolerance for p in _periods(limit))
    enough = wording.at_least(use.used, Resource.STORAGE, problem)
    return Notice(
        Severity.SERIOUS,
        Topic.LIMITS,
        overrun_statement(problem, use),
        "stock on hand, open orders and locks alone take more than its "
        f"{wording.volume(limit.allowed, problem)}",
        f"The plan adds {'only what Vital items need' if added else 'nothing to that'}. "
        f"Find room for {enough} in all, move stock out, or put off deliveries.",
    )


def _periods(limit: Limit) -> range:
    return range(limit.first_period, limit.last_period + 1)
