"""The budgets and storage zones."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.domain import Charged, PeriodBudget, Zone
from planner.domain.booked import BookedLine, charged_by
from planner.tables.building.funds import Funds, Grant
from planner.tables.building.horizon import Horizon
from planner.tables.building.rows import Row, Rows
from planner.tables.building.settings import Settings
from planner.tables.dates import Span
from planner.tables.faults import quoted
from planner.tables.schema import BUDGET, BUDGET_FROM, BUDGET_SPENT, BUDGET_UNTIL, STORAGE
from planner.tables.text import closest, name_key
from planner.words import say


@dataclass(frozen=True, slots=True)
class OverallBudget:
    """The periods that the Budget pays for, which may be past or beyond the plan."""

    first: int
    last: int
    charged: Charged


def overall_budget_of(
    settings: Settings, horizon: Horizon, booked: Sequence[BookedLine]
) -> OverallBudget:
    first, last = (
        _budget_period(settings, horizon, name, default)
        for name, default in ((BUDGET_FROM, 1), (BUDGET_UNTIL, horizon.periods))
    )
    stated = BUDGET_FROM if settings.when(BUDGET_UNTIL) is None else BUDGET_UNTIL
    is_dated = settings.number(BUDGET) is not None and settings.when(stated) is not None
    if first > last and settings.when(stated) is not None:
        what = say("The Budget ends before it begins.")
        settings.error(stated, what, say("Put the earlier period in Budget from."))
    elif is_dated and (last < 1 or first > horizon.periods):
        what = say("The Budget is for other periods than the plan's, so it limits nothing.")
        remedy = say("Enter this year's Budget, Budget from, Budget until and Budget spent.")
        settings.warn(stated, what, remedy)
    elif is_dated and last > horizon.periods:
        what = say(
            "The Budget reaches beyond the planning periods; all of it may be spent in them."
        )
        settings.warn(stated, what, say("Plan more periods if some is needed for later ones."))
    spent = settings.number_or(BUDGET_SPENT, 0.0)
    return OverallBudget(first, last, charged_by(booked, first, last, spent))


def _budget_period(settings: Settings, horizon: Horizon, name: str, default: int) -> int:
    when = settings.when(name)
    if not isinstance(when, Span):
        return default if when is None else when
    if horizon.timeline.start is None:
        what = say("{setting} is a date, but the periods of Demand are numbers.", setting=say(name))
        settings.error(name, what, say("Enter a period's number, or give a Start date."))
        return default
    return horizon.timeline.containing(when.last if name == BUDGET_UNTIL else when.first)


def budgets_of(
    rows: Rows, horizon: Horizon, booked: Sequence[BookedLine], funds: Funds
) -> tuple[PeriodBudget, ...]:
    grants = []
    for row in rows:
        first, last = horizon.period(row, "From"), horizon.period(row, "To", at_end=True)
        amount = row.number("Amount")
        if first is None or last is None or amount is None:
            continue
        grants.append(Grant(row, first, last, amount))
        if first > last:
            row.error(
                "To",
                say("The budget ends before it begins."),
                say("Put the earlier period in From."),
            )
        elif last < 1 or first > horizon.periods:
            if first > horizon.periods or not booked:
                row.warn("From", say("A budget outside the planning periods is left out."), "")
        else:
            is_followed = bool(booked) or row.given("Spent")
            if (first < 1 and not is_followed) or last > horizon.periods:
                what = say(
                    "A budget reaches beyond the planning periods; all of it may be spent in them."
                )
                row.warn("To", what, say("Lower its amount if some is needed for other periods."))
    return funds.budgets(grants, horizon, booked)


def zones_of(rows: Rows) -> tuple[Zone, ...]:
    first_rows: dict[str, Row] = {}
    for row in rows:
        name = row.text("Zone")
        if name and (first := first_rows.setdefault(name.casefold(), row)) is not row:
            row.repeats(
                first, "Zone", say("The zone {name}", name=name), say("Keep one row for it.")
            )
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
            say(
                "The zone {name} is not in {storage}, so only the warehouse limits {items}.",
                name=quoted(name),
                storage=say(STORAGE),
            ),
            say("If it is {known}, write that.", known=known[near])
            if near
            else say("Add it if it has a capacity."),
        )
    return known.get(name.casefold(), name)
