"""Several sites' reports as one history an item. A plain function of any batch of items."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from planner.uncertainty.arrays import Bools, Floats

# With less of the usual use reported, a total would be mostly made up.
LEAST_SHARE_REPORTED = 0.25
_MOST_ROUNDS = 50


@dataclass(frozen=True, slots=True)
class PooledUse:
    """`use` and `out`, the share of a period with no stock, have a row an item.

    `shares` of the coming demand have one a report's row, as has `is_live`: whether that site has
    reported the item within a year.
    """

    use: Floats
    out: Floats
    shares: Floats
    is_live: Bools


def pooled_use(use: Floats, out: Floats, firsts: NDArray[np.intp], year: int) -> PooledUse:
    """A row an item and site, with NaN for unknown. `firsts` has each item's first row.

    A live site that did not report is made up from its usual share. Shares allow for days out.
    """
    sizes = np.diff(firsts, append=len(use))

    def by_item(figures: Floats) -> Floats:
        return np.asarray(np.add.reduceat(figures, firsts, axis=0))

    is_known, used = ~np.isnan(use), np.nan_to_num(use)
    has_report = by_item(is_known.astype(float)) > 0
    ends = use.shape[1] - np.argmax(has_report[:, ::-1], axis=1)
    is_recent = np.arange(use.shape[1]) >= np.repeat(ends, sizes)[:, None] - year
    is_live = (is_known & is_recent).any(axis=1)
    in_stock = is_known * (1 - np.nan_to_num(out))
    whole = _usual(used, in_stock, firsts, sizes)
    recent = _usual(used * is_recent, in_stock * is_recent, firsts, sizes)
    # A site that has had none for a year still needs what it used before.
    recent = np.where((in_stock * is_recent).any(axis=1), recent, whole * is_live)

    usual = np.where(is_recent, recent[:, None], whole[:, None])
    reported, expected = by_item(usual * is_known), by_item(usual * (is_known | is_live[:, None]))
    share = _ratio(reported, expected, has_report.astype(float))
    is_enough = share >= LEAST_SHARE_REPORTED
    is_enough |= (share > 0) & ~is_enough.any(axis=1, keepdims=True)
    total = np.where(is_enough, _ratio(by_item(used), share, 0.0), np.nan)
    weights = (usual + 1e-9) * ~np.isnan(out)
    is_said = by_item(weights) > 0
    everyone = by_item((usual + 1e-9) * (is_known | ~np.isnan(out)))
    days = _ratio(by_item(weights * np.nan_to_num(out)), everyone, 0.0)
    return PooledUse(total, np.where(is_said, days, np.nan), recent, is_live)


def _usual(
    used: Floats, in_stock: Floats, firsts: NDArray[np.intp], sizes: NDArray[np.intp]
) -> Floats:
    """Each site's share, in use = share × the period's level × time in stock.

    The shares and the levels are fitted in turn, so that a site is not judged by the months in
    which it happened to report.
    """
    in_stock = np.where(used > 0, np.maximum(in_stock, 1 / 3), in_stock)
    of_site, of_period = used.sum(axis=1), np.add.reduceat(used, firsts, axis=0)
    levels, shares = np.ones_like(of_period), np.zeros_like(of_site)
    for _ in range(_MOST_ROUNDS):
        exposure = np.einsum("ij,ij->i", in_stock, np.repeat(levels, sizes, axis=0))
        before, shares = shares, _ratio(of_site, exposure, 0.0)
        shares = _ratio(shares, np.repeat(np.add.reduceat(shares, firsts), sizes), 0.0)
        if np.abs(shares - before).max() < 1e-8:
            break
        levels = _ratio(of_period, np.add.reduceat(in_stock * shares[:, None], firsts, axis=0), 0.0)
    return np.asarray(shares)


def _ratio(above: Floats, below: Floats, otherwise: Floats | float) -> Floats:
    return np.where(below > 0, above / np.where(below > 0, below, 1), otherwise)
