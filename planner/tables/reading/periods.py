"""Periods as columns of Demand or History, whether the sheet has them across or down."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from planner.tables import limits
from planner.tables.dates import MONTHS, Order, Span, When
from planner.tables.faults import quoted
from planner.tables.reading.fields import ONE_PERIOD, sample_of
from planner.tables.reading.found import Found
from planner.tables.reading.grid import refuse_large_sheet
from planner.tables.schema import DEMAND, HISTORY, SCHEMA
from planner.tables.tables import Content, Origin, Place
from planner.tables.text import Cell, as_text, name_key
from planner.tables.timeline import Timeline, days_named, header_period

# How a period's number is written beside its year, by the header of its column.
_IN_A_YEAR = {
    **dict.fromkeys(("month", "mes", "mois"), ""),
    **dict.fromkeys(("week", "semana", "semaine"), "W"),
    **dict.fromkeys(("quarter", "trimestre"), "Q"),
}
_LAST_OF_A_YEAR = (12, 13, 52, 53)


def period_names(found: Found, indexes: Sequence[int], order: Order | None) -> dict[int, str]:
    """By column of the sheet. One that is not understood keeps its text, and is reported later."""
    names: dict[int, str] = {}
    headings = {index: found.block.headings[index] for index in indexes}
    numbers = iter(_month_numbers(heading.month for heading in headings.values() if heading.month))
    for position, (index, heading) in enumerate(headings.items(), 1):
        if heading.month:
            name = str(next(numbers))
        elif heading.moment:
            in_doubt = heading.moment.ambiguous and order is None
            name = heading.text if in_doubt else str(heading.moment.value(order))
        else:
            name = _following(list(names.values())) if names else str(position)
        while name in names.values():
            name += " again"
        names[index] = name
    if _runs_into_next_year(list(names.values()), [h.text for h in headings.values()]):
        first = quoted(headings[indexes[0]].text)
        what = f"The periods run into the next year, so {first} is period 1."
        found.warn(
            what, "In other tables, count periods from it.", found.block.header_cell(indexes[0])
        )
        return {index: str(number) for number, index in enumerate(names, 1)}
    return names


def _runs_into_next_year(names: Sequence[str], headers: Sequence[str]) -> bool:
    """As months 11, 12, 1 and weeks 51, 52, 1 do, which must not be sorted."""
    numbers = [int(first) for name in names if (first := name.split()[0]).isdecimal()]
    is_quarters = (days_named(headers[0]) or 0) > 7
    breaks = [(before, after) for before, after in pairwise(numbers) if after != before + 1]
    ends = (4,) if is_quarters else _LAST_OF_A_YEAR
    is_run = len(numbers) == len(names) > 2 and bool(breaks)
    return is_run and all(before in ends and after == 1 for before, after in breaks)


def days_by_name(found: Found) -> float | None:
    """The length of periods that are numbered as "Week 1" or "Q1"."""
    texts = []
    for index, field in found.fields.items():
        header = found.block.headings[index].text
        if field.name == ONE_PERIOD:
            texts.append(header)
        elif field.name == "Period":
            cells = sample_of(found.block.columns[index])
            numbered = [cell for cell in cells if isinstance(header_period(cell), int)]
            texts += [header if cell.isdigit() else cell for cell in numbered]
    days = set(map(days_named, texts))
    return days.pop() if len(days) == 1 else None


def in_order(content: Content) -> Content:
    """Periods sorted and named alike. A period that Demand skips gets a column to fill in."""
    timeline = Timeline.of_headers(content.periods)
    numbers: dict[int, str] = {}
    for header in content.periods:
        when = header_period(header)
        if when is not None and isinstance(when, Span) == bool(timeline.start):
            numbers.setdefault(timeline.period_of(when), header)
    columns = {key: cells for key, cells in content.columns.items() if key not in numbers.values()}
    if content.name == DEMAND and 0 in numbers and not any(content.columns[numbers[0]]):
        del numbers[0]
    last = max(numbers, default=0)
    skipped = range(1, last) if content.name == DEMAND and last <= limits.PERIODS else ()
    blank = (None,) * len(content)
    dated = {
        timeline.header(number): content.columns[numbers[number]] if number in numbers else blank
        for number in sorted({*numbers, *skipped})
    }
    renamed = {old: new for n, old in numbers.items() if (new := timeline.header(n)) != old}
    origins = _renamed(content.origins, renamed) if renamed else content.origins
    return replace(
        content, columns=Content.of(content.name, dated | columns).columns, origins=origins
    )


def pivoted(
    found: Found, table: str, columns: Mapping[str, Sequence[Cell]], origins: Sequence[Origin]
) -> Content:
    """From one row an item and period to one row an item."""
    periods, are_movements = _row_periods(found, columns)
    codes = columns.get("Item") or [None] * len(origins)
    refuse_large_sheet(found.block.grid.label, len(set(codes)), len(set(periods)))
    records: dict[Cell, dict[str, Cell]] = {}
    places: dict[Cell, dict[str, Place]] = {}
    firsts: dict[Cell, Origin] = {}
    rows = zip(codes, periods, columns["Quantity"], origins, strict=True)
    for index, (code, period, cell, origin) in enumerate(rows):
        record, own = records.setdefault(code, {"Item": code}), places.setdefault(code, {})
        firsts.setdefault(code, origin)
        place = origin.place("Period" if header_period(period) is None else "Quantity")
        if period in record and not are_movements and len(found.remarks) < 100:
            what = f"Item {code} has period {period} twice: in {own[period].cell} and {place.cell}."
            found.error(what, "Keep one row for it.", place.cell)
        before = record.get(period)
        if isinstance(before, float) and isinstance(cell, float):
            record[period] = before + cell
        elif before is None or (isinstance(cell, str) and not isinstance(before, str)):
            record[period], own[period] = cell, place
        if "Standard deviation" in columns and record.get("Standard deviation") is None:
            record["Standard deviation"] = columns["Standard deviation"][index]
            own["Standard deviation"] = origin.place("Standard deviation")
    names = list(dict.fromkeys(periods))
    if are_movements:
        timeline = Timeline.of_headers(names)
        last = max(timeline.period_of(when) for when in map(header_period, names) if when)
        names = list(dict.fromkeys((*map(timeline.header, range(1, last + 1)), *names)))
        records = {code: dict.fromkeys(names, 0.0) | record for code, record in records.items()}
    own_origins = (replace(firsts[code], elsewhere=places[code]) for code in records)
    return Content.of_records(table, list(records.values()), names, own_origins)


def _row_periods(found: Found, columns: Mapping[str, Sequence[Cell]]) -> tuple[list[str], bool]:
    """Each row's period, and whether the rows are single movements that add up to months."""
    texts = [as_text(cell) or "(blank)" for cell in columns["Period"]]
    if "Year" in columns:
        texts = _with_years(texts, columns["Year"], found.key_of(DEMAND, "Period"))
    months = {
        text: MONTHS[key] for text in dict.fromkeys(texts) if (key := name_key(text)) in MONTHS
    }
    names = dict(zip(months, map(str, _month_numbers(months.values())), strict=True))
    whens = {text: header_period(text) for text in set(texts)}
    days = {
        text: when for text, when in whens.items() if isinstance(when, Span) and not when.months
    }
    step = Timeline.through(list(days.values())).days if days else 0
    are_movements = found.table == HISTORY and step % 7 != 0
    if are_movements:
        names |= {text: str(Span(when.first.replace(day=1), 1)) for text, when in days.items()}
        what = f"The dates, such as {quoted(min(days))}, are single days and are added up by month."
        found.warn(what, "Remove the first and last months if they are not complete.")
    reserved = SCHEMA[found.table or DEMAND].column_names
    names |= {text: quoted(text) for text in reserved}
    return [names.get(text, text) for text in texts], are_movements


