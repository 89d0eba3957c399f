"""Finds the command, runs it, and turns what goes wrong into a message and an exit status."""

import argparse
import errno
import gc
import os
import sys
from collections.abc import Sequence
from enum import IntEnum

from planner import __version__, words
from planner.cli import backtest, console, cycle, dashboard, inputs, solve, transfer, uncertainty
from planner.cli.arguments import add_language
from planner.domain import AuditError
from planner.tables import InputError
from planner.words import plural, say, speaking

# At Python's default of 700, a large store's ledgers are searched for cycles again and again.
_ALLOCATIONS_PER_COLLECTION = 200_000


class ExitStatus(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INTERRUPTED = 130
    OUTPUT_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    console.accept_any_text()
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    try:
        status = _run(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except OSError as error:
        # Python flushes standard output once more as it ends, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno == errno.EPIPE or (os.name == "nt" and error.errno == errno.EINVAL):
            return ExitStatus.OUTPUT_CLOSED
        console.tell(say("The command could not finish: {error}", error=error))
        return ExitStatus.FAILED
    except BaseException as error:
        if not _is_from_ctrl_c(error):
            raise
        # A half-written workbook would complain as Python clears it away.
        sys.unraisablehook = lambda _: None
        console.tell(say("Stopped."))
        return ExitStatus.INTERRUPTED
    return status


def _is_from_ctrl_c(error: BaseException | None) -> bool:
    """A library that is interrupted may raise an error of its own instead, as openpyxl does."""
    return error is not None and (
        isinstance(error, KeyboardInterrupt) or _is_from_ctrl_c(error.__context__)
    )


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="supply-planner",
        description=say(
            "Order plans for hospitals and medical stores. With no command, it opens the dashboard."
        ),
        epilog=say("Add --help to a command to see its options."),
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    add_language(parser)
    commands = parser.add_subparsers(title=say("commands"), metavar="COMMAND", required=True)
    for group in (dashboard, solve, cycle, transfer, inputs, uncertainty, backtest):
        group.add_commands(commands)
    return parser


def _run(arguments: list[str]) -> ExitStatus:
    language, arguments = _language_first(arguments)
    with speaking(language or words.ENGLISH):
        options = parse(arguments)
        options.language = language
        if "streamlit_options" not in options:
            return _carry_out(options)
    # The server's visitors each have a language of their own.
    return _carry_out(options)


def _language_first(arguments: list[str]) -> tuple[str | None, list[str]]:
    """It may stand anywhere, and is needed before the help and the errors are written."""
    parser = argparse.ArgumentParser(prog="supply-planner", add_help=False, allow_abbrev=False)
    add_language(parser)
    options, others = parser.parse_known_args(arguments)
    return options.language, others if options.language else arguments


def _carry_out(options: argparse.Namespace) -> ExitStatus:
    try:
        options.run(options)
    except InputError as error:
        for fault in error.faults:
            console.tell(words.labelled(say("Error") if fault.is_error else say("Warning"), fault))
        errors = sum(fault.is_error for fault in error.faults)
        console.tell(
            plural(
                "The input has {count} error to mend.",
                "The input has {count} errors to mend.",
                errors,
            )
        )
        return ExitStatus.BAD_INPUT
    except console.UsageError as error:
        console.tell(words.labelled(say("Error"), error))
        return ExitStatus.BAD_INPUT
    except AuditError as error:
        console.tell(
            say(
                "The plan broke a rule, so it is withheld. This is a fault in Supply Planner, not "
                "in your tables: please report it with them."
            )
            + f"\n{error}"
        )
        return ExitStatus.FAILED
    return ExitStatus.DONE


def parse(arguments: list[str]) -> argparse.Namespace:
    first = arguments[0] if arguments else "--"
    if first.startswith("--") and first not in ("--help", "--version"):
        arguments = ["dashboard", *arguments]
    parser = build_parser()
    options, others = parser.parse_known_args(arguments)
    if arguments[0] == "dashboard" and others and dashboard.is_streamlit_option(others[0]):
        options.streamlit_options = others
    elif others:
        parser.error(say("unrecognized arguments: {others}", others=" ".join(others)))
    return options
