"""The planner's corrections to how sheets are read, kept by the sheets' headers."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace

from planner.words import say

JSON_FORMAT = 1
IGNORED = ""


@dataclass(frozen=True, slots=True)
class SheetChoices:
    """A `table` of None is left to the reader. `fields` and `formats` are by column key."""

    table: str | None = None
    fields: Mapping[str, str] = field(default_factory=dict)
    formats: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Choices:
    """`sheet` and `column` are the keys of a SheetReading and a ColumnReading."""

    sheets: Mapping[str, SheetChoices] = field(default_factory=dict)

    def of(self, sheet: str) -> SheetChoices:
        return self.sheets.get(sheet, SheetChoices())

    def with_table(self, sheet: str, table: str | None) -> "Choices":
        """None ignores the sheet."""
        return self._with(sheet, replace(self.of(sheet), table=table or IGNORED))

    def with_field(self, sheet: str, column: str, field: str | None) -> "Choices":
        """None ignores the column."""
        fields = {key: old for key, old in self.of(sheet).fields.items() if key != column}
        fields[column] = field or IGNORED
        return self._with(sheet, replace(self.of(sheet), fields=fields))

    def with_format(self, sheet: str, column: str, format: str | None) -> "Choices":
        """None leaves it to the reader again."""
        formats = {**self.of(sheet).formats, column: format}
        chosen = {key: value for key, value in formats.items() if value}
        return self._with(sheet, replace(self.of(sheet), formats=chosen))

    def forget(self, sheet: str) -> "Choices":
        return Choices({key: chosen for key, chosen in self.sheets.items() if key != sheet})

    def to_json(self) -> str:
        return json.dumps({"format": JSON_FORMAT, **asdict(self)})

    @classmethod
    def from_json(cls, text: str) -> "Choices":
        stored = json.loads(text)
        if stored["format"] > JSON_FORMAT:
            raise ValueError(
                say("These choices were saved by a newer Supply Planner. Update this one.")
            )
        return cls({key: SheetChoices(**chosen) for key, chosen in stored["sheets"].items()})

    def _with(self, sheet: str, chosen: SheetChoices) -> "Choices":
        return Choices({**self.sheets, sheet: chosen})
