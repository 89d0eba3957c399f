"""The optimum safety stock of each item: searched on one set of futures, judged on another."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil, fsum, inf
from statistics import fmean
from threading import Event

import numpy as np

from planner.domain import Cause, Item, Offer, Plan, Problem
from planner.uncertainty.buyers import reordering_offers
from planner.uncertainty.demand import Deviation, Stream, deviation_of, draw_demand
from planner.uncertainty.each_item import ReportProgress, each_item
from planner.uncertainty.outcome import Estimate, Outcome, mean_of, reordering_outcome
from planner.uncertainty.sampling import DEFAULT_RUNS, Sampling
from planner.uncertainty.search import Search

# An optimum lies in the demand's tail, which few runs of a short plan would hardly show.
_FEWEST_PERIODS_SEARCHED = 8000
_CURVE_POINTS = 25


@dataclass(frozen=True, slots=True)
class Level:
    """A safety stock, with its expected cost and fill rate under reordering."""

    units: int
    cost: float
    fill_rate: float


@dataclass(frozen=True, slots=True)
class Recommendation:
    """`offers` are those that the store reorders under.

    `obstacles` are what puts the `target` fill rate out of reach, and empty where it is not, or
    where it `is_capped` by the most automatic safety stock. `current` has the floors' mean.
    """

    item: Item
    offers: tuple[Offer, ...]
    deviation: Deviation
    target: float
    current: Level
    recommended: Level
    saving: Estimate
    obstacles: tuple[Cause, ...]
    is_capped: bool = False

    @property
    def changes(self) -> bool:
        return self.recommended.units != self.current.units


@dataclass(frozen=True, eq=False)
class SafetyStocks:
    """If `cut_short`, a cancel left some items out."""

    plan: Plan
    sampling: Sampling
    items: tuple[Recommendation, ...]
    cut_short: bool

    @property
    def saving(self) -> float:
        return fsum(each.saving.value for each in self.items)

    def __repr__(self) -> str:
        return f"<SafetyStocks: {len(self.items)} items, saving {self.saving:,.2f}>"


def optimum_safety_stocks(
    plan: Plan,
    *,
    runs: int = DEFAULT_RUNS,
    seed: int = 0,
    progress: ReportProgress | None = None,
    cancel: Event | None = None,
) -> SafetyStocks:
    """For each item, the cheapest safety stock whose fill rate reaches its service level."""
    sampling, problem = Sampling(runs, seed), plan.problem
    items = tuple(
        _recommend(
            each.item,
            reordering_offers(each),
            deviation_of(each.item, problem.calendar),
            problem.full_fill_rate,
            sampling,
            _most(each.item, problem),
        )
        for each in each_item(plan.items, progress, cancel)
    )
    return SafetyStocks(plan, sampling, items, cut_short=len(items) < len(plan.items))


def judge(advice: Recommendation, sampling: Sampling, safety_stocks: list[int]) -> list[Level]:
    """Other safety stocks for the item, on the fresh futures that its recommendation met."""
    fresh = draw_demand(advice.item, advice.deviation.value, sampling, Stream.JUDGING)
    outcome = reordering_outcome(advice.item, advice.offers, fresh, safety_stocks)
    return _levels(safety_stocks, outcome)


def cost_curve(advice: Recommendation, sampling: Sampling) -> list[Level]:
    """From no safety stock to past both the current and the recommended one."""
    marked = {advice.current.units, advice.recommended.units}
    top = max(1.25 * max(marked), 3 * advice.deviation.value, 4)
    units = marked | {round(each) for each in np.linspace(0, top, _CURVE_POINTS)}
    return judge(advice, sampling, sorted(units))


def _most(item: Item, problem: Problem) -> float:
    """As in the plan: a few spikes in a history would call for stock that lasts most of a year."""
    if not item.has_pooled_errors:
        return inf
    monthly = fmean(item.expected_demand or item.demand) * problem.calendar.periods_per_month
    return ceil(problem.advice.most_months * monthly)


# After a change to a few items, or a cancel, the others need no new search.
@lru_cache(maxsize=20_000)
def _recommend(
    item: Item,
    offers: tuple[Offer, ...],
    deviation: Deviation,
    full: float,
    sampling: Sampling,
    most: float,
) -> Recommendation:
    target = full if item.service_level >= 1 else item.service_level
    runs = max(sampling.runs, ceil(_FEWEST_PERIODS_SEARCHED / len(item.demand)))
    searched = draw_demand(item, deviation.value, Sampling(runs, sampling.seed), Stream.SEARCHING)
    search = Search(item, offers, searched, target, full, most)
    units = [round(fmean(item.safety_floors)), search.optimum(deviation.value)]
    fresh = draw_demand(item, deviation.value, sampling, Stream.JUDGING)
    outcome = reordering_outcome(item, offers, fresh, [item.safety_floors, units[1]])
    current, recommended = _levels(units, outcome)
    is_capped = search.is_capped
    saving = mean_of(outcome.cost[0] - outcome.cost[1])
    is_no_gain = saving.value < 0 and current.fill_rate >= min(target, recommended.fill_rate)
    if is_no_gain or units[0] == units[1]:
        # The search's gain was only noise.
        recommended, saving = current, Estimate(0.0, 0.0, 0.0)
    return Recommendation(
        item=item,
        offers=offers,
        deviation=deviation,
        target=target,
        current=current,
        recommended=recommended,
        saving=saving,
        obstacles=() if search.reaches_target or is_capped else search.obstacles(),
        is_capped=is_capped,
    )


def _levels(safety_stocks: list[int], outcome: Outcome) -> list[Level]:
    costs = outcome.cost.mean(axis=1).tolist()
    return list(map(Level, safety_stocks, costs, outcome.fill_rate.tolist()))
