"""From an item's plan to its position: each site's demand, target, lots and deliveries."""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from planner.domain import Item, ItemPlan, Plan
from planner.domain.district import Decision, District, Site, Spread
from planner.transfers.shares import Floats, Ints, apportioned
from planner.transfers.values import Holder, Parcel, Position, Transfer
from planner.uncertainty.buffers import COMING_PERIODS

_Held = tuple[str | None, Parcel]


def positions_of(plan: Plan) -> Iterator[Position]:
    district = plan.problem.district
    if district is None:
        return
    decisions: dict[str, list[Decision]] = {}
    for decision in district.decisions:
        decisions.setdefault(decision.item, []).append(decision)
    per_month = plan.problem.calendar.periods_per_month
    for each in plan.items:
        codes = [member.item.code for member in each.item.members] or [each.item.code]
        own = [decision for code in codes for decision in decisions.get(code, ())]
        yield _position(each, district, own, per_month)


def _position(
    plan: ItemPlan, district: District, decisions: Sequence[Decision], per_month: float
) -> Position:
    item = plan.item
    spread = district.by_item.get(item.code) or Spread(item.code)
    held = [(site or district.store, parcel) for site, parcel in _parcels(plan, spread)]
    named = {site for site, _ in (*spread.shares, *spread.given, *held)}
    named |= {decision.taker for decision in decisions if decision.is_confirmed}
    sites = [site for site in district.sites if site.code in named]
    expected = expected_demand(item, spread, [site.code for site in sites])
    demand, buffers = _whole(item, expected), _buffers(item, sites, expected, per_month)
    old = set(spread.old)
    holders = [
        Holder(site.code, tuple(units), buffer, site.region, site.is_store, site.code in old)
        for site, units, buffer in zip(sites, demand.tolist(), buffers, strict=True)
    ]
    if None in named:
        has_stock = any(site is None and not parcel.is_delivery for site, parcel in held)
        passes_on = bool(demand.any()) and not has_stock
        holders.append(Holder(None, (0,) * demand.shape[1], is_store=True, passes_on=passes_on))
    places = {holder.code: place for place, holder in enumerate(holders)}
    parcels = tuple(Parcel(places[site], *parcel[1:]) for site, parcel in held)
    ways = [d for d in decisions if d.giver in places and d.taker in places]
    price, smallest = item.lowest_price, district.smallest_transfer
    return Position(
        item.code,
        tuple(holders),
        parcels,
        tuple(_confirmed([d for d in ways if d.is_confirmed], parcels, places)),
        frozenset((places[d.giver], places[d.taker]) for d in ways if not d.is_confirmed),
        smallest / price if price else inf if smallest else 0.0,
    )


def _parcels(plan: ItemPlan, spread: Spread) -> Iterator[_Held]:
    """Stock moves in the smallest pack that it is sold in."""
    item = plan.item
    kinds: dict[str, tuple[int, str, int]] = {}
    for code in [member.item.code for member in item.members] or [""]:
        member = item.member(code)
        pack = min((offer.pack_size for offer in member.item.offers), default=1)
        kinds[code] = (pack * member.counts_as, code, member.counts_as)
    for lot in spread.lots:
        last = item.last_usable(0, lot.expires)
        if last is None or last >= 1:
            dates = (last, lot.last_share, lot.expiry_date)
            yield lot.site, Parcel(0, lot.quantity, lot.name, *dates, *kinds[lot.member])
    for order in item.open_orders:
        if order.arrives == 1:
            dates = (item.last_usable(1, order.expires), order.last_share, None)
            yield order.site, Parcel(0, order.quantity, "", *dates, *kinds[order.member], True)
    for line in plan.orders:
        if line.arrives == 1:
            dates = (item.last_usable_under(line.offer, 1), 1.0, None)
            kind = (line.offer.pack_size, *kinds[line.offer.member][1:])
            yield None, Parcel(0, line.quantity, "", *dates, *kind, True)


