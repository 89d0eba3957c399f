"""The arrays that the optimiser passes around, and their rows. Periods count from 0 here."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# Rows of an item's figures. The first two are the ones with floors, in the order of `Floor`.
ISSUED, CLOSING, STORED, PAID = range(4)

# Rows of an item's terms: the rate on each figure, the two floors, the rate on each unit below
# them, and the range of what may be stored. The rate on ISSUED is on the units not issued.
FLOORS, PENALTIES, MOST_STORED, LEAST_STORED = 4, 6, 8, 9
TERM_ROWS = 10

# In place of a penalty: the fewest units below this floor, before all else or next after that.
FIRST, SECOND = -1.0, -2.0


class Column(NamedTuple):
    """One item's plan: its figures by period, and its packs by offer and period of ordering."""

    figures: Floats
    packs: Ints


class Answer(NamedTuple):
    """The best plan found for an item on some terms. No plan beats it by more than `doubt`."""

    column: Column
    doubt: float
