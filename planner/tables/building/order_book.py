"""The order book as typed lines, and what it does to an item's offers and deliveries."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from planner.domain import Offer
from planner.domain.booked import BookedLine, Status
from planner.tables.building.horizon import Horizon
from planner.tables.building.rows import Row, Rows
from planner.tables.cycle_questions import Topic, question_code
from planner.tables.dates import Span
from planner.tables.schema import CURRENCY, INPUT, ORDER_NUMBER
from planner.words import say


class OrderBook:
    """Every line is charged to the budgets. Only those that are `is_planned` bring stock."""

    def __init__(
        self,
        rows: Rows,
        horizon: Horizon,
        items: Collection[str],
        is_planned: Callable[[Row], bool],
    ) -> None:
        typed = [(_line(row, horizon), row) for row in rows]
        self.lines = tuple(line for line, _ in typed if line)
        self._horizon = horizon
        self._rows = {row.index: row for _, row in typed}
        self._by_item: dict[str, list[BookedLine]] = defaultdict(list)
        # By supplier and period: whether more may be ordered.
        self._is_open: dict[str, dict[int, bool]] = defaultdict(dict)
        for line in (line for line in self.lines if is_planned(self.row(line))):
            self._by_item[line.item].append(line)
            if line.period >= 1 and not line.is_void:
                periods = self._is_open[line.supplier.casefold()]
                periods[line.period] = periods.get(line.period, True) and line.is_reopened
            if line.item and line.outstanding and items and line.item not in items:
                what = say("Item {item} is not in {table}.", item=line.item, table=say(INPUT))
                remedy = say("Correct the code, add the item, or cancel the line.")
                self.row(line).error("Item", what, remedy)

    def row(self, line: BookedLine) -> Row:
        return self._rows[line.row]

    def is_closed(self, supplier: str, period: int) -> bool:
        return not self._is_open.get(supplier.casefold(), {}).get(period, True)

    def sent(self, item: str) -> Counter[tuple[str, int]]:
        """The units by supplier, in lower case, and period."""
        units: Counter[tuple[str, int]] = Counter()
        for line in self._by_item.get(item, ()):
            units[line.supplier.casefold(), line.period] += line.received + line.outstanding
        return +units

    def narrowed(self, item: str, offers: tuple[Offer, ...]) -> tuple[Offer, ...]:
        """Closed in a period whose order is sent, or reopened with the capacity that is left."""
        if not self._is_open:
            return offers
        sent = self.sent(item)

        def narrow(offer: Offer) -> Offer:
            supplier, left = offer.supplier.casefold(), []
            for period, is_open in self._is_open.get(supplier, {}).items():
                if not is_open:
                    left.append((period, 0))
                elif offer.capacity is not None and sent[supplier, period]:
                    left.append((period, max(0, offer.capacity - sent[supplier, period])))
            return replace(offer, capacity_left=(*offer.capacity_left, *left)) if left else offer

        return tuple(map(narrow, offers))

    def on_order(
        self, item: str, listed: Sequence[Row], answers: Mapping[str, str]
    ) -> list[BookedLine]:
        """The item's lines that are still to come, and that no row of Open orders stands for."""
        lines = self._by_item.get(item, ())
        taken = self.stood_for(item, listed, answers).values() if lines and listed else ()
        return [line for line in lines if line.outstanding and line not in taken]

    def stood_for(
        self, item: str, listed: Sequence[Row], answers: Mapping[str, str]
    ) -> dict[int, BookedLine]:
        """The line that each row of Open orders takes the place of, by the row's index."""
        lines = self._by_item.get(item, [])
        numbered = {line.number.casefold(): line for line in lines if not line.is_void}
        own = {row.index: numbered.get(row.text(ORDER_NUMBER).casefold()) for row in listed}
        pairs = {index: line for index, line in own.items() if line}
        for row in listed:
            free = (line for line in lines if line.outstanding and line not in pairs.values())
            for line in () if row.index in pairs else free:
                is_older = answers.get(self._older(row, line)) == "both"
                if _looks_the_same(row, line) and not is_older and _is_the_same(row, line, answers):
                    pairs[row.index] = line
                    break
        return pairs

    def told_apart(self, line: BookedLine, listed: Sequence[Row]) -> dict[str, str]:
        """The answers for a line just sent: what was open before it cannot be the same order."""
        return {self._older(row, line): "both" for row in listed if _looks_the_same(row, line)}

    def _older(self, row: Row, line: BookedLine) -> str:
        """It names the row by when it is due, so that a later list's row is still asked about."""
        after = (self._horizon.period(row, "Arrives") or 0) - line.period
        return question_code(Topic.SAME_ORDER, line.number, line.item, str(after))


