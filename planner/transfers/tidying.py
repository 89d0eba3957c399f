"""Rule 4 on the moves of a flow: whole packs, no trip for a trifle, and a reason for each."""

from collections.abc import Sequence
from typing import NamedTuple

from planner.transfers.shelves import Shelves
from planner.transfers.values import Reason, Transfer


class _Outlook(NamedTuple):
    served: int
    usable: int
    expiring: int


class Tidier:
    """Follows each holder's stock as moves are changed. `_own` leaves out what it is given."""

    def __init__(self, shelves: Shelves, moves: Sequence[Transfer]) -> None:
        self._position, self._column_of = shelves.position, shelves.column_of
        self._reach, self._now = shelves.reach.tolist(), shelves.now.tolist()
        self._target = shelves.target.tolist()
        self._stock, self._own = (shelves.movable + shelves.fixed).tolist(), shelves.own.tolist()
        self._left = shelves.left.copy()
        self._moves = [move._replace(quantity=0) for move in moves]
        for at, move in enumerate(moves):
            self._add(at, move.quantity)

    def transfers(self) -> tuple[Transfer, ...]:
        self._round_to_packs()
        if self._position.smallest_move:
            self._drop_trifles()
        return self._with_reasons([*self._position.confirmed, *self._moves])

    def _round_to_packs(self) -> None:
        """A delivery must all go somewhere, so its largest share makes up for the others."""
        parcels, holders, moves = self._position.parcels, self._position.holders, self._moves
        if all(parcel.pack == parcel.unit == 1 for parcel in parcels):
            return
        wanted = {m.taker: min(self._target[m.taker], self._of(m.taker).usable) for m in moves}
        by_size = sorted(range(len(moves)), key=lambda at: -moves[at].quantity)
        largest = {moves[at].parcel: at for at in reversed(by_size)}
        for at in by_size:
            parcel = parcels[moves[at].parcel]
            other = largest[moves[at].parcel] if holders[parcel.holder].passes_on else None
            if at != other and not self._round(at, parcel.pack, other, wanted[moves[at].taker]):
                is_whole = self._round(at, parcel.unit, other, wanted[moves[at].taker])
                self._shift(at, 0 if is_whole else -(moves[at].quantity % parcel.unit), other)

    def _round(self, at: int, size: int, other: int | None, wanted: int) -> bool:
        """The way that keeps both at their months of stock, else any that rules 1 and 2 allow."""
        move = self._moves[at]
        if not (odd := move.quantity % size):
            return True
        giver = self._giver(move) if other is None else self._moves[other].taker
        most = self._left[move.parcel] if other is None else self._moves[other].quantity
        before = self._of(giver), self._of(move.taker), self._served_by_own(giver)
        ways = []
        for units in (-odd, size - odd) if size - odd <= most else (-odd,):
            self._shift(at, units, other)
            gives, takes = self._of(giver), self._of(move.taker)
            if (
                gives.served >= before[0].served
                and takes.served >= before[1].served
                and self._served_by_own(giver) >= before[2]
                and gives.expiring + takes.expiring <= before[0].expiring + before[1].expiring
            ):
                is_low = units > 0 and gives.usable < self._target[giver]
                ways.append(
                    (
                        is_low,
                        takes.usable < wanted,
                        abs(units) if other is not None else units,
                        units,
                    )
                )
            self._shift(at, -units, other)
        if ways:
            self._shift(at, min(ways)[-1], other)
        return bool(ways)

    def _drop_trifles(self) -> None:
        trips: dict[tuple[int, int], list[int]] = {}
        for at, move in enumerate(self._moves):
            trips.setdefault((self._giver(move), move.taker), []).append(at)
        for (giver, taker), own in trips.items():
            units = {at: self._moves[at].quantity for at in own}
            is_delivery = self._position.holders[giver].passes_on
            if is_delivery or sum(units.values()) >= self._position.smallest_move - 1e-9:
                continue
            for at, quantity in units.items():
                served = self._of(taker).served
                self._add(at, -quantity)
                if self._of(taker).served < served:
                    self._add(at, quantity)

    def _with_reasons(self, moves: Sequence[Transfer]) -> tuple[Transfer, ...]:
        """By what each adds to those before it, with the shortest-dated first."""
        moves = sorted(moves, key=lambda move: (self._column_of[move.parcel], -move.quantity))
        shelves = [row.copy() for row in self._own]
        parcels, holders = self._position.parcels, self._position.holders
        giving: dict[int, list[int]] = {}
        for move in moves:
            giver = self._giver(move)
            giving.setdefault(giver, self._stock[giver].copy())[self._column_of[move.parcel]] += (
                move.quantity
            )
        transfers = []
        for move in (move for move in moves if move.quantity):
            giver, column = parcels[move.parcel].holder, self._column_of[move.parcel]
            taker = move.taker
            gave, took = self._outlook(giver, giving[giver]), self._outlook(taker, shelves[taker])
            giving[giver][column] -= move.quantity
            shelves[taker][column] += move.quantity
            gives, takes = self._outlook(giver, giving[giver]), self._outlook(taker, shelves[taker])
            saves = gives.expiring + takes.expiring < gave.expiring + took.expiring
            reason = Reason.EXPIRY if saves and not holders[giver].passes_on else Reason.TOP_UP
            reason = Reason.STOCKOUT if takes.served > took.served else reason
            transfers.append(Transfer(move.parcel, taker, move.quantity, reason, move.is_confirmed))
        return tuple(transfers)

    def _shift(self, at: int, units: int, other: int | None) -> None:
        self._add(at, units)
        if other is not None:
            self._add(other, -units)

    def _add(self, at: int, units: int) -> None:
        move = self._moves[at]
        giver, column = self._giver(move), self._column_of[move.parcel]
        self._moves[at] = Transfer(move.parcel, move.taker, move.quantity + units)
        self._left[move.parcel] -= units
        self._own[giver][column] -= units
        self._stock[giver][column] -= units
        self._stock[move.taker][column] += units

    def _giver(self, move: Transfer) -> int:
        return self._position.parcels[move.parcel].holder

    def _of(self, holder: int) -> _Outlook:
        return self._outlook(holder, self._stock[holder])

    def _served_by_own(self, holder: int) -> int:
        return self._outlook(holder, self._own[holder]).served

    def _outlook(self, holder: int, stock: Sequence[int]) -> _Outlook:
        used = 0
        for units, reach in zip(stock, self._reach[holder], strict=True):
            used = used + units if used + units < reach else reach
        return _Outlook(min(used, self._now[holder]), used, sum(stock) - used)
