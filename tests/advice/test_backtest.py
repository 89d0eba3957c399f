import json
from dataclasses import replace
from threading import Event

import numpy as np
import pytest

from planner import InputError, backtest
from planner.cli.main import main
from planner.reports import backtest as report
from tests.advice.stores import files_with, noisy, settings, store_with

HISTORY = {f"I{seed}": noisy(seed, 20, deviation=200) for seed in range(4)}


@pytest.mark.parametrize("files", [{}, {"settings": settings(Budget=30_000)}])
def test_later_history_changes_no_earlier_order(files):
    changed = {code: [*row[:-3], 9000, 0, 5000] for code, row in HISTORY.items()}
    first, second = (backtest(store_with(h, **files), 6).plan.ordered for h in (HISTORY, changed))
    # The fourth period's orders are placed before its use is known.
    assert np.array_equal(first[:, :4], second[:, :4])
    assert not np.array_equal(first[:, 4:], second[:, 4:])


def test_todays_stock_and_typed_demand_are_the_future_too():
    today = {"stock": "Item,Quantity\nI0,99999", "demand": "Item,2026-11,2026-12,2027-01\nI0,1,1,1"}
    plain = store_with(HISTORY, settings=settings(Periods=3))
    assert np.array_equal(
        *(backtest(p, 4).plan.ordered for p in (plain, store_with(HISTORY, **today)))
    )


def test_a_replay_that_can_be_checked_by_hand():
    none = settings(Safety_stock_where_blank="none")
    result = backtest(store_with({"A": [10] * 11 + [25]}, cells="Vital,2,1", settings=none), 4)
    # It starts with 20. The first period is before any order can arrive, and does not count.
    assert result.plan.ordered.tolist() == [[0, 10, 10, 10]]
    assert result.plan.short.tolist() == [[0, 0, 0, 15]]
    assert (result.plan.stockout_share, result.plan.fill_rate) == (1 / 3, 30 / 45)
    assert result.plan.spend == 60
    assert report.ran_out(result)["Item"].tolist() == ["A"]


def test_min_max_holds_the_same_stock():
    result = backtest(store_with(HISTORY), 8)
    assert result.min_max.months_of_stock == pytest.approx(result.plan.months_of_stock, rel=0.02)


def test_short_of_money_both_keep_to_it_and_vital_comes_first():
    items = "Item,VED,Price,Lead time\nI0,Vital,1,1\n" + "I{},Desirable,1,1\n" * 3
    problem = store_with(HISTORY, input_data=items.format(1, 2, 3))
    result = backtest(replace(problem, budget=2000 * problem.periods), 8)
    assert all(each.spend <= result.budget for each in result.policies)
    assert result.plan.vital_stockout_share < 0.2 < result.plan.stockout_share


def test_too_short_a_history_says_how_much_is_needed():
    with pytest.raises(InputError) as raised:
        backtest(store_with({"A": [5] * 10}))
    assert "needs 18 periods of History, and it has 10. Add 8 more, or replay 4 at most." in str(
        raised.value.faults[0]
    )


def test_progress_and_cancel():
    cancel, told = Event(), []

    def progress(done, total):
        told.append((done, total))
        if done == 2:
            cancel.set()

    result = backtest(store_with(HISTORY), 6, progress=progress, cancel=cancel)
    assert (told, result.periods, result.cut_short) == ([(1, 6), (2, 6)], 2, True)


def test_the_command(tmp_path, capsys):
    for name, text in files_with(HISTORY).items():
        if text:
            (tmp_path / f"{name}.csv").write_text(text)
    assert main(["backtest", str(tmp_path), "--periods", "4", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["format"], document["periods"]) == (1, 4)
    assert [each["policy"] for each in document["policies"]] == ["plan", "min_max"]
    fields = {"stockout_share", "vital_stockout_share", "fill_rate", "months_of_stock", "spend"}
    assert all(fields <= each.keys() for each in document["policies"])
    assert main(["backtest", str(tmp_path), "--periods", "4"]) == 0
    assert "Min/max" in capsys.readouterr().out
    assert main(["backtest", str(tmp_path), "--periods", "19"]) == 2
    assert "replay 14 at most" in capsys.readouterr().err
