"""How much of a lot or an open order counts: by its status, its packs, and what has come."""

from collections.abc import Iterator, Mapping, Sequence

from planner.tables.faults import quoted, some_of
from planner.tables.numbers import parse_number, significant
from planner.tables.reading.aliases import OUTSTANDING_KEYS
from planner.tables.reading.found import Found
from planner.tables.schema import OPEN_ORDERS, STOCK
from planner.tables.tables import Origin
from planner.tables.text import Cell, as_text, name_keys, words
from planner.tables.units import Unit

_LEFT_OUT = {
    OPEN_ORDERS: name_keys(
        "closed, completed, complete, received, delivered, cancelled, canceled, rejected, void, "
        "proposed, draft, cerrado, recibido, entregado, cancelado, anulado, borrador, clôturé, "
        "clôturée, reçu, reçue, livré, livrée, annulé, annulée, brouillon"
    ),
    STOCK: name_keys(
        "quarantine, quarantined, damaged, recalled, blocked, rejected, unusable, expired, "
        "cuarentena, dañado, bloqueado, caducado, vencido, quarantaine, endommagé, bloqué, périmé"
    ),
}
# "Partly received" and "not expired" still count.
_NOT_WHOLLY = frozenset(
    name_keys(
        "not, no, non, pas, be, being, part, partly, partial, partially, parcial, parcialmente, "
        "partiel, partiellement, nearly, almost, soon, when, until"
    )
)


def counted_rows(found: Found, positions: list[int]) -> list[int]:
    """Without the orders that are not coming and the lots that cannot be issued."""
    statuses = list(map(as_text, found.cells("Status")))
    if not statuses:
        return positions
    out = {
        status
        for status in set(statuses)
        if _NOT_WHOLLY.isdisjoint(said := words(status))
        and any(word in _LEFT_OUT[found.table or ""] for word in said)
    }
    if left_out := [position for position in positions if statuses[position] in out]:
        kinds = some_of(list(dict.fromkeys(quoted(statuses[position]) for position in left_out)))
        rows = some_of([str(found.block.rows[position] + 1) for position in left_out])
        subject, why = ("Lots", "usable") if found.table == STOCK else ("Orders", "open")
        what = f"{subject} with the status {kinds} are not {why}, and are left out (row {rows})."
        found.warn(what, "")
    return [position for position in positions if statuses[position] not in out]


def counted_quantities(
    found: Found, columns: Mapping[str, Sequence[Cell]], origins: Sequence[Origin]
) -> Sequence[Cell]:
    counts = {name: columns[name] for name in ("Quantity", "Received") if name in columns}
    if "Pack size" in columns:
        counts = {
            name: list(_in_units(found, cells, columns["Pack size"], origins))
            for name, cells in counts.items()
        }
    return _still_due(found, counts) if "Received" in counts else counts["Quantity"]


def _still_due(found: Found, columns: Mapping[str, Sequence[Cell]]) -> Sequence[Cell]:
    """What has been received is in stock already. A pair that is not two numbers is reported."""
    if found.key_of(OPEN_ORDERS, "Quantity") in OUTSTANDING_KEYS:
        return columns["Quantity"]
    found.notes.append("What has been received is taken off each quantity.")
    return [
        max(0.0, ordered - received)
        if isinstance(ordered, float) and isinstance(received, float)
        else f"{as_text(ordered)} less {as_text(received)}"
        if received
        else ordered
        for ordered, received in zip(columns["Quantity"], columns["Received"], strict=True)
    ]


def _in_units(
    found: Found, cells: Sequence[Cell], sizes: Sequence[Cell], origins: Sequence[Origin]
) -> Iterator[Cell]:
    """Packs are counted by the pack size in their own row, which may differ from lot to lot."""
    for cell, size, origin in zip(cells, sizes, origins, strict=True):
        packs = parse_number(cell) if isinstance(cell, str) else None
        if size is None or not packs or packs.unit is not Unit.PACKS or packs.ambiguous:
            yield cell
        elif isinstance(size, float) and size > 0:
            yield significant(round(packs.value(None) * size, 6))
        else:
            what = f"Pack size is {quoted(as_text(size))}."
            found.error(what, "Enter 1 or more.", origin.place("Pack size").cell)
            yield cell
