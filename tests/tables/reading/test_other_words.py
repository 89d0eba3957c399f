"""The kinds of tests/cases/exports in other systems' words: read right, or asked about."""

import pytest

from planner.loading import problem_of
from tests.tables.files import errors_in, exports_read, filled, questions_in, warnings_in

PACKS_OF_100 = "Item,VED,Unit price,Pack size|A,E,2,100"


def item_of(reading):
    return problem_of(reading.tables).items[0]


def stock_of(reading):
    return sum(lot.quantity for lot in item_of(reading).lots)


def open_question(reading):
    (question,) = (question for question in questions_in(reading) if not question.answer)
    return question


def orders_with(header, first, second, answers=None):
    text = f"Item,Quantity,Due date,{header}|A,100,2027-01-10,{first}|A,40,2027-02-10,{second}"
    return exports_read(answers, open_orders=text)


def autumn(header, *rows, answers=None):
    """The rows in each of three months, for which MM stands."""
    body = (row.replace("MM", month) for month in ("09", "10", "11") for row in rows)
    return exports_read(answers, history="|".join((header, *body)), demand=None)


def use_of(reading):
    assert not errors_in(reading.tables)
    return item_of(reading).history


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Status", "Open", "Pending funding"),
        ("Status", "Open", "To be ordered"),
        ("Estado", "Confirmado", "Pendiente de firma"),
        ("Statut", "Confirmée", "À envoyer"),
        ("Status", "Open", "Payment complete"),
        ("Line", "Open", "Z4"),
        ("Remarks", "", "cancelled by the supplier on the third of March"),
        ("Notes", "", "asked them to confirm"),
    ],
)
def test_an_order_that_may_not_be_coming_is_asked_about(header, first, second):
    assert f'"{header}"' in open_question(orders_with(header, first, second)).text


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Status", "Awaiting delivery", "Purchase request"),
        ("Statut", "En attente", "Projet de commande"),
        ("Fecha anulación", "", "2026-12-01"),
        ("Actual delivery date", "", "2026-12-01"),
        ("Rcvd", "0", "40"),
        ("Qty outstanding", "100", "0"),
        ("Reste à recevoir", "100", "0"),
    ],
)
def test_an_order_that_is_not_coming_does_not_count(header, first, second):
    assert (
        sum(order.quantity for order in item_of(orders_with(header, first, second)).open_orders)
        == 100
    )


@pytest.mark.parametrize(("answer", "units"), [("received", 30), ("to-come", 110), ("apart", 140)])
def test_a_column_that_runs_up_to_the_order_is_asked_about(answer, units):
    question = open_question(orders_with("Xq", "100", "10"))
    assert {option.code: option.total for option in question.options}[answer] == units
    reading = orders_with("Xq", "100", "10", {question.code: answer})
    assert sum(filled(reading, "Open orders")["Quantity"]) == units


@pytest.mark.parametrize(
    ("header", "usable", "other"),
    [
        ("Location", "WH/Stock", "Partners/Customers"),
        ("Warehouse", "Stores", "Goods in transit"),
        ("Quality", "Good", "Poor"),
        ("Qualité", "OK", "KO"),
    ],
)
def test_stock_that_may_not_be_usable_is_asked_about(header, usable, other):
    reading = exports_read(stock=f"Item,Lot,Quantity,{header}|A,1,50,{usable}|A,2,250,{other}")
    assert f'"{other}"' in open_question(reading).text


@pytest.mark.parametrize(
    ("header", "ended", "live"),
    [
        ("Statut", "Non retenu", "Actif"),
        ("Do not order", "Y", "N"),
        ("Ne plus commander", "oui", "non"),
        ("Homologado", "No", "Sí"),
    ],
)
def test_an_offer_that_is_not_live_is_left_out(header, ended, live):
    text = f"Item,Supplier,Price,{header}|A,North,1,{ended}|A,South,3,{live}"
    assert [offer.supplier for offer in item_of(exports_read(offers=text)).offers] == ["South"]


