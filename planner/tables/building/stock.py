"""An item's stock on hand and the deliveries that it is waiting for."""

from collections.abc import Sequence
from math import floor

from planner import words
from planner.domain import Item, Lot, Offer, OpenOrder
from planner.tables.building.case import Case
from planner.tables.building.offers import only_pack_size
from planner.tables.building.rows import Row
from planner.tables.schema import INPUT, STOCK
from planner.words import say


def lots_of(listed: Row, offers: Sequence[Offer], case: Case) -> tuple[Lot, ...]:
    pack_size, rows = only_pack_size(offers), case.lots.get(listed.item, ())
    initial = listed.units("Initial inventory", floor, pack_size) if case.is_whole_store else None
    if not rows:
        return (_lot(listed, initial, "", case),) if initial else ()
    lots = [
        _lot(row, row.units("Quantity", floor, pack_size) or 0, row.text("Lot"), case)
        for row in rows
    ]
    if listed.given("Expires") and any(lot.expires is None for lot in lots):
        what = say(
            "Expires in {input} is not used for {items}, since {stock} has the lots.",
            input=say(INPUT),
            stock=say(STOCK),
        )
        listed.warn("Expires", what, say("Give each lot its expiry in {stock}.", stock=say(STOCK)))
    if initial is not None and initial != sum(lot.quantity for lot in lots):
        listed.warn(
            "Initial inventory",
            say(
                "Initial inventory in {input} differs from the total of the lots in {stock}, for "
                "{items}. The lots are used.",
                input=say(INPUT),
                stock=say(STOCK),
            ),
            say("Correct or clear it."),
        )
    named = [lot for lot in lots if lot.name and lot.quantity]
    if len(set(named)) < len(named):
        what = say(
            "A lot is listed twice with the same quantity for {items}. Both rows are counted."
        )
        rows[0].warn("Lot", what, say("Remove one if it is a copy."))
    return tuple(lot for lot in lots if lot.quantity)


def _lot(row: Row, quantity: int, name: str, case: Case) -> Lot:
    expires, share = case.horizon.expiry(row, case.advice.by_day)
    return Lot(quantity, expires, name, row.day("Expires"), share, _site(row, case))


def _site(row: Row, case: Case) -> str:
    return case.pool.site_of(row) if case.pool else ""


def open_orders_of(
    item: Item,
    rows: Sequence[Row],
    case: Case,
    booked: Sequence[tuple[Row, int]] = (),
) -> tuple[OpenOrder, ...]:
    """`booked` has rows of the order book, each with the units that are still to come."""
    horizon, advice = case.horizon, case.advice
    sizes = (only_pack_size(item.offers, row.text("Supplier")) for row in rows)
    listed = [(r, r.units("Quantity", floor, size)) for r, size in zip(rows, sizes, strict=True)]
    orders = []
    for row, quantity in (*listed, *booked):
        supplier = row.text("Supplier")
        when = "Arrives" if "Arrives" in row.rows.values else "Due"
        arrives, due = horizon.arrival(row, when, advice.by_day)
        has_expiry = "Expires" in row.rows.values
        expires, share = horizon.expiry(row, advice.by_day) if has_expiry else (None, 1.0)
        if not quantity or arrives is None:
            continue
        if arrives > horizon.periods + len(item.look_ahead):
            what = say("An open order is due after the last period and is left out, for {items}.")
            if horizon.period(row, when) != arrives:
                what = say("An open order is due too late to serve the last period, for {items}.")
            row.warn(when, what, "")
            continue
        if advice.overdue_days is not None and horizon.days_late(row, when) > advice.overdue_days:
            what = say(
                "An open order is more than {overdue_days} days overdue and is not counted, for "
                "{items}.",
                overdue_days=words.exact(advice.overdue_days),
            )
            row.warn(when, what, say("Chase it and enter its new date, or cancel and remove it."))
            continue
        if arrives < 1:
            what = say("An open order is overdue and is taken to arrive in period 1, for {items}.")
            row.warn(when, what, say("Remove it if it has come, or never will."))
            arrives = 1
        if expires is not None and expires < arrives:
            what = say("An open order expires before it can be used, and is left out, for {items}.")
            row.warn("Expires", what, say("Check its dates."))
            continue
        orders.append(OpenOrder(quantity, arrives, expires, supplier, due, share, _site(row, case)))
    return tuple(orders)
