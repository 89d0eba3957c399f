"""The steps from a position to checked transfers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakValueDictionary

from planner.domain import AuditError, Plan
from planner.transfers.checker import Outcome, breaches, replay
from planner.transfers.fairness import fair_flow
from planner.transfers.network import Network
from planner.transfers.positions import positions_of
from planner.transfers.routing import moves_of
from planner.transfers.shelves import Shelves
from planner.transfers.tidying import Tidier
from planner.transfers.values import Position, Transfer


@dataclass(frozen=True)
class ItemTransfers:
    """`before` and `after` follow the position's holders, and come from the checker's replay."""

    position: Position
    transfers: tuple[Transfer, ...]

    @cached_property
    def before(self) -> tuple[Outcome, ...]:
        return replay(self.position, ())

    @cached_property
    def after(self) -> tuple[Outcome, ...]:
        return replay(self.position, self.transfers) if self.transfers else self.before


# While a plan is on a page, a change to one item leaves the others' transfers to be found here.
_IN_USE: WeakValueDictionary[int, ItemTransfers] = WeakValueDictionary()


def transfers_of(plan: Plan) -> tuple[ItemTransfers, ...]:
    """In the order of the plan's items; none without sites. Raises AuditError as `solve` does."""
    return tuple(move_batch(positions_of(plan)))


def move_batch(positions: Iterable[Position]) -> Iterator[ItemTransfers]:
    """Items are independent, so any batch of them gives the same transfers."""
    for position in positions:
        known = _IN_USE.get(key := hash(position))
        if known is None or known.position != position:
            known = _IN_USE[key] = _checked(position)
        yield known


def _checked(position: Position) -> ItemTransfers:
    transfers = _transfers(position) if position.parcels else ()
    if found := breaches(position, transfers):
        raise AuditError(f"transfers of item {position.item}, {'; '.join(found[:3])}")
    return ItemTransfers(position, transfers)


def _transfers(position: Position) -> tuple[Transfer, ...]:
    shelves = Shelves(position)
    network = Network(shelves)
    moves = moves_of(fair_flow(network, shelves), shelves)
    while _close_relays(network, shelves, moves):
        moves = moves_of(fair_flow(network, shelves), shelves)
    return Tidier(shelves, moves).transfers()


def _close_relays(network: Network, shelves: Shelves, moves: Sequence[Transfer]) -> bool:
    """Around a way that is struck or confirmed, a flow may pass one lot through a site."""
    position = shelves.position
    if not position.struck and not position.confirmed:
        return False
    parcels, everything = position.parcels, [*position.confirmed, *moves]
    gets = {(move.taker, parcels[move.parcel].kind) for move in everything}
    promised = {(parcels[m.parcel].holder, parcels[m.parcel].kind) for m in position.confirmed}
    found = False
    for move in moves:
        parcel, column = parcels[move.parcel], shelves.column_of[move.parcel]
        if (move.taker, parcel.kind) in promised:
            network.may_take[move.taker, column], found = False, True
        elif (parcel.holder, parcel.kind) in gets:
            network.may_give[parcel.holder, column], found = False, True
    return found
