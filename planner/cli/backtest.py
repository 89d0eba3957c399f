"""The `backtest` command."""

import argparse

from planner.cli import arguments, console
from planner.cli.reading import problem_for, tables_for, tell_warnings
from planner.tables import limits
from planner.words import say

_MOST_ITEMS = 25


def add_commands(commands: arguments.Commands) -> None:
    summary = say("Replay the last periods of History, beside a min/max rule.")
    parser = arguments.add_command(commands, "backtest", summary, _backtest)
    arguments.add_input(parser)
    parser.add_argument(
        "--periods",
        metavar="N",
        type=arguments.whole_number(1, limits.PERIODS),
        default=12,
        help=say("how many periods to replay (default: %(default)s)"),
    )
    arguments.add_json(parser)


def _backtest(options: argparse.Namespace) -> None:
    from planner.backtesting import backtest
    from planner.reports import backtest as report
    from planner.reports.frames import with_classes_translated

    problem = problem_for(tables_for(options), options)
    tell_warnings(problem.warnings)
    with console.Status() as status:
        result = backtest(
            problem,
            options.periods,
            progress=lambda done, total: status.show(
                say("Replayed {done} of {total} periods", done=done, total=total)
            ),
        )
    if options.json:
        console.print_json(report.backtest_json(result))
        return
    console.say_wrapped(report.headline(result))
    out = report.ran_out(result)
    for frame in (report.comparison(result), out.head(_MOST_ITEMS)):
        if len(frame):
            console.say()
            rows = with_classes_translated(frame).itertuples(index=False)
            console.print_table(list(map(say, frame.columns)), rows)
    if len(out) > _MOST_ITEMS:
        console.say(say("Add --json for all {count} items that ran out.", count=len(out)))
    console.say()
    for sentence in report.method(result):
        console.say_wrapped(sentence)
