"""The `transfer` command."""

import argparse
from pathlib import Path

from planner import words
from planner.cli import arguments, console, output_file
from planner.cli.reading import problem_for, tables_for, tell_warnings
from planner.cli.solving import solve_with_progress
from planner.domain import Plan
from planner.reports.attention import warnings
from planner.words import plural, say

_MOST_LINES = 25


def add_commands(commands: arguments.Commands) -> None:
    summary = say("Confirm period 1's transfers between sites.")
    parser = arguments.add_command(commands, "transfer", summary, _transfer)
    arguments.add_input(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="BOOK.xlsx",
        type=arguments.workbook_path,
        help=say("write the tables here, with the transfers confirmed; without it, none is"),
    )
    parser.add_argument(
        "--pdf", metavar="FOLDER", type=Path, help=say("write each giving site's pick list here")
    )


def print_transfers(plan: Plan) -> None:
    from planner.reports.sites.summary import REASONS, site_name, site_tiles
    from planner.transfers.moves import moves_of

    moves, problem = sorted(moves_of(plan), key=lambda move: -move.value), plan.problem
    console.say()
    console.print_table((), ((t.label, t.value, t.detail) for t in site_tiles(plan, moves)))
    if moves:
        console.print_table(
            (say("Item"), say("From site"), say("To site"), say("Reason"), say("Quantity")),
            (
                (
                    move.item,
                    site_name(problem, move.giver, is_delivery=move.is_delivery),
                    site_name(problem, move.taker),
                    say(REASONS[move.reason]),
                    words.number(move.quantity),
                )
                for move in moves[:_MOST_LINES]
            ),
        )
    if (more := len(moves) - _MOST_LINES) > 0:
        console.say(plural("and {count} smaller transfer", "and {count} smaller transfers", more))


def _transfer(options: argparse.Namespace) -> None:
    from planner.cycle.transferring import confirm_transfers
    from planner.reports.sites.pick_lists import pick_lists, print_warning
    from planner.tables import tables_workbook
    from planner.transfers.moves import moves_of

    if options.output:
        output_file.check_writable(options.output, options.input)
    tables = tables_for(options)
    plan = solve_with_progress(problem_for(tables, options))
    confirmed = confirm_transfers(tables, plan)
    moves = confirmed.moves if options.output else moves_of(plan)
    tell_warnings(warnings(plan))
    if options.pdf:
        output_file.make_folder(options.pdf)
        tell_warnings(filter(None, [print_warning(moves, plan.problem)]))
    if options.output:
        output_file.write(options.output, tables_workbook(confirmed.tables))
    for name, content in pick_lists(moves, plan.problem, tables).items() if options.pdf else ():
        output_file.write(options.pdf / name, content)
    print_transfers(plan)
    console.say(
        say("They are confirmed in {file}. Plan from that file now.", file=str(options.output))
        if options.output
        else say("Add -o BOOK.xlsx to confirm them.")
    )
