"""Reading a command's input, with the options that every such command has."""

import argparse
from collections.abc import Iterable
from dataclasses import replace

from planner import words
from planner.cli import console
from planner.domain import Problem
from planner.loading import load_tables, problem_of
from planner.tables import Tables
from planner.words import say


def tables_for(options: argparse.Namespace) -> Tables:
    return load_tables(*options.input, answers=dict(options.answers), site=options.site)


def problem_for(tables: Tables, options: argparse.Namespace) -> Problem:
    return replace(problem_of(tables), today=options.today)


def tell_warnings(warnings: Iterable[object]) -> None:
    for warning in warnings:
        console.tell(words.labelled(say("Warning"), warning))
