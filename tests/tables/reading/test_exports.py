"""The exports of other inventory systems."""

from datetime import date

import pytest

from planner.domain import Lot, Offer, OpenOrder
from planner.loading import problem_of
from planner.tables import read
from tests.tables.files import MONTHS, errors_in, tables_from, text_files


def export(header, *rows):
    """Each row gives only the cells that matter."""
    names = header.split(",")
    assert all(row.keys() <= set(names) for row in rows)
    return "\n".join([header, *(",".join(str(row.get(n, "")) for n in names) for row in rows)])


def first_item(*texts, items="Item\nA\nB"):
    files = {f"export{number}": text for number, text in enumerate(texts)}
    demand = MONTHS if items else MONTHS.rsplit("B", 1)[0]
    return problem_of(tables_from(input_data=items, demand=demand, **files)).items[0]


def test_openboxes_products():
    header = (
        "Id,Active,ProductCode,ProductType,Name,ProductFamily,Category,GLAccount,Description,"
        "UnitOfMeasure,Tags,UnitCost,LotAndExpiryControl,ColdChain,ControlledSubstance,"
        "HazardousMaterial,Reconditioned,Manufacturer,BrandName,ManufacturerCode,ManufacturerName,"
        "Vendor,VendorCode,VendorName,UPC,NDC,Created,Updated"
    )
    row = {"Id": 7, "ProductCode": "A", "Name": "Gauze", "Category": "Dressings", "UnitCost": 0.4}
    item = first_item(export(header, row | {"Vendor": "Acme", "VendorName": "Swab"}), items=None)
    assert (item.code, item.name, item.offers) == ("A", "Gauze", (Offer("Acme", 0.4),))


def test_openboxes_stock_is_month_first():
    header = (
        "Product code,Product name,Lot number,Expiration date,Bin location,OB QOH,"
        "Physical QOH,Comment"
    )
    row = {"Product code": "A", "Lot number": "007", "Expiration date": "03/04/2027"}
    (lot,) = first_item(export(header, row | {"Physical QOH": 50})).lots
    assert lot == Lot(50, 5, "007", date(2027, 3, 4), last_share=4 / 31)


def test_openboxes_inventory_levels():
    header = (
        "Status,Product code,Product,Category,Tags,Manufacturer,Manufacturer code,Vendor,"
        "Vendor code,Preferred bin location,Unit of measure,Package,Package UoM,Package Size,"
        "Price per package,Price per unit,Min quantity,Reorder quantity,Max quantity,"
        "Current quantity,Expected Lead Time Days,Replenishment Period Days"
    )
    row = "SUPPORTED,A,Gauze,Dressings,,,,Acme,V1,B2,EA,BX/20,BX,20,10,0.5,30,60,90,45,61,30"
    item = first_item(f"{header}\n{row}", items=None)
    assert item.offers == (Offer("Acme", 0.5, pack_size=20, lead_time=2, lead_days=61),)
    assert (item.name, item.safety_stock, item.lots) == ("Gauze", 30, (Lot(45),))


def test_openboxes_product_suppliers():
    header = (
        "id,Product Source Code,Product Source Name,Product Code,Product Name,Legacy Product Code,"
        "Supplier Name,Supplier Item No,Manufacturer Name,Manufacturer item No,"
        "Minimum Order Quantity (Each),Contract price (Each),Contract Price Valid Until,"
        "Rating Type,Default Package Type,Quantity per Package,Package Price,Date Created"
    )
    row = {"id": 1, "Product Code": "A", "Supplier Name": "Acme", "Quantity per Package": 100}
    text = export(header, row | {"Minimum Order Quantity (Each)": 300, "Package Price": 11.55})
    assert first_item(text).offers == (Offer("Acme", 11.55 / 100, pack_size=100, minimum=300),)


