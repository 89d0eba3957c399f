"""A store is run beside the product, with books of its own, and the two must agree."""

from collections import Counter
from datetime import date
from decimal import Decimal
from random import Random

import pytest

from planner.cycle import Tick, deliveries_of, move_on, read_updates, send_orders
from planner.reports.budgets import accounts
from planner.tables import Source, read, set_setting, tables_workbook
from tests.cycle.stores import files, planned, rows

CODES = "ABCDE"
BUDGET = 9_000
PRICES = dict(zip(CODES, map(Decimal, ("0.37", "1.25", "2.10", "0.09", "4.55")), strict=True))


def month(number):
    return date(2027 + number // 12, number % 12 + 1, 1)


def opening_tables(random, is_dated):
    def header(number):
        return f"{month(number):%Y-%m}" if is_dated else str(number + 13)

    past = "|".join(
        ",".join([c, *(str(random.randint(60, 140)) for _ in range(12))]) for c in CODES
    )
    terms = (
        f"{c},{'Acme' if c < 'D' else 'Bolt'},{PRICES[c]},{10 * (1 + n % 2)},{n % 3},{n % 2 * 4}"
        for n, c in enumerate(CODES)
    )
    sources = files(
        input_data="Item,VED,Initial inventory|" + "|".join(f"{c},Vital,250" for c in CODES),
        offers="Item,Supplier,Price,Pack size,Lead time,Order cost|" + "|".join(terms),
        history=f"Item,{','.join(map(header, range(-12, 0)))}|{past}",
        settings=f"Setting,Value|Budget,{BUDGET}|Periods,6|Budget until,12",
    )
    return read(sources).tables


@pytest.mark.parametrize(("seed", "is_dated"), [(1, True), (2, False)])
def test_every_unit_and_every_cent_reconciles(seed, is_dated):
    random = Random(seed)
    tables = opening_tables(random, is_dated)
    shelf, awaited, charged, uses = Counter(dict.fromkeys(CODES, 250)), Counter(), Counter(), []
    year_of, numbers, outcomes, was_rationed = {}, [], Counter(), False
    for now in range(24):
        year = now // 12
        if now == 12:
            tables = set_setting(set_setting(tables, "Budget from", 1), "Budget until", 12)
        plan = planned(tables)
        was_rationed |= plan.rationed
        assert {i.code: sum(lot.quantity for lot in i.lots) for i in plan.problem.items} == shelf
        (account,) = accounts(plan)
        assert account.spent + account.committed == pytest.approx(float(charged[year]), abs=1e-6)
        assert account.left >= -0.005

        sent = send_orders(tables, plan, month(now))
        tables, numbers = sent.tables, [*numbers, *sent.numbers.values()]
        for line in (line for line in plan.orders if line.period == 1):
            number = sent.numbers[line.supplier]
            awaited[number, line.item] += line.quantity
            year_of[number] = year
            charged[year] += line.quantity * PRICES[line.item] + Decimal(line.offer.order_cost)
        assert charged[year] <= BUDGET
        plan = planned(tables)
        assert [line for line in plan.orders if line.period == 1] == []
        assert {(d.number, d.item): d.units for d in deliveries_of(tables)} == +awaited

        receipts, ticks = ["Order number,Item,Received"], {}
        for each in (each for each in deliveries_of(tables) if each.due <= 1):
            outcome = random.choices(("full", "part", "late", "cut"), (5, 2, 2, 1))[0]
            outcome = "full" if each.due < 0 else outcome
            came = {"full": each.units, "late": 0}.get(outcome, (each.units + 1) // 2)
            outcomes[outcome] += 1
            shelf[each.item] += came
            awaited[each.number, each.item] -= came
            if outcome == "cut":
                ticks[each] = Tick(Tick.of(came).receipts, cancels=True)
                charged[year_of[each.number]] -= (each.units - came) * PRICES[each.item]
                del awaited[each.number, each.item]
            else:
                receipts.append(f"{each.number},{each.item},{came}")
        used = {code: min(shelf[code], random.randint(60, 140)) for code in CODES}
        shelf.subtract(used)
        uses.append(used)
        count = "Item,Quantity|" + "|".join(f"{code},{n}" for code, n in shelf.items() if n)
        updates = read_updates(tables, files(stock=count, receipts="|".join(receipts)))
        tables = move_on(tables, plan, updates, ticks).tables
        if now % 6 == 5:
            tables = read([Source("plan.xlsx", tables_workbook(tables))]).tables

    history = tables.contents["History"]
    assert [dict(rows(tables, "History", "Item", name)) for name in history.periods[12:]] == uses
    assert len(numbers) == len(set(numbers)) > 24
    assert min(outcomes[kind] for kind in ("full", "part", "late", "cut")) > 2
    assert was_rationed
