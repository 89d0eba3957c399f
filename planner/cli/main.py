"""Finds the command, runs it, and turns what goes wrong into a message and an exit status."""

import argparse
import errno
import os
import sys
from collections.abc import Sequence
from enum import IntEnum

from planner import __version__
from planner.cli import backtest, console, dashboard, inputs, solve, uncertainty
from planner.domain import AuditError
from planner.reports import wording
from planner.tables import InputError


class ExitStatus(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INTERRUPTED = 130
    OUTPUT_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    console.accept_any_text()
    try:
        status = _run(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except OSError as error:
        # Python flushes standard output once more as it ends, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno == errno.EPIPE or (os.name == "nt" and error.errno == errno.EINVAL):
            return ExitStatus.OUTPUT_CLOSED
        console.tell(f"The command could not finish: {error}")
        return ExitStatus.FAILED
    except BaseException as error:
        if not _is_from_ctrl_c(error):
            raise
        # A half-written workbook would complain as Python clears it away.
        sys.unraisablehook = lambda _: None
        console.tell("Stopped.")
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
        description="Order plans for hospitals and medical stores. With no command, it opens "
        "the dashboard.",
        epilog="Add --help to a command to see its options.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for group in (dashboard, solve, inputs, uncertainty, backtest):
        group.add_commands(commands)
    return parser


def _run(arguments: list[str]) -> ExitStatus:
    options = parse(arguments)
    try:
        options.run(options)
    except InputError as error:
        for fault in error.faults:
            console.tell(f"{fault.severity.capitalize()}: {fault}")
        errors = sum(fault.is_error for fault in error.faults)
        console.tell(f"The input has {wording.count(errors, 'error')} to mend.")
        return ExitStatus.BAD_INPUT
    except console.UsageError as error:
        console.tell(f"Error: {error}")
        return ExitStatus.BAD_INPUT
    except AuditError as error:
        console.tell(
            "The plan broke a rule, so it is withheld. This is a fault in Supply Planner, not in "
            f"your tables: please report it with them.\n{error}"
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
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    return options
