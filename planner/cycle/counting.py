"""The stock that a period starts with: counted, or else estimated. A count also gives the use."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import floor, inf

from planner.cycle.deliveries import Ticks, arrival_of
from planner.cycle.shelf import Arrival, Estimate, estimate, stock_record
from planner.cycle.summary import Change
from planner.domain import Item, ItemPlan, Lot, Plan, Problem, whole_demand
from planner.tables.building.case import Case
from planner.tables.building.codes import rows_by_item
from planner.tables.building.offers import only_pack_size
from planner.tables.building.rows import Findings, Row, Rows
from planner.tables.cycle_questions import Topic, question_code
from planner.tables.reading.understanding import CountDate
from planner.tables.schema import COUNTED_ON, STOCK
from planner.tables.tables import Content, Place
from planner.tables.text import Cell
from planner.words import plural, say, sentences, short_listing

Uses = Mapping[str, Sequence[float | None]]


@dataclass(frozen=True)
class Counted:
    """`closing` is each item's usable stock, and `gone` its use over all the closed periods."""

    stock: Content
    changes: list[Change]
    closing: dict[str, int]
    gone: dict[str, int]
    uncounted: tuple[str, ...] = ()


def estimates_of(
    case: Case, problem: Problem, plan: Plan, ticks: Ticks, known: Uses, periods: int
) -> dict[str, Estimate]:
    """By the use that is `known`, and elsewhere by the planned use."""
    arrivals = _arrivals(case, ticks, periods)
    planned = {each.item.code: each for each in plan.items}
    estimates = {}
    for item in problem.items:
        usual = _planned_use(item, planned.get(item.code), periods)
        stated = known.get(item.code) or [None] * periods
        uses = [a if b is None else b for a, b in zip(usual, stated, strict=True)]
        estimates[item.code] = estimate(item, arrivals[item.code], whole_demand(uses))
    return estimates


def by_estimate(estimates: Mapping[str, Estimate], case: Case) -> Counted:
    records = [
        stock_record(code, lot, case.horizon) for code, e in estimates.items() for lot in e.lots
    ]
    text = say(
        "There is no count, so the stock is an estimate: what there was and what came, less use "
        "and expiry."
    )
    return Counted(Content.of_records(STOCK, records), [Change(STOCK, text, True)], {}, {})


def by_count(
    count: Content,
    estimates: Mapping[str, Estimate],
    case: Case,
    problem: Problem,
    periods: int,
    findings: Findings,
) -> Counted:
    rows = rows_by_item(Rows(count, case.settings.conventions, findings))
    closing, gone, more = {}, {}, []
    dated: dict[int, list[dict[str, Cell]]] = {}
    for item in problem.items:
        own, expected = rows.get(item.code, []), estimates[item.code]
        lots = [_lot(row, item, case) for row in own]
        expired = sum(lot.quantity for lot in lots if 1 <= (lot.expires or 0) <= periods)
        usable = [lot for lot in lots if lot.expires is None or lot.expires > periods]
        closing[item.code] = sum(lot.quantity for lot in usable)
        left = expected.available - closing[item.code]
        if left < 0:
            more.append(item.code)
        else:
            gone[item.code] = max(0, left - (expired or expected.expired))
        has_dates = any(lot.expires is not None for lot in expected.unexpired)
        if len(own) == 1 and not own[0].given("Expires") and has_dates:
            dated[own[0].index] = _with_known_dates(item.code, lots[0], expected, case)
    uncounted = tuple(item.code for item in problem.items if item.code not in rows)
    others = count.keeping([row for row in range(len(count)) if row not in dated])
    stock = others.appending([record for own in dated.values() for record in own])
    return Counted(stock, _said(len(rows), uncounted, more, len(dated)), closing, gone, uncounted)


def is_fresh(dated: CountDate | None, case: Case, findings: Findings) -> bool:
    """Whether the count is to be used. An old one is asked about."""
    start, last = case.horizon.timeline.start, case.settings.day(COUNTED_ON)
    if dated is None or not ((last and dated.day <= last) or (start and dated.day < start)):
        return True
    code = question_code(Topic.OLD_COUNT, dated.day.isoformat(), str(start or last))
    if case.answers.get(code) not in Topic.OLD_COUNT.answers:
        what = say(
            "The count is dated {day}, and the stock in the plan is already that of {last}.",
            day=dated.day,
            last=max(day for day in (start, last) if day),
        )
        findings.ask(Place(dated.sheet, dated.cell), what, code)
    return case.answers.get(code) != "leave-out"


def _planned_use(item: Item, plan: ItemPlan | None, periods: int) -> Sequence[float]:
    if plan is None:
        return item.demand[:periods]
    if item.holds_back:
        return [row.issued for row in plan.ledger[:periods]]
    return plan.item.demand[:periods]


def _arrivals(case: Case, ticks: Ticks, periods: int) -> dict[str, list[Arrival]]:
    came = [(delivery, receipt) for delivery, tick in ticks.items() for receipt in tick.receipts]
    records: list[dict[str, Cell]] = [
        {
            "Item": delivery.item,
            "Quantity": float(receipt.units),
            "Expires": delivery.expires if receipt.expires is None else receipt.expires,
        }
        for delivery, receipt in came
    ]
    rows = Rows(Content.of_records(STOCK, records), case.settings.conventions, Findings())
    arrivals = defaultdict(list)
    for (delivery, receipt), row in zip(came, rows, strict=True):
        expires, share = case.horizon.expiry(row, case.advice.by_day)
        name = receipt.lot or delivery.number
        lot = Lot(receipt.units, expires, name, row.day("Expires"), share)
        period = arrival_of(delivery, receipt, periods, case.horizon.timeline)
        arrivals[delivery.item].append(Arrival(lot, period))
    return arrivals


def _lot(row: Row, item: Item, case: Case) -> Lot:
    units = row.units("Quantity", floor, only_pack_size(item.offers)) or 0
    return Lot(units, case.horizon.expiry(row, by_day=True)[0], row.text("Lot"))


def _with_known_dates(
    code: str, counted: Lot, expected: Estimate, case: Case
) -> list[dict[str, Cell]]:
    """A bare figure keeps the dates of the lots that should be left: the latest to expire."""
    left, lots = counted.quantity, []
    for lot in sorted(expected.unexpired, key=lambda lot: -(lot.expires or inf)):
        if taken := min(left, lot.quantity):
            lots.append(replace(lot, quantity=taken))
            left -= taken
    rest = [Lot(left, name=counted.name)] if left or not lots else []
    return [stock_record(code, lot, case.horizon) for lot in (*reversed(lots), *rest)]


def _said(counted: int, uncounted: Sequence[str], more: Sequence[str], dated: int) -> list[Change]:
    text = plural(
        "The count of {count} item replaces all stock.",
        "The count of {count} items replaces all stock.",
        counted,
    )
    if dated:
        kept = plural(
            "{count} item has no expiry date in it, and keeps those of its lots.",
            "{count} items have no expiry date in it, and keep those of their lots.",
            dated,
        )
        text = sentences(text, kept)
    changes = [Change(STOCK, text)]
    if uncounted:
        text = plural(
            "{count} item is not in the count, and has no stock: {names}.",
            "{count} items are not in the count, and have no stock: {names}.",
            len(uncounted),
            names=short_listing(uncounted, 12),
        )
        changes.append(Change(STOCK, text, is_caution=True))
    if more:
        text = say(
            "The count has more than there was and came, for {names}. Check that no order which "
            "has come is still open.",
            names=short_listing(more, 12),
        )
        changes.append(Change(STOCK, text, is_caution=True))
    return changes
