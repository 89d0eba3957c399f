"""Offering today's defaults to a plan that opened with the rules of release 1."""

from planner.tables.edits import set_setting
from planner.tables.schema import FORMAT_1_SETTINGS
from planner.tables.tables import Tables
from planner.tables.text import as_text


def has_format_1_settings(tables: Tables) -> bool:
    return all(as_text(tables.setting(name)) == value for name, value in FORMAT_1_SETTINGS.items())


def with_safe_defaults(tables: Tables) -> Tables:
    for name in FORMAT_1_SETTINGS:
        tables = set_setting(tables, name, None)
    return tables
