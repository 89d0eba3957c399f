"""Starting the next period in a district, and with equivalent items."""

from collections import Counter

import pytest

from planner.cli.main import main
from planner.cycle import Tick, deliveries_of, receive
from planner.cycle.transferring import confirm_transfers
from planner.loading import for_site, load, problem_of
from planner.samples import CLINICS
from planner.tables import InputError
from tests.cycle.stores import lines, moved, planned, rows, said, sent
from tests.sites.districts import monthly, tables_of

DEMAND = "Site,Item,2027-01,2027-02,2027-03|N,A,10,10,10|S,A,30,30,30"
STOCK = "Site,Item,Lot,Quantity,Expires|N,A,L1,100,2028-01-31|S,A,L2,5,2028-01-31"
COUNT = "Site,Item,Quantity"


def district(**texts):
    return tables_of(**{"demand": DEMAND, "stock": STOCK} | texts)


def confirmed(tables):
    return confirm_transfers(tables, planned(tables)).tables


def stock(tables):
    units = Counter()
    for site, item, quantity in rows(tables, "Stock", "Site", "Item", "Quantity"):
        units[site or item] += quantity
    return dict(units)


def use(tables, period="2027-01"):
    return {site: n for site, n in rows(tables, "History", "Site", period) if n is not None}


def test_confirmed_transfers_move_the_stock_and_others_do_not():
    tables = district(sites="Site,Months of stock|N,1|S,1")
    result = moved(confirmed(tables))
    assert stock(result.tables) == {"N": 100 - 55 - 10, "S": 5 + 55 - 30}
    assert ("S", "L1") in rows(result.tables, "Stock", "Site", "Lot")
    assert not result.tables.row_count("Transfer decisions")
    assert rows(result.tables, "Demand", "Site", "2027-04") == [("N", 10), ("S", 30)]
    result = moved(tables)
    assert stock(result.tables) == {"N": 90, "S": 0}
    assert "never confirmed" in said(result)


def test_a_transfer_is_never_counted_as_use():
    result = moved(confirmed(district()), stock=f"{COUNT}|N,A,63|S,A,2")
    assert use(result.tables) == {"N": 100 - 25 - 63, "S": 5 + 25 - 2}


def test_a_move_that_was_never_confirmed_gives_only_the_total_use():
    history = monthly("Use", (10, 11, 12), N=[10] * 3, S=[30] * 3)
    result = moved(district(history=history), stock=f"{COUNT}|N,A,40|S,A,25")
    assert use(result.tables) == {None: 40}
    assert problem_of(result.tables).items[0].history == (40, 40, 40, 40)


def test_a_site_that_sends_no_count_keeps_an_old_balance():
    result = moved(district(), stock=f"{COUNT}|S,A,0")
    assert stock(result.tables) == {"S": 0, "N": 90}
    assert use(result.tables) == {"S": 5}
    assert problem_of(result.tables).district.spreads[0].old == ("N",)


def test_a_count_with_no_sites_is_refused():
    with pytest.raises(InputError, match="names no site"):
        moved(district(), stock="Item,Quantity|A,70")


def test_a_months_reports_give_each_sites_use_and_stock():
    head = "Use,Closing stock"
    tables = tables_of(history=monthly(head, (9, 10, 11), N=["10,70"] * 3, S=["30,90"] * 3))
    result = moved(tables, reports=monthly(head, (12,), N=["12,58"], s=["33,57"]))
    assert use(result.tables, "2026-12") == {"N": 12, "S": 33}
    assert problem_of(result.tables).items[0].history == (40, 40, 40, 45)
    assert sum(stock(result.tables).values()) == 115


def test_a_delivery_reaches_the_store_or_else_the_sites():
    orders = "Item,Quantity,Arrives|A,80,2027-01"
    empty = f"{COUNT}|N,A,0|S,A,0"
    assert stock(moved(district(stock=empty, open_orders=orders)).tables) == {"N": 10, "S": 30}
    tables = district(stock=empty, open_orders=orders, sites="Site,Kind|N,|S,|D,store")
    assert stock(moved(confirmed(tables)).tables) == {"N": 0, "S": 0, "D": 40}
    assert stock(receive(tables, {deliveries_of(tables)[0]: Tick.of(80)}))["D"] == 80


def test_wards_that_hold_no_stock_draw_on_the_store():
    tables = district(stock="Item,Quantity|A,100")
    assert stock(moved(tables).tables) == {"A": 60}
    assert use(moved(tables, stock="Item,Quantity|A,55").tables) == {None: 45}


def test_an_order_for_one_site_is_that_sites_alone_and_time_passes_for_all():
    items = "Item,VED,Price,Lead time,Safety stock|A,V,2,1,0"
    tables = for_site(district(input_data=items, stock=f"{COUNT}|N,A,10|S,A,30"), "S")
    tables = sent(tables)
    assert lines(planned(tables))[0] == ("A", "Supplier", 2, 30)
    assert lines(planned(for_site(tables, "N")))[0] == ("A", "Supplier", 1, 10)
    later = moved(tables).tables
    assert (stock(later), problem_of(later).site) == ({"N": 0, "S": 0}, "S")


def test_a_group_uses_its_shortest_dated_member_and_sends_real_lines():
    tables = tables_of(
        input_data="Item,VED,Price,Lead time,Safety stock,Equivalent to,Counts as"
        "|A,V,9,1,0,,|L,V,2,1,0,A,2",
        demand="Item,2027-01,2027-02|A,20,60",
        stock="Item,Quantity,Expires|A,30,2028-01-31|L,15,2027-06-30",
    )
    tables = sent(tables)
    assert rows(tables, "Order book", "Item", "Quantity", "Price") == [("L", 10, 2)]
    later = moved(tables).tables
    assert stock(later) == {"A": 30, "L": 5}
    assert planned(later).items[0].ledger[0][1:4] == (40, 20, 60)


def test_the_sample_from_the_command_line(tmp_path, capsys):
    book, later = tmp_path / "book.xlsx", tmp_path / "next.xlsx"
    assert not main(["transfer", str(CLINICS.path), "-o", str(book), "--pdf", str(tmp_path)])
    assert "Stock-outs saved" in capsys.readouterr().out
    givers = {each.giver for each in load(book).district.decisions}
    assert {file.stem for file in tmp_path.glob("*.pdf")} == {f"Pick list {g}" for g in givers}
    assert not main(["next", str(book), "-o", str(later)])
    before, after = (
        sum(lot.quantity for item in load(path).items for lot in item.lots)
        for path in (book, later)
    )
    used = sum(item.demand[0] for item in load(book).items)
    assert before - after == pytest.approx(used, abs=7 * 9)
