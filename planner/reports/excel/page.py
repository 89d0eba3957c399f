"""A worksheet that is written from top to bottom, with styles, and set up for printing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Literal

from planner.tables.memory_workbook import MemoryWorkbook
from planner.words import say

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


class Page:
    def __init__(
        self,
        workbook: MemoryWorkbook,
        name: str,
        widths: Sequence[float],
        *,
        freeze: str | None = None,
        gridlines: bool = True,
    ) -> None:
        self.workbook, self.sheet = workbook, workbook.add_sheet(name)
        self._widths = widths
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        if freeze:
            self.sheet.freeze_panes(freeze)
        self.sheet.hide_gridlines(0 if gridlines else 2)
        self._set_up_printing()

    @property
    def rows(self) -> int:
        return self.sheet.rows

    def row(
        self, values: Sequence[object] = (), looks: Sequence[Look] = (), height: float = 0
    ) -> None:
        """An empty cell keeps its line."""
        cells = zip(values, looks, strict=True)
        self.write([["" if v is None and look.line else v for v, look in cells]], looks, height)

    def write(
        self, rows: Iterable[Sequence[object]], looks: Sequence[Look], height: float = 0
    ) -> None:
        """Rows that look alike."""
        styles = [self._style(look) for look in looks]
        wrapping = [(at, self._widths[at], look) for at, look in enumerate(looks) if look.wrap]
        for values in rows:
            needed = [_height(values[at], width, look) for at, width, look in wrapping]
            self.sheet.append(values, styles, max(needed, default=0) or height)

    def header(self, names: Sequence[object], looks: Sequence[Look]) -> None:
        """Each name is aligned like the values below it."""
        self.row(names, [_header_look(look) for look in looks])

    def paragraph(self, text: str, look: Look = PARAGRAPH) -> None:
        """Text across the whole width."""
        if last := len(self._widths) - 1:
            self.sheet.merge_range(self.rows, 0, self.rows, last, None)
        self.sheet.append([text], [self._style(look)], _height(text, sum(self._widths), look))

    def section(self, title: str) -> None:
        self.row()
        self.row([title], [SECTION])

    def _style(self, look: Look) -> int:
        edge = "top" if look.line == "above" else "bottom"
        return self.workbook.style(
            num_format=look.format,
            font_size=look.size,
            font_color=f"#{look.colour}",
            bold=look.bold,
            text_wrap=look.wrap,
            valign="vcenter",
            **({"align": look.align} if look.align else {}),
            **({"bg_color": f"#{look.fill}"} if look.fill else {}),
            **({edge: 1, f"{edge}_color": "#808080"} if look.line else {}),
        )

    def _set_up_printing(self) -> None:
        sheet, width = self.sheet, sum(self._widths)
        if width > _WIDEST_IN_PORTRAIT:
            sheet.set_landscape()
        sheet.fit_to_pages(ceil(width / (2 * _WIDEST_IN_PORTRAIT)), 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.8)
        sheet.set_footer("&C" + say("{sheet}, page {page}", sheet="&A", page="&P"), {"margin": 0.4})


def _header_look(look: Look) -> Look:
    align = look.align or ("left" if look.format == PLAIN.format else "right")
    return Look(align=align, bold=True, wrap=True, colour="FFFFFF", fill=_NAVY)


def _height(text: object, width: float, look: Look) -> float:
    """0 where the usual one will do. Excel does not fit a row of merged cells itself.

    A width counts digits of the plain font. Letters are narrower, but words wrap early.
    """
    lines = ceil(len(str(text or "")) * look.size / PLAIN.size / width)
    is_usual = lines <= 1 and look.size <= PLAIN.size
    return 0 if is_usual else min(lines * look.size * _LINE_HEIGHT + 2, _TALLEST_ROW)
