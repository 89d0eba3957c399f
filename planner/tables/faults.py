"""What is wrong with the input, where it is, and what to do about it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from planner import words
from planner.words import counts, english, joined, listing, plural, say, sentences


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Fault:
    """An error stops the plan and a warning does not.

    `sheet` and `cell` are in the planner's file, and `cell` is empty for a whole sheet. `table`,
    `row` (from 0) and `column` are the same place in the tables, as far as it has one.
    `question` is the code of the question whose answer would end it.
    """

    severity: Severity
    sheet: str
    cell: str
    what: str
    remedy: str
    table: str = ""
    row: int | None = None
    column: str = ""
    question: str = ""

    def __post_init__(self) -> None:
        # Faults are compared and saved, so they are held in English. `message` translates.
        for name in ("sheet", "cell", "what", "remedy"):
            object.__setattr__(self, name, english(getattr(self, name)))

    @classmethod
    def error(cls, sheet: str, cell: str, what: str, remedy: str) -> "Fault":
        return cls(Severity.ERROR, sheet, cell, what, remedy)

    @classmethod
    def warning(cls, sheet: str, cell: str, what: str, remedy: str) -> "Fault":
        return cls(Severity.WARNING, sheet, cell, what, remedy)

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR

    @property
    def message(self) -> str:
        return sentences(self.what, self.remedy)

    @property
    def text(self) -> str:
        """With its place."""
        place = joined(", ", [self.sheet, self.cell])
        return words.labelled(place, self.message) if place else self.message

    def __str__(self) -> str:
        return self.text


class InputError(ValueError):
    """No plan can be made from the input. `faults` has all that is wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(str(fault) for fault in self.faults if fault.is_error)


class CellError(ValueError):
    """A value that cannot be used. `what` is a sentence whose field {subject} is left open."""

    def __init__(self, what: str, remedy: str) -> None:
        super().__init__(what, remedy)
        self.what = what
        self.remedy = remedy

    def about(self, subject: str) -> str:
        return words.filled_in(self.what, subject=subject)

    def of_cell(self, text: str) -> "CellError":
        """With the cell's text after the subject."""
        return CellError(self.about(say("{subject} {cell}", cell=quoted(text))), self.remedy)


def refusal(sheet: str, what: str, remedy: str, cell: str = "") -> InputError:
    return InputError([Fault.error(sheet, cell, what, remedy)])


def errors_first(faults: Iterable[Fault]) -> tuple[Fault, ...]:
    return tuple(sorted(dict.fromkeys(faults), key=lambda fault: not fault.is_error))


def some_of(names: Sequence[str], most: int = 5) -> str:
    """A short list, such as "a, b, c and 4 more"."""
    if len(names) > most:
        return listing([*names[:most], say("{count} more", count=len(names) - most)])
    return listing(names)


def items_named(codes: Sequence[str]) -> str:
    return plural("item {codes}", "items {codes}", max(len(codes), 1), codes=some_of(codes))


def row_named(number: int) -> str:
    return say("row {row}", row=str(number))


def rows_counted(count: int) -> str:
    return counts.rows(count)


def quoted(text: str) -> str:
    return say('"{text}"', text=text if len(text) <= 60 else f"{text[:57]}...")
