"""The request for money: what meeting the need takes, and how much of it is funded."""

from collections import Counter
from dataclasses import dataclass, replace
from math import fsum
from threading import Event

import pandas as pd

from planner import words
from planner.domain import Cause, ItemPlan, Plan, Problem, Ved
from planner.domain.split import with_budget
from planner.reports import wording
from planner.words import phrase, say, sentences

COST, FUNDED, GAP = MONEY = (phrase("Cost"), phrase("Funded"), phrase("Gap"))
NEED, UNMET = phrase("Need"), phrase("Need not met")
_UNITS = (
    NEED,
    UNMET,
    phrase("On hand"),
    phrase("Will expire"),
    phrase("On order"),
    phrase("Stock to end with"),
    phrase("Quantity to buy"),
)
_NAMES = (phrase("Item"), phrase("Name"), phrase("VED"), phrase("Fund"))


@dataclass(frozen=True)
class Quantification:
    """`unrationed` is the plan with the money that it takes, and `items` has a row for each.

    `totals` are by class, fund and supplier. Each ends with the fees, order costs and the total.
    """

    plan: Plan
    unrationed: Plan
    items: pd.DataFrame
    totals: tuple[pd.DataFrame, ...]

    @property
    def amounts(self) -> tuple[float, float, float]:
        """The whole cost, the part that is funded, and the gap."""
        cost, funded, gap = (float(self.totals[0][name].iloc[-1]) for name in MONEY)
        return cost, funded, gap


def quantify(plan: Plan, cancel: Event | None = None) -> Quantification:
    """A rationed plan is made again without its budgets."""
    whole = _unrationed(plan, cancel) if plan.rationed else plan
    problem, is_funded = plan.problem, _Funding(plan.problem)
    rows, by_supplier = [], {name: Counter[str]() for name in MONEY[:2]}
    for needed, planned in zip(whole.items, plan.items, strict=True):
        item, cost = needed.item, needed.costs.purchase
        paid = fsum(line.value for line in planned.orders if is_funded(item.fund, line.period))
        funded = min(cost, paid)
        names = (item.code, item.name, item.ved.value, item.fund)
        rows.append((*names, *_units(needed, problem.periods), cost, funded, cost - funded))
        for line in needed.orders if cost else ():
            by_supplier[COST].update({line.supplier: line.value})
            by_supplier[FUNDED].update({line.supplier: line.value * funded / cost})
    items = pd.DataFrame(rows, columns=[*_NAMES, *_UNITS, *MONEY])
    classes = items.groupby("VED")[[COST, FUNDED]].sum().reindex(list(Ved)).dropna()
    funds = items.groupby("Fund")[[COST, FUNDED]].sum()
    groups = {
        phrase("Class"): classes.rename(index=say),
        phrase("Fund"): funds.rename(index={"": say("General money")}),
        phrase("Supplier"): pd.DataFrame(by_supplier, dtype=float).sort_values(
            COST, ascending=False
        ),
    }
    if not problem.funds:
        del groups["Fund"]
    unused = [name for name in (UNMET, "Fund") if not items[name].any()]
    charges = _charges(whole, plan, is_funded)
    totals = tuple(_totalled(name, frame, charges) for name, frame in groups.items())
    return Quantification(plan, whole, items.drop(columns=unused), totals)


def statement(request: Quantification) -> str:
    problem = request.plan.problem
    cost, funded, gap = (wording.money(round(each, 2), problem) for each in request.amounts)
    periods = wording.periods(problem, range(1, problem.periods + 1))
    if request.amounts[2] < 0.005:
        return say(
            "The supplies for {periods} cost {cost}, with no gap.", periods=periods, cost=cost
        )
    return say(
        "The supplies for {periods} cost {cost}. Of that, {funded} is funded, and the gap is "
        "{gap}.",
        periods=periods,
        cost=cost,
        funded=funded,
        gap=gap,
    )


