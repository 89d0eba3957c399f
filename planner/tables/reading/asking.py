"""Putting a question to the planner, and finding the answer that is in force."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace

from planner.tables.faults import Fault, quoted
from planner.tables.reading.lines import Lines
from planner.tables.reading.understanding import Option, Question
from planner.tables.text import as_text, column_letter, name_key, words
from planner.words import number, say, sentences

_ROWS_SHOWN = 4
_COLUMNS_SHOWN = 8
_LONGEST_NAME = 40


def ask(
    lines: Lines,
    index: int,
    topic: str,
    text: str,
    options: Sequence[Option],
    *,
    shown: Sequence[int],
    usual: str = "",
    total_of: str = "",
    number_of: str = "",
    most: int = 10_000_000,
    is_said: bool = True,
) -> str:
    """About a column of the sheet, with the lines `shown`. Empty while the question is open.

    An open question is an error. One with a `usual` answer is a warning, unless it is not
    `is_said`. With `number_of`, the answer can also be a whole number, up to `most`.
    """
    found, code = lines.found, code_of(lines, index, topic)
    by_code = {option.code: option for option in options}
    given = lines.around.answers.get(code, "")
    is_number = bool(number_of and re.fullmatch(r"[1-9]\d{0,6}", given, re.ASCII))
    answer = (
        given if given in by_code or (is_number and int(given) <= most) else "" if given else usual
    )
    rows = _rows(lines, index, shown[:_ROWS_SHOWN])
    question = Question(code, text, rows, tuple(options), total_of, answer, number_of, bool(given))
    found.questions[code] = (index, question)
    place = (found.block.grid.label, found.block.header_cell(index))
    if not answer:
        what = (
            sentences(text, say("The answer {given} does not fit.", given=quoted(given)))
            if given
            else text
        )
        fault = Fault.error(*place, what, _how_to_answer(question, options))
    elif is_said and not given:
        others = [option for option in options if option.code != answer]
        what = sentences(text, _described(question, by_code[answer]))
        fault = Fault.warning(*place, what, _how_to_switch(question, others))
    else:
        if is_said and answer in by_code:
            found.notes.append(sentences(text, by_code[answer].label))
        return answer
    found.remarks.append(replace(fault, question=code))
    return answer


def code_of(lines: Lines, index: int, topic: str) -> str:
    """Such as open-orders/po-status/rfq: it can be typed in any shell."""
    header = lines.found.block.headings[index].text or column_letter(index)
    return "/".join((slug(lines.table), slug(header), topic))


def slug(text: str) -> str:
    name = "-".join(words(text))
    is_signed = text.strip("+-") != text
    if not text or (name and len(name) <= _LONGEST_NAME and not is_signed):
        return name or "blank"
    return f"{name[:_LONGEST_NAME]}-{_digest(text)}".lstrip("-")


def of_this_shape(lines: Lines, topic: str) -> str:
    """One supplier's Price is a pack's and another's a unit's, so the other headers count too."""
    headings = lines.found.block.headings
    keys = sorted(name_key(each.text) for each in headings if each.text and not each.is_period)
    return f"{topic}-{_digest('|'.join(keys))}"


def amount_text(amount: float) -> str:
    return number(amount)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:4]


def _described(question: Question, option: Option) -> str:
    if option.total is None:
        return option.label
    return sentences(
        option.label, say("{label}: {total}.", label=question.total_of, total=option.total)
    )


def _how_to_answer(question: Question, options: Sequence[Option]) -> str:
    how = say(
        "Choose a reading on the Data page, or add --answer {code}=ANSWER.", code=question.code
    )
    return sentences(how, _answers(question, options))


def _how_to_switch(question: Question, others: Sequence[Option]) -> str:
    answer = others[0].code if len(others) == 1 else "ANSWER"
    how = say(
        "If that is wrong, switch it on the Data page, or add --answer {code}={answer}.",
        code=question.code,
        answer=answer,
    )
    return sentences(how, _answers(question, others))


def _answers(question: Question, options: Sequence[Option]) -> str:
    listed = [
        say(
            'With "{option}": {described}',
            option=option.code,
            described=_described(question, option),
        )
        for option in options
    ]
    if question.number_of:
        listed.append(say("Or give a number: {number_of}.", number_of=question.number_of))
    return sentences(*listed)


def _rows(lines: Lines, index: int, shown: Sequence[int]) -> tuple[tuple[str, ...], ...]:
    block = lines.found.block
    by_interest = dict.fromkeys((index, *lines.found.fields, *block.columns))
    indexes = sorted(list(by_interest)[:_COLUMNS_SHOWN])
    header = (say("Row"), *(block.headings[i].text or column_letter(i) for i in indexes))
    rows = (
        (
            *lines.row_numbers([line]),
            *(as_text(block.grid.rows[lines.row(line)][i]) for i in indexes),
        )
        for line in shown
    )
    return (header, *rows)
