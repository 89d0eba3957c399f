from dataclasses import replace

import pytest

from planner.cycle import cancel_order, reopen, send_orders
from planner.domain.split import shares_in
from planner.loading import problem_of
from planner.optimize import least_limits, solve
from planner.reports.attention import attention
from planner.reports.budgets import accounts
from planner.reports.json_plan import plan_json
from planner.tables import Adjustments, InputError, check, set_lock, set_setting, with_answers
from tests.cycle.stores import BOOK, NUMBERED, TODAY, lines, moved, planned, rows, sent, store


def figures(plan):
    return [(a.amount, a.spent, a.committed, a.planned, a.left) for a in accounts(plan)]


def test_sending_books_period_1_with_a_number_for_each_supplier():
    columns = BOOK.split(",")
    assert rows(sent(store()), "Order book", *columns) == [
        ("PO-0001", "Acme", "A", "2027-01-05", "2027-01", 110, 2, "2027-02-01", 0, "sent"),
        ("PO-0002", "Bolt", "B", "2027-01-05", "2027-01", 50, 3, "2027-02-01", 0, "sent"),
    ]


@pytest.mark.parametrize("changes", [{}, {"demand": NUMBERED}])
def test_it_changes_nothing_else_in_the_plan(changes):
    tables = store(settings="Setting,Value|Budget,2000", **changes)
    before, after = planned(tables), planned(sent(tables))
    assert lines(after) == [line for line in lines(before) if line[2] > 1]
    assert [each.ledger for each in after.items] == [each.ledger for each in before.items]
    (amount, _, _, was_planned, left), now = figures(before)[0], figures(after)[0]
    assert now == (amount, 0, 370, was_planned - 370, left)


def test_sending_twice_books_once():
    tables = store()
    plan = planned(tables)
    once = send_orders(tables, plan, TODAY).tables
    for again in (send_orders(once, plan, TODAY), send_orders(once, planned(once), TODAY)):
        assert (again.tables, again.numbers) == (once, {})


def test_one_supplier_can_be_sent_and_an_unknown_one_is_refused():
    assert rows(sent(store(), ["bolt"]), "Order book", "Order number", "Item") == [("PO-0001", "B")]
    with pytest.raises(InputError, match="The suppliers are Acme and Bolt"):
        sent(store(), ["Blot"])


def test_a_sent_line_fulfils_its_lock():
    tables = sent(set_lock(store(), "A", "Acme", 1, 300))
    assert [line for line in lines(planned(tables)) if line[2] == 1] == []


def test_a_supplier_is_closed_until_it_is_reopened_with_the_capacity_that_is_left():
    offers = "Item,Supplier,Price,Lead time,Supplier capacity|A,Acme,2,1,150|B,Bolt,3,1,"
    tables = sent(store(offers=offers))
    demand = tables.contents["Demand"].with_cells({(0, "2027-02"): 400.0})
    tables = tables.with_content(demand)
    assert ("A", 1) not in [(line[0], line[2]) for line in lines(planned(tables))]
    assert (
        "is sent, and has no line"
        in check(
            set_lock(
                sent(
                    store(offers="Item,Supplier,Price,Lead time|A,Acme,2,1|B,Bolt,3,1|B,Acme,9,1")
                ),
                "B",
                "Acme",
                1,
                5,
            )
        )[0].message
    )
    reopened = reopen(tables, "acme")
    assert lines(planned(reopened))[0] == ("A", "Acme", 1, 40)
    again = sent(reopened)
    assert rows(again, "Order book", "Order number", "Quantity")[-1] == ("PO-0003", 40)
    assert sent(again) == again


def test_a_cancelled_order_is_planned_again_under_a_new_number():
    tables = cancel_order(sent(store(settings="Setting,Value|Budget,2000")), "po-0002")
    assert figures(planned(tables))[0][1:3] == (0, 220)
    assert rows(sent(tables), "Order book", "Order number", "Status") == [
        ("PO-0001", "sent"),
        ("PO-0002", "cancelled"),
        ("PO-0003", "sent"),
    ]


def test_numbers_go_on_in_the_form_of_the_book():
    book = f"{BOOK}|2026/099,Acme,A,2026-10-01,2026-10,5,2,2026-11-01,5,"
    assert rows(sent(store(order_book=book)), "Order book", "Order number")[1:] == [
        ("2026/100",),
        ("2026/101",),
    ]


def test_each_budget_is_charged_with_the_lines_of_its_periods():
    book = (
        f"{BOOK}|1,Acme,A,2026-11-02,2026-11,10,2,2026-12-01,10,"
        "|2,Acme,A,2026-12-02,2026-12,30,2,2027-01-01,5,"
        "|2,Acme,,2026-12-02,2026-12,1,7,,,"
        "|3,Bolt,B,2026-12-02,2026-12,40,3,2027-01-01,4,cancelled"
    )
    settings = "Setting,Value|Budget,5000|Budget from,2026-11-01|Budget spent,100"
    budgets = "From,To,Amount,Spent|2026-12,2027-02,3000,1|2027-03,2027-04,2000,"
    plan = planned(store(order_book=book, settings=settings, budgets=budgets))
    assert [each[:3] for each in figures(plan)] == [(5000, 142, 57), (3000, 23, 57), (2000, 0, 0)]
    assert [each["spent"] for each in plan_json(plan)["budgets"]] == [199, 80, 0]
    assert [order.quantity for item in plan.problem.items for order in item.open_orders] == [25]


