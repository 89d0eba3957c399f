import subprocess
import sys

import pytest

from planner.loading import load, problem_of, sample_tables
from planner.samples import CLINICS, DISTRICT_STORE, HOSPITAL


def test_the_hospital_has_no_faults():
    problem = load(HOSPITAL.path)
    assert (len(problem.items), problem.periods, problem.warnings) == (21, 8, ())
    assert (problem.budget, problem.warehouse) == (27_048_505, 6_107_123)


def test_the_district_store_shows_each_kind_of_input():
    problem = load(DISTRICT_STORE.path)
    assert (len(problem.items), problem.calendar.labels[0]) == (150, "Jan 2027")
    assert [zone.name for zone in problem.zones] == ["Fridge"]
    for part in ("lots", "open_orders", "locks", "history"):
        assert any(getattr(item, part) for item in problem.items)
    assert [warning.split(" for ")[0] for warning in problem.warnings] == [
        "An open order is overdue and is taken to arrive in period 1,",
        "Demand is forecast from History",
    ]


@pytest.mark.parametrize("today", ["2026-10-15", "2031-02-28"])
def test_the_district_store_starts_in_the_present_month(today, monkeypatch):
    monkeypatch.setenv("SUPPLY_PLANNER_TODAY", today)
    tables, fixed = sample_tables(DISTRICT_STORE), load(DISTRICT_STORE.path)
    problem = problem_of(tables)
    assert problem.calendar.starts[0].isoformat() == f"{today[:8]}01"
    assert problem.warnings == fixed.warnings
    for item, same in zip(problem.items, fixed.items, strict=True):
        assert (item.demand, item.locks) == (same.demand, same.locks)
        assert [lot.expires for lot in item.lots] == [lot.expires for lot in same.lots]
        assert [o.arrives for o in item.open_orders] == [o.arrives for o in same.open_orders]


@pytest.mark.parametrize("sample", [DISTRICT_STORE, CLINICS], ids=lambda sample: sample.key)
def test_a_made_up_sample_is_what_its_generator_writes(sample, tmp_path):
    generator = sample.path.parent / f"make_{sample.key}.py"
    subprocess.run([sys.executable, generator, tmp_path], check=True)

    def texts(folder):
        return {file.name: file.read_text(encoding="utf-8") for file in folder.iterdir()}

    assert texts(tmp_path) == texts(sample.path)
