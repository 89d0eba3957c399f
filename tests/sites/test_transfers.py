"""From files to transfers, in cases that can be checked by hand."""

from planner import solve
from planner.reports.attention import warnings
from planner.reports.json_plan import plan_json
from tests.sites.districts import monthly, problem, transfers

TEN_EACH = "Site,Item,1,2,3|N,A,10,10,10|S,A,10,10,10"
STOCK = "Site,Item,Quantity"
LOTS = "Site,Item,Lot,Quantity,Expires"
DECISIONS = "Item,From,To,Decision,Quantity"


def test_a_site_that_would_run_out_gets_only_what_it_needs():
    assert transfers(demand=TEN_EACH, stock=f"{STOCK}|N,A,90|S,A,4") == {("N", "S", 6, "stockout")}


def test_too_little_is_shared_by_demand():
    demand = "Site,Item,1|N,A,60|S,A,30|W,A,10"
    assert transfers(demand=demand, stock=f"{STOCK}|N,A,50") == {
        ("N", "S", 15, "stockout"),
        ("N", "W", 5, "stockout"),
    }


def test_a_lot_goes_where_it_is_used_before_its_date():
    plan = solve(problem(demand=TEN_EACH, stock=f"{LOTS}|N,A,L1,35,2|S,A,L2,50,"))
    assert plan_json(plan)["transfers"] == [
        {
            **{"item": "A", "from": "N", "to": "S", "quantity": 15, "reason": "expiry"},
            **{"lot": "L1", "expires": 2},
        }
    ]


def test_a_site_gives_the_lot_it_would_use_first_if_it_keeps_another():
    demand = "Site,Item,1,2|N,A,10,0|S,A,0,10|W,A,0,0"
    stock = f"{LOTS}|N,A,L2,10,2|N,A,L9,10,|W,A,L1,10,1"
    assert transfers(demand=demand, stock=stock) == {
        ("W", "N", 10, "expiry"),
        ("N", "S", 10, "expiry"),
    }


def test_months_of_stock_come_from_the_store_first_and_then_from_the_region():
    demand = f"{TEN_EACH}|W,A,10,10,10"
    sites = "Site,Region,Months of stock,Kind|N,a,2,|S,b,2,|W,b,2,|Depot,,,store"
    stock = f"{STOCK}|N,A,500|S,A,10|W,A,100|Depot,A,12"
    assert transfers(demand=demand, sites=sites, stock=stock) == {
        ("Depot", "S", 12, "top_up"),
        ("W", "S", 8, "top_up"),
    }


def test_the_safety_stock_is_shared_by_demand():
    items = "Item,VED,Price,Lead time,Safety stock|A,V,2,9,40"
    demand = "Site,Item,1,2|N,A,30,30|S,A,10,10"
    found = transfers(input_data=items, demand=demand, stock=f"{STOCK}|N,A,200|S,A,10")
    assert found == {("N", "S", 10, "top_up")}


def test_moves_are_whole_packs_unless_that_would_leave_a_site_short():
    items = "Item,VED,Price,Lead time,Safety stock,Pack size|A,V,2,9,0,25"
    for has, moved in ((90, 25), (22, 6)):
        found = transfers(input_data=items, demand=TEN_EACH, stock=f"{STOCK}|N,A,{has}|S,A,4")
        assert found == {("N", "S", moved, "stockout")}


def test_a_trifle_is_moved_only_against_a_stock_out():
    found = transfers(
        demand=f"{TEN_EACH}|W,A,10,10,10",
        sites="Site,Months of stock|N,1|S,1|W,1",
        stock=f"{STOCK}|N,A,90|S,A,15|W,A,9",
        settings="Setting,Value|Smallest transfer,100",
    )
    assert found == {("N", "W", 11, "stockout")}


def test_deliveries_go_to_the_store_or_else_straight_to_the_sites():
    orders = "Item,Quantity,Arrives|A,40,1"
    demand = "Site,Item,1,2|N,A,15,15|S,A,5,5"
    assert transfers(demand=demand, open_orders=orders) == {
        (None, "N", 30, "stockout"),
        (None, "S", 10, "stockout"),
    }
    assert transfers(demand=demand, open_orders=orders, sites="Site,Kind|N,|S,|D,store") == {
        ("D", "N", 15, "stockout"),
        ("D", "S", 5, "stockout"),
    }
    to_north = "Site,Item,Quantity,Arrives|N,A,40,1"
    assert transfers(demand=demand, open_orders=to_north) == {("N", "S", 5, "stockout")}


def test_what_is_bought_for_period_1_is_sent_on():
    items = "Item,VED,Price,Safety stock|A,V,2,0"
    found = transfers(input_data=items, demand=TEN_EACH, stock=f"{STOCK}|N,A,10|S,A,3")
    assert found == {(None, "S", 7, "stockout")}


def test_an_old_balance_is_kept_and_gives_nothing():
    report = monthly(
        "Use,Closing stock",
        (9, 10, 11),
        N=("10,500", "10,490", None),
        S=("10,20", "10,10", "10,0"),
        W=("10,60", "10,50", "10,40"),
    )
    assert [lot.quantity for lot in problem(history=report).items[0].lots] == [530]
    assert transfers(history=report) == {("W", "S", 10, "stockout")}


def test_a_way_that_is_struck_out_is_planned_around():
    texts = {"demand": f"{TEN_EACH}|W,A,10,10,10", "stock": f"{STOCK}|N,A,90|W,A,30"}
    assert transfers(**texts) == {("N", "S", 10, "stockout")}
    struck = f"{DECISIONS}|A,N,S,struck out,"
    assert transfers(**texts, transfer_decisions=struck) == {("W", "S", 10, "stockout")}


def test_a_confirmed_transfer_stands_as_far_as_the_giver_has_it():
    texts = {"demand": f"{TEN_EACH}|W,A,0,0,0", "stock": f"{STOCK}|N,A,90|W,A,4"}
    confirmed = f"{DECISIONS}|A,W,S,confirmed,7"
    assert transfers(**texts, transfer_decisions=confirmed) == {
        ("W", "S", 4, "stockout"),
        ("N", "S", 6, "stockout"),
    }
    said = warnings(solve(problem(**texts, transfer_decisions=confirmed)))
    assert any("to S lacks 3 units" in each for each in said)


def test_a_store_with_one_site_sees_none_of_this():
    for demand in ("Item,1|A,10", "Site,Item,1|N,A,10"):
        plan = solve(problem(demand=demand, stock="Location,Item,Quantity|B1,A,3|B2,A,9"))
        assert (plan.problem.district, plan_json(plan)["transfers"]) == (None, [])
        assert plan.items[0].ledger[0].opening == 12
        assert not any("site" in each for each in warnings(plan))
