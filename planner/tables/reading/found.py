"""A block on its way to becoming a table."""

from dataclasses import dataclass, field, replace

from planner.tables.faults import Fault
from planner.tables.reading.blocks import Block
from planner.tables.reading.choices import SheetChoices
from planner.tables.reading.exports import Export, export_of
from planner.tables.reading.fields import (
    Fields,
    index_of,
    match_fields,
    missing_fields,
    names_in,
)
from planner.tables.schema import INPUT
from planner.tables.text import Cell


@dataclass(eq=False)
class Found:
    """A block and what it is taken for. `with_items` is Demand or History that lists items too."""

    block: Block
    chosen: SheetChoices
    table: str | None = None
    is_named: bool = False
    with_items: bool = False
    notes: list[str] = field(default_factory=list)
    remarks: list[Fault] = field(default_factory=list)
    _matched: dict[tuple[str, bool], Fields] = field(default_factory=dict)

    @property
    def export(self) -> Export | None:
        return export_of(self.block.headings)

    @property
    def fields(self) -> Fields:
        return self.fields_as(self.table, self.with_items) if self.table else {}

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
