"""Several rows for one item, or one item and period, where another column tells them apart."""

from collections import Counter
from collections.abc import Hashable, Sequence

from planner.tables.faults import quoted
from planner.tables.reading.asking import ask, of_this_shape, slug
from planner.tables.reading.by_content import holds_figures
from planner.tables.reading.events import are_events
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import Role
from planner.tables.reading.understanding import Option
from planner.tables.schema import INPUT, MONTHLY_USE, SCHEMA
from planner.tables.text import as_text
from planner.words import say

_MOST_CHOICES = 5
_ADDED_FOR_AN_ITEM = ("Initial inventory", "Safety stock", MONTHLY_USE)


def settle_repeats(lines: Lines) -> None:
    if not (SCHEMA[lines.table].has_periods or lines.table == INPUT) or "Item" not in lines.columns:
        return
    lines.are_added = lines.are_added or are_events(lines)
    if lines.are_added and not lines.periods:
        return
    keys = _keys(lines)
    if len(set(keys)) == len(keys):
        return
    apart = [*lines.with_role(Role.SITE), *lines.with_role(Role.UNIT), *lines.with_role(Role.FUND)]
    apart += [lines.indexes["Lot"]] if "Lot" in lines.indexes else []
    finer = list(zip(keys, *map(lines.cells, apart), strict=True))
    if lines.are_added or len(set(finer)) == len(finer):
        lines.are_added = True
    elif (index := _telling_column(lines, finer)) is not None:
        _ask(lines, index, finer)
    if lines.are_added and (lines.periods or lines.table == INPUT):
        _add_up(lines)


def _keys(lines: Lines) -> list[Hashable]:
    periods = [lines.columns["Period"]] if "Period" in lines.columns else []
    return list(zip(lines.series, *periods, strict=True))


def _telling_column(lines: Lines, keys: Sequence[Hashable]) -> int | None:
    """The one with the fewest values, of those that tell the most rows apart."""
    scores = []
    for index in (*lines.found.unused, *lines.with_role(Role.STATUS)):
        cells = lines.cells(index)
        told = len(set(zip(keys, cells, strict=True)))
        if told > len(set(keys)):
            scores.append((-told, holds_figures(cells), len(set(cells)), index))
    return min(scores)[-1] if scores else None


def _ask(lines: Lines, index: int, keys: Sequence[Hashable]) -> None:
    counts, cells = Counter(keys), lines.cells(index)
    own = [line for line, key in enumerate(keys) if counts[key] > 1]
    values = list(dict.fromkeys(as_text(cells[line]) for line in own))
    others = {
        f"only-{slug(value)}": (value, [line for line in own if as_text(cells[line]) != value])
        for value in (values if len(values) <= _MOST_CHOICES else ())
    }
    total = lines.total()
    options = [Option("add", say("They are added up."), total)] + [
        Option(
            code,
            say("Only the rows with {value} count.", value=quoted(value)),
            total - lines.total(dropped),
        )
        for code, (value, dropped) in others.items()
    ]
    text = say(
        "Item {item} has several rows that column {header} tells apart. There are {count} such "
        "rows.",
        item=lines.items[own[0]],
        header=lines.header(index),
        count=len(own),
    )
    shown = [line for line in own if keys[line] == keys[own[0]]]
    topic = of_this_shape(lines, "rows")
    answer = ask(lines, index, topic, text, options, shown=shown, total_of=lines.total_of)
    if answer in others:
        lines.drop(others[answer][1])
    lines.are_added = answer not in others or bool(lines.with_role(Role.SITE))


def _add_up(lines: Lines) -> None:
    """Into each item's first row. A row that disagrees with it otherwise stays, to be reported."""
    added = {*lines.periods, *_ADDED_FOR_AN_ITEM}
    firsts: dict[Hashable, int] = {}
    dropped = []
    for line, (code, site) in enumerate(lines.series):
        first = firsts.setdefault((code, site), line)
        pairs = {name: (cells[first], cells[line]) for name, cells in lines.columns.items()}
        sums = {
            name: a + b
            for name, (a, b) in pairs.items()
            if name in added and isinstance(a, float) and isinstance(b, float)
        }
        agree = (
            n in sums or n == "Name" or None in (a, b) or a == b for n, (a, b) in pairs.items()
        )
        if first != line and code is not None and all(agree):
            dropped.append(line)
            for name, (a, b) in pairs.items():
                lines.columns[name][first] = sums.get(name, b if a is None else a)
    lines.drop(dropped)
    for cells in (lines.columns[name] for name in lines.periods if lines.with_role(Role.MOVEMENT)):
        cells[:] = [max(0.0, cell) if isinstance(cell, float) else cell for cell in cells]
