"""Suppliers' lists, counts and product lists from other systems."""

import pytest

from planner.loading import problem_of
from tests.tables.files import errors_in, exports_read, filled, questions_in, warnings_in

ITEMS = "Item,VED|PM01,V|PM02,E"
DEMAND = "Item,2027-01|PM01,1000|PM02,100"


@pytest.mark.parametrize("items", [ITEMS, None])
@pytest.mark.parametrize(
    "form",
    [
        "CENTRAL STORES ORDER FORM|Facility name:||"
        "STOCK CODE,ITEM DESCRIPTION,PACK SIZE,PRICE KSHS,QTY ORDERED,TOTAL COST|"
        "ANALGESICS|PM01,Paracetamol 500mg,1000s,265,,|,ANTIBIOTICS AND ANTIFUNGALS|"
        "PM02,Amoxicillin 250mg,10 x 10,300,,|PM03,Doxycycline,100s,90,,|,,,,TOTAL,0",
        "N°,Code,Désignation,Conditionnement,Prix (FCFA),Quantité commandée,Montant|"
        "I,,ANTALGIQUES|1,PM01,Paracétamol,B/1000,265,,0|II,,Anti-infectieux|"
        "2,PM02,Amoxicilline,Boîte de 10x10,300,,0",
        "Código,Descripción,Presentación,Precio USD,Cantidad a pedir|1. Analgésicos|"
        "PM01,Paracetamol,Caja x 1000,265,|2. Antibióticos|PM02,Amoxicilina,Caja x 100,300,",
        "Cat. No.,Product,Unit of issue,Unit price (UGX),Order qty|Section A: Tablets|"
        "PM01,Paracetamol,1000,265,|Section B: Capsules|PM02,Amoxicillin,100,300,",
    ],
)
def test_an_order_form_becomes_offers(items, form):
    reading = exports_read(input_data=items, demand=DEMAND, form=form)
    offers = [(item.code, *item.offers) for item in problem_of(reading.tables).items]
    assert [(code, offer.pack_size, offer.price) for code, offer in offers] == [
        ("PM01", 1000, 0.265),
        ("PM02", 100, 3),
    ]


def test_a_price_that_another_column_contradicts_is_asked_about():
    items = "Item,VED,Pack size,Price,On hand,Value|A,E,100,20,500,100"
    reading = exports_read(input_data=items)
    (question,) = questions_in(reading)
    assert not question.answer
    assert [(option.code, option.total) for option in question.options] == [
        ("unit", 6000),
        ("pack", 60),
    ]


@pytest.mark.parametrize(
    "products",
    [
        "SKU,Name,Cost|,PM01,2|,PM02,3",
        "ID,Internal Reference,Barcode,Name,Cost|71,PM01,501234567,Gauze,2|72,PM02,,Tape,3",
        "Item code,Legacy code,Description,Cost|X-1,PM01,Gauze,2|X-2,PM02,Tape,3",
        "Código,Código interno,Nombre,Costo|,PM01,Gasa,2|,PM02,Cinta,3",
        "Référence,Désignation,Prix|,PM01,2|PM02,Sparadrap,3",
    ],
)
def test_the_code_is_the_column_that_the_other_tables_use(products):
    reading = exports_read(input_data=None, demand=DEMAND, products=products)
    items = problem_of(reading.tables).items
    assert [(item.code, item.offers[0].price) for item in items] == [("PM01", 2), ("PM02", 3)]


@pytest.mark.parametrize(
    "count",
    [
        "Product code,Product name,Lot number,Counted|,PM01,L1,5|,PM02,L2,7",
        "Id,Barcode,Code,Quantité comptée|1,501234567,PM01,5|2,501234568,PM02,7",
        "Item,Location,System qty,Counted qty,Variance|PM01,A1,6,5,-1|PM02,A2,7,7,0",
        "Artículo,Existencia física,Ubicación|PM01,5,A1|PM02,7,A2",
    ],
)
def test_a_count_from_another_system(count):
    items = "Item,VED,Price|PM01,V,1|PM02,E,1"
    reading = exports_read(input_data=items, demand=DEMAND, stock_count=count)
    assert not errors_in(reading.tables)
    stock = filled(reading, "Stock")
    assert (stock["Item"], stock["Quantity"]) == (("PM01", "PM02"), (5, 7))


def test_an_inactive_item_is_left_out_unless_it_has_a_demand():
    items = "Item,VED,Price,Active|A,E,2,yes|B,E,2,no"
    reading = exports_read(input_data=items)
    assert filled(reading, "Input data")["Item"] == ("A",)
    assert any('"Active" says "no"' in said for said in warnings_in(reading.tables))
    (question,) = questions_in(exports_read(input_data=items, demand="Item,1|A,1|B,1"))
    assert not question.answer


@pytest.mark.parametrize("name", ["stock", "open_orders", "export"])
def test_a_file_with_only_its_header_is_named(name):
    reading = exports_read(**{name: "Item,Lot,Quantity,Expiry"})
    assert any(w.startswith(f"{name}.csv") and "no rows" in w for w in warnings_in(reading.tables))
