"""Each fault names its sheet and cell, what is wrong, and what to do."""

import pytest

from planner.loading import problem_of
from planner.tables import InputError, Tables, check
from tests.tables.files import MONTHS, errors_in, tables_from, warnings_in


def items(column, first, second=""):
    return {"input_data": f"Item,VED,Price,{column}\nA,V,2,{first}\nB,V,3,{second}"}


def setting(name, value):
    return {"settings": f"Setting,Value\n{name},{value}"}


def lock(row):
    offers = "Item,Supplier,Price,Pack size,Lead time\nA,Acme,2,10,1"
    return {"offers": offers, "locked_orders": f"Item,Supplier,Period,Quantity\n{row}"}


@pytest.mark.parametrize(
    ("files", "start"),
    [
        (items("Pack size", 0), "input_data.csv, D2: Pack size is 0. Enter 1 or more."),
        (
            items("Pack size", -10),
            "input_data.csv, D2: Pack size is -10, which is negative. Enter 1",
        ),
        (items("Pack size", 2.5), "input_data.csv, D2: Pack size is 2.5. Enter a whole number"),
        (items("Volume", 1, "big"), 'input_data.csv, D3: Volume is "big", which is not a number.'),
        (items("Volume", "inf"), 'input_data.csv, D2: Volume is "inf"'),
        (items("Volume", "NaN"), 'input_data.csv, D2: Volume is "NaN"'),
        (items("Volume", "1e999"), "input_data.csv, D2: Volume is inf, which is too large."),
        (items("Volume", "(5)"), "input_data.csv, D2: Volume is (5), which is negative."),
        (items("Volume", "#N/A"), "input_data.csv, D2: Volume is the spreadsheet error #N/A."),
        (items("Useful life", 0), "input_data.csv, D2: Useful life is 0."),
        (items("Service level", 120), "input_data.csv, D2: Service level is 120%."),
        ({"ved": "Item,VED\nA,Urgent"}, 'ved.csv, B2: VED is "Urgent". Enter Vital, Essential or'),
        (
            {"ved": "Item,VED\nA,D"},
            "input_data.csv, B2: Item A is Vital in Input data but Desirable",
        ),
        (
            {"demand": "Item,1\nA,1\nB,2\nA,3"},
            "demand.csv, A4: Item A is repeated: it is in row 2 and row 4.",
        ),
        (
            {"demand": "Item,Period,Quantity\nA,1,5\nB,1,2\nA,1,3"},
            "demand.csv, C4: Item A has period 1 twice: in C2 and C4.",
        ),
        (
            {"demand": "Item,Period,Quantity\nA,1,5\nB,1,2\nA,soon,3"},
            'demand.csv, B4: "soon" is not a period',
        ),
        (
            {"demand": "Item,Period,Quantity\nA,1,5\nB,1,-2"},
            "demand.csv, C3: Demand in period 1 is -2",
        ),
        ({"demand": "Item,1,3\nA,1,1\nB,2,2"}, "demand.csv, C1: Period 2 is missing"),
        (
            {"demand": "Item,Jan-27,Mar-27\nA,1,1\nB,2,2"},
            "demand.csv, C1: Period Feb 2027 is missing",
        ),
        ({"demand": "Item,1,2,2\nA,1,1,1\nB,2,2,2"}, "demand.csv, D1: "),
        (
            {"demand": "Item,01/02/2027\nA,1\nB,2"},
            'demand.csv, B1: The period "01/02/2027" is ambig',
        ),
        ({"demand": "Item,1\nA,1"}, "input_data.csv, A3: Item B has no figures in Demand"),
        (
            {"demand": "Item,1\nA,1\nb,2"},
            "demand.csv, A3: Item b is not in Input data. It is probably B",
        ),
        ({"demand": "Item,1\nA,1\nB,2\n,7"}, "demand.csv, A4: Item is blank."),
        ({"demand": None}, "Demand: There is no demand."),
        ({"stock": "Item,Quantity\nZ,1"}, "stock.csv, A2: Item Z is not in Input data."),
        ({"stock": "Item,Quantity,Expires\nA,1,2027-01-01"}, "stock.csv, C2: Expires is the date"),
        (
            {"demand": MONTHS, "stock": "Item,Quantity,Expires\nA,1,31/02/2027"},
            'stock.csv, C2: Expires is "31/02/2027", which is not a period or a date.',
        ),
        (
            {"demand": MONTHS.rsplit("B", 1)[0], "history": "Item,2026-10-05,2026-10-12\nB,1,2"},
            "history.csv: History has periods of 7 days, but the plan has periods of 30.4.",
        ),
        (
            lock("A,Acme,1,15"),
            "locked_orders.csv, D2: The locked order of 15 of item A fits no offer",
        ),
        (
            lock("A,Acme,3,10"),
            "locked_orders.csv, C2: The locked order of 10 of item A would arrive",
        ),
        (lock("A,Zed,1,10"), "locked_orders.csv, B2: Item A has no offer from Zed."),
        (
            {"budgets": "From,To,Amount\n3,1,5"},
            "budgets.csv, B2: The budget ends before it begins.",
        ),
        (setting("Budjet", 5), 'settings.csv, A2: "Budjet" is not a setting. If it is Budget'),
        (
            setting("Budget (thousands)", 5),
            'settings.csv, A2: "Budget (thousands)" is not a setting',
        ),
        (setting("Budget (per month)", 5), 'settings.csv, A2: "Budget (per month)" is not a'),
        (setting("Holding rate (monthly)", 2), 'settings.csv, A2: "Holding rate (monthly)" is not'),
        (items("Safety stock", "n/a"), 'input_data.csv, D2: Safety stock is "n/a"'),
        ({"storage": "Zone,Capacity\nFridge,\nCage,4"}, "storage.csv, B2: Capacity is blank."),
        ({"stock": "Item,Lot,Quantity\n,L,1\nA,M,2"}, "stock.csv, A2: Item is blank."),
        ({"ved": "Item,VED\nA,V\n,Vital"}, "ved.csv, A3: Item is blank."),
        (
            {"demand": "Item,History,,Demand,\n,Nov-26,Dec-26,Jan-27,Feb-27\nA,1,2,3,4\nB,1,2,3,4"},
            "demand.csv: One table has both History and Demand.",
        ),
        (setting("Budget", -5), "settings.csv, B2: Budget is -5"),
        (setting("Periods", 5), "settings.csv, B2: Periods is 5, but Demand ends with period 3."),
        (setting("Rationing order", "Vital"), 'settings.csv, B2: "Vital" is not a level'),
    ],
)
def test_errors(files, start):
    tables = tables_from(**files)
    (error,) = errors_in(tables)
    assert error.startswith(start)
    with pytest.raises(InputError):
        problem_of(tables)


