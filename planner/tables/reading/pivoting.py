"""From one row an item and period, or one an event, to one row an item."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from planner.tables.dates import MONTHS, Span
from planner.tables.faults import quoted, some_of
from planner.tables.numbers import significant
from planner.tables.reading.asking import ask, of_this_shape
from planner.tables.reading.by_content import RETURNED
from planner.tables.reading.events import are_events, days_in, month_of, scales_of_part_months
from planner.tables.reading.grid import refuse_large_sheet
from planner.tables.reading.lines import Lines, Series
from planner.tables.reading.periods import month_numbers
from planner.tables.reading.roles import Role
from planner.tables.reading.stock_reports import closing_stock, days_out, todays_stock
from planner.tables.reading.understanding import Option
from planner.tables.schema import DAYS_OUT, HISTORY, PAST_STOCK, SCHEMA, SITE
from planner.tables.tables import Content, Place, PlacesByRow
from planner.tables.text import Cell, as_text, column_letter, name_key
from planner.tables.timeline import Timeline, header_period
from planner.words import say

_MOST_REPEATS = 100
_DEVIATION = "Standard deviation"

# Each item's cells at a site by period, and the line that each came from.
Figures = dict[Series, dict[str, Cell]]
Sources = dict[Series, dict[str, int]]


def pivoted(lines: Lines) -> Iterator[Content]:
    """The table itself, and what a stock report or a ledger gives beside it."""
    is_dated = are_events(lines)
    periods = _periods(lines, by_month=is_dated)
    names = list(dict.fromkeys(periods))
    refuse_large_sheet(lines.found.block.grid.label, len(set(lines.series)), len(names))
    figures, sources = _added(lines, periods)
    if is_dated or lines.with_role(Role.MOVEMENT):
        names = _with_empty_periods(lines, names, by_month=is_dated)
        for own in figures.values():
            own |= {name: 0.0 for name in names if own.get(name) is None}
    elif lines.table == HISTORY and not lines.found.block.grid.is_rearranged:
        _settle_absent_rows(lines, figures, sources, names)
    if is_dated or lines.with_role(Role.MOVEMENT) or RETURNED in lines.columns:
        _no_less_than_nothing(lines, figures)
    if is_dated:
        names = _whole_months(lines, figures, names)
    yield _content(lines, lines.table, "Quantity", figures, sources, names)
    if DAYS_OUT in lines.columns:
        yield _content(lines, DAYS_OUT, DAYS_OUT, days_out(lines, periods), sources, names)
    if PAST_STOCK in lines.columns:
        closing, latest = closing_stock(lines, periods, names, runs_on=is_dated)
        if not latest.is_by_site and SITE in lines.columns:
            sources = {key: {} for key in closing}
            for line, (code, period) in enumerate(zip(lines.items, periods, strict=True)):
                sources[code, None].setdefault(period, line)
        yield _content(lines, PAST_STOCK, PAST_STOCK, closing, sources, names)
        yield from todays_stock(lines, periods, latest, runs_on=is_dated)


def _periods(lines: Lines, *, by_month: bool) -> list[str]:
    cells = lines.columns["Period"]
    names = {cell: as_text(cell) or "(blank)" for cell in dict.fromkeys(cells)}
    months = {cell: MONTHS[key] for cell in names if (key := name_key(names[cell])) in MONTHS}
    names |= zip(months, map(str, month_numbers(months.values())), strict=True)
    if by_month:
        names |= {cell: month_of(day) for cell, day in days_in(names).items()}
        index = lines.indexes["Period"]
        what = say(
            "The {count} rows are added up by month, going by column {header}. A month with no "
            "row is 0.",
            count=len(lines),
            header=lines.header(index),
        )
        lines.found.warn(what, "", lines.found.block.header_cell(index))
    names |= {text: quoted(text) for text in SCHEMA[lines.table].column_names}
    return list(map(names.__getitem__, cells))


def _added(lines: Lines, periods: Sequence[str]) -> tuple[Figures, Sources]:
    """A cell that is no number takes the place of the sum, so that it is reported."""
    series = lines.series
    figures: Figures = {code: {} for code in dict.fromkeys(series)}
    sources: Sources = {code: {} for code in figures}
    rows = zip(series, periods, lines.columns["Quantity"], strict=True)
    for line, (code, period, cell) in enumerate(rows):
        own = figures[code]
        if period not in own:
            own[period], sources[code][period] = cell, line
            continue
        if not lines.are_added and len(lines.found.remarks) < _MOST_REPEATS:
            first, second = (_place(lines, i, period).cell for i in (sources[code][period], line))
            what = say(
                "Item {code} has period {period} twice: in {first} and {second}.",
                code=code[0],
                period=period,
                first=first,
                second=second,
            )
            lines.found.error(what, say("Keep one row for it."), second)
        before = own[period]
        if isinstance(before, float) and isinstance(cell, float):
            own[period] = before + cell
        elif before is None or (isinstance(cell, str) and not isinstance(before, str)):
            own[period], sources[code][period] = cell, line
    for line, cell in enumerate(lines.columns.get(_DEVIATION, ())):
        if cell is not None and _DEVIATION not in figures[code := series[line]]:
            figures[code][_DEVIATION], sources[code][_DEVIATION] = cell, line
    return figures, sources


def _with_empty_periods(lines: Lines, names: Sequence[str], *, by_month: bool) -> list[str]:
    timeline = Timeline.of_headers(names)
    if by_month:
        timeline = replace(timeline, months=1, days=0)
    whens = [when for when in map(header_period, names) if when is not None]
    used = {timeline.period_of(w) for w in whens if isinstance(w, Span) == bool(timeline.start)}
    empty = [n for n in range(min(used, default=1), max(used, default=0)) if n not in used]
    if empty:
        what = say(
            "No item has a row in {periods}, so use is 0 there.",
            periods=some_of(list(map(timeline.label, empty))),
        )
        remedy = say("Check for a mistyped date, or a part that the export lacks.")
        lines.found.warn(what, remedy, lines.found.block.header_cell(lines.indexes["Period"]))
    return [*names, *map(timeline.header, empty)]


def _settle_absent_rows(
    lines: Lines, figures: Figures, sources: Sources, names: Sequence[str]
) -> None:
    """A list that never says 0 and lacks most of an item's periods has left out its zeros."""
    timeline = Timeline.of_headers(names)
    numbers = {n: timeline.period_of(when) for n in names if (when := header_period(n)) is not None}
    absent = {}
    for code, own in figures.items():
        first = min((numbers[name] for name in own if name in numbers), default=0)
        if missing := [name for name, n in numbers.items() if n > first and name not in own]:
            absent[code] = missing
    if not absent:
        return
    count, given = sum(map(len, absent.values())), sum(len(figures[code]) for code in absent)
    is_report = not lines.columns.keys().isdisjoint((DAYS_OUT, PAST_STOCK))
    omits_zeros = count >= given and not is_report and 0 not in lines.columns["Quantity"]
    totals = {
        code: sum(cell for cell in figures[code].values() if isinstance(cell, float))
        for code in absent
    }
    # With no use at all, both readings would show the same.
    example = max(absent, key=lambda code: (totals[code] > 0, len(absent[code])))
    total = totals[example]
    known, index = len(figures[example]), lines.indexes["Period"]
    options = (
        Option("unknown", say("A period with no row is unknown."), round(total / known, 2)),
        Option(
            "zero",
            say("A period with no row is zero."),
            round(total / (known + len(absent[example])), 2),
        ),
    )
    text = say(
        "Rows are absent for {count} periods in column {header}, such as {absent} for item "
        "{example}.",
        count=count,
        header=lines.header(index),
        absent=absent[example][0],
        example=example[0],
    )
    answer = ask(
        lines,
        index,
        of_this_shape(lines, "absent"),
        text,
        options,
        shown=list(sources[example].values()),
        usual="zero" if omits_zeros else "unknown",
        total_of=say("That item's average use"),
    )
    for code, missing in absent.items() if answer == "zero" else ():
        figures[code] |= dict.fromkeys(missing, 0.0)


