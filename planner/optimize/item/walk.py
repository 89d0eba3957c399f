"""Forwards through the periods: a real plan, in whole units under FEFO, steered by the values."""

from planner.optimize.arrays import (
    CLOSING,
    FLOORS,
    ISSUED,
    MOST_STORED,
    PAID,
    PENALTIES,
    STORED,
    Floats,
    Ints,
)
from planner.optimize.item.just_enough import (
    Period,
    issue_just_enough,
    may_order,
    order_just_enough,
)
from planner.optimize.item.shelf import Shelf
from planner.optimize.item.steps import cheapest_step
from planner.optimize.item.values import least_issue

# Rounding must not decide between a shortage now and an equal one later.
_RATHER_LATER = 1 + 1e-11


def walk(
    values: Floats,
    counts: Ints,
    shelf: Shelf,
    terms: Floats,
    grid: int,
    cautious: bool,
    firm: float,
    figures: Floats,
    packs: Ints,
    by_expiry: Ints,
) -> None:
    """Complete `figures` and `packs`, which start as the committed plan's. `by_expiry` starts at 0.

    A penalty of `firm` or more stands for a floor that must be kept.
    """
    periods = len(shelf.demand)
    stock = extra = 0
    for t in range(periods):
        for batch in range(len(shelf.batches)):
            if shelf.batches[batch, 0] == t:
                by_expiry[shelf.batches[batch, 1]] += shelf.batches[batch, 2]
                stock += shelf.batches[batch, 2]
        committed_closing = int(shelf.committed[CLOSING, t]) - shelf.idle[t]
        figures[STORED, t] += extra
        room = int(min(terms[MOST_STORED, t] - figures[STORED, t], 1e18))
        must_issue, following = least_issue(shelf, t, cautious), values[t + 1, 0, : counts[t + 1]]
        now = Period(t, stock, by_expiry[t], must_issue, room, grid, following)
        _order_lines(values[t], counts[t], shelf, terms, now, packs)
        if grid > 1:
            order_just_enough(shelf, terms, now, packs)
        units = _receive(shelf, t, packs, figures)
        by_expiry[min(t + shelf.life - 1, periods)] += units
        stock += units

        closing = values[t, shelf.lines + 1, : counts[t + 1]]
        most = min(shelf.demand[t], stock)
        least = min(most, max(by_expiry[t], must_issue))
        left = stock - max(most, by_expiry[t]) - committed_closing
        issued = _issue(closing, terms, t, least, most, left, grid, firm)
        if grid > 1:
            issued = issue_just_enough(shelf, terms, now, units, issued)[0]
        stock -= max(issued, by_expiry[t])
        extra = stock - committed_closing
        figures[ISSUED, t] = issued
        figures[CLOSING, t] = stock + shelf.idle[t]
        for expiry in range(t, periods + 1):
            taken = min(issued, by_expiry[expiry])
            by_expiry[expiry] -= taken
            issued -= taken
            if issued == 0:
                break


def _order_lines(
    values: Floats, levels: int, shelf: Shelf, terms: Floats, now: Period, packs: Ints
) -> None:
    t, units = now.t, 0
    for line in range(shelf.lines):
        # Leave out what is about to expire unused, so that it is replaced in time.
        expiring = now.expiring + (units if shelf.life == 1 else 0)
        level = now.stock + units - max(shelf.demand[t], expiring)
        level += shelf.uncovered[t] + shelf.idle[t] - int(shelf.committed[CLOSING, t])
        here = min(level // now.grid, levels - 1)
        if values[line, here] < values[line + 1, here]:
            after = values[line + 1, :levels]
            units += _order(after, shelf, terms, t, line, level, now.grid, now.room - units, packs)


def _order(
    after: Floats,
    shelf: Shelf,
    terms: Floats,
    t: int,
    line: int,
    level: int,
    grid: int,
    room: int,
    packs: Ints,
) -> int:
    """Place this line's best order to arrive in period t, if any, and give its units."""
    top = len(after) - 1
    best, chosen, chosen_packs = after[min(level // grid, top)], -1, 0
    for offer in range(len(shelf.line)):
        if shelf.line[offer] != line or not may_order(shelf, packs, offer, t):
            continue
        pack, fewest, placed = shelf.pack[offer], shelf.fewest[offer], t - shelf.lead[offer]
        most = min(shelf.most[offer, t], room // pack, max(fewest, (top * grid - level) // pack))
        if most < fewest:
            continue
        stride = -(-grid // pack)
        first = fewest + (most - fewest) % stride
        pack_cost = terms[PAID, placed] * shelf.price[offer] * pack
        options = (most - first) // stride + 1
        count = first + stride * cheapest_step(
            after, level + first * pack, stride * pack, options, grid, pack_cost * stride
        )
        value = after[min((level + count * pack) // grid, top)] + pack_cost * count
        value += terms[PAID, placed] * shelf.order_cost[offer]
        if value < best:
            best, chosen, chosen_packs = value, offer, count
    if chosen < 0:
        return 0
    packs[chosen, t - shelf.lead[chosen]] = chosen_packs
    return int(chosen_packs * shelf.pack[chosen])


def _receive(shelf: Shelf, t: int, packs: Ints, figures: Floats) -> int:
    """Enter the orders that arrive in period t in the figures, and give their units."""
    received = 0
    for offer in range(len(shelf.line)):
        placed = t - shelf.lead[offer]
        if shelf.most[offer, t] > 0 and packs[offer, placed] > 0:
            units = int(packs[offer, placed] * shelf.pack[offer])
            figures[PAID, placed] += units * shelf.price[offer] + shelf.order_cost[offer]
            received += units
    figures[STORED, t] += received
    return received


def _issue(
    closing: Floats, terms: Floats, t: int, least: int, most: int, left: int, grid: int, firm: float
) -> int:
    """How much to issue, where issuing the `most` would leave the level `left`."""
    short, penalty = terms[ISSUED, t] * _RATHER_LATER, terms[PENALTIES + ISSUED, t] * _RATHER_LATER
    to_floor = most - min(most, max(least, int(terms[FLOORS + ISSUED, t])))
    # On a grid, the values would trade a few real units of a floor for one rounded level.
    beyond = 0 if grid > 1 and penalty >= firm else most - least - to_floor
    within = grid * cheapest_step(closing, left, grid, to_floor // grid + 1, grid, short * grid)
    below = grid * cheapest_step(
        closing, left + to_floor, grid, beyond // grid + 1, grid, (short + penalty) * grid
    )
    top = len(closing) - 1
    value_within = closing[min((left + within) // grid, top)] + short * within
    value_below = closing[min((left + to_floor + below) // grid, top)] + short * to_floor
    if value_within <= value_below + (short + penalty) * below:
        return most - within
    return most - to_floor - below
