import runpy
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def tool():
    """The names in the script that keeps the catalogues."""
    return runpy.run_path(str(Path(__file__).parents[2] / ".ci" / "translations.py"))
