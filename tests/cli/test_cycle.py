import json

import pytest

import planner
from planner.cli.main import main
from planner.loading import load_tables
from tests.cycle.stores import DATED, ITEMS, OFFERS, rows


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "store").mkdir()
    texts = {
        "input_data": ITEMS,
        "offers": OFFERS,
        "demand": DATED,
        "settings": "Setting,Value|Budget,2000",
    }
    for name, text in texts.items():
        (tmp_path / "store" / f"{name}.csv").write_text(text.replace("|", "\n"))
    (tmp_path / "count.csv").write_text("Item,Quantity\nA,4\n")
    return tmp_path


def run(command):
    return main([*command.split(), "--today", "2027-01-05"])


def test_a_month_from_the_command_line(folder, capsys):
    assert run("send store -o one.xlsx --supplier bolt --pdf out") == 0
    assert run("send one.xlsx -o two.xlsx --pdf out") == 0
    assert run("send two.xlsx -o three.xlsx") == 0
    assert "There is nothing more to send in Jan 2027." in capsys.readouterr().out
    assert sorted(path.name for path in (folder / "out").iterdir()) == [
        "PO-0001 Bolt.pdf",
        "PO-0002 Acme.pdf",
    ]
    assert rows(load_tables("three.xlsx"), "Order book", "Item", "Quantity") == [
        ("B", 50),
        ("A", 110),
    ]

    assert run("next three.xlsx count.csv -o february.xlsx") == 0
    assert "1 item is not in the count, and has no stock: B." in capsys.readouterr().err
    assert run("solve february.xlsx --json") == 0
    plan = json.loads(capsys.readouterr().out)
    assert (plan["periods"][0], plan["budgets"][0]["spent"]) == ("Feb 2027", 370)
    assert (plan["stock"][0]["opening"], plan["stock"][0]["received"]) == (4, 110)


def test_a_question_writes_nothing_until_it_is_answered(folder, capsys):
    (folder / "receipts.csv").write_text("Order number,Item,Received\nX1,A,4\n")
    assert run("next store receipts.csv -o next.xlsx") == 2
    assert "receipts.csv, A2: No order X1 has a line of item A." in capsys.readouterr().err
    assert not (folder / "next.xlsx").exists()
    assert run("next store receipts.csv -o next.xlsx --answer unknown-order/x1/a=stock") == 0
    assert rows(load_tables("next.xlsx"), "Stock", "Item", "Quantity") == [("A", 4)]


def test_a_failure_while_writing_leaves_the_old_file_and_no_order_out(folder, monkeypatch):
    def killed(*_):
        raise KeyboardInterrupt

    (folder / "book.xlsx").write_bytes(b"before")
    monkeypatch.setattr("os.fsync", killed)
    monkeypatch.setattr("sys.unraisablehook", None)
    assert run("send store -o book.xlsx --pdf out") == 130
    assert (folder / "book.xlsx").read_bytes() == b"before"
    assert list((folder / "out").iterdir()) == []


def test_the_functions_of_the_same_names(folder):
    sent = planner.send("store", output="book.xlsx", pdf="out")
    assert sent.numbers == {"Acme": "PO-0001", "Bolt": "PO-0002"}
    assert len(list((folder / "out").iterdir())) == 2
    assert planner.next("book.xlsx", "count.csv", output="next.xlsx").uncounted == ("B",)
    assert planner.load("next.xlsx").calendar.labels[0] == "Feb 2027"


@pytest.mark.parametrize(("today", "is_early"), [("2027-01-02", True), ("2027-01-29", False)])
def test_closing_a_period_that_has_hardly_begun_is_said(capsys, today, is_early):
    assert main(["next", "store", "-o", "next.xlsx", "--today", today]) == 0
    assert ("runs until 31 Jan 2027" in capsys.readouterr().err) == is_early


def test_a_book_is_not_overwritten_by_one_that_lacks_its_orders(capsys):
    assert run("send store -o book.xlsx --supplier Acme") == 0
    assert run("send store -o book.xlsx --supplier Acme") == 0
    assert run("send store -o book.xlsx --supplier Bolt") == 2
    assert "PO-0001, which would be lost" in capsys.readouterr().err
    with pytest.raises(planner.InputError, match="PO-0001"):
        planner.send("store", output="book.xlsx", suppliers=["Bolt"])
    assert rows(load_tables("book.xlsx"), "Order book", "Supplier") == [("Acme",)]
