"""Quantities in packs, dozens or boxes of 100 become single units, row by row."""

import re
from collections.abc import Sequence
from statistics import median

from planner.tables.faults import quoted, rows_counted
from planner.tables.numbers import number_text, parse_number, significant
from planner.tables.packs import units_in
from planner.tables.reading.aliases import OUTSTANDING_KEYS
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.asking import ask, of_this_shape, slug
from planner.tables.reading.by_content import RETURNED, header_words
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import Role
from planner.tables.reading.rules.statuses import MOST_QUESTIONS, says
from planner.tables.reading.understanding import Option
from planner.tables.schema import INPUT, MONTHLY_USE, OFFERS, OPEN_ORDERS, PAST_STOCK, SCHEMA
from planner.tables.text import Cell, as_text, stems
from planner.tables.units import Unit
from planner.words import say, sentences

SINGLE_WORDS = stems("each, ea, piece*, tablet*, dose*, units, unidades, unites, per unit, base")
_COUNTS = (
    *("Quantity", "Received", RETURNED, PAST_STOCK, "Initial inventory", "Safety stock"),
    *(MONTHLY_USE, "Minimum order", "Supplier capacity", "Standard deviation"),
)
_PERCENT = re.compile(r"(?i)%|pct|percent")
_PER_UNIT = ("Inventory cost", "Stock-out cost", "Volume")

# The single units in one of a line's own, or that it is the item's pack.
Size = float | Unit


def convert_units(lines: Lines) -> None:
    indexes = lines.with_role(Role.UNIT)
    units = [field.unit for field in lines.found.fields.values() if field.name in lines.counts]
    if Unit.PACKS not in units and indexes:
        _by_unit_column(lines, indexes[0])
    if "Quantity" in lines.columns and "Pack size" in lines.columns:
        if Unit.PACKS not in units and not indexes:
            _beside_a_pack_size(lines)
        _count_packs(lines)


def sizes_in(lines: Lines, index: int, doubtful: Sequence[int] | None = None) -> list[Size]:
    """Of a column of units. One that is not known is asked about, in the `doubtful` lines."""
    sizes: list[Size] = [1.0] * len(lines)
    matters = set(range(len(lines)) if doubtful is None else doubtful)
    open_questions = 0
    for text, own in lines.by_value(index).items():
        size = units_in(text) if text else 1.0
        if not size and not matters.isdisjoint(own) and open_questions < MOST_QUESTIONS:
            options = (
                Option("units", say("It is the single unit that the demand counts.")),
                Option("packs", say("It is the item's pack.")),
            )
            said = sentences(says(lines, index, [text], own), say("That unit is not known."))
            number_of = say("the single units in one")
            answer = ask(lines, index, slug(text), said, options, shown=own, number_of=number_of)
            open_questions += not answer
            size = float(answer) if answer.isdigit() else Unit.PACKS if answer == "packs" else 1.0
        if size and size != 1:
            for line in own:
                sizes[line] = size
    return sizes


def _by_unit_column(lines: Lines, index: int) -> None:
    packs = _pack_sizes(lines)
    units_of: dict[Cell, set[Cell]] = {}
    for code, unit in set(zip(lines.items, lines.cells(index), strict=True)):
        units_of.setdefault(code, set()).update([unit] if unit else [])
    # An item that has one unit everywhere and no pack is planned in that unit, whatever it is.
    own_unit = lines.around.unit_names
    doubtful = (
        [
            line
            for line, (code, unit) in enumerate(zip(lines.items, lines.cells(index), strict=True))
            if len(units_of[code]) > 1
            or (lines.table != INPUT and own_unit.get(code) != slug(as_text(unit)))
        ]
        if any(unit and not units_in(as_text(unit)) for unit in set(lines.cells(index)))
        else []
    )
    sizes = sizes_in(lines, index, doubtful)
    if Unit.PACKS in sizes:
        sizes = [
            (pack or size) if size is Unit.PACKS else size
            for size, pack in zip(sizes, packs, strict=True)
        ]
        _settle_unknown_packs(lines, index, sizes, units_of)
    own = [line for line, size in enumerate(sizes) if size != 1]
    if own and _is_converted(lines, index, sizes, own):
        _convert(lines, sizes, own)


