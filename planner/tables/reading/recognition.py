"""Which table each block is, by its name, its columns and the rest of the upload."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import PurePath

from planner.tables import limits
from planner.tables.dates import Span
from planner.tables.faults import Fault
from planner.tables.reading.aliases import (
    ARRIVAL_KEYS,
    CONSUMPTION_KEYS,
    OF_THE_ITEM,
    ON_HAND_KEYS,
    TABLE_ALIASES,
)
from planner.tables.reading.blocks import Block
from planner.tables.reading.choices import SheetChoices
from planner.tables.reading.exports import Export, export_of
from planner.tables.reading.fields import (
    ONE_PERIOD,
    Fields,
    index_of,
    match_fields,
    missing_fields,
    names_in,
)
from planner.tables.reading.grid import Grid
from planner.tables.reading.headings import heading_of
from planner.tables.schema import (
    BUDGETS,
    DEMAND,
    HISTORY,
    INPUT,
    LOCKS,
    OFFERS,
    OPEN_ORDERS,
    SCHEMA,
    SETTINGS,
    STOCK,
    STORAGE,
    TERMS,
    VED,
)
from planner.tables.text import Cell, as_text, name_key, words
from planner.tables.vocabulary import match_setting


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
        self.remarks.append(Fault.warning(self.block.grid.name, cell, what, remedy))

    def error(self, what: str, remedy: str, cell: str = "") -> None:
        self.remarks.append(Fault.error(self.block.grid.name, cell, what, remedy))


def table_named(name: str) -> str | None:
    """Also "Demand 2027" and "hospital_input_data (1)"."""
    parts = words(name)[:12]
    runs = {"".join(parts[i:j]) for i in range(len(parts)) for j in range(i + 1, len(parts) + 1)}
    return next((table for table, keys in TABLE_ALIASES.items() if runs & set(keys)), None)


def table_of(grid: Grid, *, is_only_sheet: bool) -> str | None:
    """By the sheet's name, or else by its file's."""
    by_file = table_named(PurePath(grid.file).stem) if is_only_sheet else None
    return table_named(sheet_title(grid)) or by_file


def sheet_title(grid: Grid) -> str:
    return PurePath(grid.name).stem if grid.delimiter else grid.name


def key_by_names(upload: Sequence[Found]) -> None:
    """Where no table has codes, and several have the items' names, those are the codes."""
    indexes = {found: index_of(found.fields_as(INPUT), "Name") for found in upload}
    if sum(i is not None for i in indexes.values()) < 2 or any(
        f.has(INPUT, "Item") for f in upload
    ):
        return
    for found, index in indexes.items():
        if index is not None:
            found.assume(index, "Item")


def recognise_sheet(sheet: Sequence[Found], named: str | None, *, insisted: bool) -> None:
    """`named` is the table that the sheet's name, or with `insisted` the planner, says it holds."""
    unclaimed = named
    for found in sheet:
        titled = table_named(" ".join((found.block.title, *found.block.header.groups)))
        by_columns = _by_columns(found)
        if found.chosen.table is not None:
            found.table, found.is_named = found.chosen.table or None, True
        elif unclaimed and _fits(found, unclaimed, None if insisted else by_columns):
            found.table, found.is_named, unclaimed = unclaimed, True, None
        elif titled and _fits(found, titled, by_columns) and (titled != INPUT or not by_columns):
            found.table, found.is_named = titled, True
        elif not insisted:
            found.table = by_columns
    largest = max(sheet, key=lambda found: len(found.block.rows))
    is_exact = named and name_key(sheet_title(largest.block.grid)) in TABLE_ALIASES[named]
    if (insisted or is_exact) and not any(f.table or f.chosen.table is not None for f in sheet):
        largest.table, largest.is_named = named, True


def _fits(found: Found, table: str, by_columns: str | None) -> bool:
    if table in (DEMAND, HISTORY):
        return set(missing_fields(table, found.fields_as(table))) <= {"Item"}
    if found.export and by_columns:
        return table == by_columns
    if table == INPUT:
        is_lots = by_columns == STOCK and found.has(STOCK, "Lot")
        is_other = by_columns not in (None, INPUT, OFFERS, VED, STOCK) or is_lots
        return not is_other and bool(found.fields_as(INPUT))
    if table in (STOCK, VED, OFFERS) and by_columns == INPUT and found.has(INPUT, *OF_THE_ITEM):
        return False
    if table == STOCK and by_columns == INPUT and found.has(INPUT, "Price", "Pack price"):
        return name_key(sheet_title(found.block.grid)) == name_key(STOCK)
    needs_more = {OFFERS: TERMS, VED: ("VED", "Name")}.get(table)
    return found.is_complete(table) and (not needs_more or found.has(table, *needs_more))


