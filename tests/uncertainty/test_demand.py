from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from planner.domain import Calendar, Item
from planner.uncertainty.demand import Deviation, DeviationSource, Stream, deviation_of, draw_demand
from planner.uncertainty.sampling import Sampling

MANY = Sampling(runs=50_000)


def draws(mean, deviation, sampling=MANY, stream=Stream.JUDGING, code="A"):
    return draw_demand(Item(code, (0,), expected_demand=(mean,)), deviation, sampling, stream)[0]


def test_the_deviation_is_given_else_from_forecast_errors_else_from_the_row():
    calendar = Calendar.numbered(3)
    item = Item("A", (10, 20, 30), deviation=0.0, history=(10,) * 8 + (16,) * 4)
    assert deviation_of(item, calendar) == Deviation(0, DeviationSource.GIVEN)
    item = replace(item, deviation=None)
    assert deviation_of(item, calendar) == Deviation(6, DeviationSource.FORECAST_ERRORS)
    for history in [(), (None, None), (12, 14)]:
        deviation = deviation_of(replace(item, history=history), calendar)
        assert deviation == Deviation(10, DeviationSource.DEMAND_ROW)


@pytest.mark.parametrize(
    ("mean", "deviation", "expected"),
    [
        (3000, 1000, stats.norm(3000, 1000)),
        (3000, 1500, stats.gamma(4, scale=750)),
        (3000, 6000, stats.gamma(0.25, scale=12_000)),
    ],
)
def test_demand_is_normal_up_to_a_third_of_the_mean_and_gamma_beyond(mean, deviation, expected):
    chances = [0.3, 0.5, 0.9, 0.999]
    quantiles = np.quantile(draws(mean, deviation), chances)
    assert quantiles == pytest.approx(expected.ppf(chances), rel=0.005, abs=1)


@pytest.mark.parametrize(("mean", "deviation"), [(0.2, 0.05), (0.3, 1), (2.4, 0.1), (5, 20)])
def test_whole_units_keep_the_mean(mean, deviation):
    demand = draws(mean, deviation)
    assert (demand == demand.round()).all()
    assert demand.min() >= 0
    assert demand.mean() == pytest.approx(mean, rel=0.02)


def test_a_mean_of_zero_is_always_zero():
    assert not draws(0, 50).any()


def test_periods_are_independent():
    demand = draw_demand(Item("A", (100, 100)), 20, MANY, Stream.JUDGING)
    assert abs(np.corrcoef(demand)[0, 1]) < 0.02


@pytest.mark.parametrize(
    "change", [{"sampling": replace(MANY, seed=1)}, {"stream": Stream.SEARCHING}, {"code": "B"}]
)
def test_each_seed_stream_and_item_has_its_own_repeatable_draws(change):
    assert (draws(100, 20) == draws(100, 20)).all()
    assert abs(np.corrcoef(draws(100, 20), draws(100, 20, **change))[0, 1]) < 0.02


@pytest.mark.parametrize("options", [{"runs": 0}, {"runs": 100_001}, {"seed": -1}])
def test_impossible_sampling_is_refused(options):
    with pytest.raises(ValueError, match="must be"):
        Sampling(**options)
