"""Every plan of a tiny problem, unit by unit. It shares no code with the product."""

from fractions import Fraction
from itertools import product
from math import ceil, inf
from operator import le
from typing import NamedTuple


class Outcome(NamedTuple):
    below_service: tuple
    below_safety: tuple
    cost: float
    spend: tuple
    stored: tuple

    @property
    def missed(self):
        return sum(self.below_service), sum(self.below_safety)


def outcomes(item, with_holding):
    periods = len(item.demand)
    slots = product(sorted({offer.supplier for offer in item.offers}), range(1, periods + 1))
    found = set()
    for lines in product(*(_choices(item, supplier, period) for supplier, period in slots)):
        for issues in product(*(range(demand + 1) for demand in item.demand)):
            found.add(_run(item, [line for line in lines if line], issues, with_holding))
    return found - {None}


def with_fewest_missed(item, with_holding):
    """Less those that another matches or beats in cost, spend and storage alike."""
    every = outcomes(item, with_holding)
    fewest, kept = min(outcome.missed for outcome in every), []
    for outcome in sorted(every, key=lambda each: (each.cost, each.spend, each.stored)):
        amounts = outcome.spend + outcome.stored
        is_beaten = any(all(map(le, other.spend + other.stored, amounts)) for other in kept)
        if outcome.missed == fewest and not is_beaten:
            kept.append(outcome)
    return kept


def fits(problem, combination):
    spend = [sum(amounts) for amounts in zip(*(each.spend for each in combination), strict=True)]
    budgets = [(sum(spend), problem.budget)]
    budgets += [(sum(spend[b.first - 1 : b.last]), b.amount) for b in problem.period_budgets]
    stores = [(peak(problem, combination), problem.warehouse)]
    stores += [(peak(problem, combination, zone.name), zone.capacity) for zone in problem.zones]
    return all(allowed is None or used <= allowed + 1e-9 for used, allowed in budgets + stores)


def peak(problem, combination, zone=""):
    pairs = [
        pair for pair in zip(problem.items, combination, strict=True) if zone in ("", pair[0].zone)
    ]
    return max(
        sum(item.volume * each.stored[t] for item, each in pairs) for t in range(problem.periods)
    )


def _safety(item):
    return item.buffer.floors or (item.safety_stock,) * len(item.demand)


def _choices(item, supplier, period):
    lines = [
        (offer, period, quantity)
        for offer in item.offers
        if offer.supplier == supplier and period + offer.lead_time <= len(item.demand)
        for quantity in range(
            offer.pack_size,
            sum(item.demand) + max(_safety(item)) + offer.minimum + offer.pack_size + 3,
            offer.pack_size,
        )
        if offer.minimum <= quantity <= (inf if offer.capacity is None else offer.capacity)
        and period <= (inf if offer.valid_to is None else offer.valid_to)
    ]
    for lock in item.locks:
        if (lock.supplier, lock.period) == (supplier, period):
            return [line for line in lines if line[2] == lock.quantity] or [None]
    return [None, *lines]


def _run(item, lines, issues, with_holding):
    life = item.useful_life or inf

    def units(quantity, stated, otherwise):
        return [otherwise if stated is None else stated] * quantity

    shelf = [
        u for lot in item.lots for u in units(lot.quantity, lot.expires, max(1, life - 1)) if u >= 1
    ]
    rows = []
    for t, (demand, issued) in enumerate(zip(item.demand, issues, strict=True), start=1):
        for due in item.open_orders:
            shelf += units(due.quantity, due.expires, t + life - 1) if due.arrives == t else []
        for offer, period, quantity in lines:
            last = t + (offer.useful_life or life) - 1
            shelf += [last] * quantity if period + offer.lead_time == t else []
        stored, usable = len(shelf), sorted(unit for unit in shelf if unit >= t)
        service = ceil(Fraction(str(item.service_level)) * demand)
        if not min(len(usable), service if item.holds_back else demand) <= issued <= len(usable):
            return None
        shelf = [unit for unit in usable[issued:] if unit > t]
        paid = sum(
            o.price * quantity + o.order_cost for o, period, quantity in lines if period == t
        )
        holding = item.holding_cost * len(shelf)
        rows.append(
            (
                max(0, service - issued),
                max(0, _safety(item)[t - 1] - len(shelf)),
                paid + holding + item.stockout_cost * (demand - issued),
                paid + holding * with_holding,
                stored,
            )
        )
    below_service, below_safety, costs, spend, stored = zip(*rows, strict=True)
    return Outcome(below_service, below_safety, sum(costs), spend, stored)
