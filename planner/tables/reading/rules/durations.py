"""A lead time or a shelf life with no unit, which other systems count in days."""

from planner.tables.faults import quoted
from planner.tables.numbers import number_text
from planner.tables.reading.arithmetic import figure
from planner.tables.reading.asking import ask, of_this_shape
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import Role
from planner.tables.reading.understanding import Option
from planner.tables.text import as_text, name_key, spaced, stems
from planner.tables.units import DAYS_IN, UNIT_WORDS, Unit
from planner.words import number, say

# Read as periods, so many days are worth a warning, and so many a question.
_UNLIKELY_DAYS = {"Lead time": (150, 200), "Useful life": (2300, 5000)}
# Under another system's header, a lead time of 2 or 3 may well be days too.
_UNLIKELY_ELSEWHERE = 45
_SAYS_PERIODS = stems("period*, lt, ul")


def settle_durations(lines: Lines) -> None:
    names = [name for name in _UNLIKELY_DAYS if name in lines.columns]
    for index in lines.with_role(Role.TIME_UNIT) if names else ():
        nearest = min(names, key=lambda name: abs(index - 0.5 - lines.indexes[name]))
        _by_unit_column(lines, index, nearest)
    for name in () if lines.found.block.grid.is_own else names:
        _doubt(lines, name)


def _by_unit_column(lines: Lines, index: int, name: str) -> None:
    cells = lines.columns[name]
    for text, own in lines.by_value(index).items():
        unit = UNIT_WORDS.get(name_key(text))
        if unit in (*DAYS_IN, Unit.WORKING_DAYS):
            _give_unit(lines, name, own, str(unit))
        elif text and any(cells[line] for line in own):
            what = say(
                "Column {header} says {text}, which is no length of time.",
                header=lines.header(index),
                text=quoted(text),
            )
            cell = lines.found.block.grid.cell_name(lines.row(own[0]), index)
            lines.found.error(what, say("Enter days, working days, weeks, months or years."), cell)


def _give_unit(lines: Lines, name: str, own: list[int], unit: str) -> None:
    cells = lines.columns[name]
    for line in own:
        if isinstance(cell := cells[line], float):
            cells[line] = number_text(cell, unit)


def _doubt(lines: Lines, name: str) -> None:
    cells, index = lines.columns[name], lines.indexes[name]
    header, days = lines.found.block.headings[index].text, lines.around.days_per_period
    own = [line for line, cell in enumerate(cells) if isinstance(cell, float)]
    longest = sorted(own, key=lambda line: -figure(cells[line]))
    most = figure(cells[longest[0]]) if own else 0
    to_warn, to_ask = _UNLIKELY_DAYS[name]
    is_foreign = lines.found.block.headings[index].key != name_key(name)
    if name == "Lead time" and is_foreign and most > 1:
        to_warn = _UNLIKELY_ELSEWHERE
    if most * days < to_warn or _SAYS_PERIODS.search(spaced(header)):
        return
    options = [
        Option(
            "periods",
            say("It counts periods of {days} days.", days=number(days, 1, trim=True)),
            round(most * days),
        ),
        *(
            Option(str(unit), label, round(most * DAYS_IN[unit]))
            for unit, label in (
                (Unit.DAYS, say("It counts days.")),
                (Unit.WEEKS, say("It counts weeks.")),
            )
        ),
    ]
    text = say(
        "Column {header} names no unit, and may be in days: it has {most} for item {item}.",
        header=lines.header(index),
        most=as_text(most),
        item=lines.items[longest[0]],
    )
    is_usual = name_key(header) == name_key(name) or most * days < to_ask
    answer = ask(
        lines,
        index,
        of_this_shape(lines, "unit"),
        text,
        options,
        shown=longest,
        usual="periods" if is_usual else "",
        total_of=say("The longest, in days"),
    )
    if answer not in ("", "periods"):
        _give_unit(lines, name, own, answer)
