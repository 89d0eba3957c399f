"""A year in one column and a month in another make one period. The year may be a fiscal one."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise

from planner.tables.dates import MONTHS, Span
from planner.tables.faults import quoted
from planner.tables.reading.asking import ask, of_this_shape
from planner.tables.reading.by_content import header_words
from planner.tables.reading.fiscal import fiscal_month, fiscal_start
from planner.tables.reading.lines import Lines
from planner.tables.reading.understanding import Option
from planner.tables.text import Cell, as_text, name_key, stems
from planner.tables.timeline import header_period
from planner.words import say
from planner.words.formats import day_of_year

# How a period's number is written beside its year, by the header of its column.
_IN_A_YEAR = {
    **dict.fromkeys(("month", "mes", "mois"), ""),
    **dict.fromkeys(("week", "semana", "semaine"), "W"),
    **dict.fromkeys(("quarter", "trimestre"), "Q"),
}
_FISCAL = stems("fiscal*, financial, fy, ejercicio, exercice")
_ONE_YEAR = re.compile(r"(?i)(?:fy ?)?((?:19|20)?\d\d)")

Pair = tuple[str, str]


def join_years(lines: Lines) -> None:
    if {"Year", "Period"} <= lines.columns.keys():
        years, periods = lines.columns["Year"], lines.columns["Period"]
        lines.columns["Period"] = with_years(
            lines, lines.indexes["Year"], lines.indexes["Period"], years, periods
        )
    elif "Period" in lines.columns:
        _split_fiscal_months(lines)
    if {"Day", "Period"} <= lines.columns.keys():
        pairs = list(zip(lines.columns["Period"], lines.columns["Day"], strict=True))
        days = {pair: _on_day(*pair) for pair in set(pairs)}
        lines.columns["Period"] = [days[pair] for pair in pairs]


def _split_fiscal_months(lines: Lines) -> None:
    index = lines.indexes["Period"]
    cells = lines.cells(index)
    pairs = {cell: pair for cell in set(cells) if (pair := fiscal_month(as_text(cell)))}
    if pairs:
        years, months = zip(*(pairs.get(cell, (None, cell)) for cell in cells), strict=True)
        lines.columns["Period"] = with_years(lines, index, index, years, months)


def _on_day(period: Cell, day: Cell) -> Cell:
    month = header_period(as_text(period))
    is_month = isinstance(month, Span) and month.months == 1
    return f"{month}-{as_text(day):0>2}" if is_month and day else period


def with_years(
    lines: Lines, of_year: int, of_period: int, years: Sequence[Cell], periods: Sequence[Cell]
) -> list[Cell]:
    cells = list(zip(years, periods, strict=True))
    texts = {pair: (as_text(pair[0]), as_text(pair[1])) for pair in dict.fromkeys(cells)}
    pairs = list(dict.fromkeys(texts.values()))
    key = lines.found.block.headings[of_period].key
    names = _fiscal(lines, of_year, pairs, key) or _by_the_calendar(pairs, key)
    return [names.get(texts[pair]) or pair[1] for pair in cells]


def _by_the_calendar(pairs: Sequence[Pair], header_key: str) -> dict[Pair, str]:
    """Plain numbers are months where they start again each year, and else periods."""
    whens = {pair: header_period(pair[1]) for pair in pairs}
    numbers = [n for _, n in sorted((y, w) for (y, _), w in whens.items() if isinstance(w, int))]
    start_again = any(after <= before for before, after in pairwise(numbers))
    prefix = _IN_A_YEAR.get(header_key, "" if start_again else None)
    names = {}
    for (year, period), when in whens.items():
        digits = re.sub("(?i)^fy ?", "", year)
        if period.isdigit():
            dated = None if prefix is None else header_period(f"{digits} {prefix}{period}")
        else:
            dated = None if isinstance(when, Span) else header_period(f"{digits} {period}")
        if isinstance(dated, Span):
            names[year, period] = str(dated)
    return names


def _fiscal(lines: Lines, index: int, pairs: Sequence[Pair], header_key: str) -> dict[Pair, str]:
    """Empty where the years are the calendar's."""
    steps = {pair: step for pair in pairs if (step := _step(pair[1], header_key))}
    starts = {year: start for year, _ in steps if (start := fiscal_start(year))}
    is_split = bool(starts)
    if not is_split:
        is_named = _FISCAL.search(header_words(lines.found.block, index))
        years = {year: _ONE_YEAR.fullmatch(year) for year, _ in steps}
        starts = {
            year: int(match[1]) % 100 + 2000
            for year, match in years.items()
            if match and (is_named or not year.isdigit())
        }
    steps = {pair: step for pair, step in steps.items() if pair[0] in starts}
    if not steps:
        return {}
    months = [(starts[year], month) for (year, _), (month, length) in steps.items() if length == 1]
    first = _first_month(months) if len(months) == len(steps) else None
    if first == 1 and not is_split:
        return {}
    example = next(iter(steps))[0]
    first = _asked_month(lines, index, example, None if first == 1 else first)
    shift = 0 if is_split or first == 1 else _asked_shift(lines, index, example, starts[example])
    is_numbered = next(iter(steps))[1] == "1" and bool(months)
    from_start = is_numbered and _counts_from_start(lines, index, first)
    return _dated(steps, starts, first, shift, counts_from_start=from_start)


