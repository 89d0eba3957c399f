"""What was understood, correcting it, and loading one table alone."""

from planner.loading import problem_of
from planner.tables import Choices, Source, defaults_used, paste, read
from tests.tables.files import MONTHS, errors_in, tables_from, text_files, workbook


def upload(text, name="export.csv", **options):
    return read([Source(name, text.encode())], **options)


def test_the_account_names_tables_fields_formats_and_what_was_left_out():
    text = "Stock report\nSKU;Unit cost;Shelf life (days);Colour\nA;13,75;90;red\nB;2;30;\nTotal;;;"
    (sheet,) = upload(text).sheets
    assert (sheet.table, sheet.header_row, sheet.rows) == ("Input data", 2, 2)
    assert [(c.letter, c.header, c.field, c.how) for c in sheet.columns] == [
        ("A", "SKU", "Item", ""),
        ("B", "Unit cost", "Price", "decimal comma"),
        ("C", "Shelf life (days)", "Useful life (days)", ""),
        ("D", "Colour", None, ""),
    ]
    assert {column.field for column in sheet.columns} <= {None, *sheet.fields}
    assert "Left out as a total: row 5." in sheet.notes
    assert "Input data, VED: Essential (every row)." in defaults_used(upload(text).tables)


def test_one_table_replaces_only_itself():
    before = tables_from(settings="Setting,Value\nBudget,50")
    reading = upload("Item,1\nA,7\nB,8", onto=before)
    assert (reading.replaced, reading.is_whole) == (("Demand",), False)
    problem = problem_of(reading.tables)
    assert (problem.budget, problem.items[0].demand, problem.items[0].lowest_price) == (50, (7,), 2)


def test_demand_with_extra_columns_does_not_replace_the_items():
    text = "Item,Supplier,Unit cost,1\nA,Acme,9,7\nB,Acme,9,8"
    assert upload(text, "demand.csv", onto=tables_from()).replaced == ("Demand",)
    assert upload(text, "my plan.csv", onto=tables_from()).is_whole


def test_a_whole_upload_keeps_nothing_of_the_plan_before():
    reading = read(text_files(), onto=tables_from(settings="Setting,Value\nBudget,50"))
    assert reading.is_whole
    assert problem_of(reading.tables).budget is None


def test_a_title_that_looks_like_a_setting_does_not_replace_the_settings():
    before = tables_from(settings="Setting,Value\nBudget,50")
    assert upload("Currency,USD\n\nItem,1\nA,7\nB,8", onto=before).replaced == ("Demand",)


def test_a_file_with_no_table_changes_nothing():
    before = tables_from()
    reading = upload("Who,Phone\nAna,5551", onto=before)
    assert (reading.replaced, reading.tables, reading.sheets[0].table) == ((), before, None)


def test_a_missing_column_is_asked_for_and_the_answer_holds_for_the_next_file():
    header = "Our ref,Safety stock,Price,Volume,Wait\n"
    reading = upload(header + "X,1,2,1,14\nY,1,2,1,7", onto=tables_from())
    (sheet,) = reading.sheets
    assert (sheet.table, sheet.missing) == ("Input data", ("Item",))
    assert "needs the column Item" in errors_in(reading.tables)[0]

    choices = Choices().with_field(sheet.key, sheet.columns[0].key, "Item")
    choices = choices.with_field(sheet.key, sheet.columns[4].key, "Lead time (weeks)")
    choices = Choices.from_json(choices.with_field(sheet.key, sheet.columns[1].key, None).to_json())
    later = upload(
        header + "A,1,2,1,4\nB,1,2,1,0", "later.csv", onto=tables_from(), choices=choices
    )
    item = problem_of(later.tables).items[0]
    assert (item.code, item.offers[0].lead_time, item.safety_stock) == ("A", 1, 0)
    assert choices.forget(sheet.key) == Choices()


def test_a_table_can_be_corrected_or_ignored():
    text, before = "Item,1,2\nA,7,8", tables_from()
    key = upload(text).sheets[0].key
    as_history = upload(text, onto=before, choices=Choices().with_table(key, "History"))
    assert problem_of(as_history.tables).items[0].history == (7, 8)
    assert upload(text, onto=before, choices=Choices().with_table(key, None)).replaced == ()


def test_a_choice_for_history_does_not_move_demand_with_the_same_headers():
    files = text_files(past="Item,1,2,3\nA,1,1,1")
    key = read(files).sheets[-1].key
    problem = problem_of(read(files, choices=Choices().with_table(key, "History")).tables)
    assert (problem.items[0].demand, problem.items[0].history) == ((10, 20, 30), (1, 1, 1))


def test_a_field_moves_to_the_chosen_column():
    text = "Item,Price,Tender\nA,2,5\nB,3,6"
    (sheet,) = upload(text).sheets
    choices = Choices().with_field(sheet.key, sheet.columns[2].key, "Price")
    assert [c.field for c in upload(text, choices=choices).sheets[0].columns] == [
        "Item",
        None,
        "Price",
    ]


def test_formats_can_be_chosen_but_never_against_what_a_later_file_proves():
    text, before = "Item;Lot;Quantity;Expires\nA;L;1,000;01/04/2027", tables_from(demand=MONTHS)
    (sheet,) = upload(text, onto=before).sheets
    quantity, expires = sheet.columns[2:]
    assert (quantity.format, quantity.formats) == (None, ("decimal point", "decimal comma"))
    choices = Choices().with_format(sheet.key, quantity.key, "decimal point")
    choices = choices.with_format(sheet.key, expires.key, "day first")

    def first_lot(text):
        return problem_of(upload(text, onto=before, choices=choices).tables).items[0].lots[0]

    assert (first_lot(text).quantity, first_lot(text).expiry_date.month) == (1000, 4)
    assert first_lot(text + "\nB;L;1;04/25/2027").expiry_date.month == 1


def test_pasted_cells():
    tables = paste(tables_from(), "Offers", "Code\tVendor\tUnit cost\r\nA\tAcme\t13,75\r\n")
    assert problem_of(tables).items[0].offers[0].price == 13.75


def test_a_file_with_errors_opens_and_can_be_mended():
    tables = tables_from(input_data="Item,Price\nA,two\nB,3")
    frame = tables["Input data"]
    assert list(frame["Price"]) == ["two", "3"]
    frame.loc[0, "Price"] = "2,5"
    assert problem_of(tables.with_table("Input data", frame)).items[0].lowest_price == 2.5


def test_an_update_replaces_only_its_own_tables():
    files = text_files(input_data=None, count="Item,On hand\nA,5\nB,6")
    assert read(files, onto=tables_from()).is_whole
    reading = read(files, onto=tables_from(), updating=True)
    assert (reading.is_whole, reading.replaced) == (False, ("Demand", "Stock"))


def test_a_sheet_with_no_name_of_its_own_goes_by_its_file():
    book = workbook({"Hoja1": [["Item", "Qty"], ["A", -1]]}, name="stock.xlsx")
    assert errors_in(read([book], onto=tables_from()).tables)[0].startswith("stock.xlsx, Hoja1, B2")
