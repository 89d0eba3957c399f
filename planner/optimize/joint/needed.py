"""What it would take, with fees paid and minimum values reached."""

from dataclasses import replace

import numpy as np

from planner.optimize.joint.search import search
from planner.optimize.joint.task import Joint
from planner.optimize.model.arrays import Column, Floats
from planner.optimize.model.params import Effort
from planner.optimize.model.requirements import Objective
from planner.optimize.stages.least import Enough, Least
from planner.optimize.stages.needed import Needs


class JointNeeds(Needs):
    def __init__(self, joint: Joint) -> None:
        super().__init__(joint.parts, joint.alone)
        self._joint = joint

    def _least(self, effort: Effort) -> Least:
        return _JointLeast(self._joint, effort, self.proofs)


class _JointLeast(Least):
    def __init__(self, joint: Joint, effort: Effort, proofs: list[list[Column]]) -> None:
        super().__init__(joint.parts, joint.alone, effort, proofs)
        self._joint, self._committed = joint, self._rows.in_users_units(joint.committed_use)

    def _search_afresh(
        self, limits: Floats, objective: Objective, base: Floats | float, known: Enough | None
    ) -> Enough | None:
        joint = replace(self._joint, parts=self._parts.afresh())
        pool, everyone = joint.parts.pool, joint.parts.instance.everyone
        task = joint.task(self._rows.in_own_units(limits), objective)
        if objective.stretch is not None:
            grown_from = self._rows.in_own_units(base + joint.parts.no_duals)
            allowed = np.where(objective.stretch > 0, grown_from, task.relaxed.allowed)
            task = replace(task, relaxed=replace(task.relaxed, allowed=allowed))
        start = pool.add(everyone, self._alone if known is None else known.columns)
        found = search(task, start, self._effort)
        if found.choice is None:
            return None
        columns = [pool.columns[number] for number in found.choice]
        return Enough(self._use(columns), columns, found.duals)

    def _use(self, columns: list[Column]) -> Floats:
        orders = self._joint.orders
        fees = orders.fees(orders.ordered(np.vstack([column.packs for column in columns])))
        paid = self._rows.pays_fees @ fees.sum(axis=0)
        return super()._use(columns) + self._rows.in_users_units(paid)
