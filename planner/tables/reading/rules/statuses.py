"""Only placed and unreceived orders count; and usable lots, live offers and completed issues."""

import re
from collections.abc import Mapping, Sequence

from planner.tables.faults import quoted, rows_counted, some_of
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.asking import ask, code_of, of_this_shape, slug
from planner.tables.reading.by_content import holds_dates, holds_figures
from planner.tables.reading.lines import Lines
from planner.tables.reading.meanings import Verdict, truth_of, verdict_of
from planner.tables.reading.roles import Role, is_surely_a_status, names_a_status, names_remarks
from planner.tables.reading.understanding import Option
from planner.tables.schema import HISTORY, INPUT, OFFERS, STOCK
from planner.tables.text import spaced, stems
from planner.words import joined, say, sentences

MOST_QUESTIONS = 12
_OF_A_QUANTITY = stems("qty, quantit*, cantidad, qte, units, stock")
_ALL_PLACES = re.compile(
    r"(grand |sub ?|sous )?total( general)?|(all|todos|todas|tous|toutes)( l[aeo]s)?"
    r"( (sites|facilities|stores|warehouses|locations|wards|almacenes|centros|magasins))?"
)
_NO_SHELF = stems("partner*, customers, vendors, clientes, clients, virtu*, transit*, adjustment")
_RECEIPT = stems("recepcion, reception")
_MAY_BE_UNISSUED = stems("approved, aprobad*, approuve*, confirm*, authori*, submitted, released")
_ISSUED = stems("issued, dispens*, delivered, shipped, done, despachad*, entregad*, livre*, servi*")
_NOT_MARKED = ("", "-", "0")

Groups = Mapping[str, Sequence[int]]


def filter_by_status(lines: Lines) -> None:
    places = lines.with_role(Role.SITE)
    for index in (*lines.with_role(Role.STATUS), *places):
        groups = lines.by_value(index)
        verdicts: Mapping[str, Verdict | None]
        if index in places:
            verdicts = {text: _of_a_place(text, lines.table, len(groups)) for text in groups}
        elif _is_part_of_the_quantity(lines, index, groups):
            _take_off(lines, index)
            continue
        else:
            verdicts = _verdicts(lines, index, groups)
        _apply(lines, index, groups, _answered(lines, index, groups, verdicts))


def _of_a_place(name: str, table: str, places: int) -> Verdict:
    """Stock in a place named Quarantine is not issued, and "All sites" repeats the others."""
    is_unfit = table == STOCK and verdict_of(name, STOCK) is Verdict.LEAVE_OUT
    is_total = places > 1 and table != OFFERS and _ALL_PLACES.fullmatch(spaced(name))
    if is_unfit or is_total:
        return Verdict.LEAVE_OUT
    return Verdict.DOUBT if table == STOCK and _NO_SHELF.search(spaced(name)) else Verdict.COUNT


def _verdicts(lines: Lines, index: int, groups: Groups) -> Mapping[str, Verdict | None]:
    block, table = lines.found.block, lines.table
    header = block.headings[index].text
    of_header = verdict_of(header, table)
    known = {text: verdict_of(text, table) for text in groups if text}
    if table == HISTORY and any(_ISSUED.fullmatch(spaced(text)) for text in known):
        # Where some rows say "Issued", one that is only "Approved" may still be on the shelf.
        known |= {text: Verdict.DOUBT for text in known if _MAY_BE_UNISSUED.fullmatch(spaced(text))}
    if of_header is not None and all(truth_of(text) is not None for text in known):
        return {text: _of_a_flag(of_header, truth_of(text), table) for text in groups}
    is_named = (
        names_a_status(block, index, lines.table)
        or block.column_keys[index] in lines.found.chosen.fields
    )
    if of_header not in (None, Verdict.COUNT) and not is_named:
        # A date of receipt in every row may be the one that is expected.
        is_sure = "" in groups or not _RECEIPT.search(spaced(header))
        marked = of_header if is_sure and holds_dates(header, lines.cells(index)) else Verdict.DOUBT
        return {text: Verdict.COUNT if text in _NOT_MARKED else marked for text in groups}
    is_known = sum(verdict is not None for verdict in known.values()) > len(known) / 2
    is_known = is_known or any(is_surely_a_status(text, table) for text in known)
    is_prose = names_remarks(block, index) and any(" " in text for text in known)
    if is_named or (is_known and not is_prose):
        return {"": Verdict.COUNT} | known
    # Among free remarks, a word such as "cancelled" is worth a question, and the rest are not.
    return {
        text: Verdict.COUNT if known.get(text) in (None, Verdict.COUNT) else Verdict.DOUBT
        for text in groups
    }


def _of_a_flag(of_header: Verdict, is_set: bool | None, table: str) -> Verdict:
    if of_header is not Verdict.COUNT:
        return of_header if is_set else Verdict.COUNT
    if is_set:
        return Verdict.COUNT
    # An order that is not "Shipped" is still coming, and one that is not "Approved" is not.
    is_sure = is_set is False and table in (STOCK, OFFERS, INPUT)
    return Verdict.LEAVE_OUT if is_sure else Verdict.DOUBT


