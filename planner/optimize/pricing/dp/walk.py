"""Forwards through the periods: a real plan, in whole units under FEFO, steered by the values."""

from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, STORED, Floats, Ints
from planner.optimize.model.item_arrays import ItemArrays
from planner.optimize.model.terms import Terms
from planner.optimize.pricing.dp.just_enough import (
    Period,
    issue_just_enough,
    may_order,
    order_just_enough,
)
from planner.optimize.pricing.dp.steps import cheapest_step
from planner.optimize.pricing.dp.values import least_issue

# Rounding must not decide between a shortage now and an equal one later.
_RATHER_LATER = 1 + 1e-11


def walk(
    values: Floats,
    counts: Ints,
    item: ItemArrays,
    terms: Terms,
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
    periods = len(item.demand)
    stock = extra = 0
    for t in range(periods):
        for batch in range(len(item.batches)):
            if item.batches[batch, 0] == t:
                by_expiry[item.batches[batch, 1]] += item.batches[batch, 2]
                stock += item.batches[batch, 2]
        committed_closing = int(item.committed[CLOSING, t]) - item.idle[t]
        figures[STORED, t] += extra
        room = int(min(terms.most_stored[t] - figures[STORED, t], 1e18))
        must_issue, following = least_issue(item, t, cautious), values[t + 1, 0, : counts[t + 1]]
        now = Period(t, stock, by_expiry[t], must_issue, room, grid, following)
        _order_lines(values[t], counts[t], item, terms, now, packs)
        if grid > 1:
            order_just_enough(item, terms, now, packs)
        units = _receive(item, t, packs, figures, by_expiry)
        stock += units

        closing = values[t, item.lines + 1, : counts[t + 1]]
        most = min(item.demand[t], stock)
        least = min(most, max(by_expiry[t], must_issue))
        left = stock - max(most, by_expiry[t]) - committed_closing
        issued = _issue(closing, terms, t, least, most, left, grid, firm)
        if grid > 1:
            issued = issue_just_enough(item, terms, now, units, issued)[0]
        stock -= max(issued, by_expiry[t])
        extra = stock - committed_closing
        figures[ISSUED, t] = issued
        figures[CLOSING, t] = stock + item.idle[t]
        for expiry in range(t, periods + 1):
            taken = min(issued, by_expiry[expiry])
            by_expiry[expiry] -= taken
            issued -= taken
            if issued == 0:
                break


def _order_lines(
    values: Floats, levels: int, item: ItemArrays, terms: Terms, now: Period, packs: Ints
) -> None:
    t, units = now.t, 0
    for line in range(item.lines):
        # Leave out what is about to expire unused, so that it is replaced in time.
        expiring = now.expiring + (units if item.life == 1 else 0)
        level = now.stock + units - max(item.demand[t], expiring)
        level += item.uncovered[t] + item.idle[t] - int(item.committed[CLOSING, t])
        here = min(level // now.grid, levels - 1)
        if values[line, here] < values[line + 1, here]:
            after = values[line + 1, :levels]
            units += _order(after, item, terms, t, line, level, now.grid, now.room - units, packs)


def _order(
    after: Floats,
    item: ItemArrays,
    terms: Terms,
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
    for offer in range(len(item.line)):
        if item.line[offer] != line or not may_order(item, packs, offer, t):
            continue
        pack, fewest, placed = item.pack[offer], item.fewest[offer], t - item.lead[offer]
        most = min(item.most[offer, t], room // pack, max(fewest, (top * grid - level) // pack))
        if most < fewest:
            continue
        stride = -(-grid // pack)
        first = fewest + (most - fewest) % stride
        pack_cost = terms.rates[PAID, placed] * item.price[offer, t] * pack
        options = (most - first) // stride + 1
        count = first + stride * cheapest_step(
            after, level + first * pack, stride * pack, options, grid, pack_cost * stride
        )
        value = after[min((level + count * pack) // grid, top)] + pack_cost * count
        value += terms.rates[PAID, placed] * item.order_cost[offer, t]
        if value < best:
            best, chosen, chosen_packs = value, offer, count
    if chosen < 0:
        return 0
    packs[chosen, t - item.lead[chosen]] = chosen_packs
    return int(chosen_packs * item.pack[chosen])


def _receive(item: ItemArrays, t: int, packs: Ints, figures: Floats, by_expiry: Ints) -> int:
    """Enter the orders that arrive in period t in the figures, and give their units."""
    received = 0
    for offer in range(len(item.line)):
        placed = t - item.lead[offer]
        if item.most[offer, t] > 0 and packs[offer, placed] > 0:
            units = int(packs[offer, placed] * item.pack[offer])
            figures[PAID, placed] += units * item.price[offer, t] + item.order_cost[offer, t]
            by_expiry[min(t + item.lasts[offer] - 1, len(item.demand))] += units
            received += units
    figures[STORED, t] += received
    return received


def _issue(
    closing: Floats, terms: Terms, t: int, least: int, most: int, left: int, grid: int, firm: float
) -> int:
    """How much to issue, where issuing the `most` would leave the level `left`."""
    short, penalty = (
        terms.rates[ISSUED, t] * _RATHER_LATER,
        terms.penalties[ISSUED, t] * _RATHER_LATER,
    )
    to_floor = most - min(most, max(least, int(terms.floors[ISSUED, t])))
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
