"""Which items are equivalent, and what each counts as."""

from collections.abc import Mapping

from planner.tables.building.rows import Row
from planner.tables.faults import quoted
from planner.tables.schema import COUNTS_AS, EQUIVALENT_GROUP, EQUIVALENT_TO, INPUT
from planner.tables.text import as_text, closest, unaccented
from planner.words import say

# By the group's name: each member's code, with the units of the group in one of its own.
Groups = dict[str, dict[str, int]]
_Node = tuple[str, str]


def groups_of(items: Mapping[str, Row]) -> Groups:
    """Items that are linked in any way, by a chain or a circle too, are one group."""
    rows = next(iter(items.values())).rows if items else None
    if rows is None or not any(map(rows.has, (EQUIVALENT_GROUP, EQUIVALENT_TO, COUNTS_AS))):
        return {}
    leaders: dict[_Node, _Node] = {}

    def leader(node: _Node) -> _Node:
        while (above := leaders.setdefault(node, node)) != node:
            leaders[node] = node = leaders[above]
        return node

    for code, row in items.items():
        if name := row.text(EQUIVALENT_GROUP):
            leaders[leader(("item", code))] = leader(("group", "".join(unaccented(name).split())))
        if other := _named_item(row, items):
            leaders[leader(("item", code))] = leader(("item", other))
    linked: dict[_Node, list[Row]] = {}
    for code, row in items.items():
        if ("item", code) in leaders:
            linked.setdefault(leader(("item", code)), []).append(row)
        elif _counts_as(row) != 1:
            what = say("Counts as is not used for {items}, since no other item is equivalent.")
            row.warn(COUNTS_AS, what, say("Fill in Equivalent group, or clear it."))
    return {
        _name(members, items): {row.item: _counts_as(row) for row in members}
        for members in linked.values()
    }


def _named_item(row: Row, items: Mapping[str, Row]) -> str:
    other = row.text(EQUIVALENT_TO)
    if not other or other in items:
        return "" if other == row.item else other
    near = closest(other, items, 60)
    what = say("Item {code} is not in {table}.", code=other, table=say(INPUT))
    remedy = say("Name one item by its code, or clear the cell.")
    row.error(EQUIVALENT_TO, what, say("It may be {other}.", other=near) if near else remedy)
    return ""


def _counts_as(row: Row) -> int:
    units = row.number(COUNTS_AS)
    if units is None or (units >= 1 and units.is_integer()):
        return int(units or 1)
    remedy = say("Enter a whole number above 0: count in the smallest member, which is then 1.")
    row.error(COUNTS_AS, say("Counts as is {units}.", units=as_text(units)), remedy)
    return 1


def _name(members: list[Row], items: Mapping[str, Row]) -> str:
    """The group's own, or else the code of the item that the others point to."""
    named = next((row for row in members if row.text(EQUIVALENT_GROUP)), None)
    if named is None:
        ends = (row for row in members if row.text(EQUIVALENT_TO) in ("", row.item))
        return next(ends, members[0]).item
    name = named.text(EQUIVALENT_GROUP)
    if name in items and items[name] not in members:
        what = say("The group {name} is named as an item that is not in it.", name=quoted(name))
        named.error(EQUIVALENT_GROUP, what, say("Put that item in the group, or rename the group."))
    return name
