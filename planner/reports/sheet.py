"""One table for the Excel plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class Sheet:
    """`note` stands above the table, and `formats` has Excel number formats by column.

    Without a format, whole numbers get thousands separators and other numbers two decimals too.
    """

    name: str
    frame: pd.DataFrame
    note: str = ""
    formats: Mapping[str, str] = field(default_factory=dict)
