"""The tables as one store's: those of all sites together, or of the one that is chosen."""

from collections.abc import Mapping, Sequence
from math import hypot

import numpy as np

from planner.tables.building.rows import Row, Rows
from planner.tables.building.settings import Settings
from planner.tables.building.sites.names import SiteNames, may_be_an_area, refuse_too_many_sites
from planner.tables.building.sites.past import Past
from planner.tables.building.sites.sited import Sited
from planner.tables.faults import quoted
from planner.tables.schema import (
    DAYS_OUT,
    DEMAND,
    HISTORY,
    OPEN_ORDERS,
    ORDER_BOOK,
    PAST_STOCK,
    SITE,
    SITES,
    STOCK,
)
from planner.tables.text import Cell
from planner.uncertainty.arrays import Floats
from planner.words import say, short_listing

_DEVIATION = "Standard deviation"
_FIGURES_FOR_A_TOTAL = 3


class Pool:
    """`rows` take the place of the tables by period. `users` are the sites with demand or history.

    With one site, or a `chosen` one, there is no district. `partly_given` has the items whose
    demand is stated for some sites and forecast for others, with the others' share.
    """

    def __init__(self, rows: Mapping[str, Rows], settings: Settings) -> None:
        for name in (DEMAND, HISTORY, SITES):
            refuse_too_many_sites(rows[name].header(SITE).sheet, rows[name].content.columns[SITE])
        named = (DEMAND, HISTORY, DAYS_OUT, PAST_STOCK, STOCK, OPEN_ORDERS, ORDER_BOOK)
        self.unpooled = dict(rows)
        self.names = SiteNames(rows[SITES], [rows[name] for name in named])
        self.past = Past(rows, self.names, settings)
        self.demand = Sited(rows[DEMAND], self.names, rows[DEMAND].content.periods)
        self._is_given = np.asarray((~np.isnan(self.demand.figures)).any(axis=1))
        self.totals = self._leave_out_totals()
        self._stock_totals = self.totals | _unnamed_total(rows[STOCK])
        series = (self.demand, self.past.use)
        self.users = {site for each in series for own in each.places.values() for site in own} - {
            ""
        }
        self.codes = [
            code
            for code in dict.fromkeys((*self.names.listed, *self.names.first))
            if code not in self.totals
        ]
        self.holders = {self.names.codes[cell] for cell in set(rows[STOCK].values[SITE])} - {""}
        self.has_several = len(self.codes) > 1 and (
            len(self.users) > 1 or not self.users.isdisjoint({*self.holders, *self.names.listed})
        )
        self.chosen = self._chosen(settings)
        self.partly_given: dict[str, float] = {}
        self.rows = self.past.pool()
        if self.chosen:
            self.rows |= self.past.of_site(self.chosen)
        elif self.has_several:
            self.past.warn_of_missing_reports()
        self.rows[DEMAND] = self._demand()
        if self.has_several:
            self.names.warn_of_slips(self.users, self._are_two)

    @property
    def is_district(self) -> bool:
        return self.has_several and not self.chosen

    @property
    def store(self) -> str | None:
        """The site that deliveries go to."""
        return next(filter(self.names.is_store, self.codes), None)

    def site_of(self, row: Row) -> str:
        """Empty where it names none, or the total of all."""
        code = self.names.codes[row.value(SITE)] if SITE in row.rows.values else ""
        return "" if code in self.totals else code

    def own(self, rows: Sequence[Row]) -> list[Row]:
        """Of one item's rows in Stock or Open orders, those that are planned."""
        totals = self._stock_totals if rows[0].rows.content.name == STOCK else self.totals
        if totals:
            parts = [row for row in rows if self.names.codes[row.value(SITE)] not in totals]
            rows = parts or rows
        return [row for row in rows if self.holds(self.site_of(row))] if self.chosen else list(rows)

    def holds(self, site: str) -> bool:
        """Whether what is at that site, or at none, is planned. What is at none is the store's."""
        return (
            not self.chosen
            or site == self.chosen
            or (not site and self.names.is_store(self.chosen))
        )

    def given(self, item: str) -> dict[str, int]:
        """The rows of Demand that have figures, by site."""
        places = self.demand.places.get(item, {}).items()
        return {site: at for site, at in places if self._is_given[at]}

    def share(self, item: str) -> float:
        """The part that is planned of a figure for all sites, such as a safety stock in units."""
        if not self.chosen:
            return 1.0
        given = self.given(item).items()
        parts = {site: float(np.nansum(self.demand.figures[at])) for site, at in given if site}
        if self._forecast_share(item, parts):
            parts = self.past.shares[item]
        return parts.get(self.chosen, 0.0) / (sum(parts.values()) or 1)

    def demand_row(self, item: str) -> int | None:
        """The row of Demand that a figure typed for the whole item belongs in."""
        own = self.demand.places.get(item, {})
        return own.get(self.chosen) if self.has_several else next(iter(own.values()), None)

    def _forecast_share(self, item: str, given: Mapping[str, object]) -> float:
        shares = self.past.shares.get(item, {})
        rest = sum(share for site, share in shares.items() if site not in given)
        return rest / (sum(shares.values()) or 1)

    def _demand(self) -> Rows:
        figures: dict[str, Floats] = {}
        deviations: dict[str, Cell] = {}
        for item, own in self.demand.places.items():
            figures[item] = self._demand_of(item)
            spreads = {s: Row(self.demand.rows, at).number(_DEVIATION) for s, at in own.items()}
            known = [spread for spread in spreads.values() if spread is not None]
            deviations[item] = spreads.get(self.chosen)
            if deviations[item] is None and not self.chosen and len(known) == len(spreads):
                deviations[item] = hypot(*known)
        return self.demand.pooled(figures, {_DEVIATION: deviations})

    def _demand_of(self, item: str) -> Floats:
        table, given = self.demand.figures, self.given(item)
        if self.chosen:
            if self.chosen in given or not given:
                return np.asarray(table[given.get(self.chosen, -1)])
            if "" in given:
                return np.asarray((table[given[""]] * self.share(item)).round(2))
            is_forecast = self.past.shares.get(item, {}).get(self.chosen)
            return np.asarray(table[-1] if is_forecast else 0 * table[next(iter(given.values()))])
        parts = table[[at for site, at in given.items() if site] or [-1]]
        total = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
        if "" in given:
            if len(given) > 1 and (np.abs(table[given[""]] - total) > 0.51).any():
                what = say(
                    "Demand has a row with no site for {items}. It is taken as the total of all "
                    "sites, and differs from the sum of their rows."
                )
                remedy = say("If it is one site's, fill in that site.")
                Row(self.demand.rows, given[""]).warn(SITE, what, remedy)
            return np.asarray(table[given[""]])
        if (is_blank := np.isnan(parts) & ~np.isnan(total)).any():
            at, column = np.argwhere(is_blank)[0].tolist()
            Row(self.demand.rows, list(given.values())[at]).warn(
                self.demand.headers[column] or "",
                say("Demand is blank in some periods for {items}, and is taken as 0 there."),
                say("Fill in the blanks if something is needed."),
            )
        if given and (rest := self._forecast_share(item, given)):
            self.partly_given[item] = rest
            return np.asarray(table[-1])
        return total

    def _leave_out_totals(self) -> set[str]:
        """A store's past use is what it sent to the sites, so it would count twice as well."""
        names, past = self.names, self.past
        totals = {code for code in (*names.listed, *names.first) if names.is_total(code)}
        stores = [code for code in names.listed if names.is_store(code)]
        for store in sorted(past.use.leave_out(stores)):
            what = say(
                "The past use of {site} is left out: it is a store, whose issues the sites use.",
                site=quoted(store),
            )
            names.warn(store, what, say("If it serves patients too, list that as another site."))
        past.out.leave_out(stores)
        for table in (self.demand, past.use):
            table.leave_out(sorted(totals))
            site = table.largest()
            if site is None or names.kind(site) or not (figures := table.adds_up(site)):
                continue
            if not site:
                table.leave_out([""] if table is past.use else [])
            elif may_be_an_area(site):
                totals.add(site)
            elif figures >= _FIGURES_FOR_A_TOTAL:
                what = say(
                    "{site} is planned as a site, though its figures are the sums of all others.",
                    site=quoted(site),
                )
                remedy = say("Give it the Kind total, or site, in {table}.", table=say(SITES))
                names.warn(site, what, remedy)
        for table in (self.demand, past.use, past.out, past.closing):
            table.leave_out(sorted(totals))
        for total in sorted(totals & names.first.keys()):
            what = say(
                "{site} is taken as the total of all sites, and not as one.", site=quoted(total)
            )
            remedy = say("If it is a site, give it the Kind site in {table}.", table=say(SITES))
            names.warn(total, what, remedy)
        return totals

    def _are_two(self, one: str, other: str) -> bool:
        """Whether each has a kind of its own, or both give figures for one item and period."""
        if self.names.kind(one) and self.names.kind(other):
            return True
        return any(
            (~np.isnan(table.figures[[own[one], own[other]]])).all(axis=0).any()
            for table in (self.demand, self.past.use)
            for own in table.places.values()
            if one in own and other in own
        )

    def _chosen(self, settings: Settings) -> str:
        if not (name := settings.text(SITE)):
            return ""
        code = self.names.find(name)
        if code is None and self.names.is_total(name):
            return ""
        if not self.users:
            what = say(
                "{site} cannot be planned alone, as no demand is by site.", site=quoted(name)
            )
            remedy = say("Add a column Site to Demand or History, or plan without a site.")
        elif code not in self.codes:
            near = self.names.likeliest(name, self.codes)
            what = say("There is no site {site}.", site=quoted(name))
            remedy = say("The sites are {sites}.", sites=short_listing(self.codes, 8))
            remedy = say("It may be {other}.", other=quoted(near)) if near else remedy
        else:
            return code if code and self.has_several else ""
        settings.error(SITE, what, remedy)
        return ""


def _unnamed_total(stock: Rows) -> set[str]:
    """The empty name, if each item's rows with no site are the sum of several with one."""
    unnamed = {row.item: row for row in stock if not row.value(SITE)} if stock.has(SITE) else {}
    units: dict[tuple[str, bool], list[float]] = {}
    for row in (row for row in (stock if unnamed else ()) if row.item in unnamed):
        units.setdefault((row.item, bool(row.value(SITE))), []).append(row.number("Quantity") or 0)
    parts = {item: units.get((item, True), []) for item in unnamed}
    if max(map(len, parts.values()), default=0) < 2:
        return set()
    if any(sum(own) != sum(units[item, False]) for item, own in parts.items()):
        return set()
    what = say("The stock that names no site is the total of all sites, and is not counted again.")
    next(iter(unnamed.values())).warn(SITE, what, say("If it is a store's, name that store."))
    return {""}
