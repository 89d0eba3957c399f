"""The sample cases that come with Supply Planner."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from planner.words import phrase

_PACKAGE = Path(__file__).resolve().parent
_IN_WHEEL = _PACKAGE / "_dashboard" / "sample_data"
_FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent / "sample_data"


@dataclass(frozen=True, slots=True)
class Sample:
    key: str
    title: str
    description: str
    first_month: date | None = None

    @property
    def path(self) -> Path:
        return _FOLDER / self.key


HOSPITAL = Sample(
    "hospital",
    phrase("Hospital case"),
    phrase("21 supplies over 8 periods, from a published study of a hospital."),
)
DISTRICT_STORE = Sample(
    "district_store",
    phrase("District store (made-up)"),
    phrase(
        "Made-up data: 150 items over the coming year, with several suppliers, lots, orders on "
        "their way, a fridge and three years of history."
    ),
    date(2027, 1, 1),
)
CLINICS = Sample(
    "clinics",
    phrase("Seven clinics (made-up)"),
    phrase("Made-up data: a store and seven sites that it supplies, with transfers between them."),
)
SAMPLES = (HOSPITAL, DISTRICT_STORE, CLINICS)
