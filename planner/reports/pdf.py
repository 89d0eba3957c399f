"""Pages to print: one font that has accents, text that stays text, and numbered pages."""

from collections.abc import Iterable, Sequence
from functools import cache
from io import BytesIO
from typing import Any
from xml.sax.saxutils import escape

import pymupdf_fonts
from reportlab.lib import colors, pagesizes
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, LongTable, Paragraph, SimpleDocTemplate

from planner.words import say

REGULAR, BOLD = "Noto Sans", "Noto Sans Bold"
NAVY, GREY = colors.HexColor("#1F4E79"), colors.HexColor("#595959")
SIZE = 9
_PAPERS = {"A4": pagesizes.A4, "Letter": pagesizes.LETTER}
_MARGIN = 42
_PADDING = 4
# A table's row cannot be split between pages.
_LONGEST_CELL = 600


def width_of(paper: str) -> float:
    """Between the margins, less the padding of ReportLab's frame."""
    return _PAPERS[paper][0] - 2 * _MARGIN - 12


def text(
    words: str,
    size: float = SIZE,
    *,
    bold: bool = False,
    right: bool = False,
    colour: colors.Color = colors.black,
) -> Paragraph:
    _register_fonts()
    style = ParagraphStyle(
        "text",
        fontName=BOLD if bold else REGULAR,
        fontSize=size,
        leading=1.3 * size,
        textColor=colour,
        alignment=TA_RIGHT if right else TA_LEFT,
    )
    return Paragraph(escape(words).replace("\n", "<br/>"), style)


def table(
    headers: Sequence[str],
    rows: Sequence[Sequence[str]],
    paper: str,
    *,
    wide: int,
    figures_from: int,
    has_total: bool = False,
) -> LongTable:
    """The column `wide` takes the room that the others leave. The header is on every page."""
    _register_fonts()
    room = width_of(paper)

    def widest(texts: Iterable[str]) -> float:
        longest = max(pdfmetrics.stringWidth(each, BOLD, SIZE) for each in ("", *texts))
        return longest + 2 * _PADDING + 1

    def needed(column: int) -> float:
        """A cell may wrap, but no word of a header is broken."""
        cells = min(widest({row[column] for row in rows}), room / 6)
        return max(widest(headers[column].split()), cells)

    widths = [0 if column == wide else needed(column) for column in range(len(headers))]
    widths[wide] = room - sum(widths)

    def cell(words: str, column: int) -> str | Paragraph:
        fits = pdfmetrics.stringWidth(words, REGULAR, SIZE) <= widths[column] - 2 * _PADDING
        return words if fits else text(words[:_LONGEST_CELL], right=column >= figures_from)

    head = [
        text(name, bold=True, right=column >= figures_from, colour=colors.white)
        for column, name in enumerate(headers)
    ]
    body = [[cell(words, column) for column, words in enumerate(row)] for row in rows]
    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), REGULAR, SIZE, 1.3 * SIZE),
        ("BACKGROUND", (0, 0), (-1, 0), NAVY),
        ("ALIGN", (figures_from, 0), (-1, -1), "RIGHT"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 1), (-1, -1), 0.25, colors.lightgrey),
        ("LEFTPADDING", (0, 0), (-1, -1), _PADDING),
        ("RIGHTPADDING", (0, 0), (-1, -1), _PADDING),
    ]
    if has_total:
        style += [
            ("FONT", (0, -1), (-1, -1), BOLD, SIZE, 1.3 * SIZE),
            ("LINEABOVE", (0, -1), (-1, -1), 0.8, colors.black),
            ("NOSPLIT", (0, -2), (-1, -1)),
        ]
    return LongTable([head, *body], widths, style=style, repeatRows=1)


def document(title: str, parts: list[Flowable], paper: str) -> bytes:
    """Each page has the title and its number at the foot. The same input gives the same bytes."""
    _register_fonts()
    file = BytesIO()
    margins: dict[str, Any] = dict.fromkeys(("leftMargin", "rightMargin", "topMargin"), _MARGIN)
    template = SimpleDocTemplate(
        file,
        pagesize=_PAPERS[paper],
        title=title,
        invariant=1,
        initialFontName=REGULAR,
        bottomMargin=54,
        **margins,
    )
    template.build(parts, canvasmaker=lambda *args, **more: _Numbered(title, *args, **more))
    return file.getvalue()


def unprintable(words: str) -> str:
    """The characters that the font lacks: it has Latin, Greek and Cyrillic letters."""
    known = _register_fonts().face.charToGlyph
    return "".join(sorted({c for c in words if ord(c) not in known and not c.isspace()}))


@cache
def _register_fonts() -> TTFont:
    regular = TTFont(REGULAR, BytesIO(pymupdf_fonts.myfont("notos")))
    pdfmetrics.registerFont(regular)
    pdfmetrics.registerFont(TTFont(BOLD, BytesIO(pymupdf_fonts.myfont("notosbo"))))
    return regular


class _Numbered(Canvas):
    """Each page's foot is a form, which is filled in once the pages are counted."""

    def __init__(self, title: str, *args: Any, **more: Any) -> None:
        super().__init__(*args, **more)
        self._title, self._right = title, more["pagesize"][0] - _MARGIN - 6

    def showPage(self) -> None:
        self.doForm(f"foot{self.getPageNumber()}")
        super().showPage()

    def save(self) -> None:
        pages = self.getPageNumber() - 1
        for page in range(1, pages + 1):
            self.beginForm(f"foot{page}")
            self.setFont(REGULAR, SIZE - 1)
            self.setFillColor(GREY)
            self.drawString(_MARGIN + 6, 32, self._title[:90])
            self.drawRightString(
                self._right, 32, say("Page {page} of {pages}", page=page, pages=pages)
            )
            self.endForm()
        super().save()
