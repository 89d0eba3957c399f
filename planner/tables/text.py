"""Cells as text, and names compared without regard to case, accents or spacing."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

Cell = float | str | None

NO_SAVED_VALUE = "#NO SAVED VALUE"
# As a spreadsheet shows it.
IMPOSSIBLE_DATE = "########"
_SPREADSHEET_ERROR = re.compile(
    r"#[¡¿]?(REF|DIV/0|VALUE|VALOR|VALEUR|NUM|NOMBRE|NULL?O?|SPILL|CALC|ERROR)!"
    rf"|#¿?(NAME|NOMBRE|NOM)\?|#N/[AD]|#{{3,}}|Err:\d{{3}}|{NO_SAVED_VALUE}"
)
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_NOT_IN_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")
_WORD = re.compile(r"[^\W_]+")


def tidy(text: str) -> str | None:
    """Without invisible characters or spare spaces; None if nothing is left."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _NOT_IN_XML.sub("", _INVISIBLE.sub("", text)))
    return " ".join(text.split()) or None


def as_text(cell: Cell) -> str:
    """The number 18.0 is "18", and no number has an exponent."""
    if not isinstance(cell, float):
        return cell or ""
    return str(int(cell)) if cell.is_integer() else format(Decimal(repr(cell)), "f")


def unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(text: str) -> list[str]:
    return _WORD.findall(unaccented(text))


@lru_cache(maxsize=8192)
def spaced(text: str) -> str:
    """Its words with one space between, for `stems` to search: "isOnHold" is "is on hold"."""
    return " ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)))


def stems(names: str) -> re.Pattern[str]:
    """Finds any of a comma-separated list of words, in which * stands for any letters."""
    choices = (name.strip().replace("*", r"\w*") for name in names.split(","))
    return re.compile(rf"\b(?:{'|'.join(choices)})\b")


@lru_cache(maxsize=8192)
def name_key(text: str) -> str:
    """The same for "Stock-out cost", "stockout_cost" and "STOCK OUT COST"."""
    return "".join(words(text))


def name_keys(names: str) -> tuple[str, ...]:
    """The keys of a comma-separated list of names, in order."""
    return tuple(dict.fromkeys(filter(None, map(name_key, names.split(",")))))


def is_spreadsheet_error(text: str) -> bool:
    return _SPREADSHEET_ERROR.fullmatch(text) is not None


def closest(text: str, candidates: Iterable[str], least_score: float = 80) -> str | None:
    """The candidate that the text is most likely a misspelling of."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    match = process.extractOne(
        text, list(candidates), scorer=OSA.normalized_similarity, score_cutoff=least_score / 100
    )
    return match[0] if match else None


def column_letter(index: int) -> str:
    """0 is A and 26 is AA."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)