def test_what_it_would_take_is_the_whole_budget():
    tables = store(demand=NUMBERED, settings="Setting,Value|Budget,1000|Budget spent,400")
    plan = planned(tables)
    assert (plan.rationed, plan.needed.budget) == (True, 400 + 2 * 360 + 3 * 150)
    assert least_limits(plan.problem).budget == plan.needed.budget
    assert sum(plan.spend_by_period) <= 600
    assert not planned(set_setting(tables, "Budget", plan.needed.budget)).rationed


def test_a_budget_that_is_overspent_buys_nothing_and_says_so():
    plan = planned(store(demand=NUMBERED, settings="Setting,Value|Budget,100|Budget spent,130"))
    assert lines(plan) == []
    assert any("The budget is overspent by 30" in notice.text for notice in attention(plan))


def test_periods_after_the_budget_are_next_years():
    plan = planned(store(demand=NUMBERED, settings="Setting,Value|Budget,370|Budget until,1"))
    assert (plan.status, figures(plan)) == ("met", [(370, 0, 0, 370, 0)])
    assert any("next budget will need 800 for periods 2 to 4" in n.text for n in attention(plan))


def test_a_split_shares_what_is_left():
    tables = sent(store(demand=NUMBERED, settings="Setting,Value|Budget,2370"))
    problem = problem_of(tables, Adjustments(budget_every=2))
    assert [share.amount for share in shares_in(problem)] == [1000, 1000]
    assert [use.limit.allowed for use in solve(problem).limit_use] == [2000, 1000, 1000]
    assert shares_in(replace(problem, budget=1.0)) == ()


def on_order(tables):
    return [order.quantity for order in problem_of(tables).items[0].open_orders]


BOOKED = f"{BOOK}|PO-7,Acme,A,2026-12-02,2026-12,30,2,2027-02-01,,"


def test_an_open_order_with_the_number_takes_the_lines_place():
    listed = "Item,Quantity,Arrives,PO number|A,12,2027-03-01,po-7|A,5,2027-03-01,X"
    assert on_order(store(order_book=BOOKED, open_orders=listed)) == [12, 5]


@pytest.mark.parametrize(("answer", "units"), [("same", [30]), ("both", [30, 30])])
def test_one_that_only_looks_the_same_is_asked_about(answer, units):
    tables = store(order_book=BOOKED, open_orders="Item,Supplier,Quantity,Arrives|A,ACME,30,2")
    (fault,) = check(tables)
    assert (fault.is_error, fault.cell, fault.question) == (True, "C2", "same-order/po-7/a")
    assert on_order(with_answers(tables, {fault.question: answer})) == units


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("1,Acme,A,2026-12-02,1,30,2,2,31,", "I2", "31 are received of the 30"),
        ("1,Acme,A,2026-12-02,1,30,2,,,", "H2", "has no due date"),
        ("1,Acme,A,2026-12-02,1,30,,2,,", "G2", "Price is blank"),
        ("1,Acme,Z,2026-12-02,1,30,2,2,,", "C2", "Item Z is not in Input data"),
        ("1,Acme,A,2026-12-02,1,30,2,2,,lost", "J2", "sent, received or cancelled"),
    ],
)
def test_a_bad_line_is_named(row, cell, words):
    (fault,) = (each for each in check(store(order_book=f"{BOOK}|{row}")) if each.is_error)
    assert fault.cell == cell
    assert words in fault.message


def test_an_order_that_was_open_before_sending_is_not_taken_for_the_one_sent():
    tables = sent(
        store(
            input_data="Item,VED,Safety stock|A,Vital,0|B,Vital,0",
            demand="Item,1,2,3|A,100,100,100|B,0,0,0",
            open_orders="Item,Supplier,Quantity,Arrives|A,Acme,100,1",
        )
    )
    assert [order.arrives for order in problem_of(tables).items[0].open_orders] == [1, 2]
    with pytest.raises(InputError, match="looks the same"):
        moved(tables, open_orders="Item,Supplier,Quantity,Arrives|A,Acme,100,2")


@pytest.mark.parametrize(("period", "is_said"), [("2027-01", True), ("2026-12", False)])
def test_a_receipt_that_is_only_typed_into_the_book_is_no_stock(period, is_said):
    tables = store(order_book=f"{BOOK}|PO-1,Acme,A,,{period},30,2,2027-01-01,30,")
    assert any("marked as received, for item A" in f.what for f in check(tables)) == is_said
