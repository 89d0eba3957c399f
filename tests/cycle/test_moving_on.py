from datetime import date

import pytest

from planner.cycle import Tick, correct_lead_times, deliveries_of, receive, supplier_records
from planner.loading import problem_of
from planner.tables import InputError, Source, check, read, set_lock, tables_workbook
from tests.cycle.stores import BOOK, NUMBERED, lines, moved, planned, rows, said, sent, store

HISTORY = "Item,2026-10,2026-11,2026-12|A,90,95,100|B,50,50,50"
DUE = (
    f"{BOOK}|PO-7,Acme,A,2026-12-02,2026-12,30,2,2027-01-01,,"
    "|PO-8,Bolt,B,2026-12-02,2026-12,20,3,2027-01-01,,"
)


def stock(tables):
    return {item.code: sum(lot.quantity for lot in item.lots) for item in problem_of(tables).items}


def faults(*arguments, **more):
    with pytest.raises(InputError) as caught:
        moved(*arguments, **more)
    return caught.value.faults


def test_typed_demand_keeps_its_dates_and_gains_a_period():
    demand = moved(store()).tables.contents["Demand"]
    assert demand.periods == ["2027-02", "2027-03", "2027-04", "2027-05"]
    assert [demand.columns[name][0] for name in demand.periods] == [110, 120, 130, 120]


def test_demand_that_was_typed_beyond_the_plan_comes_in():
    problem = problem_of(moved(store(settings="Setting,Value|Periods,3")).tables)
    assert (problem.calendar.labels[0], problem.items[0].demand) == ("Feb 2027", (110, 120, 130))


def test_with_numbered_periods_all_numbers_fall():
    tables = store(
        demand=NUMBERED,
        stock="Item,Quantity,Expires|A,400,3",
        open_orders="Item,Quantity,Arrives|B,9,3",
        budgets="From,To,Amount|1,1,500|1,3,900",
        locked_orders="Item,Period,Quantity|B,1,70|B,3,60",
        settings="Setting,Value|Budget,3000",
    )
    after = moved(sent(tables)).tables
    assert after.contents["Demand"].periods == ["1", "2", "3", "4"]
    assert rows(after, "Stock", "Item", "Quantity", "Expires") == [("A", 300, 2)]
    assert rows(after, "Open orders", "Arrives") == [(2,)]
    assert rows(after, "Budgets", "From", "To") == [(0, 2)]
    assert rows(after, "Locked orders", "Period", "Quantity") == [(2, 60)]
    assert rows(after, "Order book", "Period", "Due", "Quantity") == [(0, 1, 70)]
    problem = problem_of(after)
    assert (problem.budgeted_periods, problem.budget_charged.committed) == (range(1, 4), 210)


def test_the_budget_stays_with_its_dates():
    after = moved(moved(sent(store(settings="Setting,Value|Budget,3000"))).tables).tables
    assert (after.setting("Budget from"), after.setting("Budget until")) == (
        "2027-01-01",
        "2027-04-30",
    )
    problem = problem_of(after)
    assert (problem.budgeted_periods, problem.budget_charged.spent) == (range(1, 3), 370)
    over = moved(after, periods=2).tables
    assert "limits nothing" in check(over)[0].message
    assert not planned(over).rationed


def test_a_forecast_moves_on_and_learns():
    tables = read_forecast_store()
    after = moved(tables, use="Item,2027-01|A,400|B,50").tables
    before, now = problem_of(tables), problem_of(after)
    assert (before.calendar.labels[0], now.calendar.labels[0]) == ("Jan 2027", "Feb 2027")
    assert now.items[0].demand[0] > before.items[0].demand[1]
    assert problem_of(moved(tables).tables).calendar.labels[0] == "Feb 2027"


def read_forecast_store():
    tables = store(history=HISTORY)
    return tables.with_content(tables.contents["Demand"].of("Demand", {}))


def test_a_count_replaces_all_stock_and_gives_the_use():
    result = moved(store(order_book=DUE, history=HISTORY), count="Item,Quantity on hand|A,45")
    assert (stock(result.tables), result.uncounted) == ({"A": 45, "B": 0}, ("B",))
    assert rows(result.tables, "History", "2027-01") == [(100 + 30 - 45,), (50 + 20,)]
    assert "2 deliveries were not ticked off, and count as received" in said(result)
    assert rows(result.tables, "Order book", "Received", "Status") == [
        (30, "received"),
        (20, "received"),
    ]


