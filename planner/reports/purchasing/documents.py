"""What a purchase order says, whether it is a draft or in the order book."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from datetime import date
from math import fsum

from planner import words
from planner.domain import OrderLine, Plan, Problem, PurchaseOrder
from planner.domain.booked import BookedLine, Status, to_the_cent
from planner.reports.date_notices import today_of
from planner.tables import Tables, schema
from planner.tables.building.case import Case
from planner.tables.building.languages import language_named
from planner.tables.building.rows import Findings
from planner.tables.building.settings import Settings
from planner.tables.numbers import significant
from planner.tables.text import as_text
from planner.words import say


@dataclass(frozen=True, slots=True)
class Line:
    """With no `item` it is the delivery fee. `due` is a date, or a period's number."""

    item: str
    code: str
    name: str
    pack_size: int
    quantity: int
    price: float
    due: date | int

    @property
    def packs(self) -> float:
        return self.quantity / self.pack_size

    @property
    def pack_price(self) -> float:
        return float(f"{self.price * self.pack_size:.12g}")

    @property
    def value(self) -> float:
        return to_the_cent(self.quantity * self.price)


@dataclass(frozen=True, slots=True)
class OrderDocument:
    """A draft has no `number`. With no `language`, it is in the planner's."""

    number: str
    day: date | None
    supplier: str
    lines: tuple[Line, ...]
    is_cancelled: bool = False
    address: str = ""
    contact: str = ""
    payment_terms: str = ""
    buyer: str = ""
    buyer_address: str = ""
    deliver_to: str = ""
    currency: str = ""
    least_shelf_life: str = ""
    note: str = ""
    paper: str = "A4"
    language: str = ""

    def in_its_language(self) -> AbstractContextManager[None]:
        return words.speaking(self.language or words.current())

    @property
    def total(self) -> float:
        return round(fsum(line.value for line in self.lines), 2)

    def converted(self, currency: str, rate: float) -> "OrderDocument":
        """Into the supplier's currency, if there is one. Its own prices come back to the digit."""
        if not currency:
            return self
        lines = (replace(line, price=float(f"{line.price / rate:.10g}")) for line in self.lines)
        return replace(self, currency=currency, lines=tuple(lines))

    @property
    def mark(self) -> str:
        """What keeps it from being taken for an order that stands."""
        if self.is_cancelled:
            return say("CANCELLED")
        return "" if self.number else say("DRAFT: not sent")

    @property
    def parties(self) -> list[tuple[str, list[str]]]:
        blocks = (
            (say("Buyer"), (self.buyer, self.buyer_address)),
            (say("Supplier"), (self.supplier, self.address, self.contact)),
            (say("Deliver to"), (self.deliver_to or self.buyer_address,)),
        )
        return [(label, list(filter(None, texts))) for label, texts in blocks]

    @property
    def facts(self) -> list[tuple[str, str]]:
        facts = (
            (say("Order number"), self.number),
            (say("Date"), words.day(self.day) if self.day else ""),
            (say("Payment terms"), self.payment_terms),
            (say("Currency"), self.currency),
        )
        return [(label, value) for label, value in facts if value]

    @property
    def conditions(self) -> list[str]:
        life = self.least_shelf_life
        shelf_life = (
            say("Least shelf life accepted on delivery: {life}.", life=life) if life else ""
        )
        return list(filter(None, (shelf_life, self.note)))


def due_text(due: date | int) -> str:
    return words.day(due) if isinstance(due, date) else say("Period {number}", number=due)


def signatures() -> tuple[str, ...]:
    return say("Prepared by"), say("Approved by"), say("Accepted by the supplier")


