"""All the tables, typed and matched up by item."""

from collections.abc import Iterable

from planner import words
from planner.tables import limits
from planner.tables.building.advice import advice_of
from planner.tables.building.codes import match_codes, one_row_each, rows_by_item
from planner.tables.building.funds import Funds
from planner.tables.building.groups.membership import groups_of
from planner.tables.building.horizon import horizon_of
from planner.tables.building.languages import warn_of_unknown_languages
from planner.tables.building.offers import Sellers
from planner.tables.building.order_book import OrderBook
from planner.tables.building.records import Records
from planner.tables.building.rows import Findings, Row, Rows
from planner.tables.building.series import in_step_with, series_of
from planner.tables.building.settings import Settings
from planner.tables.building.shared_limits import budgets_of, overall_budget_of, zones_of
from planner.tables.building.sites import pooled
from planner.tables.faults import refusal
from planner.tables.schema import (
    ANSWERS,
    BUDGETS,
    CURRENCY,
    DAYS_OUT,
    DECISIONS,
    DEMAND,
    HISTORY,
    HOLD_BACK,
    INPUT,
    LOCKS,
    MONTHLY_USE,
    OFFERS,
    OPEN_ORDERS,
    ORDER_BOOK,
    PAST_STOCK,
    RECEIPTS,
    SETTINGS,
    STOCK,
    STORAGE,
    SUPPLIERS,
    VED,
)
from planner.tables.tables import Place, Tables
from planner.tables.text import Cell
from planner.tables.timeline import same_length
from planner.words import say, sentences


