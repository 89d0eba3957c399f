"""Exports of other inventory systems, where the headers alone do not say enough."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from planner.tables.dates import Order
from planner.tables.reading.headings import Heading
from planner.tables.schema import HISTORY, INPUT, OFFERS, OPEN_ORDERS, STOCK
from planner.tables.text import name_key, name_keys


@dataclass(frozen=True, slots=True)
class Export:
    """Known by having all of `headers`, or `exactly` those.

    `fields` says what some headers mean in this system.
    """

    name: str
    table: str
    headers: str
    fields: Mapping[str, str] = field(default_factory=dict)
    date_order: Order | None = None
    blank_is_zero: bool = False
    exactly: bool = False


EXPORTS = (
    Export("OpenBoxes products", INPUT, "ProductCode, ProductType, UnitCost, LotAndExpiryControl"),
    Export(
        "OpenBoxes stock by lot",
        STOCK,
        "Product code, Lot number, Expiration date, OB QOH",
        date_order=Order.MONTH_FIRST,
    ),
    Export(
        "OpenBoxes inventory levels",
        INPUT,
        "Product code, Min quantity, Reorder quantity, Max quantity",
        {"Min quantity": "Safety stock"},
    ),
    Export("OpenBoxes product suppliers", OFFERS, "Product Source Code, Product Code"),
    Export(
        "OpenBoxes consumption",
        HISTORY,
        "Product code, Qty Issued, Qty Consumed, Qty Returned",
        {"Qty Issued": "", "Qty Consumed": ""},
        blank_is_zero=True,
    ),
    Export("OpenLMIS products", INPUT, "productCode, packSize, roundToZero"),
    Export("OpenLMIS programme products", OFFERS, "code, program, pricePerPack"),
    Export(
        "Open mSupply stock",
        STOCK,
        "Code, Batch, Expiry, Pack size, Number of packs, Pack cost price",
        date_order=Order.DAY_FIRST,
    ),
    Export("ERPNext batch balance", STOCK, "Item, Batch, Opening Qty, Balance Qty"),
    Export("ERPNext batch expiry", STOCK, "Item, Batch, Expires On, Expiry (In Days)"),
    Export(
        "frePPLe item suppliers",
        OFFERS,
        "Item, Supplier, Size Minimum, Size Multiple",
        {"Lead Time": "Lead time (days)"},
    ),
    Export("frePPLe buffers", STOCK, "Location, Item, Onhand", exactly=True),
    Export("frePPLe purchase orders", OPEN_ORDERS, "Reference, Item, Ordering Date, Receipt Date"),
    Export("frePPLe items", INPUT, "Name, Description, Cost", {"Name": "Item"}, exactly=True),
)


def export_of(headings: Iterable[Heading]) -> Export | None:
    keys = {name_key(heading.text) for heading in headings if heading.text}
    for export in EXPORTS:
        own = set(name_keys(export.headers))
        if own == keys or (own < keys and not export.exactly):
            return export
    return None
