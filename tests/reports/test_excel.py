from dataclasses import replace
from datetime import datetime
from io import BytesIO
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook

from planner.loading import load, load_tables, planned_tables, problem_of
from planner.optimize import solve
from planner.reports.excel import Sheet, plan_workbook
from planner.reports.headline import headline
from planner.samples import HOSPITAL
from planner.tables import Adjustments, empty_tables, limits
from tests.reports.plans import ACME, item, plan_of, problem

CASES = Path(__file__).parents[1] / "cases"
TABLE_SHEETS = (
    "Attention",
    "Orders",
    "Order grid",
    "Stock ledger",
    "Shortfalls",
    "Expiries",
    "Budget by period",
    "Storage by period",
)


@pytest.fixture(scope="module")
def tables():
    return load_tables(CASES / "clinic")


@pytest.fixture(scope="module")
def plan(tables):
    return solve(problem_of(tables), gap=0)


@pytest.fixture(scope="module")
def book(plan, tables):
    return opened(plan, tables)


def opened(plan, tables=None, extra_sheets=()):
    return load_workbook(BytesIO(plan_workbook(plan, tables or empty_tables(), extra_sheets)))


def records(sheet, header_row=1):
    header, *rows = sheet.iter_rows(min_row=header_row, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def purchase_orders(book):
    return [sheet for sheet in book if sheet.title.startswith("PO")]


def test_the_summary_has_the_headline_and_real_numbers(book, plan):
    figures = {row[0]: row[1] for row in book["Summary"].iter_rows(values_only=True)}
    assert book.sheetnames[0] == "Summary"
    assert headline(plan) in figures
    assert figures["Total cost"] == pytest.approx(plan.total_cost)
    assert figures["Fridge"] == 12


def test_orders_are_the_plans_as_lines_and_as_a_grid(book, plan):
    # The last orders arrive in the look-ahead.
    starts = [datetime(2027, month, 1) for month in range(1, 13)]
    lines = records(book["Orders"])
    assert sorted((r["Item"], r["Period"], r["Arrives"], r["Quantity"]) for r in lines) == sorted(
        (line.item, starts[line.period - 1], starts[line.arrives - 1], line.quantity)
        for line in plan.orders
    )
    assert [(r["Item"], r["Quantity"]) for r in lines if r["Locked"]] == [("GZ-10", 200)]
    grid = {row["Item"]: row for row in records(book["Order grid"])}
    assert list(grid) == ["0042", "42", "GZ-10", "AV1", "ORS"]
    assert grid["GZ-10"]["Mar 2027"] == 200


def test_each_supplier_gets_a_draft_of_the_order_that_is_due(book, plan):
    sheets = {sheet["A2"].value: sheet for sheet in purchase_orders(book)}
    due = [line for line in plan.orders if line.period == 1]
    assert set(sheets) == {line.supplier for line in due}
    for supplier, sheet in sheets.items():
        lines = [line for line in due if line.supplier == supplier]
        header_row = int(sheet.print_title_rows.rpartition("$")[2])
        rows = records(sheet, header_row)
        assert sorted(
            (r["Item"], r["Packs"] * r["Pack size"]) for r in rows if r["Packs"]
        ) == sorted((line.item, line.quantity) for line in lines)
        (total,) = [r["Value"] for r in rows if r["Name"] == "Total"]
        assert total == pytest.approx(sum(round(line.value, 2) for line in lines))
        assert sheet["A3"].value == "DRAFT: not sent"
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_later_periods_are_a_forecast_with_a_page_for_each_supplier(book, plan):
    sheet, later = book["Delivery forecast"], [line for line in plan.orders if line.period > 1]
    assert sheet["A2"].value.startswith("This is not an order.")
    assert sorted((r["Supplier"], r["Item"], r["Packs"]) for r in records(sheet, 3)) == sorted(
        (line.supplier, line.item, line.packs) for line in later
    )
    assert len(sheet.row_breaks) + 1 == len({line.supplier for line in later})


def test_the_ledger_shortfalls_and_expiries(book, plan):
    closing = [row.closing for each in plan.items for row in each.ledger]
    assert [row["Closing"] for row in records(book["Stock ledger"])] == closing
    assert {(r["Item"], r["Cause"]) for r in records(book["Shortfalls"])} == {("AV1", "Lead time")}
    expired = records(book["Expiries"])[0]
    assert (expired["Lot or supplier"], expired["Expired"]) == ("L-771", 30)
    assert expired["Expiry date"] == datetime(2026, 11, 30)


def test_budget_and_storage_have_charts_against_their_limits(book, plan):
    spend = [row["Spend"] for row in records(book["Budget by period"])]
    assert spend == pytest.approx(plan.spend_by_period)
    assert len(book["Budget by period"]._charts) == 2
    assert "Period budget left" in [cell.value for cell in book["Budget by period"][1]]
    assert len(book["Storage by period"]._charts) == 2


@pytest.mark.parametrize("name", TABLE_SHEETS)
def test_tables_are_ready_to_read(book, name):
    sheet = book[name]
    assert sheet.freeze_panes == "B2"
    assert sheet.auto_filter.ref == sheet.dimensions
    for header, *cells in sheet.iter_cols():
        width = sheet.column_dimensions[header.column_letter].width
        assert header.font.bold
        assert width > len(str(header.value))
        for cell in cells:
            if isinstance(cell.value, int | float) and abs(cell.value) >= 1000:
                assert cell.number_format.startswith("#,##0")
                assert width > len(f"{cell.value:,.0f}")


def test_no_cell_is_a_formula_or_an_error(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n", "d", "inlineStr"}
    assert {"=1+1", "=SUM(A1:A9)"} <= {cell.value for cell in cells}


def test_any_supplier_name_gives_a_sheet_that_excel_accepts():
    suppliers = [
        "acme",
        "ACME",
        "a/b",
        "a\\b",
        "'x'",
        "[?*:]",
        "L" * 40,
        "L" * 41,
        "😷" * 20,
        "#N/A",
    ]
    items = [item(str(n), offers=[replace(ACME, supplier=s)]) for n, s in enumerate(suppliers)]
    book = opened(plan_of(problem(*items)))
    assert sorted(sheet["A2"].value for sheet in purchase_orders(book)) == sorted(suppliers)
    names = book.sheetnames
    assert len({name.casefold() for name in names}) == len(names)
    for name in names:
        assert len(name.encode("utf-16-le")) <= 62
        assert not set(name) & set("\\/?*:[]'")


def test_a_plan_with_nothing_to_order_says_so():
    book = opened(plan_of(problem(item(demand=[0]))))
    assert book["Orders"]["A1"].value == "There is nothing to order."
    assert purchase_orders(book) == []


def test_extra_sheets_never_take_an_inputs_name():
    frame = pd.DataFrame({"Item": ["=A1"], "Chance": [0.04], "Cost": [float("nan")]})
    sheet = opened(
        plan_of(problem(item())), extra_sheets=[Sheet("demand", frame, "Why", {"Chance": "0%"})]
    )["demand (2)"]
    assert sheet["A1"].value == "Why"
    assert records(sheet, header_row=3) == [{"Item": "=A1", "Chance": 0.04, "Cost": None}]
    assert sheet["B4"].number_format == "0%"


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 3)
    book = opened(plan_of(problem(item(demand=[1] * 5))))
    parts = [records(book[name]) for name in ("Stock ledger", "Stock ledger (2)")]
    assert [[row["Period"] for row in part] for part in parts] == [[1, 2, 3], [4, 5]]


def with_prices_settled(problem):
    """Another file's Price may be a pack's. In the product's own workbook there is no doubt."""
    kept = (said for said in problem.warnings if "price of a unit or of a pack" not in said)
    return replace(problem, warnings=tuple(kept))


@pytest.mark.parametrize(
    ("source", "sliders"),
    [
        (HOSPITAL.path, Adjustments(budget=26_200_000)),
        (CASES / "rules" / "03.xlsx", Adjustments()),
        (CASES / "clinic", Adjustments(9000, 200, 90, 107, 150, budget_every=3)),
    ],
    ids=["hospital", "rules", "sliders"],
)
def test_uploading_the_workbook_gives_the_same_problem(source, sliders, tmp_path):
    tables = planned_tables(load_tables(source), sliders)
    first = solve(problem_of(tables), time_limit=0)
    (tmp_path / "plan.xlsx").write_bytes(plan_workbook(first, tables))
    assert load(tmp_path / "plan.xlsx") == with_prices_settled(first.problem)


def test_uploading_the_workbook_gives_the_same_plan(plan, tables, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(plan_workbook(plan, tables))
    assert solve(load(tmp_path / "plan.xlsx"), gap=0).items == plan.items


def test_a_workbook_exported_in_format_1_opens_whole():
    """The file was written once, with a budget of 12,000. It is never written again."""
    exported = CASES / "exported-format-1.xlsx"
    as_it_was = load_tables(CASES / "clinic").with_format_1_settings()
    expected = replace(problem_of(as_it_was), budget=12_000)
    assert load(exported) == with_prices_settled(expected)
    assert load_tables(exported).row_count("History") == 1
    summary = dict(load_workbook(exported)["Summary"].iter_rows(max_col=2, values_only=True))
    # That plan kept a vial on the shelf through period 1 while a patient went without.
    (antivenom,) = (item for item in expected.items if item.code == "AV1")
    corrected = summary["Total cost"] - antivenom.holding_cost
    assert solve(expected, gap=0).total_cost == pytest.approx(corrected)


def test_a_workbook_exported_in_format_2_opens_whole():
    """A district in its second month, with orders sent. It is never written again."""
    exported = CASES / "exported-format-2.xlsx"
    tables = load_tables(exported)
    rows = {"Suppliers": 2, "Exchange rates": 1, "Stock": 9, "Order book": 9, "Budgets": 1}
    rows |= {"History": 8, "Sites": 2, "Transfer decisions": 5, "Last plan": 7}
    assert {name: tables.row_count(name) for name in rows} == rows
    summary = dict(load_workbook(exported)["Summary"].iter_rows(max_col=2, values_only=True))
    assert solve(problem_of(tables), gap=0).total_cost == pytest.approx(summary["Total cost"])


def test_the_summary_shows_a_budget_that_orders_are_charged_to():
    tables = load_tables(CASES / "exported-format-2.xlsx")
    rows = list(opened(solve(problem_of(tables)), tables)["Summary"].values)
    at = rows.index(("Budget", "Amount", "Spent", "Committed", "Planned", "Left"))
    _, amount, spent, committed, planned, left = rows[at + 1]
    assert (amount, spent + committed) == (3000, pytest.approx(107 + 99 + 46))
    assert left == pytest.approx(amount - spent - committed - planned)
