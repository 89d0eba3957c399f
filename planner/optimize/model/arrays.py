"""The arrays that the optimiser passes around, and their rows. Periods count from 0 here."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# Rows of an item's *figures*. The first two are the ones with floors, in the order of `Floor`.
FIGURES = 4
ISSUED, CLOSING, STORED, PAID = range(FIGURES)


class Column(NamedTuple):
    """One item's plan: its figures by period, and its packs by offer and period of ordering.

    A solve makes tens of thousands, and bytes are quicker than arrays to cut, compare and join.
    """

    figure_bytes: bytes
    pack_bytes: bytes

    @classmethod
    def of(cls, figures: Floats, packs: Ints) -> "Column":
        return cls(figures.astype(np.float64).tobytes(), packs.astype(np.int64).tobytes())

    @property
    def figures(self) -> Floats:
        return np.frombuffer(self.figure_bytes).reshape(FIGURES, -1)

    @property
    def packs(self) -> Ints:
        return np.frombuffer(self.pack_bytes, np.int64).reshape(-1, self.figures.shape[1])


class Answer(NamedTuple):
    """The best column found on some terms, and the pricing gap: none beats it by more."""

    column: Column
    gap: float


def cut_into_bytes(rows: Floats | Ints, firsts: Ints | None = None) -> list[bytes]:
    """The bytes of each row, or of each run of rows from one of the `firsts` to the next."""
    firsts = np.arange(len(rows) + 1) if firsts is None else firsts
    whole, ends = rows.tobytes(), (firsts * rows[:1].nbytes).tolist()
    return [whole[start:end] for start, end in pairwise(ends)]
