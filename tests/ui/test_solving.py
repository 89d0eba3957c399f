from threading import Event

import pytest

from planner.domain import Plan
from planner.tables import Adjustments, InputError, set_setting
from planner.ui import solving
from planner.ui.jobs import Jobs
from planner.ui.solving import Request, Solver


class HeldSolver:
    """Stands in for `solve`, and runs until it is let go or cancelled."""

    def __init__(self):
        self.calls, self.free = [], Event()

    def __call__(self, problem, *, cancel, time_limit, **_):
        self.calls.append((problem.budget, time_limit))
        while not (self.free.is_set() or cancel.wait(0.005)):
            pass
        return Plan(problem, (), cut_short=cancel.is_set())


@pytest.fixture
def held(monkeypatch):
    monkeypatch.setattr(solving, "solve", held := HeldSolver())
    yield held
    held.free.set()


def at_budget(workspace, budget):
    return Request.of(workspace.state.tables, Adjustments(budget=budget))


def test_going_back_to_a_plan_does_not_solve_again(workspace, held):
    held.free.set()
    solver = Solver()
    found = [solver.request(at_budget(workspace, budget)).result() for budget in (1, 1, 2, 1)]
    assert [budget for budget, _ in held.calls] == [1, 2]
    assert found[0] is found[3]
    assert found[2].tables.setting("Budget") == 2


def test_a_plan_that_was_overtaken_is_cancelled_and_never_reused(workspace, held):
    solver = Solver()
    first = solver.request(at_budget(workspace, 1))
    solver.request(at_budget(workspace, 2))
    assert first.result().plan.cut_short
    assert not solver.is_wanted(first)
    held.free.set()
    assert not solver.request(at_budget(workspace, 1)).result().plan.cut_short


def test_a_cancelled_plan_stays_until_a_longer_search_is_asked_for(workspace, held):
    solver, request = Solver(), at_budget(workspace, 1)
    solver.request(request).cancel.set()
    assert solver.request(request).result().plan.cut_short
    held.free.set()
    solver.request_longer(request)
    assert not solver.request(request).result().plan.cut_short
    assert held.calls == [(1, 60), (1, 600)]


def test_side_work_gives_way_to_a_new_plan(workspace, held):
    held.free.set()
    solver = Solver()
    solution = solver.request(at_budget(workspace, 1)).result()
    side = solution.jobs.start("risk", lambda job: job.cancel.wait(30))
    solver.request(at_budget(workspace, 2))
    assert side.result() is True
    assert solution.jobs.started("risk") is None


def test_faults_reach_whoever_waits(workspace):
    request = Request.of(set_setting(workspace.state.tables, "Budget", "lots"), Adjustments())
    with pytest.raises(InputError, match="Budget"):
        Solver().request(request).result()


def test_a_job_runs_once_for_its_key():
    jobs = Jobs()
    first = jobs.start("curve", lambda job: job.cancel.wait(30), key=1)
    assert jobs.start("curve", lambda _: "again", key=1) is first
    assert jobs.start("curve", lambda _: "other", key=2).result() == "other"
    assert first.result() is True
