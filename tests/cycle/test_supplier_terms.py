import pytest

from planner.loading import problem_of
from planner.reports.purchasing.documents import drafts, sent_orders
from tests.cycle.stores import DATED, NUMBERED, lines, moved, planned, rows, sent, store


def abroad():
    return store(
        offers="Item,Supplier,Price,Currency,Lead time,Shelf life on delivery|A,Acme,2.1,EUR,1,"
        "2|B,Bolt,3,,1,",
        suppliers="Supplier,Delivery fee|Acme,54|Bolt,",
        exchange_rates="Currency,Rate|EUR,1.08",
        settings="Setting,Value|Currency,USD|Budget,9000|After the last period,ends",
    )


def test_an_order_is_in_the_suppliers_currency_with_its_fee_as_a_line():
    tables = abroad()
    draft, own = drafts(planned(tables), tables)
    assert [(line.item, line.price) for line in draft.lines] == [("A", 2.1), ("", 50)]
    assert (draft.currency, own.currency) == ("EUR", "USD")
    assert draft.total == round(draft.lines[0].quantity * 2.1 + 50, 2)

    booked = sent(tables)
    later_rate = booked.with_content(
        booked.contents["Exchange rates"].with_cells({(0, "Rate"): 2.0})
    )
    again = sent_orders(later_rate, problem_of(later_rate))[0]
    assert (again.currency, again.total) == ("EUR", draft.total)


def test_sending_books_the_fee_and_changes_nothing_else():
    tables = abroad()
    before, booked = planned(tables), sent(tables)
    after = planned(booked)
    assert (None, 54) in rows(booked, "Order book", "Item", "Price")
    assert lines(after) == [line for line in lines(before) if line[2] > 1]
    assert after.problem.budget_charged.total == pytest.approx(before.spend_by_period[0], abs=0.01)


def test_a_short_dated_delivery_keeps_its_shelf_life():
    booked = sent(abroad())
    assert problem_of(booked).items[0].open_orders[0].expires == 3
    assert [lot.expires for lot in problem_of(moved(booked, 2).tables).items[0].lots] == [1]


@pytest.mark.parametrize("demand", [DATED, NUMBERED])
def test_a_calendar_and_a_price_keep_their_dates(demand):
    tables = store(
        demand=demand,
        offers="Item,Supplier,Price,Valid from,Valid to|A,Acme,2,,3|A,Acme,3,4,|B,Bolt,3,,",
        suppliers="Supplier,Order every|Acme,3|Bolt,",
    )
    for first, last in ((3, 2), (2, 1)):
        tables = moved(sent(tables)).tables
        offer = problem_of(tables).items[0].offers[0]
        assert (offer.calendar.first, offer.valid_to) == (first, last)
