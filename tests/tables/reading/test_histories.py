"""Past use as stock systems export it. A file is written on one line, with | between its rows."""

from datetime import date, timedelta

import pytest

from planner.loading import problem_of
from planner.tables.building.case import Case
from tests.tables.files import errors_in, exports_read, filled, questions_in, warnings_in

AUTUMN = ("2026-09", "2026-10", "2026-11")


def history_read(text, name="history", answers=None, **others):
    return exports_read(answers, demand=None, **{name: text}, **others)


def use_of(reading, table="History", item=0):
    """That of all sites together."""
    assert not errors_in(reading.tables)
    columns = Case(reading.tables).rows[table].content.columns
    return {k: cells[item] for k, cells in columns.items() if k != "Item" and set(cells) - {None}}


def each_month(header, *rows):
    """{m} in a row is the month's number."""
    return "|".join([header, *(row.format(m=f"{m:02}") for m in (9, 10, 11) for row in rows)])


def days(first, last, step=1):
    first, last = date.fromisoformat(first), date.fromisoformat(last)
    return [first + timedelta(days=n) for n in range(0, (last - first).days + 1, step)]


@pytest.mark.parametrize("name", ["history", "export"])
@pytest.mark.parametrize(
    ("header", "issue", "back", "others"),
    [
        ("Transaction type", "Dispensed", "Patient return", "GRN; Stock adjustment; Expired"),
        ("Voucher Type", "Delivery Note", "Sales Return", "Purchase Receipt; Stock Reconciliation"),
        ("Reason", "Consumption", "Returned", "Transfer in; Transfer out; Damaged; Lost"),
        ("Entry Type", "Sale", "Customer return", "Purchase; Negative Adjmt.; Return to vendor"),
        ("Action", "Issued to ward", "Return from ward", "Received; Write-off"),
        ("Mvt", "Goods issue", "Return", "Goods receipt; Scrapping"),
        ("Tipo de movimiento", "Salida", "Devolución", "Entrada; Ajuste; Traslado; Merma"),
        ("Concepto", "Dispensación", "Devolución de paciente", "Compra; Baja por vencimiento"),
        ("Operación", "Entrega a paciente", "Reingreso", "Ingreso; Devolución a proveedor"),
        ("Type de mouvement", "Sortie", "Retour", "Entrée; Ajustement; Périmé; Transfert"),
        ("Nature", "Dispensation", "Retour service", "Réception; Casse; Retour fournisseur"),
    ],
)
def test_use_is_issues_less_returns(name, header, issue, back, others):
    rows = [f"2026-{{m}}-12,A,33,{kind}" for kind in others.split("; ")]
    rows = [f"2026-{{m}}-02,A,100,{issue}", *rows, f"2026-{{m}}-29,A,20,{back}"]
    reading = history_read(each_month(f"Date,Item,Qty,{header}", *rows), name)
    assert use_of(reading) == dict.fromkeys(AUTUMN, 80)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Date,Item,Qty,Type", "2,A,-100,Issue|12,A,500,Receipt|29,A,20,Return"),
        ("Date,Item,Qty change", "2,A,-50|12,A,500|29,A,-30"),
        ("Posting Date,Item Code,Actual Qty", "2,A,-50|12,A,500|29,A,-30"),
        ("Date,Item,Qty,Direction", "2,A,50,OUT|12,A,500,IN|29,A,30,OUT"),
        ("Date,Item,Qty,E/S", "2,A,50,Salida|12,A,500,Entrada|29,A,30,Salida"),
        ("Date,Item,Qty in,Qty out", "2,A,,50|12,A,500,|29,A,,30"),
        ("Date,Item,Issued,Returned", "2,A,70,|29,A,30,20"),
        ("Date,Item,Qty,Status", "2,A,50,Posted|12,A,500,Cancelled|29,A,30,Posted"),
        ("Date,Item,Qty,Voided", "2,A,50,0|12,A,500,1|29,A,30,0"),
        ("Date,Item,Qty,UOM", "2,A,1,Box of 50|29,A,30,Tablet"),
        ("Dispensed on,Drug,Qty dispensed,Patient", "2,A,50,P1|2,A,10,P2|29,A,20,P1"),
        ("datum,Item,Quantity", "2,A,50|29,A,30"),
        ("When,Item,Quantity", "2,A,50|29,A,30"),
        ("created_at,sku,qty", "02 08:15:00,A,50|29 17:00:00,A,30"),
        ("Fecha de despacho,Código,Cantidad despachada", "2,A,50|29,A,30"),
        ("F. contabilización,Material,Cantidad entregada", "2,A,50|29,A,30"),
        ("Date de délivrance,Code produit,Qté délivrée", "2,A,50|29,A,30"),
        ("Jour,Article,Quantité servie", "2,A,50|29,A,30"),
        ("Date,Item,Qty,Description", "2,A,50,Issue to ICU|12,A,500,Receipt|29,A,30,Issue"),
        ("Date,Item,Qty,Ref", "2,A,50,WH/OUT/0{m}1|12,A,500,WH/IN/0{m}2|29,A,30,WH/OUT/0{m}3"),
        ("Date,Item,Qty,Is return", "2,A,100,0|29,A,20,1"),
        ("Date,Item,Qty,Devolución", "2,A,100,No|29,A,20,Sí"),
        ("Date,Item,Issued,Received", "2,A,50,0|29,A,30,0"),
        ("Date,Item,Qty,Ward", "2,A,50,ICU|2,A,10,Theatre|29,A,20,ICU"),
    ],
)
def test_dated_events_add_up_to_months(header, rows):
    text = each_month(header, *(f"2026-{{m}}-{row}" for row in rows.split("|")))
    assert use_of(history_read(text)) == dict.fromkeys(AUTUMN, 80)


