"""Raising a purchase order to an amount: by buying ahead, from this supplier, or beyond need."""

from math import ceil, inf

import numpy as np

from planner.optimize.joint.basket import Basket
from planner.optimize.joint.pricing import Trial
from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, STORED, Column, Ints
from planner.optimize.model.item_arrays import column_of, plan_of
from planner.optimize.model.order_terms import Ordered, short_of

_Order = tuple[int, int]  # supplier and period

_DISCOUNTS = np.array([0.05, 0.25, 1.0])
_PADDED_LINES = 4
_ROUNDS, _GENTLE_ROUNDS = 8, 4
_PASSES = 2  # after which no order is raised at the expense of another
_OVERSHOOT = 1.3
_LATER_RAISING = 0.2


def meet_minimums(basket: Basket) -> Basket:
    """Each order below its minimum is raised or closed. Only one that locks hold can stay so."""
    orders, visits = basket.orders, np.zeros(basket.orders.shape, np.int64)
    while (waiting := (orders.below_minimum(basket.ordered) > 0) & (visits < 2 * _ROUNDS)).any():
        period, supplier = (int(each) for each in np.argwhere(waiting.T)[0])
        visits[supplier, period] += 1
        options = [_closed(basket, supplier, period)]
        only_surplus = bool(visits[supplier, period] > _PASSES)
        raised = _raised(
            basket, (supplier, period), orders.minimum[supplier, 0], only_surplus=only_surplus
        )
        options += [raised] if raised else []
        sound = [x for x in options if not orders.below_minimum(x.ordered)[supplier, period]]
        if not sound:
            visits[supplier, period] = 2 * _ROUNDS
        basket = min(sound or options, key=lambda x: x.values.sum() + x.estimate(x.ordered).sum())
    return basket


def seek_free_delivery(basket: Basket, supplier: int) -> Basket:
    """For those of its orders that are near enough for it to pay."""
    orders = basket.orders
    for period in range(orders.shape[1]):
        fee = orders.fees(basket.ordered)[supplier, period] * basket.pricer.fee_rates[period]
        if basket.estimate(basket.ordered, _DISCOUNTS[0])[supplier, period] < fee:
            raised = _raised(basket, (supplier, period), orders.free_from[supplier, 0], fee)
            if raised and (raised := meet_minimums(raised)).total() < basket.total():
                basket = raised
    return basket


def _closed(basket: Basket, supplier: int, period: int) -> Basket:
    closed, items = basket.copy(), basket.sold_by(supplier)
    closed.open[supplier, period] = False
    if len(items := items[basket.new_lines(supplier, items)[:, period]]):
        trial = basket.pricer.price(closed.open_lines(items), basket.grids)
        closed.take(trial, np.ones(len(items), np.bool_))
    return closed


def _raised(
    basket: Basket, order: _Order, amount: float, worth: float = inf, *, only_surplus: bool = False
) -> Basket | None:
    """None if it cannot be done, or would cost more than it is `worth`."""
    basket, surplus_rate = basket.copy(), float(basket.pricer.fee_rates[order[1]])
    basket.open[order] = True

    def missing() -> float:
        return float(short_of(np.array(amount), basket.ordered.value[order]))

    for done in range(_ROUNDS):
        before, most = missing(), worth / missing()
        is_gentle = done < _GENTLE_ROUNDS and not only_surplus
        trials = [_at_a_discount(basket, *order, before)] if is_gentle else []
        _take_cheapest(basket, trials, order, before, min(most, surplus_rate))
        if missing() == before and most > surplus_rate:
            trials += _with_surplus(basket, *order, before)
            _take_cheapest(basket, trials, order, before, most)
        if missing() in (0, before):
            break
    return None if missing() else basket


def _take_cheapest(
    basket: Basket, trials: list[Trial], order: _Order, missing: float, dearest: float
) -> None:
    """By cost for each unit of the missing value, until what is left calls for smaller lines."""
    if not trials:
        return
    trial, pricer, (supplier, period) = _joined(trials), basket.pricer, order
    count = len(trial.items)
    change = basket.change(trial, np.arange(count), count)
    gains = change.value[:, supplier, period]
    costs = pricer.value(trial.items, trial.figures) - basket.values[trial.items]
    if pricer.stiffness.any():
        more = basket.more_use(trial, np.ones(count, np.bool_))
        costs += basket.crowding(basket.use + more, basket.ordered)
        costs -= basket.crowding(basket.use, basket.ordered)
    # A later order that loses its minimum can draw on the next in turn; an earlier one cannot.
    raising = np.where(np.arange(basket.orders.shape[1]) > period, _LATER_RAISING, 1.0)
    is_open, taken = (gains > 0) & (costs < pricer.firm / 2), np.zeros(count, np.bool_)
    ordered = basket.ordered
    while missing > 0 and len(places := np.flatnonzero(is_open)):
        after = ordered.plus(Ordered(change.value[places], change.lines[places]))
        others = basket.estimate(after, raising) - basket.estimate(ordered, raising)
        others[:, supplier, period] = 0
        rates = (costs[places] + others.sum(axis=(1, 2))) / np.minimum(gains[places], missing)
        best = places[np.argmin(rates)]
        if rates.min() > dearest or (taken.any() and gains[best] > _OVERSHOOT * missing):
            break
        taken[best], is_open = True, is_open & (trial.items != trial.items[best])
        ordered = ordered.plus(Ordered(change.value[best], change.lines[best]))
        missing -= gains[best]
    basket.take(trial, taken)


