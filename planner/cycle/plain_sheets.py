"""Sheets that say too little for the reader, but enough at the end of a period."""

from collections import Counter
from collections.abc import Sequence

from planner.tables import Choices, SheetReading
from planner.tables.reading.aliases import CLOSING_KEYS, PLAIN_QUANTITY_KEYS
from planner.tables.reading.by_content import COUNT_WORDS, USE_WORDS
from planner.tables.schema import HISTORY, RECEIPTS, STOCK
from planner.tables.text import name_key, stems, words

_NAMES = (
    (HISTORY, USE_WORDS),
    (HISTORY, stems("use, uso")),
    (STOCK, COUNT_WORDS),
    (RECEIPTS, stems("deliver*, receiv*, receipt*, grn, entregas, livraison*")),
)
_SOMETHING_ELSE = stems(
    "open, pending, due, expected, outstanding, planned, late, order*, transit, expir*, damag*, "
    "los*, adjust*, return*, safety, min*, max*"
)


def with_tables_meant(sheets: Sequence[SheetReading], choices: Choices) -> Choices:
    """A list of quantities goes by its name, and a report's closing stock is a count."""
    files = Counter(sheet.name.rpartition(", ")[0] for sheet in sheets if sheet.rows)
    has_count = any(sheet.table == STOCK for sheet in sheets)
    for sheet in (each for each in sheets if choices.of(each.key).table is None):
        file, _, title = sheet.name.rpartition(", ")
        closing = [column for column in sheet.columns if name_key(column.header) in CLOSING_KEYS]
        is_unread = sheet.table is None or (sheet.table == HISTORY and bool(sheet.missing))
        if is_unread and len(closing) == 1 and not has_count:
            choices = choices.with_table(sheet.key, STOCK)
            choices = choices.with_field(sheet.key, closing[0].key, "Quantity")
        elif is_unknown_list(sheet):
            name = _words_in(sheet.name if files[file] == 1 else title)
            meant = {table for table, names in _NAMES if names.search(name)}
            if len(meant) == 1 and not _SOMETHING_ELSE.search(name):
                choices = choices.with_table(sheet.key, meant.pop())
    return choices


def is_unknown_list(sheet: SheetReading) -> bool:
    keys = (name_key(column.header) for column in sheet.columns)
    return sheet.table is None and bool(sheet.rows) and not PLAIN_QUANTITY_KEYS.isdisjoint(keys)


def _words_in(name: str) -> str:
    return " ".join(word.rstrip("0123456789") for word in words(name))
