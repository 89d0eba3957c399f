"""If one of these fails, make the lock again: python .ci/lock.py"""

import re
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
LOCK = "requirements-lock.txt"


def listed(name):
    """Each library's requirement and the comment after it."""
    lines = [line.partition("#") for line in (ROOT / name).read_text().splitlines()]
    found = [(Requirement(text.strip()), why) for text, _, why in lines if text[:1].isalnum()]
    return {canonicalize_name(library.name): (library, why) for library, why in found}


@pytest.mark.parametrize("name", ["requirements.txt", "requirements-dev.txt"])
def test_the_lock_agrees_with_the_requirements(name):
    wanted, locked = listed(name), listed(LOCK)
    assert {library for library, (_, why) in locked.items() if f"-r {name}" in why} == set(wanted)
    for library, (requirement, _) in wanted.items():
        (pin,) = locked[library][0].specifier
        assert pin.operator == "=="
        assert pin.version in requirement.specifier, library


def test_the_lock_names_no_registry_or_folder():
    assert not re.search(r"://|^-|[ =]/|\\", (ROOT / LOCK).read_text(), re.MULTILINE)


@pytest.mark.parametrize("name", ["requirements.txt", LOCK])
@pytest.mark.parametrize(
    ("system", "machine", "has_numba"),
    [("darwin", "x86_64", False), ("darwin", "arm64", True), ("linux", "x86_64", True)],
)
def test_only_an_intel_mac_goes_without_numba(name, system, machine, has_numba):
    numba, _ = listed(name)["numba"]
    assert numba.marker.evaluate({"sys_platform": system, "platform_machine": machine}) == has_numba
