"""The plan on a tab's screen and the one before it, to say what a change did."""

from planner.domain import Plan
from planner.ui.solving import Solution


class Shown:
    """Where one change led from the plan `before` to this `solution`, `cause` says which."""

    def __init__(self) -> None:
        self.solution: Solution | None = None
        self.before: Plan | None = None
        self.cause = ""
        self._unseen: list[str] = []

    def expect(self, cause: str) -> None:
        self._unseen.append(cause)

    def note(self, solution: Solution) -> None:
        if not solution.has_the_search_of(self.solution):
            self.before = self.solution.plan if self.solution else None
            if self.before and not _are_comparable(self.before, solution.plan):
                self.before = None
            self.cause = self._unseen[0] if len(self._unseen) == 1 else ""
        self.solution, self._unseen = solution, []


def _are_comparable(before: Plan, after: Plan) -> bool:
    """What is sent leaves the total cost, and a new period adds to it. Neither is news."""
    return before.problem.last_orders == after.problem.last_orders
