"""Reasons that lie in a supplier's terms for the whole order, or in an offer's dates."""

from planner import words
from planner.domain.supplier import reaches
from planner.reports.reasons.facts import Facts
from planner.reports.suppliers.ahead import bought_ahead
from planner.words import say


def minimum_value(facts: Facts) -> str:
    order = facts.order
    if not order.terms.minimum_value or not (ahead := bought_ahead(facts.line, facts.plan)):
        return ""
    if reaches(order.value - ahead * facts.line.offer.price, order.terms.minimum_value):
        return ""
    return say(
        "Without the {ahead} that are not needed yet, the order would be below the minimum value "
        "of {amount} at {supplier}.",
        ahead=ahead,
        amount=facts.phrases.money(order.terms.minimum_value),
        supplier=order.supplier,
    )


def free_delivery(facts: Facts) -> str:
    order = facts.order
    if order.fee or not order.terms.delivery_fee:
        return ""
    ahead = bought_ahead(facts.line, facts.plan)
    if not (fee := order.terms.fee_for(order.value - ahead * facts.line.offer.price)):
        return ""
    return say(
        "Without the {ahead} that are not needed yet, {supplier} would charge {fee} for the "
        "delivery.",
        ahead=ahead,
        supplier=order.supplier,
        fee=facts.phrases.money(fee),
    )


def price_change(facts: Facts) -> str:
    """Where the line lasts beyond the last delivery that its own offer could make."""
    line, end = facts.line, facts.line.offer.valid_to
    if end is None or not bought_ahead(line, facts.plan):
        return ""
    if facts.lasts_through() <= end + line.offer.lead_time:
        return ""
    prices = [
        offer.price
        for offer in facts.item.offers
        if offer.source == line.offer.source
        and offer.is_valid_in(end + 1)
        and offer.minimum <= line.quantity
    ]
    last = facts.phrases.period(end)
    if not prices:
        return say("Part of it is bought ahead: this offer ends with {period}.", period=last)
    if not 0 < line.offer.price < min(prices):
        return ""
    return say(
        "Part of it is bought ahead: after {period} the price rises by {share}.",
        period=last,
        share=words.percent(min(prices) / line.offer.price - 1),
    )


def calendar(facts: Facts) -> str:
    line = facts.line
    if line.offer.calendar.every == 1 or len(facts.covers) == 1 or line.locked:
        return ""
    return say(
        "{supplier} takes an order only every {count} periods.",
        supplier=line.supplier,
        count=line.offer.calendar.every,
    )


def fee_saved(facts: Facts) -> str:
    """Where a later line for the same periods would have needed a delivery of its own."""
    line, fee = facts.line, facts.order.terms.delivery_fee
    later = range(line.period + 1, line.period + len(facts.covers))
    possible = [period for period in later if line.offer.largest_order_in(period)]
    if not fee or not possible or not bought_ahead(line, facts.plan):
        return ""
    if any((line.supplier, period) in facts.orders for period in later):
        return ""
    return say("Another delivery would have a fee of {fee}.", fee=facts.phrases.money(fee))
