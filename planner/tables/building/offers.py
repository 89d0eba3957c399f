"""An item's offers, and the locked orders that must fit them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from math import ceil, floor, isclose
from typing import NamedTuple

from planner.domain import Item, Lock, Offer
from planner.tables.building.currencies import Currencies
from planner.tables.building.horizon import Horizon
from planner.tables.building.order_book import OrderBook
from planner.tables.building.rows import Row, Rows
from planner.tables.building.suppliers import Suppliers
from planner.tables.building.validity import with_validity
from planner.tables.faults import some_of
from planner.tables.numbers import significant
from planner.tables.schema import (
    ACTIVE,
    CURRENCY,
    INPUT,
    LIFE_ON_DELIVERY,
    OFFERS,
    RATES_TABLE,
    SUPPLIERS,
)
from planner.tables.text import name_key
from planner.words import joined, say

UNNAMED_SUPPLIER = "Supplier"


class Sellers(NamedTuple):
    """What the offers take from other tables."""

    suppliers: Suppliers
    currencies: Currencies
    horizon: Horizon

    @classmethod
    def of(cls, rows: Mapping[str, Rows], currency: str, horizon: Horizon) -> "Sellers":
        suppliers = Suppliers(rows[SUPPLIERS], horizon)
        priced = (row for name in (OFFERS, INPUT) for row in rows[name] if _priced(row))
        is_named = any(rows[name].has(CURRENCY) for name in (OFFERS, INPUT, SUPPLIERS))
        quoted_in = (
            _stating(row, CURRENCY, row.text("Supplier"), suppliers).text(CURRENCY)
            for row in (priced if is_named else ())
            if _is_active(row)
        )
        return cls(suppliers, Currencies(rows[RATES_TABLE], currency, quoted_in), horizon)


def offers_of(listed: Row, rows: Sequence[Row], sellers: Sellers) -> tuple[Offer, ...]:
    """Terms in Input data are an offer too, unless Offers has rows that take their place."""
    for row in (row for row in rows if not _is_active(row)):
        row.warn(ACTIVE, say("An offer that is not active is left out, for {items}."), "")
    own = offer_of(listed, listed, sellers) if _priced(listed) else None
    offers, all_rows, rows = [], rows, list(filter(_is_active, rows))
    for row in rows:
        if not _priced(row) and own is None:
            remedy = say("Enter the price of a unit or of a pack; 0 if it is free.")
            row.error(
                "Price", say("The offer for item {item} has no price.", item=row.item), remedy
            )
        offers.append(offer_of(row, listed, sellers))
    unnamed = [offer.minimum for offer in offers if offer.supplier == UNNAMED_SUPPLIER]
    if len(set(unnamed)) < len(unnamed):
        what = say(
            "Several offers for {items} name no supplier, so the plan cannot say whose it uses."
        )
        rows[0].warn("Supplier", what, say("Fill in Supplier in {offers}.", offers=say(OFFERS)))
    suppliers = {name_key(offer.supplier) for offer in offers}
    suppliers.update(name_key(row.text("Supplier")) for row in all_rows)
    if own and (
        not all_rows or (listed.text("Supplier") and name_key(own.supplier) not in suppliers)
    ):
        offers, rows = [*offers, own], [*rows, listed]
    elif own and not any(isclose(own.price, offer.price) for offer in offers):
        what = say(
            "The price in {input} is not used for {items}, since {offers} has prices too.",
            input=say(INPUT),
            offers=say(OFFERS),
        )
        listed.warn("Price", what, "")
    if not offers:
        _pack_size(listed)
        what = say(
            "There is no price for {items}, so nothing can be ordered and default costs are 0."
        )
        listed.warn(
            "Price",
            what,
            say(
                "Enter a price in {input}, or add a row to {offers}.",
                input=say(INPUT),
                offers=say(OFFERS),
            ),
        )
    for at, (row, offer) in enumerate(zip(rows, offers, strict=True)):
        if (name := sellers.suppliers.named(offer.supplier, row)) != offer.supplier:
            offers[at] = replace(offer, supplier=name)
    return tuple(with_validity(list(zip(rows, offers, strict=True)), sellers.horizon))


def only_pack_size(offers: Sequence[Offer], supplier: str = "") -> int | None:
    own = [offer for offer in offers if name_key(offer.supplier) == name_key(supplier)]
    sizes = {offer.pack_size for offer in own or offers}
    return sizes.pop() if len(sizes) == 1 else None


def locks_of(
    item: Item, rows: Sequence[Row], horizon: Horizon, book: OrderBook
) -> tuple[Lock, ...]:
    """A line that was sent fulfils its lock."""
    sent = book.sent(item.code)
    locks: dict[tuple[str, int], tuple[Lock, Row]] = {}
    for row in rows:
        supplier = _locked_supplier(item, row)
        period = horizon.period(row, "Period")
        quantity = row.units("Quantity", None, only_pack_size(item.offers, supplier or ""))
        if period is not None and not 1 <= period <= horizon.periods:
            first, last = horizon.timeline.label(1), horizon.timeline.label(horizon.periods)
            what = say(
                "The locked order of item {item} is outside the planning periods.", item=item.code
            )
            row.error(
                "Period",
                what,
                say(
                    "Enter a period from {first} to {last}, or remove the row.",
                    first=first,
                    last=last,
                ),
            )
        elif supplier is not None and period is not None and quantity is not None:
            if quantity and (supplier.casefold(), period) in sent:
                continue
            lock = Lock(supplier, period, quantity)
            first_row = locks.setdefault((supplier, period), (lock, row))[1]
            if first_row is not row:
                row.repeats(
                    first_row,
                    "Period",
                    say("The lock of item {item}", item=item.code),
                    say("Keep one."),
                )
            elif quantity and book.is_closed(supplier, period):
                what = say(
                    "The order to {supplier} for this period is sent, and has no line of item "
                    "{item}.",
                    supplier=supplier,
                    item=item.code,
                )
                remedy = say("Reopen that supplier in the order book, or take a later period.")
                row.error("Period", what, remedy)
            elif quantity and not item.offers_for(lock):
                _report_misfit(item, lock, row)
    return tuple(lock for lock, _ in locks.values())


def last_orders_of(rows: Iterable[Row], horizon: Horizon) -> Iterator[tuple[str, Lock]]:
    for row in rows:
        period, units = horizon.period(row, "Period"), row.number("Quantity")
        if units and period is not None and period >= 1:
            yield row.item, Lock(row.text("Supplier"), period, int(units))


def _priced(row: Row) -> bool:
    return row.given("Price") or row.given("Pack price")


def _is_active(row: Row) -> bool:
    return ACTIVE not in row.rows.values or row.text(ACTIVE) in ("", "yes")


def _stating(row: Row, column: str, supplier: str, suppliers: Suppliers) -> Row:
    """The supplier's row, where that has what this one lacks."""
    return row if row.given(column) else suppliers.giving(supplier, column, row.item) or row


