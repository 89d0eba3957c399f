"""From a choice to a plan: replayed in the ledger, and audited."""

from dataclasses import replace
from math import isclose

from planner.domain import AuditError, Plan, audit
from planner.optimize.model.arrays import Bools, Ints
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.shortfalls import shortfalls_of
from planner.optimize.stages.unavoidable import Alone


def audited_plan(
    parts: Decomposition,
    alone: Alone,
    choice: Ints,
    bound: float | None = None,
    lacks_money: Bools | None = None,
) -> Plan:
    """Of the whole run. A rationed choice has no `bound`, and says where it `lacks_money`."""
    problem, columns = parts.instance.problem, parts.pool.columns
    chosen = zip(parts.pricer.entries, problem.items, choice.tolist(), strict=True)
    plan = Plan(
        problem,
        items=tuple(entry.item_plan(item, columns[at]) for entry, item, at in chosen),
        shortfalls=tuple(shortfalls_of(parts, alone, choice, lacks_money)),
        rationed=lacks_money is not None,
        cut_short=parts.run.clock.cut_short,
    )
    if bound is not None:
        bound *= 10.0**parts.instance.units.money
        # The ledger adds up in another order, which can differ in the last binary digit.
        is_same = isclose(bound, plan.total_cost, rel_tol=1e-11, abs_tol=1e-9)
        plan = replace(plan, bound=plan.total_cost if is_same else bound)
    if breaches := audit(plan):
        raise AuditError("The plan failed its audit: " + "; ".join(breaches[:5]))
    return plan
