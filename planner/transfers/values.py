"""Where one item stands in period 1, and the moves that are made of it."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple


class Reason(StrEnum):
    STOCKOUT = "stockout"
    EXPIRY = "expiry"
    TOP_UP = "top_up"


class Holder(NamedTuple):
    """A site, or with no `code` the stock that is at none.

    `demand` is by period, and `buffer` is what it should close period 1 with. One that
    `passes_on` has only deliveries, and keeps none of them.
    """

    code: str | None
    demand: tuple[int, ...]
    buffer: int = 0
    region: str = ""
    is_store: bool = False
    is_old: bool = False
    passes_on: bool = False


class Parcel(NamedTuple):
    """A lot or delivery, by the place of its `holder`. It expires as a `Lot` does.

    In a group of equivalent items it is of one `member`, whose unit is `unit` of the group's.
    """

    holder: int
    quantity: int
    lot: str = ""
    expires: int | None = None
    last_share: float = 1.0
    expiry_date: date | None = None
    pack: int = 1
    member: str = ""
    unit: int = 1
    is_delivery: bool = False

    @property
    def kind(self) -> tuple[object, ...]:
        """The same for all parcels of one lot, wherever they are."""
        return self.member, self.lot, self.expires, self.expiry_date


class Transfer(NamedTuple):
    """`parcel` and `taker` are places in the position."""

    parcel: int
    taker: int
    quantity: int
    reason: Reason = Reason.TOP_UP
    is_confirmed: bool = False


@dataclass(frozen=True, slots=True)
class Position:
    """One item, after period 1's deliveries. Nothing goes the `struck` ways, giver to taker.

    Fewer than `smallest_move` units are not worth a trip.
    """

    item: str
    holders: tuple[Holder, ...]
    parcels: tuple[Parcel, ...]
    confirmed: tuple[Transfer, ...] = ()
    struck: frozenset[tuple[int, int]] = frozenset()
    smallest_move: float = 0.0
