"""Reading files into tables."""

import csv
from collections.abc import Iterable
from io import BytesIO

from planner.tables.reading.choices import Choices
from planner.tables.reading.sources import Source
from planner.tables.reading.understanding import Reading
from planner.tables.schema import SCHEMA
from planner.tables.tables import Content, Tables, _edited, to_cell
from planner.tables.text import as_text, name_key


def read(
    sources: Iterable[Source],
    *,
    onto: Tables | None = None,
    choices: Choices | None = None,
    table: str | None = None,
) -> Reading:
    from python_calamine import load_workbook

    contents = []
    for source in sources:
        if source.data[:2] == b"PK":
            book = load_workbook(BytesIO(source.data))
            sheets = {n: book.get_sheet_by_name(n).to_python() for n in book.sheet_names}
        else:
            sheets = {source.name[:-4]: list(csv.reader(source.data.decode().splitlines()))}
        for sheet, rows in sheets.items():
            for name in SCHEMA:
                if name_key(name) == name_key(sheet):
                    contents.append(
                        Content.of(
                            name,
                            {
                                as_text(to_cell(head)): [
                                    _edited(to_cell(c), SCHEMA[name].column(as_text(to_cell(head))))
                                    for c in cells
                                ]
                                for head, *cells in zip(*rows)
                            },
                        )
                    )
    return Reading(
        (onto or Tables()).with_content(*contents),
        (),
        tuple(c.name for c in contents),
        onto is None,
    )


def paste(tables: Tables, name: str, text: str) -> Tables:
    return read([Source.pasted(text)], onto=tables, table=name).tables
