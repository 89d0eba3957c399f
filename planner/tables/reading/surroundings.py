"""What the rest of the upload and of the plan says, which helps to read one block."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from planner.tables.reading.conventions import Evidence
from planner.tables.schema import DEMAND, HISTORY, SITE
from planner.tables.tables import Content
from planner.tables.text import Cell, as_text
from planner.tables.timeline import DEFAULT_DAYS, Timeline

_PERIODS_FORECAST = 12


@dataclass
class Surroundings:
    """`series` are Demand and History as far as they are read, which is before the other tables.

    `unit_names` are the units that the list of items gives them. With `gives_stock`,
    nothing else gives today's stock, so a history's last balances do.
    """

    evidence: Evidence
    answers: Mapping[str, str]
    pack_sizes: Mapping[Cell, float]
    unit_names: Mapping[Cell, str]
    stated_days: float | None
    gives_stock: bool
    series: list[Content] = field(default_factory=list)

    def take(self, contents: Iterable[Content]) -> None:
        self.series += [each for each in contents if each.name in (DEMAND, HISTORY)]

    @property
    def days_per_period(self) -> float:
        lengths = (Timeline.of_headers(each.periods).days_per_period for each in self.series)
        return self.stated_days or next(lengths, DEFAULT_DAYS)

    @property
    def demanded(self) -> set[Cell]:
        return {
            code for each in self.series if each.name == DEMAND for code in each.columns["Item"]
        }

    @property
    def sites(self) -> set[str]:
        named = {site for each in self.series for site in set(each.columns[SITE])}
        return {as_text(site) for site in named if site}

    def use_a_period(self) -> dict[Cell, float]:
        return {code: sum(own) / len(own) for code, (own, _) in self._figures().items()}

    @property
    def needs(self) -> dict[Cell, float]:
        """Over the whole plan; roughly, where it will be forecast."""
        return {
            code: sum(own) * (_PERIODS_FORECAST / len(own) if name == HISTORY else 1)
            for code, (own, name) in self._figures().items()
        }

    def _figures(self) -> dict[Cell, tuple[list[float], str]]:
        figures = {}
        for content in sorted(self.series, key=lambda each: each.name == DEMAND):
            means: dict[Cell, list[float]] = {}
            columns = (content.columns[name] for name in ("Item", *content.periods))
            for code, *cells in zip(*columns, strict=True):
                if own := [cell for cell in cells if isinstance(cell, float)]:
                    means.setdefault(code, []).append(sum(own) / len(own))
                    figures[code] = ([sum(means[code])] * len(own), content.name)
        return figures