def _at_a_discount(basket: Basket, supplier: int, period: int, missing: float) -> Trial:
    """Each item's plan if this order's goods were cheaper, up to the value that is missing."""
    items, orders = basket.sold_by(supplier), basket.orders
    lines = basket.open_lines(np.tile(items, len(_DISCOUNTS)))
    rows = np.flatnonzero(orders.of_offer[lines.offers] == supplier)
    offers, owners = lines.offers[rows], lines.owner[rows]
    pack_price = orders.pack_price[offers]
    own = np.bincount(owners, basket.packs[offers, period] * pack_price, len(lines.items))
    shares, most = np.zeros(lines.arrays.most.shape), np.full(lines.arrays.most.shape, np.inf)
    shares[rows, period] = _DISCOUNTS[owners // len(items)]
    enough = np.ceil((own[owners] + missing) / pack_price.clip(1e-300))
    most[rows, period] = np.maximum(enough, lines.arrays.fewest[rows])
    lines.discount(shares)
    lines.limit(most)
    return basket.pricer.price(lines, basket.grids)


def _with_surplus(basket: Basket, supplier: int, period: int, missing: float) -> list[Trial]:
    """The lines that it seems cheapest to enlarge, each with the item's other orders unchanged."""
    instance, orders, pricer = basket.pricer.instance, basket.orders, basket.pricer
    arrays, options = instance.arrays, []
    is_possible = (orders.of_offer == supplier) & (orders.pack_price > 0)
    for offer in np.flatnonzero(is_possible & (arrays.lead + period < instance.periods)).tolist():
        item, arrives = instance.item_of_offer[offer], period + arrays.lead[offer]
        first, end = arrays.first_offer[item : item + 2]
        rivals = first + np.flatnonzero(arrays.source[first:end] == arrays.source[offer])
        if not arrays.most[offer, arrives]:
            continue
        had = basket.packs[rivals, period]
        value, units = had @ orders.pack_price[rivals], had @ arrays.pack[rivals]
        stated = instance.problem.items[item].offers[offer - first]
        room = (pricer.terms.most_stored[item] - basket.figures[item, STORED])[arrives:].min()
        most = min(stated.largest_order_in(period + 1), units + room) / stated.pack_size
        enough = ceil((value + missing) / orders.pack_price[offer] * (1 - 1e-12))
        count = int(min(most, max(enough, arrays.fewest[offer], ceil(units / stated.pack_size))))
        gain = count * orders.pack_price[offer] - value
        if count >= arrays.fewest[offer] and gain > 0:
            rates = pricer.terms.rates[item]
            keeping = rates[CLOSING : STORED + 1, arrives:].sum() * (
                count * stated.pack_size - units
            )
            paid = rates[PAID, period] * (gain + arrays.order_cost[offer, 0] * (not units))
            options.append(((paid + keeping) / min(gain, missing), -gain, offer, count, rivals))
    trials = []
    for *_, offer, count, rivals in sorted(options, key=lambda x: x[:3])[:_PADDED_LINES]:
        item = instance.item_of_offer[offer]
        offers = np.arange(*arrays.first_offer[item : item + 2])
        packs = basket.packs[offers]
        packs[rivals - offers[0], period], packs[offer - offers[0], period] = 0, count
        for column in _replayed(basket, item, packs):
            trial = (column.figures[None], column.packs, offers, np.zeros_like(offers))
            trials.append(Trial(np.array([item]), *trial))
    return trials


def _replayed(basket: Basket, index: int, packs: Ints) -> list[Column]:
    """Issuing no more than before where the rules allow that, and issuing all that is asked for."""
    instance = basket.pricer.instance
    item, issued = instance.problem.items[index], basket.figures[index, ISSUED]
    ways = dict.fromkeys((tuple(np.maximum(issued, item.least_issues)), item.demand))
    return [column_of(plan_of(item, packs, np.array(way)), instance.units.money) for way in ways]


def _joined(trials: list[Trial]) -> Trial:
    starts = np.cumsum([0, *(len(trial.items) for trial in trials)])
    moved = (
        trial._replace(owner=trial.owner + at) for trial, at in zip(trials, starts, strict=False)
    )
    return Trial(*map(np.concatenate, zip(*moved, strict=True)))
