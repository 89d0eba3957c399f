"""Small input files, made in memory."""

import csv
from io import BytesIO

from openpyxl import Workbook

from planner.loading import problem_of
from planner.samples import HOSPITAL
from planner.tables import Source, check, read

ITEMS = "Item,VED,Price\nA,Vital,2\nB,Vital,3\n"
DEMAND = "Item,1,2,3\nA,10,20,30\nB,4,5,6\n"
MONTHS = "Item,2026-11,2026-12,2027-01,2027-02,2027-03,2027-04,2027-05,2027-06\n" + "".join(
    f"{code}{',10' * 8}\n" for code in "AB"
)


def text_files(**texts):
    """Two items with three periods of demand, unless given otherwise. None leaves a file out."""
    texts = {"input_data": ITEMS, "demand": DEMAND} | texts
    return [
        Source(f"{name}.csv", text if isinstance(text, bytes) else text.encode())
        for name, text in texts.items()
        if text is not None
    ]


def tables_from(**texts):
    return read(text_files(**texts)).tables


def problem_from(**texts):
    return problem_of(tables_from(**texts))


def exports_read(answers=None, **texts):
    """One item with three months of demand, unless given otherwise. A | ends a row."""
    texts = {
        "input_data": "Item,VED" + ("|A,E" if "offers" in texts else ",Price|A,E,2"),
        "demand": "Item,2027-01,2027-02,2027-03|A,100,100,100",
    } | texts
    files = text_files(**{name: text and text.replace("|", "\n") for name, text in texts.items()})
    return read(files, answers=answers)


def filled(reading, table):
    """The table's columns that hold anything."""
    columns = reading.tables.contents[table].columns
    return {name: cells for name, cells in columns.items() if set(cells) - {None}}


def questions_in(reading):
    return [question for sheet in reading.sheets for question in sheet.questions]


def errors_in(tables):
    return [str(fault) for fault in check(tables) if fault.is_error]


def warnings_in(tables):
    return [str(fault) for fault in check(tables) if not fault.is_error]


def workbook(sheets, change=None, name="book.xlsx"):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    data = BytesIO()
    book.save(data)
    return Source(name, data.getvalue())


def hospital_sheets():
    """The hospital case as rows of numbers and text, by sheet."""
    names = {"VED": "ved", "Input data": "input_data", "Demand": "demand", "Settings": "settings"}
    return {
        sheet: [
            [int(cell) if cell.isdigit() else cell for cell in row]
            for row in csv.reader((HOSPITAL.path / f"{file}.csv").read_text().splitlines())
        ]
        for sheet, file in names.items()
    }
