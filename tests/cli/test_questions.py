from pathlib import Path

from planner.cli.main import main

CASES = Path(__file__).parents[1] / "cases" / "exports"


def said(capsys):
    return " ".join("".join(capsys.readouterr()).split())


def test_a_question_is_an_error_that_says_how_to_answer(capsys):
    folder = str(CASES / "lead-time-bare-days")
    assert main(["check", folder])
    error = said(capsys)
    assert 'Column "Delivery Lead Time"' in error
    answer = error.partition("--answer ")[2].partition("=")[0] + "=days"
    assert not main(["check", folder, "--answer", answer])


def test_check_names_every_unused_column(capsys):
    assert not main(["check", str(CASES / "blank-code-column")])
    assert "Not used: products.csv: Id, ProductCode, ProductType and Lot" in said(capsys)


def test_forecast_says_what_became_of_a_part_month(capsys):
    assert not main(["forecast", str(CASES / "history-part-month"), "--periods", "3"])
    assert "the last month is incomplete. It is left out." in said(capsys)
