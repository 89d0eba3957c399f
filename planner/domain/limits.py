"""The budgets and stores that items share, and how much of each a set of item plans uses."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from math import fsum

from planner import words
from planner.domain.ledger import ItemPlan
from planner.domain.problem import UNCHARGED, Charged, PeriodBudget, Problem
from planner.domain.purchase_orders import fees_by_period
from planner.words import english, phrase

OVERALL_BUDGET = phrase("Budget")
WAREHOUSE = phrase("Warehouse")


class Resource(StrEnum):
    BUDGET = "budget"
    STORAGE = "storage"


@dataclass(frozen=True, slots=True)
class Limit:
    """A budget over a range of periods, or a store in one period. No `zone` is the warehouse.

    `allowed` is what the plan may use: of a budget of `amount`, what is not `charged` already.
    A budget with a `fund` limits only the items that name it, and with "" only the general money.
    """

    resource: Resource
    name: str
    first_period: int
    last_period: int
    allowed: float
    zone: str = ""
    charged: Charged = UNCHARGED
    amount: float | None = None
    fund: str | None = None

    @property
    def whole(self) -> float:
        return self.allowed if self.amount is None else self.amount

    @property
    def tolerance(self) -> float:
        """Half a cent, or for volumes what binary fractions can add to an exact sum."""
        return 0.005 if self.resource is Resource.BUDGET else 1e-9 + self.allowed * 1e-12


@dataclass(frozen=True, slots=True)
class LimitUse:
    limit: Limit
    used: float

    @property
    def exceeded(self) -> bool:
        return self.used > self.limit.allowed + self.limit.tolerance


def limits_of(problem: Problem) -> list[Limit]:
    """The overall budget, period budgets, then the warehouse and each zone period by period."""
    limits = []
    if problem.budget is not None and (paid := problem.budgeted_periods):
        overall = PeriodBudget(paid[0], paid[-1], problem.budget, problem.budget_charged)
        limits.append(_budget_limit(OVERALL_BUDGET, overall))
    has_funds = bool(problem.period_budgets and problem.funds)
    for budget in problem.period_budgets:
        name = _budget_name(problem, budget.first, budget.last)
        limit = _budget_limit(
            english(words.labelled(budget.fund, name)) if budget.fund else name, budget
        )
        limits.append(replace(limit, fund=budget.fund) if has_funds or budget.fund else limit)
    stores = [(zone.name, zone.capacity, zone.name) for zone in problem.zones]
    if problem.warehouse is not None:
        stores.insert(0, (WAREHOUSE, problem.warehouse, ""))
    limits += [
        Limit(Resource.STORAGE, name, period, period, capacity, zone)
        for name, capacity, zone in stores
        for period in range(1, problem.periods + 1)
    ]
    return limits


def _budget_limit(name: str, budget: PeriodBudget) -> Limit:
    left = budget.charged.left_of(budget.amount)
    limit = Limit(Resource.BUDGET, name, budget.first, budget.last, left)
    return (
        replace(limit, charged=budget.charged, amount=budget.amount)
        if budget.charged.total
        else limit
    )


def _budget_name(problem: Problem, first: int, last: int) -> str:
    start, end = problem.calendar.label(first), problem.calendar.label(last)
    if problem.calendar.starts:
        if start == end:
            return phrase("Budget for {period}", period=start)
        return phrase("Budget for {first} to {last}", first=start, last=end)
    if start == end:
        return phrase("Budget for period {number}", number=start)
    return phrase("Budget for periods {first} to {last}", first=start, last=end)


def spend_by_period(
    problem: Problem, plans: Iterable[ItemPlan], fund: str | None = None
) -> tuple[float, ...]:
    """What counts against a budget: purchases, order costs, fees and, unless switched off, holding.

    With a `fund`, it is only that one's part. "" is the general money, which pays the fees.
    """
    plans = list(plans)
    amounts = [[0.0 if fund else fee] for fee in fees_by_period(problem, plans)]
    for plan in (plan for plan in plans if fund in (None, plan.item.fund)):
        for line in plan.orders:
            amounts[line.period - 1].append(line.value + line.offer.order_cost)
        if problem.budget_includes_holding:
            for period_amounts, row in zip(amounts, plan.ledger, strict=True):
                period_amounts.append(plan.item.holding_cost * row.closing)
    return tuple(map(fsum, amounts))


def storage_by_period(
    problem: Problem, plans: Iterable[ItemPlan], zone: str = ""
) -> tuple[float, ...]:
    """The volume held just after receiving, in a zone or in the whole warehouse."""
    volumes = [[0.0] * problem.periods]  # An empty store has its periods too.
    for plan in (plan for plan in plans if not zone or plan.item.zone == zone):
        volume = plan.item.volume
        volumes.append([volume * (row.opening + row.received) for row in plan.ledger])
    return tuple(map(fsum, zip(*volumes, strict=False)))


def limit_use(problem: Problem, plans: Sequence[ItemPlan]) -> tuple[LimitUse, ...]:
    limits = limits_of(problem)
    funds = {limit.fund for limit in limits if limit.resource is Resource.BUDGET}
    spend = {fund: spend_by_period(problem, plans, fund) for fund in funds}
    zones = {limit.zone for limit in limits if limit.resource is Resource.STORAGE}
    storage = {zone: storage_by_period(problem, plans, zone) for zone in zones}

    def used(limit: Limit) -> float:
        by_period = spend[limit.fund] if limit.resource is Resource.BUDGET else storage[limit.zone]
        return fsum(by_period[limit.first_period - 1 : limit.last_period])

    return tuple(LimitUse(limit, used(limit)) for limit in limits)
