"""Searches for the least limits that leave only unavoidable shortfalls."""

from itertools import product
from math import ceil
from typing import NamedTuple

import numpy as np

from planner.domain.split import budget_covering, shares_of
from planner.optimize.arrays import Bools, Column, Floats
from planner.optimize.cache import Enough
from planner.optimize.catalogue import BUDGET_ROW, Size
from planner.optimize.goal import NOTHING, SPEND, Objective
from planner.optimize.overruns import within
from planner.optimize.pricing import Pricer
from planner.optimize.together.closer import closer
from planner.optimize.together.fit import find_fit
from planner.optimize.together.search import minimise
from planner.optimize.together.task import Task
from planner.optimize.unavoidable import Alone

_GAP = 0.001
_ROUGH_GAP = 0.02  # of the amounts sought


class Care(NamedTuple):
    """A `thorough` search asks SCIP about doubtful items. A `rough` one has no exact finish."""

    thorough: bool = True
    rough: bool = False


class Least:
    """Each search starts from a pool of its own, and never sees the limit that it is to find.

    So it finds the same plans again once that limit is set to its answer. They join the `proofs`.
    """

    def __init__(
        self, pricer: Pricer, alone: Alone, care: Care, proofs: list[list[Column]]
    ) -> None:
        self._catalogue, self._clock = pricer.catalogue, pricer.clock
        self._goal, self._care, self._proofs = alone.goal, care, proofs
        self._alone = [pricer.pool.columns[plan] for plan in alone.choice]

    def budget(self, limits: Floats, known: Enough | None = None) -> Enough | None:
        """A split budget's shares grow with it, so the range that needs the most decides."""
        catalogue, objective = self._catalogue, SPEND
        rows = catalogue.follows_budget
        if catalogue.is_share.any():
            stretch = np.zeros_like(limits)
            stretch[catalogue.is_budget] = catalogue.covers.mean(axis=1)
            objective = Objective(
                stretch=stretch * catalogue.is_share * catalogue.scale[BUDGET_ROW]
            )
        found = self._search(np.where(rows, np.inf, limits), objective, known=known)
        return found and Enough(np.where(rows, self._covering(found.limits), limits), found.columns)

    def warehouse(self, limits: Floats, known: Enough | None = None) -> Enough | None:
        """Periods in which commitments alone are the peak set no bar: there it is an overrun."""
        catalogue, rows = self._catalogue, self._catalogue.is_warehouse
        best, overrun = None, np.zeros_like(rows)
        while (growing := rows & ~overrun).any():
            fixed = np.where(overrun, catalogue.committed_use, np.where(rows, np.inf, limits))
            found = self._search(fixed, Objective(stretch=growing * 1.0), known=best or known)
            if found is None:
                break
            peak = found.limits[growing].max()
            best = Enough(np.where(rows, rounded_up(np.array([peak])), limits), found.columns)
            at_peak = growing & (catalogue.committed_use >= peak * (1 - 1e-12))
            if not at_peak.any():
                break
            overrun |= at_peak
        return best

    def pair(self, limits: Floats) -> Enough | None:
        """The least budget with space unlimited, then the least warehouse for that budget."""
        catalogue = self._catalogue
        budget = self.budget(np.where(catalogue.is_warehouse, np.inf, limits))
        if budget is None:
            return None
        limits = np.where(catalogue.is_warehouse, limits, np.maximum(budget.limits, limits))
        peak = self._use(budget.columns)[catalogue.is_warehouse].max()
        shown = np.where(catalogue.is_warehouse, rounded_up(np.array([peak])), limits)
        if (shown <= limits).all():
            return Enough(limits, budget.columns)
        return self.warehouse(limits, budget) or Enough(shown, budget.columns)

    def past_obstacles(self) -> Enough | None:
        """Grow the period budgets, else the zones, else both, by the least share that works."""
        catalogue, stated = self._catalogue, self._catalogue.stated
        overall = catalogue.is_warehouse | catalogue.follows_budget
        budgets, zones = catalogue.is_budget & ~overall, ~catalogue.is_budget & ~overall
        budget_only = overall & catalogue.is_budget
        for growing, lifted in product((budgets, zones, budgets | zones), (budget_only, overall)):
            if found := self._grown(np.where(lifted, np.inf, stated), growing):
                raised = np.where(overall, stated, found.limits)
                used = self._by_store(self._covering(self._use(found.columns)))
                shown = np.where(overall, np.maximum(stated, used), raised)
                fewer = None if (shown == raised).all() else self.budget(raised, found)
                return fewer or Enough(shown, found.columns)
        return None

    def _grown(self, limits: Floats, growing: Bools) -> Enough | None:
        """The limits that need the largest share grow first; then the rest, if they still must."""
        catalogue, best = self._catalogue, None
        size = np.maximum(catalogue.stated, catalogue.scale / 100)
        while growing.any():
            base = np.maximum(limits, catalogue.committed_use)
            stretch = Objective(stretch=np.where(growing, size, 0))
            if (
                found := self._search(np.where(growing, np.inf, limits), stretch, base, best)
            ) is None:
                break
            excess = np.where(growing, found.limits - base - catalogue.tolerance(base), 0)
            share = self._by_store(np.maximum(excess, 0) / size)
            used = self._by_store(rounded_up(found.limits))
            best = Enough(np.where(share > 0, used, limits), found.columns)
            # A limit that does not bind may still be used up to the same share.
            binding = (share > 0) & (self._by_store(np.where(growing, found.duals, 0.0)) > 0)
            largest = binding if binding.any() else share == share.max()
            limits, growing = np.where(largest, best.limits, limits), growing & ~largest
            if not share[growing].any():
                break
        return best

    def _search(
        self,
        limits: Floats,
        objective: Objective,
        base: Floats | float = 0,
        known: Enough | None = None,
    ) -> Enough | None:
        """The best choice within the limits, and its use. Stretched rows grow from `base`."""
        if self._clock.should_stop():
            return None
        # A search that starts from a known choice depends on it, and is not kept.
        searches = self._catalogue.searches if known is None else {}
        numbers = np.hstack([limits, base, () if objective.stretch is None else objective.stretch])
        key = (numbers.tobytes(), self._care)
        try:
            found = searches[key]
        except KeyError:
            found = self._search_afresh(limits, objective, base, known)
            if not self._clock.cut_short:
                searches[key] = found
        if found:
            self._proofs.append(found.columns)
        return found

    def _search_afresh(
        self, limits: Floats, objective: Objective, base: Floats | float, known: Enough | None
    ) -> Enough | None:
        pricer = Pricer(self._catalogue, self._clock)
        pricer.pool.add(self._catalogue.everyone, self._alone)
        goal, allowed = within(pricer, self._goal, limits)
        start = None if known is None else pricer.pool.add(self._catalogue.everyone, known.columns)
        if start is None or not Task(pricer, goal, allowed, NOTHING).fits(start):
            start = find_fit(pricer, goal, allowed, thorough=self._care.thorough)
        if start is None:
            return None
        if objective.stretch is not None:
            allowed = np.where(objective.stretch > 0, base, allowed)
        task = Task(pricer, goal, allowed, objective)
        found = minimise(task, start, _GAP, thorough=self._care.thorough)
        if self._care.rough:
            # A stretch is a share of the amounts already, and `closer` takes a share of that.
            share = max(task.value(found.choice), _ROUGH_GAP) if np.any(base) else 1.0
            choice = closer(task, found, _ROUGH_GAP / share, Size.TINY)
        else:
            choice = closer(task, found, 2 * _GAP, Size.SMALL)
        columns = [pricer.pool.columns[plan] for plan in choice]
        return Enough(pricer.pool.total_use(choice), columns, found.duals)

    def _covering(self, use: Floats) -> Floats:
        """Limits that allow this use, with a split budget's shares as the slider would set them."""
        limits, is_share = rounded_up(use), self._catalogue.is_share
        if is_share.any():
            ends = self._catalogue.problem.budget_split
            limits[BUDGET_ROW] = budget = budget_covering(limits[is_share].tolist(), ends)
            limits[is_share] = [share.amount for share in shares_of(budget, ends)]
        return limits

    def _use(self, columns: list[Column]) -> Floats:
        figures = np.array([column.figures for column in columns])
        return np.asarray(self._catalogue.use(self._catalogue.everyone, figures).sum(axis=0))

    def _by_store(self, amounts: Floats) -> Floats:
        """A store has one capacity for all periods: its peak."""
        is_budget, periods = self._catalogue.is_budget, self._catalogue.problem.periods
        peaks = self._catalogue.space_rows(amounts).max(axis=1)
        return np.concatenate([amounts[is_budget], np.repeat(peaks, periods)])


def rounded_up(amounts: Floats) -> Floats:
    """Rounded up to two decimals, or to six figures where that is finer, as for cubic metres."""
    rounded = []
    for amount in amounts.tolist():
        step = 100 * 10 ** max(0, 4 - len(str(int(amount))))
        # Binary noise must neither add a cent to thousands, nor take one from trillions.
        rounded.append(ceil((amount * (1 + 4e-15) - min(1e-13 * amount, 0.001)) * step) / step)
    return np.array(rounded)