def _pack_sizes(lines: Lines) -> list[float | None]:
    given = lines.columns.get("Pack size") or [None] * len(lines)
    return [
        size if isinstance(size, float) and size > 0 else lines.around.pack_sizes.get(code)
        for code, size in zip(lines.items, given, strict=True)
    ]


def _settle_unknown_packs(
    lines: Lines, index: int, sizes: list[Size], units_of: dict[Cell, set[Cell]]
) -> None:
    """Stock and orders stay in packs, which are counted once the pack size is entered."""
    is_series = SCHEMA[lines.table].has_periods
    if not is_series and lines.table not in (INPUT, OFFERS):
        return
    own = [line for line, size in enumerate(sizes) if size is Unit.PACKS]
    for line in own:
        sizes[line] = 1.0
    if mixed := [line for line in own if len(units_of[lines.items[line]]) > 1]:
        what = say(
            "Column {header} gives item {item} in packs and in other units, and it has no one "
            "pack size.",
            header=lines.header(index),
            item=lines.items[mixed[0]],
        )
        cell = lines.found.block.grid.cell_name(lines.row(mixed[0]), index)
        lines.found.error(what, say('Give its pack size, or write the unit as "Box of 100".'), cell)
    elif own and is_series:
        what = say(
            "Column {header} says packs in {rows} whose items have no one pack size, so a pack is "
            "taken as 1 unit.",
            header=lines.header(index),
            rows=rows_counted(len(own)),
        )
        remedy = say("If it holds more, give the pack size and load the file again.")
        lines.found.warn(what, remedy, lines.found.block.header_cell(index))


def _is_converted(lines: Lines, index: int, sizes: Sequence[Size], own: Sequence[int]) -> bool:
    usual = "convert"
    if lines.table == INPUT:
        # A use of less than one box a period suggests that the demand counts boxes too.
        use = lines.around.use_a_period()
        ratios = [use[code] / figure(sizes[i]) for i in own if use.get(code := lines.items[i])]
        usual = "" if ratios and median(ratios) < 1 else usual
    first, total = own[0], lines.total() if lines.counts else None
    more = sum(
        figure(lines.columns[name][line]) * ((figure(sizes[line]) or 1) - 1)
        for name in lines.counts
        for line in own
    )
    options = (
        Option("convert", say("They are converted to single units."), total and total + more),
        Option(
            "as-is", say("They stay as they are, since the demand counts the same unit."), total
        ),
    )
    text = say(
        "Column {header} gives {count} of {rows} in a unit that holds several, such as {cells} "
        "for item {item}.",
        header=lines.header(index),
        count=len(own),
        rows=rows_counted(len(lines)),
        cells=quoted(as_text(lines.cells(index)[first])),
        item=lines.items[first],
    )
    topic = of_this_shape(lines, "unit")
    answer = ask(
        lines, index, topic, text, options, shown=own, usual=usual, total_of=lines.total_of
    )
    return answer == "convert"


def _convert(lines: Lines, sizes: Sequence[Size], own: Sequence[int]) -> None:
    def is_in_that_unit(name: str) -> bool:
        return name in lines.columns and not SINGLE_WORDS.search(
            header_words(lines.found.block, lines.indexes[name])
        )

    for name in (*filter(is_in_that_unit, _COUNTS), *lines.periods):
        cells = lines.columns[name]
        for line in own:
            cells[line] = times(cells[line], sizes[line])
    if lines.table not in (INPUT, OFFERS):
        return
    is_priced = is_in_that_unit("Price") and not (
        lines.with_role(Role.PRICE_UNIT)
        or lines.found.block.headings[lines.indexes["Price"]].per_count
    )
    for name in (*filter(is_in_that_unit, _PER_UNIT), *["Price"] * is_priced):
        cells = lines.columns[name]
        for line in own:
            cells[line] = times(cells[line], 1 / figure(sizes[line]))
    packs = lines.columns.setdefault("Pack size", [None] * len(lines))
    for line in own:
        pack, size = packs[line], figure(sizes[line])
        # A multiple of 5 beside "Box of 100" counts boxes.
        packs[line] = times(pack or 1.0, size) if figure(pack) < size else pack
    lines.priced |= set(map(lines.positions.__getitem__, own))


