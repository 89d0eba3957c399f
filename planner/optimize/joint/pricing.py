"""Items priced alone, with each line opened, closed or charged as a search of schedules asks."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.optimize.joint.task import JointTask
from planner.optimize.model.arrays import ISSUED, PAID, STORED, Bools, Floats, Ints
from planner.optimize.model.instance import BY_OFFER, StackedItems
from planner.optimize.model.item_arrays import ItemArrays
from planner.optimize.model.terms import terms_of
from planner.optimize.pricing.dp import engine
from planner.optimize.pricing.dp.batch import Batch
from planner.optimize.pricing.dp.compiling import wait_if_quicker

_TIE_BREAK = 1e-6  # of the cost, where the objective does not count it
_FIRM = 100  # times all that a plan could cost, for each unit below a floor that is required
_NUMPY_SECONDS = 0.01  # that a search takes for each item and period


class Trial(NamedTuple):
    """Columns for some items. `packs` has a row for each of their `offers`, by its `owner`."""

    items: Ints
    figures: Floats
    packs: Ints
    offers: Ints
    owner: Ints


class Lines(NamedTuple):
    """A copy of some items' offers, whose terms a search changes by period of ordering."""

    items: Ints
    arrays: StackedItems
    offers: Ints
    owner: Ints

    def by_arrival(self, by_ordering: Floats | Ints | Bools) -> Floats:
        placed = np.arange(by_ordering.shape[1]) - self.arrays.lead[:, None]
        return np.take_along_axis(by_ordering, placed.clip(0), axis=1).astype(np.float64)

    def limit(self, packs: Floats) -> None:
        most = self.arrays.most
        most[:] = np.minimum(most, self.by_arrival(packs))

    def open_only(self, is_open: Bools) -> None:
        self.limit(np.where(is_open, np.inf, 0.0))

    def discount(self, shares: Floats) -> None:
        self.arrays.price[:] *= 1 - self.by_arrival(shares)

    def charge(self, amounts: Floats) -> None:
        self.arrays.order_cost[:] += self.by_arrival(amounts)


