"""A table's own rows, without its totals, sub-headings and notes."""

import re
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from itertools import accumulate, islice
from math import isclose

from planner.tables.faults import some_of
from planner.tables.numbers import Mark, parse_number
from planner.tables.reading.fields import column_of, index_of, names_in
from planner.tables.reading.found import Found
from planner.tables.reading.roles import Role
from planner.tables.reading.upload import is_suppliers_list
from planner.tables.schema import INPUT, OFFERS, SCHEMA, SETTINGS, Kind
from planner.tables.text import Cell, as_text, is_spreadsheet_error, unaccented
from planner.tables.vocabulary import match_option
from planner.words import plural

_TOTAL_WORD = (
    r"\W*((grand|gran|sub|sous|overall)[ -]?)?"
    r"(totals?|totales|totaux|sum|suma|somme|average|mean|promedio|moyenne)\b"
)
_BEGINS_AS_TOTAL = re.compile(_TOTAL_WORD)
_TOTAL = re.compile(
    rf"{_TOTAL_WORD}( (general|global|demand|items|units|(of )?all items|stock|value))?"
    r"\W*(\(.*\))?"
)
_NOTE_WORD = re.compile(
    r"\W*(notes?|notas?|nb|source|fuente|remarques?|comments?|date|fecha|as of|version|(prepared|"
    r"printed|generated|exported|approved|checked|signed|updated)( (by|on|at))?|"
    r"page \d+( of \d+)?|end of report)\s*(?P<colon>:|$)|.*(?P<end>:)$"
)
_SUBTOTAL_ENDS = ("total", "totals")
_SECTION_NUMBER = re.compile(r"(?i)((section|secci[oó]n) )?([a-z]|[ivx]+|\d\d?)(\.\d\d?)*[.):]?")
_LAST_ROWS = 5


def item_codes(upload: Iterable[Found]) -> set[str]:
    """The codes that have figures beside them somewhere, and so are no notes."""
    codes: set[str] = set()
    for found in upload:
        if (index := index_of(found.fields, "Item")) is not None:
            rows = (found.block.grid.rows[row] for row in found.block.rows)
            own: set[Cell] = set()
            for row in rows:
                if row[index] not in own and len(row) - row.count(None) > 1:
                    own.add(row[index])
            codes.update(map(as_text, own))
    return codes


def own_rows(found: Found, codes: Collection[str]) -> list[int]:
    """Positions in the block. What is left out is noted."""
    if found.table == SETTINGS or not found.fields:
        return list(range(len(found.block.rows)))
    _fill_merged_cells(found)
    body = _Body(found, codes)
    totals, notes = [], []
    previous, doubtful = None, body.doubtful_positions()
    for position, row in enumerate(found.block.rows):
        body.after_gap = body.after_gap or (previous is not None and row > previous + 1)
        previous, cells = row, found.block.grid.rows[row]
        if position not in doubtful:
            body.kept.append(position)
        elif body.is_total(cells, is_last=len(found.block.rows) - position <= _LAST_ROWS):
            totals.append(str(row + 1))
        elif body.is_note(cells) or body.is_section_heading(cells):
            notes.append(str(row + 1))
        else:
            body.kept.append(position)
    if totals:
        found.notes.append(
            plural(
                "Left out as a total: row {rows}.",
                "Left out as a total: rows {rows}.",
                len(totals),
                rows=some_of(totals),
            )
        )
    if notes:
        found.notes.append(
            plural(
                "Left out as a note: row {rows}.",
                "Left out as a note: rows {rows}.",
                len(notes),
                rows=some_of(notes),
            )
        )
    return body.kept