def offer_of(row: Row, listed: Row, sellers: Sellers) -> Offer:
    suppliers, currencies, horizon = sellers

    def giving(term: str) -> Row:
        """A column that Offers lacks altogether is taken from Input data."""
        if row is listed or row.rows.has(term) or not listed.given(term):
            return row
        listed.warn(
            term,
            say(
                "{term} in {input} holds for every offer of {items}.",
                term=say(term),
                input=say(INPUT),
            ),
            "",
        )
        return listed

    pack_size = _pack_size(giving("Pack size"))
    supplier = giving("Supplier").text("Supplier") or UNNAMED_SUPPLIER
    delivering = _stating(giving("Lead time"), "Lead time", supplier, suppliers)
    pricing = row if _priced(row) or not _priced(listed) else listed
    currency, rate = currencies.of(_stating(pricing, CURRENCY, supplier, suppliers))
    if pricing is row:
        price = _unit_price(row, pack_size, giving("Pack size").given("Pack size"))
    else:
        row.warn(
            "Price",
            say("An offer with no price takes the one in {input}, for {items}.", input=say(INPUT)),
            "",
        )
        price = _unit_price(listed, _pack_size(listed), listed.given("Pack size"))
    offer = Offer(
        supplier=supplier,
        price=significant((price or 0.0) * rate) if currency else price or 0.0,
        pack_size=pack_size,
        capacity=_capacity(giving("Supplier capacity"), pack_size, horizon),
        minimum=giving("Minimum order").units("Minimum order", ceil, pack_size) or 0,
        lead_time=horizon.lead_time(delivering),
        order_cost=giving("Order cost").number("Order cost") or 0.0,
        lead_days=horizon.lead_days(delivering),
        calendar=suppliers.calendar(supplier),
        useful_life=None if row is listed else horizon.useful_life(row, LIFE_ON_DELIVERY),
        late_days=suppliers.late_days(supplier),
        currency=currency,
        rate=rate,
    )
    if offer.lead_time >= horizon.periods:
        what = say(
            "A lead time is as long as the whole plan, so no order arrives in it, for {items}."
        )
        remedy = say('It counts periods: if you mean days, write "14 days".')
        delivering.warn("Lead time", what, remedy)
    return offer


