"""The forecasting method for one series: season, then trend, then a smoothed level.

Season and trend are each kept only as far as the history bears them out, so one method serves
steady, seasonal, growing and intermittent items.
"""

import warnings
from dataclasses import dataclass, replace

import numpy as np
from statsmodels.tsa.holtwinters import SimpleExpSmoothing
from statsmodels.tsa.seasonal import seasonal_decompose

from planner.uncertainty.arrays import Floats
from planner.uncertainty.one_offs import without_one_offs

_FEWEST_TO_SMOOTH = 4
_FEWEST_FOR_TREND = 6
_TREND_DAMPING = 0.98
_LEAST_TREND_EVIDENCE = 0.25
# Syntetos and Boylan's cut-off for the mean number of periods between demands.
_INTERMITTENT_INTERVAL = 1.32
# A few scattered demands look like a season by chance, so they must repeat clearly.
_LEAST_INTERMITTENT_SEASON_EVIDENCE = 0.8


@dataclass(frozen=True, slots=True)
class Season:
    """One effect for each period of the year: factors, or amounts where the history has zeros."""

    effects: Floats
    multiplies: bool

    def remove(self, series: Floats) -> Floats:
        effects = np.resize(self.effects, len(series))
        return series / effects if self.multiplies else series - effects

    def restore(self, values: Floats, start: int) -> Floats:
        effects = np.resize(self.effects, start + len(values))[start:]
        return values * effects if self.multiplies else values + effects


_NO_SEASON = Season(np.zeros(1), multiplies=False)


@dataclass(frozen=True, slots=True)
class Model:
    """`level` is that of the last of `length` fitted periods, which `unknown` blanks follow."""

    method: str
    level: float
    slope: float = 0.0
    season: Season = _NO_SEASON
    length: int = 0
    unknown: int = 0

    def forecast(self, periods: int) -> Floats:
        steps = np.cumsum(_TREND_DAMPING ** np.arange(self.unknown + periods))
        path = self.season.restore(self.level + self.slope * steps, self.length)
        return np.maximum(path[self.unknown :], 0.0)


def fit(history: Floats, season_length: int) -> Model:
    """Fit a history that has at least one known figure."""
    recorded = since_introduction(history)
    usual = without_one_offs(recorded, season_length)
    model = _fit_usual(usual, season_length)
    if left_out := int(np.isnan(usual).sum() - np.isnan(recorded).sum()):
        note = f"{left_out} one-off{'s' if left_out > 1 else ''} left out"
        return replace(model, method=f"{model.method}, {note}")
    return model


def _fit_usual(history: Floats, season_length: int) -> Model:
    known = np.flatnonzero(~np.isnan(history))
    series, figures = history[: known[-1] + 1], history[known]
    if len(figures) < _FEWEST_TO_SMOOTH or np.ptp(figures) == 0:
        return Model("average", float(figures.mean()))
    year = season_length if season_length > 1 else 12
    intermittent = _is_intermittent(figures)
    season = _season(series, season_length, intermittent)
    adjusted = _filled(season.remove(series))
    slope = 0.0 if intermittent or len(figures) < _FEWEST_FOR_TREND else _slope(adjusted, year)
    level = _level(adjusted - slope * np.arange(1 - len(series), 1), year)
    parts = [name for name, used in (("trend", slope), ("season", season.effects.std())) if used]
    method = "intermittent" if intermittent else "smoothing"
    if parts:
        method += " with " + " and ".join(parts)
    return Model(method, level, slope, season, len(series), len(history) - 1 - int(known[-1]))


def since_introduction(history: Floats) -> Floats:
    """Without leading blanks, nor the zeros that come before a new item's steady use."""
    in_use = history[np.argmax(history > 0) :]
    figures = in_use[~np.isnan(in_use)]
    if len(figures) >= 3 and not _is_intermittent(figures):
        return in_use
    return history[np.argmax(~np.isnan(history)) :]


def _is_intermittent(figures: Floats) -> bool:
    return bool(len(figures) > _INTERMITTENT_INTERVAL * np.count_nonzero(figures))


def _filled(series: Floats) -> Floats:
    known = np.flatnonzero(~np.isnan(series))
    return np.asarray(np.interp(np.arange(len(series)), known, series[known]))


def _season(series: Floats, length: int, intermittent: bool) -> Season:
    """Classical decomposition, with the effects shrunk by their noise (James-Stein)."""
    known = ~np.isnan(series)
    if length < 2 or len(series) < 2 * length or known.sum() < 1.5 * length:
        return _NO_SEASON
    trend = seasonal_decompose(_filled(series), period=length, extrapolate_trend=length - 1).trend
    multiplies = bool(np.nanmin(series) > 0 and trend.min() > 0)
    departures = (series / trend - 1 if multiplies else series - trend)[known]
    position = np.flatnonzero(known) % length
    counts = np.maximum(np.bincount(position, minlength=length), 1)
    effects = np.bincount(position, departures, length) / counts
    noise = np.sum((departures - effects[position]) ** 2) / (len(departures) - length)
    effects -= effects.mean()
    spread = np.sum(effects**2)
    if spread < 1e-12:
        return _NO_SEASON
    evidence = 1 - max(length - 3, 1) * noise * np.mean(1 / counts) / spread
    if evidence <= (_LEAST_INTERMITTENT_SEASON_EVIDENCE if intermittent else 0):
        return _NO_SEASON
    effects *= evidence
    return Season(np.maximum(1 + effects, 0.01) if multiplies else effects, multiplies)


def _slope(series: Floats, year: int) -> float:
    """The mean growth on a year before, times the share of all such change that it explains."""
    lag = year if len(series) >= year + 3 else len(series) // 2
    changes = series[lag:] - series[:-lag]
    if np.allclose(series[lag:], series[:-lag]):
        return 0.0
    by_chance = changes.var(ddof=1) / len(changes)
    evidence = (changes.mean() ** 2 - by_chance) / np.mean(changes**2)
    return float(evidence * changes.mean() / lag) if evidence >= _LEAST_TREND_EVIDENCE else 0.0


def _level(series: Floats, year: int) -> float:
    """Exponential smoothing and the last year's mean, weighted by their errors in that year."""
    centre, scale = series.mean(), series.std()
    if scale <= 1e-9 * abs(centre):
        return float(centre)
    # The optimiser's tolerances are absolute, so the unit of measure must not reach it.
    scaled = (series - centre) / scale
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # The default optimiser stalls at the bounds, and keeps every core busy through BLAS.
        smoothed = SimpleExpSmoothing(
            scaled, initialization_method="known", initial_level=scaled[: year // 2].mean()
        ).fit(use_brute=False, method="Powell")
    totals = np.concatenate(([0.0], np.cumsum(scaled)))
    ends = np.arange(1, len(totals))
    starts = np.maximum(ends - year, 0)
    levels = np.array([smoothed.level, (totals[ends] - totals[starts]) / (ends - starts)])
    errors = np.mean((scaled[1:] - levels[:, :-1])[:, -year:] ** 2, axis=1)
    return float(centre + scale * np.average(levels[:, -1], weights=(errors + 1e-12) ** -2))
