"""Stock from a ledger or from monthly counts is the latest balance, and never the sum."""

from collections.abc import Sequence

from planner.tables.dates import MONTHS, Span, parse_moment
from planner.tables.faults import CellError, quoted
from planner.tables.reading.aliases import ALIASES, ON_HAND_KEYS
from planner.tables.reading.arithmetic import figure, running_balance
from planner.tables.reading.asking import ask, of_this_shape, slug
from planner.tables.reading.by_content import BALANCE_WORDS, COUNT_WORDS, header_words
from planner.tables.reading.ledgers import holders, in_time_order, movement_columns
from planner.tables.reading.lines import Lines
from planner.tables.reading.meanings import is_inward, kind_of
from planner.tables.reading.periods import month_numbers
from planner.tables.reading.roles import Role
from planner.tables.reading.rules.sites import mark_old_counts
from planner.tables.reading.rules.statuses import says
from planner.tables.reading.rules.years import with_years
from planner.tables.reading.understanding import Option
from planner.tables.schema import DEMAND, INPUT, SITE, STOCK
from planner.tables.text import Cell, as_text, name_key
from planner.words import phrase, say

_TOTAL_OF = phrase("Stock on hand")


def keep_latest_balances(lines: Lines) -> None:
    if lines.table not in (STOCK, INPUT) or not lines.counts:
        return
    (name,), block = lines.counts, lines.found.block
    index = lines.indexes[name]
    keys = [lines.indexes[key] for key in ("Item", "Lot") if key in lines.indexes]
    adds_up = running_balance(block, keys, [*lines.found.unused, index]) == index
    is_running = adds_up or bool(BALANCE_WORDS.search(header_words(block, index)))
    is_balance = is_running or block.headings[index].key in ON_HAND_KEYS
    dated = next(iter(lines.with_role(Role.DATE)), None)
    if lines.table == STOCK and not is_balance:
        is_signed = dated is not None and any(figure(cell) < 0 for cell in lines.columns[name])
        if is_signed or lines.with_role(Role.MOVEMENT):
            _add_up_movements(lines)
            return
    moves = adds_up or bool(movement_columns(lines, index) or lines.with_role(Role.MOVEMENT))
    if dated is None and not (is_running and moves):
        return
    dates = [""] * len(lines) if dated is None else _dates(lines, dated)
    order = in_time_order(lines, dates, dated)
    owners, _, are_sites = holders(lines, name, order)
    if not are_sites:
        lines.columns.pop(SITE, None)
    elif dated is not None and not moves:
        mark_old_counts(lines, dates)
    cells = lines.columns[name]
    last = {owners[line]: line for line in order if cells[line] is not None or not moves}
    if is_running or moves:
        kept = sorted(last.values())
    else:
        kept = [line for line, key in enumerate(owners) if dates[line] == dates[last[key]]]
    counted = _of_the_last_count(lines, dates, kept) if dated is not None and not moves else kept
    if len(counted) == len(lines):
        return
    options = [
        Option(
            "latest", say("Only the latest balance of each lot or item counts."), lines.total(kept)
        ),
        Option("sum", say("Each row is stock of its own, and they are added up."), lines.total()),
    ]
    if counted != kept:
        label = say("Only each item's latest count holds: a lot that it lacks is used up.")
        options.insert(1, Option("last-count", label, lines.total(counted)))
    about = index if dated is None else dated
    is_sure = is_balance or moves or _is_date_of_a_count(lines, about) or "Expires" in lines.columns
    text = say(
        "Column {header} shows that {count} of {total} rows are followed by a later one of the "
        "same item.",
        header=lines.header(about),
        count=len(lines) - len(counted),
        total=len(lines),
    )
    answer = ask(
        lines,
        about,
        of_this_shape(lines, "balance"),
        text,
        options,
        shown=_of_a_repeated_item(lines, counted),
        usual="latest" if is_sure else "",
        total_of=_TOTAL_OF,
    )
    if answer != "sum":
        lines.keep(counted if answer == "last-count" else kept)


