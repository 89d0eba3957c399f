"""What a price is the price of: one unit, a hundred, or the pack beside it."""

import re
from collections.abc import Sequence
from math import inf, isclose

from planner.tables.faults import quoted, rows_counted
from planner.tables.numbers import parse_number
from planner.tables.packs import units_in
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.asking import amount_text, ask, of_this_shape
from planner.tables.reading.by_content import header_words
from planner.tables.reading.fields import index_of
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import Role
from planner.tables.reading.rules.measures import SINGLE_WORDS, sizes_in, times
from planner.tables.reading.understanding import Option
from planner.tables.schema import INPUT
from planner.tables.text import Cell, as_text, stems
from planner.tables.units import Unit
from planner.words import exact, say, sentences

_OF_A_UNIT = stems("unit*, unidad, pu, iv, item")
_NO_BASIS = stems(
    "min*, max*, reorder, stock*, level, nivel, niveau, order*, pedid*, command*, annual, anual, "
    "annuel*, total, value, valor, valeur, pct, percent, score, code, id, weight, limit*"
)
_OF_A_COUNT = stems(
    "qty, quantit*, cantidad, qte, unit*, unidad*, multipl*, factor, facteur, divisor, base, "
    "basis, per, por, par, pour, for, size"
)
_PACK_IN_A_NAME = re.compile(r"(?i)\b(\d+'?s|(box|tin|pack|caja|bo[iî]te|b)( of | de | x |/)\d+)$")
_ROUND_COUNTS = frozenset((1, 10, 100, 1000, 10_000))
_ROWS_COMPARED = 200


def settle_prices(lines: Lines) -> None:
    if "Price" not in lines.columns:
        return
    if count := lines.found.block.headings[lines.indexes["Price"]].per_count:
        _by_header(lines, count)
    elif indexes := lines.with_role(Role.PRICE_UNIT):
        _by_price_unit(lines, indexes[0])
    elif "Pack size" in lines.indexes and not lines.found.block.grid.is_own:
        _beside_a_pack_size(lines)
    elif not lines.priced:
        _beside_round_counts(lines)
        _beside_names_with_packs(lines)


def _by_header(lines: Lines, count: float) -> None:
    index = lines.indexes["Price"]
    lines.columns["Price"] = [times(price, 1 / count) for price in lines.columns["Price"]]
    what = say(
        "Column {header} is divided by {count} to give the price of one unit, in {rows}.",
        header=lines.header(index),
        count=as_text(count),
        rows=rows_counted(len(lines)),
    )
    lines.found.warn(what, "", lines.found.block.header_cell(index))


def _by_price_unit(lines: Lines, index: int) -> None:
    prices, sizes = lines.columns["Price"], sizes_in(lines, index)
    own = [line for line, size in enumerate(sizes) if size != 1 and prices[line] is not None]
    if not own:
        return
    what = say(
        "Column {header} gives the price of several units in {rows}, such as {prices} for {cells} "
        "of item {item}. These prices are converted.",
        header=lines.header(index),
        rows=rows_counted(len(own)),
        prices=as_text(prices[own[0]]),
        cells=as_text(lines.cells(index)[own[0]]),
        item=lines.items[own[0]],
    )
    lines.found.warn(what, "", lines.found.block.header_cell(index))
    _make_pack_prices(lines, [line for line in own if sizes[line] is Unit.PACKS])
    for line in own:
        if not isinstance(size := sizes[line], Unit):
            prices[line] = times(prices[line], 1 / size)


def _beside_round_counts(lines: Lines) -> None:
    """Right after the price, a column of 1, 100 and 1,000 is likely what it is the price of."""
    index = lines.indexes["Price"] + 1
    if index not in lines.found.unused or _NO_BASIS.search(header_words(lines.found.block, index)):
        return
    prices, counts = lines.columns["Price"], [figure(cell) or 1.0 for cell in lines.cells(index)]
    is_named = _OF_A_COUNT.search(header_words(lines.found.block, index))
    is_likely = is_named or {1, 100} <= set(counts) or {100, 1000} <= set(counts)
    if not (_ROUND_COUNTS.issuperset(counts) and max(counts) > 10 and is_likely):
        return
    own = [line for line, count in enumerate(counts) if count > 1]
    price, count = figure(prices[own[0]]), counts[own[0]]
    text = say(
        "Column {header} may be the number of units that each price is for, in {rows}.",
        header=lines.header(index),
        rows=rows_counted(len(own)),
    )
    options = (
        Option("several", say("Each price is for that many units."), round(price / count, 6)),
        Option("unit", say("Each price is for one unit."), price),
    )
    topic, total_of = (
        of_this_shape(lines, "per"),
        say("Price of one unit of {item}", item=lines.items[own[0]]),
    )
    if ask(lines, index, topic, text, options, shown=own, total_of=total_of) == "several":
        prices[:] = [times(cell, 1 / count) for cell, count in zip(prices, counts, strict=True)]


