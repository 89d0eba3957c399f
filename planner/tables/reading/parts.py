"""The contents that the blocks gave, made to fit each other."""

from collections.abc import Mapping, Set

from planner.tables.reading.extraction import Extract
from planner.tables.reading.found import Found
from planner.tables.reading.item_lists import fitted_price_list, without_items
from planner.tables.reading.upload import is_suppliers_list
from planner.tables.schema import HISTORY, INPUT, OLD_REPORT, SITE, STOCK
from planner.tables.tables import Content
from planner.tables.text import Cell, as_text


def parts_of(extracts: Mapping[Found, Extract], known: Set[str]) -> list[Content]:
    """`known` are the items that were loaded before."""
    left_out = {code for own in extracts.values() for code in own.items_left_out}
    lists = [found for found in extracts if is_suppliers_list(found)]
    others = [part for f, own in extracts.items() if f not in lists for part in own.contents]

    def codes(*names: str) -> set[str]:
        parts = (part for part in others if part.name in names or not names)
        return {as_text(code) for part in parts for code in part.columns.get("Item", ()) if code}

    planned = (codes(INPUT) or codes() | known) - left_out
    stands_in = not codes(INPUT) and not known and len(lists) == 1
    parts = []
    for found, own in extracts.items():
        for part in own.contents:
            if found in lists:
                used = codes(HISTORY) if stands_in else set()
                parts.append(fitted_price_list(part, planned, used))
            elif part.name == STOCK and own.balance_date:
                parts.append(_latest_balances(without_items(part, left_out), own, extracts))
            else:
                parts.append(without_items(part, left_out))
    return parts


def _latest_balances(stock: Content, own: Extract, extracts: Mapping[Found, Extract]) -> Content:
    """Last year's report and this year's do not both give the stock."""
    later = (other for other in extracts.values() if other.balance_date > own.balance_date)
    stocks = [part for other in later for part in other.contents if part.name == STOCK]
    if not stocks:
        return stock
    newer = {key for part in stocks for key in _series(part)}
    items = {code for code, _ in newer}
    stock = stock.keeping(
        [
            row
            for row, (code, site) in enumerate(_series(stock))
            if code not in items or (site and newer.isdisjoint(((code, site), (code, None))))
        ]
    )
    marks = zip(stock.columns[SITE], stock.columns[OLD_REPORT], strict=True)
    since = own.balance_date.lstrip("0")
    return stock.with_columns({OLD_REPORT: [old or (site and since) for site, old in marks]})


def _series(stock: Content) -> list[tuple[Cell, Cell]]:
    return list(zip(stock.columns["Item"], stock.columns[SITE], strict=True))
