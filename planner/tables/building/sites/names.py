"""Which site a name means, and the names that may be slips or totals."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from planner.tables import limits
from planner.tables.building.rows import Row, Rows
from planner.tables.faults import quoted, refusal
from planner.tables.schema import SITE, SITES
from planner.tables.text import Cell, closest, spaced, stems, unaccented
from planner.words import say

_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_TOTAL = re.compile(
    r".*\b(sub ?)?(totals?|totales|totaux)\b.*|overall|ensemble|(all|todos|todas|tous|toutes)"
    r"( l[aeo]s)?( (sites|facilities|stores|warehouses|locations|wards|clinics|centres|centers|"
    r"districts|regions|sitios|establecimientos|almacenes|centros|magasins|structures))?"
)
_AREA = re.compile(
    r"(.* )?(district|region|province|county|national|country|sum|combined|consolidated)( wide)?"
    r"|(distrito|region|provincia|nacional|district de|consolidado|suma|somme)\b(?! .*hosp).*"
)
_STORE = stems("store, stores, warehouse, depot, almacen, bodega, deposito, magasin, entrepot")
_LETTERS_FOR_A_SLIP, _LETTERS_FOR_TWO = 4, 16


def site_key(name: str) -> str:
    """The same for "Ward 1" and "WARD-1", but not for "Ward 1-1" and "Ward 11"."""
    tokens = _TOKEN.findall(unaccented(name))
    return "".join(f"{token}." if token.isdigit() else token for token in tokens) or name


def refuse_too_many_sites(sheet: str, names: Iterable[Cell]) -> None:
    if (count := len(set(names) - {None})) > limits.SITES:
        what = say(
            "There are {count} sites, and the limit is {limit}.", count=count, limit=limits.SITES
        )
        remedy = say("Plan one region at a time, or remove the column to add the sites up.")
        raise refusal(sheet, what, remedy)


def may_be_an_area(name: str) -> bool:
    return bool(_AREA.fullmatch(spaced(name)))


class SiteNames:
    """A site is known by its code in Sites, else by its commonest spelling.

    `first` has a row that names each site of the other tables.
    """

    def __init__(self, listed: Rows, tables: Iterable[Rows]) -> None:
        self.listed: dict[str, Row] = {}
        for row in (row for row in listed if row.text(SITE)):
            if (first := self.listed.setdefault(row.text(SITE), row)) is not row:
                subject = say("The site {site}", site=row.text(SITE))
                row.repeats(first, SITE, subject, say("Keep one row for it."))
        names = Counter(site_key(row.text("Name")) for row in self.listed.values())
        self._by_key = {
            key: code
            for code, row in self.listed.items()
            if (key := site_key(row.text("Name"))) and names[key] == 1
        } | {site_key(code): code for code in reversed(self.listed)}
        self.codes: dict[object, str] = {None: ""}
        self.first: dict[str, Row] = {}
        for rows in tables:
            cells = rows.values[SITE]
            places = {cell: at for at, cell in reversed(list(enumerate(cells)))}
            for cell, _ in Counter(cells).most_common():
                if cell not in self.codes:
                    self._add(str(cell), Row(rows, places[cell]))

    def find(self, name: str) -> str | None:
        return name if name in self.listed else self._by_key.get(site_key(name))

    def kind(self, code: str) -> str:
        row = self.listed.get(code)
        return spaced(row.text("Kind")) if row else ""

    def is_store(self, code: str) -> bool:
        return bool(_STORE.search(self.kind(code)))

    def is_total(self, code: str) -> bool:
        return bool(_TOTAL.fullmatch(self.kind(code) or spaced(code)))

    def likeliest(self, name: str, among: Collection[str]) -> str | None:
        """Also one that has all its words, or whose words it has: North for North Clinic."""
        others = {site_key(code): code for code in among if code != name}
        own = set(spaced(name).split())
        worded = (c for c in others.values() if (w := set(spaced(c).split())) <= own or own <= w)
        near = closest(site_key(name), others, 75)
        return others[near] if near else next(worded, None) or others.get(_near(name, others))

    def warn_of_slips(self, codes: Collection[str], are_two: Callable[[str, str], bool]) -> None:
        for rare, usual in _lookalikes([code for code in self.first if code in codes]):
            if not (rare in self.listed and usual in self.listed and are_two(rare, usual)):
                self.warn(
                    rare,
                    say(
                        "{site} is planned as a site of its own, but may be {other}.",
                        site=quoted(rare),
                        other=quoted(usual),
                    ),
                    say(
                        "If it is, correct the name. If not, give both a Kind in {table}.",
                        table=say(SITES),
                    ),
                )

    def warn(self, code: str, what: str, remedy: str) -> None:
        (self.first.get(code) or self.listed[code]).warn(SITE, what, remedy)

    def _add(self, name: str, row: Row) -> None:
        code = name if name in self.listed else self._by_key.setdefault(site_key(name), name)
        self.codes[name] = code
        self.first.setdefault(code, row)
        if code != name and not (code in self.listed and self.listed[code].text("Name") == name):
            what = say("{name} is taken as the site {site}.", name=quoted(name), site=quoted(code))
            row.warn(SITE, what, say("Spell it one way."))


def _near(name: str, keys: Mapping[str, str]) -> str:
    return closest(site_key(name), keys, 50) or ""


def _lookalikes(codes: list[str]) -> Iterator[tuple[str, str]]:
    """A later name with an earlier one. Ward A and Ward B, or C101 and C102, are no slip."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    groups: dict[tuple[str, ...], dict[str, str]] = {}
    for code in codes:
        tokens = _TOKEN.findall(unaccented(code))
        marks = (t for t in tokens if t.isdigit() or len(t) == 1 or not t.strip("ivx"))
        earlier, key = groups.setdefault(tuple(marks), {}), site_key(code)
        letters = sum(map(str.isalpha, key))
        slips = (letters >= _LETTERS_FOR_A_SLIP) + (letters >= _LETTERS_FOR_TWO)
        match = process.extractOne(key, list(earlier), scorer=OSA.distance, score_cutoff=slips)
        if match and not _are_opposites(code, earlier[match[0]]):
            yield code, earlier[match[0]]
        earlier[key] = code


def _are_opposites(one: str, other: str) -> bool:
    differing = set(spaced(one).split()) ^ set(spaced(other).split())
    return differing in (
        {"north", "south"},
        {"east", "west"},
        {"este", "oeste"},
        {"male", "female"},
    )
