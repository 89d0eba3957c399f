"""What a simulation's futures come to, and estimates from them with their intervals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf, sqrt
from statistics import NormalDist

import numpy as np

from planner.domain import Item, Offer
from planner.uncertainty.arrays import Floats
from planner.uncertainty.buyers import Reordering
from planner.uncertainty.store import Amounts, Buyer, Step, run

_Z_95 = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True, slots=True)
class Estimate:
    """A figure from a finite number of runs, with its 95% confidence interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True, slots=True, eq=False)
class Outcome:
    """Totals over all periods. The last axis has one entry a future."""

    demand: Floats
    short: Floats
    expired: Floats
    cost: Floats

    @property
    def fill_rate(self) -> Floats:
        """The share of all the futures' demand that is served."""
        return np.asarray(1 - self.short.sum(axis=-1) / max(self.demand.sum(), 1))

    @property
    def fill_rate_error(self) -> Floats:
        """The standard error of that ratio."""
        residuals = self.short - (1 - self.fill_rate)[..., None] * self.demand
        return np.asarray(np.sqrt((residuals**2).sum(axis=-1)) / max(self.demand.sum(), 1))


def outcome_of(item: Item, demand: Floats, buyer: Buyer, steps: Iterable[Step]) -> Outcome:
    paid: Amounts = 0.0
    held: Amounts = 0.0
    short: Amounts = 0.0
    expired: Amounts = 0.0
    for step in steps:
        paid, held = paid + step.paid, held + step.closing
        short, expired = short + step.short, expired + step.expired
    cost = paid + item.holding_cost * held + item.stockout_cost * short - buyer.credit(step.closing)
    return Outcome(demand.sum(axis=0), *np.broadcast_arrays(short, expired, cost))


def reordering_outcome(
    item: Item,
    offers: Sequence[Offer],
    demand: Floats,
    safety_stocks: Sequence[int | Sequence[int]],
) -> Outcome:
    """One row for each safety stock, all on the same futures. One may be given by period."""
    floors = np.empty((len(demand), len(safety_stocks), 1))
    for place, units in enumerate(safety_stocks):
        floors[:, place, 0] = units
    buyer = Reordering(item, offers, list(floors))
    outcome = outcome_of(item, demand, buyer, run(item, demand, buyer))
    shape = (len(safety_stocks), demand.shape[1])
    totals = (outcome.short, outcome.expired, outcome.cost)
    return Outcome(outcome.demand, *(np.broadcast_to(total, shape) for total in totals))


def mean_of(values: Floats, least: float = -inf) -> Estimate:
    mean = float(values.mean())
    margin = _Z_95 * float(values.std()) / sqrt(max(len(values) - 1, 1))
    return Estimate(mean, max(mean - margin, least), mean + margin)


def fill_rate_of(outcome: Outcome) -> Estimate:
    rate, margin = float(outcome.fill_rate), _Z_95 * float(outcome.fill_rate_error)
    return Estimate(rate, max(rate - margin, 0.0), min(rate + margin, 1.0))


def stockout_chance_of(outcome: Outcome) -> Estimate:
    """Wilson's interval, which does not take "never in these runs" for "never"."""
    runs, share = len(outcome.short), float(np.mean(outcome.short > 0))
    centre = (share * runs + _Z_95**2 / 2) / (runs + _Z_95**2)
    margin = _Z_95 * sqrt(share * (1 - share) * runs + _Z_95**2 / 4) / (runs + _Z_95**2)
    low = 0.0 if share == 0 else centre - margin
    return Estimate(share, low, 1.0 if share == 1 else centre + margin)
