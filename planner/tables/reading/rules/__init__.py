"""One rule for each kind of column that changes what a row means."""

from planner.tables.reading.lines import Lines
from planner.tables.reading.rules.balances import keep_latest_balances
from planner.tables.reading.rules.durations import settle_durations
from planner.tables.reading.rules.measures import convert_units, take_off_received
from planner.tables.reading.rules.movements import count_use
from planner.tables.reading.rules.parts_of_quantities import settle_parts
from planner.tables.reading.rules.prices import settle_prices
from planner.tables.reading.rules.repeats import settle_repeats
from planner.tables.reading.rules.sites import name_sites
from planner.tables.reading.rules.statuses import filter_by_status
from planner.tables.reading.rules.terms import name_currencies, name_funds
from planner.tables.reading.rules.unapplied import say_what_is_not_applied
from planner.tables.reading.rules.years import join_years
from planner.tables.schema import LAST_PLAN, ORDER_BOOK

_RULES = (
    join_years,
    filter_by_status,
    name_sites,
    name_funds,
    name_currencies,
    convert_units,
    take_off_received,
    settle_prices,
    settle_durations,
    count_use,
    keep_latest_balances,
    settle_parts,
    say_what_is_not_applied,
    settle_repeats,
)


def apply_rules(lines: Lines) -> None:
    # The product writes these itself, and their columns mean only what the schema says.
    for rule in () if lines.table in (ORDER_BOOK, LAST_PLAN) else _RULES:
        if len(lines):
            rule(lines)
