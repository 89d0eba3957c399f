"""Plans a task's items at given prices for its limits."""

from planner.optimize.arrays import Floats, Ints
from planner.optimize.asking import Priced
from planner.optimize.catalogue import BUDGET_ROW
from planner.optimize.together.task import Task


def price(task: Task, items: Ints, duals: Floats) -> Priced:
    lean = task.is_lean_at(duals)
    return task.pricer.price(items, task.goal, task.objective, thrifty(task, duals), lean=lean)


def thrifty(task: Task, duals: Floats) -> Floats:
    """Where nothing else counts money, count it a little, so that ties go to the cheaper plan."""
    if task.objective.cost or task.objective.spend or duals[BUDGET_ROW]:
        return duals
    scale = task.catalogue.scale
    a_little = 1e-7 * float((duals @ scale or 1) / scale[BUDGET_ROW])
    return duals + a_little * task.catalogue.unit_dual(BUDGET_ROW)
