"""The same data gives the same problem, however it is laid out."""

from dataclasses import replace
from datetime import date

import pytest

from planner.domain import Lock, OpenOrder, PeriodBudget, Zone
from planner.loading import load, problem_of
from planner.samples import HOSPITAL
from planner.tables import Source, check, read, set_setting
from tests.tables.files import (
    errors_in,
    hospital_sheets,
    problem_from,
    tables_from,
    text_files,
    warnings_in,
    workbook,
)

EXPECTED = load(HOSPITAL.path)


def is_hospital(*sources, volume_unit=""):
    problem = problem_of(read(sources).tables)
    return replace(problem, warnings=()) == replace(EXPECTED, volume_unit=volume_unit)


def with_totals(rows, label):
    if rows[0][0] != "Item" or len(rows[0]) < 3:
        return rows
    return [*rows, [label, *map(sum, list(zip(*rows[1:], strict=True))[1:])]]


LAYOUTS = {
    "plain": lambda rows: rows,
    "title": lambda rows: [["St Mary's Hospital"], ["Supply plan 2027"], [], *rows],
    "title with no gap": lambda rows: [["St Mary's Hospital"], *rows],
    "title of pairs": lambda rows: [["Supplier:", "All", "Date:", date(2026, 12, 1)], *rows],
    "title naming items": lambda rows: [["Products", "Main store"], [], *rows],
    "moved": lambda rows: [[], [], *([None, None, *row] for row in rows)],
    "blank rows": lambda rows: [line for row in rows for line in (row, [])],
    "blank column": lambda rows: [[row[0], None, *row[1:]] for row in rows],
    "totals": lambda rows: with_totals(rows, "Total"),
    "bare totals": lambda rows: with_totals(rows, None),
    "notes": lambda rows: [*rows, [], ["Figures are from the stock count"], ["Prepared by:"]],
    "note with no gap": lambda rows: [*rows, ["* counted in November"]],
    "ruled off": lambda rows: [*rows, ["-----"]],
    "units row": lambda rows: [rows[0], [None, *["units"] * (len(rows[0]) - 1)], *rows[1:]],
    "sub-heading": lambda rows: [*rows[:2], ["ANTIBIOTICS"], *rows[2:]],
    "repeated header": lambda rows: [*rows[:15], rows[0], *rows[15:]],
    "extra column": lambda rows: [[*rows[0], "Comment"], *([*row, "ok"] for row in rows[1:])],
    "reversed columns": lambda rows: [row[::-1] for row in rows],
    "upper case": lambda rows: [[f"  {str(cell).upper()} " for cell in row] for row in rows],
    "snake case": lambda rows: [[str(c).lower().replace(" ", "_") for c in rows[0]], *rows[1:]],
    "thousands": lambda rows: [[f"{c:,}" if type(c) is int else c for c in row] for row in rows],
    "spaced": lambda rows: [
        [f"{c:,}".replace(",", "\u202f") if type(c) is int else c for c in row] for row in rows
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_of_a_workbook(layout):
    sheets = {name: LAYOUTS[layout](rows) for name, rows in hospital_sheets().items()}
    assert is_hospital(workbook(sheets))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_of_text_files(layout):
    def text(rows):
        return "\r\n".join(";".join("" if c is None else str(c) for c in row) for row in rows)

    sheets = hospital_sheets().items()
    files = [Source(f"{name}.csv", text(LAYOUTS[layout](rows)).encode()) for name, rows in sheets]
    assert is_hospital(*files)


def test_sheets_with_other_names_and_extra_sheets():
    sheets = {f"Sheet{n}": rows for n, rows in enumerate(hospital_sheets().values())}
    notes = {"Read me": [["Ask Ana about these"]], "Phones": [["Who", "Number"], ["Ana", 5551]]}
    assert is_hospital(workbook(notes | sheets | {"Empty": []}))


def test_an_old_copy_of_a_sheet_is_not_read():
    sheets = hospital_sheets() | {"Demand (old)": [["Item", 1, 2], [1, 999, 999]]}
    assert is_hospital(workbook(sheets))
    (warning,) = warnings_in(read([workbook(sheets)]).tables)
    assert warning.startswith("Demand (old): It looks like Demand too, but only Demand is read.")


def test_a_sheet_with_more_about_the_items_is_joined_to_them():
    problem = problem_from(counts="Item,On hand,Volume\nA,7,2")
    assert (problem.items[0].lots[0].quantity, problem.items[0].lowest_price) == (7, 2)


def test_settings_beside_the_items():
    sheets = hospital_sheets()
    for row, setting in zip(sheets["Input data"], sheets.pop("Settings"), strict=False):
        row += [None, *setting]
    assert is_hospital(workbook(sheets))


@pytest.mark.parametrize(
    "settings",
    [
        [["Budget", 27048505], ["Warehouse capacity", 6107123]],
        [["Budget", "Warehouse capacity"], [27048505, 6107123]],
        [["Name", "Value", "Unit"], ["Budget", 27048505, "$"], ["Warehouse", 6107123, "cm3"]],
        [["Parameter", "Amount"], ["Budget", 27048505], ["Warehouse capacity", 6107123]],
        [["What", "Value"], ["Budget in USD", 27048505], ["Warehouse capacity", 6107123]],
        [["Paramètre", "Valeur"], ["Budget", "27 048 505 €"], ["Capacité de stockage", 6107123]],
    ],
)
def test_forms_of_settings(settings):
    unit = "cm3" if "cm3" in settings[-1] else ""
    assert is_hospital(workbook(hospital_sheets() | {"Settings": settings}), volume_unit=unit)


def test_items_and_demand_on_one_sheet():
    sheets = hospital_sheets()
    parts = zip(sheets["VED"], sheets["Input data"], sheets["Demand"], strict=True)
    rows = [[*ved, *facts[1:], *demand[1:]] for ved, facts, demand in parts]
    for name in ("Sheet1", "Input data", "Demand"):
        assert is_hospital(workbook({name: rows, "Settings": sheets["Settings"]}))


def test_long_demand():
    sheets = hospital_sheets()
    long = [[code, n, row[n - 1]] for code, *row in sheets["Demand"][1:] for n in range(8, 0, -1)]
    assert is_hospital(workbook(sheets | {"Demand": [["SKU", "Period", "Qty"], *long]}))


@pytest.mark.parametrize(
    "headers",
    [
        "SKU,Buffer stock,On hand,Shelf life,Holding cost,Shortage cost,Service level,"
        "Unit volume (cm3),Units per pack,Unit cost (USD),Max order qty",
        "Código,Stock de seguridad,Existencias,Vida útil,Costo de almacenamiento,Costo de faltante,"
        "Nivel de servicio,Volumen,Unidades por caja,Precio unitario,Capacidad del proveedor",
        "Code article,Stock de sécurité,Stock initial,Durée de vie,Coût de stockage,"
        "Coût de rupture,Taux de service,Volume,Conditionnement,Prix unitaire HT,Capacité",
        "Item #,Safty stock,Initial inventory (units),Useful life (periods),"
        "Inventory cost per unit and period,Stock-out cost,Service level %,Volume per unit,"
        "Pack size,Price per unit,Supplier capacity in units a period",
    ],
)
def test_everyday_names(headers):
    sheets = hospital_sheets()
    sheets["Input data"][0] = headers.split(",")
    assert is_hospital(workbook(sheets), volume_unit="cm3" if "cm3" in headers else "")


def study_sheet():
    """The hospital case laid out as in the study, with that sheet's two slips."""
    sheets = hospital_sheets()
    names = (
        "Safety stock (SS),Initial inventory (II),Useful life (UL),Inventory cost (UIC),"
        "Stock out cost (SOCP),Service level (MSL),Volume (VO),Rounding value (RV),Price (IV),"
        'Supplier capacity (PC),"Optimum" safety stock'
    )
    items = zip(sheets["VED"][1:], sheets["Input data"][1:], strict=True)
    return [
        ["Flow chart"],
        [],
        [
            "Health care supplies (i)",
            "VED classification",
            "Input data",
            *[None] * 9,
            "Output data",
        ],
        [None, None, *names.split(",")],
        *([28 if code == 18 else code, ved, *row[1:], 7] for (code, ved), row in items),
        [],
        ["Health care supplies (i)", "Demand (D)", *[None] * 7, "Statistical values for demand"],
        [
            None,
            *(f"time period {n}" for n in (0, *range(2, 9))),
            *("Standard deviation", "Mean", "Minimum", "Maximum"),
        ],
        *(
            [code, 0, *row[1:], "19,5", 160, min(row), max(row)]
            for code, *row in sheets["Demand"][1:]
        ),
        [],
        ["Budget (B)", 27048505],
        ["Warehouse capacity (WC)", 6107123],
        ["Final planning time (FT)", 8],
        [],
        ["Index"],
        ["N", "Set of supplies"],
    ]


def test_the_studys_sheet_has_exactly_its_two_faults_and_can_be_mended():
    tables = read([workbook({"Sheet1": study_sheet()})]).tables
    missing, typo = check(tables)
    assert (missing.cell, missing.what) == ("C28", "Period 1 is missing from Demand.")
    assert (typo.cell, typo.table, typo.row) == ("A22", "Input data", 17)
    assert "Item 28 is not in Demand. It is probably 18" in typo.what

    items, demand = tables["Input data"], tables["Demand"]
    items.loc[17, "Item"] = "18"
    demand["1"] = [item.demand[0] for item in EXPECTED.items]
    mended = problem_of(tables.with_table("Input data", items).with_table("Demand", demand))
    assert {item.deviation for item in mended.items} == {19.5}
    assert (
        replace(mended, items=tuple(replace(i, deviation=None) for i in mended.items)) == EXPECTED
    )


def test_units_in_a_second_header_row_and_merged_cells():
    offers = [
        ["Item", "Supplier", "Terms", None, "Lead time"],
        [None, None, "Price", "Pack size", "days"],
        ["A", "Acme", 2, 10, 60],
        [None, "Zed", 3, 1, 30],
    ]

    def merge(book):
        for cells in ("A1:A2", "B1:B2", "C1:D1", "A3:A4"):
            book["Offers"].merge_cells(cells)

    sources = [*text_files(), workbook({"Offers": offers}, merge)]
    item = problem_of(read(sources).tables).items[0]
    assert [(o.supplier, o.pack_size, o.lead_time) for o in item.offers] == [
        ("Acme", 10, 2),
        ("Zed", 1, 1),
    ]


def test_every_table_is_recognised_by_its_columns():
    files = {
        "a": "Item,Safety stock,Storage zone,Volume\nA,1,Fridge,1\nB,1,,1",
        "b": "Item,2027-01,2027-02\nA,1,2\nB,3,4",
        "c": "Item,2026-11,2026-12\nA,7,8",
        "d": "Item,Vendor,Unit cost,MOQ\nA,Acme,2,5\nB,Acme,3,0",
        "e": "Item,Batch,Quantity,Expiry date\nA,L1,9,2028-01-31",
        "f": "Item,Quantity,Arrives\nA,6,2",
        "g": "Item,Supplier,Period,Quantity\nB,Acme,1,4",
        "h": "From,To,Amount\n1,2,500",
        "i": "Zone,Capacity\nFridge,80",
        "j": "Setting,Value\nBudget,900",
        "k": "Item,VEN\nA,V\nB,N",
    }
    problem = problem_from(input_data=None, demand=None, **files)
    a, b = problem.items
    assert (a.demand, a.history, a.offers[0].minimum, a.lots[0].expires) == ((1, 2), (7, 8), 5, 13)
    assert (a.open_orders, b.locks) == ((OpenOrder(6, 2),), (Lock("Acme", 1, 4),))
    assert (a.ved, b.ved, problem.budget) == ("Vital", "Desirable", 900)
    assert problem.period_budgets == (PeriodBudget(1, 2, 500),)
    assert problem.zones == (Zone("Fridge", 80),)


def test_an_item_with_nothing_but_its_code_is_no_note():
    problem = problem_from(
        input_data="Item,Price\nGauze,2\n\nSterile water for injection\nTotal parenteral,4",
        demand="Item,1\nGauze,1\nSterile water for injection,2\nTotal parenteral,3",
    )
    assert [item.demand for item in problem.items] == [(1,), (2,), (3,)]


@pytest.mark.parametrize("code", ["Product", "NB", "Source", "Total knee prosthesis", "Mean"])
def test_an_item_named_like_a_header_a_note_or_a_total_is_kept(code):
    rows = "".join(f"\n{name},{n}" for n, name in enumerate([code, *"ABCDEF"], 1))
    problem = problem_from(input_data=f"Item,Price{rows}", demand=f"Item,1{rows}")
    assert (problem.items[0].code, len(problem.items)) == (code, 7)


def test_subtotals_and_dated_notes():
    items = "Item,On hand,Buffer\nA,5,1\nSubtotal tablets,5\nB,1,1\nTotal counted,6,2"
    items += "\n\nDate,2026-12-01"
    assert [item.code for item in problem_from(input_data=items).items] == ["A", "B"]


@pytest.mark.parametrize(
    "demand",
    [
        ",1,2,3\nA,10,20,30\nB,4,5,6",
        "Stuff,1,2,3\nA,10,20,30\nB,4,5,6",
        "Item,Jan-27,,Feb-27,,Mar-27,\n,Qty,Value,Qty,Value,Qty,Value\n"
        "A,10,1,20,2,30,3\nB,4,1,5,1,6,1",
    ],
)
def test_other_forms_of_demand(demand):
    assert [item.demand for item in problem_from(demand=demand).items] == [(10, 20, 30), (4, 5, 6)]


def test_names_serve_as_codes_where_no_table_has_any():
    problem = problem_from(input_data="Item name,Price\nGauze,2", demand="Item name,1\nGauze,7")
    assert [(item.code, item.demand) for item in problem.items] == [("Gauze", (7,))]


def test_what_has_been_received_is_no_longer_on_order():
    orders = "Item,Qty ordered,Qty received,Due\nA,10,4,2\nA,5,5,1\nA,3,,3"
    assert problem_from(open_orders=orders).items[0].open_orders == (
        OpenOrder(6, 2),
        OpenOrder(3, 3),
    )


def test_a_row_with_a_header_word_and_figures_that_count_up_is_no_header():
    problem = problem_from(demand="Item,Group,1,2\nA,Kit,9,9\nB,Medicine,5,6")
    assert problem.items[1].demand == (5, 6)


def test_a_dash_is_nothing_used_and_not_available_is_unknown():
    assert problem_from(history="Item,1,2,3\nA,-,n/a,4").items[0].history == (0, None, 4)


def test_history_of_single_issues_is_added_up_by_month():
    history = "Item,Date,Qty issued\nA,2026-09-03,4\nA,2026-09-20,6\nA,2026-11-05,1\nB,2026-11-29,2"
    demand = "Item,2027-01\nA,1\nB,1"
    a, b = problem_from(demand=demand, history=history).items
    assert (a.history, b.history) == ((10, 0, 1, None), (0, 0, 2, None))


def test_year_and_month_in_two_columns():
    demand = "Item,Year,Month,Demand\nA,2026,12,5\nA,2027,1,6\nB,2026,Dec,1\nB,2027,Jan,2"
    problem = problem_from(demand=demand)
    assert problem.calendar.labels == ("Dec 2026", "Jan 2027")
    assert [item.demand for item in problem.items] == [(5, 6), (1, 2)]


def test_two_files_of_items_are_joined_and_must_agree():
    problem = problem_from(input_data=None, a="Item,Safety stock\nA,5\nB,6", b="Item,Volume\nB,2")
    assert [(item.safety_stock, item.volume) for item in problem.items] == [(5, 0), (6, 2)]
    tables = tables_from(input_data=None, a="Item,Volume\nA,5\nB,6", b="Item,Volume\nB,2")
    assert errors_in(set_setting(tables, "Budget", 5)) == [
        'b.csv, B2: B has "2" for Volume here, but "6" in a.csv, B3. Keep one of them.'
    ]


def test_classes_under_an_unknown_header():
    problem = problem_from(input_data="Item,Price,Importance\nA,2,Vital\nB,3,Desirable")
    assert [item.ved for item in problem.items] == ["Vital", "Desirable"]


def test_a_sheet_of_item_parameters_is_not_settings():
    problem = problem_from(input_data=None, item_parameters="Item,Safety stock\nA,2\nB,3")
    assert [item.safety_stock for item in problem.items] == [2, 3]


def test_an_item_that_ends_as_a_subtotal_does_is_kept():
    rows = "\nBilirubin,2\nBilirubin total,2"
    assert len(problem_from(input_data=f"Item,Price{rows}", demand=f"Item,1{rows}").items) == 2


@pytest.mark.parametrize(
    "text",
    [
        "Use report,,,\n,,,\nItem,2026-10,2026-11,2026-12\n0042,75,,82",
        "# Exported: 2024-11-09\n# Source: Stores\nItem,2026-10,2026-11,2026-12\n0042,75,,82",
        "Details,Values,,\nItem,2026-10,2026-11,2026-12\n0042,75,,82",
        "Item,2026-10,2026-11,2026-12\n,-,,-\n0042,75,,82",
    ],
)
def test_a_title_above_one_items_history_is_no_item(text):
    problem = problem_from(input_data="Item,Price\n0042,2", demand=None, history=text)
    assert problem.items[0].history == (75, None, 82)


def test_a_lock_finds_its_supplier_with_either_apostrophe():
    offers = "Item,Supplier,Price\nA,O'Brien,2\nA,Acme,3"
    problem = problem_from(
        offers=offers, locked_orders="Item,Supplier,Period,Quantity\nA,O’Brien,1,5"
    )
    assert problem.items[0].locks[0].supplier == "O'Brien"
