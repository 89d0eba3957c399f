"""The input tables: one schema, and reading, checking, editing and writing by it."""

from planner.tables.adjustments import Adjustments, adjust
from planner.tables.building.advice import rationing_order_of
from planner.tables.building.history import History, history_of
from planner.tables.building.problem import build_problem, check, defaults_used
from planner.tables.building.settings import limit_of
from planner.tables.edits import (
    add_period,
    drop_unlisted_items,
    remove_demand,
    remove_lock,
    set_demand,
    set_deviation,
    set_lock,
    set_safety_stocks,
    set_setting,
)
from planner.tables.faults import Fault, InputError, Severity
from planner.tables.reading.answers import with_answers
from planner.tables.reading.choices import Choices
from planner.tables.reading.reader import paste, read
from planner.tables.reading.sources import FILE_TYPES, Source, sources_at
from planner.tables.reading.understanding import ColumnReading, Question, Reading, SheetReading
from planner.tables.schema import (
    RESERVED_SHEET_NAMES,
    SCHEMA,
    SETTING_FIELDS,
    TABLE_NAMES,
    Column,
    Kind,
    Table,
)
from planner.tables.tables import Tables, empty_tables
from planner.tables.template import explanation, template_workbook
from planner.tables.writing import tables_workbook, write_tables

__all__ = [
    "FILE_TYPES",
    "RESERVED_SHEET_NAMES",
    "SCHEMA",
    "SETTING_FIELDS",
    "TABLE_NAMES",
    "Adjustments",
    "Choices",
    "Column",
    "ColumnReading",
    "Fault",
    "History",
    "InputError",
    "Kind",
    "Question",
    "Reading",
    "Severity",
    "SheetReading",
    "Source",
    "Table",
    "Tables",
    "add_period",
    "adjust",
    "build_problem",
    "check",
    "defaults_used",
    "drop_unlisted_items",
    "empty_tables",
    "explanation",
    "history_of",
    "limit_of",
    "paste",
    "rationing_order_of",
    "read",
    "remove_demand",
    "remove_lock",
    "set_demand",
    "set_deviation",
    "set_lock",
    "set_safety_stocks",
    "set_setting",
    "sources_at",
    "tables_workbook",
    "template_workbook",
    "with_answers",
    "write_tables",
]
