"""Several sheets or files that hold parts of one table."""

from collections.abc import Sequence
from dataclasses import replace

from planner.tables.faults import Fault, quoted, some_of
from planner.tables.schema import DEMAND, INPUT, PAST_TABLES, SETTINGS, SITE, STOCK, VED
from planner.tables.tables import Content, Origin
from planner.tables.text import Cell, as_text
from planner.words import say

_KEYS = {INPUT: "Item", VED: "Item", SETTINGS: "Setting"} | dict.fromkeys(
    (DEMAND, *PAST_TABLES), "Item"
)
_MOST_CONFLICTS = 20


def merged(parts: Sequence[Content]) -> Content:
    filled = [part for part in parts if len(part)] or [parts[0]]
    if filled[0].name == STOCK:
        filled = _with_expiry_dates(filled)
    if len(filled) == 1:
        return filled[0]
    return _joined(filled) if filled[0].name in _KEYS else _appended(filled)


def _joined(parts: Sequence[Content]) -> Content:
    """One row an item, with the cells of all the parts. They must not disagree."""
    name = parts[0].name
    records: list[dict[str, Cell]] = []
    origins: list[Origin] = []
    positions: dict[tuple[Cell, Cell], int] = {}
    conflicts = []
    for part in parts:
        earlier = dict(positions)
        for record, origin in zip(part.records(), part.origins, strict=True):
            code = record[_KEYS[name]]
            key = (code, record.get(SITE))
            position = earlier.pop(key, None) if code else None
            if position is None:
                positions.setdefault(key, len(records))
                records.append(record)
                origins.append(origin)
                continue
            kept, first = records[position], origins[position]
            places = dict(first.elsewhere or {})
            for column, cell in record.items():
                if kept.get(column) is None and cell is not None:
                    kept[column], places[column] = cell, origin.place(column)
                elif cell not in (None, kept.get(column)) and column != "Name":
                    here, there = origin.place(column), first.place(column)
                    what = say(
                        "{code} has {cell} for {column} here, but {kept} in {sheet}, {place}.",
                        code=as_text(code),
                        cell=quoted(as_text(cell)),
                        column=say(column),
                        kept=quoted(as_text(kept[column])),
                        sheet=there.sheet,
                        place=there.cell,
                    )
                    conflicts.append(
                        Fault.error(here.sheet, here.cell, what, say("Keep one of them."))
                    )
            origins[position] = replace(first, elsewhere=places)
    periods = dict.fromkeys(period for part in parts for period in part.periods)
    content = Content.of_records(name, records, periods, origins)
    return replace(content, remarks=tuple(conflicts[:_MOST_CONFLICTS]))


def _appended(parts: Sequence[Content]) -> Content:
    name = parts[0].name
    records = [record for part in parts for record in part.records()]
    content = Content.of_records(name, records, (), (o for part in parts for o in part.origins))
    sheets = list(dict.fromkeys(part.origin(0).sheet for part in parts))
    if len(sheets) == 1:
        return content
    what = say(
        "{sheets} are all read as {name}, and all their rows count.",
        sheets=some_of(sheets),
        name=say(name),
    )
    return replace(content, remarks=(Fault.warning(sheets[1], "", what, say("Remove any copy.")),))


def _with_expiry_dates(parts: list[Content]) -> list[Content]:
    """Some systems export each lot's quantity in one report, and its expiry in another."""
    counted = [part for part in parts if "Quantity" in part.origin(0).letters]
    if not counted or len(counted) == len(parts):
        return parts
    dates = {
        (record["Item"], record["Lot"]): record["Expires"]
        for part in parts
        if "Quantity" not in part.origin(0).letters
        for record in part.records()
    }
    return [
        part.with_columns(
            {"Expires": [r["Expires"] or dates.get((r["Item"], r["Lot"])) for r in part.records()]}
        )
        for part in counted
    ]
