"""The min-cost flow of one item.

A unit stays with its holder or passes through a region's hub, and lands on a shelf. There it fills
one unit of that site's demand before its date, or expires. A site's demand is in time's order, so
its first units are rule 1 and the next are rule 3. A hub for each region and date keeps the arcs in
step with the sites, and not with their pairs.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from planner.transfers.shares import Ints
from planner.transfers.shelves import Shelves

# The cost of a unit. Each rule outweighs all that a few moves can gain under those after it.
_FAIR_SHARE, _SERVED = -200_000_000, -100_000_000
_GIVING_WHAT_IS_NEEDED = 2_000_000
_UNDELIVERED = 500_000
_EXPIRED = 100_000
_GIVING_WHAT_IT_CAN_REPLACE = 20_000
_GIVING_OWN_BUFFER = 4_000
_FAIR_TOP_UP, _TOPPED_UP = -2_000, -1_000
_FROM_A_STORE, _FROM_A_SITE, _ACROSS_REGIONS = 100, 120, 20
_SHARE_OF_A_DELIVERY = -10
_RANKS = 9
_SINK = 0


@dataclass(frozen=True, slots=True)
class Quotas:
    """Each holder's fair part of period 1's demand, of its buffer, and of a delivery's rest."""

    served: Ints
    buffer: Ints
    beyond: Ints


@dataclass(frozen=True, slots=True)
class Flow:
    """By holder and column. `direct` has giver, taker, column and units, where ways are struck.

    `served` and `buffered` are by holder, as is the `spare` stock that outlasts the plan.
    """

    gives: Ints
    takes: Ints
    direct: list[tuple[int, int, int, int]]
    served: Ints
    buffered: Ints
    spare: Ints


