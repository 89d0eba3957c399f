"""A table with periods across, whose rows are by item and site."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from math import isnan

import numpy as np

from planner.tables.building.rows import Row, Rows
from planner.tables.building.sites.names import SiteNames
from planner.tables.numbers import significant
from planner.tables.schema import SITE
from planner.tables.tables import Content
from planner.tables.text import Cell
from planner.tables.values import Conventions
from planner.uncertainty.arrays import Floats
from planner.words import say


class Sited:
    """`places` has each item's rows by site, with "" for a row that names none.

    `figures` has the table's rows and then a row of NaN, so that -1 is the place of no row.
    """

    def __init__(self, rows: Rows, names: SiteNames, headers: Sequence[str | None]) -> None:
        self.rows, self.headers = rows, list(headers)
        self.figures: Floats = np.full((len(rows.content) + 1, len(headers)), np.nan)
        for column, header in enumerate(headers):
            if header:
                self.figures[:-1, column] = np.array(rows.values[header], np.float64)
        self.places: dict[str, dict[str, int]] = {}
        cells = rows.values[SITE]
        for at, (item, cell) in enumerate(zip(rows.values["Item"], cells, strict=True)):
            if not isinstance(item, str):
                continue
            first = self.places.setdefault(item, {}).setdefault(names.codes[cell], at)
            if first != at:
                self._join(first, at, is_respelt=cells[first] != cell)
        self.firsts = {item: min(own.values()) for item, own in self.places.items()}

    def leave_out(self, sites: Collection[str]) -> set[str]:
        """Those that had a row beside others'. An item's only such row is that of all sites."""
        found = set()
        for own in self.places.values() if sites else ():
            rows = {site: own.pop(site) for site in sites if site in own}
            if own:
                found |= {site for site, at in rows.items() if np.nansum(self.figures[at])}
            elif rows:
                own[""] = next(iter(rows.values()))
        return found

    def adds_up(self, site: str) -> int:
        """How many different figures of the site's are the sums of the others', if all are."""
        figures: set[float] = set()
        for own in (own for own in self.places.values() if site in own):
            total = self.figures[own[site]]
            others = np.nansum(self.figures[[at for s, at in own.items() if s != site]], axis=0)
            if (np.abs(total - others) > 0.51).any():
                return 0
            figures.update(total[total > 0].tolist() if len(own) > 2 else ())
        return len(figures)

    def largest(self) -> str | None:
        sums, totals = np.nansum(self.figures, axis=1).tolist(), dict[str, float]()
        for own in self.places.values():
            for site, at in own.items():
                totals[site] = totals.get(site, 0.0) + sums[at]
        return max(totals, key=totals.__getitem__, default=None)

    def pooled(
        self, figures: Mapping[str, Floats], others: Mapping[str, Mapping[str, Cell]] | None = None
    ) -> Rows:
        """One row an item, whose faults point at the item's first row."""
        content, items = self.rows.content, list(figures)
        table = np.array(list(figures.values())).reshape(len(items), len(self.headers))
        columns: dict[str, Sequence[Cell]] = dict.fromkeys(content.periods, (None,) * len(items))
        for header, own in zip(self.headers, table.T.tolist(), strict=True):
            if header:
                columns[header] = [None if isnan(units) else significant(units) for units in own]
        for name, cells in (others or {}).items():
            columns[name] = [cells.get(item) for item in items]
        places = [self.firsts.get(item, 0) for item in items]
        pooled = Content.of(content.name, {"Item": items, **columns}, map(content.origin, places))
        pooled = replace(pooled, remarks=content.remarks)
        return Rows(pooled, Conventions(), self.rows.findings, places)

    def _join(self, first: int, second: int, *, is_respelt: bool) -> None:
        """Two spellings of a site may each have some of its periods."""
        one, other = self.figures[first], self.figures[second]
        if is_respelt and (np.isnan(one) | np.isnan(other)).all():
            self.figures[first] = np.fmax(one, other)
            return
        row = Row(self.rows, second)
        subject = say("Item {code}", code=row.item)
        if site := row.text(SITE):
            subject = say("Item {code} at {site}", code=row.item, site=site)
        row.repeats(Row(self.rows, first), "Item", subject, say("Keep one row for it."))
