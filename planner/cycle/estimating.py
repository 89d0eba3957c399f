"""What should be left of each item at each site, by the known use and else by the planned."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import fsum

from planner.cycle.deliveries import Ticks, arrival_of
from planner.cycle.shelf import Arrival, Estimate, Key, Shelf, estimate
from planner.cycle.sites import Places, demand_by_site, shelves_by_site
from planner.cycle.summary import Change
from planner.domain import Item, Lot, Plan, Problem, whole_demand
from planner.tables.building.rows import Findings, Rows
from planner.tables.schema import STOCK
from planner.tables.tables import Content
from planner.tables.text import Cell

Uses = Mapping[Key, Sequence[float | None]]


def estimates_of(
    places: Places, problem: Problem, plan: Plan, ticks: Ticks, known: Uses, periods: int
) -> tuple[dict[Key, Estimate], list[Change]]:
    """`problem` has the members of each group apart."""
    arrivals, changes = _arrivals(places, ticks, periods), list[Change]()
    if places.district:
        shelves, changes = shelves_by_site(places, problem, plan, arrivals)
    else:
        shelves = {(i.code, ""): Shelf(i, tuple(arrivals[i.code, ""])) for i in problem.items}
    planned = dict(() if plan.problem.site else _planned_uses(plan, periods))
    uses: dict[Key, Sequence[float]] = defaultdict(lambda: [0.0] * periods)
    for item in problem.items:
        own = _uses(item, problem, planned.get(item.code, item.demand[:periods]), known)
        if places.district is None:
            own = {"": [fsum(units) for units in zip(*own.values(), strict=True)]}
        uses |= {(item.code, site): units for site, units in own.items()}
    estimates = {
        key: estimate(shelf.item, shelf.arrivals, whole_demand(uses[key]))
        for key, shelf in shelves.items()
    }
    reported = {code for (code, _), own in known.items() if own.count(None) < len(own)}
    for members in places.case.groups.values():
        for site in (
            {s for code, s in shelves if code in members} if reported.isdisjoint(members) else ()
        ):
            estimates |= _of_a_group(members, site, shelves, uses, estimates)
    return estimates, changes


def _uses(
    item: Item, problem: Problem, planned: Sequence[float], known: Uses
) -> dict[str, Sequence[float]]:
    """By site. A use that is known only for all sites is shared by their demand."""

    periods = len(planned)

    def as_known(site: str, usual: Sequence[float]) -> list[float]:
        stated = known.get((item.code, site)) or [None] * periods
        return [a if b is None else b for a, b in zip(usual, stated, strict=True)]

    total = as_known("", planned)
    demand = demand_by_site(item, problem.district, periods) if problem.district else {}
    wholes = [fsum(units) for units in zip(*demand.values(), strict=True)]
    return {
        site: as_known(site, [n * t / (w or 1) for n, t, w in zip(own, total, wholes, strict=True)])
        for site, own in demand.items()
    } or {"": total}


def _planned_uses(plan: Plan, periods: int) -> Iterator[tuple[str, Sequence[float]]]:
    """By real item. A group's is shared among its members, since it was forecast as one."""
    for each in plan.items:
        item, issued = each.item, [row.issued for row in each.ledger[:periods]]
        units = issued if item.holds_back else item.demand[:periods]
        for member in item.members or [item.member(item.code)]:
            yield member.item.code, [n * member.share / member.counts_as for n in units]


def _of_a_group(
    members: Mapping[str, int],
    site: str,
    shelves: Mapping[Key, Shelf],
    uses: Mapping[Key, Sequence[float]],
    alone: Mapping[Key, Estimate],
) -> dict[Key, Estimate]:
    """The group's demand takes the shortest-dated lot, whichever member's it is."""
    own = {code: shelves[code, site] for code in members if (code, site) in shelves}

    def in_group(code: str, lot: Lot, period: int) -> Lot:
        expires = own[code].item.last_usable(period, lot.expires)
        return replace(lot, quantity=lot.quantity * members[code], expires=expires, member=code)

    lots = tuple(in_group(code, lot, 0) for code in own for lot in own[code].item.lots)
    arrivals = [
        Arrival(in_group(code, each.lot, each.period), each.period)
        for code in own
        for each in own[code].arrivals
    ]
    scaled = ([units * n for n in uses[code, site]] for code, units in members.items())
    demand = whole_demand(map(fsum, zip(*scaled, strict=True)))
    left = estimate(Item("", (), lots=lots), arrivals, demand)
    return {
        (code, site): replace(
            alone[code, site],
            lots=tuple(
                replace(lot, quantity=lot.quantity // members[code])
                for lot in left.lots
                if lot.member == code and lot.quantity >= members[code]
            ),
            expired=min(alone[code, site].expired, left.expired // members[code]),
        )
        for code in own
    }


def _arrivals(places: Places, ticks: Ticks, periods: int) -> dict[Key, list[Arrival]]:
    case = places.case
    came = [(delivery, receipt) for delivery, tick in ticks.items() for receipt in tick.receipts]
    records: list[dict[str, Cell]] = [
        {
            "Item": delivery.item,
            "Quantity": float(receipt.units),
            "Expires": delivery.expires if receipt.expires is None else receipt.expires,
        }
        for delivery, receipt in came
    ]
    rows = Rows(Content.of_records(STOCK, records), case.settings.conventions, Findings())
    arrivals = defaultdict(list)
    for (delivery, receipt), row in zip(came, rows, strict=True):
        expires, share = case.horizon.expiry(row, case.advice.by_day)
        name = receipt.lot or delivery.number
        lot = Lot(receipt.units, expires, name, row.day("Expires"), share)
        period = arrival_of(delivery, receipt, periods, case.horizon.timeline)
        arrivals[delivery.item, places.named(delivery.site)].append(Arrival(lot, period))
    return arrivals
