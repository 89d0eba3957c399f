"""Equivalent items: planned as one, and ordered as themselves."""

from io import BytesIO

import openpyxl
import pytest

import planner
from planner.loading import problem_of
from planner.reports.equivalents import members_used
from planner.reports.excel import plan_workbook
from planner.reports.json_plan import plan_json
from planner.reports.purchasing.documents import drafts
from planner.reports.reasons import Why, reasons
from planner.tables import Source, read, set_demand, set_safety_stocks
from tests.sites.districts import monthly, problem, tables_of
from tests.tables.files import errors_in

HEAD = "Item,VED,Price,Pack size,Safety stock,Equivalent group,Counts as"
AMOX = f"{HEAD}|S,Desirable,1,10,0,Amox,|L,Vital,1.5,6,0,Amox,2"
DEMAND = "Item,1,2|S,20,20|L,8,8"


def lines(plan):
    return [
        (o["item"], o["period"], o["packs"], o["quantity"], o["price"])
        for o in plan_json(plan)["orders"]
    ]


def test_the_cheaper_member_is_ordered_in_its_own_packs():
    tables = tables_of(input_data=AMOX, demand=DEMAND)
    plan = planner.solve(problem_of(tables))
    assert lines(plan) == [("L", 1, 3, 18, 1.5), ("L", 2, 3, 18, 1.5)]
    assert [(row["item"], row["issued"]) for row in plan_json(plan)["stock"]] == [("Amox", 36)] * 2
    assert (plan.problem.items[0].ved, plan.costs.purchase) == ("Vital", 54)
    assert planner.orders(plan)[["Item", "Quantity"]].to_numpy().tolist() == [["L", 18]] * 2
    assert [(x.item, x.packs, x.value) for x in drafts(plan, tables)[0].lines] == [("L", 3, 27)]
    book = plan_workbook(plan, tables)
    assert "Equivalent items" in openpyxl.load_workbook(BytesIO(book)).sheetnames
    assert lines(planner.solve(problem_of(read([Source("p.xlsx", book)]).tables))) == lines(plan)


def test_a_cheaper_member_is_no_price_break():
    items = f"{HEAD}|S,Desirable,1,1,0,Amox,|L,Vital,1.5,5,0,Amox,2"
    plan = planner.solve(problem(input_data=items, demand=DEMAND))
    assert {each.line.item for each in reasons(plan)} >= {"L"}
    assert Why.PRICE_BREAK not in {each.why for each in reasons(plan)}


def test_an_equivalent_on_the_shelf_is_used_before_any_is_bought():
    stock = "Item,Lot,Quantity,Expires|L,old,18,1|S,new,36,"
    plan = planner.solve(problem(input_data=AMOX, demand=DEMAND, stock=stock))
    assert not plan.orders
    used = members_used(plan)[["Item", "Lot or supplier", "1", "2"]].fillna(0).to_numpy().tolist()
    assert used == [["L", "old", 18, 0], ["S", "new", 0, 36]]


def test_each_member_has_its_own_line_and_lock_with_one_supplier():
    offers = "Item,Supplier,Price,Supplier capacity|S,Acme,1,30|L,Acme,1.5,5"
    items = "Item,VED,Equivalent to,Counts as|S,V,,|L,V,S,2"
    texts = {"input_data": items, "offers": offers, "demand": "Item,1|S,36"}
    assert sorted(lines(planner.solve(problem(**texts)))) == [
        ("L", 1, 5, 5, 1.5),
        ("S", 1, 26, 26, 1),
    ]
    locked = problem(**texts, locked_orders="Item,Period,Quantity|L,1,4")
    assert sorted(lines(planner.solve(locked))) == [("L", 1, 4, 4, 1.5), ("S", 1, 28, 28, 1)]


def test_each_offer_has_its_members_shelf_life():
    items = "Item,VED,Price,Useful life,Order cost,Equivalent group|A,V,1,1,100,G|B,V,2,,100,G"
    plan = planner.solve(problem(input_data=items, demand="Item,1,2,3|A,10,10,10"))
    assert lines(plan) == [("B", 1, 30, 30, 2)]