class LinePricer:
    """At fixed duals. It adds nothing to the pool, since a search tries far more than it keeps.

    With `stiffness` it is an augmented Lagrangian: a row's price rises so for each unit too many.
    Suppliers then take turns in a store, where one price would send them all to the same periods.
    """

    def __init__(self, task: JointTask, duals: Floats, stiffness: Floats | None = None) -> None:
        relaxed, params = task.relaxed, task.relaxed.run.params
        self.instance, self.orders = relaxed.pool.instance, task.orders
        objective = replace(relaxed.objective, cost=relaxed.objective.cost or _TIE_BREAK)
        self.task = task.asking(relaxed.required, objective)
        self.terms = terms_of(relaxed.pool, relaxed.everyone, relaxed.required, objective, duals)
        self.duals, self.fee_rates = duals, self.task.fee_rates(duals)
        self.stiffness = np.zeros_like(duals) if stiffness is None else stiffness
        self._levels = self.instance.arrays.most_extra + 1
        self.coarse, self.fine = (
            self.grids(n) for n in (params.joint.levels, params.search_levels)
        )
        wait_if_quicker(_NUMPY_SECONDS * self.instance.demand.size, relaxed.run.clock)

        units = (self.instance.demand + self.instance.floors.sum(axis=1)).sum(axis=1)
        a_unit = self.terms.rates.max(axis=2)
        a_unit[:, PAID] *= self.instance.price
        amounts = (self.orders.fee + self.orders.minimum).sum() * self.fee_rates.sum()
        self.firm = _FIRM * float(units @ a_unit.sum(axis=1) + amounts + 1)

    def at(self, use: Floats) -> "LinePricer":
        """At the prices that the rows have with this use."""
        if not self.stiffness.any():
            return self
        return LinePricer(self.task, self.duals_at(use))

    def duals_at(self, use: Floats) -> Floats:
        excess = np.where(self.stiffness > 0, use - self.task.relaxed.allowed, 0.0)
        return np.asarray((self.duals + self.stiffness * excess).clip(0))

    def grids(self, levels: int) -> Ints:
        return np.asarray(-(-self._levels // levels))

    def lines(self, items: Ints) -> Lines:
        arrays, offers = _copy_of(self.instance.arrays, items)
        owner = np.repeat(np.arange(len(items)), np.diff(arrays.first_offer))
        return Lines(items, arrays, offers, owner)

    def solve(self, lines: Lines, grids: Ints) -> tuple[Trial, Floats]:
        """The columns with what the changed terms make them pay, and their pricing gaps."""
        batch = Batch(np.arange(len(lines.items)), self.terms.at(lines.items), grids[lines.items])
        figures, _, packs, gaps = engine.run(lines.arrays, batch, self.task.relaxed.run.clock)
        return Trial(lines.items, figures, packs, lines.offers, lines.owner), gaps

    def price(self, lines: Lines, grids: Ints) -> Trial:
        return self.really_paid(self.solve(lines, grids)[0])

    def really_paid(self, trial: Trial) -> Trial:
        periods = self.instance.periods
        rows, placed = np.nonzero(trial.packs)
        offers = trial.offers[rows]
        paid = trial.packs[rows, placed] * self.orders.pack_price[offers]
        paid += self.instance.arrays.order_cost[offers, 0]
        cells, size = trial.owner[rows] * periods + placed, len(trial.items) * periods
        trial.figures[:, PAID] = np.bincount(cells, paid, size).reshape(-1, periods)
        return trial

    def charged(self, items: Ints, figures: Floats) -> Floats:
        """The objective and the rows, at the duals."""
        rates, soft = self.terms.rates[items], self.task.relaxed.objective.soft
        value = np.einsum("ift,ift->i", rates[:, 1:], figures[:, 1:])
        short = self.instance.demand[items] - figures[:, ISSUED]
        value += np.einsum("it,it->i", rates[:, ISSUED], short)
        return np.asarray(value if soft is None else value + soft.value(items, figures))

    def breaches(self, items: Ints, figures: Floats) -> Floats:
        required = self.task.relaxed.required
        missed = (required.missed(items, figures) - required.allowances[items]).clip(0)
        overfull = (figures[:, STORED] - self.terms.most_stored[items]).clip(0)
        return np.asarray(missed.sum(axis=1) + overfull.sum(axis=1))

    def value(self, items: Ints, figures: Floats) -> Floats:
        return self.charged(items, figures) + self.firm * self.breaches(items, figures)

    def crowding(self, use: Floats) -> Floats:
        """What the rows cost beyond their duals. The last axis is that of the rows."""
        rows = np.flatnonzero(self.stiffness)
        stiffness, duals = self.stiffness[rows], self.duals[rows]
        excess = use[..., rows] - self.task.relaxed.allowed[rows]
        raised = (duals + stiffness * excess).clip(0)
        return np.asarray(((raised**2 - duals**2) / (2 * stiffness) - duals * excess).sum(axis=-1))


def _copy_of(arrays: StackedItems, items: Ints) -> tuple[StackedItems, Ints]:
    """These items, of which some may be repeated, and the offer that each new row was."""
    first_offer, offers = _runs(arrays.first_offer, items)
    first_batch, batches = _runs(arrays.first_batch, items)
    rows = dict.fromkeys(BY_OFFER, offers) | {"batches": batches}
    fields = {name: getattr(arrays, name)[rows.get(name, items)] for name in ItemArrays._fields}
    return StackedItems(first_batch, first_offer, **fields), offers


def _runs(firsts: Ints, items: Ints) -> tuple[Ints, Ints]:
    lengths = firsts[items + 1] - firsts[items]
    starts = np.append(0, lengths.cumsum())
    return starts, np.arange(starts[-1]) + np.repeat(firsts[items] - starts[:-1], lengths)
