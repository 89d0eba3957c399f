"""Dated events, such as single issues, which add up to months. The last may be incomplete."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import pairwise
from statistics import median

from planner.tables.dates import Span, long_date
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.asking import ask
from planner.tables.reading.by_content import header_words
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import Role
from planner.tables.reading.understanding import Option
from planner.tables.schema import HISTORY
from planner.tables.text import Cell, as_text, stems
from planner.tables.timeline import Timeline, header_period
from planner.words import say

EVENT_WORDS = stems(
    "post*, transaction, txn, issue*, dispens*, sold, sale, invoice*, movement, document, "
    "movimiento, salida, venta, factura*, mouvement, sortie, vente"
)
# Of a month's usual use, the share that makes it whole, and the least that is scaled up.
_WHOLE, _LEAST_SCALED = 0.97, 0.5
_WHOLE_FIRST_MONTH = 0.8


def days_in(periods: Iterable[Cell]) -> dict[Cell, date]:
    whens = {cell: header_period(as_text(cell)) for cell in set(periods)}
    return {
        c: when.first for c, when in whens.items() if isinstance(when, Span) and not when.months
    }


def are_days_apart(days: Iterable[date]) -> bool:
    """Whether the dates are no series of weeks or months."""
    spans = sorted(map(Span, set(days)))
    if len(spans) < 2:
        return False
    timeline = Timeline.through(spans)
    if not timeline.months:
        return timeline.days % 7 != 0
    numbers = {span.first.day for span in spans}
    return max(numbers) - min(numbers) > 3


def are_events(lines: Lines) -> bool:
    if lines.table != HISTORY or not (days := days_in(lines.columns.get("Period", ()))):
        return False
    header = header_words(lines.found.block, lines.indexes["Period"])
    is_named = EVENT_WORDS.search(header) or lines.with_role(Role.MOVEMENT)
    return bool(is_named) or are_days_apart(days.values())


def month_of(day: date) -> str:
    return str(Span(day.replace(day=1), 1))


def scales_of_part_months(lines: Lines, days: Mapping[Cell, date]) -> dict[str, float | None]:
    """What to multiply the first and the last month by; None leaves one out."""
    use = dict.fromkeys(sorted(set(days.values())), 0.0)
    for cell, quantity in zip(lines.columns["Period"], lines.columns["Quantity"], strict=True):
        if quantity and cell in days:
            use[days[cell]] += abs(figure(quantity))
    first, last = min(use), max(use)
    # With an issue every week, the last six days of a month can well have none.
    gap = median([(after - before).days for before, after in pairwise(use)] or [31])
    months = {day: month_of(day) for day in use}
    inner = {day: use[day] for day in use if months[day] not in (months[first], months[last])}
    scales: dict[str, float | None] = {}
    if first.day > gap and inner:
        share = _share(inner, range(first.day, 32))
        if share is not None and share < _WHOLE_FIRST_MONTH:
            scales[months[first]] = None
            what = say(
                "The dates begin on {day}, so that part of a month is left out.",
                day=long_date(first),
            )
            lines.found.warn(what, "", lines.found.block.header_cell(lines.indexes["Period"]))
    length = Span(last.replace(day=1), 1).last.day
    if length - last.day >= gap:
        earlier = {d: use[d] for d in use if months[d] != months[last] and months[d] not in scales}
        share = _share(earlier, range(1, last.day + 1))
        if share is None or share < _WHOLE:
            so_far = sum(use[day] for day in use if months[day] == months[last])
            scales[months[last]] = _of_the_last(
                lines, days, last, so_far, share or last.day / length, is_alone=not earlier
            )
    return scales


def _share(use: Mapping[date, float], days: range) -> float | None:
    total = sum(use.values())
    return sum(own for day, own in use.items() if day.day in days) / total if total else None


def _of_the_last(
    lines: Lines,
    days: Mapping[Cell, date],
    last: date,
    so_far: float,
    share: float,
    *,
    is_alone: bool,
) -> float | None:
    options = [
        Option("scale", say("It is scaled up to a whole month."), round(so_far / share)),
        Option("whole", say("It counts as a whole month."), so_far),
        *([] if is_alone else [Option("leave-out", say("It is left out."))]),
    ]
    index = lines.indexes["Period"]
    text = say(
        "The dates in column {header} end on {day}, so the last month is incomplete.",
        header=lines.header(index),
        day=long_date(last),
    )
    answer = ask(
        lines,
        index,
        f"to-{last}",
        text,
        options,
        shown=[line for line, cell in enumerate(lines.columns["Period"]) if days.get(cell) == last],
        usual="scale" if share >= _LEAST_SCALED or is_alone else "leave-out",
        total_of=say("Use in that month"),
    )
    return None if answer == "leave-out" else 1 / share if answer == "scale" else 1.0
