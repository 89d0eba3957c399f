"""Which column of a block is which field of a table."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import islice

from planner.domain import Ved
from planner.tables.dates import Span
from planner.tables.numbers import parse_number
from planner.tables.reading.aliases import (
    ALIASES,
    KNOWN_KEYS,
    MAXIMUM_KEYS,
    UNIT_KEYS,
    UNUSED_KEYS,
    USE_KEYS,
    VAGUE_CLASS_KEYS,
)
from planner.tables.reading.blocks import Block
from planner.tables.reading.by_content import RETURNED, found_by_content, holds_figures, sample_of
from planner.tables.reading.by_words import columns_by_words
from planner.tables.reading.exports import export_of
from planner.tables.reading.headings import Heading
from planner.tables.reading.meanings import flags_returns
from planner.tables.reading.roles import names_a_price_unit, roles_of
from planner.tables.reading.surer_figures import surer_figures
from planner.tables.schema import (
    ACTIVE,
    BUDGETS,
    BY_SITE,
    DAYS_OUT,
    FUND,
    INPUT,
    MAXIMUM_MONTHS,
    MONTHLY_USE,
    PAST_STOCK,
    SAFETY_MONTHS,
    SCHEMA,
    SITE,
    STOCK,
    TERMS,
    Column,
    Kind,
)
from planner.tables.text import Cell, as_text, closest, name_key, words
from planner.tables.timeline import days_named
from planner.tables.units import RATES, UNIT_WORDS, Unit
from planner.tables.vocabulary import match_option, match_setting
from planner.words import joined, phrase, say

ONE_PERIOD = phrase("One period")
_SHORTEST_TO_MISSPELL = 7
_OF_A_PERIOD = ("Quantity", "Standard deviation")
_NO_FLAGS = ("Expires", "Received", RETURNED, "Quantity", "Initial inventory", PAST_STOCK)
# Fields that the reader uses up, and that no table keeps.
_PASSING = {
    column.name: column
    for column in (
        Column("Period", Kind.PERIOD, ""),
        Column(phrase("Year"), Kind.TEXT, ""),
        Column(phrase("Day"), Kind.TEXT, ""),
        Column("Lot", Kind.TEXT, ""),
        SCHEMA[STOCK].column("Expires"),
        Column(RETURNED, Kind.NUMBER, "", "units"),
        Column(phrase("Unit"), Kind.TEXT, ""),
        Column("Quantity", Kind.NUMBER, "", "units"),
        Column("Received", Kind.UNITS, "", "units"),
        Column(DAYS_OUT, Kind.NUMBER, "", "days", may_not_apply=True),
        Column(PAST_STOCK, Kind.NUMBER, "", "units", may_not_apply=True),
        Column(ONE_PERIOD, Kind.NUMBER, "", "units"),
    )
}


@dataclass(frozen=True, slots=True)
class Field:
    """`is_guess` marks a header that is taken as a misspelling, or is known by its place."""

    name: str
    unit: Unit | None = None
    is_guess: bool = False

    def __str__(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def label(self) -> str:
        return field_label(str(self))


def field_label(field: str) -> str:
    """In the current language. As it is stored, it is the key of a planner's choice."""
    name, _, unit = field.removesuffix(")").rpartition(" (")
    if name and unit in tuple(Unit) and field not in SCHEMA[INPUT].column_names:
        return joined("", [say(name), " (", say(unit), ")"])
    return say(field)


Fields = dict[int, Field]


def column_of(table: str, name: str) -> Column:
    if name in SCHEMA[table].column_names:
        return SCHEMA[table].column(name)
    return _PASSING.get(name) or SCHEMA[INPUT].column(name)


