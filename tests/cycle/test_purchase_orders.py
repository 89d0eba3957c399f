from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest
from pypdf import PdfReader

from planner.cycle import cancel_order
from planner.loading import problem_of
from planner.reports.purchasing.documents import Line, drafts, sent_orders
from planner.reports.purchasing.files import archive, file_names, order_workbook, print_warnings
from planner.reports.purchasing.printed import order_pdf
from tests.cycle.stores import BOOK, planned, sent, store

TABLES = store(
    input_data="Item,Name,VED,Safety stock,Initial inventory"
    "|A,Ácido fólico <b>5 mg</b> & co,Vital,0,100|B,=1+1,Vital,0,50",
    offers="Item,Supplier,Pack price,Pack size,Lead time,Order cost,Supplier's code"
    "|A,Acme,3.335,10,1,9,X-1|B,Acme,1.005,50,1,0,",
    suppliers="Supplier,Address,Contact,Payment terms|ACME,4 Rue de l'Été,Sales desk,30 days net",
    demand="Item,2027-01,2027-02|A,100,110|B,50,50",
    settings="Setting,Value|Buyer name,Hôpital Saint-Noël|Buyer address,PO Box 12|Currency,EUR"
    "|Deliver to,Gate 2|Least shelf life,18 months|Purchase order note,Quote the number."
    "|After the last period,ends|Paper size,Letter",
)


@pytest.fixture(scope="module")
def order():
    tables = sent(TABLES)
    return sent_orders(tables, problem_of(tables))[0]


def pages(order):
    return [
        " ".join(page.extract_text().split()) for page in PdfReader(BytesIO(order_pdf(order))).pages
    ]


def test_each_value_is_rounded_to_the_cent_and_the_total_is_their_sum(order):
    assert [(line.packs, line.value) for line in order.lines] == [(11, 36.69), (1, 1.01)]
    assert order.total == 37.70


def test_the_pdf_and_the_sheet_say_all_that_a_supplier_needs(order):
    (page,) = pages(order)
    sheet = openpyxl.load_workbook(BytesIO(order_workbook(order))).active
    cells = " ".join(str(cell.value) for row in sheet.iter_rows() for cell in row)
    for text in (
        *("PO-0001", "5 Jan 2027", "Hôpital Saint-Noël", "PO Box 12", "Gate 2", "EUR"),
        *("4 Rue de l'Été", "Sales desk", "30 days net", "18 months", "Quote the number."),
        *("X-1", "Ácido fólico <b>5 mg</b> & co", "=1+1", "3.335", "36.69", "37.7", "Approved by"),
    ):
        assert text in page
        assert text in cells
    assert "1 Feb 2027" in page
    assert "Page 1 of 1" in page
    assert "DRAFT" not in page + cells
    assert all(cell.data_type != "f" for row in sheet.iter_rows() for cell in row)
    assert PdfReader(BytesIO(order_pdf(order))).pages[0].mediabox.height == 792


def test_a_draft_and_a_cancelled_order_are_marked(order):
    (draft,) = drafts(planned(TABLES), TABLES)
    assert (draft.lines, draft.number) == (order.lines, "")
    assert "DRAFT: not sent" in pages(draft)[0]
    tables = cancel_order(sent(TABLES), "PO-0001")
    assert "CANCELLED" in pages(sent_orders(tables, problem_of(tables), ["PO-0001"])[0])[0]


def test_a_fee_in_the_book_is_a_line():
    tables = store(order_book=f"{BOOK}|1,Acme,,2027-01-02,1,,7,,,|1,Acme,A,2027-01-02,1,30,2,2,,")
    (order,) = sent_orders(tables, problem_of(tables))
    assert ([line.name for line in order.lines], order.total) == (["", "Delivery fee"], 67)


def test_a_long_order_has_every_line_and_a_header_on_each_page(order):
    lines = tuple(
        Line(f"C{n:03}", "", "very long name " * (n % 12), 1, 5, 2, 2) for n in range(300)
    )
    texts = pages(replace(order, lines=lines, supplier="S" * 300))
    assert all(f"C{n:03}" in " ".join(texts) for n in range(300))
    for number, text in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in text
    assert all("Pack price" in text for text in texts[:-1])


def test_files_have_safe_names_that_differ(order):
    orders = [replace(order, number="", supplier=name) for name in ("../a/b", "A\\B", "a:b")]
    assert file_names(orders) == ["Draft a b", "Draft A B (2)", "Draft a b (3)"]
    assert len(ZipFile(BytesIO(archive(orders))).namelist()) == 6


def test_characters_that_the_font_lacks_are_named(order):
    assert print_warnings([order]) == []
    assert "药" in print_warnings([replace(order, note="Привет 药")])[0]
