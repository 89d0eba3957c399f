"""What the receipts say of each supplier, and correcting its terms by that."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import median, median_low

from planner.cycle.deliveries import last_day_in_time
from planner.domain.booked import BookedLine
from planner.tables import Tables
from planner.tables.building.case import Case
from planner.tables.building.items import item_of
from planner.tables.building.offers import offer_of
from planner.tables.schema import INPUT, OFFERS
from planner.tables.text import Cell
from planner.tables.timeline import Timeline

# A supplier is judged by how it delivers now.
_LATEST_ORDERS = 12


@dataclass(frozen=True, slots=True)
class SupplierRecord:
    """Medians over the `lines` that came of its latest orders. `days` needs dated receipts.

    `stated` is the lead time of the offers for those items, and `extra` how many periods longer
    they really took.
    """

    supplier: str
    orders: int
    lines: int
    stated: float
    periods: float
    days: float | None
    on_time: float
    extra: int


def supplier_records(tables: Tables) -> list[SupplierRecord]:
    case = Case(tables)
    came: dict[str, list[BookedLine]] = defaultdict(list)
    for line in case.book.lines:
        if line.item in case.items and line.received and line.received_in is not None:
            came[line.supplier].append(line)
    codes = {line.item for lines in came.values() for line in lines}
    stated = {
        (code, offer.supplier.casefold()): offer.lead_time
        for code in codes
        for offer in item_of(case.items[code], case).offers
    }
    records = (_record(came[name], stated, case.horizon.timeline) for name in sorted(came))
    return [record for record in records if record]


def correct_lead_times(tables: Tables, supplier: str, extra: int) -> Tables:
    """Each of the supplier's offers takes `extra` periods longer, or less, and never below 0."""
    case = Case(tables)
    changes: dict[str, dict[tuple[int, str], Cell]] = {INPUT: {}, OFFERS: {}}
    for code, listed in case.items.items():
        rows = case.offers.get(code, ())
        is_offer = listed.given("Price") or listed.given("Pack price")
        for row in (*rows, *[listed] * is_offer):
            offer = offer_of(row, listed, case.sellers)
            # Where Offers has lead times for one supplier, Input data's no longer hold for others.
            is_own = offer.supplier.casefold() == supplier.casefold()
            if is_own or (row is not listed and not row.rows.has("Lead time")):
                lead_time = max(0, offer.lead_time + extra * is_own)
                changes[row.rows.content.name][row.index, "Lead time"] = float(lead_time)
    return tables.with_content(*(tables.contents[n].with_cells(c) for n, c in changes.items()))


def _record(
    lines: list[BookedLine], stated: dict[tuple[str, str], int], timeline: Timeline
) -> SupplierRecord | None:
    by_age = sorted(lines, key=lambda line: line.period)
    latest = list(dict.fromkeys(line.number for line in by_age))[-_LATEST_ORDERS:]
    terms = {line: stated.get((line.item, line.supplier.casefold())) for line in lines}
    known = {ln: lead for ln, lead in terms.items() if lead is not None and ln.number in latest}
    if not known:
        return None
    taken = {line: (line.received_in or 0) - line.period for line in known}
    days = [(n.received_on - n.ordered_on).days for n in known if n.received_on and n.ordered_on]
    return SupplierRecord(
        supplier=lines[0].supplier,
        orders=len({line.number for line in known}),
        lines=len(known),
        stated=median(known.values()),
        periods=median(taken.values()),
        days=median(days) if days else None,
        on_time=sum(_was_on_time(line, timeline) for line in known) / len(known),
        extra=median_low(taken[line] - lead for line, lead in known.items()),
    )


def _was_on_time(line: BookedLine, timeline: Timeline) -> bool:
    """In full, and by the date that was first agreed."""
    due = line.due if line.first_due is None else line.first_due
    if line.received < line.quantity:
        return False
    last_day = last_day_in_time(line, due, line.first_due_on or line.due_on, timeline)
    if line.received_on and last_day:
        return line.received_on <= last_day
    return (line.received_in or 0) <= due
