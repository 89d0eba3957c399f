"""A rule for each kind of reason. Each says only what the facts show."""

from collections.abc import Callable
from enum import StrEnum

from planner import words
from planner.domain import Cause
from planner.reports.reasons import terms
from planner.reports.reasons.facts import Facts
from planner.words import say


class Why(StrEnum):
    LOCK = "lock"
    RATIONING = "rationing"
    CAPACITY = "capacity"
    STILL_SHORT = "still_short"
    PRICE_BREAK = "price_break"
    MINIMUM = "minimum"
    MINIMUM_VALUE = "minimum_value"
    FREE_DELIVERY = "free_delivery"
    PRICE_CHANGE = "price_change"
    PEAK = "peak"
    AHEAD = "ahead"
    PACK = "pack"
    NEED = "need"


Finding = tuple[Why, str] | None


def _lock(facts: Facts) -> Finding:
    return (Why.LOCK, say("You locked this line.")) if facts.line.locked else None


def _rationing(facts: Facts) -> Finding:
    causes = {each.cause for each in facts.short}
    if Cause.BUDGET in causes:
        text = say(
            "It is rationed: there is not the money for all of {periods}.", periods=facts.periods
        )
    elif Cause.STORAGE in causes:
        text = say(
            "It is rationed: there is not the space for all of {periods}.", periods=facts.periods
        )
    else:
        return None
    return Why.RATIONING, text


def _price_break(facts: Facts) -> Finding:
    line = facts.line
    own = (offer for offer in facts.item.offers if offer.source == line.offer.source)
    dearer = [
        offer
        for offer in own
        if offer.price > line.offer.price
        and offer.smallest_order < line.offer.smallest_order
        and offer.largest_order_in(line.period)
    ]
    if not dearer:
        return None
    cheapest = min(offer.price for offer in dearer)
    return Why.PRICE_BREAK, say(
        "From {least} units the price is {share} lower. {needed} are needed for {periods}.",
        least=line.offer.smallest_order,
        share=words.percent(1 - line.offer.price / cheapest),
        needed=facts.needed,
        periods=facts.periods,
    )


def _peak(facts: Facts) -> Finding:
    full = (
        each for each in facts.later if each.quantity == each.offer.largest_order_in(each.period)
    )
    if facts.spare < facts.line.offer.pack_size or (capped := next(full, None)) is None:
        return None
    return Why.PEAK, say(
        "{needed} are needed for {periods}. The rest is bought ahead: {supplier} can deliver no "
        "more than {most} in {period}.",
        needed=facts.needed,
        periods=facts.periods,
        supplier=capped.supplier,
        most=capped.quantity,
        period=facts.phrases.period(capped.arrives),
    )


def _capacity(facts: Facts) -> Finding:
    line = facts.line
    if line.quantity != line.offer.largest_order_in(line.period):
        return None
    return Why.CAPACITY, say(
        "It is all that {supplier} can supply in one period.", supplier=line.supplier
    )


def _minimum(facts: Facts) -> Finding:
    offer = facts.line.offer
    if facts.line.quantity != offer.smallest_order or facts.spare < offer.pack_size:
        return None
    if offer.minimum <= offer.pack_size:
        return None
    return Why.MINIMUM, say(
        "{needed} are needed for {periods}, and the minimum order is {minimum}.",
        needed=facts.needed,
        periods=facts.periods,
        minimum=offer.minimum,
    )


def _ahead(facts: Facts) -> Finding:
    if facts.spare < facts.line.offer.pack_size:
        return None
    return Why.AHEAD, say(
        "{needed} are needed for {periods}, and {spare} are bought ahead for later.",
        needed=facts.needed,
        periods=facts.periods,
        spare=facts.spare,
    )


def _still_short(facts: Facts) -> Finding:
    if not facts.short:
        return None
    return Why.STILL_SHORT, say(
        "All of it is needed, and the item still falls short in {period}.",
        period=facts.phrases.period(min(each.period for each in facts.short)),
    )


def _pack(facts: Facts) -> Finding:
    if not facts.spare:
        return None
    return Why.PACK, say(
        "{needed} are needed for {periods}, rounded up to whole packs of {size}.",
        needed=facts.needed,
        periods=facts.periods,
        size=facts.line.offer.pack_size,
    )


def _need(facts: Facts) -> Finding:
    return Why.NEED, say("It is just what is needed for {periods}.", periods=facts.periods)


def _by_terms(why: Why, rule: Callable[[Facts], str]) -> Callable[[Facts], Finding]:
    return lambda facts: (why, sentence) if (sentence := rule(facts)) else None


# The first that finds something gives the reason.
RULES: list[Callable[[Facts], Finding]] = [
    _lock,
    _rationing,
    _by_terms(Why.PRICE_CHANGE, terms.price_change),
    _by_terms(Why.MINIMUM_VALUE, terms.minimum_value),
    _by_terms(Why.FREE_DELIVERY, terms.free_delivery),
    _price_break,
    _peak,
    _capacity,
    _minimum,
    _ahead,
    _pack,
    _still_short,
    _need,
]


def remarks(facts: Facts, why: Why) -> tuple[str, ...]:
    """Why a line covers several periods, where no rule has said so."""
    is_unexplained = why in (Why.PACK, Why.NEED, Why.AHEAD, Why.STILL_SHORT)
    by_terms = (terms.calendar(facts), terms.fee_saved(facts)) if is_unexplained else ()
    return (*by_terms, _order_cost_saved(facts, why))


def _order_cost_saved(facts: Facts, why: Why) -> str:
    """Only where a smaller line could have done for the first period."""
    offer, demand = facts.line.offer, facts.item.demand
    if why not in (Why.PACK, Why.NEED) or not offer.order_cost:
        return ""
    rest = sum(demand[period - 1] for period in facts.covers[1:])
    if min(rest, facts.line.quantity / 2) < offer.smallest_order:
        return ""
    return say(
        "A second line would cost {amount} to place.", amount=facts.phrases.money(offer.order_cost)
    )
