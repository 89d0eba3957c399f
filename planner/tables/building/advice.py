"""The settings and cells that say how safety stock, the look-ahead and dates are worked out."""

from planner import words
from planner.domain import Advice, Buffer, BufferSource, Item, Maximum, Ved
from planner.domain.advice import DEFAULT_ADVICE
from planner.domain.problem import DEFAULT_RATIONING_ORDER, VITAL_FIRST_RATIONING_ORDER, Priority
from planner.tables import schema
from planner.tables.building.rows import Findings, Row
from planner.tables.building.settings import Settings
from planner.tables.schema import MAXIMUM_MONTHS, SAFETY_MONTHS, WHERE_BLANK
from planner.tables.tables import Tables
from planner.uncertainty.buffers import automatic_source
from planner.words import phrase, say

_RAISE_IT = phrase("Raise the maximum, or lower the safety stock.")


def advice_of(settings: Settings, continues_by_default: bool) -> Advice:
    after, default = settings.text(schema.AFTER_LAST), DEFAULT_ADVICE
    has_limit = settings.text(schema.OVERDUE_LIMIT) != "no limit"
    most, least = settings.number(MAXIMUM_MONTHS), settings.number(WHERE_BLANK)
    if most is not None and least is not None and most < least:
        what = say(
            "The maximum stock of {most} months is below the safety stock of {least}.",
            most=words.exact(most),
            least=words.exact(least),
        )
        settings.error(MAXIMUM_MONTHS, what, _RAISE_IT)
    return Advice(
        targets=tuple(
            settings.number_or(schema.TARGETS[ved], schema.CLASS_TARGETS[ved]) / 100 for ved in Ved
        ),
        most_months=settings.number_or(schema.MOST_AUTOMATIC, default.most_months),
        corrects_history=settings.text(schema.CORRECT_HISTORY) != "no",
        continues=after == "continues" if after else continues_by_default,
        by_day=settings.text(schema.INSIDE_A_PERIOD) != "whole periods",
        overdue_days=settings.number_or(schema.OVERDUE_LIMIT, schema.OVERDUE_DAYS)
        if has_limit
        else None,
        forecast_scale=settings.number_or(schema.FORECAST_SCALE, 100) / 100,
        buffer_scale=settings.number_or(schema.BUFFER_SCALE, 100) / 100,
    )


def has_automatic_safety_stock(tables: Tables) -> bool:
    """From a few columns, for pages that cannot wait for the whole problem."""
    settings = Settings(tables, Findings())
    if settings.number(WHERE_BLANK) is not None or settings.text(WHERE_BLANK) == "none":
        return False
    listed, demand = tables.contents[schema.INPUT].columns, tables.contents[schema.DEMAND].columns
    deviations = zip(demand["Item"], demand["Standard deviation"], strict=True)
    sizeable = {code for code, deviation in deviations if deviation is not None}
    sizeable.update(tables.contents[schema.HISTORY].columns["Item"])
    cells = zip(listed["Item"], listed["Safety stock"], listed[SAFETY_MONTHS], strict=True)
    return any(
        code in sizeable and units is None and months is None for code, units, months in cells
    )


def default_rationing_order(tables: Tables) -> tuple[Priority, ...]:
    is_automatic = has_automatic_safety_stock(tables)
    return VITAL_FIRST_RATIONING_ORDER if is_automatic else DEFAULT_RATIONING_ORDER


def rationing_order_of(tables: Tables) -> tuple[Priority, ...]:
    return Settings(tables, Findings()).rationing_order(default_rationing_order(tables))


def buffer_of(row: Row, item: Item, settings: Settings) -> Buffer:
    """Only where it comes from. Its floors follow from the demand, which may be a forecast."""
    if row.given("Safety stock"):
        return Buffer(BufferSource.UNITS)
    months = row.number(SAFETY_MONTHS)
    if months is None:
        months = settings.number(WHERE_BLANK)
    if months is not None:
        return Buffer(BufferSource.MONTHS, months)
    if settings.text(WHERE_BLANK) == "none":
        return Buffer(BufferSource.NONE)
    return Buffer(automatic_source(item))


def maximum_of(row: Row, buffer: Buffer, settings: Settings) -> Maximum | None:
    own = row.number(MAXIMUM_MONTHS)
    months = settings.number(MAXIMUM_MONTHS) if own is None else own
    if months is None:
        return None
    least = row.number(SAFETY_MONTHS) or buffer.months
    if months < least:
        what = say(
            "The maximum stock of item {item} is {months} months, which is below its safety stock "
            "of {least}.",
            item=row.item,
            months=words.exact(months),
            least=words.exact(least),
        )
        row.error(SAFETY_MONTHS if own is None else MAXIMUM_MONTHS, what, _RAISE_IT)
    return Maximum(months)