@cache
def field_options(table: str, *, with_items: bool = False) -> dict[str, Field]:
    """By the name shown in a drop-down. `with_items` is for a sheet that holds the items too."""
    names = [*SCHEMA[table].column_names, *ALIASES[table]]
    if table in BY_SITE:
        # Several columns can name places, so that is a role.
        names.remove(SITE)
    if SCHEMA[table].has_periods:
        names[1:1] = [ONE_PERIOD]
    options = []
    for name in dict.fromkeys((*names, *(ALIASES[INPUT] if with_items else ()))):
        column = column_of(table, name)
        kind = column.kind
        options.append(Field(name))
        if kind is Kind.DURATION or column.unit == Unit.MONTHS:
            options += [Field(name, unit) for unit in RATES if unit != column.unit]
        elif kind is Kind.UNITS and name != "Pack size":
            options.append(Field(name, Unit.PACKS))
        if name == "Lead time":
            options.append(Field(name, Unit.WORKING_DAYS))
        if column.is_per_period:
            options += [Field(name, rate) for rate in RATES.values()]
    return {str(option): option for option in options}


def match_fields(
    block: Block, table: str, chosen: Mapping[str, str], *, with_items: bool = False
) -> Fields:
    """By column. The planner's choices come first, then a known export's, then the names."""
    options = field_options(table, with_items=with_items)
    fields: Fields = {}
    free = dict.fromkeys(block.columns)
    for index, label in _given(block, chosen):
        if label in options or not label or label in roles_of(table):
            free.pop(index, None)
            fields.pop(index, None)
        if label in options:
            if (name := options[label].name) != ONE_PERIOD:
                fields = {other: field for other, field in fields.items() if field.name != name}
            fields[index] = options[label]
    aliases = dict(ALIASES[table])
    if SCHEMA[table].has_periods:
        periods = _without_quarter_totals(block, [i for i in free if block.headings[i].is_period])
        fields |= {index: Field(ONE_PERIOD, block.headings[index].unit) for index in periods}
        if ONE_PERIOD in names_in(fields):
            aliases = {name: ranks for name, ranks in aliases.items() if name not in _PASSING}
    if table == BUDGETS and any(heading.is_item for heading in block.headings):
        # Amounts by item and month are not limits on all spending.
        del aliases["Period"]
    if with_items:
        # An average beside the periods is worked out from them, and must not take their place.
        aliases |= {name: ranks for name, ranks in ALIASES[INPUT].items() if name != MONTHLY_USE}
        if ONE_PERIOD not in names_in(fields):
            # In a long table, only what is the same in each of an item's rows.
            aliases = dict(ALIASES[table]) | {n: ALIASES[INPUT][n] for n in ("Name", "VED", *TERMS)}
    for guessing in (False, True):
        for name, ranks in aliases.items():
            if name not in names_in(fields):
                candidates = [index for index in free if index not in fields]
                fields |= _best(block, candidates, column_of(table, name), ranks, guessing)
    fields = _with_guesses(block, table, fields, list(free))
    fund = index_of(fields, FUND) if table == INPUT else None
    if fund is not None and fund in free and _varies_for_an_item(block, fund, fields):
        del fields[fund]
    if "Year" in aliases:
        taken = {field.name: index for index, field in fields.items()}
        spare = [index for index in free if index not in fields]
        for name, index in found_by_content(block, spare, aliases, taken).items():
            if taken.get(name) in free or name not in taken:
                fields.pop(taken.get(name, index), None)
                fields[index] = Field(name, is_guess=name not in ("Period", "Day"))
    fields = _with_surer_figures(block, table, fields, list(free))
    for name in ("Item", "VED", "Setting", "Value"):
        if name in aliases and name not in names_in(fields):
            alike = (i for i in free if i not in fields and _looks_like(name, block, i, fields))
            fields |= {index: Field(name, is_guess=True) for index in islice(alike, 1)}
    return dict(sorted(fields.items()))


def _varies_for_an_item(block: Block, index: int, fields: Fields) -> bool:
    items = block.columns[index if (own := index_of(fields, "Item")) is None else own]
    return len(set(zip(items, block.columns[index], strict=True))) > len(set(items))


def _with_guesses(block: Block, table: str, fields: Fields, free: list[int]) -> Fields:
    fields = dict(fields)
    for clue, index in columns_by_words(block, table, [i for i in free if i not in fields]):
        heading, column = block.headings[index], column_of(table, clue.field)
        rivals = ("Price", "Pack price") if column.unit.startswith("money") else (clue.field,)
        old = next((i for i, field in fields.items() if field.name in rivals), None)
        is_open = old is None or (
            clue.surer is not None and old in free and block.headings[old].key not in clue.surer
        )
        if is_open and _can_be(heading, block.columns[index], column):
            fields.pop(index if old is None else old, None)
            unit = _unit(heading, column) or _time_named(heading, column)
            fields[index] = Field(clue.field, unit, is_guess=True)
    return fields


