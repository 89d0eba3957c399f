"""Errors, unsaved formulas, percentages and months, which a sheet's plain values hide."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto

from planner.tables.numbers import Unit, number_text, significant
from planner.tables.reading.grid import Merge
from planner.tables.text import Cell

_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')


class Look(Enum):
    PERCENT = auto()
    MONTH = auto()


@dataclass
class Details:
    """By row and column, from 0."""

    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    looks: dict[tuple[int, int], Look] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)

    def apply(self, rows: list[list[Cell]]) -> None:
        if self.errors:
            height, width = (max(axis) + 1 for axis in zip(*self.errors, strict=True))
            width = max(width, len(rows[0]) if rows else 0)
            rows += [[] for _ in range(height - len(rows))]
            for cells in rows:
                cells += [None] * (width - len(cells))
        for (row, column), look in self.looks.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = _as_shown(rows[row][column], look)
        for (row, column), error in self.errors.items():
            rows[row][column] = error


def look_of(number_format: str) -> Look | None:
    code = _LITERALS.sub("", number_format).lower()
    if "%" in code:
        return Look.PERCENT
    return Look.MONTH if "m" in code and "y" in code and "d" not in code else None


def _as_shown(cell: Cell, look: Look) -> Cell:
    if look is Look.PERCENT:
        is_number = isinstance(cell, float)
        return number_text(significant(float(cell or 0) * 100), Unit.PERCENT) if is_number else cell
    # Typing 05/2027 stores 1 May, but as an expiry it means the end of May.
    return cell[:7] if isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-01", cell) else cell