@pytest.mark.parametrize(
    ("columns", "cells", "price"),
    [
        ("Price per 1000", "20", 0.02),
        ("Precio por 2000", "20", 0.01),
        ("Prix au mille", "20", 0.02),
        ("Price,Basis", "20,per 100", 0.2),
        ("Price,Base qty", "20,100", 0.2),
        ("Precio,Unidad,Contenido", "20,Caja,100", 0.2),
        ("Price,Unit,Qty per unit", "20,Box,100", 0.2),
        ("Valor unitario", "20", 20),
        ("USD/unit", "20", 20),
        ("Price,Reliability", "20,100", 20),
        ("Price,Quality score", "20,90", 20),
    ],
)
def test_the_price_of_one_unit(columns, cells, price):
    reading = exports_read(offers=f"Item,Supplier,{columns}|A,North,{cells}")
    assert item_of(reading).offers[0].price == pytest.approx(price)


def test_round_counts_after_a_price_are_asked_about():
    offers = "Item,Supplier,Price,Xq|A,North,20,100|A,South,3,1"
    code = open_question(exports_read(offers=offers)).code
    reading = exports_read({code: "several"}, offers=offers)
    assert filled(reading, "Offers")["Price"] == (0.2, 3)


@pytest.mark.parametrize("name", ["offers", "meds_2027"])
@pytest.mark.parametrize(
    "form",
    [
        "Code,Description,Pack size,List price,Qty|A,Tabs,1000,265,|Z,Caps,100,300,",
        "Code,Désignation,Cond.,Prix de vente,Commande|A,Cp,1000,265,|Z,Gél,100,300,",
        "Código,Producto,Envase,PVP,Pedido|A,Comp,1000 comp.,265,|Z,Cáps,100 cáps.,300,",
    ],
)
def test_an_order_form_with_a_selling_price(name, form):
    reading = exports_read(input_data="Item,VED|A,E", **{name: form})
    assert item_of(reading).offers[0].price == pytest.approx(0.265)


def test_a_pack_in_the_name_is_said_and_can_be_switched():
    form = "Code,Description,Price,Qty|A,Paracetamol 1000s,265,"
    (question,) = questions_in(reading := exports_read(offers=form))
    assert item_of(reading).offers[0].price == 265
    assert any("Paracetamol 1000s" in said for said in warnings_in(reading.tables))
    offer = item_of(exports_read({question.code: "pack"}, offers=form)).offers[0]
    assert (offer.price, offer.pack_size) == (pytest.approx(0.265), 1000)


@pytest.mark.parametrize("name", ["stock", "ledger"])
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    "columns", ["Dr,Cr,Qty", "Plus,Minus,Remaining", "Entrée,Sortie,Stock", "In,Out,Total"]
)
def test_a_running_balance_is_found_by_its_arithmetic(name, step, columns):
    rows = ["01,A,100,0,100", "05,A,0,20,80", "20,A,0,10,70", "20,A,0,30,40"]
    text = "|".join((f"Date,Item,{columns}", *(f"2026-12-{row}" for row in rows[::step])))
    assert stock_of(exports_read(**{name: text})) == 40


@pytest.mark.parametrize(
    "columns",
    ["SI,Entrées,Sorties,SF", "B/F,Recd,Issued,C/F", "Opening,In,Dispensed to users,Closing"],
)
def test_a_reports_closing_stock_is_found_by_its_arithmetic(columns):
    rows = "2026,9,A,400,10,100,310|2026,10,A,310,0,90,220|2026,11,A,220,10,100,130"
    reading = exports_read(report=f"Yr,Mth,Item,{columns}|{rows}", demand=None)
    assert (use_of(reading), stock_of(reading)) == ((100, 90, 100), 130)


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("Código,Stock inicial,Entradas,Salidas,Stock actual|A,100,10,70,40", 40),
        ("Item,Opening stock,In,Out,Closing|A,100,10,70,40", 40),
        ("Item,On hand,Counted,Difference|A,100,40,-60", 40),
        ("Item,On hand,Counted,Difference|A,100,0,0", 100),
        ("Código,Stock sistema,Stock físico|A,100,40", 40),
        ("Week,Item,On hand|47,A,100|48,A,40", 40),
        ("Item,Oct 2026,Nov 2026|A,100,40", 40),
        ("Item,Lot,Quantity|A,,40|A,L1,10|A,L2,30", 40),
        ("Item,Lot,Quantity|A,,45|A,L1,10|A,L2,30", 85),
        ("Product,On hand|[A] Gauze,40", 40),
        ("Item,Lot,Boxes|A,1,2", 200),
        ("Item,Lot,Packs,Loose units|A,1,2,30", 230),
        ("Item,Lot,Cajas,Unidades|A,1,2,30", 230),
        ("Item,Lot,Cajas,Unidades|A,1,2,200", 200),
        ("Item,Lot,Quantity,Notes|A,1,50,open|A,2,250,checked by Ann", 300),
    ],
)
def test_which_figure_is_the_stock(text, units):
    assert stock_of(exports_read(stock=text, input_data=PACKS_OF_100)) == units