class Case:
    """Raises InputError only for too many items. Every other fault goes to `findings`."""

    def __init__(self, tables: Tables) -> None:
        for content in tables.contents.values():
            refuse_too_many_items(content.origin(0).sheet, content.columns.get("Item", ()))
        self.findings = Findings()
        self.settings = Settings(tables, self.findings)
        self.rows = {
            name: Rows(content, self.settings.conventions, self.findings)
            for name, content in tables.contents.items()
            if name != SETTINGS
        }
        self.pool = pooled(self.rows, self.settings)
        self.past = series_of(self.rows[HISTORY])
        self.horizon = horizon_of(self.rows[DEMAND], self.past, self.settings)
        self.past = in_step_with(self.past, self.horizon.timeline)
        self.items = one_row_each(self.rows[INPUT])
        self.classes = one_row_each(self.rows[VED])
        self.history = one_row_each(self.rows[HISTORY])
        self.demand = one_row_each(self.rows[DEMAND])
        self.flat = {
            code: row
            for code, row in self.items.items()
            if row.given(MONTHLY_USE) and not self.has_demand(code)
        }
        self.needs = {**self.flat, **self.history, **self.demand}
        self.groups = groups_of(self.items)
        self.offers = rows_by_item(self.rows[OFFERS])
        self.sellers = Sellers.of(self.rows, self.settings.text(CURRENCY), self.horizon)
        self.funds = Funds(self.items)
        self.lots = rows_by_item(self.rows[STOCK])
        self.open_orders = rows_by_item(self.rows[OPEN_ORDERS])
        if pool := self.pool:
            self.lots = {code: pool.own(rows) for code, rows in self.lots.items()}
            self.open_orders = {code: pool.own(rows) for code, rows in self.open_orders.items()}
        self.locks = rows_by_item(self.rows[LOCKS])
        self.book = OrderBook(self.rows[ORDER_BOOK], self.horizon, self.items, self.is_planned)
        self.answers = {
            row.text("Question").lower(): row.text("Answer").lower() for row in self.rows[ANSWERS]
        }
        self.budgets = budgets_of(self.rows[BUDGETS], self.horizon, self.book.lines, self.funds)
        self.overall = overall_budget_of(self.settings, self.horizon, self.book.lines)
        self.zones = zones_of(self.rows[STORAGE])
        self.holds_back = self._holds_back()
        self._past_periods = self._periods_before_plan()
        self.records = Records(
            self.rows[DAYS_OUT],
            self.rows[PAST_STOCK],
            self.past.timeline,
            self._past_periods,
            self.horizon.days_per_period,
        )
        is_dated = self.horizon.timeline.start is not None
        self.advice = advice_of(
            self.settings, is_dated or any(map(self.needs_forecast, self.items))
        )
        self._match_tables()

    def past_of(self, code: str) -> tuple[float | None, ...]:
        row = self.history.get(code)
        return self.past.figures(row, self._past_periods) if row else ()

    @property
    def is_whole_store(self) -> bool:
        """Whether the stock and orders that name no site are planned."""
        return self.pool is None or self.pool.holds("")

    def is_planned(self, row: Row) -> bool:
        return self.pool is None or self.pool.holds(self.pool.site_of(row))

    def share_of(self, code: str) -> float:
        """Of a figure in Input data, which is for all sites."""
        return self.pool.share(code) if self.pool else 1.0

    def needs_forecast(self, code: str) -> bool:
        return code in self.history and not self.has_demand(code) and code not in self.flat

    def has_demand(self, code: str) -> bool:
        row = self.demand.get(code)
        return row is not None and any(map(row.given, row.rows.content.periods))

    def _holds_back(self) -> bool:
        """An input in the study's form states both figures, and keeps the study's rule."""
        if stated := self.settings.text(HOLD_BACK):
            return stated == "yes"
        return all(map(self.rows[INPUT].has, ("Service level (%)", "Stock-out cost")))

    def _periods_before_plan(self) -> range:
        """History's periods from its first to the one just before the plan's first."""
        past, start = self.past.timeline, self.horizon.timeline.start
        if past.start is None:
            return self.past.periods
        days = self.horizon.days_per_period
        periods = range(1, past.containing(start)) if start else self.past.periods
        if not same_length(past.days_per_period, days):
            what = say(
                "{history} has periods of {past} days, but the plan has periods of {days}.",
                history=say(HISTORY),
                past=words.number(past.days_per_period, 1, trim=True),
                days=words.number(days, 1, trim=True),
            )
            remedy = say("Give both in the same periods, or set Days per period in Settings.")
        elif not periods:
            what, remedy = (
                say("{history} does not begin before the plan.", history=say(HISTORY)),
                say("Check its dates."),
            )
        else:
            return periods
        place = self.rows[HISTORY].header("")
        if any(map(self.needs_forecast, self.history)):
            self.findings.error(place, what, remedy)
        else:
            self.findings.warn(lambda: place, sentences(what, say("It is not used.")), remedy)
        return range(0)

    def _match_tables(self) -> None:
        if not self.rows[INPUT]:
            remedy = say(
                "Add a sheet or file named {input}, with one row an item.", input=say(INPUT)
            )
            self.findings.error(Place(INPUT), say("There are no items."), remedy)
        if not self.rows[DEMAND] and not self.rows[HISTORY] and not self.flat:
            remedy = say(
                "Add a sheet or file named {demand}, or {history} to forecast it from.",
                demand=say(DEMAND),
                history=say(HISTORY),
            )
            self.findings.error(Place(DEMAND), say("There is no demand."), remedy)
        for name in (DEMAND, HISTORY):
            rows = self.rows[name]
            if rows and not any(map(rows.has, rows.content.periods)) and not self._spare(name):
                remedy = say(
                    "Give it one column a period, headed 1, 2, 3 or with dates, and fill it in."
                )
                self.findings.error(
                    rows.header(""),
                    say("{table} has no figures by period.", table=say(name)),
                    remedy,
                )
        warn_of_unknown_languages(self.rows[SUPPLIERS])
        if receipts := self.rows[RECEIPTS]:
            what = say("Receipts count only once they are booked, when the next period starts.")
            remedy = say("Give them on the Next month page, or to the command next.")
            self.findings.warn(lambda: receipts.header(""), what, remedy)
        if self.items:
            others = [
                self.rows[name] for name in (VED, OFFERS, STOCK, OPEN_ORDERS, LOCKS, DECISIONS)
            ]
            # A member needs no demand of its own where another has one.
            served = (own for own in self.groups.values() if not self.needs.keys().isdisjoint(own))
            needs = {code: self.items[code] for own in served for code in own} | self.needs
            match_codes(self.items, needs or self.items, others)

    def _spare(self, name: str) -> bool:
        """Whether the table can be empty, because the other one covers its items."""
        if name == DEMAND:
            return self.demand.keys() <= {*self.history, *self.flat}
        return not any(map(self.needs_forecast, self.history))


def refuse_too_many_items(sheet: str, codes: Iterable[Cell], spare: int = 0) -> None:
    count = len(set(codes) - {None})
    if count > limits.ITEMS + spare:
        what = say(
            "There are {count} items, and the limit is {most}.", count=count, most=limits.ITEMS
        )
        raise refusal(sheet, what, say("Plan the store in parts."))