def _with_surer_figures(block: Block, table: str, fields: Fields, free: list[int]) -> Fields:
    """The closing stock takes the place of the opening, and what was issued that of a quantity."""
    taken = {field.name: index for index, field in fields.items() if field.name != ONE_PERIOD}
    for name, index in surer_figures(block, table, taken, [i for i in free if i not in fields]):
        if taken.get(name) in free or name not in taken:
            fields = {i: field for i, field in fields.items() if field.name != name}
            unit = _unit(block.headings[index], column_of(table, name))
            fields[index] = Field(name, unit, is_guess=True)
    return fields


def _time_named(heading: Heading, column: Column) -> Unit | None:
    """As in "Days to deliver"."""
    units = map(UNIT_WORDS.get, words(heading.text) if column.kind is Kind.DURATION else ())
    return next((unit for unit in units if unit in RATES), None)


def names_in(fields: Fields) -> set[str]:
    return {field.name for field in fields.values()}


def index_of(fields: Fields, name: str) -> int | None:
    return next((index for index, field in fields.items() if field.name == name), None)


def missing_fields(table: str, fields: Fields) -> tuple[str, ...]:
    names = names_in(fields)
    required = [column.name for column in SCHEMA[table].columns if column.required]
    if SCHEMA[table].has_periods and ONE_PERIOD not in names:
        required += ["Period", "Quantity"]
    if table == BUDGETS and "Period" in names:
        required = ["Amount"]
    if "Setting" in required:
        required.append("Value")
    return tuple(name for name in required if name not in names)


def _given(block: Block, chosen: Mapping[str, str]) -> Iterator[tuple[int, str]]:
    export = export_of(block.headings)
    known = (
        {f"{name_key(text)}#1": label for text, label in export.fields.items()} if export else {}
    )
    indexes = {key: index for index, key in block.column_keys.items()}
    for key, label in (*known.items(), *chosen.items()):
        if key in indexes:
            yield indexes[key], label


def _best(
    block: Block, candidates: list[int], column: Column, ranks: Mapping[str, int], guessing: bool
) -> Fields:
    scored = []
    for index in candidates:
        heading, cells = block.headings[index], block.columns[index]
        key = _misspelt(heading.key, ranks) if guessing else heading.key
        if meant := _field_by_unit(heading):
            key = name_key(meant) if meant == column.name or meant != MONTHLY_USE else key
        if key and key in ranks and _can_be(heading, cells, column):
            is_empty = all(cell is None for cell in cells)
            is_names = column.name == "Item" and _are_names(cells)
            is_odd = heading.is_scaled or heading.is_doubtful or names_a_price_unit(heading.text)
            score = (is_empty, is_odd, is_names, ranks[key], not heading.is_bare)
            scored.append((score, index))
    if not scored:
        return {}
    index = min(scored)[1]
    return {index: Field(column.name, _unit(block.headings[index], column), guessing)}


def _without_quarter_totals(block: Block, periods: list[int]) -> list[int]:
    """Among months, Q1 is their sum."""

    def is_quarter(heading: Heading) -> bool:
        when = heading.moment and heading.moment.day_first
        return when.months == 3 if isinstance(when, Span) else (days_named(heading.text) or 0) > 7

    others = [index for index in periods if not is_quarter(block.headings[index])]
    return others if len(others) >= 3 * (len(periods) - len(others)) else periods


def _looks_like(name: str, block: Block, index: int, fields: Fields) -> bool:
    """Whether a column whose header is not known is this field, by its place or its cells."""
    before = [other for other in block.columns if other < index]
    texts = sample_of(block.columns[index])
    if name == "Item":
        after = next((other for other in block.columns if other > index), index)
        return not before and after in fields and fields[after].name == ONE_PERIOD
    if name == "VED":
        keys = set(map(name_key, texts))
        return "vital" in keys and all(match_option(text, tuple(Ved)) for text in texts)
    if name == "Setting":
        return names_settings(block.columns[index])
    labels = index_of(fields, "Setting")
    return (
        labels is not None
        and names_settings(block.columns[labels])
        and any(map(parse_number, texts))
    )


