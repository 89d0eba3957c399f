"""What to move between sites now: a function of a plan, one item at a time."""

from planner.transfers.planning import ItemTransfers, move_batch, transfers_of
from planner.transfers.values import Holder, Parcel, Position, Reason, Transfer

__all__ = [
    "Holder",
    "ItemTransfers",
    "Parcel",
    "Position",
    "Reason",
    "Transfer",
    "move_batch",
    "transfers_of",
]
