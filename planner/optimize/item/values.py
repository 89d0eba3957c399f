"""Backwards through the periods: the least cost from here on, for each level of extra stock.

The level does not tell the stock's age, so the values come in two kinds. Hopeful ones let stock
outlive its expiry, or vanish in any period in which some could expire: a relaxation, so a bound.
Cautious ones count no more stock than its life can use. A `grid` above 1 counts in that many
units at a time and rounds against the plan, which gives no bound.
"""

import numpy as np

from planner.optimize.arrays import (
    CLOSING,
    FLOORS,
    ISSUED,
    LEAST_STORED,
    MOST_STORED,
    PAID,
    PENALTIES,
    STORED,
    Floats,
    Ints,
)
from planner.optimize.item.shelf import Shelf
from planner.optimize.item.steps import add_ramp, copy_into, lower_to, running_minimum


def levels_for(units: float, grid: int) -> int:
    return -(-int(units) // grid)


def least_issue(shelf: Shelf, t: int, cautious: bool) -> int:
    return int(shelf.demand[t]) if shelf.issues_all[t] or (cautious and shelf.doomed[t]) else 0


def fill_values(
    values: Floats,
    counts: Ints,
    shelf: Shelf,
    terms: Floats,
    grid: int,
    cautious: bool,
    barred: float,
) -> None:
    """`values[t, k]` is before order line k. Two more follow: on receipt, and on closing.

    A service floor with a penalty of `barred` or more is never missed.
    """
    periods = len(shelf.demand)
    scratch = values[periods, 0]
    following = scratch[: counts[periods]]
    following[:] = 0.0
    for t in range(periods - 1, -1, -1):
        closing = values[t, shelf.lines + 1, : counts[t + 1]]
        copy_into(closing, following)
        _close(closing, shelf, terms, t, grid)
        following = values[t, shelf.lines, : counts[t]]
        _issue(following, closing, shelf, terms, t, grid, cautious, barred)
        _store(following, shelf, terms, t, grid, cautious)
        for line in range(shelf.lines - 1, -1, -1):
            before = values[t, line, : counts[t]]
            copy_into(before, following)
            for offer in range(len(shelf.line)):
                if shelf.line[offer] == line and shelf.most[offer, t] > 0:
                    _order(before, following, scratch, shelf, terms, offer, t, grid)
            following = before


def _close(closing: Floats, shelf: Shelf, terms: Floats, t: int, grid: int) -> None:
    add_ramp(closing, 0.0, terms[CLOSING, t] * grid)
    wanted = levels_for(terms[FLOORS + CLOSING, t] - shelf.committed[CLOSING, t], grid)
    if wanted > 0:
        penalty = terms[PENALTIES + CLOSING, t] * grid
        add_ramp(closing[:wanted], penalty * wanted, -penalty)


def _issue(
    received: Floats,
    closing: Floats,
    shelf: Shelf,
    terms: Floats,
    t: int,
    grid: int,
    cautious: bool,
    barred: float,
) -> None:
    committed = shelf.committed[ISSUED, t]
    full = len(received) - len(closing)
    least = levels_for(least_issue(shelf, t, cautious) - committed, grid)
    floor = max(least, levels_for(terms[FLOORS + ISSUED, t] - committed, grid))
    received[:full] = np.inf
    copy_into(received[full:], closing)
    if shelf.can_expire[t] and not cautious:
        running_minimum(received)
    short = terms[ISSUED, t] * grid
    _allow_steps(received, full - floor, 1, 1, short)
    if terms[PENALTIES + ISSUED, t] < barred:
        _allow_steps(received, floor - least, 1, 1, short + terms[PENALTIES + ISSUED, t] * grid)


def _store(
    received: Floats, shelf: Shelf, terms: Floats, t: int, grid: int, cautious: bool
) -> None:
    if terms[STORED, t] > 0:
        add_ramp(received, 0.0, terms[STORED, t] * grid)
    last = t + shelf.life - 1
    if cautious and last < len(shelf.demand):
        useful = max(
            0, levels_for(terms[FLOORS + CLOSING, t] - shelf.committed[CLOSING, last], grid)
        )
        keeping = 0.0
        for later in range(t, last + 1):
            useful += levels_for(shelf.uncovered[later], grid)
            keeping += terms[STORED, later] + terms[CLOSING, later]
        if useful < len(received):
            enough = received[useful]
            received[useful:] = 0.0
            add_ramp(received[useful:], enough, keeping * grid)
    received[: max(0, levels_for(terms[LEAST_STORED, t] - shelf.committed[STORED, t], grid))] = (
        np.inf
    )
    room = (terms[MOST_STORED, t] - shelf.committed[STORED, t]) / grid
    if room < len(received):
        received[int(room) + 1 :] = np.inf


def _order(
    before: Floats,
    after: Floats,
    scratch: Floats,
    shelf: Shelf,
    terms: Floats,
    offer: int,
    t: int,
    grid: int,
) -> None:
    pack, fewest = shelf.pack[offer], shelf.fewest[offer]
    rate = terms[PAID, t - shelf.lead[offer]]
    pack_cost = rate * shelf.price[offer] * pack
    count = len(after) - fewest * pack // grid
    if count > 0:
        ordered = scratch[:count]
        copy_into(ordered, after[len(after) - count :])
        _allow_steps(ordered, shelf.most[offer, t] - fewest, pack, grid, pack_cost)
        lower_to(before[:count], ordered, rate * shelf.order_cost[offer] + pack_cost * fewest)


def _allow_steps(values: Floats, steps: int, size: int, grid: int, cost: float) -> None:
    """Let each level move up by as many as `steps` steps of `size` units, each at `cost`.

    Every pass doubles the reach. That vectorises, and unlike a running sum loses no precision.
    """
    reached = 0
    while reached < steps:
        stride = min(reached + 1, steps - reached)
        shift = stride * size // grid
        if shift >= len(values):
            break
        if shift > 0:
            lower_to(values[: len(values) - shift], values[shift:], cost * stride)
        reached += stride
