from io import BytesIO

import pytest
from openpyxl import load_workbook

from planner import solve
from planner.loading import problem_of
from planner.reports import pdf
from planner.reports.excel import plan_workbook
from planner.reports.purchasing.documents import drafts
from planner.reports.purchasing.files import pdfs
from planner.tables import check
from planner.words import speaking
from tests.tables.files import tables_from


def store(language):
    return tables_from(
        input_data="Item,VED,Supplier,Price,Safety stock\nA,V,Acme,1234.5,0\nB,V,Bolt,2,0",
        demand="Item,1,2\nA,1,1\nB,1,1",
        suppliers=f"Supplier,Address,Language\nAcme,Dakar,{language}\nBolt,Lima,",
    )


@pytest.mark.parametrize("language", ["fr", "French", "français", "Francés", "fr_SN"])
def test_an_order_is_in_its_suppliers_language_or_else_the_planners(language, monkeypatch):
    tables = store(language)
    plan, printed, text = solve(problem_of(tables)), [], pdf.text
    monkeypatch.setattr(pdf, "text", lambda own, *a, **k: printed.append(own) or text(own, *a, **k))
    with speaking("es"):
        workbook = load_workbook(BytesIO(plan_workbook(plan, tables)))
        pdfs(drafts(plan, tables))
    titles = ["Bon de commande", "Orden de compra"]
    assert [workbook[f"OC {name}"]["A1"].value for name in ("Acme", "Bolt")] == titles
    assert [each for each in printed if each in titles] == titles
    assert not pdf.unprintable("".join(printed))


def test_an_unknown_language_is_named_and_stops_no_plan():
    (fault,) = [fault for fault in check(store("German")) if fault.column == "Language"]
    assert not fault.is_error
    assert fault.message == (
        'There is no language "German", so such orders are in yours. Enter en, es or fr.'
    )
