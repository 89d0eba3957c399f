"""The search for one item's optimum safety stock, with every candidate on the same futures."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import ceil, inf, sqrt

import numpy as np

from planner.domain import Cause, Item, Lot, Offer
from planner.uncertainty.arrays import Floats
from planner.uncertainty.outcome import reordering_outcome

_FIRST_GRID = 11
_FINER_GRID = 7
_FIRST_GRID_DEVIATIONS = 5
_PRECISION_IN_DEVIATIONS = 0.02
_NOTABLE_FILL_RATE = 0.0005
_ROUNDING = 1e-10


@dataclass(frozen=True, slots=True)
class _Trial:
    cost: float
    fill_rate: float
    fill_rate_error: float


class Search:
    """Finds the cheapest safety stock that reaches the `target` fill rate on this demand.

    Where none does, it finds the cheapest that serves the `full` share of what can be served. It
    tries none above the `most`.
    """

    def __init__(
        self,
        item: Item,
        offers: Sequence[Offer],
        demand: Floats,
        target: float,
        full: float,
        most: float = inf,
    ) -> None:
        self._item, self._offers, self._demand = item, offers, demand
        self._target, self._full = target, full
        # No future could use more than all of its demand.
        self._ceiling = int(demand.sum(axis=0).max())
        self._most = int(min(most, self._ceiling))
        self._trials: dict[int, _Trial] = {}

    def optimum(self, deviation: float) -> int:
        """Try a wide grid, then finer ones around the best: packs make the cost curve uneven."""
        spread = deviation * sqrt(1 + (self._offers[0].lead_time if self._offers else 0))
        self._try(self._first_grid(spread))
        while True:
            best, tried = self._best(), sorted(self._trials)
            place = tried.index(best)
            below, above = tried[max(place - 1, 0)], tried[min(place + 1, len(tried) - 1)]
            if max(best - below, above - best) <= max(1, _PRECISION_IN_DEVIATIONS * deviation):
                break
            half = _FINER_GRID // 2 + 1
            self._try([*_grid(below, best, half), *_grid(best, above, half)])
        # Tried last, so that it does not steer the search: once applied, the answer stays.
        if self._item.safety_stock not in self._trials:
            self._try([self._item.safety_stock])
        return self._best()

    @property
    def reaches_target(self) -> bool:
        return self._best_fill_rate >= self._target - _ROUNDING

    @property
    def is_capped(self) -> bool:
        """Whether it is the `most` that keeps the target out of reach."""
        if self.reaches_target or self._most == self._ceiling:
            return False
        return self._ample(self._item, self._offers) > self._best_fill_rate + _NOTABLE_FILL_RATE

    def obstacles(self) -> tuple[Cause, ...]:
        """What holds the fill rate down: each is lifted in turn, under ample safety stock."""
        item, offers = self._item, self._offers
        if not offers:
            return (Cause.SUPPLIER_CAPACITY if item.offers else Cause.NO_OFFER,)
        everlasting = replace(
            item,
            useful_life=None,
            lots=tuple(Lot(lot.quantity) for lot in item.lots if _usable_at_start(lot)),
            open_orders=tuple(replace(order, expires=None) for order in item.open_orders),
        )
        lifted = {
            Cause.LEAD_TIME: self._ample(item, [replace(each, lead_time=0) for each in offers]),
            Cause.SUPPLIER_CAPACITY: self._ample(
                item, [replace(each, capacity=None) for each in offers]
            ),
            Cause.SHELF_LIFE: self._ample(
                everlasting, [replace(each, useful_life=None) for each in offers]
            ),
        }
        enough = min(self._best_fill_rate + _NOTABLE_FILL_RATE, max(lifted.values()))
        return tuple(cause for cause, fill_rate in lifted.items() if fill_rate >= enough)

    def _ample(self, item: Item, offers: Sequence[Offer]) -> float:
        return float(reordering_outcome(item, offers, self._demand, [self._ceiling]).fill_rate[0])

    def _first_grid(self, spread: float) -> list[int]:
        """Even steps over the usual range, then long ones: a capacity can call for far more."""
        grid = _grid(0, min(ceil(_FIRST_GRID_DEVIATIONS * spread), self._most), _FIRST_GRID)
        while grid[-1] < self._most:
            grid.append(min(3 * grid[-1] + 1, self._most))
        return grid

    def _try(self, safety_stocks: Iterable[int]) -> None:
        untried = sorted(set(safety_stocks) - self._trials.keys())
        outcome = reordering_outcome(self._item, self._offers, self._demand, untried)
        figures = (outcome.cost.mean(axis=1), outcome.fill_rate, outcome.fill_rate_error)
        self._trials.update(zip(untried, map(_Trial, *figures), strict=True))

    @property
    def _best_fill_rate(self) -> float:
        return float(max(trial.fill_rate for trial in self._trials.values()))

    def _best(self) -> int:
        """Of equally cheap ones, the one in use, else the smallest."""
        # A margin of one standard error, so that the target holds on fresh futures too.
        eligible = (
            self._reaching(self._target, margin=1)
            or self._reaching(self._target)
            or self._reaching(self._full * self._best_fill_rate)
        )
        lowest = min(self._trials[units].cost for units in eligible)
        limit = lowest + _ROUNDING * (1 + abs(lowest))
        cheapest = [units for units in eligible if self._trials[units].cost <= limit]
        return self._item.safety_stock if self._item.safety_stock in cheapest else min(cheapest)

    def _reaching(self, fill_rate: float, margin: int = 0) -> list[int]:
        return [
            units
            for units, trial in self._trials.items()
            if trial.fill_rate - margin * trial.fill_rate_error >= fill_rate - _ROUNDING
        ]


def _grid(low: int, high: int, points: int) -> list[int]:
    return [round(units) for units in np.linspace(low, high, points)]


def _usable_at_start(lot: Lot) -> bool:
    return lot.expires is None or lot.expires >= 1
