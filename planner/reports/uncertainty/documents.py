"""What `forecast`, `simulate` and `safety-stock` print with `--json`. Add fields, never rename."""

from collections.abc import Sequence

from planner.reports.json_plan import FORMAT
from planner.uncertainty.demand import Deviation
from planner.uncertainty.forecast import Forecasts
from planner.uncertainty.outcome import Estimate
from planner.uncertainty.risk import Risk
from planner.uncertainty.safety_stock import SafetyStocks

_DECIMALS = 6


def forecast_json(
    items: Sequence[str], periods: Sequence[str], forecasts: Forecasts
) -> dict[str, object]:
    rows = zip(items, forecasts.mean, forecasts.method, forecasts.back_tests, strict=True)
    return {
        "format": FORMAT,
        "periods": list(periods),
        "items": [
            {
                "item": item,
                "forecast": list(map(_tidy, mean)),
                "standard_deviation": _tidy(test.deviation),
                "method": method,
                "back_test_error": None if test.error is None else _tidy(test.error),
                "back_test_periods": test.periods,
            }
            for item, mean, method, test in rows
        ],
    }


def risk_json(risk: Risk) -> dict[str, object]:
    return {
        "format": FORMAT,
        "runs": risk.sampling.runs,
        "seed": risk.sampling.seed,
        "items": [
            {
                "item": each.item.code,
                "policy": each.policy.value,
                **_estimates(
                    stockout_chance=each.stockout_chance,
                    fill_rate=each.fill_rate,
                    expired=each.expired,
                    cost=each.cost,
                ),
                "stockout_chance_per_period": _tidy(each.stockout_chance_per_period),
                **_deviation(each.deviation),
            }
            for each in risk.items
        ],
    }


def safety_stock_json(result: SafetyStocks) -> dict[str, object]:
    return {
        "format": FORMAT,
        "runs": result.sampling.runs,
        "seed": result.sampling.seed,
        "items": [
            {
                "item": each.item.code,
                "current": each.current.units,
                "recommended": each.recommended.units,
                "fill_rate": _tidy(each.recommended.fill_rate),
                **_estimates(expected_saving=each.saving),
                "current_fill_rate": _tidy(each.current.fill_rate),
                "target_fill_rate": _tidy(each.target),
                "current_cost": _tidy(each.current.cost),
                "cost": _tidy(each.recommended.cost),
                "out_of_reach": [cause.value for cause in each.obstacles],
                **_deviation(each.deviation),
            }
            for each in result.items
        ],
    }


def _estimates(**estimates: Estimate) -> dict[str, object]:
    values = {name: _tidy(each.value) for name, each in estimates.items()}
    intervals = {name: [_tidy(each.low), _tidy(each.high)] for name, each in estimates.items()}
    return {**values, "intervals": intervals}


def _deviation(deviation: Deviation) -> dict[str, object]:
    return {
        "standard_deviation": _tidy(deviation.value),
        "deviation_source": deviation.source.name.lower(),
    }


def _tidy(value: float) -> float:
    # Adding zero turns -0.0 into 0.0.
    return round(float(value), _DECIMALS) + 0.0
