"""What a search must keep to, and what it makes small."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planner.optimize.model.arrays import STORED, Bools, Floats, Ints


def _below(floors: Floats, items: Ints, figures: Floats) -> Floats:
    """In place, since fresh arrays for a whole pool take longer than the arithmetic."""
    below = floors.take(items, axis=0)
    below -= figures[:, :2]
    return np.asarray(np.maximum(below, 0, out=below))


@dataclass(frozen=True)
class Requirements:
    """Each item may miss each kind of floor by its allowance, summed over the periods.

    The programme cannot place an allowance well where it is not exact, so it is steered by
    `guide`: for those items, floors that a known plan meets in every period.
    """

    floors: Floats  # by item, kind and period
    allowances: Floats  # by item and kind
    guide: Floats
    least_stored: Floats  # by item and period
    most_stored: Floats
    safety_first: Bools  # whether safety stock outranks service, where both cannot be had

    @classmethod
    def of(cls, floors: Floats) -> Self:
        items, _, periods = floors.shape
        least, most = np.zeros((items, periods)), np.full((items, periods), np.inf)
        return cls(floors, np.zeros((items, 2)), floors, least, most, np.zeros(items, np.bool_))

    def with_floors(
        self,
        items: Ints,
        kind: int,
        floors: Floats,
        allowances: Floats | float = 0.0,
        guide: Floats | None = None,
    ) -> Self:
        changed = replace(
            self,
            floors=self.floors.copy(),
            allowances=self.allowances.copy(),
            guide=self.guide.copy(),
        )
        changed.floors[items, kind] = floors
        changed.allowances[items, kind] = allowances
        changed.guide[items, kind] = floors if guide is None else guide
        return changed

    def unguided(self) -> Self:
        return replace(self, guide=self.floors)

    def missed(self, items: Ints, figures: Floats) -> Floats:
        """Units below the floors, by column and kind."""
        return np.asarray(np.einsum("ikt->ik", _below(self.floors, items, figures)))

    def admits(self, items: Ints, figures: Floats) -> Bools:
        admitted = (self.missed(items, figures) <= self.allowances[items]).all(axis=1)
        if self.least_stored.any():
            admitted &= (self.least_stored[items] <= figures[:, STORED]).all(axis=1)
        if np.isfinite(self.most_stored).any():
            admitted &= (figures[:, STORED] <= self.most_stored[items]).all(axis=1)
        return np.asarray(admitted)


@dataclass(frozen=True)
class SoftFloors:
    """Floors that may be missed, each unit at its weight. Both are by item, kind and period."""

    floors: Floats
    weights: Floats

    def value(self, items: Ints, figures: Floats) -> Floats:
        below = _below(self.floors, items, figures)
        return np.asarray(np.einsum("ikt,ikt->i", below, self.weights[items]))


@dataclass(frozen=True)
class Objective:
    """The weights of cost and of spend, plus soft floors missed; or else the least `stretch`.

    That is the least z for which every limit holds once it has grown by z × its stretch. `short` is
    a tiny further rate on each unit short, which only breaks ties while an item is priced.
    """

    cost: float = 0.0
    spend: float = 0.0
    soft: SoftFloors | None = None
    stretch: Floats | None = None
    short: float = 0.0


COST = Objective(cost=1.0)
SPEND = Objective(spend=1.0)
NOTHING = Objective()