def expected_demand(item: Item, spread: Spread, sites: Sequence[str]) -> Floats:
    """By site and period, look-ahead included. Past its stated periods, a site keeps its share."""
    pooled = np.array(
        (item.expected_demand or item.demand) + (item.expected_later or item.look_ahead), np.float64
    )
    rows = {site: row for row, site in enumerate(sites)}
    stated, shares = np.zeros((len(sites), len(item.demand))), np.zeros(len(sites))
    if spread.given:
        stated[[rows[site] for site, _ in spread.given]] = [units for _, units in spread.given]
    shares[[rows[site] for site, _ in spread.shares]] = [share for _, share in spread.shares]
    rest = (pooled[: len(item.demand)] - stated.sum(axis=0)).clip(0)
    planned = stated + np.outer(shares / (shares.sum() or 1), rest)
    totals = planned.sum(axis=0)
    planned *= pooled[: len(totals)] / np.where(totals > 0, totals, 1)
    of_late = planned[:, -COMING_PERIODS:].sum(axis=1)
    usual = of_late if of_late.any() else planned.sum(axis=1) + shares
    return np.hstack([planned, np.outer(usual / (usual.sum() or 1), pooled[len(item.demand) :])])


def _whole(item: Item, expected: Floats) -> Ints:
    """Period 1 adds up to the plan's. Later ones round the running total, so that none is lost."""
    totals = np.round(expected.cumsum(axis=1)).astype(np.int64)
    totals[:, 0] = apportioned(item.demand[0], expected[:, 0])
    return np.diff(np.maximum.accumulate(totals, axis=1), axis=1, prepend=0)


def _buffers(item: Item, sites: Sequence[Site], expected: Floats, per_month: float) -> list[int]:
    """A site's months of its coming demand, or else its share of the item's safety stock."""
    later = expected[:, 1 : 1 + COMING_PERIODS]
    coming = (later if later.shape[1] else expected).mean(axis=1)
    shared = apportioned(item.safety_floors[0], coming if coming.any() else expected.sum(axis=1))
    months = np.array([np.nan if site.months is None else site.months for site in sites])
    own = np.ceil(np.round(months * per_month * coming, 6))
    buffers: list[int] = np.where(np.isnan(months), shared, own).astype(np.int64).tolist()
    return buffers


def _confirmed(
    decisions: Sequence[Decision], parcels: Sequence[Parcel], places: dict[str | None, int]
) -> Iterator[Transfer]:
    """As far as the giver has the lot. One that names none takes the shortest-dated."""
    left = [parcel.quantity for parcel in parcels]
    by_holder: dict[int, list[int]] = {}
    for at in sorted(range(len(parcels)) if decisions else (), key=lambda at: _age(parcels[at])):
        by_holder.setdefault(parcels[at].holder, []).append(at)
    for decision in decisions:
        wanted = decision.quantity
        own = by_holder.get(places[decision.giver], [])
        fitting = [at for at in own if _is_meant(parcels[at], decision)]
        exact = (decision.lot, decision.expires)
        for at in sorted(fitting, key=lambda at: (parcels[at].lot, parcels[at].expires) != exact):
            if units := min(wanted * parcels[at].unit, left[at]):
                yield Transfer(at, places[decision.taker], units, is_confirmed=True)
                wanted, left[at] = wanted - units // parcels[at].unit, left[at] - units


def _age(parcel: Parcel) -> tuple[float, float]:
    return inf if parcel.expires is None else parcel.expires, parcel.last_share


def _is_meant(parcel: Parcel, decision: Decision) -> bool:
    if decision.lot not in ("", parcel.lot) or parcel.member not in ("", decision.item):
        return False
    if decision.expiry_date and parcel.expiry_date:
        return decision.expiry_date == parcel.expiry_date
    return decision.expires in (None, parcel.expires)
