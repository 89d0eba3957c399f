"""Keeping a tab's plan in step with the database, and in memory while that cannot be used."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from enum import Enum, auto

from planner import words
from planner.storage import ConflictError, Listing, SavedPlan, StorageError, Store, new_link
from planner.storage.store import PATIENCE
from planner.tables import Choices

_PATIENCE_IN_TROUBLE = 0.05
# For all tabs, by link, so that a refresh finds the work that could not be saved.
_unsaved: dict[str, SavedPlan] = {}


class News(Enum):
    """What another tab has done to the plan."""

    CHANGED = auto()
    DELETED = auto()
    DIVERGED = auto()  # It saved changes while this tab could not, so this one has a copy now.


class Saving:
    """No method raises StorageError: `trouble` says what is wrong, until it no longer is."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.trouble = ""

    def is_kept(self, plan: SavedPlan) -> bool:
        return plan.revision > 0 or plan.link in _unsaved

    def open(self, link: str) -> SavedPlan | None:
        if link in _unsaved:
            return _unsaved[link]
        with self._trying():
            return self.store.open(link)
        return None

    def save(self, plan: SavedPlan) -> SavedPlan:
        """Raises ConflictError where another tab has saved the plan since."""
        with self._trying():
            saved = self.store.save(plan)
            _unsaved.pop(plan.link, None)
            return saved
        _unsaved[plan.link] = plan
        return plan

    def latest(self, plan: SavedPlan) -> tuple[SavedPlan, News | None]:
        """Also saves the work that could not be saved before."""
        if waiting := _unsaved.get(plan.link):
            try:
                return self.save(waiting), None if waiting is plan else News.CHANGED
            except ConflictError:
                with self._trying(), suppress(ConflictError):
                    # This succeeds where a damaged file was moved away, and keeps the link.
                    saved = self.store.save(replace(waiting, revision=0))
                    _unsaved.pop(plan.link, None)
                    return saved, None
                _unsaved.pop(plan.link, None)
                return self.save(replace(waiting, link=new_link(), revision=0)), News.DIVERGED
        with self._trying():
            if self.store.revision(plan.link) != plan.revision:
                if newer := self.store.open(plan.link, plan.history):
                    return newer, News.CHANGED
                return SavedPlan(new_link(), 0, plan.state), News.DELETED
        return plan, None

    def recent(self) -> list[Listing]:
        if not self.trouble:
            with self._trying():
                return self.store.recent()
        return []

    def delete(self, link: str) -> bool:
        with self._trying():
            self.store.delete(link)
            _unsaved.pop(link, None)
        return not self.trouble

    def choices(self, owner: str) -> Choices:
        with self._trying():
            if text := self.store.corrections(owner):
                return Choices.from_json(text)
        return Choices()

    def keep_choices(self, owner: str, choices: Choices) -> None:
        with self._trying():
            self.store.keep_corrections(owner, choices.to_json())

    @contextmanager
    def _trying(self) -> Iterator[None]:
        # A file that stays locked must not hold up every click.
        self.store.patience = _PATIENCE_IN_TROUBLE if self.trouble else PATIENCE
        self.trouble = ""
        try:
            yield
        except StorageError as error:
            self.trouble = words.text_of(error)
