"""The Settings table as typed values."""

import re
from datetime import date
from itertools import product

from planner.domain import DEFAULT_RATIONING_ORDER, Floor, Priority, Ved
from planner.tables.building.rows import Findings, Row, Rows
from planner.tables.dates import Order, Span
from planner.tables.faults import CellError, quoted
from planner.tables.numbers import Mark
from planner.tables.schema import (
    BUFFER_SCALE,
    COUNTED_ON,
    DATE_ORDER,
    DECIMAL_MARK,
    FORECAST_SCALE,
    SETTING_FIELDS,
    SETTINGS,
    Kind,
)
from planner.tables.tables import Tables
from planner.tables.text import as_text, closest, name_key, words
from planner.tables.values import Conventions, Measure, Value, parse_column
from planner.tables.vocabulary import (
    SETTING_KEYS,
    match_option,
    match_setting,
    setting_without_asides,
)
from planner.words import joined, known, say, sentences, shown

_MAY_PASS_100 = ("Holding rate", FORECAST_SCALE, BUFFER_SCALE)
_SOUNDS_LIKE_A_LIMIT = re.compile("budget|presupuesto|capaci")


def conventions_of(tables: Tables) -> Conventions:
    mark, order = (
        match_option(as_text(tables.setting(name)), SETTING_FIELDS[name].options)
        for name in (DECIMAL_MARK, DATE_ORDER)
    )
    return Conventions(Mark(mark) if mark else None, Order(order) if order else None)


def limit_of(tables: Tables, name: str) -> float | None:
    """The Budget or Warehouse capacity, whatever errors the tables have. None is no limit."""
    return Settings(tables, Findings()).number(name)


class Settings:
    def __init__(self, tables: Tables, findings: Findings) -> None:
        self.conventions = conventions_of(tables)
        self._values: dict[str, Value] = {}
        self._rows: dict[str, Row] = {}
        for row in Rows(tables.contents[SETTINGS], self.conventions, findings):
            if row.text("Setting") and row.text("Value"):
                self._add(row)

    def number(self, name: str) -> float | None:
        value = self._values.get(name)
        return value if isinstance(value, float) else None

    def number_or(self, name: str, default: float) -> float:
        number = self.number(name)
        return default if number is None else number

    def text(self, name: str) -> str:
        value = self._values.get(name)
        return value if isinstance(value, str) else ""

    def day(self, name: str) -> date | None:
        value = self._values.get(name)
        return value.first if isinstance(value, Span) else None

    def when(self, name: str) -> int | Span | None:
        value = self._values.get(name)
        return value if isinstance(value, int | Span) else None

    def error(self, name: str, what: str, remedy: str) -> None:
        self._values.pop(name, None)
        self._rows[name].error("Value", what, remedy)

    def warn(self, name: str, what: str, remedy: str) -> None:
        self._rows[name].warn("Value", what, remedy)

    def rationing_order(
        self, default: tuple[Priority, ...] = DEFAULT_RATIONING_ORDER
    ) -> tuple[Priority, ...]:
        order = []
        for part in filter(words, re.split(r"[,;>→|]|\bthen\b", self.text("Rationing order"))):
            priority = _priority(part)
            if priority is None or priority in order:
                self.error(
                    "Rationing order",
                    say("{part} is repeated in the rationing order.", part=quoted(part.strip()))
                    if priority
                    else say(
                        "{part} is not a level in the rationing order.", part=quoted(part.strip())
                    ),
                    say(
                        "List some or all of: {levels}.",
                        levels=joined(", ", [each.label for each in DEFAULT_RATIONING_ORDER]),
                    ),
                )
                return default
            order.append(priority)
        return tuple(dict.fromkeys((*order, *default)))

    def _add(self, row: Row) -> None:
        name = match_setting(row.text("Setting"))
        if name is None:
            _report_unknown(row)
        elif name in self._rows:
            row.repeats(
                self._rows[name],
                "Setting",
                say("The setting {name}", name=say(name)),
                say("Keep one of them."),
            )
        else:
            self._rows[name] = row
            cell = row.rows.content.columns["Value"][row.index]
            (value,) = parse_column([cell], SETTING_FIELDS[name], self.conventions)
            if isinstance(value, CellError):
                self.error(name, value.about(say(name)), value.remedy)
            elif remedy := _out_of_range(name, value):
                self.error(
                    name,
                    say("{subject} is {value}.", subject=say(name), value=as_text(cell)),
                    remedy,
                )
            else:
                self._values[name] = value


def _out_of_range(name: str, value: Value) -> str | None:
    if name in ("Start date", COUNTED_ON) and value is not None:
        is_date = isinstance(value, Span) and value.first.year <= 2200
        return None if is_date else say("Enter a date such as 2027-01-01.")
    if isinstance(value, Measure):
        return say("Enter a plain number.")
    if not isinstance(value, float):
        return None
    if name == "Periods" and (value < 1 or not value.is_integer()):
        return say("Enter a whole number, 1 or more.")
    if name == "Days per period" and not 1 <= value <= 366:
        return say("Enter 1 to 366.")
    is_share = SETTING_FIELDS[name].kind is Kind.PERCENT and name not in _MAY_PASS_100
    return say("Enter 0 to 100.") if is_share and value > 100 else None


def _report_unknown(row: Row) -> None:
    """A misspelt limit must not pass as a note, or the plan would ignore the limit."""
    label = row.text("Setting")
    what = say("{label} is not a setting.", label=quoted(label))
    if name := setting_without_asides(label):
        if name == "Holding rate":
            remedy = say("Name it {name}, and give it in full and for a year.", name=say(name))
        else:
            remedy = say(
                "Name it {name}, and give it in full and for the whole plan.", name=say(name)
            )
        row.error("Setting", what, remedy)
    elif near := closest(name_key(label), SETTING_KEYS, 75):
        row.error(
            "Setting",
            what,
            say("If it is {name}, write that; else remove it.", name=say(SETTING_KEYS[near])),
        )
    elif _SOUNDS_LIKE_A_LIMIT.search(name_key(label)):
        remedy = say("The limits are named Budget and Warehouse capacity, and are given in full.")
        row.error("Setting", what, sentences(remedy, say("Rename or remove it.")))
    else:
        row.warn("Setting", what, say("It is ignored."))


def _priority(text: str) -> Priority | None:
    for level in DEFAULT_RATIONING_ORDER:
        if str(level) == text.strip():
            return level
    for level, language in product(DEFAULT_RATIONING_ORDER, known()):
        if name_key(shown(level.label, language)) == name_key(text):
            return level
    first, *rest = [word for word in words(text) if not word.isdigit()] or [""]
    ved = match_option(first, tuple(Ved))
    floor = {
        "service": Floor.SERVICE,
        "servicelevel": Floor.SERVICE,
        "safety": Floor.SAFETY_STOCK,
        "safetystock": Floor.SAFETY_STOCK,
    }.get("".join(rest))
    return Priority(Ved(ved), floor) if ved and floor else None
