"""Columns that change what a row means, in other systems' words and in three languages.

A file is written on one line, with | between its rows.
"""

import pytest

from tests.tables.files import errors_in, exports_read, filled, questions_in, warnings_in

ORDER = "Item,Quantity,Due date"
LOT = "Item,Lot,Quantity,Expiry"


def total(reading, table):
    assert not errors_in(reading.tables)
    return sum(reading.tables.contents[table].columns["Quantity"])


@pytest.mark.parametrize(
    ("header", "kept", "left_out"),
    [
        ("Order state", "Confirmed; Purchase Order; Sent", "Canceled; Draft; RFQ Sent; Void"),
        ("Line status", "Open order; Backorder; Shipped", "Fully received; Closed; Rejected"),
        ("Stage", "Ordered; In transit", "Awaiting approval; Pending approval; Quotation"),
        ("Workflow", "Approved; To Receive and Bill", "Cancelled; Completed"),
        ("Status", "Partially received; Not received", "Received; Withdrawn"),
        ("Estado del pedido", "Confirmado; En tránsito; Enviado", "Anulado; Borrador; Recibido"),
        ("Situación", "Pendiente de entrega; Abierta", "Pendiente de aprobación; Cancelada"),
        ("Estatus OC", "Autorizada; Vigente; Colocada", "Por autorizar; Rechazada; Cerrada"),
        ("Statut de la commande", "Confirmée; En cours; Expédiée", "Annulée; Brouillon; Reçue"),
        ("État", "Bon de commande; Partiellement livrée", "À approuver; Soldée; Devis envoyé"),
        ("Avancement", "Validée; Non livrée", "Refusée; Livrée"),
        ("Cancelled", "FALSE; no; 0; ", "TRUE; yes; 1; X"),
        ("is_cancelled", "0", "1"),
        ("Anulado", "No", "Sí"),
        ("Annulée ?", "Non", "Oui"),
        ("Closed", "N", "Y"),
        ("Deletion indicator", "", "X"),
        ("Date cancelled", "", "2026-12-01"),
        ("Date de réception", "", "2026-12-01"),
        ("Delivery completed", "", "X"),
    ],
)
def test_only_placed_and_unreceived_orders_count(header, kept, left_out):
    rows = [f"A,100,2027-01-10,{word}" for word in kept.split("; ")]
    count = len(rows)
    rows += [f"A,7,2027-01-10,{word}" for word in left_out.split("; ")]
    reading = exports_read(open_orders="|".join([f"{ORDER},{header}", *rows]))
    assert total(reading, "Open orders") == 100 * count
    assert any(f'"{header}"' in said for said in warnings_in(reading.tables))


@pytest.mark.parametrize(
    "text",
    [
        "Order Reference,Vendor,Product,Quantity,Received Qty,Scheduled Date,Status,Unit Price|"
        "P1,N,A,60,0,2027-01-10 10:00:00,Purchase Order,2|P2,N,A,7,0,2027-01-10 10:00:00,RFQ,2",
        "Nº pedido,Fecha pedido,Proveedor,Código,Cantidad solicitada,Fecha estimada de entrega,"
        "Estado|1,15/12/2026,N,A,60,20/01/2027,Aprobado|2,15/12/2026,N,A,7,20/01/2027,Anulado",
        "N° commande,Date,Fournisseur,Référence,Qté commandée,Qté reçue,Livraison attendue,Statut|"
        "1,15/12/2026,N,A,100,40,20/01/2027,Partielle|2,15/12/2026,N,A,7,0,20/01/2027,Annulée",
        f"{ORDER},% Received|A,300,2027-01-10,80|A,500,2027-01-10,100",
        f"{ORDER},Received (%)|A,300,2027-01-10,80%|A,500,2027-01-10,100%",
    ],
)
def test_orders_are_known_by_their_columns(text):
    reading = exports_read(export=text)
    assert total(reading, "Open orders") == 60
    assert filled(reading, "Open orders")["Arrives"][0].startswith("2027-01")


