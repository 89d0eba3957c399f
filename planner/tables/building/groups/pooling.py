"""Each group of equivalent items as one item, in the units of the group."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import fsum
from statistics import fmean

from planner.domain import Item, Lock, Lot, Maximum, Offer, Problem, Ved
from planner.domain.district import Spread
from planner.domain.item import Member
from planner.tables.building.case import Case
from planner.tables.building.groups.needs import usual_demand, with_needs
from planner.tables.building.items import default_holding_cost, default_stockout_cost
from planner.tables.faults import quoted
from planner.words import say


def with_groups(problem: Problem, case: Case) -> Problem:
    """A group takes the place of its first member."""
    items = {item.code: item for item in problem.items}
    groups = [_group(name, units, items, case) for name, units in case.groups.items()]
    places = {member.item.code: group for group in groups for member in group.members}
    planned = {id(own): own for own in (places.get(item.code, item) for item in problem.items)}
    last_orders = tuple(
        (places[code].code, _lock(line, places[code].member(code)))
        if code in places
        else (code, line)
        for code, line in problem.last_orders
    )
    problem = replace(problem, items=tuple(planned.values()), last_orders=last_orders)
    if district := problem.district:
        spreads = tuple(
            _spread(item, district.by_item) if item.members else district.by_item[item.code]
            for item in problem.items
        )
        problem = replace(problem, district=replace(district, spreads=spreads))
    return problem


def _group(name: str, units: Mapping[str, int], items: Mapping[str, Item], case: Case) -> Item:
    sizes = {code: counts_as * usual_demand(items[code]) for code, counts_as in units.items()}
    needing = [code for code in units if code in case.needs]
    if not any(sizes.values()):
        sizes = {code: float(code in needing or not needing) for code in units}
    total = fsum(sizes.values())
    members = tuple(Member(items[code], units[code], sizes[code] / total) for code in units)
    _report_differences(name, members, case)
    first, lives = members[0].item, [member.item.useful_life for member in members]
    life = None if None in lives else max(filter(None, lives))
    offers = tuple(_offer(offer, m, life) for m in members for offer in m.item.offers)
    ved = min((member.item.ved for member in members), key=list(Ved).index)
    price = min((offer.price for offer in offers), default=0.0)
    most = [member.item.maximum for member in members if member.share]

    def dearest(column: str, cost: Callable[[Item], float], default: float) -> float:
        stated = (m for m in members if case.items[m.item.code].given(column))
        return max((cost(member.item) / member.counts_as for member in stated), default=default)

    group = Item(
        code=name,
        demand=(0,) * len(first.demand),
        offers=offers,
        name=items[name].name if name in units else ", ".join(units),
        ved=ved,
        service_level=max(member.item.service_level for member in members),
        useful_life=life,
        holding_cost=dearest(
            "Inventory cost", lambda item: item.holding_cost, default_holding_cost(price, case)
        ),
        stockout_cost=dearest(
            "Stock-out cost",
            lambda item: item.stockout_cost,
            default_stockout_cost(ved, price, case),
        ),
        volume=max(member.item.volume / member.counts_as for member in members),
        zone=first.zone,
        fund=first.fund,
        lots=tuple(_lot(lot, member) for member in members for lot in member.item.lots),
        open_orders=tuple(
            replace(
                order,
                quantity=order.quantity * member.counts_as,
                expires=member.item.last_usable(order.arrives, order.expires),
                member=member.item.code,
            )
            for member in members
            for order in member.item.open_orders
        ),
        locks=tuple(_lock(lock, member) for member in members for lock in member.item.locks),
        holds_back=first.holds_back,
        maximum=Maximum(max(each.months for each in most if each)) if all(most) else None,
        look_ahead=first.look_ahead,
        members=members,
    )
    return with_needs(group, [member for member in members if member.item.code in needing])


def _offer(offer: Offer, member: Member, group_life: int | None) -> Offer:
    units, life = member.counts_as, member.item.life_under(offer)
    return replace(
        offer,
        price=offer.price / units,
        pack_size=offer.pack_size * units,
        capacity=None if offer.capacity is None else offer.capacity * units,
        minimum=offer.minimum * units,
        capacity_left=tuple((period, left * units) for period, left in offer.capacity_left),
        useful_life=None if life == group_life else life,
        member=member.item.code,
        own=offer,
    )


def _lock(lock: Lock, member: Member) -> Lock:
    return replace(lock, quantity=lock.quantity * member.counts_as, member=member.item.code)


def _lot(lot: Lot, member: Member) -> Lot:
    expires = member.item.last_usable(0, lot.expires)
    units = lot.quantity * member.counts_as
    return replace(lot, quantity=units, expires=expires, member=member.item.code)


def _report_differences(name: str, members: Sequence[Member], case: Case) -> None:
    first = members[0].item
    for item in (member.item for member in members):
        named = {"group": quoted(name), "one": first.code, "other": item.code}
        remedy = say("Give them the same, or take one out of the group.")
        if item.zone.casefold() != first.zone.casefold():
            what = say(
                "Items {one} and {other} of the group {group} are in different storage zones.",
                **named,
            )
            case.items[item.code].error("Storage zone", what, remedy)
        if item.fund != first.fund:
            what = say(
                "Items {one} and {other} of the group {group} have different funds.", **named
            )
            case.items[item.code].error("Fund", what, remedy)


def _spread(group: Item, spreads: Mapping[str, Spread]) -> Spread:
    """A site's share of what is not stated is the members' shares, weighed by their demand."""
    shares: Counter[str] = Counter()
    given: dict[str, list[list[float]]] = {}
    for member in group.members:
        spread, item = spreads[member.item.code], member.item
        stated = fsum(fmean(units) for _, units in spread.given if not item.is_forecast)
        part = item.part_given.forecast_share if item.part_given else 1.0
        rest = member.counts_as * max(0.0, usual_demand(item) * part - stated)
        whole = fsum(share for _, share in spread.shares) or 1
        shares.update({site: rest * share / whole for site, share in spread.shares})
        for site, units in spread.given:
            given.setdefault(site, []).append([member.counts_as * each for each in units])
    own = [(member, spreads[member.item.code]) for member in group.members]
    return Spread(
        group.code,
        shares=tuple(shares.items()),
        given=tuple((s, tuple(map(fsum, zip(*rows, strict=True)))) for s, rows in given.items()),
        lots=tuple(_lot(lot, member) for member, spread in own for lot in spread.lots),
        old=tuple(dict.fromkeys(site for _, spread in own for site in spread.with_old_stock)),
    )