def test_year_month_and_day_in_three_columns():
    text = each_month("Year,Month,Day,Item,Qty", "2026,{m},2,A,50", "2026,{m},29,A,30")
    assert use_of(history_read(text)) == dict.fromkeys(AUTUMN, 80)


@pytest.mark.parametrize(
    ("header", "out", "back"),
    [
        ("Movement type", "201", "101"),
        ("T", "I", "R"),
        ("E/S", "S", "E"),
        ("Debit/Credit", "H", "S"),
        ("From location,To location", "Main,Ward 3", "CMS,Main"),
    ],
)
def test_a_kind_of_movement_that_is_not_known_is_asked_about(header, out, back):
    rows = (f"2026-{{m}}-02,A,80,{out}", f"2026-{{m}}-29,A,9,{back}")
    text = each_month(f"Date,Item,Qty,{header}", *rows)
    issue, receipt = questions_in(history_read(text))
    assert not issue.answer
    answers = {issue.code: "use", receipt.code: "not-use"}
    assert use_of(history_read(text, answers=answers)) == dict.fromkeys(AUTUMN, 80)


@pytest.mark.parametrize(
    "site", ["Health centre", "Store name", "org_unit", "Establecimiento", "Hôpital", "CSB Site"]
)
def test_sites_are_kept_apart_and_pooled(site):
    reading = history_read(
        each_month(f"{site},Item,Month,Use", "N,A,2026-{m},50", "S,A,2026-{m},30")
    )
    assert use_of(reading) == dict.fromkeys(AUTUMN, 80)
    assert filled(reading, "History")["Site"] == ("N", "S")


def test_sites_with_periods_across_are_added_up_without_their_total():
    reading = history_read("Site,Item,2026-09,2026-10|N,A,5,1|S,A,7,2|All sites,A,12,3")
    assert use_of(reading) == {"2026-09": 12, "2026-10": 3}
    assert filled(reading, "History")["Site"] == ("N", "S")


def test_a_running_total_is_not_taken_for_use():
    text = each_month("Item,Month,Consumption YTD", "A,2026-{m},{m}0")
    assert errors_in(history_read(text).tables)


