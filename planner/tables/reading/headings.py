"""What one header says: a name, perhaps with a unit, or a period."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from planner.tables.dates import MONTHS, Moment, parse_moment
from planner.tables.packs import units_in
from planner.tables.reading.aliases import (
    FIGURE_KEYS,
    ITEM_KEYS,
    KNOWN_KEYS,
    PACK_COUNT_KEYS,
    UNUSED_KEYS,
)
from planner.tables.text import is_spreadsheet_error, name_key, name_keys, words
from planner.tables.units import (
    MONEY_WORDS,
    PLAIN_WORDS,
    RATES,
    UNIT_WORDS,
    Unit,
    without_volume_unit,
)
from planner.tables.vocabulary import BRACKETS, SCALED

_PER = frozenset(name_keys("per, por, par"))
_FILLERS = _PER | frozenset(
    name_keys("in, en, a, of, de, and, la, ht, cm3, m3, cc, ml, l, litres, liters, litros, kg, mg")
)
# Words in a header that leave its figures as they are.
_QUALIFIERS = frozenset(
    name_keys(
        "excl, excluding, ex, incl, including, inc, vat, tax, taxes, ttc, iva, sin, con, net, "
        "calendar, current, approx, optional, required, if, any, order, short"
    )
)
_AS_OF = re.compile(
    r"(?i)(?<=\w)[ _(]+((as )?(at|of|on|al|au) )?"
    r"(\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|(\d\d? )?(?P<month>[^\W\d]+) \d{4}|20\d\d)\)?$"
)
# "Volume 2025" may be a year's total.
_OF_A_YEAR = re.compile(r"(?i)(?!.* (at|of|on) )[^\d(]+[ _(]+20\d\d\)?")
_OF_MONEY = MONEY_WORDS | frozenset(name_keys("value, valor, valeur"))
_WORKING_DAYS = re.compile(
    r"(?i)(working|business|work)[ _-]days?|d[ií]as[ _](h[aá]biles|labora\w+)|jours[ _]ouvr\w+"
)
_PER_SEVERAL = re.compile(
    r"\b(?:per|por|par|pour|les?|x|cada|au(?= cent| mille)) "
    r"((?:\d\d|hundred|thousand|dozen|cien|mil|docena|cent(?:aine)?\b|douzaine).*)"
)
_BEFORE_A_COUNT = _PER | frozenset(name_keys("pour, le, les, x, cada"))
_OF_TIME = re.compile("time|life|delai|plazo")
_LONGEST = 120
_LONGEST_SYMBOL = 4


@dataclass(frozen=True, slots=True)
class Heading:
    """`key` is the name without its unit or asides, and `is_bare` says that it had none.

    `per_pack` tells "per pack" from "in packs", and `rate` is such as "per year". With
    `is_doubtful`, its asides may change its meaning. `month` is that of a header with no year.
    `per_count` is the 100 of "Price per 100".
    """

    text: str
    key: str
    is_bare: bool = True
    unit: Unit | None = None
    per_pack: bool = False
    rate: Unit | None = None
    is_doubtful: bool = False
    is_money: bool = False
    is_scaled: bool = False
    per_count: float | None = None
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
    if len(text) > _LONGEST or is_spreadsheet_error(text):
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
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _undated(text))
    spaced = (
        re.sub(r"(?i)\bp\.a\b\.?", "annual", spaced).replace("/", " per ").replace("%", " pct ")
    )
    spaced = _WORKING_DAYS.sub(" workdays ", spaced)
    name, asides = words(BRACKETS.sub(" ", spaced)), words(" ".join(BRACKETS.findall(spaced)))
    while name[1:] and "".join(name) not in KNOWN_KEYS and _is_aside(name):
        asides.insert(0, name.pop())
    if name[1:] and UNIT_WORDS.get(name[0]) in RATES.values() and "".join(name[1:]) in KNOWN_KEYS:
        asides.insert(0, name.pop(0))
    key = "".join(name)
    several = _PER_SEVERAL.search(" ".join(words(spaced)))
    count = several and units_in(" ".join(w for w in several[1].split() if w not in MONEY_WORDS))
    per_count = count if isinstance(count, float) and count > 1 else None
    if key not in KNOWN_KEYS and key not in UNUSED_KEYS and not asides:
        return Heading(text, name_key(text), is_scaled=bool(several), per_count=per_count)
    # A lone letter is more often a symbol, as in "Demand (D)", than a unit.
    is_symbol = not any(len(word) > 1 for word in asides) and not _OF_TIME.search(key)
    units = [] if is_symbol else [UNIT_WORDS[word] for word in asides if word in UNIT_WORDS]
    per = [UNIT_WORDS.get(word) for lead, word in pairwise(asides) if lead in _PER or lead == "a"]
    rates = [RATES.get(unit, unit) for unit in units if unit in per or unit in RATES.values()]
    aside = without_volume_unit(" ".join(asides))
    return Heading(
        text,
        key,
        is_bare=False,
        unit=Unit.PACKS
        if Unit.PACKS in units or key in PACK_COUNT_KEYS
        else next((unit for unit in units if RATES.get(unit, unit) not in rates), None),
        per_pack=Unit.PACKS in per,
        rate=next((rate for rate in rates if rate in RATES.values()), None),
        is_doubtful=bool(_OF_A_YEAR.fullmatch(text))
        or not all(_is_harmless(word, text) for word in aside.split()),
        is_money=bool(re.search("[$€£]", text)) or not _OF_MONEY.isdisjoint(asides),
        is_scaled=bool(several or SCALED.search(aside)),
        per_count=per_count,
    )


def _undated(text: str) -> str:
    """Without the date of "Stock at 31/12/2026" or "Price 2027"."""
    dated = _AS_OF.search(text)
    if dated is None or name_key(dated["month"] or "") in _BEFORE_A_COUNT:
        return text
    is_name = dated["month"] and name_key(dated["month"]) not in MONTHS
    return text[: dated.end("month") if is_name else dated.start()]


def _is_harmless(word: str, header: str) -> bool:
    is_symbol = len(word) <= _LONGEST_SYMBOL and (word.upper() in header or word in KNOWN_KEYS)
    return is_symbol or is_unit_word(word) or word in _QUALIFIERS


def _is_aside(name: list[str]) -> bool:
    word = name[-1]
    is_count = word.isdigit() and name[-2] in _PER
    return is_count or is_unit_word(word) or word in _QUALIFIERS


def is_unit_word(word: str) -> bool:
    return word in UNIT_WORDS or word in PLAIN_WORDS or word in _FILLERS
