"""A purchase order as a PDF."""

from typing import Any

from reportlab.lib import colors
from reportlab.platypus import Flowable, KeepTogether, Spacer, Table

from planner import words
from planner.reports import pdf
from planner.reports.purchasing.documents import Line, OrderDocument, due_text, signatures
from planner.words import joined, say, shown

_FLUSH: list[Any] = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("LEFTPADDING", (0, 0), (0, -1), 0)]
_GAP = 14


def order_pdf(order: OrderDocument) -> bytes:
    with order.in_its_language():
        return _order_pdf(order)


def _order_pdf(order: OrderDocument) -> bytes:
    room = pdf.width_of(order.paper)
    parts: list[Flowable] = [
        _title(order, room),
        Spacer(0, _GAP),
        _parties(order, room),
        Spacer(0, _GAP),
        _lines(order),
        Spacer(0, _GAP),
        KeepTogether([*map(pdf.text, order.conditions), Spacer(0, 3 * _GAP), _signatures(room)]),
    ]
    title = joined(" · ", [say("Purchase order"), order.number, order.mark, order.supplier])
    return pdf.document(title, parts, order.paper)


def unprintable_in(order: OrderDocument) -> str:
    texts = [text for _, block in order.parties for text in block]
    texts += [f"{line.item}{line.code}{line.name}" for line in order.lines]
    return pdf.unprintable("".join((*texts, *order.conditions, order.payment_terms)))


def _title(order: OrderDocument, room: float) -> Table:
    name = [pdf.text(say("Purchase order"), 20, bold=True, colour=pdf.NAVY)]
    if order.mark:
        name.append(pdf.text(order.mark, 12, bold=True, colour=colors.firebrick))
    facts = [pdf.text(words.labelled(label, value), right=True) for label, value in order.facts]
    style = [*_FLUSH, ("RIGHTPADDING", (-1, 0), (-1, -1), 0)]
    return Table([[name, facts or ""]], [room / 2] * 2, style=style)


def _parties(order: OrderDocument, room: float) -> Table:
    blocks = [
        [pdf.text(label, bold=True, colour=pdf.GREY), *map(pdf.text, texts)]
        for label, texts in order.parties
    ]
    return Table([blocks], [room / len(blocks)] * len(blocks), style=_FLUSH)


def _lines(order: OrderDocument) -> Flowable:
    def described(line: Line) -> str:
        """Our own code goes beside the name, where the supplier's has taken its place."""
        if not line.code:
            return line.name
        return f"{line.name} ({line.item})" if line.name else line.item

    def cells(line: Line) -> list[str]:
        if not line.item:
            return ["", shown(line.name), "", "", "", "", words.number(line.value, 2)]
        is_in_cents = line.pack_price == round(line.pack_price, 2)
        return [
            line.code or line.item,
            described(line),
            due_text(line.due),
            words.number(line.pack_size),
            words.number(line.packs),
            words.number(line.pack_price, 2 if is_in_cents else 6, trim=not is_in_cents),
            words.number(line.value, 2),
        ]

    headers = [say("Code"), say("Description"), say("Due"), say("Pack size"), say("Packs")]
    headers += [say("Pack price"), say("Value")]
    label = joined(" ", [say("Total"), order.currency and f"({order.currency})"])
    total = ["", label, "", "", "", "", words.number(order.total, 2)]
    rows = [*map(cells, order.lines), total]
    return pdf.table(headers, rows, order.paper, wide=1, figures_from=3, has_total=True)


def _signatures(room: float) -> Table:
    """The narrow columns are the gaps between the lines to sign on."""
    cells: list[Any] = []
    for label in signatures():
        cells += [
            [pdf.text(label), pdf.text(say("Name, date and signature"), 7, colour=pdf.GREY)],
            "",
        ]
    widths = [(room - 2 * _GAP) / 3, _GAP] * 3
    lines = [("LINEABOVE", (column, 0), (column, 0), 0.5, colors.black) for column in (0, 2, 4)]
    style = [*_FLUSH, ("LEFTPADDING", (0, 0), (-1, -1), 0), *lines]
    return Table([cells[:-1]], widths[:-1], style=style)
