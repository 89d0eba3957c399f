import json

import openpyxl
import pytest

from planner.cli.main import main
from planner.samples import HOSPITAL

CASE = str(HOSPITAL.path)


@pytest.fixture
def history(tmp_path):
    path = tmp_path / "history.csv"
    path.write_text(
        "Item,2026-07,2026-08,2026-09,2026-10,2026-11,2026-12\n007,40,40,,40,40,40\nNew,,,,,,9\n"
    )
    return str(path)


def output_of(capsys, *arguments):
    assert main(arguments) == 0
    return capsys.readouterr().out


def json_of(capsys, *arguments):
    document = json.loads(output_of(capsys, *arguments, "--json"))
    assert document["format"] == 1
    return document


def test_forecast_needs_only_a_history_table(capsys, history):
    document = json_of(capsys, "forecast", history, "--periods", "2")
    assert [
        (each["item"], each["forecast"], each["standard_deviation"], each["method"])
        for each in document["items"]
    ] == [("007", [40, 40], 0, "average"), ("New", [9, 9], 3, "average")]
    assert document["periods"] == ["Jan 2027", "Feb 2027"]


def test_forecast_prints_a_table(capsys, history):
    header, first, _ = output_of(capsys, "forecast", history, "--periods", "1").splitlines()
    assert header.split() == ["Item", "Jan", "2027", "Deviation", "Method"]
    assert first.split() == ["007", "40.0", "0.0", "average"]


def test_forecast_with_no_history_is_bad_input(capsys):
    assert main(["forecast", CASE, "--periods", "3"]) == 2
    assert "no history to forecast from" in capsys.readouterr().err


def test_simulate_reports_each_item_both_ways_and_follows_the_seed(capsys):
    document = json_of(capsys, "simulate", CASE, "--runs", "200", "--seed", "7")
    assert document["runs"] == 200
    assert [(each["item"], each["policy"]) for each in document["items"]] == [
        (str(item), policy) for item in range(1, 22) for policy in ("as_planned", "reordering")
    ]
    for each in document["items"]:
        for name in ("stockout_chance", "fill_rate", "expired", "cost"):
            low, high = each["intervals"][name]
            assert low <= each[name] <= high
    assert json_of(capsys, "simulate", CASE, "--runs", "200", "--seed", "7") == document
    assert json_of(capsys, "simulate", CASE, "--runs", "200")["items"] != document["items"]


def test_safety_stock_gives_current_recommended_fill_rate_and_saving(capsys):
    first = json_of(capsys, "safety-stock", CASE)["items"][0]
    assert (first["item"], first["current"]) == ("1", 60)
    # The newsvendor's is 19.5 x 1.67.
    assert first["recommended"] == pytest.approx(32.5, abs=2)
    assert 0.995 < first["fill_rate"] < first["current_fill_rate"]
    assert first["expected_saving"] == pytest.approx(first["current_cost"] - first["cost"])


@pytest.mark.parametrize(
    ("command", "sentence", "sheet"),
    [
        ("simulate", "If the orders stay as planned,", "Risk reordering"),
        ("safety-stock", "safety stock is lower for 21 items", "Optimum safety stock"),
    ],
)
def test_results_are_summed_up_and_go_into_the_excel_plan(
    capsys, tmp_path, command, sentence, sheet
):
    path = tmp_path / "plan.xlsx"
    assert sentence in output_of(capsys, command, CASE, "-o", str(path))
    assert {sheet, "Demand statistics", "Orders"} <= set(openpyxl.load_workbook(path).sheetnames)


@pytest.mark.parametrize(
    "arguments",
    [
        ["forecast", CASE],
        ["forecast", CASE, "--periods", "105"],
        ["simulate", CASE, "--runs", "0"],
        ["safety-stock", CASE, "--seed", "-1"],
    ],
)
def test_impossible_options_are_usage_errors(arguments):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2