def _looks_the_same(row: Row, line: BookedLine) -> bool:
    is_from_there = row.text("Supplier").casefold() in ("", line.supplier.casefold())
    return is_from_there and row.number("Quantity") in (line.outstanding, line.quantity)


def _is_the_same(row: Row, line: BookedLine, answers: Mapping[str, str]) -> bool:
    code = question_code(Topic.SAME_ORDER, line.number, line.item)
    if answers.get(code) not in Topic.SAME_ORDER.answers:
        what = say(
            "This open order of item {item} looks the same as a line of {number} in the order "
            "book. Is it the same order?",
            item=line.item,
            number=line.number,
        )
        row.ask("Quantity", what, code)
    return answers.get(code) != "both"


def _line(row: Row, horizon: Horizon) -> BookedLine | None:
    is_fee = not row.item
    quantity, received = row.units("Quantity", None), row.units("Received", None)
    quantity = 1 if is_fee and not row.given("Quantity") else quantity
    for column, value in (("Quantity", quantity), ("Price", row.number("Price"))):
        if value is None and not row.is_bad(column):
            what = say("{column} is blank.", column=say(column))
            row.error(column, what, say("Fill it in, or remove the row."))
    if quantity is None:
        return None
    if received is not None and received > quantity:
        what = say(
            "{received} are received of the {quantity} that were ordered.",
            received=received,
            quantity=quantity,
        )
        row.error("Received", what, say("Correct one of the two figures."))
    status = Status(row.text("Status") or (Status.RECEIVED if received == quantity else "sent"))
    if not received:
        received = quantity if status is Status.RECEIVED else 0
    if status is Status.SENT and received == quantity:
        status = Status.RECEIVED
    period, due = _period(row, horizon), horizon.period(row, "Due")
    if status is Status.SENT and not is_fee and not row.given("Due"):
        what = say("The line of item {item} has no due date.", item=row.item)
        row.error("Due", what, say("Enter the period or the date on which it is due."))
    if period >= 1 and received and not is_fee and not row.given("Received on"):
        what = say(
            "An order of this plan's periods is marked as received, for {items}. Those units "
            "count only if they are in the stock figures."
        )
        remedy = say("Add them to Stock, and enter the day under Received on.")
        row.warn("Received", what, remedy)
    is_dated, came = horizon.timeline.start is not None, row.value("Received on")
    return BookedLine(
        row=row.index,
        number=row.text(ORDER_NUMBER),
        supplier=row.text("Supplier"),
        item=row.item,
        period=period,
        quantity=quantity,
        price=row.number("Price") or 0.0,
        due=period if due is None else due,
        received=received,
        status=status,
        ordered_on=row.day("Ordered"),
        due_on=horizon.day(row, "Due"),
        first_due=horizon.period(row, "First due"),
        first_due_on=horizon.day(row, "First due"),
        received_in=horizon.period(row, "Received on") if is_dated else _number(row, "Received on"),
        received_on=came.first if isinstance(came, Span) and not came.months else None,
        pack_size=row.units("Pack size", None) or 1,
        order_cost=row.number("Order cost") or 0.0,
        is_reopened=row.text("Reopened") == "yes",
        currency=row.text(CURRENCY) if row.number("Rate") else "",
        rate=row.number("Rate") or 1.0,
    )


def _number(row: Row, column: str) -> int | None:
    value = row.value(column)
    return value if isinstance(value, int) else None


def _period(row: Row, horizon: Horizon) -> int:
    if row.given("Period"):
        return horizon.period(row, "Period") or 0
    if horizon.timeline.start and row.given("Ordered"):
        return horizon.period(row, "Ordered") or 0
    what = say("A line of the order book has no period, so no budget of this plan pays for it.")
    row.warn("Period", what, say("Enter the period that it was planned for."))
    return -1_000
