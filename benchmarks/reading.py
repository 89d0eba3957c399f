"""How long reading takes: `python -m benchmarks.reading [INPUT ...]`.

For each input: reading it, and the step from tables to a problem that a slider move repeats.
Then generated ledgers of a million rows, and the refusal of files past the limits.
"""

import sys
import tracemalloc
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timedelta
from io import BytesIO
from multiprocessing import get_context
from pathlib import Path
from random import Random
from resource import RUSAGE_SELF, getrusage
from tempfile import TemporaryDirectory
from time import perf_counter
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from planner.loading import load_tables, problem_of
from planner.samples import SAMPLES
from planner.tables import Adjustments, InputError, Source, limits, read

REPEATS = 3
LEDGER_ITEMS = 5000
LEDGERS = {"types": "With a type of movement", "columns": "With In and Out columns"}
SLIDERS = Adjustments(budget=1e6, demand_percent=110, capacity_percent=90)


def best_seconds(step: Callable[[], object]) -> float:
    def seconds() -> float:
        start = perf_counter()
        step()
        return perf_counter() - start

    return min(seconds() for _ in range(REPEATS))


def time_input(path: Path) -> None:
    tables = load_tables(path)
    reading = best_seconds(lambda: load_tables(path))
    building = best_seconds(lambda: problem_of(tables, SLIDERS))
    print(f"| {path.name} | {tables.row_count('Input data'):,} | {reading:.3f} | {building:.3f} |")


def ledger_lines(kind: str) -> Iterator[str]:
    """Two years of movements with their running balances, to the second and by lot."""
    random, start = Random(1), datetime(2024, 10, 1)
    balances = [0] * LEDGER_ITEMS
    has_types = kind == "types"
    moved = "Type,Qty" if has_types else "In qty,Out qty"
    yield f"Posting date,Document,Item,Batch,Warehouse,{moved},UOM,Status,Balance\n"
    for row in range(limits.ROWS):
        item, units = random.randrange(LEDGER_ITEMS), random.randint(1, 60)
        is_issue = balances[item] >= units
        units = units if is_issue else 20 * units
        balances[item] += -units if is_issue else units
        if has_types:
            moved = f"{'Issue' if is_issue else 'Receipt'},{units}"
        else:
            moved = f",{units}" if is_issue else f"{units},"
        when = start + timedelta(seconds=63 * row)
        yield f"{when},D{row},M{item},L{item},Main,{moved},Each,Posted,{balances[item]}\n"


def time_ledger(kind: str) -> None:
    """In a process of its own, whose peak memory is the reader's."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        with (folder / "ledger.csv").open("w") as file:
            file.writelines(ledger_lines(kind))
        items = "".join(f"M{item},E,2\n" for item in range(LEDGER_ITEMS))
        (folder / "input_data.csv").write_text(f"Item,VED,Price\n{items}")
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            seconds, peak = pool.submit(read_ledger, folder).result()
        size = (folder / "ledger.csv").stat().st_size / limits.MEGABYTE
    print(f"| {LEDGERS[kind]} | {size:.0f} | {seconds:.1f} | {peak:.0f} |")


def read_ledger(folder: Path) -> tuple[float, float]:
    start = perf_counter()
    tables = load_tables(folder)
    seconds = perf_counter() - start
    rows = {tables.row_count(name) for name in ("History", "Stock")}
    if rows != {LEDGER_ITEMS} or any(fault.is_error for fault in tables.remarks):
        raise SystemExit("The ledger was misread.")
    return seconds, getrusage(RUSAGE_SELF).ru_maxrss / 1024


def oversized_files() -> Iterator[Source]:
    data = BytesIO()
    with (
        ZipFile(data, "w", ZIP_DEFLATED) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as part,
    ):
        for _ in range(1024):
            part.write(bytes(limits.MEGABYTE))
    yield Source("unpacks to 1 GB", data.getvalue())
    book, data = Workbook(), BytesIO()
    book.worksheets[0]["A1"] = book.worksheets[0]["XFD1048576"] = 1
    book.save(data)
    yield Source("a value in the sheet's last cell", data.getvalue())
    yield Source("a million columns", b"1," * 1_000_000)
    yield Source("two million rows", b"A,1\n" * 2_000_000)
    rows = (b"\nM%d,1,2,3,4,5,6" % number for number in range(100_000))
    yield Source("100,000 items", b"Item,1,2,3,4,5,6" + b"".join(rows))


def time_refusal(source: Source) -> None:
    def refuse() -> None:
        try:
            read([source])
        except InputError:
            return
        raise SystemExit(f"{source.name} was not refused.")

    seconds = best_seconds(refuse)
    tracemalloc.start()
    refuse()
    peak = tracemalloc.get_traced_memory()[1] / limits.MEGABYTE
    tracemalloc.stop()
    print(f"| {source.name} | {seconds:.3f} | {peak:.0f} |")


def main() -> None:
    print("| Input | Items | Reading (s) | Slider move to problem (s) |\n|---|---|---|---|")
    for path in [*(sample.path for sample in SAMPLES), *map(Path, sys.argv[1:])]:
        time_input(path)
    print("\n| Ledger | MB | Seconds | Peak MB |\n|---|---|---|---|")
    for kind in LEDGERS:
        time_ledger(kind)
    print("\n| Refused file | Seconds | Python's peak memory (MB) |\n|---|---|---|")
    for source in oversized_files():
        time_refusal(source)


if __name__ == "__main__":
    main()
