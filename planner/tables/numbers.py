"""Numbers as people type them: 13,75 and 1.355,90 and $1,200.00 and 14 days."""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from planner.tables.faults import CellError, quoted
from planner.tables.text import as_text, name_key
from planner.tables.units import PLAIN_WORDS, UNIT_WORDS, Unit
from planner.words import say


class Mark(StrEnum):
    POINT = "point"
    COMMA = "comma"


_SHAPE = re.compile(
    r"(?P<before>[^\d.,]*(?:(?<=[A-Za-z])\. ?)?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?(?:[eE][-+]?\d{1,3})?)(?P<after>\D*)",
    re.ASCII,
)
_WRITTEN_WITH = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}(?P<gap>[{group}' ])(?:\d{{3}}(?P=gap))*\d{{3}}"
        rf"|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}})(?:{decimal}\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, decimal, group in ((Mark.POINT, r"\.", ","), (Mark.COMMA, ",", r"\."))
}
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "٫": ".", "٬": ","})
_A_YEAR = re.compile(r"(?<=%) ?(a year|per year|per annum|p\.?a\.?|/ ?year|anual|par an)$", re.I)
_CLOCK = re.compile(r"(?:(\d{1,5})(?: days?,?)? )?(\d{1,5}):(\d\d):(\d\d)", re.ASCII)
_LOOKS_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True, slots=True)
class Number:
    """A text's value with each decimal mark; None where it cannot be read with that mark."""

    with_point: float | None
    with_comma: float | None
    unit: Unit | None = None

    @property
    def proves(self) -> Mark | None:
        if self.with_comma is None:
            return Mark.POINT
        return Mark.COMMA if self.with_point is None else None

    @property
    def ambiguous(self) -> bool:
        return self.proves is None and self.with_point != self.with_comma

    def value(self, mark: Mark | None) -> float:
        """The mark decides only what the text leaves open."""
        if self.ambiguous and mark is None:
            raise CellError(
                say(
                    "{subject} is ambiguous: it could be {with_point} or {with_comma}.",
                    with_point=as_text(self.with_point),
                    with_comma=as_text(self.with_comma),
                ),
                say(
                    "Type it without a thousands separator, or set Decimal mark to point or comma "
                    "in Settings."
                ),
            )
        value = self.with_comma if (self.proves or mark) is Mark.COMMA else self.with_point
        assert value is not None
        return value


@lru_cache(maxsize=65536)
def parse_number(text: str) -> Number | None:
    if text.isascii() and text.isdigit():
        return Number(float(text), float(text))
    plain = _A_YEAR.sub("", _western(text))
    if clock := _CLOCK.fullmatch(plain):
        days, hours, minutes, _ = (float(part or 0) for part in clock.groups())
        days += hours / 24 + minutes / 1440
        return Number(days, days, Unit.DAYS)
    shape = _SHAPE.fullmatch(plain) if len(plain) < 400 else None
    if shape is None:
        return None
    around = f"{shape['before']} {shape['after']}"
    negative = "-" in around or ("(" in shape["before"] and ")" in shape["after"])
    label = "".join(c for c in around if c not in "+-(). " and unicodedata.category(c) != "Sc")
    unit = Unit.PERCENT if label == "%" else UNIT_WORDS.get(name_key(label))
    known = label == "%" or (label.isalpha() and (unit or name_key(label) in PLAIN_WORDS))
    if (label and not known) or (unit and shape["before"].strip("+-( ")):
        return None
    values = [_value(shape["digits"], mark, negative) for mark in Mark]
    if unit is Unit.WORKING_DAYS:
        # Five working days are a week.
        values, unit = [value and value * 7 / 5 for value in values], Unit.DAYS
    return None if values == [None, None] else Number(values[0], values[1], unit)


def number_text(value: float, unit: str | None = None) -> str:
    """Text that reads back as this value whatever the decimal mark: 1.234 is "1.2340"."""
    text = as_text(value)
    if _LOOKS_GROUPED.fullmatch(text):
        text += "0"
    return text if unit is None else f"{text}{'' if unit is Unit.PERCENT else ' '}{unit}"


def significant(value: float) -> float:
    """Cut to the 15 digits that a spreadsheet keeps, so that saving changes nothing."""
    return value if value.is_integer() else float(f"{value:.15g}")


def _western(text: str) -> str:
    if text.isascii():
        return text
    text = "".join(str(unicodedata.decimal(c)) if c.isdecimal() else c for c in text)
    return text.translate(_SIGNS).replace("．", ".").replace("，", ",").replace("％", "%")


def _value(digits: str, mark: Mark, negative: bool) -> float | None:
    if not _WRITTEN_WITH[mark].fullmatch(digits):
        return None
    decimal, group = ".," if mark is Mark.POINT else ",."
    value = float(re.sub(f"[{group}' ]", "", digits).replace(decimal, "."))
    return -value if negative and value else value


def not_a_number(text: str) -> CellError:
    return CellError(
        say("{subject} is {text}, which is not a number.", text=quoted(text)),
        say("Enter a number, or clear the cell."),
    )
