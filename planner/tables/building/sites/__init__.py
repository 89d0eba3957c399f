"""Tables by site: pooled for buying, and kept apart for transfers."""

from typing import TYPE_CHECKING

from planner.tables.building.rows import Rows
from planner.tables.building.settings import Settings
from planner.tables.schema import BY_SITE, SITE

if TYPE_CHECKING:
    from planner.tables.building.sites.pool import Pool


def pooled(rows: dict[str, Rows], settings: Settings) -> "Pool | None":
    """Leaves one row an item in the tables by period. None where nothing names a site."""
    if not settings.text(SITE) and not any(rows[name].has(SITE) for name in BY_SITE):
        return None
    # NumPy alone would take longer to load than a small plan.
    from planner.tables.building.sites.pool import Pool

    pool = Pool(rows, settings)
    rows |= pool.rows
    return pool