def _with_years(periods: Sequence[str], years: Sequence[Cell], header_key: str) -> list[str]:
    """Plain numbers are months where they start again each year, and else periods."""
    pairs = list(zip(map(as_text, years), periods, strict=True))
    whens = {pair: header_period(pair[1]) for pair in set(pairs)}
    numbers = [n for _, n in sorted((y, w) for (y, _), w in whens.items() if isinstance(w, int))]
    start_again = any(after <= before for before, after in pairwise(numbers))
    prefix = _IN_A_YEAR.get(header_key, "" if start_again else None)
    names = {}
    for (year, period), when in whens.items():
        if period.isdigit():
            dated = None if prefix is None else header_period(f"{year} {prefix}{period}")
        else:
            dated = None if isinstance(when, Span) else header_period(f"{year} {period}")
        names[year, period] = str(dated) if isinstance(dated, Span) else period
    return [names[pair] for pair in pairs]


def _month_numbers(months: Iterable[int]) -> list[int]:
    """Months with no year count on from the earliest: Nov, Dec, Jan are periods 1, 2, 3."""
    listed = list(months)
    steps = [(after - before) % 12 for before, after in pairwise(listed)]
    if set(steps) == {11}:
        return list(range(len(listed), 0, -1))
    if sum(steps) >= 12 and len(set(listed)) == len(listed):
        # They are in no order, so the earliest is the one after the longest gap.
        first = max(sorted(listed), key=lambda m: min((m - other - 1) % 12 for other in listed))
        return [(month - first) % 12 + 1 for month in listed]
    return list(accumulate(steps, initial=1))[: len(listed)]


def _following(names: Sequence[str]) -> str:
    timeline = Timeline.of_headers(names)
    known: list[When] = [when for when in map(header_period, names) if when is not None]
    return timeline.header(max(map(timeline.period_of, known), default=0) + 1)


def _renamed(origins: Sequence[Origin], names: Mapping[str, str]) -> tuple[Origin, ...]:
    letters: dict[int, dict[str, str]] = {}
    for origin in origins:
        if id(origin.letters) not in letters:
            letters[id(origin.letters)] = {names.get(k, k): v for k, v in origin.letters.items()}
    return tuple(
        replace(
            origin,
            letters=letters[id(origin.letters)],
            elsewhere={names.get(k, k): v for k, v in (origin.elsewhere or {}).items()},
        )
        for origin in origins
    )
