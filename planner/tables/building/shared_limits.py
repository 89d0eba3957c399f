"""The period budgets and storage zones."""

from collections.abc import Sequence

from planner.domain import PeriodBudget, Zone
from planner.tables.building.horizon import Horizon
from planner.tables.building.rows import Row, Rows
from planner.tables.faults import quoted
from planner.tables.schema import STORAGE
from planner.tables.text import closest, name_key


def budgets_of(rows: Rows, horizon: Horizon) -> tuple[PeriodBudget, ...]:
    budgets = []
    for row in rows:
        first, last = horizon.period(row, "From"), horizon.period(row, "To", at_end=True)
        amount = row.number("Amount")
        if first is None or last is None or amount is None:
            continue
        if first > last:
            row.error("To", "The budget ends before it begins.", "Put the earlier period in From.")
        elif last < 1 or first > horizon.periods:
            row.warn("From", "A budget outside the planning periods is left out.", "")
        else:
            if first < 1 or last > horizon.periods:
                what = (
                    "A budget reaches beyond the planning periods; all of it may be spent in them."
                )
                row.warn("To", what, "Lower its amount if some is needed for other periods.")
            budgets.append(PeriodBudget(max(first, 1), min(last, horizon.periods), amount))
    return tuple(budgets)


def zones_of(rows: Rows) -> tuple[Zone, ...]:
    first_rows: dict[str, Row] = {}
    for row in rows:
        name = row.text("Zone")
        if name and (first := first_rows.setdefault(name.casefold(), row)) is not row:
            row.repeats(first, "Zone", f"The zone {name}", "Keep one row for it.")
    return tuple(Zone(r.text("Zone"), r.number("Capacity") or 0.0) for r in first_rows.values())


def zone_of(listed: Row, zones: Sequence[Zone]) -> str:
    """The item's zone, spelt as in Storage."""
    name = listed.text("Storage zone")
    if not name or not zones:
        return name
    known = {zone.name.casefold(): zone.name for zone in zones}
    alike = [zone.name for zone in zones if name_key(zone.name) == name_key(name)]
    if len(alike) == 1:
        return alike[0]
    if name.casefold() not in known:
        near = closest(name.casefold(), known, 65)
        listed.warn(
            "Storage zone",
            f"The zone {quoted(name)} is not in {STORAGE}, so only the warehouse limits {{items}}.",
            f"If it is {known[near]}, write that." if near else "Add it if it has a capacity.",
        )
    return known.get(name.casefold(), name)