def _by_columns(found: Found) -> str | None:
    if export := found.export:
        return INPUT if export.table == HISTORY and not found.is_complete(HISTORY) else export.table
    periods = sum(field.name == ONE_PERIOD for field in found.fields_as(DEMAND).values())
    of_items = found.has(INPUT, *OF_THE_ITEM)
    if periods > of_items and (found.has(DEMAND, "Item") or periods > 2):
        return DEMAND
    if found.is_complete(SETTINGS):
        labels = found.block.columns[index_of(found.fields_as(SETTINGS), "Setting") or 0]
        if any(match_setting(as_text(label)) for label in labels[:50]):
            return SETTINGS
    if not found.has(INPUT, "Item"):
        whole = (table for table in (BUDGETS, STORAGE) if found.is_complete(table))
        return next(whole, INPUT if len(found.fields_as(INPUT)) > 2 else None)
    on_hand = found.key_of(STOCK, "Quantity") in ON_HAND_KEYS
    is_due = found.key_of(OPEN_ORDERS, "Arrives") in ARRIVAL_KEYS
    if is_due and found.is_complete(OPEN_ORDERS) and not on_hand and not of_items:
        return OPEN_ORDERS
    if found.has(STOCK, "Lot") or (found.has(STOCK, "Expires") and not of_items):
        return INPUT if found.has(INPUT, "Safety stock") else STOCK
    if of_items:
        return INPUT
    if found.is_complete(LOCKS) and found.has(LOCKS, "Supplier"):
        # With prices or plain dates, it is more likely a record of past purchases.
        is_record = found.has(OFFERS, "Price") or found.key_of(LOCKS, "Period") in ("date", "fecha")
        return None if is_record else LOCKS
    if found.is_complete(DEMAND):
        return HISTORY if found.key_of(DEMAND, "Quantity") in CONSUMPTION_KEYS else DEMAND
    has_terms, has_class = found.has(OFFERS, *TERMS), found.has(VED, "VED")
    if on_hand:
        return INPUT if has_terms or has_class else STOCK
    if has_terms:
        is_list = has_class or (found.has(INPUT, "Name") and not found.has(OFFERS, "Supplier"))
        return INPUT if is_list else OFFERS
    if has_class:
        return VED
    return INPUT if found.has(INPUT, "Name") and not found.has(STOCK, "Quantity") else None


def settle(upload: Sequence[Found], *, has_items: bool) -> None:
    """Decide what a block alone leaves open. `has_items` says that items are loaded already."""
    _tell_history_from_demand(upload)
    _prefer_own_names(upload)
    tables = {found.table for found in upload}
    if INPUT not in tables:
        _find_items(
            upload, needed=not has_items or bool(tables & {DEMAND, HISTORY}), has_items=has_items
        )
    for found in () if tables & {DEMAND, HISTORY} else upload:
        if found.table == INPUT and not found.chosen.table and found.has(DEMAND, ONE_PERIOD):
            found.table, found.with_items = DEMAND, True


def _dates(found: Found) -> list[date]:
    fields, block = found.fields, found.block
    headings = [block.headings[i] for i, field in fields.items() if field.name == ONE_PERIOD]
    headings += [heading_of(as_text(cell)) for cell in set(found.cells("Period"))]
    whens = [h.moment.day_first or h.moment.month_first for h in headings if h.moment]
    return [when.last for when in whens if isinstance(when, Span)]


def _tell_history_from_demand(upload: Sequence[Found]) -> None:
    demands = {found: _dates(found) for found in upload if found.table == DEMAND}
    latest_start = max((min(dates) for dates in demands.values() if dates), default=date.min)
    is_alone = sum(bool(found.table) for found in upload) == 1
    for found, dates in demands.items():
        if found.is_named or not dates:
            continue
        is_past = max(dates) < date.today()
        beside_demand = len(demands) > 1 and (max(dates) < latest_start or [] in demands.values())
        if beside_demand or (is_past and (is_alone or len(dates) > limits.PERIODS)):
            found.table = HISTORY
        elif is_past:
            what = f"The sheet is read as {DEMAND}, though its periods are all in the past."
            found.warn(what, f"If it is past consumption, name it {HISTORY}.")


def _prefer_own_names(upload: Sequence[Found]) -> None:
    """Beside a sheet named Stock, "Stock (old)" is not more stock."""
    own = {
        (_workbook(found), found.table): found.block.grid
        for found in upload
        if found.table and found.block.rows and _has_own_name(found)
    }
    named = {workbook for workbook, _ in own}
    for found in upload:
        grid, table = found.block.grid, found.table
        if not table or found.chosen.table or _has_own_name(found):
            continue
        preferred = own.get((_workbook(found), table))
        if grid.hidden:
            found.table = None
            found.warn(f"The sheet is hidden, and is not read as {table}.", _rename(table))
        elif preferred and preferred.name != grid.name and not found.export:
            found.table = None
            what = f"It looks like {table} too, but only {preferred.name} is read."
            found.warn(what, "If it is needed, move its rows there.")
        elif not (found.is_named or found.export or preferred) and _workbook(found) in named:
            found.warn(f"It is read as {table}, going by its columns.", "Remove it if it is not.")


def _workbook(found: Found) -> str:
    """All the text files together count as one workbook."""
    return "" if found.block.grid.delimiter else found.block.grid.file


def _has_own_name(found: Found) -> bool:
    return name_key(sheet_title(found.block.grid)) == name_key(found.table or "")


def _rename(table: str) -> str:
    return f"If it is needed, name it {table}."


def _find_items(upload: Sequence[Found], *, needed: bool, has_items: bool) -> None:
    """With no Input data, a table with one row an item stands in for it."""
    for found in upload:
        if found.table and SCHEMA[found.table].has_periods and found.has(DEMAND, ONE_PERIOD):
            facts = names_in(found.fields_as(found.table, True)) - names_in(found.fields) - {"Name"}
            if len(facts) > has_items and not (has_items and (found.export or found.chosen.table)):
                found.with_items = True
                return
    for table in (OFFERS, STOCK, VED) if needed else ():
        for found in upload:
            if found.table != table or found.chosen.table or found.export or _has_own_name(found):
                continue
            codes = list(filter(None, found.cells("Item")))
            if len(set(codes)) == len(codes) and not found.has(STOCK, "Lot", "Expires"):
                found.table = INPUT
                return
