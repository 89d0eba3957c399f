"""Matching item codes between tables, and naming the likely typo where they do not match."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from planner.tables.building.rows import Row, Rows
from planner.tables.schema import DEMAND, HISTORY, INPUT
from planner.tables.text import closest, name_key
from planner.words import say, sentences

# Beyond this the files do not belong together, and guesses would only be slow.
_MOST_GUESSES = 200
_FEW = 5


def one_row_each(rows: Rows) -> dict[str, Row]:
    first_rows: dict[str, Row] = {}
    for row in rows:
        if row.item and (first := first_rows.setdefault(row.item, row)) is not row:
            is_offer = rows.content.name == INPUT and row.text("Supplier") != first.text("Supplier")
            remedy = (
                say("Keep one row for it, and list its suppliers in Offers.")
                if is_offer
                else say("Keep one row for it.")
            )
            row.repeats(first, "Item", say("Item {item}", item=row.item), remedy)
    return first_rows


def rows_by_item(rows: Rows) -> dict[str, list[Row]]:
    grouped = defaultdict(list)
    for row in rows:
        if row.item:
            grouped[row.item].append(row)
    return dict(grouped)


def match_codes(items: Mapping[str, Row], needs: Mapping[str, Row], others: Iterable[Rows]) -> None:
    """`needs` has each item's row of Demand, or else of History. One typo is one fault."""
    unlisted = {code: row for code, row in needs.items() if code not in items}
    without_need = [code for code in items if code not in needs]
    explained, twins, listed = set(unlisted), _Candidates(unlisted), _Candidates(items)
    # Among few strays, even a slight likeness is telling.
    least_score = 30 if len(unlisted) <= _FEW else 75
    for number, code in enumerate(without_need):
        twin = twins.likeliest(code, least_score) if number < _MOST_GUESSES else None
        if twin is None and len(without_need) == len(unlisted) == 1:
            twin = next(iter(unlisted))
        if twin is None:
            items[code].error(
                "Item",
                say(
                    "Item {code} has no figures in {demand} or {history}.",
                    code=code,
                    demand=say(DEMAND),
                    history=say(HISTORY),
                ),
                say("Add its demand, with 0 where none is needed, or remove the item."),
            )
        else:
            _report_pair(items[code], unlisted.pop(twin), items)
    strangers = [*unlisted.values()]
    for rows in others:
        unknown = {r.item: r for r in reversed(list(rows)) if r.item and r.item not in items}
        strangers += [row for code, row in reversed(unknown.items()) if code not in explained]
    for number, row in enumerate(strangers):
        near = listed.likeliest(row.item, 60) if number < _MOST_GUESSES else None
        row.error(
            "Item",
            sentences(
                say("Item {item} is not in {table}.", item=row.item, table=say(INPUT)),
                say("It may be {near}.", near=near) if near else "",
            ),
            say(
                "Correct the code, add the item to {input}, or remove its rows here.",
                input=say(INPUT),
            ),
        )


def _report_pair(listed: Row, needed: Row, items: Mapping[str, Row]) -> None:
    """Blame the side that looks mistyped: Input data's, where its code is out of sequence."""
    codes = list(items)
    position = codes.index(listed.item)
    around = codes[max(0, position - 1) : position + 2]
    mended = [needed.item if code == listed.item else code for code in around]
    wrong, right = needed, listed
    if _in_sequence(mended) and not _in_sequence(around):
        wrong, right = listed, needed
    here, there = wrong.rows.content.name, right.rows.content.name
    place = right.place("Item")
    wrong.error(
        "Item",
        say(
            "Item {item} is not in {there}. It is probably {other} ({sheet}, {cell}), which is "
            "not in {here}.",
            item=wrong.item,
            there=say(there),
            other=right.item,
            sheet=place.sheet,
            cell=place.cell,
            here=say(here),
        ),
        say("Use the same code in both tables."),
    )


def _in_sequence(codes: list[str]) -> bool:
    return codes == sorted(codes, key=lambda code: (len(code), code))


class _Candidates:
    """The codes that a mistyped one may have been meant as."""

    def __init__(self, codes: Collection[str]) -> None:
        self._codes = codes

    def likeliest(self, code: str, least_score: float) -> str | None:
        same = self._by_loose_form.get(_loose(code))
        return same if same in self._codes else closest(code, self._codes, least_score)

    @cached_property
    def _by_loose_form(self) -> dict[str, str]:
        return {_loose(code): code for code in self._codes}


def _loose(code: str) -> str:
    """Without what a spreadsheet or a typist may have added or dropped."""
    return name_key(code.removesuffix(".0")).lstrip("0")
