"""Checking tables, and making the problem that they describe."""

from dataclasses import dataclass, replace

from planner.domain import Problem
from planner.tables.building.case import Case
from planner.tables.building.items import item_of
from planner.tables.faults import Fault, InputError, errors_first, some_of
from planner.tables.schema import (
    BUDGET,
    DEMAND,
    INPUT,
    OFFERS,
    SCHEMA,
    STOCK,
    TERMS,
    VED,
    WAREHOUSE,
)
from planner.tables.tables import Place, Tables

DEFAULT_FULL_FILL_RATE = 99.5
_GIVEN_ELSEWHERE = {"VED": VED, "Initial inventory": STOCK, "Expires": STOCK}


@dataclass(frozen=True, slots=True)
class Built:
    """`before_planning` has the `faults`, and an error if some demand is still to be forecast."""

    problem: Problem | None
    faults: tuple[Fault, ...]
    before_planning: tuple[Fault, ...]

    def sound_problem(self) -> Problem:
        if self.problem is None or any(fault.is_error for fault in self.before_planning):
            raise InputError(self.before_planning)
        return replace(self.problem, warnings=tuple(fault.message for fault in self.faults))


def check(tables: Tables) -> tuple[Fault, ...]:
    """All faults, errors first. An item with only History is not one: it will be forecast."""
    return build(tables).faults


def build_problem(tables: Tables) -> Problem:
    """Raises InputError, with all the faults, if any of them is an error."""
    return build(tables).sound_problem()


def build(tables: Tables) -> Built:
    try:
        case = Case(tables)
    except InputError as error:
        return Built(None, error.faults, error.faults)

    def faults_so_far() -> tuple[Fault, ...]:
        return errors_first((*case.findings.faults(), *tables.remarks))

    problem, faults = _problem_of(case), faults_so_far()
    if not case.findings.failed and (waiting := list(filter(case.needs_forecast, case.items))):
        what = f"The demand for {some_of(waiting)} has not been forecast yet."
        case.findings.error(Place(DEMAND), what, "Pass the tables through with_forecasts first.")
    return Built(problem, faults, faults_so_far())


def defaults_used(tables: Tables) -> tuple[str, ...]:
    """A sentence for each column whose blanks take a default."""
    sentences = []
    for name, content in tables.contents.items():
        for column in SCHEMA[name].columns:
            cells = content.columns[column.name]
            if name == INPUT and (column.name in TERMS or column.name in _GIVEN_ELSEWHERE):
                other = tables.contents[_GIVEN_ELSEWHERE.get(column.name, OFFERS)]
                if len(other):
                    continue
            if column.default and (blanks := cells.count(None)):
                rows = "every row" if blanks == len(cells) else f"{blanks:,} of {len(cells):,} rows"
                sentences.append(f"{name}, {column.name}: {column.default} ({rows}).")
    return tuple(sentences)


def _problem_of(case: Case) -> Problem:
    settings = case.settings
    holding = settings.text("Budget includes holding")
    costs_given = any(row.given("Inventory cost") for row in case.rows[INPUT])
    return Problem(
        items=tuple(item_of(row, case) for row in case.items.values()),
        calendar=case.horizon.calendar(),
        budget=settings.number(BUDGET),
        warehouse=settings.number(WAREHOUSE),
        period_budgets=case.budgets,
        zones=case.zones,
        budget_includes_holding=holding == "yes" if holding else costs_given,
        rationing_order=settings.rationing_order(),
        currency=settings.text("Currency"),
        volume_unit=settings.text("Volume unit"),
        full_fill_rate=settings.number_or("Full fill rate", DEFAULT_FULL_FILL_RATE) / 100,
    )
