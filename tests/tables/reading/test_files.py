"""File formats, encodings, damage and limits."""

import re
from datetime import date
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from planner.loading import load, load_tables, problem_of
from planner.tables import InputError, Source, check, limits, read, tables_workbook
from tests.tables.files import (
    DEMAND,
    ITEMS,
    errors_in,
    problem_from,
    tables_from,
    text_files,
    warnings_in,
    workbook,
)

SAVED = Path(__file__).parent / "saved"
PLAIN = {"Input data": [["Item", "Price"], ["A", 2]], "Demand": [["Item", 1], ["A", 5]]}


def refusal_of(*sources):
    with pytest.raises(InputError) as error:
        read(sources)
    return str(error.value)


def rewritten(source, part, change):
    data = BytesIO()
    with ZipFile(BytesIO(source.data)) as old, ZipFile(data, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith(part) else old.read(name))
    return Source(source.name, data.getvalue())


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((code, "Ácido fólico señal 5 µg") for code in ("utf-8", "utf-8-sig", "cp1252")),
        *((code, "Ácido 纱布") for code in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", "Pañal"),
        ("cp1252", "Solution d’iode – stérile"),
        *(("mac_roman", name) for name in ("Ácido fólico", "Pañal", "Compresse stérile")),
        ("cp1251", "Парацетамол таблетки для детей"),
    ],
)
def test_encodings(encoding, name):
    items = f"Item;Name;Price\r\nA;{name};2\r\nB;;3\r\n".encode(encoding)
    assert problem_from(input_data=items).items[0].name == name


def test_one_damaged_byte_does_not_garble_the_rest():
    items = "Item,Name,VED,Price\nA,Ácido fólico,V,1\nB,Gaz".encode() + b"\xff,V,1"
    assert problem_from(input_data=items).items[0].name == "Ácido fólico"
    assert "Gaz\ufffd" in warnings_in(tables_from(input_data=items))[0]


def test_a_guessed_code_page_is_said():
    tables = tables_from(
        input_data="Item,Name,VED,Price\nA,Бинт марлевый,V,1\nB,,V,1".encode("cp1251")
    )
    assert "save the file as CSV UTF-8" in warnings_in(tables)[0]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks_saved_by_libreoffice(kind):
    """The file has percentages beside plain numbers, a month as a date, and a merged code."""
    first, second = load(SAVED / f"formats.{kind}").items
    assert (first.code, second.code, first.demand) == ("0042", "42", (10, 20))
    assert (first.service_level, second.service_level) == (0.9, 0.95)
    assert [lot.expiry_date for lot in first.lots] == [date(2027, 5, 31), date(2027, 5, 1)]
    assert (first.lowest_price, second.safety_stock) == (2.5, 0)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_number_formats_hidden_rows_and_the_1904_date_system(kind):
    """The cells hold 42, 6 and 45,000 under the formats 00000, 0 "weeks" and General."""
    tables = load_tables(SAVED / f"shown.{kind}")
    items, stock = tables.contents["Input data"].columns, tables.contents["Stock"].columns
    assert (items["Item"], items["Lead time"]) == (("00042",), ("6 weeks",))
    assert (stock["Quantity"], stock["Expires"]) == ((5, 7), ("2027-03-16", "2027-05-31"))
    (hidden,) = (warning for warning in warnings_in(tables) if "hidden" in warning)
    assert hidden.startswith("Stock: ")
    assert "1 here (row 3)" in hidden


def test_an_impossible_date_is_a_fault_of_its_cell():
    (error,) = errors_in(load_tables(SAVED / "impossible-date.xls"))
    assert error.startswith("Stock, C2: Expires")


@pytest.mark.parametrize("name", ["Gauze_x000D_", "_x0041_", "_x005F_ _x000A_", "a_x00"])
def test_text_like_an_escape_survives_a_round_trip(name):
    tables = tables_from(input_data=f"Item,Name,Price\nA,{name},2\nB,,1")
    again = read([Source("again.xlsx", tables_workbook(tables))]).tables
    assert again.contents["Input data"].columns["Name"] == (name, None)


def test_an_escaped_line_break_is_a_space():
    sheets = PLAIN | {"Input data": [["Item", "Name", "Price"], ["A", "Gauze_x000D_swab", 2]]}
    assert problem_of(read([workbook(sheets)]).tables).items[0].name == "Gauze swab"


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_error_cells_are_not_blanks(kind):
    (error,) = errors_in(load_tables(SAVED / f"error.{kind}"))
    assert error.startswith("Input data, C2: Safety stock is the spreadsheet error #DIV/0!")


@pytest.mark.parametrize(
    ("cell", "what"),
    [("#REF!", "the spreadsheet error #REF!"), ("=1+1", "a formula with no saved")],
)
def test_cells_with_no_value(cell, what):
    sheets = PLAIN | {"Input data": [["Item", "Price", "Volume", "Note"], ["A", 2, cell, cell]]}
    (error,) = errors_in(read([workbook(sheets)]).tables)
    assert error.startswith(f"Input data, C2: Volume is {what}")


