"""A block on its way to becoming a table."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from planner.tables.faults import Fault
from planner.tables.reading.blocks import Block
from planner.tables.reading.by_words import TO_FILL_IN
from planner.tables.reading.choices import SheetChoices
from planner.tables.reading.exports import Export, export_of
from planner.tables.reading.fields import (
    Fields,
    index_of,
    match_fields,
    missing_fields,
    names_in,
)
from planner.tables.reading.roles import Role, find_roles
from planner.tables.reading.understanding import Question
from planner.tables.schema import INPUT, OFFERS, SCHEMA, TERMS
from planner.tables.text import Cell, name_key, spaced


@dataclass(eq=False)
class Found:
    """A block and what it is taken for. `with_items` is Demand or History that lists items too.

    `questions` are by code, with the column that each is about. `times` has the cells of date
    columns whose times of day were taken off.
    """

    block: Block
    chosen: SheetChoices
    table: str | None = None
    is_named: bool = False
    with_items: bool = False
    notes: list[str] = field(default_factory=list)
    remarks: list[Fault] = field(default_factory=list)
    questions: dict[str, tuple[int, Question]] = field(default_factory=dict)
    times: dict[int | None, list[Cell]] = field(default_factory=dict)
    _matched: dict[tuple[str, bool], Fields] = field(default_factory=dict)

    @cached_property
    def export(self) -> Export | None:
        return export_of(self.block.headings)

    @property
    def fields(self) -> Fields:
        return self.fields_as(self.table, self.with_items) if self.table else {}

    @cached_property
    def roles(self) -> dict[int, Role]:
        """Not to be asked for until the table is settled."""
        return self.roles_as(self.table, self.with_items) if self.table else {}

    def roles_as(self, table: str, with_items: bool = False) -> dict[int, Role]:
        fields = self.fields_as(table, with_items)
        return find_roles(
            self.block, table, {i: f.name for i, f in fields.items()}, self.chosen.fields
        )

    @property
    def dates_of_balances(self) -> list[int]:
        return [index for index, role in self.roles.items() if role is Role.DATE]

    @property
    def unused(self) -> list[int]:
        """Without the columns that the planner chose to ignore."""
        taken = {*self.fields, *self.roles}
        keys = self.block.column_keys.items()
        return [i for i, key in keys if i not in taken and key not in self.chosen.fields]

    @property
    def has_own_headers(self) -> bool:
        """Whether each header is one of the template's."""
        own = set(map(name_key, SCHEMA[self.table or INPUT].column_names))
        return all(name_key(h.text) in own for h in self.block.headings if h.text)

    @property
    def is_price_list(self) -> bool:
        """Whether it has prices, and says nothing of the items that only their store knows."""
        fields = self.fields_as(INPUT).items()
        names = {field.name for index, field in fields if any(self.block.columns[index])}
        return names <= {"Item", "Name", *TERMS} and self.has(OFFERS, "Price", "Pack price")

    @property
    def is_order_form(self) -> bool:
        """A price list with a column left empty for the buyer."""
        columns = self.block.columns.items()
        empty = (self.block.headings[index] for index, cells in columns if not any(cells))
        to_fill_in = (h for h in empty if TO_FILL_IN.search(spaced(h.text)))
        terms = {h.text for i, h in enumerate(self.block.headings) if i in self.fields_as(OFFERS)}
        return self.is_price_list and any(heading.text not in terms for heading in to_fill_in)

    @property
    def has_one_row_an_item(self) -> bool:
        index = index_of(self.fields_as(INPUT), "Item")
        codes = [] if index is None else list(filter(None, self.block.columns[index]))
        return len(set(codes)) == len(codes)

    @property
    def is_priced_list(self) -> bool:
        """Whether it can be the list of items, even though it has lots or expiry dates."""
        return self.has(INPUT, "Price", "Pack price") and self.has_one_row_an_item

    def fields_as(self, table: str, with_items: bool = False) -> Fields:
        if (table, with_items) not in self._matched:
            fields = match_fields(self.block, table, self.chosen.fields, with_items=with_items)
            self._matched[table, with_items] = fields
        return self._matched[table, with_items]

    def has(self, table: str, *names: str) -> bool:
        """Whether any of these fields has a column."""
        return not names_in(self.fields_as(table)).isdisjoint(names)

    def assume(self, index: int, field_name: str) -> None:
        """As if the planner had chosen it, unless they chose otherwise."""
        fields = {self.block.column_keys[index]: field_name, **self.chosen.fields}
        self.chosen = replace(self.chosen, fields=fields)
        self._matched.clear()

    def cells(self, name: str) -> list[Cell]:
        index = index_of(self.fields, name)
        return [] if index is None else self.block.columns[index]

    def key_of(self, table: str, name: str) -> str:
        index = index_of(self.fields_as(table), name)
        return "" if index is None else self.block.headings[index].key

    def is_complete(self, table: str) -> bool:
        return not missing_fields(table, self.fields_as(table))

    def warn(self, what: str, remedy: str, cell: str = "") -> None:
        self.remarks.append(Fault.warning(self.block.grid.label, cell, what, remedy))

    def error(self, what: str, remedy: str, cell: str = "") -> None:
        self.remarks.append(Fault.error(self.block.grid.label, cell, what, remedy))
