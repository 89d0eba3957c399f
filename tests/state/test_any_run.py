"""Any run of actions can be undone, redone and reloaded."""

from functools import partial
from random import Random

import pytest

from planner.state import actions, uploading
from planner.storage import Store
from planner.tables import Choices, Source, add_period, set_lock, set_safety_stocks, set_setting
from planner.ui.workspace import Workspace

FILES = [
    Source("stock.csv", b"Item,Lot,Quantity,Zork\n1,A,11,5\n2,B,12,6\n"),
    Source("open orders.csv", b"Item,Quantity,Arrives\n1,30,2\n"),
    Source("offers.csv", b"Item,Supplier,Price (thousands)\n1,X,2\n"),
]


def any_action(random):
    def upload(state):
        file = random.choice(FILES)
        return uploading.take(state, uploading.read_upload("A", [file], Choices(), state.edited))

    def correct(state):
        for each in state.uploads[-1:]:
            sheet = each.sheets[0]
            choices = each.choices.with_field(sheet.key, sheet.columns[-1].key, None)
            state = uploading.correct(state, each, choices)
        return state

    def confirm(state):
        errors = [fault for fault in state.edited.remarks if fault.is_error]
        return actions.confirm_mended(state, errors[0]) if errors else state

    def restore(state):
        return actions.restore_scenario(state, state.scenarios[0]) if state.scenarios else state

    number, name = random.randrange(500), random.choice("AB")
    edits = [
        partial(set_setting, name="Budget", value=random.choice([number, None, "lots"])),
        partial(set_lock, item="1", supplier="Supplier", period=2, quantity=number),
        partial(set_safety_stocks, units={"2": number}),
        add_period,
    ]
    return random.choice(
        [
            *(upload, upload, correct, confirm, restore),
            *(actions.discard_draft, actions.reset_sliders),
            partial(actions.rename, name=name),
            partial(actions.keep_scenario, name=name),
            partial(actions.drop_scenario, name=name),
            partial(actions.move_sliders, budget=number, capacity_percent=number // 3),
            partial(actions.edit, edit=random.choice(edits)),
            partial(actions.change, edit=random.choice(edits)),
        ]
    )


def whole(state):
    """Equal tables may still differ in their remarks, or in the order of their columns."""
    return state, state.tables.to_json(), state.edited.to_json()


@pytest.mark.parametrize("seed", range(8))
def test_undo_retraces_any_run_and_a_reload_gives_the_same_state(state, tmp_path, seed):
    random, workspace = Random(seed), Workspace(Store(tmp_path / "plans.sqlite"), state)
    workspace.begin(state)
    passed = [whole(state)]

    def reloaded():
        tab = Workspace(Store(tmp_path / "plans.sqlite"), state)
        tab.open(workspace.link)
        assert (tab.saved, whole(tab.state)) == (workspace.saved, whole(workspace.state))
        return tab

    for _ in range(25):
        workspace.do(any_action(random), "Something")
        if whole(workspace.state) != passed[-1]:
            passed.append(whole(workspace.state))
        workspace = random.choice([workspace, reloaded()])
    assert len(passed) > 5
    for step, expected in [(-1, passed[-2::-1]), (1, passed[1:])]:
        for each in expected:
            workspace.step(step)
            assert whole(workspace.state) == each
        workspace = reloaded()
