"""The dive: fix the items that the master splits, hardest first, and mix the others again.

With a budget for each period, an overrun must often be handed on through several periods, which an
LP can do and single swaps cannot.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from planner.optimize.master.restricted import Master, Solution
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import STORED, Floats, Ints
from planner.optimize.model.params import Part
from planner.optimize.model.requirements import NOTHING
from planner.optimize.primal.swaps import improve, nearest, repair

_MOST_STEPS, _FIRST_COLUMNS, _ITEMS_A_PRICING = 40, 400, 100
_SLIM_SPARE, _SPARES = 0.0003, (0.003, 0.02, 0.01, 0.001)  # Each sends a dive another way.
_LITTLE_LEFT, _CHEAP_MARGIN = 0.01, 0.05  # of what there is to gain
_ABOVE_THE_MASTER = (0.003, 0.01, 0.03)  # of each row that grows
_HAIR = 1e-6


def by_diving(task: Task, root: Solution, best: Ints | None, gap: float, dives: int) -> Ints | None:
    """A choice that fits and is nearer to the master's solution than `best`, or else that."""
    if best is None:
        # Where orders are large, a column in between can take more than either extreme.
        ways = list(product(_SPARES, (True, False)))[:dives]
        found = (_dive(task, root, None, gap, *way) for way in ways)
        return next((choice for choice in found if choice is not None), None)
    if task.objective.stretch is None:
        is_near = task.value(best) * (1 - gap) <= max(root.value, 0)
        return best if is_near else _dive(task, root, best, gap, _SLIM_SPARE)
    # Swaps round a least limit badly, so look for a fit just above the master's value.
    for margin in _ABOVE_THE_MASTER:
        grown = (task.allowed + task.stretch * root.value) * (1 + margin * (task.stretch > 0))
        if (within := replace(task, allowed=grown, objective=NOTHING)).fits(best):
            break
        best = task.better(best, by_diving(within, root, None, gap, dives))
    return best


def _dive(
    task: Task, root: Solution, start: Ints | None, gap: float, spare: float, blending: bool = True
) -> Ints | None:
    """With no `start` to retreat to, it prices new columns instead, and ends at the first fit."""
    best, base = start, root.choice if start is None else start
    gain = 1.0 if start is None else task.value(start) - root.value
    master = Master.for_diving(task, base, gain, spare)
    master.offer(np.union1d(root.columns, nearest(task, root.choice, root.duals, _FIRST_COLUMNS)))

    def solved() -> Solution | None:
        return master.solve(3, lambda _: _LITTLE_LEFT * gain)

    for step in range(_MOST_STEPS):
        if (latest := solved()) is None or task.run.clock.should_stop():
            break
        if start is None and (latest.overruns or step % max(2, len(base) // _ITEMS_A_PRICING) == 0):
            task.price(task.everyone, latest.duals)
            latest = solved() or latest
        elif latest.overruns and step:
            master.retreat()
            latest = solved() or latest
        value = float(task.candidates.value_of[latest.columns] @ latest.weights)
        if best is not None and (latest.overruns or value >= task.value(best) * (1 - gap / 2)):
            break
        choice, errors = _nearest_choice(task, latest, blending)
        is_last = latest.overruns or not errors.any()
        # A repair that fails takes longer than a step, and a full one much longer.
        if is_last or step % 2 or task.fits(choice):
            repaired = repair(task, choice, root.duals, quick=not is_last and step % 8 < 7)
            if best is None and (is_last or repaired is not None):
                return repaired
            if best is not None and repaired is not None:
                best = task.better(best, improve(task, repaired, root.duals))
        if best is not None:
            left = task.value(best) - value
            if is_last or left <= max(gap * task.value(best), _LITTLE_LEFT * gain):
                break
            overrun = np.maximum(task.pool.total_use(choice) - task.capacity, 0)
            if overrun @ latest.duals < _CHEAP_MARGIN * left:
                master.hold_back(2 * overrun)
        master.fix(choice[errors >= errors.max() / 2])
    return best


def _nearest_choice(task: Task, solution: Solution, blending: bool) -> tuple[Ints, Floats]:
    """And by item, how far its column is from the mix, with the rows at their duals."""
    pool, split = task.pool, np.flatnonzero(solution.rival_weight)
    choice, errors = solution.choice.copy(), np.zeros(len(solution.choice))
    is_split = np.isin(pool.owner[solution.columns], split)
    columns = solution.columns[is_split]
    weights = (split[:, None] == pool.owner[columns]) * solution.weights[is_split]
    figures = np.einsum("ic,cft->ift", weights, pool.figures[columns])
    options = choice[None, split]
    if blending and len(split) and Part.BLENDS not in task.run.params.off:
        with task.run.statistics.timing(Part.BLENDS) as tally:
            options = np.array([choice[split], _blends(task, split, figures, solution.duals)])
        tally.successes += bool((options[0] != options[1]).any())
    apart = np.abs(pool.use[options] - pool.rows.use(split, figures))
    value_of = task.candidates.value_of
    error = apart @ task.worth(solution.duals)
    error += np.maximum(value_of[options] - weights @ value_of[columns], 0)
    choice[split], errors[split] = np.choose(error.argmin(axis=0), options), error.min(axis=0)
    return choice, errors


def _blends(task: Task, items: Ints, figures: Floats, duals: Floats) -> Ints:
    """The leanest columns that issue and keep as much as the mix, and store one order more at most.

    Priced columns are extremes: all of a floor or none, all bought early or all late. Where packs
    are small, the plan in between is real too, but for rounding.
    """
    required, arrays = task.required, task.pool.instance.arrays
    orders, firsts = arrays.pack * arrays.fewest, arrays.first_offer
    lots = np.array([orders[firsts[item] : firsts[item + 1]].max(initial=1) for item in items])
    guide, most = required.guide.copy(), required.most_stored.copy()
    guide[items] = np.floor(figures[:, :STORED] + _HAIR)
    most[items] = np.minimum(most[items], np.ceil(figures[:, STORED] - _HAIR) + lots[:, None] - 1)
    following = replace(required, guide=guide, most_stored=most)
    return replace(task, required=following, objective=NOTHING).price(items, duals).columns
