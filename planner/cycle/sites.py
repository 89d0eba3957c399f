"""A district's shelves when periods close: confirmed transfers move stock, and are never use."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import fsum, inf

import numpy as np

from planner.cycle.shelf import Arrival, Key, Shelf
from planner.cycle.summary import Change
from planner.domain import Item, Lot, Plan, Problem
from planner.domain.district import Decision, District
from planner.tables.building.case import Case
from planner.tables.schema import DECISIONS, OLD_REPORT
from planner.transfers.moves import moves_of
from planner.transfers.positions import expected_demand
from planner.transfers.shares import apportioned
from planner.words import plural, short_listing


@dataclass(frozen=True)
class Places:
    """Where stock is kept. With no `district`, or where no site holds any, all is at "".

    `old` has the period of each balance that is out of date.
    """

    case: Case
    district: District | None = None
    old: Mapping[Key, str] = field(default_factory=dict)

    @classmethod
    def of(cls, case: Case, problem: Problem) -> "Places":
        district, pool = problem.district, case.pool
        if district is None or pool is None:
            return cls(case)
        is_awaited = any(order.site for item in problem.items for order in item.open_orders)
        if not (pool.holders or is_awaited or any(d.is_confirmed for d in district.decisions)):
            return cls(case)
        rows = (row for own in case.lots.values() for row in own if row.text(OLD_REPORT))
        return cls(case, district, {(r.item, pool.site_of(r)): r.text(OLD_REPORT) for r in rows})

    def named(self, name: str) -> str:
        """The place that a cell means. With no name, it is the store."""
        if self.district is None:
            return ""
        return site_named(self.case, name) or self.district.store or ""

    def uses_stock(self, site: str) -> bool:
        """A store only passes stock on."""
        if self.district is None:
            return True
        known = self.district.by_code.get(site)
        return known is not None and not known.is_store


def site_named(case: Case, name: str) -> str:
    """As the tables know it. It is empty for a store with one site, and for the total of all."""
    if not name or not case.pool or not case.pool.has_several:
        return ""
    code = case.pool.names.find(name) or name
    return "" if code in case.pool.totals or case.pool.names.is_total(code) else code


def demand_by_site(item: Item, district: District, periods: int) -> dict[str, list[float]]:
    spread = district.by_item[item.code]
    sites = list(dict.fromkeys(site for site, _ in (*spread.shares, *spread.given)))
    return dict(zip(sites, expected_demand(item, spread, sites)[:, :periods].tolist(), strict=True))


def shelves_by_site(
    places: Places, problem: Problem, plan: Plan, arrivals: Mapping[Key, Sequence[Arrival]]
) -> tuple[dict[Key, Shelf], list[Change]]:
    """What each site had and got, after the transfers."""
    district = places.district
    assert district is not None
    held: dict[Key, list[Arrival]] = {key: list(own) for key, own in arrivals.items()}
    for spread in district.spreads:
        for site, _ in (*spread.shares, *spread.given):
            held.setdefault((spread.item, site), [])
        for lot in spread.lots:
            held.setdefault((spread.item, places.named(lot.site)), []).append(Arrival(lot, 0))
    items = problem.real_items
    confirmed = [each for each in district.decisions if each.is_confirmed]
    unmet = [each for each in confirmed if _move(each, items[each.item], held) < each.quantity]
    proposed = [move for move in moves_of(plan) if not move.is_confirmed]
    sent_on: dict[str, Counter[str]] = {}
    for move in (move for move in proposed if move.giver is None and move.is_delivery):
        sent_on.setdefault(move.item, Counter())[move.taker] += move.quantity
    for code in [code for code, site in held if not site]:
        if all(each.period for each in held[code, ""]):
            demand = demand_by_site(items[code], district, problem.periods).items()
            _deliver(code, sent_on.get(code) or {site: fsum(own) for site, own in demand}, held)
    shelves = {
        (code, site): Shelf(
            replace(items[code], lots=tuple(each.lot for each in own if not each.period)),
            tuple(each for each in own if each.period),
        )
        for (code, site), own in held.items()
    }
    dropped = [move.item for move in proposed if move.giver is not None or not move.is_delivery]
    return shelves, list(_said(len(confirmed), unmet, dropped))


def _move(decision: Decision, item: Item, held: dict[Key, list[Arrival]]) -> int:
    """The lot that is named, or else the shortest-dated. Gives the units that were there."""

    def last_usable(each: Arrival) -> float:
        return item.last_usable(each.period, each.lot.expires) or inf

    def is_meant(each: Arrival) -> bool:
        is_expired = each.lot.expires is not None and each.lot.expires < 1
        return decision.lot in ("", each.lot.name) and not is_expired

    own, wanted = held.get((item.code, decision.giver or ""), []), decision.quantity
    ranks = {
        at: (last_usable(each) != (decision.expires or inf), each.period > 1, last_usable(each))
        for at, each in enumerate(own)
        if is_meant(each)
    }
    for at in sorted(ranks, key=ranks.__getitem__):
        if units := min(wanted, own[at].lot.quantity):
            held.setdefault((item.code, decision.taker), []).append(_of(own[at], units))
            own[at], wanted = _of(own[at], own[at].lot.quantity - units), wanted - units
    return decision.quantity - wanted


def _deliver(code: str, weights: Mapping[str, float], held: dict[Key, list[Arrival]]) -> None:
    """With no store, what has come went straight to the sites."""
    if not any(weights.values()):
        return
    for each in held.pop((code, "")):
        shares = apportioned(each.lot.quantity, np.array(list(weights.values()), np.float64))
        for site, units in zip(weights, shares.tolist(), strict=True):
            held.setdefault((code, site), []).append(_of(each, units))


def _of(arrival: Arrival, units: int) -> Arrival:
    lot: Lot = replace(arrival.lot, quantity=units)
    return Arrival(lot, arrival.period)


def _said(confirmed: int, unmet: Sequence[Decision], dropped: Sequence[str]) -> Iterator[Change]:
    if confirmed:
        text = plural(
            "{count} confirmed transfer moves its stock, and is not counted as use.",
            "{count} confirmed transfers move their stock, and are not counted as use.",
            confirmed,
        )
        yield Change(DECISIONS, text)
    if unmet:
        text = plural(
            "{count} of them moves less, since the giver lacks the rest: {names}.",
            "{count} of them move less, since the giver lacks the rest: {names}.",
            len(unmet),
            names=short_listing(list(dict.fromkeys(each.item for each in unmet)), 12),
        )
        yield Change(DECISIONS, text, is_caution=True)
    if dropped:
        text = plural(
            "{count} transfer was planned and never confirmed, so its stock stays: {names}.",
            "{count} transfers were planned and never confirmed, so their stock stays: {names}.",
            len(dropped),
            names=short_listing(list(dict.fromkeys(dropped)), 12),
        )
        yield Change(DECISIONS, text, is_caution=True)