def test_rows_that_another_column_tells_apart_are_asked_about():
    text = each_month("Version,Item,Month,Use", "first,A,2026-{m},50", "second,A,2026-{m},30")
    reading = history_read(text)
    assert "Keep one row" not in "".join(errors_in(reading.tables))
    (question,) = questions_in(reading)
    assert [option.total for option in question.options] == [240, 150, 90]
    chosen = history_read(text, answers={question.code: "only-second"})
    assert use_of(chosen) == dict.fromkeys(AUTUMN, 30)


@pytest.mark.parametrize("name", ["history", "report"])
@pytest.mark.parametrize(
    "header",
    [
        "Facility,Product,Year,Month,Opening balance,Received,Dispensed,Adjustments,"
        "Closing balance,Stock-out days",
        "facility_code,product_code,year,month,beginningBalance,totalReceivedQuantity,"
        "totalConsumedQuantity,totalLossesAndAdjustments,stockOnHand,totalStockoutDays",
        "Establecimiento,Código,Año,Mes,Saldo inicial,Ingresos,Consumo,Ajustes,Saldo final,"
        "Días desabastecidos",
        "Unidad de salud,Clave,Año,Mes,Existencia anterior,Recibido,Entregado,Pérdidas,"
        "Existencia actual,Días sin existencia",
        "Site,Code produit,Année,Mois,Stock initial,Quantité reçue,Quantité distribuée,"
        "Pertes et ajustements,Stock disponible,Jours de rupture",
        "Structure,Produit,Année,Mois,Stock début de mois,Entrées,Sorties,Ajustements,"
        "Stock fin,Nb jours rupture",
    ],
)
def test_a_monthly_report_gives_use_days_out_and_stock(name, header):
    rows = "N,A,2026,9,400,0,100,0,300,0|N,A,2026,10,300,0,300,0,0,6|N,A,2026,11,0,150,90,-5,55,2"
    reading = history_read(f"{header}|{rows}", name)
    assert use_of(reading) == dict(zip(AUTUMN, (100, 300, 90), strict=True))
    assert use_of(reading, "Days out of stock") == dict(zip(AUTUMN, (0, 6, 2), strict=True))
    assert use_of(reading, "Closing stock") == dict(zip(AUTUMN, (300, 0, 55), strict=True))
    assert filled(reading, "Stock") == {"Item": ("A",), "Quantity": (55,), "Site": ("N",)}


def test_a_report_of_several_sites_needs_only_a_price_list():
    report = each_month(
        "year,month,site,product,opening,received,distributed,closing,days out",
        "2026,{m},N,A,40,30,30,40,0",
        "2026,{m},S,A,5,10,10,5,8",
    )
    reading = history_read(report, "reports", input_data=None, prices="Code,Price|A,2|Z,9")
    (item,) = problem_of(reading.tables).items
    assert (item.code, item.offers[0].price, item.lots[0].quantity) == ("A", 2, 45)
    assert use_of(reading) == dict.fromkeys(AUTUMN, 40)
    # S needs 10 in 22 days, so 40 of a need of 43.6 were met.
    days_out = use_of(reading, "Days out of stock")
    assert days_out == pytest.approx(dict.fromkeys(AUTUMN, 2.5), abs=0.02)


@pytest.mark.parametrize(
    ("last", "november", "said"),
    [
        ("2026-11-30", 300, None),
        ("2026-11-20", 300, "It is scaled up to a whole month."),
        ("2026-11-04", None, "It is left out."),
    ],
)
def test_an_incomplete_last_month_is_scaled_up_or_left_out(last, november, said):
    reading = history_read(
        "Date,Item,Qty|" + "|".join(f"{d},A,10" for d in days("2026-09-01", last))
    )
    assert use_of(reading).get("2026-11") == (november and pytest.approx(november, rel=0.02))
    about = [warning for warning in warnings_in(reading.tables) if "incomplete" in warning]
    assert [said in warning for warning in about] == [True] * bool(said)


def test_months_dated_by_their_first_day_are_whole():
    reading = history_read(each_month("Posting date,Item,Qty", "2026-{m}-01,A,80"))
    assert use_of(reading) == dict.fromkeys(AUTUMN, 80)


