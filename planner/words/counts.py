"""A quantity with its unit, for a field that no verb has to agree with."""

from planner.words.messages import plural


def items(count: int) -> str:
    return plural("{count} item", "{count} items", count)


def units(count: float) -> str:
    return plural("{count} unit", "{count} units", count)


def rows(count: int) -> str:
    return plural("{count} row", "{count} rows", count)


def periods(count: float) -> str:
    return plural("{count} period", "{count} periods", count)


def days(count: float) -> str:
    return plural("{count} day", "{count} days", count)


def order_lines(count: int) -> str:
    return plural("{count} order line", "{count} order lines", count)
