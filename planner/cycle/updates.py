"""The files that come at a period's end: a stock count, use, receipts and open orders."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from planner.cycle.plain_sheets import is_unknown_list, with_tables_meant
from planner.tables import Choices, Fault, InputError, Reading, SheetReading, Source, Tables, read
from planner.tables.building.case import Case
from planner.tables.dates import Span
from planner.tables.reading.aliases import CONSUMPTION_KEYS
from planner.tables.reading.fields import ONE_PERIOD
from planner.tables.reading.understanding import CountDate
from planner.tables.schema import (
    ANSWERS,
    DEMAND,
    HISTORY,
    INPUT,
    LAST_PLAN,
    ORDER_BOOK,
    SITE,
    STOCK,
)
from planner.tables.tables import Content
from planner.tables.text import name_key
from planner.tables.timeline import header_period
from planner.words import say

_NO_CHOICES = Choices()
_OF_THE_STOCK = {"Initial inventory": "Quantity", "Expires": "Expires"}


@dataclass(frozen=True)
class Updates:
    """`contents` has the tables that the files gave, and `answers` the table of those in force.

    A History with one column that names no period is the use of all the periods that close.
    """

    contents: Mapping[str, Content] = field(default_factory=dict)
    answers: Content | None = None
    count_date: CountDate | None = None
    sheets: tuple[SheetReading, ...] = ()
    warnings: tuple[Fault, ...] = ()


NO_UPDATES = Updates()


def read_updates(
    tables: Tables,
    sources: Sequence[Source],
    periods: int = 1,
    answers: Mapping[str, str] | None = None,
    choices: Choices = _NO_CHOICES,
) -> Updates:
    """Raises InputError for a file that cannot be read, or that gives nothing."""
    # With the old lots in view, the reader would prefer them to a stock report's balances.
    bare = [replace(content, remarks=()) for content in tables.contents.values()]
    onto = tables.with_content(*bare, Content.of(STOCK, {}))

    def reading_by(chosen: Choices) -> Reading:
        return read(sources, onto=onto, choices=chosen, updating=True, answers=answers)

    reading = reading_by(choices)
    if (meant := with_tables_meant(reading.sheets, choices)) != choices:
        reading, choices = reading_by(meant), meant
    contents = _contents(reading)
    is_only_use = _is_use(contents.get(DEMAND), tables, periods) and HISTORY not in contents
    if is_only_use:
        use = contents.pop(DEMAND)
        cells = {name: use.columns[name] for name in ("Item", *use.periods, SITE)}
        contents[HISTORY] = replace(use, name=HISTORY, columns=cells)
    elif bare_use := _bare_use(reading.sheets):
        sheet, column = bare_use
        as_use = choices.with_table(sheet.key, HISTORY).with_field(sheet.key, column, ONE_PERIOD)
        if sheet.table in (STOCK, INPUT):
            # It is read twice, and neither reading may call the other's columns unused.
            for other in (c for c in sheet.columns if c.field not in (None, "Item", SITE)):
                as_use = as_use.with_field(sheet.key, other.key, None)
            again = reading_by(as_use)
            reading = reading_by(choices.with_field(sheet.key, column, None))
        else:
            reading = again = reading_by(as_use)
        contents = _contents(reading) | {HISTORY: again.tables.contents[HISTORY]}
    if INPUT in contents and STOCK not in contents:
        contents = _with_count_from_items(contents, tables)
    _refuse_the_useless(reading, contents, choices)
    remarks = (fault for each in contents.values() for fault in each.remarks)
    return Updates(
        contents=contents,
        answers=reading.tables.contents[ANSWERS],
        count_date=reading.count_date,
        sheets=reading.sheets,
        warnings=tuple(dict.fromkeys(f for f in remarks if not f.is_error)),
    )


def _contents(reading: Reading) -> dict[str, Content]:
    return {name: reading.tables.contents[name] for name in reading.replaced if name != ANSWERS}


def _is_use(demand: Content | None, tables: Tables, periods: int) -> bool:
    """Nobody gives a demand for periods that are over."""
    if demand is None or not demand.periods:
        return False
    timeline = Case(tables).horizon.timeline
    whens = list(map(header_period, demand.periods))
    if all(isinstance(when, Span) for when in whens) and timeline.start:
        return all(timeline.period_of(when) <= periods for when in whens if when)
    return len(whens) <= periods


def _bare_use(sheets: Iterable[SheetReading]) -> tuple[SheetReading, str] | None:
    """A column of use in a sheet that does not say when."""
    if any(sheet.table == HISTORY and not sheet.missing for sheet in sheets):
        return None
    for sheet in sheets:
        if sheet.table in (None, HISTORY, DEMAND, STOCK, INPUT):
            for column in sheet.columns:
                is_its_figure = sheet.table == HISTORY and column.field == "Quantity"
                is_free = column.field is None or bool(sheet.missing)
                if is_its_figure or (is_free and name_key(column.header) in CONSUMPTION_KEYS):
                    return sheet, column.key
    return None


def _with_count_from_items(contents: dict[str, Content], tables: Tables) -> dict[str, Content]:
    """A count with names or prices looks like a list of items, and must not replace that."""
    listed, stored = contents[INPUT], tables.contents[INPUT]
    counted = [i for i, cell in enumerate(listed.columns["Initial inventory"]) if cell is not None]
    if not counted:
        return contents
    kept = listed.keeping(counted)
    columns = {new: kept.columns[old] for old, new in {"Item": "Item", **_OF_THE_STOCK}.items()}
    origins = [
        replace(origin, elsewhere={new: origin.place(old) for old, new in _OF_THE_STOCK.items()})
        for origin in kept.origins
    ]
    count = Content.of(STOCK, columns, origins)
    is_whole = _filled(stored) - _OF_THE_STOCK.keys() <= _filled(listed)
    if is_whole and set(stored.columns["Item"]) <= set(listed.columns["Item"]):
        return contents | {STOCK: count}
    others = {name: content for name, content in contents.items() if name != INPUT}
    remarks = tuple(replace(fault, table=STOCK, row=None) for fault in listed.remarks)
    return others | {STOCK: replace(count, remarks=remarks)}


def _filled(content: Content) -> set[str]:
    return {name for name, cells in content.columns.items() if cells.count(None) < len(cells)}


def _refuse_the_useless(
    reading: Reading, contents: Mapping[str, Content], choices: Choices
) -> None:
    """A period that starts without a file that was meant for it cannot be told from a right one."""
    what = say("It is not recognised as a stock count, use, receipts or open orders.")
    remedy = say("Name it Stock, History, Receipts or Open orders, and head it as in the manual.")
    faults = [Fault.error(file, "", what, remedy) for file in reading.unread_files]
    for sheet in reading.sheets:
        is_named = sheet.name.partition(", ")[0] in reading.unread_files
        if is_unknown_list(sheet) and not is_named and choices.of(sheet.key).table is None:
            faults.append(Fault.error(sheet.name, "", what, remedy))
        elif sheet.table in (ORDER_BOOK, LAST_PLAN):
            whole = say("It is a whole plan, and not one period's figures.")
            faults.append(Fault.error(sheet.name, "", whole, say("Leave it out.")))
        elif sheet.table == STOCK and not len(contents.get(STOCK, ())):
            empty = say("The count has no rows, so every item would be left with no stock.")
            faults.append(Fault.error(sheet.name, "", empty, say("Export it again.")))
    if faults:
        raise InputError(faults)
