"""The best plan for one item on given terms. It runs as it stands, or compiled."""

import numpy as np

from planner.optimize.arrays import (
    CLOSING,
    FIRST,
    FLOORS,
    ISSUED,
    LEAST_STORED,
    MOST_STORED,
    PAID,
    PENALTIES,
    SECOND,
    STORED,
    Floats,
    Ints,
)
from planner.optimize.item.levels import all_levels, count_levels
from planner.optimize.item.shelf import Shelf
from planner.optimize.item.values import fill_values
from planner.optimize.item.walk import walk


def best_plan(shelf: Shelf, given: Floats, grid: int, table: Floats) -> tuple[Floats, Ints, float]:
    """The plan's figures and packs, and the most by which another could beat it.

    `table` is working space, which is dear to allocate afresh for every item.
    """
    periods = len(shelf.demand)
    levels, counts = all_levels(shelf, grid), np.empty(periods + 1, np.int64)
    count_levels(counts, shelf, given, grid)
    firm = _dearest_plan(shelf, given, levels * grid)
    terms = given.copy()
    for row in range(PENALTIES, PENALTIES + 2):
        for t in range(periods):
            if terms[row, t] == FIRST:
                # One unit can count towards the safety stock in every period.
                terms[row, t] = firm * (periods + 1)
            elif terms[row, t] == SECOND:
                terms[row, t] = firm

    values = table[: (periods + 1) * (shelf.lines + 2) * levels].reshape((periods + 1, -1, levels))
    best, bound = np.inf, -np.inf
    best_figures, best_packs = shelf.committed, shelf.locked
    for attempt in range(2):
        cautious = attempt == 1
        is_hopeful = grid == 1 and not cautious
        fill_values(values, counts, shelf, terms, grid, cautious)
        if is_hopeful and shelf.relaxes:
            bound = values[0, 0, 0]
        figures, packs = shelf.committed.copy(), shelf.locked.copy()
        by_expiry = np.zeros(periods + 1, np.int64)
        walk(values, counts, shelf, terms, grid, cautious, firm, figures, packs, by_expiry)
        value = _value(shelf, terms, figures)
        if value < best:
            best, best_figures, best_packs = value, figures, packs
        if best - bound <= 1e-13 * value < np.inf:
            return best_figures, best_packs, 0.0
        if value < firm and (best - bound <= 1e-4 * value or not _adds_expiry(shelf, figures)):
            break
        if not shelf.can_expire.any():
            break
    return best_figures, best_packs, best - bound if best < np.inf else np.inf


def _adds_expiry(shelf: Shelf, figures: Floats) -> bool:
    added = 0.0
    for t in range(len(shelf.demand)):
        added += figures[STORED, t] - figures[ISSUED, t] - figures[CLOSING, t]
        added -= (
            shelf.committed[STORED, t] - shelf.committed[ISSUED, t] - shelf.committed[CLOSING, t]
        )
    return added > 0


def _dearest_plan(shelf: Shelf, terms: Floats, most_extra: int) -> float:
    """More than any sensible plan can cost, so that no saving is worth a unit of a firm floor."""
    total = 1e-9
    for t in range(len(shelf.demand)):
        total += (terms[CLOSING, t] + terms[STORED, t]) * most_extra
        total += terms[ISSUED, t] * shelf.demand[t]
        for kind in range(2):
            total += max(0.0, terms[PENALTIES + kind, t]) * terms[FLOORS + kind, t]
        for offer in range(len(shelf.line)):
            if shelf.most[offer, t] > 0:
                goods = shelf.price[offer] * shelf.pack[offer] * shelf.most[offer, t]
                total += terms[PAID, t - shelf.lead[offer]] * (goods + shelf.order_cost[offer])
    return total * 2


def _value(shelf: Shelf, terms: Floats, figures: Floats) -> float:
    """The plan's value on the same footing as the programme's."""
    total = 0.0
    for t in range(len(shelf.demand)):
        if not terms[LEAST_STORED, t] <= figures[STORED, t] <= terms[MOST_STORED, t]:
            return np.inf
        total += terms[ISSUED, t] * (shelf.demand[t] - figures[ISSUED, t])
        for row in range(CLOSING, PAID + 1):
            total += terms[row, t] * (figures[row, t] - shelf.committed[row, t])
        for kind in range(2):
            total += terms[PENALTIES + kind, t] * max(
                0.0, terms[FLOORS + kind, t] - figures[kind, t]
            )
    return total
