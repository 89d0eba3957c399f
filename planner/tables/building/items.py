"""One item from its rows in all the tables, with defaults for what is blank."""

from dataclasses import replace
from math import ceil

from planner.domain import Fall, Item, StockRecord, Ved, whole_demand
from planner.domain.item import round_up
from planner.domain.problem import periods_per_month
from planner.tables.building.advice import buffer_of, maximum_of
from planner.tables.building.case import Case
from planner.tables.building.horizon import LONGEST_LOOK_AHEAD
from planner.tables.building.offers import locks_of, offers_of, only_pack_size
from planner.tables.building.rows import Row
from planner.tables.building.shared_limits import zone_of
from planner.tables.building.stock import lots_of, open_orders_of
from planner.tables.numbers import significant
from planner.tables.schema import (
    CLASS_SERVICE_LEVELS,
    CLASS_STOCKOUT_FACTORS,
    FALL_IN_USE,
    INPUT,
    MONTHLY_USE,
    VED,
    WAREHOUSE,
)
from planner.tables.text import as_text
from planner.tables.timeline import DAYS_A_YEAR
from planner.uncertainty.buffers import COMING_PERIODS
from planner.words import say

DEFAULT_HOLDING_RATE = 25.0


def item_of(row: Row, case: Case) -> Item:
    code, horizon = row.item, case.horizon
    offers = offers_of(row, case.offers.get(code, ()), case.sellers)
    price = min((offer.price for offer in offers), default=0.0)
    classified, demanded = case.classes.get(code), case.demand.get(code)
    ved = _ved(row, classified)
    expected = _expected_demand(code, case)
    demand, history = whole_demand(expected), case.past_of(code)
    if history and history.count(None) == len(history) and case.needs_forecast(code):
        what = say("History is blank for {items}, so no demand is forecast.")
        case.history[code].warn("Item", what, say("Enter its demand in Demand."))
    zone = zone_of(row, case.zones)
    safety_stock = row.units("Safety stock", ceil, only_pack_size(offers)) or 0
    item = Item(
        code=code,
        demand=demand,
        offers=offers,
        name=row.text("Name") or (classified.text("Name") if classified else ""),
        ved=ved,
        safety_stock=round_up(safety_stock * case.share_of(code)),
        service_level=_service_level(row, ved, case) / 100,
        useful_life=horizon.useful_life(row),
        holding_cost=_holding_cost(row, price, case),
        stockout_cost=_stockout_cost(row, ved, price, case),
        volume=_volume(row, zone, case),
        zone=zone,
        lots=lots_of(row, offers, case),
        expected_demand=() if expected == demand else expected,
        deviation=demanded.number("Standard deviation") if demanded else None,
        history=history,
        holds_back=case.holds_back,
        later_demand=_later_demand(code, case),
        record=_record(row, case),
        is_forecast=case.needs_forecast(code),
        fund=case.funds.of(code),
    )
    buffer = buffer_of(row, item, case.settings)
    return replace(item, buffer=buffer, maximum=maximum_of(row, buffer, case.settings))


def with_commitments(item: Item, case: Case, look_ahead: int) -> Item:
    """Open and locked orders may arrive in the look-ahead, whose length all the offers decide."""
    if look_ahead:
        item = replace(item, look_ahead=(0,) * look_ahead)
    book, rows = case.book, case.open_orders.get(item.code, ())
    if book.lines:
        item = replace(item, offers=book.narrowed(item.code, item.offers))
    booked = [(book.row(b), b.outstanding) for b in book.on_order(item.code, rows, case.answers)]
    if rows or booked:
        orders = open_orders_of(item, rows, case, booked)
        item = replace(item, open_orders=orders)
    if rows := case.locks.get(item.code, ()):
        item = replace(item, locks=locks_of(item, rows, case.horizon, book))
    return item


def _record(row: Row, case: Case) -> StockRecord:
    record, fall = case.records.of(row.item), row.text(FALL_IN_USE)
    return replace(record, fall=Fall(fall)) if fall else record


