"""Why this quantity: the facts behind each order line, and the reason that they show."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner.domain import OrderLine, Plan, Shortfall
from planner.reports.reasons.facts import Alternative, Facts, Phrases
from planner.reports.reasons.rules import RULES, Why, remarks
from planner.words import say, sentences

__all__ = ["Reason", "Why", "each_reason", "reasons"]


@dataclass(frozen=True, slots=True)
class Reason:
    """The stock is that at the start of the period of ordering, and `use` the mean of the periods
    that the line `covers`: those until the next new delivery. `needed` is the least quantity that
    would do as well in them. With no later order, all demand is met up to `lasts_through`.
    """

    line: OrderLine
    why: Why
    sentence: str
    on_hand: int
    on_order: int
    use: float
    safety_stock: int
    covers: range
    needed: int
    lasts_through: int
    alternative: Alternative | None


def reasons(plan: Plan, period: int | None = None, item: str | None = None) -> list[Reason]:
    """In the order of `plan.orders`, for all lines or those of one period or item."""
    return list(each_reason(plan, period, item))


def each_reason(plan: Plan, period: int | None = None, item: str | None = None) -> Iterator[Reason]:
    """One at a time: with their sentences' parts, those of a large plan take 150 MB."""
    whole, problem = plan.whole_run or plan, plan.problem
    short: dict[str, list[Shortfall]] = {}
    for each in whole.shortfalls:
        short.setdefault(each.item, []).append(each)
    phrases = Phrases(problem)
    orders = {(order.supplier, order.period): order for order in whole.purchase_orders}
    return (
        _reason(Facts(line, each, short.get(line.item, ()), phrases, orders))
        for each in whole.items
        for line in each.orders
        if item in (None, line.real.item)
        and line.period <= problem.periods
        and period in (None, line.period)
    )


def _reason(facts: Facts) -> Reason:
    line, item, other = facts.line, facts.item, facts.alternative()
    why, sentence = next(filter(None, (rule(facts) for rule in RULES)))
    awaited = [(order.arrives, order.quantity) for order in item.open_orders]
    awaited += [(o.arrives, o.quantity) for o in facts.plan.orders if o.period < line.period]
    return Reason(
        line=line.real,
        why=why,
        sentence=sentences(
            sentence, *remarks(facts, why), _compared(facts, other), _in_group(facts)
        ),
        on_hand=facts.plan.ledger[line.period - 1].opening,
        on_order=sum(units for arrives, units in awaited if arrives >= line.period),
        use=sum(item.demand[period - 1] for period in facts.covers) / len(facts.covers),
        safety_stock=item.safety_floors[line.arrives - 1],
        covers=facts.covers,
        needed=facts.needed,
        lasts_through=facts.lasts_through(),
        alternative=other,
    )


def _in_group(facts: Facts) -> str:
    if not facts.item.members:
        return ""
    return say(
        "These figures are for the whole group {group}, in which this item counts as {units}.",
        group=facts.item.code,
        units=facts.item.member(facts.line.offer.member).counts_as,
    )


def _compared(facts: Facts, other: Alternative | None) -> str:
    if other is None:
        return ""
    return say(
        "From {supplier}, {quantity} would cost {cost}, against {own} here.",
        supplier=other.offer.supplier,
        quantity=other.quantity,
        cost=facts.phrases.money(other.cost),
        own=facts.phrases.money(facts.line.value + facts.line.offer.order_cost),
    )
