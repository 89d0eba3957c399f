"""On a grid, a period's orders and issue are weighed again in real units.

The values round every floor up to a whole level. Where a limit is just met, those few units too
many would rule the whole plan out, with all that it offers in the other periods.
"""

from typing import NamedTuple

import numpy as np

from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, STORED, Floats, Ints
from planner.optimize.model.item_arrays import ItemArrays
from planner.optimize.model.terms import Terms


class Period(NamedTuple):
    """One period of the walk, before its orders arrive. `following` values what it closes with."""

    t: int
    stock: int
    expiring: int
    least_issue: int
    room: int
    grid: int
    following: Floats


def order_just_enough(item: ItemArrays, terms: Terms, now: Period, packs: Ints) -> None:
    """Change the arriving `packs` if it is better to fill a floor exactly, by one line."""
    t = now.t
    units, paid = _arriving(item, terms, t, packs, -1)
    best = paid + _value_on_receipt(item, terms, now, units)
    chosen, chosen_packs, is_alone = -1, 0, False
    service = max(int(terms.floors[ISSUED, t]), now.expiring)
    least, demand = max(service, now.least_issue), max(item.demand[t], now.expiring)
    safety = max(0, int(terms.floors[CLOSING, t]) - item.idle[t])
    for offer in range(len(item.line)):
        if not may_order(item, packs, offer, t):
            continue
        pack = item.pack[offer]
        for alone in (False, True):
            others, paid = (0, 0.0) if alone else _arriving(item, terms, t, packs, item.line[offer])
            for enough in (service, least + safety, demand + safety):
                missing = enough - now.stock - others
                count = max(item.fewest[offer], -(-missing // pack)) if missing > 0 else 0
                if count > item.most[offer, t] or others + count * pack > now.room:
                    continue
                value = paid + _charge(item, terms, offer, t, count)
                value += _value_on_receipt(item, terms, now, others + count * pack)
                if value < best:
                    best, chosen, chosen_packs, is_alone = value, offer, count, alone
    if chosen < 0:
        return
    for offer in range(len(item.line)):
        if item.most[offer, t] > 0 and (is_alone or item.line[offer] == item.line[chosen]):
            packs[offer, t - item.lead[offer]] = chosen_packs if offer == chosen else 0


def issue_just_enough(
    item: ItemArrays, terms: Terms, now: Period, units: int, proposed: int
) -> tuple[int, float]:
    """The best issue once `units` have arrived, and its value. Ties go to the `proposed` one."""
    t, stock, idle = now.t, now.stock + units, item.idle[now.t]
    expiring = now.expiring + (units if item.life == 1 else 0)
    service, safety = int(terms.floors[ISSUED, t]), int(terms.floors[CLOSING, t])
    best, chosen = np.inf, proposed
    for wanted in (proposed, stock, max(service, stock + idle - safety), service):
        issued = min(item.demand[t], stock, max(wanted, expiring, now.least_issue))
        left = stock + idle - max(issued, expiring)
        level = (left - int(item.committed[CLOSING, t])) // now.grid
        value = now.following[min(level, len(now.following) - 1)]
        value += terms.rates[ISSUED, t] * (item.demand[t] - issued) + terms.rates[CLOSING, t] * left
        value += terms.penalties[ISSUED, t] * max(0, service - issued)
        value += terms.penalties[CLOSING, t] * max(0, safety - left)
        if value < best:
            best, chosen = value, issued
    return chosen, best


def may_order(item: ItemArrays, packs: Ints, offer: int, t: int) -> bool:
    """To arrive in period t: a supplier has one line in a period, whatever its lead times."""
    if item.most[offer, t] == 0:
        return False
    lines = 0
    for other in range(len(item.source)):
        is_rival = item.source[other] == item.source[offer]
        if is_rival and item.line[other] != item.line[offer]:
            lines += packs[other, t - item.lead[offer]] > 0
    return lines == 0


def _value_on_receipt(item: ItemArrays, terms: Terms, now: Period, units: int) -> float:
    issuing = issue_just_enough(item, terms, now, units, now.stock + units)[1]
    return float(issuing + terms.rates[STORED, now.t] * units)


def _arriving(
    item: ItemArrays, terms: Terms, t: int, packs: Ints, but_line: int
) -> tuple[int, float]:
    """The units that are ordered for period t, and their charge."""
    units, charge = 0, 0.0
    for offer in range(len(item.line)):
        if item.most[offer, t] > 0 and item.line[offer] != but_line:
            count = packs[offer, t - item.lead[offer]]
            units += count * item.pack[offer]
            charge += _charge(item, terms, offer, t, count)
    return units, charge


def _charge(item: ItemArrays, terms: Terms, offer: int, t: int, count: int) -> float:
    paid = count * item.pack[offer] * item.price[offer, t] + item.order_cost[offer, t] * (count > 0)
    return float(terms.rates[PAID, t - item.lead[offer]] * paid)
