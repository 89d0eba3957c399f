"""A plan's transfers in the real items' own units, and what they save."""

from dataclasses import dataclass
from datetime import date
from weakref import finalize

from planner.domain import Plan
from planner.domain.district import Decision
from planner.transfers.planning import ItemTransfers, transfers_of
from planner.transfers.values import Reason

_KEPT: dict[int, tuple[ItemTransfers, ...]] = {}


@dataclass(frozen=True, slots=True)
class Move:
    """A `giver` of None is a delivery, or stock that is at no site. `expires` is a period."""

    item: str
    name: str
    giver: str | None
    taker: str
    quantity: int
    reason: Reason
    lot: str
    expires: int | None
    expiry_date: date | None
    pack_size: int
    value: float
    is_delivery: bool
    is_confirmed: bool

    def confirmed(self) -> Decision:
        lot = (self.lot, self.expires, self.expiry_date)
        return Decision(self.item, self.giver, self.taker, True, self.quantity, *lot)

    def struck_out(self) -> Decision:
        return Decision(self.item, self.giver, self.taker, is_confirmed=False)


@dataclass(frozen=True, slots=True)
class Savings:
    """A stock-out is one item at one site in period 1. Expiry is its value, if no more is moved."""

    stockouts_before: int
    stockouts_after: int
    expiry_before: float
    expiry_after: float


def by_item(plan: Plan) -> tuple[ItemTransfers, ...]:
    """Worked out once for as long as the plan lives."""
    if id(plan) not in _KEPT:
        _KEPT[id(plan)] = transfers_of(plan)
        finalize(plan, _KEPT.pop, id(plan), None)
    return _KEPT[id(plan)]


def moves_of(plan: Plan) -> list[Move]:
    moves = []
    for item, each in zip(plan.problem.items, by_item(plan), strict=False):
        holders, parcels, price = each.position.holders, each.position.parcels, item.lowest_price
        for move in sorted(each.transfers, key=lambda m: (parcels[m.parcel].holder, m.taker)):
            parcel = parcels[move.parcel]
            moves.append(
                Move(
                    item=parcel.member or item.code,
                    name=item.member(parcel.member).item.name,
                    giver=holders[parcel.holder].code,
                    taker=holders[move.taker].code or "",
                    quantity=move.quantity // parcel.unit,
                    reason=move.reason,
                    lot=parcel.lot,
                    expires=parcel.expires,
                    expiry_date=parcel.expiry_date,
                    pack_size=parcel.pack // parcel.unit,
                    value=move.quantity * price,
                    is_delivery=parcel.is_delivery,
                    is_confirmed=move.is_confirmed,
                )
            )
    return moves


def savings_of(plan: Plan) -> Savings:
    priced = list(
        zip((item.lowest_price for item in plan.problem.items), by_item(plan), strict=False)
    )
    return Savings(
        sum(outcome.short > 0 for _, each in priced for outcome in each.before),
        sum(outcome.short > 0 for _, each in priced for outcome in each.after),
        sum(price * sum(outcome.expiring for outcome in each.before) for price, each in priced),
        sum(price * sum(outcome.expiring for outcome in each.after) for price, each in priced),
    )
