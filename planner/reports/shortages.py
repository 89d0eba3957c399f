"""Each item's missed floors, with the cause and the remedy in words."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from planner.domain import Cause, Floor, Item, Offer, Plan, Problem, Shortfall, Ved
from planner.reports import wording
from planner.reports.notice import Notice, Severity, Topic

CAUSE_NAMES = {
    Cause.LEAD_TIME: "Lead time",
    Cause.SUPPLIER_CAPACITY: "Supplier capacity",
    Cause.SHELF_LIFE: "Shelf life",
    Cause.LOCK: "Locked order",
    Cause.NO_OFFER: "No supplier",
    Cause.BUDGET: "Budget",
    Cause.STORAGE: "Storage",
}

_REMEDIES = {
    Cause.LEAD_TIME: "Ask for an urgent delivery, or borrow stock and enter it in Open orders.",
    Cause.SUPPLIER_CAPACITY: "Ask for more a period, or add another supplier in Offers.",
    Cause.SHELF_LIFE: "Ask for longer-dated stock, or check the useful life and safety stock.",
    Cause.LOCK: "Change or remove the lock.",
    Cause.NO_OFFER: "Add a supplier and a price in Offers.",
    Cause.BUDGET: "Raise the budget, or lower other items' safety stock or service level.",
    Cause.STORAGE: "Find more space, or lower other items' safety stock or service level.",
}


def shortage_notices(plan: Plan) -> list[Notice]:
    """One for each item, floor and cause: the higher class first, then the earlier shortage."""
    items = {item.code: item for item in plan.problem.items}
    groups: dict[tuple[str, Floor, Cause], list[Shortfall]] = defaultdict(list)
    rank = {ved: place for place, ved in enumerate(Ved)}
    for each in sorted(plan.shortfalls, key=lambda s: (rank[items[s.item].ved], s.period)):
        groups[each.item, each.kind, each.cause].append(each)
    return [_notice(plan.problem, items[group[0].item], group) for group in groups.values()]


def remedy_for(cause: Cause) -> str:
    return _REMEDIES[cause]


def quickest_lead_time(item: Item) -> int:
    return min((offer.lead_time for offer in item.offers), default=0)


def _notice(problem: Problem, item: Item, group: Sequence[Shortfall]) -> Notice:
    periods = [each.period for each in group]
    name, when = wording.capital(wording.item_name(item)), wording.when(problem, periods)
    vital = item.ved is Ved.VITAL
    if group[0].kind is Floor.SERVICE:
        severity, topic = Severity.CRITICAL if vital else Severity.SERIOUS, Topic.SHORTAGE
        what = f"{name} runs short {when}"
        units = wording.count(sum(each.quantity for each in group), "unit")
        size = f"This {item.ved} item is {units} below its service level."
    else:
        severity, topic = Severity.SERIOUS if vital else Severity.WARNING, Topic.SAFETY_STOCK
        what = f"{name} is below its safety stock {when}"
        worst = max(group, key=lambda each: each.quantity)
        floor = item.safety_floors[worst.period - 1]
        left = wording.count(floor - worst.quantity, "unit")
        size = f"This {item.ved} item falls to {left}, and should keep {floor:,}."
    cause = group[0].cause
    remedy = f"{size} {_REMEDIES[cause]}"
    return Notice(severity, topic, what, _why(problem, item, cause, periods), remedy, item.code)


def _why(problem: Problem, item: Item, cause: Cause, periods: Sequence[int]) -> str:
    match cause:
        case Cause.LEAD_TIME:
            return _too_slow(item, periods)
        case Cause.SUPPLIER_CAPACITY:
            return _too_little(item)
        case Cause.SHELF_LIFE if item.useful_life is not None:
            return f"it keeps for only {wording.count(item.useful_life, 'period')}"
        case Cause.SHELF_LIFE:
            return "its stock expires before then"
        case Cause.LOCK:
            locked = [lock.period for lock in item.locks]
            return f"its order is locked or forbidden in {wording.periods(problem, locked)}"
        case Cause.NO_OFFER:
            return "it has no supplier"
        case Cause.BUDGET:
            return "there is not enough money"
        case Cause.STORAGE:
            return "there is not enough storage space"


def _too_slow(item: Item, periods: Sequence[int]) -> str:
    quickest = quickest_lead_time(item)
    needs = f"its quickest supplier needs {wording.count(quickest, 'period')}"
    if quickest >= max(periods):
        return needs
    if quickest >= min(periods):
        return f"{needs}, and not enough can be delivered after that"
    in_time = [offer for offer in item.offers if offer.lead_time < min(periods)]
    late = [offer for offer in item.offers if offer not in in_time]
    if not late:
        return "its orders take time to arrive, and not enough can be delivered by then"
    nearest = min(late, key=lambda offer: offer.lead_time)
    return (
        f"what can arrive in time from {_suppliers(in_time)} is not enough, and the next offer, "
        f"from {nearest.supplier}, needs {wording.count(nearest.lead_time, 'period')}"
    )


def _too_little(item: Item) -> str:
    most: dict[str, int] = defaultdict(int)
    for offer in item.offers:
        if offer.capacity is None:
            return "the suppliers that can take the order cannot send enough"
        whole_packs = offer.capacity - offer.capacity % offer.pack_size
        most[offer.supplier] = max(most[offer.supplier], whole_packs * offer.allows(whole_packs))
    who = "its supplier" if len(most) == 1 else "its suppliers"
    if not any(most.values()):
        return f"{who} cannot send even one pack or minimum order"
    return f"{who} can send at most {wording.count(sum(most.values()), 'unit')} a period"


def _suppliers(offers: Iterable[Offer]) -> str:
    return wording.short_listing(sorted({offer.supplier for offer in offers}))
