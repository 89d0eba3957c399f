"""Confirming all of period 1's transfers."""

from dataclasses import dataclass, replace

from planner.domain import Plan
from planner.tables import Tables
from planner.tables.faults import refusal
from planner.tables.site_edits import with_decisions
from planner.transfers.moves import Move, moves_of
from planner.words import say


@dataclass(frozen=True)
class Confirmed:
    """`moves` include those that were confirmed before."""

    tables: Tables
    moves: list[Move]


def confirm_transfers(tables: Tables, plan: Plan) -> Confirmed:
    """Raises InputError unless the plan is for several sites."""
    if plan.problem.district is None:
        remedy = say("Give Demand or History a column Site, and plan all sites together.")
        raise refusal("", say("There are no sites to transfer between."), remedy)
    moves = moves_of(plan)
    tables = with_decisions(tables, (move.confirmed() for move in moves if not move.is_confirmed))
    return Confirmed(tables, [replace(move, is_confirmed=True) for move in moves])
