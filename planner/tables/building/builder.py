"""Checking and building again, without the work where only the budget or the warehouse moved.

So no warning about the tables may depend on those two amounts.
"""

from dataclasses import replace

from planner.domain import Problem
from planner.tables.building.problem import Built, build
from planner.tables.building.settings import limit_of
from planner.tables.faults import Fault
from planner.tables.limits import LARGEST_NUMBER
from planner.tables.schema import BUDGET, SETTINGS, WAREHOUSE
from planner.tables.tables import Tables
from planner.tables.text import Cell, as_text
from planner.tables.vocabulary import match_setting


class Builder:
    """Gives what `check` and `build_problem` give, and remembers the last tables."""

    def __init__(self) -> None:
        self._last: tuple[object, Built] | None = None

    def check(self, tables: Tables) -> tuple[Fault, ...]:
        return self._built(tables).faults

    def build_problem(self, tables: Tables) -> Problem:
        problem = self._built(tables).sound_problem()
        budget, warehouse = limit_of(tables, BUDGET), limit_of(tables, WAREHOUSE)
        return replace(problem, budget=budget, warehouse=warehouse)

    def _built(self, tables: Tables) -> Built:
        key, last = _apart_from_limits(tables), self._last
        if last is None or last[0] != key:
            last = self._last = (key, build(tables))
        return last[1]


def _apart_from_limits(tables: Tables) -> object:
    """All that faults and items can depend on. Whether there is a limit is part of that."""

    def masked(label: Cell, cell: Cell) -> Cell:
        is_amount = isinstance(cell, float) and 0 <= cell <= LARGEST_NUMBER
        return 0.0 if is_amount and match_setting(as_text(label)) in (BUDGET, WAREHOUSE) else cell

    settings = tables.contents[SETTINGS]
    values = list(map(masked, settings.columns["Setting"], settings.columns["Value"]))
    contents = tables.with_content(settings.with_columns({"Value": values})).contents.values()
    return [(list(each.columns.items()), each.origins, each.remarks) for each in contents]