def _no_less_than_nothing(lines: Lines, figures: Figures) -> None:
    below: Counter[str] = Counter()
    for code, own in figures.items():
        for period, cell in own.items():
            if isinstance(cell, float) and cell < 0:
                own[period] = 0.0
                below[as_text(code[0])] += 1
    if below:
        what = say(
            "More came back than was issued in {total} periods, of item {below}. Use is 0 there.",
            total=below.total(),
            below=some_of(list(below)),
        )
        lines.found.warn(what, "")


def _whole_months(lines: Lines, figures: Figures, names: Sequence[str]) -> list[str]:
    scales = scales_of_part_months(lines, days_in(lines.columns["Period"]))
    for month, scale in scales.items():
        for own in figures.values():
            if scale and scale != 1 and isinstance(cell := own[month], float):
                own[month] = round(cell * scale, 2)
    return [name for name in names if scales.get(name, 1)]


def _place(lines: Lines, line: int, period: str, figure: str = "Quantity") -> Place:
    return lines.place(line, _column(period, figure))


def _column(period: str, figure: str) -> str:
    if period == _DEVIATION:
        return period
    return "Period" if header_period(period) is None else figure


def _content(
    lines: Lines,
    table: str,
    figure: str,
    figures: Mapping[Series, Mapping[str, Cell]],
    sources: Sources,
    names: Sequence[str],
) -> Content:
    records = [
        {p: significant(c) + 0.0 if isinstance(c, float) else c for p, c in own.items()}
        | {"Item": code, SITE: site}
        for (code, site), own in figures.items()
    ]
    named = {period for own in sources.values() for period in own}
    letters = {p: column_letter(lines.indexes[_column(p, figure)]) for p in named}
    origins = []
    for code in figures:
        first = lines.origin(min(sources[code].values()))
        if first.elsewhere is None:
            rows = {period: lines.row(line) for period, line in sources[code].items()}
            origins.append(replace(first, elsewhere=PlacesByRow(first.sheet, letters, rows)))
        else:
            places = {p: _place(lines, line, p, figure) for p, line in sources[code].items()}
            origins.append(replace(first, elsewhere={**first.elsewhere, **places}))
    return Content.of_records(table, records, names, origins)
