"""What a page is given: the plan, and ways to change it or to work on it in the background."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from planner import words
from planner.domain import Plan, Problem
from planner.reports.sheet import Sheet
from planner.tables import Adjustments, Tables
from planner.ui.jobs import Job
from planner.ui.solving import Solution
from planner.ui.workspace import Workspace

T = TypeVar("T")


@dataclass(frozen=True)
class View:
    """`tables` are as the planner edits them; `problem` has forecasts and the sliders applied."""

    workspace: Workspace
    solution: Solution

    @property
    def plan(self) -> Plan:
        return self.solution.plan

    @property
    def problem(self) -> Problem:
        return self.solution.plan.problem

    @property
    def tables(self) -> Tables:
        return self.workspace.state.tables

    @property
    def sliders(self) -> Adjustments:
        return self.workspace.state.sliders

    @property
    def sheets(self) -> dict[str, Callable[[], list[Sheet]]]:
        """What makes further sheets for this plan's download, by any name."""
        return self.solution.sheets

    def change(self, edit: Callable[[Tables], Tables], label: str) -> None:
        """For a widget's callback. The change is saved, can be undone, and is planned."""
        self.workspace.change(edit, label)

    def kept(self, name: str, make: Callable[[], T]) -> T:
        """Made once for this plan and language."""
        key = f"{name} {words.current()}"
        if key not in self.solution.kept:
            self.solution.kept[key] = make()
        value: T = self.solution.kept[key]
        return value

    def start(self, name: str, work: Callable[[Job[T]], T], key: object = None) -> Job[T]:
        """Runs once for this plan and key. A new plan cancels it."""
        return self.solution.jobs.start(name, work, key)

    def started(self, name: str, key: object = None) -> Job[Any] | None:
        return self.solution.jobs.started(name, key)
