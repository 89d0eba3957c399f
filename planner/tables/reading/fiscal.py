"""Fiscal years, as in 2027/28."""

import re

from planner.tables.dates import MONTHS
from planner.tables.text import name_key

_FISCAL_YEAR = re.compile(r"(?i)(?:fy|ef|ej\.?)? ?((?:19|20)?\d\d) ?[-/–_] ?((?:19|20)?\d\d)")


def fiscal_start(text: str) -> int | None:
    """2027 for "2027/28"."""
    match = _FISCAL_YEAR.fullmatch(text)
    if not match or (int(match[2]) - int(match[1])) % 100 != 1:
        return None
    return int(match[1]) + (2000 if len(match[1]) == 2 else 0)


def fiscal_month(text: str) -> tuple[str, str] | None:
    """The year and the month of "Apr 2027/28", which is not the 28th of April."""
    year = _FISCAL_YEAR.search(text)
    if not year or len(year[1]) < 4 or not fiscal_start(year[0].strip()):
        return None
    month = name_key(text[: year.start()] + text[year.end() :])
    return (year[0].strip(), month) if month in MONTHS else None
