"""Telling a header, of one row or two, from titles and data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from planner.tables.numbers import parse_number
from planner.tables.reading.aliases import FIGURE_KEYS, SETTING_HEADER_KEYS
from planner.tables.reading.fiscal import fiscal_start
from planner.tables.reading.headings import Heading, heading_of, is_unit_word
from planner.tables.text import Cell, as_text, words
from planner.tables.units import Unit
from planner.tables.vocabulary import match_setting

_ROWS_OF_TITLES = 30
_YEAR = re.compile(r"(?:FY ?)?((?:19|20)\d\d)")

Rows = Sequence[Sequence[Cell]]


@dataclass(frozen=True, slots=True)
class Header:
    """One heading for each column of the sheet. `groups` are the texts that span several."""

    first_row: int
    last_row: int
    headings: tuple[Heading, ...]
    groups: tuple[str, ...] = ()
    first_text: str = ""


def header_at(rows: Rows, row: int, *, within_table: bool, after_gap: bool) -> Header | None:
    """The header that begins in this row, or ends in it with only group names above."""
    own = _headings(rows[row])
    first_text = next(heading.text for heading in own if heading.text)
    below = rows[row + 1] if row + 1 < len(rows) else ()
    if _continues(own, _headings(below)):
        header = _two_rows(rows, row, first_text)
    else:
        header = Header(row, row, own, (), first_text)
    if not _is_header(header.headings, within_table, after_gap):
        return None
    if (
        header.last_row == row
        and row
        and _names_groups(rows[row - 1])
        and (after_gap or not within_table)
    ):
        return _two_rows(rows, row - 1, first_text)
    return header


def plainest_header(rows: Rows) -> Header | None:
    """Where no name is known: the first row about as wide as the table, for the planner to map."""
    counts = [len(cells) - list(cells).count(None) for cells in rows[:_ROWS_OF_TITLES]]
    for row, count in enumerate(counts):
        if count and count >= 0.6 * max(counts):
            return Header(row, row, _headings(rows[row]))
    return None


def _headings(cells: Sequence[Cell]) -> tuple[Heading, ...]:
    return tuple(heading_of(as_text(cell)) for cell in cells)


def _is_figure(heading: Heading) -> bool:
    return parse_number(heading.text) is not None


def _is_header(headings: Sequence[Heading], within_table: bool, after_gap: bool) -> bool:
    filled = [heading for heading in headings if heading.text]
    known = {heading.key for heading in filled if heading.is_known and len(heading.key) > 1}
    has_item = any(heading.is_item for heading in filled)
    if _has_periods(filled):
        dated = not any(map(_is_figure, filled)) and sum(h.is_period for h in filled) > 2
        is_run = sum(heading.is_period for heading in filled) > max(2, len(filled) / 2)
        # In "A7, Medicine, 5, 6" the word is a category, and the numbers are figures.
        is_headed = filled[0].is_known and sum(h.is_period for h in filled) > 1
        if has_item and (after_gap or not within_table or is_headed):
            return True
        if is_run and (not within_table or (dated and after_gap)):
            return True
    if (within_table or not has_item) and any(_is_figure(h) or h.is_period for h in filled):
        return False
    if known & SETTING_HEADER_KEYS and len(known) > 1:
        return True
    if match_setting(filled[0].text):
        return False
    if has_item and not within_table:
        return len(filled) > 1
    if within_table and not after_gap:
        return has_item and len(known) > max(1, len(filled) / 2)
    return len(known) >= max(2, len(filled) / 2 if within_table and not has_item else 0)


def _has_periods(filled: Sequence[Heading]) -> bool:
    """Plain numbers are periods only where they could count them: not 130, 151, 174."""
    periods = [heading for heading in filled if heading.is_period]
    values = [
        heading.moment.day_first for heading in periods if heading.moment and _is_figure(heading)
    ]
    numbers = sorted(value for value in values if isinstance(value, int))
    steps = [after - before for before, after in pairwise(numbers)]
    counts = not numbers or (steps.count(1) >= len(steps) / 2 and (bool(steps) or numbers == [1]))
    return bool(periods) and counts


def _continues(upper: Sequence[Heading], lower: Sequence[Heading]) -> bool:
    """Whether the lower row is the rest of the header: sub-headings, periods or units."""
    item = next((index for index, heading in enumerate(upper) if heading.is_item), None)
    filled = [heading for heading in lower if heading.text]
    if filled and _is_units(lower[item or 0].text) and all(_is_units(h.text) for h in filled):
        return True
    if item is None or not filled:
        return False
    if lower[item].text and not heading_of(f"{upper[item].text} {lower[item].text}").is_item:
        is_repeat = lower[item].text == upper[item].text and tuple(upper) != tuple(lower)
        if not is_repeat:
            return False
    elif lower[item].text and len(lower[item].text) < 2:
        return False
    if any(map(_is_figure, filled)):
        is_run = sum(map(_is_figure, filled)) > 1 and _has_periods(filled)
        over_figures = (up for up, low in zip(upper, lower, strict=True) if _is_figure(low))
        return is_run and sum(bool(up.text) for up in over_figures) <= 1
    pairs = zip(upper, lower, strict=True)
    return any(
        low.is_known or low.is_period or heading_of(f"{up.text} {low.text}").is_known
        for up, low in pairs
        if low.text
    )


def _is_units(text: str) -> bool:
    """Also a blank, a dash or a currency sign."""
    return all(len(word) > 1 and is_unit_word(word) for word in words(text))


def _names_groups(cells: Sequence[Cell]) -> bool:
    texts = [as_text(cell) for cell in cells if cell is not None]
    if any(text.endswith(":") or match_setting(text) for text in texts):
        return False
    return len(texts) > 1 or (bool(texts) and cells[0] is None)


def _two_rows(rows: Rows, row: int, first_text: str) -> Header:
    upper, lower = ([as_text(cell) for cell in cells] for cells in rows[row : row + 2])
    headings, groups, group = [], [], ""
    for index, (above, below) in enumerate(zip(upper, lower, strict=True)):
        group = above or group
        spans = upper[index + 1 : index + 2] == [""] and lower[index + 1] != ""
        if above and below and spans:
            groups.append(above)
        headings.append(
            _joined(group, below, own=bool(above) and not spans) if below else heading_of(above)
        )
    return Header(row, row + 1, tuple(headings), tuple(groups), first_text)


def _period_under(group: str, period: Heading) -> Heading:
    """Months take their year from above, and quantities their unit."""
    year = _YEAR.search(group)
    if period.month and (start := fiscal_start(group)):
        return heading_of(f"{period.text} {start}/{(start + 1) % 100:02}")
    if year and not _is_figure(period):
        dated = heading_of(f"{period.text} {year[1]}")
        period = dated if dated.is_period else period
    above = heading_of(group)
    unit = Unit.PACKS if above.unit is Unit.PACKS else period.unit
    return replace(period, unit=unit, is_scaled=above.is_scaled or period.is_scaled)


def _joined(above: str, below: str, *, own: bool) -> Heading:
    """`own` says that the text above is this column's alone, and not a group's."""
    lower, both = heading_of(below), heading_of(f"{above} {below}".strip())
    if lower.is_period:
        return _period_under(above, lower)
    if heading_of(above).is_period and lower.key in FIGURE_KEYS - {"value"}:
        return replace(heading_of(above), unit=lower.unit)
    if both.is_known and (own or both.is_bare or not lower.is_known):
        return both
    if own and not lower.is_known and (heading_of(above).is_known or heading_of(above).is_period):
        return heading_of(f"{above} ({below})")
    return both if own and both.is_period else lower
