"""Which table a block is, by its name and its columns."""

from collections.abc import Sequence
from pathlib import PurePath

from planner.tables.reading.aliases import (
    ARRIVAL_KEYS,
    CONSUMPTION_KEYS,
    OF_THE_ITEM,
    ON_HAND_KEYS,
    TABLE_ALIASES,
)
from planner.tables.reading.arithmetic import running_balance
from planner.tables.reading.by_content import COUNT_WORDS, RECEIPT_WORDS, USE_WORDS, header_words
from planner.tables.reading.events import EVENT_WORDS, are_days_apart, days_in
from planner.tables.reading.fields import (
    ONE_PERIOD,
    index_of,
    missing_fields,
    names_settings,
)
from planner.tables.reading.found import Found
from planner.tables.reading.grid import Grid
from planner.tables.reading.meanings import Movement, movement_of
from planner.tables.reading.roles import Role
from planner.tables.schema import (
    ANSWERS,
    BUDGETS,
    DAYS_OUT,
    DECISIONS,
    DELIVERY_FEE,
    DEMAND,
    FREE_FROM,
    HISTORY,
    INPUT,
    LAST_PLAN,
    LATE_BY,
    LOCKS,
    MINIMUM_VALUE,
    MONTHLY_USE,
    NEXT_ORDER,
    OFFERS,
    OPEN_ORDERS,
    ORDER_BOOK,
    ORDER_EVERY,
    ORDER_NUMBER,
    PAST_STOCK,
    RATES_TABLE,
    RECEIPTS,
    SCHEMA,
    SETTINGS,
    SHEET_NAMES,
    SITE,
    SITE_MONTHS,
    SITES,
    STOCK,
    STORAGE,
    SUPPLIERS,
    TERMS,
    VED,
)
from planner.tables.text import as_text, name_key, spaced, stems, words

_FORESEEN = stems(
    "forecast*, expected, planned, project*, demand*, need*, requir*, previs*, besoin*"
)
_OF_AN_ORDER = stems("order*, po, purchas*, pedido, compra, commande, achat, arriv*, deliver*")
_OF_A_SUPPLIER = ("Address", "Payment terms", FREE_FROM, ORDER_EVERY, NEXT_ORDER, LATE_BY)
_DATES_LOOKED_AT = 2000
# A stock system's report can have one of these names too, and is then known by its columns.
_OF_THE_CYCLE = (ORDER_BOOK, RECEIPTS, LAST_PLAN, DECISIONS)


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
    return grid.table or (PurePath(grid.name).stem if grid.delimiter else grid.name)


def is_named_as(grid: Grid, table: str) -> bool:
    """By the table's own name, and no other word for it."""
    return name_key(sheet_title(grid)) in (name_key(table), name_key(SHEET_NAMES.get(table, table)))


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
    if named == PAST_STOCK and not insisted and not any(f.has(named, ONE_PERIOD) for f in sheet):
        named = STOCK
    if named == OFFERS and not insisted and any(map(_lists_suppliers, sheet)):
        named = SUPPLIERS
    if named in _OF_THE_CYCLE and not insisted and not any(_is_own(f, named) for f in sheet):
        named = None
    if named == SITES and not insisted and not any(map(_lists_sites, sheet)):
        named = None
    unclaimed = named
    for found in sheet:
        titled = table_named(" ".join((found.block.title, *found.block.header.groups)))
        by_columns = _by_columns(found)
        if found.chosen.table is not None:
            found.table, found.is_named = found.chosen.table or None, True
        elif unclaimed and (
            _fits(found, unclaimed, None if insisted else by_columns)
            or (len(sheet) == 1 and _is_by_its_own_name(found, unclaimed))
        ):
            found.table, found.is_named, unclaimed = unclaimed, True, None
        elif titled and _fits(found, titled, by_columns) and (titled != INPUT or not by_columns):
            found.table, found.is_named = titled, True
        elif not insisted and not _lacks_a_column(found, unclaimed, by_columns):
            found.table = by_columns
    largest = max(sheet, key=lambda found: len(found.block.rows))
    is_exact = named and name_key(sheet_title(largest.block.grid)) in TABLE_ALIASES[named]
    if (insisted or is_exact) and not any(f.table or f.chosen.table is not None for f in sheet):
        largest.table, largest.is_named = named, True


