"""What has become of each delivery, from the planner's ticks, the files, or else as planned."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import floor

from planner.cycle.deliveries import Delivery, Receipt, Tick, Ticks, deliveries_in, too_many
from planner.cycle.summary import Change
from planner.cycle.updates import Updates
from planner.tables import Tables
from planner.tables.building.case import Case
from planner.tables.building.items import item_of
from planner.tables.building.offers import only_pack_size
from planner.tables.building.rows import Findings, Row, Rows
from planner.tables.cycle_questions import Topic, question_code
from planner.tables.schema import OPEN_ORDERS, ORDER_BOOK, ORDER_NUMBER, RECEIPTS
from planner.tables.tables import Content
from planner.words import plural, say, short_listing


@dataclass
class Checklist:
    """A tick for each delivery that was due or has news."""

    ticks: dict[Delivery, Tick] = field(default_factory=dict)
    changes: list[Change] = field(default_factory=list)


def checklist_of(
    tables: Tables,
    case: Case,
    periods: int,
    files: Mapping[str, Content],
    by_hand: Ticks,
    findings: Findings,
) -> Checklist:
    deliveries = deliveries_in(case)
    stale = [each for each in deliveries if _is_past_the_limit(each, case)]
    due = [each for each in deliveries if each.due <= periods]
    ticks = {each: Tick((Receipt(each.units),), is_assumed=True) for each in due}
    if OPEN_ORDERS in files:
        ticks |= _by_open_orders(deliveries, Case(tables.with_content(files[OPEN_ORDERS])))
    receipts = files.get(RECEIPTS, tables.contents[RECEIPTS])
    listed = _by_receipts(deliveries, Rows(receipts, case.settings.conventions, findings), case)
    ticks |= listed | dict(by_hand)
    ticks = {each: tick for each, tick in ticks.items() if not (tick.is_assumed and each in stale)}
    from_the_file = {each: tick for each, tick in listed.items() if each not in by_hand}
    return Checklist(ticks, [*_said(ticks, periods), *_said_of_repeats(from_the_file)])


def _said_of_repeats(listed: Ticks) -> list[Change]:
    """A month's list of receipts may well have those that were booked as they came."""
    lines = (each.line for each, tick in listed.items() if tick.units and each.line)
    codes = [line.item for line in lines if line.received and (line.received_in or 0) >= 1]
    if not codes:
        return []
    text = say(
        "Part of an order was booked earlier in this period, and the receipts are added to that, "
        "for {names}. Take out of the file what is booked already.",
        names=short_listing(codes, 12),
    )
    return [Change(ORDER_BOOK, text, is_caution=True)]


def _is_past_the_limit(delivery: Delivery, case: Case) -> bool:
    """The plan does not count on it, so it is received only where somebody says so."""
    limit = case.advice.overdue_days
    if limit is None or delivery.due >= 1:
        return False
    if delivery.listed is None and delivery.line:
        return case.horizon.days_late(case.book.row(delivery.line), "Due") > limit
    row = next(row for row in case.open_orders[delivery.item] if row.index == delivery.listed)
    return case.horizon.days_late(row, "Arrives") > limit


def ticks_from_files(tables: Tables, updates: Updates, periods: int) -> Ticks:
    """The checklist before the planner has touched it. Faults are left for `move_on`."""
    tables = tables.with_content(*filter(None, [updates.answers]))
    return checklist_of(tables, Case(tables), periods, updates.contents, {}, Findings()).ticks


def _by_open_orders(deliveries: list[Delivery], new: Case) -> dict[Delivery, Tick]:
    """A new list of open orders takes the old one's place: what it no longer has, has come."""
    still: dict[str, list[Delivery]] = defaultdict(list)
    for each in deliveries_in(new):
        if each.listed is not None:
            still[each.item].append(each)
    ticks = {}
    for same in (_has_the_number, _has_the_figures, _has_the_supplier):
        for old in deliveries:
            twin = (
                None if old in ticks else next((n for n in still[old.item] if same(old, n)), None)
            )
            if twin:
                still[old.item].remove(twin)
                ticks[old] = Tick.of(max(0, old.units - twin.units))
    gone = (old for old in deliveries if old.listed is not None and old not in ticks)
    return ticks | {old: Tick((Receipt(old.units),), is_assumed=True) for old in gone}


def _has_the_number(old: Delivery, new: Delivery) -> bool:
    is_its_line = old.line is not None and old.line == new.line
    return is_its_line or (bool(old.number) and old.number.casefold() == new.number.casefold())


def _has_the_figures(old: Delivery, new: Delivery) -> bool:
    return _has_the_supplier(old, new) and old.units == new.units


def _has_the_supplier(old: Delivery, new: Delivery) -> bool:
    is_unnumbered = old.line is None and new.line is None and not (old.number and new.number)
    return is_unnumbered and old.supplier.casefold() == new.supplier.casefold()