def test_the_content_decides_the_format_and_not_the_name():
    assert problem_of(read([workbook(PLAIN, name="plan.xlsm")]).tables).periods == 1
    tabs = Source("demand.xls", DEMAND.replace(",", "\t").encode())
    assert problem_of(read([*text_files(demand=None), tabs]).tables).periods == 3


def test_a_hidden_sheet_is_read_only_under_a_tables_own_name():
    def hide(book):
        book["Demand"].sheet_state = book["Old"].sheet_state = "hidden"

    sheets = PLAIN | {"Old": [["Item", "Lot", "Quantity"], ["A", "L", 9]]}
    assert read([workbook(sheets, hide)]).replaced == ("Input data", "Demand")


@pytest.mark.parametrize(
    ("data", "what"),
    [
        (workbook(PLAIN).data[:900], "damaged"),
        (rewritten(workbook(PLAIN), "sheet1.xml", lambda xml: xml[:-90] + b"<<").data, "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "locked with a password"),
        (bytes(range(256)) * 4, "not a spreadsheet"),
        (b"<html><table>", "web page"),
        (b'Item,Name\nA,"5 cm\nB,Gauze\n', "row 2: A quotation mark"),
    ],
    ids=range(7),
)
def test_unreadable_files(data, what):
    message = refusal_of(Source("plan.xlsx", data))
    assert message.startswith("plan.xlsx")
    assert what in message


def test_all_unreadable_files_are_named_together(tmp_path):
    with pytest.raises(InputError) as error:
        load(tmp_path / "a.xlsx", tmp_path)
    assert [fault.what for fault in error.value.faults] == [
        "There is no such file.",
        "The folder has no CSV files or workbooks.",
    ]


def test_a_plan_or_a_lock_file_in_a_folder_of_tables_is_not_input(tmp_path):
    for source in (*text_files(), workbook(PLAIN), Source("~$book.xlsx", b"\x01")):
        (tmp_path / source.name).write_bytes(source.data)
    assert load(tmp_path).periods == 3


def test_an_unquoted_comma_is_an_error_and_not_a_shift():
    (error,) = errors_in(tables_from(input_data="Item,Price,Volume\nA,13,75,\nB,3,1"))
    assert error.startswith("input_data.csv, row 2: The row has 4 cells, but the header has 3.")
    (error,) = errors_in(tables_from(settings="Setting,Value\nBudget,27,048,505"))
    assert error.startswith("settings.csv, row 2: The row has 4 cells")


def test_two_columns_of_one_name_must_agree():
    (error,) = errors_in(tables_from(input_data="Item,Price,Price\nA,2,2\nB,3,4"))
    assert error.startswith('input_data.csv, C1: There are two columns "Price"')


def test_a_wrong_stated_size_and_formatted_blanks_do_not_count():
    def change(xml):
        xml = re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"', xml)
        blank = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
        return xml.replace(b"</sheetData>", blank)

    assert not errors_in(read([rewritten(workbook(PLAIN), "sheet1.xml", change)]).tables)


@pytest.mark.parametrize(
    ("cell", "limit"), [("XFD1", "2,000"), ("A1048576", "1,000,000"), ("Z999999", "20,000,000")]
)
def test_a_cell_far_out_is_refused_before_the_sheet_is_built(cell, limit):
    def change(book):
        book["Demand"][cell] = 1

    assert f"the limit is {limit}." in refusal_of(workbook(PLAIN, change))


def test_an_ods_sheet_that_repeats_a_cell_a_million_times():
    def change(xml):
        cell = b'<table:table-cell office:value-type="float"'
        return xml.replace(cell, cell + b' table:number-columns-repeated="1000000"', 1)

    source = Source("wide.ods", (SAVED / "error.ods").read_bytes())
    assert "columns, and the limit is 2,000" in refusal_of(rewritten(source, "content.xml", change))


def test_limits_on_size(monkeypatch):
    assert "20 MB" in refusal_of(Source("big.xlsx", b"PK\3\4" + bytes(limits.FILE_BYTES)))
    assert "200 MB" in refusal_of(Source("big.csv", bytes(limits.TEXT_BYTES + 1)))
    assert "limit is 1,000,000" in refusal_of(Source("long.csv", b"A,1\n" * 1_001_000))
    assert "limit is 2,000" in refusal_of(Source("wide.csv", b"A," * 3_000))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MEGABYTE)
    padded = rewritten(workbook(PLAIN), "sheet1.xml", lambda xml: xml + b" " * 3 * limits.MEGABYTE)
    assert "unpacks to 3 MB, and the limit is 1 MB" in refusal_of(padded)


def test_limits_on_items_and_periods():
    def items(count):
        return text_files(input_data=ITEMS + "".join(f"C{n},V,1\n" for n in range(count - 2)))

    assert "21,000 items, and the limit is 20,000" in refusal_of(*items(21_000))
    assert "20,001 items, and the limit is 20,000" in str(check(read(items(20_001)).tables)[0])
    demand = f"Item,{','.join(map(str, range(1, 106)))}\nA{',1' * 105}\nB{',1' * 105}"
    assert "105 planning periods, and the limit is 104" in errors_in(tables_from(demand=demand))[0]