def _step(period: str, header_key: str) -> tuple[int, int] | None:
    """The number of a month or a quarter, and its length in months."""
    if month := MONTHS.get(name_key(period)):
        return month, 1
    number = header_period(period)
    is_quarter = _IN_A_YEAR.get(header_key) == "Q" or period[:1] in "QqTt"
    if not isinstance(number, int) or _IN_A_YEAR.get(header_key) == "W":
        return None
    return (number, 3 if is_quarter else 1) if 1 <= number <= (4 if is_quarter else 12) else None


def _first_month(months: Sequence[tuple[int, int]]) -> int | None:
    """The month that a year starts with, if the months run in order from it."""
    first = next((after[1] for before, after in pairwise(months) if after[0] > before[0]), None)
    first = first or months[0][1]
    places = [12 * year + (month - first) % 12 for year, month in months]
    return first if places == sorted(places) else None


def _asked_month(lines: Lines, index: int, example: str, usual: int | None) -> int:
    options = [
        Option(str(month), say("The year starts on {day}.", day=day_of_year(date(2000, month, 1))))
        for month in range(1, 13)
        if month in (1, 4, 7, 10, usual)
    ]
    text = say(
        "Column {header} has fiscal years, such as {example}.",
        header=lines.header(index),
        example=quoted(example),
    )
    answer = ask(
        lines,
        index,
        of_this_shape(lines, "start"),
        text,
        options,
        shown=range(len(lines)),
        usual=str(usual or ""),
        number_of=say("the month that the year starts with"),
        most=12,
    )
    return int(answer or 1)


def _asked_shift(lines: Lines, index: int, example: str, year: int) -> int:
    options = (
        Option("starts", say("It starts in {year}.", year=str(year))),
        Option("ends", say("It ends in {year}.", year=str(year))),
    )
    text = say(
        "Column {header} names a fiscal year by one number, as {example}.",
        header=lines.header(index),
        example=quoted(example),
    )
    topic = of_this_shape(lines, "named")
    return -(ask(lines, index, topic, text, options, shown=range(len(lines))) == "ends")


def _counts_from_start(lines: Lines, index: int, first: int) -> bool:
    if first == 1:
        return False
    options = (
        Option("fiscal", say("Month 1 is the first of the fiscal year.")),
        Option("calendar", say("Month 1 is January.")),
    )
    text = say(
        "The months beside column {header} are numbers that start with 1.",
        header=lines.header(index),
    )
    topic = of_this_shape(lines, "months")
    return ask(lines, index, topic, text, options, shown=range(len(lines))) == "fiscal"


def _dated(
    steps: Mapping[Pair, tuple[int, int]],
    starts: Mapping[str, int],
    first: int,
    shift: int,
    *,
    counts_from_start: bool,
) -> dict[Pair, str]:
    names = {}
    for pair, (number, length) in steps.items():
        is_counted = counts_from_start or length > 1
        later = (number - 1) * length if is_counted else (number - first) % 12
        year, month = divmod(12 * (starts[pair[0]] + shift) + first - 1 + later, 12)
        names[pair] = str(Span(date(year, month + 1, 1), 1))
    return names
