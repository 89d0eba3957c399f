"""Tables from different systems, which name the items differently or list different ones."""

import re
from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import replace

from planner.tables.faults import Fault, items_named, quoted, rows_counted
from planner.tables.reading.fields import index_of
from planner.tables.reading.found import Found
from planner.tables.schema import DEMAND, HISTORY, INPUT, OFFERS, SCHEMA
from planner.tables.tables import Content
from planner.tables.text import Cell, as_text, column_letter
from planner.words import plural, say

_MOST_ROWS = 50_000
_BRACKETED = re.compile(r"\[([^]]+)\] ")


def match_code_columns(used: Sequence[Found], known: Set[str]) -> None:
    """Of several codes and a name, the item's is the one that the other tables use."""
    by_item = [found for found in used if "Item" in SCHEMA[found.table or ""].column_names]
    series = [found for found in by_item if found.table in (DEMAND, HISTORY)]
    lists = [found for found in by_item if found.table == INPUT]
    for found in (*lists, *(found for found in by_item if found not in lists)):
        others = series if found in lists else lists
        codes = {code for other in others for code in _codes(other.cells("Item"))}
        _match(found, codes or known)


def _codes(cells: Iterable[Cell]) -> set[str]:
    return set(map(as_text, set(cells) - {None}))


def _match(found: Found, codes: Set[str]) -> None:
    block, own = found.block, index_of(found.fields, "Item")
    if not block.rows or "Item" in found.chosen.fields.values():
        return
    present = _codes(found.cells("Item"))
    if own is not None and present.isdisjoint(codes) and _take_bracketed(found, own, codes):
        return
    name = index_of(found.fields_as(INPUT), "Name")
    if not present or len(present & codes) < min(len(present), len(codes)) / 2:
        hits = {
            index: len(_codes(block.columns[index][:_MOST_ROWS]) & codes)
            for index in block.columns
            if (index not in found.fields or index == name) and _may_be_codes(found, index)
        }
        best = max(hits, key=hits.__getitem__, default=None)
        if best is None or hits[best] <= 2 * len(present & codes):
            best = None if present or own is None else name
        if best is not None:
            _take(found, own, best, is_empty=not present)
            return
    if own is not None and name is not None and None in block.columns[own]:
        _fill_from_names(found, own, name, codes)


def _take_bracketed(found: Found, own: int, codes: Set[str]) -> bool:
    """Some systems show an item as "[A12] Gauze"."""
    block = found.block
    matches = {cell: _BRACKETED.match(as_text(cell)) for cell in set(block.columns[own])}
    inner = {cell: match[1] for cell, match in matches.items() if match}
    if codes.isdisjoint(inner.values()):
        return False
    for at, cell in enumerate(block.columns[own]):
        block.columns[own][at] = block.grid.rows[block.rows[at]][own] = inner.get(cell, cell)
    what = say(
        "The items' codes are read from the brackets in column {text}.",
        text=quoted(block.headings[own].text),
    )
    found.warn(what, "", block.header_cell(own))
    return True


def _may_be_codes(found: Found, index: int) -> bool:
    """A row number or a quantity can equal a code such as 7 by chance."""
    cells = found.block.columns[index][:50]
    is_worded = any(not as_text(cell).isdigit() or len(as_text(cell)) > 4 for cell in cells if cell)
    return is_worded or found.block.headings[index].is_item


def _take(found: Found, own: int | None, best: int, *, is_empty: bool) -> None:
    block = found.block
    new = quoted(block.headings[best].text or column_letter(best))
    if own is None:
        what = say(
            "Column {new} is read as the items' codes, since the other tables use it.", new=new
        )
    elif is_empty:
        what = say(
            "Column {text} is empty, so {new} names the items.",
            text=quoted(block.headings[own].text),
            new=new,
        )
    else:
        what = say(
            "Column {new} is read as the items' codes, since the other tables use it and not "
            "{text}.",
            new=new,
            text=quoted(block.headings[own].text),
        )
    found.warn(what, "", block.header_cell(best))
    found.assume(best, "Item")


def _fill_from_names(found: Found, own: int, name: int, codes: Set[str]) -> None:
    block = found.block
    rows = zip(block.columns[own], block.columns[name], strict=True)
    filled = [at for at, (code, text) in enumerate(rows) if not code and as_text(text) in codes]
    for at in filled:
        block.columns[own][at] = block.grid.rows[block.rows[at]][own] = block.columns[name][at]
    if filled:
        what = say(
            "Column {text} is blank in {rows}, so {other} names those items.",
            text=quoted(block.headings[own].text),
            rows=rows_counted(len(filled)),
            other=quoted(block.headings[name].text),
        )
        found.warn(what, "", block.header_cell(own))


def without_items(content: Content, codes: Collection[Cell]) -> Content:
    if not codes or "Item" not in content.columns:
        return content
    kept = [row for row, code in enumerate(content.columns["Item"]) if code not in codes]
    return content if len(kept) == len(content) else content.keeping(kept)


def fitted_price_list(content: Content, planned: Set[str], used: Set[str]) -> Content:
    """A supplier sells more than the store plans. As the list of items, it may lack some `used`."""
    codes = set(map(as_text, content.columns["Item"])) - {""}
    if planned.isdisjoint(codes):
        return content
    sheet, remarks = content.origin(0).sheet, []
    if spare := sorted(codes - planned):
        what = plural(
            "{count} item of the price list is in no other table, and is left out: {items}.",
            "{count} items of the price list are in no other table, and are left out: {items}.",
            len(spare),
            items=items_named(spare),
        )
        remarks.append(Fault.warning(sheet, "", what, say("To plan one, give its demand.")))
        content = without_items(content, set(spare))
    if content.name != OFFERS:
        content = content.appending([{"Item": code} for code in sorted(used - codes)])
    return replace(content, remarks=(*content.remarks, *remarks))
