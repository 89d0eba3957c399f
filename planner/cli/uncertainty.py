"""The `forecast`, `simulate` and `safety-stock` commands."""

import argparse
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from planner.cli import arguments, console, output_file
from planner.cli.reading import problem_for, tables_for, tell_warnings
from planner.cli.solving import solve_with_progress
from planner.domain import Item, Plan
from planner.reports import wording
from planner.reports.date_notices import start_notices
from planner.tables import Tables, history_of, limits
from planner.uncertainty.sampling import DEFAULT_RUNS, MOST_RUNS
from planner.words import counts, number, phrase, say, shown

if TYPE_CHECKING:
    from planner.reports.sheet import Sheet


def add_commands(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "forecast", say("Forecast from History."), _forecast)
    arguments.add_input(parser)
    parser.add_argument(
        "--periods",
        metavar="N",
        type=arguments.whole_number(1, limits.PERIODS),
        required=True,
        help=say("how many periods to forecast, from the end of the history"),
    )
    arguments.add_json(parser)
    for name, summary, run in (
        ("simulate", say("Make the plan and report its risk."), _simulate),
        ("safety-stock", say("Find each item's optimum safety stock."), _safety_stock),
    ):
        _add_simulation_arguments(arguments.add_command(commands, name, summary, run))


def _add_simulation_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_input(parser)
    parser.add_argument(
        "--runs",
        metavar="N",
        type=arguments.whole_number(1, MOST_RUNS),
        default=DEFAULT_RUNS,
        help=say("how many random futures to draw (default: %(default)s)"),
    )
    parser.add_argument(
        "--seed",
        metavar="S",
        type=arguments.whole_number(0),
        default=0,
        help=say("the same seed gives the same futures (default: %(default)s)"),
    )
    arguments.add_output(parser, say("write the Excel plan, with these results, here"))
    arguments.add_json(parser)


def _forecast(options: argparse.Namespace) -> None:
    from planner.loading import forecasts_of
    from planner.reports.advice_notices import collapse_notice
    from planner.reports.uncertainty.documents import forecast_json

    history = history_of(tables_for(options))
    labels = history.next_labels(options.periods)
    forecasts, collapses = forecasts_of(history, options.periods)
    tests, warnings = forecasts.back_tests, list(map(str, history.warnings))
    for item, collapse in zip(history.known, collapses, strict=True):
        if collapse and item.record.fall is None:
            warnings.append(collapse_notice(item, collapse).text)
    tell_warnings(warnings)
    if options.json:
        console.print_json(
            {**forecast_json(history.items, labels, forecasts), "warnings": warnings}
        )
        return
    rows = zip(history.items, forecasts.mean, tests, forecasts.method, strict=True)
    console.print_table(
        (say("Item"), *map(shown, labels), say("Deviation"), say("Method")),
        (
            (item, *(number(units, 1) for units in (*mean, test.deviation)), method)
            for item, mean, test, method in rows
        ),
    )


def _simulate(options: argparse.Namespace) -> None:
    from planner.reports.uncertainty import documents, words
    from planner.uncertainty.risk import Policy, simulate

    tables, plan = _planned(options)
    with console.Status() as status:
        progress = _counter(status, phrase("Simulated {done} of {items}"))
        risk = simulate(plan, runs=options.runs, seed=options.seed, progress=progress)
    if options.output:
        from planner.reports.uncertainty.sheets import risk_sheets

        _write(options, plan, tables, risk_sheets(risk))
    if options.json:
        console.print_json(documents.risk_json(risk))
        return
    for policy in Policy:
        console.say_wrapped(words.risk_headline(risk, policy))
        console.print_table(
            (
                say("Item"),
                say("Chance of running out"),
                say("Fill rate"),
                say("Units expired"),
                say("Expected cost"),
            ),
            (
                (
                    _label(each.item),
                    wording.percent(each.stockout_chance.value),
                    words.fill_rate(each.fill_rate.value),
                    number(each.expired.value, 1),
                    number(each.cost.value, 2),
                )
                for each in risk.under(policy)
            ),
        )
        for sentence in words.risk_notes(risk, policy):
            console.say_wrapped(sentence)
        console.say()
    deviations = (each.deviation for each in risk.under(Policy.AS_PLANNED))
    console.say_wrapped(words.deviation_sources(deviations))


def _safety_stock(options: argparse.Namespace) -> None:
    from planner.reports.uncertainty import documents, words
    from planner.uncertainty.safety_stock import optimum_safety_stocks

    tables, plan = _planned(options)
    with console.Status() as status:
        progress = _counter(status, phrase("Searched {done} of {items}"))
        result = optimum_safety_stocks(
            plan, runs=options.runs, seed=options.seed, progress=progress
        )
    if options.output:
        from planner.reports.uncertainty.sheets import safety_stock_sheets

        _write(options, plan, tables, safety_stock_sheets(result))
    if options.json:
        console.print_json(documents.safety_stock_json(result))
        return
    console.print_table(
        (
            say("Item"),
            say("Current"),
            say("Recommended"),
            say("Fill rate"),
            say("Expected saving"),
            "",
        ),
        (
            (
                _label(each.item),
                number(each.current.units),
                number(each.recommended.units),
                words.fill_rate(each.recommended.fill_rate),
                number(each.saving.value, 2),
                words.remark(each),
            )
            for each in result.items
        ),
    )
    console.say()
    console.say_wrapped(words.safety_stock_headline(result))
    console.say_wrapped(words.deviation_sources(each.deviation for each in result.items))


def _planned(options: argparse.Namespace) -> tuple[Tables, Plan]:
    if options.output:
        output_file.check_writable(options.output, options.input)
    tables = tables_for(options)
    plan = solve_with_progress(problem_for(tables, options))
    tell_warnings(
        [*(notice.text for notice in start_notices(plan.problem)), *plan.problem.warnings]
    )
    return tables, plan


def _write(
    options: argparse.Namespace, plan: Plan, tables: Tables, sheets: "Sequence[Sheet]"
) -> None:
    from planner.reports.uncertainty.sheets import demand_sheets

    output_file.write_plan(options.output, plan, tables, [*demand_sheets(plan.problem), *sheets])


def _counter(status: console.Status, message: str) -> Callable[[int, int], None]:
    return lambda done, total: status.show(say(message, done=done, items=counts.items(total)))


def _label(item: Item) -> str:
    return f"{item.code} {item.name}"
