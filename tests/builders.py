"""Short ways to write small problems, and to read their plans."""

from planner.domain import Calendar, Item, Lot, Offer, Problem


def offer(price=1.0, supplier="Acme", **terms):
    return Offer(supplier, price, **terms)


def item(demand, *offers, code="A", stock=0, **facts):
    facts.setdefault("lots", (Lot(stock),) if stock else ())
    return Item(code, tuple(demand), offers, **facts)


def problem(*items, **limits):
    return Problem(items, Calendar.numbered(len(items[0].demand)), **limits)


def orders(plan):
    return [(line.item, line.period, line.quantity) for line in plan.orders]


def shortfalls(plan):
    return [(s.item, s.period, s.kind.value, s.quantity, s.cause.value) for s in plan.shortfalls]


def units_below(plan, kind, code=None):
    return sum(s.quantity for s in plan.shortfalls if s.kind == kind and code in (None, s.item))
