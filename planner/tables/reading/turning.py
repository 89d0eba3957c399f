"""Demand or History with its periods down the side, and its items across the top."""

from collections.abc import Sequence, Set
from dataclasses import replace
from itertools import pairwise

from planner.tables.reading.aliases import ALIASES
from planner.tables.reading.grid import Grid
from planner.tables.reading.headings import Heading, heading_of
from planner.tables.schema import DEMAND
from planner.tables.text import Cell, as_text
from planner.words import say

_ROWS_OF_TITLES = 10
_ROWS_LOOKED_AT = 200


def with_items_down(grid: Grid, codes: Set[str], *, is_series: bool) -> Grid | None:
    """The sheet turned over, if it needs it. `is_series` is for one named Demand or History."""
    for row, (header, first) in enumerate(pairwise(grid.rows[:_ROWS_OF_TITLES])):
        side = next((index for index, cell in enumerate(first) if cell is not None), 0)
        corner, *top = (heading_of(as_text(cell)) for cell in header[side:] or [None])
        top = [heading for heading in top if heading.text]
        is_keyed = any(heading_of(as_text(cell)).is_item for cell in header[: side + 1])
        if is_keyed and top:
            return None
        labels = [as_text(cells[side]) for cells in grid.rows[row + 1 : _ROWS_LOOKED_AT] if cells]
        if _are_periods(corner, labels) and _are_items(corner, top, set(labels), codes, is_series):
            blank: list[Cell] = [None] * len(header)
            rows = [*[blank] * row, [*header[:side], "Item", *header[side + 1 :]]]
            notes = (*grid.notes, say("It is read with its periods down and its items across."))
            return replace(grid, rows=rows + grid.rows[row + 1 :], notes=notes).turned()
    return None


def _are_periods(corner: Heading, labels: Sequence[str]) -> bool:
    if corner.text and corner.key not in ALIASES[DEMAND]["Period"]:
        return False
    periods = [label for label in labels if label and heading_of(label).is_period]
    return len(set(periods)) == len(periods) > sum(map(bool, labels)) / 2


def _are_items(
    corner: Heading, top: Sequence[Heading], labels: Set[str], codes: Set[str], is_series: bool
) -> bool:
    """Codes can be numbers, as periods can: then the top must have more of them than the side."""
    if not top or any(heading.is_item for heading in top):
        return False
    across = sum(heading.text in codes for heading in top)
    if any(heading.is_period for heading in top):
        return bool(corner.text) and across >= len(top) / 2 and across > len(labels & codes)
    return across >= len(top) / 2 or (is_series and not any(h.is_known for h in top))
