"""Which money pays for which item: its own fund's, or the general money."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from math import fsum
from typing import NamedTuple

from planner.domain import PeriodBudget
from planner.domain.booked import BookedLine, charged_by
from planner.tables.building.horizon import Horizon
from planner.tables.building.rows import Row
from planner.tables.faults import quoted
from planner.tables.schema import BUDGETS, FUND
from planner.tables.text import closest
from planner.words import say


class Grant(NamedTuple):
    """A row of Budgets. Its periods may reach beyond the plan's."""

    row: Row
    first: int
    last: int
    amount: float


class Funds:
    def __init__(self, items: Mapping[str, Row]) -> None:
        self._naming: dict[str, Row] = {}
        self._of_item = {
            code: self._naming.setdefault(name.casefold(), row).text(FUND)
            for code, row in items.items()
            if (name := row.text(FUND))
        }

    def of(self, item: str) -> str:
        return self._of_item.get(item, "")

    def budgets(
        self, grants: Sequence[Grant], horizon: Horizon, booked: Sequence[BookedLine]
    ) -> tuple[PeriodBudget, ...]:
        """Rows with a fund and the same range add up, and join each such row that has none."""
        alike: dict[tuple[str, int, int], list[Grant]] = defaultdict(list)
        for grant in grants:
            naming = self._naming.get(grant.row.text(FUND).casefold())
            alike[naming.text(FUND) if naming else "", grant.first, grant.last].append(grant)
        budgets = []
        for (fund, first, last), own in alike.items():
            if last < 1 or first > horizon.periods:
                continue
            lines = [line for line in booked if self.of(line.item) == fund]
            named = [grant for grant in own if grant.row.text(FUND)]
            for parts in [[grant, *named] for grant in own if grant not in named] or [named]:
                spent = fsum(grant.row.number("Spent") or 0.0 for grant in parts)
                amount, charged = (
                    fsum(x.amount for x in parts),
                    charged_by(lines, first, last, spent),
                )
                periods = max(first, 1), min(last, horizon.periods)
                budgets.append(PeriodBudget(*periods, amount, charged, fund))
        for key, row in self._naming.items():
            own = [x for x in grants if x.row.text(FUND).casefold() == key and x.last >= 1]
            if any(grant.amount for grant in own):
                budgets += _uncovered(row.text(FUND), own, horizon)
            else:
                self._report_no_money(row, own, grants)
        return tuple(budgets)

    def _report_no_money(self, row: Row, own: Sequence[Grant], grants: Sequence[Grant]) -> None:
        name = quoted(row.text(FUND))
        what = say("The fund {fund} has no money in {table}.", fund=name, table=say(BUDGETS))
        remedy = say("Give it a row there, or clear Fund so that general money pays.")
        others = {x.row.text(FUND).casefold(): x.row.text(FUND) for x in grants if x.row.text(FUND)}
        if near := closest(row.text(FUND).casefold(), others.keys() - self._naming.keys(), 70):
            remedy = say("If it is {near}, spell it so.", near=quoted(others[near]))
        if own:
            own[0].row.warn("Amount", what, say("Enter its amount, or its items go without."))
        elif grants:
            row.error(FUND, what, remedy)
        else:
            what = say(
                "The fund {fund} has no money in {table}, so only the overall budget limits it.",
                fund=name,
                table=say(BUDGETS),
            )
            row.warn(FUND, what, say("Give it a row there."))


def _uncovered(fund: str, grants: Sequence[Grant], horizon: Horizon) -> Iterator[PeriodBudget]:
    """A fund pays nothing before a row begins. After its last, the periods are next year's."""
    last, label = max(grants, key=lambda grant: grant.last), horizon.timeline.label
    periods = range(1, min(last.last, horizon.periods) + 1)
    for is_paid, run in groupby(periods, lambda t: any(x.first <= t <= x.last for x in grants)):
        if not is_paid:
            own = list(run)
            what = say(
                "The fund {fund} has no row from {first} to {last}, and pays nothing then.",
                fund=quoted(fund),
                first=label(own[0]),
                last=label(own[-1]),
            )
            last.row.warn("From", what, say("Add a row if it has money for those periods."))
            yield PeriodBudget(own[0], own[-1], 0.0, fund=fund)
    if last.last < horizon.periods:
        what = say(
            "The fund {fund} ends with {last}, and does not limit what its items cost after that.",
            fund=quoted(fund),
            last=label(last.last),
        )
        last.row.warn(
            "To", what, say("Add a row for the later periods, with 0 if it pays no more.")
        )
