"""What is wrong with the input, where it is, and what to do about it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum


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
        return f"{self.what} {self.remedy}".strip()

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message


class InputError(ValueError):
    """No plan can be made from the input. `faults` has all that is wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(str(fault) for fault in self.faults if fault.is_error)


class CellError(ValueError):
    """A value that cannot be used. `what` continues a sentence that begins with its column."""

    def __init__(self, what: str, remedy: str) -> None:
        super().__init__(what, remedy)
        self.what = what
        self.remedy = remedy


def refusal(sheet: str, what: str, remedy: str, cell: str = "") -> InputError:
    return InputError([Fault.error(sheet, cell, what, remedy)])


def errors_first(faults: Iterable[Fault]) -> tuple[Fault, ...]:
    return tuple(sorted(dict.fromkeys(faults), key=lambda fault: not fault.is_error))


def some_of(names: Sequence[str], most: int = 5) -> str:
    """A short list, such as "a, b, c and 4 more"."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def items_named(codes: Sequence[str]) -> str:
    return f"item{'s' if len(codes) > 1 else ''} {some_of(codes)}"


def rows_counted(count: int) -> str:
    return f"{count:,} row{'s' * (count != 1)}"


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'
