import pytest

from planner.samples import HOSPITAL
from planner.storage import Store
from planner.ui.workspace import Workspace, sample_state


@pytest.fixture
def workspace(tmp_path):
    return Workspace(Store(tmp_path / "plans.sqlite"), sample_state(HOSPITAL))
