"""What one browser tab is working on, and every way in which it can change."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from threading import RLock

from planner.domain import Plan, Resource
from planner.loading import load_tables
from planner.reports.notice import Severity
from planner.samples import Sample
from planner.storage import (
    ConflictError,
    Draft,
    SavedPlan,
    Scenario,
    State,
    Step,
    StorageError,
    Store,
    new_link,
)
from planner.tables import Adjustments, Choices, Fault, Tables, adjust
from planner.tables.schema import BUDGET, WAREHOUSE
from planner.ui.solving import Request, Solution, Solver

LIMIT_SETTINGS = {Resource.BUDGET: BUDGET, Resource.STORAGE: WAREHOUSE}


@dataclass(frozen=True, slots=True)
class Message:
    text: str
    severity: Severity = Severity.WARNING


@lru_cache(maxsize=8)
def _solver_for(link: str) -> Solver:
    """Shared by tabs, so that a refresh finds its plan solved."""
    return Solver()


def with_limit(sliders: Adjustments, resource: Resource, amount: float | None) -> Adjustments:
    if resource is Resource.BUDGET:
        return replace(sliders, budget=amount)
    return replace(sliders, warehouse=amount)


def sample_state(sample: Sample) -> State:
    return State(sample.title, load_tables(sample.path))


class Workspace:
    """A plan is saved from its first change on. Until then its revision is 0.

    `message` stays until the next change, and `before` is the plan that was shown before `shown`.
    Where one change led from that plan to this, `cause` says which.
    """

    def __init__(self, store: Store, start: State | SavedPlan, *, shared: bool = False) -> None:
        self.store = store
        self.shared = shared
        self._lock = RLock()
        self._checked: tuple[Tables, tuple[Fault, ...]] | None = None
        self.switch_to(start)

    @property
    def state(self) -> State:
        return self.saved.state

    @property
    def is_saved(self) -> bool:
        return self.saved.revision > 0

    @property
    def edited(self) -> Tables:
        """The tables in the editor: a draft's, or else those that are planned."""
        return self.state.draft.tables if self.state.draft else self.state.tables

    @property
    def request(self) -> Request:
        return Request.of(self.state.tables, self.state.sliders)

    def faults(self, tables: Tables) -> tuple[Fault, ...]:
        checked = self._checked
        if checked is None or checked[0] is not tables:
            checked = self._checked = (tables, self.solver.builder.check(tables))
        return checked[1]

    def switch_to(self, start: State | SavedPlan) -> None:
        self.saved = start if isinstance(start, SavedPlan) else SavedPlan(new_link(), 0, start)
        self.solver = _solver_for(self.saved.link)
        self.message: Message | None = None
        self.shown: Solution | None = None
        self.before: Plan | None = None
        self.cause = ""
        self._unseen: list[str] = []

    def begin(self, state: State) -> None:
        """Saved at once, so that a refresh comes back to it."""
        self.switch_to(state)
        self._write(lambda saved: saved)

    def open(self, link: str) -> None:
        if saved := self.store.open(link):
            self.switch_to(saved)
        else:
            self.message = Message("No saved plan has that link. It may have been deleted.")

    def note_shown(self, solution: Solution) -> None:
        if not solution.has_the_search_of(self.shown):
            self.before = self.shown.plan if self.shown else None
            self.cause = self._unseen[0] if len(self._unseen) == 1 else ""
        self.shown, self._unseen = solution, []

    def catch_up(self) -> None:
        """Take over what another tab has done to this plan."""
        with self._lock:
            if not self.is_saved or self.store.revision(self.saved.link) == self.saved.revision:
                return
            if saved := self.store.open(self.saved.link):
                self.saved = saved
                self._unseen.append("Changed in another tab")
                self.message = Message("This plan was changed in another tab. This is the latest.")
            else:
                self.saved = SavedPlan(new_link(), 0, self.state, self.saved.scenarios)
                self.message = Message(
                    "This plan was deleted in another tab. Any change here saves it again."
                )

    def move_sliders(self, sliders: Adjustments, label: str) -> None:
        self._record(label, replace(self.state, sliders=sliders))

    def rename(self, name: str) -> None:
        if name := " ".join(name.split()):
            self._record("Renamed the plan", replace(self.state, name=name))

    def edit(self, tables: Tables, label: str) -> None:
        """A change on the Data page. Tables with errors are kept as a draft, and not planned."""
        self.submit(Draft(tables, self.state.draft.title if self.state.draft else ""), label)

    def submit(self, draft: Draft, label: str) -> None:
        state = self.state
        if any(fault.is_error for fault in self.faults(draft.tables)):
            self._record(label, replace(state, draft=draft))
        elif draft.title:
            self._start_plan(State(draft.title, draft.tables), label)
        else:
            sliders = state.sliders
            for resource, setting in LIMIT_SETTINGS.items():
                # A slider would otherwise hide the limit that was just typed or uploaded.
                if draft.tables.setting(setting) != state.tables.setting(setting):
                    sliders = with_limit(sliders, resource, None)
            self._record(label, State(state.name, draft.tables, sliders))

    def discard_draft(self) -> None:
        self._record("Discarded the tables with faults", replace(self.state, draft=None))

    def change(self, tables: Tables, label: str, sliders: Adjustments | None = None) -> None:
        """A change from a page that shows the plan. It is refused if it brings errors."""
        sliders = sliders or self.state.sliders
        if self.state.draft:
            reason = "The Data page has changes with faults. Mend or discard those first."
        else:
            faults = self.solver.builder.check(adjust(tables, sliders))
            reason = " ".join([fault.message for fault in faults if fault.is_error][:3])
        if reason:
            self.message = Message(f"Nothing was changed. {reason}", Severity.SERIOUS)
        else:
            self._record(label, State(self.state.name, tables, sliders))

    def step(self, steps: int) -> None:
        """Undo with -1 and redo with 1. On a plan that another tab has changed, neither is done."""
        with self._lock:
            try:
                label = f"Undone: {self.saved.undo}" if steps < 0 else self.saved.redo
                self.saved, self.message = self.store.move(self.saved, steps), None
                self._unseen.append(label)
            except ConflictError:
                self.catch_up()
            except StorageError as error:
                self._could_not_save(error)

    def keep_scenario(self, name: str) -> None:
        name = " ".join(name.split())
        if any(each.name == name for each in self.saved.scenarios):
            self.message = Message(f"There is a scenario named {name} already. Give another name.")
        else:
            scenarios = [
                *self.saved.scenarios,
                Scenario(name, self.state.tables, self.state.sliders),
            ]
            self._write(lambda saved: self.store.set_scenarios(saved, scenarios))

    def drop_scenario(self, name: str) -> None:
        scenarios = [each for each in self.saved.scenarios if each.name != name]
        self._write(lambda saved: self.store.set_scenarios(saved, scenarios))

    def choices(self) -> Choices:
        text = self.store.corrections(self._owner)
        return Choices.from_json(text) if text else Choices()

    def keep_choices(self, choices: Choices) -> None:
        self.store.keep_corrections(self._owner, choices.to_json())

    @property
    def _owner(self) -> str:
        """On a shared server, one planner's corrections must not change another's uploads."""
        return self.saved.link if self.shared else ""

    def _record(self, label: str, state: State) -> None:
        if state != self.state:
            self._unseen += [] if state.draft else [label]
            self._write(lambda saved: self.store.record(saved, Step(label, state)))

    def _start_plan(self, state: State, label: str) -> None:
        """The earlier plan stays saved under its own link, and Undo brings its tables back."""
        with self._lock:
            earlier = Step("Opened", replace(self.state, draft=None))
            try:
                if self.state.draft:
                    self.discard_draft()
                choices = self.choices()
                self.switch_to(self.store.create(new_link(), [earlier, Step(label, state)]))
                self.keep_choices(choices)
            except StorageError as error:
                self._could_not_save(error)

    def _write(self, change: Callable[[SavedPlan], SavedPlan]) -> None:
        with self._lock:
            try:
                if not self.is_saved:
                    self.saved = self._copy(self.saved.link)
                try:
                    self.saved, self.message = change(self.saved), None
                except ConflictError:
                    self._write_to_copy(change)
            except StorageError as error:
                self._could_not_save(error)

    def _write_to_copy(self, change: Callable[[SavedPlan], SavedPlan]) -> None:
        choices = self.choices()
        saved = change(self._copy(new_link()))
        renamed = replace(saved.state, name=f"{saved.state.name} (copy)")
        self.saved = self.store.record(saved, Step("Saved as a copy", renamed))
        self.solver = _solver_for(saved.link)
        self.keep_choices(choices)
        self.message = Message(
            "Another tab has changed this plan, so your change is saved in a copy. "
            "You are now working on the copy, and the other tab's plan is untouched."
        )

    def _copy(self, link: str) -> SavedPlan:
        return self.store.create(link, [Step("Opened", self.state)], self.saved.scenarios)

    def _could_not_save(self, error: StorageError) -> None:
        self.message = Message(f"The change was not saved, or made. {error}", Severity.CRITICAL)
