"""The `send` and `next` commands."""

import argparse
from pathlib import Path

from planner import words
from planner.cli import arguments, console, output_file
from planner.cli.reading import problem_for, tables_for, tell_warnings
from planner.cli.solving import solve_with_progress
from planner.reports import wording
from planner.reports.attention import warnings
from planner.reports.date_notices import today_of
from planner.reports.headline import headline
from planner.tables import limits
from planner.words import say


def add_commands(commands: arguments.Commands) -> None:
    summary = say("Book period 1's purchase orders as sent.")
    parser = arguments.add_command(commands, "send", summary, _send)
    arguments.add_input(parser)
    _add_output(parser, "BOOK.xlsx", say("write the tables here, with the order book"))
    parser.add_argument(
        "--supplier",
        metavar="NAME",
        action="append",
        help=say("send only this supplier's order; it can be given several times"),
    )
    parser.add_argument(
        "--pdf", metavar="FOLDER", type=Path, help=say("write a PDF of each order here")
    )

    summary = say(
        "Start the next period. The first INPUT is the plan, and any others are a stock count, "
        "use, receipts or open orders."
    )
    parser = arguments.add_command(commands, "next", summary, _next)
    arguments.add_input(parser)
    _add_output(parser, "NEXT.xlsx", say("write the next period's tables here"))
    parser.add_argument(
        "--periods",
        metavar="N",
        type=arguments.whole_number(1, limits.PERIODS),
        default=1,
        help=say("how many periods have passed (default: %(default)s)"),
    )


def _add_output(parser: argparse.ArgumentParser, name: str, meaning: str) -> None:
    parser.add_argument(
        "-o", "--output", metavar=name, type=arguments.workbook_path, required=True, help=meaning
    )


def _send(options: argparse.Namespace) -> None:
    from planner.cycle import send_orders
    from planner.cycle.sending import refuse_losing_orders
    from planner.reports.excel.cycle import book_workbook
    from planner.reports.purchasing.documents import sent_orders
    from planner.reports.purchasing.files import pdfs, print_warnings

    output_file.check_writable(options.output, options.input)
    tables = tables_for(options)
    plan = solve_with_progress(problem_for(tables, options))
    tell_warnings(warnings(plan))
    sent = send_orders(tables, plan, today_of(plan.problem), options.supplier)
    refuse_losing_orders(options.output, sent.tables)
    # Orders sent before are among them, so that running it again gives back a PDF that was lost.
    orders = sent_orders(sent.tables, plan.problem)
    named = {name.casefold() for name in options.supplier or ()}
    wanted = [order for order in orders if not named or order.supplier.casefold() in named]
    printed = pdfs(wanted) if options.pdf else {}
    if options.pdf:
        output_file.make_folder(options.pdf)
        tell_warnings(print_warnings(wanted))
    # The book comes first: an order must never be out and not booked.
    output_file.write(options.output, book_workbook(sent.tables, orders))
    for name, content in printed.items():
        output_file.write(options.pdf / name, content)

    console.say_wrapped(headline(plan))
    if new := [order for order in orders if order.number in sent.numbers.values()]:
        console.print_table(
            (say("Order number"), say("Supplier"), say("Lines"), say("Value")),
            (
                (o.number, o.supplier, words.number(len(o.lines)), words.number(o.total, 2))
                for o in new
            ),
        )
    else:
        period = wording.period(plan.problem, 1)
        console.say(say("There is nothing more to send in {period}.", period=period))
    console.say(
        say("The order book is in {file}. Plan from that file now.", file=str(options.output))
    )


def _next(options: argparse.Namespace) -> None:
    from planner.cycle import NO_UPDATES, move_on, read_updates
    from planner.reports.excel.cycle import moved_workbook
    from planner.tables import sources_at

    output_file.check_writable(options.output, options.input)
    stored, *files = options.input
    tables = tables_for(argparse.Namespace(**vars(options) | {"input": [stored]}))
    problem, updates = problem_for(tables, options), NO_UPDATES
    if files:
        updates = read_updates(tables, sources_at(files), options.periods, dict(options.answers))
    moved = move_on(tables, solve_with_progress(problem), updates, periods=options.periods)
    output_file.write(options.output, moved_workbook(moved))

    tell_warnings((*updates.warnings, *(each.text for each in moved.changes if each.is_caution)))
    for change in moved.changes:
        console.say_wrapped(change.text, bullet="- ")
    console.say(
        say("The next period is in {file}. Plan from that file now.", file=str(options.output))
    )
