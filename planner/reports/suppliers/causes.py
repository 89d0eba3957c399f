"""Why an item falls short, where that lies in a supplier's terms or in a fund. Each is a clause."""

from planner.domain import Item, Plan, Problem, Resource
from planner.reports import wording
from planner.words import counts, say


def no_offer(problem: Problem, item: Item) -> str:
    periods = range(1, problem.periods + 1)
    without = [t for t in periods if not any(offer.is_valid_in(t) for offer in item.offers)]
    if not item.offers:
        return say("it has no supplier")
    if not without:
        return say("the offers that hold by then are not enough")
    return say("no offer holds in {periods}", periods=wording.periods(problem, without))


def off_calendar(problem: Problem, item: Item) -> str:
    offers = [offer for offer in item.offers if not all(map(offer.calendar.takes_orders, (1, 2)))]
    if len({offer.supplier for offer in offers}) != 1:
        return say("its suppliers take orders only in some periods")
    supplier, calendar = offers[0].supplier, offers[0].calendar
    if calendar.first > problem.periods:
        return say("{supplier} takes no order within this plan", supplier=supplier)
    first = wording.period(problem, calendar.first)
    if calendar.every == 1:
        return say("{supplier} takes no order before {period}", supplier=supplier, period=first)
    return say(
        "{supplier} takes orders only in {period} and every {interval} after it",
        supplier=supplier,
        period=first,
        interval=counts.periods(calendar.every),
    )


def below_minimum(problem: Problem, item: Item) -> str:
    named = {problem.supplier(offer.supplier) for offer in item.offers}
    if len(terms := [each for each in named if each.minimum_value]) != 1:
        return say("no order can reach its suppliers' minimum values in time")
    return say(
        "no order to {supplier} can reach its minimum value of {minimum} in time",
        supplier=terms[0].name,
        minimum=wording.money(terms[0].minimum_value, problem),
    )


def too_little_money(plan: Plan, item: Item) -> str:
    """The fund is named where no budget that pays for the item has less left."""
    own = [
        use
        for use in plan.limit_use
        if use.limit.resource is Resource.BUDGET and use.limit.fund in (None, item.fund)
    ]
    tightest = min(own, key=lambda use: use.limit.allowed - use.used, default=None)
    if tightest is None or tightest.limit.fund is None:
        return say("there is not enough money")
    if not item.fund:
        return say("there is not enough general money")
    return say("there is not enough money in the fund {fund}", fund=item.fund)