@pytest.mark.parametrize("header", ["BBD", "Valid until", "F. Cad.", "Date limite"])
def test_other_names_for_an_expiry_date(header):
    reading = exports_read(stock=f"Item,Lot,Quantity,{header}|A,1,200,2027-11-30")
    assert filled(reading, "Stock")["Expires"] == ("2027-11-30",)


@pytest.mark.parametrize(
    "other", ["Issue to quarantine", "Inter-store issue", "Return outward", "Salida por canje"]
)
def test_goods_that_leave_unused_are_not_use(other):
    rows = ("2026-MM-03,A,50,Issue", f"2026-MM-12,A,7,{other}", "2026-MM-28,A,50,Issue")
    assert use_of(autumn("Date,Item,Quantity,Type", *rows)) == (100, 100, 100)


@pytest.mark.parametrize(
    ("header", "issue", "other"),
    [
        ("Type", "Issue", "Receipt from distributor"),
        ("Type", "Issue", "Return to central store"),
        ("Type", "Issue", "Sales order"),
        ("Tipo", "Salida", "Entrada por distribución"),
        ("Status", "Issued", "Approved"),
        ("MvT", "261", "101"),
        ("Signo", "-1", "1"),
        ("Ref", "SIV-MM1", "GRN-MM2"),
    ],
)
def test_a_movement_that_may_not_be_use_is_asked_about(header, issue, other):
    rows = (f"2026-MM-03,A,50,{issue}", f"2026-MM-12,A,7,{other}", f"2026-MM-28,A,50,{issue}")
    questions = questions_in(autumn(f"Date,Item,Quantity,{header}", *rows))
    assert any(f'"{header}"' in each.text and not each.answer for each in questions)


def test_a_balance_that_rises_tells_receipts_from_issues():
    rows = ("2026-MM-03,A,100,100", "2026-MM-12,A,60,40", "2026-MM-28,A,40,0")
    assert use_of(autumn("Date,Item,Quantity,Balance", *rows)) == (100, 100, 100)


@pytest.mark.parametrize(
    "columns", ["Forecast,Consumption", "Sales,Qty", "Cantidad,Cantidad despachada"]
)
def test_which_figure_is_the_use(columns):
    assert use_of(autumn(f"Month,Item,{columns}", "2026-MM,A,7,100")) == (100, 100, 100)


@pytest.mark.parametrize("header", ["Date d'expédition", "Validated on", "Product issue date"])
def test_an_events_date_under_a_header_like_an_expirys(header):
    text = f"{header},Item,Quantity issued|2026-09-03,A,50|2026-09-28,A,50|2026-10-30,A,70"
    assert use_of(exports_read(export=text, demand=None)) == (100, 70)


def test_past_months_beside_their_year_are_history():
    text = "Año,Mes,A|2024,Septiembre,1.5|2024,Octubre,2"
    assert use_of(exports_read(export=text, demand=None)) == (1.5, 2)


def test_a_list_with_no_quantity_is_not_told_to_keep_one_row():
    errors = errors_in(autumn("Date,Item,Debit,Credit", "2026-MM-03,A,500,").tables)
    assert any("needs the column Quantity" in error for error in errors)
    assert not any("Keep one row" in error for error in errors)


def test_days_beside_their_weeks_number_add_up_to_months():
    rows = "|".join(f"2026-09-{day:02},{36 + day // 7},A,2" for day in range(1, 31))
    assert use_of(exports_read(history=f"Jour,Semaine,Item,Qty|{rows}", demand=None)) == (60,)


@pytest.mark.parametrize(("header", "is_said"), [("Delivery time", True), ("Lead time", False)])
def test_a_short_lead_time_of_another_system_may_be_days(header, is_said):
    reading = exports_read(offers=f"Item,Supplier,Price,{header}|A,North,2,2")
    assert any("may be in days" in said for said in warnings_in(reading.tables)) == is_said
