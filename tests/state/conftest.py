import pytest

from planner.samples import HOSPITAL
from planner.ui.workspace import sample_state


@pytest.fixture(scope="module")
def state():
    return sample_state(HOSPITAL)
