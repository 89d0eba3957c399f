"""The stock that a period starts with: counted, or else estimated. A count also gives the use."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, inf

from planner.cycle.deliveries import Ticks
from planner.cycle.estimating import Uses
from planner.cycle.shelf import Estimate, Key, stock_record
from planner.cycle.sites import Places, site_named
from planner.cycle.summary import Change
from planner.domain import Item, Lot, Problem
from planner.tables.building.case import Case
from planner.tables.building.codes import rows_by_item
from planner.tables.building.offers import only_pack_size
from planner.tables.building.rows import Findings, Row, Rows
from planner.tables.cycle_questions import Topic, question_code
from planner.tables.reading.understanding import CountDate
from planner.tables.schema import COUNTED_ON, OLD_REPORT, ORDER_BOOK, SITE, STOCK
from planner.tables.tables import Content, Place
from planner.tables.text import Cell
from planner.words import plural, say, sentences, short_listing

_NOTHING = Estimate((), (), 0, 0)


@dataclass(frozen=True)
class Counted:
    """`closing` is the usable stock, and `gone` the use over all the closed periods.

    A use with no site is that of all sites.
    """

    stock: Content
    changes: list[Change]
    closing: dict[Key, int]
    gone: dict[Key, int]
    uncounted: tuple[str, ...] = ()


def by_estimate(estimates: Mapping[Key, Estimate], places: Places) -> Counted:
    records = [
        record
        for key, each in estimates.items()
        for record in _records(key, each.lots, places, places.old.get(key))
    ]
    text = say(
        "There is no count, so the stock is an estimate: what there was and what came, less use "
        "and expiry."
    )
    return Counted(Content.of_records(STOCK, records), [Change(STOCK, text, True)], {}, {})


def by_count(
    count: Content,
    estimates: Mapping[Key, Estimate],
    places: Places,
    problem: Problem,
    periods: int,
    findings: Findings,
) -> Counted:
    """A site that the count lacks altogether has not reported: its stock is not taken as none."""
    case, rows = places.case, _by_place(count, places, findings)
    reported = {site for _, site in rows} | {""}
    closing, lost, left = dict[Key, int](), dict[Key, int](), dict[Key, int]()
    dated: dict[int, list[dict[str, Cell]]] = {}
    kept = []
    for key in dict.fromkeys((*estimates, *rows)):
        own, expected, item = (
            rows.get(key, []),
            estimates.get(key, _NOTHING),
            problem.real_items.get(key[0]),
        )
        if key[1] not in reported:
            since = places.old.get(key) or case.horizon.timeline.header(0)
            kept += _records(key, expected.lots, places, since)
        if item is None or key[1] not in reported or any(row.given(OLD_REPORT) for row in own):
            continue
        lots = [_lot(row, item, case) for row in own]
        usable = [lot for lot in lots if lot.expires is None or lot.expires > periods]
        closing[key] = sum(lot.quantity for lot in usable)
        if key not in places.old:
            expired = sum(lot.quantity for lot in lots if 1 <= (lot.expires or 0) <= periods)
            left[key], lost[key] = expected.available - closing[key], expired or expected.expired
        has_dates = any(lot.expires is not None for lot in expected.unexpired)
        if len(own) == 1 and not own[0].given("Expires") and has_dates:
            records = _with_known_dates(item.code, lots[0], expected, case)
            dated[own[0].index] = [record | {SITE: own[0].text(SITE) or None} for record in records]
    codes = {code for code, _ in rows}
    uncounted = tuple(item.code for item in problem.items if item.code not in codes)
    gone, more = _gone(left, lost, [key for key in estimates if key not in left], places)
    others = count.keeping([row for row in range(len(count)) if row not in dated])
    stock = others.appending([*(record for own in dated.values() for record in own), *kept])
    changes = _said(len(codes), uncounted, more, len(dated))
    changes += _said_of_sites(estimates, rows.keys(), reported)
    closing = {key: units for key, units in closing.items() if key[1] or not places.district}
    return Counted(stock, changes, closing, gone, uncounted)


def _by_place(count: Content, places: Places, findings: Findings) -> dict[Key, list[Row]]:
    typed = Rows(count, places.case.settings.conventions, findings)
    if places.district and not typed.has(SITE):
        what = say("The count names no site, but the plan has its stock by site.")
        findings.error(typed.header(SITE), what, say("Add a column Site to it."))
    rows: dict[Key, list[Row]] = {}
    for code, own in rows_by_item(typed).items():
        sites = [row.text(SITE) for row in own]
        is_total = [bool(site) and not site_named(places.case, site) for site in sites]
        for row, site, skips in zip(own, sites, is_total, strict=True):
            if not skips or all(is_total):
                rows.setdefault((code, places.named(site)), []).append(row)
    return rows


def _gone(
    left: Mapping[Key, int], lost: Mapping[Key, int], unknown: Sequence[Key], places: Places
) -> tuple[dict[Key, int], list[str]]:
    """The use, and the items of which there is more than there was and came.

    Where stock has left a store or turned up at a site, it was moved with no confirmed transfer.
    Only the total of all sites is then sure to be use.
    """
    by_item: dict[str, list[Key]] = {}
    for key in left:
        by_item.setdefault(key[0], []).append(key)
    gone, more, incomplete = dict[Key, int](), [], {code for code, _ in unknown}
    for code, keys in by_item.items():
        users = [key for key in keys if places.uses_stock(key[1])]
        is_moved = any(
            left[key] < 0 or (key not in users and left[key] > lost[key]) for key in keys
        )
        if not is_moved:
            gone |= {key: max(0, left[key] - lost[key]) for key in users}
        elif code not in incomplete and (total := sum(left[key] for key in keys)) >= 0:
            gone[code, ""] = max(0, total - sum(lost[key] for key in keys))
        elif any(left[key] < 0 for key in keys):
            more.append(code)
    return gone, more


def _records(
    key: Key, lots: Sequence[Lot], places: Places, old: str | None
) -> list[dict[str, Cell]]:
    """A site with none gets a row too, which says that this is known."""
    code, site = key
    records = (
        stock_record(code, lot, places.case.horizon) for lot in lots or [Lot(0)] * bool(site)
    )
    return [record | {SITE: site or None, OLD_REPORT: old} for record in records]


def _said_of_sites(
    estimates: Mapping[Key, Estimate], counted: Collection[Key], reported: Collection[str]
) -> list[Change]:
    changes = []
    if silent := list(dict.fromkeys(site for _, site in estimates if site not in reported)):
        text = plural(
            "{count} site is not in the count. Its stock is estimated, and marked as old: {names}.",
            "{count} sites are not in the count. Their stock is estimated, and marked as old: "
            "{names}.",
            len(silent),
            names=short_listing(silent, 12),
        )
        changes.append(Change(STOCK, text, is_caution=True))
    lacking = [
        say("{code} at {site}", code=code, site=site)
        for (code, site), each in estimates.items()
        if site and site in reported and each.lots and (code, site) not in counted
    ]
    if lacking:
        text = say(
            "The count has no row, and so no stock, for {names}.", names=short_listing(lacking, 12)
        )
        changes.append(Change(STOCK, text, is_caution=True))
    return changes


def said_of_missing_goods(ticks: Ticks, counted: Counted, known: Uses) -> list[Change]:
    """Where both the count and the use are given, they show a delivery that never came."""
    missing: Counter[str] = Counter()
    for key, gone in counted.gone.items():
        if (uses := known.get(key)) and None not in uses:
            missing[key[0]] += gone - ceil(sum(use or 0.0 for use in uses))
    assumed = (delivery for delivery, tick in ticks.items() if tick.is_assumed)
    codes = list(dict.fromkeys(each.item for each in assumed if missing[each.item] >= each.units))
    if not codes:
        return []
    text = say(
        "By the count and the use, a delivery that counts as received has not come, for {names}. "
        "If it is late, enter 0 received.",
        names=short_listing(codes, 12),
    )
    return [Change(ORDER_BOOK, text, is_caution=True)]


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
