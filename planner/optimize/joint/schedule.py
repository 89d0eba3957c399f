"""Which purchase orders to place: from an even calendar, by opening, closing and shifting one."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from planner.optimize.joint.basket import Basket
from planner.optimize.joint.minimums import meet_minimums, seek_free_delivery
from planner.optimize.joint.pricing import LinePricer, Trial
from planner.optimize.model.arrays import Bools, Floats, Ints

_INTERVALS = (1, 2, 3, 4, 6, 8, 13, 26, 52, 200)
_FAILURES = 2  # moves that a visit may try, and find no better once the minimums are met
_CELLS = 400_000  # items × periods that are priced in one call
_NOTABLE = 1e-7  # of the total
_REFINEMENTS = 3
_WORTH_A_SWEEP = 1e-4
_COARSE_ERROR = 1.01


class Begin(Enum):
    AFRESH = auto()  # from each supplier's best even calendar
    ON_ITS_SCHEDULE = auto()
    AS_IT_IS = auto()


class Moves(NamedTuple):
    """Each one's estimated gain, and the columns that are `taken` for it."""

    gains: Floats
    trial: Trial
    move: Ints
    taken: Bools


def schedule(pricer: LinePricer, start: Ints, begin: Begin) -> Basket:
    """Minimums are met even when time is up."""
    params, clock, _ = pricer.task.relaxed.run
    basket, suppliers = Basket(pricer, start), range(len(pricer.orders.suppliers))
    if begin is not Begin.AFRESH:
        basket.close_unused()
    if begin is Begin.AS_IT_IS:
        basket = _refined(basket, pricer.coarse)
    elif not clock.should_stop():
        _reprice(basket)
        for supplier in suppliers if begin is Begin.AFRESH else ():
            basket = _best_calendar(basket, supplier)
        basket.close_unused()
        basket = _swept(basket, 1, meets_minimums=False)
    basket = meet_minimums(basket)
    for supplier in suppliers:
        basket = basket if clock.should_stop() else seek_free_delivery(basket, supplier)
    basket = _swept(basket, params.joint.sweeps, meets_minimums=True)
    return _refined(basket, pricer.fine)


def _reprice(basket: Basket) -> None:
    """An item keeps its fine grid where the coarse one does much worse than its start."""
    pricer, everyone = basket.pricer, basket.pricer.instance.everyone
    trial = pricer.price(basket.open_lines(everyone), basket.grids)
    values = pricer.value(everyone, trial.figures)
    is_good = values <= np.minimum(basket.values * _COARSE_ERROR, pricer.firm / 2)
    basket.take(trial, is_good)
    basket.grids = np.where(is_good, pricer.coarse, pricer.fine)
    items = np.flatnonzero(basket.grids != pricer.coarse)
    trial = pricer.price(basket.open_lines(items), basket.grids)
    basket.take(trial, pricer.value(items, trial.figures) < basket.values[items])


def _best_calendar(basket: Basket, supplier: int) -> Basket:
    possible = _possible(basket, supplier)
    place = possible.cumsum() - 1
    calendars = [
        possible & ((place % every == phase) | (place == 0))
        for every in _INTERVALS[1:]
        for phase in (0, every // 2)
    ]
    flips = np.unique(np.array(calendars), axis=0) ^ basket.open[supplier]
    gains = _gains(basket, supplier, flips)
    return _moved(basket, supplier, flips[np.argmax(gains)]) if gains.max() > 0 else basket


def _swept(basket: Basket, sweeps: int, *, meets_minimums: bool) -> Basket:
    """A supplier is visited again only if its orders have changed."""
    clock, seen = basket.pricer.task.relaxed.run.clock, np.full(basket.orders.shape, np.nan)
    for _ in range(sweeps):
        before = basket.total()
        for supplier in range(len(basket.orders.suppliers)):
            if (basket.ordered.value[supplier] != seen[supplier]).any() and not clock.should_stop():
                seen[supplier] = basket.ordered.value[supplier]
                basket = _visited(basket, supplier, meets_minimums)
                clock.tick()
        if before - basket.total() < _WORTH_A_SWEEP * (before % basket.pricer.firm):
            break
    return basket


def _visited(basket: Basket, supplier: int, meets_minimums: bool) -> Basket:
    flips, failures = _neighbours(basket.open[supplier], _possible(basket, supplier)), 0
    notable = (
        _NOTABLE * basket.pricer.charged(basket.pricer.instance.everyone, basket.figures).sum()
    )
    while len(flips) and failures < _FAILURES:
        gains = _gains(basket, supplier, flips)
        flips = flips[np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > notable)]]
        while len(flips) and failures < _FAILURES:
            moved, flip, flips = _moved(basket, supplier, flips[0]), flips[0], flips[1:]
            if meets_minimums:
                moved = seek_free_delivery(meet_minimums(moved), supplier)
            if not meets_minimums or moved.total() < basket.total() - notable:
                basket, flips = moved, flips[~(flips & flip).any(axis=1)]
                basket.close_unused()
                break
            failures += 1
    return basket


