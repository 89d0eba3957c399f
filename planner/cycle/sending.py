"""Booking period 1's purchase orders as sent, and taking one back."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import count
from pathlib import Path

from planner.cycle import last_plan
from planner.cycle.cells import first_day_cell, last_day_cell, period_cell
from planner.domain import OrderLine, Plan, PurchaseOrder
from planner.domain.booked import Status
from planner.tables import InputError, Tables, read, sources_at, with_answers
from planner.tables.building.case import Case
from planner.tables.faults import quoted, refusal
from planner.tables.numbers import significant
from planner.tables.schema import CURRENCY, INPUT, OPEN_ORDERS, ORDER_BOOK, ORDER_NUMBER, SITE
from planner.tables.text import Cell, as_text
from planner.tables.timeline import Timeline
from planner.words import listing, say, short_listing

_NUMBERED = re.compile(r"(.*?)(\d{1,9})", re.ASCII | re.DOTALL)


@dataclass(frozen=True)
class Sent:
    """`numbers` has each supplier's new order. It is empty where there was nothing to send."""

    tables: Tables
    numbers: dict[str, str]


def send_orders(
    tables: Tables, plan: Plan, today: date, suppliers: Collection[str] | None = None
) -> Sent:
    """By default to every supplier. One whose order is in the book already is passed over."""
    case = Case(tables)
    wanted = _suppliers_meant(plan, suppliers)
    lines = [
        line
        for line in plan.orders
        if line.period == 1
        and line.supplier in wanted
        and not case.book.is_closed(line.supplier, 1)
    ]
    if not lines:
        return Sent(tables, {})
    names = sorted({line.supplier for line in lines}, key=str.casefold)
    numbers = dict(zip(names, _next_numbers(tables), strict=False))
    lines.sort(key=lambda line: names.index(line.supplier))
    timeline = case.horizon.timeline
    site = {SITE: plan.problem.site or None}
    orders = {order.supplier: order for order in plan.purchase_orders if order.period == 1}
    records = [
        record | site
        for name in names
        for record in _rows(orders[name], numbers[name], timeline, today)
    ]
    for name in names:
        tables = _with_reopened(tables, case, name, None)
    tables = tables.with_content(tables.contents[ORDER_BOOK].appending(records))
    tables = _told_apart(tables, numbers.values())
    return Sent(last_plan.after_sending(tables, plan, lines), numbers)


def refuse_losing_orders(output: Path, tables: Tables) -> None:
    """`output` may be this store's book, with orders that are out and that `tables` lack."""
    try:
        earlier = read(sources_at([output])).tables if output.is_file() else Tables()
    except InputError:
        return
    if set(earlier.contents[INPUT].columns["Item"]) != set(tables.contents[INPUT].columns["Item"]):
        return
    if lost := sorted({line[0] for line in _lines_in(earlier) - _lines_in(tables)}):
        what = say(
            "Its order book has {numbers}, which would be lost, and could be sent twice.",
            numbers=short_listing(lost),
        )
        remedy = say("Give that file as the input, or choose another name for the output.")
        raise refusal(output.name, what, remedy)


def _lines_in(tables: Tables) -> set[tuple[str, ...]]:
    columns = tables.contents[ORDER_BOOK].columns
    named = (map(as_text, columns[name]) for name in (ORDER_NUMBER, "Supplier", "Item", "Quantity"))
    return set(zip(*named, strict=True))


def reopen(tables: Tables, supplier: str) -> Tables:
    """The plan may order more from the supplier in period 1, with the capacity that is left."""
    return _with_reopened(tables, Case(tables), supplier, "yes")


