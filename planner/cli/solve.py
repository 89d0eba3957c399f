"""The `solve` command."""

import argparse

from planner import words
from planner.cli import arguments, console, output_file
from planner.cli.reading import problem_for, tables_for
from planner.cli.solving import DEFAULT_TIME_LIMIT, solve_with_progress
from planner.cli.transfer import print_transfers
from planner.domain import Plan
from planner.reports import wording
from planner.reports.attention import attention, digest
from planner.reports.headline import headline, proof
from planner.reports.json_plan import plan_json
from planner.reports.key_figures import tiles
from planner.words import plural, say

_MOST_ORDER_LINES = 25


def add_commands(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "solve", say("Make the order plan."), _solve)
    arguments.add_input(parser)
    for option, meaning in (
        (
            "--budget",
            say('the overall budget, in place of the one in Settings; "none" is no limit'),
        ),
        (
            "--warehouse",
            say('the warehouse capacity, in place of the one in Settings; "none" is no limit'),
        ),
    ):
        parser.add_argument(option, metavar="X", type=arguments.limit, help=meaning)
    parser.add_argument(
        "--gap",
        metavar="G",
        type=arguments.fraction,
        help=say(
            "stop once the cost is proven within this fraction of the least; 0 asks for the "
            "optimum (default: 0 for small problems, else 0.001)"
        ),
    )
    parser.add_argument(
        "--time-limit",
        metavar="S",
        type=arguments.seconds,
        default=DEFAULT_TIME_LIMIT,
        help=say("give the best plan so far after this many seconds (default: %(default).0f)"),
    )
    parser.add_argument(
        "-v",
        "--verbose",
        action="store_true",
        help=say("show on standard error what each part of the search took and earned"),
    )
    arguments.add_output(parser, say("write the Excel plan here"))
    arguments.add_json(parser)


def _solve(options: argparse.Namespace) -> None:
    from planner.loading import planned_tables
    from planner.tables import Adjustments

    if options.output:
        output_file.check_writable(options.output, options.input)
    limits = Adjustments(budget=options.budget, warehouse=options.warehouse)
    tables = planned_tables(tables_for(options), limits)
    plan = solve_with_progress(
        problem_for(tables, options),
        gap=options.gap,
        time_limit=options.time_limit,
        verbose=options.verbose,
    )
    # The file comes first, so that it is there even if nobody reads the rest of the output.
    if options.output:
        output_file.write_plan(options.output, plan, tables)
    if options.json:
        console.print_json(plan_json(plan))
        return
    _print_summary(plan)
    console.say()
    if options.output:
        console.say(say("The whole plan is in {path}.", path=options.output))
    else:
        console.say(
            say("Add -o PLAN.xlsx for the whole plan, with a purchase order for each supplier.")
        )


def _print_summary(plan: Plan) -> None:
    console.say_wrapped(f"{headline(plan)} {proof(plan)}")
    console.say()
    console.print_table((), ((tile.label, tile.value, tile.detail) for tile in tiles(plan)))
    _print_first_orders(plan)
    if plan.problem.district:
        print_transfers(plan)
    console.say("\n" + say("Needs attention"))
    for notice in digest(attention(plan)):
        console.say_wrapped(words.labelled(notice.severity.label, notice.text), bullet="- ")


def _print_first_orders(plan: Plan) -> None:
    period = wording.period(plan.problem, 1)
    lines = [line for line in plan.orders if line.period == 1]
    if not lines:
        console.say("\n" + say("There is nothing to order in {period}.", period=period))
        return
    names = {item.code: item.name for item in plan.problem.real_items.values()}
    lines.sort(key=lambda line: line.value, reverse=True)
    console.say("\n" + say("To order in {period}", period=period))
    console.print_table(
        (say("Item"), say("Supplier"), say("Packs"), say("Quantity"), say("Value")),
        (
            (
                f"{line.item} {names[line.item]}",
                line.supplier,
                words.number(line.packs),
                words.number(line.quantity),
                words.number(line.value, 2),
            )
            for line in lines[:_MOST_ORDER_LINES]
        ),
    )
    if len(lines) > _MOST_ORDER_LINES:
        console.say(
            plural(
                "and {count} smaller line",
                "and {count} smaller lines",
                len(lines) - _MOST_ORDER_LINES,
            )
        )
