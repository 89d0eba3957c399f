"""The notices about terms, the Suppliers page's figures, and the quantification."""

from io import BytesIO

import openpyxl
import pytest

from planner.domain import Lock, Lot, OpenOrder, OrderCalendar, PeriodBudget, Supplier, Ved
from planner.domain.disruptions import with_dearer_supplier, without_supplier
from planner.optimize import solve
from planner.reports import frames as plan_frames
from planner.reports.attention import attention
from planner.reports.excel import plan_workbook
from planner.reports.json_plan import plan_json
from planner.reports.quantification import quantify, statement
from planner.reports.suppliers import frames
from tests.builders import item, offer, orders, problem
from tests.cycle.stores import planned, store
from tests.optimize import joint_stores


def needed(demand, *offers, **facts):
    return item(demand, *offers or [offer()], **{"holding_cost": 0.01, "stockout_cost": 9} | facts)


def plan_of(*items, limits=None, **terms):
    suppliers = (Supplier("Acme", **terms),)
    return solve(
        problem(*items, suppliers=suppliers, budget_includes_holding=False, **limits or {})
    )


def said(plan):
    return " ".join(notice.text for notice in attention(plan))


@pytest.mark.parametrize(
    ("one", "terms", "text"),
    [
        (needed([5, 5]), {"minimum_value": 30}, "buys ahead or beyond need from Acme in period 1"),
        (
            needed([5], locks=(Lock("Acme", 1, 5),)),
            {"minimum_value": 30},
            "is below its minimum value of 30: its locked lines come to 5",
        ),
        (
            needed([5], offer(capacity=9)),
            {"minimum_value": 30},
            "no order to Acme can reach its minimum value of 30",
        ),
        (
            needed([5, 5, 5], offer(calendar=OrderCalendar(2, 2))),
            {},
            "Acme takes orders only in period 2 and every 2 periods after it",
        ),
        (needed([5, 5], offer(valid_from=2)), {}, "no offer holds in period 1"),
        (needed([5, 5], offer(valid_to=1)), {}, "The last offer for item A ends with period 1"),
    ],
)
def test_notices(one, terms, text):
    assert text in said(plan_of(one, **terms))


def test_an_order_that_needs_no_raising_is_not_said_to():
    assert "buys ahead" not in said(plan_of(needed([40, 40]), minimum_value=30))


def test_rationing_names_the_fund_only_where_that_is_short():
    def text(fund, overall):
        limits = {"period_budgets": (PeriodBudget(1, 1, fund, fund="Malaria"),), "budget": overall}
        return said(plan_of(needed([10], fund="Malaria"), limits=limits))

    assert "there is not enough money in the fund Malaria" in text(6, 99)
    assert "Raise the fund Malaria: Budget for period 1 to 10." in text(6, 99)
    assert "Malaria" not in text(99, 6)


def test_fees_are_in_every_total():
    plan = plan_of(needed([5, 5], offer(order_cost=1)), delivery_fee=4)
    document, budget = plan_json(plan), plan_frames.budget_by_period(plan)
    assert document["purchase_orders"] == [{"supplier": "Acme", "period": 1, "value": 10, "fee": 4}]
    assert document["costs"]["ordering"] == 5
    assert list(budget["Purchases"] + budget["Order costs"]) == list(budget["Spend"]) == [15, 0]


def two_suppliers():
    alone = needed([5] * 4, ved=Ved.VITAL, useful_life=1, locks=(Lock("Acme", 2, 5),))
    either = needed([5] * 4, offer(), offer(2, "Bolt"), code="B", useful_life=1)
    return plan_of(alone, either, delivery_fee=1)


def test_the_overview():
    plan = two_suppliers()
    rows = frames.overview(plan, {"acme": 0.5}).set_index("Supplier")
    names = ["Orders", "Goods", "Fees", "Only source of", "On time (%)"]
    assert rows.loc["Acme", names].tolist() == [4, 40, 4, 1, 50]
    assert frames.only_source(plan, "Acme")["Item"].tolist() == ["A"]


