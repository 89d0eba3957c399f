"""The one owner of a browser tab's open plan. Pages read its state, and change it by actions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from threading import RLock
from typing import Any

from planner import words
from planner.loading import sample_tables
from planner.reports.notice import Severity
from planner.samples import HOSPITAL, Sample
from planner.state import Action, History, RefusedError, State, actions
from planner.storage import ConflictError, SavedPlan, Store, new_link
from planner.tables import Choices, Fault, Tables
from planner.ui.saving import News, Saving
from planner.ui.shown import Shown
from planner.ui.solving import Request, Solver
from planner.words import phrase, say

_NEWS = {
    News.CHANGED: phrase("This plan was changed in another tab. This is the latest."),
    News.DELETED: phrase(
        "This plan was deleted in another tab, or its file was moved. Any change here saves it "
        "again."
    ),
    News.DIVERGED: phrase(
        "Another tab changed this plan while your changes could not be saved. Yours are now saved "
        "as a plan of their own, and the other is untouched."
    ),
}


@dataclass(frozen=True, slots=True)
class Message:
    text: str
    severity: Severity = Severity.WARNING


@lru_cache(maxsize=8)
def _solver_for(link: str) -> Solver:
    """Shared by tabs, so that a refresh finds its plan solved."""
    return Solver()


def sample_state(sample: Sample) -> State:
    return State(say(sample.title), sample_tables(sample), is_sample=True)


class Workspace:
    """A plan is saved from its first change on. `message` stays until the next change.

    `awaited` is the link of a plan that was asked for, and that the database cannot give yet.
    """

    def __init__(self, store: Store, start: State | SavedPlan, *, shared: bool = False) -> None:
        self.saving = Saving(store)
        self.shared = shared
        self.message: Message | None = None
        self._lock = RLock()
        self._checked: tuple[Tables, tuple[Fault, ...]] | None = None
        self.switch_to(start)

    @property
    def state(self) -> State:
        return self.saved.state

    @property
    def edited(self) -> Tables:
        return self.state.edited

    @property
    def is_saved(self) -> bool:
        return self.saving.is_kept(self.saved)

    @property
    def link(self) -> str:
        """For the address bar."""
        return self.saved.link if self.is_saved else self.awaited

    @property
    def request(self) -> Request:
        return Request.of(self.state.tables, self.state.sliders)

    @property
    def was_refused(self) -> bool:
        """Whether the last action was."""
        return self.message is not None and self.message.severity is Severity.SERIOUS

    def faults(self, tables: Tables) -> tuple[Fault, ...]:
        checked = self._checked
        if checked is None or checked[0] is not tables:
            checked = self._checked = (tables, self.solver.builder.check(tables))
        return checked[1]

    def do(self, action: Action, label: str, *, closes_a_period: bool = False) -> None:
        """Carry out an action as one step, which is saved and can be undone.

        Where another tab has changed the plan, the action is carried out on top of that.
        """
        with self._lock:
            self.message = None
            while True:
                if self._take_news() is News.CHANGED:
                    self.message = Message(
                        say("This plan was also changed in another tab. It now has both changes.")
                    )
                try:
                    history = self.saved.history.then(label, action(self.state))
                except RefusedError as refusal:
                    self.message = Message(words.text_of(refusal), Severity.SERIOUS)
                    return
                history = history.from_last_step() if closes_a_period else history
                if history is self.saved.history or self._save(history, label):
                    return

    def edit(self, edit: actions.Edit, label: str) -> None:
        """A change on the Data page. Tables with errors are kept as a draft, and not planned."""
        self.do(lambda state: actions.edit(state, edit, self.faults), label)

    def change(self, edit: actions.Edit, label: str) -> None:
        """A change from a page that shows the plan. It is refused if it brings errors."""
        self.do(lambda state: actions.change(state, edit, self.solver.builder.check), label)

    def move_sliders(self, label: str, **positions: Any) -> None:
        self.do(lambda state: actions.move_sliders(state, **positions), label)

    def step(self, steps: int) -> None:
        """Undo with -1 and redo with 1. On a plan that another tab has changed, neither is done."""
        with self._lock:
            self.message, history = None, self.saved.history
            label = say("Undone: {undo}", undo=history.undo) if steps < 0 else history.redo
            if not self._take_news() and (moved := history.moved(steps)) is not history:
                self._save(moved, label)

    def catch_up(self) -> bool:
        """Take over what another tab has done, and try the database again. True if that shows."""
        with self._lock:
            before = (self.saved, self.saving.trouble)
            if self.awaited and not self.is_saved:
                self.open(self.awaited)
            else:
                self._take_news()
            return self.saved is not before[0] or self.saving.trouble != before[1]

    def switch_to(self, start: State | SavedPlan) -> None:
        if isinstance(start, State):
            start = SavedPlan(new_link(), 0, start)
        self.saved = start
        self.solver = _solver_for(self.saved.link)
        self.message = None
        self.awaited = ""
        self.shown = Shown()

    def begin(self, state: State) -> None:
        """Another plan, saved at once so that a refresh comes back to it."""
        with self._lock:
            choices = self.choices()
            self.switch_to(state)
            if self.shared:
                self.correct_choices(lambda _: choices)
            self.saved = self.saving.save(self.saved)

    def open(self, link: str) -> None:
        if saved := self.saving.open(link):
            self.switch_to(saved)
        elif self.saving.trouble and not self.is_saved:
            self.awaited = link
        else:
            missing = say("No saved plan has that link. It may have been deleted.")
            self.awaited, self.message = "", Message(self.saving.trouble or missing)

    def delete(self, link: str) -> None:
        if not self.saving.delete(link):
            self.message = Message(
                say("The plan was not deleted. {trouble}", trouble=self.saving.trouble)
            )
        elif link == self.saved.link:
            self.switch_to(sample_state(HOSPITAL))

    def choices(self) -> Choices:
        """The corrections that the next upload is read by."""
        return self.saving.choices(self._owner)

    def correct_choices(self, correct: Callable[[Choices], Choices]) -> None:
        self.saving.keep_choices(self._owner, correct(self.choices()))

    @property
    def _owner(self) -> str:
        """On a shared server, one planner's corrections must not change another's uploads."""
        return self.saved.link if self.shared else ""

    def _take_news(self) -> News | None:
        self.saved, news = self.saving.latest(self.saved)
        if news:
            self.message = Message(_NEWS[news])
            self.solver = _solver_for(self.saved.link)
            self.shown.expect(say("Changed in another tab"))
        return news

    def _save(self, history: History, label: str) -> bool:
        """False where another tab has just got in first."""
        before = self.request
        try:
            self.saved = self.saving.save(replace(self.saved, history=history))
        except ConflictError:
            return False
        if self.request != before:
            self.shown.expect(label)
        return True