@pytest.mark.parametrize(
    "count",
    [
        "Item,Lot,Quantity,Expires|A,x,7,2028-01-31|B,y,8,2028-01-31",
        "Item,Name,Price,Stock on hand|A,Aspirin,9,7|B,Bandage,9,8",
        "Código,Existencias|A,7|B,8",
        "Item,Year,Month,Opening,Received,Distributed,Closing|A,2027,1,100,0,93,7|B,2027,1,50,0,42,8",
    ],
)
def test_a_count_in_any_form_leaves_the_items_as_they_are(count):
    tables = store(stock="Item,Quantity,Expires|A,100,2028-01-31|B,50,2028-01-31")
    after = moved(tables, export=count).tables
    assert stock(after) == {"A": 7, "B": 8}
    assert rows(after, "History", "2027-01") == [(93,), (42,)]
    assert {lot.expiry_date for i in problem_of(after).items for lot in i.lots} == {
        date(2028, 1, 31)
    }
    assert [item.offers[0].price for item in problem_of(after).items] == [2, 3]


def test_a_count_and_the_use_show_a_delivery_that_never_came():
    result = moved(
        store(order_book=DUE), stock="Item,Quantity|A,10|B,25", use="Item,Used|A,90|B,45"
    )
    assert "has not come, for A." in said(result)


def test_what_expired_is_not_use():
    lots = "Item,Quantity,Expires|A,70,2026-12-31|A,160,2027-01-31|A,500,2028-01-31"
    for count in ("A,500,2028-01-31", "A,500,2028-01-31|A,60,2027-01-31|A,70,2026-12-31"):
        after = moved(store(stock=lots), stock=f"Item,Quantity,Expires|{count}").tables
        assert rows(after, "History", "Item", "2027-01")[0] == ("A", 100)


def test_with_no_count_the_stock_is_an_estimate_and_the_use_unknown():
    lots = "Item,Lot,Quantity,Expires|A,old,130,2027-01-31|A,new,40,2027-02-10"
    result = moved(store(stock=lots, order_book=DUE, history=HISTORY))
    assert rows(result.tables, "Stock", "Item", "Lot", "Quantity", "Expires") == [
        ("A", "new", 40, "2027-02-10"),
        ("A", "PO-7", 30, None),
        ("B", "PO-8", 20, None),
    ]
    assert rows(result.tables, "History", "2027-01") == [(None,), (None,)]
    assert result.tables.setting("Stock figures") == "estimated"
    assert moved(result.tables, stock="Item,Quantity|A,1").tables.setting("Stock figures") is None


def test_a_lot_with_no_date_does_not_grow_younger():
    items = "Item,VED,Safety stock,Initial inventory,Useful life|A,Vital,0,900,3|B,Vital,0,50,"
    after = moved(store(input_data=items)).tables
    assert rows(after, "Stock", "Item", "Quantity", "Expires") == [("A", 800, "2027-02-28")]


@pytest.mark.parametrize(
    "file",
    [
        {"history": "Item,2026-12,2027-01|A,100,80|B,50,45"},
        {"use": "Item,2027-01|A,80|B,45"},
        {"use": "Item,Used|A,80|B,45"},
        {"consumption": "Item,Quantity|A,80|B,45"},
        {"use": "Item,Month,Issued|A,2027-01,80|B,2027-01,45"},
        {"january": "Item,1|A,80|B,45"},
        {"january": "Item,Used,Stock on hand|A,80,20|B,45,5"},
    ],
)
def test_use_from_a_file_is_merged_by_period(file):
    after = moved(store(history=HISTORY), **file).tables
    assert rows(after, "History", "2026-10", "2026-12", "2027-01") == [(90, 100, 80), (50, 50, 45)]
    assert stock(after) == {"A": 20, "B": 5}
    assert problem_of(after).items[0].demand[0] == 110


def test_a_numbered_history_keeps_its_place_through_an_unknown_period():
    tables = store(demand=NUMBERED, history="Item,1,2,3|A,1,2,3|B,1,2,3")
    after = moved(moved(tables).tables, history="Item,5|A,7").tables
    assert problem_of(after).items[0].history == (1, 2, 3, None, 7)


def test_receipts_in_part_late_and_cancelled():
    tables = store(order_book=DUE, settings="Setting,Value|Budget,3000|Budget from,2026-12")
    first, second = deliveries_of(tables)
    ticks = {first: Tick(Tick.of(10).receipts, due=date(2027, 3, 1)), second: Tick(cancels=True)}
    after = moved(tables, ticks=ticks).tables
    assert rows(after, "Order book", "Received", "Status", "Due", "First due") == [
        (10, "sent", "2027-03-01", "2027-01-01"),
        (0, "cancelled", "2027-01-01", None),
    ]
    problem = problem_of(after)
    assert [(o.quantity, o.arrives) for i in problem.items for o in i.open_orders] == [(20, 2)]
    assert (problem.budget_charged.spent, problem.budget_charged.committed) == (20, 40)


