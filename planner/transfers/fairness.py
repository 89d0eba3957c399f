"""Equal shares, where there is too little for all. A flow cannot say "equal", so it gets quotas."""

import numpy as np

from planner.transfers.network import Flow, Network, Quotas
from planner.transfers.shares import Ints, levelled
from planner.transfers.shelves import Shelves

_MOST_CORRECTIONS = 3


def fair_flow(network: Network, shelves: Shelves) -> Flow:
    """The quotas suppose that any unit can serve anywhere. Dates and struck ways correct them."""
    stock = shelves.movable + shelves.fixed
    sure = shelves.used(shelves.fixed, shelves.now).sum(axis=1)
    buffers = shelves.target - shelves.now
    held = (shelves.used(stock, shelves.target).sum(axis=1) - shelves.now).clip(0)
    usable = int(shelves.movable.sum() + shelves.used(shelves.fixed, shelves.target).sum())
    serving = _Sharing(shelves.now, sure, int(shelves.movable.sum() + sure.sum()))
    topping = _Sharing(buffers, held, usable - int(serving.quotas.sum()), may_fall=True)
    beyond = _shares_of_deliveries(shelves)
    flow = network.solve(Quotas(serving.quotas, topping.quotas, beyond))
    for _ in range(_MOST_CORRECTIONS):
        if not any([serving.correct(flow.served), topping.correct(flow.buffered)]):
            break
        flow = network.solve(Quotas(serving.quotas, topping.quotas, beyond))
    return flow


class _Sharing:
    """With `may_fall`, what the holders have gives way evenly if the total is below it."""

    def __init__(self, needs: Ints, have: Ints, total: int, *, may_fall: bool = False) -> None:
        self._needs, self._have, self._most, self._may_fall = needs, have, needs, may_fall
        self.quotas = self._shared(total)

    def correct(self, filled: Ints) -> bool:
        """Whether the quotas have changed, since a flow could not fill them."""
        before, is_short = self.quotas, filled < self.quotas
        if not is_short.any():
            return False
        if filled.sum() >= before.sum():
            self._most = np.where(is_short, filled, self._most)
        self.quotas = self._shared(int(filled.sum()))
        return not np.array_equal(self.quotas, before) and not np.array_equal(self.quotas, filled)

    def _shared(self, total: int) -> Ints:
        have = np.minimum(self._have, self._most)
        if self._may_fall and total < have.sum():
            return levelled(total, self._needs, np.zeros_like(have), have)
        return levelled(total, self._needs, have, self._most)


def _shares_of_deliveries(shelves: Shelves) -> Ints:
    """With no store, what is left of the deliveries evens out the stock above the targets."""
    stock = (shelves.movable + shelves.fixed).sum(axis=1)
    passes_on = np.array([holder.passes_on for holder in shelves.position.holders])
    above = np.where(passes_on, 0, stock - shelves.target)
    rest = int(stock[passes_on].sum() + above.clip(max=0).sum())
    if rest <= 0:
        return np.zeros_like(shelves.now)
    above = above.clip(0)
    return levelled(rest + int(above.sum()), shelves.size, above, above + rest)
