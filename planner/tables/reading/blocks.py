"""Finding the tables on a sheet: under titles, one below another, or side by side."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from planner.tables.numbers import parse_number
from planner.tables.reading.aliases import SETTING_HEADER_KEYS
from planner.tables.reading.grid import Grid
from planner.tables.reading.header_rows import Header, header_at, plainest_header
from planner.tables.reading.headings import Heading, heading_of
from planner.tables.schema import BUDGET, SETTINGS, WAREHOUSE
from planner.tables.text import Cell, as_text, name_key
from planner.tables.vocabulary import match_setting

_CELLS_OF_A_SETTING = 4
# A row this soon after a header may be the real header, below a title that looked like one.
_ROWS_IN_DOUBT = 10


@dataclass(eq=False)
class Block:
    """A header and the rows below it, which count from 0. `title` is the text above it."""

    grid: Grid
    header: Header
    title: str = ""
    rows: list[int] = field(default_factory=list)

    @property
    def headings(self) -> Sequence[Heading]:
        return self.header.headings

    def header_cell(self, index: int) -> str:
        return self.grid.cell_name(self.header.last_row, index)

    @cached_property
    def columns(self) -> dict[int, list[Cell]]:
        """The cells of each column that has a header or anything in it."""
        rows = [self.grid.rows[row] for row in self.rows]
        columns = {index: [row[index] for row in rows] for index in range(len(self.headings))}
        return {
            index: cells
            for index, cells in columns.items()
            if self.headings[index].text or cells.count(None) < len(cells)
        }

    @cached_property
    def column_keys(self) -> dict[int, str]:
        seen: Counter[str] = Counter()
        keys = {}
        for index in self.columns:
            name = name_key(self.headings[index].text)
            seen[name] += 1
            keys[index] = f"{name}#{seen[name]}"
        return keys

    @cached_property
    def key(self) -> str:
        """The same for next month's export, whose periods have moved on.

        Demand and History can have the very same headers, so there the sheet's name counts too.
        """
        names = sorted(name_key(h.text) for h in self.headings if h.text and not h.is_period)
        if any(heading.is_period for heading in self.headings) or len(names) < 4:
            names.append("".join(filter(str.isalpha, name_key(self.grid.name))))
        return hashlib.sha256("|".join(names).encode()).hexdigest()[:16]


def blocks_of(grid: Grid, named_table: str | None) -> list[Block]:
    if _has_settings_across(grid):
        grid, named_table = grid.turned(), SETTINGS
    blocks = [block for part in _side_by_side(grid) for block in _stacked(part, named_table)]
    if not any(block.rows for block in blocks) and (header := plainest_header(grid.rows)):
        rows = [row for row in range(header.last_row + 1, len(grid.rows)) if _filled(grid, row)]
        return [Block(grid, header, rows=rows)] if rows or not blocks else blocks
    return blocks


def _has_settings_across(grid: Grid) -> bool:
    names = [as_text(cell) for cell in grid.rows[0] if cell] if len(grid.rows) == 2 else []
    return len(names) > 1 and all(map(match_setting, names))


def _filled(grid: Grid, row: int) -> int:
    return len(grid.rows[row]) - grid.rows[row].count(None)


def _stacked(grid: Grid, named_table: str | None) -> Iterator[Block]:
    block: Block | None = None
    settings = Block(grid, Header(0, 0, ()))
    title, after_gap, resume = "", True, 0
    for row, cells in enumerate(grid.rows):
        filled = len(cells) - cells.count(None)
        if row < resume or not filled:
            after_gap = after_gap or not filled
            continue
        first = cells[0] or next(cell for cell in cells if cell is not None)
        in_doubt = after_gap or block is None or len(block.rows) < _ROWS_IN_DOUBT
        header = None
        if in_doubt or (block and first == block.header.first_text):
            header = header_at(grid.rows, row, within_table=bool(block), after_gap=after_gap)
        if header:
            if block is None or header.headings != block.headings:
                if block:
                    yield block
                block = Block(grid, header, title)
            resume = header.last_row + 1
        elif _is_loose_setting(cells, block, settings, row, named_table, after_gap):
            settings.rows.append(row)
        elif block and not (settings.rows and settings.rows[-1] > block.header.last_row):
            block.rows.append(row)
        title = as_text(first) if filled == 1 and not header else ""
        after_gap = filled == 1 and not header
    if block:
        yield block
    yield from _as_settings(settings, named_table)


def _is_loose_setting(
    cells: list[Cell],
    block: Block | None,
    settings: Block,
    row: int,
    named_table: str | None,
    after_gap: bool,
) -> bool:
    """A name and its value under no header, as in "Budget (B), 27048505"."""
    follows_one = settings.rows[-1:] == [row - 1]
    if block:
        keys = {heading.key for heading in block.headings}
        is_settings = keys & SETTING_HEADER_KEYS or (named_table == SETTINGS and "value" in keys)
        if is_settings or not (after_gap or follows_one):
            return False
    filled = [cell for cell in cells if cell is not None]
    if not 2 <= len(filled) <= _CELLS_OF_A_SETTING or not isinstance(filled[0], str):
        return False
    is_figure = parse_number(as_text(filled[1])) is not None
    return bool(match_setting(filled[0])) or (
        is_figure and (follows_one or named_table == SETTINGS)
    )


def _as_settings(block: Block, named_table: str | None) -> Iterator[Block]:
    """A title such as "Currency: USD" above a table does not make a Settings table."""
    if not block.rows:
        return
    rows = [block.grid.rows[row] for row in block.rows]
    used = [i for i, cells in enumerate(zip(*rows, strict=True)) if set(cells) != {None}]
    names = {match_setting(as_text(cells[used[0]])) for cells in rows}
    if named_table == SETTINGS or names & {BUDGET, WAREHOUSE}:
        texts = dict(zip(used, ("Setting", "Value", "Unit"), strict=False))
        headings = tuple(heading_of(texts.get(index, "")) for index in range(len(rows[0])))
        yield replace(block, header=Header(block.rows[0], block.rows[0], headings))


def _side_by_side(grid: Grid) -> list[Grid]:
    """Cut at an empty column, where what follows begins as a table does."""
    top = grid.rows[:_ROWS_IN_DOUBT]
    for index in range(2, len(top[0]) if top else 0):
        if any(row[index - 1] is not None for row in top):
            continue
        if any(_begins_table(row, index) for row in top) and any(any(r[:index]) for r in top):
            left = [row[:index] for row in grid.rows]
            right = [[*[None] * index, *row[index:]] for row in grid.rows]
            return [replace(grid, rows=left, widths=()), *_side_by_side(replace(grid, rows=right))]
    return [grid]


def _begins_table(row: list[Cell], index: int) -> bool:
    text = as_text(row[index])
    heading = heading_of(text)
    repeats_item = heading.is_item and row[index] in row[:index]
    return repeats_item or heading.key == "setting" or match_setting(text) in (BUDGET, WAREHOUSE)
