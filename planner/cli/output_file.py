"""Writing a command's workbook, so that a failure never costs the planner a file."""

import errno
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from planner.cli.console import UsageError, tell
from planner.domain import Plan
from planner.files import draft_of, write_whole
from planner.tables import Tables
from planner.words import say

if TYPE_CHECKING:
    from planner.reports.sheet import Sheet

_ITEMS_WRITTEN_AT_ONCE = 300
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def check_writable(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Done before the work, so that a minute of planning is not lost to a mistyped folder."""
    with _explained(path):
        if not path.parent.is_dir():
            raise UsageError(
                say("There is no folder {parent}. Make it, or choose another.", parent=path.parent)
            )
        if path.is_dir():
            raise UsageError(say("{path} is a folder. Choose another name.", path=path))
        if path.exists():
            if any(source.exists() and path.samefile(source) for source in inputs):
                raise UsageError(
                    say("{path} is the input, and would be lost. Choose another name.", path=path)
                )
            path.open("ab").close()
        # Not with `tempfile`, which on Windows tries two billion names if it is refused.
        with draft_of(path.resolve()) as draft:
            draft.touch()


def make_folder(path: Path) -> None:
    with _explained(path):
        path.mkdir(parents=True, exist_ok=True)
    check_writable(path / "order.pdf")


def write_plan(path: Path, plan: Plan, tables: Tables, sheets: Sequence["Sheet"] = ()) -> None:
    from planner.reports.excel import plan_workbook

    if len(plan.items) > _ITEMS_WRITTEN_AT_ONCE:
        tell(say("Writing {path}", path=path))
    write(path, plan_workbook(plan, tables, sheets))


def write(path: Path, content: bytes) -> None:
    """An earlier file stays whole until the new one is."""
    with _explained(path):
        write_whole(path, content)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in _NO_ROOM:
            raise UsageError(
                say(
                    "There is no room on the disk for {path}, so nothing was changed. Free some "
                    "space, or choose a folder on another disk.",
                    path=path,
                )
            ) from error
        raise UsageError(
            say(
                "{path} cannot be written: {strerror}. Close it if it is open in Excel, or choose "
                "another name or folder.",
                path=path,
                strerror=error.strerror,
            )
        ) from error