def _answered(
    lines: Lines, index: int, groups: Groups, verdicts: Mapping[str, Verdict | None]
) -> dict[str, str]:
    """What is left out can be switched back, and what is not known is asked."""
    answers = {text: str(verdicts[text] or "") for text in groups}
    if lines.table == INPUT:
        answers = {text: _of_items(lines, groups[text], verdicts[text]) for text in groups}
    counted = lines.total(
        i for text in groups if answers[text] == Verdict.COUNT for i in groups[text]
    )
    asked = {
        text: [text]
        for text in groups
        if verdicts[text] is not Verdict.COUNT
        or code_of(lines, index, slug(text)) in lines.around.answers
    }
    if len(asked) > MOST_QUESTIONS:
        asked = {}
        for text in (text for text in groups if verdicts[text] is not Verdict.COUNT):
            asked.setdefault(f"others {answers[text]}", []).append(text)
    for topic, texts in asked.items():
        own = [line for text in texts for line in groups[text]]
        usual = answers[texts[0]]
        others = counted - (lines.total(own) if usual == Verdict.COUNT else 0)
        options = [
            Option(Verdict.COUNT, say("These rows count."), others + lines.total(own)),
            Option(Verdict.LEAVE_OUT, say("These rows are left out."), others),
        ]
        if "Initial inventory" in lines.columns:
            options.append(
                Option(Verdict.NO_STOCK, say("The items count, but not their stock."), others)
            )
        answer = ask(
            lines,
            index,
            slug(topic),
            says(lines, index, texts, own),
            options,
            shown=own,
            usual=usual,
            total_of=lines.total_of,
            is_said=usual == Verdict.COUNT,
        )
        answers |= dict.fromkeys(texts, answer)
    return answers


def _of_items(lines: Lines, own: Sequence[int], verdict: Verdict | None) -> str:
    """An item is not dropped unasked while it has a demand, nor doubted for an unknown word."""
    if verdict is None:
        return Verdict.COUNT
    if verdict is Verdict.NO_STOCK and "Initial inventory" not in lines.columns:
        return Verdict.DOUBT
    is_needed = not lines.around.demanded.isdisjoint(_only_in(lines, own))
    return Verdict.DOUBT if verdict is Verdict.LEAVE_OUT and is_needed else verdict


def _only_in(lines: Lines, own: Sequence[int]) -> set[str]:
    inside = set(own)
    others = {code for line, code in enumerate(lines.items) if line not in inside}
    return {code for line in own if isinstance(code := lines.items[line], str)} - others


def says(lines: Lines, index: int, texts: Sequence[str], own: Sequence[int]) -> str:
    values = some_of([quoted(text) for text in texts])
    return say(
        "Column {header} says {values} in {count} of {rows} (row {numbers}).",
        header=lines.header(index),
        values=values,
        count=len(own),
        rows=rows_counted(len(lines)),
        numbers=joined("", [some_of(lines.row_numbers(own[:3])), ", ..." * (len(own) > 3)]),
    )


def _apply(lines: Lines, index: int, groups: Groups, answers: Mapping[str, str]) -> None:
    def rows_of(verdict: Verdict, outcome: str) -> list[int]:
        texts = [text for text in groups if answers[text] == verdict]
        own = sorted(line for text in texts for line in groups[text])
        if own:
            cell = lines.found.block.header_cell(index)
            lines.found.warn(sentences(says(lines, index, texts, own), outcome), "", cell)
        return own

    for line in rows_of(Verdict.NO_STOCK, say("Their stock is left out.")):
        lines.columns["Initial inventory"][line] = 0.0
    left_out = rows_of(Verdict.LEAVE_OUT, say("These rows are left out."))
    if lines.table == INPUT:
        lines.items_left_out |= _only_in(lines, left_out)
    lines.drop(left_out)


def _is_part_of_the_quantity(lines: Lines, index: int, groups: Groups) -> bool:
    """Such as "Damaged qty" or "Reserved"."""
    block, cells = lines.found.block, lines.cells(index)
    header = block.headings[index].text
    is_flag = set(groups) <= {"", "0", "1"} and not _OF_A_QUANTITY.search(spaced(header))
    return (
        verdict_of(header, lines.table) not in (None, Verdict.COUNT)
        and not (is_flag or names_a_status(block, index, lines.table) or holds_dates(header, cells))
        and all(truth_of(text) is None or text.isdigit() for text in groups)
        and holds_figures([*filter(None, groups)])
    )


def _take_off(lines: Lines, index: int) -> None:
    parts = list(map(figure, lines.cells(index)))
    own = [line for line, part in enumerate(parts) if part]
    if not own or len(lines.counts) != 1:
        return
    cells = lines.columns[lines.counts[0]]
    less = [
        max(0.0, cell - part) if isinstance(cell, float) else cell
        for cell, part in zip(cells, parts, strict=True)
    ]
    options = (
        Option(
            "take-off",
            say("It is a part of the quantity, and is taken off."),
            sum(map(figure, less)),
        ),
        Option("apart", say("The quantity counts as it stands."), lines.total()),
    )
    text = say(
        "Column {header} has a quantity in {rows}.",
        header=lines.header(index),
        rows=rows_counted(len(own)),
    )
    is_apart = any(parts[line] > figure(cells[line]) for line in own)
    topic, usual = of_this_shape(lines, "part"), "apart" if is_apart else ""
    answer = ask(
        lines, index, topic, text, options, shown=own, usual=usual, total_of=lines.total_of
    )
    if answer == "take-off":
        cells[:] = less
