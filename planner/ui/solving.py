"""Plans for tables and sliders, solved in the background and kept for the next page."""

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from threading import RLock
from typing import Any

from planner.domain import Plan, Problem
from planner.loading import knowing_split, planned_tables
from planner.optimize import Progress, SolveCache, solve
from planner.reports import wording
from planner.reports.headline import gap_in_percent
from planner.reports.sheet import Sheet
from planner.tables import Adjustments, Tables
from planner.tables.building.builder import Builder
from planner.ui.jobs import Job, Jobs, Ready
from planner.words import joined, say

LONGER_SECONDS = 600
LONG_WAIT = 1.0  # Before that many seconds, a plan that may still change is not worth showing.
_KEPT_PLANS = 12
_KEPT_ITEM_PERIODS = 300_000


@dataclass(frozen=True, slots=True)
class Request:
    tables: Tables = field(compare=False)
    sliders: Adjustments
    fingerprint: str
    time_limit: float = field(default=60, compare=False)

    @classmethod
    def of(cls, tables: Tables, sliders: Adjustments) -> "Request":
        return cls(tables, sliders, tables.fingerprint)


@dataclass(frozen=True, eq=False)
class Solution:
    """A plan, the tables that it came from with the sliders applied, and what pages add to it.

    One that `is_early` is followed by another from the same `search`. That adds what it would take
    to a rationed plan; any other plan may get cheaper.
    """

    plan: Plan
    tables: Tables
    kept: dict[str, Any] = field(default_factory=dict)
    jobs: Jobs = field(default_factory=Jobs)
    sheets: dict[str, Callable[[], list[Sheet]]] = field(default_factory=dict)
    is_early: bool = False
    search: object = field(default_factory=object)

    def has_the_search_of(self, other: "Solution | None") -> bool:
        return other is not None and other.search is self.search

    def completed(self, plan: Plan) -> "Solution":
        """What pages have added stays, if the orders do."""
        if plan.items == self.plan.items:
            return replace(self, plan=plan, kept={}, is_early=False)
        return Solution(plan, self.tables, search=self.search)


class Solver:
    """The solving for one saved plan. `jobs` are those whose results outlast a slider move."""

    def __init__(self) -> None:
        self.builder = Builder()
        self.cache = SolveCache()
        self.jobs = Jobs()
        self._current: Job[Solution] | None = None
        self._solutions: OrderedDict[Request, Solution] = OrderedDict()
        self._unkept: Solution | None = None
        self._latest: tuple[Adjustments, Plan] | None = None
        self._lock = RLock()

    def request(self, request: Request) -> Job[Solution]:
        with self._lock:
            if self._current is None or self._current.key != request:
                return self._start(request)
            return self._current

    def request_longer(self, request: Request) -> None:
        with self._lock:
            self._solutions.pop(request, None)
            self._start(replace(request, time_limit=LONGER_SECONDS))

    def is_wanted(self, job: Job[Solution]) -> bool:
        return job is self._current

    def solution(self, request: Request, job: Job[Any]) -> Solution:
        """Solves in the calling thread, unless that was done before. Raises InputError."""
        with self._lock:
            if request in self._solutions:
                self._solutions.move_to_end(request)
                if job.key == request:
                    self._latest = (request.sliders, self._solutions[request].plan)
                return self._solutions[request]
            latest = self._latest
        # A slider gives the same plan wherever it comes from: the one on the What if curve.
        previous = latest[1] if latest and latest[0] == request.sliders else None
        job.report(say("Reading the tables, and forecasting where they need it"))
        tables = planned_tables(request.tables, request.sliders)
        problem = knowing_split(self.builder.build_problem(tables), request.sliders)

        early: Solution | None = None

        def report(progress: Progress) -> None:
            nonlocal early
            ready = progress.plan or (progress.so_far if job.seconds >= LONG_WAIT else None)
            if ready is not None and early is None and self.is_wanted(job):
                early = self._unkept = Solution(ready, tables, is_early=True)
                job.offer(early, Ready.INCOMPLETE if ready.rationed else Ready.TENTATIVE)
            job.report(_progress_text(progress, problem))

        job.report(say("Planning"))
        plan = solve(
            problem,
            time_limit=request.time_limit,
            cache=self.cache,
            progress=report,
            cancel=job.cancel,
            previous=previous if job.key == request else None,
        )
        solution = Solution(plan, tables) if early is None else early.completed(plan)
        self._keep(request, solution, job)
        return solution

    def _keep(self, request: Request, solution: Solution, job: Job[Any]) -> None:
        problem = solution.plan.problem
        room = _KEPT_ITEM_PERIODS // (len(problem.items) * problem.periods)
        with self._lock:
            if self.is_wanted(job):
                self._latest = (request.sliders, solution.plan)
            if not job.cancel.is_set():
                self._solutions[request] = solution
            elif self.is_wanted(job):
                self._unkept = solution
            while len(self._solutions) > min(max(room, 2), _KEPT_PLANS):
                self._solutions.popitem(last=False)

    def _start(self, request: Request) -> Job[Solution]:
        """Whatever is running gives way: the planner is waiting for this one."""
        if self._current is not None:
            self._current.cancel.set()
        self.jobs.drop_running()
        for solution in (*self._solutions.values(), self._unkept):
            if solution is not None:
                solution.jobs.drop_running()
        self._current = Job(lambda job: self.solution(request, job), request)
        return self._current


def _progress_text(progress: Progress, problem: Problem) -> str:
    best = ""
    if progress.cost is not None:
        amount = wording.money(round(progress.cost), problem)
        best = say("best so far {amount}", amount=amount)
        if progress.gap:
            best = say(
                "best so far {amount}, within {gap} of the cheapest",
                amount=amount,
                gap=gap_in_percent(progress.gap),
            )
    return joined(" · ", [say(progress.stage), best])
