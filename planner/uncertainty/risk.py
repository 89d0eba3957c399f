"""The risk of a plan under random demand, by Monte Carlo."""

from dataclasses import dataclass
from enum import StrEnum
from threading import Event

import numpy as np

from planner.domain import Item, Plan
from planner.uncertainty.arrays import Floats
from planner.uncertainty.buffers import covered_periods
from planner.uncertainty.buyers import AsPlanned, Reordering, reordering_offers
from planner.uncertainty.demand import Deviation, Stream, deviation_of, draw_demand
from planner.uncertainty.each_item import ReportProgress, each_item
from planner.uncertainty.outcome import (
    Estimate,
    Outcome,
    fill_rate_of,
    mean_of,
    outcome_of,
    stockout_chance_of,
)
from planner.uncertainty.sampling import DEFAULT_RUNS, Sampling
from planner.uncertainty.store import Buyer, Step, run

FAN_PERCENTILES = (5, 25, 50, 75, 95)


class Policy(StrEnum):
    AS_PLANNED = "as_planned"
    REORDERING = "reordering"


@dataclass(frozen=True, slots=True, eq=False)
class ItemRisk:
    """`stockout_chance` is that of running short in any period, and `expired` is in units.

    `fan` has the closing stock of each period at each of `FAN_PERCENTILES`.
    """

    item: Item
    policy: Policy
    deviation: Deviation
    stockout_chance: Estimate
    fill_rate: Estimate
    expired: Estimate
    cost: Estimate
    fan: Floats
    stockout_chance_by_period: Floats

    @property
    def stockout_chance_per_period(self) -> float:
        """The mean over the periods that an order can reach, which is what a target is for."""
        by_period = self.stockout_chance_by_period
        return float(by_period[min(covered_periods(self.item), len(by_period)) - 1 :].mean())


@dataclass(frozen=True, slots=True)
class TotalRisk:
    """All items together. Expired stock is valued at each item's lowest price."""

    items_short: Estimate
    fill_rate: Estimate
    expired_value: Estimate
    cost: Estimate


@dataclass(frozen=True, eq=False)
class Risk:
    """Each item under each policy. If `cut_short`, a cancel left some items out."""

    plan: Plan
    sampling: Sampling
    items: tuple[ItemRisk, ...]
    totals: dict[Policy, TotalRisk]
    cut_short: bool

    def under(self, policy: Policy) -> list[ItemRisk]:
        return [each for each in self.items if each.policy is policy]

    def __repr__(self) -> str:
        return f"<Risk: {len(self.items) // len(Policy)} items, {self.sampling.runs} runs>"


def simulate(
    plan: Plan,
    *,
    runs: int = DEFAULT_RUNS,
    seed: int = 0,
    progress: ReportProgress | None = None,
    cancel: Event | None = None,
) -> Risk:
    """Run the plan through random futures, both as planned and reordering, on the same demand."""
    sampling = Sampling(runs, seed)
    items = []
    sums = {policy: _Sum(runs) for policy in Policy}
    for item_plan in each_item(plan.items, progress, cancel):
        item = item_plan.item
        deviation = deviation_of(item, plan.problem.calendar)
        demand = draw_demand(item, deviation.value, sampling, Stream.JUDGING)
        buyers: dict[Policy, Buyer] = {
            Policy.AS_PLANNED: AsPlanned(item_plan),
            Policy.REORDERING: Reordering(
                item, reordering_offers(item_plan), list(item.safety_floors)
            ),
        }
        for policy, buyer in buyers.items():
            steps = list(run(item, demand, buyer))
            outcome = outcome_of(item, demand, buyer, steps)
            items.append(_item_risk(item, policy, deviation, outcome, steps))
            sums[policy].add(item, outcome)
    totals = {policy: each.total() for policy, each in sums.items()}
    return Risk(plan, sampling, tuple(items), totals, len(items) < len(Policy) * len(plan.items))


def _item_risk(
    item: Item, policy: Policy, deviation: Deviation, outcome: Outcome, steps: list[Step]
) -> ItemRisk:
    closing = np.empty((len(steps), len(outcome.demand)))
    for row, step in zip(closing, steps, strict=True):
        row[:] = step.closing
    # Sorting is several times quicker than np.percentile's repeated selection.
    closing.sort(axis=1)
    ranks = np.array(FAN_PERCENTILES) * closing.shape[1] // 100
    return ItemRisk(
        item=item,
        policy=policy,
        deviation=deviation,
        stockout_chance=stockout_chance_of(outcome),
        fill_rate=fill_rate_of(outcome),
        expired=mean_of(outcome.expired, least=0.0),
        cost=mean_of(outcome.cost),
        fan=closing[:, ranks].T,
        stockout_chance_by_period=np.mean([np.greater(step.short, 0) for step in steps], axis=1),
    )


class _Sum:
    """The items' outcomes, added up future by future."""

    def __init__(self, runs: int) -> None:
        self._demand, self._short, self._items_short = np.zeros((3, runs))
        self._expired_value, self._cost = np.zeros((2, runs))

    def add(self, item: Item, outcome: Outcome) -> None:
        self._demand += outcome.demand
        self._short += outcome.short
        self._items_short += outcome.short > 0
        self._expired_value += outcome.expired * item.lowest_price
        self._cost += outcome.cost

    def total(self) -> TotalRisk:
        outcome = Outcome(self._demand, self._short, self._expired_value, self._cost)
        return TotalRisk(
            items_short=mean_of(self._items_short, least=0.0),
            fill_rate=fill_rate_of(outcome),
            expired_value=mean_of(self._expired_value, least=0.0),
            cost=mean_of(self._cost),
        )
