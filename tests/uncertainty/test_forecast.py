import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.uncertainty.forecast import forecast_history, season_length

YEAR = np.array([80, 85, 95, 110, 130, 150, 140, 120, 100, 90, 85, 80.0])
BLANK = np.nan


def forecast(history, periods=12):
    return forecast_history([history], periods, 12).mean[0]


def noise(size, deviation, seed=0):
    return np.random.default_rng(seed).normal(0, deviation, size)


def test_a_steady_item_stays_level():
    assert forecast(100 + noise(36, 5)) == pytest.approx([100] * 12, rel=0.05)


@pytest.mark.parametrize("months", [24, 30, 48])
def test_a_season_goes_on_in_step(months):
    whole = np.resize(YEAR, months + 12)
    assert forecast(whole[:months] + noise(months, 2)) == pytest.approx(whole[months:], rel=0.07)


@pytest.mark.parametrize("months", [10, 36])
def test_a_trend_goes_on(months):
    whole = 100 + 5.0 * np.arange(months + 6)
    assert forecast(whole[:months] + noise(months, 2), 6) == pytest.approx(whole[months:], rel=0.05)


def test_a_falling_item_stops_at_zero():
    path = forecast(np.arange(240, 0, -10.0))
    assert path.min() == 0
    assert path[-1] == 0


def test_a_new_level_is_followed():
    history = np.r_[[100] * 30, [200] * 8] + noise(38, 4)
    assert forecast(history, 3) == pytest.approx([200] * 3, rel=0.15)


@pytest.mark.parametrize(
    ("periods", "figure"), [([35], 1000), ([28], 1000), ([34, 35], 0), ([20, 21], 5)]
)
def test_a_bulk_issue_or_a_short_stock_out_is_left_out_and_that_is_said(periods, figure):
    history = 100 + noise(36, 8)
    history[periods] = figure
    forecasts = forecast_history([history], 12, 12)
    assert forecasts.mean[0] == pytest.approx([100] * 12, rel=0.1)
    assert f"{len(periods)} one-off" in forecasts.method[0]


def test_a_peak_that_comes_every_year_or_lasts_is_no_one_off():
    campaign = np.resize([100] * 4 + [600] + [100] * 7, 36)
    assert forecast(campaign + noise(36, 5)) == pytest.approx(campaign[:12], rel=0.1)
    assert forecast(np.r_[[100] * 34, 300, 300] + noise(36, 5), 1)[0] > 200


def test_erratic_items_keep_their_peaks():
    history = np.random.default_rng(0).gamma(1, 100, (60, 36))
    assert forecast_history(history, 12, 12).mean.mean() == pytest.approx(100, rel=0.07)


def test_intermittent_items_keep_their_total_demand():
    random = np.random.default_rng(0)
    history = random.binomial(1, 0.25, (60, 36)) * random.integers(1, 8, (60, 36))
    forecasts = forecast_history(history, 12, 12)
    assert forecasts.mean.mean() == pytest.approx(history.mean(), rel=0.15)
    assert all(method.startswith("intermittent") for method in forecasts.method)


@pytest.mark.parametrize("before", [BLANK, 0])
def test_the_time_before_a_new_item_does_not_pull_it_down(before):
    assert forecast([before] * 30 + [48, 52, 50]) == pytest.approx([50] * 12)


def test_a_blank_is_unknown_and_not_zero():
    history = np.resize(YEAR, 36)
    history[[3, 17, 30, 34, 35]] = BLANK
    assert forecast(history) == pytest.approx(YEAR, rel=0.06)


def test_one_figure_is_repeated_and_not_taken_as_certain():
    forecasts = forecast_history([[25]], 2, 12)
    assert forecasts.mean.tolist() == [[25, 25]]
    assert forecasts.back_tests[0].deviation == 5
    assert forecasts.back_tests[0].error is None


def test_no_history_is_said_and_gives_zero():
    forecasts = forecast_history([[BLANK, BLANK], [0, 0]], 2, 12)
    assert forecasts.mean.tolist() == [[0, 0], [0, 0]]
    assert forecasts.method == ("no history", "average")


def test_the_back_test_does_not_see_the_periods_that_it_is_tested_on():
    (test,) = forecast_history([[10] * 8 + [16] * 4], 1, 12).back_tests
    assert (test.periods, test.error, test.deviation) == (4, 6, 6)


def test_the_deviation_is_that_of_the_noise_and_not_of_the_season():
    tests = forecast_history(np.resize(YEAR, 48) + noise((20, 48), 5), 1, 12).back_tests
    assert np.mean([test.deviation for test in tests]) == pytest.approx(5.5, abs=1)


def test_thirty_months_beat_same_as_last_year():
    random = np.random.default_rng(1)
    growth = 1 + random.normal(0, 0.005, (40, 1)) * np.arange(42)
    shape = 1 + random.random((40, 1)) * (np.resize(YEAR, 42) / YEAR.mean() - 1)
    past, actual = np.split(random.poisson(60 * growth * shape), [30], axis=1)
    error = np.abs(forecast_history(past, 12, 12).mean - actual).mean()
    assert error < 0.9 * np.abs(past[:, -12:] - actual).mean()


def test_the_unit_of_measure_changes_nothing():
    history = np.resize(YEAR, 40) + noise(40, 9)
    assert forecast(history * 1e6) == pytest.approx(forecast(history) * 1e6, rel=1e-4)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(
    st.lists(st.sampled_from([0, 1, BLANK]) | st.floats(0, 1e9), min_size=1, max_size=60),
    st.sampled_from([1, 2, 4, 12]),
)
def test_any_history_gives_finite_figures_and_none_negative(history, season):
    forecasts = forecast_history([history], 6, season)
    figures = [*forecasts.mean[0], forecasts.back_tests[0].deviation]
    assert np.isfinite(figures).all()
    assert min(figures) >= 0


@pytest.mark.parametrize("history", [[[1, -1]], [[np.inf]], [1, 2]])
def test_a_history_that_is_no_table_of_quantities_is_refused(history):
    with pytest.raises(ValueError, match="quantities of 0 or more"):
        forecast_history(history, 1, 12)


@pytest.mark.parametrize(("days", "periods"), [(7, 52), (30, 12), (91.3, 4), (1000, 1)])
def test_a_season_is_a_year(days, periods):
    assert season_length(days) == periods


def test_an_items_forecast_does_not_depend_on_the_others():
    random = np.random.default_rng(2)
    history = random.poisson(np.resize(YEAR, 40) * random.random((30, 1))).astype(float)
    history[random.random(history.shape) < 0.15] = BLANK
    history[::3, :13] = BLANK
    alone = [forecast(row) for row in history]
    assert forecast_history(history, 12, 12).mean == pytest.approx(np.array(alone))
