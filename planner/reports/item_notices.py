"""Warnings about an item whose floors may all be met: waste and large orders."""

from collections.abc import Iterator

from planner.domain import Batch, ItemPlan, OrderLine, Plan, Problem, Source, replay
from planner.reports import wording
from planner.reports.date_notices import today_of
from planner.reports.notice import Notice, Severity, Topic
from planner.words import capital, plural, say

_FAR_LARGER = 3


def item_notices(plan: Plan) -> Iterator[Notice]:
    """The costliest write-offs come first."""
    problem = plan.problem
    wasteful = [each for each in plan.items if any(batch.expired for batch in each.batches)]
    for item_plan in sorted(wasteful, key=expiry_loss, reverse=True):
        yield from _already_expired(problem, item_plan)
        yield from _expiring(problem, item_plan)
    # An order near the end is for the demand of the look-ahead.
    for item_plan in (plan.whole_run or plan).items:
        yield from _large_orders(problem, item_plan)


def unit_price(item_plan: ItemPlan, batch: Batch) -> float:
    """What the plan pays for a new delivery; for other stock, the item's lowest price."""
    if batch.source is Source.NEW_ORDER:
        for line in item_plan.orders:
            if (line.supplier, line.arrives, line.quantity) == (
                batch.name,
                batch.arrives,
                batch.quantity,
            ):
                return line.offer.price
    return item_plan.item.lowest_price


def expiry_loss(item_plan: ItemPlan) -> float:
    """The value of what is written off during the plan."""
    written_off = sum(
        batch.expired * unit_price(item_plan, batch) for batch in item_plan.batches if batch.expired
    )
    return written_off - item_plan.expired_before_start * item_plan.item.lowest_price


def _already_expired(problem: Problem, item_plan: ItemPlan) -> Iterator[Notice]:
    item, units = item_plan.item, item_plan.expired_before_start
    now, name = today_of(problem), wording.item_name(item_plan.item)
    for lot in item.lots:
        if (
            lot.expires is not None
            and lot.expires < 1
            and lot.expiry_date
            and lot.expiry_date >= now
        ):
            units -= lot.quantity
            yield Notice(
                Severity.WARNING,
                Topic.EXPIRY,
                plural(
                    "{count} unit of {item} will expire on {day}, too soon for the plan to count "
                    "on",
                    "{count} units of {item} will expire on {day}, too soon for the plan to count "
                    "on",
                    lot.quantity,
                    item=name,
                    day=lot.expiry_date,
                ),
                remedy=say("Use that stock first."),
                item=item.code,
            )
    if units:
        yield Notice(
            Severity.WARNING,
            Topic.EXPIRED,
            plural(
                "{count} unit of {item} expired before the plan starts",
                "{count} units of {item} expired before the plan starts",
                units,
                item=name,
            ),
            remedy=say("The plan does not count on that stock. Take it off the shelf."),
            item=item.code,
        )


def _expiring(problem: Problem, item_plan: ItemPlan) -> Iterator[Notice]:
    rows = [row for row in item_plan.ledger if row.expired]
    if not rows:
        return
    item, loss = item_plan.item, expiry_loss(item_plan)
    units, name = sum(row.expired for row in rows), wording.item_name(item)
    when = wording.periods(problem, [row.period for row in rows])
    if loss:
        what = plural(
            "{count} unit of {item}, worth {amount}, will expire in {periods}",
            "{count} units of {item}, worth {amount}, will expire in {periods}",
            units,
            item=name,
            amount=wording.money(loss, problem),
            periods=when,
        )
    else:
        what = plural(
            "{count} unit of {item} will expire in {periods}",
            "{count} units of {item} will expire in {periods}",
            units,
            item=name,
            periods=when,
        )
    if any(batch.expired and batch.source is Source.NEW_ORDER for batch in item_plan.batches):
        cause = say(
            "packs, minimum orders, locks or the safety stock bring in more than is used in time"
        )
        remedy = say("Ask for smaller packs or longer dates, or lower the safety stock.")
    else:
        cause = say("more is on hand or on order than is used by then")
        remedy = say("Return it, swap it, or pass it to another store in time.")
    yield Notice(
        Severity.WARNING,
        Topic.EXPIRY,
        what,
        cause,
        remedy,
        item.code,
    )


def _large_orders(problem: Problem, item_plan: ItemPlan) -> Iterator[Notice]:
    item, floors = item_plan.item, item_plan.item.safety_floors
    lines = [
        line
        for line in item_plan.orders
        if not line.locked
        and line.period <= problem.periods
        and line.quantity >= _FAR_LARGER * floors[line.arrives - 1] > 0
        and _only_for_safety_stock(item_plan, line)
    ]
    if lines:
        line = max(lines, key=lambda line: line.quantity)
        yield Notice(
            Severity.WARNING,
            Topic.LARGE_ORDER,
            capital(
                say(
                    "{item} has an order of {quantity} units in {period} just to keep a safety "
                    "stock of {floor}",
                    item=wording.item_name(item),
                    quantity=line.quantity,
                    period=wording.period(problem, line.period),
                    floor=floors[line.arrives - 1],
                )
            ),
            _smallest_order(line),
            say(
                "The order costs {amount}. Ask for a smaller quantity, or lower the safety stock.",
                amount=wording.money(line.value + line.offer.order_cost, problem),
            ),
            item.code,
        )


def _smallest_order(line: OrderLine) -> str:
    offer = line.offer
    if offer.minimum > offer.pack_size:
        return say(
            "{supplier} sells it at this price from {minimum} units up",
            supplier=line.supplier,
            minimum=offer.minimum,
        )
    return say(
        "{supplier} sells it in packs of {pack_size}",
        supplier=line.supplier,
        pack_size=offer.pack_size,
    )


def _only_for_safety_stock(item_plan: ItemPlan, line: OrderLine) -> bool:
    """Whether the same demand could be served without this order, but not the safety stock."""
    later = item_plan.ledger[line.arrives - 1 :]
    # Most orders fail this test, which is far quicker than the replay.
    if later[-1].closing + sum(row.expired for row in later) < line.quantity:
        return False
    issues = [row.issued for row in item_plan.ledger]
    without = replay(item_plan.item, [each for each in item_plan.orders if each != line], issues)
    return [row.issued for row in without.ledger] == issues and any(
        row.closing < min(floor, planned.closing)
        for row, planned, floor in zip(
            without.ledger, item_plan.ledger, item_plan.item.safety_floors, strict=True
        )
    )