def names_settings(cells: list[Cell]) -> bool:
    return any(map(match_setting, sample_of(cells)))


def _misspelt(key: str, ranks: Mapping[str, int]) -> str | None:
    """One slip at most: two would make a maximum of a minimum."""
    if len(key) < _SHORTEST_TO_MISSPELL or key in KNOWN_KEYS or key in UNUSED_KEYS:
        return None
    return closest(key, ranks, 100 - 150 / len(key))


def _field_by_unit(heading: Heading) -> str | None:
    """A price per pack is no price of a unit, and a stock in months no stock in units."""
    if heading.unit is Unit.PACKS and heading.key in ALIASES[INPUT]["Price"]:
        return "Pack price"
    if heading.unit in RATES and heading.key in ALIASES[INPUT]["Safety stock"]:
        return SAFETY_MONTHS
    if heading.unit in RATES and heading.key in MAXIMUM_KEYS:
        return MAXIMUM_MONTHS
    return MONTHLY_USE if heading.rate is Unit.PER_MONTH and heading.key in USE_KEYS else None


def _can_be(heading: Heading, cells: list[Cell], column: Column) -> bool:
    if column.name == "VED" and heading.key in VAGUE_CLASS_KEYS:
        texts = sample_of(cells)
        return sum(bool(match_option(text, column.options)) for text in texts) > 0.7 * len(texts)
    if column.name == ACTIVE:
        # With any other word it is a status, which is asked about.
        return all(
            name_key(as_text(cell)) in ("", *map(name_key, column.options)) for cell in set(cells)
        )
    if column.name in _NO_FLAGS and _are_yes_or_no(cells):
        return False
    if column.name == RETURNED and flags_returns(heading.text, sample_of(cells)):
        return False
    if column.name == "Quantity" and heading.key in UNIT_KEYS and not holds_figures(cells):
        return False
    if column.name == "Price" and names_a_price_unit(heading.text):
        # Some systems head the price itself price_unit.
        return any(parse_number(text) and text.rstrip("0") != "1" for text in sample_of(cells))
    # "Annual cost" and "Monthly volume" are other figures than a price and a unit's volume.
    takes_rate = column.is_per_period or column.name in (*_OF_A_PERIOD, MONTHLY_USE)
    if heading.rate and column.kind in (Kind.NUMBER, Kind.UNITS) and not takes_rate:
        return False
    if column.kind is Kind.UNITS:
        per_pack = heading.per_pack and column.name != "Pack size"
        return not heading.is_money and not per_pack
    return column.kind is not Kind.PERIOD or heading.unit is not Unit.DAYS


def _are_yes_or_no(cells: list[Cell]) -> bool:
    texts = sample_of(cells)
    return bool(texts) and all(
        text.isalpha() and match_option(text, ("yes", "no")) for text in texts
    )


def _are_names(cells: list[Cell]) -> bool:
    sample = sample_of(cells)
    return sum(" " in text for text in sample) > len(sample) / 2


def _unit(heading: Heading, column: Column) -> Unit | None:
    """A unit that the field cannot have is kept, so that its cells are reported."""
    if not column.kind.is_numeric or column.kind is Kind.PERCENT:
        return None
    if column.name == "Received" and heading.unit is Unit.PERCENT:
        return None
    if column.name in ("Pack size", "Pack price") or heading.unit == column.unit:
        return None
    if column.name == MONTHLY_USE and heading.rate is Unit.PER_MONTH:
        return heading.unit
    return heading.unit or (None if is_taken_per_period(heading, column) else heading.rate)


def is_taken_per_period(heading: Heading, column: Column) -> bool:
    """Such as "Demand per month" or "Capacity (packs a week)", whose rate is not converted."""
    if column.is_per_period:
        return bool(heading.rate) and heading.unit is Unit.PACKS
    is_usual = heading.rate in (Unit.PER_WEEK, Unit.PER_MONTH, Unit.PER_QUARTER)
    return is_usual and column.name in _OF_A_PERIOD
