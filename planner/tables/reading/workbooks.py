"""Any file as grids, whatever its name says that it is."""

from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

from planner.tables import limits
from planner.tables.faults import InputError, refusal
from planner.tables.reading.delimited import text_grid
from planner.tables.reading.grid import Grid, Merge, cell_rows
from planner.tables.reading.long_files import is_long_text, long_text_grid, parquet_grid
from planner.tables.reading.own_names import language_of, tables_named, with_english_names
from planner.tables.reading.sources import OLE, PARQUET, ZIP, Source, refuse_large_file
from planner.tables.schema import FORMAT, INPUTS_MARK, INSTRUCTIONS
from planner.tables.text import as_text, name_key
from planner.words import ENGLISH, say
from planner.words.catalogue import translation

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def grids_of(source: Source) -> list[Grid]:
    """Raises InputError for a file that is damaged, locked or past a limit."""
    refuse_large_file(source.name, len(source.data), source.data)
    if source.data.startswith(PARQUET):
        return [with_english_names(parquet_grid(source), None)]
    if not source.data.startswith((ZIP, OLE)):
        grid = long_text_grid(source) if is_long_text(source) else text_grid(source)
        return [with_english_names(grid, None)]
    if source.data.startswith(OLE) and _ENCRYPTED in source.data:
        raise _locked(source)
    try:
        grids = list((_xls_grids if source.data.startswith(OLE) else _zipped_grids)(source))
        language = language_of(grid.name for grid in grids)
        grids = [with_english_names(grid, language) for grid in grids]
        if language is None:
            return grids
        mark = translation(language, INPUTS_MARK)
        grids = [replace(grid, is_own=True) for grid in grids]
        return [_about(source, grid) if grid.name == mark else grid for grid in grids]
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    # Parsers fail on damaged files in many ways, and calamine's panics are not an Exception.
    except BaseException as error:
        if "encrypted" in str(error) or "password" in str(error):
            raise _locked(source) from error
        what = say("The file is damaged, or is not a workbook.")
        remedy = say("Open it in Excel or LibreOffice and save it again as .xlsx.")
        raise refusal(source.name, what, remedy) from error


def _locked(source: Source) -> InputError:
    return refusal(
        source.name, say("The file is locked with a password."), say("Save a copy without one.")
    )


def _wanted(names: list[str]) -> set[str]:
    """An exported plan's own sheets, and the template's instructions, are not input."""
    language = language_of(names) or ENGLISH
    if translation(language, INPUTS_MARK) in names:
        tables = tables_named(language)
        return {translation(language, INPUTS_MARK)} | {n for n in names if name_key(n) in tables}
    return set(names) - {translation(language, INSTRUCTIONS)}


def _skipped(source: Source, name: str) -> Grid:
    return Grid(
        source.name, name, [], notes=(say("Supply Planner wrote this sheet; it is not input."),)
    )


def _about(source: Source, grid: Grid) -> Grid:
    """The sheet's only number is the workbook's format. Format 1 has none."""
    texts = (as_text(cell) for row in grid.rows for cell in row)
    stated = next((int(text) for text in texts if text.isdecimal() and len(text) < 9), 1)
    if stated > FORMAT:
        what = say("The workbook was written by a newer Supply Planner.")
        raise refusal(source.name, what, say("Update this one, and open it again."))
    return replace(_skipped(source, grid.name), format=stated)


def _xls_grids(source: Source) -> Iterator[Grid]:
    from planner.tables.reading.formats.xls import xls_grids

    grids = xls_grids(source)
    wanted = _wanted([grid.name for grid in grids])
    return (grid if grid.name in wanted else _skipped(source, grid.name) for grid in grids)


def _zipped_grids(source: Source) -> Iterator[Grid]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum, load_workbook

    from planner.tables.reading.formats.ods import OdsDetails
    from planner.tables.reading.formats.xlsx import XlsxDetails

    with ZipFile(BytesIO(source.data)) as archive:
        _refuse_large_archive(source, archive)
        is_ods = "content.xml" in archive.namelist()
        package = OdsDetails(archive) if is_ods else XlsxDetails(archive)
        workbook = load_workbook(BytesIO(source.data))
        wanted = _wanted(workbook.sheet_names)
        for about in workbook.sheets_metadata:
            if about.name not in wanted:
                yield _skipped(source, about.name)
            elif about.typ == SheetTypeEnum.WorkSheet:
                details = package.of(about.name)
                sheet = workbook.get_sheet_by_name(about.name)
                rows = cell_rows(sheet.to_python(skip_empty_area=False))
                details.apply(rows)
                merges = details.merges + [
                    Merge(left, top, bottom)
                    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
                ]
                hidden = about.visible != SheetVisibleEnum.Visible
                yield Grid(
                    source.name,
                    about.name,
                    rows,
                    hidden,
                    merges=merges,
                    hidden_rows=details.hidden_rows,
                    is_1904=package.is_1904,
                )


def _refuse_large_archive(source: Source, archive: ZipFile) -> None:
    size = sum(part.file_size for part in archive.infolist())
    if size > limits.UNPACKED_BYTES:
        what = say(
            "The workbook unpacks to {size} MB, and the limit is {unpacked_bytes} MB.",
            size=round(size / limits.MEGABYTE),
            unpacked_bytes=limits.UNPACKED_BYTES // limits.MEGABYTE,
        )
        raise refusal(source.name, what, say("Copy just the tables into a new workbook."))
