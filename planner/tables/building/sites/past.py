"""History, days out and closing stock, from rows by site to a row an item."""

from collections.abc import Iterator, Mapping

import numpy as np

from planner.tables.building.records import beside
from planner.tables.building.rows import Row, Rows
from planner.tables.building.series import series_of
from planner.tables.building.settings import Settings
from planner.tables.building.sites.names import SiteNames
from planner.tables.building.sites.sited import Sited
from planner.tables.schema import DAYS_OUT, HISTORY, PAST_STOCK
from planner.tables.timeline import DAYS_A_YEAR
from planner.uncertainty.arrays import Floats
from planner.uncertainty.pooling import pooled_use
from planner.words import percent, plural, say, short_listing

_ROWS_AT_ONCE = 5_000
_DECIMALS = 2


class Past:
    """After `pool`, `shares` has each item's sites with their parts of its coming demand."""

    def __init__(self, rows: Mapping[str, Rows], names: SiteNames, settings: Settings) -> None:
        series = series_of(rows[HISTORY])
        timeline, periods = series.timeline, series.periods if series.columns else range(0)

        def sited(name: str) -> Sited:
            own = series if name == HISTORY else beside(timeline, rows[name])
            return Sited(rows[name], names, [own.columns.get(period) for period in periods])

        self.use, self.out, self.closing = map(sited, (HISTORY, DAYS_OUT, PAST_STOCK))
        days = timeline.days_per_period
        days = days if timeline.start else settings.number_or("Days per period", days)
        self._lengths = np.array([timeline.length(p) if timeline.start else days for p in periods])
        self._labels = [timeline.label(period) for period in periods]
        self._year = max(1, round(DAYS_A_YEAR / days))
        self.shares: dict[str, dict[str, float]] = {}
        self.missing_since: dict[str, str] = {}
        self.reporting_rate: float | None = None
        self._last_reported = ""

    def pool(self) -> dict[str, Rows]:
        if not self._labels:
            return {HISTORY: self.use.pooled(dict.fromkeys(self.use.places, np.zeros(0)))}
        self._leave_out_impossible_days()
        use: dict[str, Floats] = {}
        days: dict[str, Floats] = {}
        live: list[int] = []
        for batch in self._batches():
            sites = {item: [s for s in self.use.places[item] if s] or [""] for item in batch}
            keys = [(item, site) for item in batch for site in sites[item]]
            places = np.array([self.use.places[item][site] for item, site in keys])
            figures = self.use.figures[places]
            is_sited = np.array([bool(site) for _, site in keys])
            out = self.out.figures[[self.out.places.get(i, {}).get(site, -1) for i, site in keys]]
            firsts = np.cumsum([0, *(len(sites[item]) for item in batch[:-1])])
            pooled = pooled_use(figures, out / self._lengths, firsts, self._year)
            use |= zip(batch, pooled.use.round(_DECIMALS), strict=True)
            days |= zip(batch, (pooled.out * self._lengths).round(_DECIMALS), strict=True)
            live += places[pooled.is_live & is_sited].tolist()
            for (item, site), share in zip(keys, pooled.shares.tolist(), strict=True):
                if site:
                    self.shares.setdefault(item, {})[site] = share
        for item, own in self.use.places.items():
            if "" in own and len(own) > 1:
                # Use at no site is on top of the sites', and all there is where none reported.
                parts = np.array([use[item], self.use.figures[own[""]]])
                use[item] = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
        self._note_reports(live)
        for item, own in self.out.places.items():
            stated = self.out.figures[own.get("", -1)]
            days[item] = np.where(np.isnan(stated), days.get(item, stated), stated)
        closing = {i: _sum(self.closing, own) for i, own in self.closing.places.items()}
        return {
            HISTORY: self.use.pooled(use),
            DAYS_OUT: self.out.pooled({item: days[item] for item in self.out.places}),
            PAST_STOCK: self.closing.pooled(closing),
        }

    def of_site(self, site: str) -> dict[str, Rows]:
        """An item that the site has never reported has no use there."""

        def own(table: Sited) -> dict[str, Floats]:
            places = table.places.items()
            return {item: table.figures[rows[site]] for item, rows in places if site in rows}

        nothing = dict.fromkeys(self.use.places, np.zeros(len(self._labels)))
        return {
            HISTORY: self.use.pooled(nothing | own(self.use)),
            DAYS_OUT: self.out.pooled(own(self.out)),
            PAST_STOCK: self.closing.pooled(own(self.closing)),
        }

    def warn_of_missing_reports(self) -> None:
        if self.reporting_rate is None or self.reporting_rate == 1:
            return
        rows = self.use.rows
        what = say(
            "The sites sent {rate} of their reports for {period}. A missing one is unknown, and "
            "the total is made up from the site's usual share.",
            rate=percent(min(self.reporting_rate, 0.99)),
            period=self._last_reported,
        )
        rows.findings.warn(lambda: rows.header(""), what, "")

    def _batches(self) -> Iterator[list[str]]:
        batch, size = list[str](), 0
        for item, own in self.use.places.items():
            batch.append(item)
            if (size := size + len(own)) >= _ROWS_AT_ONCE:
                yield batch
                batch, size = [], 0
        if batch:
            yield batch

    def _note_reports(self, live: list[int]) -> None:
        is_known = ~np.isnan(self.use.figures)
        if not live:
            return
        last = int(np.flatnonzero(is_known[live].any(axis=0))[-1])
        self.reporting_rate, self._last_reported = (
            float(is_known[live, last].mean()),
            self._labels[last],
        )
        ends = (is_known * np.arange(1, len(self._labels) + 1)).max(axis=1).tolist()
        latest: dict[str, int] = {}
        for own in self.use.places.values():
            for site, at in own.items():
                latest[site] = max(latest.get(site, 0), ends[at])
        self.missing_since = {
            site: self._labels[end - 1] for site, end in latest.items() if 0 < end <= last
        }

    def _leave_out_impossible_days(self) -> None:
        is_impossible = self.out.figures > self._lengths
        if not is_impossible.any():
            return
        self.out.figures[is_impossible] = np.nan
        cells = np.argwhere(is_impossible).tolist()
        rows = [(Row(self.out.rows, at), self.out.headers[column] or "") for at, column in cells]
        what = plural(
            "{count} report has more days out of stock than its period: {cells}. Those days are "
            "left out.",
            "{count} reports have more days out of stock than their period: {cells}. Those days "
            "are left out.",
            len(rows),
            cells=short_listing([row.place(header).cell for row, header in rows]),
        )
        rows[0][0].warn(rows[0][1], what, say("Correct the days, if you know them."))


def _sum(table: Sited, places: Mapping[str, int]) -> Floats:
    """A figure with no site is that of them all."""
    stated, figures = table.figures[places.get("", -1)], table.figures[list(places.values())]
    is_summed = np.isnan(stated) & ~np.isnan(figures).all(axis=0)
    return np.asarray(np.where(is_summed, np.nansum(figures, axis=0), stated))
