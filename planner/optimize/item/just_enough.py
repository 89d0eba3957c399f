"""On a grid, a period's orders and issue are weighed again in real units.

The values round every floor up to a whole level. Where a limit is just met, those few units too
many would rule the whole plan out, with all that it offers in the other periods.
"""

from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import CLOSING, FLOORS, ISSUED, PAID, PENALTIES, STORED, Floats, Ints
from planner.optimize.item.shelf import Shelf


class Period(NamedTuple):
    """One period of the walk, before its orders arrive. `following` values what it closes with."""

    t: int
    stock: int
    expiring: int
    least_issue: int
    room: int
    grid: int
    following: Floats


def order_just_enough(shelf: Shelf, terms: Floats, now: Period, packs: Ints) -> None:
    """Change the arriving `packs` if it is better to fill a floor exactly, by one line."""
    t = now.t
    units, paid = _arriving(shelf, terms, t, packs, -1)
    best = paid + _value_on_receipt(shelf, terms, now, units)
    chosen, chosen_packs, is_alone = -1, 0, False
    service = max(int(terms[FLOORS + ISSUED, t]), now.expiring)
    least, demand = max(service, now.least_issue), max(shelf.demand[t], now.expiring)
    safety = max(0, int(terms[FLOORS + CLOSING, t]) - shelf.idle[t])
    for offer in range(len(shelf.line)):
        if not may_order(shelf, packs, offer, t):
            continue
        pack = shelf.pack[offer]
        for alone in (False, True):
            others, paid = (
                (0, 0.0) if alone else _arriving(shelf, terms, t, packs, shelf.line[offer])
            )
            for enough in (service, least + safety, demand + safety):
                missing = enough - now.stock - others
                count = max(shelf.fewest[offer], -(-missing // pack)) if missing > 0 else 0
                if count > shelf.most[offer, t] or others + count * pack > now.room:
                    continue
                value = paid + _charge(shelf, terms, offer, t, count)
                value += _value_on_receipt(shelf, terms, now, others + count * pack)
                if value < best:
                    best, chosen, chosen_packs, is_alone = value, offer, count, alone
    if chosen < 0:
        return
    for offer in range(len(shelf.line)):
        if shelf.most[offer, t] > 0 and (is_alone or shelf.line[offer] == shelf.line[chosen]):
            packs[offer, t - shelf.lead[offer]] = chosen_packs if offer == chosen else 0


def issue_just_enough(
    shelf: Shelf, terms: Floats, now: Period, units: int, proposed: int
) -> tuple[int, float]:
    """The best issue once `units` have arrived, and its value. Ties go to the `proposed` one."""
    t, stock, idle = now.t, now.stock + units, shelf.idle[now.t]
    expiring = now.expiring + (units if shelf.life == 1 else 0)
    service, safety = int(terms[FLOORS + ISSUED, t]), int(terms[FLOORS + CLOSING, t])
    best, chosen = np.inf, proposed
    for wanted in (proposed, stock, max(service, stock + idle - safety), service):
        issued = min(shelf.demand[t], stock, max(wanted, expiring, now.least_issue))
        left = stock + idle - max(issued, expiring)
        level = (left - int(shelf.committed[CLOSING, t])) // now.grid
        value = now.following[min(level, len(now.following) - 1)]
        value += terms[ISSUED, t] * (shelf.demand[t] - issued) + terms[CLOSING, t] * left
        value += terms[PENALTIES + ISSUED, t] * max(0, service - issued)
        value += terms[PENALTIES + CLOSING, t] * max(0, safety - left)
        if value < best:
            best, chosen = value, issued
    return chosen, best


def may_order(shelf: Shelf, packs: Ints, offer: int, t: int) -> bool:
    """To arrive in period t: a supplier has one line in a period, whatever its lead times."""
    if shelf.most[offer, t] == 0:
        return False
    lines = 0
    for other in range(len(shelf.supplier)):
        is_rival = shelf.supplier[other] == shelf.supplier[offer]
        if is_rival and shelf.line[other] != shelf.line[offer]:
            lines += packs[other, t - shelf.lead[offer]] > 0
    return lines == 0


def _value_on_receipt(shelf: Shelf, terms: Floats, now: Period, units: int) -> float:
    issuing = issue_just_enough(shelf, terms, now, units, now.stock + units)[1]
    return float(issuing + terms[STORED, now.t] * units)


def _arriving(shelf: Shelf, terms: Floats, t: int, packs: Ints, but_line: int) -> tuple[int, float]:
    """The units that are ordered for period t, and their charge."""
    units, charge = 0, 0.0
    for offer in range(len(shelf.line)):
        if shelf.most[offer, t] > 0 and shelf.line[offer] != but_line:
            count = packs[offer, t - shelf.lead[offer]]
            units += count * shelf.pack[offer]
            charge += _charge(shelf, terms, offer, t, count)
    return units, charge


def _charge(shelf: Shelf, terms: Floats, offer: int, t: int, count: int) -> float:
    paid = count * shelf.pack[offer] * shelf.price[offer] + shelf.order_cost[offer] * (count > 0)
    return float(terms[PAID, t - shelf.lead[offer]] * paid)
