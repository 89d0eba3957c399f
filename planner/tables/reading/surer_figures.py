"""Which of a report's several columns of figures is today's stock, or the use."""

from collections.abc import Iterator, Mapping, Sequence

from planner.tables.dates import Span
from planner.tables.reading.aliases import ON_HAND_KEYS, PLAIN_QUANTITY_KEYS
from planner.tables.reading.arithmetic import OPENING_WORDS, running_balance
from planner.tables.reading.blocks import Block
from planner.tables.reading.by_content import header_words, holds_figures, sample_of, surely_use
from planner.tables.schema import HISTORY, INPUT, PAST_STOCK, STOCK
from planner.tables.text import stems

_LATER = stems(
    "closing, ending, end, final*, fin, cierre, cloture, actual*, actuel*, current, hand, soh, "
    "balance, saldo, solde"
)
_NO_STOCK = stems(
    "value, valor, valeur, amount, importe, montant, cost*, cout, price, precio, prix, date, "
    "fecha, months, meses, mois, days, min*, max*, safety, seguridad, securite, demand*, consum*"
)
_COUNTED = stems("counted, physi*, fisic*, contad*, comptee*, conteo, recuento")


def surer_figures(
    block: Block, table: str, taken: Mapping[str, int], spare: Sequence[int]
) -> Iterator[tuple[str, int]]:
    """Fields with a better column among the `spare` than that which they have `taken`, if any."""
    keys = [taken[name] for name in ("Item", "Lot") if name in taken]
    if "Item" not in taken:
        return
    if table == HISTORY and {"Period", "Quantity"} <= taken.keys():
        use = taken["Quantity"]
        if block.headings[use].key in PLAIN_QUANTITY_KEYS:
            issued = surely_use(block, list(spare))
            if issued is not None:
                yield "Quantity", (use := issued)
        if PAST_STOCK not in taken:
            balance = running_balance(block, keys, dict.fromkeys((use, *spare)), use)
            yield from () if balance is None else [(PAST_STOCK, balance)]
    elif table in (STOCK, INPUT):
        name = "Quantity" if table == STOCK else "Initial inventory"
        index = _later_stock(block, taken[name], spare) if name in taken else None
        if index is None and table == STOCK:
            index = _balance(block, keys, taken.get(name), spare)
        yield from () if index is None else [(name, index)]


def _later_stock(block: Block, own: int, spare: Sequence[int]) -> int | None:
    """The closing stock beside the opening, or a whole count beside the stock on the books."""
    headers = {
        index: header
        for index in spare
        if not _NO_STOCK.search(header := header_words(block, index))
        and not OPENING_WORDS.search(header)
        and sample_of(block.columns[index])
        and holds_figures(block.columns[index])
    }
    counts = [i for i in headers if _COUNTED.search(headers[i]) and _is_whole_count(block, i, own)]
    if counts and not _COUNTED.search(header_words(block, own)):
        return counts[-1]
    later = [index for index in headers if _LATER.search(headers[index])]
    return later[-1] if later and OPENING_WORDS.search(header_words(block, own)) else None


def _is_whole_count(block: Block, index: int, books: int) -> bool:
    """A sheet that is still to be counted has blanks or zeros."""
    pairs = zip(block.columns[index], block.columns[books], strict=True)
    counted = [cell not in (None, 0, "0") for cell, own in pairs if own not in (None, 0, "0")]
    return None not in block.columns[index] and sum(counted) > 0.8 * len(counted)


def _balance(
    block: Block, keys: Sequence[int], own: int | None, spare: Sequence[int]
) -> int | None:
    """Of a ledger, or of counts with a column for each date."""
    if own is not None and block.headings[own].key in ON_HAND_KEYS:
        return None
    whens = {
        index: when.last
        for index in spare
        if (moment := block.headings[index].moment)
        and isinstance(when := moment.day_first or moment.month_first, Span)
        and sample_of(block.columns[index])
    }
    if own is None and whens and block.grid.name.lower().removesuffix(".csv") == STOCK.lower():
        return max(whens, key=whens.__getitem__)
    undated = [index for index in spare if not block.headings[index].is_period]
    found = running_balance(block, keys, sorted({*undated, *([] if own is None else [own])}))
    return None if found == own else found
