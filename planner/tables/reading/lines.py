"""A block's rows while the rules filter and convert them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from planner.tables.faults import quoted
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.found import Found
from planner.tables.reading.roles import Role
from planner.tables.reading.surroundings import Surroundings
from planner.tables.schema import SITE
from planner.tables.tables import Origin, Place
from planner.tables.text import Cell, as_text, column_letter
from planner.words import say

# An item and its site, where it has one.
Series = tuple[Cell, Cell]


@dataclass(eq=False)
class Lines:
    """`columns` are by field or period, and `indexes` say which column of the sheet each was.

    A line is a place in `columns`; `positions` has each one's place in the block.
    With `are_added`, lines of one item and period add up. `priced` are the positions
    whose price is known to be that of one unit.
    """

    found: Found
    around: Surroundings
    positions: list[int]
    columns: dict[str, list[Cell]] = field(default_factory=dict)
    indexes: dict[str, int] = field(default_factory=dict)
    periods: list[str] = field(default_factory=list)
    are_added: bool = False
    priced: set[int] = field(default_factory=set)
    items_left_out: set[str] = field(default_factory=set)
    balance_date: str = ""

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def table(self) -> str:
        return self.found.table or ""

    @property
    def items(self) -> list[Cell]:
        return self.columns.get("Item") or [None] * len(self)

    @property
    def series(self) -> list[Series]:
        return list(zip(self.items, self.columns.get(SITE) or [None] * len(self), strict=True))

    @property
    def counts(self) -> list[str]:
        """The columns that say how many units a line is about."""
        named: list[str] = [
            name for name in ("Quantity", "Initial inventory") if name in self.columns
        ]
        return self.periods or named

    def with_role(self, role: Role) -> list[int]:
        return [index for index, own in self.found.roles.items() if own is role]

    def header(self, index: int) -> str:
        """In quotation marks, for a message."""
        return quoted(self.found.block.headings[index].text or column_letter(index))

    def cells(self, index: int) -> list[Cell]:
        """Of any column of the sheet, as they stand there."""
        column = self.found.block.columns[index]
        return column if len(column) == len(self) else [column[at] for at in self.positions]

    def by_value(self, index: int, named: Callable[[str], str] = str) -> dict[str, list[int]]:
        groups: dict[Cell, list[int]] = {}
        for line, cell in enumerate(self.cells(index)):
            groups.setdefault(cell, []).append(line)
        by_text: dict[str, list[int]] = {}
        for cell, own in groups.items():
            by_text.setdefault(named(as_text(cell)), []).extend(own)
        return by_text

    def total(self, lines: Iterable[int] | None = None) -> float:
        """Of the `counts`, or the number of lines where there are none."""
        chosen = range(len(self)) if lines is None else list(lines)
        if not self.counts:
            return len(chosen)
        return sum(figure(self.columns[name][line]) for name in self.counts for line in chosen)

    @property
    def total_of(self) -> str:
        return say("Total quantity") if self.counts else say("Rows")

    def keep(self, lines: Sequence[int]) -> None:
        if len(lines) < len(self):
            self.positions = [self.positions[line] for line in lines]
            self.columns = {
                name: [cells[line] for line in lines] for name, cells in self.columns.items()
            }

    def drop(self, lines: Iterable[int]) -> None:
        if dropped := set(lines):
            self.keep([line for line in range(len(self)) if line not in dropped])

    def row(self, line: int) -> int:
        """In the grid, from 0."""
        return self.found.block.rows[self.positions[line]]

    def row_numbers(self, lines: Iterable[int]) -> list[str]:
        grid = self.found.block.grid
        return list(dict.fromkeys(str(grid.row_number(self.row(line))) for line in lines))

    def place(self, line: int, name: str) -> Place:
        grid = self.found.block.grid
        return Place(grid.label, grid.cell_name(self.row(line), self.indexes[name]))

    def origin(self, line: int) -> Origin:
        block = self.found.block
        if not block.grid.is_rearranged:
            header_row = block.header.last_row + 1
            return Origin(block.grid.label, self.row(line) + 1, self._letters, header_row)
        places = {name: self.place(line, name) for name in self.indexes}
        return Origin(block.grid.label, 1, {}, elsewhere=places)

    @cached_property
    def _letters(self) -> Mapping[str, str]:
        return {name: column_letter(index) for name, index in self.indexes.items()}
