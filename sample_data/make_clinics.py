"""Writes the made-up district of clinics: `python sample_data/make_clinics.py [FOLDER]`."""

import csv
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from random import Random

STORE, SUPPLIER = "District store", "Central Medical Stores"
# Site, region and size.
CLINICS = (
    ("Lakeside Hospital", "Lake", 5.0),
    ("Harbour Clinic", "Lake", 1.6),
    ("Ferry Point", "Lake", 0.8),
    ("Market Street", "Lake", 2.0),
    ("Hilltop Centre", "Hills", 1.4),
    ("Tea Estate", "Hills", 0.7),
    ("High Pass", "Hills", 0.4),
)
LISTED = ("Item", "Name", "VED", "Price", "Pack size")
# Those, and the monthly use of a clinic of size 1.
ITEMS = (
    ("AMX250", "Amoxicillin 250 mg tablet", "Vital", 0.03, 100, 900),
    ("AMX250B", "Amoxicillin 250 mg, strip of 10", "Vital", 0.28, 10, 40),
    ("ACT24", "Artemether-lumefantrine, 24 tablets", "Vital", 0.6, 30, 110),
    ("OXY10", "Oxytocin 10 IU ampoule", "Vital", 0.35, 10, 25),
    ("ORS", "Oral rehydration salts, sachet", "Essential", 0.09, 50, 160),
    ("PAR500", "Paracetamol 500 mg tablet", "Essential", 0.008, 1000, 2600),
    ("RDT", "Malaria rapid test", "Vital", 0.4, 25, 210),
    ("DMPA", "Medroxyprogesterone injection", "Essential", 0.8, 25, 45),
    ("ZINC", "Zinc 20 mg tablet", "Desirable", 0.015, 100, 420),
)
EQUIVALENTS = {"AMX250": ("Amoxicillin", 1), "AMX250B": ("Amoxicillin", 10)}
MONTHS = [f"{2025 + n // 12}-{n % 12 + 1:02}" for n in range(6, 24)]
LATE_SITE, MONTHS_LATE = "High Pass", 2
# Months of stock, and whether it is short-dated, where a clinic's shelf is out of the ordinary.
SHELVES = {
    ("Ferry Point", "ACT24"): (0, False),
    ("Hilltop Centre", "OXY10"): (0.2, False),
    ("Market Street", "RDT"): (0.4, False),
    ("Tea Estate", "OXY10"): (9, True),
    ("Ferry Point", "DMPA"): (12, True),
    ("Harbour Clinic", "ACT24"): (7, False),
}
EMPTY_IN_STORE = ("ACT24", "OXY10")


def write(folder: Path, name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def main(folder: Path) -> None:
    draw, history, stock = Random(7), [], []
    for number, (item, *_, pack, use) in enumerate(ITEMS, 1):
        if item not in EMPTY_IN_STORE:
            stock.append((item, STORE, f"L{number}81", 20 * use // pack * pack, "2028-10-31"))
        for site, _, size in CLINICS:
            used: list[object] = [round(use * size * draw.uniform(0.75, 1.25)) for _ in MONTHS]
            if site == LATE_SITE:
                used[-MONTHS_LATE:] = [""] * MONTHS_LATE
            history.append((item, site, *used))
            months, is_short_dated = SHELVES.get((site, item), (draw.uniform(1.8, 3.6), False))
            lot = (
                (f"L{number}17", "2027-04-30") if is_short_dated else (f"L{number}52", "2028-06-30")
            )
            old = MONTHS[-MONTHS_LATE - 1] if site == LATE_SITE else ""
            stock.append((item, site, lot[0], round(months * use * size), lot[1], old))
    folder.mkdir(parents=True, exist_ok=True)
    write(
        folder,
        "input_data",
        (*LISTED, "Supplier", "Lead time", "Useful life", "Equivalent group", "Counts as"),
        ((*item[:5], SUPPLIER, 1, 24, *EQUIVALENTS.get(item[0], ("", ""))) for item in ITEMS),
    )
    write(folder, "history", ("Item", "Site", *MONTHS), history)
    write(
        folder,
        "stock",
        ("Item", "Site", "Lot", "Quantity", "Expires", "Old report"),
        ((*row, "")[:6] for row in stock),
    )
    write(
        folder,
        "sites",
        ("Site", "Region", "Months of stock", "Kind"),
        [(STORE, "Lake", "", "store"), *((site, region, 1, "") for site, region, _ in CLINICS)],
    )
    settings = [("Currency", "USD"), ("Safety stock where blank", 2), ("Smallest transfer", 5)]
    write(folder, "settings", ("Setting", "Value"), settings)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "clinics")
