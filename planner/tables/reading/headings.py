"""What one header says: a name, perhaps with a unit, or a period."""

import re
from dataclasses import dataclass
from functools import lru_cache

from planner.tables.dates import MONTHS, Moment, parse_moment
from planner.tables.numbers import MONEY_WORDS, PLAIN_WORDS, UNIT_WORDS, Unit
from planner.tables.reading.aliases import (
    FIGURE_KEYS,
    ITEM_KEYS,
    KNOWN_KEYS,
    PACK_COUNT_KEYS,
    UNUSED_KEYS,
)
from planner.tables.text import name_key, name_keys, words
from planner.tables.vocabulary import BRACKETS, SCALED

_PER = frozenset(name_keys("per, por, par"))
_FILLERS = _PER | frozenset(
    name_keys("in, en, a, of, de, and, la, ht, cm3, m3, cc, ml, l, litres, liters, litros, kg, mg")
)
_LONGEST = 120


@dataclass(frozen=True, slots=True)
class Heading:
    """`key` is the name without its unit or asides, and `is_bare` says that it had none.

    `per` tells "per pack" from "in packs". `month` is that of a header with no year.
    """

    text: str
    key: str
    is_bare: bool = True
    unit: Unit | None = None
    per: bool = False
    is_money: bool = False
    is_scaled: bool = False
    moment: Moment | None = None
    month: int | None = None

    @property
    def is_known(self) -> bool:
        return self.key in KNOWN_KEYS

    @property
    def is_item(self) -> bool:
        return self.key in ITEM_KEYS

    @property
    def is_period(self) -> bool:
        return self.moment is not None or self.month is not None


@lru_cache(maxsize=8192)
def heading_of(text: str) -> Heading:
    if len(text) > _LONGEST:
        return Heading(text, "")
    key = name_key(text)
    if (key in KNOWN_KEYS or key in UNUSED_KEYS) and not re.search("[%$€£]", text):
        return Heading(text, key, unit=Unit.PACKS if key in PACK_COUNT_KEYS else None)
    if text.rstrip(" .").endswith("#") and f"{key}no" in KNOWN_KEYS:
        return Heading(text, f"{key}no")
    return _period(text) or _with_asides(text)


def _period(text: str) -> Heading | None:
    """Also "Demand Jan-27" and "2027-01 (units)"."""
    bare = BRACKETS.sub("", text).strip()
    first, *rest = re.split(r"[ _:]+|(?<=^[dD])(?=\d)", bare, maxsplit=1)
    *before, last = bare.rsplit(" ", 1)
    candidates = [
        bare,
        *(rest if name_key(first) in FIGURE_KEYS else ()),
        *(before if name_key(last) in FIGURE_KEYS else ()),
    ]
    for candidate in filter(None, candidates):
        moment, month = parse_moment(candidate), MONTHS.get(name_key(candidate))
        if moment or month:
            asides = " ".join(BRACKETS.findall(text))
            unit = Unit.PACKS if Unit.PACKS in map(UNIT_WORDS.get, words(asides)) else None
            scaled = bool(SCALED.search(asides))
            return Heading(text, "", unit=unit, is_scaled=scaled, moment=moment, month=month)
    return None


def _with_asides(text: str) -> Heading:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("/", " per ").replace("%", " pct ")
    name, asides = words(BRACKETS.sub(" ", spaced)), words(" ".join(BRACKETS.findall(spaced)))
    while name[1:] and "".join(name) not in KNOWN_KEYS and _is_aside(name):
        asides.insert(0, name.pop())
    key = "".join(name)
    if key not in KNOWN_KEYS and key not in UNUSED_KEYS and not asides:
        return Heading(text, name_key(text))
    # A lone letter is more often a symbol, as in "Demand (D)", than a unit.
    units = [UNIT_WORDS[word] for word in asides if word in UNIT_WORDS]
    if not any(len(word) > 1 for word in asides) and "time" not in key and "life" not in key:
        units = []
    aside = " ".join(asides)
    return Heading(
        text,
        key,
        is_bare=False,
        unit=Unit.PACKS
        if Unit.PACKS in units or key in PACK_COUNT_KEYS
        else next(iter(units), None),
        per=not _PER.isdisjoint(asides) or "a" in asides,
        is_money=bool(re.search("[$€£]", text)) or not MONEY_WORDS.isdisjoint(asides),
        is_scaled=bool(SCALED.search(aside) or re.search(r"\b(per|por|par) \d\d", aside)),
    )


def _is_aside(name: list[str]) -> bool:
    word = name[-1]
    is_count = word.isdigit() and name[-2] in _PER
    return is_count or is_unit_word(word)


def is_unit_word(word: str) -> bool:
    return word in UNIT_WORDS or word in PLAIN_WORDS or word in _FILLERS
