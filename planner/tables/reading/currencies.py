"""Amounts in two currencies cannot be compared or added up, and no rate is known."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from planner.tables.faults import quoted, some_of
from planner.tables.reading.fields import column_of
from planner.tables.reading.found import Found
from planner.tables.reading.roles import Role
from planner.tables.schema import BUDGET, SETTINGS
from planner.tables.tables import Tables
from planner.tables.text import Cell, as_text, name_key
from planner.tables.units import CURRENCY_CODES
from planner.tables.vocabulary import match_setting
from planner.words import phrase, say

_REMEDY = phrase("Convert them all to one currency.")
_SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR", "₦": "NGN", "$": "$"}
_MARK = re.compile(f"[{''.join(_SIGNS)}]|(?<![A-Za-z])[A-Z]{{3}}(?![A-Za-z])")


def report_currencies(upload: Sequence[Found], base: Tables) -> None:
    seen: dict[str, Found] = {}
    for found in upload:
        for currency in _currencies(_cells_about_money(found)):
            seen.setdefault(currency, found)
        for index in (index for index, role in found.roles.items() if role is Role.CURRENCY):
            names = {name_key(t) or t: t for t in map(as_text, found.block.columns[index]) if t}
            if len(names) > 1 and not all(map(_currencies, ([name] for name in names.values()))):
                header = quoted(found.block.headings[index].text)
                what = say(
                    "Column {header} has several currencies: {values}.",
                    header=header,
                    values=some_of(list(names.values())),
                )
                found.error(what, _REMEDY, found.block.header_cell(index))
    for first, second in combinations(seen, 2):
        # Many currencies are written with $, though none that has a sign of its own.
        if "$" not in (first, second) or {first, second} <= set(_SIGNS.values()):
            where = "" if seen[first] is seen[second] else f" ({seen[first].block.grid.label})"
            what = say(
                "Some amounts are in {second} and others in {first}{where}.",
                second=second,
                first=first,
                where=where,
            )
            seen[second].error(what, _REMEDY)
            return
    stated = [as_text(base.setting("Currency"))]
    for found in upload:
        rows = zip(found.cells("Setting"), found.cells("Value"), strict=False)
        stated += [as_text(v) for label, v in rows if match_setting(as_text(label)) == "Currency"]
    for plans in _currencies(stated[-1:]):
        for currency, found in seen.items():
            if currency != plans and "$" not in (currency, plans):
                what = say(
                    "The amounts are in {currency}, and the plan's currency is {plans}.",
                    currency=currency,
                    plans=plans,
                )
                found.warn(what, say("They are not converted: convert them, or change Currency."))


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
        indexes += [index for index, role in found.roles.items() if role is Role.CURRENCY]
    for index in indexes:
        yield block.headings[index].text
        yield from dict.fromkeys(block.columns[index])


def _currencies(cells: Iterable[Cell]) -> list[str]:
    marks = _MARK.findall(" ".join(cell for cell in cells if isinstance(cell, str)))
    return [
        _SIGNS.get(mark, mark)
        for mark in dict.fromkeys(marks)
        if mark in _SIGNS or mark.lower() in CURRENCY_CODES
    ]
