"""What one solve keeps for the next. It saves time, and never changes a plan."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from threading import Lock
from typing import NamedTuple, TypeVar

from planner.domain import Item, ItemPlan, Problem
from planner.domain.split import shares_in, with_budget
from planner.optimize.arrays import ISSUED, Answer, Column, Floats
from planner.optimize.item.shelf import Shelf, plan_of, shelf_of

_SPARE_ITEMS = 200
_MOST_ANSWER_PERIODS = 1_000_000  # about 100 MB
_MOST_SEARCHES = 16

Key = TypeVar("Key")
Kept = TypeVar("Kept")


class Enough(NamedTuple):
    """Limits that work, and a plan for each item that shows it."""

    limits: Floats
    columns: list[Column]
    duals: Floats | float = 0.0


@dataclass(slots=True)
class Entry:
    """An item's arrays, its best plan on each set of terms so far, and its latest ledger."""

    shelf: Shelf
    answers: dict[Hashable, Answer] = field(default_factory=dict)
    latest: tuple[Column, ItemPlan] | None = None

    def item_plan(self, item: Item, column: Column) -> ItemPlan:
        latest = self.latest
        if latest is None or latest[0] != column:
            latest = self.latest = (column, plan_of(item, column.packs, column.figures[ISSUED]))
        return latest[1]


class SolveCache:
    """Pass the same one to each `solve`, so that what a change did not touch is reused."""

    def __init__(self) -> None:
        self._entries: dict[Item, Entry] = {}
        self._searches: tuple[object, dict[Hashable, Enough | None]] = (None, {})
        self._lock = Lock()

    def entries(self, items: Sequence[Item]) -> list[Entry]:
        """One for each item. What has gone longest unused makes room for them."""
        with self._lock:
            entries = []
            for item in items:
                entry = self._entries.pop(item, None) or Entry(shelf_of(item))
                self._entries[item] = entry
                entries.append(entry)
                most = _MOST_ANSWER_PERIODS // (len(items) * len(item.demand))
                if len(entry.answers) > most:
                    _drop_oldest(entry.answers, most // 2)
            _drop_oldest(self._entries, 2 * len(items) + _SPARE_ITEMS)
            return entries

    def searches(self, problem: Problem) -> dict[Hashable, Enough | None]:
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
