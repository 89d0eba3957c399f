import tempfile
from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import Workbook
from openpyxl.chart import BarChart, Reference

from planner.tables.memory_workbook import StreamedWorkbook, saved


def filled(workbook):
    orders, _ = workbook.create_sheet("Orders"), workbook.create_sheet("Empty")
    orders.column_dimensions["A"].width = 30
    for number in range(3000):
        orders.append([f"胰岛素 {number}", number])
    chart = BarChart()
    chart.add_data(Reference(orders, min_col=2, min_row=1, max_row=5))
    orders.add_chart(chart, "D1")
    if workbook.write_only:
        workbook.create_sheet("Closed early").close()
    return workbook


def parts(content):
    with ZipFile(BytesIO(content)) as archive:
        dated = "docProps/core.xml"
        return {name: archive.read(name) for name in archive.namelist() if name != dated}


@pytest.mark.parametrize(("make", "write_only"), [(StreamedWorkbook, True), (Workbook, False)])
def test_it_is_what_openpyxl_saves_and_needs_no_disk(make, write_only, tmp_path, monkeypatch):
    expected = BytesIO()
    filled(Workbook(write_only=write_only)).save(expected)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert parts(saved(filled(make()))) == parts(expected.getvalue())


def test_openpyxls_own_write_only_workbook_is_saved_too():
    assert parts(saved(filled(Workbook(write_only=True)))) == parts(
        saved(filled(StreamedWorkbook()))
    )
