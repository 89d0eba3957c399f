"""What it would take to end rationing, in words."""

from dataclasses import dataclass
from math import ceil

from planner import words
from planner.domain import Limit, Needed, Problem, Resource, committed_plan, whole_run
from planner.domain.limits import OVERALL_BUDGET, WAREHOUSE, storage_by_period
from planner.reports import wording
from planner.words import capital, joined, listing, phrase, say

_OVERALL = {OVERALL_BUDGET: phrase("the budget"), WAREHOUSE: phrase("the warehouse")}


@dataclass(frozen=True, slots=True)
class _Rise:
    """A limit that has to grow."""

    name: str
    resource: Resource
    allowed: float
    needed: float


def limit_name(limit: Limit) -> str:
    if limit.zone:
        return say("the storage zone {zone}", zone=limit.zone)
    if limit.name in _OVERALL:
        return say(_OVERALL[limit.name])
    if limit.fund:
        return say("the fund {fund}", fund=words.shown(limit.name))
    return say("the {budget}", budget=words.small(limit.name))


def too_small(problem: Problem, needed: Needed) -> str:
    """Which limits are in the way and by how much; empty where no figure is known."""
    rises = _rises(problem, needed)
    if not rises:
        return ""
    if len(rises) > 3:
        names = wording.short_listing([rise.name for rise in rises])
        return capital(say("{limits} are too small.", limits=names))
    parts = [
        say(
            "{limit} is {amount} too small",
            limit=rise.name,
            amount=wording.at_least(rise.needed - rise.allowed, rise.resource, problem),
        )
        for rise in rises
    ]
    return joined("", [capital(listing(parts) if _as_a_set(needed) else _alternatives(parts)), "."])


def what_it_would_take(problem: Problem, needed: Needed) -> str:
    """The remedy, with amounts that work; empty where no limit has to grow."""
    parts = [
        say(
            "{limit} to {amount}",
            limit=rise.name,
            amount=wording.at_least(rise.needed, rise.resource, problem),
        )
        for rise in _rises(problem, needed)
    ]
    if len(parts) < 2:
        return say("Raise {limit}.", limit=parts[0]) if parts else ""
    if not _as_a_set(needed):
        return say("Raise {limits}: either is enough.", limits=_alternatives(parts))
    if len(parts) == 2:
        return say("Raise {limits}: neither is enough alone.", limits=parts)
    return say("Raise {limits}: none of them is enough alone.", limits=parts)


def _alternatives(parts: list[str]) -> str:
    first, *rest = parts
    return say("{first}, or {second}", first=first, second=_alternatives(rest)) if rest else first


def least_that_works(problem: Problem, needed: Needed) -> dict[Resource, float]:
    """Amounts for the sliders that leave no avoidable shortfall, and the warehouse not overfull.

    There are none where a limit that has no slider must grow too.
    """
    if needed.obstacles:
        return {}
    amounts = {} if needed.budget is None else {Resource.BUDGET: needed.budget}
    if needed.warehouse is not None:
        run = whole_run(problem)
        held = max(storage_by_period(run, [committed_plan(item) for item in run.items]))
        amounts[Resource.STORAGE] = max(needed.warehouse, held)
    return {resource: _rounded_up(amount) for resource, amount in amounts.items()}


def _rounded_up(amount: float) -> float:
    step = 100 if amount > 1e3 else 1_000_000
    return ceil(round(amount * step, 4)) / step


def _as_a_set(needed: Needed) -> bool:
    return needed.together or bool(needed.obstacles)


def _rises(problem: Problem, needed: Needed) -> list[_Rise]:
    overall = [
        (OVERALL_BUDGET, Resource.BUDGET, problem.budget, needed.budget),
        (WAREHOUSE, Resource.STORAGE, problem.warehouse, needed.warehouse),
    ]
    rises = [
        _Rise(say(_OVERALL[name]), resource, allowed, enough)
        for name, resource, allowed, enough in overall
        if allowed is not None and enough is not None and enough > allowed
    ]
    # A zone is one limit in each period, and is named once, with the largest amount.
    obstacles: dict[str, _Rise] = {}
    for use in needed.obstacles:
        name = limit_name(use.limit)
        if name not in obstacles or use.used > obstacles[name].needed:
            obstacles[name] = _Rise(name, use.limit.resource, use.limit.allowed, use.used)
    return [*rises, *obstacles.values()]
