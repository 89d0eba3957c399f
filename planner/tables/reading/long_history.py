"""A long file of reports as History, its days out and closing stock, and today's stock."""

from collections.abc import Mapping, Sequence
from math import isnan
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from planner.tables import limits
from planner.tables.building.case import refuse_too_many_items
from planner.tables.building.sites.names import refuse_too_many_sites
from planner.tables.dates import MONTHS, parse_moment
from planner.tables.faults import CellError, InputError, quoted, refusal
from planner.tables.numbers import significant
from planner.tables.reading.grid import refuse_large_sheet
from planner.tables.reading.lines import Lines
from planner.tables.reading.long_files import opened, too_long
from planner.tables.reading.roles import Role
from planner.tables.reading.rules.sites import describing_columns, name_sites
from planner.tables.reading.sources import PARQUET
from planner.tables.reading.stock_reports import sortable
from planner.tables.schema import DAYS_OUT, HISTORY, OLD_REPORT, PAST_STOCK, SITE, STOCK
from planner.tables.tables import Content, Origin, Record
from planner.tables.text import Cell, name_key, tidy
from planner.tables.timeline import Timeline
from planner.words import say

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_TABLES = {"Quantity": HISTORY, DAYS_OUT: DAYS_OUT, PAST_STOCK: PAST_STOCK}
_KEYS = ("Item", SITE, "Year", "Period")
_MONTH_HEADERS = ("month", "mes", "mois")
_SHORTEST_PERIOD = 7
_VECTORS_AT_ONCE = 250
# Infinity marks what is no plain number, as 1.200 is not: some write a thousand so.
_NUMBER = (
    "CASE WHEN typeof({0}) <> 'VARCHAR' THEN coalesce(try_cast({0} AS DOUBLE), 'nan') "
    "WHEN trim(coalesce({0}::VARCHAR, '')) IN ('', 'NA', 'n/a', 'NULL') THEN 'nan'::DOUBLE "
    "WHEN {1} AND regexp_full_match({0}::VARCHAR, '[1-9][0-9]?[0-9]?[.][0-9][0-9][0-9]') "
    "THEN 'inf'::DOUBLE ELSE coalesce(try_cast({0} AS DOUBLE), 'inf') END"
)