def _flat_demand(code: str, case: Case) -> float:
    monthly = (case.flat[code].number(MONTHLY_USE) or 0.0) * case.share_of(code)
    return significant(monthly / periods_per_month(case.horizon.days_per_period))


def _later_demand(code: str, case: Case) -> tuple[float | None, ...]:
    if code in case.flat:
        return (_flat_demand(code, case),) * (LONGEST_LOOK_AHEAD + COMING_PERIODS)
    row = case.demand.get(code)
    return tuple(row.number(name) if name else None for name in case.horizon.later) if row else ()


def _ved(row: Row, classified: Row | None) -> Ved:
    own, other = row.text("VED"), classified.text("VED") if classified else ""
    if own and other and own != other:
        what = say(
            "Item {item} is {own} in {input} but {other} in {ved}.",
            item=row.item,
            own=say(own),
            input=say(INPUT),
            other=say(other),
            ved=say(VED),
        )
        row.error("VED", what, say("Correct or clear one of them."))
    if not row.given("VED") and not (classified and classified.given("VED")):
        what = say("There is no VED class for {items}, so Essential is used.")
        (classified or row).warn("VED", what, say("Enter Vital, Essential or Desirable."))
    return Ved(own or other or Ved.ESSENTIAL)


def _expected_demand(code: str, case: Case) -> tuple[float, ...]:
    row = case.demand.get(code)
    if code in case.flat:
        return (_flat_demand(code, case),) * case.horizon.periods
    if row is None or case.needs_forecast(code):
        return (0.0,) * case.horizon.periods
    figures = []
    for column in case.horizon.columns:
        figure = row.number(column) if column in row.rows.values else 0.0
        if figure is None and not row.is_bad(column) and row.rows.has(column):
            what = say("Demand is blank in some periods for {items}, and is taken as 0 there.")
            row.warn(column, what, say("Fill in the blanks if something is needed."))
        figures.append(figure or 0.0)
    return tuple(figures)


def _service_level(row: Row, ved: Ved, case: Case) -> float:
    level = row.number("Service level (%)")
    if level is None:
        return case.settings.number_or(f"{ved} service level", CLASS_SERVICE_LEVELS[ved])
    if level > 100:
        row.error(
            "Service level (%)",
            say("Service level is {level}%.", level=as_text(level)),
            say("Enter 0 to 100."),
        )
    return level


def _holding_cost(row: Row, price: float, case: Case) -> float:
    cost = case.horizon.per_period(row, "Inventory cost")
    if cost is None:
        cost = row.number("Inventory cost")
    return default_holding_cost(price, case) if cost is None else cost


def default_holding_cost(price: float, case: Case) -> float:
    rate = case.settings.number_or("Holding rate", DEFAULT_HOLDING_RATE) / 100
    return rate * price * case.horizon.days_per_period / DAYS_A_YEAR


def default_stockout_cost(ved: Ved, price: float, case: Case) -> float:
    return case.settings.number_or(f"{ved} stock-out factor", CLASS_STOCKOUT_FACTORS[ved]) * price


def _stockout_cost(row: Row, ved: Ved, price: float, case: Case) -> float:
    cost = row.number("Stock-out cost")
    if cost is None:
        cost = default_stockout_cost(ved, price, case)
    if cost < price:
        row.warn(
            "Stock-out cost",
            say(
                "The stock-out cost is below the price for {items}, so the plan buys no more than "
                "the service level and safety stock need."
            ),
            say("Raise it to have all demand met."),
        )
    return cost


def _volume(row: Row, zone: str, case: Case) -> float:
    if not row.given("Volume") and (
        case.settings.number(WAREHOUSE) is not None or any(z.name == zone for z in case.zones)
    ):
        what = say(
            "There is no volume for {items}, so the storage limits take no account of that stock."
        )
        row.warn("Volume", what, say("Enter the volume of one unit."))
    return row.number("Volume") or 0.0