def cancel_order(tables: Tables, number: str) -> Tables:
    """What has come of it stays received. Its lines stay in the book, and so does its number."""
    own = [line for line in Case(tables).book.lines if line.number.casefold() == number.casefold()]
    if not own:
        what = say("The order book has no order {number}.", number=quoted(number))
        raise refusal(ORDER_BOOK, what, say("Check its number."))
    cells: dict[tuple[int, str], Cell] = {
        (line.row, "Status"): Status.CANCELLED.value for line in own if line.outstanding
    }
    listed = tables.contents[OPEN_ORDERS]
    numbers = map(as_text, listed.columns[ORDER_NUMBER])
    others = [row for row, each in enumerate(numbers) if each.casefold() != number.casefold()]
    return tables.with_content(
        tables.contents[ORDER_BOOK].with_cells(cells), listed.keeping(others)
    )


def _told_apart(tables: Tables, numbers: Collection[str]) -> Tables:
    if not tables.row_count(OPEN_ORDERS):
        return tables
    case, answers = Case(tables), dict[str, str]()
    for line in (line for line in case.book.lines if line.number in numbers):
        answers |= case.book.told_apart(line, case.open_orders.get(line.item, ()))
    return with_answers(tables, answers)


def _suppliers_meant(plan: Plan, named: Collection[str] | None) -> set[str]:
    known = {o.supplier.casefold(): o.supplier for item in plan.problem.items for o in item.offers}
    for name in named or ():
        if name.casefold() not in known:
            what = say("No offer is from {supplier}.", supplier=quoted(name))
            remedy = say("The suppliers are {names}.", names=listing(sorted(known.values())))
            raise refusal("", what, remedy)
    return set(known.values()) if named is None else {known[name.casefold()] for name in named}


def _next_numbers(tables: Tables) -> Iterator[str]:
    """They go on from the book's highest, in its form."""
    booked = [as_text(cell) for cell in tables.contents[ORDER_BOOK].columns[ORDER_NUMBER]]
    elsewhere = map(as_text, tables.contents[OPEN_ORDERS].columns[ORDER_NUMBER])
    taken = {number.casefold() for number in (*booked, *elsewhere)}
    parts = [(match[1], match[2]) for match in map(_NUMBERED.fullmatch, booked) if match]
    prefix, digits = max(parts, key=lambda part: int(part[1]), default=("PO-", "0000"))
    numbers = (f"{prefix}{n:0{len(digits)}}" for n in count(int(digits) + 1))
    return (number for number in numbers if number.casefold() not in taken)


def _rows(
    order: PurchaseOrder, number: str, timeline: Timeline, today: date
) -> list[dict[str, Cell]]:
    """Its lines, and its fee as a row with no item. The rate is kept, for printing it again."""
    rows = [_booked(line, number, timeline, today) for line in order.lines]
    if order.fee:
        of_a_line = dict.fromkeys(("Item", "Pack size", "Order cost", "Expires"))
        rows.append(rows[0] | of_a_line | {"Quantity": 1.0, "Price": float(order.fee)})
    currency, rate = order.quoted_in
    return [row | {CURRENCY: currency, "Rate": float(rate)} for row in rows] if currency else rows


def _booked(line: OrderLine, number: str, timeline: Timeline, today: date) -> dict[str, Cell]:
    life = line.offer.useful_life
    return {
        ORDER_NUMBER: number,
        "Supplier": line.supplier,
        "Item": line.item,
        "Ordered": today.isoformat(),
        "Period": period_cell(timeline, line.period),
        "Quantity": float(line.quantity),
        "Price": significant(float(line.offer.price)),
        "Due": first_day_cell(timeline, line.arrives),
        "Received": 0.0,
        "Status": Status.SENT.value,
        "Pack size": float(line.offer.pack_size),
        "Order cost": float(line.offer.order_cost) or None,
        "Expires": last_day_cell(timeline, line.arrives + life - 1) if life else None,
    }


def _with_reopened(tables: Tables, case: Case, supplier: str, cell: Cell) -> Tables:
    cells = {
        (line.row, "Reopened"): cell
        for line in case.book.lines
        if line.period == 1 and line.supplier.casefold() == supplier.casefold()
    }
    return tables.with_content(tables.contents[ORDER_BOOK].with_cells(cells))
