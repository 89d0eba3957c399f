"""What a planner should know about the budgets and the stores."""

from collections.abc import Iterator, Sequence
from math import fsum

from planner.domain import Cause, ItemPlan, Limit, LimitUse, Plan, Problem, Resource, committed_plan
from planner.domain.limits import OVERALL_BUDGET, storage_by_period
from planner.reports import wording
from planner.reports.needs import limit_name, too_small, what_it_would_take
from planner.reports.notice import Notice, Severity, Topic
from planner.words import capital, say, sentences

_NEARLY_SPENT = 0.9


def rationing_statement(plan: Plan) -> str:
    causes = {shortfall.cause for shortfall in plan.shortfalls}
    unmeasured = say("There is not enough money or space.")
    if Cause.BUDGET in causes and Cause.STORAGE in causes:
        unmeasured = say("There is not enough money and space.")
    elif Cause.BUDGET in causes:
        unmeasured = say("There is not enough money.")
    elif Cause.STORAGE in causes:
        unmeasured = say("There is not enough space.")
    if plan.cut_short:
        unmeasured = say("The search was stopped before it found a way to fit everything in.")
    return too_small(plan.problem, plan.needed) or unmeasured


def overrun_statement(problem: Problem, use: LimitUse) -> str:
    """A clause with a capital and no full stop."""
    limit = use.limit
    name = limit_name(limit)
    excess = wording.at_least(use.used - limit.allowed, limit.resource, problem)
    if limit.resource is Resource.BUDGET:
        return capital(say("{limit} is overspent by {excess}", limit=name, excess=excess))
    if limit.first_period != limit.last_period:
        excess = say("up to {amount}", amount=excess)
    when = wording.when(problem, _periods(limit))
    return capital(
        say("{limit} is overfull by {excess} {when}", limit=name, excess=excess, when=when)
    )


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
                say("Inventory cost uses up {limit_name}", limit_name=limit_name(limit)),
                say(
                    "holding stock is charged {amount} against its {allowed}",
                    amount=wording.money(cost, plan.problem),
                    allowed=wording.money(limit.allowed, plan.problem),
                ),
                say(
                    'If the budget is for purchases only, set "Budget includes holding" to no in '
                    "Settings."
                ),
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
        wanted.append(plan.needed.budget - use.limit.charged.total)
    return max(wanted) - use.limit.allowed


def _rationing(plan: Plan) -> Notice:
    remedy = what_it_would_take(plan.problem, plan.needed)
    if not remedy and plan.cut_short:
        remedy = say("The search ended before it found how much would be enough.")
    first, *later = (priority.label for priority in plan.problem.rationing_order)
    protected = say("{first}, then {second}", first=first, second=later[0]) if later else first
    return Notice(
        Severity.CRITICAL,
        Topic.LIMITS,
        rationing_statement(plan).removesuffix("."),
        say("supplies are rationed, protecting {protected} first", protected=protected),
        remedy,
    )


def _overspent(plan: Plan, use: LimitUse) -> Notice:
    problem, periods = plan.problem, _periods(use.limit)
    locked = any(line.locked and line.period in periods for line in plan.orders)
    held = problem.budget_includes_holding and any(
        each.item.holding_cost * each.ledger[p - 1].closing for each in plan.items for p in periods
    )
    allowed = wording.money(use.limit.allowed, problem)
    if locked and held:
        cause = say(
            "the cost of locked orders and of holding the stock on hand or on order alone is more "
            "than its {allowed}",
            allowed=allowed,
        )
    elif locked:
        cause = say("the cost of locked orders alone is more than its {allowed}", allowed=allowed)
    else:
        cause = say(
            "the cost of holding the stock on hand or on order alone is more than its {allowed}",
            allowed=allowed,
        )
    enough = wording.at_least(use.used + use.limit.charged.total, Resource.BUDGET, problem)
    return Notice(
        Severity.SERIOUS,
        Topic.LIMITS,
        overrun_statement(problem, use),
        cause,
        say(
            "The plan adds nothing to that. Raise it to at least {enough}, or remove locks.",
            enough=enough,
        )
        if locked
        else say("The plan adds nothing to that. Raise it to at least {enough}.", enough=enough),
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
        say(
            "stock on hand, open orders and locks alone take more than its {volume}",
            volume=wording.volume(limit.allowed, problem),
        ),
        sentences(
            say("The plan adds only what Vital items need.")
            if added
            else say("The plan adds nothing to that."),
            say(
                "Find room for {enough} in all, move stock out, or put off deliveries.",
                enough=enough,
            ),
        ),
    )


def _periods(limit: Limit) -> range:
    return range(limit.first_period, limit.last_period + 1)
