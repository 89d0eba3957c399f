"""The problem's district: its sites, what each has and needs, and what the planner has decided."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from planner.domain import Item, Lot, Problem
from planner.domain.district import Decision, District, Site, Spread
from planner.domain.item import PartGiven
from planner.tables.building.case import Case
from planner.tables.building.rows import Row
from planner.tables.building.sites.pool import Pool
from planner.tables.faults import quoted
from planner.tables.schema import (
    CONFIRMED,
    DECISIONS,
    OLD_REPORT,
    OPEN_ORDERS,
    SITE,
    SITE_MONTHS,
    SITES,
    SMALLEST_TRANSFER,
    STOCK,
)
from planner.tables.tables import Place
from planner.words import plural, say, sentences, short_listing

_MOST_STRANGERS = 50


def with_district(problem: Problem, case: Case, pool: Pool) -> Problem:
    """Each item gets its sites' lots as one store's, and the district keeps them apart."""
    sites = tuple(pool.codes) if pool.has_several else ()
    if not pool.is_district:
        _warn_of_one_store(problem, case, pool)
        items = (_at_no_site(item) for item in problem.items)
        return replace(problem, items=tuple(items), site=pool.chosen, sites=sites)
    spreads = tuple(_spread(item, case, pool) for item in problem.items)
    _warn_of_sites(spreads, case, pool)
    district = District(
        sites=tuple(_site(code, pool) for code in pool.codes),
        spreads=spreads,
        decisions=tuple(_decisions(case, pool)),
        smallest_transfer=case.settings.number_or(SMALLEST_TRANSFER, 0.0),
        reporting_rate=pool.past.reporting_rate,
    )
    items = (
        _pooled(item, spread, case, pool)
        for item, spread in zip(problem.items, spreads, strict=True)
    )
    return replace(problem, items=tuple(items), district=district, sites=sites)


def _at_no_site(item: Item) -> Item:
    return replace(
        item,
        lots=tuple(replace(lot, site="") for lot in item.lots),
        open_orders=tuple(replace(order, site="") for order in item.open_orders),
    )


def _site(code: str, pool: Pool) -> Site:
    site = Site(code, missing_since=pool.past.missing_since.get(code, ""))
    if (row := pool.names.listed.get(code)) is None:
        return site
    return replace(
        site,
        name=row.text("Name"),
        region=row.text("Region"),
        months=row.number(SITE_MONTHS),
        is_store=pool.names.is_store(code),
    )


def _spread(item: Item, case: Case, pool: Pool) -> Spread:
    rows = {site: at for site, at in pool.given(item.code).items() if site}
    stated: list[list[float]] = []
    if rows:
        columns = {header: at for at, header in enumerate(pool.demand.headers)}
        figures = np.pad(pool.demand.figures[list(rows.values())], ((0, 0), (0, 1)))
        planned = [columns.get(header, -1) for header in case.horizon.columns]
        stated = np.nan_to_num(figures[:, planned]).tolist()
    shares = pool.past.shares.get(item.code, {})
    if not rows and not any(shares.values()):
        shares = dict.fromkeys(shares, 1.0)
    old = (pool.site_of(row) for row in case.lots.get(item.code, ()) if row.value(OLD_REPORT))
    return Spread(
        item.code,
        shares=tuple((site, share) for site, share in shares.items() if site not in rows),
        given=tuple(zip(rows, map(tuple, stated), strict=True)),
        lots=item.lots,
        old=tuple(dict.fromkeys(old)),
    )


def _pooled(item: Item, spread: Spread, case: Case, pool: Pool) -> Item:
    """One lot at 200 sites would slow every ledger of the search."""
    lots: dict[tuple[object, ...], tuple[Lot, list[int]]] = {}
    for lot in item.lots:
        kind = (lot.name, lot.expires, lot.expiry_date, lot.last_share)
        lots.setdefault(kind, (lot, []))[1].append(lot.quantity)
    merged = tuple(replace(lot, quantity=sum(units), site="") for lot, units in lots.values())
    if item.code in pool.partly_given and item.is_forecast:
        units = tuple(map(sum, zip(*(own for _, own in spread.given), strict=True)))
        item = replace(item, part_given=PartGiven(units, pool.partly_given[item.code]))
    return replace(item, lots=merged)


def _decisions(case: Case, pool: Pool) -> Iterator[Decision]:
    store = pool.store
    for row in case.rows[DECISIONS]:
        giver, taker = (_named_site(row, column, pool) for column in ("From", "To"))
        is_confirmed = row.text("Decision") == CONFIRMED
        quantity = row.units("Quantity", None)
        if is_confirmed and not row.given("Quantity"):
            what = say("The confirmed transfer has no quantity.")
            row.error("Quantity", what, say("Enter its units, or remove the row."))
        if taker and giver == taker:
            what = say("The transfer is from {site} to itself.", site=taker)
            row.error("To", what, say("Correct one of the sites, or remove the row."))
        elif taker and giver is not None and row.text("Decision"):
            yield Decision(
                row.item,
                giver or store,
                taker,
                is_confirmed,
                quantity or 0,
                row.text("Lot"),
                case.horizon.expiry(row, case.advice.by_day)[0],
                row.day("Expires"),
            )


def _named_site(row: Row, column: str, pool: Pool) -> str | None:
    name = row.text(column)
    code = pool.names.find(name) if name else ""
    if code is None or code in pool.totals:
        what = say("The decision is not used, since there is no site {site}.", site=quoted(name))
        row.warn(column, what, say("Correct the name, or remove the row."))
        return None
    return code


def _warn_of_sites(spreads: Sequence[Spread], case: Case, pool: Pool) -> None:
    names, place = pool.names, Place(STOCK, table=STOCK)
    strangers = [c for c in pool.codes if c in names.first and not names.is_store(c)]
    strangers = [
        c for c in strangers if c not in pool.users or (names.listed and c not in names.listed)
    ]
    unstocked = [code for code in pool.codes if code in pool.users and code not in pool.holders]
    for code in strangers[:_MOST_STRANGERS]:
        if code in pool.users:
            what = say("{site} is not in {table}.", site=quoted(code), table=say(SITES))
            remedy = say("Add it there, or correct the name.")
            near = names.likeliest(code, names.listed)
        else:
            what = say("{site} has stock or orders, but no demand or history.", site=quoted(code))
            remedy = say(
                "Correct the name, or give it the Kind store in {table}.", table=say(SITES)
            )
            near = names.likeliest(code, unstocked) or names.likeliest(code, sorted(pool.users))
        guess = [say("It may be {other}.", other=quoted(near))] if near else []
        names.warn(code, sentences(what, *guess), remedy)
    if more := strangers[_MOST_STRANGERS:]:
        what = say("These sites are in doubt as well: {sites}.", sites=short_listing(more))
        names.warn(more[0], what, "")
    if any(not lot.site for spread in spreads for lot in spread.lots):
        what = say("Stock that names no site is taken to be in the store.")
        remedy = say("Give each row of {table} its site.", table=say(STOCK))
        case.findings.warn(lambda: place, what, remedy)
    if unstocked:
        what = plural(
            "{table} has no row for the site {sites}, so it has no stock.",
            "{table} has no rows for the sites {sites}, so they have no stock.",
            len(unstocked),
            table=say(STOCK),
            sites=short_listing(unstocked),
        )
        case.findings.warn(lambda: place, what, say("Add the stock, if there is some."))
    needed = (each for each in spreads if each.item in case.needs)
    if unshared := [each.item for each in needed if not each.shares and not each.given]:
        what = say(
            "No site has demand or history for {codes}, so none of that stock is moved.",
            codes=short_listing(unshared),
        )
        case.findings.warn(lambda: place, what, "")


def _warn_of_one_store(problem: Problem, case: Case, pool: Pool) -> None:
    if pool.chosen:
        if pool.chosen not in pool.holders and not pool.holds(""):
            what = plural(
                "{table} has no row for the site {sites}, so it has no stock.",
                "{table} has no rows for the sites {sites}, so they have no stock.",
                1,
                table=say(STOCK),
                sites=pool.chosen,
            )
            case.findings.warn(lambda: Place(STOCK, table=STOCK), what, "")
        orders = case.rows[OPEN_ORDERS]
        booked = (case.book.row(line) for line in case.book.lines if line.outstanding)
        if not pool.holds("") and not all(map(pool.site_of, (*orders, *booked))):
            what = say(
                "Orders that name no site are not counted for {site} alone.", site=pool.chosen
            )
            case.findings.warn(lambda: orders.header(SITE), what, "")
    elif len(pool.holders) > 1:
        stock = case.rows[STOCK]
        what = say(
            "{table} names {count} sites: {sites}. Their rows are added up, as one store's.",
            table=say(STOCK),
            count=len(pool.holders),
            sites=short_listing(sorted(pool.holders)),
        )
        remedy = say("For transfers, give the demand or history by site too.")
        case.findings.warn(lambda: stock.header(SITE), what, remedy)
