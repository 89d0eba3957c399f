"""Which column of a block is which field of a table."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from planner.tables.numbers import Unit
from planner.tables.reading.aliases import ALIASES, KNOWN_KEYS, UNUSED_KEYS, VAGUE_CLASS_KEYS
from planner.tables.reading.blocks import Block
from planner.tables.reading.exports import export_of
from planner.tables.reading.headings import Heading
from planner.tables.schema import DEMAND, HISTORY, INPUT, SCHEMA, Column, Kind
from planner.tables.text import Cell, as_text, closest, name_key
from planner.tables.vocabulary import match_option

ONE_PERIOD = "One period"
_SHORTEST_TO_MISSPELL = 7
_SAMPLE = 50
# Fields that the reader uses up, and that no table keeps.
_PASSING = {
    column.name: column
    for column in (
        Column("Period", Kind.PERIOD, ""),
        Column("Year", Kind.TEXT, ""),
        Column("Status", Kind.TEXT, ""),
        Column("Quantity", Kind.NUMBER, "", "units"),
        Column("Received", Kind.UNITS, "", "units"),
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


Fields = dict[int, Field]


def column_of(table: str, name: str) -> Column:
    if name in SCHEMA[table].column_names:
        return SCHEMA[table].column(name)
    return _PASSING.get(name) or SCHEMA[INPUT].column(name)


@cache
def field_options(table: str, *, with_items: bool = False) -> dict[str, Field]:
    """By the name shown in a drop-down. `with_items` is for a sheet that holds the items too."""
    names = [*SCHEMA[table].column_names, *ALIASES[table]]
    if SCHEMA[table].has_periods:
        names[1:1] = [ONE_PERIOD]
    options = []
    for name in dict.fromkeys((*names, *(ALIASES[INPUT] if with_items else ()))):
        kind = column_of(table, name).kind
        options.append(Field(name))
        if kind is Kind.DURATION:
            options += [Field(name, u) for u in (Unit.DAYS, Unit.WEEKS, Unit.MONTHS, Unit.YEARS)]
        elif kind is Kind.UNITS and name != "Pack size":
            options.append(Field(name, Unit.PACKS))
    return {str(option): option for option in options}


def match_fields(
    block: Block, table: str, chosen: Mapping[str, str], *, with_items: bool = False
) -> Fields:
    """By column. The planner's choices come first, then a known export's, then the names."""
    options = field_options(table, with_items=with_items)
    fields: Fields = {}
    free = dict.fromkeys(block.columns)
    for index, label in _given(block, chosen):
        if label in options or not label:
            free.pop(index, None)
            fields.pop(index, None)
        if label in options:
            if (name := options[label].name) != ONE_PERIOD:
                fields = {other: field for other, field in fields.items() if field.name != name}
            fields[index] = options[label]
    aliases = dict(ALIASES[table])
    if table in (DEMAND, HISTORY):
        periods = [index for index in free if block.headings[index].is_period]
        fields |= {index: Field(ONE_PERIOD, block.headings[index].unit) for index in periods}
        if ONE_PERIOD in names_in(fields):
            aliases = {name: ranks for name, ranks in aliases.items() if name not in _PASSING}
    if with_items:
        aliases |= ALIASES[INPUT]
    for guessing in (False, True):
        for name, ranks in aliases.items():
            if name not in names_in(fields):
                candidates = [index for index in free if index not in fields]
                fields |= _best(block, candidates, column_of(table, name), ranks, guessing)
    if ONE_PERIOD in names_in(fields) and "Item" not in names_in(fields):
        before = [
            index
            for index in block.columns
            if index < min(i for i in fields if fields[i].name == ONE_PERIOD)
        ]
        if len(before) == 1 and before[0] in free:
            fields[before[0]] = Field("Item", is_guess=True)
    return dict(sorted(fields.items()))


def names_in(fields: Fields) -> set[str]:
    return {field.name for field in fields.values()}


def index_of(fields: Fields, name: str) -> int | None:
    return next((index for index, field in fields.items() if field.name == name), None)


def missing_fields(table: str, fields: Fields) -> tuple[str, ...]:
    names = names_in(fields)
    required = [column.name for column in SCHEMA[table].columns if column.required]
    if SCHEMA[table].has_periods and ONE_PERIOD not in names:
        required += ["Period", "Quantity"]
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
        if column.name == "Pack price" and _is_price_of_a_pack(heading):
            key = "packprice"
        if key and key in ranks and _can_be(heading, cells, column):
            is_empty = cells.count(None) == len(cells)
            is_names = column.name == "Item" and _are_names(cells)
            score = (is_empty, heading.is_scaled, is_names, ranks[key], not heading.is_bare)
            scored.append((score, index))
    if not scored:
        return {}
    index = min(scored)[1]
    return {index: Field(column.name, _unit(block.headings[index], column), guessing)}


def _misspelt(key: str, ranks: Mapping[str, int]) -> str | None:
    """One slip at most: two would make a maximum of a minimum."""
    if len(key) < _SHORTEST_TO_MISSPELL or key in KNOWN_KEYS or key in UNUSED_KEYS:
        return None
    return closest(key, ranks, 100 - 150 / len(key))


def _is_price_of_a_pack(heading: Heading) -> bool:
    return heading.unit is Unit.PACKS and heading.key in ALIASES[INPUT]["Price"]


def _can_be(heading: Heading, cells: list[Cell], column: Column) -> bool:
    if column.name == "VED" and heading.key in VAGUE_CLASS_KEYS:
        texts = [as_text(cell) for cell in cells[:_SAMPLE] if cell is not None]
        return sum(bool(match_option(text, column.options)) for text in texts) > 0.7 * len(texts)
    if column.name == "Price":
        return not _is_price_of_a_pack(heading)
    if column.kind is Kind.UNITS:
        per_pack = heading.per and heading.unit is Unit.PACKS and column.name != "Pack size"
        return not heading.is_money and not per_pack
    return column.kind is not Kind.PERIOD or heading.unit is not Unit.DAYS


def _are_names(cells: list[Cell]) -> bool:
    sample = cells[:_SAMPLE]
    return sum(" " in as_text(cell) for cell in sample) > len(sample) / 2


def _unit(heading: Heading, column: Column) -> Unit | None:
    """A unit that the field cannot have is kept, so that its cells are reported."""
    if not column.kind.is_numeric or column.kind is Kind.PERCENT or is_rate(heading, column):
        return None
    return None if column.name in ("Pack size", "Pack price") else heading.unit


def is_rate(heading: Heading, column: Column) -> bool:
    """Such as "Capacity per month", which is taken as per period."""
    a_period = heading.per and heading.unit in (Unit.MONTHS, Unit.WEEKS)
    return a_period and column.kind is not Kind.DURATION
