"""What only the whole upload can say about each of its blocks."""

from collections.abc import Sequence
from datetime import date

from planner.domain.today import today
from planner.tables.dates import Span
from planner.tables.reading.events import days_in
from planner.tables.reading.fields import (
    ONE_PERIOD,
    index_of,
    names_in,
)
from planner.tables.reading.found import Found
from planner.tables.reading.headings import heading_of
from planner.tables.reading.recognition import (
    describes_items,
    is_named_as,
    is_record_of_use,
    table_of,
)
from planner.tables.schema import (
    DEMAND,
    HISTORY,
    INPUT,
    OFFERS,
    PAST_STOCK,
    SCHEMA,
    STOCK,
    VED,
)
from planner.tables.text import as_text
from planner.words import say

_DATES_LOOKED_AT = 2000
_LONGEST_USUAL_PLAN = 24


def settle(upload: Sequence[Found], *, has_items: bool, updating: bool) -> None:
    """Decide what a block alone leaves open. `has_items` says that items are loaded already."""
    _tell_history_from_demand(upload)
    _place_ledgers(upload, has_items=has_items)
    _place_price_lists(upload, has_items=has_items)
    _prefer_own_names(upload)
    tables = {found.table for found in upload}
    if INPUT not in tables and not updating:
        _find_items(
            upload, needed=not has_items or bool(tables & {DEMAND, HISTORY}), has_items=has_items
        )
    for found in () if tables & {DEMAND, HISTORY} else upload:
        if found.table == INPUT and not found.chosen.table and found.has(DEMAND, ONE_PERIOD):
            found.table, found.with_items = DEMAND, True


def _place_ledgers(upload: Sequence[Found], *, has_items: bool) -> None:
    """Use and balances give both History and Stock, or only Stock where the use is given too."""
    ledgers = [
        found
        for found in upload
        if found.table in (STOCK, HISTORY)
        and not found.chosen.table
        and not (found.table == HISTORY and found.is_named)
        and found.has(HISTORY, PAST_STOCK)
        and is_record_of_use(found)
    ]
    others = {found.table for found in upload if found not in ledgers}
    for found in ledgers:
        is_daily = bool(days_in(found.block.columns[_period_index(found)][:_DATES_LOOKED_AT]))
        is_named = found.table == STOCK and found.is_named
        if _has_own_name(found) and has_items:
            continue
        is_spare = HISTORY in others or (DEMAND in others and (is_daily or is_named))
        found.table = STOCK if is_spare and found.is_complete(STOCK) else HISTORY


def _period_index(found: Found) -> int:
    return index_of(found.fields_as(HISTORY), "Period") or 0


def _place_price_lists(upload: Sequence[Found], *, has_items: bool) -> None:
    """Beside a list of items, codes with names and prices are a supplier's offers."""
    lists = [
        found
        for found in upload
        if found.table == INPUT
        and not (found.chosen.table or found.export or _has_own_name(found))
        and found.is_price_list
    ]
    others = {found.table for found in upload if found not in lists}
    is_update = has_items and others.isdisjoint((DEMAND, HISTORY))
    for found in lists:
        if INPUT in others or (is_update and (found.is_order_form or not found.is_named)):
            found.table = OFFERS


def is_suppliers_list(found: Found) -> bool:
    """Whether it is known only by its prices, and so need not list just the store's items."""
    is_items = found.table == INPUT and table_of(found.block.grid, is_only_sheet=True) == INPUT
    if found.table not in (INPUT, OFFERS) or _has_own_name(found):
        return found.table == OFFERS and found.is_order_form and not found.has_own_headers
    return (
        found.is_order_form
        or (not is_items and not found.has_own_headers and found.is_price_list)
        or (found.table == INPUT and table_of(found.block.grid, is_only_sheet=True) == OFFERS)
    )


def _dates(found: Found) -> list[date]:
    fields, block = found.fields, found.block
    headings = [block.headings[i] for i, field in fields.items() if field.name == ONE_PERIOD]
    headings += [heading_of(as_text(cell)) for cell in set(found.cells("Period"))]
    apart = set(zip(found.cells("Year"), found.cells("Period"), strict=False))
    headings += [heading_of(f"{as_text(year)} {as_text(month)}") for year, month in apart]
    whens = [h.moment.day_first or h.moment.month_first for h in headings if h.moment]
    return [when.last for when in whens if isinstance(when, Span)]


