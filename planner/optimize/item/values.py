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
from planner.optimize.item.levels import levels_for
from planner.optimize.item.shelf import Shelf
from planner.optimize.item.steps import add_ramp, copy_into, lower_to, moved_up, running_minimum


def least_issue(shelf: Shelf, t: int, cautious: bool) -> int:
    return int(shelf.demand[t] if cautious and shelf.doomed[t] else shelf.least_issue[t])


def fill_values(
    values: Floats,
    counts: Ints,
    shelf: Shelf,
    terms: Floats,
    grid: int,
    cautious: bool,
) -> None:
    """`values[t, k]` is before order line k. Two more follow: on receipt, and on closing."""
    periods = len(shelf.demand)
    scratch = values[periods]
    following = scratch[0, : counts[periods]]
    following[:] = 0.0
    for t in range(periods - 1, -1, -1):
        closing = values[t, shelf.lines + 1, : counts[t + 1]]
        copy_into(closing, following)
        _close(closing, shelf, terms, t, grid)
        following = values[t, shelf.lines, : counts[t]]
        _issue(following, closing, scratch, shelf, terms, t, grid, cautious)
        _store(following, shelf, terms, t, grid, cautious)
        for line in range(shelf.lines - 1, -1, -1):
            before = values[t, line, : counts[t]]
            copy_into(before, following)
            for offer in range(len(shelf.line)):
                if shelf.line[offer] == line and shelf.most[offer, t] > 0:
                    _order(before, following, scratch, shelf, terms, offer, t, grid)
            following = before
    values[periods, 0, : counts[periods]] = 0.0  # It was the scratch, and is the end again.


def _close(closing: Floats, shelf: Shelf, terms: Floats, t: int, grid: int) -> None:
    add_ramp(closing, 0.0, terms[CLOSING, t] * grid)
    wanted = levels_for(terms[FLOORS + CLOSING, t] - shelf.committed[CLOSING, t], grid)
    if wanted > 0:
        penalty = terms[PENALTIES + CLOSING, t] * grid
        add_ramp(closing[:wanted], penalty * wanted, -penalty)


def _issue(
    received: Floats,
    closing: Floats,
    scratch: Floats,
    shelf: Shelf,
    terms: Floats,
    t: int,
    grid: int,
    cautious: bool,
) -> None:
    committed = shelf.committed[ISSUED, t]
    full = levels_for(shelf.uncovered[t], grid)
    least = levels_for(least_issue(shelf, t, cautious) - committed, grid)
    floor = levels_for(terms[FLOORS + ISSUED, t] - committed, grid)
    within_reach = max(0, min(len(closing), len(received) - least))
    issuing = scratch[0, : max(len(received), full + within_reach)]
    issuing[:full] = np.inf
    copy_into(issuing[full : full + within_reach], closing[:within_reach])
    issuing[full + within_reach :] = np.inf
    if shelf.can_expire[t] and not cautious:
        running_minimum(issuing)
    short, penalty = terms[ISSUED, t] * grid, terms[PENALTIES + ISSUED, t]
    row = _allow_steps(scratch, 0, len(issuing), full - max(floor, least), 1, 1, short)
    row = _allow_steps(scratch, row, len(issuing), floor - least, 1, 1, short + penalty * grid)
    copy_into(received, scratch[row, : len(received)])
    if least > 0:
        # With less than the least issue in stock, all of it goes.
        emptied = received[:least]
        emptied[:] = closing[0]
        add_ramp(emptied, short * full, -short)
        add_ramp(emptied[: max(0, floor)], penalty * grid * floor, -penalty * grid)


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
        copy_into(scratch[0, :count], after[len(after) - count :])
        row = _allow_steps(scratch, 0, count, shelf.most[offer, t] - fewest, pack, grid, pack_cost)
        first_cost = rate * shelf.order_cost[offer] + pack_cost * fewest
        lower_to(before[:count], scratch[row, :count], first_cost)


def _allow_steps(
    pair: Floats, row: int, count: int, steps: int, size: int, grid: int, cost: float
) -> int:
    """Let each level move up by as many as `steps` steps of `size` units, each at `cost`.

    The levels are the first `count` in `pair[row]`, and end in the row that is returned. Every pass
    doubles the reach, which unlike a running sum loses no precision. It writes to the other row,
    since a loop within one array is not vectorised and takes three times as long.
    """
    reached = 0
    while reached < steps:
        stride = min(reached + 1, steps - reached)
        shift = stride * size // grid
        if shift >= count:
            break
        if shift > 0:
            moved_up(pair[1 - row, :count], pair[row, :count], shift, cost * stride)
            row = 1 - row
        reached += stride
    return row