def _is_date_of_a_count(lines: Lines, index: int) -> bool:
    block = lines.found.block
    is_period = block.headings[index].key in (*ALIASES[DEMAND]["Period"], "postingdate")
    return is_period or bool(COUNT_WORDS.search(header_words(block, index)))


def _of_the_last_count(lines: Lines, dates: Sequence[str], kept: list[int]) -> list[int]:
    sites = [lines.cells(index) for index in lines.with_role(Role.SITE)]
    keys = list(zip(lines.items, *sites, strict=True))
    latest = {keys[line]: dates[line] for line in sorted(kept, key=dates.__getitem__)}
    return [line for line in kept if dates[line] == latest[keys[line]]]


def _of_a_repeated_item(lines: Lines, kept: Sequence[int]) -> list[int]:
    code = lines.items[min(set(range(len(lines))).difference(kept))]
    return [line for line, own in enumerate(lines.items) if own == code][-4:]


def _dates(lines: Lines, index: int) -> list[str]:
    """As text that sorts. One that cannot be read is an error."""
    found, cells = lines.found, lines.cells(index)
    years = [i for i in found.unused if found.block.headings[i].key in ALIASES[DEMAND]["Year"]]
    if years:
        cells = with_years(lines, years[0], index, lines.cells(years[0]), cells)
        found.roles[years[0]] = Role.DATE
    distinct = list(dict.fromkeys(cells))
    order = lines.around.evidence.for_dates(found, distinct, None, evenly_spaced=True)
    months = {cell: MONTHS[key] for cell in distinct if (key := name_key(as_text(cell))) in MONTHS}
    numbers = dict(zip(months, month_numbers(months.values()), strict=True))
    texts: dict[Cell, str] = {None: ""}
    for cell in filter(None, distinct):
        moment = parse_moment(numbers.get(cell, 0) * 1.0 or cell)
        try:
            if moment is None:
                raise CellError(
                    say("{subject} is not a date."), say("Enter a date such as 2027-05-31.")
                )
            when = moment.value(order.conventions.order)
        except CellError as error:
            place = found.block.grid.cell_name(lines.row(cells.index(cell)), index)
            found.error(error.about(quoted(as_text(cell))), error.remedy, place)
            return [""] * len(lines)
        texts[cell] = str(when.last) if isinstance(when, Span) else f"{when:09}"
    return [texts.get(cell, "") for cell in cells]


def _add_up_movements(lines: Lines) -> None:
    """With no balance column, the stock is what came in less what went out."""
    cells, index = lines.columns["Quantity"], lines.indexes["Quantity"]
    kinds = lines.with_role(Role.MOVEMENT)[:1]
    groups = lines.by_value(kinds[0], kind_of) if kinds else {}
    is_signed = any(
        figure(cells[i]) < 0 for t in groups if is_inward(t) is False for i in groups[t]
    )
    for text, own in () if is_signed else groups.items():
        inward = is_inward(text)
        if inward is None:
            options = (
                Option("in", say("These rows add to the stock.")),
                Option("out", say("These rows take from the stock.")),
            )
            said = says(lines, kinds[0], [text], own)
            inward = ask(lines, kinds[0], slug(text), said, options, shown=own) != "out"
        for line in () if inward else own:
            cells[line] = -cell if isinstance(cell := cells[line], float) else cell
    lots = (lines.columns[name] for name in ("Lot", "Expires") if name in lines.columns)
    firsts: dict[object, int] = {}
    kept = []
    for line, key in enumerate(zip(lines.series, *list(lots)[:1], strict=True)):
        if not isinstance(cells[line], float) or firsts.setdefault(key, line) == line:
            kept.append(line)
        else:
            cells[firsts[key]] = round(figure(cells[firsts[key]]) + figure(cells[line]), 6)
    what = say(
        "The {count} rows are movements, so the stock is what came in less what went out in "
        "column {header}.",
        count=len(lines),
        header=lines.header(index),
    )
    remedy = say("Check that they begin with the opening stock.")
    lines.found.warn(what, remedy, lines.found.block.header_cell(index))
    lines.keep(kept)
