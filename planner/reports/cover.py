"""The item × period grid of how long stock lasts, and what state it is in."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from planner.domain import LedgerRow, Plan, Ved
from planner.reports import wording
from planner.words import phrase

EXCESS_DAYS = 180
COVER_HELP = phrase(
    "Cover is the closing stock in periods of the item's average demand. Short is below the "
    "service level. Empty is nothing left at the end of the period. Excess is more than "
    "{excess_days} days of demand on top of the safety stock.",
    excess_days=EXCESS_DAYS,
)


class State(StrEnum):
    """Where several apply, the first is shown."""

    SHORT = phrase("Short")
    BELOW_SAFETY_STOCK = phrase("Below safety stock")
    EXPIRING = phrase("Expiring")
    EMPTY = phrase("Empty")
    EXCESS = phrase("Excess")
    FINE = phrase("Fine")


@dataclass(frozen=True)
class CoverGrid:
    """Each frame has a row for each item code, the worst first.

    `states` and `cover` have a column a period, and `cover` is NaN for an item with no demand.
    `items` has Name and VED. `ever` has a column a state: whether it applies to the item in any
    period, even one that shows a worse state. Fine applies only to an item that is so throughout.
    """

    states: pd.DataFrame
    cover: pd.DataFrame
    items: pd.DataFrame
    ever: pd.DataFrame

    @property
    def counts(self) -> dict[State, int]:
        """How many items are in each state at some time; fine ones are so throughout."""
        return {state: int(self.ever[state].sum()) for state in State}

    def find(
        self, search: str = "", states: Collection[State] = (), classes: Collection[Ved] = ()
    ) -> list[str]:
        """The codes of the items that match, the worst first. An empty filter lets all through."""
        text = (self.items.index.to_series() + " " + self.items["Name"]).str.casefold()
        keep = text.str.contains(search.strip().casefold(), regex=False)
        if states:
            keep &= self.ever[list(states)].any(axis=1)
        if classes:
            keep &= self.items["VED"].isin([str(ved) for ved in classes])
        return list(self.items.index[keep])


def cover_grid(plan: Plan) -> CoverGrid:
    problem, items = plan.problem, plan.problem.items
    shape = (len(items), problem.periods)
    ledgers = np.array([value for each in plan.items for row in each.ledger for value in row])
    ledger = dict(
        zip(LedgerRow._fields, np.moveaxis(ledgers.reshape(*shape, -1), 2, 0), strict=True)
    )
    closing = ledger["closing"]
    safety = np.array([item.safety_floors[: problem.periods] for item in items])
    average = (ledger["issued"] + ledger["short"]).mean(axis=1, keepdims=True)
    conditions = [
        ledger["issued"] < np.array([item.service_floors for item in items]),
        closing < safety,
        ledger["expired"] > 0,
        (closing == 0) & (average > 0),
        closing - safety > average * EXCESS_DAYS / problem.calendar.days_per_period,
    ]
    ranks = np.select(conditions, range(len(conditions)), default=len(conditions))
    worst = ranks.min(axis=1, keepdims=True)
    classes = [list(Ved).index(item.ved) for item in items]
    order = np.lexsort(((ranks == worst).argmax(axis=1), classes, worst[:, 0]))
    cover = np.divide(closing, average, out=np.full(shape, np.nan), where=average > 0)
    names = np.array([str(state) for state in State], dtype=object)
    index = pd.Index([item.code for item in items], name=phrase("Item"))
    labels = wording.labels(problem.calendar)
    details = {
        phrase("Name"): [item.name for item in items],
        "VED": [str(item.ved) for item in items],
    }
    ever = [*(condition.any(axis=1) for condition in conditions), worst[:, 0] == len(conditions)]
    return CoverGrid(
        states=pd.DataFrame(names[ranks], index, labels).iloc[order],
        cover=pd.DataFrame(cover, index, labels).iloc[order],
        items=pd.DataFrame(details, index).iloc[order],
        ever=pd.DataFrame(dict(zip(names, ever, strict=True)), index).iloc[order],
    )