@pytest.mark.parametrize(
    ("header", "kept", "left_out"),
    [
        ("Lot status", "Released; Unrestricted", "Quarantined; Blocked; Quality inspection"),
        ("QC", "Passed", "Failed; Pending QC"),
        ("Condition", "Good; Usable", "Damaged; Expired; Recalled; Not usable"),
        ("Stock type", "Unrestricted", "Blocked"),
        ("VVM status", "Stage 1; Stage 2", "Stage 3; Stage 4"),
        ("On hold", "false", "true"),
        ("onHold", "0", "1"),
        ("Usable", "Yes", "No"),
        ("Available", "Yes", "No"),
        ("Disponible", "Sí", "No"),
        ("Location", "Main store; Fridge", "Quarantine"),
        ("Estado del lote", "Disponible; Liberado", "En cuarentena; Bloqueado; Vencido; No apto"),
        ("Calidad", "Aprobado", "Rechazado; Retenido"),
        ("Bloqueado", "NO", "SI"),
        ("Statut", "Libéré; Conforme", "En quarantaine; Bloqué; Périmé; Non conforme"),
        ("Qualité", "Bon état", "Avarié; En attente de contrôle"),
        ("En quarantaine", "FAUX", "VRAI"),
    ],
)
def test_only_usable_lots_count(header, kept, left_out):
    words = [(100, word) for word in kept.split("; ")] + [(7, w) for w in left_out.split("; ")]
    rows = [f"A,L{n},{units},2027-12-31,{word}" for n, (units, word) in enumerate(words)]
    reading = exports_read(stock="|".join([f"{LOT},{header}", *rows]))
    assert total(reading, "Stock") == 100 * len(kept.split("; "))


@pytest.mark.parametrize(
    ("header", "live", "ended"),
    [
        ("Enabled", "1", "0"),
        ("Is Active", "Y", "N"),
        ("Disabled", "0", "1"),
        ("Discontinued", "", "yes"),
        ("Contract status", "Current", "Expired"),
        ("Vendor blocked", "No", "Yes"),
        ("Supplier status", "Approved", "Blacklisted"),
        ("Activo", "Sí", "No"),
        ("Vigente", "VERDADERO", "FALSO"),
        ("Estado", "Alta", "Baja"),
        ("Actif", "Oui", "Non"),
        ("Statut", "En vigueur", "Résilié"),
        ("Archivé", "non", "oui"),
    ],
)
def test_only_live_offers_count(header, live, ended):
    offers = f"Item,Supplier,Price,{header}|A,North,1,{ended}|A,South,2,{live}"
    reading = exports_read(offers=offers)
    assert not errors_in(reading.tables)
    assert filled(reading, "Offers")["Supplier"] == ("South",)


@pytest.mark.parametrize(
    ("name", "text", "column"),
    [
        ("open_orders", f"{ORDER},Status|A,5,2027-01-10,Z4", "Status"),
        ("open_orders", f"{ORDER},Status|A,5,2027-01-10,On hold", "Status"),
        ("open_orders", f"{ORDER},docstatus|A,5,2027-01-10,1|A,5,2027-01-10,2", "docstatus"),
        ("open_orders", f"{ORDER},Notes|A,5,2027-01-10,cancelled by phone|A,5,1,urgent", "Notes"),
        ("open_orders", f"{ORDER},UOM|A,5,2027-01-10,Pallet", "UOM"),
        ("stock", f"{LOT},Estado|A,1,5,2027-12-31,Q|A,2,5,2027-12-31,L", "Estado"),
        ("stock", f"{LOT},Damaged qty|A,1,50,2027-12-31,20", "Damaged qty"),
        ("offers", "Article,Fournisseur,Prix,Délai|A,Nord,2,15", "Délai"),
        ("offers", "Producto,Proveedor,Precio,Plazo de entrega|A,Sur,2,30", "Plazo de entrega"),
    ],
)
def test_a_value_that_is_not_known_is_a_question(name, text, column):
    reading = exports_read(**{name: text})
    errors = errors_in(reading.tables)
    assert errors
    assert all(f'"{column}"' in error and "--answer" in error for error in errors)
    answers = {question.code: question.options[0].code for question in questions_in(reading)}
    assert not errors_in(exports_read(answers, **{name: text}).tables)


@pytest.mark.parametrize(
    ("columns", "cells", "units"),
    [
        ("Qty,Unit of measure", "3,Dozen", 36),
        ("Qty,UoM", "3,BX/50", 150),
        ("Qty,Purchase unit", "3,Case of 24", 72),
        ("Qty,Order unit", "3,1000s", 3000),
        ("Qty,Packaging", "3,Pack of 10 x 10", 300),
        ("Qty,UOM", "3,Each", 3),
        ("Qty,UOM", "3,Bottle of 100 ml", 3),
        ("Qty,UOM", "3,Box (20 tablets)", 60),
        ("Qty,UOM,Conversion factor", "3,Box,40", 120),
        ("Qty,UOM,Qty per UOM", "3,Carton,40", 120),
        ("Qty,Unit,Pack qty", "3,Pack,25", 75),
        ("Cantidad,Unidad", "3,Caja x 30", 90),
        ("Cantidad,Unidad de medida", "3,Millar", 3000),
        ("Cantidad,Presentación", "3,Caja con 20 tabletas", 60),
        ("Cantidad,U.M.", "3,Caja c/50", 150),
        ("Quantité,Unité", "3,Boîte de 50", 150),
        ("Quantité,Unité de commande", "3,B/100", 300),
        ("Quantité,UdM", "3,Douzaines", 36),
        ("Quantité,Unité", "3,Lot de 10", 30),
    ],
)
def test_quantities_are_converted_by_their_unit(columns, cells, units):
    orders = exports_read(open_orders=f"Item,ETA,{columns}|A,2027-01-10,{cells}")
    assert total(orders, "Open orders") == units
    assert total(exports_read(stock=f"Item,Lot,{columns}|A,L1,{cells}"), "Stock") == units


