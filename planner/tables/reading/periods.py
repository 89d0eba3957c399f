"""Periods as columns of Demand or History, whether the sheet has them across or down."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from planner.tables import limits
from planner.tables.dates import MONTHS, Order, Span, When
from planner.tables.faults import quoted
from planner.tables.reading.by_content import sample_of
from planner.tables.reading.fields import ONE_PERIOD
from planner.tables.reading.fiscal import fiscal_month, fiscal_start
from planner.tables.reading.found import Found
from planner.tables.reading.headings import Heading, heading_of
from planner.tables.schema import DEMAND
from planner.tables.tables import Content, Origin
from planner.tables.text import as_text
from planner.tables.timeline import Timeline, days_named, header_period
from planner.words import say

_LAST_OF_A_YEAR = (12, 13, 52, 53)


def period_names(found: Found, indexes: Sequence[int], order: Order | None) -> dict[int, str]:
    """By column of the sheet. One that is not understood keeps its text, and is reported later."""
    names: dict[int, str] = {}
    headings = {index: found.block.headings[index] for index in indexes}
    headings |= _in_fiscal_years(headings)
    for index, heading in headings.items():
        if (serial := found.block.grid.from_serial(heading.text)) != heading.text:
            headings[index] = heading_of(as_text(serial))
    numbers = iter(month_numbers(heading.month for heading in headings.values() if heading.month))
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
        what = say("The periods run into the next year, so {first} is period 1.", first=first)
        found.warn(
            what,
            say("In other tables, count periods from it."),
            found.block.header_cell(indexes[0]),
        )
        return {index: str(number) for number, index in enumerate(names, 1)}
    return names


def _in_fiscal_years(headings: Mapping[int, Heading]) -> dict[int, Heading]:
    """A year starts with the first month given, unless that is January."""
    pairs = {index: pair for index, own in headings.items() if (pair := fiscal_month(own.text))}
    first = max(2, next((MONTHS[month] for _, month in pairs.values()), 0))
    return {
        index: heading_of(f"{month} {(fiscal_start(year) or 0) + (MONTHS[month] < first)}")
        for index, (year, month) in pairs.items()
    }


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
    names = {number: timeline.header(number) for number in sorted({*numbers, *skipped})}
    if len(names) == len(numbers) == 1 and timeline.start:
        # One date does not say that it is a month: it may be a week's.
        names = {number: str(header_period(header)) for number, header in numbers.items()}
    dated = {
        name: content.columns[numbers[number]] if number in numbers else blank
        for number, name in names.items()
    }
    renamed = {old: names[number] for number, old in numbers.items() if names[number] != old}
    origins = _renamed(content.origins, renamed) if renamed else content.origins
    return replace(
        content, columns=Content.of(content.name, dated | columns).columns, origins=origins
    )


def month_numbers(months: Iterable[int]) -> list[int]:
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
