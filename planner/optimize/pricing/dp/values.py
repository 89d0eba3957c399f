"""Backwards through the periods: the least cost from here on, for each level of extra stock.

The level does not tell the stock's age, so the values come in two kinds. Relaxed ones let stock
outlive its expiry, or vanish in any period in which some could expire, and so are a bound. Where
a life of one or two periods does tell the age (`clears`), stock expires as it really would.
Cautious ones count no more stock than its life can use. A `grid` above 1 counts in that many
units at a time and rounds against the plan, which gives no bound.
"""

import numpy as np

from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, STORED, Floats, Ints
from planner.optimize.model.item_arrays import ItemArrays
from planner.optimize.model.terms import Terms
from planner.optimize.pricing.dp.levels import levels_for
from planner.optimize.pricing.dp.steps import (
    add_ramp,
    copy_into,
    lower_to,
    moved_up,
    running_minimum,
)


def least_issue(item: ItemArrays, t: int, cautious: bool) -> int:
    return int(item.demand[t] if cautious and item.doomed[t] else item.least_issue[t])


def fill_values(
    values: Floats,
    counts: Ints,
    item: ItemArrays,
    terms: Terms,
    grid: int,
    cautious: bool,
) -> None:
    """`values[t, k]` is before order line k. Two more follow: on receipt, and on closing."""
    periods = len(item.demand)
    scratch = values[periods]
    following = scratch[0, : counts[periods]]
    following[:] = 0.0
    for t in range(periods - 1, -1, -1):
        closing = values[t, item.lines + 1, : counts[t + 1]]
        copy_into(closing, following)
        _close(closing, item, terms, t, grid)
        following = values[t, item.lines, : counts[t]]
        _issue(following, closing, scratch, item, terms, t, grid, cautious)
        _store(following, item, terms, t, grid, cautious)
        for line in range(item.lines - 1, -1, -1):
            before = values[t, line, : counts[t]]
            copy_into(before, following)
            for offer in range(len(item.line)):
                if item.line[offer] == line and item.most[offer, t] > 0:
                    _order(before, following, scratch, item, terms, offer, t, grid)
            following = before
        if item.life == 2 and _clears(item, terms, t):
            _waste_above(
                following, levels_for(item.uncovered[t], grid), terms.rates[STORED, t] * grid
            )
            _keep_within_room(following, item, terms, t, grid)
    values[periods, 0, : counts[periods]] = 0.0  # It was the scratch, and is the end again.


def _close(closing: Floats, item: ItemArrays, terms: Terms, t: int, grid: int) -> None:
    add_ramp(closing, 0.0, terms.rates[CLOSING, t] * grid)
    wanted = levels_for(terms.floors[CLOSING, t] - item.committed[CLOSING, t], grid)
    if wanted > 0:
        penalty = terms.penalties[CLOSING, t] * grid
        add_ramp(closing[:wanted], penalty * wanted, -penalty)
    if item.life == 1 and item.clears[t]:
        _waste_above(closing, 0, 0.0)


def _clears(item: ItemArrays, terms: Terms, t: int) -> bool:
    """Stock that is left out as waste would still count towards a least amount in store."""
    return bool(item.clears[t] and terms.least_stored[t] == 0)


def _waste_above(values: Floats, useful: int, keeping: float) -> None:
    """The levels above `useful` give no more than it does, and each costs `keeping`."""
    if useful < len(values):
        enough = values[useful]
        values[useful:] = 0.0
        add_ramp(values[useful:], enough, keeping)


def _issue(
    received: Floats,
    closing: Floats,
    scratch: Floats,
    item: ItemArrays,
    terms: Terms,
    t: int,
    grid: int,
    cautious: bool,
) -> None:
    committed = item.committed[ISSUED, t]
    full = levels_for(item.uncovered[t], grid)
    least = levels_for(least_issue(item, t, cautious) - committed, grid)
    floor = levels_for(terms.floors[ISSUED, t] - committed, grid)
    within_reach = max(0, min(len(closing), len(received) - least))
    issuing = scratch[0, : max(len(received), full + within_reach)]
    issuing[:full] = np.inf
    copy_into(issuing[full : full + within_reach], closing[:within_reach])
    issuing[full + within_reach :] = np.inf
    if item.can_expire[t] and not cautious and not _clears(item, terms, t):
        running_minimum(issuing)
    short, penalty = terms.rates[ISSUED, t] * grid, terms.penalties[ISSUED, t]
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
    received: Floats, item: ItemArrays, terms: Terms, t: int, grid: int, cautious: bool
) -> None:
    if terms.rates[STORED, t] > 0:
        add_ramp(received, 0.0, terms.rates[STORED, t] * grid)
    last = t + item.life - 1
    if cautious and last < len(item.demand):
        useful = max(0, levels_for(terms.floors[CLOSING, t] - item.committed[CLOSING, last], grid))
        keeping = 0.0
        for later in range(t, last + 1):
            useful += levels_for(item.uncovered[later], grid)
            keeping += terms.rates[STORED, later] + terms.rates[CLOSING, later]
        _waste_above(received, useful, keeping * grid)
    too_few = max(0, levels_for(terms.least_stored[t] - item.committed[STORED, t], grid))
    received[:too_few] = np.inf
    _keep_within_room(received, item, terms, t, grid)


def _keep_within_room(received: Floats, item: ItemArrays, terms: Terms, t: int, grid: int) -> None:
    room = (terms.most_stored[t] - item.committed[STORED, t]) / grid
    if room < len(received):
        received[int(room) + 1 :] = np.inf


def _order(
    before: Floats,
    after: Floats,
    scratch: Floats,
    item: ItemArrays,
    terms: Terms,
    offer: int,
    t: int,
    grid: int,
) -> None:
    pack, fewest = item.pack[offer], item.fewest[offer]
    rate = terms.rates[PAID, t - item.lead[offer]]
    pack_cost = rate * item.price[offer, t] * pack
    count = len(after) - fewest * pack // grid
    if count > 0:
        copy_into(scratch[0, :count], after[len(after) - count :])
        row = _allow_steps(scratch, 0, count, item.most[offer, t] - fewest, pack, grid, pack_cost)
        first_cost = rate * item.order_cost[offer, t] + pack_cost * fewest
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
