"""Bringing the volumes and capacities of an upload to one unit."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from planner.tables.building.settings import conventions_of
from planner.tables.edits import set_setting
from planner.tables.faults import Fault, some_of
from planner.tables.numbers import Mark, parse_number, significant
from planner.tables.schema import INPUT, SETTINGS, STORAGE, WAREHOUSE
from planner.tables.tables import Tables
from planner.tables.text import Cell, as_text
from planner.tables.units import LITRES, volume_unit, without_volume_unit
from planner.words import say

_SETTING = "Volume unit"
_COLUMNS = {INPUT: "Volume", STORAGE: "Capacity"}


def in_one_volume_unit(tables: Tables, replaced: Collection[str], before: Tables) -> Tables:
    """The unit is the Volume unit, or else the first that is named. `before` lacks the upload."""
    units = {
        name: list(dict.fromkeys(_unit_of(cell) for cell in cells if cell is not None))
        for name, cells in _volumes(tables).items()
    }
    named = list(dict.fromkeys(unit for own in units.values() for unit in own if unit))
    stated, earlier = (volume_unit(as_text(own.setting(_SETTING))) for own in (tables, before))
    kept = [name for name in _COLUMNS if name not in replaced and units[name]]
    if kept and stated and earlier and stated != earlier:
        what = say(
            "{setting} is now {stated}, but the volumes in {kept} were in {earlier}.",
            setting=say(_SETTING),
            stated=stated,
            kept=some_of(list(map(say, kept))),
            earlier=earlier,
        )
        tables = _warned(
            tables, what, say("They are not converted: load them again with this file.")
        )
    if not named:
        return tables
    target = stated or earlier or named[0]
    bare = [_COLUMNS.get(name, WAREHOUSE) for name, own in units.items() if None in own]
    if bare and not (stated or earlier) and (named[1:] or tables.setting(_SETTING)):
        what = say(
            "With no unit given, {bare} is taken to be in {target}.",
            bare=some_of(list(map(say, bare))),
            target=target,
        )
        tables = _warned(tables, what, say("Add its unit if that is another."))
    if others := [unit for unit in named if unit != target]:
        tables = _warned(
            tables,
            say(
                "Volumes in {others} are converted to {target}.",
                others=some_of(others),
                target=target,
            ),
            "",
        )
    tables = _all_converted(tables, target)
    return tables if stated else set_setting(tables, _SETTING, target)


def _volumes(tables: Tables) -> dict[str, Sequence[Cell]]:
    columns = {name: tables.contents[name].columns[column] for name, column in _COLUMNS.items()}
    return {**columns, SETTINGS: [tables.setting(WAREHOUSE)]}


def _all_converted(tables: Tables, target: str) -> Tables:
    mark = conventions_of(tables).mark
    for name, cells in _volumes(tables).items():
        converted = [_converted(cell, target, mark) for cell in cells]
        if name != SETTINGS:
            content = tables.contents[name].with_columns({_COLUMNS[name]: converted})
            tables = tables.with_content(content)
        elif converted != cells:
            tables = set_setting(tables, WAREHOUSE, converted[0])
    return tables


def _unit_of(cell: Cell) -> str | None:
    return volume_unit(cell) if isinstance(cell, str) else None


def _converted(cell: Cell, target: str, mark: Mark | None) -> Cell:
    """A cell that cannot be read stays as it is, to be reported and mended."""
    unit = _unit_of(cell)
    if unit is None:
        return cell
    figure = without_volume_unit(as_text(cell))
    number = parse_number(figure)
    if number is None or number.unit or (number.ambiguous and mark is None):
        return figure if figure and unit == target else cell
    return significant(number.value(mark) * LITRES[unit] / LITRES[target])


def _warned(tables: Tables, what: str, remedy: str) -> Tables:
    settings = tables.contents[SETTINGS]
    remark = replace(Fault.warning(SETTINGS, "", what, remedy), table=SETTINGS)
    return tables.with_content(replace(settings, remarks=(*settings.remarks, remark)))
