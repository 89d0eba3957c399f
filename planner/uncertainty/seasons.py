"""The season of each history: a classical decomposition, shrunk by its noise (James-Stein)."""

from dataclasses import dataclass

import numpy as np

from planner.uncertainty.arrays import (
    Bools,
    Floats,
    Ints,
    count_known,
    known_span,
    trailing_means,
    with_gaps_filled,
)

# Intermittent or erratic demands look like a season by chance, so they must repeat clearly.
_LEAST_SCATTERED_EVIDENCE = 0.8


@dataclass(frozen=True, slots=True)
class Seasons:
    """By item and period of the year: a factor, or an amount where the history has zeros."""

    factors: Floats
    amounts: Floats

    @property
    def found(self) -> Bools:
        return np.asarray((self.factors != 1).any(axis=1) | self.amounts.any(axis=1))

    def remove(self, rows: Floats) -> Floats:
        places = np.arange(rows.shape[1]) % self.factors.shape[1]
        return np.asarray((rows - self.amounts[:, places]) / self.factors[:, places])

    def restore(self, rows: Floats, start: int) -> Floats:
        places = (start + np.arange(rows.shape[1])) % self.factors.shape[1]
        return np.asarray(rows * self.factors[:, places] + self.amounts[:, places])


def seasons_of(rows: Floats, length: int, is_scattered: Bools) -> Seasons:
    seasons = Seasons(np.ones((len(rows), length)), np.zeros((len(rows), length)))
    first, last = known_span(rows)
    enough = (last - first + 1 >= 2 * length)[:, 0] & (count_known(rows) >= 1.5 * length)
    if length < 2 or not enough.any():
        return seasons
    rows = rows[enough]
    trend = _trend(with_gaps_filled(rows), length)
    multiplies = (np.nanmin(np.minimum(rows, trend), axis=1) > 0)[:, None]
    departures = np.where(multiplies, rows / np.where(trend > 0, trend, 1) - 1, rows - trend)
    padded = np.pad(departures, ((0, 0), (0, -rows.shape[1] % length)), constant_values=np.nan)
    by_year = padded.reshape(len(rows), -1, length)
    counts = np.maximum((~np.isnan(by_year)).sum(axis=1), 1)
    effects = np.nansum(by_year, axis=1) / counts
    noise = np.nansum((by_year - effects[:, None]) ** 2, axis=(1, 2)) / (count_known(rows) - length)
    effects -= effects.mean(axis=1, keepdims=True)
    spread = np.sum(effects**2, axis=1)
    evidence = 1 - max(length - 3, 1) * noise * np.mean(1 / counts, axis=1) / spread.clip(1e-12)
    is_real = (evidence > _LEAST_SCATTERED_EVIDENCE * is_scattered[enough]) & (spread > 1e-12)
    effects *= (evidence * is_real)[:, None]
    seasons.factors[enough] = np.maximum(1 + effects * multiplies, 0.01)
    seasons.amounts[enough] = effects * ~multiplies
    return seasons


def _trend(rows: Floats, length: int) -> Floats:
    """The centred mean over a year, carried to both ends along straight lines."""
    first, last = known_span(rows)
    half, places = length // 2, np.arange(rows.shape[1])
    means = trailing_means(rows, length)
    centred = (np.roll(means, -half, axis=1) + np.roll(means, half + 1 - length, axis=1)) / 2
    front, back = first + half, last - half
    early = _line_through(centred, front, np.minimum(front + length, back))
    late = _line_through(centred, np.maximum(back - length, front), back)
    return np.where(places < front, early, np.where(places > back, late, centred))


def _line_through(rows: Floats, starts: Ints, stops: Ints) -> Floats:
    """At every place, the least-squares line through each row's figures from start to stop."""
    places = np.arange(rows.shape[1])
    is_used = (places >= starts) & (places < stops)
    from_middle, figures = places - (starts + stops - 1) / 2, np.where(is_used, rows, 0.0)
    squares = (from_middle**2 * is_used).sum(axis=1, keepdims=True)
    slopes = (figures * from_middle).sum(axis=1, keepdims=True) / squares.clip(1e-12)
    return np.asarray(figures.sum(axis=1, keepdims=True) / (stops - starts) + slopes * from_middle)
