"""Transfers, and the sites' stock and reports, as DataFrames."""

from collections import Counter
from collections.abc import Sequence
from math import inf
from statistics import fmean

import pandas as pd

from planner.domain import Plan, Problem
from planner.reports.sheet import Sheet
from planner.reports.sites.summary import REASONS, site_name
from planner.transfers.moves import Move, by_item, moves_of
from planner.uncertainty.buffers import COMING_PERIODS
from planner.words import phrase, say

GIVER, TAKER = phrase("From site"), phrase("To site")
MONTHS_BEFORE, MONTHS_AFTER = phrase("Months before"), phrase("Months after")
_TRANSFERS = {
    GIVER: "str",
    TAKER: "str",
    phrase("Item"): "str",
    phrase("Name"): "str",
    phrase("Quantity"): "int64",
    phrase("Reason"): "str",
    phrase("Confirmed"): "bool",
    phrase("Lot"): "str",
    phrase("Expiry date"): "object",
    phrase("Value"): "float64",
}
_STOCK = (
    *(phrase("Site"), phrase("Item"), phrase("Name"), phrase("Demand"), phrase("Buffer")),
    *(phrase("Stock before"), phrase("Stock after"), MONTHS_BEFORE, MONTHS_AFTER),
    *(phrase("Short before"), phrase("Short after")),
    *(phrase("Expiring before"), phrase("Expiring after"), phrase("Old report")),
)


def transfer_table(plan: Plan) -> pd.DataFrame:
    """What to move in period 1, a row a lot. It is empty for a store with one site."""
    return moves_frame(moves_of(plan), plan.problem)


def moves_frame(moves: Sequence[Move], problem: Problem) -> pd.DataFrame:
    reasons = {reason: say(label) for reason, label in REASONS.items()}
    rows = [
        (
            site_name(problem, move.giver, is_delivery=move.is_delivery),
            site_name(problem, move.taker),
            *(move.item, move.name, move.quantity, reasons[move.reason], move.is_confirmed),
            *(move.lot, move.expiry_date, move.value),
        )
        for move in moves
    ]
    return pd.DataFrame(rows, columns=list(_TRANSFERS)).astype(_TRANSFERS)


def stock_by_site(plan: Plan) -> pd.DataFrame:
    """A row a site and item, after period 1's deliveries. With no demand, months are NaN."""
    rows, per_month = [], plan.problem.calendar.periods_per_month
    for item, each in zip(plan.problem.items, by_item(plan), strict=False):
        for holder, old, new in zip(each.position.holders, each.before, each.after, strict=True):
            monthly = per_month * (fmean(holder.demand[:COMING_PERIODS]) or fmean(holder.demand))
            months = (old.stock / monthly, new.stock / monthly) if monthly else (inf, inf)
            if holder.code is not None and (monthly or old.stock or new.stock):
                rows.append(
                    (
                        *(holder.code, item.code, item.name, holder.demand[0], holder.buffer),
                        *(old.stock, new.stock, *months, old.short, new.short),
                        *(old.expiring, new.expiring, holder.is_old),
                    )
                )
    frame = pd.DataFrame(rows, columns=list(_STOCK))
    for name in (MONTHS_BEFORE, MONTHS_AFTER):
        frame[name] = frame[name].where(frame[name] < inf).astype(float).round(2)
    return frame


def missing_reports(problem: Problem) -> pd.DataFrame:
    """The sites that sent nothing for the last period, or not for all that they hold."""
    assert problem.district is not None
    old = Counter(site for spread in problem.district.spreads for site in spread.with_old_stock)
    rows = [
        (site_name(problem, site.code), site.region, site.missing_since, old[site.code])
        for site in sorted(problem.district.sites, key=lambda site: not site.missing_since)
        if site.missing_since or old[site.code]
    ]
    columns = [phrase("Site"), phrase("Region"), phrase("No report since"), phrase("Old balances")]
    return pd.DataFrame(rows, columns=columns)


def site_sheets(plan: Plan) -> list[Sheet]:
    if plan.problem.district is None:
        return []
    transfers, missing = transfer_table(plan), missing_reports(plan.problem)
    months = dict.fromkeys((MONTHS_BEFORE, MONTHS_AFTER), "0.0")
    return [
        Sheet(say("Transfers"), transfers, say("Nothing needs moving.") if transfers.empty else ""),
        Sheet(say("Stock by site"), stock_by_site(plan), formats=months),
        *([] if missing.empty else [Sheet(say("Missing reports"), missing)]),
    ]
