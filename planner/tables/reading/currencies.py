"""Only prices are converted. Any other amount must be in the plan's currency."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from planner.tables.faults import quoted, some_of
from planner.tables.reading.fields import column_of
from planner.tables.reading.found import Found
from planner.tables.reading.roles import Role
from planner.tables.schema import BUDGET, CURRENCY, INPUT, OFFERS, RATES_TABLE, SETTINGS
from planner.tables.tables import Tables
from planner.tables.text import Cell, as_text, name_key
from planner.tables.units import CURRENCY_CODES, CURRENCY_SIGNS
from planner.tables.vocabulary import match_setting
from planner.words import phrase, say

_REMEDY = phrase("Convert them all to one currency.")
_SIGNS = CURRENCY_SIGNS | {"$": "$"}
_MARK = re.compile(f"[{''.join(_SIGNS)}]|(?<![A-Za-z])[A-Z]{{3}}(?![A-Za-z])")


def report_currencies(upload: Sequence[Found], base: Tables) -> None:
    stated = [as_text(base.setting("Currency"))]
    for found in upload:
        rows = zip(found.cells("Setting"), found.cells("Value"), strict=False)
        stated += [as_text(v) for label, v in rows if match_setting(as_text(label)) == "Currency"]
    has_rates = base.row_count(RATES_TABLE) or any(each.table == RATES_TABLE for each in upload)
    seen: dict[str, Found] = {}
    for found in upload:
        for currency in currencies_in(_cells_about_money(found)):
            seen.setdefault(currency, found)
        for index in _currency_columns(found):
            names = {name_key(t) or t: t for t in map(as_text, found.block.columns[index]) if t}
            if len(names) > 1 and not all(map(currencies_in, ([name] for name in names.values()))):
                header = quoted(found.block.headings[index].text)
                what = say(
                    "Column {header} has several currencies: {values}.",
                    header=header,
                    values=some_of(list(names.values())),
                )
                found.error(what, _REMEDY, found.block.header_cell(index))
    if seen and not stated[-1] and not has_rates:
        # With nothing else to go by, the prices are taken to be in the plan's currency.
        for found in upload:
            for currency in currencies_in(_cells_about_prices(found)):
                seen.setdefault(currency, found)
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
    for plans in currencies_in(stated[-1:]):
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
        and not _is_converted(found, field.name)
    ]
    yield from _cells_of(found, [*indexes, *_currency_columns(found)] if indexes else [])


def _cells_about_prices(found: Found) -> Iterator[Cell]:
    indexes = [index for index, field in found.fields.items() if _is_converted(found, field.name)]
    roles = [index for index, role in found.roles.items() if role is Role.CURRENCY]
    roles += [index for index, field in found.fields.items() if field.name == CURRENCY]
    return _cells_of(found, [*indexes, *roles] if indexes else [])


def _is_converted(found: Found, name: str) -> bool:
    return found.table in (INPUT, OFFERS) and name in ("Price", "Pack price")


def _currency_columns(found: Found) -> list[int]:
    """Those that are not about a price."""
    is_priced = any(_is_converted(found, field.name) for field in found.fields.values())
    return [i for i, role in found.roles.items() if role is Role.CURRENCY and not is_priced]


def _cells_of(found: Found, indexes: Iterable[int]) -> Iterator[Cell]:
    for index in indexes:
        yield found.block.headings[index].text
        yield from dict.fromkeys(found.block.columns[index])


def currencies_in(cells: Iterable[Cell]) -> list[str]:
    marks = _MARK.findall(" ".join(cell for cell in cells if isinstance(cell, str)))
    return [
        _SIGNS.get(mark, mark)
        for mark in dict.fromkeys(marks)
        if mark in _SIGNS or mark.lower() in CURRENCY_CODES
    ]
