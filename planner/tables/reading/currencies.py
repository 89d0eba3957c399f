"""Amounts in two currencies cannot be compared or added up, and no rate is known."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from planner.tables.reading.aliases import CURRENCY_KEYS
from planner.tables.reading.fields import column_of
from planner.tables.reading.found import Found
from planner.tables.schema import BUDGET, SETTINGS
from planner.tables.text import Cell, as_text
from planner.tables.units import CURRENCY_CODES
from planner.tables.vocabulary import match_setting

_SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR", "₦": "NGN", "$": "$"}
_MARK = re.compile(f"[{''.join(_SIGNS)}]|(?<![A-Za-z])[A-Z]{{3}}(?![A-Za-z])")


def report_mixed_currencies(upload: Sequence[Found]) -> None:
    seen: dict[str, Found] = {}
    for found in upload:
        for currency in _currencies(_cells_about_money(found)):
            seen.setdefault(currency, found)
    for first, second in combinations(seen, 2):
        # Many currencies are written with $, though none that has a sign of its own.
        if "$" not in (first, second) or {first, second} <= set(_SIGNS.values()):
            where = "" if seen[first] is seen[second] else f" ({seen[first].block.grid.label})"
            what = f"Some amounts are in {second} and others in {first}{where}."
            seen[second].error(what, "Convert them all to one currency.")
            return


def _cells_about_money(found: Found) -> Iterator[Cell]:
    block = found.block
    if found.table == SETTINGS:
        for position, label in enumerate(found.cells("Setting")):
            if match_setting(as_text(label)) == BUDGET:
                yield from (block.columns[index][position] for index in found.fields)
        return
    indexes = [
        index
        for index, field in found.fields.items()
        if column_of(found.table or "", field.name).unit.startswith("money")
    ]
    if indexes:
        indexes += [i for i in block.columns if block.headings[i].key in CURRENCY_KEYS]
    for index in indexes:
        yield block.headings[index].text
        yield from block.columns[index]


def _currencies(cells: Iterable[Cell]) -> list[str]:
    marks = _MARK.findall(" ".join(cell for cell in cells if isinstance(cell, str)))
    return [
        _SIGNS.get(mark, mark)
        for mark in dict.fromkeys(marks)
        if mark in _SIGNS or mark.lower() in CURRENCY_CODES
    ]