def method(request: Quantification) -> str:
    plan, problem = request.plan, request.plan.problem
    parts = [
        say(
            "Quantity to buy = need + what will expire + stock to end with − on hand − on order. "
            "Quantities are units."
        )
    ]
    if UNMET in request.items:
        parts.append(
            say(
                "Need that is not met is taken off: no order can arrive in time for it, or the "
                "service level allows it."
            )
        )
    if problem.look_ahead is not None:
        parts.append(say("The stock to end with includes what is then on its way."))
    if problem.budget is None and not problem.period_budgets:
        parts.append(say("No budget is set, so all that the plan buys counts as funded."))
    else:
        parts.append(say("Funded is what the plan buys of each item within the present budgets."))
    if any(each.cause is Cause.STORAGE for each in plan.shortfalls):
        parts.append(say("Part of the gap is for lack of space, and not of money."))
    if problem.budget_includes_holding and (holding := request.unrationed.costs.holding):
        amount = wording.money(holding, problem)
        parts.append(say("Inventory cost of {amount} is not included.", amount=amount))
    if problem.currency:
        parts.append(words.joined("", [words.labelled(say("Currency"), problem.currency), "."]))
    return sentences(*parts)


def _unrationed(plan: Plan, cancel: Event | None) -> Plan:
    from planner.optimize import solve

    problem = replace(with_budget(plan.problem, None), period_budgets=(), budget_split=())
    if not any(each.cause is Cause.STORAGE for each in plan.shortfalls):
        within_space = solve(problem, cancel=cancel, find_needed=False)
        if not within_space.rationed:
            return within_space
    return solve(replace(problem, warehouse=None, zones=()), cancel=cancel)


class _Funding:
    """A period after the end of a budget or a fund is next year's, and is not funded yet."""

    def __init__(self, problem: Problem) -> None:
        self._last = dict.fromkeys(("", *problem.funds), problem.periods)
        for fund in problem.funds:
            own = (each.last for each in problem.period_budgets if each.fund == fund)
            self._last[fund] = max(own, default=problem.periods)
        has_budget = problem.budget is not None and problem.budgeted_periods
        self._budgeted = problem.budgeted_periods if has_budget else range(1, problem.periods + 1)

    def __call__(self, fund: str, period: int) -> bool:
        return period in self._budgeted and period <= self._last[fund]


def _units(plan: ItemPlan, periods: int) -> tuple[int, ...]:
    ledger, bought = plan.ledger, sum(line.quantity for line in plan.orders)
    on_its_way = sum(line.quantity for line in plan.orders if line.arrives > periods)
    due_later = sum(order.quantity for order in plan.item.open_orders if order.arrives > periods)
    return (
        sum(plan.item.demand),
        sum(row.short for row in ledger),
        ledger[0].opening,
        sum(row.expired for row in ledger),
        sum(row.received for row in ledger) - (bought - on_its_way) + due_later,
        ledger[-1].closing + on_its_way + due_later,
        bought,
    )


def _charges(whole: Plan, plan: Plan, is_funded: _Funding) -> pd.DataFrame:
    fees = fsum(fee for t, fee in enumerate(plan.fees_by_period, 1) if is_funded("", t))
    lines = fsum(
        line.offer.order_cost
        for each in plan.items
        for line in each.orders
        if is_funded(each.item.fund, line.period)
    )
    needed_fees = fsum(whole.fees_by_period)
    needed_lines = fsum(line.offer.order_cost for line in whole.orders)
    pairs = {say("Delivery fees"): (needed_fees, fees), say("Order costs"): (needed_lines, lines)}
    rows = {name: (cost, min(cost, paid)) for name, (cost, paid) in pairs.items() if cost}
    return pd.DataFrame(list(rows.values()), list(rows), [COST, FUNDED], dtype=float)


def _totalled(name: str, goods: pd.DataFrame, charges: pd.DataFrame) -> pd.DataFrame:
    parts = pd.concat([goods, charges]).astype(float)
    frame = pd.concat([parts, parts.sum().to_frame(say("Total")).T])
    frame[GAP] = (frame[COST] - frame[FUNDED]).clip(lower=0)
    return frame.rename_axis(name).reset_index()
