"""Funds and currencies that a sheet gives under other headers, or beside its prices."""

from planner.tables.reading.currencies import currencies_in
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import Role
from planner.tables.schema import BUDGETS, CURRENCY, FUND, INPUT, OFFERS
from planner.tables.text import Cell, as_text
from planner.words import say


def name_funds(lines: Lines) -> None:
    """Stock that is listed by donor says where it came from, and not who pays next."""
    indexes = lines.with_role(Role.FUND) if lines.table in (INPUT, BUDGETS) else []
    if indexes and FUND not in lines.columns:
        pairs = set(zip(lines.items, lines.cells(indexes[0]), strict=True))
        if lines.table == BUDGETS or len(pairs) == len(set(lines.items)):
            _read_as(lines, indexes[0], FUND)


def name_currencies(lines: Lines) -> None:
    """Where no column gives a price's currency, its cell or its header may."""
    prices = [lines.indexes[name] for name in ("Price", "Pack price") if name in lines.indexes]
    if lines.table not in (INPUT, OFFERS) or not prices:
        return
    if (own := lines.with_role(Role.CURRENCY)) and CURRENCY not in lines.columns:
        _read_as(lines, own[0], CURRENCY)
    named: list[Cell] = list(lines.columns.get(CURRENCY) or [None] * len(lines))
    for index in prices:
        cells, header = lines.cells(index), lines.found.block.headings[index].text
        marks = {cell: currencies_in([cell]) for cell in set(cells) if isinstance(cell, str)}
        above = currencies_in([header])
        for line, cell in enumerate(cells if above or any(marks.values()) else ()):
            if named[line] is None and cell is not None:
                codes = [*marks.get(as_text(cell), ()), *above]
                named[line] = min(codes, key=lambda code: code == "$", default=None)
    if set(named) - {None, "$"}:
        lines.columns[CURRENCY] = named
        lines.indexes.setdefault(CURRENCY, prices[0])


def _read_as(lines: Lines, index: int, name: str) -> None:
    lines.columns[name] = [as_text(cell) or None for cell in lines.cells(index)]
    lines.indexes[name] = index
    what = say("Column {header} is read as {column}.", header=lines.header(index), column=say(name))
    remedy = say("If it means something else, leave it out.")
    lines.found.warn(what, remedy, lines.found.block.header_cell(index))
