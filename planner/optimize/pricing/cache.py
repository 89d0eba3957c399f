"""What one solve keeps for the next. It saves time, and never changes a plan."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from threading import Lock
from typing import Any, TypeVar

from planner.domain import Item, ItemPlan, Problem
from planner.domain.split import shares_in, with_budget
from planner.optimize.model.arrays import ISSUED, Answer, Column
from planner.optimize.model.item_arrays import ItemArrays, arrays_of, plan_of

_SPARE_ITEMS = 200
_MOST_SEARCHES = 16

Key = TypeVar("Key")
Kept = TypeVar("Kept")


@dataclass(slots=True)
class Entry:
    """An item's arrays, its best plan on each set of terms so far, and its latest ledger."""

    arrays: ItemArrays
    answers: dict[Hashable, Answer] = field(default_factory=dict)
    latest: tuple[Column, ItemPlan] | None = None

    def item_plan(self, item: Item, column: Column) -> ItemPlan:
        latest = self.latest
        if latest is None or latest[0] != column:
            latest = self.latest = (column, plan_of(item, column.packs, column.figures[ISSUED]))
        return latest[1]


class SolveCache:
    """Pass the same one to each `solve`, so that what a change did not touch is reused.

    It keeps answers of about `most_periods` in all, of which a million take 100 MB.
    """

    def __init__(self, most_periods: int = 1_000_000) -> None:
        self._most_periods = most_periods
        self._entries: dict[tuple[Item, int], Entry] = {}
        self._searches: tuple[object, dict[Hashable, Any]] = (None, {})
        self._lock = Lock()

    def entries(self, items: Sequence[Item], money: int) -> list[Entry]:
        """One for each item, with money in 10^`money`. What has gone longest unused makes room."""
        with self._lock:
            entries = []
            for item in items:
                entry = self._entries.pop((item, money), None) or Entry(arrays_of(item, money))
                self._entries[item, money] = entry
                entries.append(entry)
                most = self._most_periods // (len(items) * len(item.demand))
                if len(entry.answers) > most:
                    _drop_oldest(entry.answers, most // 2)
            _drop_oldest(self._entries, 2 * len(items) + _SPARE_ITEMS)
            return entries

    def searches(self, problem: Problem) -> dict[Hashable, Any]:
        """Searches for the least limits. They hold while only the budget or warehouse changes."""
        lifted = replace(with_budget(problem, None), warehouse=None, warnings=(), today=None)
        unlimited = (lifted, tuple(share.last for share in shares_in(problem)))
        with self._lock:
            if self._searches[0] != unlimited:
                self._searches = (unlimited, {})
            _drop_oldest(self._searches[1], _MOST_SEARCHES)
            return self._searches[1]


def _drop_oldest(kept: dict[Key, Kept], keeping: int) -> None:
    for key in list(kept)[: max(0, len(kept) - keeping)]:
        kept.pop(key, None)  # Another solve may be moving it to the end.
