"""The array types of this package, and work on tables with a row an item and NaN for unknown."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def count_known(rows: Floats) -> Ints:
    return np.asarray((~np.isnan(rows)).sum(axis=-1))


def mean_of_known(rows: Floats) -> Floats:
    """0 for a row with nothing known."""
    return np.asarray(np.nansum(rows, axis=-1) / np.maximum(count_known(rows), 1))


def median_of_known(rows: Floats) -> Floats:
    """NaN for a row with nothing known. NumPy's own loops over the rows, and warns."""
    ordered, count = np.sort(rows, axis=-1), count_known(rows)[..., None]
    middle = np.concatenate([np.maximum(count - 1, 0) // 2, count // 2], axis=-1)
    return np.asarray(np.take_along_axis(ordered, middle, axis=-1).mean(axis=-1))


def known_span(rows: Floats) -> tuple[Ints, Ints]:
    """The places of each row's first and last known figure, as columns."""
    known = ~np.isnan(rows)
    last = rows.shape[1] - 1 - known[:, ::-1].argmax(axis=1)
    return known.argmax(axis=1)[:, None], last[:, None]


def with_gaps_filled(rows: Floats) -> Floats:
    """By straight lines. What lies before the first figure or after the last stays unknown."""
    known, places = ~np.isnan(rows), np.arange(rows.shape[1])
    before = np.maximum.accumulate(np.where(known, places, 0), axis=1)
    after = np.minimum.accumulate(np.where(known, places, places[-1])[:, ::-1], axis=1)[:, ::-1]
    low, high = np.take_along_axis(rows, before, 1), np.take_along_axis(rows, after, 1)
    return np.asarray(low + (high - low) * (places - before) / np.maximum(after - before, 1))


def trailing_means(rows: Floats, window: int) -> Floats:
    """At each place, the mean of what is known of the `window` figures that end there."""

    def trailing(values: Floats) -> Floats:
        totals = np.cumsum(values, axis=1)
        totals[:, window:] -= totals[:, :-window].copy()
        return totals

    counts = trailing(1.0 * ~np.isnan(rows))
    return np.asarray(trailing(np.nan_to_num(rows)) / np.where(counts > 0, counts, np.nan))
