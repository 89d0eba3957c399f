"""Replays transfers lot by lot, and checks them. It shares no code with the flow."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import floor, inf
from typing import NamedTuple

from planner.transfers.values import Holder, Parcel, Position, Reason, Transfer

Shelf = list[tuple[Parcel, int]]


class Outcome(NamedTuple):
    """A holder's stock, what it lacks in period 1, and what expires there if no more is moved."""

    stock: int
    short: int
    expiring: int


def shelves_after(position: Position, transfers: Sequence[Transfer]) -> list[Shelf]:
    """By holder: each parcel that it has some of, with the units."""
    left = [parcel.quantity for parcel in position.parcels]
    shelves: list[Shelf] = [[] for _ in position.holders]
    for move in transfers:
        left[move.parcel] -= move.quantity
        shelves[move.taker].append((position.parcels[move.parcel], move.quantity))
    for parcel, units in zip(position.parcels, left, strict=True):
        if units:
            shelves[parcel.holder].append((parcel, units))
    return shelves


def replay(position: Position, transfers: Sequence[Transfer]) -> tuple[Outcome, ...]:
    return tuple(map(_outcome, position.holders, shelves_after(position, transfers)))


def issues(holder: Holder, shelf: Shelf) -> Iterator[tuple[Parcel, int, int]]:
    """Under FEFO: each parcel, its units, and how many of them are used before its date."""
    used = 0
    for parcel, units in sorted(shelf, key=_date) if len(shelf) > 1 else shelf:
        taken = min(units, _demand_until(holder, parcel) - used)
        used += taken
        yield parcel, units, taken


def breaches(position: Position, transfers: Sequence[Transfer]) -> list[str]:
    """Each rule that the transfers break, in words. Sound ones give an empty list."""
    if found := list(_moves(position, transfers)):
        return found
    return [*_lots(position, transfers), *_service(position, transfers)]


def _date(held: tuple[Parcel, int]) -> tuple[float, float]:
    return inf if held[0].expires is None else held[0].expires, held[0].last_share


def _demand_until(holder: Holder, parcel: Parcel) -> int:
    if parcel.expires is None or parcel.expires > len(holder.demand):
        return sum(holder.demand)
    last = holder.demand[parcel.expires - 1]
    return sum(holder.demand[: parcel.expires - 1]) + floor(parcel.last_share * last + 1e-9)


def _outcome(holder: Holder, shelf: Shelf) -> Outcome:
    stock = used = expiring = 0
    for parcel, units, taken in issues(holder, shelf):
        stock, used = stock + units, used + taken
        if parcel.expires is not None and parcel.expires <= len(holder.demand):
            expiring += units - taken
    return Outcome(stock, max(0, holder.demand[0] - used), expiring)


def _moves(position: Position, transfers: Sequence[Transfer]) -> Iterator[str]:
    given = Counter[int]()
    for move in transfers:
        parcel, taker = position.parcels[move.parcel], position.holders[move.taker]
        giver = position.holders[parcel.holder]
        given[move.parcel] += move.quantity
        if move.quantity <= 0 or move.quantity % parcel.unit:
            yield f"{giver.code}: units: {move.quantity} is not a whole number of the item"
        if taker.code in (None, giver.code):
            yield f"{giver.code}: way: the goods go to no other site"
        if giver.is_old and not move.is_confirmed:
            yield f"{giver.code}: old balance: it gives {move.quantity}"
        if (parcel.holder, move.taker) in position.struck and not move.is_confirmed:
            yield f"{giver.code}: struck out: it gives to {taker.code}"
    for at, parcel in enumerate(position.parcels):
        giver = position.holders[parcel.holder]
        if given[at] > parcel.quantity:
            yield f"{giver.code}: stock: it gives {given[at]} of a lot of {parcel.quantity}"
        if giver.passes_on and given[at] < parcel.quantity and not position.struck:
            yield f"delivery: {parcel.quantity - given[at]} units go to no site"
    kept = sorted(move[:3] for move in transfers if move.is_confirmed)
    if kept != sorted(move[:3] for move in position.confirmed):
        yield "confirmed: the transfers are not those that were confirmed"


def _lots(position: Position, transfers: Sequence[Transfer]) -> Iterator[str]:
    parcels, holders = position.parcels, position.holders
    new = [move for move in transfers if not move.is_confirmed]

    def sides(moves: Sequence[Transfer]) -> tuple[set[object], set[object]]:
        gives: set[object] = {(parcels[m.parcel].holder, parcels[m.parcel].kind) for m in moves}
        return gives, {(m.taker, parcels[m.parcel].kind) for m in moves}

    (gives, gets), (newly_gives, newly_gets) = sides(transfers), sides(new)
    if gives & newly_gets or gets & newly_gives:
        yield "lots: a site both gives and gets the same lot"
    trips = Counter[tuple[int, int]]()
    for move in new if position.smallest_move else ():
        trips[parcels[move.parcel].holder, move.taker] += move.quantity
    for move in new if trips else ():
        giver = parcels[move.parcel].holder
        is_trifle = trips[giver, move.taker] < position.smallest_move - 1e-9
        if is_trifle and move.reason is not Reason.STOCKOUT and not holders[giver].passes_on:
            yield f"{holders[giver].code}: trip: {move.quantity} units are not worth one"


def _service(position: Position, transfers: Sequence[Transfer]) -> Iterator[str]:
    """Where the planner has decided nothing, and any unit can be moved alone."""
    if position.struck or position.confirmed or any(p.unit > 1 for p in position.parcels):
        return
    short = sum(outcome.short for outcome in replay(position, transfers))
    if short != (least := least_shortage(position)):
        yield f"shortage: {short} units are short, and {least} is the least possible"
    if least or any(p.expires == 1 and p.last_share < 1 for p in position.parcels):
        return
    before, after = shelves_after(position, ()), shelves_after(position, transfers)
    for at in {position.parcels[move.parcel].holder for move in transfers}:
        holder, kept = position.holders[at], [held for held in after[at] if held[0].holder == at]
        if _outcome(holder, kept).short > _outcome(holder, before[at]).short:
            yield f"{holder.code}: own demand: it gives what it needs"


def least_shortage(position: Position) -> int:
    """In period 1, with no way struck out: by the smallest cut between the stock and the demand.

    A cut at some share of the period counts the demand before it, and the stock that outlasts it.
    """
    lasting = [p.last_share if p.expires == 1 else 1.0 for p in position.parcels]
    cuts = sorted({0.0, 1.0, *lasting})
    movable: list[tuple[float, int]] = []
    unmovable: dict[int, list[tuple[float, int]]] = {}
    for parcel, share in zip(position.parcels, lasting, strict=True):
        is_old = position.holders[parcel.holder].is_old
        own = unmovable.setdefault(parcel.holder, []) if is_old else movable
        own.append((share, parcel.quantity))

    def after(stock: Sequence[tuple[float, int]], cut: float) -> int:
        return sum(units for share, units in stock if share > cut)

    totals = [after(movable, cut) for cut in cuts]
    for at, holder in enumerate(position.holders):
        least = holder.demand[0]
        for place in reversed(range(len(cuts))):
            demand = floor(cuts[place] * holder.demand[0] + 1e-9)
            least = min(least, demand + after(unmovable.get(at, ()), cuts[place]))
            totals[place] += least
    return sum(holder.demand[0] for holder in position.holders) - min(totals)