def test_a_fee_is_paid_once_for_both_members_and_a_price_keeps_its_currency():
    tables = tables_of(
        input_data="Item,VED,Equivalent to,Counts as|S,V,,|L,V,S,2",
        offers="Item,Supplier,Price,Supplier capacity,Currency|S,Acme,1,30,EUR|L,Acme,1.5,5,EUR",
        suppliers="Supplier,Delivery fee|Acme,7",
        exchange_rates="Currency,Rate|EUR,2",
        settings="Setting,Value|Currency,USD",
        demand="Item,1|S,36",
    )
    plan = planner.solve(problem_of(tables))
    (order,) = drafts(plan, tables)
    assert {(x.item, x.quantity, x.price) for x in order.lines if x.item} == {
        ("S", 26, 1),
        ("L", 5, 1.5),
    }
    assert (order.currency, len(plan.purchase_orders), len(order.lines)) == ("EUR", 1, 3)


@pytest.mark.parametrize(("links", "name"), [("B|C|", "C"), ("B|C|A", "A"), ("|A|B", "A")])
def test_a_chain_or_circle_is_one_group(links, name):
    rows = (f"{code},V,1,{to}" for code, to in zip("ABC", links.split("|"), strict=True))
    items = "|".join(["Item,VED,Price,Equivalent to", *rows, "D,V,1,"])
    found = problem(input_data=items, demand="Item,1|A,1|B,2|C,4|D,8")
    assert [(item.code, item.demand) for item in found.items] == [(name, (7,)), ("D", (8,))]


@pytest.mark.parametrize("units", ["0.5", "0", "-2", "2.5"])
def test_counts_as_is_a_whole_number_above_0(units):
    (error,) = errors_in(tables_of(input_data=AMOX.removesuffix("2") + units, demand=DEMAND))
    assert "G3" in error
    assert "count in the smallest member" in error


@pytest.mark.parametrize(
    ("items", "said"),
    [
        ("Item,Price,Equivalent to|S,1,|L,1,Z", "Item Z is not in Input data"),
        ("Item,Price,Equivalent group|S,1,|L,1,S", "named as an item that is not in it"),
        ("Item,Price,Equivalent to,Storage zone|S,1,,Fridge|L,1,S,", "different storage zones"),
        ("Item,Price,Equivalent to,Fund|S,1,,HIV|L,1,S,", "different funds"),
    ],
)
def test_faults_of_a_group(items, said):
    assert said in " ".join(errors_in(tables_of(input_data=items, demand=DEMAND)))


def test_safety_stocks_add_up_and_the_largest_volume_counts():
    items = (
        "Item,VED,Price,Safety stock,Safety stock (months),Volume,Equivalent group,Counts as"
        "|S,V,1,,2,1,G,|L,V,1,7,,6,G,2"
    )
    (group,) = problem(input_data=items, demand=DEMAND).items
    assert (group.safety_floors, group.volume) == ((2 * 20 + 7 * 2,) * 2, 3)


def test_a_change_of_brand_is_no_fall_in_use():
    history = "Item,1,2,3,4,5,6,7,8|S,40,40,40,40,40,,,|L,,,,,,20,20,20"
    (group,) = problem(input_data=AMOX, history=history).items
    assert (group.history, group.demand[0]) == ((40,) * 8, 40)
    mixed = problem(input_data=AMOX, history="Item,1,2,3|S,40,40,40", demand="Item,1,2|L,5,6")
    assert mixed.items[0].demand == (50, 52)


def test_what_is_set_for_a_group_goes_to_its_members():
    tables = tables_of(input_data=AMOX, demand=DEMAND)
    tables = set_safety_stocks(set_demand(tables, {"Amox": (72, 9)}), {"Amox": 18})
    (group,) = problem_of(tables).items
    assert (group.demand, group.safety_stock) == ((72, 9), 18)


def test_transfers_name_the_real_item_in_whole_units():
    items = "Item,VED,Safety stock,Equivalent group,Counts as|A,V,0,G,|L,V,0,G,4"
    history = monthly("Use", (9, 10, 11), N=[10] * 3, S=[10] * 3)
    plan = planner.solve(
        problem(input_data=items, history=history, stock="Site,Item,Quantity|N,L,9")
    )
    assert plan_json(plan)["transfers"] == [
        {"item": "L", "from": "N", "to": "S", "quantity": 3, "reason": "stockout"}
    ]
