"""Offers in other currencies, and the rates that bring them to the plan's."""

from collections.abc import Iterable

from planner.tables.building.rows import Row, Rows
from planner.tables.faults import quoted
from planner.tables.schema import CURRENCY, RATES_TABLE, SETTINGS
from planner.tables.units import CURRENCY_SIGNS
from planner.words import say


class Currencies:
    """With no setting, the plan's currency is the one that offers name and that has no rate.

    `quoted_in` has each offer's currency, and "" for one that names none.
    """

    def __init__(self, rows: Rows, stated: str, quoted_in: Iterable[str]) -> None:
        self._rows: dict[str, Row] = {}
        for row in rows:
            code = _code(row.text(CURRENCY))
            if code and (first := self._rows.setdefault(code, row)) is not row:
                subject = say("The currency {currency}", currency=code)
                row.repeats(first, CURRENCY, subject, say("Keep one rate for it."))
            if row.number("Rate") == 0:
                remedy = say("Enter what one of it costs in the plan's currency.")
                row.error("Rate", say("The rate is 0."), remedy)
        codes = dict.fromkeys(map(_code, quoted_in))
        unrated = [code for code in codes if code not in self._rows]
        self._own, self._reported = {"", _code(stated)}, set[str]()
        self.plans = stated
        is_dollar = stated == "$" and set(unrated).isdisjoint(CURRENCY_SIGNS.values())
        if is_dollar and len(set(unrated) - {"", "$"}) == 1:
            self._own.update(unrated)
        elif not stated and unrated and (not rows or len(unrated) == 1):
            self.plans = next(filter(None, unrated), "")
            self._own.add(self.plans)
        if self.plans not in CURRENCY_SIGNS.values():
            self._own.add("$")
        # A store that buys in one currency shows what it has set, as any other does.
        self.shown = self.plans if rows else stated
        if (own := self._rows.get(_code(stated))) and own.number("Rate") not in (None, 0, 1):
            what = say("{currency} is the plan's own currency.", currency=stated)
            own.error("Rate", what, say("Enter 1, or remove the row."))

    def of(self, row: Row) -> tuple[str, float]:
        """The row's currency and its rate, or "" and 1 for the plan's own."""
        code = _code(row.text(CURRENCY))
        if code in self._rows and code != _code(self.plans):
            return code, self._rows[code].number("Rate") or 1.0
        if code not in self._own and code not in self._reported:
            self._reported.add(code)
            what = say("The currency {currency} has no rate.", currency=quoted(row.text(CURRENCY)))
            remedy = say(
                "Add it to {rates}, with what one of it costs in the plan's currency. If it is "
                "the plan's own, enter it as Currency in {settings}.",
                rates=say(RATES_TABLE),
                settings=say(SETTINGS),
            )
            row.error(CURRENCY, what, remedy)
        return "", 1.0


def _code(text: str) -> str:
    return CURRENCY_SIGNS.get(text, text.upper())
