import subprocess
import sys

from planner.loading import load
from planner.samples import DISTRICT_STORE, HOSPITAL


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
        "Demand is forecast from History"
    ]


def test_the_district_store_is_what_its_generator_writes(tmp_path):
    generator = DISTRICT_STORE.path.parent / "make_district_store.py"
    subprocess.run([sys.executable, generator, tmp_path], check=True)

    def texts(folder):
        return {file.name: file.read_text(encoding="utf-8") for file in folder.iterdir()}

    assert texts(tmp_path) == texts(DISTRICT_STORE.path)