def times(cell: Cell, size: Size) -> Cell:
    """A cell that is no plain number stays as it is: it has its own unit, or is reported."""
    if not isinstance(cell, float):
        return cell
    return number_text(cell, size) if isinstance(size, Unit) else significant(cell * size)


def _beside_a_pack_size(lines: Lines) -> None:
    index, cells, packs = (
        lines.indexes["Quantity"],
        lines.columns["Quantity"],
        lines.columns["Pack size"],
    )
    own = [
        line
        for line, cell in enumerate(cells)
        if isinstance(cell, float) and cell and figure(packs[line]) > 1
    ]
    if not own or SINGLE_WORDS.search(header_words(lines.found.block, index)):
        return
    more = sum(figure(cells[line]) * (figure(packs[line]) - 1) for line in own)
    options = (
        Option("units", say("The quantities are single units."), lines.total()),
        Option("packs", say("The quantities are packs."), lines.total() + more),
    )
    text = say(
        "Column {header} stands beside {other}, and does not say whether it counts units or "
        "packs, in {rows}.",
        header=lines.header(index),
        other=lines.header(lines.indexes["Pack size"]),
        rows=rows_counted(len(own)),
    )
    is_few = median(figure(cells[line]) / figure(packs[line]) for line in own) < 1
    topic, usual = of_this_shape(lines, "unit"), "" if is_few else "units"
    answer = ask(
        lines, index, topic, text, options, shown=own, usual=usual, total_of=lines.total_of
    )
    for name in ("Quantity", "Received") if answer == "packs" else ():
        if name in lines.columns:
            lines.columns[name] = [times(cell, Unit.PACKS) for cell in lines.columns[name]]


def _count_packs(lines: Lines) -> None:
    """Packs are counted by the pack size in their own row, which may differ from lot to lot."""
    for name in ("Quantity", "Received"):
        cells = lines.columns.get(name, [])
        for line, (cell, size) in enumerate(zip(cells, lines.columns["Pack size"], strict=False)):
            packs = parse_number(cell) if isinstance(cell, str) else None
            if size is None or not packs or packs.unit is not Unit.PACKS or packs.ambiguous:
                continue
            if isinstance(size, float) and size > 0:
                cells[line] = significant(round(packs.value(None) * size, 6))
            else:
                what = say("Pack size is {size}.", size=quoted(as_text(size)))
                lines.found.error(
                    what, say("Enter 1 or more."), lines.place(line, "Pack size").cell
                )


def take_off_received(lines: Lines) -> None:
    """What has been received is in stock already. A pair that is not two numbers is reported."""
    if not {"Quantity", "Received"} <= lines.columns.keys():
        return
    if lines.found.key_of(OPEN_ORDERS, "Quantity") in OUTSTANDING_KEYS:
        return
    lines.found.notes.append(say("What has been received is taken off each quantity."))
    if _PERCENT.search(lines.found.block.headings[lines.indexes["Received"]].text):
        shares = zip(lines.columns["Quantity"], lines.columns["Received"], strict=True)
        lines.columns["Received"] = [times(units, figure(share) / 100) for units, share in shares]
    pairs = zip(lines.columns["Quantity"], lines.columns["Received"], strict=True)
    lines.columns["Quantity"] = [
        max(0.0, ordered - received)
        if isinstance(ordered, float) and isinstance(received, float)
        else f"{as_text(ordered)} less {as_text(received)}"
        if received
        else ordered
        for ordered, received in pairs
    ]
