"""Transfers as `solve --json` prints them. Scripts rely on these fields: add, never rename."""

from planner.domain import Plan
from planner.transfers.moves import moves_of


def transfers_json(plan: Plan) -> list[dict[str, object]]:
    listed = []
    for move in moves_of(plan):
        fields: dict[str, object] = {
            "item": move.item,
            "from": move.giver,
            "to": move.taker,
            "quantity": move.quantity,
            "reason": move.reason.value,
        }
        known = {
            "lot": move.lot,
            "expires": move.expires,
            "expiry_date": move.expiry_date and move.expiry_date.isoformat(),
            "confirmed": move.is_confirmed,
        }
        listed.append(fields | {name: value for name, value in known.items() if value})
    return listed
