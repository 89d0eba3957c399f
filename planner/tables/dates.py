"""Dates, months, quarters and period numbers as people type them."""

import re
from calendar import monthrange
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from functools import lru_cache

from planner.tables.faults import CellError
from planner.tables.text import as_text, name_keys, unaccented
from planner.words import long_day, say


class Order(StrEnum):
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"


MONTH_NAMES = (
    "Jan, January, ene, enero, janv, janvier",
    "Feb, February, febrero, fév, févr, février",
    "Mar, March, marzo, mars",
    "Apr, April, abr, abril, avr, avril",
    "May, mayo, mai",
    "Jun, June, junio, juin",
    "Jul, July, julio, juil, juill, juillet",
    "Aug, August, ago, agosto, aoû, août",
    "Sep, Sept, September, set, septiembre, setiembre, septembre",
    "Oct, October, octubre, octobre",
    "Nov, November, noviembre, novembre",
    "Dec, December, dic, diciembre, décembre",
)
MONTHS = {key: month for month, names in enumerate(MONTH_NAMES, 1) for key in name_keys(names)}
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b")
_TIME = re.compile(r"[ t]\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.? ?m\.?)? ?(z|utc|[-+][\d:]+)?$")
_FILLER = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b|\b(de|del|of|exp|w/c|wc|week (of|starting))\b")
_NUMBERED = re.compile(
    r"(?:(?:time ?)?period[oe]?|month|mes|mois|week|semana|semaine|quarter|trimestre|wk|[pmtwq])?"
    r"[ ._#]*(-?\d{1,9})(?:[.,]0+)?",
    re.ASCII,
)
_PARTS = re.compile(r"[a-z]+|\d{1,9}", re.ASCII)
_ONLY_DATE_CHARACTERS = re.compile(r"[a-z\d ./,'_-]{3,40}", re.ASCII)
_QUARTER_WORDS = ("q", "t", "qtr", "quarter", "trim", "trimestre")
_WEEK_WORDS = ("w", "s", "wk", "week", "sem", "semana", "semaine")
_EXCEL_DAY_ZERO = date(1899, 12, 30)


@dataclass(frozen=True, slots=True, order=True)
class Span:
    """One day, or with `months` a whole month or quarter."""

    first: date
    months: int = 0

    @property
    def last(self) -> date:
        if not self.months:
            return self.first
        month = self.first.month + self.months - 1
        return date(self.first.year, month, monthrange(self.first.year, month)[1])

    def __str__(self) -> str:
        if self.months == 3:
            return f"{self.first.year}-Q{self.first.month // 3 + 1}"
        return self.first.isoformat()[: 7 if self.months else 10]


When = int | Span


@dataclass(frozen=True, slots=True)
class Moment:
    """A cell's meaning with each date order; None where it cannot be read in that order."""

    day_first: When | None
    month_first: When | None

    @property
    def proves(self) -> Order | None:
        if self.month_first is None:
            return Order.DAY_FIRST
        return Order.MONTH_FIRST if self.day_first is None else None

    @property
    def ambiguous(self) -> bool:
        return self.proves is None and self.day_first != self.month_first

    def value(self, order: Order | None) -> When:
        """The order decides only what the text leaves open."""
        if self.ambiguous and order is None:
            assert isinstance(self.day_first, Span)
            assert isinstance(self.month_first, Span)
            raise CellError(
                say(
                    "{subject} is ambiguous: it could be {one} or {other}.",
                    one=long_date(self.day_first.first),
                    other=long_date(self.month_first.first),
                ),
                say(
                    "Type it as {day_first} or {month_first}, or set Date order to day first or "
                    "month first in Settings.",
                    day_first=str(self.day_first),
                    month_first=str(self.month_first),
                ),
            )
        when = self.month_first if (self.proves or order) is Order.MONTH_FIRST else self.day_first
        assert when is not None
        return when


def long_date(day: date) -> str:
    return long_day(day)


@lru_cache(maxsize=65536)
def parse_moment(cell: float | str) -> Moment | None:
    text = _TIME.sub("", unaccented(as_text(cell)))
    if re.fullmatch(r"\d{5}[.,]\d+", text, re.ASCII):
        text = text[:5]
    with suppress(ValueError, OverflowError):
        if numbered := _NUMBERED.fullmatch(text):
            return _certain(_from_number(int(numbered[1])))
        text = _FILLER.sub(" ", _WEEKDAY.sub("", text)).strip()
        if _ONLY_DATE_CHARACTERS.fullmatch(text):
            return _from_parts(_PARTS.findall(text), dotted="." in text)
    return None


def _certain(when: When | None) -> Moment | None:
    return None if when is None else Moment(when, when)


def _from_number(number: int) -> When | None:
    """A period, a spreadsheet's serial day, 202705 or 20270510. A bare year is none of them."""
    if abs(number) < 1900:
        return number
    if 20_000 <= number < 80_000:
        return Span(_EXCEL_DAY_ZERO + timedelta(days=number))
    text = str(number)
    if len(text) == 6:
        return _month(text[:4], int(text[4:]))
    return _day(text[:4], text[4:6], text[6:]) if len(text) == 8 else None


def _from_parts(parts: list[str], dotted: bool) -> Moment | None:
    names = [part for part in parts if part.isalpha()]
    digits = [part for part in parts if part.isdigit()]
    if len(names) == 1:
        return _certain(_with_name(names[0], digits))
    if names or len(digits) not in (2, 3):
        return None
    if len(digits) == 2:
        year, month = digits if len(digits[0]) == 4 else digits[::-1]
        # 05/27 is how packs are printed, but 05/11 may be a day with no year, and 1.25 a number.
        is_year = len(year) == 4 or (int(year) > 12 and not dotted)
        return _certain(_month(year, int(month))) if is_year else None
    if len(digits[0]) == 4:
        return _certain(_day(*digits))
    day_first = _day(digits[2], digits[1], digits[0])
    month_first = _day(digits[2], digits[0], digits[1])
    return Moment(day_first, month_first) if day_first or month_first else None


def _with_name(name: str, digits: list[str]) -> Span | None:
    if name in MONTHS and len(digits) == 1:
        return _month(digits[0], MONTHS[name])
    if len(digits) != 2:
        return None
    year, number = digits if len(digits[0]) == 4 else digits[::-1]
    if name in MONTHS:
        return _day(year, str(MONTHS[name]), number)
    if name in _QUARTER_WORDS:
        return Span(date(_year(year), 3 * int(number) - 2, 1), 3)
    if name in _WEEK_WORDS:
        return Span(date.fromisocalendar(_year(year), int(number), 1))
    return _month(year, int(number)) if name == "m" else None


def _year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 2:
        return year + (2000 if year < 80 else 1900)
    if not 1900 <= year <= 9999:
        raise ValueError(digits)
    return year


def _month(year: str, month: int) -> Span:
    return Span(date(_year(year), month, 1), 1)


def _day(year: str, month: str, day: str) -> Span | None:
    try:
        return Span(date(_year(year), int(month), int(day)))
    except ValueError:
        return None
