"""Writes the made-up district store: `python sample_data/make_district_store.py`.

The names in district_items.txt are those of ordinary supplies. Every figure and supplier is
invented, and the same each time.
"""

import csv
import sys
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil, cos, pi
from pathlib import Path
from random import Random

HERE = Path(__file__).resolve().parent
SEED = 2027
YEAR = 2027
PAST_MONTHS = 36
BUDGET = 605_000
FIRST_QUARTER_BUDGET = 175_000
WAREHOUSE_LITRES = 66_000
FRIDGE_LITRES = 320

CENTRAL, REGIONAL, LOCAL = "Central Medical Stores", "Northgate Wholesale", "Town Pharmacy Supply"
SPECIALISTS = {"SUP": "Lakeside Surgical", "LAB": "Meridian Diagnostics"}
COLD_CHAIN = "Polar Biologicals"
TERM_NAMES = ("Delivery fee", "Free delivery from", "Minimum order value", "Order every")
TERMS = {
    "Northgate Wholesale": (60, 6000, 1500, 2),
    COLD_CHAIN: (250, None, None, None),
    SPECIALISTS["SUP"]: (120, None, 3000, None),
    SPECIALISTS["LAB"]: (150, None, 2000, None),
}
PEAK_MONTHS = {"rains": 5, "winter": 7}

# The problems that the plan is meant to show.
TOO_LATE = "Snake antivenom polyvalent 10 ml vial"
SUPPLIER_CAPPED = "Artesunate 60 mg vial"
OVERSTOCKED = ("Doxycycline 100 mg capsule", "Ceftriaxone 250 mg vial")
EXPIRED = "Ergometrine 0.2 mg/ml ampoule"
CONTRACTED = "Examination gloves, medium"
FORECAST = ("Amlodipine 5 mg tablet", "Metformin 500 mg tablet", "Salbutamol 100 mcg inhaler")

Row = dict[str, object]


@dataclass(frozen=True)
class Product:
    code: str
    name: str
    ved: str
    price: float
    pack: int
    monthly: float
    litres: float
    life: int | None
    tags: tuple[str, ...]

    def packs_of(self, units: float) -> int:
        return self.pack * max(1, ceil(units / self.pack))


def products() -> list[Product]:
    counts: dict[str, int] = defaultdict(int)
    listed = []
    for line in (HERE / "district_items.txt").read_text(encoding="utf-8").splitlines()[1:]:
        group, name, ved, price, pack, monthly, litres, life, *tags = line.split("|")
        counts[group] += 1
        figures = float(price), int(pack), float(monthly), float(litres), int(life) or None
        listed.append(Product(f"{group}-{counts[group]:03}", name, ved, *figures, tuple(tags)))
    return listed


def month_label(month: int) -> str:
    """Month 0 is the plan's first."""
    return f"{YEAR + month // 12}-{month % 12 + 1:02}"


def month_end(month: int) -> date:
    return date.fromisoformat(f"{month_label(month + 1)}-01") - timedelta(days=1)


