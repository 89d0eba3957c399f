"""How long reading takes: `python -m benchmarks.reading [INPUT ...]`.

For each input: reading it, and the step from tables to a problem that a slider move repeats.
Then the refusal of files past the limits.
"""

import sys
import tracemalloc
from collections.abc import Callable, Iterator
from io import BytesIO
from pathlib import Path
from time import perf_counter
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from planner.loading import load_tables, problem_of
from planner.samples import SAMPLES
from planner.tables import Adjustments, InputError, Source, limits, read

REPEATS = 3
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
    print("\n| Refused file | Seconds | Python's peak memory (MB) |\n|---|---|---|")
    for source in oversized_files():
        time_refusal(source)


if __name__ == "__main__":
    main()
