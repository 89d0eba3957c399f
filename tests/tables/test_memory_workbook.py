import tempfile
from datetime import date, datetime
from io import BytesIO

from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from planner.tables.memory_workbook import MemoryWorkbook

TEXTS = ["=1+1", "{=A1}", "https://example.org", "<r>&</r>", "007", " 胰岛素 ", "_x0041_", "a\x1bb"]


def test_appended_rows_read_like_xlsxwriters_own_and_need_no_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    workbook, look = MemoryWorkbook(), {"num_format": "yyyy-mm-dd", "bold": True}
    appended, own = workbook.add_sheet("Appended"), workbook.add_worksheet("Own")
    workbook.add_sheet("Empty")
    for row in range(30):
        values = [row, row / 7, 1e-9, 2.5e20, "<&>", *[None] * 25, date(2027, 1, 31)]
        appended.append(values, [0] * 30 + [workbook.style(**look)])
        own.write_row(row, 0, values[:30])
        own.write(row, 30, values[30], workbook.format(**look))
    book = load_workbook(BytesIO(workbook.saved()), read_only=True)
    cells = [
        [(cell.value, cell.number_format) for row in book[name] for cell in row]
        for name in ("Appended", "Own")
    ]
    assert cells[0] == cells[1]
    assert cells[0][-1] == (datetime(2027, 1, 31), "yyyy-mm-dd")
    assert list(book["Empty"].values) == []


def test_text_stays_text():
    workbook = MemoryWorkbook()
    workbook.add_sheet("Texts").append(TEXTS, [0] * len(TEXTS))
    read = CalamineWorkbook.from_filelike(BytesIO(workbook.saved()))
    assert read.get_sheet_by_index(0).to_python() == [TEXTS]


def test_every_row_of_a_long_sheet_comes_back_in_its_place():
    workbook, rows = MemoryWorkbook(), [(at, f"é <sheetData/> {at}") for at in range(1234)]
    workbook.add_worksheet("Plain").write("A1", "first")
    workbook.add_sheet("Empty")
    sheet = workbook.add_sheet("Long")
    for row in rows:
        sheet.append(row, [0, 0])
    read = load_workbook(BytesIO(workbook.saved()))
    assert [list(each.values) for each in read] == [[("first",)], [], rows]