def _lists_suppliers(found: Found) -> bool:
    """A sheet named Suppliers that has items and prices is their offers."""
    if not found.is_complete(SUPPLIERS) or found.has(OFFERS, "Price", "Pack price", "Pack size"):
        return False
    return not found.has(OFFERS, "Item") or found.has(SUPPLIERS, *_OF_A_SUPPLIER)


def _lists_sites(found: Found) -> bool:
    """A sheet named Facilities may as well have their stock or use."""
    is_by_item = found.has(STOCK, "Quantity") or found.has(HISTORY, "Quantity", ONE_PERIOD)
    return found.is_complete(SITES) and not is_by_item and not found.has(INPUT, "Price")


def _is_own(found: Found, table: str) -> bool:
    needed = ("Quantity", "Price") if table == ORDER_BOOK else ()
    return found.is_complete(table) and all(found.has(table, name) for name in needed)


def _is_by_its_own_name(found: Found, table: str) -> bool:
    """A sheet named Stock is the stock, whatever else its columns say of the items."""
    return is_named_as(found.block.grid, table) and found.is_complete(table)


def is_record_of_use(found: Found) -> bool:
    """Whether its rows say what went out of the store, and when."""
    fields = found.fields_as(HISTORY)
    index = index_of(fields, "Quantity")
    if index is None or not found.is_complete(HISTORY) or found.has(HISTORY, ONE_PERIOD):
        return False
    header = header_words(found.block, index)
    if _FORESEEN.search(header) or (
        found.has(INPUT, MONTHLY_USE) and not found.has(HISTORY, PAST_STOCK)
    ):
        return False
    if USE_WORDS.search(header) or found.key_of(HISTORY, "Quantity") in CONSUMPTION_KEYS:
        return True
    if found.has(HISTORY, DAYS_OUT, PAST_STOCK):
        return True
    kinds = [i for i, role in found.roles_as(HISTORY).items() if role is Role.MOVEMENT]
    said = {as_text(cell) for index in kinds for cell in set(found.block.columns[index])}
    return Movement.USE in map(movement_of, said)


def is_due(found: Found) -> bool:
    """Whether a column is surely the date on which an order arrives."""
    fields = found.fields_as(OPEN_ORDERS)
    index = index_of(fields, "Arrives")
    return index is not None and (
        fields[index].is_guess or found.block.headings[index].key in ARRIVAL_KEYS
    )


def _by_its_dates(found: Found) -> str | None:
    """Items, quantities and dates can be many things, and the dates' header may say which."""
    index = index_of(found.fields_as(DEMAND), "Period")
    assert index is not None
    header = header_words(found.block, index)
    if COUNT_WORDS.search(header):
        return STOCK
    if _OF_AN_ORDER.search(header) or RECEIPT_WORDS.search(header):
        return None
    is_foreseen = _FORESEEN.search(spaced(found.key_of(DEMAND, "Quantity")))
    days = days_in(found.block.columns[index][:_DATES_LOOKED_AT]).values()
    is_past = EVENT_WORDS.search(header) or (are_days_apart(days) and not is_foreseen)
    return HISTORY if is_past else DEMAND


def _lacks_a_column(found: Found, named: str | None, by_columns: str | None) -> bool:
    """A supplier or a pack size does not make Offers of a sheet named Stock or Open orders."""
    is_own = named in (STOCK, OPEN_ORDERS, LOCKS) and is_named_as(found.block.grid, named or "")
    return is_own and by_columns == OFFERS and not found.export


def _fits(found: Found, table: str, by_columns: str | None) -> bool:
    if table in _OF_THE_CYCLE:
        return _is_own(found, table)
    if table == SITES:
        return _lists_sites(found)
    if SCHEMA[table].has_periods:
        return set(missing_fields(table, found.fields_as(table))) <= {"Item"}
    if found.export and by_columns:
        return table == by_columns
    if table == INPUT:
        is_lots = by_columns == STOCK and found.has(STOCK, "Lot") and not found.is_priced_list
        is_other = by_columns not in (None, INPUT, OFFERS, VED, STOCK) or is_lots
        return not is_other and bool(found.fields_as(INPUT))
    if table in (STOCK, VED, OFFERS) and by_columns == INPUT and describes_items(found):
        return False
    if table == STOCK and by_columns == INPUT and found.has(INPUT, "Price", "Pack price"):
        return is_named_as(found.block.grid, STOCK)
    needs_more = {OFFERS: TERMS, VED: ("VED", "Name")}.get(table)
    return found.is_complete(table) and (not needs_more or found.has(table, *needs_more))


