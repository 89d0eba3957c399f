"""What is on its way, from the order book and Open orders alike, and ticking it off."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from math import floor

from planner.cycle.cells import last_day_cell, period_cell, when_cell
from planner.domain import Item
from planner.domain.booked import BookedLine, Status
from planner.tables import Tables
from planner.tables.building.case import Case
from planner.tables.building.items import item_of
from planner.tables.building.offers import only_pack_size
from planner.tables.building.rows import Row
from planner.tables.faults import refusal
from planner.tables.schema import INPUT, OPEN_ORDERS, ORDER_BOOK, ORDER_NUMBER, SITE, STOCK
from planner.tables.text import Cell
from planner.tables.timeline import Timeline
from planner.words import say

Cells = dict[tuple[int, str], Cell]


@dataclass(frozen=True, slots=True)
class Delivery:
    """`units` are still to come, in the period `due`. After `late_after` it is time to chase.

    It is a `line` of the order book, or the row `listed` of Open orders, or both.
    """

    number: str
    supplier: str
    item: str
    units: int
    due: int
    due_on: date | None = None
    late_after: date | None = None
    expires: Cell = None
    line: BookedLine | None = None
    listed: int | None = None
    site: str = ""

    def is_late(self, today: date) -> bool:
        return self.due < 1 if self.late_after is None else today > self.late_after


@dataclass(frozen=True, slots=True)
class Receipt:
    units: int
    day: date | None = None
    lot: str = ""
    expires: Cell = None


@dataclass(frozen=True, slots=True)
class Tick:
    """What came of a delivery. The rest is cancelled, or still to come, perhaps by a new `due`.

    One that `is_assumed` was left alone, and says nothing of the supplier's lead time.
    """

    receipts: tuple[Receipt, ...] = ()
    cancels: bool = False
    due: date | int | None = None
    is_assumed: bool = False

    @classmethod
    def of(cls, units: int, day: date | None = None) -> "Tick":
        return cls((Receipt(units, day),) if units else ())

    @property
    def units(self) -> int:
        return sum(receipt.units for receipt in self.receipts)


Ticks = Mapping[Delivery, Tick]


def deliveries_of(tables: Tables) -> list[Delivery]:
    """The earliest first."""
    return deliveries_in(Case(tables))


def deliveries_in(case: Case) -> list[Delivery]:
    found = [each for code in case.items for each in _of_item(code, case)]
    return sorted(found, key=lambda each: (each.due, each.supplier, each.number, each.item))


def receive(tables: Tables, ticks: Ticks) -> Tables:
    """Within period 1: what has come is booked, and joins the stock."""
    case = Case(tables)
    refuse_more_than_ordered(ticks)
    lots: list[dict[str, Cell]] = []
    listed: Cells = {}
    for delivery, tick in ticks.items():
        row = case.items[delivery.item]
        if tick.units and row.item not in case.lots and (row.index, "Expires") not in listed:
            cells = tables.contents[INPUT].columns
            initial, expires = cells["Initial inventory"][row.index], cells["Expires"][row.index]
            lots += [{"Item": row.item, "Quantity": initial, "Expires": expires}] * bool(initial)
        if tick.units:
            listed |= {(row.index, "Initial inventory"): None, (row.index, "Expires"): None}
        item = item_of(row, case)
        site = {SITE: delivery.site or (case.pool.store if case.pool else None)}
        lots += (lot_of(item, delivery, r, 1, case.horizon.timeline) | site for r in tick.receipts)
    tables = with_ticks(tables, case, ticks, 1)
    stock = tables.contents[STOCK].appending([lot for lot in lots if lot["Quantity"]])
    return tables.with_content(stock, tables.contents[INPUT].with_cells(listed))


def refuse_more_than_ordered(ticks: Ticks) -> None:
    for delivery, tick in ticks.items():
        if tick.units > delivery.units:
            raise refusal(
                delivery.number,
                too_many(delivery, tick.units),
                say("Correct the figure, or first raise the quantity that was ordered."),
            )


def too_many(delivery: Delivery, units: int) -> str:
    return say(
        "{units} of item {item} are received, but only {due} were still to come.",
        units=units,
        item=delivery.item,
        due=delivery.units,
    )


def arrival_of(delivery: Delivery, receipt: Receipt, last: int, timeline: Timeline) -> int:
    """The period in which it came, of those from 1 to `last`."""
    period = timeline.containing(receipt.day) if receipt.day and timeline.start else delivery.due
    return min(max(period, 1), last)


def lot_of(
    item: Item, delivery: Delivery, receipt: Receipt, arrives: int, timeline: Timeline
) -> dict[str, Cell]:
    last = item.last_usable(arrives)
    by_life = None if last is None else last_day_cell(timeline, last)
    stated = (cell for cell in (receipt.expires, delivery.expires) if cell is not None)
    return {
        "Item": item.code,
        "Lot": receipt.lot or delivery.number or None,
        "Quantity": float(receipt.units),
        "Expires": next(stated, by_life),
    }


def with_ticks(tables: Tables, case: Case, ticks: Ticks, last: int) -> Tables:
    """The order book and Open orders after these ticks, which are of the periods up to `last`."""
    book, listed = tables.contents[ORDER_BOOK], tables.contents[OPEN_ORDERS]
    booked: Cells = {}
    changed: Cells = {}
    gone = set()
    for delivery, tick in ticks.items():
        left = 0 if tick.cancels else max(0, delivery.units - tick.units)
        if line := delivery.line:
            cells = _booked(delivery, line, tick, last, case.horizon.timeline)
            if "Due" in cells and line.first_due is None:
                cells["First due"] = book.columns["Due"][line.row]
            booked |= {(line.row, column): cell for column, cell in cells.items()}
        if delivery.listed is not None and not left:
            gone.add(delivery.listed)
        elif delivery.listed is not None:
            changed[delivery.listed, "Quantity"] = float(left)
            if tick.due is not None:
                changed[delivery.listed, "Arrives"] = when_cell(tick.due)
    kept = [row for row in range(len(listed)) if row not in gone]
    book = book.with_cells(booked | _fees_settled(case.book.lines, ticks))
    return tables.with_content(book, listed.with_cells(changed).keeping(kept))


def _booked(
    delivery: Delivery, line: BookedLine, tick: Tick, last: int, timeline: Timeline
) -> dict[str, Cell]:
    # Where Open orders has less than the book, the difference came earlier.
    received = max(line.received, line.received + line.outstanding - delivery.units) + tick.units
    left = 0 if tick.cancels else max(0, delivery.units - tick.units)
    status = Status.SENT if left else Status.CANCELLED if tick.cancels else Status.RECEIVED
    cells: dict[str, Cell] = {"Received": float(received), "Status": status.value}
    if received + left > line.quantity:
        cells["Quantity"] = float(received + left)
    if left and tick.due is not None:
        cells["Due"] = when_cell(tick.due)
    if tick.receipts and not tick.is_assumed:
        latest = max(tick.receipts, key=lambda receipt: receipt.day or date.min)
        period = period_cell(timeline, arrival_of(delivery, latest, last, timeline))
        cells["Received on"] = latest.day.isoformat() if latest.day and timeline.start else period
    elif tick.receipts:
        cells["Received on"] = None
    return cells


def _fees_settled(lines: Sequence[BookedLine], ticks: Ticks) -> Cells:
    """A delivery fee is spent with the first goods, and goes with an order of which none came."""
    by_row = {delivery.line.row: tick for delivery, tick in ticks.items() if delivery.line}
    cells: Cells = {}
    for fee in (line for line in lines if not line.item and line.outstanding):
        goods = [line for line in lines if line.item and line.number == fee.number]
        own = [(line, by_row.get(line.row, Tick())) for line in goods]
        if any(line.received or tick.units for line, tick in own):
            cells[fee.row, "Received"] = float(fee.quantity)
            cells[fee.row, "Status"] = Status.RECEIVED.value
        elif own and all(line.is_void or tick.cancels for line, tick in own):
            cells[fee.row, "Status"] = Status.CANCELLED.value
    return cells


def _of_item(code: str, case: Case) -> Iterator[Delivery]:
    rows, timeline = case.open_orders.get(code, ()), case.horizon.timeline
    for line in case.book.on_order(code, rows, case.answers):
        late_after = last_day_in_time(line, line.due, line.due_on, timeline)
        terms, row = (line.outstanding, line.due, line.due_on, late_after), case.book.row(line)
        yield Delivery(
            line.number,
            line.supplier,
            code,
            *terms,
            line=line,
            site=row.text(SITE),
            expires=row.rows.content.columns["Expires"][row.index],
        )
    pairs = case.book.stood_for(code, rows, case.answers)
    for row in rows:
        if delivery := _listed(row, case):
            yield replace(delivery, line=pairs.get(row.index))


def _listed(row: Row, case: Case) -> Delivery | None:
    offers, supplier = item_of(case.items[row.item], case).offers, row.text("Supplier")
    units = row.units("Quantity", floor, only_pack_size(offers, supplier))
    due, timeline = case.horizon.period(row, "Arrives"), case.horizon.timeline
    if not units or due is None:
        return None
    return Delivery(
        number=row.text(ORDER_NUMBER),
        supplier=supplier,
        item=row.item,
        units=units,
        due=due,
        due_on=case.horizon.day(row, "Arrives"),
        late_after=row.day("Arrives") or (timeline.last_day(due) if timeline.start else None),
        expires=row.rows.content.columns["Expires"][row.index],
        listed=row.index,
        site=row.text(SITE),
    )


def last_day_in_time(
    line: BookedLine, due: int, due_on: date | None, timeline: Timeline
) -> date | None:
    """A period's first day stands for that period: an order sent late in one has as long as any."""
    if due_on is None or timeline.start is None:
        return None
    if due_on != timeline.first_day(due):
        return due_on
    if due <= line.period:
        return timeline.last_day(due)
    waited = (line.ordered_on or date.min) - timeline.first_day(line.period)
    return due_on + max(waited, timedelta(0))
