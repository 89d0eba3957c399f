"""Figures beside a quantity that are a part of it, or the rest of it."""

from collections import defaultdict
from math import isclose

from planner.tables.faults import rows_counted
from planner.tables.numbers import parse_number
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.asking import ask, of_this_shape
from planner.tables.reading.by_content import header_words, holds_figures
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import Role
from planner.tables.reading.understanding import Option
from planner.tables.schema import OPEN_ORDERS, STOCK
from planner.tables.text import Cell, stems
from planner.tables.units import Unit
from planner.words import say

_LOOSE = stems("loose, odd, singles, units, pieces, suelt*, unidades, fraccion*, vrac, unites")
_NO_DELIVERY = stems(
    "price, precio, prix, cost*, cout, value, valor, valeur, amount, importe, montant, total, "
    "bill*, invoic*, factur*, paid, min*, max*, line, linea, ligne, days, dias, jours, request*, "
    "solicit*, demand*, approv*, confirm*, order*, pedid*, command*, stock, hand, per, por, par"
)


def settle_parts(lines: Lines) -> None:
    if "Quantity" not in lines.columns:
        return
    if lines.table == OPEN_ORDERS and "Received" not in lines.columns:
        _of_an_order(lines)
    if lines.table == STOCK:
        _add_loose_units(lines)
        _leave_out_subtotals(lines)


def _of_an_order(lines: Lines) -> None:
    """A column that runs from nothing to the whole order is what has come, or what has not."""
    cells, block = lines.columns["Quantity"], lines.found.block
    ordered = list(map(figure, lines.cells(lines.indexes["Quantity"])))
    for index in lines.found.unused:
        if _NO_DELIVERY.search(header_words(block, index)) or not holds_figures(lines.cells(index)):
            continue
        pairs = list(zip(map(figure, lines.cells(index)), ordered, strict=True))
        is_within = all(0 <= part <= whole for part, whole in pairs)
        meets = any(part == whole > 1 for part, whole in pairs)
        if not (is_within and meets) or all(part == whole for part, whole in pairs):
            continue
        shares = [part / whole if whole else 0.0 for part, whole in pairs]
        readings = {"received": [1 - share for share in shares], "to-come": shares}
        totals = {
            code: sum(figure(cell) * share for cell, share in zip(cells, own, strict=True))
            for code, own in readings.items()
        }
        options = (
            Option("received", say("It has arrived, and is taken off."), totals["received"]),
            Option("to-come", say("It is what is still to come."), totals["to-come"]),
            Option("apart", say("The quantity counts as it stands."), lines.total()),
        )
        text = say(
            "Column {header} holds a part or the whole of each order's quantity.",
            header=lines.header(index),
        )
        topic, shown = of_this_shape(lines, "part"), range(len(lines))
        answer = ask(lines, index, topic, text, options, shown=shown, total_of=lines.total_of)
        for line, share in enumerate(readings.get(answer, ())):
            if isinstance(cell := cells[line], float):
                cells[line] = round(cell * share, 6)
        return


def _add_loose_units(lines: Lines) -> None:
    """A count of whole packs, with what is in the opened one beside it."""
    found, index = lines.found, lines.indexes["Quantity"]
    headings = found.block.headings
    if found.fields[index].unit is Unit.PACKS:
        others = [i for i in found.unused if _LOOSE.search(header_words(found.block, i))]
        columns = [(index, other) for other in others]
    else:
        others = [i for i in found.unused if headings[i].unit is Unit.PACKS]
        columns = [(other, index) for other in others]
    for of_packs, of_units in columns[:1]:
        packs, units = (list(map(figure, lines.cells(i))) for i in (of_packs, of_units))
        given = lines.columns.get("Pack size") or [None] * len(lines)
        sizes = [
            figure(size) or lines.around.pack_sizes.get(code, 1.0)
            for code, size in zip(lines.items, given, strict=True)
        ]
        rows = list(zip(packs, units, sizes, strict=True))
        if not any(packs) or not any(units) or any(loose >= size for _, loose, size in rows):
            return
        sums = [whole * size + loose for whole, loose, size in rows]
        text = say(
            "Column {header} always holds less than a pack, beside {other}.",
            header=lines.header(of_units),
            other=lines.header(of_packs),
        )
        options = (
            Option("add", say("They are loose units, and are added to the packs."), sum(sums)),
            Option("apart", say("Only {header} counts.", header=lines.header(index))),
        )
        answer = ask(
            lines,
            others[0],
            of_this_shape(lines, "loose"),
            text,
            options,
            shown=range(len(lines)),
            usual="add",
            total_of=lines.total_of,
        )
        cells = lines.columns["Quantity"]
        for line in range(len(lines)) if answer == "add" else ():
            if not isinstance(cell := cells[line], str) or parse_number(cell):
                cells[line] = sums[line]


def _leave_out_subtotals(lines: Lines) -> None:
    """A grouped report has a row for the item, above or below those of its lots."""
    if "Lot" not in lines.columns or all(lots := lines.columns["Lot"]):
        return
    cells = lines.columns["Quantity"]
    dates = lines.columns.get("Expires") or [None] * len(lines)
    keys = list(zip(lines.items, *map(lines.cells, lines.with_role(Role.SITE)), strict=True))
    in_lots: dict[tuple[Cell, ...], list[float]] = defaultdict(list)
    for key, lot, cell in zip(keys, lots, cells, strict=True):
        in_lots[key] += [figure(cell)] if lot else []
    bare = [i for i, key in enumerate(keys) if not lots[i] and not dates[i] and any(in_lots[key])]
    if not bare or not all(isclose(figure(cells[i]), sum(in_lots[keys[i]])) for i in bare):
        return
    options = (
        Option(
            "subtotals",
            say("They are subtotals, and are left out."),
            lines.total() - lines.total(bare),
        ),
        Option("stock", say("They are more stock."), lines.total()),
    )
    index = lines.indexes["Lot"]
    text = say(
        "Column {header} is blank in {rows} whose quantity is the sum of the item's lots.",
        header=lines.header(index),
        rows=rows_counted(len(bare)),
    )
    is_sure = len(bare) > 1 or len(in_lots[keys[bare[0]]]) > 1
    answer = ask(
        lines,
        index,
        of_this_shape(lines, "blank"),
        text,
        options,
        shown=[line for line, key in enumerate(keys) if key == keys[bare[0]]],
        usual="subtotals" if is_sure else "",
        total_of=lines.total_of,
    )
    if answer == "subtotals":
        lines.drop(bare)
