"""Each supplier's terms, spend and deliveries, and the items that depend on it."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from math import fsum, nan

import pandas as pd

from planner.domain import Floor, Item, Offer, Plan, Problem, PurchaseOrder, Ved
from planner.reports import wording
from planner.reports.sheet import Sheet
from planner.words import counts, phrase, say, sentences

_ITEM = (phrase("Item"), phrase("Name"), phrase("VED"))


def offers_by_supplier(problem: Problem) -> dict[str, list[Offer]]:
    offers = defaultdict(list)
    for item in problem.items:
        for offer in item.offers:
            offers[offer.supplier].append(offer)
    return dict(offers)


def overview(plan: Plan, on_time: Mapping[str, float] | None = None) -> pd.DataFrame:
    """The largest spend first. `on_time` has shares of lines, by supplier in lower case."""
    problem, orders = plan.problem, defaultdict[str, list[PurchaseOrder]](list)
    for order in plan.purchase_orders:
        orders[order.supplier].append(order)
    alone = Counter(map(_only_supplier, problem.items))
    rows = []
    for name, offers in offers_by_supplier(problem).items():
        terms, every = problem.supplier(name), offers[0].calendar.every
        rows.append(
            {
                phrase("Supplier"): name,
                phrase("Orders"): len(orders[name]),
                phrase("Goods"): fsum(order.value for order in orders[name]),
                phrase("Fees"): fsum(order.fee for order in orders[name])
                if terms.delivery_fee
                else nan,
                phrase("Only source of"): alone[name],
                phrase("On time (%)"): round(100 * (on_time or {}).get(name.casefold(), nan), 0),
                phrase("Days late"): offers[0].late_days or nan,
                phrase("Delivery fee"): terms.delivery_fee or nan,
                phrase("Free from"): terms.free_from or nan,
                phrase("Minimum value"): terms.minimum_value or nan,
                phrase("Order every"): every if every > 1 else nan,
            }
        )
    frame = pd.DataFrame(rows).dropna(axis="columns", how="all")
    return frame.sort_values("Goods", ascending=False, ignore_index=True) if rows else frame


def purchase_orders(plan: Plan, supplier: str | None = None) -> pd.DataFrame:
    rows = [
        (
            order.supplier,
            order.period,
            min(x.arrives for x in order.lines),
            len(order.lines),
            order.value,
            float(order.fee),
        )
        for order in plan.purchase_orders
        if supplier in (None, order.supplier)
    ]
    names = (phrase("Supplier"), phrase("Period"), phrase("Arrives"), phrase("Lines"))
    return pd.DataFrame(rows, columns=[*names, phrase("Value"), phrase("Delivery fee")])


def only_source(plan: Plan, supplier: str) -> pd.DataFrame:
    """The higher classes first."""
    own = [each for each in plan.items if _only_supplier(each.item) == supplier]
    own.sort(key=lambda each: (list(Ved).index(each.item.ved), -each.costs.purchase))
    rows = [(x.item.code, x.item.name, x.item.ved.value, x.costs.purchase) for x in own]
    return pd.DataFrame(rows, columns=[*_ITEM, phrase("Goods")])


def terms_in_words(problem: Problem, supplier: str) -> str:
    terms, offers = problem.supplier(supplier), offers_by_supplier(problem)[supplier]
    calendar, fee, parts = offers[0].calendar, wording.money(terms.delivery_fee, problem), []
    if terms.delivery_fee and terms.free_from is not None:
        free = wording.money(terms.free_from, problem)
        parts.append(
            say("A delivery costs {fee}, and is free from {amount}.", fee=fee, amount=free)
        )
    elif terms.delivery_fee:
        parts.append(say("A delivery costs {fee}.", fee=fee))
    if terms.minimum_value:
        minimum = wording.money(terms.minimum_value, problem)
        parts.append(say("An order must be worth at least {amount}.", amount=minimum))
    if calendar.every > 1:
        parts.append(
            say("It takes an order every {interval}.", interval=counts.periods(calendar.every))
        )
    if 1 < calendar.first <= problem.periods:
        period = wording.period(problem, calendar.first)
        parts.append(say("It takes its next order in {period}.", period=period))
    if currencies := sorted({offer.currency for offer in offers} - {""}):
        parts.append(say("It quotes in {currencies}.", currencies=currencies))
    if late := offers[0].late_days:
        parts.append(say("It is usually {days} late.", days=counts.days(round(late))))
    return sentences(*parts) if parts else say("It has no fee, minimum value or calendar.")


def supplier_sheets(plan: Plan) -> list[Sheet]:
    """Only where there are fees or minimum values."""
    if not plan.problem.suppliers:
        return []
    return [Sheet(say("Deliveries"), purchase_orders(plan))]


def newly_short(before: Plan, after: Plan) -> pd.DataFrame:
    """The items that are further below a floor than they were: the higher classes first."""
    was = {(each.item, each.period, each.kind): each.quantity for each in before.shortfalls}
    more: dict[str, Counter[Floor]] = defaultdict(Counter)
    first: dict[str, int] = {}
    for each in after.shortfalls:
        if (units := each.quantity - was.get((each.item, each.period, each.kind), 0)) > 0:
            own = more[each.item]
            own[each.kind] = (
                own[each.kind] + units if each.kind is Floor.SERVICE else max(own[each.kind], units)
            )
            first.setdefault(each.item, each.period)
    items = [item for item in after.problem.items if item.code in more]
    items.sort(
        key=lambda x: (not more[x.code][Floor.SERVICE], list(Ved).index(x.ved), first[x.code])
    )
    rows = [
        (x.code, x.name, x.ved.value, first[x.code], *(more[x.code][kind] for kind in Floor))
        for x in items
    ]
    names = (phrase("Period"), phrase("More units short"), phrase("Most below safety stock"))
    return pd.DataFrame(rows, columns=[*_ITEM, *names])


def consequences(before: Plan, after: Plan) -> str:
    problem, short = before.problem, newly_short(before, after)
    unserved = short[short["More units short"] > 0]
    if len(unserved):
        who = say(
            "Items that go short: {count}, of which {vital} are Vital.",
            count=len(unserved),
            vital=int((unserved["VED"] == Ved.VITAL).sum()),
        )
    elif len(short):
        who = say(
            "No item goes short, but safety stock is drawn on for {items}.",
            items=counts.items(len(short)),
        )
    else:
        who = say("No item goes short.")

    def change(old: float, new: float) -> str:
        amount = wording.money(round(abs(new - old), 2), problem)
        if abs(new - old) < 0.005:
            return say("no more")
        return (
            say("{amount} more", amount=amount)
            if new > old
            else say("{amount} less", amount=amount)
        )

    cost = say(
        "The plan spends {spend}. With shortages and inventory counted, it costs {cost}.",
        spend=change(fsum(before.spend_by_period), fsum(after.spend_by_period)),
        cost=change(before.total_cost, after.total_cost),
    )
    return sentences(who, cost)


def _only_supplier(item: Item) -> str | None:
    names = {offer.supplier for offer in item.offers}
    return names.pop() if len(names) == 1 else None
