"""Which member's lots a group of equivalent items uses when."""

from math import inf, nan

import pandas as pd

from planner.domain import ItemPlan, Plan
from planner.domain.ledger import issues_by_batch
from planner.reports import wording
from planner.reports.sheet import Sheet
from planner.words import phrase, say

GROUP = phrase("Equivalent group")
_COLUMNS = (
    *(GROUP, phrase("Item"), phrase("Name"), phrase("Counts as"), phrase("Source")),
    *(phrase("Lot or supplier"), phrase("Arrives"), phrase("Quantity"), phrase("Expired")),
)


def members_used(plan: Plan, group: str | None = None) -> pd.DataFrame:
    """A row a lot or delivery, in the member's own units, with a column for each period's use."""
    chosen = (each for each in plan.items if each.item.members and group in (None, each.item.code))
    rows = [row for each in chosen for row in _rows(each)]
    frame = pd.DataFrame(rows, columns=[*_COLUMNS, *wording.labels(plan.problem.calendar)])
    return frame.astype({"Arrives": "Int64"})


def group_sheets(plan: Plan) -> list[Sheet]:
    if not any(item.members for item in plan.problem.items):
        return []
    note = say("The units of each lot or delivery that are used in each period.")
    formats = dict.fromkeys(wording.labels(plan.problem.calendar), "#,##0.0")
    return [Sheet(say("Equivalent items"), members_used(plan), note, formats)]


def _rows(plan: ItemPlan) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    lots = zip(plan.batches, plan.members_of_batches, issues_by_batch(plan), strict=True)
    for batch, code, used in sorted(lots, key=lambda lot: (lot[0].expires or inf, lot[0].arrives)):
        member = plan.item.member(code)
        about = (plan.item.code, code, member.item.name, member.counts_as, say(batch.source))
        units = [each / member.counts_as for each in (batch.quantity, batch.expired, *used)]
        rows.append((*about, batch.name, batch.arrives or None, *(n or nan for n in units)))
    return rows
