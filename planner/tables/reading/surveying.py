"""A first look over an upload, for what each block's reading needs to know of the others."""

from collections.abc import Iterator, Mapping, Sequence

from planner.tables.building.settings import conventions_of
from planner.tables.packs import units_in
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.asking import slug
from planner.tables.reading.conventions import Evidence
from planner.tables.reading.found import Found
from planner.tables.reading.periods import days_by_name
from planner.tables.reading.roles import Role
from planner.tables.reading.surroundings import Surroundings
from planner.tables.schema import DEMAND, HISTORY, INPUT, OFFERS, SCHEMA, SETTINGS, STOCK
from planner.tables.tables import Content, Tables
from planner.tables.text import Cell, as_text


def surroundings_of(
    used: Sequence[Found], base: Tables, answers: Mapping[str, str], *, is_one_table: bool
) -> Surroundings:
    # The upload's own Settings can say how its other cells are written.
    for found in (found for found in used if found.table == SETTINGS):
        given = {name: found.cells(name) for name in SCHEMA[SETTINGS].column_names}
        if all(given.values()):
            base = base.with_content(Content.of(SETTINGS, given))
    series = [found for found in used if found.table in (DEMAND, HISTORY) and found.block.rows]
    kept = {DEMAND, HISTORY} - {found.table for found in series}
    return Surroundings(
        evidence=Evidence(used, conventions_of(base)),
        answers=answers,
        pack_sizes=_pack_sizes(used, base),
        unit_names=dict(_unit_names(used)),
        stated_days=figure(base.setting("Days per period"))
        or next(map(days_by_name, series), None),
        gives_stock=not is_one_table and not _has_stock(used, base),
        series=[base.contents[name] for name in sorted(kept) if base.row_count(name)],
    )


def _has_stock(used: Sequence[Found], base: Tables) -> bool:
    """Lots with expiry dates are not given up for a report's plain balances."""
    if any(found.block.rows for found in used if found.table == STOCK):
        return True
    if any(cell is not None for found in used for cell in found.cells("Initial inventory")):
        return True
    has_dates = any(any(found.cells("Expires")) for found in used if found.table == HISTORY)
    return any(base.contents[STOCK].columns["Expires"]) and not has_dates


def _pack_sizes(used: Sequence[Found], base: Tables) -> dict[Cell, float]:
    """Of the items that have just one."""
    sizes: dict[Cell, set[object]] = {}
    for table in (INPUT, OFFERS):
        own = [(f.cells("Item"), f.cells("Pack size")) for f in used if f.table == table]
        stored = base.contents[table].columns
        for codes, cells in own or [(list(stored["Item"]), list(stored["Pack size"]))]:
            for code, cell in zip(codes, cells, strict=False):
                if cell is not None:
                    sizes.setdefault(as_text(code), set()).add(units_in(as_text(cell)))
    only = {code: own.pop() for code, own in sizes.items() if len(own) == 1}
    return {code: size for code, size in only.items() if isinstance(size, float) and size}


def _unit_names(used: Sequence[Found]) -> Iterator[tuple[Cell, str]]:
    for found in (found for found in used if found.table == INPUT):
        for index in (index for index, role in found.roles.items() if role is Role.UNIT):
            for code, unit in zip(found.cells("Item"), found.block.columns[index], strict=False):
                yield as_text(code), slug(as_text(unit))