@pytest.mark.parametrize("name", ["history", "salesdaily"])
def test_daily_sales_with_an_item_in_each_column(name):
    rows = (
        f"{day.month}/{day.day}/{day.year},1.5,0.25,{day.year},{day.month},276,{day:%A}"
        for day in days("2026-09-01", "2026-11-30")
    )
    text = "datum,A,B,Year,Month,Hour,Weekday Name|" + "|".join(rows)
    reading = history_read(text, name, input_data="Item,VED,Price|A,E,2|B,E,2")
    assert use_of(reading) == dict(zip(AUTUMN, (45, 46.5, 45), strict=True))
    assert use_of(reading, item=1)["2026-10"] == 7.75


def test_a_lone_history_whose_items_are_single_letters():
    rows = (f"{day},1,2,{day.year}" for day in days("2026-09-01", "2026-11-30"))
    reading = history_read("datum,A,B,Year|" + "|".join(rows), input_data=None)
    columns = reading.tables.contents["History"].columns
    assert (list(columns["Item"]), list(columns["2026-10"])) == (["A", "B"], [31, 62])


@pytest.mark.parametrize("name", ["history", "ventas", "export"])
@pytest.mark.parametrize(
    "labels",
    [
        days("2026-07-05", "2026-09-27", 7),
        ["2026-07-31", "2026-08-31", "2026-09-30"],
        ["juil. 2026", "août 2026", "sept. 2026"],
    ],
)
def test_weeks_or_months_down_the_rows(name, labels):
    text = "Fecha,A,B,Año|" + "|".join(f"{label},2.5,1,2026" for label in labels)
    reading = history_read(text, name, input_data="Item,VED,Price|A,E,2|B,E,2")
    assert list(use_of(reading).values()) == [2.5] * len(labels)


@pytest.mark.parametrize(
    ("header", "year", "months", "first"),
    [
        ("FY,Month", "2027-28", "Jul Aug Sep Oct Nov Dec Jan Feb", "2027-07"),
        ("Financial year,Month", "FY27/28", "October November December January", "2027-10"),
        ("Ejercicio,Mes", "2027/2028", "octubre noviembre diciembre enero", "2027-10"),
        ("Exercice,Mois", "2027-2028", "novembre décembre janvier février", "2027-11"),
        ("Year,Month", "2027/28", "11 12 1 2", "2027-11"),
        ("Campagne,Mois", "2027/28", "déc janv févr", "2027-12"),
    ],
)
def test_a_fiscal_year_starts_with_its_first_row(header, year, months, first):
    rows = [f"A,{year},{month},{n}" for n, month in enumerate(months.split(), 1)]
    use = use_of(exports_read(demand="|".join([f"Item,{header},Quantity", *rows])), "Demand")
    assert next(iter(use)) == first
    assert list(use.values()) == list(range(1, len(rows) + 1))


@pytest.mark.parametrize(
    "demand",
    [
        "Item,Year,Nov,Dec,Jan|A,2027/28,1,2,3",
        ",2027/28|Item,Nov,Dec,Jan|A,1,2,3",
        "Item,Nov 2027/28,Dec 2027/28,Jan 2027/28|A,1,2,3",
        "Item,Period,Qty|A,2027/28 Nov,1|A,2027/28 Dec,2|A,2027/28 Jan,3",
    ],
)
def test_a_fiscal_year_in_other_places(demand):
    assert use_of(exports_read(demand=demand), "Demand") == {
        "2027-11": 1,
        "2027-12": 2,
        "2028-01": 3,
    }


def test_a_fiscal_year_whose_months_are_in_no_order_is_asked_about():
    demand = "Item,Year,Month,Qty|A,2027/28,Dec,1|A,2027/28,Feb,3|A,2027/28,Jan,2"
    (question,) = questions_in(exports_read(demand=demand))
    assert not question.answer
    reading = exports_read({question.code: "4"}, demand=demand)
    assert use_of(reading, "Demand") == {"2027-12": 1, "2028-01": 2, "2028-02": 3}
