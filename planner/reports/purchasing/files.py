"""Purchase orders as files: a PDF and a sheet for each, and all of them in one archive."""

import re
from collections.abc import Sequence
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from planner.reports.excel.names import SheetNames
from planner.reports.excel.purchase_orders import order_sheet_name, write_order
from planner.reports.purchasing.documents import OrderDocument
from planner.tables.memory_workbook import MemoryWorkbook
from planner.words import say

_LONGEST_NAME = 60


def pdfs(orders: Sequence[OrderDocument]) -> dict[str, bytes]:
    """By file name."""
    from planner.reports.purchasing.printed import order_pdf

    return {f"{n}.pdf": order_pdf(o) for n, o in zip(file_names(orders), orders, strict=True)}


def order_workbook(order: OrderDocument) -> bytes:
    workbook = MemoryWorkbook()
    with order.in_its_language():
        write_order(workbook, SheetNames([]).claim(order_sheet_name(order)), order)
    return workbook.saved()


def archive(orders: Sequence[OrderDocument]) -> bytes:
    """Each supplier has files of its own, so that none is shown another's prices."""
    sheets = {
        f"{n}.xlsx": order_workbook(o) for n, o in zip(file_names(orders), orders, strict=True)
    }
    file = BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as zipped:
        for name, content in sorted((pdfs(orders) | sheets).items()):
            zipped.writestr(name, content)
    return file.getvalue()


def print_warnings(orders: Sequence[OrderDocument]) -> list[str]:
    from planner.reports.purchasing.printed import unprintable_in

    return [
        say(
            "The PDF for {supplier} cannot show the characters {characters}. Send its sheet.",
            supplier=order.supplier,
            characters=missing[:12],
        )
        for order in orders
        if (missing := unprintable_in(order))
    ]


def file_names(orders: Sequence[OrderDocument]) -> list[str]:
    """Safe on any system, and different whatever their letter case."""
    names: dict[str, str] = {}
    for order in orders:
        wanted = f"{order.number or say('Draft')} {order.supplier}"
        name = plain = " ".join(re.sub(r"[^\w()-]+", " ", wanted).split())[:_LONGEST_NAME].strip()
        for copy in range(2, len(orders) + 2):
            name = f"{plain} ({copy})" if name.casefold() in names else name
        names[name.casefold()] = name
    return list(names.values())
