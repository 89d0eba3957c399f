"""Balances through time: whose each one is, and in which order they came."""

import re
from collections.abc import Hashable, Sequence
from itertools import islice
from math import isclose
from typing import NamedTuple

from planner.tables.reading.arithmetic import figure
from planner.tables.reading.by_content import RECEIPT_WORDS, USE_WORDS, header_words, holds_figures
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import Role
from planner.tables.schema import SITE
from planner.tables.text import Cell, name_key, spaced, stems

_QUANTITY = stems("qty, quantit*, cantidad, qte, change, movement")
_NO_MOVEMENT = stems("stock, hand, value, date, fecha, days")
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?[\d.,]* ?([ap](?=\.? ?m))?", re.IGNORECASE)
_LINES_COMPARED = 5000

Holder = tuple[Cell, ...]


class Holders(NamedTuple):
    keys: list[Holder]
    are_lots: bool
    are_sites: bool


def movement_columns(lines: Lines, balance: int) -> list[int]:
    """The sheet's columns of what came in or went out."""
    block = lines.found.block
    headers = {index: header_words(block, index) for index in block.columns if index != balance}
    return [
        index
        for index, header in headers.items()
        if any(words.search(header) for words in (RECEIPT_WORDS, USE_WORDS, _QUANTITY))
        and not _NO_MOVEMENT.search(header)
        and holds_figures(block.columns[index])
    ]


def in_time_order(lines: Lines, dates: Sequence[str], index: int | None) -> list[int]:
    """`dates` sort as text. Within a day the clock decides, or else the way that the file runs."""
    moments: Sequence[tuple[str, int] | str] = dates
    if clocks := _clocks(lines, index):
        moments = list(zip(dates, clocks, strict=True))
    before: dict[Cell, str] = {}
    forwards = 0
    for code, day in islice(zip(lines.items, dates, strict=True), 20 * _LINES_COMPARED):
        earlier = before.get(code, day)
        forwards += (day > earlier) - (day < earlier)
        before[code] = day
    order = range(len(lines)) if forwards >= 0 else range(len(lines) - 1, -1, -1)
    return sorted(order, key=moments.__getitem__)


def _clocks(lines: Lines, index: int | None) -> list[int]:
    block = lines.found.block
    named = (i for i in block.columns if _is_clock_header(block.headings[i].text))
    times = lines.found.times.get(index) or next((block.columns[i] for i in named), None)
    if times is None:
        return []
    seconds = {text: _seconds(str(text)) for text in set(times)}
    return [seconds[times[position]] for position in lines.positions]


def _is_clock_header(header: str) -> bool:
    return name_key(header) in ("hora", "heure") or spaced(header).split()[-1:] == ["time"]


def _seconds(text: str) -> int:
    clock = _CLOCK.search(text)
    if not clock:
        return 0
    hours = int(clock[1]) % 12 + 12 * (clock[4].lower() == "p") if clock[4] else int(clock[1])
    return 3600 * hours + 60 * int(clock[2]) + int(clock[3] or 0)


def holders(lines: Lines, balance: str, order: Sequence[int]) -> Holders:
    """Whose balance each line gives.

    A ledger may name the lot and the ward of each issue, and yet run one balance for the item.
    The way of telling them apart in which the balances follow the movements is the right one.
    """
    lots = [lines.columns[name] for name in ("Lot", "Expires") if name in lines.columns]
    lots = lots[:1] if "Lot" in lines.columns and all(lots[0]) else lots
    places = {index: lines.cells(index) for index in lines.with_role(Role.SITE)}
    sites = list(places.values())
    ways = [(lots, some) for some in (sites, *([site] for site in sites), [])]
    ways += [([], some) for _, some in ways] if lots else []
    best = ways[0]
    if (lots or sites) and (moved := movement_columns(lines, lines.indexes[balance])):
        chosen = set(list(dict.fromkeys(lines.items))[:50])
        sample = list(islice((i for i in order if lines.items[i] in chosen), _LINES_COMPARED))
        columns = [lines.cells(index) for index in moved]
        amounts = [[abs(figure(cells[line])) for cells in columns] for line in sample]

        def agreement(way: tuple[list[list[Cell]], list[list[Cell]]]) -> int:
            keys = [lines.items, *way[0], *way[1]]
            before: dict[Hashable, float] = {}
            count = 0
            for line, own in zip(sample, amounts, strict=True):
                key, now = (
                    tuple(cells[line] for cells in keys),
                    figure(lines.columns[balance][line]),
                )
                change = abs(now - before.get(key, 0))
                count += change > 0 and any(isclose(change, amount) for amount in own)
                before[key] = now
            return count

        best = max(ways, key=agreement)
    are_sites = any(cells is places.get(lines.indexes.get(SITE, -1)) for cells in best[1])
    return Holders(
        list(zip(lines.items, *best[0], *best[1], strict=True)), bool(best[0]), are_sites
    )