def _tell_history_from_demand(upload: Sequence[Found]) -> None:
    demands = {found: _dates(found) for found in upload if found.table == DEMAND}
    latest_start = max((min(dates) for dates in demands.values() if dates), default=date.min)
    is_alone = sum(bool(found.table) for found in upload) == 1
    for found, dates in demands.items():
        if found.is_named or not dates:
            continue
        is_past = max(dates) < today()
        beside_demand = len(demands) > 1 and (max(dates) < latest_start or [] in demands.values())
        is_record = len(dates) > _LONGEST_USUAL_PLAN or found.block.grid.is_rearranged
        if beside_demand or (is_past and (is_alone or is_record)):
            found.table = HISTORY
        elif is_past:
            what = say(
                "The sheet is read as {demand}, though its periods are all in the past.",
                demand=say(DEMAND),
            )
            found.warn(
                what, say("If it is past consumption, name it {history}.", history=say(HISTORY))
            )


def _prefer_own_names(upload: Sequence[Found]) -> None:
    """Beside a sheet named Stock, "Stock (old)" is not more stock."""
    own = {
        (_workbook(found), found.table): found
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
            found.warn(
                say("The sheet is hidden, and is not read as {table}.", table=say(table)),
                _rename(table),
            )
        elif found.export or (preferred and preferred.block.grid.name == grid.name):
            continue
        elif preferred and not _adds_columns(found, preferred):
            found.table = None
            what = say(
                "It looks like {table} too, but only {grid} is read.",
                table=say(table),
                grid=preferred.block.grid.name,
            )
            found.warn(what, say("If it is needed, move its rows there."))
        elif not found.is_named and _workbook(found) in named:
            found.warn(
                say("It is read as {table}, going by its columns.", table=say(table)),
                say("Remove it if it is not."),
            )


def _adds_columns(found: Found, preferred: Found) -> bool:
    """Whether it says other things about the items, and so is no copy."""
    own = names_in(found.fields) - {"Item", "Name"}
    return found.table == INPUT and bool(own) and own.isdisjoint(names_in(preferred.fields))


def _workbook(found: Found) -> str:
    """All the text files together count as one workbook."""
    return "" if found.block.grid.delimiter else found.block.grid.file


def _has_own_name(found: Found) -> bool:
    return is_named_as(found.block.grid, found.table or "")


def _rename(table: str) -> str:
    return say("If it is needed, name it {table}.", table=say(table))


def _find_items(upload: Sequence[Found], *, needed: bool, has_items: bool) -> None:
    """With no Input data, a table with one row an item stands in for it."""
    for found in upload:
        if found.table and SCHEMA[found.table].has_periods and found.has(DEMAND, ONE_PERIOD):
            facts = names_in(found.fields_as(found.table, True)) - names_in(found.fields) - {"Name"}
            # Beside items that are loaded, a table that says it is Demand is only that.
            is_only_that = found.export or (found.is_named and len(upload) == 1)
            if len(facts) > has_items and not (has_items and is_only_that):
                found.with_items = True
                return
    for table in (OFFERS, STOCK, VED) if needed else ():
        for found in upload:
            if found.table != table or found.chosen.table or found.export or _has_own_name(found):
                continue
            is_lots = found.has(STOCK, "Lot", "Expires")
            if found.is_priced_list if is_lots else found.has_one_row_an_item:
                found.table = INPUT
                return
    for found in upload if needed else ():
        if found.table in (OFFERS, STOCK, VED) and not found.chosen.table:
            says_more = describes_items(found) or (found.table == STOCK and found.is_priced_list)
            if says_more and found.has_one_row_an_item:
                found.table = INPUT
                return
    for found in upload if needed and not has_items else ():
        if (
            found.table == HISTORY
            and found.has(HISTORY, "Period")
            and found.has(INPUT, "Price", "Pack price")
        ):
            found.with_items = True
            return