CONSUMPTION = (
    "Product code,Product,Product family,Category,Formulary,Tag,Unit Price,UoM,Qty Issued,"
    "Qty Consumed,Qty Returned,Total Consumption (Issued+Consumed-Returned),Value Consumed,"
    "Average Monthly Consumption,Quantity on hand,Months remaining,2026-08,2026-09,2026-10\n"
    "A,Gauze,,,,,2,EA,12,0,0,12,24,4,9,2,5,,7"
)


def test_openboxes_consumption_has_blanks_for_zero():
    assert first_item(CONSUMPTION).history == (5, 0, 7)
    alone = text_files(input_data=None, demand=None, export=CONSUMPTION)
    assert read(alone, onto=tables_from()).replaced == ("History",)
    assert read(alone).replaced == ("Input data", "History")


def test_openlmis_prices_are_per_pack():
    products = (
        "productCode,description,name,packRoundingThreshold,packSize,roundToZero,dispensable\n"
        "A,For wounds,Gauze,0,20,false,each"
    )
    prices = (
        "code,program,category,dosesPerPatient,active,fullSupply,displayOrder,pricePerPack\n"
        "A,EM,C1,1,true,true,1,5"
    )
    item = first_item(products, prices, items=None)
    assert (item.name, item.offers) == ("Gauze", (Offer("Supplier", 0.25, pack_size=20),))


MSUPPLY = (
    "Code,Name,Batch,Expiry,VVM status,Location,Unit,Pack size,Number of packs,Available (packs),"
    "Pack cost price,Supplier\nA,Gauze,L1,03/04/2027,,,each,{},4,3,9,Acme\n"
    "A,Gauze,L2,,,,each,10,2.5,2,1,Acme"
)


def test_msupply_counts_packs_and_is_day_first():
    assert first_item(MSUPPLY.format(100)).lots == (
        Lot(400, 6, "L1", date(2027, 4, 3), last_share=3 / 30),
        Lot(25, None, "L2"),
    )


@pytest.mark.parametrize("size", [0, -10])
def test_a_bad_pack_size_beside_a_count_of_packs(size):
    errors = errors_in(tables_from(demand=MONTHS, export=MSUPPLY.format(size)))
    assert errors[0].startswith("export.csv, H2: Pack size")


def test_erpnext_batches():
    available = (
        "Item Code,Item Name,Warehouse,Batch No,Expiry Date,Balance Qty\n"
        "A,Gauze,Main,L1,2027-03-31,40.0\nTotal,,,,,40.0"
    )
    balance = (
        "Item,Item Name,Description,Warehouse,Batch,Opening Qty,In Qty,Out Qty,Balance Qty,UOM\n"
        "A,Gauze,,Main,L1,10,50,20,40,Nos"
    )
    expiry = (
        "Item,Item Name,Description,Warehouse,Batch,Expires On,Expiry (In Days)\n"
        "A,Gauze,,Main,L1,2027-03-31,100"
    )
    expected = (Lot(40, 5, "L1", date(2027, 3, 31)),)
    assert first_item(available).lots == first_item(balance, expiry).lots == expected
    (sheet,) = read(text_files(input_data=None, demand=None, export=expiry)).sheets
    assert (sheet.table, sheet.missing) == ("Stock", ("Quantity",))


def test_frepple():
    item = first_item(
        "Name,Description,Cost\nA,Gauze,2",
        "Item,Location,Supplier,Lead Time,Size Minimum,Size Multiple\nA,Main,Acme,28,20,10",
        "Location,Item,Onhand\nMain,A,15",
        "Reference,Item,Location,Supplier,Ordering Date,Receipt Date,Quantity,Status\n"
        "PO1,A,Main,Acme,2026-10-01,2026-12-05 00:00:00,30,confirmed\n"
        "PO2,A,Main,Acme,2026-09-01,2026-10-05 00:00:00,99,closed",
        items=None,
    )
    assert (item.name, item.lots) == ("Gauze", (Lot(15),))
    assert item.offers == (Offer("Acme", 2, pack_size=10, minimum=20, lead_time=1, lead_days=28),)
    assert item.open_orders == (OpenOrder(30, 2, supplier="Acme", due=date(2026, 12, 5)),)
