"""A plan's states one after another, for Undo and Redo."""

from dataclasses import dataclass, replace

from planner.state.values import State
from planner.words import say

KEPT_STEPS = 50


@dataclass(frozen=True, slots=True)
class Step:
    """`label` says what the planner did to reach this state."""

    label: str
    state: State


@dataclass(frozen=True, slots=True)
class History:
    """The steps are all of one plan, and `position` is the present one."""

    steps: tuple[Step, ...]
    position: int = 0

    @classmethod
    def of(cls, state: State) -> "History":
        return cls((Step(say("Opened"), state),))

    @property
    def state(self) -> State:
        return self.steps[self.position].state

    @property
    def undo(self) -> str:
        """The label of the step that Undo takes back; empty where there is none."""
        return self.steps[self.position].label if self.position else ""

    @property
    def redo(self) -> str:
        return self.steps[self.position + 1].label if self.position + 1 < len(self.steps) else ""

    def then(self, label: str, state: State) -> "History":
        """A state that is no different makes no step."""
        # Tables are equal where their cells are, whatever the reader remarked on them.
        if state == self.state and state.edited.remarks == self.state.edited.remarks:
            return self
        return self.with_step(Step(label, state))

    def with_step(self, step: Step) -> "History":
        earlier = self.steps[: self.position + 1][-KEPT_STEPS:]
        return History((*earlier, step), len(earlier))

    def from_last_step(self) -> "History":
        """With only that step to undo. Each earlier period would be another copy of the tables."""
        return History(
            self.steps[max(0, self.position - 1) : self.position + 1], min(1, self.position)
        )

    def moved(self, steps: int) -> "History":
        """Undo with -1 and redo with 1. Beyond the first or the last step, nothing happens."""
        position = self.position + steps
        return replace(self, position=position) if 0 <= position < len(self.steps) else self