class Network:
    """`may_give` and `may_take` are by holder and column."""

    def __init__(self, shelves: Shelves) -> None:
        self._shelves = shelves
        self.may_give = np.ones(shelves.reach.shape, bool)
        self.may_take = np.array([[h.code is not None] for h in shelves.position.holders])
        self.may_take = self.may_take & self.may_give
        self._passes_on = np.array([h.passes_on for h in shelves.position.holders])
        stock = shelves.movable + shelves.fixed
        self._needed = np.minimum(shelves.used(shelves.own, shelves.now), shelves.movable)
        kept = (shelves.used(stock, shelves.target) - shelves.fixed).clip(self._needed)
        self._buffer, self._free = kept - self._needed, shelves.movable - kept
        # A site may give the lot that it would use first, if it keeps another in its place.
        others = (shelves.movable - self._needed).sum(axis=1, keepdims=True)
        later = self._needed[:, ::-1].cumsum(axis=1)[:, ::-1] - self._needed
        self._replaceable = (others - later).clip(0, self._needed)
        self._replaceable[:, -1] = 0
        self._barred: dict[int, list[int]] = {}
        for giver, taker in sorted(shelves.position.struck):
            self._barred.setdefault(giver, [giver]).append(taker)

    def solve(self, quotas: Quotas) -> Flow:
        shelves, graph = self._shelves, _Graph()
        holders, columns = shelves.reach.shape
        stock, shelf = graph.nodes(holders, columns), graph.nodes(holders, columns)
        hubs, centre = graph.nodes(int(shelves.regions.max()) + 1, columns), graph.nodes(1, columns)
        exits = hubs[shelves.regions]
        exits[shelves.stores] = centre
        exits[list(self._barred)] = graph.nodes(len(self._barred), columns)
        fare = np.full((holders, 1), _FROM_A_SITE)
        fare[shelves.stores], fare[self._passes_on] = _FROM_A_STORE, 0

        graph.arcs(stock, shelf, shelves.movable, _UNDELIVERED * self._passes_on[:, None])
        giving = [
            graph.arcs(stock, exits, units * self.may_give, fare + cost)
            for units, cost in (
                (self._free, 0),
                (self._buffer, _GIVING_OWN_BUFFER),
                (self._replaceable, _GIVING_WHAT_IT_CAN_REPLACE),
                (self._needed - self._replaceable, _GIVING_WHAT_IS_NEEDED),
            )
        ]
        graph.arcs(hubs, centre, shelves.plenty, _ACROSS_REGIONS)
        graph.arcs(centre, hubs, shelves.plenty, 0)
        taking = graph.arcs(hubs[shelves.regions], shelf, shelves.plenty * self.may_take, 0)
        direct = {
            giver: graph.arcs(exits[giver], shelf, *self._ways_from(giver))
            for giver in self._barred
        }
        graph.arcs(shelf[:, 1:], shelf[:, :-1], shelves.plenty, 0)
        graph.arcs(shelf[:, 0], _SINK, shelves.plenty, _EXPIRED)
        uses = [graph.arcs(shelf, _SINK, units, cost) for units, cost in self._uses(quotas)]
        graph.solve((stock, shelves.movable), (shelf, shelves.fixed))

        used = [graph.flows(arcs) for arcs in uses]
        gives = np.sum([graph.flows(arcs) for arcs in giving], axis=0)
        kept = shelves.used(shelves.movable - gives, shelves.now).sum(axis=1)
        gave_both = graph.flows(giving[2]).any(axis=1) & (kept < self._needed.sum(axis=1))
        if gave_both.any():
            self._replaceable[gave_both] = 0
            return self.solve(quotas)
        unmoved = (self._free - graph.flows(giving[0])) * self.may_give
        spare = np.minimum(unmoved[:, -1], used[4][:, -1] + used[5][:, -1])
        gives[list(direct)], spare[list(direct)] = 0, 0
        moved = {giver: graph.flows(arcs) for giver, arcs in direct.items()}
        return Flow(
            gives,
            graph.flows(taking),
            [
                (giver, taker, column, int(units[taker, column]))
                for giver, units in moved.items()
                for taker, column in np.argwhere(units).tolist()
            ],
            served=(used[0] + used[1]).sum(axis=1),
            buffered=(used[2] + used[3]).sum(axis=1),
            spare=spare,
        )

    def _ways_from(self, giver: int) -> tuple[Ints, Ints]:
        """A hub would let the goods go a way that is struck, so this giver has arcs of its own."""
        shelves = self._shelves
        room = shelves.plenty * self.may_take * (shelves.movable[giver] > 0)
        room[self._barred[giver]] = 0
        is_far = (shelves.regions != shelves.regions[giver]) & (giver not in shelves.stores)
        return room, _ACROSS_REGIONS * is_far[:, None]

    def _uses(self, quotas: Quotas) -> list[tuple[Ints, ArrayLike]]:
        """The demand between each column's date and the one before, in bands by its worth."""
        shelves = self._shelves
        ends = (
            quotas.served,
            shelves.now,
            shelves.now + quotas.buffer,
            shelves.target,
            shelves.target + quotas.beyond,
            np.full_like(shelves.now, shelves.plenty),
        )
        # What would expire goes to the largest users first, which makes for few moves.
        rank = np.argsort(np.argsort(-shelves.size, kind="stable"))
        later = np.zeros_like(shelves.reach)
        later[:, :-1] = (1 + rank * _RANKS // len(rank))[:, None]
        costs = (_FAIR_SHARE, _SERVED, _FAIR_TOP_UP, _TOPPED_UP, _SHARE_OF_A_DELIVERY, later)
        within = [np.diff(np.minimum(shelves.reach, end[:, None]), prepend=0) for end in ends]
        return list(zip(np.diff(within, axis=0, prepend=0), costs, strict=True))


class _Graph:
    """Arcs are added and read a whole array at a time. One with no capacity is left out."""

    def __init__(self) -> None:
        self._solver = SimpleMinCostFlow()
        self._count = _SINK + 1

    def nodes(self, rows: int, columns: int) -> Ints:
        first, self._count = self._count, self._count + rows * columns
        return np.arange(first, self._count).reshape(rows, columns)

    def arcs(
        self, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, costs: ArrayLike
    ) -> tuple[NDArray[np.bool_], Ints]:
        parts = np.broadcast_arrays(tails, heads, capacities, costs)
        is_open = parts[2] > 0
        add = self._solver.add_arcs_with_capacity_and_unit_cost
        return is_open, add(*(part[is_open] for part in parts))

    def solve(self, *supplies: tuple[Ints, Ints]) -> None:
        for nodes, units in supplies:
            self._solver.set_nodes_supplies(nodes.ravel(), units.ravel())
        self._solver.set_node_supply(_SINK, -sum(int(units.sum()) for _, units in supplies))
        if (status := self._solver.solve()) != SimpleMinCostFlow.OPTIMAL:
            raise RuntimeError(f"The flow of transfers was not solved: {status}")

    def flows(self, arcs: tuple[NDArray[np.bool_], Ints]) -> Ints:
        is_open, numbers = arcs
        units = np.zeros(is_open.shape, np.int64)
        units[is_open] = self._solver.flows(numbers)
        return units
