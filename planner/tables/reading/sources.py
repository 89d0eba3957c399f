"""The bytes to read, from an upload, the clipboard or the disk."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from planner.tables import limits
from planner.tables.faults import Fault, InputError, refusal
from planner.words import say

FILE_TYPES = ("xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt", "parquet")
ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"
PARQUET = b"PAR1"
PASTED = "Pasted cells"


@dataclass(frozen=True, slots=True)
class Source:
    name: str
    data: bytes = field(repr=False)

    @classmethod
    def pasted(cls, text: str) -> "Source":
        return cls(PASTED, text.encode("utf-8-sig", "replace"))


def sources_at(paths: Iterable[str | PathLike[str]]) -> list[Source]:
    """Each file, and the spreadsheets in each folder. Raises InputError with all that fail."""
    sources: dict[Path, Source] = {}
    faults: list[Fault] = []
    for path in map(Path, paths):
        try:
            for file in _files_in(path) if path.is_dir() else [path]:
                sources[file.resolve()] = _source(file)
        except InputError as error:
            faults += error.faults
        except FileNotFoundError:
            faults.append(
                Fault.error(str(path), "", say("There is no such file."), say("Check its name."))
            )
        except OSError as error:
            what = say("The file cannot be opened: {strerror}.", strerror=error.strerror)
            remedy = say("Close it in other programs, and check that you may read it.")
            faults.append(Fault.error(str(error.filename or path), "", what, remedy))
    if faults:
        raise InputError(faults)
    return list(sources.values())


def refuse_large_file(name: str, size: int, start: bytes) -> None:
    """`start` is the file's first bytes, which tell a workbook from text."""
    is_workbook = start.startswith((ZIP, OLE))
    limit = limits.FILE_BYTES if is_workbook else limits.HISTORY_BYTES
    if size > limit:
        what = (
            say(
                "The workbook is larger than the limit of {limit} MB.",
                limit=limit // limits.MEGABYTE,
            )
            if is_workbook
            else say(
                "The file is larger than the limit of {limit} MB.", limit=limit // limits.MEGABYTE
            )
        )
        raise refusal(name, what, say("Remove the sheets and rows that the plan does not need."))


def _files_in(folder: Path) -> list[Path]:
    """Its text tables if it has any: a workbook beside them is usually a plan made from them."""
    files = [
        file
        for file in sorted(folder.iterdir())
        if file.suffix[1:].lower() in FILE_TYPES and file.is_file() and file.name[0] not in ".~"
    ]
    if not files:
        what = say("The folder has no CSV files or workbooks.")
        raise refusal(str(folder), what, say("Name the folder that has the tables."))
    texts = [file for file in files if file.suffix.lower() in (".csv", ".tsv", ".parquet")]
    return files if len(texts) < 2 else [f for f in files if f in texts or f.suffix == ".txt"]


def _source(file: Path) -> Source:
    with file.open("rb") as stream:
        start = stream.read(len(ZIP))
        refuse_large_file(file.name, size := file.stat().st_size, start)
        data = start + stream.read(max(size, limits.TEXT_BYTES))
    refuse_large_file(file.name, len(data), start)
    return Source(file.name, data)
