"""More work on a choice that need not be proven the best, as far as the problem's size allows."""

from planner.optimize.arrays import Ints
from planner.optimize.catalogue import Size
from planner.optimize.exact.scip import Effort
from planner.optimize.together.branching import Proven, branch
from planner.optimize.together.dive import dive_from
from planner.optimize.together.search import Found, relax
from planner.optimize.together.task import Task
from planner.optimize.together.whole import finish

_EXACT, _BRIEF = Effort(nodes=600), Effort(gap=0.002, nodes=60)
_OTHER_SPARES = (0.001, 0.0001)  # Each sends a dive another way.
_MANY_ITEMS = 500


def closer(
    task: Task, found: Found, gap: float, exact_up_to: Size, far: float = 0.01, slight: float = 1e-9
) -> Ints:
    """The best choice for problems up to that size; for others, one within about `gap` of it.

    SCIP has a brief try at a problem of medium size whose choice is still `far` off. A `slight`
    difference in value is worth no branching, and SCIP's try takes ten times as much.
    """
    choice, estimate, size = found.choice, found.estimate, task.catalogue.size

    # The estimate is too high where the programme is not exact, so it does not excuse this.
    if size <= exact_up_to and task.value(choice) > 0:
        exact, bound = finish(task, choice, found.duals, _EXACT)
        choice, estimate = task.better(choice, exact), estimate if exact is None else bound
    if size <= Size.MEDIUM and task.objective.stretch is None:
        choice = dived_again(task, Found(choice, found.duals, estimate), gap, slight / 2)
    if _is_beyond(task, choice, estimate, gap, slight):
        choice = branch(task, Proven(choice, estimate), found.duals, gap).choice
    if exact_up_to < size <= Size.MEDIUM and _is_beyond(
        task, choice, estimate, max(gap, far), 10 * slight
    ):
        choice = task.better(choice, finish(task, choice, found.duals, _BRIEF).choice)
    return choice


def dived_again(task: Task, found: Found, gap: float, slight: float) -> Ints:
    """Other dives, each from the best choice so far, while that is off by more than `slight`."""
    choice = found.choice
    for spare in _OTHER_SPARES[: 1 if len(choice) > _MANY_ITEMS else None]:
        if _is_beyond(task, choice, found.estimate, gap, slight):
            mix = relax(task, choice, gap / 2, found.duals).mix
            if task.value(choice) * (1 - gap / 2) > max(mix.value, 0):
                choice = dive_from(task, mix, choice, choice, gap / 2, spare)
    return choice


def _is_beyond(task: Task, choice: Ints, estimate: float, share: float, amount: float) -> bool:
    value = task.value(choice)
    return value - estimate > max(share * value, amount) and not task.pricer.clock.should_stop()
