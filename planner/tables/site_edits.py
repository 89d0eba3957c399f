"""Choosing a site, and confirming or striking out transfers."""

from collections.abc import Collection, Iterable

from planner.domain.district import Decision
from planner.tables.schema import (
    CONFIRMED,
    DECISIONS,
    DEMAND,
    HISTORY,
    SITE,
    SITES,
    STOCK,
    STRUCK_OUT,
)
from planner.tables.tables import Record, Tables, to_cell


def names_several_sites(tables: Tables) -> bool:
    """From a few columns, for pages that cannot wait for the whole problem."""

    def sites(*names: str) -> set[object]:
        return {site for name in names for site in set(tables.contents[name].columns[SITE]) if site}

    users = sites(DEMAND, HISTORY)
    if len(users) != 1:
        return bool(users)
    others = sites(STOCK, SITES)
    return users < others


def with_decisions(tables: Tables, decisions: Iterable[Decision]) -> Tables:
    decisions = list(decisions)
    struck = dict.fromkeys(each for each in decisions if not each.is_confirmed)
    confirmed = [each for each in decisions if each.is_confirmed]
    records = list(map(_record, (*confirmed, *struck)))
    return tables.with_content(tables.contents[DECISIONS].appending(records))


def without_decisions(tables: Tables, rows: Collection[int]) -> Tables:
    content = tables.contents[DECISIONS]
    return tables.with_content(
        content.keeping([at for at in range(len(content)) if at not in rows])
    )


def _record(decision: Decision) -> Record:
    day = decision.expiry_date
    return {
        "Item": decision.item,
        "From": decision.giver,
        "To": decision.taker,
        "Decision": CONFIRMED if decision.is_confirmed else STRUCK_OUT,
        "Quantity": to_cell(decision.quantity or None),
        "Lot": decision.lot or None,
        "Expires": day.isoformat() if day else to_cell(decision.expires),
    }