def _capacity(row: Row, pack_size: int, horizon: Horizon) -> int | None:
    rate = horizon.per_period(row, "Supplier capacity")
    return row.units("Supplier capacity", floor, pack_size) if rate is None else floor(rate)


def _pack_size(row: Row) -> int:
    size = row.units("Pack size", None)
    if size == 0:
        row.error("Pack size", say("Pack size is 0."), say("Enter 1 or more."))
    return size or 1


def _unit_price(row: Row, pack_size: int, size_is_given: bool) -> float | None:
    price, pack_price = row.number("Price"), row.number("Pack price")
    if pack_price is None:
        return price
    if price is None and not size_is_given:
        what = say(
            "There is a pack price but no pack size for {items}, so a pack is taken as 1 unit."
        )
        row.warn("Pack size", what, say("Enter the pack size."))
    # A unit price beside a pack price is usually that pack price, rounded to the cent.
    if price is None or abs(price - pack_price / pack_size) <= 0.00501:
        return pack_price / pack_size
    what = say("The price and the pack price disagree for {items}. The price of a unit is used.")
    row.warn("Pack price", what, say("Clear the one that is wrong."))
    return price


def _locked_supplier(item: Item, row: Row) -> str | None:
    suppliers = {offer.supplier.casefold(): offer.supplier for offer in item.offers}
    named = row.text("Supplier")
    # A word processor curls the apostrophe of O'Brien.
    straight = {key.replace("’", "'"): name for key, name in suppliers.items()}
    if named.casefold() not in suppliers:
        named = straight.get(named.casefold().replace("’", "'"), named)
    if not named and len(suppliers) == 1:
        return item.offers[0].supplier
    if named.casefold() not in suppliers:
        row.error(
            "Supplier",
            say("Item {item} has no offer from {named}.", item=item.code, named=named)
            if named
            else say("The locked order of item {item} names no supplier.", item=item.code),
            say("Its offers are from {values}.", values=some_of(list(suppliers.values())))
            if suppliers
            else say("Add an offer to {offers}, or remove the lock.", offers=say(OFFERS)),
        )
    return suppliers.get(named.casefold())


def _report_misfit(item: Item, lock: Lock, row: Row) -> None:
    offers = [offer for offer in item.offers if offer.supplier == lock.supplier]

    if not any(o.is_valid_in(lock.period) and o.calendar.takes_orders(lock.period) for o in offers):
        what = say(
            "{supplier} takes no order for item {item} in that period.",
            supplier=lock.supplier,
            item=item.code,
        )
        row.error(
            "Period",
            what,
            say("Move the lock to a period on its calendar, in which its offer holds."),
        )
        return
    offers = [offer for offer in offers if offer.is_valid_in(lock.period)]
    if fitting := [offer.lead_time for offer in offers if offer.allows(lock.quantity)]:
        what = say(
            "The locked order of {quantity} of item {item} would arrive after the last period: "
            "its lead time is {periods}.",
            quantity=lock.quantity,
            item=item.code,
            periods=min(fitting),
        )
        row.error("Period", what, say("Move it to an earlier period, or remove it."))
        return
    terms = reduce(
        lambda first, second: say("{first}; or {second}", first=first, second=second),
        dict.fromkeys(map(_terms, offers)),
    )
    what = say(
        "The locked order of {quantity} of item {item} fits no offer from {supplier}.",
        quantity=lock.quantity,
        item=item.code,
        supplier=lock.supplier,
    )
    row.error("Quantity", what, say("Order {terms}.", terms=terms))


def _terms(offer: Offer) -> str:
    terms = [say("whole packs of {pack_size}", pack_size=offer.pack_size)]
    if offer.minimum:
        terms.append(say("at least {minimum}", minimum=offer.minimum))
    if offer.capacity is not None:
        terms.append(say("at most {capacity}", capacity=offer.capacity))
    return joined(", ", terms)