@pytest.mark.parametrize("name", ["receipts", "grn"])
def test_a_receipts_file_fills_in_the_checklist(name):
    file = "Order number,Item,Received|po-7,A,4|PO-7,A,6|PO-8,B,0"
    result = moved(store(order_book=DUE), **{name: file})
    assert rows(result.tables, "Order book", "Received", "Status") == [(10, "sent"), (0, "sent")]
    assert "2 deliveries are late" in said(result)
    assert [each.units for each in deliveries_of(result.tables)] == [20, 20]


def test_a_new_list_of_open_orders_says_what_has_come():
    old = "Item,Supplier,Quantity,Arrives|A,Zed,8,2027-01-10|B,Zed,9,2027-01-10"
    new = (
        "Item,Supplier,Quantity,Arrives,Order number|A,Acme,25,2027-02-01,PO-7|B,Zed,9,2027-03-01,"
    )
    after = moved(store(order_book=DUE, open_orders=old), open_orders=new).tables
    assert [(each.item, each.units) for each in deliveries_of(after)] == [("A", 25), ("B", 9)]
    assert stock(after) == {"A": 5 + 8, "B": 20}


def test_orders_that_were_not_sent_are_dropped_and_listed():
    result = moved(sent(store(), ["Acme"]))
    assert [(line.item, line.quantity) for line in result.dropped] == [("B", 50)]
    assert "1 order line for 150 was planned and never sent" in said(result)
    assert [(each.item, each.period) for each in planned(result.tables).shortfalls] == [("B", 1)]


def test_several_periods_pass_at_once():
    tables = set_lock(sent(store(history=HISTORY)), "A", "Acme", 3, 500)
    after = moved(tables, periods=2, stock="Item,Quantity|A,0|B,10").tables
    assert rows(after, "History", "2027-01", "2027-02") == [(100, 110), (45, 45)]
    assert ("A", "Acme", 1, 500) in lines(planned(after))
    assert "1 to 4 periods" in faults(tables, periods=5)[0].message


@pytest.mark.parametrize(
    ("file", "place", "answers", "left"),
    [
        (
            {"receipts": "Order number,Item,Received|PO-7,A,30|PO-9,A,5"},
            "A3",
            "stock leave-out",
            (35, 30),
        ),
        ({"receipts": "Order number,Item,Received|PO-7,A,33"}, "C2", "all ordered", (33, 30)),
        ({"stock": "Item,Quantity,Count date|A,7,2026-12-20"}, "C2", "use leave-out", (7, 30)),
    ],
)
def test_a_doubt_is_named_with_its_row_until_it_is_answered(file, place, answers, left):
    tables = store(order_book=DUE)
    (fault,) = faults(tables, **file)
    assert (fault.cell, f"--answer {fault.question}=" in fault.remedy) == (place, True)
    results = (moved(tables, answers={fault.question: a}, **file) for a in answers.split())
    assert tuple(stock(result.tables)["A"] for result in results) == left


def test_last_months_count_is_not_taken_twice():
    count = "Item,Quantity,Count date|A,7,2027-02-02"
    after = moved(store(), stock=count).tables
    assert faults(after, stock=count)[0].question.startswith("old-count/")


@pytest.mark.parametrize(("answer", "figure"), [("new", 60), ("stored", 100)])
def test_history_that_disagrees_is_asked_about(answer, figure):
    tables, file = store(history=HISTORY), "Item,2026-12,2027-01|B,50,45|A,60,80"
    (fault,) = faults(tables, history=file)
    assert (fault.cell, fault.what) == ("B3", "Item A has 60 for 2026-12 here, but 100 is stored.")
    after = moved(tables, answers={fault.question: answer}, history=file).tables
    assert rows(after, "History", "2026-12", "2027-01")[0] == (figure, 80)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ({"notes": "Colour,Size|red,3|blue,4"}, "not recognised"),
        ({"stock": "Item,Quantity"}, "has no rows"),
        ({"stock": "Item,Quantity|AA,4"}, "Item AA is not in Input data"),
        ({"stock": "Item,Quantity|A,lots"}, "lots"),
        ({"history": "Item,2027-01|Z,4"}, "Item Z is not in Input data"),
    ],
)
def test_a_bad_file_stops_the_move(file, words):
    assert words in faults(store(), **file)[0].message


