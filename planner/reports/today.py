"""What to do today: orders to send, deliveries to chase, what runs out, and what expires."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from math import ceil, fsum

from planner import words
from planner.cycle import Delivery
from planner.domain import Cause, Floor, Plan, Source, Ved
from planner.reports import wording
from planner.reports.date_notices import gaps, today_of
from planner.reports.item_notices import unit_price
from planner.words import plural, say

_SOON_MONTHS = 3


class Job(Enum):
    SEND = auto()
    CHASE = auto()
    RUNS_OUT = auto()
    EXPIRES = auto()


@dataclass(frozen=True, slots=True)
class Task:
    """`names` are whom or what it concerns, the most pressing first, and `item` is the first."""

    job: Job
    headline: str
    names: Sequence[str]
    item: str = ""


def tasks(plan: Plan, deliveries: Sequence[Delivery]) -> list[Task]:
    return [_to_send(plan), _to_chase(plan, deliveries), _running_out(plan), _expiring(plan)]


def _to_send(plan: Plan) -> Task:
    due = sorted((o for o in plan.purchase_orders if o.period == 1), key=lambda o: -o.value)
    if not due:
        return Task(Job.SEND, say("No order is left to send"), ())
    headline = plural(
        "{count} order to send, for {value}",
        "{count} orders to send, for {value}",
        len(due),
        value=wording.money(round(fsum(order.value + order.fee for order in due)), plan.problem),
    )
    return Task(Job.SEND, headline, [order.supplier for order in due])


def _to_chase(plan: Plan, deliveries: Sequence[Delivery]) -> Task:
    late = [each for each in deliveries if each.is_late(today_of(plan.problem))]
    if not late:
        return Task(Job.CHASE, say("No delivery is late"), ())
    headline = plural("{count} delivery to chase", "{count} deliveries to chase", len(late))
    orders = (words.joined(" ", [each.supplier or each.item, each.number]) for each in late)
    return Task(Job.CHASE, headline, list(dict.fromkeys(orders)))


def _running_out(plan: Plan) -> Task:
    """An empty shelf counts, though the item's service level may allow for it."""
    late = {
        s.item for s in plan.shortfalls if s.kind is Floor.SERVICE and s.cause is Cause.LEAD_TIME
    }
    late |= {gap.plan.item.code for gap in gaps(plan)}
    for each in plan.items:
        offers = [offer for offer in each.item.offers if offer.largest_order]
        firsts = (o.lead_time + (1 if o.largest_order_in(1) else 2) for o in offers)
        before_help = each.ledger[: min(firsts, default=1) - 1]
        if any(row.short and not row.closing for row in before_help):
            late.add(each.item.code)
    items = [item for item in plan.problem.items if item.code in late]
    if not items:
        return Task(Job.RUNS_OUT, say("Nothing runs out before help arrives"), ())
    items.sort(key=lambda item: list(Ved).index(item.ved))
    headline = plural(
        "{count} item runs out before help arrives",
        "{count} items run out before help arrives",
        len(items),
    )
    return Task(Job.RUNS_OUT, headline, [i.name or i.code for i in items], items[0].code)


def _expiring(plan: Plan) -> Task:
    soon = ceil(_SOON_MONTHS * plan.problem.calendar.periods_per_month - 1e-9)
    lost = {
        each.item: fsum(batch.expired * unit_price(each, batch) for batch in batches)
        for each in plan.items
        if (
            batches := [
                batch
                for batch in each.batches
                if batch.expired
                and batch.source is not Source.NEW_ORDER
                and (batch.expires or 0) <= soon
            ]
        )
    }
    if not lost:
        return Task(Job.EXPIRES, say("Nothing expires unused in the next three months"), ())
    items = sorted(lost, key=lambda item: -lost[item])
    headline = plural(
        "{count} item has {value} expired, or expiring soon",
        "{count} items have {value} expired, or expiring soon",
        len(items),
        value=wording.money(round(fsum(lost.values())), plan.problem),
    )
    return Task(Job.EXPIRES, headline, [i.name or i.code for i in items], items[0].code)