def _by_receipts(deliveries: list[Delivery], rows: Rows, case: Case) -> dict[Delivery, Tick]:
    awaited: dict[tuple[str, str], list[Delivery]] = defaultdict(list)
    for each in deliveries:
        awaited[each.number.casefold(), each.item].append(each)
    closed = {(line.number.casefold(), line.item): line for line in case.book.lines}
    receipts: dict[Delivery, list[Receipt]] = defaultdict(list)
    for row in rows:
        key = (row.text(ORDER_NUMBER).casefold(), row.item)
        if not all(key) or (receipt := _receipt(row, case)) is None:
            continue
        own = awaited.get(key)
        if own is None and (line := closed.get(key)):
            own = awaited[key] = [Delivery(line.number, line.supplier, line.item, 0, 1, line=line)]
        if own is None:
            if _counts_without_an_order(row, case):
                receipts[Delivery(row.text(ORDER_NUMBER), "", row.item, 0, 1)].append(receipt)
            continue
        _share_out(receipt, own, receipts, row, case)
    return {each: Tick(tuple(r for r in own if r.units)) for each, own in receipts.items()}


def _share_out(
    receipt: Receipt,
    own: list[Delivery],
    receipts: dict[Delivery, list[Receipt]],
    row: Row,
    case: Case,
) -> None:
    """An order can have an item on several lines. The earliest is filled first."""
    left = receipt.units
    for each in own:
        taken = max(0, min(left, each.units - sum(r.units for r in receipts[each])))
        receipts[each].append(replace(receipt, units=taken))
        left -= taken
    code = question_code(Topic.OVER_DELIVERY, own[0].number, row.item)
    if left and case.answers.get(code) == "all":
        receipts[own[-1]].append(replace(receipt, units=left))
    elif left and case.answers.get(code) != "ordered":
        due = replace(own[0], units=sum(each.units for each in own))
        row.ask("Received", too_many(due, due.units + left), code)


def _receipt(row: Row, case: Case) -> Receipt | None:
    if row.item not in case.items:
        what = say("Item {item} is not in this plan.", item=row.item)
        row.error("Item", what, say("Correct the code, or remove the row."))
        return None
    is_plain = row.number("Received") is not None
    size = None if is_plain else only_pack_size(item_of(case.items[row.item], case).offers)
    units = row.units("Received", floor, size)
    expires = row.rows.content.columns["Expires"][row.index]
    return (
        None if units is None else Receipt(units, row.day("Received on"), row.text("Lot"), expires)
    )


def _counts_without_an_order(row: Row, case: Case) -> bool:
    code = question_code(Topic.UNKNOWN_ORDER, row.text(ORDER_NUMBER), row.item)
    if case.answers.get(code) not in Topic.UNKNOWN_ORDER.answers:
        what = say(
            "No order {number} has a line of item {item}.",
            number=row.text(ORDER_NUMBER),
            item=row.item,
        )
        row.ask(ORDER_NUMBER, what, code)
    return case.answers.get(code) == "stock"


def _said(ticks: Ticks, periods: int) -> list[Change]:
    def named(chosen: list[Delivery]) -> str:
        labels = (
            say("{item} of {number}", item=d.item, number=d.number) if d.number else d.item
            for d in chosen
        )
        return short_listing(list(labels))

    stated = {each: tick for each, tick in ticks.items() if not tick.is_assumed}
    unfinished = [each for each, tick in stated.items() if tick.units < each.units]
    changes = []
    if assumed := [each for each in ticks if each not in stated]:
        text = plural(
            "{count} delivery was not ticked off, and counts as received in full: {names}.",
            "{count} deliveries were not ticked off, and count as received in full: {names}.",
            len(assumed),
            names=named(assumed),
        )
        changes.append(Change(ORDER_BOOK, text, is_caution=True))
    if whole := len(stated) - len(unfinished):
        text = plural(
            "{count} delivery is received in full.",
            "{count} deliveries are received in full.",
            whole,
        )
        changes.append(Change(ORDER_BOOK, text))
    if late := [each for each in unfinished if not ticks[each].cancels and each.due <= periods]:
        text = plural(
            "{count} delivery is late, in whole or in part, and is still to come: {names}.",
            "{count} deliveries are late, in whole or in part, and are still to come: {names}.",
            len(late),
            names=named(late),
        )
        changes.append(Change(ORDER_BOOK, text))
    if cancelled := [each for each in unfinished if ticks[each].cancels]:
        text = plural(
            "What was left of {count} delivery is cancelled: {names}.",
            "What was left of {count} deliveries is cancelled: {names}.",
            len(cancelled),
            names=named(cancelled),
        )
        changes.append(Change(ORDER_BOOK, text))
    return changes
