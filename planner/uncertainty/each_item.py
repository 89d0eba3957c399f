"""Work through a plan's items one at a time, with progress and a way to stop."""

from collections.abc import Callable, Iterator
from threading import Event

from planner.domain import ItemPlan, Plan

ReportProgress = Callable[[int, int], None]


def each_item(
    plan: Plan, progress: ReportProgress | None, cancel: Event | None
) -> Iterator[ItemPlan]:
    """`progress` is told the number of items done, and the number in all."""
    for done, item_plan in enumerate(plan.items, start=1):
        if cancel and cancel.is_set():
            return
        yield item_plan
        if progress:
            progress(done, len(plan.items))
