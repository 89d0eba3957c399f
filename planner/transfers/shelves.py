"""A position as arrays: a row a holder, and a column for each date on which some stock expires."""

from functools import cached_property
from math import inf

import numpy as np

from planner.transfers.shares import Ints
from planner.transfers.values import Parcel, Position

# With more dates than this, those after period 1 count by whole periods.
_MOST_DATES = 24


class Shelves:
    """The columns run from the earliest date to the stock that outlasts the plan.

    `reach` is a holder's demand up to a column's date. The holders' stock is `movable`, or else
    `fixed`: an old balance, or what a confirmed transfer brings.
    """

    def __init__(self, position: Position) -> None:
        self.position = position
        holders, parcels = position.holders, position.parcels
        demand = np.array([holder.demand for holder in holders], np.int64)
        dates = [_date(parcel, demand.shape[1]) for parcel in parcels]
        if len(set(dates)) > _MOST_DATES:
            dates = [
                (last - 1, 1.0) if last > 1 > share else (last, share) for last, share in dates
            ]
        columns = {when: at for at, when in enumerate(sorted({*dates, (inf, 1.0)}))}
        self.column_of = [columns[when] for when in dates]
        self.now: Ints = demand[:, 0]
        self.target: Ints = self.now + np.array([holder.buffer for holder in holders], np.int64)
        self.size: Ints = demand.sum(axis=1)
        self.plenty = sum(parcel.quantity for parcel in parcels) + int(self.target.max()) + 1
        before = demand.cumsum(axis=1) - demand
        self.reach: Ints = np.full((len(holders), len(columns)), self.plenty)
        for at, (last, share) in enumerate(list(columns)[:-1]):
            part = np.floor(share * demand[:, int(last) - 1] + 1e-9)
            self.reach[:, at] = np.minimum(before[:, int(last) - 1] + part, self.plenty)

        self.left = [parcel.quantity for parcel in parcels]
        self.fixed: Ints = np.zeros_like(self.reach)
        for move in position.confirmed:
            self.left[move.parcel] -= move.quantity
            self.fixed[move.taker, self.column_of[move.parcel]] += move.quantity
        self.own: Ints = np.zeros_like(self.reach)
        np.add.at(self.own, ([parcel.holder for parcel in parcels], self.column_of), self.left)
        self.movable: Ints = self.own * np.array([[not holder.is_old] for holder in holders])
        self.fixed += self.own - self.movable

    @cached_property
    def regions(self) -> Ints:
        names = [holder.region for holder in self.position.holders]
        return np.unique(names, return_inverse=True)[1].astype(np.int64)

    @cached_property
    def stores(self) -> Ints:
        return np.flatnonzero([holder.is_store for holder in self.position.holders])

    def used(self, stock: Ints, most: Ints) -> Ints:
        """What FEFO takes from each column, for each holder's first `most` units of demand."""
        taken, so_far = np.zeros_like(stock), np.zeros_like(most)
        for column in range(stock.shape[1]):
            room = np.minimum(self.reach[:, column], most) - so_far
            taken[:, column] = np.minimum(stock[:, column], room)
            so_far += taken[:, column]
        return taken


def _date(parcel: Parcel, periods: int) -> tuple[float, float]:
    if parcel.expires is None or parcel.expires > periods:
        return inf, 1.0
    return parcel.expires, parcel.last_share