def describes_items(found: Found) -> bool:
    is_flat_demand = found.has(INPUT, MONTHLY_USE) and not found.has(DEMAND, "Period", ONE_PERIOD)
    return is_flat_demand or found.has(INPUT, *OF_THE_ITEM)


def _has_running_balance(found: Found) -> bool:
    fields = found.fields_as(STOCK)
    item, own = index_of(fields, "Item"), index_of(fields, "Quantity")
    if item is None or own is None:
        return False
    others = (index for index in found.block.columns if index not in fields)
    return running_balance(found.block, [item], [*others, own]) == own


def _by_columns(found: Found) -> str | None:
    if export := found.export:
        return INPUT if export.table == HISTORY and not found.is_complete(HISTORY) else export.table
    periods = sum(field.name == ONE_PERIOD for field in found.fields_as(DEMAND).values())
    of_items = describes_items(found)
    if periods > of_items and (found.has(DEMAND, "Item") or periods > 2):
        return DEMAND
    as_settings = found.fields_as(SETTINGS)
    if found.is_complete(SETTINGS) and not any(field.is_guess for field in as_settings.values()):
        labels = found.block.columns[index_of(as_settings, "Setting") or 0]
        if names_settings(labels):
            return SETTINGS
    if found.is_complete(ANSWERS):
        return ANSWERS
    if not found.has(INPUT, "Item"):
        is_named = found.key_of(SITES, SITE).startswith(("site", "facility"))
        if is_named and _lists_sites(found) and found.has(SITES, "Region", "Kind", SITE_MONTHS):
            return SITES
        if _lists_suppliers(found) and found.has(
            SUPPLIERS, *_OF_A_SUPPLIER, DELIVERY_FEE, MINIMUM_VALUE
        ):
            return SUPPLIERS
        if found.is_complete(RATES_TABLE):
            return RATES_TABLE
        # Months with amounts may as well be past spending.
        is_budget = (
            found.has(BUDGETS, "From") or found.key_of(BUDGETS, "Amount") in TABLE_ALIASES[BUDGETS]
        )
        whole = filter(found.is_complete, (BUDGETS, STORAGE) if is_budget else (STORAGE,))
        return next(whole, INPUT if len(found.fields_as(INPUT)) > 2 else None)
    is_receipt = found.has(OPEN_ORDERS, ORDER_NUMBER) and found.has(OPEN_ORDERS, "Received")
    if is_receipt and not found.has(OPEN_ORDERS, "Quantity"):
        return RECEIPTS
    if is_record_of_use(found) and not (of_items and found.has_one_row_an_item):
        return HISTORY
    if not of_items and _has_running_balance(found):
        return STOCK
    on_hand = found.key_of(STOCK, "Quantity") in ON_HAND_KEYS
    if is_due(found) and found.is_complete(OPEN_ORDERS) and not on_hand and not of_items:
        return OPEN_ORDERS
    is_quote = found.has(OFFERS, "Price", "Pack price") and not found.has(STOCK, "Quantity")
    if found.has(STOCK, "Lot") or (found.has(STOCK, "Expires") and not of_items and not is_quote):
        return INPUT if found.has(INPUT, "Safety stock") else STOCK
    if of_items:
        return INPUT
    if found.is_complete(LOCKS) and found.has(LOCKS, "Supplier"):
        # With prices or plain dates, it is more likely a record of past purchases.
        is_record = found.has(OFFERS, "Price") or found.key_of(LOCKS, "Period") in ("date", "fecha")
        return None if is_record else LOCKS
    if found.is_complete(DEMAND):
        is_past = found.key_of(DEMAND, "Quantity") in CONSUMPTION_KEYS
        return (
            HISTORY if is_past else _by_its_dates(found) if found.has(DEMAND, "Period") else DEMAND
        )
    has_terms, has_class = found.has(OFFERS, *TERMS), found.has(VED, "VED")
    if on_hand:
        return INPUT if has_terms or has_class else STOCK
    if has_terms:
        is_list = has_class or (found.has(INPUT, "Name") and not found.has(OFFERS, "Supplier"))
        return INPUT if is_list else OFFERS
    if has_class:
        return VED
    return INPUT if found.has(INPUT, "Name") and not found.has(STOCK, "Quantity") else None
