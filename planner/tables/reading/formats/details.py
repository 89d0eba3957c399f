"""Errors, unsaved formulas and number formats, which a sheet's plain values hide."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from planner.tables.numbers import number_text, significant
from planner.tables.reading.grid import Merge
from planner.tables.text import Cell, as_text, name_key
from planner.tables.units import UNIT_WORDS, Unit

_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')


# What a number format makes of a cell's stored value.
Look = Callable[[Cell], Cell]


@dataclass
class Details:
    """By row and column, from 0."""

    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    looks: dict[tuple[int, int], Look] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)

    def apply(self, rows: list[list[Cell]]) -> None:
        if self.errors:
            height, width = (max(axis) + 1 for axis in zip(*self.errors, strict=True))
            width = max(width, len(rows[0]) if rows else 0)
            rows += [[] for _ in range(height - len(rows))]
            for cells in rows:
                cells += [None] * (width - len(cells))
        for (row, column), look in self.looks.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = look(rows[row][column])
        for (row, column), error in self.errors.items():
            rows[row][column] = error


def look_of(number_format: str) -> Look | None:
    code = _LITERALS.sub("", number_format).lower().strip()
    if "%" in code:
        return as_percentage
    if re.fullmatch("00+", code):
        return partial(_with_zeros, digits=len(code))
    if "m" in code and "y" in code and "d" not in code:
        return as_month
    unit = UNIT_WORDS.get(name_key("".join(re.findall(r'"[^"]*"|\\.', number_format))))
    return partial(_with_unit, unit=unit) if unit else None


def as_percentage(cell: Cell) -> Cell:
    return number_text(significant(cell * 100), Unit.PERCENT) if isinstance(cell, float) else cell


def as_month(cell: Cell) -> Cell:
    """Typing 05/2027 stores 1 May, but as an expiry it means the end of May."""
    return cell[:7] if isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-01", cell) else cell


def _with_zeros(cell: Cell, digits: int) -> Cell:
    """The code that the planner sees as 00123 is stored as 123."""
    is_code = isinstance(cell, float) and cell.is_integer() and cell >= 0
    return as_text(cell).zfill(digits) if is_code else cell


def _with_unit(cell: Cell, unit: Unit) -> Cell:
    return number_text(cell, unit) if isinstance(cell, float) else cell
