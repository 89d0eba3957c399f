"""The size and details of .xlsx sheets. Searching the XML is many times quicker than parsing it."""

import posixpath
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring

from planner.tables.reading.formats.details import Details, Look, look_of
from planner.tables.reading.grid import refuse_large_sheet
from planner.tables.text import NO_SAVED_VALUE

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%", "17": "mmm-yy"}
_PREFIX = re.compile(rb"<(\w+:)sheetData")
_ROW_NUMBER = re.compile(rb"""<row\b[^>]*?\sr=["'](\d+)""")
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]+)(\d+)""")
_FILLED_COLUMN = rb"""r=["']([A-Z]{%d,})\d+["'][^>]*(?<!/)>(?!</c>)"""
_ERROR = re.compile(rb"""t=["']e["'][^>]*(?<!/)>(?:<f\b[^>]*>(?:[^<]*</f>)?)?\s*<v>([^<]*)""")
_UNSAVED = re.compile(rb"<f\b[^>]*(?:/>|>[^<]*</f>)\s*(<v\s*/>|<v></v>)?\s*</c>")
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_TEXT_RESULT = re.compile(rb"""\st=["']str["']""")
_ROWS_OF_A_SMALL_SHEET = 100_000


class XlsxDetails:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        targets = {
            link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/")
            for link in self._xml("xl/_rels/workbook.xml.rels")
        }
        book = self._xml("xl/workbook.xml")
        systems = (each.get("date1904") for each in book.iterfind("{*}workbookPr"))
        self.is_1904 = any(system in ("1", "true") for system in systems)
        self._paths = {
            sheet.get("name"): targets.get(value, "")
            for sheet in book.iterfind(".//{*}sheet")
            for attribute, value in sheet.items()
            if attribute.endswith("}id")
        }
        self._looks = dict(self._styles()) if "xl/styles.xml" in self._names else {}

    def of(self, sheet: str) -> Details:
        """Raises InputError for a sheet past the limits, before anything is built from it."""
        xml = self._read(self._paths[sheet])
        if prefix := _PREFIX.search(xml):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        _refuse_large(sheet, xml)
        details = Details()
        for hidden in _HIDDEN.finditer(xml):
            if xml.startswith(b"<row", xml.rfind(b"<", 0, hidden.start())):
                row = _row(xml, hidden.start())
                details.hidden_rows.append(range(row, row + 1))
        for error in _ERROR.finditer(xml):
            details.errors[_position(xml, error.start())] = error[1].decode() or "#ERROR!"
        for formula in _UNSAVED.finditer(xml):
            start = xml.rfind(b"<c", 0, formula.start())
            if not (formula[1] and _TEXT_RESULT.search(xml, start, formula.start())):
                details.errors[_position(xml, formula.start())] = NO_SAVED_VALUE
        if self._looks:
            styled = rb"""s=["'](%b)["'][^>]*(?<!/)>\s*<[fv]""" % b"|".join(self._looks)
            for cell in re.finditer(styled, xml):
                details.looks[_position(xml, cell.start())] = self._looks[cell[1]]
        return details

    def _read(self, path: str) -> bytes:
        part = self._archive.getinfo(self._names[posixpath.normpath(path).lower()])
        with self._archive.open(part) as stream:
            return stream.read(part.file_size)

    def _xml(self, path: str) -> Element:
        root: Element = fromstring(self._read(path))
        return root

    def _styles(self) -> Iterator[tuple[bytes, Look]]:
        styles = self._xml("xl/styles.xml")
        formats = _BUILT_IN_FORMATS | {
            custom.get("numFmtId", ""): custom.get("formatCode", "")
            for custom in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            if look := look_of(formats.get(style.get("numFmtId", ""), "")):
                yield b"%d" % index, look


def _refuse_large(sheet: str, xml: bytes) -> None:
    """By the cells that hold something: stated sizes and formatted blanks often span the sheet."""
    last_value = max(map(xml.rfind, (b"</v>", b"</is>", b"</f>")))
    if last_value < 0:
        return
    rows = _row(xml, last_value) + 1
    refuse_large_sheet(sheet, rows, 1)
    letters = 2 if rows < _ROWS_OF_A_SMALL_SHEET else 1
    columns = 0
    for cell in re.finditer(_FILLED_COLUMN % letters, xml):
        if (column := _column(cell[1]) + 1) > columns:
            columns = column
            refuse_large_sheet(sheet, rows, columns)


def _position(xml: bytes, inside: int) -> tuple[int, int]:
    start = xml.rfind(b"<c", 0, inside)
    if reference := _REFERENCE.search(xml, start, xml.index(b">", start)):
        return int(reference[2]) - 1, _column(reference[1])
    return _row(xml, inside), xml.count(b"<c", xml.rfind(b"<row", 0, start), start)


def _row(xml: bytes, inside: int) -> int:
    start = xml.rfind(b"<row", 0, inside)
    number = _ROW_NUMBER.match(xml, start)
    return int(number[1]) - 1 if number else xml.count(b"<row", 0, start)


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1
