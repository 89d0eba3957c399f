"""Seeded districts from files to the next period, judged by their JSON and tables alone."""

from collections import Counter
from random import Random

import pytest

from planner.cycle.transferring import confirm_transfers
from planner.reports.json_plan import plan_json
from tests.cycle.stores import moved, planned, rows
from tests.sites.districts import tables_of


def drawn(seed):
    draw = Random(seed)
    sites = [f"S{n}" for n in range(draw.randint(2, 5))]
    store = ["Depot"] * draw.randint(0, 1)
    terms = {code: f"{code},V,2,{draw.choice((1, 4))},9,{draw.randint(0, 30)}" for code in "ABC"}
    demand = {(s, code): [draw.randint(0, 20) for _ in range(3)] for s in sites for code in "AC"}
    lots = [
        f"{site},{code},{lot},{draw.randint(0, 25)},{expires}"
        for site in (*sites, *store)
        for code in "ABC"
        for lot, expires in (("X", 1), ("Y", 2), ("Z", ""))
        if draw.random() < 0.4
    ]
    texts = {
        "input_data": "Item,VED,Price,Pack size,Lead time,Safety stock,Equivalent to,Counts as"
        f"|{terms['A']},,|{terms['B']},A,3|{terms['C']},,",
        "demand": "Site,Item,1,2,3|"
        + "|".join(",".join(map(str, (*key, *units))) for key, units in demand.items()),
        "stock": "|".join(["Site,Item,Lot,Quantity,Expires", f"{sites[0]},C,Z,1,", *lots]),
        "open_orders": f"Item,Quantity,Arrives|{draw.choice('ABC')},{draw.randint(1, 40)},1",
        "sites": "Site,Region,Kind|"
        + "|".join(
            [*(f"{s},{draw.choice('NS')}," for s in sites), *(f"{s},,store" for s in store)]
        ),
    }
    return tables_of(**texts), {key: units[0] for key, units in demand.items()}, store


@pytest.mark.parametrize("seed", range(30))
def test_transfers_fit_the_stock_and_meet_all_the_demand_that_can_be_met(seed):
    tables, demand, store = drawn(seed)
    plan = planned(tables)
    held = Counter()
    for site, code, units in rows(tables, "Stock", "Site", "Item", "Quantity"):
        held[site, code] += units
    for code, units in rows(tables, "Open orders", "Item", "Quantity"):
        held[next(iter(store), None), code] += units
    transfers = plan_json(plan)["transfers"]
    for each in transfers:
        held[each["from"], each["item"]] -= each["quantity"]
    assert min(held.values()) >= 0
    assert not any(units for (site, _), units in held.items() if site is None)
    for each in transfers:
        held[each["to"], each["item"]] += each["quantity"]
    short = sum(max(0, units - held[key]) for key, units in demand.items() if key[1] == "C")
    assert short == plan.items[1].ledger[0].short

    confirmed = confirm_transfers(tables, plan).tables
    again = [each for each in plan_json(planned(confirmed))["transfers"] if each.get("confirmed")]
    assert sum(each["quantity"] for each in again) == sum(each["quantity"] for each in transfers)
    after = moved(confirmed).tables
    for site, code, units in rows(after, "Stock", "Site", "Item", "Quantity"):
        assert code != "C" or units <= max(0, held[site, code] - demand.get((site, code), 0))
    assert planned(after).problem.district
