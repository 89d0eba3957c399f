"""From what each holder gives and takes, to few moves of real lots."""

from bisect import insort
from collections.abc import Iterator
from datetime import date
from math import inf

import numpy as np

from planner.transfers.network import Flow
from planner.transfers.shares import Ints
from planner.transfers.shelves import Shelves
from planner.transfers.values import Transfer

_Pair = tuple[int, int, int]


def moves_of(flow: Flow, shelves: Shelves) -> list[Transfer]:
    """Within a column, a giver's shortest-dated lot goes first."""
    parcels, left = shelves.position.parcels, shelves.left.copy()
    waiting: dict[tuple[int, int], list[int]] = {}
    ages = [(p.expires or inf, p.expiry_date or date.max, p.is_delivery) for p in parcels]
    for at in sorted(range(len(parcels)), key=ages.__getitem__):
        waiting.setdefault((parcels[at].holder, shelves.column_of[at]), []).append(at)
    ways = list(flow.direct)
    for column in np.flatnonzero(flow.gives.any(axis=0)).tolist():
        ways += [(giver, taker, column, n) for giver, taker, n in _pairs(flow, shelves, column)]
    moved: dict[tuple[int, int], int] = {}
    for giver, taker, column, wanted in ways:
        for at in waiting[giver, column]:
            if units := min(wanted, left[at]):
                moved[at, taker] = moved.get((at, taker), 0) + units
                wanted, left[at] = wanted - units, left[at] - units
    return [Transfer(at, taker, units) for (at, taker), units in moved.items()]


def _pairs(flow: Flow, shelves: Shelves, column: int) -> Iterator[_Pair]:
    """The flow says how much stays within each region. Spare stock there is all as good."""
    gives, takes = flow.gives[:, column], flow.takes[:, column].copy()
    from_stores = np.zeros_like(gives)
    from_stores[shelves.stores] = gives[shelves.stores]
    gives = gives - from_stores
    offered = gives + (flow.spare if column == flow.gives.shape[1] - 1 else 0) * (takes == 0)
    offered[shelves.stores] = 0
    for region in np.unique(shelves.regions[gives > 0]).tolist():
        here = shelves.regions == region
        yield from _matched(offered, takes, np.flatnonzero(here), int(gives[here].sum()))
    for givers in (from_stores, offered):
        yield from _matched(givers, takes, np.arange(len(takes)), int(givers.sum()))


def _matched(offered: Ints, wanted: Ints, among: Ints, most: int) -> Iterator[_Pair]:
    """The largest need first, from the giver with most to spare. Both arrays are run down."""
    givers = sorted((int(offered[at]), at) for at in among[offered[among] > 0].tolist())
    for taker in sorted(among[wanted[among] > 0].tolist(), key=lambda at: -wanted[at]):
        while (need := min(int(wanted[taker]), most)) and givers:
            has, giver = givers.pop()
            units = min(has, need)
            if has > units:
                insort(givers, (has - units, giver))
            offered[giver] -= units
            wanted[taker] -= units
            most -= units
            yield giver, taker, units
