"""Plans made by hand, so that what is said about them can be checked by hand."""

from planner.domain import (
    Calendar,
    Cause,
    Floor,
    Item,
    Offer,
    OrderLine,
    Plan,
    Problem,
    Shortfall,
    audit,
    replay,
)

ACME = Offer("Acme", 2.0)


def item(code="A", demand=(10, 10), offers=(ACME,), **fields):
    return Item(code, tuple(demand), tuple(offers), **fields)


def problem(*items, **fields):
    fields.setdefault("calendar", Calendar.numbered(len(items[0].demand)))
    return Problem(items, **fields)


def plan_of(problem, orders=None, issues=None, cause=Cause.BUDGET, **fields):
    """`orders` has each item's units by period of ordering, all under its first offer.

    An item that is not in `orders` buys each period's demand. Every shortfall gets `cause`.
    """
    plans, shortfalls = [], []
    for each in problem.items:
        locked = {lock.period for lock in each.locks}
        units = (orders or {}).get(each.code, each.demand)
        lines = [
            OrderLine(each.code, each.offers[0], period, quantity, period in locked)
            for period, quantity in enumerate(units, 1)
            if quantity
        ]
        plans.append(replay(each, lines, (issues or {}).get(each.code, each.demand)))
        for row, floor in zip(plans[-1].ledger, each.service_floors, strict=True):
            below = {
                Floor.SERVICE: floor - row.issued,
                Floor.SAFETY_STOCK: each.safety_stock - row.closing,
            }
            shortfalls += [
                Shortfall(each.code, row.period, kind, quantity, cause)
                for kind, quantity in below.items()
                if quantity > 0
            ]
    rationed = bool(shortfalls) and not cause.unavoidable
    plan = Plan(problem, tuple(plans), tuple(shortfalls), rationed=rationed, **fields)
    assert audit(plan) == []
    return plan
