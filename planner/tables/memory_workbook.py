"""Makes workbooks without touching the disk, through undocumented parts of openpyxl.

openpyxl would put each sheet in a temporary file. On a full disk that fails, or worse, cuts the
sheet short without an error. And a full disk is when a planner most needs to download their work.
"""

from gzip import GzipFile
from io import BytesIO
from shutil import copyfileobj
from typing import Any
from zipfile import ZIP64_LIMIT, ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


class StreamedWorkbook(Workbook):
    """A write-only workbook. Only `saved` can save it."""

    def __init__(self) -> None:
        super().__init__(write_only=True)

    def create_sheet(self, title: Any = None, index: int | None = None) -> Any:
        sheet = _StreamedSheet(self, title)
        self._add_sheet(sheet, index)  # type: ignore[attr-defined]
        return sheet


def saved(workbook: Workbook) -> bytes:
    """The bytes of an .xlsx file. Only openpyxl's own write-only workbooks need the disk."""
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        _Packer(workbook, archive).write_data()
    return content.getvalue()


class _SheetXml(WorksheetWriter):
    """Held compressed, since a large store's ledger has hundreds of megabytes of it."""

    def __init__(self, sheet: Any) -> None:
        self._held = BytesIO()
        self._stream = GzipFile(fileobj=self._held, mode="wb", compresslevel=1)
        super().__init__(sheet, self._stream)

    def move_into(self, archive: ZipFile, name: str) -> None:
        # Not every spreadsheet program reads Zip64, so it is only for a sheet that needs it.
        is_huge = self._stream.tell() > ZIP64_LIMIT
        self._stream.close()
        self._held.seek(0)
        with self._held, archive.open(name, "w", force_zip64=is_huge) as part:
            copyfileobj(GzipFile(fileobj=self._held, mode="rb"), part)


class _StreamedSheet(WriteOnlyWorksheet):
    _writer: _SheetXml | None

    def _get_writer(self) -> None:
        if self._writer is None:
            self._writer = _SheetXml(self)
            self._writer.write_top()


class _Packer(ExcelWriter):
    _archive: ZipFile

    def write_worksheet(self, ws: Any) -> None:
        if not self.workbook.write_only:
            ws._writer = _SheetXml(ws)
            ws._writer.write()
        elif not isinstance(ws, _StreamedSheet):
            super().write_worksheet(ws)
            return
        elif not ws.closed:
            ws.close()
        ws._writer.move_into(self._archive, ws.path.removeprefix("/"))
        # The steps that follow this one read these from the sheet.
        ws._rels, ws._drawing = ws._writer._rels, SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        self.manifest.append(ws)
