"""What should be on an item's shelf when the periods close, lot by lot."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from planner.cycle.cells import last_day_cell
from planner.domain import Item, Lot, OpenOrder
from planner.domain.ledger import known_batches, known_portions
from planner.tables.building.horizon import Horizon
from planner.tables.text import Cell

# An item and its site, which is empty for none.
Key = tuple[str, str]


@dataclass(frozen=True, slots=True)
class Arrival:
    lot: Lot
    period: int


@dataclass(frozen=True, slots=True)
class Shelf:
    """An item with only one site's lots, and what came there."""

    item: Item
    arrivals: tuple[Arrival, ...]


@dataclass(frozen=True, slots=True)
class Estimate:
    """`available` is the usable opening stock and all that came.

    `unexpired` are those of its lots that can still be there, whole and with their stated dates.
    """

    lots: tuple[Lot, ...]
    unexpired: tuple[Lot, ...]
    available: int
    expired: int


def estimate(item: Item, arrivals: Sequence[Arrival], uses: Sequence[int]) -> Estimate:
    """First to expire, first out. Each lot that is left has its expiry worked out."""
    last = len(uses)
    lots = [*item.lots, *(each.lot for each in arrivals)]
    # A lot that outlives these periods is whole, whatever part of a later one it will serve.
    shares = [lot.last_share if (lot.expires or 0) <= last else 1.0 for lot in lots]
    opening = zip(item.lots, shares, strict=False)
    come = zip(arrivals, shares[len(item.lots) :], strict=True)
    during = replace(
        item,
        demand=tuple(uses),
        lots=tuple(replace(lot, last_share=share) for lot, share in opening),
        open_orders=tuple(
            OpenOrder(a.lot.quantity, a.period, a.lot.expires, last_share=s) for a, s in come
        ),
    )
    portions = sorted(known_portions(during), key=lambda portion: portion.last_usable)
    left = [portion.quantity for portion in portions]
    for period, wanted in enumerate(uses, 1):
        for place, portion in enumerate(portions):
            if portion.arrives <= period <= portion.last_usable and not portion.is_idle:
                taken = min(wanted, left[place])
                left[place], wanted = left[place] - taken, wanted - taken
    kept: Counter[int] = Counter()
    for portion, units in zip(portions, left, strict=True):
        kept[portion.batch] += units if portion.last_usable > last else 0
    batches, remaining = known_batches(during), sorted(+kept)
    return Estimate(
        lots=tuple(
            replace(lots[i], quantity=kept[i], expires=batches[i].expires) for i in remaining
        ),
        unexpired=tuple(lot for lot in lots if lot.expires is None or lot.expires > last),
        available=sum(portion.quantity for portion in portions),
        expired=sum(left) - kept.total(),
    )


def stock_record(code: str, lot: Lot, horizon: Horizon) -> dict[str, Cell]:
    expires: Cell = None
    if lot.expiry_date:
        expires = lot.expiry_date.isoformat()
    elif lot.expires is not None:
        expires = last_day_cell(horizon.timeline, lot.expires)
    units = float(lot.quantity)
    return {"Item": code, "Lot": lot.name or None, "Quantity": units, "Expires": expires}
