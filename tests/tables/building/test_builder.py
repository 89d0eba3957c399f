from math import inf

import pytest

from planner.tables import Adjustments, InputError, adjust, build_problem, check, set_setting
from planner.tables.building.builder import Builder
from tests.tables.files import tables_from

LIMITS = "Setting,Value\nBudget,50\nWarehouse capacity,9"


def outcome(build, tables):
    try:
        return build(tables)
    except InputError as error:
        return error.faults


def test_a_builder_gives_what_building_afresh_gives():
    tables, builder = tables_from(settings=LIMITS), Builder()
    changes = [
        tables,
        *(
            adjust(tables, sliders)
            for sliders in (
                Adjustments(budget=0),
                Adjustments(warehouse=inf),
                Adjustments(warehouse=4),
                Adjustments(budget=-1),
                Adjustments(budget=1e30),
                Adjustments(budget=30, budget_every=1),
                Adjustments(budget=60, budget_every=1),
                Adjustments(demand_percent=110),
            )
        ),
        set_setting(tables, "Holding rate", 10),
        set_setting(tables, "Holding rate", 20),
        tables_from(settings=LIMITS, input_data="Item,Price\nA,2\nB,3"),
        tables_from(settings=LIMITS, input_data="Item,Price\n\nA,2\nB,3"),
        tables_from(settings=LIMITS, demand=None, history="Item,1,2,3\nA,1,2,3\nB,4,5,6"),
    ]
    for changed in changes:
        assert builder.check(changed) == check(changed)
        assert outcome(builder.build_problem, changed) == outcome(build_problem, changed)


@pytest.mark.parametrize("sliders", [Adjustments(budget=7), Adjustments(warehouse=7)])
def test_a_moved_limit_reuses_the_items(sliders):
    tables, builder = tables_from(settings=LIMITS), Builder()
    before, after = builder.build_problem(tables), builder.build_problem(adjust(tables, sliders))
    assert after.items is before.items
    assert (after.budget, after.warehouse) == (sliders.budget or 50, sliders.warehouse or 9)