def _beside_names_with_packs(lines: Lines) -> None:
    """An order form may give the pack only in the name, as in "Paracetamol 1000s"."""
    found = lines.found
    index = index_of(found.fields_as(INPUT), "Name")
    if index is None or "Pack size" in lines.columns or not found.is_order_form:
        return
    endings = (_PACK_IN_A_NAME.search(as_text(name)) for name in lines.cells(index))
    sizes = [
        size if isinstance(size := end and units_in(end[0]), float) else None for end in endings
    ]
    own = [line for line, size in enumerate(sizes) if size and size > 1]
    if not own:
        return
    text = say(
        "Column {header} names a pack in {rows}, such as {cells}.",
        header=lines.header(index),
        rows=rows_counted(len(own)),
        cells=quoted(as_text(lines.cells(index)[own[0]])),
    )
    as_units = _cost(lines, ())
    lines.columns["Pack size"] = list(sizes)
    options = (
        Option("unit", say("The demand counts these packs, so the price stands."), as_units),
        Option(
            "pack",
            say("The demand counts single units, and the price is the pack's."),
            _cost(lines, own),
        ),
    )
    topic, total_of = of_this_shape(lines, "per"), say("Cost of the whole demand")
    if (
        ask(lines, index, topic, text, options, shown=own, usual="unit", total_of=total_of)
        == "pack"
    ):
        lines.indexes["Pack size"] = index
        _make_pack_prices(lines, own)
    else:
        del lines.columns["Pack size"]


def _beside_a_pack_size(lines: Lines) -> None:
    found, index = lines.found, lines.indexes["Price"]
    prices, packs = lines.columns["Price"], lines.columns["Pack size"]
    pack_prices = lines.columns.get("Pack price") or [None] * len(lines)
    own = [
        line
        for line, price in enumerate(prices)
        if figure(price) > 0
        and figure(packs[line]) > 1
        and pack_prices[line] is None
        and lines.positions[line] not in lines.priced
    ]
    header = header_words(found.block, index)
    if not own or SINGLE_WORDS.search(header):
        return
    written = lines.cells(lines.indexes["Pack size"])
    is_worded = any(parse_number(as_text(written[line])) is None for line in own)
    says_unit, witness = _OF_A_UNIT.search(header), _contradicting(lines, own)
    if says_unit and not (is_worded or found.is_order_form or witness is not None):
        return
    # Whoever has costed a unit's shortage has priced the unit.
    if "Stock-out cost" in lines.columns and witness is None and not is_worded:
        return
    is_list = found.is_order_form or (is_worded and not says_unit and not found.has_own_headers)
    first = max(own, key=lambda line: figure(packs[line]))
    price, pack = figure(prices[first]), figure(packs[first])
    text = say(
        "Column {header} may be the price of a unit or of a pack, in {rows}. Item {item} has "
        "{price}, and packs of {pack}.",
        header=lines.header(index),
        rows=rows_counted(len(own)),
        item=lines.items[first],
        price=as_text(price),
        pack=as_text(pack),
    )
    if witness is not None:
        text = sentences(
            text, say("Column {header} suggests a pack.", header=lines.header(witness))
        )
    options = (
        Option(
            "unit",
            say(
                "It is the price of one unit, so that pack costs {amount}.",
                amount=amount_text(price * pack),
            ),
            _cost(lines, ()),
        ),
        Option(
            "pack",
            say(
                "It is the price of a whole pack, so one unit costs {price}.",
                price=exact(float(f"{price / pack:.4g}")),
            ),
            _cost(lines, own),
        ),
    )
    answer = ask(
        lines,
        index,
        of_this_shape(lines, "per"),
        text,
        options,
        shown=own,
        usual="pack" if is_list else "unit" if witness is None else "",
        total_of=say("Cost of the whole demand"),
    )
    if answer == "pack":
        _make_pack_prices(lines, own)


def _make_pack_prices(lines: Lines, own: Sequence[int]) -> None:
    prices = lines.columns["Price"]
    pack_prices = lines.columns.setdefault("Pack price", [None] * len(lines))
    lines.indexes.setdefault("Pack price", lines.indexes["Price"])
    for line in own:
        prices[line], pack_prices[line] = None, prices[line]


def _cost(lines: Lines, by_the_pack: Sequence[int]) -> float | None:
    """Each item at its lowest price."""
    packs = {line: figure(lines.columns["Pack size"][line]) for line in by_the_pack}
    lowest: dict[Cell, float] = {}
    for line, (code, price) in enumerate(zip(lines.items, lines.columns["Price"], strict=True)):
        if price is not None:
            lowest[code] = min(lowest.get(code, inf), figure(price) / packs.get(line, 1))
    needs = lines.around.needs
    return round(sum(price * needs.get(code, 0) for code, price in lowest.items()), 2) or None


def _contradicting(lines: Lines, own: Sequence[int]) -> int | None:
    """A column that holds the price of one of the pack's units, or the stock's value at that."""
    stock = lines.columns.get("Initial inventory") or [None] * len(lines)
    compared = own[:_ROWS_COMPARED]

    def fits(cell: Cell, line: int) -> bool:
        each = figure(lines.columns["Price"][line]) / figure(lines.columns["Pack size"][line])
        values = (each, each * figure(stock[line]))
        return bool(figure(cell)) and any(isclose(figure(cell), v, rel_tol=0.03) for v in values)

    for index in lines.found.unused:
        cells = lines.cells(index)
        if sum(fits(cells[line], line) for line in compared) > len(compared) / 2:
            return index
    return None
