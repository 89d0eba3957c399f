"""Work through items one at a time, with progress and a way to stop."""

from collections.abc import Callable, Iterator, Sequence
from threading import Event
from typing import TypeVar

ReportProgress = Callable[[int, int], None]
_Each = TypeVar("_Each")


def each_item(
    items: Sequence[_Each], progress: ReportProgress | None, cancel: Event | None = None
) -> Iterator[_Each]:
    """`progress` is told the number of items done, and the number in all."""
    for done, item in enumerate(items, start=1):
        if cancel and cancel.is_set():
            return
        yield item
        if progress:
            progress(done, len(items))
