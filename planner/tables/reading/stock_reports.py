"""What a monthly stock report or a ledger gives beside the use: days out, and balances."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from planner.tables.dates import Span
from planner.tables.faults import rows_counted, some_of
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.ledgers import holders, in_time_order
from planner.tables.reading.lines import Lines, Series
from planner.tables.reading.roles import Role
from planner.tables.schema import DAYS_OUT, OLD_REPORT, PAST_STOCK, SITE, STOCK
from planner.tables.tables import Content
from planner.tables.text import Cell, as_text
from planner.tables.timeline import Timeline, header_period
from planner.words import say, sentences

Figures = dict[Series, dict[str, Cell]]


@dataclass(frozen=True, slots=True)
class Latest:
    """The line of each last balance."""

    lines: list[int]
    is_by_lot: bool
    is_by_site: bool


def days_out(lines: Lines, periods: Sequence[str]) -> Figures:
    """Of several places in a site, the mean by their usual use: the share that could not be met."""
    cells, uses = lines.columns[DAYS_OUT], lines.columns["Quantity"]
    series = lines.series
    keys = list(zip(series, *map(lines.cells, lines.with_role(Role.SITE)), strict=True))
    use: dict[object, list[float]] = defaultdict(list)
    groups: dict[tuple[Series, str], list[int]] = defaultdict(list)
    for line, key in enumerate(keys):
        use[key].append(figure(uses[line]))
        if cells[line] is not None:
            groups[series[line], periods[line]].append(line)
    usual = {key: max(sum(own) / len(own), 1e-9) for key, own in use.items()}
    longest = Timeline.of_headers(list(set(periods))).days_per_period * 31 / 30
    figures: Figures = {code: {} for code in dict.fromkeys(series)}
    impossible = []
    for (code, period), own in groups.items():
        bad = [line for line in own if isinstance(cells[line], str)]
        possible = [line for line in own if figure(cells[line]) <= longest]
        if bad or len(own) == 1 or not possible:
            figures[code][period] = cells[(bad or own)[0]]
            continue
        impossible += [line for line in own if line not in possible]
        days = sum(figure(cells[line]) * usual[keys[line]] for line in possible)
        figures[code][period] = round(days / sum(usual[keys[line]] for line in possible), 1)
    if impossible:
        what = say(
            "Column {header} has more days than the period in row {row_numbers}. Those days are "
            "left out.",
            header=lines.header(lines.indexes[DAYS_OUT]),
            row_numbers=some_of(lines.row_numbers(sorted(impossible))),
        )
        lines.found.warn(what, "", lines.place(min(impossible), DAYS_OUT).cell)
    return figures


def closing_stock(
    lines: Lines, periods: Sequence[str], names: Sequence[str], *, runs_on: bool
) -> tuple[Figures, Latest]:
    """With `runs_on`, as in a ledger, a balance holds until the next one."""
    cells = lines.columns[PAST_STOCK]
    dates = lines.columns["Period"] if runs_on else periods
    texts = {cell: sortable(as_text(cell)) for cell in set(dates)}
    order = in_time_order(lines, [texts[cell] for cell in dates], lines.indexes["Period"])
    keys, is_by_lot, is_by_site = holders(lines, PAST_STOCK, order)
    items = lines.series if is_by_site else [(code, None) for code in lines.items]
    figures: Figures = {code: {} for code in dict.fromkeys(items)}
    totals: dict[Series, float] = defaultdict(float)
    last: dict[object, int] = {}
    for line in order:
        cell, code, period = cells[line], items[line], periods[line]
        if cell is None:
            continue
        own, before = figures[code], last.get(keys[line])
        last[keys[line]] = line
        if not runs_on and period not in own:
            totals[code] = 0.0
        if before is not None and (runs_on or periods[before] == period):
            totals[code] -= max(0.0, figure(cells[before]))
        totals[code] += max(0.0, figure(cell))
        if not isinstance(own.get(period), str):
            own[period] = cell if isinstance(cell, str) else round(totals[code], 6)
    for own in figures.values() if runs_on else ():
        held = None
        for name in sorted({*names, *own}, key=sortable):
            held = own.setdefault(name, held)
    return figures, Latest(sorted(last.values()), is_by_lot, is_by_site)


def sortable(period: str) -> str:
    when = header_period(period)
    return str(when.last) if isinstance(when, Span) else f"{when or 0:09}"


def todays_stock(
    lines: Lines, periods: Sequence[str], latest: Latest, *, runs_on: bool
) -> Iterator[Content]:
    index, found = lines.indexes[PAST_STOCK], lines.found
    if not latest.lines:
        return
    if not lines.around.gives_stock:
        found.notes.append(
            say("Today's stock is not taken from column {header}.", header=lines.header(index))
        )
        return
    cells = lines.columns[PAST_STOCK]
    named: list[str] = [
        name for name in ("Lot", "Expires") if name in lines.columns and latest.is_by_lot
    ]
    named += [SITE] if latest.is_by_site else []
    last = max(set(periods), key=sortable)
    lots: dict[tuple[Cell, ...], list[int]] = defaultdict(list)
    for line in latest.lines:
        lots[lines.items[line], *(lines.columns[name][line] for name in named)].append(line)
    series, old_reports = lines.series, dict[Series, str]()
    if latest.is_by_site and not runs_on and len(set(lines.columns[SITE])) > 1:
        order = {period: sortable(period) for period in set(periods)}
        in_order = sorted(latest.lines, key=lambda line: order[periods[line]])
        newest = {series[line]: periods[line] for line in in_order}
        old_reports = {key: period for key, period in newest.items() if period != last}
    records = [
        dict(zip(("Item", *named), key, strict=True))
        | {"Quantity": round(sum(max(0.0, figure(cells[line])) for line in own), 6)}
        | {OLD_REPORT: old_reports.get(series[own[0]])}
        for key, own in lots.items()
    ]
    origins = [
        replace(lines.origin(own[0]), elsewhere={"Quantity": lines.place(own[0], PAST_STOCK)})
        for own in lots.values()
    ]
    lines.balance_date = sortable(last)
    what = say(
        "Stock on hand is the latest balance in column {header}, from {count} of {rows}.",
        header=lines.header(index),
        count=len(latest.lines),
        rows=rows_counted(len(lines)),
    )
    if old := [i for i in latest.lines if periods[i] != last and figure(cells[i]) and not runs_on]:
        what = sentences(
            what,
            say("Of those, {count} with stock are older than {last}.", count=len(old), last=last),
        )
    if below := [line for line in latest.lines if figure(cells[line]) < 0]:
        what = sentences(
            what,
            say(
                "It is negative in row {row_numbers}, and taken as 0.",
                row_numbers=some_of(lines.row_numbers(below)),
            ),
        )
    found.warn(
        what,
        say("For a newer count, add a {stock} table.", stock=say(STOCK)),
        found.block.header_cell(index),
    )
    yield Content.of_records(STOCK, records, (), origins)