class _Body:
    """A doubtful row is kept: it then gets a fault, where a lost row would not be noticed."""

    def __init__(self, found: Found, codes: Collection[str]) -> None:
        table = SCHEMA[found.table or ""]
        self.kept: list[int] = []
        self.after_gap = False
        self._block, self._codes = found.block, codes
        self._key = index_of(found.fields, table.columns[0].name)
        self._is_by_item = "Item" in table.column_names
        self._columns = {i: column_of(table.name, field.name) for i, field in found.fields.items()}
        self._figures = [i for i, column in self._columns.items() if column.kind.is_numeric]
        self._texts = [i for i, column in self._columns.items() if column.kind is Kind.TEXT]
        self._is_price_list = table.name in (INPUT, OFFERS) and is_suppliers_list(found)
        self._repeats_items = "Quantity" in names_in(found.fields)

    def doubtful_positions(self) -> set[int]:
        """The rows that may be totals or notes. Asking by distinct cell keeps long tables quick."""
        columns, count = self._block.columns, len(self._block.rows)
        if self._key is None or not self._figures:
            return set(range(count))

        def where(index: int, is_odd: Callable[[Cell], object]) -> set[int]:
            odd = set(filter(is_odd, set(columns[index])))
            return {at for at, cell in enumerate(columns[index]) if cell in odd} if odd else set()

        def is_odd_label(cell: Cell) -> object:
            lead = unaccented(as_text(cell))
            return not lead or _BEGINS_AS_TOTAL.match(lead) or _NOTE_WORD.match(lead)

        doubtful = {
            position
            for position in where(self._figures[0], lambda cell: not _is_figure(cell))
            if not any(_is_figure(columns[index][position]) for index in self._figures[1:])
        }
        for index in self._texts:
            doubtful |= where(index, lambda c: unaccented(as_text(c)).endswith(_SUBTOTAL_ENDS))
        return doubtful | where(self._key, is_odd_label) | set(range(count)[-_LAST_ROWS:])

    def is_section_heading(self, cells: list[Cell]) -> bool:
        """In a price list, such as "1.2, ANALGESICS": a name in capitals, and no more."""
        filled = [as_text(cell) for cell in cells if cell is not None]
        if not self._is_price_list or len(filled) > 2 or len(self._block.columns) < 4:
            return False
        is_numbered = len(filled) == 1 or _SECTION_NUMBER.fullmatch(filled[0])
        return (
            bool(is_numbered)
            and not any(map(str.isdigit, filled[-1]))
            and (filled[-1].isupper() or not self._label(cells) or not self._label(cells).isalnum())
        )

    def is_total(self, cells: list[Cell], *, is_last: bool) -> bool:
        label, lead = self._label(cells), self._lead(cells)
        if not _BEGINS_AS_TOTAL.match(lead):
            texts = [unaccented(as_text(cells[i])) for i in self._texts if cells[i] is not None]
            if any(text.endswith(_SUBTOTAL_ENDS) for text in texts):
                return self._is_subtotal(cells, label)
            return is_last and not texts and self._key is not None and self._adds_up(cells, 2)
        if _TOTAL.fullmatch(lead):
            return is_last or not label or self._adds_up(cells, 1)
        if lead.startswith(("sub", "sous")):
            return self._adds_up(cells, 1)
        # "Total parenteral nutrition" is an item, and one figure can add up by chance.
        several = sum(_is_figure(cells[index]) for index in self._figures) > 1
        return several and self._adds_up(cells, 2)

    def is_note(self, cells: list[Cell]) -> bool:
        word = _NOTE_WORD.match(self._lead(cells))
        if word and (word["colon"] or word["end"]) and (self._label(cells) or self.after_gap):
            return True
        if any(_is_figure(cells[index]) for index in self._figures):
            return False
        label = self._label(cells)
        given = {index: as_text(cells[index]) for index in self._columns if cells[index]}
        if any(match_option(text, self._columns[index].options) for index, text in given.items()):
            return False
        if word or not any(map(str.isalnum, "".join(given.values()))):
            return True
        is_prose = self._lead(cells).count(" ") > 1
        if len(given) > 1:
            return self.after_gap and is_prose and label not in self._labels_with_figures
        if not label:
            return is_prose or all(self._columns[i].kind is Kind.TEXT for i in given)
        if len(self._block.columns) == 1 or not self._is_by_item:
            return is_prose and (self.after_gap or not self._is_by_item)
        is_like_a_code = not self.after_gap and " " not in label and any(map(str.isdigit, label))
        is_known = label in self._codes and not (
            is_prose and cells.count(None) < len(cells) - 1 and self.after_gap
        )
        return not (is_known or is_like_a_code)

    def _is_subtotal(self, cells: list[Cell], label: str) -> bool:
        """Such as "AMX500 Total" below that item's rows. "Bilirubin total" is an item."""
        if not self.kept:
            return False
        above = self._label(self._block.grid.rows[self._block.rows[self.kept[-1]]])
        is_of_above = self._repeats_items and above in (label, label.rpartition(" ")[0])
        return (is_of_above or not label) and self._adds_up(cells, 1)

    def _label(self, cells: list[Cell]) -> str:
        return "" if self._key is None else as_text(cells[self._key])

    def _lead(self, cells: list[Cell]) -> str:
        return unaccented(self._label(cells) or next((c for c in cells if isinstance(c, str)), ""))

    @cached_property
    def _labels_with_figures(self) -> set[str]:
        rows = (self._block.grid.rows[row] for row in self._block.rows)
        return {self._label(cells) for cells in rows if any(map(_is_figure, cells))}

    def _adds_up(self, cells: list[Cell], fewest_rows: int) -> bool:
        """Whether the row's figures are the sums of some rows just above it."""

        def is_sum(index: int, mark: Mark) -> bool:
            column, total = self._block.columns[index], _amount(cells[index], mark)
            sums = accumulate(_amount(column[position], mark) for position in reversed(self.kept))
            return any(
                isclose(s, total, rel_tol=1e-6)
                for s in islice(sums, fewest_rows - 1, None)
                if total
            )

        given = [i for i in self._figures if any(_amount(cells[i], mark) for mark in Mark)]
        return bool(given) and all(any(is_sum(i, mark) for mark in Mark) for i in given[:3])


def _fill_merged_cells(found: Found) -> None:
    """A cell merged down several rows holds for each. A quantity would be counted again."""
    block = found.block
    positions = {row: n for n, row in enumerate(block.rows)} if block.grid.merges else {}
    for merge in block.grid.merges:
        field = found.fields.get(merge.column)
        holds_for_each = (
            field.name != "Quantity" if field else found.roles.get(merge.column) is Role.SITE
        )
        if holds_for_each and merge.first_row in positions:
            value = block.grid.rows[merge.first_row][merge.column]
            for row in range(merge.first_row, min(merge.last_row, block.rows[-1]) + 1):
                if row in positions:
                    block.grid.rows[row][merge.column] = value
                    block.columns[merge.column][positions[row]] = value


def _is_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return parse_number(cell) is not None or is_spreadsheet_error(cell)
    return cell is not None


def _amount(cell: Cell, mark: Mark) -> float:
    if not isinstance(cell, str):
        return cell or 0
    number = parse_number(cell)
    return (number and (number.with_point if mark is Mark.POINT else number.with_comma)) or 0
