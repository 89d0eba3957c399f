"""Searches for the least limits that leave only unavoidable shortfalls."""

from itertools import product
from math import ceil
from typing import NamedTuple

import numpy as np

from planner.domain.split import budget_covering, shares_of
from planner.optimize.model.arrays import Bools, Column, Floats
from planner.optimize.model.params import Effort
from planner.optimize.model.requirements import SPEND, Objective
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.primal.feasibility import find_fit
from planner.optimize.primal.search import minimise
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.overruns import within
from planner.optimize.stages.unavoidable import Alone


class Enough(NamedTuple):
    """Limits that work, one column an item that shows it, and the duals of the search."""

    limits: Floats
    columns: list[Column]
    duals: Floats | float = 0.0


class Least:
    """Each search starts from a pool of its own, and never sees the limit that it is to find.

    So it finds the same plans again once that limit is set to its answer. They join the `proofs`.
    Limits are in the user's units here, since those are what is rounded.
    """

    def __init__(
        self, parts: Decomposition, alone: Alone, effort: Effort, proofs: list[list[Column]]
    ) -> None:
        self._parts, self._rows, self._clock = parts, parts.rows, parts.run.clock
        self._required, self._effort, self._proofs = alone.required, effort, proofs
        self._alone = [parts.pool.columns[number] for number in alone.choice]
        self._stated = np.array([limit.allowed for limit in parts.rows.limits], np.float64)
        self._committed = parts.rows.in_users_units(parts.rows.committed_use)

    def budget(self, limits: Floats, known: Enough | None = None) -> Enough | None:
        """A split budget's shares grow with it, so the range that needs the most decides."""
        rows, follows = self._rows, self._rows.follows_budget
        stretch = rows.covers.mean(axis=1) * rows.is_share * rows.scale[BUDGET_ROW]
        objective = Objective(stretch=stretch) if stretch.any() else SPEND
        found = self._search(np.where(follows, np.inf, limits), objective, known=known)
        if found is None:
            return None
        return Enough(np.where(follows, self._covering(found.limits), limits), found.columns)

    def warehouse(self, limits: Floats, known: Enough | None = None) -> Enough | None:
        """Periods in which commitments alone are the peak set no bar: there it is an overrun."""
        rows = self._rows.is_warehouse
        best, overrun = None, np.zeros_like(rows)
        while (growing := rows & ~overrun).any():
            fixed = np.where(overrun, self._committed, np.where(rows, np.inf, limits))
            found = self._search(fixed, Objective(stretch=growing * 1.0), known=best or known)
            if found is None:
                break
            peak = found.limits[growing].max()
            best = Enough(np.where(rows, rounded_up(np.array([peak])), limits), found.columns)
            at_peak = growing & (self._committed >= peak * (1 - 1e-12))
            if not at_peak.any():
                break
            overrun |= at_peak
        return best

    def pair(self, limits: Floats) -> Enough | None:
        """The least budget with space unlimited, then the least warehouse for that budget."""
        is_warehouse = self._rows.is_warehouse
        budget = self.budget(np.where(is_warehouse, np.inf, limits))
        if budget is None:
            return None
        limits = np.where(is_warehouse, limits, np.maximum(budget.limits, limits))
        peak = self._use(budget.columns)[is_warehouse].max()
        shown = np.where(is_warehouse, rounded_up(np.array([peak])), limits)
        if (shown <= limits).all():
            return Enough(limits, budget.columns)
        return self.warehouse(limits, budget) or Enough(shown, budget.columns)

    def past_obstacles(self) -> Enough | None:
        """Grow the period budgets, else the zones, else both, by the least share that works."""
        rows, stated = self._rows, self._stated
        overall = rows.is_warehouse | rows.follows_budget
        budgets, zones = rows.is_budget & ~overall, ~rows.is_budget & ~overall
        budget_only = overall & rows.is_budget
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
        rows, best = self._rows, None
        size = np.maximum(self._stated, rows.in_users_units(rows.scale) / 100)
        while growing.any():
            base = np.maximum(limits, self._committed)
            stretch = Objective(stretch=np.where(growing, rows.in_own_units(size), 0))
            if (
                found := self._search(np.where(growing, np.inf, limits), stretch, base, best)
            ) is None:
                break
            forgiven = rows.in_users_units(rows.tolerance(rows.in_own_units(base)))
            excess = np.where(growing, found.limits - base - forgiven, 0)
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
        parts = self._parts
        searches = parts.cache.searches(parts.instance.problem) if known is None else {}
        numbers = np.hstack([limits, base, () if objective.stretch is None else objective.stretch])
        key = (numbers.tobytes(), self._effort, parts.run.params.fit, parts.run.params.off)
        try:
            found: Enough | None = searches[key]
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
        parts, rows, params = self._parts.afresh(), self._rows, self._parts.run.params
        pool, everyone = parts.pool, parts.instance.everyone
        pool.add(everyone, self._alone)
        task = parts.task(*within(parts, self._required, rows.in_own_units(limits)))
        start = None if known is None else pool.add(everyone, known.columns)
        if start is None or not task.fits(start):
            start = find_fit(task, params.fit).choice
        if start is None:
            return None
        allowed = task.allowed
        if objective.stretch is not None:
            grown_from = rows.in_own_units(base + parts.no_duals)
            allowed = np.where(objective.stretch > 0, grown_from, allowed)
        found = minimise(parts.task(task.required, allowed, objective), start, self._effort)
        columns = [pool.columns[number] for number in found.choice]
        return Enough(self._use(columns), columns, found.duals)

    def _covering(self, use: Floats) -> Floats:
        """Limits that allow this use, with a split budget's shares as the slider would set them."""
        limits, is_share = rounded_up(use), self._rows.is_share
        if is_share.any():
            ends = self._parts.instance.problem.budget_split
            limits[BUDGET_ROW] = budget = budget_covering(limits[is_share].tolist(), ends)
            limits[is_share] = [share.amount for share in shares_of(budget, ends)]
        return limits

    def _use(self, columns: list[Column]) -> Floats:
        figures = np.array([column.figures for column in columns])
        return self._rows.in_users_units(
            self._rows.use(np.arange(len(columns)), figures).sum(axis=0)
        )

    def _by_store(self, amounts: Floats) -> Floats:
        """A store has one capacity for all periods: its peak."""
        is_budget, periods = self._rows.is_budget, self._parts.instance.periods
        peaks = self._rows.by_store(amounts).max(axis=1)
        return np.concatenate([amounts[is_budget], np.repeat(peaks, periods)])


def rounded_up(amounts: Floats) -> Floats:
    """Rounded up to two decimals, or to six figures where that is finer, as for cubic metres."""
    rounded = []
    for amount in amounts.tolist():
        step = 100 * 10 ** max(0, 4 - len(str(int(amount))))
        # Binary noise must neither add a cent to thousands, nor take one from trillions.
        rounded.append(ceil((amount * (1 + 4e-15) - min(1e-13 * amount, 0.001)) * step) / step)
    return np.array(rounded)
