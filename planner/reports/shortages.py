"""Each item's missed floors, with the cause and the remedy in words."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from planner.domain import Cause, Floor, Item, Offer, Plan, Shortfall, Ved
from planner.reports import wording
from planner.reports.notice import Notice, Severity, Topic
from planner.reports.suppliers import causes
from planner.words import capital, counts, phrase, plural, say, sentences

CAUSE_NAMES = {
    Cause.LEAD_TIME: phrase("Lead time"),
    Cause.SUPPLIER_CAPACITY: phrase("Supplier capacity"),
    Cause.SHELF_LIFE: phrase("Shelf life"),
    Cause.LOCK: phrase("Locked order"),
    Cause.NO_OFFER: phrase("No supplier"),
    Cause.CALENDAR: phrase("Order calendar"),
    Cause.SUPPLIER_MINIMUM: phrase("Minimum order value"),
    Cause.BUDGET: phrase("Budget"),
    Cause.STORAGE: phrase("Storage"),
}

_REMEDIES = {
    Cause.LEAD_TIME: phrase(
        "Ask for an urgent delivery, or borrow stock and enter it in Open orders."
    ),
    Cause.SUPPLIER_CAPACITY: phrase("Ask for more a period, or add another supplier in Offers."),
    Cause.SHELF_LIFE: phrase(
        "Ask for longer-dated stock, or check the useful life and safety stock."
    ),
    Cause.LOCK: phrase("Change or remove the lock."),
    Cause.NO_OFFER: phrase("Add a supplier and a price in Offers."),
    Cause.CALENDAR: phrase("Ask for an order out of turn, or add another supplier in Offers."),
    Cause.SUPPLIER_MINIMUM: phrase(
        "Ask the supplier to take a smaller order, or add another supplier in Offers."
    ),
    Cause.BUDGET: phrase("Raise the budget, or lower other items' safety stock or service level."),
    Cause.STORAGE: phrase("Find more space, or lower other items' safety stock or service level."),
}


def shortage_notices(plan: Plan) -> list[Notice]:
    """One for each item, floor and cause: the higher class first, then the earlier shortage."""
    items = {item.code: item for item in plan.problem.items}
    groups: dict[tuple[str, Floor, Cause], list[Shortfall]] = defaultdict(list)
    rank = {ved: place for place, ved in enumerate(Ved)}
    for each in sorted(plan.shortfalls, key=lambda s: (rank[items[s.item].ved], s.period)):
        groups[each.item, each.kind, each.cause].append(each)
    return [_notice(plan, items[group[0].item], group) for group in groups.values()]


def remedy_for(cause: Cause) -> str:
    return say(_REMEDIES[cause])


def quickest_lead_time(item: Item) -> int:
    return min((offer.lead_time for offer in item.offers), default=0)


def _notice(plan: Plan, item: Item, group: Sequence[Shortfall]) -> Notice:
    problem, periods = plan.problem, [each.period for each in group]
    name, when = wording.item_name(item), wording.when(problem, periods)
    vital = item.ved is Ved.VITAL
    if group[0].kind is Floor.SERVICE:
        severity, topic = Severity.CRITICAL if vital else Severity.SERIOUS, Topic.SHORTAGE
        what = capital(say("{item} runs short {when}", item=name, when=when))
        units = counts.units(sum(each.quantity for each in group))
        size = say(
            "This {ved} item is {units} below its service level.", ved=say(item.ved), units=units
        )
    else:
        severity, topic = Severity.SERIOUS if vital else Severity.WARNING, Topic.SAFETY_STOCK
        what = capital(say("{item} is below its safety stock {when}", item=name, when=when))
        worst = max(group, key=lambda each: each.quantity)
        floor = item.safety_floors[worst.period - 1]
        left = counts.units(floor - worst.quantity)
        size = say(
            "This {ved} item falls to {left}, and should keep {floor}.",
            ved=say(item.ved),
            left=left,
            floor=floor,
        )
    cause = group[0].cause
    remedy = sentences(size, remedy_for(cause))
    return Notice(severity, topic, what, _why(plan, item, cause, periods), remedy, item.code)


def _why(plan: Plan, item: Item, cause: Cause, periods: Sequence[int]) -> str:
    problem, lives = plan.problem, {item.life_under(offer) for offer in item.offers}
    match cause:
        case Cause.LEAD_TIME:
            return _too_slow(item, periods)
        case Cause.SUPPLIER_CAPACITY:
            return _too_little(item)
        case Cause.SHELF_LIFE if len(lives) == 1 and (life := lives.pop()):
            return say("it keeps for only {periods}", periods=counts.periods(life))
        case Cause.SHELF_LIFE:
            return say("its stock expires before then")
        case Cause.LOCK:
            locked = [lock.period for lock in item.locks]
            return say(
                "its order is locked or forbidden in {periods}",
                periods=wording.periods(problem, locked),
            )
        case Cause.NO_OFFER:
            return causes.no_offer(problem, item)
        case Cause.CALENDAR:
            return causes.off_calendar(problem, item)
        case Cause.SUPPLIER_MINIMUM:
            return causes.below_minimum(problem, item)
        case Cause.BUDGET:
            return causes.too_little_money(plan, item)
        case Cause.STORAGE:
            return say("there is not enough storage space")


def _too_slow(item: Item, periods: Sequence[int]) -> str:
    quickest = quickest_lead_time(item)
    needs = counts.periods(quickest)
    if quickest >= max(periods):
        return say("its quickest supplier needs {periods}", periods=needs)
    if quickest >= min(periods):
        return say(
            "its quickest supplier needs {periods}, and not enough can be delivered after that",
            periods=needs,
        )
    in_time = [offer for offer in item.offers if offer.lead_time < min(periods)]
    late = [offer for offer in item.offers if offer not in in_time]
    if not late:
        return say("its orders take time to arrive, and not enough can be delivered by then")
    nearest = min(late, key=lambda offer: offer.lead_time)
    return say(
        "what can arrive in time from {suppliers} is not enough, and the next offer, from "
        "{supplier}, needs {periods}",
        suppliers=_suppliers(in_time),
        supplier=nearest.supplier,
        periods=counts.periods(nearest.lead_time),
    )


def _too_little(item: Item) -> str:
    most: dict[str, int] = defaultdict(int)
    for offer in item.offers:
        if offer.capacity is None:
            return say("the suppliers that can take the order cannot send enough")
        whole_packs = offer.capacity - offer.capacity % offer.pack_size
        most[offer.supplier] = max(most[offer.supplier], whole_packs * offer.allows(whole_packs))
    if not any(most.values()):
        return plural(
            "its supplier cannot send even one pack or minimum order",
            "its suppliers cannot send even one pack or minimum order",
            len(most) or 2,
        )
    return plural(
        "its supplier can send at most {units} a period",
        "its suppliers can send at most {units} a period",
        len(most),
        units=counts.units(sum(most.values())),
    )


def _suppliers(offers: Iterable[Offer]) -> str:
    return wording.short_listing(sorted({offer.supplier for offer in offers}))
