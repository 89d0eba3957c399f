"""XlsxWriter's workbook, made without touching the disk: a full disk must not stop an export.

A large plan has millions of cells, for which XlsxWriter's call and object a cell take longer than
solving it. So `append` puts a row straight into XML, with XlsxWriter's undocumented helpers. That
XML is ten times the size of the file, so it waits compressed, and is streamed into the sheets last.
"""

import zlib
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import date
from functools import lru_cache
from io import BytesIO
from math import isfinite
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

_LONGEST_TEXT = 32_767
_ROWS_A_BLOCK = 500
_QUICK_COMPRESSION = 3
_NO_ROWS = b"<sheetData/>"

_other_core = ThreadPoolExecutor(1, "workbook")


class MemoryWorkbook(Workbook):  # type: ignore[misc]
    def __init__(self) -> None:
        self._content, self._known_formats = BytesIO(), dict[object, Format]()
        super().__init__(self._content, {"in_memory": True})
        self.set_properties({"author": "Supply Planner"})

    def add_sheet(self, name: str) -> "RowSheet":
        sheet: RowSheet = self.add_worksheet(name, RowSheet)
        return sheet

    def format(self, **properties: object) -> Format:
        key = frozenset(properties.items())
        if key not in self._known_formats:
            self._known_formats[key] = self.add_format(properties)
        return self._known_formats[key]

    def style(self, **properties: object) -> int:
        """The number by which `append` knows this format. 0 is the plain one."""
        return int(self.format(**properties)._get_xf_index())

    def saved(self) -> bytes:
        self.close()
        with_rows = (each for each in self.worksheets() if isinstance(each, RowSheet))
        sheets = {f"xl/worksheets/sheet{each.index + 1}.xml": each for each in with_rows}
        content = BytesIO()
        with (
            ZipFile(self._content) as without_rows,
            ZipFile(content, "w", ZIP_DEFLATED, compresslevel=_QUICK_COMPRESSION) as whole,
        ):
            for name in without_rows.namelist():
                with whole.open(name, "w") as file:
                    xml = without_rows.read(name)
                    file.writelines(sheets[name].with_rows(xml) if name in sheets else [xml])
        return content.getvalue()


class RowSheet(Worksheet):  # type: ignore[misc]
    """Its cells come from `append` alone. Text stays text, even where it reads like a formula."""

    def __init__(self) -> None:
        super().__init__()
        self.rows = 0
        self._blocks: list[Future[bytes]] = []
        self._latest: list[str] = []
        self._letters: list[str] = []

    def append(self, values: Sequence[Any], styles: Sequence[int], height: float = 0) -> None:
        """A value of None is no cell at all, and an empty text is a blank cell with its style."""
        self.rows += 1
        row, cells = str(self.rows), []
        while len(self._letters) < len(values):
            self._letters.append(xl_col_to_name(len(self._letters)))
        for letter, value, style in zip(self._letters, values, styles, strict=False):
            if value is not None:
                content = f"><v>{value}</v></c>" if type(value) is int else self._content(value)
                cells.append(f'<c r="{letter}{row}" s="{style}"{content}')
        tall = f' ht="{height:g}" customHeight="1"' if height else ""
        self._latest.append(f'<row r="{row}"{tall}>{"".join(cells)}</row>')
        if len(self._latest) == _ROWS_A_BLOCK:
            block = "".join(self._latest).encode()
            self._blocks.append(_other_core.submit(zlib.compress, block, zlib.Z_BEST_SPEED))
            self._latest.clear()

    def with_rows(self, xml: bytes) -> Iterator[bytes]:
        """The sheet's `xml` as XlsxWriter wrote it, with the rows in their place."""
        before, after = xml.split(_NO_ROWS)
        yield before + b"<sheetData>"
        yield from (zlib.decompress(block.result()) for block in self._blocks)
        yield "".join(self._latest).encode() + b"</sheetData>" + after

    def _content(self, value: Any) -> str:
        if isinstance(value, str):
            return _text(value)
        number = self._convert_date_time(value) if isinstance(value, date) else value
        return f"><v>{number:.16G}</v></c>" if isfinite(number) else "/>"

    def _write_dimension(self) -> None:
        self._check_dimensions(0, 0)
        self._check_dimensions(self.rows - 1, len(self._letters) - 1)
        super()._write_dimension()

    def _write_sheet_data(self) -> None:
        self.fh.write(_NO_ROWS.decode())


@lru_cache(maxsize=2**14)
def _text(text: str) -> str:
    escaped = _ESCAPER._escape_data(_ESCAPER._escape_control_characters(text[:_LONGEST_TEXT]))
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is></c>' if text else "/>"


_ESCAPER = Worksheet()
