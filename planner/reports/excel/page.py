"""A worksheet that is written from top to bottom, with styles, and set up for printing."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import ceil
from typing import TYPE_CHECKING, Literal

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

WHOLE = "#,##0"
DECIMAL = "#,##0.00"
PRICE = "#,##0.00####"
VOLUME = "#,##0.00#"
SHARE = "0.0%"

_NAVY = "1F4E79"
_WIDEST_IN_PORTRAIT = 125
_LINE_HEIGHT = 1.36
_TALLEST_ROW = 409


@dataclass(frozen=True, slots=True)
class Look:
    format: str = "General"
    align: Literal["left", "center", "right"] | None = None
    bold: bool = False
    size: int = 11
    wrap: bool = False
    colour: str = "000000"
    fill: str = ""
    line: Literal["above", "below"] | None = None


PLAIN = Look()
TITLE = Look(bold=True, size=16, colour=_NAVY)
SECTION = Look(bold=True, size=12, colour=_NAVY)
PARAGRAPH = Look(wrap=True)


def _is_ordinary_text(value: object) -> bool:
    return isinstance(value, str) and value[:1].isalnum() and value.isprintable()


# openpyxl takes twice as long over a styled cell, and most of a large plan is small numbers.
_SAME_WITHOUT_STYLE: dict[Look, Callable[[object], bool]] = {
    PLAIN: _is_ordinary_text,
    PARAGRAPH: _is_ordinary_text,
    Look(WHOLE): lambda value: isinstance(value, int) and -1000 < value < 1000,
}


class Page:
    """`rows` counts what has been written. Call `finish`: each open sheet holds a file open."""

    def __init__(
        self,
        workbook: Workbook,
        name: str,
        widths: Sequence[float],
        *,
        freeze: str | None = None,
        gridlines: bool = True,
    ) -> None:
        self.sheet: Worksheet = workbook.create_sheet(name)
        self.rows = 0
        self._widths = widths
        self._cells: dict[tuple[int, Look], Cell] = {}
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self.sheet.freeze_panes = freeze
        self.sheet.sheet_view.showGridLines = gridlines
        self._set_up_printing(gridlines)

    def row(self, values: Sequence[object] = (), looks: Sequence[Look] = ()) -> None:
        self.write([values], looks)

    def write(self, rows: Iterable[Sequence[object]], looks: Sequence[Look]) -> None:
        """Rows that look alike. Each is written out at once, so the same cells serve them all."""
        cells = [self._cell(column, look) for column, look in enumerate(looks)]
        wrapping = [column for column, look in enumerate(looks) if look.wrap]
        shortcuts = [_SAME_WITHOUT_STYLE.get(look) for look in looks]
        for values in rows:
            tall = self._fit_height((values[at], self._widths[at], looks[at]) for at in wrapping)
            self._append(
                [
                    value if bare and not tall and bare(value) else _filled(cell, value)
                    for value, cell, bare in zip(values, cells, shortcuts, strict=True)
                ]
            )

    def header(self, names: Sequence[object], looks: Sequence[Look]) -> None:
        """Each name is aligned like the values below it."""
        self.row(names, [_header_look(look) for look in looks])

    def paragraph(self, text: str, look: Look = PARAGRAPH) -> None:
        """Text across the whole width."""
        last, row = get_column_letter(len(self._widths)), self.rows + 1
        self.sheet.merged_cells.add(f"A{row}:{last}{row}")
        self._fit_height([(text, sum(self._widths), look)])
        self._append([_filled(self._cell(0, look), text)])

    def section(self, title: str) -> None:
        self.row()
        self.row([title], [SECTION])

    def finish(self) -> None:
        self.sheet.close()  # type: ignore[attr-defined]

    def _append(self, cells: list[object]) -> None:
        self.sheet.append(cells)
        self.rows += 1

    def _fit_height(self, texts: Iterable[tuple[object, float, Look]]) -> bool:
        """Whether the next row had to grow. Excel does not do that itself for merged cells."""
        heights = [
            lines * look.size * _LINE_HEIGHT
            for text, width, look in texts
            if (lines := _lines(str(text or ""), width, look)) > 1 or look.size > PLAIN.size
        ]
        if heights:
            self.sheet.row_dimensions[self.rows + 1].height = min(max(heights) + 2, _TALLEST_ROW)
        return bool(heights)

    def _cell(self, column: int, look: Look) -> Cell:
        if (column, look) not in self._cells:
            cell = self._cells[column, look] = WriteOnlyCell(self.sheet)
            cell.number_format = look.format
            cell.font = Font("Calibri", look.size, bold=look.bold, color=look.colour)
            cell.alignment = Alignment(look.align, "center", wrap_text=look.wrap)
            if look.fill:
                cell.fill = PatternFill("solid", fgColor=look.fill)
            if look.line:
                side = Side("thin", color="808080")
                cell.border = Border(top=side) if look.line == "above" else Border(bottom=side)
        return self._cells[column, look]

    def _set_up_printing(self, gridlines: bool) -> None:
        sheet, width = self.sheet, sum(self._widths)
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape" if width > _WIDEST_IN_PORTRAIT else "portrait"
        sheet.page_setup.fitToWidth = ceil(width / (2 * _WIDEST_IN_PORTRAIT))
        sheet.page_setup.fitToHeight = 0
        sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.8, footer=0.4)
        sheet.print_options.gridLines = gridlines
        sheet.HeaderFooter.oddFooter.center.text = "&A, page &P"  # type: ignore[union-attr]


def _filled(cell: Cell, value: object) -> Cell:
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
        # Users' text stays text, even where it reads like a formula or an error.
        cell.data_type = "s"
    else:
        cell.value = value  # type: ignore[assignment]
    return cell


def _header_look(look: Look) -> Look:
    align = look.align or ("left" if look.format == PLAIN.format else "right")
    return Look(align=align, bold=True, wrap=True, colour="FFFFFF", fill=_NAVY)


def _lines(text: str, width: float, look: Look) -> int:
    """A width counts digits of the plain font. Letters are narrower, but words wrap early."""
    return ceil(len(text) * look.size / PLAIN.size / width)
