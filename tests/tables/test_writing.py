from io import BytesIO
from pathlib import Path

import pytest
from openpyxl import load_workbook

from planner.loading import load_tables, problem_of
from planner.optimize import solve
from planner.samples import SAMPLES
from planner.tables import (
    SCHEMA,
    Source,
    check,
    read,
    tables_workbook,
    template_workbook,
    write_tables,
)
from tests.tables.files import tables_from, workbook

RULE_CASES = sorted((Path(__file__).parents[1] / "cases" / "rules").glob("*.xlsx"))[:8]


@pytest.mark.parametrize(
    "path", [*(sample.path for sample in SAMPLES), *RULE_CASES], ids=lambda path: path.name
)
def test_written_tables_read_back_the_same(path):
    tables = load_tables(path)
    assert read([Source("plan.xlsx", tables_workbook(tables))]).tables == tables


def test_the_other_sheets_of_an_exported_plan_are_not_input():
    tables = tables_from()
    others = {
        "Summary": [["Budget", 1], ["Warehouse capacity", 1]],
        "Orders": [["Item", "Supplier", "Period", "Arrives", "Quantity"], ["A", "S", 1, 1, 5]],
        "Stock ledger": [["Item", "Period", "Demand", "Closing stock"], ["A", 1, 9, 9]],
    }
    again = read([workbook(others, lambda book: write_tables(book, tables))]).tables
    assert problem_of(again) == problem_of(tables)


def test_text_that_looks_like_a_formula_stays_text():
    data = tables_workbook(tables_from(input_data="Item,Name\nA,=1+1\nB,#1 gauze"))
    cells = load_workbook(BytesIO(data))["Input data"]["B"]
    assert [(cell.value, cell.data_type) for cell in cells[1:]] == [
        ("=1+1", "s"),
        ("#1 gauze", "s"),
    ]


def test_the_template_explains_each_header_and_plans_as_it_is():
    data = template_workbook()
    sheet = load_workbook(BytesIO(data))["Input data"]
    assert [cell.value for cell in sheet[1]] == list(SCHEMA["Input data"].column_names)
    assert all(SCHEMA["Input data"].column(c.value).help in c.comment.text for c in sheet[1])
    assert sheet.data_validations.dataValidation[0].formula1 == '"Vital,Essential,Desirable"'
    reading = read([Source("template.xlsx", data)])
    tables = reading.tables
    assert check(tables) == ()
    assert [sheet.name for sheet in reading.sheets if sheet.missing] == []
    assert solve(problem_of(tables)).status == "met"
    assert [item.code for item in problem_of(tables).items] == ["AMX500"]


def test_a_workbook_whose_numbers_became_text_keeps_its_format():
    tables = tables_from()
    book, data = load_workbook(BytesIO(tables_workbook(tables))), BytesIO()
    for cell in (cell for sheet in book for row in sheet for cell in row):
        cell.value = None if cell.value is None else str(cell.value)
    book.save(data)
    assert problem_of(read([Source("plan.xlsx", data.getvalue())]).tables) == problem_of(tables)
