"""What the orders add up to, and how that leads to the plan's total cost."""

from math import fsum

from planner.domain import Plan
from planner.reports import wording
from planner.words import say


def cost_bridge(plan: Plan) -> str:
    costs = plan.costs
    goods, ordering, holding, stockout, total = (
        wording.money(amount, plan.problem)
        for amount in (costs.purchase, costs.ordering, costs.holding, costs.stockout, costs.total)
    )
    if fees := fsum(plan.fees_by_period):
        return say(
            "All goods {goods} + delivery fees {fees} + order costs {ordering} + inventory cost "
            "{holding} + stock-out cost {stockout} = the total cost of {total} on Plan.",
            goods=goods,
            fees=wording.money(fees, plan.problem),
            ordering=wording.money(costs.ordering - fees, plan.problem),
            holding=holding,
            stockout=stockout,
            total=total,
        )
    return say(
        "All goods {goods} + order costs {ordering} + inventory cost {holding} + stock-out cost "
        "{stockout} = the total cost of {total} on Plan.",
        goods=goods,
        ordering=ordering,
        holding=holding,
        stockout=stockout,
        total=total,
    )


def why_no_orders(plan: Plan, period: int | None = None) -> str:
    """For a plan, or one period of it, that has no order line."""
    when = say("this plan") if period is None else wording.period(plan.problem, period)
    if plan.rationed:
        return say(
            "Nothing is ordered in {when}, and items fall short for lack of money or space.",
            when=when,
        )
    if plan.shortfalls:
        return say(
            "Nothing is ordered in {when}, though items fall short. See what needs attention.",
            when=when,
        )
    return say("Nothing needs ordering in {when}.", when=when)
