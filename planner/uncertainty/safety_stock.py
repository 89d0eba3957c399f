"""The optimum safety stock of each item: searched on one set of futures, judged on another."""

from dataclasses import dataclass
from math import ceil, fsum
from threading import Event

import numpy as np

from planner.domain import Cause, Item, ItemPlan, Plan, Problem
from planner.uncertainty.buyers import reordering_offers
from planner.uncertainty.demand import (
    DEFAULT_RUNS,
    Deviation,
    Sampling,
    Stream,
    deviation_of,
    draw_demand,
)
from planner.uncertainty.each_item import ReportProgress, each_item
from planner.uncertainty.outcome import Estimate, Outcome, mean_of, reordering_outcome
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
    """`obstacles` are what puts the `target` fill rate out of reach, and empty where it is not."""

    item: Item
    deviation: Deviation
    target: float
    current: Level
    recommended: Level
    saving: Estimate
    obstacles: tuple[Cause, ...]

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
    sampling = Sampling(runs, seed)
    items = tuple(
        _recommend(item_plan, plan.problem, sampling)
        for item_plan in each_item(plan, progress, cancel)
    )
    return SafetyStocks(plan, sampling, items, cut_short=len(items) < len(plan.items))


def judge(
    item_plan: ItemPlan, deviation: float, sampling: Sampling, safety_stocks: list[int]
) -> list[Level]:
    """Any safety stocks, on the fresh futures that recommendations are judged on."""
    demand = draw_demand(item_plan.item, deviation, sampling, Stream.JUDGING)
    offers = reordering_offers(item_plan)
    return _levels(safety_stocks, reordering_outcome(item_plan.item, offers, demand, safety_stocks))


def cost_curve(result: SafetyStocks, advice: Recommendation) -> list[Level]:
    """From no safety stock to well past both the current and the recommended one."""
    item_plan = next(each for each in result.plan.items if each.item is advice.item)
    marked = {advice.current.units, advice.recommended.units}
    top = max(1.5 * max(marked), 3 * advice.deviation.value, 4)
    units = marked | {round(each) for each in np.linspace(0, top, _CURVE_POINTS)}
    return judge(item_plan, advice.deviation.value, result.sampling, sorted(units))


def _recommend(item_plan: ItemPlan, problem: Problem, sampling: Sampling) -> Recommendation:
    item, offers = item_plan.item, reordering_offers(item_plan)
    deviation = deviation_of(item, problem.calendar)
    target = problem.full_fill_rate if item.service_level >= 1 else item.service_level
    runs = max(sampling.runs, ceil(_FEWEST_PERIODS_SEARCHED / problem.periods))
    searched = draw_demand(item, deviation.value, Sampling(runs, sampling.seed), Stream.SEARCHING)
    search = Search(item, offers, searched, target, problem.full_fill_rate)
    units = [item.safety_stock, search.optimum(deviation.value)]
    fresh = draw_demand(item, deviation.value, sampling, Stream.JUDGING)
    outcome = reordering_outcome(item, offers, fresh, units)
    current, recommended = _levels(units, outcome)
    return Recommendation(
        item=item,
        deviation=deviation,
        target=target,
        current=current,
        recommended=recommended,
        saving=mean_of(outcome.cost[0] - outcome.cost[1]),
        obstacles=() if search.reaches_target else search.obstacles(),
    )


def _levels(safety_stocks: list[int], outcome: Outcome) -> list[Level]:
    costs = outcome.cost.mean(axis=1).tolist()
    return list(map(Level, safety_stocks, costs, outcome.fill_rate.tolist()))
