"""The `check` and `template` commands."""

import argparse
from dataclasses import replace

from planner.cli import arguments, console, output_file
from planner.reports import wording


def add_commands(commands: arguments.Commands) -> None:
    arguments.add_input(
        arguments.add_command(commands, "check", "Report the input's faults.", _check)
    )
    parser = arguments.add_command(commands, "template", "Write a workbook to fill in.", _template)
    parser.add_argument(
        "output", metavar="OUT.xlsx", type=arguments.workbook_path, help="the file to write"
    )
    parser.add_argument("--force", action="store_true", help="replace the file if it exists")


def _check(options: argparse.Namespace) -> None:
    from planner.reports.date_notices import start_notices
    from planner.tables import TABLE_NAMES, InputError, defaults_used, read, sources_at
    from planner.tables.building.problem import build

    reading = read(sources_at(options.input), answers=dict(options.answers))
    tables = reading.tables
    built = build(tables)
    faults = built.faults
    if built.problem is None or any(fault.is_error for fault in faults):
        raise InputError(faults)
    sizes = [
        f"{name} ({wording.count(tables.row_count(name), 'row')})"
        for name in TABLE_NAMES
        if tables.row_count(name)
    ]
    console.say_wrapped(f"Read {wording.listing(sizes)}.")
    for sheet in reading.sheets:
        if names := [column.header or column.letter for column in sheet.unused]:
            console.say_wrapped(f"{sheet.name}: {wording.listing(names)}.", bullet="Not used: ")
    for sentence in defaults_used(tables):
        console.say_wrapped(sentence, bullet="Default: ")
    dates = start_notices(replace(built.problem, today=options.today))
    said = [*(notice.text for notice in dates), *map(str, faults)]
    for warning in said:
        console.say_wrapped(warning, bullet="Warning: ")
    warnings = f", and {wording.count(len(said), 'warning')}" if said else ""
    console.say(f"No errors{warnings}. A plan can be made.")


def _template(options: argparse.Namespace) -> None:
    from planner.tables import template_workbook

    path = options.output
    output_file.check_writable(path)
    if path.exists() and path.stat().st_size and not options.force:
        raise console.UsageError(
            f"{path} exists, and may be filled in. Choose another name, or add --force."
        )
    output_file.write(path, template_workbook())
    console.say(f"Wrote {path}. Fill it in, then upload it in the dashboard or pass it to solve.")
