"""docs/input-tables.md follows the schema. `python -m tests.tables.test_manual` rewrites it."""

from pathlib import Path

from planner.tables import SCHEMA, SETTING_FIELDS, limits
from planner.tables.reading.exports import EXPORTS

PAGE = Path(__file__).parents[2] / "docs" / "input-tables.md"
MARK = "<!-- From here on, the page is written by: python -m tests.tables.test_manual -->\n"


def reference():
    lines = ["", "## The tables"]
    for name, table in SCHEMA.items():
        is_settings = name == "Settings"
        lines += ["", f"### {name}", "", table.help, ""]
        if is_settings:
            lines += ["Its two columns are *Setting* and *Value*.", ""]
        lines += [f"| {'Setting' if is_settings else 'Column'} | Meaning | Unit | If blank |"]
        lines += ["|---|---|---|---|"]
        for column in SETTING_FIELDS.values() if is_settings else table.columns:
            options = f" One of: {', '.join(column.options)}." if column.options else ""
            blank = "**required**" if column.required else column.default
            lines.append(f"| {column.name} | {column.help}{options} | {column.unit} | {blank} |")
    lines += ["", "## Exports that are recognised", "", "| Export | Becomes |", "|---|---|"]
    lines += [f"| {export.name} | {export.table} |" for export in EXPORTS]
    lines += [
        *("", "## Limits", "", "| What | At most |", "|---|---|"),
        f"| A text file | {limits.TEXT_BYTES // limits.MEGABYTE} MB |",
        f"| [A long history](sites.md#long-histories), in CSV or Parquet | "
        f"{limits.HISTORY_ROWS:,} rows, {limits.HISTORY_BYTES // limits.MEGABYTE:,} MB |",
        f"| A workbook | {limits.FILE_BYTES // limits.MEGABYTE} MB |",
        f"| A workbook, unpacked | {limits.UNPACKED_BYTES // limits.MEGABYTE} MB |",
        f"| Items | {limits.ITEMS:,} |",
        f"| Sites | {limits.SITES:,} |",
        f"| Planning periods | {limits.PERIODS} |",
        f"| A sheet | {limits.ROWS:,} rows, {limits.COLUMNS:,} columns, {limits.CELLS:,} cells |",
    ]
    return "\n".join(lines) + "\n"


def test_the_manual_follows_the_schema():
    assert PAGE.read_text(encoding="utf-8").partition(MARK)[2] == reference()


if __name__ == "__main__":
    introduction = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    PAGE.write_text(introduction + MARK + reference(), encoding="utf-8", newline="\n")
