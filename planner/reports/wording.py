"""Numbers, periods, items and lists as they are written in a sentence."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby
from math import ceil, floor, log10

from planner.domain import Item, Problem, Resource
from planner.tables.dates import month_name

_LONGEST_LIST = 4


def number(value: float) -> str:
    """A whole number bare, and any other with two decimals."""
    return f"{value:z,.2f}".removesuffix(".00")


def money(value: float, problem: Problem) -> str:
    currency = problem.currency
    if len(currency) == 1 and not currency.isalpha():
        return f"{currency}{number(value)}"
    return f"{number(value)} {currency}".rstrip()


def volume(value: float, problem: Problem) -> str:
    digits = f"{value:z,.{_volume_decimals(value)}f}".rstrip("0").removesuffix(".")
    return f"{digits} {problem.volume_unit}".rstrip()


def amount(value: float, resource: Resource, problem: Problem) -> str:
    return money(value, problem) if resource is Resource.BUDGET else volume(value, problem)


def at_least(value: float, resource: Resource, problem: Problem) -> str:
    """Rounded up, so that a planner who types the figure in does get enough."""
    scale = 10 ** (2 if resource is Resource.BUDGET else _volume_decimals(value))
    return amount(ceil(round(value * scale, 4)) / scale, resource, problem)


def percent(fraction: float) -> str:
    """To one decimal, and 100% only where it is exactly that."""
    shown = round(fraction * 100, 1)
    if shown == 100 and abs(fraction - 1) > 1e-9:
        shown = 99.9 if fraction < 1 else 100.1
    return f"{shown:,.1f}".removesuffix(".0") + "%"


def count(quantity: int, noun: str) -> str:
    return f"{quantity:,} {noun}{'' if quantity == 1 else 's'}"


def listing(parts: Sequence[str]) -> str:
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} and {parts[-1]}"


def short_listing(parts: Sequence[str]) -> str:
    if len(parts) <= _LONGEST_LIST:
        return listing(parts)
    named = _LONGEST_LIST - 1
    return listing([*parts[:named], f"{len(parts) - named:,} more"])


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def item_name(item: Item) -> str:
    """It starts with a word of ours, so a capital at the start of a sentence alters no name."""
    return f"item {item.code} ({item.name})" if item.name else f"item {item.code}"


def day(when: date) -> str:
    return f"{when.day} {month_name(when)} {when.year}"


def period(problem: Problem, number: int) -> str:
    return periods(problem, [number])


def periods(problem: Problem, numbers: Iterable[int]) -> str:
    """Such as "periods 1 to 3 and 6", or "Jan 2027 to Mar 2027"."""
    ordered = sorted(set(numbers))
    runs: list[list[str]] = []
    for _, run in groupby(enumerate(ordered), key=lambda pair: pair[1] - pair[0]):
        labels = [problem.run_calendar.label(each) for _, each in run]
        runs += [[label] for label in labels] if len(labels) < 3 else [labels]
    parts = [run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs]
    if len(parts) > _LONGEST_LIST:
        parts[_LONGEST_LIST - 1 :] = [f"{sum(map(len, runs[_LONGEST_LIST - 1 :]))} more"]
    if problem.calendar.starts:
        return listing(parts)
    return f"{'period' if len(ordered) == 1 else 'periods'} {listing(parts)}"


def when(problem: Problem, numbers: Iterable[int]) -> str:
    """Such as "in periods 2 and 3", or "from period 2" where it lasts to the end of the plan."""
    ordered = sorted(set(numbers))
    if len(ordered) > 1 and ordered == list(range(ordered[0], problem.periods + 1)):
        return f"from {period(problem, ordered[0])}"
    return f"in {periods(problem, ordered)}"


def _volume_decimals(value: float) -> int:
    """Two, or enough for four significant digits: a fridge may be measured in cubic metres."""
    return max(2, 3 - floor(log10(abs(value)))) if abs(value) > 1e-9 else 2
