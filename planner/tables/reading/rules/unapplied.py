"""What a table does not keep apart: it says so."""

from planner.domain.today import today
from planner.tables.dates import Span, parse_moment
from planner.tables.faults import some_of
from planner.tables.reading.by_content import header_words
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import SHELF_WORDS, Role
from planner.tables.schema import BY_SITE, FUND, OFFERS, SCHEMA
from planner.tables.text import as_text, stems
from planner.words import say, sentences

_FROM = stems("from, start, effective, desde, inicio, debut, du, partir")


def say_what_is_not_applied(lines: Lines) -> None:
    found = lines.found
    sites = [index for index in lines.with_role(Role.SITE) if not _is_shelf(lines, index)]
    if sites and lines.table not in BY_SITE:
        index = max(sites, key=lambda index: len(_values(lines, index)))
        if len(names := _values(lines, index)) > 1:
            what = sentences(
                say(
                    "Column {header} names {count} sites: {names}.",
                    header=lines.header(index),
                    count=len(names),
                    names=some_of(names, 3),
                ),
                say("All {count} offers hold for the whole plan.", count=len(lines))
                if lines.table == OFFERS
                else say("Their rows are added up, as one store's."),
            )
            remedy = say("To plan one site, remove the rows of the others.")
            found.warn(what, remedy, found.block.header_cell(index))
    for index in lines.with_role(Role.FUND):
        if index != lines.indexes.get(FUND) and (names := _values(lines, index)):
            what = say(
                "Column {header} names the funds {names}, and is not applied: all stock is pooled.",
                header=lines.header(index),
                names=some_of(names, 3),
            )
            found.warn(
                what,
                say("To keep money apart, give each item one Fund in Input data."),
                found.block.header_cell(index),
            )
    for index in lines.with_role(Role.VALIDITY):
        _say_validity(lines, index)


def _is_shelf(lines: Lines, index: int) -> bool:
    export = lines.found.export
    is_site = SCHEMA[lines.table].has_periods or (export and export.exactly)
    return bool(SHELF_WORDS.search(header_words(lines.found.block, index))) and not is_site


def _values(lines: Lines, index: int) -> list[str]:
    return [as_text(cell) for cell in dict.fromkeys(lines.cells(index)) if cell is not None]


def _say_validity(lines: Lines, index: int) -> None:
    def is_over(text: str) -> bool:
        moment = parse_moment(text) if text else None
        whens = (moment.day_first, moment.month_first) if moment else ()
        return any(isinstance(when, Span) and when.last < today() for when in whens)

    groups = lines.by_value(index)
    dated = len(lines) - len(groups.get("", ()))
    what = say(
        "Column {header} dates {dated} prices, and is not applied: each holds in every period.",
        header=lines.header(index),
        dated=dated,
    )
    ended = sorted(line for text, own in groups.items() if is_over(text) for line in own)
    if ended and not _FROM.search(header_words(lines.found.block, index)):
        what = sentences(
            what,
            say(
                "The date has passed in row {row_numbers}.",
                row_numbers=some_of(lines.row_numbers(ended)),
            ),
        )
    if dated:
        remedy = say("If it says when a price holds, head it Valid from or Valid to.")
        lines.found.warn(what, remedy, lines.found.block.header_cell(index))
