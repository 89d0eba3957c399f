from dataclasses import replace

import pytest

from planner.domain import (
    Calendar,
    Item,
    Offer,
    OrderCalendar,
    OrderLine,
    Plan,
    Problem,
    audit,
    replay,
)

OFFER = Offer("Acme", 1.0, pack_size=10, capacity=105, minimum=20)


@pytest.mark.parametrize(
    ("terms", "largest", "rule"),
    [
        ({"valid_from": 3, "valid_to": 4}, [0, 0, 100, 100, 0], "validity"),
        ({"calendar": OrderCalendar(every=2, first=3)}, [0, 0, 100, 0, 100], "calendar"),
        ({"capacity_left": ((1, 35), (2, 15), (3, 0))}, [30, 0, 0, 100, 100], "supplier capacity"),
    ],
)
def test_an_offer_is_closed_or_limited_by_period(terms, largest, rule):
    offer = replace(OFFER, **terms)
    assert [offer.largest_order_in(period) for period in range(1, 6)] == largest

    item = Item("A", (0,) * 5, (offer,))
    ordered = replay(item, [OrderLine("A", offer, 1, 40)], item.demand)
    [breach] = audit(Plan(Problem((item,), Calendar.numbered(5)), (ordered,)))
    assert f"period 1: {rule}:" in breach
