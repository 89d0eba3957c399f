"""All that a planner has put into one plan."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from planner.tables import Adjustments, Choices, SheetReading, Source, Tables


class RefusedError(Exception):
    """An action was not carried out. The message says why, and what to do."""


@dataclass(frozen=True, slots=True)
class Draft:
    """Tables with errors, waiting to be mended. Release 1 gave some the `title` of their plan."""

    tables: Tables
    title: str = ""


@dataclass(frozen=True, slots=True)
class Scenario:
    name: str
    tables: Tables
    sliders: Adjustments


@dataclass(frozen=True, slots=True)
class Upload:
    """Files that came together, what was understood of them, and all it takes to read them again.

    They were read `onto` some tables and gave the `result`, in which those `replaced` are theirs.
    With a `table`, they were read as only that one. Until it `is_planned`, it is in a draft.
    """

    name: str
    sources: tuple[Source, ...]
    table: str | None
    choices: Choices
    onto: Tables
    result: Tables
    sheets: tuple[SheetReading, ...]
    replaced: tuple[str, ...]
    is_planned: bool = False


@dataclass(frozen=True, slots=True)
class State:
    """`tables` are those that are planned. `uploads` has the latest last."""

    name: str
    tables: Tables
    sliders: Adjustments = field(default_factory=Adjustments)
    draft: Draft | None = None
    scenarios: tuple[Scenario, ...] = ()
    uploads: tuple[Upload, ...] = ()
    is_sample: bool = False

    @property
    def edited(self) -> Tables:
        """The tables in the editor: a draft's, or else those that are planned."""
        return self.draft.tables if self.draft else self.tables


Action = Callable[[State], State]


def replaced_by(uploads: Iterable[Upload]) -> set[str]:
    return {name for upload in uploads for name in upload.replaced}
