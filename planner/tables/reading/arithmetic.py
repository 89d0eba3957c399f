"""What a column is, going by how its figures follow from those of the others."""

from collections.abc import Iterable, Sequence
from itertools import islice, product
from math import isclose

from planner.tables.numbers import parse_number
from planner.tables.reading.blocks import Block
from planner.tables.reading.by_content import header_words, holds_figures, sample_of
from planner.tables.text import Cell, as_text, stems

OPENING_WORDS = stems(
    "opening, initial*, inicial*, beginning, starting, start, debut, anterior, previous, before, "
    "ouverture, b f, si"
)
_NO_UNITS = stems(
    "value, valor, valeur, amount, importe, montant, cost*, cout, price, precio, prix, rate, no, id"
)
_ROWS_LOOKED_AT = 5000
_PAIRS = 30
_MOST_COLUMNS = 7

# A balance's change from one row to the next, and the two rows' other figures.
Step = tuple[float, Sequence[float], Sequence[float]]


def figure(cell: Cell) -> float:
    """For totals that are shown and for evidence, never for a table: what is unclear is 0."""
    if not isinstance(cell, str):
        return cell or 0.0
    number = parse_number(cell)
    return (number and (number.with_point or number.with_comma)) or 0.0


def running_balance(
    block: Block, keys: Sequence[int], columns: Iterable[int], use: int | None = None
) -> int | None:
    """The one of `columns` that the others add to and take from, row after row.

    `keys` are the columns of the item, and then of its lot. Column `use` must take from it.
    """
    figures = [
        index
        for index in columns
        if sample_of(block.columns[index])
        and holds_figures(block.columns[index])
        and not _NO_UNITS.search(header_words(block, index))
    ][:_MOST_COLUMNS]
    balances = [
        index
        for index in reversed(figures)
        if index != use and not OPENING_WORDS.search(header_words(block, index))
    ]
    for count in range(len(keys), 0, -1) if len(figures) > 1 else ():
        pairs = list(islice(_successive_rows(block, keys[:count]), _PAIRS))
        for index in balances:
            others = sorted(set(figures) - {index}, key=lambda other: other != use)
            steps = [_step(block, index, others, pair) for pair in pairs]
            if _follows([step for step in steps if step[0]], has_use=use in others):
                return index
    return None


def _successive_rows(block: Block, keys: Sequence[int]) -> Iterable[tuple[int, int]]:
    last: dict[tuple[str, ...], int] = {}
    cells = zip(*(block.columns[index][:_ROWS_LOOKED_AT] for index in keys), strict=True)
    for row, own in enumerate(cells):
        key = tuple(map(as_text, own))
        if key in last and key[0]:
            yield last[key], row
        last[key] = row


def _step(block: Block, index: int, others: Sequence[int], pair: tuple[int, int]) -> Step:
    before, after = (figure(block.columns[index][row]) for row in pair)
    first, second = ([figure(block.columns[other][row]) for other in others] for row in pair)
    return after - before, first, second


def _follows(steps: Sequence[Step], *, has_use: bool) -> bool:
    """In a file that runs forwards or backwards. One step could agree by chance."""
    if len(steps) < 2:
        return False
    forwards = [(change, second) for change, _, second in steps]
    backwards = [(-change, first) for change, first, _ in steps]
    return _is_sum(forwards, has_use) or _is_sum(backwards, has_use)


def _is_sum(changes: Sequence[tuple[float, Sequence[float]]], has_use: bool) -> bool:
    """Of the same columns with the same signs, or one column whose sign is said elsewhere."""
    if all(change > 0 for change, _ in changes):
        return False
    width = len(changes[0][1])
    sized = range(1 if has_use else width)
    if any(all(isclose(abs(change), abs(own[at])) for change, own in changes) for at in sized):
        return True
    for signs in product((-1,) if has_use else (-1, 0, 1), *[(-1, 0, 1)] * (width - 1)):
        sums = ((change, sum(map(float.__mul__, own, signs))) for change, own in changes)
        if all(isclose(change, total) for change, total in sums):
            return True
    return False
