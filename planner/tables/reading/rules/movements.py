"""Use is issues less returns. Receipts, transfers, adjustments and losses are not use."""

from collections.abc import Sequence
from math import isclose

from planner.tables.faults import rows_counted
from planner.tables.reading.aliases import CONSUMPTION_KEYS, PLAIN_QUANTITY_KEYS
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.asking import ask, code_of, of_this_shape, slug
from planner.tables.reading.by_content import RETURNED
from planner.tables.reading.events import are_events, days_in
from planner.tables.reading.ledgers import Holder, holders, in_time_order
from planner.tables.reading.lines import Lines
from planner.tables.reading.meanings import Movement, flags_returns, kind_of, movement_of, truth_of
from planner.tables.reading.roles import Role
from planner.tables.reading.rules.statuses import MOST_QUESTIONS, says
from planner.tables.reading.understanding import Option
from planner.tables.schema import HISTORY, PAST_STOCK
from planner.words import phrase, say, sentences

_TOTAL_OF = phrase("Total use")
_LABELS = {
    Movement.USE: phrase("These rows are use."),
    Movement.RETURN: phrase("These rows are returns, and are taken off the use."),
    Movement.NOT_USE: phrase("These rows are not use, and are left out."),
}
_SIGNS = {Movement.USE: 1, Movement.RETURN: -1, Movement.NOT_USE: 0}
# Where two columns differ, as "In" and "Return" or "Out" and "Expired" do, the later here holds.
_PRECEDENCE = ("", Movement.USE, Movement.NOT_USE, Movement.RETURN)
_MOST_RETURNED = 0.25


def count_use(lines: Lines) -> None:
    if lines.table != HISTORY or not lines.counts:
        return
    if indexes := lines.with_role(Role.MOVEMENT):
        columns = [_kinds(lines, index, is_alone=len(indexes) == 1) for index in indexes]
        kinds = columns[0]
        for others in columns[1:]:
            kinds = [max(pair, key=_PRECEDENCE.index) for pair in zip(kinds, others, strict=True)]
        _by_kind(lines, kinds)
        lines.are_added = True
    elif "Quantity" in lines.columns:
        _by_sign(lines)
        _by_balance(lines)
    if RETURNED in lines.columns:
        _less_returns(lines)


def _kinds(lines: Lines, index: int, *, is_alone: bool) -> list[str]:
    groups = lines.by_value(index, kind_of)
    sizes = {text: abs(lines.total(own)) for text, own in groups.items()}
    usual = {text: movement_of(text) for text in groups}
    if flags_returns(lines.found.block.headings[index].text, groups):
        usual = {text: Movement.RETURN if truth_of(text) else Movement.USE for text in groups}
    total = sum(_SIGNS[kind] * sizes[text] for text, kind in usual.items() if kind)
    kinds, open_questions = [""] * len(lines), 0
    for text, own in groups.items():
        kind, code = usual[text], code_of(lines, index, slug(text))
        answer = str(kind or "")
        is_plain = kind is Movement.USE or (not text and not is_alone) or not sizes[text]
        if code in lines.around.answers or not (is_plain or open_questions >= MOST_QUESTIONS):
            others = total - (_SIGNS[kind] * sizes[text] if kind else 0)
            options = [Option(m, _LABELS[m], others + _SIGNS[m] * sizes[text]) for m in Movement]
            said = says(lines, index, [text], own)
            answer = ask(
                lines,
                index,
                slug(text),
                said,
                options,
                shown=own,
                usual=answer,
                total_of=_TOTAL_OF,
                is_said=False,
            )
            open_questions += not answer
            if answer and answer != Movement.USE:
                what = sentences(said, _LABELS[Movement(answer)])
                lines.found.warn(what, "", lines.found.block.header_cell(index))
        for line in own:
            kinds[line] = answer
    return kinds


