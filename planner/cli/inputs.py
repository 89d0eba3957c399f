"""The `check` and `template` commands."""

import argparse
from dataclasses import replace

from planner import words
from planner.cli import arguments, console, output_file
from planner.reports import wording
from planner.words import counts, plural, say


def add_commands(commands: arguments.Commands) -> None:
    arguments.add_input(
        arguments.add_command(commands, "check", say("Report the input's faults."), _check)
    )
    parser = arguments.add_command(
        commands, "template", say("Write a workbook to fill in."), _template
    )
    parser.add_argument(
        "output", metavar="OUT.xlsx", type=arguments.workbook_path, help=say("the file to write")
    )
    parser.add_argument("--force", action="store_true", help=say("replace the file if it exists"))


def _check(options: argparse.Namespace) -> None:
    from planner.loading import for_site
    from planner.reports.date_notices import start_notices
    from planner.tables import TABLE_NAMES, InputError, defaults_used, read, sources_at
    from planner.tables.building.problem import build

    reading = read(sources_at(options.input), answers=dict(options.answers))
    tables = for_site(reading.tables, options.site)
    built = build(tables)
    faults = built.faults
    if built.problem is None or any(fault.is_error for fault in faults):
        raise InputError(faults)
    sizes = [
        f"{say(name)} ({counts.rows(tables.row_count(name))})"
        for name in TABLE_NAMES
        if tables.row_count(name)
    ]
    console.say_wrapped(say("Read {sizes}.", sizes=wording.listing(sizes)))
    for sheet in reading.sheets:
        if names := [column.header or column.letter for column in sheet.unused]:
            console.say_wrapped(
                say("Not used: {sheet}: {columns}.", sheet=sheet.name, columns=names)
            )
    for sentence in defaults_used(tables):
        console.say_wrapped(words.labelled(say("Default"), sentence))
    dates = start_notices(replace(built.problem, today=options.today))
    said = [*(notice.text for notice in dates), *map(str, faults)]
    for warning in said:
        console.say_wrapped(words.labelled(say("Warning"), warning))
    if said:
        console.say(
            plural(
                "No errors, and {count} warning. A plan can be made.",
                "No errors, and {count} warnings. A plan can be made.",
                len(said),
            )
        )
    else:
        console.say(say("No errors. A plan can be made."))


def _template(options: argparse.Namespace) -> None:
    from planner.tables import template_workbook

    path = options.output
    output_file.check_writable(path)
    if path.exists() and path.stat().st_size and not options.force:
        raise console.UsageError(
            say(
                "{path} exists, and may be filled in. Choose another name, or add --force.",
                path=path,
            )
        )
    output_file.write(path, template_workbook())
    console.say(
        say(
            "Wrote {path}. Fill it in, then upload it in the dashboard or pass it to solve.",
            path=path,
        )
    )
