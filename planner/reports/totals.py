"""What the orders add up to, and how that leads to the plan's total cost."""

from planner.domain import Plan
from planner.reports import wording


def cost_bridge(plan: Plan) -> str:
    costs = plan.costs
    goods, ordering, holding, stockout, total = (
        wording.money(amount, plan.problem)
        for amount in (costs.purchase, costs.ordering, costs.holding, costs.stockout, costs.total)
    )
    return (
        f"All goods {goods} + order costs {ordering} + inventory cost {holding} "
        f"+ stock-out cost {stockout} = the total cost of {total} on Plan."
    )


def why_no_orders(plan: Plan, period: int | None = None) -> str:
    """For a plan, or one period of it, that has no order line."""
    when = "this plan" if period is None else wording.period(plan.problem, period)
    if plan.rationed:
        return f"Nothing is ordered in {when}, and items fall short for lack of money or space."
    if plan.shortfalls:
        return f"Nothing is ordered in {when}, though items fall short. See what needs attention."
    return f"Nothing needs ordering in {when}."
