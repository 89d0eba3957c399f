from types import SimpleNamespace

from planner.ui import display


def test_a_value_that_the_browser_only_repeats_is_not_a_change(monkeypatch):
    state, changes = {}, []
    monkeypatch.setattr(display, "st", SimpleNamespace(session_state=state))
    on_change = display.when_changed("split", 3, changes.append)
    for sent in (3, 4, 4, 3):
        state["split"] = sent
        on_change()
    assert changes == [4, 3]
