"""Which column names the site. Regions describe it, and a shelf or bin is no site."""

from collections.abc import Sequence
from datetime import date, timedelta

from planner.tables.building.sites.names import refuse_too_many_sites, site_key
from planner.tables.reading.by_content import header_words
from planner.tables.reading.lines import Lines
from planner.tables.reading.roles import SHELF_WORDS, Role
from planner.tables.schema import BY_SITE, OLD_REPORT, SCHEMA, SITE
from planner.tables.tables import Record
from planner.tables.text import as_text, stems

_REGION = stems("region")
_AREA = stems("region, district, province, county, distrito, provincia")
_FACILITY = stems(
    "site*, facilit*, clinic*, hospital, org unit, orgunit, organisation unit, organisationunit*, "
    "establecimiento, sitio, etablissement, structure, formation sanitaire, fosa"
)
_SHELF = stems("bin, shelf, rack, estante, rayon, casier")
_NAME = stems("name, nombre, nom, libelle, description")
_DAYS_UNTIL_OLD = 28


def name_sites(lines: Lines) -> None:
    if lines.table not in BY_SITE:
        return
    known = {site_key(name) for name in lines.around.sites}
    ranks = {index: _rank(lines, index, known) for index in lines.with_role(Role.SITE)}
    if ranked := {index: rank for index, rank in ranks.items() if rank}:
        index = max(ranked, key=ranked.__getitem__)
        texts = {cell: as_text(cell) or None for cell in set(lines.cells(index))}
        if SCHEMA[lines.table].has_periods:
            refuse_too_many_sites(lines.found.block.grid.label, texts.values())
        lines.columns[SITE] = [texts[cell] for cell in lines.cells(index)]
        lines.indexes[SITE] = index


def describing_columns(lines: Lines) -> dict[str, int]:
    """Those in which a report gives each site's Region and Name."""
    if SITE not in lines.columns or not SCHEMA[lines.table].has_periods:
        return {}
    others = [index for index in lines.with_role(Role.SITE) if index != lines.indexes[SITE]]
    columns: dict[str, int] = {}
    for column, words in (("Region", _REGION), ("Region", _AREA), ("Name", _NAME)):
        for index in others:
            header = header_words(lines.found.block, index)
            if words.search(header) and (column == "Region" or not _AREA.search(header)):
                columns.setdefault(column, index)
    return columns


def sites_described(lines: Lines) -> list[Record]:
    """Rows for the table Sites."""
    sites, columns = lines.columns.get(SITE, []), describing_columns(lines).items()
    facts = {name: dict(zip(sites, lines.cells(index), strict=True)) for name, index in columns}
    spellings = {site_key(as_text(site)): site for site in dict.fromkeys(sites) if site}
    return [
        {SITE: site} | {column: as_text(own[site]) or None for column, own in facts.items()}
        for site in (spellings.values() if facts and len(spellings) > 1 else ())
    ]


def mark_old_counts(lines: Lines, dates: Sequence[str]) -> None:
    """A site's count of an item is old where others have counted a month or more since."""
    if SITE not in lines.columns or len(set(lines.columns[SITE])) < 2:
        return
    series, newest = lines.series, max(dates)
    latest = {
        series[line]: dates[line] for line in sorted(range(len(dates)), key=dates.__getitem__)
    }
    if "-" in newest:
        newest = str(date.fromisoformat(newest) - timedelta(days=_DAYS_UNTIL_OLD - 1))
    lines.columns[OLD_REPORT] = [
        latest[key].lstrip("0") if "" < latest[key] < newest else None for key in series
    ]


def _rank(lines: Lines, index: int, known: set[str]) -> tuple[int, ...]:
    """Empty for a shelf. A Location in Stock is one, unless it names the sites that use items."""
    header, export = header_words(lines.found.block, index), lines.found.export
    names = {site_key(as_text(cell)) for cell in set(lines.cells(index)) - {None}}
    is_known = not known.isdisjoint(names)
    is_site = SCHEMA[lines.table].has_periods or (export and export.exactly)
    if not is_known and (_SHELF.search(header) or (SHELF_WORDS.search(header) and not is_site)):
        return ()
    return (
        is_known,
        len(names) > 1,
        not _AREA.search(header) or bool(_FACILITY.search(header)),
        bool(_FACILITY.search(header)),
        len(names),
        not _NAME.search(header),
    )
