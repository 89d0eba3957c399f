"""No column is dropped in silence, and an answer holds."""

from hypothesis import given, settings
from hypothesis import strategies as st

from planner.loading import problem_of
from planner.tables import Source, check, read, tables_workbook
from planner.tables.reading.understanding import Fate
from tests.tables.files import errors_in, exports_read, filled, questions_in, warnings_in

ORDERS = "Item,Quantity,Due date,Status|A,100,2027-01-10,Open|A,40,2027-02-10,Z4"
CODE = "open-orders/status/z4"
FILES = {
    "input_data": ("Item,VED,Price", "A,E,2", "B,E,3", "C,V,4"),
    "offers": ("Item,Supplier,Price", "A,North,2", "A,South,3", "B,North,4"),
    "stock": ("Item,Lot,Quantity", "A,L1,50", "A,L2,60", "B,L3,70"),
    "open_orders": ("Item,Quantity,Arrives", "A,5,2027-01-10", "A,6,2027-02-10", "B,7,2027-01-10"),
    "demand": ("Item,2027-01,2027-02", "A,1,2", "B,3,4", "C,5,6"),
    "history": ("Date,Item,Quantity", "2026-08-02,A,50", "2026-08-30,A,60", "2026-09-29,B,70"),
}
HEADERS = [
    *("Status", "État", "Tipo", "UOM", "Unidad", "Active", "On hold", "Cancelled", "Site", "Fund"),
    *("Location", "Currency", "Valid until", "Price unit", "Pack qty", "Balance", "Received"),
    *("Returned", "Year", "Day", "Posting date", "Reserved", "Notes", "Description", "Id", "Xq"),
    *("Colour", "Conversion factor", "Price per 100", "Exp YYMM"),
    *("Closing", "Counted", "Loose units", "Boxes", "Qty", "Contenido", "QC", "MvT", "Week", "Out"),
]
VALUES = [
    *("Open", "Cancelled", "Z4", "Issue", "Receipt", "Box of 100", "vial", "packs", "yes", "no"),
    *("North", "USD", "EUR", "0", "1", "100", "-5", "2.5", "2026-09-03", "2027/28", "27-11"),
    *("13/13/13", "#REF!", "red", "", "5", "50", "60", "1000", "per 100", "GRN-001"),
]
EXTRAS = st.dictionaries(
    st.sampled_from(HEADERS), st.tuples(*[st.sampled_from(VALUES)] * 3), min_size=1, max_size=3
)


def read_with(name, extras):
    rows = zip(FILES[name], *((header, *cells) for header, cells in extras.items()), strict=True)
    texts = {each: "|".join(FILES[each]) for each in ("input_data", "demand")}
    return exports_read(**texts | {name: "|".join(map(",".join, rows))})


@settings(max_examples=5 * settings().max_examples)
@given(st.sampled_from(list(FILES)), EXTRAS)
def test_every_column_is_used_applied_asked_about_or_named_as_unused(name, extras):
    reading = read_with(name, extras)
    (sheet,) = (sheet for sheet in reading.sheets if sheet.name == f"{name}.csv")
    fates = {column.header: column.fate for column in sheet.columns}
    assert list(fates) == [*FILES[name][0].split(","), *extras]
    faults = check(reading.tables)
    has_errors = any(fault.is_error for fault in faults)
    for header in extras:
        others = {key: cells for key, cells in extras.items() if key != header}
        has_effect = read_with(name, others).tables != reading.tables
        naming = [fault for fault in faults if f'"{header}"' in fault.what]
        if fates[header] is Fate.ASKED:
            assert any(fault.is_error and fault.question for fault in naming)
        elif fates[header] is Fate.UNUSED:
            assert header in [column.header for column in sheet.unused]
            assert not has_effect or has_errors or naming
        elif fates[header] is Fate.APPLIED and has_effect:
            assert naming or has_errors


def test_a_question_shows_the_rows_and_what_each_reading_does_to_the_total():
    (question,) = questions_in(exports_read(open_orders=ORDERS))
    assert (question.code, question.answer) == (CODE, "")
    assert question.rows[1:] == (("3", "A", "40", "2027-02-10", "Z4"),)
    assert {option.code: option.total for option in question.options} == {
        "count": 140,
        "leave-out": 100,
    }


def test_an_answer_travels_in_the_workbook_and_holds_for_the_next_export():
    tables = exports_read({CODE: "leave-out"}, open_orders=ORDERS).tables
    reopened = read([Source("plan.xlsx", tables_workbook(tables))]).tables
    assert problem_of(reopened).items == problem_of(tables).items
    later = b"Item,Quantity,Due date,Status\nA,9,2027-03-10,Z4\nA,8,2027-03-10,Open"
    reading = read([Source("orders, March.csv", later)], onto=reopened)
    assert not errors_in(reading.tables)
    assert filled(reading, "Open orders")["Quantity"] == (8,)


def test_an_answer_can_overrule_the_usual_reading():
    orders = ORDERS.replace("Z4", "Draft")
    reading = exports_read({"open-orders/status/draft": "count"}, open_orders=orders)
    assert filled(reading, "Open orders")["Quantity"] == (100, 40)


def test_a_mistyped_answer_or_code_is_said():
    (error,) = errors_in(exports_read({CODE: "maybe"}, open_orders=ORDERS).tables)
    assert 'The answer "maybe" does not fit.' in error
    tables = exports_read({"orders/z4": "count"}, open_orders=ORDERS).tables
    assert any('No question has the code "orders/z4"' in said for said in warnings_in(tables))