def drafts(plan: Plan, tables: Tables) -> list[OrderDocument]:
    """Of period 1, by supplier."""
    problem, heads = plan.problem, _Heads(tables, plan.problem)
    today, starts = today_of(problem), problem.run_calendar.starts

    def drafted(line: OrderLine) -> Line:
        due = max(today, starts[line.arrives - 1]) if starts else line.arrives
        return heads.line(
            line.item, line.supplier, line.offer.pack_size, line.quantity, line.offer.price, due
        )

    def document(order: PurchaseOrder) -> OrderDocument:
        lines = list(map(drafted, order.lines))
        if order.fee:
            lines.append(heads.line("", order.supplier, 1, 1, order.fee, lines[0].due))
        return heads.document("", today, order.supplier, lines).converted(*order.quoted_in)

    orders = (order for order in plan.purchase_orders if order.period == 1)
    return list(map(document, sorted(orders, key=lambda order: order.supplier.casefold())))


def sent_orders(
    tables: Tables, problem: Problem, numbers: Collection[str] | None = None
) -> list[OrderDocument]:
    """Those with these numbers; by default those of period 1 that stand."""
    if not tables.row_count(schema.ORDER_BOOK):
        return []
    lines, heads = Case(tables).book.lines, _Heads(tables, problem)
    if numbers is None:
        numbers = {line.number for line in lines if line.period == 1 and not line.is_void}
    grouped: dict[tuple[str, str], list[BookedLine]] = defaultdict(list)
    for line in lines:
        if line.number in numbers:
            grouped[line.number, line.supplier].append(line)

    def booked(line: BookedLine) -> Line:
        day = line.first_due_on or line.due_on
        due = max(day, line.ordered_on or day) if day else line.first_due or line.due
        return heads.line(line.item, line.supplier, line.pack_size, line.quantity, line.price, due)

    return [
        replace(
            heads.document(number, own[0].ordered_on, supplier, list(map(booked, own))),
            is_cancelled=all(line.status is Status.CANCELLED for line in own),
        ).converted(own[0].currency, own[0].rate)
        for (number, supplier), own in grouped.items()
    ]


def orders_due(plan: Plan, tables: Tables) -> list[OrderDocument]:
    return [*sent_orders(tables, plan.problem), *drafts(plan, tables)]


class _Heads:
    """What Settings, Suppliers and Offers add to an order."""

    def __init__(self, tables: Tables, problem: Problem) -> None:
        self._settings, self._currency = Settings(tables, Findings()), problem.currency
        self._names = {item.code: item.name for item in problem.real_items.values()}
        listed = tables.contents[schema.SUPPLIERS].records()
        self._suppliers = {as_text(row["Supplier"]).casefold(): row for row in listed}
        offers = tables.contents[schema.OFFERS].columns
        names = ("Item", "Supplier", "Pack size", schema.SUPPLIERS_CODE)
        self._codes: dict[tuple[object, ...], str] = {}
        for item, supplier, size, code in zip(*(offers[name] for name in names), strict=True):
            for key in ((size,), ()) if code is not None else ():
                self._codes.setdefault((item, as_text(supplier).casefold(), *key), as_text(code))

    def line(
        self, item: str, supplier: str, size: int, quantity: int, price: float, due: date | int
    ) -> Line:
        key = (item, supplier.casefold())
        code = self._codes.get((*key, size)) or self._codes.get(key, "")
        name = self._names.get(item, "") if item else say("Delivery fee")
        return Line(item, code, name, size, quantity, significant(float(price)), due)

    def document(
        self, number: str, day: date | None, supplier: str, lines: Sequence[Line]
    ) -> OrderDocument:
        own, setting = self._suppliers.get(supplier.casefold(), {}), self._settings.text
        return OrderDocument(
            number=number,
            day=day,
            supplier=supplier,
            lines=tuple(sorted(lines, key=lambda line: not line.item)),
            address=as_text(own.get("Address")),
            contact=as_text(own.get("Contact")),
            payment_terms=as_text(own.get("Payment terms")),
            buyer=setting(schema.BUYER_NAME),
            buyer_address=setting(schema.BUYER_ADDRESS),
            deliver_to=setting(schema.DELIVER_TO),
            currency=self._currency,
            least_shelf_life=setting(schema.LEAST_SHELF_LIFE),
            note=setting(schema.ORDER_NOTE),
            paper=setting(schema.PAPER) or "A4",
            language=language_named(as_text(own.get("Language"))),
        )
