"""Where each item's safety stock and demand came from, what the buffers cost, and the defaults."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import fsum
from statistics import fmean

import pandas as pd

from planner import words
from planner.domain import BufferCap, BufferSource, Item, Plan, Problem, Ved
from planner.reports import wording
from planner.reports.sheet import Sheet
from planner.tables import schema
from planner.uncertainty.buffers import covered_periods
from planner.words import counts, phrase, say, sentences, shown


@dataclass(frozen=True, slots=True)
class BufferCost:
    """The mean `value` of the safety stocks, and the cost of `holding` them through the plan."""

    value: float
    holding: float


def has_worked_out_buffers(problem: Problem) -> bool:
    """A store that types all its safety stocks needs no account of them."""
    return any(item.buffer.floors and not item.safety_stock for item in problem.items)


def buffer_cost(*items: Item) -> BufferCost:
    return BufferCost(
        fsum(fmean(item.safety_floors) * item.lowest_price for item in items),
        fsum(sum(item.safety_floors) * item.holding_cost for item in items),
    )


def cost_statement(problem: Problem) -> str:
    cost = buffer_cost(*problem.items)
    value, holding = (wording.money(round(each), problem) for each in (cost.value, cost.holding))
    return say(
        "Safety stocks tie up {value}, and cost {holding} to hold through this plan.",
        value=value,
        holding=holding,
    )


def buffer_source(item: Item, problem: Problem) -> str:
    buffer = item.buffer
    if item.safety_stock or buffer.source is BufferSource.UNITS:
        return say("Given in units.")
    if buffer.source is BufferSource.MONTHS:
        return say(
            "Given as {months} months of the coming demand.", months=words.exact(buffer.months)
        )
    if buffer.source is BufferSource.NONE:
        return say("None, as the settings say.")
    if buffer.source is BufferSource.UNSIZED:
        return say("None: there is no history or standard deviation to size it from.")
    if buffer.cap is BufferCap.SHELF_LIFE:
        return say("Automatic, held down to what can be used before it expires.")
    if buffer.cap is BufferCap.MOST_MONTHS:
        return say(
            "Automatic, held down to {most_months} months of demand.",
            most_months=words.exact(problem.advice.most_months),
        )
    chance = wording.percent(problem.advice.targets[list(Ved).index(item.ved)])
    periods = counts.periods(covered_periods(item))
    if buffer.source is BufferSource.DEVIATION:
        return say(
            "Automatic, from its standard deviation over {periods}, for a {chance} risk.",
            periods=periods,
            chance=chance,
        )
    return say(
        "Automatic, from forecast errors over {periods}, for a {chance} risk.",
        periods=periods,
        chance=chance,
    )


def buffer_frame(problem: Problem) -> pd.DataFrame:
    """The dearest first. Each figure is the mean over the planned periods."""
    rows = []
    for item in problem.items:
        units, cost = fmean(item.safety_floors), buffer_cost(item)
        monthly = fmean(item.expected_demand or item.demand) * problem.calendar.periods_per_month
        rows.append(
            {
                **_identity(item),
                phrase("Safety stock"): round(units),
                phrase("Months"): round(units / monthly, 1) if monthly else None,
                phrase("Value"): cost.value,
                phrase("Holding cost"): cost.holding,
                phrase("Where it came from"): buffer_source(item, problem),
            }
        )
    return pd.DataFrame(rows).sort_values("Value", ascending=False, ignore_index=True)


def forecast_frame(problem: Problem) -> pd.DataFrame:
    labels = wording.labels(problem.run_calendar)
    return pd.DataFrame(
        {
            **_identity(item),
            phrase("Method"): shown(item.outlook.method),
            phrase("Periods corrected for stock-outs"): item.outlook.corrected,
            **dict(zip(labels, map(float, item.demand + item.look_ahead), strict=True)),
        }
        for item in problem.items
        if item.is_forecast and item.outlook
    )


def defaults_frame(plan: Plan) -> pd.DataFrame:
    return pd.DataFrame(
        [(say(setting), say(value), did) for setting, value, did in _defaults(plan)],
        columns=[phrase("Setting"), phrase("Value"), phrase("What it did")],
    )


def advice_sheets(plan: Plan) -> Iterator[Sheet]:
    problem = plan.problem
    again = say("It is worked out again at each upload, so the input sheets leave it blank.")
    if not (forecasts := forecast_frame(problem)).empty:
        yield Sheet(
            phrase("Forecasts"),
            forecasts,
            sentences(say("This demand is forecast from history."), again),
        )
    if has_worked_out_buffers(problem):
        note = sentences(
            cost_statement(problem), say("The stock ledger has each period's safety stock."), again
        )
        yield Sheet(phrase("Safety stocks"), buffer_frame(problem), note)
    if not (defaults := defaults_frame(plan)).empty:
        yield Sheet(phrase("What the settings did"), defaults)


def _defaults(plan: Plan) -> Iterator[tuple[str, str, str]]:
    """Only the settings that had something to act on, so an input in the study's form has none."""
    problem, advice = plan.problem, plan.problem.advice
    items = problem.items

    if not any(item.holds_back for item in items):
        yield (
            schema.HOLD_BACK,
            "no",
            say("No demand is refused while usable stock is on the shelf."),
        )
    if automatic := [item for item in items if item.buffer.source.is_automatic]:
        did = say("Safety stock is sized for {items}.", items=counts.items(len(automatic)))
        yield schema.WHERE_BLANK, "automatic", did
        for ved, target in zip(Ved, advice.targets, strict=True):
            if count := sum(item.ved is ved for item in automatic):
                did = say(
                    "This is the chance of running out in a period for {items}.",
                    items=counts.items(count),
                )
                yield schema.TARGETS[ved], wording.percent(target), did
        if count := sum(item.buffer.cap is BufferCap.MOST_MONTHS for item in automatic):
            did = say(
                "It holds down {items}, whose risk is therefore above the target.",
                items=counts.items(count),
            )
            yield (
                schema.MOST_AUTOMATIC,
                say("{count} months", count=words.exact(advice.most_months)),
                did,
            )
    if count := sum(bool(item.outlook and item.outlook.corrected) for item in items):
        did = say("Past use is corrected for stock-outs for {items}.", items=counts.items(count))
        yield schema.CORRECT_HISTORY, "yes", did
    if problem.look_ahead:
        later = fsum(line.value for line in plan.orders if line.arrives > problem.periods)
        last = wording.period(problem, len(problem.run_calendar.labels))
        did = say(
            "The plan looks ahead to {last}, and orders {amount} for delivery after its last "
            "period.",
            last=last,
            amount=wording.money(later, problem),
        )
        yield schema.AFTER_LAST, "continues", did
    if count := sum(map(_goes_by_day, items)):
        did = say(
            "Deliveries or expiry dates count from their day for {items}.",
            items=counts.items(count),
        )
        yield schema.INSIDE_A_PERIOD, phrase("by day"), did


def _goes_by_day(item: Item) -> bool:
    return any(order.due for order in item.open_orders) or any(
        lot.last_share < 1 and (lot.expires or 0) <= len(item.demand) for lot in item.lots
    )


def _identity(item: Item) -> dict[str, object]:
    return {phrase("Item"): item.code, phrase("Name"): item.name, "VED": item.ved.value}
