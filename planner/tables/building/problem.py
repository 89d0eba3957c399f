"""Checking tables, and making the problem that they describe."""

from dataclasses import dataclass, replace
from functools import cached_property

from planner.domain import Priority, Problem
from planner.tables.building.advice import default_rationing_order
from planner.tables.building.case import Case
from planner.tables.building.groups.pooling import with_groups
from planner.tables.building.horizon import LONGEST_LOOK_AHEAD
from planner.tables.building.items import item_of, with_commitments
from planner.tables.building.offers import last_orders_of
from planner.tables.faults import Fault, InputError, errors_first, items_named
from planner.tables.schema import (
    BUDGET,
    HISTORY,
    INPUT,
    LAST_PLAN,
    NEXT_ORDER,
    OFFERS,
    OPEN_ORDERS,
    ORDER_BOOK,
    ORDER_EVERY,
    RARE_TERMS,
    SCHEMA,
    STOCK,
    TERMS,
    VED,
    WAREHOUSE,
)
from planner.tables.tables import Tables
from planner.uncertainty.advising import advise
from planner.words import english, in_english, say

DEFAULT_FULL_FILL_RATE = 99.5
_GIVEN_ELSEWHERE = {"VED": VED, "Initial inventory": STOCK, "Expires": STOCK}


@dataclass(frozen=True)
class Built:
    """`problem` is as the planner stated it, with no forecast or safety stock worked out yet."""

    problem: Problem | None
    faults: tuple[Fault, ...]

    def sound_problem(self) -> Problem:
        if self.problem is None or any(fault.is_error for fault in self.faults):
            raise InputError(self.faults)
        return self._advised

    @cached_property
    @in_english
    def _advised(self) -> Problem:
        assert self.problem is not None
        warnings = [fault.message for fault in self.faults]
        if forecast := [item.code for item in self.problem.items if item.is_forecast]:
            warnings.append(
                say(
                    "Demand is forecast from {history} for {items}.",
                    history=say(HISTORY),
                    items=items_named(forecast),
                )
            )
        return advise(replace(self.problem, warnings=tuple(map(english, warnings))))


def check(tables: Tables) -> tuple[Fault, ...]:
    """All faults, errors first. An item with only History is not one: it will be forecast."""
    return build(tables).faults


def build_problem(tables: Tables) -> Problem:
    """Raises InputError, with all the faults, if any of them is an error."""
    return build(tables).sound_problem()


@in_english
def build(tables: Tables, *, members_apart: bool = False) -> Built:
    """With `members_apart`, equivalent items stay items of their own."""
    try:
        case = Case(tables)
    except InputError as error:
        return Built(None, error.faults)
    problem = _problem_of(case, default_rationing_order(tables))
    if case.pool:
        from planner.tables.building.sites.district import with_district

        problem = with_district(problem, case, case.pool)
    if case.groups and not members_apart:
        problem = with_groups(problem, case)
    return Built(problem, errors_first((*case.findings.faults(), *tables.remarks)))


def defaults_used(tables: Tables) -> tuple[str, ...]:
    """A sentence for each column whose blanks take a default."""
    found = []
    for name, content in tables.contents.items():
        for column in SCHEMA[name].columns:
            cells = content.columns[column.name]
            if name == INPUT and (column.name in TERMS or column.name in _GIVEN_ELSEWHERE):
                other = tables.contents[_GIVEN_ELSEWHERE.get(column.name, OFFERS)]
                if len(other):
                    continue
            if column.name in (*RARE_TERMS, ORDER_EVERY, NEXT_ORDER) and not any(cells):
                continue
            if column.default and (blanks := cells.count(None)):
                rows = (
                    say("every row")
                    if blanks == len(cells)
                    else say("{blanks} of {count} rows", blanks=blanks, count=len(cells))
                )
                found.append(
                    say(
                        "{table}, {column}: {default} ({rows}).",
                        table=say(name),
                        column=say(column.name),
                        default=say(column.default),
                        rows=rows,
                    )
                )
    return tuple(found)


def _problem_of(case: Case, default_order: tuple[Priority, ...]) -> Problem:
    settings, periods = case.settings, case.horizon.periods
    holding = settings.text("Budget includes holding")
    costs_given = any(row.given("Inventory cost") for row in case.rows[INPUT])
    items = [item_of(row, case) for row in case.items.values()]
    longest = max((offer.lead_time for item in items for offer in item.offers), default=0)
    look_ahead = min(longest, LONGEST_LOOK_AHEAD) if case.advice.continues else 0
    foreign = {offer.supplier: None for item in items for offer in item.offers if offer.currency}
    ordered_from = (row.text("Supplier") for n in (OPEN_ORDERS, ORDER_BOOK) for row in case.rows[n])
    return Problem(
        items=tuple(with_commitments(item, case, look_ahead) for item in items),
        calendar=case.horizon.calendar(),
        budget=settings.number(BUDGET),
        warehouse=settings.number(WAREHOUSE),
        period_budgets=case.budgets,
        zones=case.zones,
        budget_includes_holding=holding == "yes" if holding else costs_given,
        rationing_order=settings.rationing_order(default_order),
        currency=case.sellers.currencies.shown,
        volume_unit=settings.text("Volume unit"),
        full_fill_rate=settings.number_or("Full fill rate", DEFAULT_FULL_FILL_RATE) / 100,
        advice=case.advice,
        look_ahead=case.horizon.look_ahead(look_ahead),
        first_budgeted=max(1, case.overall.first),
        unbudgeted_periods=min(periods, max(0, periods - case.overall.last)),
        budget_charged=case.overall.charged,
        suppliers=case.sellers.suppliers.settled(foreign, ordered_from),
        last_orders=tuple(last_orders_of(case.rows[LAST_PLAN], case.horizon)),
    )