class Store:
    def __init__(self) -> None:
        self.random = Random(SEED)
        self.tables: dict[str, list[Row]] = defaultdict(list)

    def between(self, low: float, high: float) -> float:
        return self.random.uniform(low, high)

    def add(self, product: Product) -> None:
        cover = {"Vital": 1.0, "Essential": 0.6, "Desirable": 0.3}[product.ved]
        safety = ceil(product.monthly * cover)
        self.tables["input_data"].append(
            {
                "Item": product.code,
                "Name": product.name,
                "VED": product.ved,
                "Safety stock": round(safety, min(0, 2 - len(str(safety)))),
                "Useful life": product.life,
                "Volume": product.litres,
                "Storage zone": "Fridge" if "cold" in product.tags else None,
            }
        )
        demand = self.add_use(product)
        lead_time = self.add_offers(product)
        self.add_stock(product, sum(demand[:lead_time]) + safety)

    def add_use(self, product: Product) -> list[int]:
        growth = self.between(-0.002, 0.006)
        peak = next((PEAK_MONTHS[tag] for tag in product.tags if tag in PEAK_MONTHS), None)

        def expected(month: int) -> float:
            season = 1 if peak is None else 1 + 0.45 * cos(2 * pi * (month + 1 - peak) / 12)
            return product.monthly * season * (1 + growth) ** month

        spread = self.between(0.06, 0.18)
        history: Row = {"Item": product.code}
        for month in range(-PAST_MONTHS, 0):
            mean = expected(month)
            used = max(0, round(self.random.gauss(mean, (mean + (spread * mean) ** 2) ** 0.5)))
            history[month_label(month)] = None if self.random.random() < 0.01 else used
        self.tables["history"].append(history)
        demand = [round(expected(month)) for month in range(12)]
        if product.name not in FORECAST:
            figures = {month_label(month): units for month, units in enumerate(demand)}
            self.tables["demand"].append({"Item": product.code, **figures})
        return demand

    def add_offers(self, product: Product) -> int:
        """Returns the main supplier's lead time."""

        def offer(supplier: str, markup: float, lead: int, cost: int, **terms: int) -> None:
            self.tables["offers"].append(
                {
                    "Item": product.code,
                    "Supplier": supplier,
                    "Pack price": round(product.price * product.pack * markup, 2),
                    "Pack size": product.pack,
                    "Supplier capacity": terms.get("capacity"),
                    "Minimum order": terms.get("minimum"),
                    "Lead time": lead,
                    "Order cost": cost,
                }
            )

        if "cold" in product.tags:
            offer(COLD_CHAIN, 1, 2, 25)
            return 2
        if product.name == SUPPLIER_CAPPED:
            offer(CENTRAL, 1, 1, 8, capacity=product.packs_of(0.85 * product.monthly))
            return 2
        main = SPECIALISTS.get(product.code[:3], CENTRAL)
        lead_time = self.random.choice((1, 1, 2))
        offer(main, 1, lead_time, 8)
        if product.price * product.monthly > 500 and product.litres < 0.1:
            offer(main, 0.95, lead_time, 8, minimum=product.packs_of(3 * product.monthly))
        if self.random.random() < 0.5:
            offer(REGIONAL, self.between(0.97, 1.12), 1, 15, minimum=2 * product.pack)
        if self.random.random() < 0.25:
            offer(LOCAL, self.between(1.2, 1.4), 0, 0, capacity=product.packs_of(product.monthly))
        return lead_time

    def add_stock(self, product: Product, needed: float) -> None:
        """`needed` lasts until a new order can arrive, and leaves the safety stock."""

        def lot(units: float, months: int) -> None:
            self.tables["stock"].append(
                {
                    "Item": product.code,
                    "Lot": f"{self.random.choice('BKLMT')}{self.random.randrange(10_000, 99_999)}",
                    "Quantity": ceil(units),
                    "Expires": month_end(months) if product.life else None,
                }
            )

        life = product.life or 36
        if product.name == TOO_LATE:
            return lot(product.monthly, life // 2)
        if product.name in OVERSTOCKED:
            lot(7 * product.monthly, 3)
        if product.name == EXPIRED:
            lot(product.monthly, -2)
        units = 1.15 * needed + product.monthly * self.between(0.1, 0.8)
        if self.random.random() < 0.4:
            lot(0.3 * units, self.random.randint(2, 6))
            units *= 0.7
        lot(units, self.random.randint(life // 2, life - 2))
        if self.random.random() < 0.2 and product.name != SUPPLIER_CAPPED:
            units = product.packs_of(product.monthly * self.between(1, 2))
            self.add_sent_line(product, units, self.random.randrange(45))
        return None

    def add_sent_line(self, product: Product, units: int, draw: int) -> None:
        """Most are of last month's orders. A few are older, and have come only in part."""
        offer = next(row for row in self.tables["offers"] if row["Item"] == product.code)
        lead_time, is_late = int(str(offer["Lead time"])), draw < 6
        month = -1 - lead_time if is_late else -1
        came = product.packs_of(units / 2) if is_late and units > product.pack else 0
        self.tables["order_book"].append(
            {
                "Order number": None,
                "Supplier": offer["Supplier"],
                "Item": product.code,
                "Ordered": f"{month_label(month)}-26",
                "Period": month_label(month),
                "Quantity": units,
                "Price": round(float(str(offer["Pack price"])) / product.pack, 8),
                "Due": f"{month_label(month + lead_time)}-01",
                "Received": came,
                "Received on": f"{month_label(-1)}-{18 + draw}" if came else None,
                "Pack size": product.pack,
            }
        )

    def add_suppliers(self) -> None:
        book = self.tables["order_book"]
        book.sort(key=lambda row: (str(row["Period"]), str(row["Supplier"])))
        orders = list(dict.fromkeys((row["Period"], row["Supplier"]) for row in book))
        for row in book:
            row["Order number"] = f"PO-{orders.index((row['Period'], row['Supplier'])) + 1:04}"
        names = dict.fromkeys(str(row["Supplier"]) for row in self.tables["offers"])
        self.tables["suppliers"] = [
            {
                "Supplier": name,
                **dict(zip(TERM_NAMES, TERMS.get(name, [None] * len(TERM_NAMES)), strict=True)),
                "Address": f"{10 * place} Depot Road, Sampletown",
                "Contact": f"orders@{name.split()[0].lower()}.example",
                "Payment terms": "30 days net",
            }
            for place, name in enumerate(names, 1)
        ]

    def supplier_of(self, product: Product) -> object:
        return next(row["Supplier"] for row in self.tables["offers"] if row["Item"] == product.code)

    def add_limits(self, contracted: Product) -> None:
        settings = {
            "Budget": BUDGET,
            "Warehouse capacity": WAREHOUSE_LITRES,
            "Holding rate": 20,
            "Currency": "USD",
            "Volume unit": "litres",
            "Buyer name": "Sample District Medical Store",
            "Buyer address": "1 Hospital Road, Sampletown",
            "Least shelf life": "12 months",
        }
        self.tables["settings"] = [{"Setting": k, "Value": v} for k, v in settings.items()]
        self.tables["storage"] = [{"Zone": "Fridge", "Capacity": FRIDGE_LITRES}]
        self.tables["budgets"] = [
            {"From": month_label(0), "To": month_label(2), "Amount": FIRST_QUARTER_BUDGET}
        ]
        self.tables["locked_orders"] = [
            {
                "Item": contracted.code,
                "Supplier": self.supplier_of(contracted),
                "Period": month_label(3),
                "Quantity": contracted.packs_of(3 * contracted.monthly),
            }
        ]


def write_store(folder: Path) -> None:
    store, listed = Store(), products()
    for product in listed:
        store.add(product)
    store.add_limits(next(product for product in listed if product.name == CONTRACTED))
    store.add_suppliers()
    folder.mkdir(exist_ok=True)
    for name, rows in store.tables.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    write_store(Path(sys.argv[1]) if sys.argv[1:] else HERE / "district_store")
