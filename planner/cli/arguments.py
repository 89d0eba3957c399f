"""The arguments that commands share, and their checks."""

import argparse
from collections.abc import Callable
from datetime import date
from math import inf, nan
from pathlib import Path
from typing import TypeAlias

from planner import words
from planner.tables.limits import LARGEST_NUMBER
from planner.words import either, say
from planner.words.languages import tag_of

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_command(
    commands: Commands, name: str, summary: str, run: Callable[[argparse.Namespace], None]
) -> argparse.ArgumentParser:
    # An abbreviated option in a script would break as soon as a similar one is added.
    parser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=run)
    add_language(parser)
    return parser


def add_language(parser: argparse.ArgumentParser) -> None:
    meaning = say(
        "the language to write in: {languages} (default: en)", languages=either(words.known())
    )
    parser.add_argument("--language", metavar="CODE", type=_language, help=meaning)


def _language(text: str) -> str:
    try:
        return tag_of(text)
    except words.UnknownLanguageError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input",
        metavar="INPUT",
        nargs="+",
        type=_path,
        help=say("a workbook, a folder of CSV files, or several files"),
    )
    parser.add_argument(
        "--answer",
        dest="answers",
        metavar="CODE=ANSWER",
        action="append",
        default=[],
        type=_answer,
        help=say("answer a question about how a column is read; the question gives the code"),
    )
    parser.add_argument(
        "--site", metavar="NAME", help=say('plan this site alone; "all" is all sites together')
    )
    parser.add_argument(
        "--today",
        metavar="DATE",
        type=_day,
        help=say(
            "take this as today's date, as in 2027-01-31; it changes warnings, never quantities"
        ),
    )


def add_output(parser: argparse.ArgumentParser, meaning: str) -> None:
    parser.add_argument("-o", "--output", metavar="PLAN.xlsx", type=workbook_path, help=meaning)


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--json", action="store_true", help=say("print JSON in place of the summary")
    )


def whole_number(least: int, most: int | None = None) -> Callable[[str], int]:
    wanted = (
        say("a whole number of {least} or more", least=least)
        if most is None
        else say("a whole number from {least} to {most}", least=least, most=str(most))
    )

    def parse(text: str) -> int:
        value = int(text) if text.isdecimal() else None
        if value is None or value < least or (most is not None and value > most):
            raise _refusal(text, wanted)
        return value

    return parse


def limit(text: str) -> float:
    """Money or space. "none" is no limit, which is `inf`."""
    if text.casefold() == "none":
        return inf
    return _amount(text, say('a number of 0 or more, with no thousands separators, or "none"'))


def seconds(text: str) -> float:
    return _amount(text, say("a number of seconds, 0 or more"))


def fraction(text: str) -> float:
    value = _number(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    if not 0 <= value <= 1:
        raise _refusal(
            text, say("a fraction from 0 to 1, such as 0.001, or a percentage, such as 0.1%")
        )
    return value


def workbook_path(text: str) -> Path:
    path = _path(text)
    if path.suffix.casefold() != ".xlsx":
        raise _refusal(text, say("a file name that ends in .xlsx"))
    return path


def _answer(text: str) -> tuple[str, str]:
    code, _, answer = text.rpartition("=")
    if not code.strip() or not answer.strip():
        raise _refusal(
            text, say("a question's code and its answer, as in stock/status/held=leave-out")
        )
    return code, answer


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise _refusal(text, say("a date such as 2027-01-31")) from None


def _path(text: str) -> Path:
    # An unset shell variable would otherwise mean the working directory.
    if not text:
        raise _refusal(text, say("the name of a file or folder"))
    return Path(text)


def _amount(text: str, wanted: str) -> float:
    value = _number(text)
    if value > LARGEST_NUMBER:
        raise _refusal(text, say("at most {most}", most=words.number(LARGEST_NUMBER, 0)))
    if not value >= 0:
        raise _refusal(text, wanted)
    return value


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return nan


def _refusal(text: str, wanted: str) -> argparse.ArgumentTypeError:
    return argparse.ArgumentTypeError(
        say('"{text}" cannot be used. Give {wanted}.', text=text, wanted=wanted)
    )
