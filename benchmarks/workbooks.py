"""A generated store as a workbook."""

from pathlib import Path

from openpyxl import Workbook

from planner.domain import Problem

_HEADERS = {
    "Input data": "Item,VED,Safety stock,Useful life,Inventory cost,Stock-out cost,"
    "Service level (%),Volume,Storage zone",
    "Offers": "Item,Supplier,Price,Pack size,Supplier capacity,Minimum order,Lead time,Order cost",
    "Stock": "Item,Quantity,Expires",
    "Open orders": "Item,Quantity,Arrives",
    "Locked orders": "Item,Supplier,Period,Quantity",
    "Budgets": "From,To,Amount",
    "Storage": "Zone,Capacity",
    "Settings": "Setting,Value",
    "Demand": "Item",
}


def write_store(problem: Problem, path: Path) -> None:
    book = Workbook(write_only=True)
    sheets = {name: book.create_sheet(name) for name in _HEADERS}

    def add(sheet: str, *cells: object) -> None:
        sheets[sheet].append(cells)

    for name, header in _HEADERS.items():
        add(name, *header.split(","), *(range(1, problem.periods + 1) if name == "Demand" else ()))
    add("Settings", "Budget", problem.budget)
    add("Settings", "Warehouse capacity", problem.warehouse)
    for budget in problem.period_budgets:
        add("Budgets", budget.first, budget.last, budget.amount)
    for zone in problem.zones:
        add("Storage", zone.name, zone.capacity)
    for item in problem.items:
        code, costs = item.code, (item.holding_cost, item.stockout_cost)
        stock, space = (item.safety_stock, item.useful_life), (item.volume, item.zone or None)
        add("Input data", code, item.ved.value, *stock, *costs, 100 * item.service_level, *space)
        add("Demand", code, *item.demand)
        for offer in item.offers:
            terms = (offer.capacity, offer.minimum, offer.lead_time, offer.order_cost)
            add("Offers", code, offer.supplier, offer.price, offer.pack_size, *terms)
        for lot in item.lots:
            add("Stock", code, lot.quantity, lot.expires)
        for due in item.open_orders:
            add("Open orders", code, due.quantity, due.arrives)
        for lock in item.locks:
            add("Locked orders", code, lock.supplier, lock.period, lock.quantity)
    book.save(path)
