"""Each supplier's terms, and the names that Suppliers and the offers must share."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from planner import words
from planner.domain import OrderCalendar, Supplier
from planner.domain.item import EVERY_PERIOD
from planner.tables.building.horizon import Horizon
from planner.tables.building.rows import Row, Rows
from planner.tables.faults import quoted
from planner.tables.schema import (
    CURRENCY,
    DELIVERY_FEE,
    FREE_FROM,
    LATE_BY,
    MINIMUM_VALUE,
    NEXT_ORDER,
    OFFERS,
    ORDER_EVERY,
    SUPPLIERS,
)
from planner.tables.text import closest, name_key
from planner.words import say

_TERMS = (DELIVERY_FEE, MINIMUM_VALUE, ORDER_EVERY, NEXT_ORDER, "Lead time", CURRENCY, LATE_BY)


@dataclass(frozen=True, slots=True)
class RowFor(Row):
    """A supplier's row that gives an item's offer its default, and warns in that item's name."""

    code: str

    def warn(self, column: str, what: str, remedy: str) -> None:
        self.rows.findings.warn(lambda: self.place(column), what, remedy, self.code)


class Suppliers:
    """Offers tell it their suppliers as they are read, and `settled` then gives the terms."""

    def __init__(self, rows: Rows, horizon: Horizon) -> None:
        self._horizon = horizon
        self._rows: dict[str, Row] = {}
        for row in rows:
            name = row.text("Supplier")
            if name and (first := self._rows.setdefault(_key(name), row)) is not row:
                subject = say("The supplier {name}", name=name)
                row.repeats(first, "Supplier", subject, say("Keep one row for it."))
        self._calendars = {key: _calendar(row, horizon) for key, row in self._rows.items()}
        self._spellings: dict[str, str] = {}
        self._offered: dict[str, Row] = {}
        self._fees: dict[str, list[Row]] = {}

    def named(self, name: str, offer: Row) -> str:
        """ACME and Acme are one supplier, with one purchase order. The first spelling is kept."""
        key = _key(name) if _key(name) in self._rows else name.casefold()
        name = self._spellings.setdefault(key, name)
        self._offered.setdefault(name, offer)
        if offer.number(DELIVERY_FEE):
            self._fees.setdefault(name, []).append(offer)
        return name

    def giving(self, name: str, column: str, item: str) -> Row | None:
        row = self._rows.get(_key(name))
        return RowFor(row.rows, row.index, item) if row and row.given(column) else None

    def calendar(self, name: str) -> OrderCalendar:
        return self._calendars.get(_key(name), EVERY_PERIOD)

    def late_days(self, name: str) -> float:
        row = self._rows.get(_key(name))
        return (row.number(LATE_BY) if row else None) or 0.0

    def settled(self, foreign: Iterable[str], elsewhere: Iterable[str]) -> tuple[Supplier, ...]:
        """`foreign` quote in another currency, and open or sent orders name those `elsewhere`."""
        self._match_names({_key(name) for name in elsewhere})
        terms = {name: self._terms(name) for name in self._offered}
        for name in foreign:
            if terms[name].ties_items:
                what = say(
                    "The fee and the order values of {supplier} are taken in the plan's currency, "
                    "though its prices are in another.",
                    supplier=name,
                )
                row = self._rows.get(_key(name)) or self._offered[name]
                row.warn(DELIVERY_FEE, what, say("Convert them if they are in the supplier's."))
        return tuple(each for each in terms.values() if each.ties_items)

    def _terms(self, name: str) -> Supplier:
        row, fee = self._rows.get(_key(name)), self._fee(name)
        if row is None:
            return Supplier(name, fee)
        if row.given(FREE_FROM) and not fee:
            what = say("{supplier} has an amount for free delivery, but no fee.", supplier=name)
            row.warn(FREE_FROM, what, say("Enter its delivery fee."))
        return Supplier(name, fee, row.number(FREE_FROM), row.number(MINIMUM_VALUE) or 0.0)

    def _fee(self, name: str) -> float:
        """That in Suppliers; else the highest that its offers give."""
        row, offers = self._rows.get(_key(name)), self._fees.get(name, ())
        fee = row.number(DELIVERY_FEE) if row else None
        if fee is None:
            fee = max((offer.number(DELIVERY_FEE) or 0.0 for offer in offers), default=0.0)
        if other := next((offer for offer in offers if offer.number(DELIVERY_FEE) != fee), None):
            what = say(
                "{supplier} has several delivery fees, and {fee} is charged on each order.",
                supplier=name,
                fee=words.number(fee),
            )
            remedy = say("Give it one fee. A charge on each line is an Order cost.")
            other.warn(DELIVERY_FEE, what, remedy)
        return fee

    def _match_names(self, elsewhere: set[str]) -> None:
        offered = {_key(name): name for name in self._offered}
        unlisted = {key: name for key, name in offered.items() if key not in self._rows}
        for key, row in self._rows.items():
            if key not in offered and offered:
                near = closest(key, unlisted, 75)
                if near or key not in elsewhere:
                    _report_unused(row, unlisted.pop(near) if near else "")
        if unlisted and any(_has_terms(row) for row in self._rows.values()):
            names = list(unlisted.values())
            what = words.plural(
                "{names} is not in {table}, and so has no fee, minimum or calendar.",
                "{names} are not in {table}, and so have no fee, minimum or calendar.",
                len(names),
                names=words.short_listing(names),
                table=say(SUPPLIERS),
            )
            near = closest(_key(names[0]), self._rows, 85)
            remedy = say("Add a row for each, even a blank one.")
            if near and not _is_numbered_alike(
                (listed := self._rows[near].text("Supplier"), names[0])
            ):
                remedy = say("If {name} is {listed}, write that.", name=names[0], listed=listed)
            self._offered[names[0]].warn("Supplier", what, remedy)


def _key(name: str) -> str:
    return name_key(name) or name.casefold()


def _has_terms(row: Row) -> bool:
    return any(map(row.given, _TERMS))


def _report_unused(row: Row, near: str) -> None:
    """Terms that a slip of the pen keeps from their offers would give a wrong plan."""
    name = row.text("Supplier")
    what = say("No offer is from {supplier}.", supplier=quoted(name))
    if not near:
        if _has_terms(row):
            remedy = say("Add its offers to {table}, or remove the row.", table=say(OFFERS))
            row.warn("Supplier", what, remedy)
        return
    remedy = say(
        "If it is {near}, spell it so. If not, add a row for {near} too.", near=quoted(near)
    )
    is_sure = _has_terms(row) and not _is_numbered_alike((name, near))
    (row.error if is_sure else row.warn)("Supplier", what, remedy)


def _is_numbered_alike(names: Sequence[str]) -> bool:
    """Supplier A and Supplier B, or S01 and S02, are two."""
    return len({re.sub(r"\d+|\b\w\b", "", name.casefold()) for name in names}) == 1


def _calendar(row: Row, horizon: Horizon) -> OrderCalendar:
    every, first = horizon.interval(row, ORDER_EVERY), horizon.period(row, NEXT_ORDER)
    if first is not None and first > horizon.periods:
        what = say("{supplier} takes no order within this plan.", supplier=row.text("Supplier"))
        row.warn(NEXT_ORDER, what, say("Check the period of its next order."))
    first = 1 if first is None else first
    return OrderCalendar(every, first if first >= 1 else (first - 1) % every + 1)
