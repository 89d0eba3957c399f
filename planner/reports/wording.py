"""Numbers, periods, items and lists as they are written in a sentence."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby
from math import ceil, floor, log10

from planner import words
from planner.domain import Calendar, Item, Problem, Resource
from planner.words import joined, plural, say, shown

_LONGEST_LIST = 4


def number(value: float) -> str:
    """A whole number bare, and any other with two decimals."""
    return words.number(value)


def money(value: float, problem: Problem) -> str:
    return words.money(value, problem.currency)


def volume(value: float, problem: Problem) -> str:
    return joined(
        " ", [words.number(value, _volume_decimals(value), trim=True), problem.volume_unit]
    )


def amount(value: float, resource: Resource, problem: Problem) -> str:
    return money(value, problem) if resource is Resource.BUDGET else volume(value, problem)


def at_least(value: float, resource: Resource, problem: Problem) -> str:
    """Rounded up, so that a planner who types the figure in does get enough."""
    scale = 10 ** (2 if resource is Resource.BUDGET else _volume_decimals(value))
    return amount(ceil(round(value * scale, 4)) / scale, resource, problem)


def percent(fraction: float) -> str:
    """To one decimal, and 100% only where it is exactly that."""
    rounded = round(fraction * 100, 1)
    if rounded == 100 and abs(fraction - 1) > 1e-9:
        rounded = 99.9 if fraction < 1 else 100.1
    return words.percent(rounded / 100)


def listing(parts: Sequence[str]) -> str:
    return words.listing(parts)


def short_listing(parts: Sequence[str]) -> str:
    return words.short_listing(parts, _LONGEST_LIST)


def capital(text: str) -> str:
    return words.capital(text)


def item_name(item: Item) -> str:
    """It starts with a word of ours, so a capital at the start of a sentence alters no name."""
    if item.name:
        return say("item {code} ({name})", code=item.code, name=item.name)
    return say("item {code}", code=item.code)


def labels(calendar: Calendar) -> list[str]:
    """The periods' names in the current language."""
    return [shown(label) for label in calendar.labels]


def day(when: date) -> str:
    return words.day(when)


def period(problem: Problem, number: int) -> str:
    return periods(problem, [number])


def periods(problem: Problem, numbers: Iterable[int]) -> str:
    """Such as "periods 1 to 3 and 6", or "Jan 2027 to Mar 2027"."""
    ordered = sorted(set(numbers))
    runs: list[list[str]] = []
    for _, run in groupby(enumerate(ordered), key=lambda pair: pair[1] - pair[0]):
        names = [problem.run_calendar.label(each) for _, each in run]
        runs += [[name] for name in names] if len(names) < 3 else [names]
    parts = [run[0] if len(run) == 1 else span(run[0], run[-1]) for run in runs]
    if len(parts) > _LONGEST_LIST:
        parts[_LONGEST_LIST - 1 :] = [
            say("{count} more", count=sum(map(len, runs[_LONGEST_LIST - 1 :])))
        ]
    if problem.calendar.starts:
        return listing(parts)
    return plural("period {numbers}", "periods {numbers}", len(ordered), numbers=parts)


def span(first: object, last: object) -> str:
    return say("{first} to {last}", first=first, last=last)


def when(problem: Problem, numbers: Iterable[int]) -> str:
    """Such as "in periods 2 and 3", or "from period 2" where it lasts to the end of the plan."""
    ordered = sorted(set(numbers))
    if len(ordered) > 1 and ordered == list(range(ordered[0], problem.periods + 1)):
        return say("from {period}", period=period(problem, ordered[0]))
    return say("in {periods}", periods=periods(problem, ordered))


def _volume_decimals(value: float) -> int:
    """Two, or enough for four significant digits: a fridge may be measured in cubic metres."""
    return max(2, 3 - floor(log10(abs(value)))) if abs(value) > 1e-9 else 2