@pytest.mark.parametrize(
    ("columns", "cells", "price"),
    [
        ("Price,Per", "20,100", 0.2),
        ("Net price,Price per", "20,1000", 0.02),
        ("Unit price,Price UOM", "24,Dozen", 2),
        ("Price,Unit", "20,Box of 100", 0.2),
        ("Price,Price unit", "20,per 100", 0.2),
        ("Price,Price unit", "20,1", 20),
        ("Price per 100", "20", 0.2),
        ("Price/1000", "20", 0.02),
        ("Precio,Unidad de precio", "20,100", 0.2),
        ("Precio neto,Por", "20,Ciento", 0.2),
        ("Precio por millar", "20", 0.02),
        ("Prix net,Unité de prix", "20,100", 0.2),
        ("Prix HT,Par", "20,10", 2),
        ("Prix,Conditionnement", "20,Boîte de 100", 0.2),
        ("Precio,Presentación", "20,Caja x 100", 0.2),
        ("Price,Packing", "20,10 x 10", 0.2),
        ("Cost,Pack", "20,100's", 0.2),
        ("PRICE UGX", "83", 83),
        ("Price in Naira", "83", 83),
        ("Unit Price (Kshs.)", "83", 83),
        ("USD price", "83", 83),
        ("Rate (Rs)", "83", 83),
        ("Precio unitario S/.", "83", 83),
        ("Precio MXN sin IVA", "83", 83),
        ("Prix unitaire F CFA", "83", 83),
        ("PU HT (€)", "83", 83),
        ("Prix de cession FCFA", "83", 83),
        ("Tarif XOF", "83", 83),
    ],
)
def test_the_price_of_one_unit(columns, cells, price):
    reading = exports_read(offers=f"Item,Supplier,{columns}|A,North,{cells}")
    assert not errors_in(reading.tables)
    offer = {name: cells[0] for name, cells in filled(reading, "Offers").items()}
    assert (offer.get("Price") or offer["Pack price"] / offer["Pack size"]) == pytest.approx(price)


@pytest.mark.parametrize(
    ("columns", "cells", "lead_time"),
    [
        ("Lead time,Lead time unit", "6,weeks", "6 weeks"),
        ("Lead time (working days)", "10", "10 working days"),
        ("Plazo,Unidad de tiempo", "10,días hábiles", "10 working days"),
        ("Délai (jours ouvrés)", "5", "5 working days"),
        ("lead_time_days", "7", "7 days"),
        ("Días de entrega", "7", "7 days"),
        ("Planned delivery time (days)", "7", "7 days"),
    ],
)
def test_a_lead_time_takes_its_unit(columns, cells, lead_time):
    reading = exports_read(offers=f"Item,Supplier,Price,{columns}|A,North,2,{cells}")
    assert filled(reading, "Offers")["Lead time"] == (lead_time,)


@pytest.mark.parametrize(
    ("written", "size"),
    [
        *(("Each", 1), ("Ampoule", 1), ("Bottle", 1), ("Unidad", 1), ("Pièce", 1), ("Flacon", 1)),
        *(("Docena", 12), ("Douzaine", 12), ("Gross", 144), ("Half dozen", 6), ("500ml", 1)),
        *(("1000s", 1000), ("1,000's", 1000), ("10 x 10", 100), ("5x10x10", 500), ("P/50", 50)),
        *(("Tin of 1000", 1000), ("Frasco x 60", 60), ("Plaquette de 10", 10), ("25 amps", 25)),
        *(("10 x 5ml", 10), ("Box of 100 gloves", 100), ("Sachet de 20", 20), ("50 pairs", 50)),
    ],
)
def test_a_pack_size_in_words(written, size):
    reading = exports_read(input_data=f'Item,VED,Pack size,Pack price|A,E,"{written}",5')
    assert filled(reading, "Input data")["Pack size"] == (size,)