def test_the_workbook_reads_back_as_the_same_tables():
    for demand in ({}, {"demand": NUMBERED}):
        tables = store(settings="Setting,Value|Budget,3000", **demand)
        tables = sent(moved(moved(sent(tables), stock="Item,Quantity|A,5").tables).tables)
        again = read([Source("plan.xlsx", tables_workbook(tables))]).tables
        assert problem_of(again) == problem_of(tables)
        assert again.contents["Order book"] == tables.contents["Order book"]


def test_goods_received_within_a_period_join_the_stock_once():
    tables = store(order_book=DUE, history=HISTORY)
    first, _ = deliveries_of(tables)
    tables = receive(tables, {first: Tick.of(12, date(2027, 1, 9))})
    assert stock(tables) == {"A": 112, "B": 50}
    after = moved(tables, stock="Item,Quantity|A,40|B,0").tables
    assert rows(after, "History", "2027-01")[0] == (100 + 30 - 40,)
    with pytest.raises(InputError, match="only 18 were still to come"):
        receive(tables, {deliveries_of(tables)[0]: Tick.of(19)})


def test_a_receipt_that_may_be_booked_already_is_pointed_out():
    tables, file = store(order_book=DUE), "Order number,Item,Received|PO-7,A,12"
    assert "booked earlier" not in said(moved(tables, receipts=file))
    tables = receive(tables, {deliveries_of(tables)[0]: Tick.of(12, date(2027, 1, 9))})
    assert "booked earlier in this period" in said(moved(tables, receipts=file))


def test_an_order_is_late_once_its_lead_time_has_passed():
    tables = sent(store(), today=date(2027, 1, 20))
    assert [each.is_late(date(2027, 2, 20)) for each in deliveries_of(tables)] == [False, False]
    assert [each.is_late(date(2027, 2, 21)) for each in deliveries_of(tables)] == [True, True]


def test_receipts_give_the_real_lead_time():
    book = (
        f"{BOOK},Received on|1,Acme,A,2026-08-01,2026-08,5,2,2026-09-01,5,,2026-10-03"
        "|2,Acme,A,2026-09-01,2026-09,5,2,2026-10-01,5,,2026-11-05"
        "|3,Acme,A,2026-10-01,2026-10,5,2,2026-11-01,5,,2026-11-01"
        "|4,Bolt,B,2026-10-01,2026-10,5,2,2026-11-01,5,,"
    )
    tables = store(order_book=book)
    (record,) = supplier_records(tables)
    assert (record.supplier, record.periods, record.days, record.extra) == ("Acme", 2, 63, 1)
    assert record.on_time == pytest.approx(1 / 3)
    corrected = correct_lead_times(tables, "Acme", record.extra)
    assert [item.offers[0].lead_time for item in problem_of(corrected).items] == [2, 1]
    assert supplier_records(corrected)[0].extra == 0


WEEKLY = "Item,2027-01-04,2027-01-11,2027-01-18,2027-01-25|A,10,10,10,10|B,5,5,5,5"


def reopened(result):
    return read([Source("next.xlsx", tables_workbook(result.tables))]).tables


def test_the_first_week_of_history_stays_a_week():
    first = reopened(moved(store(demand=WEEKLY), count="Item,Quantity|A,88|B,50"))
    assert problem_of(first).items[0].history == (12,)
    second = reopened(moved(first, history="Item,2027-01-11|A,9|B,4"))
    assert second.contents["History"].periods == ["2027-01-04", "2027-01-11"]
    assert problem_of(second).items[0].history == (12, 9)


def test_a_month_of_use_is_not_taken_for_a_week():
    (fault,) = faults(store(demand=WEEKLY), history="Item,2027-01|A,40|B,20")
    assert "2027-01 is not one of the periods of History" in fault.what


def test_use_keeps_its_period_where_months_start_on_the_15th():
    tables = store(demand=NUMBERED, settings="Setting,Value|Start date,2027-01-15")
    for month, units in (("2027-01", 7), ("2027-02", 8), ("2027-03-15", 9)):
        tables = reopened(moved(tables, history=f"Item,{month}|A,{units}|B,1"))
    assert problem_of(tables).items[0].history == (7, 8, 9)


@pytest.mark.parametrize(
    "old",
    [
        {"order_book": f"{BOOK}|PO-1,Acme,A,2026-05-02,2026-05,900,2,2026-06-01,,"},
        {"open_orders": "Item,Quantity,Arrives,Order number|A,900,2026-06-01,PO-1"},
    ],
)
def test_an_order_past_the_overdue_limit_is_received_only_where_that_is_said(old):
    result = moved(store(**old))
    assert stock(result.tables)["A"] == 0
    assert [each.units for each in deliveries_of(result.tables)] == [900]
    come = moved(store(**old), receipts="Order number,Item,Received|PO-1,A,900")
    assert stock(come.tables)["A"] == 900