class LongHistory:
    """`lines` are the file's first rows. No rule but that of sites is applied to the rest."""

    def __init__(self, lines: Lines) -> None:
        self._lines, self._grid = lines, lines.found.block.grid
        is_plain = set(lines.found.roles.values()) <= {Role.SITE}
        fields = lines.indexes.keys()
        is_whole = {"Item", "Period", "Quantity"} <= fields <= {*_TABLES, *_KEYS}
        if lines.table != HISTORY or not is_plain or not is_whole:
            raise too_long(self._grid.label, self._grid.long_rows)
        name_sites(lines)
        self._figures = [name for name in _TABLES if name in lines.indexes]
        self._facts = describing_columns(lines)
        self.sites: list[Record] = []
        self.rows = 0

    def contents(self) -> list[Content]:
        assert self._grid.long_file is not None
        with opened(self._grid.long_file) as (database, path):
            self._define_reports(database, path)
            self._find_keys(database)
            figures, first_rows = self._fill(database)
        kept = np.flatnonzero(first_rows)
        keys = {
            "Item": [self._items[at] for at in (kept // len(self._sites)).tolist()],
            SITE: [self._sites[at] for at in (kept % len(self._sites)).tolist()],
        }
        letters: dict[str, str] = {}
        origins = [Origin(self._grid.label, row, letters) for row in first_rows[kept].tolist()]
        contents = []
        for name, table in zip(self._figures, figures, strict=True):
            table = table[kept].clip(0) if name == PAST_STOCK else table[kept]
            columns = dict(zip(self._periods, map(_cells, table.T), strict=True))
            contents.append(Content.of(_TABLES[name], keys | columns, origins))
            if name == PAST_STOCK and self._lines.around.gives_stock:
                contents.append(self._stock(table, keys, origins))
        return contents

    def _define_reports(self, database: "DuckDBPyConnection", path: str) -> None:
        indexes, skipped = self._lines.indexes, self._lines.found.block.header.last_row + 1
        assert self._grid.long_file is not None
        if self._grid.long_file.data.startswith(PARQUET):
            database.read_parquet(path).create_view("file")
        else:
            types = {f"c{at}": "VARCHAR" for at in range(self._grid.widths[skipped - 1])}
            looks: dict[str, Any] = {
                "sep": self._grid.delimiter,
                "quotechar": '"',
                "escapechar": '"',
            }
            database.read_csv(
                path, header=False, skiprows=skipped, columns=types, auto_detect=False, **looks
            ).create_view("file")

        def text(index: int | None) -> str:
            return "''" if index is None else f"coalesce(#{index + 1}::VARCHAR, '')"

        columns = [
            f"row_number() OVER () + {skipped} AS line",
            *(f"{text(indexes.get(name))} AS {name}" for name in _KEYS),
            *(f"{text(self._facts.get(name))} AS {name}" for name in ("Name", "Region")),
            *(f"#{indexes[name] + 1} AS figure{at}" for at, name in enumerate(self._figures)),
        ]
        database.execute(f"CREATE VIEW reports AS SELECT {', '.join(columns)} FROM file")

    def _find_keys(self, database: "DuckDBPyConnection") -> None:
        """Each distinct item, site and period is read once, as any cell is, and gets a number."""
        database.execute(
            "CREATE TABLE keys AS SELECT Item, Site, Year, Period, max(Name) AS Name, "
            "max(Region) AS Region FROM reports GROUP BY GROUPING SETS (Item, Site, (Year, Period))"
        )

        def distinct(columns: str) -> list[tuple[str, ...]]:
            given = f"{columns.partition(',')[0]} IS NOT NULL"
            return database.sql(f"SELECT {columns} FROM keys WHERE {given} ORDER BY ALL").fetchall()

        label, sites = self._grid.label, distinct("Site, Name, Region")
        codes = {code: tidy(code) for (code,) in distinct("Item")}
        refuse_too_many_items(label, codes.values())
        refuse_too_many_sites(label, (tidy(site) for site, *_ in sites))
        self._items = _numbered(database, "items", codes)
        self._sites = _numbered(database, "sites", {site: tidy(site) for site, *_ in sites})
        periods = self._period_names(distinct("Year, Period"))
        self._periods = [str(name) for name in _numbered(database, "periods", periods)]
        refuse_large_sheet(label, len(self._items), len(self._periods))
        if len(self._items) * len(self._sites) * len(self._periods) > limits.HISTORY_ROWS:
            what = say(
                "The history spans {items} items, {sites} sites and {periods} periods, which is "
                "more than {limit} figures.",
                items=len(self._items),
                sites=len(self._sites),
                periods=len(self._periods),
                limit=limits.HISTORY_ROWS,
            )
            raise refusal(
                label, what, say("Leave out the oldest years, or plan one region at a time.")
            )
        self.sites = [
            {SITE: tidy(site), "Name": tidy(name), "Region": tidy(region)}
            for site, name, region in (sites if self._facts else ())
            if tidy(site)
        ]

    def _period_names(self, pairs: Sequence[tuple[str, ...]]) -> dict[str, Cell]:
        """By year and period joined, in time's order."""
        lines, index = self._lines, self._lines.indexes["Period"]
        is_month = lines.found.block.headings[index].key in _MONTH_HEADERS
        texts = {}
        for year, period in pairs:
            text = period.strip().removesuffix(" 00:00:00").removesuffix(".0")
            month = MONTHS.get(name_key(text)) or (is_month and text.isdecimal() and int(text))
            if year and not month:
                raise self._bad_period(f"{year} {period}")
            texts[f"{year}|{period}"] = f"{year.removesuffix('.0')}-{month:02}" if year else text
        dates = lines.around.evidence.for_dates(
            lines.found, list(texts.values()), None, evenly_spaced=True
        )
        whens = {}
        for key, text in texts.items():
            try:
                moment = parse_moment(text) if text else None
                if moment is None:
                    raise self._bad_period(text)
                whens[key] = moment.value(dates.conventions.order)
            except CellError as error:
                raise self._bad_period(text) from error
        timeline = Timeline.of_headers([str(when) for when in whens.values()])
        if timeline.days_per_period < _SHORTEST_PERIOD:
            raise too_long(self._grid.label, self._grid.long_rows)
        if stray := [w for w in whens.values() if isinstance(w, int) == bool(timeline.start)]:
            raise self._bad_period(str(stray[0]))
        numbers = {key: timeline.period_of(when) for key, when in whens.items()}
        return {
            key: timeline.header(numbers[key]) for key in sorted(numbers, key=numbers.__getitem__)
        }

    def _bad_period(self, text: str) -> InputError:
        what = say("{text} is not a period like the others.", text=quoted(text))
        return refusal(self._grid.label, what, say("Write each period as in 2027-01."))

    def _fill(
        self, database: "DuckDBPyConnection"
    ) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """The figures by table, series and period, and each series' first row, or 0 for none."""
        count, series = len(self._figures), len(self._items) * len(self._sites)
        numbers = (
            _NUMBER.format(f"figure{at}", self._grid.delimiter != ",") for at in range(count)
        )
        result = database.execute(
            f"SELECT line, items.place * {len(self._sites)} + sites.place AS series, "
            f"periods.place AS period, {', '.join(numbers)} FROM reports "
            "JOIN items ON Item = items.text JOIN sites ON Site = sites.text "
            "JOIN periods ON Year || '|' || Period = periods.text"
        )
        figures = np.full((count, series, len(self._periods)), np.nan)
        seen = np.zeros((series, len(self._periods)), np.int32)
        while len(chunk := result.fetch_df_chunk(_VECTORS_AT_ONCE)):
            lines, at = (
                chunk["line"].to_numpy(),
                (chunk["series"].to_numpy(), chunk["period"].to_numpy()),
            )
            values = chunk.iloc[:, 3:].to_numpy(np.float64, na_value=np.nan).T
            self.rows += len(chunk)
            before = seen[at]
            seen[at] = lines
            other = np.where(before > 0, before, seen[at])
            self._refuse_faults(lines, other, values)
            figures[:, at[0], at[1]] = values
        rows = np.where(seen > 0, seen, seen.max() + 1).min(axis=1)
        return figures, np.where(seen.any(axis=1), rows, 0).astype(np.int64)

    def _refuse_faults(
        self, lines: NDArray[Any], other: NDArray[Any], values: NDArray[Any]
    ) -> None:
        grid = self._grid
        if len(repeats := np.flatnonzero(lines != other)):
            first, second = sorted((int(lines[repeats[0]]), int(other[repeats[0]])))
            what = say(
                "Rows {first} and {second} are of the same item, site and period.",
                first=str(first),
                second=str(second),
            )
            raise refusal(grid.label, what, say("Add such rows up, or keep one."))
        for column, at in np.argwhere(np.isinf(values))[:1].tolist():
            cell = grid.cell_name(int(lines[at]) - 1, self._lines.indexes[self._figures[column]])
            remedy = say("In so long a file, write numbers as 1200 or 12.5, or leave them blank.")
            raise refusal(grid.label, say("The figure is not a plain number."), remedy, cell)

    def _stock(
        self, closing: NDArray[np.float64], keys: Mapping[str, list[Cell]], origins: list[Origin]
    ) -> Content:
        last = closing.shape[1] - 1 - np.argmax(~np.isnan(closing[:, ::-1]), axis=1)
        units = closing[np.arange(len(closing)), last]
        old: list[Cell] = [*self._periods[:-1], None]
        marks = [
            old[at] if site else None for at, site in zip(last.tolist(), keys[SITE], strict=True)
        ]
        stock = Content.of(STOCK, {**keys, "Quantity": _cells(units), OLD_REPORT: marks}, origins)
        lines, index = self._lines, self._lines.indexes[PAST_STOCK]
        what = say(
            "Stock on hand is the latest balance in column {header}.", header=lines.header(index)
        )
        remedy = say("For a newer count, add a {table} table.", table=say(STOCK))
        lines.found.warn(what, remedy, lines.found.block.header_cell(index))
        lines.balance_date = sortable(self._periods[-1])
        is_known = ~np.isnan(units)
        return stock if is_known.all() else stock.keeping(np.flatnonzero(is_known).tolist())


def _numbered(database: "DuckDBPyConnection", table: str, cells: Mapping[str, Cell]) -> list[Cell]:
    """The distinct cells. The table gives each of the file's texts the place of its cell."""
    places = {cell: place for place, cell in enumerate(dict.fromkeys(cells.values()))}
    database.execute(
        f"CREATE TABLE {table} AS SELECT unnest(?::TEXT[]) AS text, unnest(?::BIGINT[]) AS place",
        [list(cells), [places[cell] for cell in cells.values()]],
    )
    return list(places)


def _cells(figures: NDArray[np.float64]) -> list[Cell]:
    """Equal figures are one object, which keeps a long table small."""
    distinct, places = np.unique(figures, return_inverse=True)
    cells = [None if isnan(figure) else significant(figure) for figure in distinct.tolist()]
    shared: list[Cell] = np.array(cells, object)[places].tolist()
    return shared
