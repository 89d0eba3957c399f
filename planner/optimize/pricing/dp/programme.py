"""The best plan for one item on given terms. It runs as it stands, or compiled."""

import numpy as np

from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, STORED, Floats, Ints
from planner.optimize.model.item_arrays import ItemArrays
from planner.optimize.model.terms import FIRST, SECOND, Terms
from planner.optimize.pricing.dp.levels import all_levels, count_levels
from planner.optimize.pricing.dp.values import fill_values
from planner.optimize.pricing.dp.walk import walk


def best_plan(
    item: ItemArrays, given: Terms, grid: int, table: Floats
) -> tuple[Floats, Ints, float]:
    """The plan's figures and packs, and the most by which another could beat it.

    `table` is working space, which is dear to allocate afresh for every item.
    """
    periods = len(item.demand)
    levels, counts = all_levels(item, grid), np.empty(periods + 1, np.int64)
    count_levels(counts, item, given, grid)
    firm = _dearest_plan(item, given, levels * grid)
    penalties = given.penalties.copy()
    for kind in range(2):
        for t in range(periods):
            if penalties[kind, t] == FIRST:
                # One unit can count towards the safety stock in every period.
                penalties[kind, t] = firm * (periods + 1)
            elif penalties[kind, t] == SECOND:
                penalties[kind, t] = firm
    terms = Terms(given.rates, given.floors, penalties, given.least_stored, given.most_stored)

    values = table[: (periods + 1) * (item.lines + 2) * levels].reshape((periods + 1, -1, levels))
    best, bound = np.inf, -np.inf
    best_figures, best_packs = item.committed, item.locked
    for attempt in range(2):
        cautious = attempt == 1
        is_relaxed = grid == 1 and not cautious
        fill_values(values, counts, item, terms, grid, cautious)
        if is_relaxed and item.relaxes:
            bound = values[0, 0, 0]
        figures, packs = item.committed.copy(), item.locked.copy()
        by_expiry = np.zeros(periods + 1, np.int64)
        walk(values, counts, item, terms, grid, cautious, firm, figures, packs, by_expiry)
        value = _value(item, terms, figures)
        if value < best:
            best, best_figures, best_packs = value, figures, packs
        if best - bound <= 1e-13 * value < np.inf:
            return best_figures, best_packs, 0.0
        if value < firm and (best - bound <= 1e-4 * value or not _adds_expiry(item, figures)):
            break
        if not item.can_expire.any():
            break
    return best_figures, best_packs, best - bound if best < np.inf else np.inf


def _adds_expiry(item: ItemArrays, figures: Floats) -> bool:
    added = 0.0
    for t in range(len(item.demand)):
        added += figures[STORED, t] - figures[ISSUED, t] - figures[CLOSING, t]
        added -= item.committed[STORED, t] - item.committed[ISSUED, t] - item.committed[CLOSING, t]
    return added > 0


def _dearest_plan(item: ItemArrays, terms: Terms, most_extra: int) -> float:
    """More than any sensible plan can cost, so that no saving is worth a unit of a firm floor."""
    total = 1e-9
    for t in range(len(item.demand)):
        total += (terms.rates[CLOSING, t] + terms.rates[STORED, t]) * most_extra
        total += terms.rates[ISSUED, t] * item.demand[t]
        for kind in range(2):
            total += max(0.0, terms.penalties[kind, t]) * terms.floors[kind, t]
        for offer in range(len(item.line)):
            if item.most[offer, t] > 0:
                goods = item.price[offer, t] * item.pack[offer] * item.most[offer, t]
                total += terms.rates[PAID, t - item.lead[offer]] * (
                    goods + item.order_cost[offer, t]
                )
    return total * 2


def _value(item: ItemArrays, terms: Terms, figures: Floats) -> float:
    """The plan's value on the same footing as the programme's."""
    total = 0.0
    for t in range(len(item.demand)):
        if not terms.least_stored[t] <= figures[STORED, t] <= terms.most_stored[t]:
            return np.inf
        total += terms.rates[ISSUED, t] * (item.demand[t] - figures[ISSUED, t])
        for row in range(CLOSING, PAID + 1):
            total += terms.rates[row, t] * (figures[row, t] - item.committed[row, t])
        for kind in range(2):
            total += terms.penalties[kind, t] * max(0.0, terms.floors[kind, t] - figures[kind, t])
    return total