def test_who_goes_short_without_a_supplier():
    before = two_suppliers()
    after = solve(without_supplier(before.problem, "Acme", range(2, 4)))
    short = frames.newly_short(before, after)
    assert short[["Item", "Period", "More units short"]].to_numpy().tolist() == [["A", 2, 10]]
    assert frames.consequences(before, after).startswith(
        "Items that go short: 1, of which 1 are Vital. The plan spends 2 less."
    )


def test_a_price_rise_is_bought_ahead_of():
    before = plan_of(needed([5, 5, 5], useful_life=2))
    after = solve(with_dearer_supplier(before.problem, "Acme", 0.5, first=2))
    assert orders(after) == [("A", 1, 10), ("A", 3, 5)]
    assert "The plan spends 2.50 more." in frames.consequences(before, after)


def test_a_quantification_by_hand():
    stock = {"lots": (Lot(30, expires=1),), "open_orders": (OpenOrder(5, 2),), "safety_stock": 4}
    vital = needed([10, 20], offer(2), ved=Ved.VITAL, **stock)
    plan = plan_of(vital, needed([10, 10], code="B"), delivery_fee=3, limits={"budget": 51})
    request = quantify(plan)
    assert request.items.iloc[:, 3:].to_numpy().tolist() == [
        [30, 30, 20, 5, 4, 19, 38, 30, 8],
        [20, 0, 0, 0, 0, 20, 20, 18, 2],
    ]
    assert request.amounts == (61, 51, 10)
    assert statement(request).endswith("cost 61. Of that, 51 is funded, and the gap is 10.")


def test_what_falls_after_the_budget_is_not_funded():
    plan = plan_of(needed([5, 7], useful_life=1), limits={"budget": 99, "unbudgeted_periods": 1})
    assert quantify(plan).amounts == (12, 5, 7)


def adds_up(request):
    rows = request.items
    wanted = (
        rows["Need"] - rows.get("Need not met", 0) + rows["Will expire"] + rows["Stock to end with"]
    )
    assert list(wanted - rows["On hand"] - rows["On order"]) == list(rows["Quantity to buy"])
    assert list(rows["Funded"] + rows["Gap"]) == pytest.approx(list(rows["Cost"]))
    costs = request.unrationed.costs
    assert not request.unrationed.rationed
    for frame in request.totals:
        assert frame.iloc[-1, 1:].tolist() == pytest.approx(request.amounts)
        assert frame.iloc[:-1, 1:].sum().tolist() == pytest.approx(request.amounts)
        assert frame["Cost"].iloc[-1] == pytest.approx(costs.purchase + costs.ordering)


@pytest.mark.parametrize("seed", range(6))
def test_it_adds_up_across_and_to_the_unrationed_plan(seed):
    case = joint_stores.limited(joint_stores.store(seed), seed, 0.6)
    adds_up(quantify(solve(case, find_needed=False)))


def test_with_a_look_ahead_and_in_the_workbook():
    tables = store(
        input_data="Item,VED,Initial inventory,Fund|A,Vital,100,=Malaria|B,Desirable,50,",
        budgets="From,To,Amount,Fund|1,4,500,=Malaria",
        open_orders="Item,Quantity,Arrives|B,20,5",
    )
    plan = planned(tables)
    adds_up(request := quantify(plan))
    sheet = openpyxl.load_workbook(BytesIO(plan_workbook(plan, tables)))["Quantification"]
    rows = {row[0].value: row for row in sheet.iter_rows()}
    assert [cell.value for cell in rows["Total"][-3:]] == pytest.approx(request.amounts)
    assert (rows["=Malaria"][0].data_type, rows["=Malaria"][-2].value) == ("s", 500)


def test_a_plan_with_no_orders():
    plan = solve(problem(item([0])))
    assert (quantify(plan).amounts, frames.overview(plan).empty) == ((0, 0, 0), True)
