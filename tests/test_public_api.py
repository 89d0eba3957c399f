"""Users' code relies on all of this. Add to it, and never change or remove anything."""

import inspect

import pytest

import planner
from planner.samples import HOSPITAL

PARAMETERS = {
    "load": ["paths"],
    "solve": ["problem", "gap", "time_limit", "cache", "progress", "cancel"],
    "headline": ["plan"],
    "orders": ["plan", "period"],
    "stock": ["plan", "item"],
    "shortfalls": ["plan"],
    "simulate": ["plan", "runs", "seed", "progress", "cancel"],
    "risk_table": ["result", "policy"],
    "optimum_safety_stocks": ["plan", "runs", "seed", "progress", "cancel"],
    "safety_stock_table": ["result"],
    "backtest": ["problem", "periods"],
    "check": ["paths"],
    "forecast": ["paths", "periods"],
    "safety_stock": ["plan", "runs", "seed", "progress", "cancel"],
    "send": ["paths", "output", "suppliers", "pdf", "today", "answers"],
    "next_period": ["path", "updates", "output", "periods", "today", "answers"],
    "template": ["path"],
    "transfer": ["paths", "output", "pdf"],
    "transfer_table": ["plan"],
}
TYPES = ["AuditError", "InputError", "Plan", "Problem"]


def test_the_names():
    assert sorted(planner.__all__) == sorted([*PARAMETERS, *TYPES])
    assert all(inspect.isclass(getattr(planner, name)) for name in TYPES)
    assert set(planner.__all__) < set(dir(planner))
    assert planner.next is planner.next_period
    assert not hasattr(planner, "solv")


@pytest.mark.parametrize("name", PARAMETERS)
def test_the_parameters(name):
    parameters = list(inspect.signature(getattr(planner, name)).parameters)
    assert parameters[: len(PARAMETERS[name])] == PARAMETERS[name]


def test_three_lines_give_data_frames():
    plan = planner.solve(planner.load(HOSPITAL.path))
    assert (plan.status, plan.total_cost, plan.gap) == ("met", 26_463_352, 0)
    assert planner.orders(plan)["Value"].sum() == plan.costs.purchase
    columns = {
        planner.orders: "Item, Name, VED, Supplier, Period, Arrives, Packs, Pack size, Quantity, "
        "Price, Value, Order cost, Locked",
        planner.stock: "Item, Name, Period, Opening, Received, Demand, Issued, Short, Expired, "
        "Closing, Safety stock",
        planner.shortfalls: "Item, Name, VED, Period, Below, Quantity, Cause",
    }
    for frame, names in columns.items():
        assert ", ".join(frame(plan).columns) == names


def test_bad_input_raises_with_its_faults(tmp_path):
    with pytest.raises(planner.InputError) as raised:
        planner.load(tmp_path / "missing.xlsx")
    assert "missing.xlsx" in str(raised.value.faults[0])
