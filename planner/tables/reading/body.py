"""A table's own rows, without its totals, sub-headings and notes."""

import re
from collections.abc import Collection, Iterable
from itertools import accumulate
from math import isclose

from planner.tables.faults import some_of
from planner.tables.numbers import parse_number
from planner.tables.reading.fields import column_of, index_of
from planner.tables.reading.recognition import Found
from planner.tables.schema import SCHEMA, SETTINGS, Kind
from planner.tables.text import Cell, as_text, is_spreadsheet_error, unaccented
from planner.tables.vocabulary import match_option

_TOTAL = re.compile(
    r"\W*((grand|gran|sub|sous|overall)[ -]?)?(totals?|totales|totaux|sum|suma|somme|average|mean|"
    r"promedio|moyenne)( (general|global|demand|items|units|all items|of all items|stock|value))?"
    r"\W*(\(.*\))?"
)
_NOTE = re.compile(
    r"\W*(notes?|notas?|nb|source|fuente|remarques?|comments?|(prepared|printed|generated|exported|"
    r"approved|checked|signed|updated)( (by|on|at))?|page \d+( of \d+)?|end of report)\s*(:|$)|.*:$"
)


def item_codes(upload: Iterable[Found]) -> set[str]:
    """The codes that have figures beside them somewhere, and so are no notes."""
    codes: set[str] = set()
    for found in upload:
        if (index := index_of(found.fields, "Item")) is not None:
            rows = (found.block.grid.rows[row] for row in found.block.rows)
            codes.update(as_text(row[index]) for row in rows if len(row) - row.count(None) > 1)
    return codes


def own_rows(found: Found, codes: Collection[str]) -> list[int]:
    """Positions in the block. What is left out is noted."""
    assert found.table
    block, table = found.block, found.table
    _fill_merged_cells(found)
    key = index_of(found.fields, SCHEMA[table].columns[0].name)
    if table == SETTINGS or not found.fields:
        return list(range(len(block.rows)))
    columns = {index: column_of(table, field.name) for index, field in found.fields.items()}
    figures = [index for index, column in columns.items() if column.kind.is_numeric]
    kept: list[int] = []
    skipped: dict[str, list[str]] = {"a total": [], "a note": []}
    after_gap = False
    for position, row in enumerate(block.rows):
        cells = block.grid.rows[row]
        after_gap = after_gap or (position > 0 and row > block.rows[position - 1] + 1)
        label = as_text(cells[key]) if key is not None else ""
        lead = unaccented(label or next((c for c in cells if isinstance(c, str)), ""))
        is_last = len(block.rows) - position <= 5
        if _TOTAL.fullmatch(lead):
            is_total = is_last or not label or _adds_up(found, kept, row, figures)
        else:
            is_total = (
                not label and key is not None and is_last and _adds_up(found, kept, row, figures)
            )
        if is_total:
            kind = "a total"
        elif _NOTE.match(lead) or (
            not any(_is_figure(cells[index]) for index in figures)
            and _is_note(found, cells, label, after_gap, codes)
        ):
            kind = "a note"
        else:
            kept.append(position)
            continue
        skipped[kind].append(str(row + 1))
    for kind, rows in skipped.items():
        if rows:
            found.notes.append(f"Left out as {kind}: row{'s' * (len(rows) > 1)} {some_of(rows)}.")
    return kept


def _fill_merged_cells(found: Found) -> None:
    """A cell merged down several rows holds for each. A quantity would be counted again."""
    block = found.block
    positions = {row: n for n, row in enumerate(block.rows)} if block.grid.merges else {}
    for merge in block.grid.merges:
        field = found.fields.get(merge.column)
        if field and field.name != "Quantity" and merge.first_row in positions:
            value = block.grid.rows[merge.first_row][merge.column]
            for row in range(merge.first_row, min(merge.last_row, block.rows[-1]) + 1):
                if row in positions:
                    block.grid.rows[row][merge.column] = value
                    block.columns[merge.column][positions[row]] = value


def _is_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return parse_number(cell) is not None or is_spreadsheet_error(cell)
    return cell is not None


def _is_note(
    found: Found, cells: list[Cell], label: str, after_gap: bool, codes: Collection[str]
) -> bool:
    """For a row with no figures."""
    assert found.table
    others = {index: cells[index] for index in found.fields if cells[index] is not None}
    is_prose = label.count(" ") > 1
    if len(others) <= 1:
        is_only_column = len(found.block.columns) == 1 and not (is_prose and after_gap)
        looks_like_code = not after_gap and " " not in label and any(map(str.isdigit, label))
        is_code = label in codes and not (is_prose and after_gap and any(cells[1:]))
        return not (label and (is_code or is_only_column or looks_like_code))
    for index, cell in others.items():
        column = column_of(found.table, found.fields[index].name)
        if column.kind is Kind.CHOICE and match_option(as_text(cell), column.options):
            return False
    return after_gap and is_prose and not _has_figures_elsewhere(found, label)


def _has_figures_elsewhere(found: Found, label: str) -> bool:
    rows = (found.block.grid.rows[row] for row in found.block.rows)
    return any(label in cells and any(map(_is_figure, cells)) for cells in rows)


def _adds_up(found: Found, kept: list[int], row: int, figures: list[int]) -> bool:
    """Whether each of the row's figures is the sum of some rows just above it."""

    def readings(cell: Cell) -> tuple[float, float]:
        number = parse_number(as_text(cell))
        return (number.with_point or 0, number.with_comma or 0) if number else (0, 0)

    def is_sum(index: int) -> bool:
        column = found.block.columns[index]
        above = [readings(column[position]) for position in reversed(kept)]
        total = readings(found.block.grid.rows[row][index])
        return any(
            isclose(running, total[mark], rel_tol=1e-6)
            for mark in (0, 1)
            for running in list(accumulate(pair[mark] for pair in above))[1:]
        )

    given = [index for index in figures if any(readings(found.block.grid.rows[row][index]))]
    return bool(given) and all(map(is_sum, given[:3]))
