"""What a planner should know about minimum values, and offers that end."""

from collections import defaultdict
from collections.abc import Iterator

from planner.domain import Plan, PurchaseOrder
from planner.domain.supplier import reaches
from planner.reports import wording
from planner.reports.notice import Notice, Severity, Topic
from planner.reports.suppliers.ahead import bought_ahead
from planner.words import capital, say


def supplier_notices(plan: Plan) -> Iterator[Notice]:
    yield from _ending_offers(plan)
    if any(supplier.minimum_value for supplier in plan.problem.suppliers):
        yield from (_below(plan, each) for each in plan.purchase_orders if each.is_below_minimum)
        yield from _raised(plan)


def _ending_offers(plan: Plan) -> Iterator[Notice]:
    problem = plan.problem
    for item in problem.items:
        ends = [offer.valid_to for offer in item.offers if offer.valid_to is not None]
        if not ends or len(ends) < len(item.offers) or max(ends) >= problem.periods:
            continue
        name = wording.item_name(item)
        if max(ends) < 1:
            what = say("Every offer for {item} has ended", item=name)
            cause = say("nothing can be ordered")
        else:
            period = wording.period(problem, max(ends))
            what = say("The last offer for {item} ends with {period}", item=name, period=period)
            cause = say("the plan buys by then what it can for later periods")
        remedy = say("Ask for a new price and add it to Offers, or clear Valid to.")
        yield Notice(Severity.WARNING, Topic.SUPPLIERS, capital(what), cause, remedy, item.code)


def _below(plan: Plan, order: PurchaseOrder) -> Notice:
    return Notice(
        Severity.SERIOUS,
        Topic.SUPPLIERS,
        say(
            "The order to {supplier} in {period} is below its minimum value of {minimum}",
            supplier=order.supplier,
            period=wording.period(plan.problem, order.period),
            minimum=wording.money(order.terms.minimum_value, plan.problem),
        ),
        say(
            "its locked lines come to {value}, and cannot be brought up to that",
            value=wording.money(order.value, plan.problem),
        ),
        say("The supplier may refuse it. Ask first, or change the locks."),
    )


def _raised(plan: Plan) -> Iterator[Notice]:
    values: dict[tuple[str, int], float] = defaultdict(float)
    for each in (plan.whole_run or plan).items:
        for line in each.orders:
            values[line.supplier, line.period] += bought_ahead(line, each) * line.offer.price
    periods: dict[str, list[int]] = defaultdict(list)
    for order in plan.purchase_orders:
        needed = order.value - values[order.supplier, order.period]
        if not order.is_below_minimum and not reaches(needed, order.terms.minimum_value):
            periods[order.supplier].append(order.period)
    for supplier, own in periods.items():
        minimum = plan.problem.supplier(supplier).minimum_value
        yield Notice(
            Severity.NOTE,
            Topic.SUPPLIERS,
            say(
                "The plan buys ahead or beyond need from {supplier} in {periods}",
                supplier=supplier,
                periods=wording.periods(plan.problem, own),
            ),
            say(
                "what is needed by then is below its minimum order value of {minimum}",
                minimum=wording.money(minimum, plan.problem),
            ),
        )