@pytest.mark.parametrize(
    ("files", "part"),
    [
        (items("Stock-out cost", 1), "The stock-out cost is below the price for item A"),
        (setting("Warehouse capacity", 9), "There is no volume for items A and B"),
        ({"input_data": "Item,Price\nA,1\nB,1"}, "no VED class for items A and B"),
        ({"input_data": "Item,VED,Price\nA,V,1\nB,V,"}, "There is no price for item B"),
        (
            items("On hand", 5) | {"stock": "Item,Quantity\nA,7"},
            "differs from the total of the lots",
        ),
        ({"open_orders": "Item,Quantity,Arrives\nA,5,0"}, "overdue"),
        ({"open_orders": "Item,Quantity,Arrives\nA,5,4"}, "due after the last period"),
        ({"demand": "Item,1,2\nA,1,\nB,1,1"}, "Demand is blank in some periods for item A"),
        (items("Lead time", 3), "if you mean days"),
    ],
)
def test_warnings_do_not_stop_the_plan(files, part):
    tables = tables_from(**files)
    (warning,) = warnings_in(tables)
    assert part in warning
    assert part in problem_of(tables).warnings[0]


def test_all_faults_come_together_with_their_place_in_the_editor():
    tables = tables_from(input_data="Title\n\nItem,Price\nA,x\nB,-1", demand="Item,1\nA,1\nB,?")
    places = [(f.cell, f.table, f.row, f.column) for f in check(tables) if f.is_error]
    assert places == [
        ("B4", "Input data", 0, "Price"),
        ("B5", "Input data", 1, "Price"),
        ("B3", "Demand", 1, "1"),
    ]


def test_an_error_that_no_cell_shows_survives_being_stored():
    tables = tables_from(input_data="Item,Price,Volume\nA,13,75,1\nB,3,1")
    assert errors_in(Tables.from_json(tables.to_json())) == errors_in(tables) != []
