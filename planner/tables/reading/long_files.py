"""Parquet files, and text files with more rows than a sheet may have, opened through DuckDB.

The reader gets a long file's first rows, and recognises it by those as it does any other.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from planner.tables import limits
from planner.tables.faults import InputError, refusal
from planner.tables.reading.code_pages import encoding_of
from planner.tables.reading.delimited import text_grid
from planner.tables.reading.grid import ROWS_AROUND_A_TABLE, Grid, cell_rows, refuse_large_sheet
from planner.tables.reading.sources import PARQUET, Source
from planner.words import say

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

FIRST_ROWS, _FIRST_BYTES = 2_000, 1_000_000
_SETTINGS: dict[str, str | bool] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "memory_limit": "1GB",
}


def is_long_text(source: Source) -> bool:
    data = source.data
    return len(data) > limits.TEXT_BYTES or data.count(b"\n") > limits.ROWS + ROWS_AROUND_A_TABLE


def long_text_grid(source: Source) -> Grid:
    start = b"\n".join(source.data[:_FIRST_BYTES].split(b"\n", FIRST_ROWS)[:-1])
    rows = source.data.count(b"\n")
    if not start or b"\0" in start:
        raise too_long(source.name, rows)
    _refuse_past_the_limit(source.name, rows)
    return replace(text_grid(Source(source.name, start)), long_file=source, long_rows=rows)


def parquet_grid(source: Source) -> Grid:
    with opened(source) as (database, path):
        table = database.read_parquet(path)
        ((rows,),) = table.count("*").fetchall()
        _refuse_past_the_limit(source.name, rows)
        is_long = rows > limits.ROWS
        refuse_large_sheet(source.name, FIRST_ROWS if is_long else rows, len(table.columns))
        first = (table.limit(FIRST_ROWS) if is_long else table).select("COLUMNS(*)::VARCHAR")
        numbers = [kind.id in ("float", "double", "decimal") for kind in table.types]
        typed = (
            [
                float(cell) if is_number and cell else cell
                for cell, is_number in zip(row, numbers, strict=True)
            ]
            for row in first.fetchall()
        )
        cells = cell_rows([table.columns, *typed])
    # It is one table with plain numbers, as a file with commas is.
    grid = Grid(source.name, source.name, cells, delimiter=",")
    return replace(grid, long_file=source, long_rows=rows) if is_long else grid


@contextmanager
def opened(source: Source) -> Iterator[tuple["DuckDBPyConnection", str]]:
    """A database in memory, and the path of a copy of the file, in UTF-8 if it is text."""
    import duckdb

    with TemporaryDirectory() as folder:
        data = source.data
        if not data.startswith(PARQUET) and not (encoding := encoding_of(data)).startswith("utf-8"):
            data = data.decode(encoding, "replace").encode()
        try:
            (path := Path(folder) / "table").write_bytes(data)
            with duckdb.connect(config={**_SETTINGS, "temp_directory": folder}) as database:
                database.execute("SET enable_progress_bar = false")
                yield database, str(path)
        except (duckdb.Error, OSError) as error:
            reason = str(error).partition("\n")[0].replace(str(path), source.name)
            what = say("The file cannot be read: {reason}", reason=reason[:200])
            raise refusal(source.name, what, say("Export it again.")) from error


def too_long(name: str, rows: int) -> InputError:
    what = say(
        "The file has {rows} rows. The limit is {limit} rows and {size} MB, except for a history "
        "with one row an item, site and period.",
        rows=rows,
        limit=limits.ROWS,
        size=limits.TEXT_BYTES // limits.MEGABYTE,
    )
    remedy = say(
        "Add its rows up by month, with only the columns Site, Item, Month, Use, Days out of stock "
        "and Closing stock."
    )
    return refusal(name, what, remedy)


def _refuse_past_the_limit(name: str, rows: int) -> None:
    if rows > limits.HISTORY_ROWS + ROWS_AROUND_A_TABLE:
        what = say(
            "The file has {rows} rows, and the limit is {limit}.",
            rows=rows,
            limit=limits.HISTORY_ROWS,
        )
        raise refusal(name, what, say("Leave out the oldest years, or plan one region at a time."))