@pytest.mark.parametrize(
    ("header", "cell", "expires"),
    [
        ("Expiry (YY/MM)", "27/11", "2027-11"),
        ("Exp YYMM", "2711", "2027-11"),
        ("Expiry (YYMMDD)", "271100", "2027-11"),
        ("Expiry (MM/YY)", "11/27", "2027-11"),
        ("Expiry (MMYYYY)", "112027", "2027-11"),
        ("Expiry (DDMMYY)", "301127", "2027-11-30"),
        ("Expiry YYYYMM", "202711", "2027-11"),
        ("Caducidad (aa-mm)", "27-11", "2027-11"),
        ("Vencimiento mm/aa", "11/27", "2027-11"),
        ("Péremption (AA.MM)", "27.10", "2027-10"),
        ("Expiry", "27-11", "2027-11"),
        ("Fecha de vto.", "30/11/2027", "2027-11-30"),
        ("Date limite d'utilisation", "30/11/2027", "2027-11-30"),
    ],
)
def test_an_expiry_date_by_the_pattern_in_its_header(header, cell, expires):
    reading = exports_read(stock=f"Item,Lot,Quantity,{header}|A,L1,5,{cell}")
    assert filled(reading, "Stock")["Expires"] == (expires,)


@pytest.mark.parametrize(
    ("name", "text", "units"),
    [
        ("stock", "Date,Item,Received,Issued,Balance|2026-12-01,A,90,,90|2026-12-09,A,,50,40", 40),
        ("stock", "Date,Item,In,Out,Balance|2026-12-09,A,,50,40|2026-12-01,A,90,,90", 40),
        ("stock", "Count date,Item,Qty|2026-10-31,A,90|2026-11-30,A,40", 40),
        ("stock", "Item,Month,Stock on hand|A,Oct 2026,90|A,Nov 2026,40", 40),
        ("stock", "Item,Year,Month,SOH|A,2025,12,90|A,2026,11,40", 40),
        ("stock", "As at,Item,Lot,Qty|2026-10-31,A,1,90|2026-11-30,A,1,30|2026-11-30,A,2,10", 40),
        ("stock", "Item,Receipts,Issues,Running balance|A,90,,90|A,,50,40", 40),
        ("stock", "Item,Date,Type,Qty|A,2026-12-01,Receipt,90|A,2026-12-09,Issue,50", 40),
        ("stock", "Item,Lot,Date received,Qty|A,1,2026-10-01,30|A,2,2026-11-01,10", 40),
        (
            "stock",
            "Site,Item,Date,Balance|N,A,2026-10-31,9|N,A,2026-11-30,30|S,A,2026-10-31,10",
            40,
        ),
        (
            "kardex",
            "Fecha,Código,Lote,Entrada,Salida,Saldo|01/12/2026,A,L1,90,0,90|19/12/2026,A,L1,0,50,40",
            40,
        ),
        (
            "fiche_de_stock",
            "Date,Article,Entrées,Sorties,Stock restant|01/12/2026,A,90,,90|19/12/2026,A,,50,40",
            40,
        ),
        (
            "bin_card",
            "Txn date,SKU,Qty change,Qty after|2026-12-01,A,90,90|2026-12-19,A,-50,40",
            40,
        ),
        ("inventario", "Fecha de corte,Clave,Existencia|31/10/2026,A,90|30/11/2026,A,40", 40),
        ("inventaire", "Date d'inventaire,Réf,Quantité|31/10/2026,A,90|30/11/2026,A,40", 40),
    ],
)
def test_stock_is_the_latest_balance_and_never_the_sum(name, text, units):
    assert total(exports_read(**{name: text}), "Stock") == units


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Item,Supplier,Price,Valid until|A,N,2,2026-01-31", "holds in no period of the plan"),
        ("Item,Supplier,Price,Vigencia|A,N,2,2027-01-31", '"Vigencia" dates 1'),
        ("Item,Supplier,Price,Bailleur|A,N,2,UNFPA", '"Bailleur" names the funds UNFPA'),
        ("Item,Supplier,Price,Moneda|A,N,2,USD|A,S,2,EUR", '"EUR" has no rate'),
        ("Item,Supplier,Price,Grade|A,N,2,first|A,S,3,second", '"Grade"'),
    ],
)
def test_what_is_not_applied_is_said(text, said):
    tables = exports_read(offers=text).tables
    assert any(said in fault for fault in (*warnings_in(tables), *errors_in(tables)))