def _possible(basket: Basket, supplier: int) -> Bools:
    arrays, own = basket.pricer.instance.arrays, basket.orders.of_offer == supplier
    rows, arrives = np.nonzero(arrays.most[own])
    return np.isin(np.arange(basket.orders.shape[1]), arrives - arrays.lead[own][rows])


def _neighbours(is_open: Bools, possible: Bools) -> Bools:
    """The periods that each move flips: one, or an open one and a closed one beside it."""
    one = np.eye(len(possible), dtype=np.bool_)[possible]
    differ = is_open[possible][1:] != is_open[possible][:-1]
    return np.vstack([one, (one[1:] | one[:-1])[differ]])


def _gains(basket: Basket, supplier: int, flips: Bools) -> Floats:
    cells = len(flips) * len(basket.sold_by(supplier)) * flips.shape[1]
    parts = np.array_split(flips, min(len(flips), cells // _CELLS + 1))
    clock = basket.pricer.task.relaxed.run.clock
    return np.concatenate(
        [
            np.zeros(len(part)) if clock.should_stop() else _tried(basket, supplier, part).gains
            for part in parts
        ]
    )


def _moved(basket: Basket, supplier: int, flip: Bools) -> Basket:
    moves, moved = _tried(basket, supplier, flip[None]), basket.copy()
    moved.open[supplier] ^= flip
    moved.take(moves.trial, moves.taken)
    return moved


def _tried(basket: Basket, supplier: int, flips: Bools) -> Moves:
    """An item changes only if it loses a line, or gains by a line in an order that is opened."""
    pricer, orders, items = basket.pricer, basket.orders, basket.sold_by(supplier)
    closes, opens = flips & basket.open[supplier], flips & ~basket.open[supplier]
    must = closes @ basket.new_lines(supplier, items).T
    move, place = np.nonzero(must | opens.any(axis=1, keepdims=True))
    lines = pricer.lines(items[place])
    is_own, of_row = orders.of_offer[lines.offers] == supplier, move[lines.owner]
    lines.open_only(basket.open[orders.of_offer[lines.offers]] ^ (flips[of_row] & is_own[:, None]))
    trial = pricer.price(lines, basket.grids)
    savings = basket.values[trial.items] - pricer.value(trial.items, trial.figures)
    uses_new = is_own & ((trial.packs > 0) & opens[of_row]).any(axis=1)
    taken = must[move, place] | (
        (np.bincount(trial.owner, uses_new, len(move)) > 0) & (savings > 0)
    )
    after = basket.ordered.plus(basket.change(trial, move, len(flips), taken))
    gains = (basket.estimate(basket.ordered) - basket.estimate(after)).sum(axis=(1, 2))
    if pricer.stiffness.any():
        use = np.tile(basket.use, (len(flips), 1))
        np.add.at(use, move[taken], basket.more_use(trial, taken))
        gains += basket.crowding(basket.use, basket.ordered) - basket.crowding(use, after)
    return Moves(gains + np.bincount(move, savings * taken, len(flips)), trial, move, taken)


def _refined(basket: Basket, grids: Ints) -> Basket:
    """Items are priced again where the rows now stand. Those that gain most change first."""
    pricer, everyone = basket.pricer, basket.pricer.instance.everyone
    if pricer.task.relaxed.run.clock.should_stop():
        return basket
    for _ in range(_REFINEMENTS if pricer.stiffness.any() else 1):
        now = pricer.at(basket.use + pricer.task.fee_use(basket.ordered))
        trial = now.price(basket.open_lines(everyone), grids)
        gains = now.value(everyone, basket.figures) - now.value(everyone, trial.figures)
        gains[~_harmless(basket, trial, gains > 0)] = 0
        count, order = np.count_nonzero(gains), np.argsort(-gains, kind="stable")
        while count:
            refined = basket.copy()
            refined.take(trial, _harmless(basket, trial, np.isin(everyone, order[:count])))
            if refined.total() < basket.total():
                break
            count //= 2
        if not count:
            break
        basket = refined
    return basket


def _harmless(basket: Basket, trial: Trial, taken: Bools) -> Bools:
    """Without the items that an order's minimum or free delivery needs as they are."""
    orders, taken = basket.orders, taken.copy()
    while True:
        after = orders.ordered(np.where(taken[trial.owner, None], trial.packs, basket.packs))
        is_worse = orders.fees(after) > orders.fees(basket.ordered)
        is_worse |= orders.below_minimum(after) > orders.below_minimum(basket.ordered)
        if not is_worse.any():
            return taken
        changed = is_worse[orders.of_offer] & (trial.packs != basket.packs)
        changed &= taken[trial.owner, None]
        # With no line smaller, a new one has opened the order, or ended its locks' exemption.
        smaller = changed & (trial.packs < basket.packs)
        taken[trial.owner[(smaller if smaller.any() else changed).any(axis=1)]] = False
