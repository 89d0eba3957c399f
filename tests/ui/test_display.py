from types import SimpleNamespace

import pandas as pd

from planner.loading import problem_of
from planner.ui import display
from tests.tables.files import MONTHS, tables_from


def test_a_value_that_the_browser_only_repeats_is_not_a_change(monkeypatch):
    state, changes = {}, []
    monkeypatch.setattr(display, "st", SimpleNamespace(session_state=state))
    on_change = display.when_changed("split", 3, changes.append)
    for sent in (3, 4, 4, 3):
        state["split"] = sent
        on_change()
    assert changes == [4, 3]


def test_periods_sort_by_time_and_show_their_labels():
    calendar = problem_of(tables_from(demand=MONTHS)).calendar
    keys, looks = display._period_column(pd.Series([6, 2, 9, 3, 0]), calendar)
    labels = {each["value"]: each["label"] for each in looks["type_config"]["options"]}
    assert [labels[key] for key in sorted(keys)][1:4] == ["Dec 2026", "Jan 2027", "Apr 2027"]
    assert list(keys.sort_values().index) == [4, 1, 3, 0, 2]