def _by_kind(lines: Lines, kinds: Sequence[str]) -> None:
    """Issues may be written with a minus. One with the other sign undoes an issue."""
    issued = lines.total(line for line, kind in enumerate(kinds) if kind == Movement.USE)
    sign = -1 if issued < 0 else 1

    def use(quantity: float, kind: str) -> float:
        if kind == Movement.RETURN:
            # Where what goes out has a minus, such a return went back to the supplier.
            return 0.0 if sign < 0 and quantity < 0 else -abs(quantity)
        return 0.0 if kind == Movement.NOT_USE else sign * quantity

    for name in lines.counts:
        lines.columns[name] = [
            use(cell, kind)
            if isinstance(cell, float)
            else 0.0
            if kind == Movement.NOT_USE
            else cell
            for cell, kind in zip(lines.columns[name], kinds, strict=True)
        ]


def _by_sign(lines: Lines) -> None:
    cells = lines.columns["Quantity"]
    minus = [line for line, cell in enumerate(cells) if isinstance(cell, float) and cell < 0]
    if not minus:
        return
    out = -lines.total(minus)
    plus = lines.total() + out
    if plus and not are_events(lines):
        return
    is_use = lines.found.key_of(HISTORY, "Quantity") in CONSUMPTION_KEYS
    if not plus or len(minus) > len(lines) / 2 or (PAST_STOCK in lines.columns and not is_use):
        usual = "minus"
    else:
        usual = "plus" if is_use or out <= _MOST_RETURNED * plus else ""
    index = lines.indexes["Quantity"]
    options = (
        Option("minus", say("A minus is an issue, and the other rows are receipts."), out),
        Option("plus", say("A minus is a return, and is taken off the other rows."), plus - out),
    )
    text = say(
        "Column {header} is negative in {count} of {rows}.",
        header=lines.header(index),
        count=len(minus),
        rows=rows_counted(len(lines)),
    )
    shown = sorted({*minus[:2], *range(min(2, len(lines)))})
    topic = of_this_shape(lines, "sign")
    if (
        ask(lines, index, topic, text, options, shown=shown, usual=usual, total_of=_TOTAL_OF)
        != "plus"
    ):
        cells[:] = [max(0.0, -cell) if isinstance(cell, float) else cell for cell in cells]


def _by_balance(lines: Lines) -> None:
    """With no type and no sign, a row that raises the balance by its quantity is a receipt."""
    is_plain = lines.found.key_of(HISTORY, "Quantity") in PLAIN_QUANTITY_KEYS
    if PAST_STOCK not in lines.columns or not is_plain or not are_events(lines):
        return
    cells, balances = lines.columns["Quantity"], lines.columns[PAST_STOCK]
    days = {cell: str(day) for cell, day in days_in(lines.columns["Period"]).items()}
    dates = [days.get(cell, "") for cell in lines.columns["Period"]]
    order = in_time_order(lines, dates, lines.indexes["Period"])
    owners = holders(lines, PAST_STOCK, order).keys
    before: dict[Holder, float] = {}
    own = []
    for line in order:
        now, units = figure(balances[line]), figure(cells[line])
        if units > 0 and isclose(now - before.get(owners[line], 0.0), units):
            own.append(line)
        before[owners[line]] = now
    # An item's first issue may by chance be half of what it had.
    if len(own) <= len(before) / 2:
        return
    options = (
        Option(
            "not-use",
            say("These rows are not use, and are left out."),
            lines.total() - lines.total(own),
        ),
        Option("use", say("These rows are use."), lines.total()),
    )
    index = lines.indexes[PAST_STOCK]
    text = say(
        "Column {header} rises by the row's quantity in {count} of {rows}.",
        header=lines.header(index),
        count=len(own),
        rows=rows_counted(len(lines)),
    )
    topic = of_this_shape(lines, "rise")
    answer = ask(lines, index, topic, text, options, shown=own, usual="not-use", total_of=_TOTAL_OF)
    for line in own if answer == "not-use" else ():
        cells[line] = 0.0


def _less_returns(lines: Lines) -> None:
    cells, returned = lines.columns["Quantity"], lines.columns[RETURNED]
    own = [line for line, cell in enumerate(returned) if figure(cell)]
    for line in own:
        if not isinstance(issued := cells[line], str):
            cells[line] = (issued or 0.0) - abs(figure(returned[line]))
    if own:
        index = lines.indexes[RETURNED]
        what = say(
            "Column {header} is taken off the use, in {rows}.",
            header=lines.header(index),
            rows=rows_counted(len(own)),
        )
        lines.found.warn(what, "", lines.found.block.header_cell(index))
